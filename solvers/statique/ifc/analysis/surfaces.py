"""Takes loads on slabs and walls to the members that carry them. Surfaces add no stiffness.

Each part of a slab goes to the nearest member that touches the slab, which for a panel on four
beams is the usual 45° rule. A wall stands on what lies below it. A surface that touches no member,
such as a stair flight, uses the supports of the surfaces that it touches.
"""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Bools, Floats
from statique.core.graphs import ranks
from statique.ifc.analysis.items import Items, Member, Surface
from statique.ifc.analysis.skeleton import Skeleton
from statique.ifc.analysis.topology import Face, Path, area_vector
from statique.ifc.reading.findings import name_of
from statique.ifc.results.continuity import Bays

_STEPS = 16
"""Lengths of uniform load along a member."""

_SAMPLES = 6400
"""Over a surface, at least."""


@dataclass(frozen=True)
class Bearing:
    """A length or a point of a member; or, with no member, somewhere `outside` the frame."""

    member: Member | None
    start: float = 0.0
    end: float = 0.0
    outside: str = ""


def plane_of(face: Face) -> tuple[Floats, Floats]:
    """An origin, and as rows: the direction of the longest edge, one across it, and the normal."""
    ring = face[0]
    edges = np.roll(ring, -1, axis=0) - ring
    along, normal = edges[np.argmax(np.sum(edges**2, axis=1))], area_vector(ring)
    axes = np.array([along, np.cross(normal, along), normal])
    return ring[0], axes / np.linalg.norm(axes, axis=1, keepdims=True)


def _edges(face: Face, origin: Floats, axes: Floats) -> tuple[Floats, Floats]:
    rings = [(ring - origin) @ axes[:2].T for ring in face]
    return np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])


def _crossings(start: Floats, end: Floats, levels: Floats) -> Floats:
    """Where each edge crosses each level, (levels, edges); NaN where it does not."""
    crosses = (start[:, 1] <= levels[:, None]) != (end[:, 1] <= levels[:, None])
    rise = np.where(end[:, 1] == start[:, 1], 1.0, end[:, 1] - start[:, 1])
    x = start[:, 0] + (levels[:, None] - start[:, 1]) / rise * (end[:, 0] - start[:, 0])
    return np.where(crosses, x, np.nan)


