"""A round wall pressed evenly from outside (Lévy 1888, §574). Forces are per radian.

A sector standing by itself takes what it can with its thrust at the inner third, and each course
carries the rest as a ring. The sector's share is given to the most loaded courses, which leaves
the least hoop stress.
"""

from dataclasses import dataclass

import numpy as np

from statique.core.arrays import Floats
from statique.masonry.courses import Courses, from_the_top
from statique.masonry.material import Masonry
from statique.masonry.revolved import revolved_moments


@dataclass(frozen=True, eq=False)
class Hoops:
    """For each course: the inward load, and the hoop force and stress that remain of it."""

    loads: Floats
    forces: Floats
    stresses: Floats


def hoops(courses: Courses, masonry: Masonry, loads: Floats) -> Hoops:
    areas, levels = courses.areas_and_moments[0], courses.levels
    weight, moment, _ = from_the_top(masonry.unit_weight * revolved_moments(courses.pieces)).T
    inner, outer = courses.contact.T
    holding = np.maximum(moment - weight * (2 * inner + outer) / 3, 0.0)
    # At its third point a bed has twice the mean stress, which the sector must also bear.
    crushed = 4 * weight > masonry.stress_limit * np.maximum(outer**2 - inner**2, 1e-30)
    middles = (levels[:-1] + levels[1:]) / 2 - levels[0]

    def stands(stress: float) -> bool:
        share = np.maximum(loads - stress * areas, 0.0)
        push = from_the_top(share)
        overturns = from_the_top(share * middles) - push * (levels - levels[0]) > holding
        return not (
            overturns | (push / masonry.friction_limit > weight) | (crushed & (push > 0))
        ).any()

    low, high = 0.0, float(np.max(loads / areas))
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (low, middle) if stands(middle) else (middle, high)
    forces = np.minimum(loads, (high if low else 0.0) * areas)
    return Hoops(loads, forces, forces / areas)
