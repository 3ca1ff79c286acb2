"""Symmetric matrices with one row of blocks a node, and the removal of every other node.

Nodes that no member joins to each other can be eliminated all at once, in a few array operations.
On a grid that halves the unknowns and leaves the band no wider (red-black reduction).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from statique.core.arrays import Bools, Floats, Ints
from statique.frames.inputs.structure import sum_by

_MOST_NEIGHBOURS = 6


@dataclass(frozen=True, eq=False)
class Blocks:
    """`own` (n, d, d) is on the diagonal. `coupling` (m, d, d) is at `ends`, and may repeat."""

    own: Floats
    coupling: Floats
    ends: Ints

    def lower(self, order: Ints) -> tuple[Ints, Ints, Floats]:
        """Row, column and block of the lower triangle, with the nodes in the given order."""
        place = np.empty(len(order), dtype=np.intp)
        place[order] = np.arange(len(order))
        first, second = place[self.ends].T
        blocks = np.concatenate([self.own, self.coupling])
        above = np.flatnonzero(first < second)
        blocks[len(order) + above] = self.coupling[above].swapaxes(1, 2)
        rows, columns = np.maximum(first, second), np.minimum(first, second)
        return np.concatenate([place, rows]), np.concatenate([place, columns]), blocks

    def restricted(self, free: Bools, live: Bools) -> "Blocks":
        """Only the `live` nodes, with a unit row for each of their unknowns that is not free."""
        kept = live[self.ends[:, 0]] & live[self.ends[:, 1]]
        own, coupling, free = self.own[live], self.coupling[kept], free[live]
        ends = (np.cumsum(live) - 1)[self.ends[kept]]
        if not free.all():
            own *= free[:, :, None] & free[:, None, :]
            own += ~free[:, :, None] * np.eye(free.shape[1])
            coupling *= free[ends[:, 0], :, None] & free[ends[:, 1], None, :]
        return Blocks(own, coupling, ends)


def every_other(graph: sparse.csr_matrix, ends: Ints, start: int) -> Bools:
    """Nodes an odd number of members from the start, none of them joined to another."""
    steps = np.minimum(dijkstra(graph, indices=start, unweighted=True), 2**30)
    degree = np.bincount(ends.ravel(), minlength=len(steps))
    picked = (steps.astype(int) % 2 == 1) & (degree <= _MOST_NEIGHBOURS)
    picked[ends[picked[ends[:, 0]] & picked[ends[:, 1]], 0]] = False
    return picked


def _inverse_of_lower(triangles: Floats) -> Floats:
    """Row by row for all at once, as `np.linalg.inv` takes them one at a time."""
    lower = np.ascontiguousarray(triangles.transpose(1, 2, 0))
    inverse = np.zeros(lower.shape)
    for row, entries in enumerate(lower):
        inverse[row, row] = 1 / entries[row]
        inverse[row, :row] = -np.sum(entries[:row, None] * inverse[:row, :row], 0) / entries[row]
    return np.ascontiguousarray(inverse.transpose(2, 0, 1))


class Reduction:
    """Eliminates the `picked` nodes, and leaves the Schur complement on the `kept` ones."""

    def __init__(self, matrix: Blocks, picked: Bools) -> None:
        self.picked, self.kept = np.flatnonzero(picked), np.flatnonzero(~picked)
        count, size = len(self.picked), matrix.own.shape[1]
        number = np.where(picked, np.cumsum(picked), np.cumsum(~picked)) - 1
        sides = picked[matrix.ends]
        member, side = np.nonzero(sides)
        pivot = number[matrix.ends[member, side]]
        order = np.argsort(pivot, kind="stable")
        member, side, pivot = member[order], side[order], pivot[order]
        self._degree = np.bincount(pivot, minlength=count)
        slot = np.arange(len(pivot)) - (np.cumsum(self._degree) - self._degree)[pivot]
        self.neighbours = np.zeros((count, self._degree.max()), dtype=np.intp)
        self.neighbours[pivot, slot] = number[matrix.ends[member, 1 - side]]
        links = np.zeros((count, size, self.neighbours.shape[1], size))
        starts, stops = side == 0, side == 1
        links[pivot[starts], :, slot[starts]] = matrix.coupling[member[starts]]
        links[pivot[stops], :, slot[stops]] = matrix.coupling[member[stops]].swapaxes(1, 2)
        self.inverse = _inverse_of_lower(np.linalg.cholesky(matrix.own[self.picked]))
        self.links: Floats = self.inverse @ links.reshape(count, size, -1)
        apart = ~(sides[:, 0] | sides[:, 1])
        self._rest = Blocks(
            matrix.own[self.kept], matrix.coupling[apart], number[matrix.ends[apart]]
        )

    def complement(self) -> Blocks:
        rest, (count, width), size = self._rest, self.neighbours.shape, self.links.shape[1]
        update = np.negative(self.links.swapaxes(1, 2), order="C") @ self.links
        update = update.reshape(count, width, size, width, size)
        diagonal = np.einsum("kaiaj->kaij", update).reshape(-1, size, size)
        own = rest.own + sum_by(self.neighbours.ravel(), diagonal, len(rest.own))
        pivot, a, b = np.nonzero(
            np.tri(width, k=-1, dtype=bool) & (np.arange(width) < self._degree[:, None])[..., None]
        )
        ends = np.stack([self.neighbours[pivot, a], self.neighbours[pivot, b]], axis=1)
        coupling = update[pivot, a, :, b]
        if (same := ends[:, 0] == ends[:, 1]).any():  # two members between the same two nodes
            half = sum_by(ends[same, 0], coupling[same], len(own))
            own += half
            own += half.swapaxes(1, 2)
            ends, coupling = ends[~same], coupling[~same]
        if not len(rest.ends):
            return Blocks(own, coupling, ends)
        return Blocks(own, np.concatenate([rest.coupling, coupling]), np.vstack([rest.ends, ends]))

    def solve(self, loads: Floats, solve_kept: Callable[[Floats], Floats]) -> Floats:
        """Overwrites loads (n, d, cases) with the displacements."""
        half, shape = self.inverse @ loads[self.picked], loads.shape[1:]
        passed = (self.links.swapaxes(1, 2) @ half).reshape(-1, *shape)
        moved = solve_kept(
            loads[self.kept] - sum_by(self.neighbours.ravel(), passed, len(self.kept))
        )
        half -= self.links @ moved[self.neighbours].reshape(len(half), -1, shape[1])
        loads[self.picked], loads[self.kept] = self.inverse.swapaxes(1, 2) @ half, moved
        return loads
