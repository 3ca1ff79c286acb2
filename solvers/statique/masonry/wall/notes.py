"""What a wall's result must say about what was assumed, left out or unknown."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from statique.core.earning import question
from statique.core.notes import Note
from statique.core.questions import Question
from statique.core.usual_values import BASE_FRICTION, GROUND
from statique.masonry import slender
from statique.masonry.material import needs_strength
from statique.masonry.wall.foundation import BEARING_CAPACITY, SLIDING

if TYPE_CHECKING:
    from statique.masonry.wall.analysis import Analysis

PROP_GRIP = 0.15
"""How far below the top of a propped wall a bed is always checked, m."""

_UPLIFT = {
    "cracked": "Uplift acts on every bed: the full head in any crack, then a straight line to the "
    "pressure at the other face.",
    "linear": "Uplift acts on every bed as a straight line between the faces, cracked or not.",
}


def lists(analysis: "Analysis") -> dict[str, Any]:
    found: dict[str, Any] = {
        "assumptions": (*_assumed(analysis), *_assumed_of_earth(analysis)),
        "not_checked": tuple(_not_checked(analysis)),
        "missing": tuple(_missing(analysis)),
    }
    if (wind := analysis.loading.wind) is not None:
        found = {name: (*entries, *getattr(wind, name)) for name, entries in found.items()}
    return found | {"warnings": tuple(_warnings(analysis)), "doubts": tuple(_doubts(analysis))}


def _assumed(analysis: "Analysis") -> Iterator[str]:
    wall = analysis.wall
    yield "Forces are for one metre of a long wall."
    if not analysis.reinforced:
        yield "The beds carry no tension and have no cohesion; they are checked without factors."
    elif wall.reinforced is None:
        yield "A stem on a projecting slab is taken to be reinforced."
    if wall.propped:
        state = "no moment at its base" if analysis.reinforced else "the thrust nearest its middle"
        yield f"The top is held sideways, by the force that leaves the wall {state}."
        yield f"The prop holds at least the top {PROP_GRIP:g} m of the wall."
    if analysis.slender:
        yield slender.ASSUMED
        yield "Cross walls and piers give the wall no help."
    if wall.openings:
        yield "Each pier carries the wall to the middle of the openings beside it."
    if wall.has_water and wall.uplift in _UPLIFT:
        yield _UPLIFT[wall.uplift]
    if wall.acceleration:
        yield "The earthquake is a static horizontal force, with all loads but wind in place."
    if wall.acceleration and analysis.loading.given_inertia.any():
        yield "The downward part of each given force is a weight, and is shaken with the wall."
    if wall.acceleration and analysis.loading.free_water.any():
        yield "Open water adds Westergaard's pressure, as on a vertical face."
    if wall.foundation is None and analysis.retained is not None:
        yield (
            "No foundation is given, so the wall is taken to stand on the soil that it retains, "
            "with no cohesion and no ground in front. Weaker ground below would change the verdict."
        )
    if analysis.foundation.passive:
        yield "The ground in front is never dug away, and gives Rankine's passive resistance."
    if analysis.foundation.friction is None and analysis.friction is not None:
        which = "under" if analysis.foundation.friction_angle else "behind"
        yield f"The friction under the base is tan φ of the soil {which} it, as if cast in place."


def _assumed_of_earth(analysis: "Analysis") -> Iterator[str]:
    if (retained := analysis.retained) is None:
        return
    soils = retained.fill.soils
    if retained.at_rest:
        yield "The earth is at rest, normally consolidated and not compacted: K0 = 1 − sin φ."
    else:
        yield "The wall yields enough for active pressure, and the soil has no cohesion."
        if any(soil.wall_friction is None for soil in soils):
            yield "Wall friction is two thirds of the soil's friction angle."
    if retained.on_vertical:
        yield "The thrust acts on the vertical through the heel, whose soil counts as wall."
    if retained.on_vertical and retained.on_slab:
        yield "That soil moves with the stem, which therefore gets no help from wall friction."
    if analysis.wall.water_level is None:
        yield "The backfill is drained: there is no water behind the wall."
    elif any(soil.saturated_unit_weight is None for soil in soils):
        yield "Saturated soil weighs the same as moist soil."
    if analysis.wall.acceleration:
        yield "The earthquake's share of the earth thrust acts at 0.6 of the height."


def _not_checked(analysis: "Analysis") -> Iterator[str]:
    wall, foundation = analysis.wall, analysis.foundation
    if analysis.reinforced:
        yield "The reinforcement's detailing, the base slab in bending, and the stem's buckling."
    else:
        yield from wall.masonry.not_checked()
    if foundation.on_structure:
        yield "The structure that the wall stands on."
    else:
        yield "Overall slope stability."
        yield "Settlement, undrained loading of clay, and the weight of any soil on the toe."
        if foundation.friction_angle is None and foundation.allowable_pressure is not None:
            yield "Bearing capacity: the allowable pressure stands in for it."
    if wall.has_water:
        yield "Seepage, piping, waves, ice, silt and rapid drawdown."
        if wall.uplift == "none":
            yield "Uplift, which was switched off."
    if wall.propped:
        yield "The floor or roof that holds the top, and its tie to the wall."
    if wall.openings:
        yield "Lintels, and their bearings."
    if wall.propped or wall.top_load or wall.top_imposed:
        yield "Forces along the wall, and concentrated loads on it."
    if not analysis.loading.sideways and analysis.loading.exposed < len(analysis.courses):
        yield "Wind, as none was given."


def _missing(analysis: "Analysis") -> Iterator[Note]:
    wall, foundation, loading = analysis.wall, analysis.foundation, analysis.loading
    loads = (wall.top_load, wall.top_imposed, len(wall.forces), wall.acceleration)
    if not (any(loads) or analysis.retained or analysis.is_dam or loading.sideways):
        cause = "no load but the wall's self-weight is given"
        yield Note("load", cause, remedy="give a top load or the wind", key="top_load")
    if not foundation.on_structure:
        if foundation.friction_angle is None and foundation.allowable_pressure is None:
            cause = "the ground under the base is unknown"
            yield Note("ground", cause, remedy="give a foundation", key="foundation")
        elif foundation.base_friction is None and analysis.beds.forces[1][:, 0].any():
            cause = "the friction under the base is unknown"
            remedy = "give it, or the soil's friction angle"
            yield Note("ground", cause, remedy=remedy, key="foundation.friction")
    if analysis.reinforced and None in (wall.moment_capacity, wall.shear_capacity):
        remedy = "give the stem's moment and shear capacity"
        key = "shear_capacity" if wall.moment_capacity else "moment_capacity"
        yield Note("section", "the reinforcement is unknown", remedy=remedy, key=key)
    if analysis.slender and wall.masonry.strength is None:
        yield needs_strength("buckling")
    if (wall.top_load or wall.top_imposed) and len(analysis.beds.joints) == len(analysis.courses):
        remedy = "draw the width that it bears on"
        yield Note("geometry", "the top load stands on a sharp edge", remedy=remedy, key="outline")
    if np.ptp(loading.water[1][-1]) > 1.0:
        cause = "water flows over the top, and its drag, suction and scour are left out"
        yield Note("load", cause, remedy="check it as a weir")
    if analysis.courses.forked.any():
        yield Note("geometry", "the section forks, and its prongs are not checked one by one")
    if wall.has_water and wall.uplift == "none" and not (analysis.is_dam and wall.heel_rule):
        yield Note("load", "uplift is left out", remedy="switch it on", key="uplift")


def _doubts(analysis: "Analysis") -> Iterator[Question]:
    """The soil behind the wall stands in for whatever is not given of the ground under it."""
    wall = analysis.wall
    if analysis.retained is None or analysis.foundation.on_structure:
        return
    if wall.foundation is None:
        yield question("foundation", GROUND.bearing_on(SLIDING, BEARING_CAPACITY))
    elif wall.foundation.base_friction is None:
        yield question("foundation.friction", GROUND.called(BASE_FRICTION.what).bearing_on(SLIDING))


def _warnings(analysis: "Analysis") -> Iterator[str]:
    wall, contact = analysis.wall, analysis.courses.contact
    if (wall.wind or wall.side_pressure) and not analysis.loading.sideways:
        yield "No part of the wall stands above the retained ground, so it takes no side load."
    if analysis.courses.right[:, 0, 0].max() - analysis.courses.left[:, 0, 0].min() > 2 * (
        contact[0, 1] - contact[0, 0]
    ):
        yield "Only the lowest edge bears on the ground. If that is a shear key, leave it out."
    yield from _unused(analysis)


def _unused(analysis: "Analysis") -> Iterator[Note]:
    """Inputs that this wall has no use for."""
    wall, ground = analysis.wall, analysis.foundation
    has_strength = any(stratum.is_known for stratum in wall._strata(ground))
    idle: dict[str, dict[str, object]] = {
        "the wall is not reinforced": {
            "moment_capacity": not analysis.reinforced and wall.moment_capacity,
            "shear_capacity": not analysis.reinforced and wall.shear_capacity,
        },
        "the wall retains no soil": {"earth_pressure": not wall.soil and wall.earth_pressure},
        "the wall has no top load": {
            "top_eccentricity": not (wall.top_load or wall.top_imposed) and wall.top_eccentricity
        },
        "the wall is not checked for buckling": {
            "effective_height": not analysis.slender and wall.effective_height
        },
        "the friction angle of the ground below is not given": {
            "foundation.cohesion": not ground.friction_angle and ground.cohesion,
            "foundation.depth": not has_strength and ground.depth,
        },
        "the wall stands on a structure": {
            f"foundation.{name}": ground.on_structure and getattr(ground, name)
            for name in ("allowable_pressure", "friction_angle", "friction")
        },
    }
    for why, inputs in idle.items():
        for key in (key for key, is_idle in inputs.items() if is_idle):
            name = key.replace(".", "'s ").replace("_", " ")
            yield Note("other", f"The {name} is not used: {why}.", key=key)
