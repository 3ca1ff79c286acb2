"""The greatest and least of each effect under all loads together."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Bools, Floats, Ints
from statique.core.progress import Progress
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.analysis.response import MOST_SECTIONS, Effect, on_girder
from statique.girders.envelopes.closed_form import is_plain, unit_limits
from statique.girders.envelopes.factors import Weights, weights
from statique.girders.envelopes.moving import SIGNS, moving_limits

Side = Literal["left", "right", "both"]

FORCES: tuple[Effect, ...] = ("moment", "shear", "reaction")


class Stations(NamedTuple):
    """Sections, and the side taken at each. From `groups` on, each run of them is one answer."""

    x: Floats
    left: Bools
    groups: Ints | None = None

    @classmethod
    def along(cls, girder: LoadedGirder, divisions: int) -> Stations:
        """Even divisions, hinges and the ends of loads; both sides of supports and point loads."""
        most = MOST_SECTIONS // len(girder.spans)
        divisions = validate.count("Girder", "divisions", divisions, 1, most)
        fractions = np.arange(divisions + 1) / divisions
        x = girder.positions[:-1, None] + girder.spans[:, None] * fractions
        x[:, -1] = girder.positions[1:]
        stations = cls(x.ravel(), np.tile(fractions == 1, len(x)))
        if girder.loads or len(girder.hinges):
            places = np.unique(
                [*girder.hinges, *(x for q in girder.loads for x in (q.start, q.end))]
            )
            places = places[~girder.beam.grid.at_support(places)]
            sides = cls(np.repeat(places, 2), np.tile([True, False], len(places)))
            return stations.joined(sides)[0]
        return stations

    @classmethod
    def at(cls, girder: LoadedGirder, raw: ArrayLike, side: Side) -> Stations:
        x = on_girder("a section", raw, girder.length)
        if validate.choice("Girder", "side", side, ("left", "right", "both")) != "both":
            return cls(x, np.full(len(x), side == "left"))
        counts = 1 + (girder.beam.grid.at_support(x) | any(load.force for load in girder.loads))
        groups = np.cumsum(counts) - counts
        left = np.zeros(counts.sum(), dtype=bool)
        left[groups] = True
        return cls(np.repeat(x, counts), left, groups if len(x) else None)

    def answers(self, effect: Effect, limits: Floats) -> Floats:
        """The limits over each group of stations."""
        if self.groups is None or effect == "reaction":
            return limits
        return SIGNS * np.maximum.reduceat(SIGNS * limits, self.groups, axis=1)

    def joined(self, other: Stations) -> tuple[Stations, Ints]:
        """Both sets from left to right, and the order that this took."""
        x, left = np.r_[self.x, other.x], np.r_[self.left, other.left]
        order = np.lexsort((~left, x))
        return Stations(x[order], left[order]), order


def combined(
    girder: LoadedGirder, stations: Stations, effect: Effect, moving: Floats, factors: Weights
) -> Floats:
    """The greatest and least of one effect, (2, answers)."""
    limits = factors.live * moving[0] + factors.traffic * moving[1]
    for kind, response in girder.actions:
        values = response.values(effect, stations.x, stations.left)
        limits += factors.of(kind, SIGNS * values) * values
    return stations.answers(effect, limits)


@dataclass(frozen=True, eq=False)
class Envelope:
    """Limits at the sections `x`; they do not occur together. Reactions are one a support."""

    girder: LoadedGirder
    stations: Stations
    factored: bool
    moment_max: Floats
    moment_min: Floats
    shear_max: Floats
    shear_min: Floats
    reaction_max: Floats
    reaction_min: Floats

    @classmethod
    def of(
        cls, girder: LoadedGirder, stations: Stations, factored: bool, moving: dict[Effect, Floats]
    ) -> Envelope:
        factors = weights(girder, factored)
        limits = (combined(girder, stations, e, moving[e], factors) for e in FORCES)
        return cls(girder, stations, factored, *(row for pair in limits for row in pair))

    @property
    def x(self) -> Floats:
        x, _, groups = self.stations
        return x if groups is None else x[groups]

    @cached_property
    def _deflections(self) -> Floats:
        x, left, _ = self.stations
        moving = moving_limits(self.girder, x, left, ["deflection"])["deflection"]
        factors = weights(self.girder, self.factored)
        return combined(self.girder, self.stations, "deflection", moving, factors)

    @property
    def deflection_max(self) -> Floats:
        return self._deflections[0]

    @property
    def deflection_min(self) -> Floats:
        return self._deflections[1]


def envelope_at(
    girder: LoadedGirder, stations: Stations, factored: bool, progress: Progress
) -> Envelope:
    if not is_plain(girder):
        moving = moving_limits(girder, stations.x, stations.left, FORCES, progress)
        return Envelope.of(girder, stations, factored, moving)
    factors, rows = weights(girder, factored), []
    for effect, unit in zip(FORCES, unit_limits(girder, stations.x, stations.left), strict=True):
        dead = girder.permanent_line_load[0] * (unit[0] + unit[1])
        limits = factors.live * girder.live * unit + factors.of("permanent", SIGNS * dead) * dead
        rows += list(stations.answers(effect, limits))
    return Envelope(girder, stations, factored, *rows)
