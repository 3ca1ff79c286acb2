"""Stones drawn one by one, with a gap for the mortar, as stones that touch."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Floats
from statique.core.geometry import arc_lengths, lengths
from statique.core.graphs import components

WIDEST_JOINT = 0.03
"""In metres. A wider gap, or one over a tenth of its own length, is a hole."""

_SAME = 1e-5


def without_mortar(edges: Sequence[Floats]) -> tuple[list[Floats], tuple[str, ...]]:
    """Straight sides of two closed figures that face each other meet half way. Also says so."""
    straight = np.flatnonzero([len(edge) == 2 for edge in edges])
    if len(edges) < 8 or len(straight) < 4:
        return list(edges), ()
    ends = np.array([edge[[0, -1]] for edge in edges])
    touching = cKDTree(ends.reshape(-1, 2)).query_pairs(_SAME, output_type="ndarray")
    nodes = components(2 * len(edges), touching).reshape(-1, 2)
    figure = components(int(nodes.max()) + 1, nodes)
    is_open = np.bincount(figure, np.bincount(nodes.ravel()) == 1) > 0
    sides = nodes[straight[~is_open[figure[nodes[straight, 0]]]]]
    if len(np.unique(figure[sides])) < 2:
        return list(edges), ()
    places = np.zeros((len(figure), 2))
    places[nodes] = ends
    sides = np.vstack([sides, sides[:, ::-1]])
    tree = cKDTree(places[sides].reshape(-1, 4))
    one, other = sides[tree.query_pairs(WIDEST_JOINT, np.inf, output_type="ndarray").T]
    gaps = lengths(places[one] - places[other]).max(axis=1)
    limit = np.minimum(WIDEST_JOINT, 0.1 * lengths(places[one[:, 0]] - places[one[:, 1]]))
    is_joint = (figure[one[:, 0]] != figure[other[:, 0]]) & (gaps <= limit + _SAME)
    if not is_joint.any():
        return list(edges), ()
    group = components(len(places), np.c_[one[is_joint].ravel(), other[is_joint].ravel()])
    middles = np.column_stack([np.bincount(group, x) / np.bincount(group) for x in places.T])
    moved = []
    for edge, (first, last) in zip(edges, middles[group[nodes]] - ends, strict=True):
        along = arc_lengths(edge)[:, None]
        moved.append(edge + first + (last - first) * along / max(along[-1, 0], _SAME))
    # The two sides of a joint are now one line.
    keys = [tuple(sorted(group[nodes[i]])) if len(e) == 2 else i for i, e in enumerate(edges)]
    widest = gaps[is_joint].max() * 1e3
    note = f"Gaps of up to {widest:.3g} mm between the stones are taken as full of mortar."
    return list(dict(zip(keys, moved, strict=True)).values()), (note,)
