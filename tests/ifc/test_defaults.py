"""No default decides unasked, and each question can change a verdict."""

import numpy as np
import pytest

import statique as st
from statique.ifc.asking.earning import usual_settings
from statique.ifc.asking.form import form
from support.ifc_files import PINNED, ROLLER, Builder
from support.physical import HEB200, IPE300, Building, element

IPE200 = 0.1, 0.2, 0.0056, 0.0085
AREA, INERTIA = 2 * 0.1 * 0.0085 + 0.183 * 0.0056, (0.1 * 0.2**3 - 0.0944 * 0.183**3) / 12
MASONRY = {
    "materials": {
        "brick": {"like": "masonry", "unit_weight": 20e3, "strength": 8e6},
        "earth": {"like": "soil", "unit_weight": 18e3},
    },
    "joint_friction": 0.7,
    "base_friction": 0.7,
}
SOIL = {"unit_weight": 18e3, "friction_angle": 30, "allowable_pressure": 300e3, "towards": [0, 1]}


def check(model, **given):
    return st.check_ifc(model.file, st.IfcSettings(**given))


def asked(result):
    return {question.key: question for question in result.questions}


def named(result, name):
    return next(e for e in result.elements if e.name == name)


def analysed_floor(**pressures):
    """Two IPE 200 over 5 m, 3 m apart, under 120 mm of concrete."""
    model = Builder()
    model.material.Name = "S235"
    model.profile = model.new("IfcIShapeProfileDef", "AREA", "I", None, *IPE200)
    nodes = [model.node((x, y, 3), ROLLER if x else PINNED) for y in (0, 3) for x in (0, 5)]
    model.member(*nodes[:2], Name="B1")
    model.member(*nodes[2:], Name="B2")
    slab = model.surface([(0, 0, 3), (5, 0, 3), (5, 3, 3), (0, 3, 3)], thickness=0.12)
    for source, pressure in pressures.items():
        model.area_load(model.case(source.title(), source), slab, (0, 0, -pressure))
    return model, nodes


def sag(pressure):
    """Of those beams, over span / 250."""
    load = 1.5 * (0.12 * 25e3 + pressure) + 78.5e3 * AREA
    return 5 * load * 5**3 * 250 / (384 * 210e9 * INERTIA)


@pytest.mark.parametrize("cases", [{}, {"DEAD_LOAD_G": 1e3}, {"SNOW_S": 800}])
@pytest.mark.parametrize("windy", [False, True])
def test_an_analysed_slab_needs_its_imposed_load(cases, windy):
    model, nodes = analysed_floor(**cases)
    if windy:
        model.point_load(model.case("Wind", "WIND_W"), nodes[1], (1e3, 0, 0))
    result = check(model, lateral_restraint=True)
    assert named(result, "B1").verdict == "unchecked"
    assert "loads.imposed" in asked(result)
    assert ("loads.snow" in asked(result)) == ("SNOW_S" not in cases)


def test_the_imposed_load_then_decides():
    model, _ = analysed_floor(DEAD_LOAD_G=1e3)
    beam = named(check(model, lateral_restraint=True, imposed=2500, snow=0), "B1")
    assert (beam.verdict, beam.utilisation) == ("fail", pytest.approx(sag(3500), rel=0.01))


def test_finishes_that_an_analysis_model_lacks_are_tried_over_their_range():
    assert sag(2500) < 1 < sag(4000)
    model, _ = analysed_floor(LIVE_LOAD_Q=2500)
    result = check(model, lateral_restraint=True, snow=0)
    assert (named(result, "B1").verdict, set(asked(result))) == ("unchecked", {"loads.finishes"})
    assert named(check(model, lateral_restraint=True, snow=0, finishes=0), "B1").verdict == "pass"
    light, _ = analysed_floor(LIVE_LOAD_Q=1000)
    assert named(check(light, lateral_restraint=True, snow=0), "B1").verdict == "pass"


def test_columns_on_footings_do_not_pass_on_guessed_pins():
    model, corners = Building(), [(0, 0), (7, 0), (0, 3), (7, 3)]
    for index, (x, y) in enumerate(corners):
        model.column(f"C{index}", (x, y, 0), 2.6, (0.14, 0.14), "S235")
        pad = model.cuboid((x - 0.6, y - 0.6, -0.5), (x + 0.6, y + 0.6, 0))
        model.add("IfcFooting", f"F{index}", pad, "C25/30")
    for index, (a, b) in enumerate([(0, 1), (2, 3), (0, 2), (1, 3)]):
        model.beam(f"B{index}", (*corners[a], 2.45), (*corners[b], 2.45), IPE300, "S235")
    given = {"joints": "rigid", "line_load": 23.95e3, "line_load_restraint": True, "rolled": True}
    result = check(model, **given)
    assert element(result, "C0").verdict == "unchecked"
    assert "supports.feet" in asked(result)
    answered = (check(model, supports=feet, **given) for feet in ("pinned", "fixed"))
    assert [element(each, "C0").verdict for each in answered] == ["pass", "fail"]


def two_walls(span):
    model = Building()
    for index, x in enumerate((0, span)):
        model.wall(f"W{index}", (x - 0.12, -0.5, 0), (x + 0.12, 3.5, 3))
    return model


