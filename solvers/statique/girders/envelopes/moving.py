"""The most that live load and traffic can add to an effect, and take from it.

Live load covers the positive or the negative parts of each influence line, which are found from
its roots. Bresse's envelope (1865, arts. 23-29) loads whole spans instead, and falls short between
a support and the nearest focus. Limits come as two rows, the greatest and the least.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.progress import Progress, silent
from statique.girders.analysis.chains import Chains
from statique.girders.analysis.influence import Block, Sections, blocks
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.analysis.response import Effect
from statique.girders.envelopes.trains import worst_stops
from statique.loads.traffic import Train

SIGNS = np.array([[1.0], [-1.0]])

_PIECES_A_BATCH = 60_000


def moving_limits(
    girder: LoadedGirder,
    x: Floats,
    left: Bools,
    effects: Sequence[Effect],
    progress: Progress = silent,
) -> dict[Effect, Floats]:
    """For each effect, the unfactored limits of live load and of traffic, (2, 2, sections)."""
    beam = girder.beam
    found = {
        effect: np.zeros((2, 2, beam.count + 1 if effect == "reaction" else len(x)))
        for effect in effects
    }
    if not girder.live and girder.train is None:
        return found
    segment, t = beam.grid.locate(x, left)
    span = beam.grid.span[segment]
    for block in blocks(beam, None if "reaction" in effects else span):
        loads = _Loads(girder, block)
        for rows in _batches(block, span):
            progress(float(span[rows[0]]) / beam.count, "Moving the loads")
            for effect in (effect for effect in effects if effect != "reaction"):
                sections = Sections(block, effect, segment[rows], t[rows])
                found[effect][:, :, rows] = loads.on_sections(sections, effect)
        if "reaction" in effects:
            found["reaction"][:, :, block.supports] = loads.on_supports()
    return found


def _batches(block: Block, span: Ints) -> Iterator[Ints]:
    inside = np.flatnonzero((span >= block.first) & (span < block.stop))
    size = max(_PIECES_A_BATCH // len(block.edges), 1)
    return (inside[start : start + size] for start in range(0, len(inside), size))


def applies(
    girder: LoadedGirder, train: Train, effect: Effect, areas: Floats, supports: Ints
) -> Bools:
    """For which limits of which lines a train counts; `supports` numbers lines of reactions."""
    counts = np.full(areas.shape, not train.over_piers)
    if train.over_piers and effect == "moment":
        counts[1] = areas.sum(axis=0) < 1e-9 * areas[1]  # a load on all spans hogs here
    elif train.over_piers and effect == "reaction":
        counts[0] = np.isin(supports, np.flatnonzero(girder.beam.springs[:, 0])[1:-1])
    return counts


def _axles(lines: Chains, train: Train, counts: Bools, window: Floats | None = None) -> Floats:
    """The sizes of the limits that count, from the worst stop in either direction."""
    sizes = np.zeros(counts.shape)
    rows, limits = counts.any(axis=0), np.flatnonzero(counts.any(axis=1))
    if not rows.all():
        lines, window = lines.rows(rows), None if window is None else window[:, rows]
    for heading in train.directions() if len(limits) else ():
        stops = worst_stops(lines, heading, (1 - 2 * limits).tolist(), window)
        for limit, stop in zip(limits, stops, strict=True):
            sizes[limit, rows] = np.maximum(sizes[limit, rows], stop.size)
    return sizes


class _Loads:
    """The moving loads of a girder, on the lines of one block."""

    def __init__(self, girder: LoadedGirder, block: Block) -> None:
        self._girder, self._block = girder, block
        self._trains = girder.train.variants if girder.train else ()
        self._whole_spans = girder.live_on == "whole spans"
        self._needs_areas = girder.live or any(t.lane or t.over_piers for t in self._trains)
        self._axles_beyond: dict[Train, Floats] = {}

    def on_supports(self) -> Floats:
        lines = self._block.reaction_lines()
        areas = lines.areas() if self._needs_areas else np.zeros((2, len(lines.edges)))
        live = self._span_areas(lines) if self._whole_spans else areas
        return self._together("reaction", live, areas, lambda t, counts: _axles(lines, t, counts))

    def on_sections(self, sections: Sections, effect: Effect) -> Floats:
        live = areas = np.zeros((2, len(sections.span)))
        if self._needs_areas:
            rigid = self._block.is_rigid
            lines = sections.lines(0.0 if rigid else math.inf)
            live = areas = lines.areas()
            if rigid:
                areas += sections.beyond(self._areas_beyond).sum(axis=1)
            if self._whole_spans:
                live = self._span_areas(lines)
                live += rigid * sections.beyond(self._span_areas(self._block.beyond)).sum(axis=1)
        return self._together(
            effect, live, areas, lambda train, counts: self._axles_on(sections, train, counts)
        )

    def _together(
        self, effect: Effect, live: Floats, areas: Floats, axles: Callable[[Train, Bools], Floats]
    ) -> Floats:
        sizes = np.zeros(areas.shape)
        for train in self._trains:
            counts = applies(self._girder, train, effect, areas, self._block.supports)
            if counts.any():
                sizes = np.maximum(
                    sizes, counts * (axles(train, counts) + train.lane * SIGNS * areas)
                )
        return np.array([self._girder.live * live, SIGNS * sizes])

    @cached_property
    def _areas_beyond(self) -> Floats:
        return self._block.beyond.areas()

    def _span_areas(self, lines: Chains) -> Floats:
        each = lines.span_areas(self._girder.positions)
        return np.array([each.clip(0).sum(axis=1), each.clip(None, 0).sum(axis=1)])

    def _axles_on(self, sections: Sections, train: Train, counts: Bools) -> Floats:
        """A rigid train either touches the section's span, or stands wholly to one side of it."""
        block = self._block
        if train.stretch is not None or not block.is_rigid:
            return _axles(sections.lines(), train, counts)
        margin, slack = train.clearance or 0.0, block.beam.grid.tolerance
        first, last = block.ends + np.array([[-train.length - margin], [margin]])
        if train not in self._axles_beyond:
            endless = np.full(len(first), math.inf)
            aside = np.block([[-endless, last - slack], [first + slack, endless]])
            both = np.ones(aside.shape, dtype=bool)
            self._axles_beyond[train] = SIGNS * _axles(block.beyond, train, both, aside)
        touching = np.array([first - slack, last + slack])[:, sections.span]
        lines = sections.lines(train.length + 2 * margin + 2 * slack)
        apart = SIGNS[..., None] * sections.beyond(self._axles_beyond[train])
        return np.maximum(_axles(lines, train, counts, touching), apart.max(axis=1))
