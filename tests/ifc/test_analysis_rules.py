"""Each rule of IFC's analysis models, on a small model whose answer is a closed form."""

import math
import pickle

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from scipy.spatial.transform import Rotation

import statique as st
from support.ifc_files import (
    FIXED,
    INERTIA,
    MODULUS,
    PINNED,
    ROLLER,
    WEIGHT,
    Builder,
    loaded_beam,
    reactions,
)

W, P, L = 10e3, 20e3, 6.0
DOWN = np.array([0, 0, -1.0])
HINGE = (True, True, True, True, False, False)


def check(builder, **settings):
    result = st.check_ifc(builder.file, st.IfcSettings(**settings))
    for account in result.accounts:
        rest = sum((force for _, force in account.left_out), np.zeros(3))
        assert account.applied + rest == approx(account.total, rel=1e-3, abs=1e-3)
        if account.applied.any() and result.case(account.case).reactions:
            assert -result.case(account.case).total == approx(account.applied, rel=1e-6, abs=1e-3)
    return result


def state(result, case="Live"):
    return result.structures[0].result.solution[case]


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3_ADD2"])
@pytest.mark.parametrize(("millimetres", "kilonewtons"), [(False, False), (True, True)])
def test_units_and_schema_change_nothing(schema, millimetres, kilonewtons):
    result = check(loaded_beam(W, schema=schema, millimetres=millimetres, kilonewtons=kilonewtons))
    assert reactions(result)[:, 2] == approx([W * L / 2] * 2)
    assert reactions(result, "Own weight")[:, 2] == approx([WEIGHT * L / 2] * 2)
    deflection = 5 * (W + WEIGHT) * L**4 / (384 * MODULUS * INERTIA)
    assert (result.verdict, result.utilisation) == ("pass", approx(deflection / (L / 250)))


@pytest.mark.parametrize("seed", range(3))
def test_global_means_the_models_own_placement(seed):
    random = np.random.default_rng(seed)
    turn, origin = Rotation.random(random_state=seed).as_matrix(), random.normal(0, 1e3, 3)
    result = check(loaded_beam(W, placement=(origin, turn[:, 2], turn[:, 0])))
    found = result.case("Live").reactions
    assert [r.position for r in found] == approx(np.array([origin, origin + L * turn[:, 0]]))
    assert [r.force for r in found] == approx(np.array([turn[:, 2] * W * L / 2] * 2))


def test_a_stronger_material_never_fails_what_passed_and_results_pickle():
    results = [check(loaded_beam(12e3), materials={"S355": g}) for g in ("S235", "S355", "S460")]
    assert [r.utilisation for r in results] == sorted(
        (r.utilisation for r in results), reverse=True
    )
    assert pickle.loads(pickle.dumps(results[0])).as_dict() == results[0].as_dict()


def test_overload_fails():
    result = check(loaded_beam(80e3))
    assert result.verdict == result.elements[0].verdict == "fail"


def test_own_weight_alone_can_fail_but_not_pass():
    short, long = Builder(), Builder()
    short.beam(L)
    long.beam(40)
    assert [check(short).verdict, check(long).verdict] == ["unchecked", "fail"]
    given = check(short, line_load="2 kN/m")
    assert (given.verdict, given.case("Imposed").total[2]) == ("pass", approx(2e3 * L))


@pytest.mark.parametrize(("up", "inertia"), [((1, 0, 1), INERTIA), ((0, 1, 0), INERTIA / 4)])
def test_axis_is_squared_to_the_member_and_turns_the_section(up, inertia):
    b = Builder()
    b.line_load(b.case(), b.beam(up=up), W * DOWN)
    sag = state(check(b)).deflections(0, 0.5)[2]
    assert sag == approx(-5 * W * L**4 / (384 * MODULUS * inertia))


