"""The worst place of a train on influence lines, with no stepping.

With the first axle at t, the effect ΣP·η(t + offset) is a polynomial between the positions at
which an axle passes an edge of the line η. Its extremes lie at those positions, on either side of
a jump, or where its derivative vanishes. A lane load that keeps clear of the axles adds a quartic.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from statique.core.arrays import Floats
from statique.girders.analysis import polynomials
from statique.girders.analysis.chains import Chains
from statique.loads.traffic import Train

_FEW_PIECES = 10  # below this, finding the pieces that matter costs more than it saves
_PIECES_A_SWEEP = 12_000
OVERLAP = 1e-11  # of the length: an axle on the very end of the girder is on it
_STEP_ASIDE = 1e-8  # of the length: how far a reported position keeps from a jump

Term = tuple[Floats, float, float]
"""Polynomials (with one more before the first edge and after the last), an offset and a weight."""


class Stop(NamedTuple):
    """For each line: the size of the worst effect, the first axle's position, and the stretch."""

    size: Floats
    position: Floats
    extra: Floats

    def or_worse(self, other: "Stop") -> "Stop":
        return Stop(*np.where(other.size > self.size, other, self))


def worst_stops(
    lines: Chains, train: Train, signs: Sequence[int], window: Floats | None = None
) -> list[Stop]:
    """The worst of a train that runs one way, for the greatest (+1) or least (-1) effect.

    Sizes are positive, or zero with the train away. They hold the axles, less the lane load that
    their clearance displaces. A `window` (2, lines) keeps a rigid train's first axle between two
    places, at each of which some part of the train just passes an edge.
    """
    if window is None:
        lines = _within_reach(lines, train, signs)
    count, pieces = lines.widths.shape
    step = max(_PIECES_A_SWEEP // (pieces * len(train.loads)), 1)
    found = [
        _stops(lines.rows(rows), train, signs, None if window is None else window[:, rows])
        for rows in (slice(start, start + step) for start in range(0, count, step))
    ]
    if len(found) == 1:
        return found[0]
    return [Stop(*np.hstack(parts)) for parts in zip(*found, strict=True)]


def _within_reach(lines: Chains, train: Train, signs: Sequence[int]) -> Chains:
    """Drops pieces where the whole train could not match what it does on the highest piece."""
    count, pieces = lines.widths.shape
    if pieces <= _FEW_PIECES:
        return lines
    line = np.arange(count)
    gap = 0.0 if train.clearance is None else train.length + 2 * train.clearance
    around = train.offsets - train.offsets[train.loads.argmax()]
    matters = np.zeros((count, pieces), dtype=bool)
    for sign in signs:
        height = lines.bounds[0] if sign > 0 else -lines.bounds[1]
        top = (height * (lines.widths > 0)).argmax(axis=1)
        tried = lines.edges[line, top, None] + lines.widths[line, top, None] * [0.001, 0.5, 0.999]
        ordinates = sign * lines.at((tried[:, :, None] + around).reshape(count, -1))
        ordinates = ordinates if train.relieving else np.maximum(ordinates, 0.0)
        reached = (ordinates.reshape(count, 3, -1) @ train.loads).max(axis=1)
        reached -= train.lane * gap * height.max(axis=1).clip(0)
        noise = 1e-13 * train.loads.sum() * np.abs(height).max()
        matters |= train.loads.sum() * height > np.maximum(reached, noise)[:, None]
        matters[line, top] = True
    reach = max(train.length, gap) + (train.stretch[1] if train.stretch else 0.0)
    start = lines.edges[line, matters.argmax(axis=1)] - reach
    end = lines.edges[line, pieces - matters[:, ::-1].argmax(axis=1)] + reach
    first = (lines.edges[:, 1:] < start[:, None]).sum(axis=1)
    return lines.between(first, (lines.edges[:, 1:-1] <= end[:, None]).sum(axis=1))


def _stops(lines: Chains, train: Train, signs: Sequence[int], window: Floats | None) -> list[Stop]:
    if train.relieving and train.clearance is None:
        return _run(lines.edges, _terms(train, _padded(lines.cubics)), train, signs, window)
    lines = lines.split_at_roots()
    middle = polynomials.evaluate(lines.cubics, lines.widths / 2)
    stops = []
    for sign in signs:
        adverse = lines.cubics * (sign * middle > 0)
        terms = _terms(train, _padded(lines.cubics if train.relieving else adverse))
        if train.clearance is not None:
            area = _running_area(adverse, lines.widths)
            terms.append((area, -train.clearance, train.lane))
            terms.append((area, train.length + train.clearance, -train.lane))
        stops += _run(lines.edges, terms, train, [sign], window)
    return stops


def _terms(train: Train, ordinates: Floats) -> list[Term]:
    return [(ordinates, at, load) for at, load in zip(train.offsets, train.loads, strict=True)]


def _padded(coefficients: Floats) -> Floats:
    powers, lines, pieces = coefficients.shape
    padded = np.zeros((powers, lines, pieces + 2))
    padded[:, :, 1:-1] = coefficients
    return padded


def _running_area(cubics: Floats, widths: Floats) -> Floats:
    quartics = polynomials.integral(cubics)
    area = _padded(quartics)
    area[0, :, 2:] = np.cumsum(polynomials.evaluate(quartics, widths), axis=1)
    return area


def _run(
    edges: Floats, terms: list[Term], train: Train, signs: Sequence[int], window: Floats | None
) -> list[Stop]:
    """A variable gap is shortest, longest, or such that both parts stand on peaks of their own."""
    shortest = _Sweep(edges, terms, window)
    stops = [shortest.worst(sign, 0.0) for sign in signs]
    if train.stretch is None:
        return stops
    axle, most = train.stretch
    front, rear = _Sweep(edges, terms[:axle]), _Sweep(edges, terms[axle:])
    away = edges[:, :1] - 2 * train.length - 1, edges[:, -1:] + 1
    longest = None
    if np.isfinite(most):
        longest = _Sweep(edges, _terms(train.stretched(most), terms[0][0]))
    for index, sign in enumerate(signs):
        apart = _best_pair(front.peaks(sign, away[0]), rear.peaks(sign, away[1]), most)
        stops[index] = stops[index].or_worse(apart)
        if longest is not None:
            stops[index] = stops[index].or_worse(longest.worst(sign, most))
    return stops


def _best_pair(front: tuple[Floats, Floats], rear: tuple[Floats, Floats], most: float) -> Stop:
    line = np.arange(len(front[0]))
    extra = rear[0][:, None, :] - front[0][:, :, None]
    sizes = np.where((extra >= 0) & (extra <= most), front[1][:, :, None] + rear[1][:, None, :], 0)
    one, other = np.divmod(sizes.reshape(len(line), -1).argmax(axis=1), extra.shape[2])
    return Stop(sizes[line, one, other], front[0][line, one], extra[line, one, other])


class _Sweep:
    """The sum of `terms` as the first axle moves, at every point where it can be extreme."""

    def __init__(self, edges: Floats, terms: Sequence[Term], window: Floats | None = None) -> None:
        count, size = edges.shape
        line = np.arange(count)[:, None]
        self._length = edges[0, -1] - edges[0, 0]
        outer = edges.copy()
        outer[:, 0] -= OVERLAP * self._length
        outer[:, -1] += OVERLAP * self._length
        passings = np.concatenate([outer - offset for _, offset, _ in terms], axis=1)
        order = np.argsort(passings, axis=1, kind="stable")
        passed, counted = np.zeros((len(terms), count, 1), dtype=int), None
        if window is not None:
            early = (passings < window[0, :, None]).reshape(count, len(terms), size)
            passed = early.sum(axis=2).T[..., None]
            first, stop = passed.sum(axis=0), (passings <= window[1, :, None]).sum(axis=1)[:, None]
            column = first + np.arange(max((stop - first).max(), 2))
            order = order.take(np.minimum(column, order.shape[1] - 1) + order.shape[1] * line)
            counted = column[:, 1:] < stop
        passings = passings.take(order + passings.shape[1] * line)
        self._starts, self._widths = passings[:, :-1], passings[:, 1:] - passings[:, :-1]

        who = order[:, :-1] // size
        origins = np.concatenate([edges[:, :1], edges], axis=1).ravel()
        total = np.zeros((max(len(term[0]) for term in terms), *who.shape))
        for index, (table, offset, weight) in enumerate(terms):
            piece = np.minimum(np.cumsum(who == index, axis=1) + passed[index], size)
            piece += (size + 1) * line
            here = (weight * table).reshape(len(table), -1).take(piece, axis=1)
            polynomials.shift(here, self._starts - (origins - offset).take(piece))
            total[: len(table)] += here
        if counted is not None:
            total *= counted
        self._points = polynomials.turning_points(total, self._widths)
        self._values = polynomials.evaluate(total, self._points)

    def _positions(self, starts: Floats, widths: Floats, points: Floats) -> Floats:
        aside = np.minimum(widths / 2, _STEP_ASIDE * self._length)
        return starts + np.minimum(np.maximum(points, aside), widths - aside)

    def worst(self, sign: int, extra: float) -> Stop:
        line = np.arange(len(self._starts))
        if sign > 0:
            piece = self._values.max(axis=0).argmax(axis=1)
        else:
            piece = self._values.min(axis=0).argmin(axis=1)
        sizes = sign * self._values[:, line, piece]
        point = self._points[sizes.argmax(axis=0), line, piece]
        position = self._positions(self._starts[line, piece], self._widths[line, piece], point)
        return Stop(np.maximum(sizes.max(axis=0), 0.0), position, np.full(len(line), extra))

    def peaks(self, sign: int, away: Floats) -> tuple[Floats, Floats]:
        """The position and size of each local peak, and a place off the girder."""
        count = len(self._starts)
        places = self._positions(self._starts, self._widths, self._points)
        places = places.transpose(1, 2, 0).reshape(count, -1)
        sizes = sign * self._values.transpose(1, 2, 0).reshape(count, -1)
        rises = np.diff(sizes, axis=1, prepend=0.0, append=0.0)
        peak = (rises[:, :-1] > 0) & (rises[:, 1:] <= 0)
        # Other points fill up the shorter rows; each is a true place of the axles.
        kept = np.argsort(~peak, axis=1, kind="stable")[:, : peak.sum(axis=1).max()]
        return (
            np.hstack([np.take_along_axis(places, kept, axis=1), away]),
            np.hstack([np.take_along_axis(sizes, kept, axis=1), np.zeros((count, 1))]),
        )
