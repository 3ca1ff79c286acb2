"""However an arch or a wall is modelled and placed, it fares no better than its true shape."""

import math

import numpy as np
import pytest

import statique as st
import statique_freecad as sf
from support import masonry_solids as ms
from support.freecad import FreeCAD

SEEDS = range(12)
LEAST_DEPTH = 0.1075  # of a semicircle, over its mean radius (Milankovitch)
STRENGTH = 2e6
GIVEN = {"UnitWeight": "22 kN/m^3", "Strength": "2 MPa", "Friction": 0.9}


def somewhere(random):
    return FreeCAD.Placement(
        ms.vector(*random.uniform(-40, 40, 3)), ms.vector(0, 0, 1), random.uniform(0, 360)
    )


def judged(add, drawn, **given):
    check = add(drawn, **GIVEN, **given)
    sf.accept(check)
    return check


@pytest.mark.parametrize("seed", SEEDS)
def test_arches(doc, seed):
    random = np.random.default_rng(seed)
    radius, width, stands = random.uniform(1, 3), random.uniform(1, 6), seed % 2 == 0
    depth = radius * LEAST_DEPTH * (random.uniform(1.3, 2) if stands else random.uniform(0.6, 0.85))
    inner, outer, way = radius - depth / 2, radius + depth / 2, seed // 2 % 6
    stones = ms.stones(inner, outer, 24, joint=random.uniform(0.002, 0.006))
    angles, noise = np.linspace(0, math.pi, 40), random.uniform(-1, 1, (2, 40)) * depth / 40
    survey = ms.polar(inner + noise[0], angles), ms.polar(outer + noise[1], angles[::-1])
    shape = (
        lambda: ms.barrel(inner, outer, width),
        lambda: ms.barrel(inner, outer, width),
        lambda: ms.extruded(
            np.vstack([ms.polar(inner, angles), ms.polar(outer, angles[::-1])]), width
        ),
        lambda: ms.Part.makeCompound([ms.extruded(stone, width) for stone in stones]),
        lambda: ms.Part.makeCompound([ms.upright(stone, closed=True) for stone in stones]),
        lambda: ms.upright(np.vstack(survey), closed=True),
    )[way]()

    def verdict(shape):
        drawn = ms.source(doc, shape, way == 1, somewhere(random))
        return judged(sf.add_vault, drawn, Zone="Whole ring").Verdict

    assert verdict(shape) == ("pass" if stands else "fail")
    if stands and shape.Solids:
        # One edge of the barrel is pared down to a ring that cannot stand.
        pared = ms.barrel(
            inner * (1 + 0.7 * LEAST_DEPTH), 2 * outer, width * random.uniform(0.02, 0.4)
        )
        assert verdict(ms.Part.makeCompound([s.cut(pared) for s in shape.Solids])) != "pass"


@pytest.mark.parametrize("seed", SEEDS)
def test_walls(doc, seed):
    random = np.random.default_rng(seed)
    (x, y), height = random.uniform(3, 8, 2), random.uniform(2.4, 3)
    t = random.uniform(0.15, 0.35, 4)[: 1 + seed % 4].tolist()
    legs = [
        ms.box(
            *[
                ((x, a, height), (0, 0, 0)),
                ((a, y, height), (0, 0, 0)),
                ((x, a, height), (0, y - a, 0)),
                ((a, y, height), (x - a, 0, 0)),
            ][i]
        )
        for i, a in enumerate(t)
    ]

    def check(solids, load):
        way = seed // 4 % 3  # legs that overlap, one solid, a mesh
        fused = solids[0].fuse(solids[1:]).removeSplitter() if len(solids) > 1 else solids[0]
        drawn = ms.source(
            doc, fused if way else ms.Part.makeCompound(solids), way == 2, somewhere(random)
        )
        return judged(sf.add_wall, drawn, TopLoad=f"{load} N/m")

    load = round(STRENGTH * min(t) * random.uniform(0.05, 1.1))
    ground, stone = st.Foundation(on_structure=True), st.Masonry(22e3, STRENGTH, 0.9)
    thinnest = st.Wall.rectangular(
        height, min(t), stone, top_load=load, propped=True, foundation=ground
    ).check()
    clean = check(legs, load)
    assert clean.Verdict == thinnest.verdict
    assert clean.Utilisation == pytest.approx(thinnest.utilisation, rel=0.01)

    # A chase, a recess or a slot leaves the first leg too little area to carry its load.
    long, deep = random.uniform(0.7, 0.95) * (x - 0.8), random.uniform(0.6, 1) * t[0]
    cutter = ms.box((long, deep, random.uniform(0.03, 1)), (0.4, 0, random.uniform(0.2, 1.2)))
    crushing = STRENGTH * (x * t[0] - long * deep) / (x - 0.7)
    assert check([legs[0].cut(cutter), *legs[1:]], round(crushing)).Verdict != "pass"
