"""What is left of a section where boxes are cut out of it, and the stresses in that.

The outline is laid on a grid that has a line through each corner, so a section with square sides
is exact. Pairs are by axis, (y, z), of the whole section and about its centroid.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.sections import integrals
from statique.core.sections.section import Section

Box = tuple[tuple[float, float], tuple[float, float]]
"""The least and greatest y, then z."""

_DIVISIONS = 48
_SLIVER = 2e-5  # m


@dataclass(frozen=True, eq=False)
class Profile:
    """The area in each band between `levels`, across one axis."""

    levels: Floats
    areas: Floats

    @cached_property
    def widths(self) -> Floats:
        return self.areas / np.diff(self.levels)

    @cached_property
    def middles(self) -> Floats:
        return (self.levels[1:] + self.levels[:-1]) / 2

    @cached_property
    def centroid(self) -> float:
        return float(self.areas @ self.middles / self.areas.sum())

    @cached_property
    def inertia(self) -> float:
        spread = (self.middles - self.centroid) ** 2 + np.diff(self.levels) ** 2 / 12
        return float(self.areas @ spread)

    @property
    def modulus(self) -> float:
        return self.inertia / float(np.abs(self.reach() - self.centroid).max())

    @property
    def plastic_modulus(self) -> float:
        """About the centroid, so never less than the true one."""
        return float(self.areas @ np.abs(self.middles - self.centroid))

    @property
    def peak_shear_area(self) -> float:
        """Of one part: I·b / S where that is least."""
        nearest = np.clip(self.centroid, self.levels[:-1], self.levels[1:])
        first = self.areas * (self.centroid - self.middles)
        partial = (self.centroid - self.levels[:-1]) ** 2 - (self.centroid - nearest) ** 2
        return self.inertia / float(((np.cumsum(first) - first) / self.widths + partial / 2).max())

    def reach(self, share: float = 0.0) -> Floats:
        """The outermost levels at which it has more than this share of its greatest width."""
        (wide,) = np.nonzero(self.widths > max(share * self.widths.max(), _SLIVER))
        return self.levels[[wide[0], wide[-1] + 1]]

    @cached_property
    def parts(self) -> list["Profile"]:
        """More than one where an opening runs right through."""
        turns = np.flatnonzero(np.diff(np.r_[0, self.widths > _SLIVER, 0])).reshape(-1, 2)
        return [Profile(self.levels[a : b + 1], self.areas[a:b]) for a, b in turns]

    @property
    def opening(self) -> float:
        """The widest gap between its parts."""
        ends = np.array([part.levels[[0, -1]] for part in self.parts])
        return float((ends[1:, 0] - ends[:-1, 1]).max(initial=0.0))

    def under_shear(self, length: float) -> tuple[float, float]:
        """For a unit force: the shear stress, and the bending stress of the parts beside an
        opening of this length, which share the force as a Vierendeel panel's chords do."""
        total = sum(part.inertia for part in self.parts)
        shear = max(part.inertia / part.peak_shear_area for part in self.parts) / total
        fibre = max(part.inertia / part.modulus for part in self.parts)
        return shear, (len(self.parts) > 1) * fibre * length / 2 / total


@dataclass(frozen=True, eq=False)
class NetSection:
    """`stresses` (3, corners) are those of a unit N, My and Mz on the whole section's axis."""

    profiles: tuple[Profile, Profile]
    stresses: Floats

    @property
    def area(self) -> float:
        return float(self.profiles[0].areas.sum())

    @property
    def inertias(self) -> Floats:
        """About y, and about z."""
        return np.array([self.profiles[1].inertia, self.profiles[0].inertia])


@lru_cache(maxsize=4096)
def net_section(section: Section, boxes: tuple[Box, ...]) -> NetSection:
    if section.outline is None:
        raise InputError(f"Cutout: {section.label} has no outline to cut. Give a shaped section.")
    region = [section.outline, *section.holes]
    y, z = (_levels(np.vstack(region)[:, axis], [box[axis] for box in boxes]) for axis in (0, 1))
    cells = _covered(region, y, z)
    mid_y, mid_z = (y[1:] + y[:-1]) / 2, (z[1:] + z[:-1]) / 2
    for (left, right), (low, high) in boxes:
        cells[np.ix_((low < mid_z) & (mid_z < high), (left < mid_y) & (mid_y < right))] = 0
    if cells.sum() < 1e-3 * section.area:
        raise InputError(f"Cutout: nothing is left of {section.label}. Make the cutout smaller.")
    across, down = Profile(y, cells.sum(axis=0)), Profile(z, cells.sum(axis=1))
    product = (mid_z - down.centroid) @ cells @ (mid_y - across.centroid)
    centre = np.array([across.centroid, down.centroid])
    rows, columns = np.nonzero(cells > 0.25 * np.outer(np.diff(z), np.diff(y)))
    corner = np.zeros((len(z), len(y)), dtype=bool)
    for up, over in (0, 0), (0, 1), (1, 0), (1, 1):
        corner[rows + up, columns + over] = True
    # Stress is linear, so the outermost corners of each row are enough.
    (rows,) = np.nonzero(corner.any(axis=1))
    sides = corner[rows].argmax(axis=1), len(y) - 1 - corner[rows, ::-1].argmax(axis=1)
    points = np.vstack([np.c_[y[side], z[rows]] for side in sides]) - centre
    bent = np.linalg.solve(np.array([[across.inertia, product], [product, down.inertia]]), points.T)
    stresses = np.array([1 / cells.sum() - centre @ bent, -bent[1], -bent[0]])
    return NetSection((across, down), stresses)


def _levels(corners: Floats, cuts: list[tuple[float, float]]) -> Floats:
    low, high = corners.min(), corners.max()
    even = np.linspace(low, high, _DIVISIONS + 1)
    levels = np.unique(np.r_[corners, np.clip(np.ravel(cuts), low, high), even])
    return levels[np.r_[True, np.diff(levels) > _SLIVER]]


def _covered(region: list[Floats], y: Floats, z: Floats) -> Floats:
    """The area of the region in each cell, (rows, columns)."""
    start, end = integrals.edges(region)
    middle = (z[1:] + z[:-1])[:, None] / 2
    row, edge = np.nonzero((start[:, 1] <= middle) != (end[:, 1] <= middle))
    step = (end - start)[edge]
    crossing = start[edge, 0] + step[:, 0] * (middle[row, 0] - start[edge, 1]) / step[:, 1]
    order = np.lexsort((crossing, row))
    left, right = crossing[order].reshape(-1, 2).T[..., None]
    widths = np.zeros((len(z) - 1, len(y) - 1))
    np.add.at(widths, row[order][::2], np.diff(np.clip(y, left, right), axis=1))
    return widths * np.diff(z)[:, None]
