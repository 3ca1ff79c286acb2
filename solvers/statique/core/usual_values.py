"""Every value that Statique assumes: its usual value, its range, and the reason for both.

The ranges are judgement, not a standard's. Each covers what an engineer would accept unseen, and
its reason says what lies outside it. A value with no range is a guess.
"""

import math
from dataclasses import replace

from statique.core.assumed import Assumed

# ---- Masonry

MASONRY_WEIGHT = Assumed(
    "unit weight of the masonry",
    22e3,
    "unit weight",
    ends=(16e3, 27e3),
    either_way=True,
    reason="From solid brick to granite. Hollow and aerated blocks are lighter.",
)
MASONRY_STRENGTH = Assumed(
    "strength of the masonry",
    2e6,
    "stress",
    ends=(1e6, 15e6),
    passing="passes if the masonry bears {} or more",
    reason="The stress allowed, from brick in lime mortar to granite ashlar. Loose rubble and "
    "earth are weaker.",
)
JOINT_FRICTION = Assumed(
    "friction of the joints",
    0.6,
    "number",
    ends=(0.5, 0.85),
    reason="From smooth, weak mortar beds to rough dry stone. A damp-proof sheet has less.",
)

# ---- Wind

WIND_SPEED = Assumed(
    "basic wind speed",
    24.0,
    "speed",
    more_helps=False,
    passing="passes up to {}",
    reason="It is the site's, from the National Annex.",
)
TERRAIN = Assumed(
    "terrain category",
    "II",
    ends=("0", "IV"),
    choices={name: name for name in ("0", "I", "II", "III", "IV")},
    passing="passes in terrain {} or rougher",
    reason="From the open sea to a city (EN 1991-1-4, Table 4.1).",
)

WALL_ZONE = Assumed(
    "wind zone of the wall",
    "A",
    ends=("A", "D"),
    choices={name: name for name in "ABCD"},
    passing="passes in zone {} or further in",
    reason="From the free end of a wall to far from one (EN 1991-1-4, 7.4.1).",
)
ROUGHNESS = Assumed(
    "roughness of the tower",
    0.0,
    ends=(0.0, 2e-4),
    choices={0.0: "the worst", 2e-4: "0.2 mm"},
    reason="From the roughest that the code knows to smooth concrete.",
)

# ---- Fill, soil and ground

FILL_WEIGHT = Assumed(
    "unit weight of the fill",
    18e3,
    "unit weight",
    ends=(15e3, 22e3),
    either_way=True,
    reason="From loose earth to compacted, wet gravel. Ash and foamed concrete are lighter.",
)
FILL_FRICTION = Assumed(
    "friction angle of the fill",
    30.0,
    "angle",
    ends=(20.0, 45.0),
    reason="From clay to crushed stone. Behind an abutment it acts either way.",
)
SOIL_WEIGHT = Assumed(
    "unit weight of the soil",
    19e3,
    "unit weight",
    ends=(22e3, 16e3),
    either_way=True,
    reason="From wet gravel to loose, dry sand. It pushes, and on a heel it also steadies.",
)
SATURATED_WEIGHT = Assumed(
    "saturated unit weight of the soil",
    0.0,
    ends=(23e3, 0.0),
    either_way=True,
    choices={23e3: "23 kN/m³", 0.0: "as moist"},
    reason="From dense gravel to a soil whose pores are already full.",
)
SOIL_FRICTION = Assumed(
    "friction angle of the soil",
    30.0,
    "angle",
    ends=(20.0, 45.0),
    either_way=True,
    reason="From drained clay to crushed stone. A small thrust leaves more weight on the heel.",
)
LOAD_SPREAD = Assumed(
    "friction angle of a vault's fill",
    0.0,
    ends=(0.0, 30.0),
    either_way=True,
    choices={0.0: "weight alone", 30.0: "30°"},
    reason="Loose rubbish hands a load straight down, and packed fill spreads it.",
)
SURFACING_WEIGHT = Assumed(
    "unit weight of the surfacing",
    23e3,
    "unit weight",
    ends=(18e3, 25e3),
    either_way=True,
    reason="From ballast to a concrete slab.",
)
LOADED_WIDTH = Assumed(
    "width across the axles",
    3.0,
    "length",
    ends=(1.8, 4.5),
    reason="From the track of one lorry to a vehicle that fills a wide lane.",
)
TOP_ECCENTRICITY = Assumed(
    "eccentricity of the top load",
    "none",
    ends=("a sixth of the top to the front", "a sixth to the back"),
    either_way=True,
    reason="A floor bears on a triangle of stress, from either side.",
)
GROUND_WEIGHT = Assumed(
    "unit weight of the ground below",
    19e3,
    "unit weight",
    ends=(16e3, 22e3),
    reason="From loose sand to dense gravel. What it bears grows with its weight.",
)
GROUND_PRESSURE = Assumed(
    "pressure that the ground may bear",
    200e3,
    "pressure",
    ends=(50e3, 10e6),
    passing="passes if the ground bears {} or more",
    reason="From soft clay or loose sand to hard rock. Peat and made ground bear less.",
)
BASE_FRICTION = Assumed(
    "friction under the base",
    0.5,
    "number",
    ends=(0.25, 0.8),
    reason="From a smooth base on clay to concrete cast on rock.",
)


