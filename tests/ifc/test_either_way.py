"""A weight may help or harm, and an answer settles only what was asked."""

import pytest

import statique as st
from support.ifc_files import PINNED, ROLLER, Builder
from support.physical import Building, element

IPE200 = (0.1, 0.2, 0.0056, 0.0085)
BARE = {"imposed": 0, "snow": 0, "lateral_restraint": True}


def check(model, **given):
    return st.check_ifc(model.file, st.IfcSettings(**given))


def asked(result):
    return {question.key for question in result.questions}


def steel():
    model = Builder()
    model.material.Name = "S235"
    model.profile = model.new("IfcIShapeProfileDef", "AREA", "I", None, *IPE200, 0.012)
    return model


def floor(span, thickness, case, pressure):
    model = steel()
    for y in (0, 3):
        model.member(model.node((0, y, 3), PINNED), model.node((span, y, 3), ROLLER), Name=f"B{y}")
    corners = [(0, 0, 3), (span, 0, 3), (span, 3, 3), (0, 3, 3)]
    slab = model.surface(corners, thickness=thickness)
    model.area_load(model.case(*case), slab, (0, 0, pressure))
    return model


def overhang(span, length, width, shape, material, deck, parapet, unit_weight):
    model, top = Building(), 3 + shape[1] / 2
    for y in (0, width):
        model.beam(f"B{y}", (0, y, 3), (length, y, 3), shape, material)
    model.slab("S", (0, 0, top), (span, width, top + 0.04), deck)
    model.wall("Parapet", (length - 0.2, 0, top), (length, width, top + parapet), "brick", False)
    points = [{"at": [x, y, 3], "kind": "pinned"} for x in (0, span) for y in (0, width)]
    given = {"support_points": points, "wind": 0, "kinds": {"Parapet": "partition"}}
    return model, BARE | given | {"materials": {"brick": {"unit_weight": unit_weight}}}


def test_fixed_column_bases_do_not_clamp_a_beam():
    model = Building()
    model.beam("B", (0, 0, 3), (6, 0, 3), IPE200, "S235")
    given = {"supported": ["B"], "line_load": 9e3, "line_load_restraint": True}
    beam = element(check(model, supports="fixed", joints="pinned", **given), "B")
    inertia = (0.1 * 0.2**3 - 0.0944 * 0.183**3) / 12
    sag = 5 * (9e3 + 210) * 6**4 / (384 * 210e9 * inertia)
    assert beam.verdict == "fail"
    assert beam.utilisation == pytest.approx(sag / 0.024, rel=0.01)


def test_nor_a_beam_of_an_analysis_model():
    model = steel()
    member = model.member(model.node((0, 0, 3)), model.node((6, 0, 3)), Name="B")
    model.line_load(model.case("Live", "LIVE_LOAD_Q"), member, (0, 0, -9e3))
    beam = element(check(model, supports="fixed", lateral_restraint=True), "B")
    sag = 5 * (9e3 + 220) * 6**4 / (384 * 210e9 * 1943e-8)
    assert beam.verdict == "fail"
    assert beam.utilisation == pytest.approx(sag / 0.024, rel=0.01)


def test_but_they_fix_its_columns():
    model = steel()
    head = model.node((0, 0, 3))
    model.member(model.node((0, 0, 0)), head, Name="C")
    model.point_load(model.case("Wind", "WIND_W"), head, (1e3, 0, 0))
    (base,) = check(model, supports="fixed").case("Wind").reactions
    assert base.moment[1] == pytest.approx(-1e3 * 3)


def test_a_pass_holds_with_no_finishes_in_the_worst_service_class():
    model, given = overhang(4, 5.2, 2, (0.12, 0.24), "C24 timber", "C24 timber", 2.8, 6e3)
    result = check(model, **given)
    assert element(result, "B0").verdict == "unchecked"
    assert {"loads.finishes", "frame.service_class"} <= asked(result)
    worst = element(check(model, finishes=0, service_class=3, **given), "B0")
    assert worst.verdict == "fail"
    assert worst.utilisation == pytest.approx(4.51 * (1 + 2) / 9.6, rel=0.02)  # the tip, in mm


