"""An element's Body as a line with a section, without the geometry kernel.

The object's placement, each mapped item and the solid's own position are applied together. Each
reader gives None where the Body is not of a kind that it knows.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import left_normal, moved
from statique.core.sections import Section
from statique.core.solids import unit
from statique.ifc.physical.geometry.members import Member, box_of, level_up
from statique.ifc.reading.curves import curve_points
from statique.ifc.reading.findings import FAULTS, Entity
from statique.ifc.reading.model import Model
from statique.ifc.reading.placements import (
    axis_matrix,
    direction_of,
    mapped_matrix,
    point_of,
)
from statique.ifc.reading.profiles import Profile, profile_rings

Item = tuple[Entity, Floats]
"""A representation item, and the matrix from its axes to the world's."""

ARC_STEP = np.radians(4)
_DEEPEST = 32
_SHORT = 1.0  # m
_NOT_BODIES = ("BoundingBox", "Curve", "Curve2D", "Curve3D", "GeometricCurveSet", "Annotation2D")
_NOTCHED = "openings or notches cut into it, and the section there is not checked"


def body_items(model: Model, product: Entity) -> list[Item]:
    """The solids of the Body, with mapped items resolved. Empty where there is no Body."""
    shape = product.Representation
    bodies = [
        body
        for body in (shape.Representations if shape else ())
        if body[1] in ("Body", "Facetation", "Mesh", None) and body[2] not in _NOT_BODIES
    ]
    if not bodies:
        return []
    body = next((body for body in bodies if body[1] == "Body"), bodies[0])
    return list(_resolved(body, model.placement(product), model.units.length, 0))


def _resolved(body: Entity, matrix: Floats, scale: float, depth: int) -> Iterator[Item]:
    if depth > _DEEPEST:
        raise InputError("its mapped items refer to one another without end")
    for item in body[3] or ():
        if item.is_a() == "IfcMappedItem":
            inner = matrix @ mapped_matrix(item, scale)
            yield from _resolved(item[0].MappedRepresentation, inner, scale, depth + 1)
        else:
            yield item, matrix


def swept_member(model: Model, product: Entity, items: list[Item]) -> Member | None:
    """The member that one profile sweeps out, shortened by the planes that cut its ends."""
    found = [_item_member(model, item, matrix) for item, matrix in items]
    bars = [bar for bar in found if bar is not None]
    member = _end_to_end(bars) if bars and len(bars) == len(found) else None
    if member is not None and getattr(product, "HasOpenings", None):
        return replace(member, missing=(_NOTCHED,))
    return member


def _end_to_end(bars: list[Member]) -> Member | None:
    """One member from several solids in line, as where a column cuts a beam in two."""
    first = bars[0]
    if len(bars) == 1:
        return first
    if any(len(bar.up) > 1 or np.abs(bar.box - first.box).max() > 1e-6 for bar in bars):
        return None
    offsets = np.array([bar.points for bar in bars]) - first.points[0]
    spans = np.sort(offsets @ first.direction, axis=1)
    spans = spans[np.argsort(spans[:, 0])]
    gaps = spans[1:, 0] - spans[:-1, 1]
    aside = np.abs(np.cross(offsets, first.direction)).max()
    if aside > 1e-3 or gaps.min() < -1e-3 or gaps.max() > 2 * first.depth:
        return None
    ends = np.array([[spans[0, 0]], [spans[-1, 1]]])
    breaks = (spans[:-1, 1] + gaps / 2 - spans[0, 0])[gaps > 1e-3]
    return replace(
        first, points=first.points[0] + ends * first.direction, breaks=tuple(breaks.tolist())
    )


def _item_member(model: Model, item: Entity, matrix: Floats) -> Member | None:
    cutters = []
    if np.abs(matrix[:3, :3].T @ matrix[:3, :3] - np.eye(3)).max() > 1e-6:
        return None
    while item.is_a() in ("IfcBooleanClippingResult", "IfcBooleanResult"):
        if item.Operator != "DIFFERENCE" or not item.SecondOperand.is_a("IfcHalfSpaceSolid"):
            return None
        cutters.append(item.SecondOperand)
        item = item.FirstOperand
    read = _SWEEPS.get(item.is_a())
    member = read(model, item, matrix) if read else None
    for cutter in cutters:
        member = member and _clipped(member, cutter, matrix, model.units.length)
    return member


def _swept(profile: Profile, points: Floats, sides: Floats, ups: Floats) -> Member | None:
    """`sides` and `ups` are the profile's x and y on each piece of the centroid line."""
    if not len(profile.outline):
        return None
    y = np.array([np.cos(profile.angle), np.sin(profile.angle)])
    z = left_normal(y)
    box = box_of((profile.outline - profile.centroid) @ np.array([y, z]).T)
    up, section = z[0] * sides + z[1] * ups, profile.section
    side = y[0] * sides + y[1] * ups
    if section.shape == "rectangle" and not section.principal_angle and abs(side[0, 2]) > 0.75:
        section, box, up = _on_its_side(section), box[:, ::-1], side
    # The section's y and z must be right-handed with the axis, or a channel would face wrongly.
    if np.linalg.det([points[1] - points[0], sides[0], ups[0]]) < 0:
        points, up = points[::-1], up[::-1]
    return Member(points, up, section, box)


@lru_cache(maxsize=256)
def _on_its_side(rectangle: Section) -> Section:
    """Exporters draw a joist's depth along either axis of its profile."""
    return Section.rectangle(rectangle.depth, rectangle.width, name=rectangle.name)


