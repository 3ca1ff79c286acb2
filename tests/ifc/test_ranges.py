"""What a file does not say is tried over its range, or asked for, and the answer then decides."""

import numpy as np
import pytest

import statique as st
from statique.ifc.asking.earning import usual_settings
from statique.ifc.asking.form import form
from support.ifc_files import Builder
from support.physical import IPE300, Building, arc, element

BRICK = {"brick": {"like": "masonry", "unit_weight": 18e3, "strength": 8e6}}
EARTH = BRICK | {"earth": {"like": "soil", "unit_weight": 19e3}}
SOIL = {"unit_weight": 19e3, "friction_angle": 35, "wall_friction": 0, "allowable_pressure": 300e3}
ACTIVE = np.tan(np.radians(45 - 35 / 2)) ** 2
DRY = {"service_class": 2, "imposed_kind": "imposed"}


def check(model, **given):
    return st.check_ifc(model.file, st.IfcSettings(**given))


def asked(result):
    return {question.key for question in result.questions}


def beam(load, material="C24", size=(0.12, 0.24), span=2.8, case=("Live", "LIVE_LOAD_Q"), dead=0):
    model = Builder()
    model.material.Name, (model.profile.XDim, model.profile.YDim) = material, size
    member = model.beam(span, Name="B")
    model.line_load(model.case(*case), member, (0, 0, -load))
    if dead:
        model.line_load(model.case("Dead", "DEAD_LOAD_G"), member, (0, 0, -dead))
    return model


def floor(span=4.5, shape=(0.075, 0.22), boards="C24", deck=0.03, wall=0.24, height=2.7):
    model, top = Building(), height + shape[1]
    for name, x in (("W1", 0), ("W2", span)):
        model.wall(name, (x - wall / 2, -1, 0), (x + wall / 2, 2.2, height), "brick", True)
    for name, y in (("B0", 0), ("B1", 1.2)):
        z = top - shape[1] / 2
        model.beam(name, (-0.1, y, z), (span + 0.1, y, z), shape, "C24")
    edge = shape[0] / 2
    model.slab("S", (-0.1, -edge, top), (span + 0.1, 1.2 + edge, top + deck), boards)
    return model


FLOOR = {"materials": BRICK, "finishes": 0, "lateral_restraint": True, "soil": SOIL}


def retaining(thickness, fill=0.0):
    model = Building()
    model.wall("Retaining wall", (0, 0, 0), (8, thickness, 2.5), "brick")
    if fill:
        body = model.cuboid((0, thickness, 0), (8, 6, fill))
        model.add("IfcBuildingElementProxy", "Fill", body, "earth")
    return model


def bare_arch(ring):
    model = Building()
    outline = np.vstack([arc(2.5, 30, 150, 24), arc(2.5 + ring, 150, 30, 24)])
    model.prism("IfcWall", "A", outline, 2, "brick", bears=True)
    return model


# ---- Ranges


@pytest.mark.parametrize("load", [4e3, 7e3, 9e3, 10.5e3, 12.5e3])
def test_timber_has_a_verdict_only_where_every_class_and_kind_agree(load):
    """In bending, with k_mod of EN 1995-1-1, Table 3.1."""
    stress = (1.5 * load + 1.35 * 4.2e3 * 0.12 * 0.24) * 2.8**2 / 8 / (0.12 * 0.24**2 / 6)
    factors = {(1, "imposed"): 0.8, (2, "storage"): 0.7, (3, "imposed"): 0.65, (3, "storage"): 0.55}
    verdicts, given = set(), {"lateral_restraint": True}
    for (service, kind), factor in factors.items():
        result = check(beam(load), service_class=service, imposed_kind=kind, **given)
        used = stress / (factor * 24e6 / 1.3)
        assert result.verdict == ("pass" if used < 1 else "fail")
        assert result.utilisation >= used * 0.995
        verdicts.add(result.verdict)
    result = check(beam(load), **given)
    open_ = len(verdicts) > 1
    assert result.verdict == ("unchecked" if open_ else verdicts.pop())
    assert asked(result) == ({"frame.service_class", "loads.imposed_kind"} if open_ else set())


