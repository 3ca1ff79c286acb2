"""The Cholesky factor of a stiffness matrix that is given as blocks, one row of them a node.

A narrow band goes to LAPACK's banded routine. Anything else is factored by the multifrontal
method (Duff and Reid, 1983) on a nested dissection, as scipy has no sparse Cholesky of its own.
Both raise `LinAlgError` where the matrix is not positive definite.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.linalg import LinAlgError
from scipy.linalg import blas, lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from statique.core.arrays import Bools, Floats, Ints
from statique.core.errors import InputError
from statique.core.graphs import adjacency, pair_keys
from statique.frames.inputs.structure import sum_by
from statique.frames.linalg.blocks import Blocks, Reduction, every_other
from statique.frames.linalg.dissection import Tree, dissect

_WORTH_REDUCING = 4e6  # nodes times the square of the band
_WIDEST_BAND = 220
_LEAF_UNKNOWNS = 132
_STRIP = 64  # rows of a block on the diagonal that are added at once, to skip its lower half
_MOST_BYTES = 6e9


class Cholesky:
    """Solves for the `free` (n, d) unknowns; the others stay zero."""

    def __init__(self, matrix: Blocks, free: Bools, points: Floats) -> None:
        live = free.any(axis=1)
        self.nodes, self.free = np.flatnonzero(live), free[live, :, None]
        self.reduction: Reduction | None = None
        if not len(self.nodes):
            return
        matrix, points, size = matrix.restricted(free, live), points[live], free.shape[1]
        graph = adjacency(len(self.nodes), matrix.ends)
        order = reverse_cuthill_mckee(graph, symmetric_mode=True).astype(np.intp)
        if len(order) * _band(matrix, order) ** 2 > _WORTH_REDUCING:
            picked = every_other(graph, matrix.ends, order[-1])
            if picked.mean() > 0.35:
                self.reduction = Reduction(matrix, picked)
                matrix, points = self.reduction.complement(), points[~picked]
                order = (np.cumsum(~picked) - 1)[order[~picked[order]]]
        self.factor: _Band | _Fronts
        if (band := _band(matrix, order)) <= _WIDEST_BAND:
            self.factor, self.order = _Band(matrix, order, band), order
        else:
            tree = dissect(matrix.ends, points, _LEAF_UNKNOWNS // size)
            self.factor, self.order = _Fronts(matrix, tree), tree.order

    def solve(self, loads: Floats) -> Floats:
        """Loads and displacements are (n, d, cases)."""
        found = np.zeros(loads.shape)
        if len(self.nodes) and loads.size:
            live = loads[self.nodes]
            live *= self.free
            reduction = self.reduction
            found[self.nodes] = (
                reduction.solve(live, self._solve) if reduction else self._solve(live)
            )
        return found

    def _solve(self, loads: Floats) -> Floats:
        ordered = loads[self.order].reshape(-1, loads.shape[2])
        loads[self.order] = self.factor.solve(ordered).reshape(loads.shape)
        return loads


def _band(matrix: Blocks, order: Ints) -> int:
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    apart = place[matrix.ends[:, 0]] - place[matrix.ends[:, 1]]
    return matrix.own.shape[1] * (1 + int(np.abs(apart).max(initial=0)))


class _Band:
    def __init__(self, matrix: Blocks, order: Ints, band: int) -> None:
        rows, columns, blocks = matrix.lower(order)
        count, size = matrix.own.shape[:2]
        blocks[:count] *= np.tri(size)
        # Entry (i, j) is kept at [j, i - j]; the zeros above the diagonal fall in the row before.
        within = np.arange(size)[:, None] + (band - 1) * np.arange(size)
        places = (size * (rows + (band - 1) * columns))[:, None, None] + within
        stored = np.bincount(places.ravel(), blocks.ravel(), count * size * band)
        self.band, failed = lapack.dpbtrf(stored.reshape(-1, band).T, lower=1, overwrite_ab=1)
        if failed:
            raise LinAlgError

    def solve(self, loads: Floats) -> Floats:
        return lapack.dpbtrs(self.band, loads, lower=1)[0]


class _Fronts:
    """For each group of the tree: its unknowns, those it touches, and its two parts of L."""

    def __init__(self, matrix: Blocks, tree: Tree) -> None:
        self.size = size = matrix.own.shape[1]
        rows, columns, blocks = _by_column(*matrix.lower(tree.order))
        limits = np.searchsorted(columns, tree.starts).tolist()
        borders = self._borders(tree, rows, limits)
        place = np.empty(len(tree.order), dtype=np.intp)
        updates: dict[int, Floats] = {}
        self.fronts: list[tuple[slice, Ints, Floats, Floats]] = []
        for group, border in enumerate(borders):
            start, stop = tree.starts[group : group + 2]
            own, mine = stop - start, slice(*limits[group : group + 2])
            place[start:stop], place[border] = np.arange(own), own + np.arange(len(border))
            # Row-major upper triangles, which LAPACK reads as lower ones when transposed.
            panel = np.zeros((own, size, own + len(border), size))
            top = panel.reshape(own * size, -1)
            rest = np.zeros((len(border) * size,) * 2)
            children = sorted(tree.children[group], key=lambda child: -len(borders[child]))
            for rank, child in enumerate(children):
                for into, part in self._overlaps(top, rest, place[borders[child]], updates[child]):
                    if rank:
                        into += part
                    else:  # copying the largest is quicker than adding it to nothing
                        into[...] = part
                del updates[child]
            panel[columns[mine] - start, :, place[rows[mine]], :] += blocks[mine].swapaxes(1, 2)
            pivot, failed = lapack.dpotrf(top[:, : len(top)].T, lower=1, clean=0)
            if failed:
                raise LinAlgError
            below = top[:, len(top) :].T
            if len(border):
                below = blas.dtrsm(1.0, pivot, below, side=1, lower=1, trans_a=1)
                rest = blas.dsyrk(-1.0, below, 1.0, rest.T, lower=1, overwrite_c=1).T
            updates[group] = rest
            self.fronts.append(
                (slice(start * size, stop * size), self._unknowns(border), pivot, below)
            )

    def _unknowns(self, nodes: Ints) -> Ints:
        return (nodes[:, None] * self.size + np.arange(self.size)).ravel()

    def _borders(self, tree: Tree, rows: Ints, limits: list[int]) -> list[Ints]:
        """The later nodes that each group's columns of L reach."""
        borders: list[Ints] = []
        for group, children in enumerate(tree.children):
            touched = [rows[limits[group] : limits[group + 1]], *(borders[c] for c in children)]
            nodes = np.unique(np.concatenate(touched))
            borders.append(nodes[np.searchsorted(nodes, tree.starts[group + 1]) :])
        own = np.diff(tree.starts).astype(float)
        front = own + [len(border) for border in borders]
        if 8 * self.size**2 * (own @ front + 2 * front.max() ** 2) > _MOST_BYTES:
            raise InputError(
                f"Frame: its members are so densely joined that solving needs more than "
                f"{_MOST_BYTES / 1e9:g} GB. Check it in parts."
            )
        return borders

    def _overlaps(
        self, top: Floats, rest: Floats, places: Ints, update: Floats
    ) -> Iterator[tuple[Floats, Floats]]:
        """Blocks of a front, each with the block of a child's update that belongs in it."""
        size, own = self.size, len(top)
        split = int(np.searchsorted(places, own // size))
        cuts = np.flatnonzero(places[1:] - places[:-1] != 1) + 1
        limits = sorted({0, split, len(places), *cuts.tolist()})
        runs = [(a * size, b * size, int(places[a]) * size) for a, b in pairwise(limits)]
        for index, (start, stop, row) in enumerate(runs):
            target, shift = (top, 0) if row < own else (rest, own)
            into, source = target[row - shift : row - shift + stop - start], update[start:stop]
            square = into[:, row - shift : row - shift + stop - start]
            for k in range(0, stop - start, _STRIP):
                yield square[k : k + _STRIP, k:], source[k : k + _STRIP, start + k : stop]
            for first, last, column in runs[index + 1 :]:
                yield into[:, column - shift : column - shift + last - first], source[:, first:last]

    def solve(self, loads: Floats) -> Floats:
        for own, border, pivot, below in self.fronts:
            loads[own] = _substituted(pivot, loads[own], back=False)
            loads[border] -= below @ loads[own]
        for own, border, pivot, below in reversed(self.fronts):
            loads[own] = _substituted(pivot, loads[own] - below.T @ loads[border], back=True)
        return loads


def _substituted(lower: Floats, loads: Floats, back: bool) -> Floats:
    if loads.shape[1] == 1:  # the routine for many columns would first copy the triangle
        return blas.dtrsv(lower, loads[:, 0], lower=1, trans=back)[:, None]
    return blas.dtrsm(1.0, lower, loads.T, side=1, lower=1, trans_a=not back).T


def _by_column(rows: Ints, columns: Ints, blocks: Floats) -> tuple[Ints, Ints, Floats]:
    """Sorted by column, with the blocks of members that join the same two nodes added up."""
    count = int(rows.max()) + 1
    keys, which = np.unique(pair_keys(columns, rows, count), return_inverse=True)
    return keys % count, keys // count, sum_by(which, blocks, len(keys))
