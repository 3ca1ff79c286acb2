"""The fill that is modelled against a wall: its side, its height and what lies on it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from statique.core.solids import local
from statique.ifc.physical.geometry.outlines import Outline
from statique.ifc.physical.loadpath.takedown import Takedown
from statique.ifc.physical.topology.contacts import Block
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt

_BESIDE = 0.2  # m
_LEVEL = 0.05  # m


@dataclass(frozen=True)
class Backfill:
    """`height` is above the outline's origin, and `surcharge` the pressure on top."""

    height: float
    surcharge: float
    doubts: tuple[Doubt, ...]


def fill_side(outline: Outline, takedown: Takedown) -> float:
    """1 where fill lies on the outline's +x alone, −1 on the other side alone, and else 0."""
    x, z = outline.points.T
    level = z.min() + 0.25 * np.ptp(z)
    beside = outline.world(np.array([(x.max() + _BESIDE, level), (x.min() - _BESIDE, level)]))
    filled = np.zeros(2)
    for block in takedown.fills:
        spans = block.part.body.pierce(beside)
        filled[spans.line[(spans.low < beside[0, 2]) & (spans.high > beside[0, 2])]] = 1
    return float(filled[0] - filled[1])


def backfill(outline: Outline, takedown: Takedown) -> Backfill | None:
    """On the outline's +x, as far back as the wall is high. Its highest point counts."""
    x, z = outline.points.T
    near: dict[Block, float] = {}
    for block in takedown.fills:
        tops = np.column_stack([block.at, block.high])
        across, along = local(tops, outline.placement)[:, :2].T
        behind = (x.mean() < across) & (across < x.max() + np.ptp(z))
        if (within := behind & (np.abs(along) < outline.width / 2)).any():
            near[block] = float(outline.flat(tops[within])[:, 1].max())
    if not near or (height := max(near.values())) < z.min() + _LEVEL:
        return None
    surcharge = max(_pressure_on(block, takedown) for block in near)
    doubts = (doubt for block in near for doubt in _doubts(block, takedown))
    return Backfill(height, surcharge, tuple(doubts))


def _pressure_on(fill: Block, takedown: Takedown) -> float:
    """Its own imposed load and snow, and the mean of each paving over that paving's area."""
    own = takedown.own[fill].values[:, 1:].sum(axis=1) / fill.area
    paved = [0.0]
    for block in takedown.blocks:
        if block.part.kind == "slab" and block.part in takedown.carries.get(fill.part, ()):
            total = sum(r.total.sum() for r in takedown.received[fill] if r.sender is block.part)
            paved.append(total / block.area[block.topmost].sum())
    return float(max(own.max(), *paved))


def _doubts(fill: Block, takedown: Takedown) -> Iterator[Doubt]:
    senders = takedown.carries.get(fill.part, ())
    yield from (doubt for doubt in fill.part.doubts if doubt.kind == "load" and doubt.key)
    for sender in senders:
        if sender.kind == "slab":
            yield from (doubt for doubt in sender.doubts if doubt.kind == "weight")
        elif sender.kind != "fill":
            yield causes.ON_BACKFILL(sender.name)
