"""An answer settles what was asked and no more, and Accept records what the user saw."""

import itertools
import random

import pytest

from support.freecad import FreeCAD

# isort: split
import Part
from FreeCAD import Rotation

import statique_freecad as sf
from statique_freecad.objects import frame_base, origins
from statique_freecad.objects.defaults import set_user_default
from statique_freecad.objects.frame import Frame
from statique_freecad.objects.frame_template import TEMPLATES
from statique_freecad.objects.shell import Shell
from statique_freecad.sketching import add_lines, upright_sketch
from support.frame_documents import PORTAL, accepted, sketch_of, vertex

# FreeCAD's IPE 300 is three plates with no root radius; here in S235.
PLASTIC = (0.15 * 0.0107 * 0.2893 + 0.0071 * 0.2786**2 / 4) * 235e6
WEIGHT = (2 * 0.15 * 0.0107 + 0.0071 * 0.2786) * 78.5e3
STEEL = {"Section": "IPE300", "Material": "S235", "Restrained": True}
TIMBER = {"Material": "C24", "Restrained": True, "ServiceClass": 1}
BARREL = {"Form": "Barrel", "Length": "18 m", "Thickness": "80 mm"}


def keys(obj):
    return {question.key for question in sf.result(obj).questions}


def beam(doc, span=4, given=STEEL):
    return sf.add_frame(sketch_of(doc, [(0, 0), (span, 0)]), AssumedSupports="Pinned", **given)


def load(frame, size, edge="Edge1", **more):
    way = "Down" if size > 0 else "Up"
    return sf.add_load(frame, edge, Intensity=f"{abs(size)} kN/m", Direction=way, **more)


def bending(design_load):
    """Of the 4 m beam, under a factored load in kN/m and its own weight."""
    return pytest.approx((design_load * 1e3 + 1.35 * WEIGHT) * 2 / PLASTIC, rel=2e-3)


def barrel(doc, **given):
    profile = sf.add_form("RibaucourProfile", doc, Index=-1, Span="12 m", Rise="4 m")
    return sf.add_shell(profile, **BARREL, **given)


def test_loads_with_no_action_do_not_cancel(doc):
    frame = beam(doc)
    down, up = load(frame, 55), load(frame, -15)
    assert (frame.Provisional, keys(frame)) == ("pass", {"Load.Action", "Load001.Action"})
    sf.change(down, Action="Permanent")
    sf.change(up, Action="Wind")
    assert (frame.Verdict, frame.Utilisation) == ("fail", bending(1.35 * 55))


def test_one_action_does_not_settle_another(doc):
    timber = beam(doc, 2.5, TIMBER | {"Section": "rectangle 100x200"})
    load(timber, 0.5, Action="Imposed")
    second = load(timber, 7.3)
    assert (timber.Provisional, keys(timber)) == ("pass", {f"{second.Name}.Action"})
    steel = beam(doc)
    load(steel, 5, Action="Imposed")
    second = load(steel, 44)
    assert (steel.Provisional, keys(steel)) == ("fail", {f"{second.Name}.Action"})
    sf.change(second, Action=sf.result(steel).questions[0].threshold.value)
    assert (steel.Verdict, steel.Utilisation) == ("pass", bending(1.35 * 44 + 1.5 * 5))


def test_a_named_case_has_one_action(doc):
    frame = beam(doc)
    load(frame, 5, Action="Imposed", Case="Floor")
    load(frame, 44, Case="Floor")
    assert (frame.Verdict, frame.Utilisation) == ("fail", bending(1.5 * 49))


@pytest.mark.parametrize("seed", range(10))
def test_a_verdict_holds_for_any_actions(doc, seed):
    chance = random.Random(seed)
    is_timber = seed % 2
    frame = beam(doc, 2.5, TIMBER | {"Section": "rectangle 100x200"}) if is_timber else beam(doc)
    most = 8 if is_timber else 52
    load(frame, 0.1 * most, Action=chance.choice(["Permanent", "Imposed"]))
    shares = chance.uniform(0.2, 1.5), chance.uniform(-0.5, 0.5)
    loads = [load(frame, share * most) for share in shares]
    verdict, questions, typed = frame.Verdict, sf.result(frame).questions, {}
    thresholds = [each.threshold.value for each in questions if each.threshold]
    for actions in itertools.product(("Permanent", "Imposed", "Snow", "Wind"), repeat=2):
        for each, action in zip(loads, actions, strict=True):
            each.Action = action
        doc.recompute()
        typed[actions] = frame.Verdict
    assert questions or set(typed.values()) == {verdict}
    assert all(typed[action, action] == "pass" for action in thresholds)


