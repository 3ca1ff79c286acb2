"""The Tower object: a chimney, tower, pier or ring wall on a sketch or a solid."""

from dataclasses import replace
from functools import partial
from types import MappingProxyType
from typing import Any

import numpy as np

import statique as st
from statique.core.arrays import Floats
from statique.core.usual_values import TOWER_PLAN
from statique.masonry import reading
from statique.masonry.regular import AS_ROUND
from statique_freecad.objects.analysis import Solution
from statique_freecad.objects.creation import create
from statique_freecad.objects.earth_fields import SOIL, SOIL_FIELDS, assumed_soil, soil_of
from statique_freecad.objects.fields import Field
from statique_freecad.objects.masonry_base import MasonryAnalysis
from statique_freecad.objects.masonry_fields import MASONRY, MASONRY_FIELDS, masonry_of
from statique_freecad.objects.reading import Reading
from statique_freecad.objects.unused import in_group, naming_unused, unused_if, unused_wind
from statique_freecad.objects.wind_fields import assumed_wind, height_left_out, wind_fields, wind_of
from statique_freecad.readers.compared import drawn
from statique_freecad.readers.revolution import DRAWN, read_revolution

_LOADS = "Loads"

DRAWN_FIELD = Field(
    "Drawn",
    "choice",
    "Automatic",
    "Whether a sketch shows half the section, beside its vertical axis, or the whole.",
    options=tuple(DRAWN),
)


class Tower(MasonryAnalysis):
    kind = "Tower"
    properties_of = MappingProxyType({"outline": "Sources", "wind": "WindSpeed"})
    fields = (
        DRAWN_FIELD,
        Field(
            "Sides", "integer", 0, "Of a sketched tower's plan.", zero="round", assumed=TOWER_PLAN
        ),
        Field("Beds", "integer", 30, "How many even courses are checked."),
        Field("Cracking", "boolean", False, "Lets a bed open as far as its centre."),
        Field(
            "OverturningFactor", "number", 1.5, "The least factor against overturning.", "Factors"
        ),
        *MASONRY_FIELDS,
        Field("TopLoad", "force", 0, "On the axis.", _LOADS),
        Field("Acceleration", "number", 0, "Horizontal, in g.", _LOADS),
        Field("OutsidePressure", "pressure", 0, "The same all round and all the way up.", _LOADS),
        Field("WaterLevel", "length", 0, "Outside, above the base.", _LOADS, zero="dry"),
        Field("GroundLevel", "length", 0, "Of soil round it, above the base.", SOIL, zero="none"),
        *SOIL_FIELDS,
        *wind_fields("tower", speed=24),
    )

    def reading(self, obj: Any) -> Reading[st.Tower]:
        given = self.values(obj)
        figure = read_revolution(obj.Sources, DRAWN[given.Drawn], beside_axis=True)
        outline = reading.one_outline(figure.tracing)
        is_pressed = given.GroundLevel or given.WaterLevel or given.OutsidePressure
        assumed = self.assumed(obj, *MASONRY, *["Sides"] * (figure.sides is None))
        if is_pressed and "Sides" in assumed:  # only a round shaft can be tried under pressure
            assumed["Sides"] = replace(assumed["Sides"], ends=None, choices={0: "round"})
        if given.GroundLevel:
            assumed |= assumed_soil(obj, given, wet=bool(given.WaterLevel))
        if given.GroundLevel < np.ptp(outline[:, 1]):
            assumed |= assumed_wind(obj)
        build = partial(_tower, outline, figure.sides)
        unused = unused_wind(self.fields, given)
        unused |= unused_if(figure.sides is not None, "the plan is the solid's", "Sides", "Drawn")
        unused |= unused_if(
            not given.GroundLevel, "it has no GroundLevel", *in_group(self.fields, SOIL)
        )
        placement = figure.plane.placement
        return Reading(
            given,
            assumed,
            build,
            placement,
            figure.notes,
            figure.missing,
            unused,
            compared=figure.compared,
        )

    def solve(self, obj: Any) -> Solution:
        read = self.reading(obj)
        if not obj.GroundLevel.Value:  # a stack may stand on a roof
            read = replace(read, left_out=height_left_out(obj))
        result = self.checked_reading(obj, read, st.Tower.check)
        return drawn(
            Solution(naming_unused(obj, result, read.unused), read.placement), read.compared
        )


def _tower(outline: Floats, drawn_sides: int | None, given: Any) -> st.Tower:
    sides = given.Sides if drawn_sides is None else drawn_sides * (drawn_sides < AS_ROUND)
    base = float(outline[:, 1].min())
    return st.Tower(
        outline,
        masonry_of(given),
        sides=sides or None,
        top_load=given.TopLoad,
        wind=wind_of(given),
        acceleration=given.Acceleration,
        cracking=given.Cracking,
        overturning=given.OverturningFactor,
        soil=soil_of(given) if given.GroundLevel else None,
        ground_level=base + given.GroundLevel if given.GroundLevel else None,
        water_level=base + given.WaterLevel if given.WaterLevel else None,
        outside_pressure=given.OutsidePressure,
        beds=given.Beds,
    )


def add_tower(source: Any, **properties: Any) -> Any:
    """Checks half an upright section, a whole one, or a round or regular solid."""
    return create(Tower(), source, properties)
