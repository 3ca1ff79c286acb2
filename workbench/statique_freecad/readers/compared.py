"""A source as the comparison takes it, and what the comparison found as part of a solution."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from statique.core.arrays import Floats
from statique.core.comparison import MODEL_LAYER, Mismatch
from statique.core.drawing import Item, Lines, Markers
from statique.core.solids import Solid
from statique_freecad.objects.analysis import Solution
from statique_freecad.quantities import METRE
from statique_freecad.readers.shapes import as_array, container_placement, global_shape

SAG = 1e-3
"""How far, in metres, a facet may lie from its curved face. A tolerance must be well above it."""


def matrix_of(placement: Any) -> Floats:
    """A FreeCAD placement as a 4 x 4 matrix in metres."""
    matrix = np.reshape(placement.toMatrix().A, (4, 4))
    matrix[:3, 3] /= METRE
    return matrix


def shape_solids(shape: Any, sag: float = SAG) -> list[Solid]:
    """Each solid of a shape, or else its faces where they close. None for lines and sheets."""
    if shape.Solids:
        return [_meshed(solid, sag) for solid in shape.Solids]
    if len(shape.Faces) < 4 or shape.findPlane():
        return []
    return [solid for solid in [_meshed(shape, sag)] if solid.closed]


def source_solids(source: Any, sag: float = SAG) -> list[Solid]:
    """The bodies of a shape, a mesh or an IFC element, in global axes."""
    if not source.isDerivedFrom("Mesh::Feature"):
        return shape_solids(global_shape(source), sag)
    vertices, facets = source.Mesh.Topology
    solid = Solid.from_mesh(as_array(vertices), np.array(facets, dtype=int).reshape(-1, 3))
    return [solid.placed(matrix_of(container_placement(source)))]


def _meshed(shape: Any, sag: float) -> Solid:
    # A copy, so that the source keeps the mesh that it is shown with.
    vertices, facets = shape.copy().tessellate(sag * METRE)
    return Solid.from_mesh(as_array(vertices), np.array(facets, dtype=int).reshape(-1, 3))


def noted(solution: Solution, mismatches: Iterable[tuple[str, Mismatch]]) -> Solution:
    """With no pass where a named part lacks material, and with the picture of `drawn`."""
    named = list(mismatches)
    missing = tuple(note for subject, each in named for note in each.notes(subject))
    solution = replace(solution, result=solution.result.noting(missing=missing))
    return drawn(solution, [each for _, each in named])


def _merged(items: Iterable[Any]) -> Iterator[Item]:
    """Markers or lines that look alike as one item, so that a large frame stays quick to draw."""
    kinds: dict[Any, list[Any]] = {}
    for item in items:
        look = item.role, item.layer, item.legend, getattr(item, "symbol", "")
        kinds.setdefault(look if isinstance(item, Lines | Markers) else item, []).append(item)
    for alike in kinds.values():
        is_lines = isinstance(alike[0], Lines)
        sizes = {"sizes": np.hstack([each.sizes for each in alike])} if is_lines else {}
        yield replace(alike[0], points=np.vstack([each.points for each in alike]), **sizes)


def drawn(solution: Solution, mismatches: Sequence[Mismatch]) -> Solution:
    """With the places that differ, and the model on an optional layer. Both are in global axes."""
    if not mismatches:
        return solution
    drawing = solution.result.drawing() if solution.drawing is None else solution.drawing
    items = tuple(_merged(item for each in mismatches for item in each.items()))
    added = replace(drawing, items=items).placed(np.linalg.inv(matrix_of(solution.placement)))
    optional = tuple(dict.fromkeys((*drawing.optional, MODEL_LAYER)))
    return replace(solution, drawing=replace(drawing.adding(added.items), optional=optional))