@pytest.mark.parametrize(("size", "verdict"), [(5, "pass"), (200, "fail")])
def test_actions_cost_three_checks_at_most(doc, monkeypatch, size, verdict):
    frame, checks, plain = beam(doc), [], frame_base.check_frame
    load(frame, size), load(frame, size)
    monkeypatch.setattr(frame_base, "check_frame", lambda each: checks.append(each) or plain(each))
    load(frame, size)
    assert (frame.Verdict, len(checks) <= 3) == (verdict, True)


def test_a_pattern_that_fails_asks_whether_the_load_can_move(doc):
    sketch = sketch_of(doc, [(0, 0), (4, 0), (6, 0)])
    frame = sf.add_frame(sketch, **STEEL)
    sf.add_support(frame, vertex(sketch, 0, 0), Kind="Pinned")
    sf.add_support(frame, vertex(sketch, 4, 0), Kind="Roller")
    loads = load(frame, 55), load(frame, 25, "Edge2")
    assert keys(frame) == {"Load.Action", "Load001.Action"}
    action = sf.result(frame).questions[0].threshold.value
    for each in loads:
        sf.change(each, Action=action)
    assert (action, frame.Verdict) == ("Permanent", "pass")


def test_a_varying_load_is_asked_for_its_end(doc):
    frame = beam(doc)
    varying = load(frame, 70, Action="Permanent", Varying=True)
    assert (frame.Provisional, keys(frame)) == ("pass", {"Load.EndIntensity"})
    sf.change(varying, EndIntensity="70 kN/m")
    assert (frame.Verdict, frame.Utilisation) == ("fail", bending(1.35 * 70))


@pytest.mark.parametrize(
    "given", [{"LeftEnd": "Clamped"}, {"RightEnd": "Pinned"}, {"MoreSupports": ["1.5 m"]}]
)
def test_each_end_of_a_solid_girder_is_asked_for(doc, given):
    solid = doc.addObject("Part::Feature")
    solid.Shape = Part.makeBox(3000, 100, 200)
    girder = sf.add_girder(solid, Dead="1 kN/m", Live="2 kN/m", **TIMBER, **given)
    assert keys(girder) == {"LeftEnd", "RightEnd"} - given.keys()


def test_a_train_does_not_fail_on_the_shortest_determinant_length(doc):
    line = sketch_of(doc, [(0, 0), (6, 0), (22, 0), (28, 0)])
    made = {"Section": "i 400x1000x16x40", "Material": "S355", "Restrained": True}
    girder = sf.add_girder(line, Anchored=True, Dead="20 kN/m", Traffic="LM71", **made)
    assert (girder.Provisional, keys(girder)) == ("fail", {"DeterminantLength"})
    least = sf.result(girder).questions[0].threshold.value
    assert 6 < least < 1.3 * 28 / 3
    sf.change(girder, DeterminantLength=f"{least} m")
    assert girder.Verdict == "pass"


@pytest.mark.parametrize("proxy", [Frame, Shell])
@pytest.mark.parametrize(
    ("name", "value"), [("Strength", 355e6), ("ElasticModulus", 300e9), ("UnitWeight", 1e3)]
)
def test_a_preferred_value_of_a_material_is_asked_for(doc, proxy, name, value):
    (field,) = (each for each in proxy.fields if each.name == name)
    set_user_default(proxy.kind, field, value)
    try:
        if proxy is Frame:
            load(obj := beam(doc), 20, Action="Permanent")
        else:
            obj = barrel(doc, Material="C30/37", Snow="0.8 kPa", Reinforcement="300 kN/m")
    finally:
        set_user_default(proxy.kind, field, field.default)
    assert (keys(obj), accepted(obj)) == ({name}, "pass")


