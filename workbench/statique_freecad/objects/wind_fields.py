"""The wind's properties, for every object that takes wind.

An object adds `*wind_fields(kind)` to its fields and passes `wind=wind_of(values)` to its model.
Its panel hides what does not matter by `wind_applies`.
"""

from dataclasses import replace
from typing import Any, Literal

from statique.core.assumed import Assumed
from statique.core.doubts import Variable, Variables, left_out, setting
from statique.core.errors import InputError
from statique.core.questions import Question
from statique.core.usual_values import BASE_HEIGHT, LOAD, ROUGHNESS, TERRAIN, WALL_ZONE, WIND_SPEED
from statique.loads.wind import Wind
from statique.loads.wind.eurocode import TERRAINS
from statique_freecad.objects import origins
from statique_freecad.objects.fields import Field
from statique_freecad.resources import tr

Exposed = Literal["roof", "wall", "tower", "frame", "any"]

GROUP = "Wind"

LAWS = {
    "EN 1991-1-4": "en",
    "Euler": "euler",
    "Newton": "newton",
    "Duchemin": "duchemin",
    "Grammont": "grammont",
    "Hutton": "hutton",
}
WIND_PROPERTIES = {
    "wind.pressure": "WindPressure",
    "wind.law": "WindLaw",
    "wind.structural_factor": "StructuralFactor",
    "wind.coefficients": "MiddleCoefficient",
    "wind.base_height": "HeightAboveGround",
    "wind.force_coefficient": "ForceCoefficient",
}
"""The property that answers each of the wind's own questions."""


def _field(name: str, kind: Any, default: Any, tip: str, **more: Any) -> Field:
    return Field(name, kind, default, tip, GROUP, **more)


_STRENGTH = (
    _field(
        "WindSpeed",
        "speed",
        0,
        "Basic velocity, from the National Annex.",
        zero="none",
        assumed=WIND_SPEED,
    ),
    _field(
        "WindPressure", "pressure", 0, "Peak pressure, in place of the speed.", zero="by the speed"
    ),
)
_BY_SPEED = (
    _field(
        "Terrain",
        "choice",
        "II",
        "From 0, the sea, to IV, a city.",
        options=tuple(TERRAINS),
        assumed=TERRAIN,
    ),
    _field("Orography", "number", 1, "The factor c0, over 1 on a hill or a cliff."),
)
_COMMON = (
    _field(
        "WindLaw", "choice", "EN 1991-1-4", "The others never give a pass.", options=tuple(LAWS)
    ),
    _field("HeightAboveGround", "length", 0, "Of the lowest point that the wind reaches."),
)
_STRUCTURAL = _field(
    "StructuralFactor", "number", 0, "cs·cd; needed from 15 m up.", zero="1, if low"
)
_ROOF = (
    _field("WindwardCoefficient", "number", 0, "A, of a roof or dome. Suction is negative."),
    _field("MiddleCoefficient", "number", 0, "B, of a roof or dome.", zero="A, B, C not known"),
    _field("LeeCoefficient", "number", 0, "C, of a roof or dome. Suction is negative."),
    _field("InternalPressure", "number", 0.2, "The greater coefficient cpi."),
    _field("InternalSuction", "number", -0.3, "The lesser coefficient cpi."),
)
_WALLS = (
    _field("WindwardWall", "number", 0, "Coefficient D of a building.", zero="Table 7.1"),
    _field("LeeWall", "number", 0, "Coefficient E of a building.", zero="Table 7.1"),
)
_FORCE = _field("ForceCoefficient", "number", 0, "In place of the code's.", zero="by the code")
_ZONE = _field(
    "WallZone",
    "choice",
    "A",
    "A at a free end, to D far from one.",
    options=tuple("ABCD"),
    assumed=WALL_ZONE,
)
_ROUGHNESS = _field(
    "Roughness",
    "small length",
    0,
    "Of a round tower's surface.",
    zero="the worst",
    assumed=ROUGHNESS,
)
_CLAD = _field(
    "CladWidth", "length", 0, "Of the walls and roof on a plane frame.", zero="bare members"
)
_HISTORICAL = (
    _field("WindDip", "angle", 0, "Of the wind below the level."),
    _field("WindSkew", "angle", 0, "Of the wind off the square."),
    _field("LeeSuction", "number", 0, "As a part of the windward pressure, such as 0.33."),
)

_BY_CODE: dict[Exposed, tuple[Field, ...]] = {
    "roof": _ROOF,
    "wall": (_ZONE, _FORCE),
    "tower": (_ROUGHNESS, _FORCE),
    "frame": (_CLAD, _FORCE, *_ROOF, *_WALLS),
    "any": (*_ROOF, *_WALLS, _FORCE),
}


