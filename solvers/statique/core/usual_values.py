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
RETAINED = Assumed(
    "soil or water that it retains, and on which side",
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

# ---- Loads

LOAD = Assumed(
    "load",
    None,
    more_helps=False,
    passing="passes up to {}",
    reason="Only the user knows what a structure carries.",
)
