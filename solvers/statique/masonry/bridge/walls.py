"""A `Wall` as an abutment, in each situation of its water and its passing loads.

What presses on the back of a wall resists the arch's thrust, so none of it that may be absent is
counted on: the bridge is checked with it and without it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING, Literal

import numpy as np

from statique.core.arrays import Bools, Floats
from statique.loads.earth import Surcharge
from statique.loads.earth.resultants import resultants
from statique.masonry.bridge.pier import Pier, WallLoads
from statique.masonry.wall import Wall, WallFactors
from statique.masonry.wall.factors import combinations
from statique.masonry.wall.loading import Loading, Situation

if TYPE_CHECKING:
    from statique.masonry.bridge.model import Bridge

Water = Literal["dry", "wet", "wet, with cracked beds"]

PASSING_FACTOR = 1.5
"""On a wall's surcharge and imposed load, where the bridge has partial factors."""

_LEFT_OUT = {
    "side_pressure": "side pressure",
    "wind": "wind",
    "acceleration": "acceleration",
    "openings": "openings",
    "propped": "prop",
    "reinforced": "reinforcement",
}


def situations(bridge: Bridge) -> list[tuple[str, Bridge]]:
    """The bridge in each, by name. The ends share the water, and take passing loads singly."""
    supports = list(bridge.supports or ())
    walls = {index: wall for index, wall in enumerate(supports) if isinstance(wall, Wall)}
    waters: list[Water] = ["dry"]
    if wet := [wall for wall in walls.values() if wall.has_water]:
        waters.append("wet")
    if any(wall.uplift == "cracked" for wall in wet):
        waters.append("wet, with cracked beds")
    found = []
    for water in waters:
        for ends in product(*(piers_of_wall(bridge, index, water) for index in walls)):
            names: list[str] = [water] if wet else []
            for index, (name, pier) in zip(walls, ends, strict=True):
                supports[index] = pier
                names += [f"{'right' if index else 'left'} wall: {name}"] * bool(name)
            found.append(("; ".join(names), tuple(supports)))
    if len(found) == 1:
        return [("", bridge)]
    return [(name, replace(bridge, supports=piers)) for name, piers in found]


def approach_fill(bridge: Bridge, index: int) -> float:
    """The pressure of a bridge's own fill on soil that reaches the top of the wall at an end."""
    wall, (x, z) = _wall_at(bridge, index)
    earth, road = wall._loading().retained, bridge.road_profile
    if bridge._is_vault or bridge.fill is None or road is None or earth is None:
        return 0.0
    if earth.back[0, 1] < wall.outline[:, 1].max() - 0.01 * wall.height:
        return 0.0
    depth = max(float(np.interp(x, *road.T)) - z, 0.0)
    heavier = max(bridge.surfacing_unit_weight - bridge.fill.unit_weight, 0.0)
    return float(bridge.fill.unit_weight * depth + heavier * bridge.surfacing)


def piers_of_wall(bridge: Bridge, index: int, water: Water) -> Iterator[tuple[str, Pier]]:
    """With the front edge of its top at the springing, under each set of its passing loads."""
    (given, springing), way = _wall_at(bridge, index), 1.0 if index else -1.0
    wall = replace(given, wind=None, side_pressure=0.0)
    if water == "dry":
        wall = replace(wall, water_level=None, front_water_level=None)
    if pressure := approach_fill(bridge, index):
        loads = (*vars(wall)["_backfill"].surcharges, Surcharge.uniform(pressure))
        wall = replace(wall, surcharges=loads)
    loading = wall._loading()
    front, crest = loading.courses.contact[-1]
    if loading.retained is not None:
        crest = min(crest, loading.retained.back[0, 0])
    shift = springing - (way * front, loading.levels[-1])
    # The bridge weighs the masonry itself.
    weight = loading.own[0] - resultants(np.array([0.0, -wall.top_load]), loading.top)
    passing = PASSING_FACTOR if bridge.factors.permanent > 1 else 1.0
    # A base that keeps to its middle third opens only at collapse under traffic.
    sound_base = wall.zone <= 1 / 3 and bridge.train is None
    cracked = np.full(len(loading.levels), water != "wet" and wall.uplift == "cracked")
    cracked[0] &= not sound_base
    acting = loading.situations(WallFactors(surcharge=passing, variable=passing), False)
    for one in (one for one in acting if one.water.any() or not wall.has_water):
        above = one.above - weight + _uplift(loading, one, cracked)
        fx, fz, z_fx, x_fz = -np.diff(above, axis=0, append=np.zeros((1, 4))).T
        moment = way * (x_fz - z_fx) + shift[0] * fz - shift[1] * way * fx
        brought = WallLoads(
            loading.levels + shift[1],
            np.c_[way * fx, fz, moment],
            way * crest + shift[0],
            tuple(_left_out(given)),
            wall.zone,
            *_factors(wall),
            given._strata(given.foundation) if given.foundation else (),
        )
        outline = wall.outline * (way, 1) + shift
        stands_on = {"masonry": wall.masonry, "foundation": wall.foundation}
        name = one.name.removeprefix("reservoir full").removeprefix(", ")
        yield name, Pier(outline, retains=False, _wall=brought, **stands_on)  # type: ignore[arg-type]


def _wall_at(bridge: Bridge, index: int) -> tuple[Wall, Floats]:
    """The wall at an end, and the springing on it."""
    wall, end = (bridge.supports or ())[index], -bool(index)
    assert isinstance(wall, Wall)
    return wall, bridge.rings[end].intrados[end]


def _uplift(loading: Loading, situation: Situation, cracked: Bools) -> Floats:
    """On each bed: a straight line between the faces, or the greater head all over if `cracked`."""
    ends, water = loading.courses.contact, situation.water * (loading.wall.uplift != "none")
    water = np.where(cracked[:, None], water.max(axis=1, keepdims=True), water)
    lifts, x = water * np.diff(ends) / 2, ends + (ends[:, ::-1] - ends) / 3
    return resultants(np.stack([0 * x, lifts], -1), np.stack([x, 0 * x], -1)).sum(axis=1)


def _factors(wall: Wall) -> tuple[float, float]:
    """The wall's factors on sliding and on bearing capacity, each as one overall factor."""
    still = [one for one in combinations(wall.factors) if not one.seismic]
    sliding = (one.sliding * one.soil_strength * one.earth for one in still if one.sliding)
    return max(sliding), max(one.bearing or 1.0 for one in still)


def _left_out(wall: Wall) -> Iterator[str]:
    yield from (words for name, words in _LEFT_OUT.items() if getattr(wall, name))
    if wall.has_water and wall.uplift == "none":
        yield "uplift"
    levels = (wall.water_level, wall.front_water_level)
    if any(z is not None and z > wall.outline[:, 1].max() + 1e-5 * wall.height for z in levels):
        yield "water above the top"
