"""Ready frames: each function has a default for every argument, and returns a `Frame`.

They lie in the x-z plane unless they say otherwise. Loads are characteristic, and self-weight is
added. Further keywords go to the `Frame`.
"""

from collections.abc import Callable

from statique.core.units import Measure
from statique.frames.model import Frame
from statique.frames.templates.bridges import arches_on_piers, bowstring, vierendeel
from statique.frames.templates.buildings import gable, multi_storey, portal
from statique.frames.templates.cells import box_culvert, silo_cells, twin_culvert
from statique.frames.templates.wheels import flywheel, ring, spoked_wheel

TEMPLATES: dict[str, Callable[..., Frame]] = {
    "Portal": portal,
    "Gable with tie": gable,
    "Box culvert": box_culvert,
    "Twin culvert": twin_culvert,
    "Silo cells": silo_cells,
    "Multi-storey frame": multi_storey,
    "Vierendeel girder": vierendeel,
    "Bowstring": bowstring,
    "Arches on piers": arches_on_piers,
    "Ring": ring,
    "Spoked wheel": spoked_wheel,
    "Flywheel": flywheel,
}

MEASURES: dict[str, Measure] = {
    **dict.fromkeys(("span", "height", "rise", "width", "thickness", "cover"), "length"),
    **dict.fromkeys(("radius", "hub_radius", "purlin_spacing"), "length"),
    **dict.fromkeys(("dead", "live", "snow", "wind_load"), "line load"),
    **dict.fromkeys(("load", "pretension"), "force"),
    **dict.fromkeys(("pressure", "surcharge"), "pressure"),
    "unit_weight": "unit weight",
    "earth_coefficient": "number",
    "speed": "number",  # rad/s
}
"""What each real argument measures, in every template."""

__all__ = [
    "MEASURES",
    "TEMPLATES",
    "arches_on_piers",
    "bowstring",
    "box_culvert",
    "flywheel",
    "gable",
    "multi_storey",
    "portal",
    "ring",
    "silo_cells",
    "spoked_wheel",
    "twin_culvert",
    "vierendeel",
]
