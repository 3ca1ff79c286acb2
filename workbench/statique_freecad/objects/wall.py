"""The Wall object: a retaining wall, dam or building wall on a sketch or a solid."""

from contextlib import suppress
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import numpy as np

import statique as st
from statique.core.arrays import Floats
from statique.core.errors import InputError, StatiqueError
from statique.core.notes import Note
from statique.core.usual_values import BASE_FRICTION, GROUND_PRESSURE, on_soil
from statique.loads.earth.coefficients import STEEPEST_FRICTION
from statique.masonry import reading
from statique.masonry.wall.factors import FACTORS
from statique.masonry.wall.group import WallGroup
from statique_freecad.objects import origins
from statique_freecad.objects.analysis import Solution
from statique_freecad.objects.creation import create
from statique_freecad.objects.earth_fields import SOIL, soil_of
from statique_freecad.objects.masonry_base import MasonryAnalysis
from statique_freecad.objects.masonry_fields import masonry_of, zone_of
from statique_freecad.objects.reading import Reading
from statique_freecad.objects.unused import Unused, in_group, naming_unused, unused_if, unused_wind
from statique_freecad.objects.wall_assumed import assumed_of_wall, describes_soil, is_on_layers
from statique_freecad.objects.wall_fields import FOUNDATION, WALL_FIELDS
from statique_freecad.objects.wind_fields import assumed_wind, height_left_out, wind_of
from statique_freecad.readers import compared
from statique_freecad.readers.figure import read_figure
from statique_freecad.readers.ifc import is_native
from statique_freecad.readers.shapes import global_shape
from statique_freecad.readers.wall import WallFigure, read_wall
from statique_freecad.resources import tr

_BUILDING_WALL = 6.0  # height over thickness, from which a plain solid is taken for one
_ROOM_WALL = 3.0  # the same, where it closes a room
_IN_A_BUILDING = {"Retains": "Nothing", "Propped": True, "StandsOn": "Structure"}
_NO_SOIL = Note(
    "load",
    "a ground line or a surcharge is given, but the wall retains no soil",
    remedy="choose what it retains",
    key="Retains",
)


class Wall(MasonryAnalysis):
    kind = "Wall"
    fields = WALL_FIELDS

    properties_of = MappingProxyType(
        {
            "outline": "Sources",
            "foundation": "AllowablePressure",
            "foundation.friction": "BaseFriction",
        }
    )

    def suggest(self, obj: Any) -> dict[str, Any]:
        if obj.GroundLine or obj.WaterLine:
            return _drawn_side(obj)
        return _in_a_building(obj) if obj.Retains == "Soil" and not describes_soil(obj) else {}

    def starting_values(self, obj: Any) -> list[dict[str, Any]]:
        # Once it retains nothing, it no longer shows what was suggested for it.
        with suppress(StatiqueError):
            return [*super().starting_values(obj), _in_a_building(obj)]
        return super().starting_values(obj)

    def following(self, obj: Any, changed: str) -> dict[str, Any]:
        if changed != "FoundationFrictionAngle":
            return {}
        if not 0 < (angle := obj.FoundationFrictionAngle.Value) < STEEPEST_FRICTION:
            return {"AllowablePressure": GROUND_PRESSURE.usual, "BaseFriction": BASE_FRICTION.usual}
        return {"AllowablePressure": 0.0, "BaseFriction": on_soil(BASE_FRICTION, angle).usual}

    def reading(self, obj: Any) -> Reading[st.Wall]:
        """Of the main section alone, for a structure that stands on it."""
        read = self._whole(obj)
        return replace(read, build=lambda values: read.build(values).like)  # type: ignore[arg-type, return-value]

    def _whole(self, obj: Any) -> Reading[WallGroup]:
        given, drawn = self.values(obj), read_wall(obj.Sources)
        figure = drawn.flipped() if given.Flip else drawn
        ground = _ground_line(given, figure) if given.Retains == "Soil" else None
        water = _water(given, figure, float(figure.outline[:, 1].min()))
        missing = figure.missing
        if given.Retains != "Soil" and _has_earth_loads(given):
            missing += (_NO_SOIL,)
        # The soil's own strength tells more than a usual pressure does.
        by_strength = given.FoundationFrictionAngle and origins.is_assumed(obj, "AllowablePressure")
        assumed = assumed_of_wall(obj, given, figure, ground) | assumed_wind(obj)

        def build(values: Any) -> WallGroup:
            facing = drawn.flipped() if values.Flip else drawn
            wall = _wall(facing, ground, water, bool(by_strength), values)
            return WallGroup(wall, facing.sections)

        return Reading(
            given,
            assumed,
            build,
            figure.plane.placement,
            figure.notes,
            missing,
            _unused(given, figure),
            height_left_out(obj) if given.StandsOn == "Structure" else (),
            compared=figure.compared,
        )

    def solve(self, obj: Any) -> Solution:
        read = self._whole(obj)
        result = naming_unused(obj, self.checked_reading(obj, read, WallGroup.check), read.unused)
        return compared.drawn(Solution(result, read.placement), read.compared)