def test_beside_failing_columns_a_ready_beam_is_not_green_on_assumed_floors(doc):
    given = TEMPLATES["Portal"].sample()
    del given["Restrained"]
    given |= {"ColumnSection": "HEB200", "BeamSection": "IPE400", "WindLoad": "11 kN/m"}
    frame = sf.add_frame_template("Portal", doc, **given)
    assert (frame.Verdict, "pass" in sf.result(frame).member_verdicts) == ("fail", False)
    sf.change(frame, Restrained=True)
    assert "pass" in sf.result(frame).member_verdicts


def test_accepted_supports_do_not_move_with_the_sketch(doc):
    sketch = sketch_of(doc, [(0, 0), (4, 0)])
    frame = sf.add_frame(sketch, **STEEL)
    load(frame, 10, Action="Permanent")
    assert accepted(frame) == "pass"
    said = "Assumed supports: pinned at (0, 0) m; roller at ({}, 0) m"
    assert sf.result(frame).accepted == (said.format(4),)
    add_lines(sketch, [(4, 0), (7, 0)])
    doc.recompute()
    assert (keys(frame), sf.result(frame).accepted) == ({"AssumedSupports"}, ())
    sf.accept(frame)
    assert "roller at (7, 0) m" in sf.result(frame).accepted[0]


def test_an_accepted_material_survives_saving(doc, tmp_path):
    frame = beam(doc, given={"Section": "rectangle 100x200"})
    load(frame, 1, Action="Permanent")
    assert accepted(frame) == "pass"
    doc.saveCopy(path := str(tmp_path / "accepted.FCStd"))
    (again,) = sf.check_all(FreeCAD.openDocument(path))
    assert sf.result(again).accepted == ("Material: S235 for rectangle 100x200",)


@pytest.mark.parametrize("column", [{}, {"Material": "S355"}])
def test_an_accepted_grade_does_not_cover_a_later_solid_section(doc, column):
    given = {"Section": "IPE300", "Restrained": True, "AssumedSupports": "Fixed"}
    frame = sf.add_frame(sketch_of(doc, PORTAL), **given)
    sf.add_section(frame, "Edge1", **column)
    load(frame, 22, "Edge2", Action="Permanent")
    sf.accept(frame)
    assert "Material: S235" in sf.result(frame).accepted
    sf.add_section(frame, "Edge2", Section="rectangle 100x300")
    assert "Material" in keys(frame)


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_ready_frame_lists_the_sections_that_were_accepted(doc, name):
    frame = sf.add_frame_template(name, doc)
    sf.accept(frame)
    result = sf.result(frame)
    labels = {section.label for section in result.frame.structure.catalogue.sections}
    listed = [each.partition("ection: ")[2] for each in result.accepted if "ection: " in each]
    assert len(listed) == sum(each.name.endswith("Section") for each in frame.Proxy.fields)
    assert all(set(each.split(", ")) <= labels for each in listed)


def test_a_section_that_is_typed_as_it_stands_is_given(doc):
    frame = beam(doc, given={})
    sf.change(frame, Section=frame.Section)
    assert origins.origin(frame, "Section") == "given"


def test_no_table_of_an_unchecked_frame_has_a_green_member(doc, tmp_path):
    given = {"Section": "HEB140", "Material": "S235", "AssumedSupports": "Fixed"}
    frame = sf.add_frame(sketch_of(doc, PORTAL), **given)
    sf.add_section(frame, "Edge2", Section="IPE400")
    load(frame, 14, "Edge2", Action="Permanent")
    result = sf.result(frame)
    assert (result.verdict, "pass" in result.member_verdicts) == ("unchecked", True)
    sf.report(frame, page := tmp_path / "report.html")
    assert '<td class="unchecked">' in page.read_text()
    assert '<td class="pass">' not in page.read_text()
    assert dict(result.findings())["Members"] == "3 unchecked"


def test_a_shell_is_asked_for_its_material_whatever_values_it_has(doc):
    values = {"Strength": "8 MPa", "ElasticModulus": "30 GPa", "UnitWeight": "20 kN/m^3"}
    shell = barrel(doc, Snow="3 kPa", Reinforcement="300 kN/m", Continuous=False, **values)
    assert (shell.Provisional, keys(shell)) == ("pass", {"Material"})
    used = shell.Utilisation
    sf.change(shell, Material="masonry")
    assert (shell.Verdict, shell.Utilisation) == ("fail", pytest.approx(used * 2.7 / 1.5))


