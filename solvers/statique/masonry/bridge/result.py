"""What the check of a bridge found."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.checks import Check, format_utilisation
from statique.core.drawing import Drawing
from statique.core.progress import Progress, silent
from statique.core.result import Facts, Result
from statique.core.tables import Column, Plot, Series, Table
from statique.core.units import Phrase, Quantity, pieces
from statique.loads.traffic import Train
from statique.masonry.bridge import doubts, lanes, notes, picture, walls
from statique.masonry.bridge.permanent import Permanent, check_permanent
from statique.masonry.bridge.rating import BridgeCollapse, Rater
from statique.masonry.joints import JointStates
from statique.masonry.wall.foundation import GROUND_CHECKS
from statique.masonry.worst import worst_of_each

if TYPE_CHECKING:
    from statique.masonry.bridge.model import Bridge

_STRETCH_STEP = 1.6
_MOST_ROWS = 40


@dataclass(frozen=True, eq=False, kw_only=True)
class BridgeResult(Result):
    """A bridge that falls under self-weight, or has no train, has no `curve` and no `worst`.

    permanent  the state under the permanent loads alone, times their factor
    curve      rows (x of the train's middle, adequacy factor), the worse of the two directions
    worst      the collapse at the worst position
    safe_axle_load  the greatest single axle anywhere on the bridge, in N, before its factor
    """

    bridge: Bridge
    permanent: Permanent
    curve: Floats | None = None
    worst: BridgeCollapse | None = None
    safe_axle_load: float | None = None
    _rater: Rater | None = field(default=None, repr=False)

    @property
    def stands(self) -> bool:
        return self.permanent.stands

    @property
    def adequacy_factor(self) -> float | None:
        """How many times the factored traffic it carries; 1 or more passes."""
        return None if self.worst is None else self.worst.factor

    @property
    def worst_position(self) -> float | None:
        return None if self.worst is None else self.worst.position

    def at(self, position: float) -> BridgeCollapse | None:
        """The collapse with the middle of the train at any x, facing the worse way."""
        x = validate.finite("Bridge", "position", position)
        if self._rater is None:
            return None
        return self._rater.describe(self._rater.worst(_trains(self.bridge), x))

    @property
    def reason(self) -> str:
        if self.verdict == "unchecked" or self.stands:
            return super().reason
        grounded = self._deciding is not None and self._deciding.name in GROUND_CHECKS
        return f"{'overloads the ground' if grounded else 'COLLAPSES'}: {super().reason}"

    @property
    def headline(self) -> str:
        factor = self.adequacy_factor
        if not self.stands and self.verdict == "fail":
            return f"FAIL, {self.reason}"
        if factor is None or self.verdict == "unchecked":
            return super().headline
        used = format_utilisation(self.utilisation)
        rated = f"adequacy factor {picture.factor_text(factor)}"
        return f"{self.verdict.upper()}, {rated} (utilisation {used}: {self.reason})"

    def inputs(self) -> Facts:
        return notes.inputs(self.bridge)

    def findings(self) -> Facts:
        facts: list[tuple[str, Phrase]] = []
        if (worst := self.worst) is not None:
            facts += [
                ("Adequacy factor", picture.factor_text(worst.factor)),
                (
                    "Worst position",
                    (f"{worst.train.name} at x = ", Quantity(worst.position, "length")),
                ),
                ("Mechanism", notes.mechanism(self.bridge.assembly, worst)),
                ("Max safe single axle", Quantity(self.safe_axle_load or 0.0, "force")),
            ]
        else:
            facts.append(("Under self-weight", notes.fate(self.bridge.assembly, self.permanent)))
        for span, force in self.permanent.ties:
            facts.append((f"Tie needed by span {span + 1} at rest", Quantity(force, "force")))
        for span, moved in self.bridge.assembly.spreads:
            if moved is not None:
                cracks = "joints {}, {} and {} crack; the crown drops ".format(*moved.cracks)
                facts.append(
                    (f"Spread of span {span + 1}", (cracks, Quantity(moved.drop, "small length")))
                )
        return tuple(facts)

    def drawing(self, collapse: BridgeCollapse | None = None) -> Drawing:
        """At the worst position, or in another `collapse`; with no train, under self-weight."""
        shown = collapse or self.worst
        # The headline already gives the least factor.
        facts = self.findings()[self.worst is not None :]
        if collapse is not None:
            here = (
                picture.factor_text(collapse.factor),
                " at x = ",
                Quantity(collapse.position, "length"),
            )
            moving = notes.mechanism(self.bridge.assembly, collapse)
            facts = (("Here", here), ("Mechanism", moving))
        caption = tuple((f"{name}: ", *pieces(value)) for name, value in facts)
        return self.coloured(Drawing(tuple(picture.items(self, shown)), caption, picture.OPTIONAL))

    def figures(self) -> tuple[tuple[str, Drawing], ...]:
        title = f"Under {self.bridge.factors.permanent:g} times the permanent loads"
        at_rest = (title, self.coloured(Drawing(tuple(picture.items(self, None)))))
        if self.worst is None:
            return ((at_rest[0], self.drawing()),)
        return ("At collapse, in the worst position", self.drawing()), at_rest

    def plots(self) -> tuple[Plot, ...]:
        if self.curve is None or self.worst is None or math.isinf(self.worst.factor):
            return ()
        curve = np.minimum(self.curve, (math.inf, picture.ceiling(self.worst.factor)))
        series = (
            Series("Adequacy factor", curve, "thrust"),
            Series("Required", np.c_[curve[[0, -1], 0], (1.0, 1.0)], "limit"),
            Series("Worst", np.array([[self.worst.position, self.worst.factor]]), "load", "points"),
        )
        axes = ("Middle of the vehicle", "length"), ("Adequacy factor", "number")
        return (Plot("Factor by position, cut off where large", *axes, series),)  # type: ignore[arg-type]

    def tables(self) -> tuple[Table, ...]:
        found = []
        factor = self.bridge.factors.permanent
        states = {f"under {factor:g} times the permanent loads": self.permanent.states}
        if self.worst is not None and self.curve is not None:
            states = {"at collapse": self.worst.joints, **states}
            runs = np.array_split(self.curve, min(len(self.curve), _MOST_ROWS))
            x, factor = np.array([run[run[:, 1].argmin()] for run in runs]).T
            columns = Column("x", x, "length"), Column("Adequacy factor", factor, "number")
            found.append(Table("Adequacy factor: the least of each stretch", columns))
        supports = [part for part in self.bridge.assembly.parts if part.kind == "support"]
        bases = [part.joints.stop - 1 for part in supports]
        for when, state in states.items():
            if state is not None:
                found.append(
                    self._table(f"Joints {when}", state, list(range(self.bridge.assembly.blocks)))
                )
                found += [self._table(f"Foundations {when}", state, bases)] if bases else []
        return tuple(sorted(found, key=lambda table: table.title))

    def _table(self, title: str, states: JointStates, joints: list[int]) -> Table:
        assembly = self.bridge.assembly
        x, z = assembly.joints.middle[joints].T
        names = Column("Joint", [_short(assembly.name_of(joint)) for joint in joints])
        forces = (
            Column(c.heading, np.asarray(c.values)[joints], c.measure) for c in states.columns()
        )
        return Table(title, (names, Column("x", x, "length"), Column("z", z, "length"), *forces))


def _short(joint: str) -> str:
    return joint.replace("the ", "").replace(" of ", ", ").replace("abutment", "end")


def _trains(bridge: Bridge) -> tuple[Train, ...]:
    """Each rigid arrangement of the train, but those meant for a girder's hogging."""
    assert bridge.train is not None
    length = bridge.rings[-1].extrados[-1, 0] - bridge.rings[0].extrados[0, 0]
    found = bridge.train.arrangements(_STRETCH_STEP, length)
    return tuple(train for train in found if not train.over_piers) or found


def judge_bridge(bridge: Bridge, progress: Progress = silent) -> BridgeResult:
    """All that the verdict needs: the train alone, at the fewest positions that are safe."""
    return check_bridge(replace(bridge, positions=2), progress, single_axle=False)


def check_bridge(bridge: Bridge, progress: Progress, single_axle: bool = True) -> BridgeResult:
    def judge(other: Bridge) -> BridgeResult:
        return _check_all(
            replace(other, positions=2), lambda *_: progress(1.0, "Confirming the pass"), False
        )

    return doubts.settled(bridge, _check_all(bridge, progress, single_axle), judge)


def _check_all(bridge: Bridge, progress: Progress, single_axle: bool) -> BridgeResult:
    """The worst situation of walls and lanes is shown, with the worst of each check of them all."""
    of_walls = walls.situations(bridge)
    cases = [(name, strip) for name, case in of_walls for strip in lanes.strips(case)]
    found: dict[int, BridgeResult] = {}

    def report(share: float, step: str) -> None:
        progress((len(found) + share) / len(cases), step)

    for number, (_, case) in enumerate(cases):
        found[number] = _check_situation(case, report, single_axle)
    if len(cases) == 1:
        return found[0]

    def margin(number: int) -> tuple[bool, float, float]:
        one = found[number]
        return one.stands, one.adequacy_factor or 0.0, -one.utilisation

    name, shown = cases[worst := min(found, key=margin)][0], found[worst]
    if shown.stands:
        axles = [r.safe_axle_load for r in found.values() if r.safe_axle_load is not None]
        checks = worst_of_each(check for one in (shown, *found.values()) for check in one.checks)
        shown = replace(shown, checks=checks, safe_axle_load=min(axles, default=None))
    return shown.noting(*notes.situations(bridge, len(of_walls), name) * (len(of_walls) > 1))


def _check_situation(bridge: Bridge, progress: Progress, single_axle: bool) -> BridgeResult:
    progress(0.0, "Checking the bridge under self-weight")
    permanent = check_permanent(bridge.assembly)
    rater = curve = worst = safe = None
    checks = permanent.checks
    if permanent.stands and bridge.train is not None:
        rater = Rater(bridge.assembly, permanent.unknowns)
        trains = _trains(bridge)
        one_axle = len(trains) == len(trains[0].loads) == 1 and not trains[0].lane
        split = 1.0 if one_axle else 0.75
        curve, trial = rater.sweep(trains, lambda share, step: progress(split * share, step))
        worst = rater.describe(trial)
        if one_axle:
            safe = worst.factor * float(trains[0].loads[0])
        elif single_axle:
            axle = Train(np.ones(1), np.zeros(1), name="one axle", factor=worst.train.factor)
            safe = rater.sweep([axle], lambda s, step: progress(split + s / 4, step))[1].factor
        checks = (_adequacy(bridge, worst), *checks)
    progress(1.0, "Done")
    return BridgeResult(
        bridge=bridge,
        permanent=permanent,
        curve=curve,
        worst=worst,
        safe_axle_load=safe,
        _rater=rater,
        checks=checks,
        assumptions=notes.assumptions(bridge),
        not_checked=notes.not_checked(bridge),
        missing=tuple(notes.missing(bridge)),
        warnings=notes.warnings(bridge, permanent, worst),
    )


def _adequacy(bridge: Bridge, worst: BridgeCollapse) -> Check:
    terms = [
        ("x", Quantity(worst.position, "length")),
        ("γ_G", Quantity(worst.weight)),
        ("γ_Q", Quantity(bridge.factors.traffic or worst.train.factor)),
        ("b_eff", Quantity(bridge.carrying_width, "length")),
        ("ΣQ", Quantity(float(worst.axles[:, 1].sum()), "force")),
    ]
    if len(worst.lane):
        terms.append(
            ("Σq·l", Quantity(float(np.diff(worst.lane[:, :2])[:, 0] @ worst.lane[:, 2]), "force"))
        )
    return Check(
        "Traffic",
        1.0,
        worst.factor,
        notes.moving_parts(bridge.assembly, worst),
        "The greatest λ for which a line of thrust fits the rigid blocks (Lévy 1888, §560)",
        "number",
        "1 ≤ λ, with γ_G·G + λ·γ_Q·(Q + q)·b/b_eff in equilibrium",
        tuple(terms),
    )
