"""The properties of a Wall. Levels are heights above its base."""

from statique.core import usual_values as usual
from statique.masonry.wall.foundation import (
    BEARING_CAPACITY,
    BEARING_PRESSURE,
    GROUND_CHECKS,
    SLIDING,
)
from statique_freecad.objects.earth_fields import SOIL, SOIL_FIELDS
from statique_freecad.objects.fields import Field
from statique_freecad.objects.masonry_fields import MASONRY_FIELDS, ZONE_FIELD
from statique_freecad.objects.wind_fields import wind_fields

WATER, LOADS, FOUNDATION, STEM = "Water", "Loads", "Foundation", "Reinforced stem"
BUILDING = "Building wall"

_OF_THE_SOIL_BELOW = BEARING_CAPACITY, SLIDING

_STRUCTURE = (
    Field(
        "Retains",
        "choice",
        "Soil",
        "What presses on the back.",
        options=("Soil", "Water", "Nothing"),
        assumed=usual.RETAINED,
    ),
    Field("Flip", "boolean", False, "Makes the other face the back.", assumed=usual.RETAINED_SIDE),
    Field("Propped", "boolean", False, "A floor holds the top sideways.", assumed=usual.TOP_PROP),
    Field("Beds", "integer", 20, "How many even courses are checked."),
    ZONE_FIELD,
)

_EARTH = (
    *SOIL_FIELDS,
    Field("WallFriction", "angle", 0, "Between soil and wall.", SOIL, zero="2/3 of the soil's"),
    Field("SmoothBack", "boolean", False, "No friction between soil and wall.", SOIL),
    Field("GroundLine", "link", None, "A sketch of the ground behind the wall.", SOIL),
    Field("GroundLevel", "length", 0, "Where the ground meets the back.", SOIL, zero="the top"),
    Field("Slope", "angle", 0, "Of the ground, rising away from the wall.", SOIL),
    Field(
        "EarthPressure",
        "choice",
        "Automatic",
        "Automatic: at rest if propped.",
        SOIL,
        options=("Automatic", "Active", "At rest"),
    ),
    Field("Surcharge", "pressure", 0, "On all the ground behind the wall.", SOIL),
    Field(
        "StripLoads",
        "rows",
        (),
        "Placed from the back.",
        SOIL,
        columns=(("Start", "length"), ("End", "length"), ("Pressure", "pressure")),
    ),
    Field(
        "LineLoads",
        "rows",
        (),
        "Placed from the back.",
        SOIL,
        columns=(("Distance", "length"), ("Load", "line load")),
    ),
    Field(
        "Layers",
        "rows",
        (),
        "Lower soils, by the height of their top.",
        SOIL,
        columns=(("Top", "length"), ("Unit weight", "unit weight"), ("Friction angle", "angle")),
    ),
)

_WATER = (
    Field("WaterLine", "link", None, "A sketch of one level line on either side.", WATER),
    Field("WaterLevel", "length", 0, "Behind the wall.", WATER, zero="dry; a dam is full"),
    Field("FrontWaterLevel", "length", 0, "Of the tailwater.", WATER, zero="dry"),
    Field(
        "Uplift",
        "choice",
        "Cracked",
        "Cracked puts the full head in any crack.",
        WATER,
        options=("Cracked", "Linear", "None"),
    ),
    Field("HeelRule", "boolean", True, "Lévy's rule for the heel of a dam.", WATER),
)

_LOADS = (
    Field("TopLoad", "line load", 0, "Permanent, on the top.", LOADS),
    Field("TopImposed", "line load", 0, "Variable, on the top.", LOADS),
    Field("TopEccentricity", "small length", 0, "From the middle, towards the back.", LOADS),
    Field("SidePressure", "pressure", 0, "Above the retained ground, from either side.", LOADS),
    Field("Acceleration", "number", 0, "Horizontal, in g. It is tried both ways.", LOADS),
    Field(
        "Forces",
        "rows",
        (),
        "Permanent. X runs from the toe towards the back, and Z upward.",
        LOADS,
        columns=(
            ("X", "length"),
            ("Height", "length"),
            ("Force X", "line load"),
            ("Force Z", "line load"),
        ),
    ),
)

_BUILDING = (
    Field("EffectiveHeight", "length", 0, "For buckling.", BUILDING, zero="h if propped, else 2h"),
    Field("Length", "length", 0, "Along the wall.", BUILDING, zero="the solid's, or long"),
    Field(
        "Openings",
        "rows",
        (),
        "Besides any in the solid.",
        BUILDING,
        columns=(
            ("Start", "length"),
            ("Width", "length"),
            ("Sill", "length"),
            ("Height", "length"),
        ),
    ),
)

_FOUNDATION = (
    Field(
        "StandsOn",
        "choice",
        "Ground",
        "A structure is checked elsewhere.",
        FOUNDATION,
        options=("Ground", "Structure"),
        assumed=usual.GROUND.called("ground or structure that it stands on").bearing_on(
            *GROUND_CHECKS
        ),
    ),
    Field.usual(
        "AllowablePressure",
        usual.GROUND_PRESSURE.bearing_on(BEARING_PRESSURE),
        "At the edge.",
        FOUNDATION,
        zero="not known",
    ),
    Field.usual(
        "BaseFriction",
        usual.BASE_FRICTION.bearing_on(SLIDING),
        "Coefficient under the base.",
        FOUNDATION,
        zero="tan φ",
    ),
    Field(
        "FoundationFrictionAngle", "angle", 0, "For bearing capacity.", FOUNDATION, zero="not known"
    ),
    Field.usual(
        "FoundationCohesion",
        usual.COHESION.bearing_on(BEARING_CAPACITY),
        "Drained, of the soil below.",
        FOUNDATION,
    ),
    Field.usual(
        "FoundationUnitWeight",
        usual.GROUND_WEIGHT.bearing_on(*_OF_THE_SOIL_BELOW),
        "Of the soil below.",
        FOUNDATION,
    ),
    Field.usual(
        "FoundationDepth",
        usual.BASE_DEPTH.bearing_on(BEARING_CAPACITY),
        "Of the base, below the ground in front.",
        FOUNDATION,
    ),
    Field("Passive", "boolean", False, "The ground in front resists, and stays.", FOUNDATION),
)

_STEM = (
    Field(
        "Reinforced",
        "choice",
        "Automatic",
        "Automatic: L and T shapes are.",
        STEM,
        options=("Automatic", "Yes", "No"),
    ),
    Field("MomentCapacity", "moment", 0, "Design value for one metre.", STEM, zero="not known"),
    Field("ShearCapacity", "force", 0, "Design value for one metre.", STEM, zero="not known"),
)

WALL_FIELDS = (
    *_STRUCTURE,
    *_EARTH,
    *_WATER,
    *MASONRY_FIELDS,
    *_FOUNDATION,
    Field(
        "Factors",
        "choice",
        "Global",
        "For the checks at the base.",
        "Factors",
        options=("Global", "EN 1997 DA1", "EN 1997 DA2", "EN 1997 DA3"),
    ),
    *_LOADS,
    *wind_fields("wall"),
    *_BUILDING,
    *_STEM,
)
