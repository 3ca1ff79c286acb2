"""Frames, trusses, girders and shells ask for what they assume, and Accept settles it."""

import shutil
from pathlib import Path

import pytest

from support.freecad import FreeCAD

# isort: split
import Part

import statique_freecad as sf
from statique_freecad.objects import frame_base, stored_drawing
from statique_freecad.objects.frame_template import TEMPLATES
from statique_freecad.sketching import add_arch, upright_sketch
from support.frame_documents import PORTAL, accepted, sketch_of

# FreeCAD's IPE 300 is three plates with no root radius; here in S235.
PLASTIC = (0.15 * 0.0107 * 0.2893 + 0.0071 * 0.2786**2 / 4) * 235e6
WEIGHT = (2 * 0.15 * 0.0107 + 0.0071 * 0.2786) * 78.5e3


def keys(obj):
    return {question.key for question in sf.result(obj).questions}


def asked(obj, key):
    return next(question for question in sf.result(obj).questions if question.key == key)


def roles(obj):
    items = stored_drawing.decode(obj.DrawingData).drawing.items
    return {item.role for item in items if len(item.points)} & {"pass", "fail", "doubtful"}


def line_load(share, span, factor=1.35):
    return f"{(8 * share * PLASTIC / span**2 - 1.35 * WEIGHT) / factor / 1e3} kN/m"


def beam(doc, span=3, **properties):
    given = {"Section": "IPE300", "AssumedSupports": "Pinned", **properties}
    return sf.add_frame(sketch_of(doc, [(0, 0), (span, 0)]), **given)


def loaded(doc, share, span=3, **properties):
    frame = beam(doc, span, **properties)
    sf.add_load(frame, "Edge1", Intensity=line_load(share, span), Action="Permanent")
    return frame


@pytest.mark.parametrize(("load", "verdict"), [("1 kN/m", "pass"), ("100 kN/m", "fail")])
@pytest.mark.parametrize("kind", ["frame", "truss"])
def test_a_guessed_section_and_supports_decide_nothing(doc, kind, load, verdict):
    lines = PORTAL if kind == "frame" else [(0, 0), (2, 2), (4, 0), (0, 0)]
    frame = getattr(sf, f"add_{kind}")(sketch_of(doc, lines))
    sf.add_load(frame, "Edge2", Intensity=load)
    assert (frame.Verdict, frame.Provisional) == ("unchecked", verdict)
    assert keys(frame) >= {"Section", "AssumedSupports"}
    assert roles(frame) == ({"doubtful"} if verdict == "fail" else set())
    labels = stored_drawing.decode(frame.DrawingData).drawing.items
    assert any(f"would {verdict} " in str(getattr(item, "text", "")) for item in labels)
    used = frame.Utilisation
    assert (accepted(frame), frame.Utilisation) == (verdict, pytest.approx(used))
    assert verdict in roles(frame)
    assert f"Section: {frame.Section}" in sf.result(frame).accepted


def test_a_default_load_is_a_guess_with_a_threshold(doc):
    frame = beam(doc, Material="S235", Restrained=True)
    load = sf.add_load(frame, "Edge1", Action="Permanent")
    assert keys(frame) == {"Load.Intensity"}
    most = (8 * PLASTIC / 3**2 - 1.35 * WEIGHT) / 1.35
    assert asked(frame, "Load.Intensity").threshold.value == pytest.approx(most, rel=0.01)
    sf.change(load, Intensity="10 kN/m")
    assert frame.Verdict == "pass"
    sf.add_load(frame, "Edge1", Force="1 kN", Action="Permanent")
    assert keys(frame) == {"Load001.Position"}
    assert accepted(frame) == "pass"


@pytest.mark.parametrize(
    ("share", "verdict", "grade"),
    [
        (0.9, "pass", None),
        (1.1, "unchecked", "S275"),
        (1.3, "unchecked", "S355"),
        (1.6, "fail", None),
    ],
)
def test_an_unnamed_steel_has_a_range(doc, share, verdict, grade):
    frame = loaded(doc, share, Restrained=True, DeflectionLimit=100)
    assert (frame.Verdict, keys(frame)) == (verdict, {"Material"} if grade else set())
    if grade:
        assert asked(frame, "Material").threshold.value == grade
        assert (accepted(frame), frame.Material) == ("fail", "S235")


def test_a_solid_section_does_not_show_its_material(doc):
    frame = loaded(doc, 0.1, Section="rectangle 100x200")
    assert (frame.Provisional, keys(frame)) == ("pass", {"Material"})
    assert accepted(frame) == "pass"


