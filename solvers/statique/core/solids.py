"""Closed triangle surfaces, and the two questions asked of them: cut by a plane, pierced upright.

World axes, metres. The caps of a swept solid are fans of signed triangles, which overlap where
the outline is concave. Every query here counts crossings with their sign, so the overlaps cancel
and no outline needs to be triangulated.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.errors import InputError
from statique.core.geometry import cross, left_normal, moved
from statique.core.graphs import components, edge_keys, ranges, ranks
from statique.core.loops import area_of, corners_of, hull_of

UP = np.array([0.0, 0.0, 1.0])

_WELD = 1e-6
_NUDGE = np.array([1.7320508e-7, 1.1892071e-7])  # keeps probes off the edges of a drawing
_PAIRS_AT_ONCE, _FEW_PAIRS = 300_000, 20_000
_GOLDEN = (np.sqrt(5) - 1) / 2
# By the corners of a face that lie above a plane, as bits: the side going down, and that going up.
_SIDES = np.array([(0, 0), (0, 2), (1, 0), (1, 2), (2, 1), (0, 1), (2, 0), (0, 0)])
_OUTWEIGHS = 1000  # a void takes away any number of solids that overlap


def unit(vectors: Floats) -> Floats:
    sizes = np.sqrt(np.add.reduce(vectors * vectors, axis=-1, keepdims=True))
    return vectors / np.maximum(sizes, 1e-100)


def square_to(a: Floats, b: Floats) -> Floats:
    """The cross product of two single vectors, many times faster than `np.cross`."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def upright_plane(origin: Floats, along: Floats) -> Floats:
    """The placement of a vertical (x, z) plane whose x runs `along`, a direction in plan."""
    x = unit(np.array([along[0], along[1], 0.0]))
    matrix = np.eye(4)
    matrix[:3] = np.array([x, square_to(UP, x), UP, origin]).T
    return matrix


def local(points: Floats, placement: Floats) -> Floats:
    """World points in the axes of a rigid placement."""
    return (points - placement[:3, 3]) @ placement[:3, :3]


@dataclass(frozen=True, eq=False)
class Plan:
    """The least rectangle round a solid in plan. `placement` has x along it, from its centre."""

    placement: Floats
    length: float
    width: float

    def at(self, shares: Floats) -> Floats:
        """Points in plan, from their shares (n, 2) of the length and the width."""
        return moved((shares - 0.5) * (self.length, self.width), self.placement)

    def lattice(self, count: int) -> Floats:
        """Even points that, unlike a grid, never fall into step with a row of joists."""
        index = np.arange(count) + 0.5
        return self.at(np.column_stack([index / count, index * _GOLDEN % 1]))