@pytest.mark.parametrize(
    ("options", "total"),
    [
        ({}, (0, 0, 5 * W)),
        ({"ProjectedOrTrue": "PROJECTED_LENGTH"}, (0, 0, 4 * W)),
        ({"local": True}, (-3 * W, 0, 4 * W)),
    ],
)
def test_true_projected_and_local_loads_on_a_slope(options, total):
    b = Builder()
    rafter = b.member(b.node((0, 0, 0), PINNED), b.node((4, 0, 3), PINNED))
    b.line_load(b.case(), rafter, W * DOWN, **options)
    assert check(b).case("Live").total == approx(total, abs=1e-6)


def test_locations_are_lengths_and_bound_the_load():
    b = Builder(millimetres=True)
    b.line_load(b.case(), b.beam(), 0 * DOWN, W * DOWN, places=(1, 4), shape="LINEAR")
    assert reactions(check(b))[:, 2] == approx([1.5 * W / 2] * 2)


@pytest.mark.parametrize(("shape", "mean"), [("PARABOLA", 2 / 3), ("SINUS", 2 / math.pi)])
def test_curved_distributions(shape, mean):
    b = Builder()
    b.line_load(b.case(), b.beam(), W * DOWN, shape=shape)
    assert check(b).case("Live").total[2] == approx(mean * W * L, rel=5e-4)


def test_a_point_load_beside_its_member_twists_it():
    b = Builder()
    cantilever = b.member(b.node((0, 0, 0), FIXED), (2, 0, 0))
    b.point_load(b.case(), cantilever, P * DOWN, at=(1.5, 0.1, 0))
    assert reactions(check(b))[0] == approx([0, 0, P, 0.1 * P, -1.5 * P, 0], abs=1e-6)


def test_a_number_is_a_spring_and_true_is_not_one():
    spring = 3 * MODULUS * INERTIA / L**3
    for stiffness, share in ((spring, 0.5), (1.0, 0), (True, 1)):
        b = Builder(millimetres=True, kilonewtons=True)
        tip = b.node((L, 0, 0), (False, False, stiffness, False, False, False))
        b.member(b.node((0, 0, 0), FIXED), tip)
        b.point_load(b.case(), tip, P * DOWN)
        assert reactions(check(b))[1, 2] == approx(share * P, abs=1)


def test_minus_one_is_not_rigid_since_ifc4():
    b = Builder()
    b.line_load(b.case(), b.beam(supports=(FIXED, (False, False, -1.0, False, False, False))), DOWN)
    result = check(b)
    assert result.verdict == "unchecked"
    assert "rigid is written TRUE" in " ".join(result.missing)


def test_a_support_has_its_own_axes():
    b = Builder()
    sloping = b.node((L, 0, 0), ROLLER, ConditionCoordinateSystem=b.axes(z=(-1, 0, 1), x=(1, 0, 1)))
    b.line_load(b.case(), b.member(b.node((0, 0, 0), PINNED), sloping), W * DOWN)
    assert reactions(check(b))[1, :3] == approx([-W * L / 2, 0, W * L / 2], abs=1e-6)


def test_a_release_is_in_the_members_axes():
    b = Builder()
    ends = b.node((0, 0, 0), FIXED), b.node((0, L, 0), FIXED)
    beam = b.member(*ends, releases=(None, (True, True, True, True, False, True)))
    b.line_load(b.case(), beam, W * DOWN)
    assert reactions(check(b))[:, 2] == approx([5 * W * L / 8, 3 * W * L / 8])


def test_an_eccentric_end_follows_its_relation():
    b = Builder()
    root = b.node((0, 0, 0), FIXED)
    beam = b.member((0.5, 0, 0.2), (2.5, 0, 0.2))
    b.connect(beam, root)
    b.point_load(b.case(), beam, (P, 0, -P), at=(2.5, 0, 0.2))
    assert reactions(check(b))[0, 4] == approx(-2.7 * P)


@pytest.mark.parametrize("related", [True, False])
def test_a_node_along_a_member(related):
    b = Builder()
    beam, middle = b.beam(2 * L), b.node((L, 0, 0), ROLLER)
    if related:
        b.connect(beam, middle)
    b.line_load(b.case(), beam, W * DOWN)
    result = check(b)
    assert reactions(result)[:, 2] == approx(np.array([3, 10, 3]) * W * L / 8)
    assert len(result.elements) == 1


