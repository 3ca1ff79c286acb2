"""The bridge's model, its invariants, and its bad input."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

import statique as st
from statique.masonry.bridge.lanes import strips
from support.bridge import AXLE, GRAVEL, STONE, viaduct

LORRY = st.Train([60e3, 120e3], [0, 3])
GROUND = st.Foundation(allowable_pressure=600e3, friction=0.6)


def moved(ring, scale=(1, 1), shift=(0, 0)):
    way = int(np.sign(scale[0]))
    faces = [(face * scale + shift)[::way] for face in (ring.intrados, ring.extrados)]
    return st.Ring(*faces, ring.cuts)


def transformed(bridge, scale=(1, 1), shift=(0, 0), **more):
    way = int(np.sign(scale[0]))
    piers = [
        pier and replace(pier, outline=pier.outline * scale + shift) for pier in bridge.supports
    ]
    rings = [moved(ring, scale, shift) for ring in bridge.rings]
    return replace(bridge, rings=rings[::way], supports=piers[::way], **more)


@pytest.fixture(scope="module")
def unequal():
    given = {"pier_height": 4, "pier_thickness": 1.6, "abutment_height": 2, "positions": 30}
    given["abutment_thickness"] = 3
    return st.Bridge.circular(
        [7, 9], [2, 2.6], 0.55, 14, masonry=STONE, fill=GRAVEL, train=LORRY, **given
    ).check()


def test_moving_and_mirroring_change_nothing(unequal):
    far = transformed(unequal.bridge, shift=(2000, -300)).check()
    mirror = transformed(unequal.bridge, (-1, 1)).check()
    for other in (far, mirror):
        assert other.adequacy_factor == pytest.approx(unequal.adequacy_factor, rel=1e-5)
        assert other.utilisation == pytest.approx(unequal.utilisation, rel=1e-4)
    assert mirror.worst_position == pytest.approx(-unequal.worst_position, abs=0.02)


def test_rescaling_changes_nothing(unequal):
    small = transformed(
        unequal.bridge,
        (0.1, 0.1),
        masonry=replace(STONE, strength=0.5e6),
        fill=replace(GRAVEL, depth=0.05),
        width=0.4,
        contact_length=0.025,
        train=st.Train(LORRY.loads / 1e3, LORRY.offsets / 10),
    )
    assert small.check().adequacy_factor == pytest.approx(unequal.adequacy_factor, rel=1e-5)


def test_the_result_pickles_draws_and_tabulates(unequal):
    again = pickle.loads(pickle.dumps(unequal))
    assert again.at(3.0).factor == pytest.approx(unequal.at(3.0).factor)
    wanted = {"Thrust zone", "Vehicle", "Spread", "Fill pressure", "Mechanism", "Adequacy factor"}
    assert wanted <= set(again.drawing().layers)
    (line,) = (i for i in again.drawing().items if i.legend == "Thrust at collapse")
    assert line.points[:, 2].min() == pytest.approx(-4)
    assert again.plots()[0].series[0].points[:, 1].min() == pytest.approx(unequal.adequacy_factor)
    assert {"Foundations at collapse", "Joints at collapse"} <= {t.title for t in again.tables()}
    assert dict(again.inputs())["Pier 1"]


def test_the_reactions_carry_the_loads(unequal):
    worst, assembly = unequal.worst, unequal.bridge.assembly
    bases = [assembly.top(index + 1) - 1 for index in range(3)]
    traffic = worst.factor * 1.35 * LORRY.loads.sum()
    weight = -worst.weight * assembly.dead[:, 1].sum()
    assert worst.joints.normal[bases].sum() == pytest.approx(weight + traffic)


def test_both_directions_are_tried_and_the_worst_lies_between_the_steps(unequal):
    turned = replace(unequal.bridge, train=st.Train(LORRY.loads[::-1], LORRY.offsets)).check()
    assert turned.adequacy_factor == pytest.approx(unequal.adequacy_factor, rel=1e-6)
    near = [unequal.at(unequal.worst_position + step).factor for step in np.linspace(-1, 1, 21)]
    assert min(near) >= unequal.adequacy_factor * (1 - 2e-3)
    assert unequal.at(-50).factor == math.inf
    assert unequal.drawing(unequal.at(-50)).items


def test_the_safe_axle_load_just_passes(unequal):
    axle = st.Train([unequal.safe_axle_load], [0])
    found = replace(unequal.bridge, train=axle).check()
    assert found.adequacy_factor == pytest.approx(1, rel=1e-5)
    heavier = replace(unequal.bridge, train=axle.scaled(1.002)).check()
    assert heavier.headline.startswith("FAIL, adequacy factor 0.99")
    assert any(item.role == "fail" for item in heavier.drawing().items)


def test_stronger_masonry_never_carries_less():
    loads = [
        viaduct(masonry=st.Masonry(22e3, f, 0.6)).collapse_load(3) for f in (1e6, 3e6, 1e7, None)
    ]
    assert loads == sorted(loads)


def factor(**more):
    return viaduct(1, **{"train": AXLE, "positions": 20} | more).check().adequacy_factor


def test_partial_factors_and_effective_width_scale_as_they_should():
    plain = factor()
    assert factor(factors=st.BridgeFactors(traffic=2.7)) == pytest.approx(plain / 2)
    assert factor(effective_width=3) == pytest.approx(0.75 * plain)
    widened = 2 + 2 * 0.5 * math.tan(math.radians(30))
    assert factor(loaded_width=2) == pytest.approx(plain * widened / 4)
    halved = st.BridgeFactors(strength=2, passive=2)
    weaker = {
        "masonry": replace(STONE, strength=2.5e6),
        "fill": replace(GRAVEL, passive_share=1 / 6),
    }
    assert factor(factors=halved) == pytest.approx(factor(**weaker))


def test_few_positions_cannot_hide_the_worst():
    assert factor(positions=2) == pytest.approx(factor(positions=200), rel=0.01)


def test_the_fill_pushes_only_where_the_arch_moves_into_it():
    bridge = viaduct(3, train=AXLE, pier_height=2, pier_thickness=3, positions=9)
    worst, struts = bridge.check().worst, bridge.assembly.struts
    squeeze = -struts.wrenches.T @ worst.velocities.ravel()
    pressed = squeeze > 1e-6 * np.abs(squeeze).max()
    assert pressed.any()
    assert worst.struts[pressed] == pytest.approx(struts.limit[pressed])
    assert worst.struts[squeeze < -1e-6 * squeeze.max()] == pytest.approx(0, abs=1e-3)
    at_rest = np.isin(struts.blocks, np.flatnonzero(~worst.velocities.any(axis=1))).all(axis=0)
    assert worst.struts[at_rest].sum() < 0.05 * worst.struts.sum()


def test_heavy_weight_governs_where_crushing_does():
    weak = viaduct(1, train=AXLE, masonry=st.Masonry(22e3, 0.8e6), positions=20)
    result = weak.check()
    assert result.worst.weight == 1.35
    assert (
        result.adequacy_factor
        < replace(weak, factors=st.BridgeFactors(permanent=1)).check().adequacy_factor
    )


def test_sliding_warns_when_it_governs():
    result = viaduct(1, train=AXLE, masonry=st.Masonry(22e3, 5e6, 0.2), positions=20).check()
    assert result.worst.slips
    assert result.warnings[0].startswith("Sliding governs, at joint")
    assert not viaduct(1, train=AXLE, positions=20).check().warnings


def test_mortar_loss_counts_at_the_joint_that_has_it():
    sound = viaduct(1, masonry=st.Masonry())
    found = sound.collapse(2.5)
    low = next(j for j in found.hinges[1:] if found.joints.moment[j] < 0)
    high = next(j for j in found.hinges if found.joints.moment[j] > 0)
    loads = [
        replace(sound, mortar_loss=lost).collapse_load(2.5)
        for lost in (0.1, {(0, low): 0.1}, {(0, high): 0.1})
    ]
    assert loads[0] < loads[1] < found.factor
    assert loads[2] == pytest.approx(found.factor)


def test_road_profile_and_surfacing_weigh_what_they_should():
    def weight(**more):
        return -viaduct(1, **more).assembly.dead[:, 1].sum()

    length = np.ptp(viaduct(1).rings[0].extrados[:, 0])
    assert weight(surfacing=0.2) - weight() == pytest.approx(4 * 0.2 * length * (23e3 - 19e3))
    hump = [(1, 3.6), (4, 4.1), (9, 3.6)]
    assert weight(road=hump) - weight() == pytest.approx(4 * 19e3 * 0.5 * 8 / 2)
    assert weight(loads=[st.VaultLoad(5, 50e3, 2)]) - weight() == pytest.approx(50e3)


def test_backing_holds_an_ellipse_that_falls_without_it():
    ring = st.Vault.elliptical(12, 3, 0.22, 30).ring
    bare = st.Bridge(
        [ring], masonry=STONE, fill=replace(GRAVEL, depth=0.8), train=AXLE, positions=9
    )
    fallen = bare.check()
    assert (fallen.verdict, fallen.stands, fallen.adequacy_factor) == ("fail", False, None)
    assert fallen.headline.startswith("FAIL, COLLAPSES: ")
    assert (fallen.safe_axle_load, fallen.at(0), fallen.plots()) == (None, None, ())
    assert bare.collapse_load(0) == 0
    assert any(item.role == "fail" for item in fallen.drawing().items)
    assert replace(bare, backing=2).check().stands


def test_spread_cracks_the_ring_and_lowers_its_capacity():
    firm, parted = viaduct(1), viaduct(1, spread=0.002)
    ((_, found),) = parted.assembly.spreads
    ring = firm.rings[0]
    left, crown, right = ring.cuts[list(found.cracks)]
    (a, z), (b, _), top = ring.intrados[left], ring.intrados[right], ring.extrados[crown]
    # Three hinges: the crown drops by the spread times the influence ordinate of the thrust.
    ordinate = (top[0] - a) * (b - top[0]) / ((b - a) * (top[1] - z))
    assert found.drop == pytest.approx(0.002 * ordinate, rel=0.01)
    assert found.ring.span == pytest.approx(10.002)
    assert viaduct(1, spread=0.2).collapse_load(5) < firm.collapse_load(5)
    assert not viaduct(1, spread=3, train=AXLE).check().stands


def on_walls(thickness, ties=None, soil=None, foundation=GROUND, **more):
    vault = st.Vault.circular(6, 1.5, 0.4, 16, masonry=STONE, zone=1)
    wall = st.Wall.rectangular(4, thickness, STONE, soil=soil, foundation=foundation, **more)
    return vault, st.Bridge.under(vault, wall, wall, ties=ties).check()


def test_a_tie_takes_the_thrust_that_slender_walls_cannot():
    vault, untied = on_walls(0.6)
    assert not untied.stands
    _, tied = on_walls(0.6, ties=60e3)
    assert tied.verdict == "pass"
    ((_, needed),) = tied.permanent.ties
    assert 0.3 * vault.thrust_range(1)[0] < needed < vault.thrust_range(1)[0]
    assert on_walls(0.6, ties=0.98 * needed)[1].verdict == "fail"
    ((_, least),) = on_walls(0.6, ties=60e3, zone=1)[1].permanent.ties
    assert not on_walls(0.6, ties=0.98 * least, zone=1)[1].stands


def test_a_wall_brings_its_earth_and_its_foundation():
    soil = st.Soil(19e3, 30, wall_friction=0)
    _, result = on_walls(1.2, soil=soil)
    assembly = result.bridge.assembly
    left = assembly.earth[assembly.top(0) : assembly.top(1)].sum(axis=0)
    assert left[0] == pytest.approx(19e3 * 4**2 / 6)
    assert -left[2] / left[0] == pytest.approx(-4 * 2 / 3)
    assert assembly.earth[:, 0].sum() == pytest.approx(0, abs=1e-6)
    beds = slice(assembly.top(0), assembly.top(1))
    depths = -assembly.joints.middle[beds, 1]
    above = assembly.earth[beds, 0].cumsum()
    whole_courses = np.isclose(depths * 5, np.round(depths * 5))
    assert above[whole_courses] == pytest.approx(19e3 * depths[whole_courses] ** 2 / 6, abs=1e-6)
    assert result.verdict == "pass"
    assert {"Bearing pressure", "Sliding on the ground"} <= {c.name for c in result.checks}
    soft = on_walls(1.2, soil=soil, foundation=replace(GROUND, allowable_pressure=90e3))[1]
    assert (soft.verdict, soft.governing.name) == ("fail", "Bearing pressure")
    assert [check.name for check in soft.checks if check.verdict == "fail"] == ["Bearing pressure"]
    assert soft.reason.startswith("overloads the ground: ")
    sand = on_walls(1.2, soil=soil, foundation=st.Foundation(friction_angle=28))[1]
    assert (sand.verdict, sand.governing.name) == ("fail", "Bearing capacity")


def test_what_is_unknown_or_left_out_cannot_pass():
    assert on_walls(2, foundation=None)[1].verdict == "unchecked"
    assert "side pressure" in on_walls(2, side_pressure=1e3)[1].reason
    assert "uplift" in on_walls(3, water_level=1, uplift="none")[1].reason
    assert "water above the top" in on_walls(6, water_level=4.2)[1].missing[0]
    assert "pier 1 is so slender" in viaduct(pier_height=21).check().reason
    assert viaduct(1).check().reason == "no traffic is given"
    unknown = viaduct(1, masonry=st.Masonry(), train=AXLE, positions=9).check()
    assert unknown.verdict == "unchecked"
    assert all(item.role != "pass" for item in unknown.drawing().items)


def test_the_ground_can_govern_the_rating():
    soft = viaduct(train=AXLE, positions=12, foundation=replace(GROUND, allowable_pressure=450e3))
    assert "the ground under pier 1" in soft.check().checks[0].location


def test_an_abutment_retains_the_fill_and_a_buttress_steadies_it():
    bridge = viaduct(1, abutment_height=4, abutment_thickness=1.3)
    left, right = bridge.supports
    assembly, top = bridge.assembly, bridge.rings[0].extrados[0, 1]
    active = math.tan(math.radians(45 - 35 / 2)) ** 2
    thrust = 4 * active * 19e3 * (7.6**2 - (3.6 - top) ** 2) / 2
    assert assembly.earth[assembly.top(0) : assembly.top(1), 0].sum() == pytest.approx(thrust)
    bare = replace(bridge, supports=[None, replace(right, retains=False)])
    assert not bare.check().stands
    prop = [(11.3, -4), (14, -4), (11.3, 0)]
    propped = replace(right, retains=False, buttress=prop, buttress_width=1.5)
    braced = replace(bridge, supports=[None, propped])
    assert braced.check().stands
    added = bare.assembly.dead[:, 1].sum() - braced.assembly.dead[:, 1].sum()
    assert added == pytest.approx(22e3 * 1.5 * 2.7 * 4 / 2)
    assert left.retains


def test_arches_at_two_levels_share_a_tall_pier():
    low = moved(st.Vault.circular(6, 3, 0.6, 14).ring, shift=(-4, 0))
    high = moved(st.Vault.circular(8, 2, 0.6, 14).ring, shift=(5, 1.5))
    pier = st.Pier(
        [(-1.5, -3), (1.5, -3), (1.5, -2), (1, -2), (1, 2.5), (-1, 2.5), (-1, -2), (-1.5, -2)]
    )
    bridge = st.Bridge(
        [low, high], [None, pier, None], masonry=STONE, fill=GRAVEL, train=AXLE, positions=15
    )
    assert bridge.piers[1].seats[1] < bridge.piers[1].seats[0]
    assert bridge.check().verdict == "pass"


@pytest.mark.parametrize("name", ["LM1", "LM2", "LM71", "HL-93"])
def test_each_load_model_crosses(name):
    result = viaduct(1, train=st.traffic(name), voussoirs=12, positions=12).check()
    worst = result.worst
    assert 0.5 < worst.factor < 10
    assert bool(len(worst.lane)) == (name != "LM2") or name == "LM71"
    if name == "LM71":
        assert (np.abs(worst.lane[:, :2] - worst.position).max(axis=1) > 3.2).all()


def test_progress_rises_and_cancels():
    seen = []
    viaduct(1, train=AXLE, positions=9).check(lambda share, step: seen.append(share))
    assert seen == sorted(seen)
    assert seen[-1] == 1

    def stop(share, step):
        if share > 0.2:
            raise st.Cancelled

    with pytest.raises(st.Cancelled):
        viaduct(1, train=AXLE).check(stop)


def with_pier(pier):
    return replace(viaduct(), supports=[None, pier, None])


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (
            lambda: viaduct(road=[(0, 4), (16.5, 2.9), (22, 4)]),
            r"below the extrados of span 2, at \(1",
        ),
        (lambda: viaduct(road=[(0, 4), (5, 4), (4, 5), (9, 5)]), "road turns back"),
        (lambda: viaduct(fill=None, road=[(0, 4)]), "no fill"),
        (
            lambda: with_pier(st.Pier.rectangular(10.9, 0, 1.2, 5)),
            r"span 1 misses pier 1.*\(10, 0\)",
        ),
        (lambda: with_pier(st.Pier.rectangular(10.75, -0.3, 1.5, 5)), "misses pier 1"),
        (lambda: viaduct(pier_thickness=0.6), "spans 1 and 2 overlap by 0.36 m"),
        (lambda: viaduct(1, abutment_height=2, abutment_thickness=0.3), "overhangs"),
        (lambda: with_pier(st.Pier([(10, 0), (10.7, -4), (11.5, 0)])), "stands on a corner"),
        (
            lambda: with_pier(
                replace(viaduct().supports[1], buttress=[(12, -5), (13, -5), (12, -1)])
            ),
            "against",
        ),
        (lambda: with_pier("pier"), "pier 1 is a str"),
        (lambda: replace(viaduct(), supports=[None]), "2 spans and 1 supports"),
        (lambda: viaduct(backing=[1, 2]), "one for each support"),
        (lambda: viaduct(backing=4), "above a crown"),
        (lambda: viaduct(mortar_loss={(1, 3): 0.7}), "joint 3 of span 2"),
        (lambda: viaduct(mortar_loss={(2, 3): 0.1}), "span of a mortar loss"),
        (lambda: viaduct(effective_width=9), "effective_width"),
        (lambda: viaduct(loads=[st.VaultLoad(40, 1e3)]), "off the bridge"),
        (lambda: viaduct(61), "number of spans"),
        (lambda: viaduct(voussoirs=501), "voussoirs of span 1"),
        (
            lambda: st.Bridge.under(
                st.Vault.circular(6, 1.5, 0.4, wind=st.Wind(speed=25)), None, None
            ),
            "wind",
        ),
        (
            lambda: st.Bridge.under(
                st.Vault.circular(6, 1.5, 0.4, width=4),
                st.Wall.rectangular(4, 1, STONE, length=2),
                None,
            ),
            "the wall at the left abutment is 2 m long",
        ),
        (lambda: st.BridgeFactors(favourable=1.5), "less than favourable"),
    ],
)
def test_bad_input_names_the_place_and_the_fix(build, words):
    with pytest.raises(st.InputError, match=words):
        build()


def test_the_strips_follow_a_train_s_lanes_and_not_its_name():
    def tried(train):
        bridge = st.Bridge.circular(8, 2, 0.5, width=12, train=train, loaded_width=9)
        return {
            (each.loaded_width, each.train.loads[0], each.train.lane) for each in strips(bridge)
        }

    road = st.traffic("LM1", width=9)
    assert (3, 300e3, 27e3) in tried(replace(road, name="Road"))
    assert tried(st.Train(road.loads, road.offsets, lane=road.lane, name="LM1")) == {
        (9, 600e3, 42e3)
    }