@dataclass(frozen=True, eq=False)
class Spans:
    """Where vertical lines run inside a solid, sorted by `line` and then upwards."""

    line: Ints
    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Solid:
    """`faces` (t, 3) index `vertices` (n, 3), anticlockwise seen from outside."""

    vertices: Floats
    faces: Ints

    @classmethod
    def from_mesh(cls, vertices: Floats, faces: Ints) -> "Solid":
        """From triangles whose vertices may repeat and whose sense may be anything."""
        if not len(faces) or not np.isfinite(vertices).all():
            raise InputError("its shape holds no faces")
        rounded = np.round((vertices - vertices.min(axis=0)) / _WELD).astype(np.int64)
        _, first, welded = np.unique(rounded, axis=0, return_index=True, return_inverse=True)
        faces = welded.ravel()[faces]
        faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
        if len(faces) < 4:
            raise InputError("its shape is a surface, not a solid")
        return cls(vertices[first], _outward(vertices[first], faces))

    @classmethod
    def lofted(cls, rings: Floats, hole: bool = False) -> "Solid":
        """Through plane rings (k, n, 3) of matching points."""
        faces = _loft_faces(*rings.shape[:2])
        solid = cls(rings.reshape(-1, 3), faces)
        return solid if (solid.volume > 0) != hole else cls(solid.vertices, faces[:, ::-1])

    @classmethod
    def prism(cls, outline: Floats, depth: float, holes: Sequence[Floats] = ()) -> "Solid":
        """An outline (x, z) less its holes, from y = -depth/2 to depth/2."""

        def swept(loop: Floats, hole: bool) -> "Solid":
            ends = [np.insert(1.0 * loop, 1, y, axis=1) for y in (-depth / 2, depth / 2)]
            return cls.lofted(np.array(ends), hole)

        return cls.joined([swept(outline, False), *(swept(loop, True) for loop in holes)])

    @classmethod
    def revolved(cls, outline: Floats, sides: int = 128) -> "Solid":
        """An outline (r, z) turned about z, on a regular plan whose corners are at r."""
        turn = np.linspace(0, 2 * np.pi, sides + 1)[:, None]
        r, z = np.asarray(outline, dtype=float).T
        # The caps of the first ring and the last cancel.
        return cls.lofted(np.stack([r * np.cos(turn), r * np.sin(turn), z + 0 * turn], axis=-1))

    def placed(self, matrix: Floats) -> "Solid":
        """Moved by a rigid 4 x 4 matrix."""
        faces = self.faces if np.linalg.det(matrix[:3, :3]) > 0 else self.faces[:, ::-1]
        return Solid(moved(self.vertices, matrix), faces)

    @classmethod
    def joined(cls, parts: Sequence["Solid"]) -> "Solid":
        if len(parts) == 1:
            return parts[0]
        starts = np.cumsum([0] + [len(part.vertices) for part in parts[:-1]])
        faces = [part.faces + start for part, start in zip(parts, starts, strict=True)]
        return cls(np.vstack([part.vertices for part in parts]), np.vstack(faces))

    @cached_property
    def triangles(self) -> Floats:
        return self.vertices[self.faces]

    @cached_property
    def areas(self) -> Floats:
        """Each face's outward normal times its area."""
        a, b, c = self.triangles.transpose(1, 0, 2)
        (ax, ay, az), (bx, by, bz) = (b - a).T, (c - a).T
        return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]).T / 2

    @cached_property
    def extent(self) -> Floats:
        """The least and greatest corner of the vertices."""
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])

    @cached_property
    def bounds(self) -> Floats:
        """The least and greatest corner of the material."""
        return self.extent

    @cached_property
    def volume(self) -> float:
        return float(np.sum(self.areas * (self.triangles[:, 0] - self.bounds[0])) / 3)

    @property
    def height(self) -> float:
        return float(self.bounds[1, 2] - self.bounds[0, 2])

    @cached_property
    def closed(self) -> bool:
        """Whether the faces enclose a volume, but for slivers."""
        return bool(np.abs(self.areas.sum(axis=0)).max() <= 2e-3 * np.abs(self.areas).sum())

    @cached_property
    def plan(self) -> Plan:
        points = hull_of(self.vertices[:, :2] - self.extent[0, :2])
        if len(points) < 3:
            raise InputError("its shape has no area in plan")
        along = unit(np.roll(points, -1, axis=0) - points)
        u, v = along @ points.T, left_normal(along) @ points.T
        sizes = np.column_stack([np.ptp(u, axis=1), np.ptp(v, axis=1)])
        best = int(np.argmin(sizes.prod(axis=1)))
        x, y = along[best], left_normal(along[best])
        centre = x * (u[best].min() + u[best].max()) / 2 + y * (v[best].min() + v[best].max()) / 2
        x = x if sizes[best, 0] >= sizes[best, 1] else y
        x = x if x @ (1.0, 0.3) > 0 else -x
        placement = upright_plane(np.append(centre + self.extent[0, :2], self.bounds[0, 2]), x)
        return Plan(placement, float(sizes[best].max()), float(sizes[best].min()))

    def bearings(self, slope: float) -> Floats:
        """The level directions (n, 3) in which its surface looks, the largest area first.

        A face counts if its unit normal rises or falls by less than `slope`.
        """
        sizes = np.linalg.norm(self.areas, axis=1)
        steep = np.abs(self.areas[:, 2]) < slope * sizes
        angles, sizes = np.arctan2(*self.areas[steep, 1::-1].T), sizes[steep]
        angles = (angles + 1e-3) % np.pi - 1e-3
        order = np.argsort(-sizes, kind="stable")
        _, first, group = np.unique(angles[order].round(3), return_index=True, return_inverse=True)
        found = angles[order[first[np.argsort(-np.bincount(group, sizes[order]), kind="stable")]]]
        return np.column_stack([np.cos(found), np.sin(found), 0 * found])

    def pierce(self, lines: Floats) -> Spans:
        """The material on the vertical lines through points (n, 2)."""
        line, level, entering = self._crossings(lines[:, :2] + _NUDGE)
        # Entering first where levels tie, so that solids that touch make one span.
        order = np.lexsort((level - 10 * _WELD * np.sign(entering), line))
        line, level, entering = line[order], level[order], entering[order]
        whole = np.bincount(line, entering, len(lines))[line] == 0
        line, level, entering = line[whole], level[whole], entering[whole]
        depth = np.cumsum(entering)
        opens, closes = (depth > 0) & (depth <= entering), (depth <= 0) & (depth > entering)
        thick = level[closes] - level[opens] > 30 * _WELD
        return Spans(line[opens][thick], level[opens][thick], level[closes][thick])

    def contains(self, points: Floats) -> Bools:
        """Which points (n, 3) lie in the material."""
        if not len(points):
            return np.zeros(0, dtype=bool)
        spans, inside = self.pierce(points), np.zeros(len(points), dtype=bool)
        level = points[spans.line, 2]
        inside[spans.line[(spans.low <= level) & (level <= spans.high)]] = True
        return inside

    @cached_property
    def _shadows(self) -> tuple[int, Floats, Floats]:
        """Of the faces that are not upright: the longer axis in plan, their reach (2, 2, f) along
        and across it, and (5, 3, f) the a, b and c of ax + by + c for three weights, the level and
        the sense."""
        flat = np.abs(self.areas[:, 2]) > 1e-12
        axis, corners = int(np.argmax(np.ptp(self.extent[:, :2], axis=0))), self.triangles[flat]
        plan = corners[..., :2] - self.extent[0, :2]
        one, other = plan[:, [1, 2, 0]], plan[:, [2, 0, 1]]
        weights = np.array([(one - other)[..., 1], (other - one)[..., 0], cross(one, other)])
        weights = weights.transpose(2, 0, 1) / (2 * self.areas[flat, 2])
        level = np.einsum("wcf,fw->cf", weights, corners[..., 2] - corners[:, :1, 2])
        level[2] += corners[:, 0, 2]
        sense = np.tile(-np.sign(self.areas[flat, 2]), (3, 1))
        a, b, c = corners[..., [axis, 1 - axis]].transpose(1, 2, 0)
        reach = np.stack([np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)], axis=1)
        return axis, reach, np.array([*weights, level, sense])

    def _crossings(self, lines: Floats) -> tuple[Ints, Floats, Floats]:
        """Each line that meets a face, the level where it does, and 1 going in or -1 going out."""
        axis, reach, planes = self._shadows
        order, owner, first, last = _candidates(lines[:, [axis, 1 - axis]], reach)
        x, y = (lines - self.extent[0, :2]).T
        batch = np.cumsum(last - first) // _PAIRS_AT_ONCE
        found = [(np.empty(0, int), np.empty(0), np.empty(0))]
        for number in dict.fromkeys(batch.tolist()):
            (chosen,) = (batch == number).nonzero()
            face, rank = ranks((last - first)[chosen])
            face = chosen[face]
            line, face = order[first[face] + rank], owner[face]
            for a, b, c in planes[:3]:
                hit = a[face] * x[line] + b[face] * y[line] + c[face] >= 0
                line, face = line[hit], face[hit]
            a, b, c = planes[3][:, face]
            found.append((line, a * x[line] + b * y[line] + c, planes[4, 0, face]))
        lines_met, levels, signs = zip(*found, strict=True)
        return np.concatenate(lines_met), np.concatenate(levels), np.concatenate(signs)

    def crossed(self, origin: Floats, normal: Floats) -> tuple[Ints, Floats, Ints]:
        """The faces that a plane cuts, the segment in each (n, 2, 3), and its two edges (n, 2)."""
        height = (self.vertices - origin) @ normal + _NUDGE[0]
        pattern = (height > 0)[self.faces] @ (1, 2, 4)
        (cut,) = (pattern % 7).nonzero()
        sides = _SIDES[pattern[cut]]
        a, b = self.faces[cut[:, None], sides], self.faces[cut[:, None], (sides + 1) % 3]
        share = (height[a] / (height[a] - height[b]))[..., None]
        segments = self.vertices[a] + share * (self.vertices[b] - self.vertices[a])
        return cut, segments, edge_keys(a, b, len(self.vertices))

    def cut(self, origin: Floats, x: Floats, y: Floats) -> list[Floats]:
        """Closed loops (n, 2) in a plane, largest first: outlines anticlockwise, holes not.

        Two prongs of one fan may come as an outline round both, less the space between them.
        """
        _, segments, edges = self.crossed(origin, square_to(x, y))
        points = (segments[:, 0] - origin) @ np.column_stack([x, y])
        leaving: dict[int, list[int]] = {}
        for index, edge in enumerate(edges[:, 0].tolist()):
            leaving.setdefault(edge, []).append(index)
        arriving, loops = edges[:, 1].tolist(), []
        for start, waiting in leaving.items():
            while waiting:
                chain = [waiting.pop()]
                while arriving[chain[-1]] != start and leaving.get(arriving[chain[-1]]):
                    chain.append(leaving[arriving[chain[-1]]].pop())
                if arriving[chain[-1]] == start:
                    loops.append(corners_of(points[chain]))
        loops = [loop for loop in loops if len(loop) > 2]
        return sorted(loops, key=lambda loop: -abs(area_of(loop))) if len(loops) > 1 else loops


