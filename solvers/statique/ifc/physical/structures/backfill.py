"""The fill that is modelled against a wall: its side, its height and what lies on it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from statique.core.arrays import Floats
from statique.core.solids import local
from statique.ifc.physical.geometry.outlines import Outline
from statique.ifc.physical.loadpath.takedown import Takedown
from statique.ifc.physical.topology.contacts import Block
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.loads.earth import Soil

_BESIDE = 0.2  # m
_LEVEL = 0.05  # m
_STEPS, _SLICES = 500, 8  # of a wall's height, and of the ground in front


@dataclass(frozen=True)
class Backfill:
    """`height` is above the outline's origin, and `surcharge` the pressure on top."""

    height: float
    surcharge: float
    doubts: tuple[Doubt, ...]


def fill_side(outline: Outline, takedown: Takedown) -> float:
    """1 where fill lies well higher on the outline's +x, −1 on the other side, and else 0."""
    x, z = outline.points.T
    ahead, back = (
        _depth(outline, at, 0, takedown) for at in (x.max() + _BESIDE, x.min() - _BESIDE)
    )
    return float(np.sign(ahead - back) * (abs(ahead - back) > 0.25 * np.ptp(z)))


def front_depth(outline: Outline, takedown: Takedown) -> float:
    """Of the fill on the outline's −x: the least along the wall, and as far out as it is deep."""
    toe = outline.points[:, 0].min() - _BESIDE
    reach = _depth(outline, toe, 0, takedown)
    places = product((toe, toe - reach), np.linspace(-0.45, 0.45, 7) * outline.width)
    return min(_depth(outline, x, along, takedown) for x, along in places) if reach else 0.0


def _depth(outline: Outline, x: float, along: float, takedown: Takedown) -> float:
    """How much of the wall's height has fill beside it, on one vertical."""
    z = outline.points[:, 1]
    levels = z.min() + (np.arange(_STEPS) + 0.5) / _STEPS * np.ptp(z)
    points = outline.world(np.column_stack([np.full(_STEPS, x), levels]))
    line, filled = points[:1] + along * outline.placement[:3, 1], np.zeros(_STEPS, bool)
    for block in takedown.fills:
        spans = block.part.body.pierce(line)
        filled |= ((spans.low < points[:, 2:]) & (spans.high > points[:, 2:])).any(axis=1)
    return float(filled.mean() * np.ptp(z))


def front_forces(outline: Outline, depth: float, soil: Soil) -> Floats:
    """Rows (x, z, Fx, Fz): the least that the ground in front pushes, and its weight on a toe."""
    x, z = outline.points.T
    step = depth / _SLICES
    deep, shallow = (depth - step * (np.arange(_SLICES) + end) for end in (0, 1))
    active = np.tan(np.radians(45 - soil.friction_angle / 2)) ** 2
    pushes = active * soil.unit_weight * (deep**2 - shallow**2) / 2
    levels = z.min() + depth - 2 / 3 * (deep**3 - shallow**3) / (deep**2 - shallow**2)
    faces = np.array([_face(outline, level) for level in levels])
    rows = np.column_stack([faces, levels, pushes, np.zeros(_SLICES)])
    weights = soil.unit_weight * step * (faces - x.min())
    if weights.sum() > 1e-6:
        middle = np.average((faces + x.min()) / 2, weights=weights)
        rows = np.vstack([rows, (middle, levels[0], 0.0, -weights.sum())])
    return rows


def _face(outline: Outline, level: float) -> float:
    """The least x of the outline at a level."""
    start, end = outline.points, np.roll(outline.points, -1, axis=0)
    cut = (start[:, 1] <= level) != (end[:, 1] <= level)
    (x, z), (dx, dz) = start[cut].T, (end - start)[cut].T
    return float((x + (level - z) / dz * dx).min())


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
