"""The properties that every masonry structure has."""

from typing import Any

from statique.masonry.joints import ZONES
from statique.masonry.material import Masonry
from statique_freecad.objects.fields import Field
from statique_freecad.readers.substances import weight_and_strength

MASONRY_FIELDS = (
    Field("UnitWeight", "unit weight", 22e3, "Weight of the masonry per volume.", "Masonry"),
    Field(
        "Strength",
        "stress",
        2e6,
        "Greatest compressive stress allowed.",
        "Masonry",
        zero="unlimited",
    ),
    Field(
        "Friction",
        "number",
        0.6,
        "Friction coefficient of the joints.",
        "Masonry",
        zero="unlimited",
    ),
)

CURVE_FIELDS = (
    Field("Thickness", "length", 0.5, "At the crown, where the source is one curve."),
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


def own_masonry(sources: list[Any]) -> dict[str, float]:
    """First values from the material of IFC or Arch elements, where they agree on one."""
    found = {pair for source in sources if (pair := weight_and_strength(source))}
    if len(found) != 1:
        return {}
    from statique.ifc.physical.structures.walls import SAFETY

    ((weight, strength),) = found
    values = {"UnitWeight": weight, "Strength": strength / SAFETY}
    return {name: value for name, value in values.items() if value}


def masonry_of(values: Any) -> Masonry:
    return Masonry(values.UnitWeight, values.Strength or None, values.Friction or None)


def zone_of(values: Any) -> float:
    return ZONES[values.Zone.lower()]
