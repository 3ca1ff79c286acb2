"""IFC models, built in memory: a steel beam on two brick walls or two columns."""

from dataclasses import dataclass
from itertools import pairwise

import statique as st
from properties.generators.family import Family, times, to
from support.physical import Building, turned


@dataclass(frozen=True)
class Checked:
    building: Building
    settings: st.IfcSettings

    def check(self):
        return st.check_ifc(self.building.file, self.settings)


def _draw(rng):
    return {
        "on_walls": rng.random() < 0.5,
        "span": rng.uniform(4, 8),
        "height": rng.uniform(2.6, 3.6),
        "load": rng.uniform(5e3, 15e3),
        "grade": "S355",
        "brick": rng.uniform(7e6, 12e6),
        "held": rng.random() < 0.7,
        "pieces": 1,
        "footings": False,
        "turn": 0,
    }


def beam_on_supports(
    *, on_walls, span, height, depth, load, grade, brick, held, pieces, footings, turn
):
    building = Building(bool(turn), turned(turn, (40 * turn, -turn, turn)))
    shape = 0.5 * depth, depth, 0.025 * depth, 0.04 * depth
    for x in (0, span):
        if on_walls:
            building.wall(f"W{x:g}", (x - 0.18, -1.5, 0), (x + 0.18, 1.5, height))
        else:
            building.column(f"C{x:g}", (x, 0, 0), height)
        if footings:
            pad = building.cuboid((x - 0.5, -1.5, -0.5), (x + 0.5, 1.5, 0))
            building.add("IfcFooting", f"F{x:g}", pad, "slab")
    z, ends = height + depth / 2, [-0.1 + (span + 0.2) * i / pieces for i in range(pieces + 1)]
    for start, end in pairwise(ends):
        building.beam(f"B{start:g}", (start, 0, z), (end, 0, z), shape)
    materials = {
        "steel": {"like": grade, "unit_weight": 78.5e3},
        "brick": {"like": "masonry", "unit_weight": 20e3, "strength": brick},
    }
    settings = building.settings(
        materials={name: each for name, each in materials.items() if name in building.materials},
        line_load=load,
        supports="fixed",
        joints="rigid",
        line_load_restraint=held,
        load_height=0.5,
        rolled=False,
        wind=0,
    )
    return Checked(building, settings)


IFC = Family(
    "IFC",
    _draw,
    beam_on_supports,
    ("depth", 0.08, 0.7),
    {
        "more load": times(1.15, "load"),
        "weaker materials": lambda p: {"grade": "S235", "brick": 0.7 * p["brick"]},
        "its restraint taken away": to(held=False),
    },
    count=2,
    harmless={
        "its beam split": to(pieces=2),
        "footings": to(footings=True),
        "moved, turned and in millimetres": to(turn=37),
    },
)

FAMILIES = (IFC,)
