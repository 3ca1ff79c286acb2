"""How a straight bar differs from the prism of its section: what is cut out, and what is added.

The solid comes in the bar's own axes: x along it, and y and z from the centroid of the section.
A face that looks into the prism borders a cutout, and one that stands outside it an addition.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.graphs import components
from statique.core.loops import area_of
from statique.core.solids import Carved, Solid, unit
from statique.resistance.cutouts import Cutout

_SQUARE = 1e-3  # radians
_LONGEST_BEVEL, _MITRE, _CHAMFER = 2.0, 1.05, 0.15  # in sizes of the section
_POINTED = 0.15  # of the section, left at the tip of a bevel
_AT_ONCE = 2_000_000


class Lump(NamedTuple):
    """Material beyond the section, such as an end plate: where along the bar, and its volume."""

    station: float
    volume: float


def areas_along(solid: Solid) -> tuple[Floats, Floats]:
    """The x of its corners, and its area halfway between each two."""
    levels = np.unique(solid.vertices[:, 0].round(6))
    across = np.abs(solid.areas[:, 0]) > 1e-12
    low, mid, high = np.sort(solid.triangles[across, :, 0], axis=1).T
    middles, areas = (levels[1:] + levels[:-1])[:, None] / 2, []
    for x in np.array_split(middles, len(middles) * len(low) // _AT_ONCE + 1):
        rising = (x - low).clip(0) ** 2 / np.maximum((mid - low) * (high - low), 1e-30)
        falling = (high - x).clip(0) ** 2 / np.maximum((high - mid) * (high - low), 1e-30)
        areas.append(-np.where(x < mid, rising, 1 - falling) @ solid.areas[across, 0])
    return levels, np.concatenate(areas)


def swept(loops: Sequence[Floats], start: float, end: float) -> Solid:
    """Outlines (y, z), and holes that run clockwise, along x."""
    rings = ([np.insert(loop, 0, x, axis=1) for x in (start, end)] for loop in loops)
    pairs = zip(rings, loops, strict=True)
    return Solid.joined([Solid.lofted(np.array(ring), area_of(loop) < 0) for ring, loop in pairs])


def _across(start: float, end: float, axis: int, cut: Sequence[float], enclosing: bool) -> Cutout:
    """Between two levels of y (0) or z (1), and right through the other way."""
    bounds = [(-np.inf, np.inf)] * 2
    bounds[axis] = min(cut), max(cut)
    return Cutout(start, end, bounds[0], bounds[1], enclosing)


class _End(NamedTuple):
    """`x` is the mean level of the end, and `full` where the bar is no longer cut by it."""

    x: float
    full: float
    faces: Ints
    cutouts: list[Cutout]


@dataclass(frozen=True, eq=False)
class Carving:
    """`loops` are the section's. Faces within `tolerance` of its prism count as on it."""

    solid: Solid
    loops: Sequence[Floats]
    tolerance: float

    @cached_property
    def _box(self) -> Floats:
        corners = np.vstack(self.loops)
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    @cached_property
    def _size(self) -> float:
        return float(np.ptp(self._box, axis=0).max())

    @cached_property
    def _area(self) -> float:
        return sum(map(area_of, self.loops))

    @cached_property
    def _normals(self) -> Floats:
        return unit(self.solid.areas)

    def _in_prism(self, offset: float) -> Bools:
        """For each face, the point that far outside its middle."""
        first, last = self.solid.extent[:, 0]
        probes = self.solid.triangles.mean(axis=1) + offset * self._normals
        return swept(self.loops, first - 1, last + 1).contains(probes)

    def _at_tip(self, side: int) -> Bools:
        """(faces, 3): the corners at the very start (0) or end (1)."""
        return np.abs(self.solid.triangles[..., 0] - self.solid.extent[side, 0]) < self.tolerance

    @cached_property
    def _hollows(self) -> list[Ints]:
        """The faces round each place where material is gone."""
        inward = self._in_prism(self.tolerance) & self._normals.any(axis=1)
        (faces,) = np.nonzero(inward & ~self._at_tip(0).all(axis=1) & ~self._at_tip(1).all(axis=1))
        corners = self.solid.faces[faces]
        label = components(len(self.solid.vertices), np.r_[corners[:, :2], corners[:, 1:]])
        return [faces[label[corners[:, 0]] == each] for each in np.unique(label[corners[:, 0]])]

    def _bounds(self, faces: Ints) -> Floats:
        corners = self.solid.triangles[faces].reshape(-1, 3)
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    def _reaches(self, bounds: Floats) -> Bools:
        """(2, 2): the sides of the section that these bounds reach."""
        return (bounds[:, 1:] - self._box) * [[1], [-1]] < self.tolerance

    @cached_property
    def _ends(self) -> list[_End]:
        return [self._end(side) for side in (0, 1)]

    def _end(self, side: int) -> _End:
        """A mitre or a bevel across the whole section is where the bar ends, and no cutout."""
        tip, sense, at_tip = self.solid.extent[side, 0], 2 * side - 1, self._at_tip(side)
        square = _End(tip, tip, np.zeros(0, int), [])
        groups = [faces for faces in self._hollows if at_tip[faces].any()]
        if not groups:
            return square
        faces = np.concatenate(groups)
        bounds, areas = self._bounds(faces), self.solid.areas[faces]
        length, facing = float(np.ptp(bounds[:, 0])), sense * areas[:, 0]
        lengthwise = np.linalg.norm(areas[np.abs(self._normals[faces, 0]) < _SQUARE], axis=1).sum()
        is_bevel = facing.sum() > (1 - _POINTED) * self._area and lengthwise < 0.1 * self._area
        is_bevel &= length <= _LONGEST_BEVEL * self._size
        if not (is_bevel or (length < _CHAMFER * self._size and lengthwise < 1e-3 * self._area)):
            return square
        mean = tip + facing @ (self.solid.triangles[faces, :, 0].mean(axis=1) - tip) / self._area
        full = bounds[1 - side, 0]
        cutouts = (
            list(self._halved(faces, *sorted((mean, full)))) if length > _MITRE * self._size else []
        )
        return _End(float(mean), full, faces, cutouts)

    def _halved(self, faces: Ints, start: float, end: float) -> Iterator[Cutout]:
        """A long bevel leaves half of the section where the model ends."""
        looking = self.solid.areas[faces, 1:]
        axis = int(np.abs(looking).sum(axis=0).argmax())
        (low, high), total = self._box[:, axis], np.abs(looking[:, axis]).sum()
        below, above = ((sign * looking[:, axis]).clip(0).sum() / total / 2 for sign in (-1, 1))
        cuts = (-np.inf, low + below * (high - low)), (high - above * (high - low), np.inf)
        for share, cut in zip((below, above), cuts, strict=True):
            if share > 0.01:
                yield _across(start, end, axis, cut, True)

    @property
    def ends(self) -> tuple[float, float]:
        return self._ends[0].x, self._ends[1].x

    @cached_property
    def cutouts(self) -> list[Cutout]:
        """By the solid's x. What no box describes is left for the comparison to find."""
        bevelled = np.concatenate([end.faces for end in self._ends])
        hollows = (faces for faces in self._hollows if faces[0] not in bevelled)
        found = [cutout for faces in hollows for cutout in self._boxes(faces)]
        return found + [cutout for end in self._ends for cutout in end.cutouts]

    def _boxes(self, faces: Ints) -> Iterator[Cutout]:
        bounds, normals = self._bounds(faces), self._normals[faces]
        (start, end), reaches = bounds[:, 0].tolist(), self._reaches(bounds)
        is_square = bool((np.abs(normals).max(axis=1) > 1 - _SQUARE**2).all())
        if end - start < self.tolerance / 10:
            return
        if reaches.all():
            yield from self._round_a_tenon(faces, start, end, is_square)
            return
        # Each face of a plain box lies on the side of it that it looks away from.
        axis, row = np.abs(normals).argmax(axis=1), np.arange(len(faces))
        side = (normals[row, axis] < 0).astype(int)
        apart = np.abs(self.solid.triangles[faces, 0][row, axis] - bounds[side, axis])
        is_box = is_square and bool((apart < self.tolerance).all())
        # An open side is widened, so that no sliver of a wall remains.
        is_open = np.array([normals.max(axis=0), -normals.min(axis=0)])[:, 1:] < 0.3
        outward = np.where(reaches, np.inf, 2 * self.tolerance * is_open) * [[-1], [1]]
        y, z = (bounds[:, 1:] + outward).T.tolist()
        if y[0] < y[1] and z[0] < z[1]:
            yield Cutout(start, end, y, z, enclosing=not is_box)

    def _round_a_tenon(
        self, faces: Ints, start: float, end: float, square: bool
    ) -> Iterator[Cutout]:
        """All that lies beyond the innermost of the faces that look to each side."""
        corners, across = self.solid.triangles[faces], self._normals[faces, 1:]
        cuts = []
        for axis, sign in (0, -1), (0, 1), (1, -1), (1, 1):
            looks = sign * across[:, axis] >= np.maximum(np.abs(across[:, 1 - axis]), _SQUARE)
            levels = sign * corners[looks, :, 1 + axis]
            cuts.append(sign * levels.min(initial=np.inf))
            square &= bool(levels.max(initial=-np.inf) - sign * cuts[-1] < self.tolerance)
        if cuts[0] < cuts[1] and cuts[2] < cuts[3]:
            for side, level in enumerate(cuts):
                if np.isfinite(level):
                    beyond = level, np.inf if side % 2 else -np.inf
                    yield _across(start, end, side // 2, beyond, not square)

    @property
    def model(self) -> Solid:
        """The body that the section and its cutouts stand for, short of any bevels."""
        prism, voids = swept(self.loops, self._ends[0].full, self._ends[1].full), []
        limits = self._box + 4 * self.tolerance * np.array([[-1], [1]])
        for each in self.cutouts:
            (a, c), (b, d) = np.clip(np.array([each.y, each.z]).T, *limits)
            voids.append(swept([np.array([(a, c), (b, c), (b, d), (a, d)])], each.start, each.end))
        return Carved(prism.vertices, prism.faces, Solid.joined(voids)) if voids else prism

    @cached_property
    def lumps(self) -> list[Lump]:
        """By the solid's x."""
        levels, areas = areas_along(self.solid)
        more = np.where(areas > 1.002 * self._area, areas - self._area, 0) * np.diff(levels)
        middles = (levels[1:] + levels[:-1]) / 2
        runs = np.flatnonzero(np.diff(np.r_[0, more > 0, 0])).reshape(-1, 2)
        return [
            Lump(float(np.average(middles[a:b], weights=more[a:b])), float(more[a:b].sum()))
            for a, b in runs
        ]

    @property
    def is_prismatic(self) -> bool:
        """Whether what stands outside the prism is too short to stiffen it, and close to it."""
        outside = ~self._in_prism(-self.tolerance) & (np.abs(self._normals[:, 0]) < 0.9)
        corners = self.solid.triangles[outside & self._normals.any(axis=1)]
        if not len(corners):
            return True
        x = corners[np.argsort(corners[..., 0].min(axis=1)), :, 0]
        reached = np.maximum.accumulate(x.max(axis=1))
        length = (reached - np.maximum(x.min(axis=1), np.r_[-np.inf, reached[:-1]])).sum()
        away = np.maximum(self._box[0] - corners[..., 1:], corners[..., 1:] - self._box[1]).max()
        return bool(length < 0.1 * np.ptp(self.solid.extent[:, 0]) and away < 1.5 * self._size)