def test_only_restraint_is_asked_where_nothing_else_would_do(doc, monkeypatch):
    frame = beam(doc, 8, DeflectionLimit=100)
    checks, plain = [], frame_base.check_frame
    monkeypatch.setattr(
        frame_base, "check_frame", lambda model: checks.append(model) or plain(model)
    )
    sf.add_load(frame, "Edge1", Intensity=line_load(0.8, 8), Action="Permanent")
    assert (frame.Provisional, keys(frame)) == ("fail", {"Restrained"})
    sf.change(frame, Diagram="Shear")
    assert len(checks) == 3
    section = sf.add_section(frame, "Edge1", Restrained=False)
    assert frame.Verdict == "fail"
    sf.change(section, Restrained=True)
    assert (frame.Verdict, frame.Utilisation) == ("pass", pytest.approx(0.8, rel=5e-3))


def test_the_action_of_a_load_is_asked_where_it_decides(doc):
    frame = beam(doc, Material="S235", Restrained=True)
    for _ in range(2):
        sf.add_load(frame, "Edge1", Intensity=line_load(0.475, 3))
    assert (frame.Provisional, keys(frame)) == ("fail", {"Load.Action", "Load001.Action"})
    assert accepted(frame) == "fail"


def test_timber_must_pass_in_the_open_unless_it_is_said_to_be_covered(doc):
    frame = beam(doc, 2, Section="rectangle 100x200", Material="C24", Restrained=True)
    # k_mod is 0.6 under cover and 0.5 in the open, so 0.9 becomes 1.08.
    moment = 0.9 * 0.6 * 24e6 / 1.3 * 0.1 * 0.2**2 / 6
    load = f"{(8 * moment / 2**2 / 1.35 - 84) / 1e3} kN/m"
    sf.add_load(frame, "Edge1", Intensity=load, Action="Permanent")
    assert (frame.Provisional, keys(frame)) == ("pass", {"ServiceClass"})
    assert asked(frame, "ServiceClass").threshold.value == 2
    sf.change(frame, ServiceClass=3)
    assert frame.Verdict == "fail"


def test_wind_asks_whether_the_frame_is_clad_and_lets_a_failure_through(doc):
    given = {"Section": "HEB300", "Material": "S235", "AssumedSupports": "Fixed"}
    frame = sf.add_frame(sketch_of(doc, PORTAL), WindSpeed="24 m/s", **given)
    load = sf.add_load(frame, "Edge2", Intensity="200 kN/m", Action="Permanent")
    assert (frame.Verdict, "pass" in roles(frame)) == ("fail", False)
    sf.change(load, Intensity="2 kN/m")
    assert keys(frame) == {"CladWidth", "HeightAboveGround"}
    caption = stored_drawing.decode(frame.DrawingData).drawing.caption
    assert "Wind acts on the bare members only" in caption
    assert accepted(frame) == "pass"
    sf.change(frame, HeightAboveGround="20 m")
    assert keys(frame) == {"StructuralFactor"}


def test_a_member_left_out_withholds_a_failure(doc):
    sketch = sketch_of(doc, PORTAL, [(0.03, 2), (7.97, 2)])
    frame = sf.add_frame(sketch, Section="IPE200", Material="S235", AssumedSupports="Pinned")
    sf.add_load(frame, "Edge2", Intensity="100 kN/m")
    assert (frame.Provisional, frame.Verdict, roles(frame)) == ("fail", "unchecked", {"doubtful"})
    sf.change(frame, JoinTolerance="50 mm")
    assert frame.Verdict == "fail"


def test_a_mechanism_fails_whatever_its_section(doc):
    truss = sf.add_truss(sketch_of(doc, PORTAL), AssumedSupports="Pinned")
    sf.add_load(truss, "Vertex2", Direction="+X")
    assert (truss.Verdict, sf.result(truss).governing.name) == ("fail", "Mechanism")


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_ready_frame_is_a_sample_and_its_example_is_given(doc, name):
    frame = sf.add_frame_template(name, doc)
    assert frame.Verdict == "unchecked"
    assert "Material" in keys(frame)
    accepted(frame)
    example = sf.open_example(name).Frame
    assert not sf.result(example).doubts
    assert (example.Verdict, example.Utilisation) == (
        frame.Verdict,
        pytest.approx(frame.Utilisation),
    )


