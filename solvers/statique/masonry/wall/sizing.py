"""Finding a wall's size: by search, and by the old rules of thumb (Lévy 1888, §604-605)."""

import math
from typing import TYPE_CHECKING, Literal

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.loads.earth import Soil
from statique.masonry.material import Masonry

if TYPE_CHECKING:
    from statique.masonry.wall.model import Wall

Moving = Literal["toe", "heel", "all"]


def widened(outline: Floats, width: float, moving: Moving) -> Floats:
    validate.positive("Wall", "the base width", width)
    validate.choice("Wall", "moving", moving, ("toe", "heel", "all"))
    x, z = outline.T
    toe, heel = np.sort(x[z == z.min()])[[0, -1]]
    if moving == "all":
        return np.column_stack([heel + (x - heel) * width / (heel - toe), z])
    edge, outward = (toe, -1) if moving == "toe" else (heel, 1)
    moved = np.abs(x - edge) <= 1e-6 * (heel - toe)
    return np.column_stack([x + moved * outward * (width - (heel - toe)), z])


def least_base_width(wall: "Wall", moving: Moving) -> float | None:
    validate.choice("Wall", "moving", moving, ("toe", "heel", "all"))

    def stands(width: float) -> bool:
        try:
            return wall.with_base_width(width, moving).check().provisional != "fail"
        except InputError:  # so narrow that the outline crosses itself
            return False

    # A wider base is not always better, so the search walks up from the narrow end.
    low = 0.0
    for high in wall.height * np.geomspace(0.02, 3, 50):
        if stands(high):
            break
        low = high
    else:
        return None
    while high - low > 1e-6 * wall.height:
        middle = (low + high) / 2
        low, high = (low, middle) if stands(middle) else (middle, high)
    return float(high)


def thickness_rules(
    height: float, soil: Soil, masonry: Masonry, earth_above: float
) -> dict[str, float]:
    validate.positive("Wall", "height", height)
    validate.non_negative("Wall", "earth_above", earth_above)
    validate.instance("Wall", "soil", soil, Soil)
    validate.instance("Wall", "masonry", masonry, Masonry)
    weight = validate.positive("Wall", "the masonry's unit_weight", masonry.unit_weight)
    spread = math.tan(math.radians(45 - soil.friction_angle / 2))
    return {
        "triangle": height / 2 * spread,
        "custom": height / 3,
        "Poncelet": 0.85 * (height + earth_above) * spread * math.sqrt(soil.unit_weight / weight),
        "Dambrun": height / 3 + earth_above / 5,
        "Ventre": height / 3 + earth_above / 10,
    }