@pytest.mark.parametrize("name", ["SDL", "LC2", "Finishes"])
def test_a_case_of_unknown_kind_is_not_the_imposed_load(name):
    model = floor(5, 0.12, (name, "NOTDEFINED"), -1000)
    given = {"snow": 0, "lateral_restraint": True}
    for cases in ({}, {name: "variable"}):
        result = check(model, cases=cases, **given)
        assert element(result, "B0").verdict == "unchecked"
        assert "loads.imposed" in asked(result)
    assert element(check(model, cases={name: "imposed"}, **given), "B0").verdict == "pass"
    loaded = element(check(model, cases={name: "permanent"}, imposed=4e3, **given), "B0")
    assert loaded.verdict == "fail"
    assert loaded.utilisation == pytest.approx(24.4 / 20, rel=0.01)


def under_line_loads(model, *loads):
    beam, cases = model.beam(4, Name="B"), []
    for name, source, downward in loads:
        cases.append(model.case(name, source))
        model.line_load(cases[-1], beam, (0, 0, -downward))
    return cases


@pytest.mark.parametrize(
    "loads",
    [
        [("LC1", "NOTDEFINED", 10e3), ("Wind", "WIND_W", -20e3)],
        [("LC1", "NOTDEFINED", -10e3), ("Dead", "DEAD_LOAD_G", 20e3)],
        [("LC1", "NOTDEFINED", 10e3), ("LC2", "NOTDEFINED", -21e3)],
    ],
)
def test_a_case_of_unknown_kind_may_steady_a_beam(loads):
    model = steel()
    under_line_loads(model, *loads)
    result = check(model, **BARE)
    assert element(result, "B").verdict == "unchecked"
    assert asked(result) == {"cases"}
    kinds = {"LC1": "permanent", "LC2": "wind"}
    assert element(check(model, cases=kinds, **BARE), "B").verdict == "pass"


def joist(loads, combinations, **given):
    model = Builder()
    model.material.Name = "C24"
    cases = under_line_loads(model, *loads)
    cases[0].SelfWeightCoefficients = (0.0, 0.0, -1.0)
    for name, factors in combinations.items():
        combination = model.load_group(name)
        for case, factor in zip(cases, factors, strict=True):
            if factor:
                model.group(combination, case, factor=factor)
    return element(check(model, service_class=1, imposed_kind="imposed", **BARE, **given), "B")


def sagging(permanent, variable):
    """The joist's final deflection over its limit; `variable` includes its own creep."""
    load = (permanent + 0.1 * 0.2 * 420 * 9.81) * 1.6 + variable
    return pytest.approx(5 * load * 4**4 / (384 * 11e9 * 0.1 * 0.2**3 / 12) / 0.016, rel=0.01)


@pytest.mark.parametrize(
    ("combinations", "variable"),
    [
        ({"ULS": (1.35, 1.5, 0, 0)}, 2000 * 1.18),
        ({"ULS": (1.35, 1.5, 0, 0), "SLS": (1, 0, 1, 0)}, 2000 * 1.18),
        ({"ULS": (1.35, 1.5, 0, 0), "SLS quasi-permanent": (1, 0.3, 0, 0)}, 2000 * 1.18),
        ({"ULS": (1.35, 1.5, 0, 0), "SLS": (1, 1, 0.6, 0)}, 2000 * 1.18),
        ({"ULS": (1.35, 1.5, 0, 0), "SLS quasi-permanent": (1, 0.8, 0, 0)}, 2000 * 1.48),
        ({"ULS": (1.35, 1.5, 0.9, 0)}, 2000 * 1.18),
        ({"6.10a": (1.35, 1.05, 0, 1.05)}, 2000 * 1.18 + 0.5 * 600),
        ({"ULS": (1.35, 1.5, 0, 0.75)}, 2000 * 1.18 + 0.5 * 600),
    ],
)
def test_deflection_follows_the_files_ultimate_combinations(combinations, variable):
    loads = [("G", "DEAD_LOAD_G", 100), ("Q", "LIVE_LOAD_Q", 2000)]
    loads += [("W", "WIND_W", -400), ("S", "SNOW_S", 600)]
    assert joist(loads, combinations).utilisation == sagging(100, variable)


