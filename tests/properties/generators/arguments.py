"""Models in which every argument has a part to play, and another value for each argument."""

from dataclasses import fields, is_dataclass, replace

import numpy as np

import statique as st
from properties.generators import members, shells

STONE = st.Masonry(22e3, 3e6, 0.6)
SAND = st.Soil(19e3, 32, 20, 5, 21e3)
WIND = st.Wind(pressure=800, structural_factor=1, coefficients=(0.3, -0.8, -0.4))
GROUND = st.Foundation(400e3, 33, 2e3, friction=0.55, depth=1, passive=True)
SECTION = [(0, 0), (2.6, 0), (2.6, 4), (1.6, 4)]

_LOOKED_INTO = st.Masonry, st.Soil, st.Foundation, st.Fill, st.Drum, st.BridgeFactors
_GEOMETRY = (
    *("ring", "rings", "supports", "meridian", "outline", "profile", "nodes", "members"),
    *("sections", "materials", "material", "cases", "spans", "plane"),
)
"""The generators vary these, and the properties would fail if they were ignored."""

_OTHER = {
    "stress_block": "rectangular",
    "joints": "vertical",
    "earth_pressure": "at rest",
    "uplift": "linear",
    "ground": [(2.6, 4), (5, 4.5), (9, 4.5)],
    "road": [(0, 2.6), (12, 2.9)],
    "layers": [(2, st.Soil(20e3, 25))],
    "surcharges": [st.Surcharge.uniform(5e3)],
    "openings": [st.Opening(1, 1, 0.5, 1)],
    "forces": [(1.8, 4, -2e3, -9e3)],
    "wind": replace(WIND, pressure=1500),
    "lantern_size": (1.5, 2.5),
    "train": st.Train([60e3, 60e3], [0, 1.5]),
    "sides": 8,
    "positions": 60,
    "reinforced": True,
    "live_on": "whole spans",
    "live_kind": "storage",
    "hinges": [6.5],
    "stiffness": 3e6,
    "details": [st.Bracing([0, 3], length_z=1, lateral_length=1)],
    "up": (0, 1, 0),
    "roll": 90,
    "member_names": list("abcd"),
    "node_names": list("abcde"),
    "Wall.factors": "EN 1997 DA1",
    "Vault.loads": [st.VaultLoad(1, 9e3)],
    "Bridge.loads": [st.VaultLoad(1, 90e3)],
    "Girder.loads": [st.GirderLoad.point(2, 9e3)],
    "Girder.settlement": [0, 0.01, 0],
    "Girder.temperature_gradient": 30,
    "Girder.lateral_lengths": 3,
    "Girder.cutouts": [st.Cutout(0, 0.1, z=(0.02, 1))],
    "Frame.combinations": [st.Combination("All", {"G": 1.2, "Q": 1.2})],
    "Bridge.backing": 0.8,
    "Bridge.ties": 2e5,
    "Bridge.spread": 0.02,
    "Bridge.mortar_loss": 0.03,
    "Bridge.effective_width": 2.5,
    "traffic": 1.5,
    "Dome.lantern_radius": 0.6,
    "Drum.radius": 4.95,
    "Wall.ground_level": 3.5,
    "Wall.effective_height": 2.5,
}


def _walls():
    wall = st.Wall(SECTION, STONE, SAND, water_level=2, front_water_level=1, foundation=GROUND)
    sizes = {"top_load": 20e3, "top_imposed": 5e3, "top_eccentricity": 0.01, "side_pressure": 300}
    standing = st.Wall.rectangular(
        3, 0.3, STONE, length=5, propped=True, acceleration=0.02, **sizes
    )
    stem = replace(standing, reinforced=True, moment_capacity=30e3, shear_capacity=50e3)
    dam = st.Wall(SECTION, STONE, water_level=4)
    return wall, standing, stem, replace(standing, openings=_OTHER["openings"]), dam


