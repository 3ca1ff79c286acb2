"""Every value that Statique assumes: its usual value, its range, and the reason for both.

The ranges are judgement, not a standard's. Each covers what an engineer would accept unseen, and
its reason says what lies outside it. A value with no range is a guess.
"""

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
    reason="From clay to crushed stone.",
)
SOIL_WEIGHT = Assumed(
    "unit weight of the soil",
    19e3,
    "unit weight",
    ends=(22e3, 16e3),
    reason="From wet gravel to loose, dry sand. Its thrust grows with its weight.",
)
SOIL_FRICTION = Assumed(
    "friction angle of the soil",
    30.0,
    "angle",
    ends=(20.0, 45.0),
    reason="From drained clay to crushed stone.",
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
SIZE = Assumed("sizes", None, reason="Sizes that were neither drawn nor typed are only a sample.")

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

# ---- Loads

LOAD = Assumed(
    "load",
    None,
    more_helps=False,
    passing="passes up to {}",
    reason="Only the user knows what a structure carries.",
)
