"""An element's Body as a solid, without the geometry kernel.

Each reader gives None where the Body is not of a kind that it knows; the caller then meshes it.
"""

from collections.abc import Sequence

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.geometry import moved
from statique.core.solids import Carved, Solid
from statique.ifc.physical.geometry.shapes import ARC_STEP, Item, body_items, removed_side
from statique.ifc.reading.curves import curve_points
from statique.ifc.reading.findings import Entity
from statique.ifc.reading.model import Model
from statique.ifc.reading.placements import axis_matrix, direction_of
from statique.ifc.reading.profiles import profile_rings


def solid_of(model: Model, product: Entity, items: list[Item], carved: bool) -> Solid | None:
    """A Body of extrusions, lofts and flat faces; if it may be `carved`, less what cuts it."""
    cutters: list[Item] = []
    for relation in getattr(product, "HasOpenings", ()):
        cutters += body_items(model, relation.RelatedOpeningElement)
    while len(items) == 1 and items[0][0].is_a("IfcBooleanResult"):
        ((item, matrix),) = items
        if item[0] != "DIFFERENCE":
            return None
        items, cutters = [(item[1], matrix)], [*cutters, (item[2], matrix)]
    if cutters and not carved:
        return None
    whole = _joined([_read(model, *item) for item in items])
    if whole is None or not cutters:
        return whole
    voids = _joined(
        [_read(model, *cutter) or _half_space(model, *cutter, whole) for cutter in cutters]
    )
    return voids and Carved(whole.vertices, whole.faces, voids)


def _joined(parts: list[Solid | None]) -> Solid | None:
    found = [part for part in parts if part is not None]
    return Solid.joined(found) if found and len(found) == len(parts) else None


def _read(model: Model, item: Entity, matrix: Floats) -> Solid | None:
    read = _SOLIDS.get(item.is_a())
    return read(model, item, matrix) if read else None


def _half_space(model: Model, item: Entity, matrix: Floats, cut: Solid) -> Solid | None:
    """As much of a half-space as can reach the solid that it cuts."""
    if not item.is_a("IfcHalfSpaceSolid") or not item[0].is_a("IfcPlane"):
        return None
    plane, removed = removed_side(item, matrix, model.units.length)
    reach = (
        1
        + np.linalg.norm(cut.extent - plane[:3, 3], axis=1).sum()
        + np.ptp(cut.extent, axis=0).sum()
    )
    outline, axes = reach * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]), plane
    if item.is_a("IfcPolygonalBoundedHalfSpace"):
        outline = curve_points(item.PolygonalBoundary, model.units)[:, :2]
        axes = matrix @ axis_matrix(item.Position, model.units.length)
    ring, slant = outline @ axes[:3, :2].T + axes[:3, 3], axes[:3, 2] @ removed
    if abs(slant) < 0.05:
        return None
    ring += np.outer((plane[:3, 3] - ring) @ removed / slant, axes[:3, 2])
    return Solid.lofted(np.array([ring, ring + axes[:3, 2] * reach / slant]))


def _lofted(loops: list[list[Floats]], matrices: list[Floats]) -> Solid | None:
    """Through profiles, each an outline and its holes in the (x, y) plane of its matrix."""
    if len({tuple(map(len, rings)) for rings in loops}) > 1:
        return None
    parts = []
    for index, rings in enumerate(zip(*loops, strict=True)):
        placed = [ring @ m[:3, :2].T + m[:3, 3] for ring, m in zip(rings, matrices, strict=True)]
        parts.append(Solid.lofted(np.array(placed), hole=index > 0))
    return Solid.joined(parts)


def _prism(model: Model, item: Entity, matrix: Floats) -> Solid | None:
    start = matrix @ axis_matrix(item.Position, model.units.length)
    end = start.copy()
    end[:3, 3] += start[:3, :3] @ direction_of(item[2]) * item.Depth * model.units.length
    return _lofted([profile_rings(item.SweptArea, model.units)] * 2, [start, end])


def _sectioned(model: Model, item: Entity, matrix: Floats) -> Solid | None:
    """Sections along a straight stretch of an alignment: profile x to the left, y up."""
    places = [matrix @ model.placement_matrix(place) for place in item.CrossSectionPositions]
    if min(place[:3, 0] @ places[0][:3, 0] for place in places) < np.cos(ARC_STEP):
        return None
    profiles = [profile_rings(section, model.units) for section in item.CrossSections]
    return _lofted(profiles, [place[:, [1, 2, 0, 3]] for place in places])


def _triangulated(model: Model, item: Entity, matrix: Floats) -> Solid | None:
    return _indexed(model, item, matrix, np.array(item.CoordIndex))


def _polygonal(model: Model, item: Entity, matrix: Floats) -> Solid | None:
    loops = [loop for face in item.Faces for loop in (face[0], *(face[1] if len(face) > 1 else ()))]
    return _indexed(model, item, matrix, _fans(loops))


def _indexed(model: Model, item: Entity, matrix: Floats, faces: Ints) -> Solid:
    vertices = moved(np.array(item.Coordinates.CoordList) * model.units.length, matrix)
    if renumbered := getattr(item, "PnIndex", None):
        faces = np.array(renumbered)[faces - 1]
    return Solid.from_mesh(vertices, faces - 1)


def _faceted(model: Model, item: Entity, matrix: Floats) -> Solid | None:
    numbers: dict[int, int] = {}
    vertices: list[tuple[float, ...]] = []
    loops = []
    for bound in (bound for face in item[0][0] for bound in face[0]):
        loop = []
        for point in bound[0][0]:
            loop.append(numbers.setdefault(point.id(), len(numbers)))
            if len(numbers) > len(vertices):
                vertices.append(point[0])
        loops.append(loop if bound[1] else loop[::-1])
    return Solid.from_mesh(moved(np.array(vertices) * model.units.length, matrix), _fans(loops))


def _fans(loops: Sequence[Sequence[int]]) -> Ints:
    return np.array([(lp[0], lp[k], lp[k + 1]) for lp in loops for k in range(1, len(lp) - 1)])


_SOLIDS = {
    "IfcExtrudedAreaSolid": _prism,
    "IfcSectionedSolidHorizontal": _sectioned,
    "IfcTriangulatedFaceSet": _triangulated,
    "IfcPolygonalFaceSet": _polygonal,
    "IfcFacetedBrep": _faceted,
}
