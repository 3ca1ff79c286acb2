"""Arches in a row, and the piers between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statique.core.arrays import Floats
from statique.core.loops import area_of
from statique.core.solids import UP
from statique.ifc.physical.geometry.outlines import ArchOutline, Outline
from statique.ifc.physical.structures.arches import Arch
from statique.ifc.physical.topology.contacts import Block


@dataclass(frozen=True, eq=False)
class Viaduct:
    """Whole arches from left to right, and what they spring from, all in one plane.

    `piers` has one entry more than `arches`: None where no pier is modelled. `top` is the level
    of the fill, if there is any. `left_out` names the half arches that stand on the same piers.
    """

    spans: tuple[Arch, ...]
    supports: tuple[Block | None, ...]
    arches: tuple[ArchOutline, ...]
    piers: tuple[Outline | None, ...]
    top: float | None
    left_out: tuple[str, ...]

    @property
    def width(self) -> float:
        return min(arch.width for arch in self.arches)

    @property
    def placement(self) -> Floats:
        return self.arches[0].placement


def viaducts_of(arches: Sequence[Arch], blocks: Sequence[Block]) -> list[Viaduct]:
    """Every whole arch is in one; an arch that shares no pier is a row of one."""
    ends = {arch: arch.abutments(blocks) for arch in arches}
    waiting = [arch for arch in arches if arch.outline.open_end is None]
    found = []
    while waiting:
        row = [waiting.pop(0)]
        for arch in row:
            piers = {block for block in ends[arch] if block and block.part.kind == "pier"}
            beside = [
                other
                for other in waiting
                if piers & set(ends[other]) and other.outline.in_plane_of(arch.outline)
            ]
            row += beside
            waiting = [other for other in waiting if other not in beside]
        plane = row[0].outline
        row.sort(key=lambda arch: arch.outline.seen_in(plane).points[:, 0].mean())
        found.append(_viaduct(row, plane, ends, blocks))
    return found


def _viaduct(
    row: list[Arch], plane: Outline, ends: dict[Arch, list[Block | None]], blocks: Sequence[Block]
) -> Viaduct:
    facing = [
        1 if arch.outline.placement[:3, 0] @ plane.placement[:3, 0] > 0 else -1 for arch in row
    ]
    sides = [ends[arch][::way] for arch, way in zip(row, facing, strict=True)]
    supports = (*(left for left, _ in sides), sides[-1][1])
    outlines = tuple(arch.outline.seen_in(plane) for arch in row)
    halves = (
        a for a in ends if a.outline.open_end is not None and set(ends[a]) & {*supports} - {None}
    )
    crowns = plane.world(
        np.array([arch.extrados[np.argmax(arch.extrados[:, 1])] for arch in outlines])
    )
    haunches = plane.world(np.array([arch.intrados[0] for arch in outlines]))
    fills = [block.part.body for block in blocks if block.part.kind == "fill"]
    tops = [z for fill in fills for z in fill.pierce(np.vstack([crowns, haunches])).high]
    return Viaduct(
        tuple(row),
        supports,
        outlines,
        tuple(_pier(block, plane) for block in supports),
        float(max(tops) - plane.placement[2, 3]) if tops else None,
        tuple(f"{arch.name} is half an arch, with nothing to take its thrust" for arch in halves),
    )


def _pier(block: Block | None, plane: Outline) -> Outline | None:
    if block is None or block.part.kind != "pier":
        return None
    solid = block.part.body
    loops = solid.cut(plane.placement[:3, 3], plane.placement[:3, 0], UP)
    if len(loops) != 1:
        return None
    return Outline(loops[0], solid.volume / area_of(loops[0]), plane.placement)
