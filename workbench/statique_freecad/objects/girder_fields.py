"""The properties of a Girder."""

from dataclasses import replace
from typing import Final

from statique import GirderFactors
from statique_freecad.objects.fields import Field
from statique_freecad.objects.member_fields import LIVE_KIND_FIELD, MATERIAL_FIELDS, RULE_FIELDS
from statique_freecad.objects.traffic_fields import TRAFFIC_FIELDS

_LOADS, _SUPPORTS, _FACTORS, _VIEW = "Loads", "Supports", "Factors", "View"
_ENDS = ("Pinned", "Clamped", "Free")
_POSITION: Final = ("Position", "length")
_SUPPORT: Final = ("Support", "number")
_NUMBERED = "Supports count from 0 at the left."

GIRDER_FIELDS = (
    Field(
        "Section",
        "text",
        "",
        'Such as "IPE 400" or "rectangle 200x600"; or one a span, parted by semicolons. '
        "Blank: that of the selected beams.",
    ),
    *(replace(field, group="Structure") for field in MATERIAL_FIELDS),
    Field("Stiffness", "bending stiffness", 0, "EI of every span.", zero="the section's"),
    Field("Restrained", "boolean", False, "Whether both flanges are held sideways all along."),
    Field(
        "LateralLength",
        "length",
        0,
        "The unrestrained length, between lateral restraints.",
        zero="between supports",
    ),
    Field("Dead", "line load", 0, "Permanent, besides the section's self-weight.", _LOADS),
    Field("Live", "line load", 0, "It stands wherever it is unfavourable.", _LOADS),
    Field(
        "LiveOn",
        "choice",
        "Any parts",
        "Whole spans miss the worst effects, and serve for comparison only.",
        _LOADS,
        options=("Any parts", "Whole spans"),
    ),
    LIVE_KIND_FIELD,
    Field(
        "PointLoads",
        "rows",
        (),
        "Permanent and downward, placed from the left end.",
        _LOADS,
        columns=(_POSITION, ("Force", "force")),
    ),
    Field(
        "VariablePointLoads",
        "rows",
        (),
        "Each counts only where it is unfavourable.",
        _LOADS,
        columns=(_POSITION, ("Force", "force")),
    ),
    Field(
        "DistributedLoads",
        "rows",
        (),
        "Permanent and downward, varying linearly from start to end.",
        _LOADS,
        columns=(
            ("Start", "length"),
            ("End", "length"),
            ("At start", "line load"),
            ("At end", "line load"),
        ),
    ),
    Field(
        "TemperatureDifference",
        "temperature change",
        0,
        "How much warmer the top of the section may be than its bottom.",
        _LOADS,
    ),
    *TRAFFIC_FIELDS,
    Field("LeftEnd", "choice", "Pinned", "Free makes an overhang.", _SUPPORTS, options=_ENDS),
    Field("RightEnd", "choice", "Pinned", "Free makes an overhang.", _SUPPORTS, options=_ENDS),
    Field("Continuous", "boolean", True, "If not, there is a hinge on each pier.", _SUPPORTS),
    Field("Anchored", "boolean", False, "Whether the supports can hold it down.", _SUPPORTS),
    Field(
        "MoreSupports",
        "rows",
        (),
        "Supports where the source has no vertex.",
        _SUPPORTS,
        columns=(_POSITION,),
    ),
    Field("Hinges", "rows", (), "Placed from the left end.", _SUPPORTS, columns=(_POSITION,)),
    Field(
        "Springs",
        "rows",
        (),
        f"Supports that sink under load; zero removes one. {_NUMBERED}",
        _SUPPORTS,
        columns=(_SUPPORT, ("Stiffness", "spring stiffness")),
    ),
    Field(
        "RotationalSprings",
        "rows",
        (),
        f"Supports that resist turning. {_NUMBERED}",
        _SUPPORTS,
        columns=(_SUPPORT, ("Stiffness", "rotational stiffness")),
    ),
    Field(
        "Settlement",
        "rows",
        (),
        f"Downward. {_NUMBERED}",
        _SUPPORTS,
        columns=(_SUPPORT, ("Settlement", "small length")),
    ),
    Field(
        "StiffnessProfile",
        "rows",
        (),
        "EI that varies linearly between points, in place of Stiffness. "
        "A position given twice makes a step.",
        "Haunches",
        columns=(_POSITION, ("EI", "bending stiffness")),
    ),
    Field(
        "PermanentFactor", "number", GirderFactors.permanent, "Where it is unfavourable.", _FACTORS
    ),
    Field(
        "FavourableFactor", "number", GirderFactors.favourable, "Where it is favourable.", _FACTORS
    ),
    Field("VariableFactor", "number", GirderFactors.variable, "On live load.", _FACTORS),
    Field("TrafficFactor", "number", 0, "On traffic.", _FACTORS, zero="the load model's"),
    Field(
        "DestabilisingFactor",
        "number",
        GirderFactors.destabilising,
        "On permanent load that lifts a support.",
        _FACTORS,
    ),
    Field(
        "StabilisingFactor",
        "number",
        GirderFactors.stabilising,
        "On permanent load that holds a support down.",
        _FACTORS,
    ),
    *RULE_FIELDS,
    Field("Factored", "boolean", True, "Whether the diagrams show design values.", _VIEW),
    Field(
        "InfluenceLine",
        "choice",
        "None",
        "The effect whose influence line and worst loading are shown.",
        _VIEW,
        options=("None", "Moment", "Shear", "Deflection", "Reaction"),
    ),
    Field("InfluenceAt", "length", 0, "The section, from the left end.", _VIEW),
    Field(
        "Extreme",
        "choice",
        "Larger",
        "Which limit the loads are placed for.",
        _VIEW,
        options=("Larger", "Greatest", "Least"),
    ),
)
