"""Lanes, pedestals, toes, layers and joints that once helped more than they can."""

import math
from dataclasses import replace

import pytest

import statique as st

approx = pytest.approx

STONE = st.Masonry(22e3, 2e6, 0.6)
SMOOTH_SAND = st.Soil(19e3, 30, 0)
FLOOR = st.Foundation(on_structure=True)
THRUST = 19e3 * 4**2 / 6  # Rankine's, on 4 m


def check_named(result, name):
    (found,) = (check for check in result.checks if check.name == name)
    return found


def keys(result):
    return [question.key for question in result.questions]


def bridge(cover=0.4, **more):
    given = {"masonry": replace(STONE, strength=5e6), "width": 12, "positions": 2} | more
    return st.Bridge.circular(8, 2, 0.42, 16, fill=st.Fill(cover, 19e3, 35), **given)


@pytest.mark.parametrize(
    ("cover", "axle", "lane", "strip"), [(0.4, 300e3, 27e3, 3), (2.5, 500e3, 34.5e3, 6)]
)
def test_the_worst_number_of_lanes_governs(cover, axle, lane, strip):
    """Lane 1 alone under shallow fill, and two lanes where the fill joins their strips."""
    carrying = strip + 2 * cover * math.tan(math.radians(30))
    by_hand = bridge(
        cover, train=st.Train([axle] * 2, [0, 1.2], lane=lane), effective_width=carrying
    )
    result = bridge(cover, train=st.traffic("LM1", width=7.3), loaded_width=7.3).check()
    assert result.adequacy_factor == approx(by_hand.check().adequacy_factor, rel=1e-6)
    assert any(note.endswith(f"The worst is {strip // 3}.") for note in result.assumptions)


def test_a_wide_barrel_passes_only_if_one_lane_would():
    axle = st.Train([100e3], [0])
    lane = bridge(train=axle, loaded_width=3).check().adequacy_factor
    light, heavy = (bridge(train=axle.scaled(share * lane)).check() for share in (0.75, 1.05))
    assert (light.verdict, heavy.verdict, keys(heavy)) == ("pass", "unchecked", ["loaded_width"])


def test_a_rating_that_sliding_governs_needs_a_margin():
    smooth, axle = st.Masonry(22e3, 20e6, 0.2), st.Train([100e3], [0])
    model = bridge(train=axle, masonry=smooth, loaded_width=3)
    plain, margin = (
        replace(model, factors=st.BridgeFactors(friction=f)).check() for f in (1, 1.25)
    )
    assert plain.worst.slips
    between = math.sqrt(plain.adequacy_factor * margin.adequacy_factor)
    assert keys(replace(model, train=axle.scaled(between)).check()) == ["factors.friction"]
    safe = axle.scaled(0.99 * margin.adequacy_factor)
    assert replace(model, train=safe).check().verdict == "pass"


def reduction(slenderness, depth):
    """Φ of EN 1996-1-1, Annex G, under a central load."""
    e = slenderness * depth / 450
    e += 0.003 * slenderness * math.sqrt(depth * e)
    u = (slenderness / math.sqrt(1000) - 0.063) / (0.73 - 1.17 * e / depth)
    return (1 - 2 * e / depth) * math.exp(-(u**2) / 2)


def test_a_pedestal_does_not_cure_the_buckling_of_a_shaft():
    area, depth = math.pi * 0.2**2, math.sqrt(3) * 0.2
    used = (150e3 + 22e3 * area * 6) / (reduction(12 / depth, depth) * area * 2e6)
    outline = [(0, 0), (1.2, 0), (1.2, 3.3), (0.2, 3.3), (0.2, 9.3), (0, 9.3)]
    result = st.Tower(outline, STONE, top_load=150e3).check()
    assert (result.verdict, result.utilisation) == ("fail", approx(used))
    assert used == approx(3.59, abs=0.01)


@pytest.mark.parametrize(("propped", "height", "plinth"), [(False, 2.5, 2), (True, 5, 12)])
def test_a_plinth_does_not_cure_the_buckling_of_a_wall(propped, height, plinth):
    half = [(1.1, -plinth), (1.1, 0), (0.1, 0), (0.1, height)]
    outline = [(way * x, z) for way in (1, -1) for x, z in half[::way]]
    result = st.Wall(outline, STONE, top_load=250e3, propped=propped, foundation=FLOOR).check()
    # The most loaded bed that bows is its foot, or else about 0.3 of the way up.
    normal = 250e3 + 22e3 * 0.2 * height * (0.7 if propped else 1)
    used = normal / (reduction(25, 0.2) * 0.2 * 2e6)
    assert check_named(result, "Slenderness").demand == approx(25)
    assert (result.verdict, result.utilisation) == ("fail", approx(used, rel=0.02))


def test_a_plinth_does_not_cure_a_slender_pier():
    """Its shaft alone has 2h/t = 32; with the plinth, the mean thickness gives 14."""
    plain = st.Bridge.circular([3, 3], 0.75, 0.2, 12, pier_height=8, pier_thickness=0.5)
    half = [(0.25, 0), (0.25, -8), (2, -8), (2, -12)]
    outline = [(3.25 + way * x, z) for way in (1, -1) for x, z in half[::way]]
    missing = replace(plain, supports=[None, st.Pier(outline), None]).check().missing
    assert "stability" in [note.kind for note in missing]