@pytest.mark.parametrize("ground_slab", [False, True])
def test_a_ground_slab_does_not_take_the_usual_load_off_a_beam(ground_slab):
    model = two_walls(6)
    model.beam("B", (-0.1, 0, 3.1), (6.1, 0, 3.1), IPE200, "S235")
    if ground_slab:
        model.slab("S", (-0.5, -1.5, -0.2), (6.5, 4, 0), "C25/30", PredefinedType="BASESLAB")
    result = check(model)
    assert asked(result)["loads.line_load"].usual == 5e3
    accepted = st.check_ifc(model.file, usual_settings(st.IfcSettings(), result.questions))
    assert element(accepted, "B").outcome == "fail"


def joists():
    model = two_walls(4)
    for index in range(3):
        y = 1.2 * index
        model.beam(f"B{index}", (-0.1, y, 3.12), (4.1, y, 3.12), (0.12, 0.24), "C24")
    model.slab("S", (-0.1, -0.06, 3.24), (4.1, 2.46, 3.28), "C24")
    given = {"imposed": 4e3, "snow": 0, "wind": 0, "finishes": 0, "lateral_restraint": True}
    given |= {"service_class": 1, "imposed_kind": "imposed", "soil": {"allowable_pressure": 3e5}}
    return model, given | MASONRY


def test_the_continuity_of_slabs_is_asked_for_where_it_decides():
    model, given = joists()
    result = check(model, **given)
    assert element(result, "B1").verdict == "unchecked"
    assert "# continuous_slabs" in form("m", st.IfcSettings(**given), result.questions)
    assert element(check(model, continuous_slabs=False, **given), "B1").verdict == "pass"
    assert not check(model, **given | {"imposed": 2e3}).questions


def test_the_line_load_is_not_put_on_beams_that_carry_a_slab():
    model, given = joists()
    without, with_ = (
        element(check(model, continuous_slabs=False, line_load=load, **given), "B1")
        for load in (0, 8e3)
    )
    assert (with_.verdict, with_.utilisation) == ("pass", pytest.approx(without.utilisation))


@pytest.mark.parametrize("given", [{}, {"line_load": 0}, {"line_load": 1e6, "imposed": 1e5}])
def test_no_load_is_asked_for_that_cannot_reach_a_lone_column(given):
    model = Building()
    model.column("C", (0, 0, 0), 3, HEB200, "S235")
    result = check(model, supports="fixed", **given)
    assert (result.verdict, result.questions) == ("unchecked", ())
    assert result.unsettled


def retaining(width, front=0.0, name="Retaining wall"):
    model = Building()
    model.wall(name, (0, 0, 0), (8, width, 2.5))
    if front:
        for low, high in (((0, width, 0), (8, 6, 2.5)), ((0, -5, 0), (8, 0, front))):
            model.add("IfcBuildingElementProxy", "Fill", model.cuboid(low, high), "earth")
    return model


def middle_third(width, delta, front=0.0):
    """Coulomb's thrust behind, and Rankine's active one in front."""
    phi, delta = np.radians([30, delta])
    root = np.sqrt(np.sin(phi + delta) * np.sin(phi) / np.cos(delta))
    thrust = np.cos(phi) ** 2 / (np.cos(delta) * (1 + root) ** 2) * 18e3 * 2.5**2 / 2
    moment = thrust * (np.cos(delta) * 2.5 / 3 - np.sin(delta) * width / 2) - 1e3 * front**3
    return moment / (20e3 * 2.5 * width + thrust * np.sin(delta)) / (width / 6)


@pytest.mark.parametrize(("given", "delta"), [({}, 20), ({"wall_friction": 0}, 0)])
def test_the_wall_friction_is_two_thirds_of_the_soils_unless_given(given, delta):
    wall = element(check(retaining(1.2), soil=SOIL | given, **MASONRY), "Retaining wall")
    assert wall.verdict == ("pass" if delta else "fail")
    assert wall.utilisation == pytest.approx(middle_third(1.2, delta), rel=0.01)


def test_ground_in_front_counts_once_it_is_said_to_stay():
    given = {"soil": SOIL | {"wall_friction": 0}, "imposed": 0, "snow": 0, **MASONRY}
    result = check(retaining(1.0, 2.0), **given)
    assert element(result, "Retaining wall").verdict == "unchecked"
    assert set(asked(result)) == {"masonry.ground_in_front"}
    for stays, verdict, front in ((True, "pass", 2.0), (False, "fail", 0.0)):
        result = check(retaining(1.0, 2.0), ground_in_front=stays, **given)
        wall = element(result, "Retaining wall")
        assert wall.verdict == verdict
        assert wall.utilisation == pytest.approx(middle_third(1.0, 0, front), rel=0.01)
    assert element(check(retaining(1.0, 0.5), **given), "Retaining wall").verdict == "fail"


def test_a_wall_with_fill_higher_on_one_side_is_not_a_plain_wall():
    given = {"soil": SOIL, "imposed": 0, "snow": 0, "wind": 100, **MASONRY}
    assert element(check(retaining(0.6, 1.0, "W"), **given), "W").verdict == "unchecked"