def test_a_spare_node_lends_its_support_and_a_loose_member_is_left_out():
    b = Builder()
    case = b.case()
    b.line_load(case, b.beam(supports=(PINNED, None)), W * DOWN)
    b.node((L, 0, 0), ROLLER)
    loose = b.member(b.node((0, 1, 0)), b.node((0, 4, 0)))
    b.line_load(case, loose, W * DOWN)
    result = check(b)
    assert reactions(result)[:, 2] == approx([W * L / 2] * 2)
    assert result.verdict == result.element(loose.GlobalId).verdict == "unchecked"
    assert result.accounts[0].left_out[0][1] == approx(3 * W * DOWN)


def test_supported_parts_stay_apart_where_the_file_does_not_join_them():
    b = Builder()
    b.line_load(b.case(), b.beam(), W * DOWN)
    b.member(b.node((L, 0, 0), PINNED), b.node((2 * L, 0, 0), ROLLER))
    result = check(b)
    assert reactions(result)[[0, 3], 2] == approx([W * L / 2, 0])
    assert "coincide" in result.warnings[0]


def test_a_purlin_with_no_link_loads_what_it_rests_on_and_cannot_pass():
    b = Builder()
    for y in (0, 2):
        b.member(b.node((0, y, 0), PINNED), b.node((L, y, 0), ROLLER))
    b.line_load(b.case(), b.member((L / 3, 0, 0.2), (L / 3, 2, 0.2)), W * DOWN)
    result = check(b)
    assert reactions(result)[:, 2] == approx(np.array([2, 2, 1, 1]) * W / 3)
    assert result.counts["unchecked"] == 3


def test_a_two_pinned_semicircle():
    b, radius = Builder(), 5.0
    feet = b.node((-radius, 0, 0), PINNED), b.node((radius, 0, 0), PINNED)
    circle = b.new("IfcCircle", b.axes(z=(0, 1, 0)), radius)
    edge = b.new("IfcEdgeCurve", *(b.vertex(b.places[foot]) for foot in feet), circle, True)
    b.point_load(b.case(), b.member(*feet, edge=edge), P * DOWN, at=(0, 0, radius))
    assert reactions(check(b))[0, [0, 2]] == approx([P / math.pi, P / 2], rel=1e-3)


def test_temperature_and_settlement():
    b = Builder(millimetres=True)
    ends = b.node((0, 0, 0), FIXED), b.node((L, 0, 0), FIXED)
    beam = b.member(*ends)
    warm = b.new("IfcStructuralLoadTemperature", None, 10.0, None, 20.0)
    b.act(b.case("Warm", "TEMPERATURE_T"), beam, "Curve", warm, PredefinedType="CONST")
    sunk = b.new("IfcStructuralLoadSingleDisplacement", None, None, None, -5.0)
    b.act(b.case("Sunk", "SETTLEMENT_U"), ends[1], "Point", sunk)
    result, stiffness = check(b), MODULUS * INERTIA
    expected = [MODULUS * 0.02 * 12e-6 * 10, stiffness * 12e-6 * 20 / 0.2]
    assert reactions(result, "Warm")[0, [0, 4]] == approx(expected)
    assert reactions(result, "Sunk")[0, 2] == approx(12 * stiffness * 0.005 / L**3)


def test_factors_multiply_down_the_groups():
    b = Builder()
    beam, case, group = b.beam(), b.case(Coefficient=2.0), b.load_group("Live", "LOAD_GROUP")
    b.line_load(group, beam, 1e3 * DOWN)
    b.group(case, group, factor=3.0)
    ultimate = b.load_group("ULS")
    b.group(ultimate, case, factor=1.5)
    b.group(ultimate, b.case("Dead", "DEAD_LOAD_G", (0.0, 0.0, -1.0)), factor=1.2)
    result = check(b)
    assert result.case("ULS").total[2] == approx((9e3 + 1.2 * WEIGHT) * L)
    assert result.verdict == "pass"


