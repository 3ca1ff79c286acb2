"""The mid-plane outline of an arch, and the cross-section of a wall.

Outlines are anticlockwise (x, z) polygons in a vertical plane, which `placement` takes to the
world. An arch is known by its shape: a prism whose outline has one hollow side, facing down.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import lengths, turning_angles, without_repeats
from statique.core.loops import area_of, corners_of
from statique.core.solids import UP, Solid, local, unit, upright_plane
from statique.ifc.physical.geometry.members import prism_directions

_CORNER = np.radians(40)
_LEAST_CURVE = np.radians(12)


@dataclass(frozen=True, eq=False)
class Outline:
    """`points` (n, 2) on the middle of a prism that is `width` across."""

    points: Floats
    width: float
    placement: Floats

    def world(self, points: Floats) -> Floats:
        return points @ self.placement[:3, [0, 2]].T + self.placement[:3, 3]

    def flat(self, points: Floats) -> Floats:
        return local(points, self.placement)[..., [0, 2]]


@dataclass(frozen=True, eq=False)
class ArchOutline(Outline):
    """Both faces run from left to right."""

    intrados: Floats
    extrados: Floats

    @classmethod
    def between(
        cls, inner: Floats, outer: Floats, width: float, placement: Floats
    ) -> "ArchOutline":
        return cls(np.vstack([inner, outer[::-1]]), width, placement, inner, outer)

    @property
    def open_end(self) -> int | None:
        """For half an arch, the end (0 or -1) that stops at the crown."""
        z = self.intrados[:, 1]
        if abs(z[-1] - z[0]) < 0.95 * np.ptp(z):
            return None
        return -1 if z[-1] > z[0] else 0

    def thickness_at(self, end: int) -> float:
        return float(lengths(self.extrados[end] - self.intrados[end]))

    def seen_in(self, plane: Outline) -> "ArchOutline":
        """The same arch in the axes of another outline, parallel to it."""
        inner, outer = (plane.flat(self.world(face)) for face in (self.intrados, self.extrados))
        way = 1 if inner[0, 0] < inner[-1, 0] else -1
        return self.between(inner[::way], outer[::way], self.width, plane.placement)

    def in_plane_of(self, other: Outline) -> bool:
        parallel = abs(self.placement[:3, 1] @ other.placement[:3, 1]) > 0.999
        aside = local(self.placement[:3, 3], other.placement)[1]
        return bool(parallel and abs(aside) < 0.1 * min(self.width, other.width) + 0.01)


def arch_outline(solid: Solid, ring_only: bool = True) -> ArchOutline | None:
    """The solid as an arch or half of one. With `ring_only`, a wall with a doorway is neither."""
    plan = solid.plan.placement
    level = [d for d in prism_directions(solid)[:2] if abs(d[2]) < 0.02]
    for across in (*level, plan[:3, 1], plan[:3, 0]):
        along = np.cross(across, UP)
        placement = upright_plane(plan[:3, 3], along if along @ (1.0, 0.3, 0.0) > 0 else -along)
        aside = local(solid.vertices, placement)[:, 1]
        placement[:3, 3] += placement[:3, 1] * (aside.min() + aside.max()) / 2
        loops = solid.cut(placement[:3, 3], placement[:3, 0], UP)
        if len(loops) != 1 or not 0.9 < area_of(loops[0]) * np.ptp(aside) / solid.volume < 1.1:
            continue
        faces = _faces(loops[0])
        if faces and (not ring_only or _is_ring(*faces)):
            return ArchOutline.between(*faces, float(np.ptp(aside)), placement)
    return None


def _faces(loop: Floats) -> tuple[Floats, Floats] | None:
    """The hollow underside between two corners, and the side opposite."""
    turns = turning_angles(np.vstack([loop[-1:], loop, loop[:1]]))
    corners = np.flatnonzero(turns > _CORNER)
    if len(corners) < 4:
        return None
    loop, turns = np.roll(loop, -corners[0], axis=0), np.roll(turns, -corners[0])
    corners = np.r_[corners - corners[0], len(loop)]
    hollows = np.add.reduceat(np.where(turns > _CORNER, 0, turns), corners[:-1])
    side, count = int(np.argmin(hollows)), len(corners) - 1
    bends = np.sort(turns[corners[side] + 1 : corners[side + 1]])
    if hollows[side] > -_LEAST_CURVE or len(bends) < 2 or bends[1] < -1.3 * _CORNER:
        return None
    inner = np.take(loop, np.arange(corners[side], corners[side + 1] + 1), axis=0, mode="wrap")
    first, last = corners[(side + 2) % count], corners[(side - 1) % count]
    steps = np.arange(first, last + 1 + (len(loop) if last < first else 0))
    outer = np.take(loop, steps, axis=0, mode="wrap")[::-1]
    return (inner, outer) if inner[-1, 0] - inner[0, 0] > 0.3 * np.ptp(inner[:, 0]) else None


def _is_ring(inner: Floats, outer: Floats) -> bool:
    """Whether the back follows the curve of the underside, without square shoulders."""
    return len(outer) > 2 and np.sort(np.r_[0.0, turning_angles(outer)])[1] > -1.3 * _CORNER


def whole_arch(one: ArchOutline, other: ArchOutline) -> ArchOutline | None:
    """The arch that two halves make, where their crowns meet."""
    if one.open_end is None or other.open_end is None or not other.in_plane_of(one):
        return None
    left, right = sorted((one, other.seen_in(one)), key=lambda half: half.intrados[:, 0].mean())
    gap = lengths(left.intrados[-1] - right.intrados[0])
    if left.open_end != -1 or right.open_end != 0 or gap > 0.25 * left.thickness_at(-1):
        return None
    inner, outer = (
        np.vstack([a[:-1], (a[-1] + b[0]) / 2, b[1:]])
        for a, b in ((left.intrados, right.intrados), (left.extrados, right.extrados))
    )
    return ArchOutline.between(inner, outer, min(one.width, other.width), one.placement)


def is_plain(solid: Solid) -> bool:
    """Whether a wall has two flat faces, the full width of its plan apart."""
    plan = solid.plan
    facing = np.abs(unit(solid.areas) @ plan.placement[:3, 1]) > 0.7
    offsets = np.abs(local(solid.triangles[facing], plan.placement)[..., 1])
    areas = np.linalg.norm(solid.areas[facing], axis=1)
    return bool(areas @ (offsets.min(axis=1) < plan.width / 2 - 5e-3) < 0.1 * areas.sum())


def wall_outline(wall: Solid, footings: Sequence[Solid] = ()) -> Outline:
    """The cut across a wall where it is tallest, with any footing, on a level base at z = 0.

    Its `width` is the wall's length.
    """
    plan = wall.plan
    along, across = plan.placement[:3, 0], plan.placement[:3, 1]
    places = [
        plan.placement[:3, 3] + along * plan.length * at for at in (0, -0.25, 0.25, -0.45, 0.45)
    ]
    cuts = [(place, wall.cut(place, across, UP)) for place in places]
    cuts = [(place, loops) for place, loops in cuts if loops]
    if not cuts:
        raise InputError("no closed section can be cut from its shape")
    place, loops = max(cuts, key=lambda cut: round(np.ptp(np.vstack(cut[1])[:, 1]), 3))
    loops = loops + [loop for footing in footings for loop in footing.cut(place, across, UP)]
    points = _envelope(loops)
    base = points[:, 1].min()
    return Outline(points - (0, base), plan.length, upright_plane(place + base * UP, across))


def _envelope(loops: list[Floats]) -> Floats:
    """One outline round several, from the least and greatest x at each level."""
    starts = np.vstack(loops)
    ends = np.vstack([np.roll(loop, -1, axis=0) for loop in loops])
    starts[:, 1], ends[:, 1] = np.round(starts[:, 1], 4), np.round(ends[:, 1], 4)
    levels = np.unique(starts[:, 1])
    low, high = np.minimum(starts[:, 1], ends[:, 1]), np.maximum(starts[:, 1], ends[:, 1])
    left, right = [], []
    for band in np.column_stack([levels[:-1], levels[1:]]):
        sides = (low <= band[0]) & (high >= band[1])
        if sides.any():
            start, step = starts[sides], ends[sides] - starts[sides]
            x = start[:, :1] + step[:, :1] * (band - start[:, 1:]) / step[:, 1:]
            left.append(np.column_stack([x.min(axis=0), band]))
            right.append(np.column_stack([x.max(axis=0), band]))
    right_side, left_side = np.vstack(right), np.vstack(left)
    # A base that slopes or has a key is cut off level where it first reaches most of its width.
    widths = right_side[:, 0] - left_side[:, 0]
    lower = right_side[:, 1] <= levels[0] + 0.25 * np.ptp(levels)
    first = int(np.argmax(widths >= 0.8 * widths[lower].max()))
    return corners_of(
        without_repeats(np.vstack([right_side[first:], left_side[first:][::-1]]), 1e-9)
    )
