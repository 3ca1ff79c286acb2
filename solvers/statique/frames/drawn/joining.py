"""Joins drawn lines and arcs into nodes and members.

Ends that meet share a node. A piece is split where another ends on it, at every given point that
lies on it, and, if asked, where two cross. What then lies on top of another member is dropped.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Floats, Ints
from statique.core.graphs import components, distinct_pairs, pair_keys
from statique.frames.drawn.segments import Segments, dots, norms

_EXACT = 1e-6  # m: a smaller gap is not worth reporting
_NEAR = 10  # tolerances
_MOST_PROBES = 200_000


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes and members, and the stretches of the pieces that they were made from.

    A stretch is the part of a `piece` between two `fractions`, in the direction of its `member`.
    The first stretches are the members, in order; any others repeat one of them.
    """

    nodes: Floats
    members: Ints
    member: Ints
    piece: Ints
    fractions: Floats
    gaps: Floats  # the sizes of those that were closed
    near_misses: Floats  # free ends that stop a little too far from a member to be joined
    crossings: Floats  # points where members cross without a node


def join(
    pieces: Segments, tolerance: float, crossings: bool, points: Floats, settled: int = 0
) -> Network:
    """`points` (k, 3) also become nodes, where they lie within `tolerance` of a piece.

    The last `settled` pieces are already joined among themselves, and never split one another.
    """
    drawn = np.arange(len(pieces)) < len(pieces) - settled
    spacing = max(np.median(pieces.lengths) / 2, pieces.lengths.sum() / _MOST_PROBES, tolerance)
    owner, fraction = pieces.probes(float(spacing))
    probes = cKDTree(pieces.at(owner, fraction))
    ends = pieces.points[:, ::2].reshape(-1, 3)
    near = probes.query_pairs(spacing + tolerance, output_type="ndarray")
    near = near[drawn[owner[near]].any(axis=1) & (np.diff(owner[near])[:, 0] != 0)]
    crossed = _crossings(pieces, owner[near], fraction[near], tolerance)
    places = np.vstack([ends, points, crossed])
    label = _clusters(places, tolerance)
    # The first place in a cluster stands for it, so a drawn end is never moved by a mere point.
    first = np.unique(label, return_index=True)[1]
    nodes, own = places[first], label[: len(ends)].reshape(-1, 2)
    is_end, left_open = first < len(ends), (first >= len(ends) + len(points)) & (not crossings)
    reach = spacing / 2 + _NEAR * tolerance
    near = cKDTree(nodes).sparse_distance_matrix(probes, reach, output_type="ndarray")
    node, piece = distinct_pairs(near["i"], owner[near["j"]], len(pieces))
    along = pieces.nearest(piece, nodes[node])
    miss = norms(pieces.at(piece, along) - nodes[node])
    other = ~left_open[node] & (own[piece] != node[:, None]).all(axis=1)
    other &= drawn[piece] | ~is_end[node] | drawn[first[node].clip(max=len(ends) - 1) // 2]
    on = other & (miss <= tolerance) & (along > 0) & (along < 1)
    gaps = np.r_[norms(ends - nodes[own.ravel()]), miss[on & is_end[node]]]
    # An end that stops short of a member moves onto it, so that the member stays straight.
    nodes[node[on]] = pieces.at(piece[on], along[on])
    pairs, member, parts, fractions = _merged(
        pieces, *_split(own, node[on], piece[on], along[on]), tolerance
    )
    free = np.bincount(pairs.ravel(), minlength=len(nodes)) == 1
    near_misses = nodes[np.unique(node[other & free[node] & (miss <= _NEAR * tolerance)])]
    used, members = np.unique(pairs, return_inverse=True)
    found = (member, parts, fractions, gaps[gaps > _EXACT], near_misses, nodes[left_open])
    return Network(nodes[used], members.reshape(-1, 2), *found)


def _clusters(places: Floats, tolerance: float) -> Ints:
    """A label for each place, numbered in the order of first appearance."""
    # Equal places are merged first: a hub of n spokes would otherwise give n² pairs.
    cells = np.round(places / (tolerance / 16)).astype(np.int64)
    _, first, cell = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    pairs = cKDTree(places[first]).query_pairs(tolerance, output_type="ndarray")
    label = components(len(first), pairs)[cell.ravel()]
    return np.argsort(np.argsort(np.unique(label, return_index=True)[1]))[label]


def _crossings(pieces: Segments, index: Ints, along: Floats, tolerance: float) -> Floats:
    """Where pairs of pieces meet at a slant, by Newton's method from the fractions `along`."""
    tried = pieces.curved[index].any(axis=1)
    straight = np.flatnonzero(~tried)
    keys = pair_keys(index[straight, 0], index[straight, 1], len(pieces))
    tried[straight[np.unique(keys, return_index=True)[1]]] = True
    index, along = index[tried], along[tried]
    for _ in range(8 if pieces.curved.any() else 1):
        (a, b), (u, v) = (f(index, along).transpose(1, 0, 2) for f in (pieces.at, pieces.tangents))
        cosine, on_u, on_v = dots(u, v), dots(b - a, u), dots(b - a, v)
        slant = np.maximum(1 - cosine**2, 1e-9)[:, None]
        step = np.column_stack([on_u - cosine * on_v, cosine * on_u - on_v]) / slant
        along = np.clip(along + step / pieces.lengths[index], 0.0, 1.0)
    a, b = pieces.at(index, along).transpose(1, 0, 2)
    inner = (np.minimum(along, 1 - along) * pieces.lengths[index] > tolerance).all(axis=1)
    return a[inner & (norms(b - a) <= tolerance) & (slant[:, 0] > 1e-6)]


def _split(own: Ints, node: Ints, piece: Ints, along: Floats) -> tuple[Ints, Ints, Floats]:
    """Members, their pieces and their fractions, from each piece's `own` ends and inner nodes."""
    node = np.r_[own.ravel(), node]
    piece = np.r_[np.repeat(np.arange(len(own)), 2), piece]
    along = np.r_[np.tile([0.0, 1.0], len(own)), along]
    order = np.lexsort((along, piece))
    pairs = np.column_stack([order[:-1], order[1:]])
    pairs = pairs[(np.diff(piece[pairs]) == 0)[:, 0] & (np.diff(node[pairs]) != 0)[:, 0]]
    return node[pairs], piece[pairs[:, 0]], along[pairs]


def _merged(
    pieces: Segments, pairs: Ints, piece: Ints, fractions: Floats, tolerance: float
) -> tuple[Ints, Ints, Ints, Floats]:
    """The distinct members, then each stretch's member, piece and fractions, repeats last."""
    _, route, counts = np.unique(
        np.sort(pairs, axis=1), axis=0, return_inverse=True, return_counts=True
    )
    route, twin = route.ravel(), np.arange(len(pairs))
    middles = pieces.at(piece, fractions.mean(axis=1))
    earlier: dict[int, list[int]] = {}
    for stretch in np.flatnonzero(counts[route] > 1):
        others = earlier.setdefault(int(route[stretch]), [])
        same = np.flatnonzero(norms(middles[others] - middles[stretch]) <= 2 * tolerance)
        if len(same):
            twin[stretch] = others[same[0]]
        else:
            others.append(stretch)
    repeats = twin != np.arange(len(pairs))
    fractions = np.where(pairs[:, :1] == pairs[twin, :1], fractions, fractions[:, ::-1])
    order = np.argsort(repeats, kind="stable")
    return pairs[~repeats], (np.cumsum(~repeats) - 1)[twin][order], piece[order], fractions[order]