def test_what_the_file_lacks_joins_its_combinations():
    b = loaded_beam(1e3)
    b.group(b.load_group("ULS"), *b.file.by_type("IfcStructuralLoadCase"), factor=1.6)
    result = check(b, line_load="2 kN/m")
    assert result.case("ULS").total[2] == approx(1.6e3 * L)
    whole = result.case("ULS + Own weight + Imposed").total[2]
    assert (result.verdict, whole) == ("pass", approx((1.6e3 + 1.35 * WEIGHT + 3e3) * L))


@pytest.mark.parametrize(("load", "verdict"), [(1e3, "unchecked"), (200e3, "fail")])
def test_a_case_that_no_combination_holds_is_not_overlooked(load, verdict):
    b = Builder()
    beam, dead, live = b.beam(), b.case("Dead", "DEAD_LOAD_G", (0.0, 0.0, -1.0)), b.case()
    b.line_load(live, beam, 1e3 * DOWN)
    b.group(b.load_group("ULS"), dead, live, factor=1.5)
    b.line_load(None, beam, load * DOWN)
    assert check(b).verdict == verdict


@pytest.mark.parametrize("fault", ["no target", "no position", "no values", "too long"])
def test_a_load_that_cannot_be_applied_rules_out_a_pass(fault):
    b = Builder()
    beam, case = b.beam(), b.case()
    b.line_load(case, beam, 1e3 * DOWN)
    if fault == "too long":
        b.line_load(case, beam, DOWN, DOWN, places=(0, 2 * L))
    elif fault == "no values":
        b.act(case, beam, "Point", None)
    else:
        b.point_load(case, None if fault == "no target" else beam, P * DOWN)
    result = check(b)
    assert (result.verdict, result.elements[0].verdict) == ("unchecked", "unchecked")
    assert len(result.accounts[0].left_out) == 1


def test_one_bad_member_does_not_stop_the_rest():
    b = loaded_beam()
    bad = b.member((0, 2, 0), (0, 2, 0))
    result = check(b)
    assert result.element(bad.GlobalId).reason == "it has no length"
    assert reactions(result)[:, 2] == approx([W * L / 2] * 2)
    assert result.verdict == "unchecked"


def panel(b, a, c, holes=()):
    """A slab on four simply supported beams, with the beams."""
    corners = [(0, 0, 0), (a, 0, 0), (a, c, 0), (0, c, 0)]
    nodes = [b.node(corner, FIXED) for corner in corners]
    beams = [b.member(nodes[i], nodes[(i + 1) % 4], releases=(HINGE, HINGE)) for i in range(4)]
    return b.surface(corners, holes), beams


def test_a_slab_loads_its_beams_by_the_45_degree_rule():
    b, q = Builder(), 2e3
    slab, beams = panel(b, 6, 4)
    b.area_load(b.case(), slab, q * DOWN)
    result = check(b, snow=0)
    moments = [state(result).forces(index, 0.5)[4] for index in (0, 1)]
    assert moments == approx([q * 2 * (3 * 6**2 - 4 * 2**2) / 24, q * 2 * 4**2 / 12], rel=0.02)
    assert result.case("Own weight").total[2] == approx(24 * 0.2 * 25e3 + 20 * WEIGHT)
    assert {result.element(beam.GlobalId).verdict for beam in beams} == {"pass"}
    assert result.verdict == result.element(slab.GlobalId).verdict == "unchecked"


def test_holes_carry_nothing_and_snow_lies_only_on_top():
    b = Builder()
    panel(b, 6, 4, [[(1, 1, 0), (1, 2, 0), (3, 2, 0)]])
    b.surface([(3, 0, 3), (6, 0, 3), (6, 4, 3), (3, 4, 3)])
    accounts = {a.case: a for a in check(b, imposed="1 kPa", snow="1 kPa").accounts}
    assert accounts["Imposed"].applied[2] == approx(-23e3)
    assert accounts["Imposed"].total[2] == approx(-35e3)
    assert accounts["Snow"].applied[2] == approx(-11e3, rel=0.02)


