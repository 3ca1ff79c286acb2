"""The round or regular plan of a tower or a dome, found from a level cut."""

import math
from dataclasses import dataclass

import numpy as np

from statique.core.arrays import Floats
from statique.core.geometry import lengths, simplified, turning_angles
from statique.core.loops import hull_of
from statique.core.solids import Solid, unit

AS_ROUND = 16
"""A solid with so many facets stands for a round one."""

_MOST_FLATS = 8


@dataclass(frozen=True, eq=False)
class RegularPlan:
    """`sides` is 0 for a circle. `flats` are some directions square to a side, nearest +x first.

    `sag` is how far the facets of a plan that counts as round lie within their corners.
    """

    centre: Floats
    flats: Floats
    sides: int
    sag: float = 0.0

    @property
    def turn(self) -> float:
        """The perimeter at a radius of 1 to the flats."""
        return 2 * self.sides * math.tan(math.pi / self.sides) if self.sides else 2 * math.pi

    def solid(self, outline: Floats, tolerance: float) -> Solid:
        """Half a section (r, z) taken round the plan, with a flat towards +x."""
        few = simplified(np.vstack([outline, outline[:1]]), tolerance / 2)[:-1]
        few = few if len(few) > 2 else outline
        if not self.sides:
            # The corners stand as far outside the circle as the middles do inside.
            sides = max(math.ceil(math.pi * math.sqrt(few[:, 0].max() / 2 / tolerance)), AS_ROUND)
            return Solid.revolved(few * (2 / (1 + math.cos(math.pi / sides)), 1), sides)
        cos, sin = math.cos(math.pi / self.sides), math.sin(math.pi / self.sides)
        matrix = np.eye(4)
        matrix[:2, :2] = (cos, -sin), (sin, cos)
        return Solid.revolved(few / (cos, 1), self.sides).placed(matrix)


def regular_plan(points: Floats) -> RegularPlan | None:
    """Of the hull round the points of a cut; None if that is neither round nor regular."""
    ring = hull_of(points - points[0])
    if len(ring) < 3:
        return None
    corners = ring[turning_angles(np.vstack([ring[-1:], ring, ring[:1]])) > 0.02]
    if len(corners) > 2:
        centre, edges = corners.mean(axis=0), np.roll(corners, -1, axis=0) - corners
        radii, flats = lengths(corners - centre), corners + edges / 2 - centre
        if np.ptp(radii) < 0.01 * radii.max() and np.ptp(lengths(edges)) < 0.02 * lengths(edges[0]):
            sag = float(radii.max() - lengths(flats).min()) * (len(corners) >= AS_ROUND)
            flats = np.roll(unit(flats), -int(np.argmax(flats[:, 0])), axis=0)
            few = flats[:: math.ceil(len(flats) / _MOST_FLATS)]
            return RegularPlan(centre + points[0], few, len(corners), sag)
    fit = np.linalg.lstsq(np.c_[2 * ring, np.ones(len(ring))], lengths(ring) ** 2, rcond=None)[0]
    radii = lengths(np.vstack([ring, (ring + np.roll(ring, 1, axis=0)) / 2]) - fit[:2])
    if np.ptp(radii) > 0.025 * radii.max():
        return None
    angles = 2 * np.pi * np.arange(_MOST_FLATS - 1) / (_MOST_FLATS - 1)
    flats = np.c_[np.cos(angles), np.sin(angles)]
    return RegularPlan(fit[:2] + points[0], flats, 0, float(np.ptp(radii)) * (len(corners) > 2))