def test_opposed_cases_of_unknown_kind_do_not_cancel_each_others_creep():
    loads = [("LC1", "NOTDEFINED", 3000), ("LC2", "NOTDEFINED", -1800)]
    combinations = {"U1": (1.35, 0.9), "U2": (1, 1.5), "SLS1": (1, 0.6)}
    assert joist(loads, combinations).verdict == "unchecked"
    known = joist(loads, combinations, cases={"LC1": "permanent", "LC2": "wind"})
    assert known.utilisation == sagging(3000, 0)


def test_a_case_with_the_smaller_factor_may_be_permanent():
    model = steel()
    beam, combination = model.beam(6, Name="B"), model.load_group("ULS")
    for name, load, factor in (("LC1", 4900, 1.35), ("LC2", 1000, 1.5)):
        case = model.case(name, "NOTDEFINED")
        model.line_load(case, beam, (0, 0, -load))
        model.group(combination, case, factor=factor)
    assert element(check(model, **BARE), "B").verdict != "pass"
    known = element(check(model, cases={"LC1": "permanent", "LC2": "imposed"}, **BARE), "B")
    sag = 5 * (5900 + 220) * 6**4 / (384 * 210e9 * 1943e-8)
    assert known.utilisation == pytest.approx(sag / 0.024, rel=0.01)


def test_timber_is_checked_under_the_permanent_part_of_the_files_combination():
    model = Builder()
    model.material.Name = "C24"
    beam, combination = model.beam(1.9, Name="B"), model.load_group("ULS")
    for source, load, factor in (("DEAD_LOAD_G", 13e3, 1.35), ("SNOW_S", 500, 1.5)):
        case = model.case(source, source)
        model.line_load(case, beam, (0, 0, -load))
        model.group(combination, case, factor=factor)
    stress = 1.35 * (13e3 + 82) * 1.9**2 / 8 / (0.1 * 0.2**2 / 6)
    found = element(check(model, service_class=1, **BARE), "B")
    assert found.verdict == "fail"
    assert found.utilisation == pytest.approx(stress / (0.6 * 24e6 / 1.3), rel=0.01)


def test_finishes_may_hold_a_roof_down():
    model = floor(6, 0.02, ("Wind", "WIND_W"), 5000)
    result = check(model, **BARE)
    assert element(result, "B0").verdict == "unchecked"
    assert "loads.finishes" in asked(result)
    for finishes, verdict, rise in ((0, "fail", 27.0), (1500, "pass", 17.7)):
        beam = element(check(model, finishes=finishes, **BARE), "B0")
        assert beam.verdict == verdict
        assert beam.utilisation == pytest.approx(rise / 24, rel=0.01)


def test_finishes_may_relieve_an_overhang():
    model, given = overhang(5, 7.2, 3, IPE200, "S235", "C30/37", 2.0, 14e3)
    result, finished = check(model, **given), check(model, finishes=1500, **given)
    assert "loads.finishes" in asked(result)
    for name in ("B0", "B3"):
        assert element(result, name).verdict == "unchecked"
        assert element(finished, name).verdict == "pass"


