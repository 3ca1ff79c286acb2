"""Every cause of doubt in a model, with the way it could move a verdict. See `doubts.Effect`."""

from statique.ifc.reading.doubts import Cause

IMPOSED, SNOW, FINISHES = "loads.imposed", "loads.snow", "loads.finishes"
LINE_LOAD, WIND = "loads.line_load", "loads.wind"
BASES, SUPPORTED = "supports.feet", "supports.elements"
JOINTS, RESTRAINT = "frame.joints", "frame.lateral_restraint"
GROUND, SOIL, TOWARDS = "soil.allowable_pressure", "soil", "soil.towards"
WALLS, CASES, IMPOSED_KIND = "kinds", "cases", "loads.imposed_kind"
LINE_RESTRAINT, LOAD_HEIGHT = "frame.line_load_restraint", "frame.load_height"
SERVICE, COLD_FORMED, ROLLED = "frame.service_class", "frame.cold_formed", "frame.rolled"
JOINT_FRICTION, BASE_FRICTION = "masonry.joint_friction", "masonry.base_friction"
BARE_ARCHES, FRONT = "masonry.bare_arches", "masonry.ground_in_front"
CONTINUOUS = "frame.continuous_slabs"

# ---- Loads. One that may be absent relieves nothing.

NO_LOADS = Cause("load", "worse", "no imposed load, snow or line load is given", key=IMPOSED)
NO_IMPOSED = Cause("load", "worse", "no imposed load is given, which floors need", key=IMPOSED)
NO_SNOW = Cause("load", "worse", "no snow is given, and it lies under the open sky", key=SNOW)
NO_FINISHES = Cause("load", "range", "no finishes are given", key=FINISHES)
BARE_BEAM = Cause(
    "load", "worse", "no floor or roof is modelled on {}", "give a line_load, or 0", LINE_LOAD
)
SPARE_BEAM = Cause(
    "load",
    "worse",
    "no floor or roof of the model rests on {}",
    "give a line_load, or 0",
    LINE_LOAD,
)
WEIGHT_ALONE = Cause("load", "worse", "it carries nothing but its self-weight", "model its loads")
UNREACHED = Cause(
    "load", "worse", "no given load reaches {}", "give a line_load of 0 if that is right", LINE_LOAD
)
_BARE = "model what it carries, or set bare_arches"
BARE_ARCH = Cause("load", "either", "no fill, wall or floor is modelled on it", _BARE, BARE_ARCHES)
NO_DECK = Cause("load", "worse", "no imposed load reaches it", _BARE, BARE_ARCHES)
NO_WIND = Cause("wind", "worse", "no wind is given, and it stands in the open", key=WIND)
ON_BACKFILL = Cause("load", "worse", "{} stands on the fill behind it, and that is not applied")
FILL_ABOVE = Cause("ground", "worse", "the fill behind it rises above its top", "give soil.slope")
USUAL_IMPOSED_KIND = Cause("load", "range", "the imposed load may be storage", key=IMPOSED_KIND)
OPEN_CASE = Cause("load", "range", "the kind of the load case {!r} is not known", key=CASES)
MAY_STEADY = Cause("load", "better", "the load case {!r} may always be there", key=CASES)
TOP_LOADED = Cause("load", "range", "its load is taken to act on its top", key=LOAD_HEIGHT)
WIND_ON_FRAME = Cause("wind", "worse", "the wind of the settings is not applied to a frame")
NO_CROSS_WALL = Cause("wind", "worse", "no cross wall takes the wind from its floors")
THRUST = Cause("load", "either", "the thrust of {} is not applied to what bears it")

# ---- Materials. Each is given the key of its own material.