def on_soil(friction: Assumed, angle: float) -> Assumed:
    """The friction under a base once the soil's angle φ is known: tan φ where it is cast in place,
    and tan ⅔φ where it is precast and smooth (EN 1997-1, 6.5.3).
    """
    smooth, cast = (math.tan(math.radians(share * angle)) for share in (2 / 3, 1))
    return replace(friction, usual=cast, ends=(smooth, cast))


BASE_DEPTH = Assumed(
    "depth of the base below the ground in front",
    0.0,
    "length",
    ends=(0.0, 1.5),
    reason="From a base on the surface to one below frost and shrinkage.",
)
COHESION = Assumed(
    "drained cohesion of the ground below",
    0.0,
    "pressure",
    ends=(0.0, 20e3),
    reason="From sand to stiff clay.",
)
RETAINED_SIDE = Assumed(
    "side that it retains",
    False,
    ends=(False, True),
    either_way=True,
    choices={False: "the one shown", True: "the other"},
    passing="passes if it is {}",
    reason="A sketch retains on its right, but a solid has no right and left.",
)
RETAINED = Assumed(
    "soil or water that it retains",
    None,
    reason="An outline does not show what presses on it.",
)
GROUND = Assumed(
    "ground under the base",
    None,
    reason="What lies behind a wall says nothing of what lies under it.",
)

# ---- Sizes

THICKNESS = Assumed(
    "thickness",
    None,
    "length",
    more_helps=True,
    passing="needs {}",
    reason="A rule of thumb says what a builder might have chosen, not what was built.",
)
TOWER_PLAN = Assumed(
    "plan of the tower",
    0,
    ends=(4, 0),
    either_way=True,
    choices={4: "square", 0: "round"},
    passing="passes if it is {}",
    reason="A sketched section is the same for both.",
)
TOP_PROP = Assumed(
    "support of the wall's top",
    False,
    ends=(False, True),
    choices={False: "free", True: "held by a floor"},
    passing="passes if it is {}",
    reason="What loads the top of a wall may also hold it.",
)
SIZE = Assumed(
    "sizes",
    None,
    reason="Sizes that were neither drawn nor typed are only a sample.",
)

# ---- Members

SECTION = Assumed(
    "section",
    None,
    reason="One that suits the span says nothing of the member that is there.",
)
SUPPORTS = Assumed(
    "supports",
    None,
    reason="Where a structure is held, and how, changes every force in it.",
)
CONTINUITY = Assumed(
    "continuity over the supports",
    True,
    choices={True: "continuous"},
    reason="Beams that meet end to end may or may not be joined to carry a moment.",
)
BARREL_BAYS = Assumed(
    "continuity of the barrel",
    False,
    ends=(True, False),
    either_way=True,
    choices={True: "one bay of many", False: "a single bay"},
    passing="passes as {}",
    reason="A profile is the same for both. Continuity eases the midspan, and loads the ends.",
)
MATERIAL = Assumed(
    "material",
    None,
    reason="A solid section may be of timber, concrete or metal; only a rolled shape shows which.",
)


def _grade(family: str, *names: str, reason: str) -> Assumed:
    choices = {name: name for name in names}
    return Assumed(
        f"grade of the {family}",
        names[0],
        ends=(names[0], names[-1]),
        choices=choices,
        passing="passes in {}",
        reason=reason,
    )


STEEL_GRADE = _grade(
    "steel",
    "S235",
    "S275",
    "S355",
    reason="The grades in stock. Steel from before 1950 may be weaker.",
)
TIMBER_GRADE = _grade(
    "timber",
    "C16",
    "C18",
    "C24",
    "C30",
    reason="Graded softwood. Ungraded or decayed wood is weaker.",
)
GLULAM_GRADE = _grade(
    "glulam", "GL24c", "GL24h", "GL28h", "GL32h", reason="The classes of EN 14080 in stock."
)
CONCRETE_GRADE = _grade(
    "concrete",
    "C25/30",
    "C35/45",
    "C50/60",
    reason="Only its stiffness counts, until its bars are known.",
)
GRADES = {
    "steel": STEEL_GRADE,
    "timber": TIMBER_GRADE,
    "glulam": GLULAM_GRADE,
    "concrete": CONCRETE_GRADE,
}
"""By family, where that is known and the grade is not."""