def sampled(faces: list[Face], count: int = _SAMPLES) -> tuple[Floats, Floats]:
    """Points (n, 3) and their shares of the area, as vectors (n, 3) along the normal.

    Strips end at every corner, so the areas add up exactly.
    """
    step = math.sqrt(sum(np.linalg.norm(area_vector(face[0])) for face in faces) / count)
    points, areas = [], []
    for face in faces:
        origin, axes = plane_of(face)
        start, end = _edges(face, origin, axes)
        low, high = start[:, 1].min(), start[:, 1].max()
        cuts = np.union1d(np.linspace(low, high, math.ceil((high - low) / step) + 1), start[:, 1])
        levels = (cuts[:-1] + cuts[1:]) / 2
        sides = np.sort(_crossings(start, end, levels), axis=1)[:, : len(start) // 2 * 2]
        row, column = np.nonzero(~np.isnan(sides[:, 1::2]))
        left, width = sides[row, 2 * column], sides[row, 2 * column + 1] - sides[row, 2 * column]
        cells = np.clip(np.ceil(width / step - 1e-6), 1, count).astype(int)
        strip, rank = ranks(cells)
        x = left[strip] + (rank + 0.5) * (width / cells)[strip]
        points.append(origin + np.column_stack([x, levels[row][strip]]) @ axes[:2])
        areas.append(np.outer((width / cells * np.diff(cuts)[row])[strip], axes[2]))
    return np.vstack(points), np.vstack(areas)


def touches(faces: list[Face], points: Floats, reach: float | Floats) -> Bools:
    """Which points lie within `reach` of a face's plane, and in it or as near to its edge."""
    found, reach = np.zeros(len(points), bool), np.broadcast_to(reach, len(points))
    for face in faces:
        origin, axes = plane_of(face)
        local = (points - origin) @ axes.T
        start, end = _edges(face, origin, axes)
        beyond = np.maximum(start.min(axis=0) - local[:, :2], local[:, :2] - start.max(axis=0))
        near = np.flatnonzero(
            ~found & (np.maximum(np.abs(local[:, 2]), beyond.max(axis=1)) <= reach)
        )
        flat = local[near, :2]
        inside = np.sum(_crossings(start, end, flat[:, 1]) > flat[:, :1], axis=1) % 2 == 1
        step, spoke = end - start, flat[:, None] - start
        along = np.sum(spoke * step, axis=2) / np.maximum(np.sum(step**2, axis=1), 1e-30)
        gaps = np.linalg.norm(spoke - np.clip(along, 0, 1)[..., None] * step, axis=2)
        found[near] = inside | (gaps.min(axis=1, initial=math.inf) <= reach[near])
    return found


def covered(points: Floats, faces: list[Face]) -> Bools:
    """Which points have one of the faces above them."""
    found = np.zeros(len(points), bool)
    for face in faces:
        normal = area_vector(face[0])
        if abs(normal[2]) > 0.2 * np.linalg.norm(normal):
            rise = (face[0][0] - points) @ normal / normal[2]
            found |= (rise > 0.5) & touches([face], points + np.outer(rise, (0, 0, 1)), 1e-6)
    return found


def _outline_points(surface: Surface) -> Floats:
    rings = [Path(np.vstack([face[0], face[0][:1]])) for face in surface.faces]
    count = max(3, 8 * _STEPS // len(rings))
    return np.vstack([r.at((np.arange(count) + 0.5) / count * r.length) for r in rings])


class Tributaries:
    """Finds what carries each surface.

    `decisive` holds the surfaces that the frame cannot do without: walls that touch it, and slabs
    that span to anything but beams.
    """

    def __init__(self, items: Items, skeleton: Skeleton) -> None:
        self.items = items
        self.decisive: list[Surface] = []
        self._surplus: dict[Hashable, float] = {}
        self._members = list(skeleton.pieces_of) if items.surfaces else []
        self._found: dict[Surface, tuple[list[Bearing], Floats]] = {}
        self._outlines = {s: _outline_points(s) for s in items.surfaces.values()}
        middles = (np.arange(_STEPS) + 0.5) / _STEPS
        along = [m.path.at(middles * m.path.length) for m in self._members]
        self._along = np.reshape(along, (-1, 3))
        self._depths = np.array([m.section.depth for m in self._members])
        for surface in items.surfaces.values():
            self._found[surface] = _gathered(self._direct(surface))
        self._pass_on()

    def _direct(self, surface: Surface) -> Iterator[tuple[Bearing, Floats]]:
        reach = surface.thickness / 2 + 0.05
        touching = touches(surface.faces, self._along, reach + np.repeat(self._depths, _STEPS) / 2)
        touching = touching.reshape(-1, _STEPS)
        beams, ends = [], set()
        for index in np.flatnonzero(touching.any(axis=1)):
            member, steps = self._members[index], np.flatnonzero(touching[index])
            tangent, size = member.path.tangent(member.path.length / 2), member.path.length / _STEPS
            points = self._along[index * _STEPS + steps]
            in_plane = abs(tangent @ surface.normal) < 0.1 and abs(tangent[2]) < 0.95
            if in_plane and not member.tie and (len(steps) > 2 or touching[index].all()):
                beams += [
                    (Bearing(member, k * size, (k + 1) * size), p)
                    for k, p in zip(steps, points, strict=True)
                ]
                ends |= {joint.node for joint in member.joints}
        lines = list(self._lines(surface, reach))
        if surface.kind == "wall":
            if touching.any():
                self.decisive.append(surface)
            heights = self._outlines[surface][:, 2]
            middle = (heights.min() + heights.max()) / 2
            yield from [found for found in beams + lines if found[1][2] < middle] or beams + lines
            return
        beam_points = np.reshape([point for _, point in beams], (-1, 3))
        lines = [f for f in lines if not (np.linalg.norm(beam_points - f[1], axis=1) < 1.0).any()]
        columns = list(self._columns(surface, reach, ends))
        if columns or (lines and beams):
            self.decisive.append(surface)
        yield from beams + lines + columns

    def _lines(self, surface: Surface, reach: float) -> Iterator[tuple[Bearing, Floats]]:
        """Line supports, supported nodes outside the frame, and for a slab the tops of walls."""
        places = [
            (path.at((np.arange(_STEPS) + 0.5) / _STEPS * path.length), "on a line support")
            for path in self.items.line_supports.values()
        ]
        framed = {joint.node for member in self._members for joint in member.joints}
        held = [
            n.point for n in self.items.nodes.values() if n.springs is not None and n not in framed
        ]
        places.append((np.reshape(held, (-1, 3)), "on a support of the surface"))
        for wall, points in self._outlines.items():
            if surface.kind == "slab" and wall.kind == "wall":
                top = points[points[:, 2] > points[:, 2].max() - reach]
                places.append((top, f"on the wall {name_of(wall.entity)}"))
        for points, outside in places:
            for point in points[touches(surface.faces, points, reach)]:
                yield Bearing(None, outside=outside), point

    def _columns(
        self, surface: Surface, reach: float, taken: set[object]
    ) -> Iterator[tuple[Bearing, Floats]]:
        """Members that end at a slab or pass through it, where no beam of that slab meets them."""
        origin, found = surface.faces[0][0][0], []
        for member in self._members:
            first, last = member.joints[0].node.point, member.joints[-1].node.point
            low, high = (first - origin) @ surface.normal, (last - origin) @ surface.normal
            if abs(high - low) < 0.1 * member.path.length or member.tie:
                continue
            point = first + np.clip(low / (low - high), 0, 1) * (last - first)
            joints = [j for j in member.joints if math.dist(j.node.point, point) <= reach]
            standing_on_it = min(first[2], last[2]) > point[2] - reach
            if not standing_on_it and not any(joint.node in taken for joint in joints):
                station = member.path.nearest(point)[0]
                found.append((Bearing(member, station, station), point))
        bearings, points = _gathered(iter(found))
        for index in np.flatnonzero(touches(surface.faces, points, reach)):
            yield bearings[index], points[index]

    def _pass_on(self) -> None:
        while bare := [s for s, (bearings, _) in self._found.items() if not bearings]:
            borrowed = {}
            for surface in bare:
                outline, reach = self._outlines[surface], surface.thickness / 2 + 0.05
                neighbours = [
                    found
                    for other, found in self._found.items()
                    if found[0] and touches(other.faces, outline, reach).any()
                ]
                if neighbours:
                    pairs = (pair for found in neighbours for pair in zip(*found, strict=True))
                    borrowed[surface] = _gathered(pairs)
            if not borrowed:
                return
            self._found |= borrowed
            self.decisive += [s for s, found in borrowed.items() if any(b.member for b in found[0])]

    def carrying(self, surface: Surface) -> set[Member | None]:
        return {bearing.member for bearing in self._found[surface][0]}

    def run_on(self) -> bool:
        """From now on, slabs are continuous over their inner beams. False if there are none."""
        bays = Bays()
        for surface, (bearings, places) in self._found.items():
            if surface.kind == "slab" and bearings:
                points, areas = sampled(surface.faces, _SAMPLES // 4)
                along = np.array([_plan_direction(bearing) for bearing in bearings])
                members = [bearing.member for bearing in bearings]
                bays.add(points[:, :2], np.abs(areas[:, 2]), places[:, :2], along, members)
        self._surplus = bays.surplus()
        return bool(self._surplus)

    def shares(self, surface: Surface, points: Floats, forces: Floats) -> dict[Bearing, Floats]:
        """The force that each bearing takes. Bearings that are equally near share equally."""
        bearings, places = self._found[surface]
        if not bearings:
            nowhere = f"on {name_of(surface.entity)}, which nothing carries"
            return {Bearing(None, outside=nowhere): forces.sum(axis=0)}
        gaps, nearest = cKDTree(places).query(points, k=list(range(1, min(4, len(places)) + 1)))
        weights = (gaps <= gaps[:, :1] + 1e-6).astype(float)
        weights /= weights.sum(axis=1, keepdims=True)
        sums = np.zeros((len(places), 3))
        np.add.at(sums, nearest, weights[..., None] * forces[:, None])
        shares: dict[Bearing, Floats] = {}
        for bearing, force in zip(bearings, sums, strict=True):
            if force.any():
                gain = self._surplus.get(bearing.member, 0.0) * (surface.kind == "slab")
                shares[bearing] = shares.get(bearing, 0.0) + force * (1 + gain)
        return shares


def _plan_direction(bearing: Bearing) -> Floats:
    if bearing.member is None or bearing.end <= bearing.start:
        return np.zeros(2)
    along = bearing.member.path.tangent((bearing.start + bearing.end) / 2)[:2]
    return along / np.linalg.norm(along)


def _gathered(pairs: Iterator[tuple[Bearing, Floats]]) -> tuple[list[Bearing], Floats]:
    found = list(pairs)
    return [bearing for bearing, _ in found], np.reshape([point for _, point in found], (-1, 3))