@dataclass(frozen=True, eq=False)
class Carved(Solid):
    """A solid less its `voids`. They count in `pierce`, `volume` and `bounds`, and not in `cut`."""

    voids: Solid

    @cached_property
    def _whole(self) -> Solid:
        return Solid(self.vertices, self.faces)

    @cached_property
    def plan(self) -> Plan:
        placement = self._whole.plan.placement.copy()
        placement[2, 3] = self.bounds[0, 2]
        return replace(self._whole.plan, placement=placement)

    def placed(self, matrix: Floats) -> "Carved":
        whole = self._whole.placed(matrix)
        return Carved(whole.vertices, whole.faces, self.voids.placed(matrix))

    def _crossings(self, lines: Floats) -> tuple[Ints, Floats, Floats]:
        line, level, sign = self.voids._crossings(lines)
        both = zip(self._whole._crossings(lines), (line, level, -_OUTWEIGHS * sign), strict=True)
        line, level, sign = (np.concatenate(pair) for pair in both)
        return line, level, sign

    @cached_property
    def _sampled(self) -> tuple[Spans, float]:
        """The material on a lattice of lines, and the volume that is left."""
        whole = self._whole
        lines = whole.plan.lattice(int(np.clip(250 * whole.plan.length, 500, 5000)))
        left, before = self.pierce(lines), whole.pierce(lines)
        if not len(left.line):
            raise InputError("its openings leave nothing of it")
        return left, whole.volume * np.sum(left.high - left.low) / np.sum(before.high - before.low)

    @cached_property
    def volume(self) -> float:
        return float(self._sampled[1])

    @cached_property
    def bounds(self) -> Floats:
        bounds, spans = self.extent.copy(), self._sampled[0]
        found = np.array([spans.low.min(), spans.high.max()])
        bounds[:, 2] = np.where(np.abs(found - bounds[:, 2]) > 0.01, found, bounds[:, 2])
        return bounds


