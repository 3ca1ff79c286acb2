"""Empirical sizes of arches and abutments (Lévy 1888, §563). First guesses only, in metres."""

import math
from typing import Literal

import numpy as np

from statique.core import geometry, validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.notes import Note
from statique.core.units import Quantity

__all__ = [
    "crown_radius",
    "perronet_thickness",
    "railway_abutment",
    "railway_thickness",
    "road_bridge",
    "thickened_extrados",
]

Shape = Literal["circular", "elliptical"]

# Road bridges with fill level with the crown. Each row: span, crown thickness, then the
# abutment's thickness for each pier height.
_HEIGHTS = {"circular": (0, 1, 2, 3, 4, 6, 8), "elliptical": (1, 2, 3, 4, 5, 6, 8)}
_ROAD_BRIDGES = {
    "circular": (
        (1, 0.36, 0.4, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8),
        (2, 0.4, 0.45, 0.7, 0.8, 0.85, 0.95, 1, 1.1),
        (3, 0.43, 0.5, 0.8, 0.95, 1.05, 1.15, 1.25, 1.35),
        (4, 0.46, 0.6, 0.9, 1.1, 1.2, 1.3, 1.4, 1.5),
        (5, 0.5, 0.65, 1, 1.2, 1.3, 1.45, 1.55, 1.7),
        (6, 0.53, 0.75, 1.1, 1.3, 1.45, 1.6, 1.75, 1.9),
        (7, 0.56, 0.85, 1.2, 1.4, 1.6, 1.75, 1.9, 2.1),
        (8, 0.6, 0.95, 1.3, 1.5, 1.7, 1.85, 2.1, 2.25),
        (9, 0.63, 1.05, 1.4, 1.6, 1.85, 2, 2.25, 2.4),
        (10, 0.67, 1.2, 1.5, 1.75, 2, 2.15, 2.4, 2.6),
        (12, 0.74, 1.4, 1.75, 2, 2.2, 2.4, 2.65, 2.9),
        (15, 0.84, 1.75, 2.1, 2.3, 2.6, 2.8, 3.15, 3.4),
        (20, 1.04, 2.3, 2.65, 2.8, 3.1, 3.35, 3.65, 4),
        (30, 1.35, 3.25, 3.55, 3.8, 4.1, 4.4, 4.8, 5.2),
        (40, 1.69, 4.2, 4.5, 4.8, 5.1, 5.4, 5.8, 6.2),
        (50, 2.06, 5.15, 5.4, 5.8, 6.1, 6.4, 6.8, 7.2),
    ),
    "elliptical": (
        (1, 0.38, 0.65, 0.75, 0.8, 0.85, 0.9, 0.95, 1),
        (2, 0.43, 0.9, 1.05, 1.1, 1.15, 1.2, 1.25, 1.35),
        (3, 0.5, 1.1, 1.35, 1.45, 1.5, 1.6, 1.65, 1.7),
        (4, 0.56, 1.35, 1.65, 1.8, 1.9, 1.95, 2, 2.1),
        (5, 0.61, 1.55, 1.85, 2, 2.1, 2.2, 2.3, 2.4),
        (6, 0.66, 1.65, 1.95, 2.15, 2.3, 2.45, 2.55, 2.7),
        (7, 0.7, 1.75, 2.05, 2.35, 2.5, 2.65, 2.75, 3),
        (8, 0.74, 1.85, 2.25, 2.5, 2.7, 2.85, 3, 3.3),
        (9, 0.79, 1.95, 2.4, 2.7, 2.9, 3.13, 3.25, 3.5),
        (10, 0.84, 2.1, 2.5, 2.8, 3.05, 3.2, 3.4, 3.7),
        (12, 0.95, 2.3, 2.8, 3.15, 3.4, 3.65, 3.8, 4),
        (15, 1.1, 2.6, 3.15, 3.5, 3.9, 4.1, 4.3, 4.6),
        (20, 1.35, 3.2, 3.8, 4.2, 4.5, 4.8, 5, 5.3),
        (30, 1.85, 4.4, 5, 5.4, 5.7, 6.1, 6.4, 6.7),
        (40, 2.35, 5.5, 6.2, 6.6, 6.9, 7.5, 7.8, 8.4),
        (50, 2.85, 6.7, 7.4, 7.8, 8.2, 8.8, 9.2, 9.6),
    ),
}


