"""The body that a shell's faces and thickness stand for, beside the solid that they belong to."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
import Part
from scipy.spatial import cKDTree

from statique.core.arrays import Floats
from statique.core.comparison import Mismatch
from statique.core.graphs import edge_keys
from statique.core.solids import Solid, unit
from statique_freecad.quantities import METRE
from statique_freecad.readers.remembering import remembered
from statique_freecad.readers.shapes import as_array

_SAG, _TOLERANCE = 0.04, 0.1  # of the thickness
_WIDEST_RIM = 6  # thicknesses


@dataclass(frozen=True, eq=False)
class _InsideItsRim(Mismatch):
    """The model ends square, and a solid may be cut level at its springing."""

    rim: Floats
    reach: float

    @cached_property
    def lacking(self) -> Floats:
        points = Mismatch(self.model, self.source, self.tolerance).lacking
        if not len(points) or not len(self.rim):
            return points
        return points[cKDTree(self.rim).query(points)[0] > self.reach]


def shell_mismatches(
    faces: Sequence[Any], solids: Sequence[Any], thickness: float
) -> list[Mismatch]:
    """One for each solid that has some of the faces, and more than a plain back behind them."""
    owned = ((solid, tuple(any(map(f.isSame, faces)) for f in solid.Faces)) for solid in solids)
    found = (_compared(solid, own, thickness) for solid, own in owned if any(own))
    return [each for each in found if each is not None]


@remembered(16)
def _compared(solid: Any, own: tuple[bool, ...], thickness: float) -> Mismatch | None:
    solid, sag = solid.copy(), _SAG * thickness * METRE
    faces = list(compress(solid.Faces, own))
    skin = Part.Compound(faces)
    sides = [
        (edge, face)
        for edge in skin.Edges
        for face in solid.ancestorsOfType(edge, Part.Face)
        if not any(map(face.isSame, faces))
    ]
    # A pocket or a groove brings faces of its own. A plain back is measured without a fine mesh.
    if len(own) - len({face.hashCode() for _, face in sides}) <= 2 * len(faces):
        return None
    source = Solid.from_mesh(*_mesh(solid, sag))
    widths = (face.Area / face.Length * 2 / METRE for _, face in sides)
    reach = 1.3 * max([thickness, *(each for each in widths if each < _WIDEST_RIM * thickness)])
    counts = (2 + int(4 * edge.Length / METRE / reach) for edge, _ in sides)
    rim = [p for (edge, _), n in zip(sides, counts, strict=True) for p in edge.discretize(Number=n)]
    body = _thickened(*_mesh(skin, sag), thickness)
    return _InsideItsRim(body, source, _TOLERANCE * thickness, as_array(rim), reach)


def _mesh(shape: Any, sag: float) -> tuple[Floats, Any]:
    vertices, facets = shape.tessellate(sag)
    return as_array(vertices), np.array(facets, dtype=int).reshape(-1, 3)


def _thickened(vertices: Floats, faces: Any, thickness: float) -> Solid:
    """A sheet whose faces look outward, and as much behind it."""
    _, first, welded = np.unique(vertices.round(6), axis=0, return_index=True, return_inverse=True)
    sheet, count = Solid(vertices[first], welded.ravel()[faces]), len(first)
    normals = np.zeros((count, 3))
    np.add.at(normals, sheet.faces, sheet.areas[:, None])
    tails, heads = sheet.faces.ravel(), np.roll(sheet.faces, -1, axis=1).ravel()
    _, edge, uses = np.unique(edge_keys(tails, heads, count), return_index=True, return_counts=True)
    a, b = tails[edge[uses == 1]], heads[edge[uses == 1]]
    walls = np.c_[b, a, a + count], np.c_[b, a + count, b + count]
    return Solid(
        np.vstack([sheet.vertices, sheet.vertices - thickness * unit(normals)]),
        np.vstack([sheet.faces, sheet.faces[:, ::-1] + count, *walls]),
    )
