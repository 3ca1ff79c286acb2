"""What nobody gave of a Wall."""

from dataclasses import replace
from typing import Any

import numpy as np

from statique.core.arrays import Floats
from statique.core.assumed import Assumed
from statique.core.usual_values import BASE_FRICTION, SOIL_FRICTION, TOP_ECCENTRICITY, on_soil
from statique.masonry.wall.foundation import SLIDING
from statique_freecad.objects import origins
from statique_freecad.objects.earth_fields import SOIL, assumed_soil
from statique_freecad.objects.masonry_fields import MASONRY
from statique_freecad.readers.wall import WallFigure

_OF_THE_SOIL_BELOW = ("FoundationUnitWeight", "FoundationDepth", "FoundationCohesion")


def assumed_of_wall(
    obj: Any, given: Any, figure: WallFigure, ground: Floats | None
) -> dict[str, Assumed]:
    assumed = dict(obj.Proxy.assumed(obj, *MASONRY))
    if given.Retains == "Soil":
        steepest = max(
            abs(given.Slope) if ground is None else _steepest(ground), given.WallFriction
        )
        assumed |= assumed_soil(obj, given, bool(given.WaterLevel or given.WaterLine), steepest)
    return assumed | _situation(obj, given, figure) | _ground(obj, given) | _top(obj, given, figure)


def _steepest(ground: Floats) -> float:
    """In degrees. A step that no soil could hold is left for the solver to refuse."""
    run, rise = np.abs(np.diff(ground, axis=0)).T
    slopes = np.degrees(np.arctan2(rise, run))
    return float(slopes[slopes < max(SOIL_FRICTION.ends or ())].max(initial=0.0))


def _top(obj: Any, given: Any, figure: WallFigure) -> dict[str, Assumed]:
    x, z = figure.outline.T
    sixth = float(np.ptp(x[z > z.max() - 1e-4 * np.ptp(z)])) / 6
    is_loaded = sixth and (given.TopLoad or given.TopImposed)
    if not (is_loaded and origins.is_assumed(obj, "TopEccentricity")):
        return {}
    front, back = TOP_ECCENTRICITY.ends or ("", "")
    choices = {-sixth: front, 0.0: TOP_ECCENTRICITY.usual, sixth: back}
    ranged = replace(TOP_ECCENTRICITY, usual=0.0, ends=(-sixth, sixth), choices=choices)
    return {"TopEccentricity": ranged}


def describes_soil(obj: Any) -> bool:
    """Whoever describes the soil has said that there is some."""
    of_soil = (each.name for each in obj.Proxy.fields if each.group == SOIL)
    return any(origins.origin(obj, name) == "given" for name in of_soil)


def _situation(obj: Any, given: Any, figure: WallFigure) -> dict[str, Assumed]:
    retains = given.Retains != "Nothing"
    has_side = given.GroundLine or given.WaterLine or not figure.length or _is_symmetric(figure)
    names = ["Retains"] * (given.Retains != "Soil" or not describes_soil(obj))
    names += ["Flip"] * (retains and not has_side)
    names += ["Propped"] * bool(given.Propped or given.TopLoad or given.TopImposed)
    assumed = dict(obj.Proxy.assumed(obj, *names))
    if "Propped" in assumed:
        # One that was only suggested is a guess. Behind a prop, the earth presses harder.
        changes: dict[str, Any] = {"ends": None} if given.Propped else {"either_way": retains}
        assumed["Propped"] = replace(assumed["Propped"], **changes)
    return assumed


def _is_symmetric(figure: WallFigure) -> bool:
    if len(figure.sections) > 1:
        return False
    x, z = figure.outline.T
    gaps = np.hypot(x[:, None] + x - x.min() - x.max(), z[:, None] - z)
    return bool(gaps.min(axis=1).max() < 1e-4 * np.ptp(z))


def is_on_layers(given: Any) -> bool:
    return given.Retains == "Soil" and any(top <= 0 for top, *_ in given.Layers)


def _ground(obj: Any, given: Any) -> dict[str, Assumed]:
    if given.StandsOn == "Structure":
        return dict(obj.Proxy.assumed(obj, "StandsOn"))
    if not given.FoundationFrictionAngle:
        of_cover = ["FoundationUnitWeight", "FoundationDepth"] * is_on_layers(given)
        return dict(obj.Proxy.assumed(obj, "AllowablePressure", "BaseFriction", *of_cover))
    assumed = dict(obj.Proxy.assumed(obj, *_OF_THE_SOIL_BELOW))
    if origins.is_assumed(obj, "BaseFriction"):
        friction = on_soil(BASE_FRICTION, given.FoundationFrictionAngle)
        assumed["BaseFriction"] = friction.bearing_on(SLIDING)
    return assumed
