"""What the check of a vault found."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from statique.core.checks import Check, format_utilisation
from statique.core.drawing import Drawing
from statique.core.geometry import place
from statique.core.notes import Note
from statique.core.result import Facts, Result
from statique.core.tables import Column, Plot, Series, Table
from statique.core.units import Phrase, Quantity, pieces
from statique.masonry import clamping
from statique.masonry.joints import JointStates, joint_checks, zone_name
from statique.masonry.material import needs_strength
from statique.masonry.second_opinion import confirmed, splits, uncracked_blocks
from statique.masonry.vault import picture
from statique.masonry.vault.case import Case, Finding, State, ThrustRange
from statique.masonry.vault.collapse import Collapse
from statique.masonry.vault.line import ThrustLine
from statique.masonry.vault.loads import VaultLoad, carried

if TYPE_CHECKING:
    from statique.masonry.vault.model import Vault

_WORDS: dict[State, str] = {
    "sound": "the thrust fits the {zone}",
    "cracks": "cracks but stands: the thrust leaves the {zone}",
    "collapses": "COLLAPSES: no line of thrust fits the ring",
    "slides": "COLLAPSES by sliding",
    "crushes": "COLLAPSES by crushing",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class VaultResult(Result):
    """The governing load case of a vault.

    case              its name; empty for the vault with no wind and no acceleration
    state             "sound", "cracks", or why it falls: "collapses", "slides", "crushes"
    geometric_factor  how many times thinner the ring could be under the same loads, without
                      hinging or sliding; 0 where every line slides. Crushing is a check of its own
    line              the line with the most margin, on which the checks are made
    extremes          least and greatest thrust in the required zone, or else in the whole ring
    """

    vault: Vault
    case: str
    state: State
    geometric_factor: float
    line: ThrustLine | None
    extremes: ThrustRange | None

    @property
    def joints(self) -> JointStates | None:
        return None if self.line is None else self.line.joints

    @property
    def hinges(self) -> tuple[int, ...]:
        """The joints that crack or hinge first: those where the line strays furthest."""
        if self.line is None or self.state not in ("cracks", "collapses"):
            return ()
        return tuple(self.line.touching(self.line.joints.offset.max() * 0.9999).tolist())

    @cached_property
    def thickness_to_pass(self) -> float | None:
        """The least thickness for the required zone, to 0.1 %; None where none is enough."""
        return self.vault.least_thickness(tolerance=1e-3)

    @cached_property
    def thickness_to_stand(self) -> float | None:
        if self.vault.zone == 1:
            return self.thickness_to_pass
        return self.vault.least_thickness(1.0, tolerance=1e-3)

    @property
    def reason(self) -> str:
        if self.verdict == "unchecked":
            return super().reason
        return _WORDS[self.state].format(zone=zone_name(self.vault.zone))

    @property
    def headline(self) -> str:
        if self.verdict == "unchecked":
            return super().headline
        used = format_utilisation(self.utilisation)
        return f"{self.verdict.upper()}, {self.reason} (utilisation {used})"

    def inputs(self) -> Facts:
        vault, ring = self.vault, self.vault.blocks
        loads: list[tuple[str, Phrase]] = []
        for number, load in enumerate(vault.loads, 1):
            spread = (" over ", Quantity(load.length, "length")) if load.length else ()
            where = (" at x = ", Quantity(load.x, "length"))
            loads.append((f"Load {number}", (Quantity(load.force, "force"), *spread, *where)))
        if vault.acceleration:
            loads.append(("Horizontal acceleration", (Quantity(abs(vault.acceleration)), " g")))
        return (
            ("Span", Quantity(ring.span, "length")),
            ("Rise", Quantity(ring.rise, "length")),
            ("Thickness at the crown", Quantity(vault.ring.thickness, "length")),
            ("Width", Quantity(vault.width, "length")),
            ("Voussoirs", str(ring.voussoirs)),
            ("Required zone", zone_name(vault.zone)),
            *vault.masonry.inputs(),
            *(vault.fill.inputs() if vault.fill else ()),
            *loads,
            *(vault.wind.facts() if vault.wind else ()),
            ("Whole vertical load", Quantity(float(vault.weights.force.sum()), "force")),
        )

    def findings(self) -> Facts:
        facts: list[tuple[str, Phrase]] = [("Geometric factor", Quantity(self.geometric_factor))]
        if self.case:
            facts.append(("Governing case", self.case))
        if self.extremes is not None:
            least, greatest = (Quantity(h, "force") for h in self.extremes.thrusts)
            facts.append((f"Thrust, {zone_name(self.extremes.zone)}", (least, " to ", greatest)))
        if self.state not in ("sound", "cracks"):
            facts.append(("Thickness needed to stand", _needed(self.thickness_to_stand)))
        if self.state != "sound" and self.vault.zone < 1:
            name = f"Thickness needed for the {zone_name(self.vault.zone)}"
            facts.append((name, _needed(self.thickness_to_pass)))
        return tuple(facts)

    def drawing(self, line: ThrustLine | None = None) -> Drawing:
        """The vault with its best line of thrust, or with another `line`."""
        # The span gives away a sketch that was drawn at the wrong scale.
        facts = (("Span", Quantity(self.vault.blocks.span, "length")), *self.findings())
        caption = tuple((f"{name}: ", *pieces(value)) for name, value in facts)
        items = tuple(picture.items(self, line or self.line))
        return self.coloured(Drawing(items, caption, (picture.LEVY_LAYER,)))

    def collapse_drawing(self, collapse: Collapse, load: VaultLoad) -> Drawing:
        """The vault as one more `load` brings it down."""
        return self.coloured(Drawing(tuple(picture.collapse_items(self, collapse, load))))

    def line_at(self, share: float) -> ThrustLine | None:
        """A line between the least thrust (0) and the greatest (1)."""
        if self.extremes is None or self.extremes.least is None or self.line is None:
            return None
        return self.extremes.least.towards(self.extremes.greatest or self.line, share)

    def tables(self) -> tuple[Table, ...]:
        if self.line is None:
            return ()
        x, z = self.line.geometry.middle.T
        numbers = Column("Joint", [str(number) for number in range(len(x))])
        places = Column("x", x - self.vault.blocks.mid_span, "length"), Column("z", z, "length")
        joints = Table("Joints", (numbers, *places, *self.line.joints.columns()))
        return joints, self._reactions(self.line)

    def _reactions(self, best: ThrustLine) -> Table:
        lines: dict[str, ThrustLine | None] = {"Line checked": best}
        if self.extremes is not None:
            lines |= {
                "Min thrust": self.extremes.least,
                "Max thrust": self.extremes.greatest,
            }
        names, values = [], []
        for name, line in lines.items():
            if line is None:
                continue
            for side, end, reaction in zip(("left", "right"), (0, -1), line.reactions, strict=True):
                names.append(f"{name}, {side}")
                values.append(
                    (reaction.horizontal, reaction.vertical, line.joints.eccentricity[end])
                )
        horizontal, vertical, eccentricity = np.array(values).T
        columns = (
            Column("Springing", names),
            Column("Horizontal", horizontal, "force"),
            Column("Vertical", vertical, "force"),
            Column("Eccentricity e", eccentricity, "small length"),
        )
        return Table("Reactions on the arch", columns)

    def plots(self) -> tuple[Plot, ...]:
        vault, series = self.vault, []
        if (standing := vault.stability_area()) is None:
            return ()
        series.append(Series("Stands", standing.outline, self.shown_role("caution"), "area"))
        if (
            passing := standing if vault.zone == 1 else vault.stability_area(vault.zone)
        ) is not None:
            role = self.shown_role("pass")
            series.append(
                Series(f"Fits the {zone_name(vault.zone)}", passing.outline, role, "area")
            )
        if self.line is not None and len(vault.cases) == 1:
            point = np.array(
                [[self.line.thrust, self.line.joints.eccentricity[vault.blocks.crown]]]
            )
            series.append(Series("Line checked", point, "thrust", "points"))
        crown = "Eccentricity at the crown"
        title = "Stability area (Durand-Claye)"
        return (Plot(title, ("Thrust", "force"), (crown, "small length"), tuple(series)),)


def _needed(thickness: float | None) -> Phrase:
    """Rounded up to the figures shown, so that the number read off does pass."""
    if thickness is None:
        return "no thickness is enough"
    step = 10.0 ** (math.floor(math.log10(max(thickness, 1e-3))) - 2)
    return Quantity(math.ceil(thickness / step) * step, "length")


def check_vault(vault: Vault) -> VaultResult:
    result = _judged(vault, Case.find)
    if result.state not in ("sound", "cracks"):
        return result
    case = next(case for case in vault.cases if case.name == result.case)
    extremes = case.thrust_range(vault.zone if result.state == "sound" else 1.0)
    if extremes is not None and extremes.greatest is None:
        result = result.noting(missing=(needs_strength("a ring that a straight line fits"),))
    return replace(result, extremes=extremes, warnings=_warnings(vault, result.line, extremes))


def judge_vault(vault: Vault) -> VaultResult:
    """The verdict alone. Where it passes, the line need not be the best."""
    return _judged(vault, Case.prove)


def _judged(vault: Vault, find: Callable[[Case, float], Finding]) -> VaultResult:
    """A pass must not lean on joints that flatter the ring, or on a thrust that need not arise."""
    result, ring = _as_cut(vault, find), vault.ring
    if vault.joints == "vertical":
        cause = "it passes in vertical strips, which flatter it, but not on its own joints"
        note = Note("geometry", cause, remedy="use radial joints", key="joints")
        return confirmed(result, lambda: judge_vault(replace(vault, joints="radial")), note)
    if result.provisional == "pass" and vault.masonry.friction and not clamping.is_wedged(ring):
        rough = replace(vault.masonry, friction=None)
        notes = (
            clamping.unclamped(case.programme, replace(case, masonry=rough).programme, np.eye(3)[0])
            for case in vault.cases
        )
        result = result.noting(missing=tuple(filter(None, notes))[:1])
    if (parts := splits(ring.voussoirs)) == 1:
        return result

    def finer() -> VaultResult:
        return _as_cut(replace(vault, ring=ring.split(parts)), Case.prove)

    return confirmed(result, finer, uncracked_blocks("voussoirs"))


def _as_cut(vault: Vault, find: Callable[[Case, float], Finding]) -> VaultResult:
    tried = [(case, find(case, vault.zone)) for case in vault.cases]
    checked = [(_checks(vault, case, found), case, found) for case, found in tried]
    checks, case, found = max(
        checked, key=lambda each: (_severity(each[2]), max(c.utilisation for c in each[0]))
    )
    result = VaultResult(
        vault=vault,
        case=case.name,
        state=found.state,
        geometric_factor=min(each.geometric_factor for _, each in tried),
        line=found.line,
        extremes=None,
        checks=checks,
        assumptions=_assumptions(vault),
        missing=_unjointed(vault),
        not_checked=(
            "The abutments and their foundations, which must carry the thrust without moving.",
            "Forces across the width, spandrel walls, and separation of rings.",
            "Deformation: creep, and snap-through of a slender or very flat ring.",
            *vault.masonry.not_checked(),
        ),
    )
    if vault._blown is None:
        return result
    wind, factor = vault._blown[0], f"The wind is multiplied by {vault.wind_factor:g}."
    result = replace(result, not_checked=(*result.not_checked, *wind.not_checked))
    return result.noting(factor, *wind.assumptions, missing=wind.missing)


def _unjointed(vault: Vault) -> tuple[str, ...]:
    if (neck := vault.blocks.neck) is None:
        return ()
    cause = f"the ring narrows between two joints near {place(neck)}"
    return (Note("geometry", cause, remedy="add voussoirs or a joint", key="voussoirs"),)


def _severity(found: Finding) -> int:
    return {"sound": 0, "cracks": 1}.get(found.state, 2)


def _checks(vault: Vault, case: Case, found: Finding) -> tuple[Check, ...]:
    last, when = vault.blocks.voussoirs, f", {case.name}" if case.name else ""
    if found.line is None:
        rule = "No state of equilibrium presses on every joint (Lévy 1888, §552)"
        return (Check("Compression in every joint", math.inf, 1.0, f"whole ring{when}", rule),)

    def name_of(joint: int) -> str:
        end = {0: " (left springing)", last: " (right springing)"}.get(joint, "")
        return f"joint {joint}{end}{when}"

    return joint_checks(found.line.joints, vault.masonry, vault.zone, name_of)


def _assumptions(vault: Vault) -> tuple[str, ...]:
    notes = [
        "Rigid voussoirs on rigid abutments; joints carry no tension and have no cohesion.",
        f"Forces are on a width of {vault.width:g} m. Weights and loads carry no factors.",
        "The checks are made on the most favourable line of thrust (the safe theorem).",
    ]
    if vault.fill is not None:
        notes += vault.fill.assumptions()
    elif not vault.loads and vault.wind is None:
        notes.append("The vault carries its self-weight alone: no fill and no load were given.")
    if vault.loads:
        notes.append("All the loads act together.")
    for number, load in enumerate(vault.loads, 1):
        borne = carried(load, vault.blocks, vault.fill).force.sum()
        if load.force and (beyond := 1 - borne / load.force) > 0.005:
            notes.append(
                f"The fill spreads {beyond:.0%} of load {number} past the ring, to the abutments."
            )
    if vault.acceleration:
        notes.append("The acceleration acts on the ring, the fill and the loads, either way.")
    return tuple(notes)


def _warnings(
    vault: Vault, best: ThrustLine | None, extremes: ThrustRange | None
) -> tuple[str, ...]:
    friction = vault.masonry.friction_limit
    lines = (extremes.least, extremes.greatest, best) if extremes else ()
    slides = any(line and line.joints.slant.max() > friction * (1 - 1e-6) for line in lines)
    return ("Sliding limits the range of thrust.",) * slides
