"""What stands on what, found by dropping vertical lines through the solids.

A `Block` is any element with a solid: a slab, wall, pier, arch, fill or footing. It is sampled by
vertical lines, and each stretch of a line inside it carries a share of its volume. `Probes` are
points close together along every beam and column.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Bools, Floats, Ints
from statique.core.graphs import ranks
from statique.core.solids import UP, Spans, local, unit
from statique.ifc.physical.topology.joining import Segments
from statique.ifc.physical.topology.kinds import UPRIGHTS, WEIGHT
from statique.ifc.physical.topology.parts import Part

GAP = 0.05
"""Metres of air that still count as contact."""

WIDE_GAP = 0.5
"""The air that is bridged, and reported, under an element that touches nothing."""

_BESIDE, _WELL_BELOW, _AROUND = 0.3, 1.0, 10.0  # m
_BITE = 0.02  # m of material that must lie below a foot


@dataclass(eq=False)
class Block:
    """`at` (k, 2), `low`, `high` and `volume` describe each sampled stretch."""

    part: Part
    at: Floats
    low: Floats
    high: Floats
    volume: Floats
    topmost: Bools

    @classmethod
    def of(cls, part: Part) -> "Block":
        solid = part.body
        lines = _sample_lines(part)
        spans = solid.pierce(lines)
        if not len(spans.line):
            lines, spans = (
                solid.bounds.mean(axis=0)[None, :2],
                Spans(np.array([0]), *solid.bounds[:, 2:]),
            )
        heights = spans.high - spans.low
        volume = solid.volume * heights / heights.sum()
        topmost = np.r_[np.diff(spans.line) > 0, True]
        return cls(part, lines[spans.line], spans.low, spans.high, volume, topmost)

    @property
    def upright(self) -> bool:
        return self.part.kind in UPRIGHTS

    @cached_property
    def straight(self) -> bool:
        """Whether it is a wall or pier that fills most of its rectangle in plan, at its foot."""
        plan = self.part.body.plan
        lines = np.count_nonzero(self.topmost)
        return self.upright and lines >= 0.45 * math.prod(_grid(plan.length, plan.width, 0.1))

    @property
    def feet(self) -> Floats:
        return np.column_stack([self.at, self.low])

    @cached_property
    def area(self) -> Floats:
        """The plan area that each stretch stands for."""
        return self.volume / (self.high - self.low)

    @cached_property
    def tree(self) -> cKDTree:
        return cKDTree(self.at)

    def stretch_at(self, points: Floats) -> Ints:
        """The stretch nearest to each point."""
        count = min(8, len(self.at))
        apart, near = (v.reshape(-1, count) for v in self.tree.query(points[:, :2], count))
        z = points[:, 2:]
        miss = apart + np.maximum(self.low[near] + _BITE - z, z - self.high[near]).clip(min=0)
        return near[np.arange(len(near)), np.argmin(miss, axis=1)]

    def across(self, points: Floats, offsets: Floats | float) -> Floats:
        """Points moved across a straight wall, to `offsets` from its middle plane."""
        placement = self.part.body.plan.placement
        return points + np.outer(offsets - local(points, placement)[:, 1], placement[:3, 1])


def _grid(length: float, width: float, step: float) -> tuple[int, int]:
    return int(np.clip(length / step, 4, 2000)), int(np.clip(width / (3 * step), 1, 40)) * 2 + 1


def _sample_lines(part: Part) -> Floats:
    plan = part.body.plan
    if part.kind == "slab":
        return plan.lattice(int(np.clip(200 * plan.length * plan.width, 4000, 100_000)))
    step = {"footing": 1.0, WEIGHT: 0.2, "arch": 0.04, "fill": 0.05}.get(part.kind, 0.1)
    along, across = ((np.arange(n) + 0.5) / n for n in _grid(plan.length, plan.width, step))
    return plan.at(np.stack(np.meshgrid(along, across), axis=-1).reshape(-1, 2))


class Skyline:
    """The bounds of the parts that could carry something, to tell the ground from thin air."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = [part for part in parts if part.kind != WEIGHT]

    @cached_property
    def _bounds(self) -> Floats:
        return np.array([part.bounds for part in self.parts]).reshape(-1, 2, 3)

    def below(self, part: Part) -> list[Part]:
        """Those that reach well below a part, under it or just beside it, but for footings."""
        (low, high), bounds = part.bounds, self._bounds
        near = (bounds[:, 0, :2] < high[:2] + _BESIDE) & (bounds[:, 1, :2] > low[:2] - _BESIDE)
        found = np.flatnonzero(near.all(axis=1) & (bounds[:, 0, 2] < low[2] - _WELL_BELOW))
        return [self.parts[index] for index in found if self.parts[index].kind != "footing"]

    def beside(self, part: Part) -> list[Part]:
        """The members and slabs that are close enough to a part for it to be fixed to them."""
        (low, high), bounds = part.bounds, self._bounds
        near = ((bounds[:, 0] < high + WIDE_GAP) & (bounds[:, 1] > low - WIDE_GAP)).all(axis=1)
        found = (self.parts[index] for index in np.flatnonzero(near))
        return [other for other in found if other is not part and _spans(other)]

    def may_hang(self, part: Part) -> bool:
        """Whether it is close to a member or slab, and well above the feet of those around."""
        (low, high), bounds = part.bounds, self._bounds
        near = (bounds[:, 0, :2] < high[:2] + _AROUND) & (bounds[:, 1, :2] > low[:2] - _AROUND)
        around = (self.parts[index] for index in np.flatnonzero(near.all(axis=1)))
        ground = min((other.bounds[0, 2] for other in around if _stands(other)), default=-np.inf)
        return bool(low[2] > ground + _WELL_BELOW and self.beside(part))