LATERAL_RESTRAINT = Assumed(
    "lateral restraint of the beams",
    False,
    ends=(False, True),
    choices={False: "free between supports", True: "restrained all along"},
    passing="passes if {}",
    reason="From a bare beam to one that a floor or a deck holds all along.",
)
LOAD_HEIGHT = Assumed(
    "height of the load above the centroid, as a share of the depth",
    0.5,
    "number",
    ends=(0.5, 0.0),
    reason="From the top flange to the centroid. A load on a stool acts higher.",
)
COLD_FORMED = Assumed(
    "make of the hollow sections",
    True,
    ends=(True, False),
    choices={True: "cold-formed", False: "hot-finished"},
    passing="passes if they are {}",
    reason="Both are sold in the same sizes, and the cold-formed one buckles sooner.",
)
SERVICE_CLASS = Assumed(
    "service class of the timber",
    2,
    ends=(3, 1),
    choices={3: "3 (exposed)", 2: "2 (covered)", 1: "1 (heated)"},
    passing="passes in class {} or drier",
    reason="All three of EN 1995-1-1, 2.3.1.3: a drawing does not show the weather.",
)
CHORD_BRACING = Assumed(
    "bracing of the compressed chords",
    True,
    choices={True: "at every joint"},
    reason="A plane drawing does not show what holds a chord out of its plane.",
)
ANCHORAGE = Assumed(
    "anchorage of the supports",
    False,
    ends=(False, True),
    choices={False: "none", True: "anchored"},
    passing="passes if they are {}",
    reason="From a beam that only rests on its bearings to one that is bolted down.",
)

# ---- Loads

LOAD = Assumed(
    "load",
    None,
    more_helps=False,
    passing="passes up to {}",
    reason="Only the user knows what a structure carries.",
)
NO_LOAD = Assumed(
    "load that is not given",
    0.0,
    choices={0.0: "none"},
    reason="A load that nobody typed is not thereby absent.",
)
WIND_DIRECTION = Assumed(
    "direction of the wind load",
    "Down",
    reason="Other loads act downward, but the wind has no usual direction.",
)
SNOW_ON_PLAN = Assumed(
    "length that the snow is measured on",
    False,
    ends=(False, True),
    choices={False: "the slope", True: "the plan"},
    passing="passes if it is on {}",
    reason="The code gives snow on plan, but a typed load may be along the slope.",
)
CLADDING = Assumed(
    "width of the cladding that the frame carries",
    0.0,
    "length",
    choices={0.0: "bare members"},
    reason="Walls and a roof catch many times the wind that the bare members do.",
)
BASE_HEIGHT = Assumed(
    "height of its lowest point above the ground",
    0.0,
    "length",
    reason="A roof may stand on a building that is not drawn, where the wind is stronger.",
)
WIND_COEFFICIENTS = Assumed(
    "wind's pressure coefficients",
    None,
    ends=(None, "no wind"),
    choices={None: "those shown", "no wind": "no wind at all"},
    passing="passes with {}",
    reason="Where the code has none for the shape, those that stand in only give a picture.",
)
CASE_KIND = Assumed(
    "kind of the load",
    "variable",
    ends=("variable", "permanent, or brief and alone"),
    choices={"variable": "variable, with ψ = 1"},
    passing="passes if it is {}",
    reason="The kind sets the partial factor, ψ and, for timber, the duration (EN 1990, A1).",
)
DETERMINANT_LENGTH = Assumed(
    "determinant length of LM71",
    "the shortest span",
    ends=("the shortest span", "that of a continuous girder or an arch"),
    reason="The longer it is, the smaller the dynamic factor (EN 1991-2, Table 6.2).",
)
LIVE_KIND = Assumed(
    "kind of the live load",
    "Imposed",
    ends=("Storage", "Imposed"),
    choices={"Storage": "storage", "Imposed": "imposed"},
    passing="passes if it is {}",
    reason="Timber is weaker under stored goods, and creeps more (EN 1995-1-1, Table 2.2).",
)

# ---- IFC models. A file of shapes says little of its loads, its joints and its materials.