def test_timber_that_creeps_too_far_only_if_damp_does_not_fail():
    model = beam(1e3, size=(0.1, 0.2), span=4, dead=1.3e3)
    assert asked(check(model)) >= {"frame.service_class"}
    dry = check(model, service_class=1, imposed_kind="imposed")
    sag = 5 * (1.6 * 1384 + 1.18 * 1e3) * 4**4 / (384 * 11e9 * 0.1 * 0.2**3 / 12)
    assert (dry.verdict, dry.utilisation) == ("pass", pytest.approx(sag / 0.016, rel=0.05))


def test_a_load_of_no_kind_fails_only_if_it_does_as_any():
    model, given = beam(9.5e3, case=("LC1", "NOTDEFINED")), {"lateral_restraint": True, **DRY}
    result = check(model, **given)
    assert (result.verdict, asked(result)) == ("unchecked", {"cases"})
    assert '# LC1 = "variable"' in form("m", st.IfcSettings(**given), result.questions)
    assert check(model, cases={"LC1": "imposed"}, **given).verdict == "pass"
    assert check(model, cases={"LC*": "variable"}, **given).verdict == "fail"
    assert check(beam(20e3, case=("LC1", "NOTDEFINED")), **given).verdict == "fail"
    assert "'LC2'" in check(model, cases={"LC2": "snow"}, **given).warnings[0]


def test_a_hollow_column_fails_only_if_it_does_hot_finished():
    def column(force):
        model = Builder()
        model.material.Name = "S355"
        sizes = 0.1, 0.1, 0.005, 0.005, 0.01
        model.profile = model.new("IfcRectangleHollowProfileDef", "AREA", "SHS", None, *sizes)
        foot = model.node((0, 0, 0), (True, True, True, False, False, True))
        head = model.node((0, 0, 4), (True, True, False, False, False, False))
        model.member(foot, head, up=(1, 0, 0), Name="C")
        model.point_load(model.case("Live", "LIVE_LOAD_Q"), head, (0, 0, -force))
        return model

    result = check(column(165e3))
    assert (result.verdict, asked(result)) == ("unchecked", {"frame.cold_formed"})
    hot = check(column(165e3), cold_formed=False)
    used = 1.5 * 165e3 / (0.437 * 18.4e-4 * 355e6)  # curve a
    assert hot.utilisation == pytest.approx(used, rel=0.02)
    assert check(column(165e3), cold_formed=True).verdict == check(column(220e3)).verdict == "fail"


def test_a_beam_under_a_line_load_fails_only_if_it_does_held_and_loaded_at_its_centroid():
    model = Building()
    model.beam("B", (0, 0, 3), (6, 0, 3), IPE300, "S235")
    given = {"supported": ["B"], "lateral_restraint": True, "rolled": False}
    result = check(model, line_load=9e3, **given)
    assert result.verdict == "unchecked"
    assert "frame.line_load_restraint" in asked(result)
    held = check(model, line_load=9e3, line_load_restraint=True, **given)
    used = (1.5 * 9e3 + 1.35 * 410) * 6**2 / 8 / (602e-6 * 235e6)
    assert (held.verdict, held.utilisation) == ("pass", pytest.approx(used, rel=0.05))
    assert check(model, line_load=30e3, **given).verdict == "fail"
    free = given | {"line_load": 6.3e3, "line_load_restraint": False}
    assert asked(check(model, **free)) == {"frame.load_height"}
    assert [check(model, load_height=h, **free).verdict for h in (0, 0.5)] == ["pass", "fail"]