def test_a_barrel_is_asked_for_its_continuity_where_that_decides(doc):
    shell = barrel(doc, Material="C30/37", Snow="0.8 kPa", Reinforcement="200 kN/m")
    assert shell.Verdict == "pass"
    sf.change(shell, Reinforcement="60 kN/m")
    assert (shell.Provisional, keys(shell)) == ("pass", {"Continuous"})
    sf.change(shell, Continuous=True)
    assert shell.Verdict == "fail"


def test_flat_ground_is_stated(doc):
    frame = sf.add_frame(sketch_of(doc, PORTAL), WindSpeed="26 m/s", CladWidth="5 m", **STEEL)
    assert any("orography factor is 1" in each for each in frame.Assumptions)
    sf.change(frame, Orography=1.15)
    assert not any("orography" in each for each in frame.Assumptions)


def test_a_wind_load_is_asked_which_way_it_blows(doc):
    """At the eave of a pinned portal 4 m high, 60 kN gives 1.5·60·4/2 = 180 kN·m against 148."""
    add_lines(sketch := upright_sketch(doc), [(0, 0), (0, 4), (8, 4), (8, 0)])
    frame = sf.add_frame(sketch, Section="IPE300", Material="S235", Restrained=True)
    sf.add_support(frame, ["Vertex1", "Vertex4"], Kind="Pinned")
    wind = sf.add_load(frame, "Vertex2", Force="60 kN", Action="Wind")
    assert [each.key for each in sf.result(frame).questions] == [f"{wind.Name}.Direction"]
    sf.change(wind, Direction="+X")
    assert frame.Verdict == "fail"


def test_snow_fails_a_rafter_only_if_it_does_so_on_plan_too(doc):
    """At 45°, 1.5·36·4²/8 is 108 kN·m on plan and 153 along the slope, against 148."""
    add_lines(sketch := upright_sketch(doc), [(0, 0), (4, 4)])
    frame = sf.add_frame(sketch, Section="IPE300", Material="S235", Restrained=True)
    sf.add_support(frame, "Vertex1", Kind="Pinned")
    sf.add_support(frame, "Vertex2", Kind="Roller")
    snow = sf.add_load(frame, "Edge1", Intensity="36 kN/m", Action="Snow")
    (question,) = sf.result(frame).questions
    assert (frame.Provisional, question.key) == ("fail", f"{snow.Name}.Projected")
    sf.change(snow, Projected=question.threshold.value)
    assert frame.Verdict == "pass"


def test_a_stiffer_grade_may_fail_under_a_settlement(doc):
    """V_Rd is 84.0 kN in both grades. The shear is 83.0 kN in GL24c and 85.8 kN in GL32h."""
    import Arch

    material, beams = Arch.makeMaterial("Glulam"), []
    for x in (0, 4000):
        beams.append(beam := Arch.makeStructure(length=4000, width=140, height=600))
        beam.Placement.Base, beam.Material = (x, 0, 0), material
    given = {"LeftEnd": "Pinned", "RightEnd": "Pinned", "Continuous": True, "Restrained": True}
    given |= {"ServiceClass": 1, "LiveKind": "Imposed", "Anchored": True}
    loads = {"Dead": "10 kN/m", "Live": "10.5 kN/m", "Settlement": ["0; 10 mm"]}
    girder = sf.add_girder(beams, **given, **loads)
    assert (girder.Verdict, girder.Provisional) == ("unchecked", "pass")
    sf.change(girder, Material="GL32h")
    assert girder.Verdict == "fail"


@pytest.mark.parametrize("name", ["Aluminium", "GFRP", "Stainless steel 1.4301", "Oak"])
@pytest.mark.parametrize("add", [sf.add_girder, sf.add_frame])
def test_a_material_outside_the_usual_range_is_asked_for(doc, add, name):
    import Arch

    profile = Arch.makeProfile([0, "IPE", "IPE200", "H", 100, 200, 5.6, 8.5])
    beam = Arch.makeStructure(profile, height=3000)
    beam.Placement.Rotation = Rotation(90, 0, 90)
    beam.Material = Arch.makeMaterial(name)
    (question,) = (each for each in sf.result(add(beam)).doubts if each.key == "Material")
    assert question.checks is None  # a guess, which leaves every check open
