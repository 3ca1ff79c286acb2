"""Sketches, wires, faces or solids as one figure in a plane."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import Part

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import arc_lengths
from statique.core.solids import Solid
from statique.core.tracing import Tracing, trace
from statique.masonry.likeness import Likeness
from statique.masonry.mortar import without_mortar
from statique_freecad.quantities import METRE
from statique_freecad.readers.meshes import tessellated
from statique_freecad.readers.plane import Plane, plane_of
from statique_freecad.readers.shapes import shape_edges
from statique_freecad.readers.solids import (
    Cut,
    Piece,
    centred_plane,
    mid_plane,
    prism_direction,
    read_body,
    straight_share,
)
from statique_freecad.resources import tr


@dataclass(frozen=True, eq=False)
class Figure:
    """`tracing` is in the plane's (x, z), in metres. `width` is a solid's, square to the plane.

    Pass `notes`, `missing` and `compared` on to the result.
    """

    plane: Plane
    tracing: Tracing
    notes: tuple[str, ...]
    missing: tuple[str, ...]
    width: float | None = None
    compared: tuple[Likeness, ...] = ()


def read_figure(
    sources: Sequence[Any], cut: Cut = "elevation", plane: Plane | None = None
) -> Figure:
    """With a `plane`, such as that of another figure, the edges are projected on it."""
    if not sources:
        raise InputError(tr("there is nothing to read. Select a sketch or a solid."))
    body = read_body(sources)
    if not body.pieces:
        shapes = [shape for _, shape in body.drawn]
        if plane is None and any(len(s.Faces) > 3 and not s.findPlane() for s in shapes):
            return _of_sheet(sources[0], Part.makeCompound(shapes), cut)
        edges = [edge for _, shape in body.drawn for edge in shape_edges(shape)]
        plane = plane or plane_of(sources[0], np.vstack(edges))
        return _traced(plane, [plane.flatten(edge) for edge in edges])
    middle = mid_plane(sources[0], body, prism_direction(body.solid, cut))
    plane = plane or middle.plane
    figure = _traced(plane, [plane.flatten(middle.plane.world(edge)) for edge in middle.edges])
    notes, missing = (middle.note, *figure.notes), (*figure.missing, *body.missing)
    return Figure(plane, figure.tracing, notes, missing, middle.width, (middle.likeness,))


def _of_sheet(source: Any, shape: Any, cut: Cut) -> Figure:
    """A surface has no body to compare, so its area must be that of its cut, drawn out straight."""
    corners = tessellated(shape.Faces).reshape(-1, 3)
    sheet = Solid(corners, np.arange(len(corners)).reshape(-1, 3))
    normal = prism_direction(sheet, cut)
    plane, width = centred_plane(source, corners, normal)
    if not (edges := Piece(source.Label, sheet, curved=shape).cut(plane)):
        raise InputError(tr("its mid-plane cuts nothing. Sketch its section."))
    figure, area = _traced(plane, edges), width * sum(arc_lengths(edge)[-1] for edge in edges)
    varies = straight_share(sheet, normal) < 0.998 or abs(area * METRE**2 / shape.Area - 1) > 0.005
    missing = ("the surface's section varies across its width: sketch each one",) * bool(varies)
    notes = (f"The surface, {width:.3g} m wide, is cut on its mid-plane.", *figure.notes)
    return Figure(plane, figure.tracing, notes, (*figure.missing, *missing), width)


def _traced(plane: Plane, edges: list[Floats]) -> Figure:
    edges, notes = without_mortar(edges)
    tracing = trace(edges)
    return Figure(plane, tracing, (*plane.notes, *notes, *tracing.notes), plane.missing)
