"""One answer about a frame, a girder or a shell must not pass for another."""

import Arch
import FreeCAD
import Part
import pytest

import statique_freecad as sf
from statique_freecad.sketching import add_arch, upright_sketch
from support.frame_documents import sketch_of

SIMPLE = {"LeftEnd": "Pinned", "RightEnd": "Pinned", "Restrained": True, "ServiceClass": 1}
IPE = {"Section": "IPE300", "Material": "S235", "Restrained": True}


def asked(obj):
    return {question.key: question for question in sf.result(obj).questions}


def box(doc, start, length, depth):
    solid = doc.addObject("Part::Feature")
    solid.Shape = Part.makeBox(1e3 * length, 100, depth, FreeCAD.Vector(1e3 * start, 0, 0))
    return solid


def test_a_hinge_settles_its_own_joint_alone(doc):
    beams = [box(doc, 4 * index, 4, 200) for index in range(3)]
    loads = {"Dead": "0.5 kN/m", "Live": "0.5 kN/m", "LiveKind": "Imposed"}
    girder = sf.add_girder(beams, Material="C24", Hinges=["8 m"], **loads, **SIMPLE)
    assert list(asked(girder)) == ["Continuous"]
    sf.change(girder, Hinges=["4 m", "8 m"])
    assert girder.Verdict == "pass"


def test_an_action_that_nobody_gave_follows_the_kind(doc):
    """wL²/8 is 100 kN·m, and the section takes 148: enough for 1.35, but not for 1.5."""
    frame = sf.add_frame(sketch_of(doc, [(0, 0), (4, 0)]), AssumedSupports="Pinned", **IPE)
    load = sf.add_load(frame, "Edge1", Kind="Pretension")
    sf.change(load, Kind="Line load", Intensity="50 kN/m")
    assert list(asked(frame)) == [f"{load.Name}.Action"]


def test_one_coefficient_of_a_roof_does_not_give_the_others(doc):
    add_arch(sketch := upright_sketch(doc), 12, 4)
    given = {"Form": "Revolved", "Material": "S235", "Thickness": "8 mm", "Snow": "0 kPa"}
    shell = sf.add_shell(sketch, WindPressure="1 kPa", MiddleCoefficient=-0.9, **given)
    assert set(asked(shell)) == {"WindwardCoefficient", "LeeCoefficient"}
    sf.change(shell, WindwardCoefficient=0.6, LeeCoefficient=0)
    assert shell.Verdict == "pass"


def test_a_timber_portal_asks_whether_it_stores_goods(doc):
    """k_mod is 0.8 under imposed load and 0.7 under storage."""
    sizes = {"Span": "4 m", "Height": "3 m", "Feet": "Fixed", "Restrained": True}
    loads = {"Dead": "2 kN/m", "Live": "5 kN/m", "WindLoad": "0.2 kN/m"}
    made = {"ColumnSection": "rectangle 140x200", "BeamSection": "rectangle 100x220"}
    portal = sf.add_frame_template(
        "Portal", doc, Material="C24", ServiceClass=1, **sizes, **loads, **made
    )
    imposed = portal.Utilisation
    assert list(asked(portal)) == ["LiveKind"]
    sf.change(portal, LiveKind="Storage")
    assert (portal.Verdict, portal.Utilisation) == ("fail", pytest.approx(imposed * 8 / 7, 0.01))


def test_a_beam_that_is_said_to_be_free_is_not_restrained_with_the_rest(doc):
    """Over 6 m it takes about 60 kN·m unrestrained and 148 restrained, against 94."""
    frame = sf.add_frame(sketch_of(doc, [(0, 0), (6, 0)]), AssumedSupports="Pinned", **IPE)
    sf.add_load(frame, "Edge1", Intensity="15 kN/m", Action="Permanent")
    section = sf.add_section(frame, "Edge1", Section="IPE300")
    assert frame.Verdict == "pass"
    sf.change(section, Restrained=False)
    assert frame.Provisional == "fail"


def test_a_bowstring_asks_what_holds_it(doc):
    sizes = {"Span": "32 m", "Rise": "6 m", "Panels": 4, "Dead": "20 kN/m", "Live": "12 kN/m"}
    made = {"ArchSection": "box 400x400x16x32", "DeckSection": "IPE450", "Material": "S355"}
    bridge = sf.add_frame_template("Bowstring", doc, HangerSection="round 50", **sizes, **made)
    assert "Restrained" in asked(bridge)
    for restrained, verdict in ((True, "pass"), (False, "fail")):
        sf.change(bridge, Restrained=restrained)
        assert bridge.Verdict == verdict


def test_a_timber_s_strength_does_not_give_its_modulus(doc):
    """It deflects 1.27 times the limit at C16's 8 GPa, and 0.93 at C24's 11."""
    beam = Arch.makeStructure(box(doc, 0, 5, 240))
    beam.Material = Arch.makeMaterial(name="Timber")
    doc.recompute()
    girder = sf.add_girder(beam, Dead="1.7 kN/m", Live="0 kN/m", Strength="24 MPa", **SIMPLE)
    sf.change(girder, Material=asked(girder)["Material"].threshold.value)
    assert girder.Verdict == "pass"
    soft = sf.add_girder(beam, Dead="1.7 kN/m", Live="0 kN/m", ElasticModulus="8 GPa", **SIMPLE)
    assert soft.Verdict == "fail"


def test_a_girder_says_that_it_carries_all_of_the_traffic(doc):
    girder = sf.add_girder(sketch_of(doc, [(0, 0), (6, 0)]), Traffic="LM2", **IPE)
    assert any("all of the traffic" in each for each in girder.Assumptions)
