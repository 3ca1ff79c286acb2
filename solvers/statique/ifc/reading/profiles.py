"""An IfcProfileDef as a `Section`, and where that section lies in the profile's plane."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import moved
from statique.core.sections import Section
from statique.ifc.reading.curves import curve_points
from statique.ifc.reading.findings import Entity
from statique.ifc.reading.placements import axis_matrix, operator_matrix
from statique.ifc.reading.properties import stated_properties
from statique.ifc.reading.units import Units, number_in


@dataclass(frozen=True, eq=False)
class Profile:
    """`outline`, `holes` and `centroid` are in the profile's x and y, in metres.

    `angle` turns the profile's x to the section's width as drawn, in radians. The section's own
    `principal_angle` comes on top. A profile known only by its properties has no outline.
    """

    section: Section
    outline: Floats
    holes: tuple[Floats, ...]
    centroid: Floats
    angle: float = 0.0


_STANDARD: dict[str, tuple[Callable[..., Section], tuple[str, ...]]] = {
    "IfcRectangleProfileDef": (Section.rectangle, ("XDim", "YDim")),
    "IfcRectangleHollowProfileDef": (
        Section.box,
        ("XDim", "YDim", "WallThickness", "OuterFilletRadius"),
    ),
    "IfcCircleProfileDef": (lambda r, name: Section.round(2 * r, name=name), ("Radius",)),
    "IfcCircleHollowProfileDef": (
        lambda r, t, name: Section.tube(2 * r, t, name=name),
        ("Radius", "WallThickness"),
    ),
    "IfcIShapeProfileDef": (
        Section.i,
        ("OverallWidth", "OverallDepth", "WebThickness", "FlangeThickness", "FilletRadius"),
    ),
    "IfcUShapeProfileDef": (
        Section.channel,
        ("FlangeWidth", "Depth", "WebThickness", "FlangeThickness", "FilletRadius"),
    ),
    "IfcTShapeProfileDef": (
        Section.tee,
        ("FlangeWidth", "Depth", "WebThickness", "FlangeThickness", "FilletRadius"),
    ),
    "IfcLShapeProfileDef": (
        lambda b, h, t, r, name: Section.angle(b or h, h, t, r, name=name),
        ("Width", "Depth", "Thickness", "FilletRadius"),
    ),
}

_TABULATED = {
    "area": ("CrossSectionArea", "area", 0.1),
    "inertia_y": ("MomentOfInertiaY", "inertia", 0.1),
    "inertia_z": ("MomentOfInertiaZ", "inertia", 0.1),
    "torsion_constant": ("TorsionalConstantX", "inertia", 0.3),
}
"""For each field: its property, its measure, and how far it may be from the shape's own value."""


def read_profile(profile: Entity, units: Units) -> Profile:
    """Raises `InputError` for a profile that is not understood."""
    name = profile.ProfileName if isinstance(profile.ProfileName, str) else ""
    if profile.is_a() == "IfcProfileDef":
        values = _tabulated(profile, units)
        if "area" not in values:
            raise InputError(f"the profile #{profile.id()} has neither a shape nor an area")
        return Profile(Section(**values, name=name), np.empty((0, 2)), (), np.zeros(2))  # type: ignore[arg-type]
    if profile.is_a() in _STANDARD:
        found = _standard(profile, units, name)
    else:
        outline, *holes = profile_rings(profile, units)
        section = Section.from_outline(outline, holes, name=name)
        found = Profile(section, outline, tuple(holes), np.array(section.centroid))
    return replace(found, section=_refined(found.section, _tabulated(profile, units)))


def _tabulated(profile: Entity, units: Units) -> dict[str, float]:
    stated = stated_properties(profile)
    return {
        field: number * units.scale(measure, stated[key][1])
        for field, (key, measure, _) in _TABULATED.items()
        if key in stated and (number := number_in(stated[key][0]) or 0.0) > 0
    }


def _refined(section: Section, tabulated: dict[str, float]) -> Section:
    """Tables know the fillets and tapers that a profile leaves out, but only small differences."""
    close = {
        field: value
        for field, value in tabulated.items()
        if abs(value - getattr(section, field)) <= _TABULATED[field][2] * getattr(section, field)
    }
    return replace(section, **close) if close and not section.principal_angle else section  # type: ignore[arg-type]


def _sizes(profile: Entity, units: Units, *names: str) -> list[float]:
    return [(getattr(profile, name, None) or 0.0) * units.length for name in names]


