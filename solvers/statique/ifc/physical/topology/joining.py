"""Which members meet, and where along each.

Each straight piece is a box round its section. A k-d tree gives the pairs that are near, and the
separating-axis test gives the gap between their boxes. An end may stop short of another member by
the tolerance; members that cross must touch. A join lies where the two axes pass closest.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Bools, Floats, Ints
from statique.core.graphs import distinct_pairs, ranks
from statique.core.solids import unit
from statique.ifc.physical.geometry.members import Member

TOLERANCE = 0.5
"""The gap that an end may leave, as a share of the depth of the shallower member."""

_TOUCH = 0.02  # m
_PARALLEL = np.sin(np.radians(8))
_PAIRS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Joins:
    """For each join, its two `members` (k, 2) and the `stations` (k, 2) along them, in metres.

    A station beyond an end lengthens the member. `gap` is between the solids and `offset` between
    the axes. `seated`: the first rests on top of the second. `alongside`: they overlap lengthwise.
    """

    members: Ints
    stations: Floats
    gap: Floats
    offset: Floats
    seated: Bools
    alongside: Bools

    def where(self, kept: Bools | Ints) -> "Joins":
        return Joins(*(values[kept] for values in vars(self).values()))


class Segments:
    """The straight pieces of all members, as arrays. `axes` (p, 3, 3) has rows x, y and z."""

    def __init__(self, members: Sequence[Member]) -> None:
        self.owner = ranks(np.array([len(member.up) for member in members]))[0]
        self.start = np.vstack([member.points[:-1] for member in members])
        steps = np.vstack([member.points[1:] for member in members]) - self.start
        self.length = np.linalg.norm(steps, axis=1)
        x, z = unit(steps), np.vstack([member.up for member in members])
        self.axes = np.stack([x, np.cross(z, x), z], axis=1)
        self.first = np.r_[True, np.diff(self.owner) > 0]
        self.last = np.r_[self.first[1:], True]
        before = np.cumsum(self.length) - self.length
        self.station = before - before[self.first][self.owner]
        self.box = np.array([member.box for member in members])[self.owner]
        self.depth = (self.box[:, 1] - self.box[:, 0]).max(axis=1)

    def extent(self, direction: Floats) -> Floats:
        """How far each section reaches from its centroid in a direction."""
        return (self.box * (self.axes[:, 1:] @ direction)[:, None]).max(axis=1).sum(axis=1)


def find_joins(members: Sequence[Member], tolerance: float | None, reach: Floats) -> Joins:
    """`reach` (m, 2) lengthens each member at its start and end, for the search alone."""
    pieces = Segments(members)
    extra = reach[pieces.owner] * np.column_stack([pieces.first, pieces.last])
    slack = TOLERANCE * pieces.depth if tolerance is None else np.full(len(extra), tolerance)
    pairs = _near_pairs(pieces, slack + extra.max(axis=1))
    chunks = np.array_split(pairs, len(pairs) // _PAIRS_AT_ONCE + 1)
    found = [vars(_joins(pieces, chunk, slack, extra)).values() for chunk in chunks]
    joins = Joins(*map(np.concatenate, zip(*found, strict=True)))
    joins = _once_each(joins, np.array([member.depth for member in members]))
    return _through_columns(joins, members)


def _near_pairs(pieces: Segments, slack: Floats) -> Ints:
    spacing = max(np.median(pieces.length) / 4, np.median(pieces.depth), pieces.length.sum() / 2e5)
    counts = np.ceil(pieces.length / spacing).astype(int) + 1
    piece, rank = ranks(counts)
    along = pieces.length[piece] * rank / (counts[piece] - 1)
    probes = pieces.start[piece] + pieces.axes[piece, 0] * along[:, None]
    # Each probe looks as far as a member of its own size could touch; the larger finds the smaller.
    radius = spacing + (1.5 * pieces.depth + slack)[piece]
    near = cKDTree(probes).query_ball_point(probes, radius, return_sorted=False)
    one = np.repeat(piece, [len(found) for found in near])
    other = piece[np.fromiter(chain.from_iterable(near), int, len(one))]
    one, other = distinct_pairs(np.minimum(one, other), np.maximum(one, other), len(counts))
    ring = pieces.first[one] & pieces.last[other] & (other - one > 2)
    return np.column_stack([one, other])[(pieces.owner[one] != pieces.owner[other]) | ring]


def _gaps(pieces: Segments, pairs: Ints, extra: Floats) -> Floats:
    """The gaps (k, 15) between two boxes on each axis that could part them; the first six are
    the boxes' own. The largest is the true gap, or a little less."""
    low = np.column_stack([-extra[:, 0], pieces.box[:, 0]])[pairs]
    high = np.column_stack([pieces.length + extra[:, 1], pieces.box[:, 1]])[pairs]
    axes = pieces.axes[pairs]
    centres = pieces.start[pairs] + np.einsum("kpi,kpij->kpj", (low + high) / 2, axes)
    skew = np.cross(axes[:, 0, :, None], axes[:, 1, None, :]).reshape(-1, 9, 3)
    skew = np.where(np.linalg.norm(skew, axis=2, keepdims=True) > 1e-6, unit(skew), axes[:, :1, 1])
    tests = np.concatenate([axes.reshape(-1, 6, 3), skew], axis=1)
    spread = np.abs(tests @ axes.reshape(-1, 6, 3).transpose(0, 2, 1))
    sizes = np.einsum("kti,ki->kt", spread, ((high - low) / 2).reshape(-1, 6))
    return np.abs(np.einsum("kti,ki->kt", tests, centres[:, 1] - centres[:, 0])) - sizes


