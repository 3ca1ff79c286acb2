"""What a bridge's pass may lean on without right, and the check that shows whether it does."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from statique.core.notes import Note
from statique.core.units import Quantity
from statique.masonry import clamping
from statique.masonry.bridge.lanes import LANE
from statique.masonry.footing import thin_projection, without_projections
from statique.masonry.programme import Programme
from statique.masonry.second_opinion import confirmed, splits, uncracked_blocks

if TYPE_CHECKING:
    from statique.masonry.bridge.model import Bridge
    from statique.masonry.bridge.result import BridgeResult

_ONE_LANE = 4.5
"""On a wider barrel, one vehicle cannot be trusted to load the whole width."""

FRICTION_MARGIN = 1.25
"""The safe theorem is not strict for friction, so a rating that sliding governs needs a margin."""


def settled(
    bridge: Bridge, result: BridgeResult, judge: Callable[[Bridge], BridgeResult]
) -> BridgeResult:
    """`judge` is the plain check, which asks none of this."""
    if result.provisional != "pass":
        return result
    result = result.noting(missing=(*_unshared(result), *_unclamped(result.bridge)))
    if any(splits(ring.voussoirs) > 1 for ring in bridge.rings):
        result = confirmed(result, lambda: judge(_finer(bridge)), uncracked_blocks("voussoirs"))
    supports = bridge.supports or ()
    cut = [each and without_projections(each.outline) for each in supports]
    if any(outline is not None for outline in cut):

        def trimmed() -> BridgeResult:
            pairs = zip(supports, cut, strict=True)
            kept = [s if s is None or c is None else replace(s, outline=c) for s, c in pairs]
            return judge(replace(bridge, supports=kept))

        result = confirmed(result, trimmed, thin_projection("a support"))
    if _joints_slide(result) and bridge.factors.friction < FRICTION_MARGIN:
        cause = "sliding governs, for which the safe theorem is not strict, and it has no margin"
        remedy = f"give a factor of {FRICTION_MARGIN:g} on friction, or a truer friction"
        factors = replace(bridge.factors, friction=FRICTION_MARGIN)
        note = Note("joint", cause, remedy=remedy, key="factors.friction")
        result = confirmed(result, lambda: judge(replace(bridge, factors=factors)), note)
    return result


def _joints_slide(result: BridgeResult) -> bool:
    slips = result.worst.slips if result.worst else ()
    return any(result.bridge.assembly.part_of(joint).kind != "ground" for joint in slips)


def _finer(bridge: Bridge) -> Bridge:
    counts = [splits(ring.voussoirs) for ring in bridge.rings]
    lost = bridge.mortar_loss
    if isinstance(lost, Mapping):
        lost = {(span, joint * counts[span]): depth for (span, joint), depth in lost.items()}
    rings = [ring.split(count) for ring, count in zip(bridge.rings, counts, strict=True)]
    return replace(bridge, rings=rings, mortar_loss=lost)


def _unshared(result: BridgeResult) -> Iterator[Note]:
    """The rating is in proportion to the width that carries it, so this needs no further check."""
    bridge, factor = result.bridge, result.adequacy_factor
    if factor is None or bridge.effective_width or bridge.loaded_width or bridge.width <= _ONE_LANE:
        return
    if (needed := bridge.width / factor) > bridge._widened(LANE):
        cause = "it passes only if ", Quantity(needed, "length"), " of the width share the traffic"
        yield Note("load", cause, remedy="give the loaded width", key="loaded_width")


def _unclamped(bridge: Bridge) -> Iterator[Note]:
    assembly = bridge.assembly
    for span, ring in enumerate(bridge.rings):
        if bridge.masonry.friction is None or clamping.is_wedged(ring):
            continue
        note: Note | None = clamping.UNRATED
        if bridge.train is None:
            weight = bridge.factors.permanent
            real = assembly.programme(weight)
            rough = Programme(real.statics, bridge.masonry, assembly.strength(weight), math.inf)
            note = clamping.unclamped(real, rough, 1.0 * (np.arange(assembly.still) == 3 * span))
        if note is not None:
            yield note.led_by(f"span {span + 1}: ")