def _standard(profile: Entity, units: Units, name: str) -> Profile:
    build, dimensions = _STANDARD[profile.is_a()]
    section = build(*_sizes(profile, units, *dimensions), name=name)
    position = axis_matrix(profile.Position, units.length)
    turn = math.radians(section.principal_angle)
    drawn = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    assert section.outline is not None
    outline, *holes = (
        moved(ring @ drawn + section.centroid, position)
        for ring in (section.outline, *section.holes)
    )
    centroid = moved(np.array(section.centroid), position)
    angle = math.atan2(position[1, 0], position[0, 0])
    return Profile(section, outline, tuple(holes), centroid, angle)


def profile_rings(profile: Entity, units: Units) -> list[Floats]:
    """The outline, then the holes."""
    if profile.is_a() in _STANDARD:
        found = _standard(profile, units, "")
        return [found.outline, *found.holes]
    if profile.is_a("IfcArbitraryClosedProfileDef"):
        curves = (profile.OuterCurve, *getattr(profile, "InnerCurves", ()))
        rings = [curve_points(curve, units)[:, :2] for curve in curves]
        return [r[:-1] if np.abs(r[0] - r[-1]).max() < 1e-7 else r for r in rings]
    if profile.is_a("IfcDerivedProfileDef"):
        mirrored = profile.is_a() == "IfcMirroredProfileDef"
        change = np.diag([-1, 1, 1, 1]) if mirrored else operator_matrix(profile[3], units.length)
        return [moved(ring, change) for ring in profile_rings(profile.ParentProfile, units)]
    if profile.is_a("IfcCenterLineProfileDef"):
        line = curve_points(profile.Curve, units)[:, :2]
        return [_thickened(line, profile.Thickness * units.length)]
    if profile.is_a("IfcCompositeProfileDef") and len(profile.Profiles) == 1:
        return profile_rings(profile.Profiles[0], units)
    outline = _parametric_outline(profile, units)
    return [moved(outline, axis_matrix(profile.Position, units.length))]


def _thickened(line: Floats, thickness: float) -> Floats:
    """The outline of a strip about a centre line, with mitred corners."""
    steps = np.diff(line, axis=0)
    normals = steps[:, ::-1] * (-1, 1) / np.linalg.norm(steps, axis=1, keepdims=True)
    before, after = np.vstack([normals[:1], normals]), np.vstack([normals, normals[-1:]])
    offset = (before + after) / (1 + np.sum(before * after, axis=1, keepdims=True)) * thickness / 2
    return np.vstack([line - offset, (line + offset)[::-1]])


def _parametric_outline(profile: Entity, units: Units) -> Floats:
    """The less common shapes, about the centre of their bounding box, without their fillets."""

    def sizes(*names: str) -> list[float]:
        return _sizes(profile, units, *names)

    def doubled(half: list[tuple[float, float]], mirror: tuple[int, int]) -> Floats:
        points = np.array(half)
        return np.vstack([points, (points * mirror)[:: mirror[0] * mirror[1]]])

    kind = profile.is_a().removeprefix("Ifc").removesuffix("ProfileDef")
    if kind == "AsymmetricIShape":
        b, h, web, bottom = (profile[index] * units.length for index in range(3, 7))
        top_width, top = sizes("TopFlangeWidth", "TopFlangeThickness")
        low, high = bottom - h / 2, h / 2 - (top or bottom)
        half = [(b / 2, -h / 2), (b / 2, low), (web / 2, low), (web / 2, high)]
        return doubled([*half, (top_width / 2, high), (top_width / 2, h / 2)], (-1, 1))
    if kind == "CShape":
        b, h, t, lip = sizes("Width", "Depth", "WallThickness", "Girth")
        x, y = b / 2, h / 2
        half = [(-x, y), (x, y), (x, y - lip), (x - t, y - lip), (x - t, y - t), (t - x, y - t)]
        return doubled(half, (1, -1))
    if kind == "ZShape":
        b, h, web, t = sizes("FlangeWidth", "Depth", "WebThickness", "FlangeThickness")
        x, y = b - web / 2, h / 2
        return doubled([(-web / 2, -y), (x, -y), (x, t - y), (web / 2, t - y)], (-1, -1))
    if kind == "Trapezium":
        b, top, h, offset = sizes("BottomXDim", "TopXDim", "YDim", "TopXOffset")
        return np.array([(0, 0), (b, 0), (offset + top, h), (offset, h)]) - (b / 2, h / 2)
    angles = np.linspace(0, 2 * np.pi, 96, endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    if kind == "Ellipse":
        return circle * sizes("SemiAxis1", "SemiAxis2")
    if kind == "RoundedRectangle":
        b, h, radius = sizes("XDim", "YDim", "RoundingRadius")
        corner = np.sign(circle + np.roll(circle, -1, axis=0))
        return circle * radius + corner * (b / 2 - radius, h / 2 - radius)
    raise InputError(f"a profile of the class {profile.is_a()} is not understood")
