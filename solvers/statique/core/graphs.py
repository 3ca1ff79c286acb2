"""Index arithmetic on arrays: connected components, ranges laid end to end, and pairs as keys."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from statique.core.arrays import Ints


def components(count: int, pairs: Ints) -> Ints:
    """A label for each of `count` things, the same for those that `pairs` (k, 2) connect."""
    if not len(pairs):
        return np.arange(count)
    return connected_components(_links(count, pairs), directed=False)[1]


def adjacency(count: int, pairs: Ints) -> sparse.csr_matrix:
    """The symmetric matrix of the things that `pairs` (k, 2) join."""
    return _links(count, np.vstack([pairs, pairs[:, ::-1]]))


def _links(count: int, pairs: Ints) -> sparse.csr_matrix:
    """Rows are given as such: from coordinates, scipy would also sort within each."""
    starts = np.cumsum(np.bincount(pairs[:, 0] + 1, minlength=count + 1), dtype=np.int32)
    columns = pairs[np.argsort(pairs[:, 0], kind="stable"), 1].astype(np.int32)
    return sparse.csr_matrix((np.ones(len(pairs)), columns, starts), shape=(count, count))


def ranks(counts: Ints) -> tuple[Ints, Ints]:
    """For runs of the given lengths laid end to end: each entry's run, and its place in it."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Many ranges end to end: which range each entry belongs to, and its value."""
    run, rank = ranks(counts)
    return run, starts[run] + rank


def pair_keys(first: ArrayLike, second: ArrayLike, count: int) -> Ints:
    """One number for each ordered pair, with `second` under `count`; `np.divmod` unpacks it.

    It has 64 bits even where numpy's own integer has 32, which 46,341 things would overflow.
    """
    return np.asarray(first, dtype=np.int64) * count + np.asarray(second, dtype=np.int64)


def edge_keys(one: ArrayLike, other: ArrayLike, count: int) -> Ints:
    """The same key whichever of the two comes first."""
    return pair_keys(np.minimum(one, other), np.maximum(one, other), count)


def distinct_pairs(first: ArrayLike, second: ArrayLike, count: int) -> tuple[Ints, Ints]:
    """Each ordered pair once, sorted."""
    return np.divmod(np.unique(pair_keys(first, second, count)), count)