def test_an_i_with_no_root_radius_may_be_rolled():
    model = beam(7e3, "S235", span=6)
    (profile,) = model.file.by_type("IfcMaterialProfile")
    sizes = 0.15, 0.3, 0.0071, 0.0107
    profile.Profile = model.new("IfcIShapeProfileDef", "AREA", "I", None, *sizes)
    given = {"lateral_restraint": False, "load_height": 0.5}
    assert asked(check(model, **given)) == {"frame.rolled"}
    assert [check(model, rolled=r, **given).verdict for r in (True, False)] == ["pass", "fail"]


def test_a_bending_strength_does_not_settle_the_shear_strength():
    given = {"materials": {"Holz": {"strength": 24e6}}, "lateral_restraint": True, **DRY}
    result = check(beam(25e3, "Holz", span=1.5), **given)
    assert (result.verdict, asked(result)) == ("unchecked", {"materials.Holz"})
    assert result.questions[0].blanks[0].label == "Grade"
    assert check(beam(40e3, "Holz", span=1.5), **given).verdict == "fail"


@pytest.mark.parametrize("thickness", [1.35, 1.8, 2.4])
def test_a_wall_passes_only_if_it_does_not_slide_on_a_smooth_base(thickness):
    ratio = 1.5 * ACTIVE * 19e3 * 2.5**2 / 2 / (18e3 * thickness * 2.5)
    result = check(retaining(thickness), materials=BRICK, soil=SOIL)
    assert result.verdict == ("pass" if ratio < 0.25 else "unchecked")
    assert asked(result) == (set() if ratio < 0.25 else {"masonry.base_friction"})
    for share, verdict in ((0.98, "fail"), (1.02, "pass")):
        given = {"materials": BRICK, "soil": SOIL, "base_friction": share * ratio}
        assert check(retaining(thickness), **given).verdict == verdict


# ---- Loads that nobody gave

GRIPPING = {"materials": EARTH, "soil": SOIL, "base_friction": 0.8, "joint_friction": 0.8}


@pytest.mark.parametrize(
    ("thickness", "fill", "imposed", "snow"),
    [
        (1.4, 2.5, 10e3, 0),
        (1.4, 2.5, 0, 0),
        (1.4, 2.5, 1.5e3, 1e3),
        (0.7, 1.0, 0, 0),
        (0.7, 1.5, 5e3, 0),
    ],
)
def test_a_wall_retains_the_fill_that_is_modelled_and_what_lies_on_it(
    thickness, fill, imposed, snow
):
    result = check(retaining(thickness, fill), imposed=imposed, snow=snow, **GRIPPING)
    moment = ACTIVE * (19e3 * fill**3 / 6 + (imposed + snow) * fill**2 / 2)
    used = moment / (18e3 * thickness * 2.5) / (thickness / 6)
    wall = element(result, "Retaining wall")
    assert wall.verdict == ("pass" if used < 1 else "fail")
    assert wall.utilisation == pytest.approx(used, rel=0.01)


def test_the_load_on_the_fill_is_asked_for():
    assert asked(check(retaining(1.4, 2.5), **GRIPPING)) == {"loads.imposed", "loads.snow"}


def test_snow_is_asked_for_on_any_slab_under_the_open_sky():
    model, given = floor(5, (0.075, 0.2)), {"imposed": 750, **FLOOR, **DRY}
    result = check(model, **given)
    assert element(result, "B0").verdict == "unchecked"
    assert "loads.snow" in asked(result)
    assert [element(check(model, snow=s, **given), "B0").verdict for s in (0, 2e3)] == [
        "pass",
        "fail",
    ]