def test_a_wall_that_is_left_out_makes_a_failure_unchecked():
    b = Builder()
    beam = b.beam()
    b.surface([(0, 0, 0), (L, 0, 0), (L, 0, 3), (0, 0, 3)])
    b.line_load(b.case(), beam, 200e3 * DOWN)
    result = check(b)
    assert result.verdict == result.element(beam.GlobalId).verdict == "unchecked"
    assert "as modelled it fails" in result.element(beam.GlobalId).reason
    assert "fail" not in {item.role for item in result.drawing().items}
    assert result.case("Own weight").total[2] == approx((WEIGHT + 3 * 0.2 * 25e3) * L)


def test_a_mechanism_fails():
    b = Builder()
    b.line_load(b.case(), b.beam(supports=(PINNED, None)), W * DOWN)
    result = check(b)
    assert (result.verdict, result.as_dict()["utilisation"]) == ("fail", None)


def test_supports_from_the_settings():
    b = Builder()
    b.line_load(b.case(), b.beam(supports=(None, None)), W * DOWN)
    assert "no member has a support" in check(b).reason
    assert reactions(check(b, supports="fixed"))[0, [2, 4]] == approx([W * L / 2, 0])  # no column
    clamps = [{"at": [x, 0, 0], "kind": "fixed"} for x in (0, L)]
    assert reactions(check(b, support_points=clamps))[0, 4] == approx(-W * L**2 / 12)
    points = [{"at": [0, 0, 0], "kind": "fixed"}, {"at": ["6000 mm", 0, 0]}]
    assert reactions(check(b, support_points=points))[0, 4] == approx(-W * L**2 / 8)


def test_a_selection_is_solved_with_the_rest_and_cannot_pass_in_a_failing_frame():
    b = Builder()
    nodes = [b.node((x, 0, 0), FIXED) for x in (0, L, 2 * L)]
    light, heavy, case = b.member(*nodes[:2]), b.member(*nodes[1:]), b.case()
    b.line_load(case, heavy, 400e3 * DOWN)
    result = st.check_ifc(b.file, only=[light.GlobalId])
    assert [element.global_id for element in result.elements] == [light.GlobalId]
    assert result.verdict == "unchecked"
    assert st.check_ifc(b.file, only=[heavy.GlobalId]).verdict == "fail"


def test_progress_rises_and_can_cancel():
    seen = []
    st.check_ifc(loaded_beam().file, progress=lambda fraction, step: seen.append(fraction))
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)

    def stop(fraction, step):
        if fraction > 0.3:
            raise st.Cancelled("stopped")

    with pytest.raises(st.Cancelled):
        st.check_ifc(loaded_beam().file, progress=stop)


def test_lateral_restraint_holds_upright_beams_only():
    def governing(up, held):
        b = Builder()
        b.profile = b.new("IfcIShapeProfileDef", "AREA", None, None, 0.1, 0.2, 0.0056, 0.0085)
        b.line_load(b.case(), b.beam(up=up), 1e3 * DOWN)
        result = st.check_ifc(b.file, st.IfcSettings(lateral_restraint=held))
        return result.governing.name, any("laterally restrained" in a for a in result.assumptions)

    assert governing((0, 0, 1), None) == ("Lateral-torsional buckling", False)
    assert governing((0, 0, 1), True) == ("Deflection", True)
    assert not governing((0, 1, 0), True)[1]


def test_a_group_that_holds_nothing_stops_nothing():
    b = Builder()
    b.line_load(b.case(), b.beam(), W * DOWN)
    b.rooted("IfcRelAssignsToGroup", RelatingGroup=b.case("Empty"))
    assert reactions(check(b))[:, 2] == approx([W * L / 2] * 2)
