"""What lies between the masonry and the road: backing, fill and surfacing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from statique.core import geometry
from statique.core.arrays import Floats, Ints
from statique.masonry.fill import strip_shares

GROUND = -1
"""The number of the block that never moves."""

_PIECES = 24  # of a long load, to a span


@dataclass(frozen=True, eq=False)
class Cover:
    """The `skyline` is the masonry seen from above, with the block under each step of it.

    road      its level at rising x; None where loads stand on the masonry itself
    crowns    the x of each crown, between which `backing` holds one level for each support
    weights   N/m³, of the surfacing, the fill and the backing
    widening  of a load, for each metre of depth
    """

    skyline: Floats
    blocks: Ints
    road: Floats | None
    surfacing: float
    crowns: Floats
    backing: Floats
    weights: tuple[float, float, float]
    widening: float

    def masonry_level(self, x: Floats) -> Floats:
        return np.interp(x, *self.skyline.T)

    def road_level(self, x: Floats) -> Floats:
        masonry = self.masonry_level(x)
        return masonry if self.road is None else np.maximum(np.interp(x, *self.road.T), masonry)

    def backing_level(self, x: Floats) -> Floats:
        return self.backing[np.searchsorted(self.crowns, x)]

    def pressure(self, points: Floats, backed: bool = True) -> Floats:
        """The weight of the column over each point, Pa."""
        x, z = points.T
        solid = np.maximum(self.backing_level(x), z) if backed else z
        depth = 0 * z if self.road is None else np.maximum(np.interp(x, *self.road.T) - solid, 0)
        surfacing = np.minimum(depth, self.surfacing)
        return np.dot(self.weights, [surfacing, depth - surfacing, solid - z])

    def weight(self) -> tuple[Ints, Floats, Floats]:
        """Columns per metre of width: the block under each, its weight, and that times its x."""
        points, longest = self.skyline, np.ptp(self.skyline[:, 0]) / (100 * len(self.crowns))
        fine = geometry.subdivided(points, longest)
        if self.road is not None:
            kinks = self.road[(self.road[:, 0] > points[0, 0]) & (self.road[:, 0] < points[-1, 0])]
            at = np.searchsorted(fine[:, 0], kinks[:, 0])
            fine = np.insert(fine, at, np.c_[kinks[:, 0], self.masonry_level(kinks[:, 0])], axis=0)
        x, pressure = fine[:, 0], self.pressure(fine)
        step, total = np.diff(x), pressure[:-1] + pressure[1:]
        moment = step * (x[:-1] * total / 2 + step * (total + pressure[1:]) / 6)
        under = np.searchsorted(points[:, 0], x[:-1] + step / 2) - 1
        return self.blocks[np.clip(under, 0, len(self.blocks) - 1)], step * total / 2, moment

    @cached_property
    def bays(self) -> tuple[Floats, Ints]:
        """The edges of the lengths of skyline that each lie on one block, and those blocks."""
        wide = np.flatnonzero(np.diff(self.skyline[:, 0]) > 0)
        first = wide[np.diff(self.blocks[wide], prepend=GROUND - 1) != 0]
        return np.r_[self.skyline[first, 0], self.skyline[-1, 0]], self.blocks[first]

    def reach(self, x: Floats, length: Floats | float) -> Floats:
        """Half the length over which a load at `x` arrives on the masonry."""
        depth = self.road_level(x) - self.masonry_level(x)
        return np.maximum(length + self.widening * depth, 1e-6) / 2

    def unit_loads(self, x: Floats, length: Floats | float) -> Floats:
        """For 1 N at each `x`: the force on each bay, and then each force times its x."""
        return self._on_bays(x, self.reach(x, length))

    def permanent_load(self, x: float, length: float) -> Floats:
        """The same for one permanent load, none of which may spread off the ends.

        Each short piece of it widens by the depth beneath that piece.
        """
        start, end = self.skyline[[0, -1], 0]
        count = int(np.clip(np.ceil(_PIECES * len(self.crowns) * length / (end - start)), 1, 2000))
        step = length / count
        places = x + step * (np.arange(count) - (count - 1) / 2)
        room = np.maximum(np.minimum(places - start, end - places), max(step, 1e-6) / 2)
        return self._on_bays(places, np.minimum(self.reach(places, step), room)).mean(axis=0)

    def _on_bays(self, x: Floats, half: Floats) -> Floats:
        share, middle = strip_shares(self.bays[0], x - half, x + half)
        return np.concatenate([share, share * middle], axis=1)
