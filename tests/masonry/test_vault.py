"""The vault's shapes, verdicts, invariants and refusals."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

import statique as st
from statique.masonry import profiles

STONE = st.Masonry(22e3)


def area(vault):
    return vault.weights.force.sum() / vault.masonry.unit_weight


def random_vault(seed, **fields):
    rng = np.random.default_rng(seed)
    span = rng.uniform(2, 30)
    shape, rises = [
        (st.Vault.circular, (0.08, 0.6)),
        (st.Vault.elliptical, (0.25, 0.6)),
        (st.Vault.pointed, (0.55, 1.0)),
        (st.Vault.parabolic, (0.1, 0.8)),
        (st.Vault.basket_handle, (0.25, 0.45)),
    ][seed % 5]
    load = st.VaultLoad(rng.uniform(-0.3, 0.3) * span, rng.uniform(0, 300) * span**2, 0.1 * span)
    given = {
        "fill": st.Fill(rng.uniform(-0.03, 0.1) * span),
        "loads": [load],
        "acceleration": rng.choice([0, 0, 0.05]),
        "zone": rng.choice([1 / 3, 1 / 2, 1]),
        "masonry": st.Masonry(22e3, rng.uniform(0.3, 3) * span * 1e5, rng.uniform(0.2, 0.8)),
    }
    sizes = span, rng.uniform(*rises) * span, rng.uniform(0.04, 0.16) * span
    return shape(*sizes, int(rng.integers(9, 40)), **given | fields)


def test_the_call_of_the_manual():
    stone = st.Masonry(unit_weight=22e3, strength=None, friction=None)
    vault = st.Vault.circular(
        span=10,
        rise=2.5,
        thickness=0.6,
        voussoirs=40,
        masonry=stone,
        fill=st.Fill(depth=0.5, unit_weight=18e3),
    )
    result = vault.check()
    assert (result.verdict, result.state) == ("pass", "sound")
    assert result.utilisation == pytest.approx(3 / result.geometric_factor)
    least, greatest = vault.thrust_range(zone=1 / 3)
    assert least < result.line.thrust < greatest
    assert 0 < vault.collapse_load(x=-2.5) < math.inf
    assert any("Crushing" in note for note in result.not_checked)


@pytest.mark.parametrize(
    ("vault", "length", "turn"),
    [
        (st.Vault.circular(10, 8, 0.5), 89 / 16 * 4 * math.atan(8 / 5), 4 * math.atan(8 / 5)),
        (st.Vault.parabolic(8, 2, 0.5), 4 * (math.sqrt(2) + math.asinh(1)), math.pi / 2),
        (st.Vault.elliptical(10, 3, 0.5), 12.763499, math.pi),  # 10·E(m = 0.64)
        (st.Vault.basket_handle(8, 3, 0.5), 10 * math.atan(0.75) + 5 * math.atan(4 / 3), math.pi),
    ],
    ids=["horseshoe", "parabolic", "elliptical", "basket handle"],
)
def test_ring_area_is_that_of_a_parallel_curve(vault, length, turn):
    assert area(vault) == pytest.approx(length * 0.5 + turn * 0.5**2 / 2, rel=2e-5)


def test_a_rampant_arch_has_uneven_springings():
    vault = st.Vault.rampant(8, 2, 3, 1.2)
    assert vault.ring.intrados[[0, -1]] == pytest.approx(np.array([[-4, 0], [4, 3]]))
    assert vault.ring.rise == pytest.approx(2)
    left, right = vault.check().line.reactions
    assert left.vertical > right.vertical


def test_the_joints_of_a_flat_arch_converge():
    joints = st.Vault.flat(2, 0.4, 7).ring.joints()
    reach = (-math.sqrt(3) - joints.intrados[:, 1]) / joints.direction[:, 1]
    assert (joints.intrados + reach[:, None] * joints.direction)[:, 0] == pytest.approx(0)


def test_varying_thickness():
    swelling = st.Vault.circular(10, 3, 0.4, 4, springing_thickness=0.8).ring.joints().depth
    assert swelling == pytest.approx([0.8, 0.5, 0.4, 0.5, 0.8])
    listed = st.Vault.circular(10, 3, [0.9, 0.5, 0.7], 4).ring.joints().depth
    assert listed == pytest.approx([0.9, 0.7, 0.5, 0.6, 0.7])


def test_a_gable_is_mitred_on_both_faces():
    ring = st.Ring.along([(-3, 0), (0, 4), (3, 0)], 0.6, 10, "centre line")
    assert ring.joints().depth[5] == pytest.approx(0.6 / 0.6)
    assert ring.areas_and_moments[0].sum() == pytest.approx(10 * 0.6)


@pytest.mark.parametrize("thickness", [[0.76, 1.59, 0.76], [1.25, 0.77, 1.25]])
@pytest.mark.parametrize(("end", "height"), [(73.7, 1.33), (40.85, 0.845)])
def test_a_pointed_ring_of_varying_thickness_stays_symmetric(thickness, end, height):
    angles = np.radians(np.linspace(20, end, 181))
    half = 10 * np.c_[np.sin(angles) - np.sin(angles[0]), height * np.cos(angles)]
    ring = st.Ring.along(np.vstack([half[:0:-1] * (-1, 1), half]), thickness, 80, "centre line")
    joints = ring.joints()
    assert joints.extrados == pytest.approx(joints.extrados[::-1] * (-1, 1), abs=1e-6)
    assert joints.intrados == pytest.approx(joints.intrados[::-1] * (-1, 1), abs=1e-6)


def test_the_thickened_extrados_doubles_the_ring_at_60_degrees():
    extrados = st.vault_sizing.thickened_extrados(5, 0.6)
    depth = st.Ring.between(profiles.circular(10, 5, 720), extrados, 6).joints().depth
    assert depth[[1, 3, 5]] == pytest.approx([1.2, 0.6, 1.2], rel=1e-3)


def test_road_bridge_tables():
    assert st.vault_sizing.road_bridge(10, 4) == (0.67, 2.15)
    assert st.vault_sizing.road_bridge(11, 5, "elliptical") == pytest.approx((0.895, 3.425))


def test_a_parabola_carries_an_even_load_on_its_axis():
    ring = st.Ring.along(profiles.parabolic(12, 3, 720), 0.05, 30, "centre line")
    load = st.VaultLoad.distributed(-6, 6, 10e3)
    result = st.Vault(ring, masonry=st.Masonry(0), loads=[load], joints="vertical").check()
    assert result.line.thrust == pytest.approx(10e3 * 12**2 / (8 * 3), rel=1e-3)
    assert result.geometric_factor > 100


@pytest.mark.parametrize(
    ("thickness", "masonry", "state", "verdict"),
    [
        (2.0, STONE, "sound", "pass"),
        (1.0, STONE, "cracks", "fail"),
        (0.5, STONE, "collapses", "fail"),
        (2.0, st.Masonry(22e3, friction=0.1), "slides", "fail"),
        (2.0, st.Masonry(22e3, strength=1e5), "crushes", "fail"),
    ],
)
def test_states_of_a_semicircle(thickness, masonry, state, verdict):
    result = st.Vault.circular(10, 5, thickness, masonry=masonry).check()
    assert (result.state, result.verdict) == (state, verdict)
    roles = {item.role for item in result.drawing().items}
    assert ("fail" in roles) == (state not in ("sound", "cracks"))
    assert ("COLLAPSES" in result.headline) == ("fail" in roles)


def test_an_arch_that_cannot_stand_says_where_and_how_thick():
    result = st.Vault.circular(10, 5, 0.4, 40).check()
    assert {0, 20, 40, 8, 32} <= set(result.hinges)  # springings, crown, and 54° from it
    ratio = 0.1074601  # of the mid-line radius, for 40 voussoirs
    assert result.thickness_to_stand == pytest.approx(5 * ratio / (1 - ratio / 2), rel=1.1e-3)
    assert st.Vault.circular(10, 5, result.thickness_to_pass, 40).check().verdict == "pass"
    assert result.vault.collapse_load(0) == result.vault.collapse_tilt() == 0
    assert result.vault.thrust_range(1) is result.vault.stability_area() is None


def test_a_hanging_arch_fails_without_an_error():
    result = st.Vault.along(profiles.parabolic(10, 4, 200) * (1, -1), 0.3).check()
    assert result.verdict == "fail"
    assert result.drawing().items


def test_a_flat_arch_is_limited_by_strength_alone():
    unlimited = st.Vault.flat(2, 0.4, skew=0)
    assert unlimited.collapse_load(0.1) == unlimited.check().geometric_factor == math.inf
    assert [question.key for question in unlimited.check().questions] == ["strength"]
    # Three hinges with rectangular blocks t/2 deep: P·L/4 = f·t²/4.
    blocks = st.Masonry(1e-3, strength=1e6, stress_block="rectangular")
    assert replace(unlimited, masonry=blocks).collapse_load(0) == pytest.approx(
        1e6 * 0.4**2 / 2, 1e-5
    )


def test_an_acceleration_is_tried_both_ways():
    vault = st.Vault.rampant(8, 2.5, 2, 0.9, zone=1)
    limit = vault.sideways_collapse().value
    for sign in (1, -1):
        assert replace(vault, acceleration=0.99 * sign * limit).check().verdict == "pass"
        assert replace(vault, acceleration=1.01 * sign * limit).check().verdict == "fail"


def test_wind_lifts_and_a_historical_law_never_passes():
    calm = st.Vault.circular(10, 2.5, 0.6)
    wind = st.Wind(pressure=1e3, coefficients=(-1, -1, -1), structural_factor=1)
    blown = replace(calm, wind=wind)
    lifts = [(case.loads - calm.cases[0].loads)[:, 1].sum() for case in blown.cases[1:]]
    plan = 10 + 2 * 0.6 * 0.8
    assert max(lifts) == pytest.approx(1.5 * (1 + 0.2) * 1e3 * plan, rel=1e-4)  # with cpi = +0.2
    assert blown.check().verdict == "pass"
    assert replace(calm, wind=st.Wind(pressure=1e3, law="newton")).check().verdict == "unchecked"


def block_by_block(vault, case, zone):
    """The least thrust, from another formulation: two contact forces and a shear at each joint."""
    joints = case.joints
    count, across = len(joints), joints.direction
    ahead = across[:, ::-1] * (1, -1)
    contacts = [joints.at(side * zone * joints.depth / 2) for side in (-1, 1)]
    columns = np.zeros((count, 3, 3))
    for column, (point, way) in enumerate(
        [*((p, ahead) for p in contacts), (joints.middle, across)]
    ):
        columns[:, :, column] = np.c_[way, point[:, 0] * way[:, 1] - point[:, 1] * way[:, 0]]
    balance, friction = np.zeros((3 * count - 3, 3 * count)), np.zeros((2 * count, 3 * count))
    mu = vault.masonry.friction
    for j in range(count):
        friction[2 * j : 2 * j + 2, 3 * j : 3 * j + 3] = [[-mu, -mu, 1], [-mu, -mu, -1]]
        if j:
            balance[3 * j - 3 : 3 * j, 3 * j - 3 : 3 * j + 3] = np.c_[-columns[j - 1], columns[j]]
    cost = np.r_[columns[0, 0], np.zeros(3 * count - 6), columns[-1, 0]] / 2
    bounds = [(0, None), (0, None), (None, None)] * count
    return linprog(cost, friction, np.zeros(2 * count), balance, case.loads.ravel(), bounds).fun


@pytest.mark.parametrize("seed", range(25))
def test_agrees_with_a_block_by_block_programme(seed):
    vault = random_vault(seed, masonry=st.Masonry(22e3, friction=0.5))
    expected = [block_by_block(vault, case, vault.zone) for case in vault.cases]
    assert (vault.check().verdict == "pass") == (None not in expected)
    if expected[0] is not None:
        assert vault.thrust_range()[0] == pytest.approx(expected[0], rel=1e-6)


@pytest.mark.parametrize("seed", range(25))
def test_invariants(seed):
    vault = random_vault(seed)
    result = vault.check()
    assert (result.verdict != "fail") == (result.state == "sound")
    assert (result.verdict != "fail") == all(case.thrust_range(vault.zone) for case in vault.cases)
    left, right = result.line.reactions
    assert left.vertical + right.vertical == pytest.approx(vault.weights.force.sum())

    ring, (load,), scale = vault.ring, vault.loads, 3.0
    inner, outer = (
        face[::-1] * (-scale, scale) + (400, -70) for face in (ring.intrados, ring.extrados)
    )
    twin = replace(
        vault,
        ring=st.Ring(inner, outer, ring.cuts[-1] - ring.cuts[::-1]),
        loads=[st.VaultLoad(-scale * load.x, scale**2 * load.force, scale * load.length)],
        fill=st.Fill(scale * vault.fill.depth),
        masonry=replace(vault.masonry, strength=scale * vault.masonry.strength),
    ).check()
    assert twin.state == result.state
    assert twin.geometric_factor == pytest.approx(result.geometric_factor, rel=1e-5)
    assert twin.utilisation == pytest.approx(result.utilisation, rel=1e-4)

    stronger = st.Masonry(22e3, 2 * vault.masonry.strength, 1.5 * vault.masonry.friction)
    if result.state == "sound":
        assert replace(vault, masonry=stronger).check().utilisation <= result.utilisation + 1e-6
    elif result.thickness_to_pass is not None:
        thicker = ring.thickened(result.thickness_to_pass / ring.thickness)
        assert replace(vault, ring=thicker).check().state == "sound"
    copy = pickle.loads(pickle.dumps(result))
    assert copy.headline == copy.vault.check().headline == result.headline
    assert copy.drawing().items
    assert len(copy.tables()) == 2


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: st.Vault.circular(10, 2, 0), "thickness is 0"),
        (lambda: st.Vault.circular(10, 2, -1), "thickness is -1"),
        (lambda: st.Vault.circular(math.nan, 2, 1), "span is nan"),
        (lambda: st.Vault.circular(10, 2, "1 m"), "not a number"),
        (lambda: st.Vault.circular(0.01, 0.005), "10 mm.*Check the units"),
        (lambda: st.Vault.circular(10, 2, 1, 10**6), "from 2 to 5000"),
        (lambda: st.Vault.circular(10, 2, 1, zone=0), "zone"),
        (lambda: st.Vault.circular(10, 2, 1, loads=[st.VaultLoad(7, 1)]), "at 7 m is off the span"),
        (lambda: st.Vault.circular(10, 2, 1).collapse_load(-9), "off the span"),
        (lambda: st.Vault.circular(10, 2, 1, masonry=st.Masonry(0)), "no weight"),
        (
            lambda: st.Vault.circular(2, 1, 3, reference="centre line"),
            "thicker than|overlap|no thickness",
        ),
        (lambda: st.Vault.pointed(10, 3, 1), "half the span or more"),
        (
            lambda: st.Vault.along([(0, 0), (3, 2), (1, 2), (4, 0)], 0.1),
            r"crosses itself at \(2, 1.333\)",
        ),
        (
            lambda: st.Ring.between([(0, 0), (4, 0)], [(0, 1), (2, -1), (4, 1)]),
            "faces of the ring cross",
        ),
        (lambda: st.Ring.from_outline([(0, 0), (4, 0), (2, 3)]), "does not read as an arch"),
        (lambda: st.Masonry(friction=30), "looks like an angle"),
        (lambda: st.VaultLoad.distributed(2, 1, 5), "not after its start"),
    ],
)
def test_bad_input(build, words):
    with pytest.raises(st.InputError, match=words):
        build()


@pytest.mark.parametrize(
    ("extrados", "cuts", "cause"),
    [
        ([(0, 1), (2, 1)], [0, 1, 2], "extrados has shape"),
        ([(0, 1), (1, 2), (2, 1)], [0, 1], "cuts must rise from 0 to 2"),
        ([(0, 1), (1, 2), (2, 1)], [0, 1, 1, 2], "cuts must rise"),
    ],
)
def test_a_ring_given_point_by_point_is_validated(extrados, cuts, cause):
    with pytest.raises(st.InputError, match=cause):
        st.Ring([(0, 0), (1, 1), (2, 0)], extrados, cuts)


@pytest.mark.parametrize("lift", [1.05, 1.5, 4])
@pytest.mark.parametrize("shape", [st.Vault.pointed, st.Vault.elliptical])
def test_a_vault_lifted_off_level_springings_fails(shape, lift):
    weight = shape(4, 3, 0.4).weights.force.sum()
    result = shape(4, 3, 0.4, loads=[st.VaultLoad(0, -lift * weight, 4)]).check()
    assert (result.verdict, result.state) == ("fail", "collapses")
    assert result.drawing().items


def test_the_part_of_a_load_that_misses_the_ring_is_stated():
    fill = st.Fill(0.5, friction_angle=30)
    # Over the very end of the extrados, half of the spread lands on either side.
    vault = st.Vault.circular(10, 5, 1, fill=fill, loads=[st.VaultLoad(5.9999, 1e5)])
    assert any("50% of load 1 past the ring" in note for note in vault.check().assumptions)
