"""The properties of a soil, for walls and ring walls."""

from typing import Any

import statique as st
from statique.core.assumed import Assumed
from statique.core.usual_values import SATURATED_WEIGHT, SOIL_FRICTION, SOIL_WEIGHT
from statique_freecad.objects.fields import Field

SOIL = "Soil"

SOIL_FIELDS = (
    Field.usual("SoilUnitWeight", SOIL_WEIGHT, "Weight of the moist soil per volume.", SOIL),
    Field.usual("FrictionAngle", SOIL_FRICTION, "Of the soil.", SOIL),
    Field(
        "SaturatedUnitWeight",
        "unit weight",
        0,
        "Below the water table.",
        SOIL,
        zero="as moist",
        assumed=SATURATED_WEIGHT,
    ),
)


def soil_of(values: Any, **more: Any) -> st.Soil:
    saturated = values.SaturatedUnitWeight or None
    return st.Soil(
        values.SoilUnitWeight, values.FrictionAngle, saturated_unit_weight=saturated, **more
    )


def assumed_soil(obj: Any, given: Any, wet: bool, steepest: float = 0) -> dict[str, Assumed]:
    """What nobody gave of the soil. Its friction angle is at least the `steepest` that it holds."""
    assumed = obj.Proxy.assumed(
        obj, "FrictionAngle", "SoilUnitWeight", *["SaturatedUnitWeight"] * wet
    )
    if "FrictionAngle" in assumed:
        assumed["FrictionAngle"] = assumed["FrictionAngle"].within(low=steepest)
    if given.SaturatedUnitWeight and "SoilUnitWeight" in assumed:
        assumed["SoilUnitWeight"] = assumed["SoilUnitWeight"].within(high=given.SaturatedUnitWeight)
    return dict(assumed)