def _closest(pieces: Segments, pairs: Ints, beyond: Floats) -> tuple[Floats, Bools, Floats]:
    """Where (k, 2) the axes pass closest, going at most `beyond` (k, 2, 2) past each end; whether
    they are parallel; and how far parallel ones overlap."""
    u, v = pieces.axes[pairs, 0].transpose(1, 0, 2)
    apart = pieces.start[pairs[:, 1]] - pieces.start[pairs[:, 0]]
    cosine, on_u, on_v = np.sum(u * v, 1), np.sum(apart * u, 1), np.sum(apart * v, 1)
    lengths = pieces.length[pairs]
    parallel = 1 - cosine**2 < _PARALLEL**2
    shadow = np.sort(np.column_stack([on_u, on_u + cosine * lengths[:, 1]]), axis=1)
    first, last = np.maximum(shadow[:, 0], 0), np.minimum(shadow[:, 1], lengths[:, 0])
    crossing = (on_u - cosine * on_v) / np.maximum(1 - cosine**2, 1e-12)
    s = np.where(parallel, (first + last) / 2, crossing)
    low, high = -beyond[..., 0], lengths + beyond[..., 1]
    t = np.clip(np.clip(s, low[:, 0], high[:, 0]) * cosine - on_v, low[:, 1], high[:, 1])
    s = np.clip(on_u + t * cosine, low[:, 0], high[:, 0])
    return np.column_stack([s, t]), parallel, np.where(parallel, last - first, 0.0)


def _joins(pieces: Segments, pairs: Ints, slack: Floats, extra: Floats) -> Joins:
    gaps, allowed = _gaps(pieces, pairs, extra), slack[pairs].min(axis=1)
    near = gaps.max(axis=1) <= allowed + 1e-9
    pairs, gaps, allowed = pairs[near], gaps[near], allowed[near]
    gap, depths = gaps.max(axis=1).clip(min=0), pieces.depth[pairs]
    ends = np.stack([pieces.first[pairs], pieces.last[pairs]], axis=2)
    beyond = ends * (1.5 * depths[:, ::-1] + allowed[:, None])[..., None] + extra[pairs]
    along, parallel, overlap = _closest(pieces, pairs, beyond)
    points = pieces.start[pairs] + pieces.axes[pairs, 0] * along[..., None]
    step = points[:, 0] - points[:, 1]
    offset = np.linalg.norm(step, axis=1)

    from_ends = np.stack([along, pieces.length[pairs] - along], axis=2)
    at_end = (ends & (from_ends < depths.max(axis=1)[:, None, None])).any(axis=(1, 2))
    touching = np.minimum(allowed, _TOUCH) + 1e-9
    level = (np.abs(pieces.axes[pairs, 0, 2]) < 0.9).all(axis=1)
    lower = np.where(step[:, 2] > 0, pairs[:, 1], pairs[:, 0])
    seated = level & (np.abs(step[:, 2]) > 0.98 * pieces.extent(np.array([0, 0, 1.0]))[lower])
    sideways = gaps[:, [1, 2, 4, 5]].max(axis=1)
    alongside = overlap > 2 * depths.max(axis=1)
    inside = sideways < -0.1 * depths.min(axis=1)
    in_line = (sideways <= touching) & (~alongside | seated | inside)
    kept = np.where(parallel, in_line, at_end | (gap <= touching))

    members, stations = pieces.owner[pairs], pieces.station[pairs] + along
    swap = (seated & (step[:, 2] < 0))[:, None]
    members, stations = (np.where(swap, v[:, ::-1], v) for v in (members, stations))
    return Joins(members, stations, gap, offset, seated, alongside).where(kept)


def _once_each(joins: Joins, depths: Floats) -> Joins:
    """Where several pieces of a curved member meet one neighbour, the closest stands for all."""
    order = np.lexsort((joins.offset, joins.members.max(axis=1), joins.members.min(axis=1)))
    joins = joins.where(order)
    pairs = np.sort(joins.members, axis=1)
    again = np.r_[False, (pairs[1:] == pairs[:-1]).all(axis=1)][: len(pairs)]
    kept = ~again
    first = np.maximum.accumulate(np.where(again, 0, np.arange(len(again))))
    on_lesser = np.where(joins.members[:, 0] == pairs[:, 0], *joins.stations.T)
    for index in np.flatnonzero(again):
        earlier = on_lesser[first[index] : index][kept[first[index] : index]]
        kept[index] = np.abs(earlier - on_lesser[index]).min() > 4 * depths[pairs[index]].sum()
    return joins.where(kept)


def _through_columns(joins: Joins, members: Sequence[Member]) -> Joins:
    """Beams that meet at a column are joined to it, and not also to one another."""
    upright = np.array([member.upright for member in members])[joins.members]
    columns: dict[int, list[tuple[int, float]]] = {}
    for row, side in np.argwhere(~upright & upright[:, ::-1]):
        beam, column = joins.members[row, side], joins.members[row, 1 - side]
        columns.setdefault(beam, []).append((column, joins.stations[row, side]))
    kept = np.ones(len(upright), bool)
    for row in np.flatnonzero(np.isin(joins.members, list(columns)).all(axis=1)):
        pair = joins.members[row]
        near = 1.5 * max(members[index].depth for index in pair)
        one, other = (
            {column for column, at in columns[beam] if abs(at - station) < near}
            for beam, station in zip(pair, joins.stations[row], strict=True)
        )
        kept[row] = not one & other
    return joins.where(kept)
