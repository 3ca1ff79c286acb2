"""What a structure receives from the wind: the cases to try, and what must be said about them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from statique.core.arrays import Floats
from statique.core.notes import Notes


@dataclass(frozen=True, eq=False)
class WindCase:
    """One direction with one internal pressure, unfactored. Arrays have a row for each piece.

    `pressures` are net, positive where they push on the surface. `forces` act at `points`.
    """

    name: str
    direction: Floats
    pressures: Floats
    forces: Floats
    points: Floats

    @property
    def force(self) -> Floats:
        return self.forces.sum(axis=0)

    @property
    def moment(self) -> Floats:
        """About the origin."""
        return np.cross(self.points, self.forces).sum(axis=0)


@dataclass(frozen=True, eq=False)
class WindLoading:
    """Every case to try. The three lists belong in the result of whatever takes the load."""

    cases: tuple[WindCase, ...]
    assumptions: tuple[str, ...]
    not_checked: tuple[str, ...]
    missing: tuple[str, ...]

    @classmethod
    def of(cls, cases: Iterable[WindCase], notes: Notes) -> WindLoading:
        return cls(tuple(cases), **notes.lists("assumptions", "not_checked", "missing"))


SENSES = ((1, "+"), (-1, "-"))