def _unused(given: Any, figure: WallFigure) -> Unused:
    levels = "WaterLevel", "FrontWaterLevel"
    is_wet = (
        given.Retains == "Water" or given.WaterLine or given.WaterLevel or given.FrontWaterLevel
    )
    has_strength = given.FoundationFrictionAngle or is_on_layers(given)
    of_ground = (name for name in in_group(WALL_FIELDS, FOUNDATION) if name != "StandsOn")
    return (
        unused_wind(WALL_FIELDS, given)
        | unused_if(given.GroundLine, "the ground is as drawn", "Slope", "GroundLevel")
        | unused_if(given.SmoothBack, "the back is smooth", "WallFriction")
        | unused_if(given.WaterLine, "the water is as drawn", *levels)
        | unused_if(given.Retains == "Soil", "the wall is no dam", "HeelRule")
        | unused_if(not is_wet, "there is no water", "Uplift", "HeelRule", "SaturatedUnitWeight")
        | unused_if(given.Retains != "Soil", "it retains no soil", *in_group(WALL_FIELDS, SOIL))
        | unused_if(figure.length, "the length is the solid's", "Length")
        | unused_if(
            not has_strength, "the soil below has no friction angle", "FoundationUnitWeight"
        )
        | unused_if(given.StandsOn == "Structure", "it stands on a structure", *of_ground)
    )


def _in_a_building(obj: Any) -> dict[str, Any]:
    figure = read_wall(obj.Sources)
    width = np.ptp(figure.outline[:, 0])
    height = max(np.ptp(each.outline[:, 1]) for each in figure.sections)
    least = _ROOM_WALL if figure.closes_a_room else _BUILDING_WALL
    return dict(_IN_A_BUILDING) if figure.length and height > least * width else {}


def _drawn_side(obj: Any) -> dict[str, Any]:
    """What a ground line or a water line shows of what is retained."""
    figure = read_wall(obj.Sources)
    if obj.GroundLine:
        drawn = read_figure([obj.GroundLine], plane=figure.plane).tracing
        reach = np.vstack([*drawn.curves, *drawn.outlines])[:, 0]
        left, right = figure.outline[:, 0].min(), figure.outline[:, 0].max()
        return {"Flip": bool(left - reach.min() > reach.max() - right)}
    front, back = _water_lines(obj.WaterLine, figure)
    flip = {"Flip": back is None or (front is not None and front > back)}
    return flip if describes_soil(obj) else {"Retains": "Water", **flip}


def _wall(
    figure: WallFigure, ground: Floats | None, water: dict[str, Any], by_strength: bool, given: Any
) -> st.Wall:
    main, base = figure.sections[0], float(figure.outline[:, 1].min())
    toe = float(figure.outline[figure.outline[:, 1] < base + 1e-4, 0].min())
    return st.Wall(
        figure.outline,
        masonry_of(given),
        **_earth(given, ground, base),
        **water,
        top_load=given.TopLoad,
        top_imposed=given.TopImposed,
        top_eccentricity=given.TopEccentricity,
        side_pressure=given.SidePressure,
        wind=wind_of(given),
        forces=[(toe + x, base + z, fx, fz) for x, z, fx, fz in given.Forces],
        acceleration=given.Acceleration,
        propped=given.Propped,
        effective_height=given.EffectiveHeight or None,
        length=figure.length or given.Length or None,
        openings=[*main.fitted(main.openings), *(st.Opening(*row) for row in given.Openings)],
        reinforced={"Automatic": None, "Yes": True, "No": False}[given.Reinforced],
        moment_capacity=given.MomentCapacity or None,
        shear_capacity=given.ShearCapacity or None,
        foundation=_foundation(given, by_strength),
        factors=next(name for name in FACTORS if name.lower() == given.Factors.lower()),
        zone=zone_of(given),
        beds=given.Beds,
    )


