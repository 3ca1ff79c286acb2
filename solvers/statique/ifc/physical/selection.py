"""The geometry of a few chosen elements, for a command that checks one kind of structure.

The choice itself says what they are, so their classes and materials are not asked.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.ifc.physical.geometry.members import Member
from statique.ifc.physical.geometry.outlines import ArchOutline
from statique.ifc.physical.structures.arches import Arch, arches_of
from statique.ifc.physical.structures.viaducts import Viaduct, viaducts_of
from statique.ifc.physical.structures.walls import elevation_of, section_of
from statique.ifc.physical.topology.contacts import Block
from statique.ifc.physical.topology.parts import Part, read_parts
from statique.ifc.reading.findings import Entity, name_of
from statique.ifc.reading.model import Model
from statique.masonry.wall import Opening


@dataclass(frozen=True, eq=False)
class WallShape:
    """The cross-section `outline` (x, z), which `placement` takes to the world."""

    outline: Floats
    length: float
    openings: tuple[Opening, ...]
    placement: Floats


def _read_as(model: Model, elements: Sequence[Entity], kind: str) -> list[Part]:
    parts = read_parts(model, elements, kind=kind)
    for part in parts:
        if part.fault:
            raise InputError(f"{name_of(part.entity)}: {part.fault}. Choose another element.")
    return parts


def member_of(model: Model, element: Entity) -> Member:
    """The axis and section of a beam or column."""
    return _read_as(model, [element], "member")[0].line


def wall_of(model: Model, element: Entity) -> WallShape:
    (part,) = _read_as(model, [element], "wall")
    block = Block.of(part)
    if not block.straight:
        raise InputError(f"{name_of(element)}: it is not straight in plan. Choose a straight wall.")
    section, elevation = section_of(part.body), elevation_of(block)
    return WallShape(section.points, elevation.length, elevation.openings, section.placement)


def arch_of(model: Model, elements: Sequence[Entity]) -> ArchOutline:
    """One arch or its two halves. Given one half, the other is sought among its class."""
    parts = _read_as(model, elements, "arch")
    arches = arches_of(parts)
    if len(arches) != 1:
        raise InputError(f"The elements make {len(arches)} arches. Choose one, or its two halves.")
    if arches[0].outline.open_end is None:
        return arches[0].outline
    others = [e for e in model.file.by_type(elements[0].is_a()) if e != elements[0]]
    whole = arches_of([*parts, *read_parts(model, others, kind="arch")])[0].outline
    if whole.open_end is not None:
        raise InputError(
            f"{name_of(elements[0])}: it is half an arch, and nothing meets its crown. "
            "Choose a whole arch."
        )
    return whole


def viaduct_of(model: Model, elements: Sequence[Entity]) -> Viaduct:
    """The longest row of arches among the elements, with the piers and fill of the whole model."""
    chosen = [part for part in read_parts(model, elements, kind="arch") if part.arch is not None]
    products = [e for e in model.file.by_type("IfcElement") if not e.is_a("IfcFeatureElement")]
    others = read_parts(model, [e for e in products if e not in {p.entity for p in chosen}])
    arches: list[Arch] = arches_of([*chosen, *others])
    blocks = [Block.of(part) for part in others if part.solid is not None and not part.fault]
    wanted = [arch for arch in arches if set(arch.parts) & set(chosen)]
    found = viaducts_of(wanted, blocks)
    if not found:
        raise InputError("The elements hold no whole arch. Choose the arches of one viaduct.")
    return found[int(np.argmax([len(viaduct.arches) for viaduct in found]))]