def wind_fields(exposed: Exposed, speed: float = 0) -> tuple[Field, ...]:
    """Vaults, domes and shells are a "roof". With no default `speed` there is no wind."""
    strength = replace(_STRENGTH[0], default=speed), _STRENGTH[1]
    return (*strength, *_BY_SPEED, *_COMMON, _STRUCTURAL, *_BY_CODE[exposed], *_HISTORICAL)


def wind_of(values: Any) -> Wind | None:
    """None where neither a speed nor a pressure is given."""
    if not (values.WindSpeed or values.WindPressure):
        return None
    given, law = vars(values), LAWS[values.WindLaw]
    options: dict[str, Any] = {"clad_width": given.get("CladWidth") or None}
    if law != "en":
        options |= {
            "dip": values.WindDip,
            "skew": values.WindSkew,
            "lee_suction": values.LeeSuction,
        }
    else:
        roof = [given.get(field.name, 0) for field in _ROOF]
        walls = [given.get(field.name, 0) for field in _WALLS]
        if any(roof[:3]) and not roof[1]:
            raise InputError(tr("the roof's coefficients lack B. Give MiddleCoefficient too."))
        if any(walls) and not all(walls):
            raise InputError(
                tr("only one wall coefficient is given. Give WindwardWall and LeeWall.")
            )
        options |= {
            "coefficients": roof[:3] if roof[1] else None,
            "internal": roof[3:],
            "wall_coefficients": walls if any(walls) else None,
            "force_coefficient": given.get("ForceCoefficient") or None,
            "structural_factor": values.StructuralFactor or None,
            "roughness": given.get("Roughness") or None,
            "wall_zone": given.get("WallZone", "A"),
        }
    return Wind(
        speed=None if values.WindPressure else values.WindSpeed,
        pressure=values.WindPressure or None,
        terrain=values.Terrain,
        orography=values.Orography,
        law=law,
        base_height=values.HeightAboveGround,
        **options,
    )


def assumed_wind(obj: Any) -> dict[str, Assumed]:
    """What nobody gave of the wind that acts on an object."""
    by_speed = obj.WindSpeed.Value and not obj.WindPressure.Value
    by_code = (by_speed or obj.WindPressure.Value) and LAWS[obj.WindLaw] == "en"
    names = ["WindSpeed", "Terrain"] * bool(by_speed)
    names += ["WallZone", "Roughness"] * bool(by_code and not getattr(obj, "ForceCoefficient", 0))
    return dict(obj.Proxy.assumed(obj, *names)) | (_blank_coefficients(obj) if by_code else {})


def _blank_coefficients(obj: Any) -> dict[str, Assumed]:
    """Beside a typed B, an A or a C that nobody typed is not thereby zero."""
    is_bare = hasattr(obj, "CladWidth") and not obj.CladWidth.Value
    if is_bare or not getattr(obj, "MiddleCoefficient", 0):
        return {}
    blank = (each for each in (_ROOF[0], _ROOF[2]) if origins.is_assumed(obj, each.name))
    guess = replace(LOAD, usual=0.0, more_helps=None)
    return {each.name: guess.called(each.label.lower(), "number") for each in blank}


def wind_doubts(obj: Any) -> Variables:
    """For a model that has its `wind` as a field."""
    fields = {"WindSpeed": "speed", "Terrain": "terrain"}
    return {
        name: setting(each, "wind", fields[name]) if name in fields else Variable(each)
        for name, each in assumed_wind(obj).items()
    }


def height_left_out(obj: Any) -> list[Question]:
    """For what may be a roof. A peak pressure is the same at any height."""
    by_speed = obj.WindSpeed.Value and not obj.WindPressure.Value
    untold = by_speed and origins.is_assumed(obj, "HeightAboveGround")
    return [left_out("HeightAboveGround", BASE_HEIGHT)] if untold else []


def wind_applies(values: Any, field: Field) -> bool:
    """Whether a field has any effect; true for every field that is not the wind's."""
    if field.group != GROUP or field.name in ("WindSpeed", "WindPressure"):
        return True
    if not (values.WindSpeed or values.WindPressure):
        return False
    if field in _BY_SPEED:
        return not values.WindPressure
    if field in (*_COMMON, _CLAD):
        return True
    if (field in _HISTORICAL) == (LAWS[values.WindLaw] == "en"):
        return False
    clad = getattr(values, "CladWidth", None)
    return clad is None or field not in ((_FORCE,) if clad else (*_ROOF, *_WALLS))
