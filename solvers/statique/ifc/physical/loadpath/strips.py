"""Many small forces along bars as a few trapezoids, each with the force and moment of its own.

A bar gets the fewest equal strips that leave its free bending moment almost as it is.
"""

from functools import cache

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.graphs import ranks

_MOST = 8
_SHORTEST = 0.4  # m; a shorter strip would show the sampling of the load
_ERRORS = {4: 0.015, 2: 0.015, 1: 0.005}  # of W·L/8; even counts are exact at mid-span


def strips_of(bar: Ints, at: Floats, force: Floats, lengths: Floats) -> tuple[Ints, Floats, Floats]:
    """From forces `at` fractions of bars: each strip's bar, fractions (k, 2) and intensities."""
    bar, at, force = bar[force != 0], at[force != 0].clip(0, 1 - 1e-9), force[force != 0]
    if not len(bar):
        return bar, np.empty((0, 2)), np.empty((0, 2))
    counts = np.full(len(lengths), _MOST)
    exact = _bending(*_binned(bar, at, force, counts), _MOST)
    size = np.bincount(bar, np.abs(force), len(lengths)) / 8
    for count, error in _ERRORS.items():
        rough = _bending(*_binned(bar, at, force, np.full(len(lengths), count)), count)
        close = np.abs(rough - exact).max(axis=1) <= error * size
        counts[close | (lengths < 2 * count * _SHORTEST)] = count
    total, tilt = _binned(bar, at, force, counts)
    bars, rank = ranks(counts)
    intensity = (total[:, None] + 6 * np.outer(tilt, [-1, 1])) * (counts / lengths)[bars, None]
    fractions = np.column_stack([rank, rank + 1]) / counts[bars, None]
    return bars[total != 0], fractions[total != 0], intensity[total != 0]


def _binned(bar: Ints, at: Floats, force: Floats, counts: Ints) -> tuple[Floats, Floats]:
    """Each strip's force, and its moment about the strip's middle, in strip lengths."""
    place = at * counts[bar]
    index = (np.cumsum(counts) - counts)[bar] + place.astype(int)
    total = np.bincount(index, force, counts.sum()).astype(float)
    return total, np.bincount(index, force * (place % 1 - 0.5), len(total)).astype(float)


def _bending(total: Floats, tilt: Floats, count: int) -> Floats:
    """The moment of the load to the left of each eighth of each bar, in bar lengths."""
    even, sloping = _unit_bending(count)
    return total.reshape(-1, count) @ even + tilt.reshape(-1, count) @ sloping


@cache
def _unit_bending(count: int) -> tuple[Floats, Floats]:
    beyond = np.arange(1, _MOST) * count / _MOST - np.arange(count)[:, None]
    inside = beyond.clip(0, 1)
    even = inside * (beyond - inside / 2)
    sloping = 12 * (beyond * (inside**2 - inside) / 2 - inside**3 / 3 + inside**2 / 4)
    return even / count, sloping / count
