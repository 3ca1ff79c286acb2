"""What may make a frame unsafe is a question with a way forward, and never a mere warning."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest

import statique as st

STEEL = st.Material.named("S355")
SIMPLE = {0: "pinned", 8: "roller"}
LOWER, UPPER = np.arange(1, 8), np.arange(9, 16)
TUBE = st.Section.tube(0.14, 0.006)


def down(nodes, force):
    return st.NodeLoad(nodes, (0, 0, -force))


def pratt(cases, section=TUBE, **more):
    """24 m by 2 m in 8 panels."""
    layout = st.TrussLayout("Pratt", 24, 2, 8)
    more["exempt_struts"] = True
    return st.Frame.truss(layout.nodes, layout.bars, section, STEEL, SIMPLE, cases, **more)


def roof(uplift, services=900.0, **more):
    cases = {
        "G": st.LoadCase([st.OwnWeight(), down(UPPER, 6300), down(LOWER, services)], "permanent"),
        "S": st.LoadCase([down(UPPER, 9e3)], "snow"),
        "W": st.LoadCase([down(UPPER, -uplift)], "wind"),
    }
    return pratt(cases, **more)


def keys(model):
    return [question.key for question in model.check().questions]


def chord(model, height):
    return np.flatnonzero((model.nodes[model.members][..., 2] == height).all(axis=1))


def test_a_roof_truss_under_gravity_passes():
    result = roof(uplift=1e3).check()
    assert (result.verdict, result.warnings) == ("pass", ())


@pytest.mark.parametrize("services", [1.0, 900.0, 3000.0])
def test_what_hangs_from_a_chord_does_not_brace_it_under_uplift(services):
    truss = roof(14e3, services, anchored=True)
    thrust = -truss.check().envelope.forces.least[chord(truss, 0), 0].min()
    assert thrust > 3 * pi**2 * 210e9 * pi * (0.14**4 - 0.128**4) / 64 / 24**2
    assert keys(truss) == ["braced"]
    assert replace(truss, braced=True).check().verdict == truss.check().provisional == "pass"
    for length, verdict in ((3, "pass"), (24, "fail")):
        braced = (*truss.details, st.Bracing(chord(truss, 0), length_z=length))
        assert replace(truss, details=braced).check().verdict == verdict


@pytest.mark.parametrize(("load", "asked"), [(15e3, ["braced"]), (1e3, [])])
def test_the_top_chord_of_an_open_bridge_is_asked_about_only_where_it_decides(load, asked):
    """Over its 18 m the tube buckles at 110 kN, and each kN on the deck's joints gives it 18."""
    cases = {"Q": st.LoadCase([down(LOWER, load)], "imposed")}
    cases["G"] = st.LoadCase([st.OwnWeight()], "permanent")
    bridge = pratt(cases, st.Section.tube(0.2, 0.006))
    assert keys(bridge) == asked
    assert (bridge.check().verdict == "pass") == (not asked)


def test_a_chord_that_is_rolled_takes_its_length_about_the_other_axis():
    truss = roof(14e3, anchored=True, roll=90)
    for axis, asked in (("length_z", ["braced"]), ("length_y", [])):
        braced = (*truss.details, st.Bracing(chord(truss, 0), **{axis: 3}))
        assert keys(replace(truss, details=braced)) == asked


def lifted_beam(lift, supports):
    cases = {
        "G": st.LoadCase([st.LineLoad(0, (0, 0, -3e3))], "permanent"),
        "W": st.LoadCase([st.LineLoad(0, (0, 0, lift))], "wind"),
    }
    section = st.Section.tube(0.2, 0.01)
    return st.Frame([(0, 0), (5, 0)], [(0, 1)], section, STEEL, dict(enumerate(supports)), cases)


def test_supports_that_must_pull_are_asked_about():
    beam = lifted_beam(2.1e3, ["pinned", "roller"])  # 1.5 × 2.1 > 3
    result = beam.check()
    assert (result.verdict, result.provisional, keys(beam)) == ("unchecked", "pass", ["anchored"])
    assert replace(beam, anchored=True).check().verdict == "pass"
    assert lifted_beam(1.7e3, ["pinned", "roller"]).check().verdict == "pass"
    assert lifted_beam(2.1e3, ["fixed", "fixed"]).check().verdict == "pass"


def test_anchors_in_doubt_hide_no_failure():
    assert lifted_beam(200e3, ["pinned", "roller"]).check().verdict == "fail"


@pytest.mark.parametrize(("sag", "verdict"), [(0.0005, "unchecked"), (0.5, "pass")])
def test_a_truss_near_a_critical_form_does_not_pass(sag, verdict):
    cases = {"G": st.LoadCase([down(1, 1e-3)], "permanent")}
    nodes, held = [(0, 0), (2, -sag), (4, 0)], {0: "pinned", 2: "pinned"}
    result = st.Frame.truss(nodes, [(0, 1), (1, 2)], TUBE, STEEL, held, cases).check()
    assert result.verdict == verdict
    assert [each.key for each in result.questions] == ["nodes"] * (verdict != "pass")
