"""Checks of the wall itself beyond those of a joint: slenderness, Lévy's rule and the stem."""

from collections.abc import Iterator, Sequence

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Check
from statique.core.units import Measure
from statique.masonry import slender
from statique.masonry.courses import Courses, bed_name, from_the_top
from statique.masonry.wall.beds import Beds
from statique.masonry.worst import worst_check


def parts(beds: Beds, courses: Courses, propped: bool, height: float | None) -> slender.Parts:
    """`height` is the effective height of the whole, where one is given."""
    depth, z, top = beds.joints.depth, beds.joints.middle[:, 1], courses.levels[-1]
    feet = slender.feet(depth[: len(courses)])
    heights = top - z[feet]
    share = (z - z[feet, None]) / heights[:, None]
    off_middle = np.where(share < 0, np.inf, np.abs(share - 0.5 * propped))
    # A short part may have no bed so near, and then its nearest stands in.
    middle = off_middle <= np.maximum(off_middle.min(axis=1, keepdims=True), 0.2) + 1e-9
    thickness = from_the_top(courses.areas_and_moments[0])[feet] / heights
    if propped:
        thickness = np.where(middle, depth, np.inf).min(axis=1)
    factor = height / heights[0] if height else 1 if propped else 2
    return slender.Parts(feet, factor * heights, thickness, middle)


def buckling(beds: Beds, parts: slender.Parts, strength: float) -> tuple[Check, Floats]:
    """The load that the slender wall can carry, and the utilisation of every bed."""
    states, count = beds.states, len(beds.joints)
    depth, area = states.depth, states.depth * states.width
    above = np.arange(len(depth)) % count >= parts.feet[:, None]
    # Towards a pointed top the wall carries next to nothing, and the rule has no meaning.
    light = states.normal < 0.05 * (above * states.normal).max(axis=1, keepdims=True)
    counts = above & ~(light & (depth < parts.thickness[:, None] / 2))
    terms = parts.least_reduction(states.eccentricity, depth, counts)
    demand = np.where(counts.any(axis=0), states.normal, 0.0)
    capacity = terms["Φ"][0] * area * strength
    terms |= {"A": (area, "area"), "f": (strength, "stress")}
    check = worst_check(
        "Buckling", (demand, capacity, "force"), beds.name_of, slender.RULE, slender.FORMULA, terms
    )
    return check, demand / np.maximum(capacity, 1e-30)


def heel_rule(beds: Beds) -> tuple[Check, Floats]:
    """Lévy's rule for a dam, and the utilisation of every bed."""
    states = beds.without_uplift()
    water = np.array([one.water[: len(beds.joints)] for one in beds.situations]).reshape(-1, 2)
    wetter = np.where(water[:, 1] >= water[:, 0], 1, -1)
    pressure = water.max(axis=1)
    stress = states.normal / states.depth + 6 * wetter * states.moment / states.depth**2
    stress = np.where(pressure > 0, stress, 0.0)
    check = worst_check(
        "Heel stress against water pressure",
        (pressure, stress, "pressure"),
        beds.name_of,
        "Lévy's rule of 1895: the stress is found without uplift",
        "γ_w·y ≤ N/t − 6|M|/t²",
        {
            "N": (states.normal, "force"),
            "M": (states.moment, "moment"),
            "t": (states.depth, "length"),
        },
    )
    return check, pressure / np.maximum(stress, 1e-30)


def face_stress(beds: Beds, courses: Courses, strength: float) -> tuple[Check, Floats]:
    """The principal stress along a battered face, and the utilisation of every bed."""
    states, count = beds.states, len(beds.situations)
    batters = []
    for face in (courses.left, courses.right):
        run, rise = (face[:, 1] - face[:, 0]).T
        batters.append(np.tile(np.r_[run / rise, 0.0][: len(beds.joints)], count))
    # Past 45° a face is a ledge, whose corner the straight-line stress does not reach.
    batter = np.minimum(np.abs(np.where(states.moment > 0, batters[1], batters[0])), 1.0)
    stress = states.max_stress * (1 + batter**2)
    check = worst_check(
        "Stress along the face",
        (stress, strength, "stress"),
        beds.name_of,
        "Principal stress at a free, battered face",
        "σ·(1 + m²) ≤ f",
        {"σ": (states.max_stress, "stress"), "m": (batter, "number"), "f": (strength, "stress")},
    )
    return check, stress / strength


def stem_envelope(combinations: Sequence[Beds], root: int) -> Floats:
    """The greatest |M| and |T| on each bed, (2, beds); zero below the root."""
    found = np.max([np.abs(beds.forces[:0:-1]).max(axis=1) for beds in combinations], axis=0)
    found[:, :root] = 0.0
    return found


def stem_checks(envelope: Floats, capacities: tuple[float | None, float | None]) -> Iterator[Check]:
    kinds: tuple[tuple[str, Measure], ...] = (("moment", "moment"), ("shear", "force"))
    for (name, measure), demand, capacity in zip(kinds, envelope, capacities, strict=True):
        if capacity is not None:
            yield worst_check(
                f"Stem {name}",
                (demand, capacity, measure),
                bed_name,
                "Design value, with 1.35 on permanent and 1.5 on variable loads, against the "
                "capacity given",
                "E_d ≤ R_d",
                {},
            )
