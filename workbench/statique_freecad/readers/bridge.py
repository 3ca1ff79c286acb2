"""A sketch, solids or IFC elements as the elevation of a bridge."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import Part

from statique.core.errors import InputError
from statique.core.solids import Solid
from statique.ifc.checking import open_model, with_parts
from statique.ifc.reading.meshes import mesh_products
from statique.masonry.bridge.elevation import Elevation
from statique.masonry.bridge.reading import read_elevation
from statique_freecad.objects.freshness import is_analysis
from statique_freecad.readers import ifc
from statique_freecad.readers.bridge_solids import Body, read_bodies
from statique_freecad.readers.plane import Plane, plane_of, plane_through
from statique_freecad.readers.shapes import as_array, global_shape, shape_edges
from statique_freecad.readers.solids import cut_solid
from statique_freecad.readers.sources import expanded
from statique_freecad.resources import tr


def read_bridge(sources: Sequence[Any]) -> tuple[Plane, Elevation]:
    """Solids are read one by one where some are rings, and else cut together on their mid-plane."""
    sources = [each for source in sources for each in _behind(source)]
    models = [each for each in sources if ifc.is_native(each) or _file_of(each)]
    others = expanded([each for each in sources if each not in models])
    shapes = [(each.Label, global_shape(each)) for each in others]
    bodies = [*_ifc_bodies(models), *(b for item in shapes for b in _bodies(*item))]
    drawn = [name for name, shape in shapes if not shape.Solids]
    if bodies and drawn:
        raise InputError(
            tr('"{}" is no solid. Select solids, or sketches, and not both.').format(drawn[0])
        )
    if bodies and (found := read_bodies(bodies)) is not None:
        return found
    if models or not shapes:
        raise InputError(tr("it holds no whole arch. Select both halves of each, and the piers."))
    if bodies:
        middle = cut_solid(Part.makeCompound([shape for _, shape in shapes]), "elevation")
        edges, width = middle.edges, middle.width
        plane = plane_through(others[0], middle.point, middle.normal)
        notes = [f"The solid, {width:.3g} m wide, is cut on its mid-plane."]
        varies = [] if middle.prism else ["the solid's section varies across its width"]
    else:
        edges = [edge for _, shape in shapes for edge in shape_edges(shape)]
        plane, width, notes, varies = plane_of(others[0], np.vstack(edges)), None, [], []
    read = read_elevation([plane.flatten(edge) for edge in edges])
    told = (*plane.notes, *notes, *read.notes)
    missing = (*plane.missing, *varies, *read.missing)
    return plane, replace(read, width=width, notes=told, missing=missing)


def _behind(source: Any) -> list[Any]:
    """Another check stands for what it reads, and never for its own picture."""
    return list(source.Sources) if is_analysis(source) and not _file_of(source) else [source]


def _file_of(source: Any) -> str:
    """The file behind an IFC check, whose elements are no objects of the document."""
    return str(getattr(source, "File", "")) if is_analysis(source) else ""


def _ifc_bodies(sources: list[Any]) -> Iterator[Body]:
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
                yield Body(entity.Name or entity.is_a(), Solid.from_mesh(mesh.vertices, mesh.faces))


def _bodies(name: str, shape: Any) -> Iterator[Body]:
    for solid in shape.Solids:
        vertices, faces = solid.copy().tessellate(solid.BoundBox.DiagonalLength / 20_000)
        yield Body(name, Solid.from_mesh(as_array(vertices), np.array(faces)))