def _extruded(model: Model, item: Entity, matrix: Floats) -> Member | None:
    area, position, direction, depth = (item[index] for index in range(4))
    along = direction_of(direction)
    if abs(along[2]) < 1 - 1e-6:
        return None
    scale = model.units.length
    short = area.is_a() == "IfcArbitraryClosedProfileDef" and depth * scale < _SHORT
    if short and np.ptp(profile_rings(area, model.units)[0], axis=0).max() > 3 * depth * scale:
        return None  # a plan or an elevation, whose section properties nobody needs
    profile, matrix = model.profile(area), matrix @ axis_matrix(position, scale)
    start = np.array([*profile.centroid, 0.0])
    points = moved(np.array([start, start + along * depth * scale]), matrix)
    member = _swept(profile, points, matrix[None, :3, 0], matrix[None, :3, 1])
    # Exporters also extrude a beam's plan or elevation; only a rolled shape proves the direction.
    plain = profile.section.shape in ("rectangle", "outline")
    return None if member is None or (plain and member.length < member.depth) else member


def _revolved(model: Model, item: Entity, matrix: Floats) -> Member | None:
    from scipy.spatial.transform import Rotation

    profile, scale = model.profile(item.SweptArea), model.units.length
    matrix = matrix @ axis_matrix(item.Position, scale)
    centre, axis = point_of(item.Axis.Location, scale), direction_of(item.Axis.Axis)
    angle = item.Angle * model.units.angle
    if not 0 < abs(angle) <= 2 * np.pi + 1e-6:
        raise InputError("it is revolved through more than a full turn, or not at all")
    turns = np.linspace(0, angle, int(np.ceil(abs(angle) / ARC_STEP)) + 1)
    spoke = np.array([*profile.centroid, 0.0]) - centre
    points = centre + Rotation.from_rotvec(turns[:, None] * axis).apply(spoke)
    middles = Rotation.from_rotvec((turns[1:] + turns[:-1])[:, None] / 2 * axis)
    axes = matrix[:3, :3] @ middles.as_matrix()
    return _swept(profile, moved(points, matrix), axes[:, :, 0], axes[:, :, 1])


def _swept_disk(model: Model, item: Entity, matrix: Floats) -> Member | None:
    if item.StartParam or (item.EndParam is not None and not item.Directrix.is_a("IfcPolyline")):
        return None
    points = moved(curve_points(item.Directrix, model.units), matrix)
    points = points[np.r_[True, np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-6]]
    if item.EndParam is not None and item.EndParam < len(points) - 1:
        return None
    outer, inner = (radius * model.units.length for radius in (item[1], item[2] or 0.0))
    section = Section.tube(2 * outer, outer - inner) if inner else Section.round(2 * outer)
    up = np.array([level_up(along) for along in unit(np.diff(points, axis=0))])
    return Member(points, up, section, outer * np.array([[-1.0, -1.0], [1.0, 1.0]]))


_SWEEPS = {
    "IfcExtrudedAreaSolid": _extruded,
    "IfcRevolvedAreaSolid": _revolved,
    "IfcSweptDiskSolid": _swept_disk,
}


def removed_side(half_space: Entity, matrix: Floats, scale: float) -> tuple[Floats, Floats]:
    """The placement of a half-space's plane, and the direction in which it takes material away."""
    plane = matrix @ axis_matrix(half_space.BaseSurface.Position, scale)
    return plane, unit(plane[:3, 2]) * (-1 if half_space.AgreementFlag else 1)


def _clipped(member: Member, cutter: Entity, matrix: Floats, scale: float) -> Member | None:
    """The member less a half-space that cuts one end off. Any other cut needs the mesh."""
    if len(member.points) > 2 or not cutter.BaseSurface.is_a("IfcPlane"):
        return None
    plane, removed = removed_side(cutter, matrix, scale)
    heights = (member.points - plane[:3, 3]) @ removed
    lost = heights.max() / max(abs(removed @ member.direction), 1e-9)
    bounded = cutter.is_a() != "IfcHalfSpaceSolid"
    if abs(removed @ member.direction) < 0.3 or heights.min() >= 0:
        return None
    if bounded and lost > member.depth:
        return None
    if lost <= 0:
        return member
    points = member.points.copy()
    points[np.argmax(heights)] = points[0] + (points[1] - points[0]) * heights[0] / -np.diff(
        heights
    )
    return replace(member, points=points)


def known_points(model: Model, product: Entity) -> Floats:
    """Where an element with no usable Body is: its origin, its solids' origins and its 'Axis'."""
    points = [np.empty((0, 3))]
    with suppress(*FAULTS):
        for item, placed in body_items(model, product):
            if item.is_a("IfcSweptAreaSolid"):
                points.append((placed @ axis_matrix(item[1], model.units.length))[None, :3, 3])
    with suppress(*FAULTS):
        matrix = model.placement(product)
        points.append(matrix[None, :3, 3])
        for axis in (
            shape for shape in product.Representation.Representations if shape[1] == "Axis"
        ):
            for curve, placed in _resolved(axis, matrix, model.units.length, 0):
                line = curve_points(curve, model.units)
                line = moved(np.pad(line, ((0, 0), (0, 3 - line.shape[1]))), placed)
                points.append(np.linspace(line[:-1], line[1:], 20).reshape(-1, 3))
    return np.vstack(points)
