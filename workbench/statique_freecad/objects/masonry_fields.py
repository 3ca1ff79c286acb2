"""The properties that every masonry structure has."""

from typing import Any

from statique.core import usual_values as usual
from statique.masonry.joints import ZONES
from statique.masonry.material import FRICTION_CHECKS, STRENGTH_CHECKS, Masonry
from statique_freecad.objects.fields import Field

MASONRY = ("UnitWeight", "Strength", "Friction")

MASONRY_FIELDS = (
    Field.usual("UnitWeight", usual.MASONRY_WEIGHT, "Weight of the masonry per volume.", "Masonry"),
    Field.usual(
        "Strength",
        usual.MASONRY_STRENGTH.bearing_on(*STRENGTH_CHECKS),
        "Greatest compressive stress allowed.",
        "Masonry",
        zero="unlimited",
    ),
    Field.usual(
        "Friction",
        usual.JOINT_FRICTION.bearing_on(*FRICTION_CHECKS),
        "Friction coefficient of the joints.",
        "Masonry",
        zero="unlimited",
    ),
)

CURVE_FIELDS = (
    Field(
        "Thickness",
        "length",
        0.5,
        "At the crown, where the source is one curve.",
        assumed=usual.THICKNESS,
    ),
    Field(
        "SpringingThickness",
        "length",
        0,
        "At the springings, where the source is one curve.",
        zero="as at the crown",
    ),
    Field(
        "Curve",
        "choice",
        "Intrados",
        "What a single curve stands for.",
        options=("Intrados", "Centre line"),
    ),
)

ZONE_FIELD = Field(
    "Zone",
    "choice",
    "Middle third",
    "The part of each joint that the thrust must keep within.",
    options=tuple(name.capitalize() for name in ZONES),
)


def masonry_of(values: Any) -> Masonry:
    return Masonry(values.UnitWeight, values.Strength or None, values.Friction or None)


def zone_of(values: Any) -> float:
    return ZONES[values.Zone.lower()]
