"""Checks many members under many load combinations at once.

Forces are design values in the section's axes: N (positive in tension), Vy, Vz, T, My, Mz. Their
other signs are free. Steel follows EN 1993-1-1, timber EN 1995-1-1, and the rest plain stress.
"""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from functools import cache, cached_property
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Bools, Floats, Ints
from statique.core.errors import InputError
from statique.core.graphs import pair_keys
from statique.core.materials import Material
from statique.core.notes import Note
from statique.core.sections import Section
from statique.resistance import timber
from statique.resistance.families import Assessment, assess
from statique.resistance.loaded import DURATIONS, Loaded, Ratio, Terms
from statique.resistance.outcomes import MemberChecks, Outcome, worst_checks
from statique.resistance.rules import DesignRules

__all__ = ["MemberChecks", "Members"]

T = TypeVar("T", Section, Material, str)

_OWNER = "Members"
_BATCH = 60_000  # stations checked at once: their arrays stay in the processor's cache
_NO_FORCES = Note("stability", "the forces are undetermined")
_NO_DEFLECTION = Note("stability", "the deflection is undetermined")
_NOT_CHECKED = (
    "Connections, notches and holes that are not given as cutouts, bearing under point loads, "
    "fatigue, vibration and fire."
)


class Members:
    """Sections and materials are one for all, or one a member. A length of zero means held.

    buckling_lengths  (members, 2), about y and about z; by default the length
    lateral_lengths   between restraints against lateral-torsional buckling; by default the length
    """

    def __init__(
        self,
        sections: Section | Sequence[Section],
        materials: Material | Sequence[Material],
        lengths: ArrayLike,
        buckling_lengths: ArrayLike | None = None,
        lateral_lengths: ArrayLike | None = None,
        names: Sequence[str] | None = None,
        rules: DesignRules | None = None,
    ) -> None:
        self.lengths = validate.array(_OWNER, "lengths", lengths, (None,))
        count = len(self.lengths)
        if not count or self.lengths.min() <= 0:
            raise InputError(f"{_OWNER}: a length is zero or lacking. Give positive lengths.")
        buckling = self.lengths[:, None] if buckling_lengths is None else buckling_lengths
        lateral = self.lengths if lateral_lengths is None else lateral_lengths
        self.buckling_lengths = _sizes("buckling_lengths", buckling, (count, 2))
        self.lateral_lengths = _sizes("lateral_lengths", lateral, (count,))
        self.sections = _each("sections", sections, Section, count)
        self.materials = _each("materials", materials, Material, count)
        self.names = _names("names", names, "member", count)
        self.rules = validate.instance(_OWNER, "rules", rules or DesignRules(), DesignRules)

    def check(
        self,
        forces: ArrayLike,
        stations: ArrayLike | None = None,
        combinations: Sequence[str] | None = None,
        durations: str | Sequence[str] = "permanent",
        envelope: bool = False,
        deflections: ArrayLike | None = None,
        service: Sequence[str] | None = None,
        spans: ArrayLike | None = None,
        permanent_deflections: ArrayLike | None = None,
    ) -> MemberChecks:
        """Applies every rule to every member in every combination.

        forces       (combinations, members, stations, 6); NaN leaves a member unchecked
        stations     fractions of the length, with both ends and the peaks; by default even
        durations    of the shortest load in each combination, for timber
        envelope     whether the rows are envelopes, whose shape earns no credit
        deflections  (serviceability combinations, members), from the chord
        spans        what the deflection limit divides; by default the lengths
        permanent_deflections  the part that creeps; by default all
        """
        count = len(self.lengths)
        values, places = _sorted_forces(forces, stations, count)
        cases = _names("combinations", combinations, "combination", len(values))
        duration_ranks = [
            DURATIONS.index(validate.choice(_OWNER, "duration", duration, DURATIONS))
            for duration in _each("durations", durations, str, len(values))
        ]
        lengths = np.column_stack([self.lengths, self.buckling_lengths, self.lateral_lengths]).T
        found = Assessment()
        known = np.isfinite(values).all(axis=(0, 2, 3))
        found.gaps.append((_NO_FORCES, np.flatnonzero(~known)))
        for section, material, group in self._groups(known):
            batches = -(-len(group) * values[:, 0, :, 0].size // _BATCH)
            for members in np.array_split(group, min(batches, len(group))):
                loaded = Loaded(
                    section,
                    material,
                    self.rules,
                    np.ascontiguousarray(np.moveaxis(values[:, members], -1, 0)),
                    places[:, members],
                    lengths[:, members, None],
                    np.reshape(duration_ranks, (-1, 1, 1)),
                    bool(envelope),
                )
                found.extend(assess(loaded, members, cases))
        if deflections is not None:
            found.extend(self._deflection(deflections, service, spans, permanent_deflections))
        return self._result(found, cases[0], deflections is not None)

    @cached_property
    def kinds(self) -> Ints:
        """One number for the members of equal section and material."""
        return pair_keys(_numbered(self.sections), _numbered(self.materials), len(self.lengths))

    def _groups(self, chosen: Bools) -> Iterator[tuple[Section, Material, Ints]]:
        """The chosen members, by kind."""
        kinds = self.kinds.tolist()
        groups: dict[int, list[int]] = {}
        for i in np.flatnonzero(chosen).tolist():
            groups.setdefault(kinds[i], []).append(i)
        for members in groups.values():
            yield self.sections[members[0]], self.materials[members[0]], np.array(members)

    def _deflection(
        self,
        deflections: ArrayLike,
        service: Sequence[str] | None,
        spans: ArrayLike | None,
        permanent: ArrayLike | None,
    ) -> Assessment:
        count, limit = len(self.lengths), self.rules.deflection_limit
        elastic = np.abs(_numbers("deflections", deflections, (None, count)))
        if not len(elastic):
            return Assessment()
        cases = _names("service", service, "serviceability combination", len(elastic))
        span = _sizes("spans", self.lengths if spans is None else spans, (count,), np.inf)
        creeping = elastic
        if permanent is not None:
            creeping = np.abs(_numbers("permanent_deflections", permanent, (count,)))
        wooden = [material.family in ("timber", "glulam") for material in self.materials]
        creep = timber.CREEP[self.rules.service_class] * np.array(wooden) * creeping
        terms: Terms = {
            "w": (elastic[..., None], "small length"),
            "w_creep": (creep[..., None], "small length"),
            "L": (span[:, None], "length"),
        }
        rule, formula = "EN 1990, A1.4.3", f"w + w_creep ≤ L / {limit:g}"
        demand, allowed = (elastic + creep)[..., None], span[:, None] / limit
        ratio = Ratio(
            "Deflection", rule, formula, demand, allowed, "small length", terms, "deflection"
        )
        outcome = Outcome.of(ratio, np.arange(count), cases, np.nan)
        undefined = np.isnan(outcome.utilisations)
        return Assessment(
            [outcome.only(~undefined)],
            [(_NO_DEFLECTION, outcome.members[undefined])],
            [f"Deflection is limited to span / {limit:g}."],
        )

    def _result(self, found: Assessment, first: str, deflected: bool) -> MemberChecks:
        names = self.names
        marked: dict[Note, list[Ints]] = {}
        for reason, members in found.gaps:
            if len(members):
                marked.setdefault(reason, []).append(members)
        gaps = tuple((reason, np.unique(np.hstack(parts))) for reason, parts in marked.items())
        idle = np.ones(len(names), dtype=bool)
        for members in (*(o.members for o in found.outcomes), *(members for _, members in gaps)):
            idle[members] = False
        outcomes = (*found.outcomes, _carrying_nothing(np.flatnonzero(idle), first))
        outcomes = tuple(outcome for outcome in outcomes if len(outcome.members))
        return MemberChecks(
            checks=worst_checks(outcomes, names),
            assumptions=tuple(dict.fromkeys(found.assumptions)),
            not_checked=(_NOT_CHECKED, *(() if deflected else ("Deflection.",))),
            missing=tuple(reason.about(_listed(names, members)) for reason, members in gaps),
            names=names,
            sections=_labels(self.sections),
            materials=_labels(self.materials),
            outcomes=outcomes,
            gaps=gaps,
        )


def _carrying_nothing(members: Ints, combination: str) -> Outcome:
    values = np.tile([[0.0], [0.0], [1.0], [np.nan]], len(members))
    cases = np.full(len(members), combination, dtype=object)
    return Outcome("No force", "equilibrium", "", "number", (), members, cases, values)


def _listed(names: Sequence[str], members: Ints) -> str:
    first = ", ".join(names[i] for i in members[:3])
    return first if len(members) <= 3 else f"{first} and {len(members) - 3} more"


def _numbered(parts: Sequence[Section] | Sequence[Material]) -> list[int]:
    """One number for all that the rules cannot tell apart, though they were built apart."""
    read = [field.name for field in fields(parts[0]) if field.name not in ("outline", "holes")]
    numbers: dict[tuple[Any, ...], int] = {}
    number = {
        part: numbers.setdefault(tuple(getattr(part, name) for name in read), len(numbers))
        for part in set(parts)
    }
    return [number[part] for part in parts]


def _labels(parts: Sequence[Section] | Sequence[Material]) -> tuple[str, ...]:
    label = cache(attrgetter("label"))
    return tuple(map(label, parts))


def _each(name: str, given: T | Sequence[T], kind: type[T], count: int) -> tuple[T, ...]:
    if isinstance(given, kind):
        return (given,) * count
    if not isinstance(given, Sequence | np.ndarray) or len(given) != count:
        raise InputError(f"{_OWNER}: {name} do not fit. Give one {kind.__name__}, or {count}.")
    return tuple(validate.instance(_OWNER, f"one of the {name}", part, kind) for part in given)


def _names(name: str, given: Sequence[str] | None, stem: str, count: int) -> tuple[str, ...]:
    return _each(
        name, [f"{stem} {i}" for i in range(count)] if given is None else given, str, count
    )


def _numbers(name: str, given: ArrayLike, shape: tuple[int | None, ...]) -> Floats:
    """Unlike `validate.array`, this keeps NaN and makes no copy."""
    try:
        numbers = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        numbers = np.empty(())
    wanted = tuple(
        n if size is None else size for size, n in zip(shape, numbers.shape, strict=False)
    )
    if numbers.shape != wanted or numbers.ndim != len(shape):
        sizes = ", ".join("n" if size is None else str(size) for size in shape)
        raise InputError(f"{_OWNER}: {name} do not fit. Give numbers of shape ({sizes}).")
    return numbers


def _sizes(name: str, given: ArrayLike, shape: tuple[int, ...], most: float = 1e30) -> Floats:
    try:
        sizes = np.array(np.broadcast_to(np.asarray(given, dtype=float), shape))
    except (TypeError, ValueError):
        raise InputError(f"{_OWNER}: {name} do not fit. Give numbers of shape {shape}.") from None
    if not np.all((sizes >= 0) & (sizes <= most)):
        raise InputError(f"{_OWNER}: one of the {name} is out of range. Give zero or more.")
    return sizes


def _sorted_forces(
    forces: ArrayLike, stations: ArrayLike | None, count: int
) -> tuple[Floats, Floats]:
    """Forces, and stations (combinations, members, stations) that rise from 0 to 1."""
    values = _numbers("forces", forces, (None, count, None, 6))
    shape = values.shape[:3]
    if not shape[0] or shape[2] < 2:
        raise InputError(f"{_OWNER}: too few forces. Give a combination, at two or more stations.")
    if stations is None:
        return values, np.broadcast_to(np.linspace(0, 1, shape[2]), shape)
    places = _sizes("stations", stations, shape, 1 + 1e-9)
    if np.any(places[..., 1:] < places[..., :-1]):
        order = np.argsort(places, axis=2, kind="stable")
        places = np.take_along_axis(places, order, axis=2)
        values = np.take_along_axis(values, order[..., None], axis=2)
    if places[..., 0].max() > 1e-3 or places[..., -1].min() < 1 - 1e-3:
        raise InputError(f"{_OWNER}: the stations leave out an end. Include 0 and 1.")
    return values, places
