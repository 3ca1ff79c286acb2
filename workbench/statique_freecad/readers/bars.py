"""The lines of drawn edges, and the lines, sections and materials of solid beams and columns."""

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import Part

from statique import InputError, Material, Section
from statique.core.arrays import Bools, Floats, Ints
from statique.ifc.physical.geometry.members import Member
from statique.ifc.physical.topology.skeleton import skeleton_of
from statique.ifc.reading.material_names import is_unusual, read_name
from statique_freecad.readers import ifc
from statique_freecad.readers.anchors import three_points
from statique_freecad.readers.shapes import as_array, edge_points, global_shape
from statique_freecad.readers.substances import linked_material, material_words
from statique_freecad.resources import tr

WHOLE = -1
"""In place of an edge's number: the axis of a solid."""

_TURN_OF_AN_ARC = math.radians(10)


@dataclass(frozen=True, eq=False)
class Bars:
    """Lines and arcs by three `points` each, with the `fractions` of the `edge` that they cover.

    `arms` (p, 2, 3) run from their ends to the centroid; `up` is zero where it is not drawn.
    `seated` (p, 2) marks the ends of solids that only rest on another, and `stations` (p, 2)
    are their distances along the solid.
    """

    points: Floats
    source: Ints
    edge: Ints
    fractions: Floats
    arms: Floats
    up: Floats
    seated: Bools
    stations: Floats

    @staticmethod
    def joined(parts: Sequence["Bars"]) -> "Bars":
        return Bars(*map(np.concatenate, zip(*(vars(p).values() for p in parts), strict=True)))


def drawn_bars(shape: Any, source: int, only: Container[int] | None = None) -> Bars:
    """Lines and circular arcs are exact. Any other curve becomes a chain of arcs."""
    points: list[Any] = []
    numbers, fractions = [], []
    for number, edge in enumerate(shape.Edges):
        if edge.Degenerated or edge.Length < 1e-6 or (only is not None and number not in only):
            continue
        count = _arcs_needed(edge)
        run = three_points(edge) if count == 0 else edge.discretize(Number=2 * count + 1)
        count = count or 1
        for k in range(count):
            points += run[2 * k : 2 * k + 3]
            numbers.append(number)
            fractions.append((k / count, (k + 1) / count))
    size = len(numbers)
    return Bars(
        as_array(points).reshape(-1, 3, 3),
        np.full(size, source),
        np.array(numbers, dtype=int),
        np.reshape(fractions, (-1, 2)),
        np.zeros((size, 2, 3)),
        np.zeros((size, 3)),
        np.zeros((size, 2), dtype=bool),
        np.zeros((size, 2)),
    )


def _arcs_needed(edge: Any) -> int:
    """Zero where the edge's own three points serve."""
    curve = edge.Curve
    if isinstance(curve, Part.Line):
        return 0
    if isinstance(curve, Part.Circle):
        return 0 if edge.LastParameter - edge.FirstParameter < math.pi + 1e-6 else 4
    steps = np.diff(edge_points(edge), axis=0)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    turn = np.linalg.norm(np.diff(steps, axis=0), axis=1).sum()
    return 1 if len(steps) == 1 else int(np.clip(4 * math.ceil(turn / _TURN_OF_AN_ARC / 4), 4, 72))


def solid_bars(members: dict[int, Member], tolerance: float | None) -> Bars:
    """Solids, by their source, joined where they touch. Rigid arms bridge axes that miss."""
    sources, lines = list(members), list(members.values())
    skeleton = skeleton_of(lines, tolerance)
    if not skeleton.bars:
        raise InputError(
            tr("the solids are no longer than their joints. Select beams and columns.")
        )
    ends, owners = skeleton.nodes[skeleton.pairs], skeleton.owner
    stations = np.array([(start.station, end.station) for start, end in skeleton.bars])
    limits = np.array([[skeleton.stops[i][end].station for end in (0, -1)] for i in owners])
    return Bars(
        np.stack([ends[:, 0], ends.mean(axis=1), ends[:, 1]], axis=1),
        np.array(sources)[owners],
        np.full(len(owners), WHOLE),
        (stations - limits[:, :1]) / np.diff(limits),
        np.stack([skeleton.arms(0), skeleton.arms(1)], axis=1),
        skeleton.up,
        np.array([(start.hinged, end.hinged) for start, end in skeleton.bars]),
        stations,
    )


class OwnMaterial(NamedTuple):
    """None where the object names no material that is known.

    An `unusual` one is named, but is of no family or range that the library knows.
    """

    material: Material | None = None
    notes: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    unusual: bool = False


def own_material(obj: Any) -> OwnMaterial:
    """Of an Arch, BIM or NativeIFC object."""
    if ifc.is_native(obj):
        model, entity = ifc.model_of(obj)
        found = model.material(entity)
        is_named = model.material_definition(entity) is not None
        unusual = is_named and (found.material is None or is_unusual(found.name))
        return OwnMaterial(found.material, tuple(model.assumptions), found.missing, unusual)
    if (linked := linked_material(obj)) is None:
        return OwnMaterial()
    named = read_name(words := material_words(linked))
    if named.grade or named.family not in ("steel", "timber", "glulam", "concrete", "masonry"):
        return OwnMaterial(named.grade, unusual=named.grade is None)
    usual = Material.named(named.family)
    guess = f'"{linked.Label}" names no grade of the library, and {usual.name} stands in for it'
    return OwnMaterial(usual, missing=(f"{guess}. Set Material",), unusual=is_unusual(words))


def outline_section(obj: Any) -> Section:
    """The section inside the closed wires of a sketch or face. Its own Y is the depth."""
    shape = global_shape(obj)
    shape.Placement = obj.Placement.inverse().multiply(Part.getShape(obj).Placement)
    wires = [Part.Wire(edges) for edges in Part.sortEdges(shape.Edges)]
    if not all(wire.isClosed() for wire in wires) or shape.BoundBox.ZLength > 1e-3:
        raise InputError(
            tr('"{}" is no closed outline in its own XY plane. Close it.').format(obj.Label)
        )
    wires.sort(key=lambda wire: -wire.BoundBox.DiagonalLength)
    deflection = 2e-4 * wires[0].BoundBox.DiagonalLength
    loops = [as_array(wire.discretize(Deflection=deflection))[:, :2] for wire in wires]
    return Section.from_outline(loops[0], loops[1:], name=obj.Label)
