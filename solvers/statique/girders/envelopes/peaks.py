"""Envelopes at sections that pass through their peaks, which seldom lie on an even division."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from statique.core.arrays import Floats
from statique.core.progress import Progress, silent
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.analysis.response import Effect
from statique.girders.envelopes.envelope import Stations, combined
from statique.girders.envelopes.factors import Weights
from statique.girders.envelopes.moving import SIGNS, moving_limits

_ROUNDS = 3
_AROUND = np.array([-0.2, 0.0, 0.2])  # of the nearest gap, so that the next parabola is local


class Sampled(NamedTuple):
    """`moving` holds what `moving_limits` gives at the stations, and `limits` the combinations."""

    stations: Stations
    moving: dict[Effect, Floats]
    limits: dict[Effect, Floats]


def through_peaks(
    girder: LoadedGirder,
    stations: Stations,
    wanted: Mapping[Effect, Weights],
    progress: Progress = silent,
) -> Sampled:
    """Adds stations at the vertex of the parabola through each peak, and does so again."""
    moving = moving_limits(girder, stations.x, stations.left, list(wanted), progress)
    along: list[Effect] = [effect for effect in wanted if effect != "reaction"]

    def limits(effect: Effect) -> Floats:
        return combined(girder, stations, effect, moving[effect], wanted[effect])

    for _ in range(_ROUNDS):
        sizes = (SIGNS * limits(effect) for effect in along)
        x = np.concatenate([_near_peaks(stations.x, row) for pair in sizes for row in pair])
        x = np.setdiff1d(x[~girder.beam.grid.at_support(x)], stations.x)
        if not len(x):
            break
        added = Stations(x, np.zeros(len(x), dtype=bool))
        more = moving_limits(girder, added.x, added.left, along)
        stations, order = stations.joined(added)
        for effect in along:
            moving[effect] = np.concatenate([moving[effect], more[effect]], axis=2)[:, :, order]
    return Sampled(stations, moving, {effect: limits(effect) for effect in wanted})


def _near_peaks(x: Floats, values: Floats) -> Floats:
    distinct = np.flatnonzero(np.diff(x, prepend=-np.inf) > 1e-9 * x[-1])
    x, values = x[distinct], np.maximum.reduceat(values, distinct)
    gaps, rises = np.diff(x), np.diff(values)
    sharp = rises[:-1] - rises[1:] > 1e-7 * np.abs(values).max()
    i = np.flatnonzero((rises[:-1] >= 0) & (rises[1:] <= 0) & sharp & (values[1:-1] > 0))
    up, down = rises[i] / gaps[i], rises[i + 1] / gaps[i + 1]
    vertex = x[i] + gaps[i] / 2 + (gaps[i] + gaps[i + 1]) / 2 * up / (up - down)
    return (vertex[:, None] + np.minimum(gaps[i], gaps[i + 1])[:, None] * _AROUND).ravel()