def test_a_ready_portal_does_not_pass_on_floors_that_nobody_gave(doc):
    given = TEMPLATES["Portal"].sample() | {"Dead": "30 kN/m"}
    del given["Restrained"]
    frame = sf.add_frame_template("Portal", doc, **given)
    assert (frame.Provisional, keys(frame)) == ("pass", {"Restrained"})
    sf.change(frame, Restrained=False)
    assert frame.Verdict == "fail"


@pytest.mark.parametrize(
    "name",
    [
        "SketchedFrame",
        "RoofTruss",
        "ForceDiagram",
        "LeastVolume",
        "SelfStress",
        "Girder",
        "LiftingGirder",
        "Shell",
        "BarrelShell",
        "HyparShell",
    ],
)
def test_an_example_has_its_verdict(doc, name):
    checks = [obj for obj in sf.check_all(sf.open_example(name)) if not obj.Proxy.is_study]
    assert [obj.Verdict for obj in checks] == ["fail" if name == "LiftingGirder" else "pass"]


def test_a_girders_trial_loads_decide_nothing(doc):
    girder = sf.add_girder(sketch_of(doc, [(0, 0), (3, 0)]))
    assert keys(girder) == {"Dead", "Live", "Section"}
    sf.change(girder, Section="IPE300", Restrained=True, Dead="10 kN/m")
    assert (girder.Provisional, keys(girder)) == ("pass", {"Live"})
    most = (8 * PLASTIC / 3**2 - 1.35 * (WEIGHT + 10e3)) / 1.5
    assert asked(girder, "Live").threshold.value == pytest.approx(most, rel=0.01)
    assert accepted(girder) == "pass"


def test_a_load_not_given_withholds_only_a_pass(doc):
    girder = sf.add_girder(sketch_of(doc, [(0, 0), (3, 0)]), Section="IPE300", Live="500 kN/m")
    assert girder.Verdict == "fail"
    sf.change(girder, Live="5 kN/m")
    assert (keys(girder), roles(girder)) == ({"Dead"}, set())
    assert accepted(girder) == "pass"


def test_a_girder_lifts_only_where_it_is_said_not_to_be_anchored(doc):
    line = sketch_of(doc, [(0, 0), (1, 0), (7, 0)])
    girder = sf.add_girder(line, Section="HEB300", Dead="2 kN/m", Live="2 kN/m")
    assert (keys(girder), roles(girder)) == ({"Anchored"}, {"doubtful"})
    assert accepted(girder) == "fail"
    sf.change(girder, Anchored=True)
    assert girder.Verdict == "pass"


def test_solid_beams_do_not_show_their_supports_or_continuity(doc):
    beams = [doc.addObject("Part::Feature") for _ in range(2)]
    for index, each in enumerate(beams):
        each.Shape = Part.makeBox(3000, 100, 250, FreeCAD.Vector(3000 * index, 0, 0))
    girder = sf.add_girder(beams, Dead="0.5 kN/m", Live="0.5 kN/m")
    assert keys(girder) == {"LeftEnd", "RightEnd", "Continuous", "Material"}
    assert (accepted(girder), girder.Material) == ("pass", "C16")


def test_a_shell_asks_for_its_thickness_and_says_what_it_needs(doc):
    add_arch(sketch := upright_sketch(doc), 30, 9)
    shell = sf.add_shell(sketch, Form="Revolved", Reinforcement="1 MN/m")
    assert keys(shell) == {"Thickness", "Material", "Snow"}
    sf.change(shell, Material="C30/37", Snow="1 kPa")
    least = asked(shell, "Thickness").threshold.value
    assert accepted(shell) == "pass"
    for share, verdict in ((1, "pass"), (0.98, "fail")):
        sf.change(shell, Thickness=f"{share * least} m")
        assert shell.Verdict == verdict


@pytest.mark.parametrize("name", ["Portal", "SketchedFrame", "Girder", "Shell"])
def test_a_released_document_keeps_its_answer_once_its_defaults_are_accepted(doc, name, tmp_path):
    saved = Path(__file__).parents[1] / "fixtures" / f"{name}-schema1.FCStd"
    document = FreeCAD.openDocument(str(shutil.copy(saved, tmp_path)))
    (obj,) = sf.check_all(document)
    assert {
        "Portal": {"Span", "Dead", "Material"},
        "SketchedFrame": set(),
        "Girder": {"CarriagewayWidth"},
        "Shell": {"Thickness", "Material"},
    }[name] <= keys(obj)
    assert (obj.Verdict == "pass", accepted(obj)) == (name == "SketchedFrame", "pass")