NO_MATERIAL = Cause("material", "either", "the material of {} is not known", "give it")
NO_STIFFNESS = Cause("material", "either", "the stiffness of the material of {} is not known")
UNKNOWN_FAMILY = Cause("material", "either", "it is not known whether {} is of masonry")
UNKNOWN_WEIGHT = Cause("weight", "weight", "the weight of {} is not known")
UNKNOWN_STRENGTH = Cause("material", "grade", "the strength of {!r} is not known")
WILD_MODULUS = Cause("material", "either", "the elastic modulus of {!r} is not believable")
RIVALS = Cause("material", "either", "it is not known which of {} bears it")
USUAL_WEIGHT = Cause("weight", "range", "the weight of {!r} is only what its name suggests")
USUAL_MODULUS = Cause("material", "range", "the stiffness of {!r} is only that of a low grade")
USUAL_SHEAR = Cause("material", "range", "the other strengths of {!r} are those of a low grade")
USUAL_SERVICE = Cause("material", "range", "the timber's service class is not given", key=SERVICE)
TAKEN_COLD_FORMED = Cause("section", "range", "it is taken as cold-formed", key=COLD_FORMED)
TAKEN_WELDED = Cause("section", "range", "with no root radius it is taken as welded", key=ROLLED)
USUAL_JOINT_FRICTION = Cause(
    "material", "range", "the friction of its joints is not given", key=JOINT_FRICTION
)

# ---- Supports and joints

GUESSED_SUPPORTS = Cause(
    "support",
    "either",
    "nothing shows where it is supported, so that is guessed for {}",
    "give its supports",
    SUPPORTED,
    stands_in=True,
)
RAISED_BASE = Cause(
    "support",
    "either",
    "{} ends above the other column bases",
    "list it under supports.elements if it is supported there",
    SUPPORTED,
    stands_in=True,
)
_FIXITY = "give supports.feet as pinned or fixed"
BARE_BASES = Cause(
    "support", "either", "nothing is modelled under its column bases", _FIXITY, BASES, True
)
NEEDS_FIXED_BASES = Cause(
    "support", "either", "it stands only if its column bases are fixed", _FIXITY, BASES, True
)
PINNED_BASES = Cause(
    "support", "either", "its column bases are taken as pinned", _FIXITY, BASES, True
)
RIGID_JOINTS = Cause(
    "joint",
    "either",
    "its joints are taken as rigid",
    "say whether they are rigid or pinned",
    JOINTS,
    stands_in=True,
)
HELD_BEAMS = Cause(
    "restraint",
    "worse",
    "the slabs are taken to restrain its beams laterally",
    "give lateral_restraint",
    RESTRAINT,
    stands_in=True,
)
FREE_BEAMS = Cause(
    "restraint", "range", "its beams are taken as unrestrained", "give lateral_restraint", RESTRAINT
)
FREE_UNDER_LINE = Cause(
    "restraint", "range", "what brings its line load may restrain it", key=LINE_RESTRAINT
)
MECHANISM = Cause("stability", "either", "as recovered from the shapes it is {}")
NO_DIAPHRAGM = Cause("restraint", "better", "{} may hold it sideways, which is not modelled")
MISSED_BEARING = Cause("support", "better", "{} nearly touches {}, which may carry it")
BEDDED = Cause("support", "better", "it lies all along {}, and is modelled on a row of points")
UPSTAND = Cause("support", "either", "{} lies on {}, and may be an upstand that carries it")
LIFTS = Cause("support", "either", "{} lifts off a bearing, and nothing shows that it is held down")
ROLLS = Cause("support", "either", "{} would roll off a bearing, unless it is held against twist")
PUSHES = Cause("support", "worse", "{} pushes sideways on its supports, and that is not checked")
COMPOSITE = Cause("section", "better", "it may act compositely with {}, which is not modelled")
IN_LENGTHS = Cause(
    "geometry", "either", "it is drawn in lengths with a gap between, and is checked as one"
)
NO_ABUTMENT = Cause(
    "support",
    "worse",
    "no abutment is modelled for {}",
    "list the arch under supports.elements if it has one",
    SUPPORTED,
    stands_in=True,
)
UNCHECKED_ABUTMENT = Cause(
    "support",
    "worse",
    "{} is not checked for the thrust of {}",
    "give its kind as a pier, or list the arch under supports.elements",
    SUPPORTED,
)

# ---- Kinds

_UNMARKED, _KIND = "{}, which is not marked as load-bearing", "give its kind"
ON_UNMARKED = Cause("support", "either", f"it rests on {_UNMARKED}", _KIND, WALLS)
BESIDE_UNMARKED = Cause("support", "worse", f"{{}} also rests on {_UNMARKED}", _KIND, WALLS)
OVER_UNMARKED = Cause("support", "better", f"it may rest on {_UNMARKED}", _KIND, WALLS)
UNMARKED = Cause("other", "better", "{} is not marked as load-bearing", _KIND, WALLS)
ON_NO_STRUCTURE = Cause(
    "support", "either", "it rests on {}, which is not taken as structure", "give the kind of that"
)
FILL_BEHIND = Cause(
    "load", "either", "fill lies against one side of {}", "give its kind as a retaining wall"
)