def test_an_overhang_may_be_heavy_while_its_back_span_is_light():
    model, given = overhang(5, 7.2, 3, IPE200, "S235", "C30/37", 1.25, 22.5e3)
    result = check(model, **given | {"materials": {}})
    assert {"loads.finishes", "materials.brick"} <= asked(result)
    worst = check(model, finishes=0, **given)
    stiffness = 210e9 * (0.1 * 0.2**3 - 0.0944 * 0.183**3) / 12
    parapet = 22.5e3 * 0.2 * 1.25 * 1.5 * (2.1 * 5 * 2.2 / 3 + 2.1**2 * (3 * 2.2 - 2.1) / 6)
    spread = (210 * 2.2**3 * (4 * 5 + 3 * 2.2) - 1710 * 5**3 * 2.2) / 24
    used = [element(worst, name).utilisation for name in ("B0", "B3")]
    assert used == pytest.approx([(parapet + spread) / stiffness / (4.4 / 250)] * 2, rel=0.01)
    assert [element(result, name).verdict for name in ("B0", "B3")] == ["unchecked"] * 2


def test_a_beam_that_fails_at_both_ends_of_a_range_may_pass_between():
    model, given = overhang(8, 10, 5, IPE200, "S235", "C24 timber", 1.3, 14e3)
    given["materials"]["C24 timber"] = {"unit_weight": 4200}
    answered = [element(check(model, finishes=f, **given), "B0").verdict for f in (0, 750, 1500)]
    assert answered == ["fail", "pass", "fail"]
    result = check(model, **given)
    assert element(result, "B0").verdict == "unchecked"
    assert "loads.finishes" in asked(result)


def wall_on_two_beams(apart, end, height):
    model = Building()
    for name, x in (("B0", 0), ("B1", apart)):
        model.beam(name, (x, 0, 3), (x, 5, 3), IPE200, "S235")
    wall = model.wall("W", (-0.05, 2.4, 3.1), (end, 2.6, 3.1 + height), "brick", False)
    points = [{"at": [x, y, 3], "kind": "pinned"} for x in (0, apart) for y in (0, 5)]
    given = {"support_points": points, "wind": 0, "line_load": 0, "kinds": {"W": "partition"}}
    return model, wall, BARE | given | {"materials": {"brick": {"unit_weight": 20e3}}}


def test_a_wall_loads_the_beams_under_it_by_the_lever_rule():
    model, wall, given = wall_on_two_beams(4, 4.05, 2)
    model.opening(wall, (0.4, 2, 3.5), (1.9, 3, 4.9))
    reactions = check(model, **given).case("Own weight").reactions
    near = sum(r.force[2] for r in reactions if r.position[0] < 1) - 5 * 210
    assert near == pytest.approx(4e3 * (4.1 * 2 / 2 - 1.5 * 1.4 * (4 - 1.15) / 4), rel=0.04)


@pytest.mark.parametrize(("end", "verdict"), [(3.05, "pass"), (4.5, "unchecked")])
def test_a_wall_that_overhangs_its_beams_levers_on_them(end, verdict):
    model, _, given = wall_on_two_beams(3, end, 0.64)
    result = check(model, **given)
    assert [element(result, name).verdict for name in ("B0", "B1")] == [verdict] * 2


def test_a_wall_across_three_beams_is_not_shared_by_statics():
    model, _, given = wall_on_two_beams(4, 4.05, 1.0)
    model.beam("Middle", (2, 0, 3), (2, 5, 3), IPE200, "S235")
    given["support_points"] += [{"at": [2, y, 3], "kind": "pinned"} for y in (0, 5)]
    outer = element(check(model, **given), "B0")
    assert outer.verdict == "unchecked"
    assert "crosses several beams" in outer.reason


def test_a_search_may_try_a_load_too_small_to_be_typed_bare():
    model = Building()
    model.wall("Retaining wall", (0, 0, 0), (6, 0.8, 2.5), "Brick")
    model.add("IfcBuildingElementProxy", "Fill", model.cuboid((0, 0.8, 0), (6, 5, 2.5)), "Soil")
    questions = {question.key: question for question in check(model).questions}
    assert all(question.text for question in questions.values())
    assert questions["loads.imposed"].threshold is None


def test_a_small_load_with_its_unit_is_read_from_a_file(tmp_path):
    path = tmp_path / "light.toml"
    path.write_text('[loads]\nimposed = "0.04 kN/m2"\n')
    assert st.IfcSettings.read(path).imposed == pytest.approx(40)
