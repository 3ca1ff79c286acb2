"""The Dome object: a masonry dome on a sketch or a solid."""

import math
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import numpy as np

import statique as st
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.notes import Note
from statique.core.usual_values import SIZE, THICKNESS
from statique.masonry import reading
from statique.masonry.regular import AS_ROUND
from statique_freecad.objects.analysis import Solution
from statique_freecad.objects.creation import create
from statique_freecad.objects.fields import Field
from statique_freecad.objects.masonry_base import MasonryAnalysis
from statique_freecad.objects.masonry_fields import (
    CURVE_FIELDS,
    MASONRY,
    MASONRY_FIELDS,
    ZONE_FIELD,
    masonry_of,
    zone_of,
)
from statique_freecad.objects.reading import Reading
from statique_freecad.objects.tower import DRAWN_FIELD
from statique_freecad.objects.unused import OF_ONE_CURVE, naming_unused, unused_if, unused_wind
from statique_freecad.objects.wind_fields import assumed_wind, height_left_out, wind_fields, wind_of
from statique_freecad.readers.compared import drawn
from statique_freecad.readers.revolution import DRAWN, Revolution, read_revolution
from statique_freecad.resources import tr

_LOADS, SUPPORT = "Loads", "Support"
_SEAT = replace(
    SIZE.called("radius that the lantern stands at", "length"),
    usual=0.0,
    choices={0.0: "on the axis"},
)
_DRUM = THICKNESS.called("thickness of the drum")


class Dome(MasonryAnalysis):
    kind = "Dome"
    properties_of = MappingProxyType({"lantern_size": "LanternWidth"})
    fields = (
        *CURVE_FIELDS,
        DRAWN_FIELD,
        Field("Courses", "integer", 40, "Their number, from crown to springing."),
        Field("Oculus", "length", 0, "The radius of an opening at the crown.", zero="as drawn"),
        ZONE_FIELD,
        *MASONRY_FIELDS,
        Field("Lantern", "force", 0, "Its whole weight.", _LOADS),
        Field(
            "LanternRadius",
            "length",
            0,
            "Where it stands.",
            _LOADS,
            zero="the rim, or the axis",
            assumed=_SEAT,
        ),
        Field("LanternWidth", "length", 0, "Over all, for the wind.", _LOADS, zero="not known"),
        Field("LanternHeight", "length", 0, "Over all, for the wind.", _LOADS, zero="not known"),
        Field("PlanLoad", "pressure", 0, "Roofing or snow, all over the plan.", _LOADS),
        Field("DrumHeight", "length", 0, "Of a round wall below.", SUPPORT, zero="no drum"),
        Field("DrumThickness", "length", 0, "Of that wall.", SUPPORT, zero="as the springing"),
        Field("TieCapacity", "force", 0, "Of a ring at the springing.", SUPPORT, zero="no tie"),
        *wind_fields("roof"),
    )

    def suggest(self, obj: Any) -> dict[str, Any]:
        curve = _read(obj).tracing.only_curve
        return {} if curve is None else {"Thickness": _first_thickness(curve)}

    def reading(self, obj: Any) -> Reading[st.Dome]:
        given, figure = self.values(obj), _read(obj)
        shell, notes = _shell(figure, given)
        is_bare = figure.tracing.only_curve is not None
        assumed = self.assumed(obj, *["Thickness"] * is_bare, *MASONRY) | assumed_wind(obj)
        if "Thickness" in assumed:
            notes.append(f"Thickness {given.Thickness:g} m, a seventh of the radius, is a guess.")
        if given.DrumHeight and not given.DrumThickness:
            assumed["DrumThickness"] = _DRUM.at(float(shell.meridian.ring.joints().depth[-1]))
        is_closed = shell.meridian.ring.extrados[0, 0] <= 1e-6 * shell.meridian.thickness
        assumed |= self.assumed(obj, *["LanternRadius"] * bool(given.Lantern and is_closed))
        missing = figure.missing
        if figure.sides and figure.sides < AS_ROUND:
            cause = f"the solid has {figure.sides} flat sides, which do not act as hoops"
            missing += (Note("geometry", cause),)

        def build(values: Any) -> st.Dome:
            same = values.Thickness == given.Thickness
            return _loaded(shell if same else _shell(figure, values)[0], values)

        placement, told = figure.plane.placement, (*figure.notes, *notes)
        unused, size = unused_wind(self.fields, given), ("LanternWidth", "LanternHeight")
        unused |= unused_if(not is_bare, "the shell is as drawn", *OF_ONE_CURVE)
        unused |= unused_if(figure.sides is not None, "the source is a solid", "Drawn")
        is_sized = given.LanternWidth and given.LanternHeight
        unused |= unused_if(not is_sized, "the lantern needs both a width and a height", *size)
        unused |= unused_if(not given.Lantern, "there is no lantern", "LanternRadius", *size)
        unused |= unused_if(not given.DrumHeight, "there is no drum", "DrumThickness")
        return Reading(
            given, assumed, build, placement, told, missing, unused, compared=figure.compared
        )

    def solve(self, obj: Any) -> Solution:
        read = replace(self.reading(obj), left_out=height_left_out(obj))
        result = naming_unused(obj, self.checked_reading(obj, read, st.Dome.check), read.unused)
        cracks = result.verdict == "fail" and result.geometric_factor >= 1 and not result.dome.wind
        solution = Solution(result, read.placement, role="caution" if cracks else None)
        return drawn(solution, read.compared)


