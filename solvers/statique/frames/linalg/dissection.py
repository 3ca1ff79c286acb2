"""Nested dissection of a frame's nodes (George, 1973), to keep the Cholesky factor sparse.

A part is cut at the median of whichever coordinate needs the fewest nodes to separate its halves.
Besides x, y and z, the coordinates are the numbers of members to a few far-apart nodes: on a
regular grid these cut diagonally, which takes a quarter fewer nodes. Hubs are set aside first.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from statique.core.arrays import Floats, Ints
from statique.core.graphs import adjacency

_LANDMARKS = 6


@dataclass(frozen=True, eq=False)
class Tree:
    """Nodes in elimination order, in groups from `starts[k]` to `starts[k + 1]`."""

    order: Ints
    starts: list[int]
    children: list[list[int]]


def dissect(ends: Ints, points: Floats, leaf: int) -> Tree:
    """Cuts until no part has more than `leaf` nodes."""
    count = len(points)
    degree = np.bincount(ends.ravel(), minlength=count)
    hub = degree > max(24, 5 * float(np.median(degree)))
    graph = adjacency(count, ends[~hub[ends].any(axis=1)]) + sparse.identity(count, format="csr")
    places = np.vstack([points.T, _distances(graph, int(np.argmin(hub)))])
    reach = np.maximum.reduceat(places[:, graph.indices], graph.indptr[:-1], axis=1)
    groups: list[Ints] = []
    children: list[list[int]] = []

    def add(nodes: Ints, below: list[int]) -> list[int]:
        if not len(nodes):
            return below
        groups.append(nodes)
        children.append(below)
        return [len(groups) - 1]

    def cut(nodes: Ints) -> list[int]:
        if len(nodes) <= leaf:
            return add(nodes, [])
        here, half = places[:, nodes], len(nodes) // 2
        median = np.partition(here, half, axis=1)[:, half, None]
        low, high = reach[:, nodes] <= median, here > median
        lows, highs = low.sum(axis=1), high.sum(axis=1)
        cost = (len(nodes) - lows - highs + 0.5) / (lows * highs + 1e-9)
        best = np.argmin(cost)
        if not (lows[best] and highs[best]):
            return add(nodes, [])
        below = cut(nodes[low[best]]) + cut(nodes[high[best]])
        return add(nodes[~(low[best] | high[best])], below)

    add(np.flatnonzero(hub), cut(np.flatnonzero(~hub)))
    sizes = [len(group) for group in groups]
    group_of = np.empty(count, dtype=int)
    group_of[np.concatenate(groups)] = np.repeat(np.arange(len(groups)), sizes)
    # Nodes that touch the same earlier group stay together, so that updates add in long slices.
    touched = np.minimum.reduceat(group_of[graph.indices], graph.indptr[:-1])
    return Tree(np.lexsort((touched, group_of)), [0, *np.cumsum(sizes).tolist()], children)


def _distances(graph: sparse.csr_matrix, seed: int) -> Floats:
    """Members on the shortest way to each node from a few nodes, each far from those before."""
    found: list[Floats] = []
    nearest = dijkstra(graph, indices=seed, unweighted=True)
    for _ in range(_LANDMARKS):
        found.append(dijkstra(graph, indices=int(np.argmax(nearest)), unweighted=True))
        nearest = np.min(found, axis=0)
    return np.minimum(found, graph.shape[0])
