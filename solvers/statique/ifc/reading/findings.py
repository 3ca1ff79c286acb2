"""What the readers hand back: plain values that pickle, in SI and world axes."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Verdict
from statique.core.errors import InputError, SolveError
from statique.core.progress import Progress
from statique.core.result import Result
from statique.core.tables import Table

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
        return str(error)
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
    """The verdict on one element. `structure` names the sub-result that it belongs to."""

    global_id: str
    name: str
    ifc_class: str
    kind: str
    verdict: Verdict = "unchecked"
    utilisation: float = math.nan
    reason: str = ""
    structure: str = ""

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
        return cls(*_identity(entity), kind, verdict, float(utilisation), reason, structure)

    @classmethod
    def from_result(cls, entity: Entity, kind: str, result: Result, structure: str = "") -> Self:
        return cls.of(entity, kind, result.verdict, result.utilisation, result.reason, structure)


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
    """The reactions of a load case or combination."""

    name: str
    reactions: tuple[Reaction, ...] = ()

    @property
    def total(self) -> Floats:
        """The sum of the reaction forces."""
        return sum((np.asarray(r.force, float) for r in self.reactions), np.zeros(3))


@dataclass(frozen=True, eq=False)
class Structure:
    """One solver's result. `placement` (4 x 4) takes its drawing into the world."""

    name: str
    result: Result
    placement: Floats = field(default_factory=lambda: np.eye(4))
    cases: tuple[Case, ...] = ()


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


def severity(element: Element) -> tuple[int, float]:
    """Sorts failures above unchecked elements above passes, then by utilisation."""
    known = not math.isnan(element.utilisation)
    return ("pass", "unchecked", "fail").index(
        element.verdict
    ), element.utilisation if known else -1


def worst(parts: Iterable[Element]) -> Element:
    """The worst verdict with its reason, and the largest utilisation of all."""
    found = list(parts)
    known = [part.utilisation for part in found if not math.isnan(part.utilisation)]
    return replace(max(found, key=severity), utilisation=max(known, default=math.nan))


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """A `Progress` whose whole is the stretch from `start` to `end` of another."""
    return lambda fraction, step: progress(start + (end - start) * fraction, step)