def _spans(part: Part) -> bool:
    return part.member is not None or part.kind == "slab"


def _stands(part: Part) -> bool:
    return part.line.upright if part.member else part.kind in UPRIGHTS


class Cloud:
    """Points (n, 3), sorted so that those over a solid are found without looking at all."""

    def __init__(self, points: Floats) -> None:
        self.points = points
        self._order = np.argsort(points[:, 0])
        self._sorted = points[self._order]

    def within(self, bounds: Floats, below: float = 0.0, above: float = 0.0) -> Ints:
        first, last = np.searchsorted(self._sorted[:, 0], bounds[:, 0])
        y, z = self._sorted[first:last, 1:].T
        inside = (y >= bounds[0, 1]) & (y <= bounds[1, 1])
        inside &= (z >= bounds[0, 2] - below) & (z <= bounds[1, 2] + above)
        return self._order[first:last][inside]

    def through(
        self,
        block: Block,
        below: float = 0.0,
        above: float = 0.0,
        but: Callable[[Ints], Bools] | None = None,
    ) -> Spans:
        """The block's material on the verticals through the points near it, `but` for some."""
        near = self.within(block.part.body.bounds, below, above)
        near = near if but is None else near[~but(near)]
        if len(near):
            plan = block.part.body.plan
            x, y = np.abs(local(self.points[near], plan.placement)[:, :2]).T
            near = near[(x <= plan.length / 2 + 1e-6) & (y <= plan.width / 2 + 1e-6)]
        if not len(near):
            return Spans(near, np.empty(0), np.empty(0))
        spans = block.part.body.pierce(self.points[near])
        return Spans(near[spans.line], spans.low, spans.high)


def resting(blocks: Sequence[Block], feet: Floats, owners: Ints, gap: float = GAP) -> Ints:
    """The block that each point stands on or is built into, or -1. `owners` are blocks or -1."""
    cloud = Cloud(feet)
    built_in = np.array([block.upright for block in blocks] + [False])
    found, best = np.full(len(feet), -1), np.full(len(feet), np.inf)
    bounds = np.array([block.part.body.bounds for block in blocks]).reshape(-1, 2, 3)
    low, high = feet.min(axis=0, initial=np.inf) - gap, feet.max(axis=0, initial=-np.inf)
    for index in np.flatnonzero(((bounds[:, 0] <= high) & (bounds[:, 1] >= low)).all(axis=1)):
        block = blocks[index]
        spans = cloud.through(block, above=gap, but=partial(_is_owned, owners, index))
        z, owner = feet[spans.line, 2], owners[spans.line]
        miss = np.abs(spans.high - z)
        held = (spans.high >= z - gap) & (spans.low <= z - _BITE)
        if block.part.kind == "slab":
            held &= (miss <= gap) | built_in[owner]  # a beam inside a slab carries it
        elif block.part.kind in (WEIGHT, "fill"):
            held &= miss <= gap
        held &= miss < best[spans.line]
        found[spans.line[held]], best[spans.line[held]] = index, miss[held]
    return found


