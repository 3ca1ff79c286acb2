"""A typed load that does not act rules out a pass, and so does what may be unsafe."""

import pytest

from support.frame_documents import PORTAL, edge, sketch_of, vertex

# isort: split
import statique_freecad as sf

STEEL = {"Section": "HEB300", "Material": "S355", "Restrained": True}


def asked(obj):
    return [question.key for question in sf.result(obj).questions]


def portal(doc, *more):
    sketch = sketch_of(doc, PORTAL, *more)
    frame = sf.add_frame(sketch, **STEEL)
    support = sf.add_support(frame, [vertex(sketch, x, 0) for x in (0, 8)], Kind="Pinned")
    load = sf.add_load(frame, edge(sketch, 4, 4), Intensity="5 kN/m", Action="Permanent")
    return frame, load, support


@pytest.mark.parametrize(
    ("name", "value", "cleared"), [("Axles", ["0 m; 900 kN"], []), ("LaneLoad", "9 kN/m", "0 kN/m")]
)
def test_a_girder_s_traffic_that_does_not_act(doc, name, value, cleared):
    girder = sf.add_girder(sketch_of(doc, [(0, 0), (6, 0)]), Dead="5 kN/m", Live="3 kN/m", **STEEL)
    sf.change(girder, **{name: value})
    assert (girder.Verdict, asked(girder)) == ("unchecked", [name])
    sf.change(girder, **{name: cleared}, InfluenceAt="2 m")
    assert girder.Verdict == "pass"
    assert [note.key for note in sf.result(girder).warnings] == ["InfluenceAt"]


def test_properties_that_are_set_directly(doc):
    frame, load, support = portal(doc)
    support.HoldX = False
    assert [note.key for note in sf.result(frame).warnings] == [f"{support.Name}.HoldX"]
    assert frame.Verdict == "pass"
    load.Force = "900 kN"
    assert asked(frame) == [f"{load.Name}.Force"]
    sf.change(load, Force="0 kN")
    assert frame.Verdict == "pass"


def test_a_load_of_another_kind_replaces_the_one_before(doc):
    frame, load, _ = portal(doc)
    sf.change(load, Kind="Force", Force="20 kN", Position=0.5)
    assert (frame.Verdict, frame.Warnings) == ("pass", [])


def test_uplift_is_settled_by_accepting_anchors(doc):
    frame = portal(doc)[0]
    sf.add_load(
        frame, edge(frame.Sources[0], 4, 4), Intensity="-9 kN/m", Action="Wind", Direction="Down"
    )
    assert (frame.Provisional, asked(frame)) == ("pass", ["Anchored"])
    sf.accept(frame)
    assert (frame.Verdict, frame.Anchored) == ("pass", True)


@pytest.mark.parametrize(("tolerance", "members"), [("50 mm", 6), ("5 mm", 5)])
def test_a_free_end_that_nearly_meets_a_member(doc, tolerance, members):
    frame = portal(doc, [(0, 3), (7.97, 3)])[0]
    assert (frame.Verdict, asked(frame)[0]) == ("unchecked", "JoinTolerance")
    sf.change(frame, JoinTolerance=tolerance)
    assert len(sf.result(frame).frame.members) == members
    assert "JoinTolerance" not in asked(frame)
