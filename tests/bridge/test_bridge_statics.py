"""Bridges against a second programme, and their supports against statics by hand."""

from dataclasses import replace

import numpy as np
import pytest

import statique as st
from statique.masonry.bridge.walls import situations
from support.bridge import AXLE, STONE, viaduct
from support.rigid_blocks import RigidBlocks

WATER = 9810
GROUND = st.Foundation(allowable_pressure=2e6, friction=0.6)
SAND = st.Soil(19e3, 30, wall_friction=0)
VAULT = st.Vault.circular(6, 1.5, 0.4, 16, masonry=STONE, zone=1)


def random_bridge(seed, backed):
    random = np.random.default_rng(seed)
    spans = random.uniform(5, 9, 1 + seed % 3)
    rises, thickness = spans * random.uniform(0.18, 0.35), spans.max() * random.uniform(0.06, 0.08)
    top = rises.max() + thickness
    strength, friction = random.choice([None, 3e6]), random.choice([None, 0.6])
    return st.Bridge.circular(
        spans,
        rises,
        thickness,
        12,
        pier_height=random.uniform(2, 7),
        pier_thickness=2 * thickness + random.uniform(0.1, 1),
        abutment_height=0 if backed else random.choice([0, 3]),
        abutment_thickness=3,
        masonry=st.Masonry(22e3, strength, friction, stress_block="rectangular"),
        fill=st.Fill(0.4, 19e3, random.choice([None, 35])),
        road=[(-5, top + 0.3), (40, top + random.uniform(0.3, 1.5))],
        surfacing=0.2,
        backing=backed * 0.6 * rises.min(),
        ties=random.choice([0, 200e3]),
        mortar_loss=random.choice([0, 0.05]),
    )


