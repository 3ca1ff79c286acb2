"""The properties of a Bridge. Spans count from 1, and supports from 0 at the left abutment."""

from typing import Any

from statique.core import usual_values as usual
from statique.masonry.joints import ZONES
from statique.masonry.wall.foundation import SLIDING
from statique_freecad.objects.fields import Field
from statique_freecad.objects.masonry_fields import MASONRY_FIELDS
from statique_freecad.objects.traffic_fields import TRAFFIC_FIELDS

SIZES, SUPPORTS, FILL, TRAFFIC = "Sizes", "Supports", "Fill", "Traffic"
DEFECTS, FACTORS = "Defects", "Factors"

_ENDS = ("As drawn", "Rigid", "Wall")
_PIER_HEIGHT = usual.SIZE.called("height of the piers", "length").at(4.0)
_BUTTRESS_WIDTH = usual.SIZE.called("width of the buttresses", "length").at(1.0)
_COVER = usual.SIZE.called("depth of fill over the crown", "length").at(0.5)


def _rows(name: str, tip: str, group: str, **columns: Any) -> Field:
    return Field(name, "rows", (), tip, group, columns=tuple(columns.items()))


_SIZES = (
    Field(
        "Spans",
        "rows",
        ((10, 2.5),) * 2,
        "Circular arches, by their clear span and rise.",
        SIZES,
        columns=(("Span", "length"), ("Rise", "length")),
        assumed=usual.SIZE.called("spans and rises"),
    ),
    Field.usual("PierHeight", _PIER_HEIGHT, "Up to the springings.", SIZES, zero="rigid"),
    Field("PierThickness", "length", 0, "Between two spans.", SIZES, zero="a sixth of the span"),
    Field("AbutmentHeight", "length", 0, "Up to the springings.", SIZES, zero="rigid"),
    Field(
        "AbutmentThickness", "length", 0, "From face to back.", SIZES, zero="a third of the span"
    ),
)

_STRUCTURE = (
    Field(
        "Layout", "choice", "Source", "Where the geometry comes from.", options=("Source", "Sizes")
    ),
    Field("Thickness", "length", 0, "Of each ring with no extrados drawn.", zero="Perronet's rule"),
    _rows("Thicknesses", "Of single rings.", "Structure", Span="number", Thickness="length"),
    Field("Width", "length", 0, "Of the barrel.", zero="the solids', or 4 m"),
    Field("Voussoirs", "integer", 40, "In each span, unless its joints are drawn."),
    Field(
        "Zone",
        "choice",
        "Whole ring",
        "The part of each joint that the thrust of the permanent loads must keep within.",
        options=tuple(name.capitalize() for name in ZONES),
    ),
)

_TRAFFIC = (
    *TRAFFIC_FIELDS,
    Field.usual(
        "LoadedWidth",
        usual.LOADED_WIDTH,
        "Across the traffic. It widens in the fill.",
        TRAFFIC,
        zero="all",
    ),
    Field(
        "EffectiveWidth",
        "length",
        0,
        "The part of the barrel that carries the traffic.",
        TRAFFIC,
        zero="from the loaded width",
    ),
    Field("ContactLength", "length", 0.25, "Of an axle on the road.", TRAFFIC),
    Field("Positions", "integer", 0, "How many are tried.", TRAFFIC, zero="about 40 a span"),
)

_FILL = (
    Field.usual("FillDepth", _COVER, "Of a level road over the highest extrados.", FILL),
    Field.usual("FillUnitWeight", usual.FILL_WEIGHT, "Weight of the fill per volume.", FILL),
    Field.usual(
        "FillFrictionAngle",
        usual.FILL_FRICTION,
        "With it the fill spreads loads and resists sway.",
        FILL,
        zero="weight alone",
    ),
    Field("SpreadAngle", "angle", 30, "Of loads in the fill, from the vertical.", FILL),
    Field(
        "PassiveShare",
        "number",
        1 / 3,
        "Of Rankine's pressure, where the arch moves into the fill.",
        FILL,
    ),
    Field("Surfacing", "length", 0, "The top layer of the road, within the cover.", FILL),
    Field.usual(
        "SurfacingUnitWeight", usual.SURFACING_WEIGHT, "Weight of that layer per volume.", FILL
    ),
    _rows(
        "DistributedLoads",
        "Such as parapets, on the whole width, at the bridge's own x.",
        FILL,
        Start="length",
        End="length",
        Intensity="line load",
    ),
)