def _has_earth_loads(given: Any) -> bool:
    return bool(given.GroundLine or given.Surcharge or given.StripLoads or given.LineLoads)


def _ground_line(given: Any, figure: WallFigure) -> Floats | None:
    if not given.GroundLine:
        return None
    tracing = read_figure([given.GroundLine], plane=figure.plane).tracing
    ground = reading.one_curve(tracing, "ground line")
    if ground[:, 0].max() <= figure.outline[:, 0].min() + 0.5 * np.ptp(figure.outline[:, 0]):
        raise InputError(tr("the ground line lies in front of the wall. Flip the retained side."))
    return ground


def _earth(given: Any, ground: Floats | None, base: float) -> dict[str, Any]:
    if given.Retains != "Soil":
        return {}
    # A wall friction of zero stands for the default, so a smooth back has a switch of its own.
    contact = 0.0 if given.SmoothBack else given.WallFriction or None
    layers = [
        (base + top, st.Soil(weight, angle, contact and min(contact, angle)))
        for top, weight, angle in given.Layers
    ]
    loads = [st.Surcharge.uniform(given.Surcharge)] if given.Surcharge else []
    loads += [st.Surcharge.strip(size, start, end) for start, end, size in given.StripLoads]
    loads += [st.Surcharge.line(force, distance) for distance, force in given.LineLoads]
    pressure = given.EarthPressure.lower()
    return {
        "soil": soil_of(given, wall_friction=contact, slope=given.Slope if ground is None else 0),
        "ground": ground,
        "ground_level": base + given.GroundLevel if given.GroundLevel and ground is None else None,
        "layers": layers,
        "surcharges": loads,
        "earth_pressure": None if pressure == "automatic" else pressure,
    }


def _water_lines(sketch: Any, figure: WallFigure) -> tuple[float | None, float | None]:
    return reading.water_levels(read_figure([sketch], plane=figure.plane).tracing, figure.outline)


def _water(given: Any, figure: WallFigure, base: float) -> dict[str, Any]:
    front, back = (base + z if z else None for z in (given.FrontWaterLevel, given.WaterLevel))
    if given.WaterLine:
        front, back = _water_lines(given.WaterLine, figure)
    elif back is None and given.Retains == "Water":
        back = float(figure.outline[:, 1].max())
    return {
        "water_level": back,
        "front_water_level": front,
        "uplift": given.Uplift.lower(),
        "heel_rule": given.HeelRule,
    }


def _foundation(given: Any, by_strength: bool) -> st.Foundation:
    if given.StandsOn == "Structure":
        return st.Foundation(on_structure=True)
    return st.Foundation(
        None if by_strength else given.AllowablePressure or None,
        given.FoundationFrictionAngle or None,
        given.FoundationCohesion,
        given.FoundationUnitWeight,
        given.BaseFriction or None,
        given.FoundationDepth,
        given.Passive,
    )


def _is_line(source: Any) -> bool:
    if not hasattr(source, "TypeId") or source.isDerivedFrom("Mesh::Feature") or is_native(source):
        return False
    if global_shape(source).Faces:
        return False
    tracing = read_figure([source]).tracing
    return not tracing.outlines and not tracing.branches


def add_wall(source: Any, **properties: Any) -> Any:
    """Checks a closed cross-section or a solid.

    Open sketches given with it are its ground line and, if "water" is in the label, its water line.
    """
    sources = list(source) if isinstance(source, list | tuple) else [source]
    if len(sources) > 1:
        for each in sources:
            if hasattr(each, "Document"):
                each.Document.recompute([each])
        lines = [each for each in sources if _is_line(each)]
        for line in lines if len(lines) < len(sources) else ():
            name = "WaterLine" if "water" in line.Label.lower() else "GroundLine"
            if properties.setdefault(name, line) is line:
                sources.remove(line)
    return create(Wall(), sources, properties)
