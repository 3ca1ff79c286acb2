"""What the readers hand back: plain values that pickle, in SI and world axes."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Verdict, format_utilisation, severity
from statique.core.errors import InputError, SolveError
from statique.core.progress import Progress
from statique.core.result import Result
from statique.core.tables import Table
from statique.ifc.reading.doubts import Doubt, one_of_each

Entity = Any
"""An instance in an ifcopenshell file."""

FAULTS = (
    InputError,
    SolveError,
    ArithmeticError,
    AttributeError,
    LookupError,
    RuntimeError,
    TypeError,
    ValueError,
)
"""What one malformed element can raise. ifcopenshell hands over whatever the file holds."""


def fault_text(error: Exception) -> str:
    """One of `FAULTS` as the reason for a missing verdict."""
    if isinstance(error, InputError | SolveError):
        return error.args[0] if error.args and isinstance(error.args[0], Doubt) else str(error)
    return f"its data were not understood ({type(error).__name__}: {error})"


def name_of(entity: Entity) -> str:
    """The entity's name, or its class and line number where it has none."""
    name = getattr(entity, "Name", None)
    return (name.strip() if isinstance(name, str) else "") or f"{entity.is_a()} #{entity.id()}"


def unique_name(name: str, taken: set[str]) -> str:
    """The name, numbered if it is in `taken`, which it joins."""
    found, number = name, 1
    while found in taken:
        number += 1
        found = f"{name} ({number})"
    taken.add(found)
    return found


def _identity(entity: Entity) -> tuple[str, str, str]:
    return str(entity[0] or f"#{entity.id()}"), name_of(entity), entity.is_a()


@dataclass(frozen=True)
class Element:
    """The verdict on one element. `structure` names the sub-result that it belongs to.

    provisional  the verdict on the usual values, and `provisional_utilisation` its figure
    outcome      the verdict on the model as it was solved, and `finding` what that showed
    caveats      the doubts: all that the model rests on and does not know
    """

    global_id: str
    name: str
    ifc_class: str
    kind: str
    verdict: Verdict = "unchecked"
    utilisation: float = math.nan
    reason: str = ""
    structure: str = ""
    provisional: Verdict = "unchecked"
    provisional_utilisation: float = math.nan
    outcome: Verdict = field(default="unchecked", repr=False)
    finding: str = field(default="", repr=False)
    caveats: tuple[Doubt, ...] = field(default=(), repr=False)

    @classmethod
    def of(
        cls,
        entity: Entity,
        kind: str,
        verdict: Verdict = "unchecked",
        utilisation: float = math.nan,
        reason: str = "",
        structure: str = "",
    ) -> Self:
        """`verdict` and `reason` are those of the model as it was solved."""
        solved = cls(*_identity(entity), kind, utilisation=float(utilisation), structure=structure)
        return replace(solved, outcome=verdict, finding=reason).doubting()

    @classmethod
    def from_result(
        cls,
        entity: Entity,
        kind: str,
        result: Result,
        structure: str = "",
        doubts: Iterable[Doubt] = (),
    ) -> Self:
        """What the result lacks comes after the `doubts`."""
        outcome = replace(result, missing=(), doubts=())
        lacking = [*doubts, *map(Doubt.of, result.missing)]
        lacking += (Doubt.of(d.spelled(wait=False), "either") for d in result.doubts)
        used = result.utilisation
        return cls.of(entity, kind, outcome.verdict, used, outcome.reason, structure).doubting(
            *lacking
        )

    def doubting(self, *more: Doubt) -> Self:
        """The one rule: an outcome is a verdict only if no doubt could turn it."""
        doubts = tuple({(d, d.effect): d for d in (*self.caveats, *more)}.values())
        open_ = replace(self, caveats=doubts)
        bars = open_.bars
        verdict = "unchecked" if bars else self.outcome
        provisional = self.outcome if all(doubt.stands_in for doubt in bars) else "unchecked"
        judged = replace(
            open_,
            verdict=verdict,
            provisional=provisional,
            provisional_utilisation=self.utilisation,
        )
        return replace(judged, reason=judged.worded())

    @property
    def bars(self) -> list[Doubt]:
        """The doubts that keep its outcome from being its verdict."""
        if self.outcome == "fail":
            return [doubt for doubt in self.caveats if doubt.bars_failure]
        return [doubt for doubt in self.caveats if doubt.bars_pass]

    def worded(self, most: int | None = None) -> str:
        """Its reason, with each cause once and at `most` so many."""
        causes: list[str] = [*one_of_each(self.bars)]
        if not causes or self.verdict != "unchecked":
            return self.finding
        if most is not None and len(causes) > most:
            causes[most:] = [f"and {len(causes) - most} more"]
        if self.outcome == "fail":
            used = format_utilisation(self.utilisation)
            causes.append(f"as modelled it fails ({self.finding}: {used})")
        elif self.outcome == "unchecked" and self.finding and most is None:
            causes.append(self.finding)
        return "; ".join(causes)