def _is_owned(owners: Ints, owner: int, points: Ints) -> Bools:
    return np.asarray(owners[points] == owner)


class Probes:
    """Points on the members' axes, in order along each, and a little beyond their ends.

    `under` and `over` are the levels of the member's faces there.
    """

    def __init__(self, parts: Sequence[Part]) -> None:
        members = [part.line for part in parts]
        pieces = Segments(members)
        self.spacing = max(0.05, pieces.length.sum() / 400_000)
        counts = np.ceil(pieces.length / self.spacing).astype(int)
        piece, rank = ranks(counts)
        along = pieces.length[piece] * (rank + 0.5) / counts[piece]
        past = np.maximum(GAP, 0.25 * pieces.depth)
        first, last = np.flatnonzero(pieces.first), np.flatnonzero(pieces.last)
        piece = np.r_[piece, first, last]
        along = np.r_[along, -past[first], (pieces.length + past)[last]]
        order = np.lexsort((along, piece))
        piece, along = piece[order], along[order]

        self.owner, self.station = pieces.owner[piece], pieces.station[piece] + along
        self.inside = (along > 0) & (along < pieces.length[piece])
        self.tangent = pieces.axes[piece, 0]
        self.points = pieces.start[piece] + self.tangent * along[:, None]
        self.upright = np.abs(self.tangent[:, 2]) > 0.9
        slant = np.where(self.upright, np.inf, 1 - self.tangent[:, 2] ** 2)
        self.under = self.points[:, 2] - pieces.extent(-UP)[piece] / slant
        self.over = self.points[:, 2] + pieces.extent(UP)[piece] / slant
        self.radius = pieces.depth[piece] / 2
        across = unit(np.cross(UP, pieces.axes[:, 0]))
        leaning = np.abs(np.einsum("pij,pj->pi", pieces.axes[:, 1:], across))
        self.half_width = np.sum(leaning * np.abs(pieces.box).max(axis=1), axis=1)[piece]
        self.bounds = np.searchsorted(self.owner, np.arange(len(members) + 1))

    @cached_property
    def feelers(self) -> tuple[Ints, Cloud]:
        """Points on and just beside the members, where a slab may meet one, and their probes."""
        beams = np.flatnonzero(self.inside & ~self.upright)
        columns = np.flatnonzero(self.inside & self.upright)
        across = unit(np.cross(UP, self.tangent[beams])) * (self.half_width[beams, None] + GAP)
        around = np.array([(x, y, 0) for x in (-1, 0, 1) for y in (-1, 0, 1)])
        around = around[:, None] * (self.radius[columns, None] + GAP)
        points = [self.points[beams] + side * across for side in (-1, 0, 1)]
        points.append((self.points[columns] + around).reshape(-1, 3))
        return np.r_[np.tile(beams, 3), np.tile(columns, 9)], Cloud(np.vstack(points))

    @cached_property
    def _tops(self) -> tuple[Ints, cKDTree]:
        """The probes that can be stood on: all along a beam, and the head of a column."""
        first, last = self.bounds[:-1] + 1, self.bounds[1:] - 2
        heads = np.where(self.points[first, 2] > self.points[last, 2], first, last)
        usable = np.r_[np.flatnonzero(self.inside & ~self.upright), heads[self.upright[heads]]]
        usable = usable if len(usable) else heads
        return usable, cKDTree(np.column_stack([self.points[usable, :2], self.over[usable]]))

    def beneath(self, feet: Floats, gap: float) -> Ints:
        """The probe of a beam or column head that each point stands on, or -1."""
        usable, tree = self._tops
        probe = usable[tree.query(feet)[1]]
        aside = np.linalg.norm(feet[:, :2] - self.points[probe, :2], axis=1)
        held = (feet[:, 2] <= self.over[probe] + gap) & (feet[:, 2] >= self.under[probe] - GAP)
        return np.where(
            held & (aside <= np.where(self.upright, self.radius, self.half_width)[probe] + 0.1),
            probe,
            -1,
        )