def toe_wall(toe, depth, allowed):
    outline = [(-toe, 0), (1.9, 0), (1.9, 4), (0, 4), (0, depth), (-toe, depth)]
    ground = st.Foundation(allowed, friction=0.6)
    return st.Wall(outline, STONE, SMOOTH_SAND, foundation=ground, zone=1).check()


def test_a_thin_unreinforced_toe_bears_nothing():
    """Only the first 0.1 m of it lies within 45°, which makes a base of 2 m."""
    weight = 22e3 * 1.9 * 4
    edge = 2 * weight / (3 * (2.0 - 0.95 - THRUST * 4 / 3 / weight))
    thin = toe_wall(1, 0.1, 120e3)
    assert (thin.verdict, keys(thin), thin.utilisation < 1) == ("unchecked", ["outline"], True)
    assert [toe_wall(1, 0.1, share * edge).verdict for share in (0.98, 1.02)] == [
        "unchecked",
        "pass",
    ]
    assert toe_wall(1, 1, 120e3).verdict == "pass"


def test_a_thin_toe_bears_nothing_under_a_bridge():
    vault = st.Vault.circular(6, 1.5, 0.4, 12, masonry=replace(STONE, friction=0.8), zone=1)

    def verdict(depth):
        outline = [(3, 0), (4, 0), (4, depth - 2), (5, depth - 2), (5, -2), (3, -2)]
        pier = st.Pier(outline, foundation=st.Foundation(120e3, friction=0.8), retains=False)
        return st.Bridge.under(vault, None, pier).check().verdict

    assert (verdict(0.1), verdict(1)) == ("unchecked", "pass")


def test_a_wall_on_a_strip_footing_passes_on_the_part_within_45_degrees():
    """Of 750 mm, 215 + 2 × 225 bear, at 86 kPa."""
    half = [(0.375, 0), (0.375, 0.225), (0.1075, 0.225), (0.1075, 2.9)]
    outline = [(way * x, z) for way in (1, -1) for x, z in half[::way]]
    wall = st.Wall(outline, STONE, top_load=40e3, propped=True, reinforced=False)
    grounds = (st.Foundation(allowed, friction=0.5) for allowed in (80e3, 90e3))
    assert [replace(wall, foundation=g).check().verdict for g in grounds] == ["unchecked", "pass"]


def test_a_weak_layer_under_the_base_bears_the_spread_load():
    ground, layers = st.Foundation(friction_angle=36, depth=0.8), [(-0.5, st.Soil(19e3, 15))]
    wall = st.Wall.rectangular(4, 2.6, STONE, soil=SMOOTH_SAND, foundation=ground)
    weight, tangent = 22e3 * 2.6 * 4, math.tan(math.radians(15))
    width, upright = 2.6 - 2 * THRUST * 4 / 3 / weight + 0.5, 1 - THRUST / weight
    n_q = math.exp(math.pi * tangent) * math.tan(math.radians(52.5)) ** 2
    ultimate = 19e3 * (1.3 * n_q * upright**2 + width * (n_q - 1) * tangent * upright**3)
    result = replace(wall, layers=layers).check()
    assert (wall.check().verdict, result.verdict) == ("pass", "fail")
    assert result.utilisation == approx(3 * weight / ((ultimate - 19e3 * 0.5) * width))
    vault = st.Vault.circular(4, 1, 0.3, 12, masonry=STONE, zone=1)
    under = [st.Bridge.under(vault, None, w).check().verdict for w in (wall, result.wall)]
    assert under == ["pass", "fail"]


def test_a_soldier_course_has_only_the_thrust_of_arching():
    load = 10e3 + 22e3 * 0.215
    arching, needed = load * 0.9**2 / 8 / 0.215, load * 0.45 / 0.6
    given = {"masonry": STONE, "loads": [st.VaultLoad.distributed(-0.45, 0.45, 10e3)]}
    soldiers = st.Vault.flat(0.9, 0.215, 12, skew=0, **given)
    for result in (soldiers.check(), st.Bridge.under(soldiers, None, None).check()):
        (note,) = result.missing
        figures = [part.value for part in note.cause if not isinstance(part, str)]
        assert result.verdict == "unchecked"
        # The hinges need a little depth, so as not to crush.
        assert figures == [approx(needed), approx(arching, rel=0.03)]
    assert st.Vault.flat(0.9, 0.215, 12, skew=20, **given).check().verdict == "pass"
    assert st.Vault.flat(2, 0.215, 12, skew=0, masonry=STONE).check().verdict == "pass"


def test_few_joints_give_no_pass_that_many_would_not():
    """A semicircle needs t/R = 0.1075, however it is cut."""

    def checked(ratio):
        return st.Vault.circular(2, 1, ratio, 4, reference="centre line", zone=1).check()

    assert (keys(checked(0.105)), checked(0.11).verdict) == (["voussoirs"], "pass")


def test_vertical_strips_give_no_pass_that_the_real_joints_would_not():
    """For its middle third, this semicircle needs 0.386 m on radial joints and 0.342 in strips."""
    thin, thick = (st.Vault.circular(2, 1, t, 20, joints="vertical").check() for t in (0.36, 0.4))
    assert (thin.state, keys(thin), thick.verdict) == ("sound", ["joints"], "pass")


def test_a_dam_that_overflows_does_not_pass():
    rock = st.Foundation(2e6, friction=1.0)
    dam = st.Wall.rectangular(4, 6, STONE, water_level=4, foundation=rock)
    assert (dam.check().verdict, replace(dam, water_level=4.05).check().verdict) == (
        "pass",
        "unchecked",
    )