# ---- The load path

NOTHING_UNDER = Cause("weight", "weight", "nothing was found under {}, so its load is left out")
UNSOLVED = Cause("weight", "weight", "{} cannot be solved, so its load is left out")
LEANS = Cause("weight", "weight", "{} leans on something, and that load is not applied")
SHAPELESS = Cause("geometry", "either", "{} has no usable shape, so it is left out")
SHAPELESS_LOAD = Cause("weight", "weight", "{} has no usable shape, so its load is left out")
SHORT_OF = Cause(
    "geometry", "either", "{} stops short of what is under it, so a floor or bearing may be missing"
)
ALONGSIDE = Cause("geometry", "either", "{} runs along {}, and how they share load is not known")
JUST_UNDER = Cause("geometry", "worse", "{} lies just under {} without touching, and may carry it")
CIRCLES = Cause("weight", "either", "{} rests on what rests on it")
RETURNS = Cause("weight", "better", "load comes back to {}, and may be counted twice")
SPAN_UNKNOWN = Cause(
    "load", "either", "{} is supported both ways, and the file does not say which way it spans"
)
OVERHANGS = Cause(
    "load", "worse", "{} overhangs its supports, and the leverage of that is not modelled"
)
BEHIND_OVERHANG = Cause("load", "better", "an overhang of {} may take load off it")
STIFFER_THAN_BEAMS = Cause(
    "load", "either", "{} crosses several beams, whose shares depend on its stiffness"
)
ON_OVERHANG = Cause(
    "load", "worse", "{} stands on an overhang, and the leverage of that is not modelled"
)
ON_COLUMNS = Cause(
    "load", "worse", "{} rests directly on columns, and its moments on them are not known"
)
UNFAVOURABLE = Cause("load", "worse", "{} if {}")

# ---- Walls, arches and the ground

NO_GROUND = Cause("ground", "worse", "the ground under it is not given", key=GROUND)
USUAL_BASE_FRICTION = Cause(
    "ground", "range", "the friction under its base is not given", key=BASE_FRICTION
)
NO_SOIL = Cause("ground", "either", "no soil is given for it to retain", key=SOIL)
OTHER_SIDE = Cause(
    "ground", "either", "it fails with the soil on its other side", "give soil.towards", TOWARDS
)
GROUND_IN_FRONT = Cause(
    "ground", "better", "it stands only if the ground in front is never dug away", key=FRONT
)
NO_FOOTING = Cause("ground", "better", "it fails only on the ground, and no footing is modelled")
UNHELD = Cause("restraint", "either", "no floor or beam in the model holds its top")
NEEDS_PROP = Cause("restraint", "either", "it stands only if the floor on it holds its top")
CROSS_WALL = Cause("restraint", "better", "{} may hold its edge, which is not modelled")
OTHER_LEAF = Cause("restraint", "better", "it may be tied to {}, which is not modelled")
LAYERED = Cause("section", "better", "its other layers may stiffen it, which is not modelled")
PEAK_LOAD = Cause("load", "better", "its heaviest load is put on every pier between its openings")
REINFORCED = Cause("section", "better", "its reinforcement is not known")
STEM = Cause("section", "better", "it may be reinforced into a base that is not checked with it")
WALLED_IN = Cause(
    "restraint", "better", "the wall round it holds it sideways, which is not modelled"
)
SLENDER_PIER = Cause("stability", "worse", "{} is slender, and its buckling is not checked")
SHARED_FOOTING = Cause("ground", "better", "{} may share its load, which is not modelled")

# ---- What is not checked at all

SLAB = Cause("rule", "either", "slabs are not checked")
FOOTING = Cause("rule", "worse", "foundations are not checked")
LEFT_OUT = Cause("file", "either", "{} is left out: {}")
SURFACES_LEFT_OUT = Cause("rule", "either", "{}s that are left out would change the answer")
SLABS_MAY_HOLD = Cause("restraint", "either", "slabs, which the frame leaves out, may hold it")
SURFACE = Cause("rule", "either", "surface members are not checked")
NOT_ANALYSED = Cause(
    "file",
    "either",
    "no analysis member stands for it",
    'model = "physical" checks it by its shape',
)
