"""The fields of an IFC check, to and from the solver's settings."""

from dataclasses import asdict, replace
from typing import Any

from statique.core.errors import InputError
from statique.ifc.reading.settings import JOINTS, MODELS, SUPPORTS, Settings, SoilSettings
from statique_freecad.objects.fields import Field, Kind
from statique_freecad.resources import tr

_RESTRAINT = {"auto": None, "held": True, "free": False}


def _given(name: str, kind: Kind, tip: str, group: str) -> Field:
    return Field(name, kind, 0, tip, group, zero="not given")


_LOADS = {
    "imposed": _given("Imposed", "pressure", "On floors.", "Loads"),
    "snow": _given("Snow", "pressure", "On roofs, for each area in plan.", "Loads"),
    "finishes": _given("Finishes", "pressure", "Permanent, on slabs.", "Loads"),
    "line_load": _given("LineLoad", "line load", "Imposed, on beams with no slab.", "Loads"),
    "wind": _given("WindPressure", "pressure", "On walls.", "Loads"),
    "fill_unit_weight": _given("FillUnitWeight", "unit weight", "Of fill over arches.", "Loads"),
}
_CHOICES = {
    "model": Field("Model", "choice", "auto", "Where the file has two.", options=MODELS),
    "supports": Field("Supports", "choice", "auto", "The column bases.", options=SUPPORTS),
    "joints": Field("Joints", "choice", "auto", "Between beams and columns.", options=JOINTS),
}
_SOIL = {
    "unit_weight": _given("SoilUnitWeight", "unit weight", "Behind retaining walls.", "Soil"),
    "friction_angle": _given("FrictionAngle", "angle", "Of the soil.", "Soil"),
    "wall_friction": _given(
        "WallFriction", "angle", "Between soil and wall; else ⅔ of FrictionAngle.", "Soil"
    ),
    "slope": _given("Slope", "angle", "Of the ground behind the wall.", "Soil"),
    "surcharge": _given("Surcharge", "pressure", "On the ground behind the wall.", "Soil"),
    "allowable_pressure": _given(
        "AllowablePressure", "pressure", "What the ground may carry.", "Soil"
    ),
    "height": Field("RetainedHeight", "length", 0, "Of the soil.", "Soil", zero="to the top"),
}

SETTINGS_FIELDS = (
    *_CHOICES.values(),
    Field(
        "LateralRestraint",
        "choice",
        "auto",
        "Whether beams are held sideways all along.",
        options=tuple(_RESTRAINT),
    ),
    Field(
        "ContinuousSlabs", "boolean", True, "Whether slabs may run on over their inner supports."
    ),
    *_LOADS.values(),
    *_SOIL.values(),
    Field("SoilTowards", "text", "", 'From wall to soil in plan, as "x y".', "Soil"),
    Field("MoreSettings", "text", "", "Materials, kinds and supports, as in a settings file."),
)


def settings_of(given: Any) -> Settings:
    """`given` has each field as an attribute. A field that is set overrules MoreSettings."""
    values = {key: getattr(given, field.name) for key, field in (_LOADS | _CHOICES).items()}
    values = {key: value for key, value in values.items() if value not in (0, "auto")}
    if given.LateralRestraint != "auto":
        values["lateral_restraint"] = _RESTRAINT[given.LateralRestraint]
    if not given.ContinuousSlabs:
        values["continuous_slabs"] = False
    more = Settings.from_toml(given.MoreSettings)
    soil = {key: value for key, field in _SOIL.items() if (value := getattr(given, field.name))}
    if given.SoilTowards.strip():
        try:
            soil["towards"] = [float(word.strip(",;")) for word in given.SoilTowards.split()]
        except ValueError:
            raise InputError(tr('SoilTowards is not a direction. Give it like "0 1".')) from None
    if soil:
        values["soil"] = (asdict(more.soil) if more.soil else {}) | soil
    return replace(more, **values)


def fields_of(settings: Settings) -> dict[str, Any]:
    """Every field's value in SI. A given zero stays in MoreSettings: no field can say it."""
    soil = settings.soil
    values = {field.name: getattr(settings, key) or 0 for key, field in (_LOADS | _CHOICES).items()}
    values |= {field.name: getattr(soil, key, None) or 0 for key, field in _SOIL.items()}
    values["SoilTowards"] = "{:g} {:g}".format(*soil.towards) if soil and soil.towards else ""
    values["LateralRestraint"] = {v: k for k, v in _RESTRAINT.items()}[settings.lateral_restraint]
    taken: dict[str, Any] = {key: None for key in _LOADS if getattr(settings, key)}
    taken |= dict.fromkeys(_CHOICES, "auto") | {"soil": None, "lateral_restraint": None}
    if soil and soil.wall_friction == 0:
        taken["soil"] = SoilSettings(soil.unit_weight, soil.friction_angle, wall_friction=0.0)
    values["ContinuousSlabs"], taken["continuous_slabs"] = settings.continuous_slabs, True
    return values | {"MoreSettings": replace(settings, **taken).to_toml()}
