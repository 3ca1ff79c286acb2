"""Influence lines as deflected shapes (Müller-Breslau's principle).

A kink at the section gives the line of its moment, a slip that of its shear, a unit load that of
its deflection, and a settlement that of a reaction. Every section of a span draws on the same few
shapes. These die away along the girder, so a block of spans is solved with only as many
neighbours as it takes for them to fall below round-off, and the work stays linear in the spans.

Beyond a rigid support every line has the one shape that a turn of that support gives: this is
Bresse's theorem of the foci. What loads do out there is therefore found once for a whole span.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.girders.analysis import polynomials
from statique.girders.analysis.beam import SHAPE_UNKNOWNS, SLOPE, UNKNOWNS, Beam
from statique.girders.analysis.chains import Chains
from statique.girders.analysis.response import Effect

_SPANS_A_BLOCK = 10
_FIRST_MARGIN = 24  # spans; on rigid supports a moment falls to about 0.27 at each
_NEGLIGIBLE = 1e-12

# A span's shapes: 0-5 answer a unit load term on each of its SHAPE_UNKNOWNS, over the whole
# girder; 6-9 are its own first four `Beam.shapes`, and zero in other spans.
_SHAPES = 10
_USED_SHAPES = {"moment": [2, 3, 6, 7], "shear": [2, 3, 6, 7], "deflection": list(range(_SHAPES))}


def blocks(beam: Beam, spans: Ints | None = None) -> Iterator["Block"]:
    """The blocks that hold the given spans, or all."""
    firsts = range(0, beam.count, _SPANS_A_BLOCK)
    for first in firsts if spans is None else np.unique(spans - spans % _SPANS_A_BLOCK):
        yield Block(beam, int(first), min(int(first) + _SPANS_A_BLOCK, beam.count))


class Block:
    """The shapes of the spans from `first` to before `stop`, and of their supports."""

    def __init__(self, beam: Beam, first: int, stop: int) -> None:
        self.beam, self.first, self.stop = beam, first, stop
        grid, count = beam.grid, stop - first
        self.supports = np.arange(first, stop + (stop == beam.count))
        self.ends = np.array([grid.supports[first:stop], grid.supports[first + 1 : stop + 1]])
        """The x of the left and of the right end of each span."""
        self.is_rigid = np.isinf(beam.springs[max(first, 1) : min(stop + 1, beam.count), 0]).all()
        """Whether its spans meet their neighbours on rigid supports only."""

        low, high, unknowns = self._solve_widely_enough()
        self.segments = slice(grid.first[low], grid.first[high])
        self.edges = grid.edges[grid.first[low] : grid.first[high] + 1]
        span, basis = grid.span[self.segments], beam.shapes[self.segments]
        state = unknowns[UNKNOWNS * (span - low)[:, None] + SHAPE_UNKNOWNS]
        cubics = (basis.transpose(0, 2, 1) @ state).transpose(1, 2, 0)
        self._turned, self._settled = (
            cubics[:, 6 * count : 7 * count + 1],
            cubics[:, 7 * count + 1 :],
        )
        self._slopes = unknowns[SLOPE::UNKNOWNS][first - low : stop - low + 1]
        self.shapes = np.zeros((4, count, _SHAPES, len(span)))
        self.shapes[:, :, :6] = cubics[:, : 6 * count].reshape(4, count, 6, -1)
        own = np.flatnonzero((span >= first) & (span < stop))
        self.shapes[:, span[own] - first, 6:, own] = basis[own, :4].transpose(0, 2, 1)

    def _solve_widely_enough(self) -> tuple[int, int, Floats]:
        """The cases: six load terms a span, a couple on each support, and each settlement."""
        beam, margin = self.beam, _FIRST_MARGIN
        while True:
            low, high = max(self.first - margin, 0), min(self.stop + margin, beam.count)
            starts = UNKNOWNS * np.arange(self.first - low, self.stop - low + 1)
            rows = np.append(starts[:-1, None] + SHAPE_UNKNOWNS, starts + SLOPE)
            cases = np.arange(len(rows) + len(self.supports))
            actions = np.zeros((UNKNOWNS * (high - low + 1), len(cases)))
            settlement = np.zeros((high - low + 1, len(cases)))
            actions[rows, cases[: len(rows)]] = 1.0
            settlement[self.supports - low, cases[len(rows) :]] = 1.0
            unknowns = beam.solve(actions, settlement, low)
            cuts = [row for row, cut in ((0, low > 0), (-2, high < beam.count)) if cut]
            if not cuts:
                return low, high, unknowns
            sizes = beam.sizes(unknowns)
            if (sizes[cuts] <= _NEGLIGIBLE * sizes.max(axis=0)).all():
                return low, high, unknowns
            margin *= 2

    def reaction_lines(self) -> Chains:
        """One line for each of `supports`."""
        return Chains(np.tile(self.edges, (len(self.supports), 1)), self._settled)

    @cached_property
    def beyond(self) -> Chains:
        """The shape left of each span for a unit turn of its left end; then likewise right."""
        count = self.stop - self.first
        turns = self._slopes[:, 6 * count :].diagonal()[:, None]
        shapes = self._turned / np.where(turns == 0, math.inf, turns)  # a clamp lets nothing by
        left, right = (
            self.edges[1:] <= self.ends[0, :, None],
            self.edges[:-1] >= self.ends[1, :, None],
        )
        cubics = np.concatenate([shapes[:, :-1] * left, shapes[:, 1:] * right], axis=1)
        return Chains(np.tile(self.edges, (2 * count, 1)), cubics)

    @cached_property
    def end_turns(self) -> Floats:
        """How far each shape of a span turns its left and its right end, (2, spans, shapes)."""
        count = self.stop - self.first
        span, slopes = np.arange(count), self._slopes[:, : 6 * count].reshape(-1, count, 6)
        turns = np.zeros((2, count, _SHAPES))
        turns[0, :, :6], turns[1, :, :6] = slopes[span, span], slopes[span + 1, span]
        return turns


class Sections:
    """The lines of one effect at sections of a block, each `t` into a `segment` of the beam."""

    def __init__(self, block: Block, effect: Effect, segment: Ints, t: Floats) -> None:
        self._block, self._segment, self._t = block, segment - block.segments.start, t
        self.span = block.beam.grid.span[segment] - block.first
        """Of each section, counted within the block."""
        self._used = _USED_SHAPES[effect]
        self._weights = np.zeros((2, len(t), block.stop - block.first, len(self._used)))
        weights = _weights(block.beam, effect, segment, t)
        self._weights[:, np.arange(len(t)), self.span] = weights.transpose(0, 2, 1)
        self._weights = self._weights.reshape(2, len(t), -1)

    def beyond(self, limits: Floats) -> Floats:
        """Scales the (2, lines) limits of `Block.beyond` to (2 limits, 2 sides, sections)."""
        turns = self._block.end_turns[:, :, self._used].reshape(2, -1) @ self._weights[0].T
        one, other = turns * limits.reshape(2, 2, -1).take(self.span, axis=2)
        return np.array([np.maximum(one, other), np.minimum(one, other)])

    def lines(self, reach: float = math.inf) -> Chains:
        """Whole, or only on each section's span and `reach` beyond it."""
        edges, shapes, skipped = self._within(reach)
        before, after = (side @ shapes for side in self._weights)
        line, own, size = np.arange(len(self._t)), self._segment - skipped, edges.shape[1]
        ahead = np.arange(size + 1) > own[:, None]
        cubics = np.empty((4, len(line), size))
        cubics[:, :, :-1] = before
        np.copyto(cubics[:, :, 1:], after, where=ahead[:, 1:-1])
        cubics[:, line, own + 1] = polynomials.shift(after[:, line, own], self._t)
        places = edges.take(size * self.span[:, None] + np.arange(size + 1) - ahead)
        places[line, own + 1] = np.minimum(places[line, own] + self._t, places[line, own + 2])
        return Chains(places, cubics)

    def _within(self, reach: float) -> tuple[Floats, Floats, Ints]:
        """For each span, the edges and shapes of as few segments as cover the reach."""
        block = self._block
        first = np.searchsorted(block.edges[1:], block.ends[0] - reach, side="right")
        stop = np.searchsorted(block.edges[:-1], block.ends[1] + reach)
        size = (stop - first).max()
        edge = np.minimum(first, len(block.edges) - 1 - size)[:, None] + np.arange(size + 1)
        segment = edge[:, :-1]
        span, used = np.arange(len(first))[:, None, None], np.array(self._used)[:, None]
        reached = (segment >= first[:, None]) & (segment < stop[:, None])
        shapes = block.shapes[:, span, used, segment[:, None]] * reached[:, None]
        return block.edges[edge], shapes.reshape(4, -1, size), edge[self.span, 0]


def _weights(beam: Beam, effect: Effect, segment: Ints, t: Floats) -> Floats:
    """How much of each shape makes the line before and after the section."""
    grid = beam.grid
    span = grid.span[segment]
    length, x = grid.span_lengths[span], grid.offsets[segment] + t
    rest, zero = length - x, np.zeros(len(t))
    if effect == "moment":
        ends = [rest / length, x / length]
        return np.array([[*ends, zero, rest], [*ends, x, zero]])
    if effect == "shear":
        ends = [-1 / length, 1 / length]
        return np.array([[*ends, zero, zero - 1], [*ends, zero + 1, zero]])
    beam.require_stiffness("its deflection")
    here = polynomials.evaluate(beam.shapes[segment].T, t)
    r_a, r_b, f_ab = here[2], here[3], beam.flexibility[1, span]
    return np.array(
        [
            [*here, zero, length * (r_a - f_ab * rest), zero, rest],
            [*here, length * (r_b - f_ab * x), zero, x, zero],
        ]
    )