def _bridges():
    sizes = {"pier_height": 3, "pier_thickness": 0.9, "surfacing": 0.1, "loaded_width": 3}
    more = {"fill": st.Fill(0.4, 19e3, 35), "train": st.traffic("LM2"), "positions": 2, "width": 5}
    ground = st.Foundation(2e6, friction=0.6)
    return (
        st.Bridge.circular([4, 4], 1.3, 0.3, 12, masonry=STONE, foundation=ground, **sizes, **more),
    )


def _vaults():
    more = {
        "fill": st.Fill(0.3, 18e3, 30),
        "acceleration": 0.01,
        "wind": replace(WIND, pressure=9e3),
    }
    load = st.VaultLoad(-1.5, 8e3)
    vault = st.Vault.circular(6, 1.5, 0.4, 12, masonry=STONE, loads=[load], **more)
    return vault, replace(vault, wind=None, acceleration=0)


def _towers():
    shaft = st.Tower.shaft(12, 1.2, 0.4, masonry=STONE, top_load=20e3, wind=WIND, acceleration=0.02)
    pressed = {"ground_level": 5, "water_level": 3, "outside_pressure": 4e3}
    return shaft, replace(shaft, wind=None, soil=replace(SAND, slope=0), **pressed)


def _domes():
    more = {"lantern": 9e3, "lantern_size": (1, 2), "plan_load": 500, "tie_capacity": 90e3}
    drum = st.Drum(2, 0.8)
    return (st.Dome.spherical(5, 0.4, 70, 12, masonry=STONE, drum=drum, wind=WIND, **more),)


def _girders():
    loads = {"dead": 3e3, "live": 2e3, "axle": 9e3}
    timber = members.girder(grade="C30", spans=[5, 6], depth=0.4, held=True, split=False, **loads)
    steel = members.girder(grade="S355", spans=[2, 7], depth=0.3, held=False, split=False, **loads)
    return timber, replace(steel, supports=None)


def _frames():
    sizes = {"span": 8, "height": 4, "pitch": 0.1, "depth": 0.3, "feet": "pinned", "pieces": 1}
    loads = {"dead": 5e3, "live": 3e3, "wind": 4e3, "crane": 0}
    return (members.frame(grade="S355", held=True, **sizes, **loads),)


def _shells():
    sizes = {"span": 12, "rise": 0.3, "thickness": 0.1, "weight": 25e3, "reinforcement": 2e5}
    return tuple(shells.shell(barrel=form, cover=200, snow=800, **sizes) for form in (True, False))


MODELS = {
    "Vault": _vaults,
    "Bridge": _bridges,
    "Wall": _walls,
    "Tower": _towers,
    "Dome": _domes,
    "Girder": _girders,
    "Frame": _frames,
    "Shell": _shells,
}


def edits(model):
    """For each argument, down into a model's own parts: its name, and how to change it.

    That is None where no other value is known.
    """
    for name in (each.name for each in fields(model) if each.init):
        value, own = getattr(model, name), f"{type(model).__name__}.{name}"
        if name.startswith("_") or name in _GEOMETRY:
            continue
        if isinstance(value, _LOOKED_INTO) or (
            is_dataclass(value) and name in ("factors", "rules")
        ):
            for inner, edit in edits(value):
                yield f"{name}.{inner}", edit and _setting(model, name, edit)
        elif (other := _OTHER.get(own, _OTHER.get(name, _another(value)))) is not None:
            yield name, _setting(model, name, lambda other=other: other)
        else:
            yield name, None


def _setting(model, name, value):
    return lambda: replace(model, **{name: value()})


def _another(value):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int) and value > 1:
        return value + 7
    if isinstance(value, int | float):
        return 0.9 * value or 1e3
    if isinstance(value, tuple | list | np.ndarray) and len(value) and isinstance(value[0], float):
        return [0.9 * each for each in value]
    return None
