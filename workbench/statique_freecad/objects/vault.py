"""The Vault object: an arch or barrel vault on a sketch or a solid."""

from dataclasses import replace
from typing import Any

import statique as st
from statique.core.notes import Note
from statique.core.roles import Role
from statique.core.usual_values import FILL_WEIGHT, LOAD_SPREAD, SIZE
from statique.masonry.vault import reading, sizing
from statique.masonry.vault.result import judge_vault
from statique_freecad.objects import origins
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
from statique_freecad.objects.unused import OF_ONE_CURVE, naming_unused, unused_if, unused_wind
from statique_freecad.objects.wind_fields import assumed_wind, height_left_out, wind_fields, wind_of
from statique_freecad.readers.compared import drawn
from statique_freecad.readers.figure import Figure, read_figure

_LOADS = "Loads"
_PLACE = SIZE.called("place of the load, from mid-span", "length")
_COVER = SIZE.called("depth of fill over the crown", "length")
_WIDTH = replace(SIZE.called("width that carries the loads", "length"), usual=1.0, more_helps=True)
_WEIGHTLESS_FILL = Note("weight", "the fill has a depth but no unit weight", key="FillUnitWeight")


class Vault(MasonryAnalysis):
    kind = "Vault"
    fields = (
        *CURVE_FIELDS,
        Field("Voussoirs", "integer", 40, "Their number, unless the joints are drawn."),
        Field(
            "Joints",
            "choice",
            "Radial",
            "Radial or as drawn, or vertical strips.",
            options=("Radial", "Vertical"),
        ),
        Field(
            "Width",
            "length",
            0,
            "Square to the drawing. Loads act on all of it.",
            zero="the solid's, or 1 m",
        ),
        ZONE_FIELD,
        *MASONRY_FIELDS,
        Field(
            "FillUnitWeight",
            "unit weight",
            0,
            "Weight of the fill per volume.",
            _LOADS,
            zero="no fill",
            assumed=FILL_WEIGHT,
        ),
        Field(
            "FillDepth",
            "length",
            0,
            "Level of the fill over the top of the extrados.",
            _LOADS,
            assumed=_COVER,
        ),
        Field(
            "FillFrictionAngle",
            "angle",
            0,
            "With it the fill spreads loads and resists sway.",
            _LOADS,
            zero="weight alone",
            assumed=LOAD_SPREAD,
        ),
        Field("Load", "force", 0, "A downward load, which the panel's slider moves.", _LOADS),
        Field("LoadPosition", "length", 0, "Of that load, from mid-span.", _LOADS, assumed=_PLACE),
        Field(
            "LoadLength", "length", 0, "The length that it is spread over.", _LOADS, zero="a point"
        ),
        Field(
            "PointLoads",
            "rows",
            (),
            "More downward loads, placed from mid-span.",
            _LOADS,
            columns=(("Position", "length"), ("Force", "force")),
        ),
        Field(
            "DistributedLoads",
            "rows",
            (),
            "Downward loads per length of span, placed from mid-span.",
            _LOADS,
            columns=(("Start", "length"), ("End", "length"), ("Intensity", "line load")),
        ),
        Field("Acceleration", "number", 0, "Horizontal, in g. It is tried both ways.", _LOADS),
        *wind_fields("roof"),
    )

    def suggest(self, obj: Any) -> dict[str, Any]:
        curve = reading.single_curve(read_figure(obj.Sources).tracing)
        # Where both faces are drawn, the loss of one must not bring in a thickness nobody gave.
        return {"Thickness": 0.0 if curve is None else sizing.default_thickness(curve)}

    def following(self, obj: Any, changed: str) -> dict[str, Any]:
        # A depth of fill that weighed nothing would be a load left out.
        if changed != "FillDepth":
            return {}
        return {"FillUnitWeight": FILL_WEIGHT.usual if obj.FillDepth.Value else 0.0}

    def starting_values(self, obj: Any) -> list[dict[str, Any]]:
        return [*super().starting_values(obj), self.following(obj, "FillDepth")]

    def reading(self, obj: Any, is_tied: bool = False) -> Reading[st.Vault]:
        given, figure = self.values(obj), read_figure(obj.Sources)
        is_bare = reading.single_curve(figure.tracing) is not None
        assumed = self.assumed(obj, *["Thickness"] * is_bare, *MASONRY, "FillUnitWeight")
        assumed |= assumed_wind(obj)
        is_loaded = given.Load or given.PointLoads or given.DistributedLoads
        has_width = given.Width or figure.width or not origins.is_assumed(obj, "Width")
        if (is_loaded or is_tied) and not has_width:
            assumed["Width"] = _WIDTH
        assumed |= self.assumed(obj, *["LoadPosition"] * bool(given.Load))
        if given.FillUnitWeight:
            assumed |= self.assumed(obj, "FillDepth", *["FillFrictionAngle"] * bool(is_loaded))
        ring, notes = _ring(figure, given)
        if "Thickness" in assumed:
            notes.append(sizing.guess_note(given.Thickness))
        missing = figure.missing
        if given.FillDepth and not given.FillUnitWeight:
            missing += (_WEIGHTLESS_FILL,)

        def build(values: Any) -> st.Vault:
            same = values.Thickness == given.Thickness
            return _vault(ring if same else _ring(figure, values)[0], values, figure.width)

        unused = unused_wind(self.fields, given)
        unused |= unused_if(not is_bare, "the ring is as drawn", *OF_ONE_CURVE)
        is_jointed = ring.voussoirs == len(figure.tracing.dividers) + 1
        unused |= unused_if(is_jointed, "the joints are as drawn", "Voussoirs")
        unused |= unused_if(not given.Load, "Load is zero", "LoadPosition", "LoadLength")
        of_fill = "FillDepth", "FillFrictionAngle"
        unused |= unused_if(not given.FillUnitWeight, "the fill has no weight", *of_fill)
        told = (*figure.notes, *notes)
        placement = figure.plane.placement
        return Reading(
            given, assumed, build, placement, told, missing, unused, compared=figure.compared
        )

    def solve(self, obj: Any) -> Solution:
        read = replace(self.reading(obj), left_out=height_left_out(obj))
        result = self.checked_reading(obj, read, st.Vault.check, judge_vault)
        result = naming_unused(obj, result, read.unused)
        role: Role | None = "caution" if result.state == "cracks" else None
        return drawn(Solution(result, read.placement, role=role), read.compared)