def _candidates(lines: Floats, reach: Floats) -> tuple[Ints, Ints, Ints, Ints]:
    """An order of the lines, and runs of it that a face may meet: each one's face, start and stop.

    Where one run a face would be long, the plan is cut into lanes, and a face has a run in each.
    """
    order = np.argsort(lines[:, 0])
    first, last = np.searchsorted(lines[order, 0], reach[0])
    if np.sum(last - first) < _FEW_PAIRS + 4 * len(first):
        return order, np.arange(len(first)), first, last
    least, width = reach[1].min(), np.ptp(reach[1])
    step = max(np.mean(reach[1, 1] - reach[1, 0]), width / 1000)
    lane = ((lines[order, 1] - least) / step).clip(-1, 1002).astype(np.int64)
    low, high = ((reach[1] - least) / step).astype(np.int64)
    face, own = ranges(low, high - low + 1)
    keys = np.sort((lane + 1) * len(lines) + np.arange(len(lines)))
    start, stop = np.searchsorted(
        keys, (own + 1) * len(lines) + np.array([first[face], last[face]])
    )
    return order[keys % len(lines)], face, start, stop


@lru_cache(maxsize=64)
def _loft_faces(count: int, size: int) -> Ints:
    """Shared by all lofts through `count` rings of `size` points."""
    here = np.arange((count - 1) * size)
    after = here - here % size + (here + 1) % size
    fan = np.column_stack([np.zeros(size - 2, int), np.arange(1, size - 1), np.arange(2, size)])
    sides = np.c_[here, after, after + size], np.c_[here, after + size, here + size]
    faces = np.vstack([fan[:, ::-1], *sides, fan + (count - 1) * size])
    faces.flags.writeable = False
    return faces


def _outward(vertices: Floats, faces: Ints) -> Ints:
    """The faces turned to agree with their neighbours, and each shell to enclose a volume."""
    count = len(faces)
    tails, heads = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    edges = edge_keys(tails, heads, len(vertices))
    order = np.argsort(edges, kind="stable")
    _, first, uses = np.unique(edges[order], return_index=True, return_counts=True)
    one, other = order[first[uses == 2]], order[first[uses == 2] + 1]
    clash = (tails[one] == tails[other]) * count
    # Each face appears twice, as given and turned over; a shell falls into two mirror groups.
    pairs = np.r_[
        np.c_[one // 3, other // 3 + clash], np.c_[one // 3 + count, other // 3 + count - clash]
    ]
    label = components(2 * count, pairs)
    turned = label[count:] < label[:count]
    shell = np.minimum(label[:count], label[count:])
    # The majority's sense stays unless the whole is inside out, so that cavities remain cavities.
    turned ^= (2 * np.bincount(shell, turned) > np.bincount(shell))[shell]
    faces = np.where(turned[:, None], faces[:, ::-1], faces)
    a, b, c = (vertices[faces] - vertices.mean(axis=0)).transpose(1, 0, 2)
    return faces if np.sum(np.cross(a, b) * c) >= 0 else faces[:, ::-1]