IFC_IMPOSED = Assumed(
    "imposed load on the floors",
    2.5e3,
    "pressure",
    more_helps=False,
    passing="they pass up to {}",
    reason="That of an office. Homes carry less, and shops, halls and stores more.",
)
IFC_SNOW = Assumed(
    "snow on the roofs",
    0.8e3,
    "pressure",
    more_helps=False,
    passing="they pass up to {}",
    reason="That of a temperate lowland. Hills and the north have several times as much.",
)
IFC_FINISHES = Assumed(
    "weight of the finishes",
    1e3,
    "pressure",
    ends=(1.5e3, 0.0),
    reason="From a bare slab to a screed with a ceiling. Green roofs and stone floors weigh more.",
)
IFC_LINE_LOAD = Assumed(
    "line load on the beams that carry no slab",
    5e3,
    "line load",
    more_helps=False,
    passing="they pass up to {}",
    reason="A strip of office floor 2 m wide; none where floors or roofs are modelled up to them.",
)
IFC_WIND = Assumed(
    "wind pressure on the walls",
    None,
    "pressure",
    reason="It depends on the site and the height, and acts on every wall: about 0.8 kN/m² inland.",
)
IFC_BASES = Assumed(
    "fixity of the column bases",
    "pinned",
    choices={"pinned": "pinned", "fixed": "fixed"},
    reason="A plain base plate holds little moment. Shapes do not show whether it is one.",
)
IFC_JOINTS = Assumed(
    "fixity of the joints",
    "rigid",
    choices={"pinned": "pinned", "rigid": "rigid"},
    reason="Cast and welded joints are rigid; most bolted and timber ones are pinned.",
)
IFC_RESTRAINT = Assumed(
    "lateral restraint of the beams",
    True,
    choices={False: "free", True: "held"},
    reason="A floor that is fixed to a beam holds it. One that only lies on it may not.",
)
IFC_LINE_RESTRAINT = replace(
    LATERAL_RESTRAINT,
    what="lateral restraint of the beams under the line load",
    reason="What brings that load is not modelled, and may or may not hold them.",
)
IFC_ROLLED = Assumed(
    "make of the I sections with no root radius",
    False,
    ends=(False, True),
    choices={False: "welded", True: "rolled"},
    reason="A welded one buckles sooner, but many files leave out the radius of a rolled one.",
)
IFC_IMPOSED_KIND = Assumed(
    "kind of the imposed load",
    "imposed",
    ends=("storage", "imposed"),
    choices={"storage": "storage", "imposed": "people and furniture"},
    reason="Stored goods stay: they weaken timber, and count in full beside snow or wind.",
)
IFC_WALLS = Assumed(
    "kind of the walls that are not marked as load-bearing",
    "wall",
    choices={"wall": "load-bearing walls", "partition": "partitions"},
    reason="Many files mark no wall at all. A partition is weight, and holds nothing up.",
)
IFC_MASONRY_STRENGTH = Assumed(
    "characteristic strength of masonry in a model",
    5e6,
    "stress",
    reason="That of common bricks in cement and lime mortar. Rubble and light blocks have less.",
)
IFC_GRADES = {
    family: Assumed(
        "grade",
        usual,
        ends=(None, best),
        reason="A low common grade. Old or poor material is weaker still, so none passes unseen.",
    )
    for family, usual, best in (
        ("steel", "S235", "S460"),
        ("timber", "C16", "D40"),
        ("glulam", "GL24c", "GL32h"),
        ("concrete", "C25/30", "C50/60"),
    )
}
IFC_TIMBER_MODULUS = Assumed(
    "elastic modulus of the timber",
    8e9,
    "stress",
    ends=(8e9, 16e9),
    reason="From low-grade to the best softwood. Some tropical hardwoods are stiffer.",
)
IFC_WEIGHT_SHARES = {
    family: Assumed("unit weight", 1.0, "number", ends=ends, either_way=True, reason=reason)
    for family, ends, reason in (
        ("concrete", (0.9, 1.0), "From plain to reinforced concrete."),
        ("lightweight concrete", (0.65, 1.65), "From 8 to 20 kN/m³."),
        ("masonry", (0.6, 1.25), "From perforated to dense units."),
        ("timber", (0.9, 2.0), "From spruce to oak."),
        ("glulam", (0.9, 1.25), "From the lowest to the highest grade."),
        ("soil", (0.8, 1.15), "From loose earth to compacted, wet gravel."),
        ("other", (0.3, 1.5), "Insulation, plaster and screed come in many densities."),
    )
}
"""As shares of the weight that a material's name suggests."""