def crown_radius(span: float, rise: float, shape: Shape = "circular") -> float:
    span, rise = (
        validate.positive("Sizing", "span", span),
        validate.positive("Sizing", "rise", rise),
    )
    if validate.choice("Sizing", "shape", shape, _HEIGHTS) == "elliptical":
        return span**2 / (4 * rise)
    return rise / 2 + span**2 / (8 * rise)


def perronet_thickness(radius: float, cement_mortar: bool = False) -> float:
    """At the crown, from the radius of the intrados there."""
    thickness = validate.positive("Sizing", "radius", radius) / 15 + 0.33
    return thickness * 2 / 3 if cement_mortar else thickness


def railway_thickness(radius: float, fill_depth: float = 0.0) -> float:
    """At the crown, by the German and Russian rule for railway bridges."""
    fill_depth = validate.non_negative("Sizing", "fill_depth", fill_depth)
    return 0.43 + validate.positive("Sizing", "radius", radius) / 10 + fill_depth / 50


def railway_abutment(span: float, rise: float, height: float, fill_depth: float = 0.0) -> float:
    """The thickness of an abutment `height` tall to the springing, by the same rule."""
    span, rise = (
        validate.positive("Sizing", "span", span),
        validate.positive("Sizing", "rise", rise),
    )
    return (
        0.305
        + span / 8 * (3 * span - rise) / (span + rise)
        + validate.non_negative("Sizing", "height", height) / 6
        + validate.non_negative("Sizing", "fill_depth", fill_depth) / 12
    )


def road_bridge(span: float, height: float, shape: Shape = "circular") -> tuple[float, float]:
    """Crown and abutment thickness from the tables: a semicircle, or an ellipse rising span/3."""
    heights = _HEIGHTS[validate.choice("Sizing", "shape", shape, _HEIGHTS)]
    table = np.array(_ROAD_BRIDGES[shape])
    span = validate.between("Sizing", "span", span, table[0, 0], table[-1, 0])
    height = validate.between("Sizing", "height", height, heights[0], heights[-1])
    crown, *abutments = geometry.interpolate(span, table[:, 0], table[:, 1:])
    return float(crown), float(np.interp(height, heights, abutments))


def thickened_extrados(radius: float, thickness: float) -> Floats:
    """The extrados of a semicircle centred on the origin.

    It is an arc that doubles the ring's thickness 60° from the crown, then that arc's tangent
    out to the line of the springing joints.
    """
    radius = validate.positive("Sizing", "radius", radius)
    top = radius + validate.positive("Sizing", "thickness", thickness)
    x, z = (top + thickness) * math.sin(math.pi / 3), (top + thickness) / 2
    if z >= top:
        raise InputError("Sizing: the thickness is too great for this radius. Reduce it.")
    outer = (x**2 + (top - z) ** 2) / (2 * (top - z))
    end = math.asin(x / outer)
    angles = np.linspace(-end, end, 241)
    foot = x + z / math.tan(end)
    arc = np.c_[outer * np.sin(angles), top - outer * (1 - np.cos(angles))]
    return np.vstack([[-foot, 0], arc, [foot, 0]])


def default_thickness(curve: Floats) -> float:
    """Perronet's thickness for any intrados, rounded up to a centimetre.

    The crown radius is that of the circle through the middle of the curve and the points a sixth
    of its length to either side. It is kept within one and a half spans, which flat arches exceed.
    The rule's constant term would swamp a small arch, so a fifth of the size is the most.
    """
    along = geometry.arc_lengths(curve)
    left, middle, right = geometry.interpolate(along[-1] * np.array([2, 3, 4]) / 6, along, curve)
    sides = geometry.lengths(np.array([middle - left, right - middle, right - left]))
    bend = 2 * abs(float(geometry.cross(middle - left, right - middle))) / sides.prod()
    radius = 1 / max(bend, 1 / (1.5 * np.ptp(curve, axis=0).max()))
    most = float(np.ptp(curve, axis=0).max()) / 5
    return min(math.ceil(100 * perronet_thickness(radius) - 1e-3) / 100, most)


def guess_note(thickness: float) -> Note:
    rule = ", by Perronet's rule, up to span/5."
    return Note("geometry", ("Thickness ", Quantity(thickness, "length"), rule))
