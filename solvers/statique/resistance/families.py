"""Chooses the rules for a material and a shape, and applies them to a group of members."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from statique.core.arrays import Bools, Ints
from statique.core.checks import ROUND_OFF
from statique.core.notes import Note
from statique.resistance import plain, plates, steel, timber
from statique.resistance.loaded import Finding, Gap, Loaded, Ratio
from statique.resistance.outcomes import Outcome

_LOWER_GRADES = (420e6, 355e6, 275e6, 235e6)


@dataclass
class Assessment:
    """What has been found so far. Members are known by their index in the whole model."""

    outcomes: list[Outcome] = field(default_factory=list)
    gaps: list[tuple[Note, Ints]] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    def extend(self, other: "Assessment") -> None:
        self.outcomes += other.outcomes
        self.gaps += other.gaps
        self.assumptions += other.assumptions

    def only(self, members: Ints) -> "Assessment":
        outcomes = [o.only(np.isin(o.members, members)) for o in self.outcomes]
        gaps = [(reason, np.intersect1d(marked, members)) for reason, marked in self.gaps]
        return Assessment(outcomes, gaps, list(self.assumptions))

    def failing(self, members: Ints) -> Bools:
        over = [o.members[o.utilisations > 1 + ROUND_OFF] for o in self.outcomes]
        return np.isin(members, np.concatenate([[], *over]))

    def unchecked(self, members: Ints) -> Bools:
        return np.isin(members, np.concatenate([[], *(marked for _, marked in self.gaps)]))


def assess(loaded: Loaded, members: Ints, combinations: Sequence[str]) -> Assessment:
    """A steel member that would pass in a lower grade, and so in a better class, passes."""
    found = _apply(loaded, members, combinations)
    strength = loaded.material.strength
    if strength is None or not _follows_steel_code(loaded) or not found.failing(members).any():
        return found
    elastic = (plates.section_class(loaded, strength) > 2).any(axis=(0, 2))
    for lower in (grade for grade in _LOWER_GRADES if grade < strength):
        retried = found.failing(members) & elastic
        if not retried.any():
            break
        some = members[retried]
        weaker = loaded.only(retried, replace(loaded.material, strength=lower))
        again = _apply(weaker, some, combinations)
        saved = some[~(again.failing(some) | again.unchecked(some))]
        if len(saved):
            found = found.only(np.setdiff1d(members, saved))
            found.extend(again.only(saved))
            found.assumptions.append(
                f"Where its class is better for it, {loaded.section.label} is checked at a yield "
                f"stress of {lower / 1e6:.0f} MPa."
            )
    return found


def _follows_steel_code(loaded: Loaded) -> bool:
    return loaded.material.family == "steel" and loaded.section.shape not in ("outline", None)


def _findings(loaded: Loaded) -> Iterator[Finding]:
    material = loaded.material
    if material.family == "concrete":
        yield Gap("material", "the reinforcement of the concrete is unknown")
        yield from plain.elastic_buckling(loaded)
    elif material.strength is None:
        yield Gap(
            "material",
            f"{material.label} has no strength",
            remedy="give it",
            key="materials.strength",
        )
        yield from plain.elastic_buckling(loaded)
    elif material.family in ("timber", "glulam"):
        yield from timber.findings(loaded, material.strength)
    elif _follows_steel_code(loaded):
        yield from steel.findings(loaded, material.strength / (material.partial_factor or 1.0))
    else:
        yield from plain.findings(loaded, material.strength)


def _apply(loaded: Loaded, members: Ints, combinations: Sequence[str]) -> Assessment:
    found = Assessment()
    stations = np.nan if loaded.envelope else loaded.stations
    for finding in _findings(loaded):
        if isinstance(finding, Ratio):
            outcome = Outcome.of(finding, members, combinations, stations)
            undefined = np.isnan(outcome.utilisations)
            found.outcomes.append(outcome.only(~undefined))
            reason = Note("rule", f"{finding.name} has no value")
            found.gaps.append((reason, outcome.members[undefined]))
        elif isinstance(finding, Gap):
            where = np.asarray(finding.where)
            marked = where.any(axis=(0, 2)) if where.ndim else np.full(len(members), where)
            found.gaps.append((finding.note, members[marked]))
        else:
            found.assumptions.append(finding)
    return found
