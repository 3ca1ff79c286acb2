"""A sketch, solids or IFC elements as the elevation of a bridge."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from statique.core.errors import InputError
from statique.core.solids import Solid
from statique.ifc.checking import open_model, with_parts
from statique.ifc.reading.meshes import mesh_products
from statique.masonry.bridge.elevation import Elevation
from statique.masonry.bridge.reading import read_elevation
from statique_freecad.objects.freshness import is_analysis
from statique_freecad.readers import ifc
from statique_freecad.readers.bridge_solids import read_bodies
from statique_freecad.readers.plane import Plane, plane_of
from statique_freecad.readers.shapes import shape_edges
from statique_freecad.readers.solids import Piece, mid_plane, prism_direction, read_body
from statique_freecad.readers.sources import expanded
from statique_freecad.resources import tr


def read_bridge(sources: Sequence[Any]) -> tuple[Plane, Elevation]:
    """Solids are read one by one where some are rings, and else cut together on their mid-plane."""
    sources = [each for source in sources for each in _behind(source)]
    models = [each for each in sources if ifc.is_native(each) or _file_of(each)]
    others = expanded([each for each in sources if each not in models])
    body = read_body(others, fineness=4)
    pieces = [*_ifc_pieces(models), *body.pieces]
    if pieces and body.drawn:
        cause = tr('"{}" is no solid. Select solids, or sketches, and not both.')
        raise InputError(cause.format(body.drawn[0][0].Label))
    if pieces and (found := read_bodies(pieces)) is not None:
        return found
    if models or not others:
        raise InputError(tr("it holds no whole arch. Select both halves of each, and the piers."))
    if pieces:
        middle = mid_plane(others[0], body, prism_direction(body.solid, "elevation"))
        plane, read = middle.plane, read_elevation(middle.edges)
        notes = (middle.note, *read.notes)
        read = replace(read, width=middle.width, notes=notes, compared=(middle.likeness,))
    else:
        edges = [edge for _, shape in body.drawn for edge in shape_edges(shape)]
        plane = plane_of(others[0], np.vstack(edges))
        read = read_elevation([plane.flatten(edge) for edge in edges])
    notes, missing = (*plane.notes, *read.notes), (*plane.missing, *read.missing)
    return plane, replace(read, notes=notes, missing=missing)


def _behind(source: Any) -> list[Any]:
    """Another check stands for what it reads, and never for its own picture."""
    return list(source.Sources) if is_analysis(source) and not _file_of(source) else [source]


def _file_of(source: Any) -> str:
    """The file behind an IFC check, whose elements are no objects of the document."""
    return str(getattr(source, "File", "")) if is_analysis(source) else ""


def _ifc_pieces(sources: list[Any]) -> Iterator[Piece]:
    chosen: dict[Any, list[Any]] = {}
    for source in sources:
        chosen.setdefault(_file_of(source) or ifc.project_of(source), []).append(source)
    for home, members in chosen.items():
        model = open_model(home if isinstance(home, str) else ifc.source_of(home))
        products = [e for e in model.file.by_type("IfcElement") if not e.is_a("IfcFeatureElement")]
        if not isinstance(home, str):
            wanted = with_parts(model, [each.GlobalId for each in members])
            products = [product for product in products if product.GlobalId in wanted]
        for key, mesh in mesh_products(model, products)[0].items():
            entity = model.file.by_id(key)
            if len(mesh.faces) > 3:
                yield Piece(
                    entity.Name or entity.is_a(), Solid.from_mesh(mesh.vertices, mesh.faces)
                )