@pytest.mark.parametrize("backed", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_a_second_programme_finds_the_same_collapse_load(seed, backed):
    bridge = random_bridge(seed, backed)
    blocks, x = RigidBlocks(bridge), 0.3 * bridge.rings[0].span
    ours, theirs = bridge.collapse_load(x), blocks.multiplier(blocks.axle(x))
    assert ours < 1.002 * theirs
    if backed:
        # Our backing has one strut to a voussoir, which errs on the safe side.
        theirs = RigidBlocks(bridge, layers=2).multiplier(blocks.axle(x))
    assert ours == pytest.approx(theirs, rel=0.01)


@pytest.mark.parametrize(
    "load", [st.VaultLoad.distributed(0, 21.5, 10e3), st.VaultLoad(-0.2, 50e3)], ids=str
)
def test_no_permanent_load_spreads_off_the_bridge(load):
    bare = viaduct(rise=4, abutment_height=2, abutment_thickness=1)
    added = (bare.assembly.dead - replace(bare, loads=[load]).assembly.dead).sum(axis=0)
    assert added == pytest.approx(load.force * np.array([0, 1, load.x]))


def test_a_long_load_is_not_thinned_by_the_depth_over_a_pier():
    bare = viaduct(rise=4)
    loaded = replace(bare, loads=[st.VaultLoad.distributed(0, 21.5, 10e3)])
    crown = np.s_[10:12]
    length = np.ptp(bare.rings[0].extrados[bare.rings[0].cuts[[9, 11]], 0])
    added = (bare.assembly.dead - loaded.assembly.dead)[crown, 1].sum()
    assert added == pytest.approx(10e3 * length, rel=0.08)


def test_no_fill_steadies_the_back_of_an_abutment_that_retains_none():
    def weight(retains):
        battered = st.Pier([(-3, -4), (0, -4), (0, 0), (-0.8, 0)], retains=retains)
        assembly = replace(viaduct(1), supports=[battered, None]).assembly
        return -assembly.dead[:, 1].sum()

    assert weight(True) - weight(False) == pytest.approx(19e3 * 4 * 2.2 * (3.6 + 4 / 2))


def on_walls(thickness, soil=None, foundation=GROUND, **more):
    wall = st.Wall.rectangular(3, thickness, STONE, soil=soil, foundation=foundation, **more)
    return st.Bridge.under(VAULT, wall, wall)


def test_a_wall_under_a_vault_keeps_its_factor_against_sliding():
    bridge = on_walls(2)
    thrust, weight = VAULT.thrust_range(1)[0], -bridge.assembly.dead[:, 1].sum() / 2
    for share, verdict in ((1.55, "pass"), (1.45, "fail")):
        ground = replace(GROUND, friction=share * thrust / weight)
        result = on_walls(2, foundation=ground).check()
        assert result.verdict == verdict
    assert result.reason.startswith("overloads the ground: Sliding on")
    assert [c.name for c in result.checks if c.verdict == "fail"] == ["Sliding on the ground"]


def test_a_wall_under_a_vault_keeps_its_base_within_its_zone():
    cracked = on_walls(1.3).check()
    assert cracked.stands
    assert cracked.verdict == "fail"
    assert cracked.reason.startswith("Thrust within the middle third, the base of")
    stout = st.Wall.rectangular(3, 2.5, STONE, foundation=GROUND)
    assert (
        st.Bridge.under(st.Vault.circular(6, 2, 0.5, 16, masonry=STONE), stout, stout)
        .check()
        .verdict
        == "pass"
    )
    assert on_walls(1.3, zone=1).check().verdict == "pass"


def test_a_surcharge_that_holds_a_wall_is_not_counted_on():
    bare = on_walls(1.0, SAND).check()
    held = on_walls(1.0, SAND, surcharges=[st.Surcharge.uniform(10e3)]).check()
    assert bare.verdict == held.verdict == "fail"
    assert held.utilisation >= bare.utilisation


def test_a_surcharge_can_push_a_wall_in():
    light, heavy = (
        on_walls(2, SAND, surcharges=[st.Surcharge.uniform(q)]).check() for q in (5e3, 250e3)
    )
    assert (light.verdict, heavy.verdict) == ("pass", "fail")
    assert "4 situations" in light.assumptions[0]


def test_water_presses_on_a_wall_and_lifts_it():
    found = dict(situations(on_walls(2, SAND, water_level=2, zone=1)))
    base = {
        name: each.assembly.earth[each.assembly.top(0) : each.assembly.top(1)].sum(axis=0)
        for name, each in found.items()
    }
    dry, head = 19e3 * 3**2 / 6, 2 * WATER
    assert base["dry"][:2] == pytest.approx([dry, 0], abs=1e-6)
    assert base["wet"][:2] == pytest.approx([dry + head * (1 - 1 / 3), head])
    assert base["wet, with cracked beds"][1] == pytest.approx(2 * head)
    turning = head * (1 - 1 / 3) * (3 - 2 / 3) + head * (-3 - 4 / 3)
    assert base["wet"][2] - base["dry"][2] == pytest.approx(turning)
    assert on_walls(2, SAND, water_level=1).check().verdict == "pass"


def test_a_river_in_front_can_fail_a_wall_that_passes_dry():
    assert on_walls(1.8).check().verdict == "pass"
    flooded = on_walls(1.8, front_water_level=3).check()
    assert flooded.verdict == "fail"
    assert "wet" in flooded.assumptions[0]


def test_the_fill_of_an_approach_is_a_surcharge_on_a_wall():
    wall = st.Wall.rectangular(3, 3.5, STONE, soil=SAND, foundation=GROUND)
    bridge = replace(viaduct(1, train=AXLE, positions=9), supports=[wall, None])
    pushes = [each.assembly.earth[:, 0].sum() / 4 for _, each in situations(bridge)]
    assert pushes[0] - pushes[1] == pytest.approx(1.5 * 19e3 * 3.6 * 3 / 3)
    factors = [each.check().adequacy_factor for _, each in situations(bridge)]
    assert bridge.check().adequacy_factor == pytest.approx(min(factors))