_SUPPORTS = (
    Field("LeftEnd", "choice", _ENDS[0], "What the first span stands on.", SUPPORTS, _ENDS),
    Field("LeftWall", "link", None, "A Wall check, with its earth and foundation.", SUPPORTS),
    Field("RightEnd", "choice", _ENDS[0], "What the last span stands on.", SUPPORTS, _ENDS),
    Field("RightWall", "link", None, "A Wall check, with its earth and foundation.", SUPPORTS),
    Field(
        "Retains",
        "boolean",
        True,
        "The fill presses on the abutments down to their bases.",
        SUPPORTS,
    ),
    Field("RigidPiers", "boolean", True, "A pier that is not drawn does not give way.", SUPPORTS),
    Field("Backing", "length", 0, "Of solid haunches, over the springings.", SUPPORTS, zero="none"),
    _rows(
        "Backings",
        "Over single supports; 0 is the left abutment.",
        SUPPORTS,
        Support="number",
        Height="length",
    ),
    Field(
        "TieCapacity",
        "force",
        0,
        "Design strength of a tie across each span.",
        SUPPORTS,
        zero="none",
    ),
    Field("Buttresses", "link", None, "A sketch of outlines, each against a support.", SUPPORTS),
    Field.usual(
        "ButtressWidth", _BUTTRESS_WIDTH, "Of all the buttresses of one support.", SUPPORTS
    ),
    Field(
        "PierWidth",
        "length",
        0,
        "Of piers and abutments.",
        SUPPORTS,
        zero="the solids', or the barrel's",
    ),
    Field("PierStrength", "stress", 0, "Of piers and abutments.", SUPPORTS, zero="as the rings"),
    Field(
        "AllowablePressure",
        "pressure",
        0,
        "At the edge of each base.",
        SUPPORTS,
        zero="unyielding ground",
    ),
    Field.usual(
        "BaseFriction",
        usual.BASE_FRICTION.bearing_on(SLIDING),
        "Coefficient under each base.",
        SUPPORTS,
    ),
)

_DEFECTS = (
    Field("MortarLoss", "small length", 0, "From every joint, at the intrados.", DEFECTS),
    _rows(
        "MortarLosses",
        "From single joints; 0 is the left springing.",
        DEFECTS,
        Span="number",
        Joint="number",
        Depth="small length",
    ),
    _rows(
        "SupportSpread",
        "How far the springings of a span have moved apart.",
        DEFECTS,
        Span="number",
        Spread="small length",
    ),
)

_FACTORS = (
    Field("PermanentFactor", "number", 1.35, "On all weight, where it is unfavourable.", FACTORS),
    Field("FavourableFactor", "number", 1, "On all weight, where it is favourable.", FACTORS),
    Field("TrafficFactor", "number", 0, "On the traffic.", FACTORS, zero="the load model's"),
    Field("StrengthFactor", "number", 1, "It divides the strength.", FACTORS),
    Field("FrictionFactor", "number", 1, "It divides the friction of joints and bases.", FACTORS),
    Field("PassiveFactor", "number", 1, "It divides the fill's passive pressure.", FACTORS),
    Field("SlidingFactor", "number", 1.5, "The least against sliding on the ground.", FACTORS),
)

BRIDGE_FIELDS = (
    *_SIZES,
    *_STRUCTURE,
    *_TRAFFIC,
    *MASONRY_FIELDS,
    *_FILL,
    *_SUPPORTS,
    *_DEFECTS,
    *_FACTORS,
)