def unchecked(entity: Entity, kind: str, why: str, structure: str = "") -> Element:
    """One that was not solved at all."""
    return Element.of(entity, kind, structure=structure).doubting(Doubt.of(why, "either"))


@dataclass(frozen=True)
class Skipped:
    """An element that bears no load, and so has no part in the verdict."""

    global_id: str
    name: str
    ifc_class: str
    reason: str

    @classmethod
    def of(cls, entity: Entity, reason: str) -> Self:
        return cls(*_identity(entity), reason)


@dataclass(frozen=True, eq=False)
class Reaction:
    """What one support exerts on the structure. `global_id` is its node's, where it has one."""

    position: Floats
    force: Floats
    moment: Floats
    global_id: str = ""


@dataclass(frozen=True, eq=False)
class Case:
    """The reactions of a load case or combination. A `generated` one is not the file's."""

    name: str
    reactions: tuple[Reaction, ...] = ()
    generated: bool = False

    @property
    def total(self) -> Floats:
        """The sum of the reaction forces."""
        return sum((np.asarray(r.force, float) for r in self.reactions), np.zeros(3))


@dataclass(frozen=True, eq=False)
class Structure:
    """One solver's result. `placement` (4 x 4) takes its drawing into the world.

    Of a frame, `owners` holds the GlobalId behind each member, or "" for a link.
    """

    name: str
    result: Result
    placement: Floats = field(default_factory=lambda: np.eye(4))
    cases: tuple[Case, ...] = ()
    owners: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class LoadAccount:
    """Where the forces of one load case went: `total` is `applied` plus all that is `left_out`.

    `total` is summed from the file, and `applied` from the loads that the solver was given.
    """

    case: str
    total: Floats
    applied: Floats
    left_out: tuple[tuple[str, Floats], ...] = ()


@dataclass(frozen=True, eq=False)
class Comparison:
    """Our values of one quantity beside those that the file stores, each (n,) in SI."""

    case: str
    quantity: str
    stored: Floats
    ours: Floats
    explanation: str = ""

    @property
    def difference(self) -> float:
        """The largest difference, as a fraction of the largest value."""
        size = float(np.abs(self.stored).max(initial=0.0))
        size = size or float(np.abs(self.ours).max(initial=0.0))
        return float(np.abs(self.ours - self.stored).max()) / size if size else 0.0


@dataclass(frozen=True, eq=False)
class Solved:
    """One case of an analysis model, by GlobalId and in that model's own directions.

    `owner` is the IfcStructuralAnalysisModel and `group` the load group; either may be "".
    `end_forces` holds a member's length and the forces (2, 6) on its two ends.
    """

    case: str
    owner: str
    group: str
    displacements: Mapping[str, Floats]
    reactions: Mapping[str, Floats]
    end_forces: Mapping[str, tuple[float, Floats]]


@dataclass(frozen=True, eq=False)
class Findings:
    """What a reader found in its part of the model. `cases` adds to those of the structures."""

    structures: tuple[Structure, ...] = ()
    cases: tuple[Case, ...] = ()
    elements: tuple[Element, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    assumptions: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    accounts: tuple[LoadAccount, ...] = ()
    comparisons: tuple[Comparison, ...] = ()
    solved: tuple[Solved, ...] = ()

    @classmethod
    def joined(cls, parts: Iterable["Findings"]) -> Self:
        found = list(parts)
        return cls(
            **{
                f.name: tuple(item for part in found for item in getattr(part, f.name))
                for f in fields(cls)
            }
        )


def worst_first(element: Element) -> tuple[int, float]:
    return severity(element.verdict, element.utilisation)


def worst(parts: Iterable[Element]) -> Element:
    """The part with the worst verdict, and the largest utilisation of those that may count.

    Unless one part surely fails, the doubts of all are those of the whole.
    """
    found = list(parts)
    if failed := [part for part in found if part.verdict == "fail"]:
        return min(failed, key=worst_first)
    first = min(found, key=lambda part: severity(part.outcome, part.utilisation))
    known = [part.utilisation for part in found if not math.isnan(part.utilisation)]
    doubts = (doubt for part in found if part is not first for doubt in part.caveats)
    return replace(first, utilisation=max(known, default=math.nan)).doubting(*doubts)


def global_id(entity: Entity) -> str:
    return _identity(entity)[0]


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """A `Progress` whose whole is the stretch from `start` to `end` of another."""
    return lambda fraction, step: progress(start + (end - start) * fraction, step)
