"""What nearly touches a beam from below or at a free end, and may be a missed bearing."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Bools, Ints
from statique.core.graphs import edge_keys
from statique.ifc.physical.topology.bearings import Bearing
from statique.ifc.physical.topology.contacts import WIDE_GAP, Block, Probes, resting
from statique.ifc.physical.topology.joining import Joins
from statique.ifc.physical.topology.parts import Part

_STRIDE = 3  # every third probe is close enough for gaps of this size
_NEAREST = 12
_REACH = 0.3  # m between the outlines of two members
_PARALLEL = 0.9


def near_misses(
    members: Sequence[Part],
    probes: Probes,
    blocks: Sequence[Block],
    joins: Joins,
    bearings: Sequence[Bearing],
) -> Iterator[tuple[Part, Part]]:
    """Beams, each with what may carry it well away from the supports that it has."""
    rank = np.arange(len(probes.owner)) - probes.bounds[probes.owner]
    sampled = (rank % _STRIDE == 0) | ~probes.inside
    asked = np.flatnonzero(sampled & ~probes.upright & _unheld(members, probes, joins, bearings))
    if not len(asked):
        return
    yield from _on_blocks(members, probes, blocks, asked)
    others = np.flatnonzero(sampled)
    count = min(_NEAREST, len(others))
    reach = 2 * probes.radius.max() + _REACH
    apart, near = (
        found.reshape(len(asked), count)
        for found in cKDTree(probes.points[others]).query(
            probes.points[asked], count, distance_upper_bound=reach
        )
    )
    row, column = np.nonzero(np.isfinite(apart))
    one, other, apart = asked[row], others[near[row, column]], apart[row, column]
    crosses = np.abs(np.sum(probes.tangent[one] * probes.tangent[other], axis=1)) < _PARALLEL
    lower = probes.under[other] < probes.under[one]
    step = probes.points[other] - probes.points[one]
    aside = np.linalg.norm(np.cross(step, probes.tangent[one]), axis=1)
    at_end = ~probes.inside[one] & (crosses | (aside < probes.radius[one]))
    pairs = np.column_stack([probes.owner[one], probes.owner[other]])
    kept = (apart < probes.radius[one] + probes.radius[other] + _REACH) & (crosses & lower | at_end)
    kept &= pairs[:, 0] != pairs[:, 1]
    joined = edge_keys(joins.members[:, 0], joins.members[:, 1], len(members))
    kept &= ~np.isin(edge_keys(pairs[:, 0], pairs[:, 1], len(members)), joined)
    for beam, support in dict(pairs[kept].tolist()).items():
        yield members[beam], members[support]


def _unheld(
    members: Sequence[Part], probes: Probes, joins: Joins, bearings: Sequence[Bearing]
) -> Bools:
    """The probes that are far from every support of their member."""
    held: dict[int, list[float]] = {}
    for bearing in bearings:
        held.setdefault(bearing.member, []).append(bearing.station)
    rows = zip(joins.members.tolist(), joins.stations.tolist(), joins.seated, strict=True)
    for pair, stations, seated in rows:
        for side in (0, 1):
            own, other = members[pair[side]].line, members[pair[1 - side]].line
            at_end = min(stations[side], own.length - stations[side]) < own.depth + other.depth
            if at_end or (side == 0 if seated else other.upright):
                held.setdefault(pair[side], []).append(stations[side])
    far = np.ones(len(probes.owner), bool)
    for index, stations in held.items():
        own_probes = slice(*probes.bounds[index : index + 2])
        apart = np.abs(probes.station[own_probes, None] - stations).min(axis=1)
        far[own_probes] = apart > 2 * members[index].line.depth + WIDE_GAP
    return far


def _on_blocks(
    members: Sequence[Part], probes: Probes, blocks: Sequence[Block], asked: Ints
) -> Iterator[tuple[Part, Part]]:
    bearing = [
        block
        for block in blocks
        if (block.upright or block.part.kind == "footing") and block.part.sort.marked is not False
    ]
    ends = asked[~probes.inside[asked]]
    outward = probes.tangent[ends] * np.sign(probes.station[ends, None])
    steps = np.linspace(0, WIDE_GAP, 6)[1:]
    probe = np.r_[asked, np.tile(ends, len(steps))]
    points = np.column_stack([probes.points[probe, :2], probes.under[probe]])
    points[len(asked) :] += np.vstack([step * outward for step in steps])
    on = resting(bearing, points, np.full(len(points), -1), WIDE_GAP)
    pairs = np.unique(np.column_stack([probes.owner[probe], on])[on >= 0], axis=0)
    for beam, block in pairs.tolist():
        yield members[beam], bearing[block].part