def _loaded(shell: st.Dome, given: Any) -> st.Dome:
    size = given.LanternWidth, given.LanternHeight
    return st.Dome(
        shell.meridian,
        masonry=masonry_of(given),
        lantern=given.Lantern,
        lantern_radius=given.LanternRadius or None,
        lantern_size=size if given.Lantern and all(size) else None,
        plan_load=given.PlanLoad,
        drum=st.Drum(given.DrumHeight, given.DrumThickness) if given.DrumHeight else None,
        tie_capacity=given.TieCapacity or None,
        wind=wind_of(given),
        zone=zone_of(given),
    )


def _read(obj: Any) -> Revolution:
    return read_revolution(obj.Sources, DRAWN[obj.Drawn], beside_axis=False)


def _first_thickness(curve: Floats) -> float:
    """A seventh of the radius, rounded up to two figures."""
    seventh = max(curve[:, 0].max(), 1e-3) / 7
    unit = 10 ** (math.floor(math.log10(seventh)) - 1)
    return float(math.ceil(seventh / unit) * unit)


def _shell(figure: Revolution, given: Any) -> tuple[st.Dome, list[str]]:
    """The bare shell, and how the drawing was read."""
    tracing, more = figure.tracing, {"courses": given.Courses, "oculus": given.Oculus}
    if (curve := figure.tracing.only_curve) is not None:
        depths = [given.Thickness, given.SpringingThickness or given.Thickness]
        notes = [f"The curve is the {given.Curve.lower()}."]
        return st.Dome.along(curve, depths, reference=given.Curve.lower(), **more), notes
    if len(tracing.curves) == 2 and not (tracing.outlines or tracing.branches):
        inner, outer = (c if c[0, 0] < c[-1, 0] else c[::-1] for c in tracing.curves)
        return st.Dome.from_outline(np.vstack([inner, outer[::-1]]), **more), []
    if len(tracing.curves) > 2:
        raise InputError(
            tr("it has several curves. Draw one meridian, both faces, or one outline.")
        )
    return st.Dome.from_outline(reading.one_outline(tracing), **more), []


def add_dome(source: Any, **properties: Any) -> Any:
    """Checks a meridian, both faces or an outline, of half the dome or the whole, or a solid."""
    return create(Dome(), source, properties)
