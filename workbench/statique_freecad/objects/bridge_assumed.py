"""What nobody gave of a Bridge."""

from dataclasses import replace
from functools import partial
from typing import Any

import statique as st
from statique.core import usual_values as usual
from statique.core.assumed import Assumed
from statique.masonry.bridge.elevation import Elevation
from statique.masonry.material import FRICTION_CHECKS
from statique.masonry.wall.foundation import GROUND_CHECKS, SLIDING
from statique_freecad.objects import origins
from statique_freecad.objects.masonry_fields import MASONRY

WIDTH = 4.0
_TWO_LANES = 5.4  # m of carriageway (EN 1991-2, Table 4.1)
_GROUND = replace(
    usual.GROUND.called(usual.GROUND_PRESSURE.what, "pressure").bearing_on(*GROUND_CHECKS),
    usual=0.0,
    choices={0.0: "unyielding ground"},
)
_PROPERTIES = {
    "thickness": "Thickness",
    "pier_thickness": "PierThickness",
    "abutment_thickness": "AbutmentThickness",
}


def assumed_of_bridge(
    obj: Any,
    given: Any,
    elevation: Elevation,
    guesses: dict[str, Assumed],
    rings: list[st.Ring],
) -> dict[str, Assumed]:
    """`guesses` are the sizes of its layout that follow a rule of thumb."""
    laid_out = given.Layout == "Sizes"
    names = ["Spans"] * laid_out + ["PierHeight"] * (laid_out and len(given.Spans) > 1)
    names += ["FillDepth"] * (elevation.road is None)
    names += [*MASONRY, "FillUnitWeight", "FillFrictionAngle"]
    names += ["BaseFriction"] * bool(given.AllowablePressure and any(elevation.supports))
    names += ["SurfacingUnitWeight"] * bool(given.Surfacing)
    names += ["ButtressWidth"] * bool(given.Buttresses)
    names += ["LoadedWidth"] * (given.Traffic not in ("None", "LM1") and not given.EffectiveWidth)
    assumed = _sizes(obj, given, elevation, guesses, [ring.thickness for ring in rings])
    assumed |= _traffic(obj, given, elevation, min(ring.span for ring in rings))
    assumed |= in_one_programme(obj.Proxy.assumed(obj, *names))
    ends = elevation.supports[0], elevation.supports[-1]
    if "FillFrictionAngle" in assumed and given.Retains and any(ends):
        # A weak fill pushes harder on an abutment, against the arch.
        assumed["FillFrictionAngle"] = replace(assumed["FillFrictionAngle"], either_way=True)
    return assumed


def _sizes(
    obj: Any,
    given: Any,
    elevation: Elevation,
    guesses: dict[str, Assumed],
    thicknesses: list[float],
) -> dict[str, Assumed]:
    found = {_PROPERTIES[key]: each for key, each in guesses.items()}
    if "Thickness" in found and found["Thickness"].usual is None:
        typed = dict(given.Thicknesses)
        rows = tuple((float(n), typed.get(n, t)) for n, t in enumerate(thicknesses, 1))
        by_rule = {"usual": rows, "measure": None, "choices": {rows: "Perronet's rule"}}
        found["Thicknesses"] = replace(found.pop("Thickness"), more_helps=None, **by_rule)  # type: ignore[arg-type]
    if any(elevation.supports) and not given.AllowablePressure:
        found |= (
            {"AllowablePressure": _GROUND} if origins.is_assumed(obj, "AllowablePressure") else {}
        )
    if not given.Width and not elevation.width:
        found["Width"] = usual.SIZE.called("width of the barrel", "length").at(WIDTH)
    return found


def _traffic(obj: Any, given: Any, elevation: Elevation, span: float) -> dict[str, Assumed]:
    found = {}
    if given.Traffic != "None" and origins.is_assumed(obj, "Traffic"):
        found["Traffic"] = replace(usual.LOAD, what="traffic", usual=given.Traffic, more_helps=None)
    has_room = given.Traffic == "LM1" and (given.Width or elevation.width or 0) >= _TWO_LANES
    if has_room and origins.is_assumed(obj, "CarriagewayWidth"):
        named = usual.SIZE.called("width of the carriageway", "length")
        found["CarriagewayWidth"] = named.at(given.CarriagewayWidth)
    if given.Traffic == "LM71" and not given.DeterminantLength:
        # Half the span for a bare arch, and twice the span under solid fill (EN 1991-2, Table 6.2).
        lengths = {"usual": span / 2, "ends": (span / 2, 2 * span), "measure": "length"}
        found["DeterminantLength"] = replace(usual.DETERMINANT_LENGTH, **lengths)  # type: ignore[arg-type]
    return found


def in_one_programme(assumed: dict[str, Assumed]) -> dict[str, Assumed]:
    """All of a bridge enters its one rating; but friction counts only where something slides."""
    return {
        key: replace(each, checks=None, acts=_sliding_of(each)) for key, each in assumed.items()
    }


def _sliding_of(assumed: Assumed) -> Any:
    on_ground = assumed.checks == (SLIDING,)
    is_friction = on_ground or assumed.checks == FRICTION_CHECKS
    return partial(_slides, on_ground) if is_friction else None


def _slides(on_ground: bool, result: st.BridgeResult) -> bool:
    names = (SLIDING,) if on_ground else FRICTION_CHECKS
    if any(check.name in names and check.utilisation > 0.999 for check in result.checks):
        return True
    slips = result.worst.slips if result.worst else ()
    parts = (result.bridge.assembly.part_of(joint) for joint in slips)
    return any((part.kind == "ground") == on_ground for part in parts)
