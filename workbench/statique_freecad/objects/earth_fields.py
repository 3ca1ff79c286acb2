"""The properties of a soil, for walls and ring walls."""

from typing import Any

import statique as st
from statique.core.usual_values import SOIL_FRICTION, SOIL_WEIGHT
from statique_freecad.objects.fields import Field

SOIL = "Soil"
OF_THE_SOIL = ("SoilUnitWeight", "FrictionAngle")

SOIL_FIELDS = (
    Field.usual("SoilUnitWeight", SOIL_WEIGHT, "Weight of the moist soil per volume.", SOIL),
    Field.usual("FrictionAngle", SOIL_FRICTION, "Of the soil.", SOIL),
    Field("SaturatedUnitWeight", "unit weight", 0, "Below the water table.", SOIL, zero="as moist"),
)


def soil_of(values: Any, **more: Any) -> st.Soil:
    saturated = values.SaturatedUnitWeight or None
    return st.Soil(
        values.SoilUnitWeight, values.FrictionAngle, saturated_unit_weight=saturated, **more
    )
