"""Friction that needs a thrust which nothing calls up, as in a soldier course.

A wedge that slips pushes its abutments apart, and so gets the thrust that holds it. Blocks between
parallel joints drop without pushing. They can count only on the thrust of arching: the least with
which a line fits the ring.
"""

import math

from statique.core.arrays import Floats
from statique.core.notes import Note
from statique.core.units import Quantity
from statique.masonry.programme import Programme
from statique.masonry.ring import Ring

_LEAST_WEDGE = math.radians(10)
_PARALLEL = "its springing joints are all but parallel"
_REMEDY = "lean them outward"

UNRATED = Note(
    "joint", f"{_PARALLEL}, so the thrust that grips the traffic need not arise", remedy=_REMEDY
)


def is_wedged(ring: Ring) -> bool:
    left, right = ring.joints().direction[[0, -1]]
    leans = math.atan2(-left[0], left[1]), math.atan2(right[0], right[1])
    return sum(leans) >= _LEAST_WEDGE


def unclamped(real: Programme, rough: Programme, thrust: Floats) -> Note | None:
    """`rough` is the `real` programme with no limit on friction, and `thrust` the objective."""
    needed, arching = real.minimise(thrust), rough.minimise(thrust)
    if (
        needed is None
        or arching is None
        or needed.value <= arching.value + 1e-4 * abs(needed.value)
    ):
        return None
    cause = (
        f"{_PARALLEL}, and friction needs a thrust of ",
        Quantity(needed.value, "force"),
        " where arching gives ",
        Quantity(arching.value, "force"),
    )
    return Note("joint", cause, remedy=_REMEDY)