def _vault(ring: st.Ring, given: Any, width: float | None) -> st.Vault:
    loads = [st.VaultLoad(*row) for row in given.PointLoads]
    loads += [st.VaultLoad.distributed(*row) for row in given.DistributedLoads]
    if given.Load:
        loads.append(st.VaultLoad(given.LoadPosition, given.Load, given.LoadLength))
    fill = st.Fill(given.FillDepth, given.FillUnitWeight, given.FillFrictionAngle or None)
    return st.Vault(
        ring,
        masonry=masonry_of(given),
        fill=fill if given.FillUnitWeight else None,
        loads=loads,
        acceleration=given.Acceleration,
        wind=wind_of(given),
        width=given.Width or width or 1.0,
        zone=zone_of(given),
        joints=given.Joints.lower(),
    )


def _ring(figure: Figure, given: Any) -> tuple[st.Ring, list[str]]:
    curve = reading.single_curve(figure.tracing)
    if curve is None:
        ring, note = reading.drawn_ring(figure.tracing, given.Voussoirs)
        return ring, [note]
    reference, springing = given.Curve.lower(), given.SpringingThickness or None
    ring = st.Ring.along(curve, given.Thickness, given.Voussoirs, reference, springing)
    return ring, [f"The curve is the {reference}."]


def add_vault(source: Any, **properties: Any) -> Any:
    """Checks one open curve, two curves, an outline with or without its joints, or a solid."""
    return create(Vault(), source, properties)