def test_wind_is_asked_for_on_outer_walls_alone():
    model = Building()
    for name, x in (("W1", 0), ("Inner", 3), ("W2", 6)):
        model.wall(name, (x - 0.12, 0, 0), (x + 0.12, 4, 2.7), "brick", True)
    model.slab("S", (-0.12, 0, 2.7), (6.12, 4, 2.85), "C25/30")
    given = {"imposed": 1500, "snow": 0, **FLOOR}
    for wind, outer in ((None, "unchecked"), (0, "pass")):
        result = check(model, wind=wind, **given)
        verdicts = [element(result, name).verdict for name in ("W1", "Inner", "W2")]
        assert verdicts == [outer, "pass", outer]
        assert [(q.key, q.elements) for q in result.questions] == [("loads.wind", 2)] * (
            wind is None
        )


@pytest.mark.parametrize(("ring", "verdict"), [(0.15, "fail"), (0.4, "pass")])
@pytest.mark.parametrize("imposed", [None, 2e3])
def test_a_bare_arch_has_a_verdict_once_it_is_said_to_be_bare(ring, verdict, imposed):
    given = {"materials": BRICK, "supported": ["A"], "imposed": imposed}
    result = check(bare_arch(ring), **given)
    assert (result.verdict, asked(result)) == ("unchecked", {"masonry.bare_arches"})
    assert check(bare_arch(ring), bare_arches=True, **given).verdict == verdict


# ---- Promises


@pytest.mark.parametrize("span", [3.0, 3.5, 4.0])
def test_a_threshold_passes_when_it_is_given(span):
    model, given = floor(span, (0.1, 0.24), "Holz", 0.08), {"snow": 0, "wind": 0, **FLOOR}
    (question,) = check(model, **given).questions
    limit = question.threshold
    assert limit.alone
    verdicts = [
        element(check(model, imposed=share * limit.value, **given), "B0").verdict
        for share in (1, 1.03)
    ]
    assert verdicts == ["pass", "unchecked"]


@pytest.mark.parametrize("seed", range(6))
def test_accepting_the_usual_values_gives_the_provisional_verdicts(seed):
    random = np.random.default_rng(seed)
    model = floor(random.uniform(3.8, 5.2), (0.1, 0.22), "Holz", 0.08)
    given = {key: value for key, value in FLOOR.items() if random.random() < 0.6}
    settings = st.IfcSettings(wind=0, **given)
    result = st.check_ifc(model.file, settings)
    after = st.check_ifc(model.file, usual_settings(settings, result.questions))
    assert element(result, "B0").provisional != "unchecked"
    assert all(e.provisional == after.element(e.global_id).verdict for e in result.elements)


def test_accepting_supports_an_arch():
    settings = st.IfcSettings(materials=BRICK, bare_arches=True)
    result = st.check_ifc(file := bare_arch(0.4).file, settings)
    after = st.check_ifc(file, usual_settings(settings, result.questions))
    assert (result.verdict, result.provisional, after.verdict) == ("unchecked", "pass", "pass")


@pytest.mark.parametrize("span", [3.3, 4.1, 4.5])
def test_walls_under_weight_alone_need_no_friction(span):
    given = FLOOR | {"soil": {"allowable_pressure": 200e3}}
    result = check(floor(span), imposed=1e3, snow=0, wind=0, **given, **DRY)
    assert [element(result, name).verdict for name in ("W1", "W2")] == ["pass", "pass"]
    assert not result.questions


def test_a_lone_wall_asks_for_what_it_needs_and_for_no_floor_load():
    model = Building()
    model.wall("W", (0, 0, 0), (8, 0.5, 1.8), "brick")
    assert asked(check(model)) == {"loads.wind", "soil.allowable_pressure", "materials.brick"}
    assert "loads.imposed" not in asked(check(retaining(1.4)))


def test_the_settings_are_written_as_they_are_read():
    settings = st.IfcSettings(
        load_height=0, base_friction=0.45, rolled=True, bare_arches=True, cases={"A": "snow"}, **DRY
    )
    assert st.IfcSettings.from_toml(settings.to_toml()) == settings
    for wrong in ({"service_class": 4}, {"base_friction": 0}, {"cases": {"A": "heavy"}}):
        with pytest.raises(st.InputError):
            st.IfcSettings(**wrong)
