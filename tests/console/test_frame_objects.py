"""Frames and trusses on drawn lines: what is read, and what each attachment does."""

import math

import numpy as np
import pytest

from support.freecad import FreeCAD

# isort: split
import Part

import statique as st
import statique_freecad as sf
from statique_freecad.objects.frame_template import TEMPLATES
from statique_freecad.readers.profiles import profile_names, section_named
from statique_freecad.sketching import add_arch, vector
from support.frame_documents import PORTAL, accepted, edge, sketch_of, vertex

V = FreeCAD.Vector
MY = 4


def state(frame, case="Imposed"):
    return sf.result(frame).solution[case]


def peak(frame, component=MY, case="Imposed"):
    extremes = state(frame, case).extremes
    return extremes.least[:, component].min(), extremes.greatest[:, component].max()


def reaction(frame, x, z, case="Imposed"):
    nodes = sf.result(frame).frame.nodes
    return state(frame, case).reactions[np.linalg.norm(nodes - (x, 0, z), axis=1).argmin()]


def beam(doc, **properties):
    """6 m long and drawn from right to left, with a post on it that splits it at x = 2."""
    sketch = sketch_of(doc, [(6, 0), (0, 0)], [(2, 0), (2, 1)])
    return sketch, sf.add_frame(sketch, **{"Section": "IPE300", **properties})


def test_every_profile_of_freecad_gives_a_section():
    names = profile_names()
    assert len(names) > 1000
    assert all(0 < section_named(name).area < 1 for name in names[::12])
    ipe = section_named("ipe 300")
    assert (ipe.label, ipe.shape, ipe.rolled, ipe.depth) == ("IPE300", "i", True, 0.3)
    assert section_named("UPE80").depth == pytest.approx(0.08)
    assert section_named("RHS100x60x8").depth == pytest.approx(0.1)
    assert section_named("Tube 4in x 0,25 in").web == pytest.approx(0.00635)


@pytest.mark.parametrize(
    ("text", "words"),
    [("IPE301", "nearest: .*IPE300"), ("box 100", "width x depth"), ("round 1e999", "diameter")],
)
def test_a_wrong_section_is_explained(doc, text, words):
    with pytest.raises(st.InputError, match=words):
        beam(doc, Section=text)
    assert len(doc.Objects) == 1


def test_the_first_click_assumes_and_says_so(doc):
    frame = sf.add_frame(sketch_of(doc, PORTAL))
    assert (frame.Verdict, frame.Section) == ("unchecked", "IPE400")
    said = " ".join(frame.Assumptions)
    assert "pinned at (0, 0) m, (8, 0) m" in said
    assert "IPE400" in said
    assert "S235" in said


@pytest.mark.parametrize("placed", ["upright", "flat", "turned in a part"])
def test_a_portal_gives_the_textbook_moment_however_it_is_placed(doc, placed):
    sketch = sketch_of(doc, PORTAL, flat=placed == "flat")
    if placed == "turned in a part":
        part = doc.addObject("App::Part")
        part.addObject(sketch)
        part.Placement = FreeCAD.Placement(V(5e4, -3e4, 7e3), V(0, 0, 1), 117)
    frame = sf.add_frame(sketch, Section="IPE400", Restrained=True)
    sf.add_load(frame, edge(sketch, 4, 4), Intensity="10 kN/m")
    knee = 10e3 * 8**2 / (4 * (3 + 2 * 4 / 8))
    # Axial strain, which the formula leaves out, takes off 0.2 %.
    assert max(np.abs(peak(frame))) == pytest.approx(80e3 - knee, rel=3e-3)
    assert reaction(frame, 0, 0)[[0, 2]] == pytest.approx([knee / 4, 40e3], rel=3e-3)
    assert accepted(frame) == "pass"
    drawn = frame.Placement.multVec(V(8e3, 0, 4e3))
    assert (drawn - sketch.getGlobalPlacement().multVec(vector((8, 4)))).Length < 1e-6


@pytest.mark.parametrize(
    ("load", "total", "from_left"),
    [
        ({"Intensity": "2 kN/m"}, 12e3, 3),
        ({"Intensity": "0 kN/m", "EndIntensity": "6 kN/m"}, 18e3, 2),
        ({"Intensity": "2 kN/m", "Start": 0.5, "End": 0.75}, 3e3, 2.25),
        ({"Force": "9 kN", "Position": 0.25}, 9e3, 4.5),
        ({"Force": "9 kN", "Position": 2 / 3}, 9e3, 2),
        ({"Force": "9 kN", "Position": 1}, 9e3, 0),
        ({"Force": "9 kN", "Direction": "+X", "Angle": -90}, 9e3, 3),
        ({"Pressure": "2 kPa", "Width": "1.5 m"}, 18e3, 3),
        ({"Intensity": "2 kN/m", "Direction": "Square to the member"}, 12e3, 3),
    ],
)
def test_a_load_runs_along_its_whole_edge(doc, load, total, from_left):
    sketch, frame = beam(doc)
    sf.add_load(frame, edge(sketch, 5, 0), **load)
    found = [reaction(frame, x, 0)[2] for x in (0, 6)]
    assert found == pytest.approx([total * (1 - from_left / 6), total * from_left / 6], abs=1e-6)


def test_imposed_strains_couples_and_spin(doc):
    sketch, frame = beam(doc)
    sf.add_support(frame, [vertex(sketch, 0, 0), vertex(sketch, 6, 0)], Kind="Fixed")
    line, section = edge(sketch, 5, 0), section_named("IPE300")
    axial, bending = 210e9 * section.area, 210e9 * section.inertia_y
    sf.add_load(frame, line, TemperatureChange="10 K", TemperatureDifference="6 K")
    sf.add_load(frame, line, ExtraLength="3 mm")
    sf.add_load(frame, line, Kind="Pretension", Force="5 kN", Case="Jack")
    sf.add_load(frame, vertex(sketch, 6, 0), Displacement="10 mm")
    sf.add_load(frame, vertex(sketch, 2, 1), Moment="7 kN*m")
    sf.add_load(frame, line, Speed=60, Axis="Z", Case="Spin")
    assert peak(frame, 0, "Temperature")[0] == pytest.approx(-axial * 12e-6 * 10)
    assert peak(frame, MY, "Temperature")[1] == pytest.approx(bending * 12e-6 * 6 / 0.3)
    assert peak(frame, 0, "Prestress")[0] == pytest.approx(-axial * 0.003 / 6)
    assert peak(frame, 0, "Jack")[1] == pytest.approx(5e3)
    assert peak(frame, MY, "Permanent")[1] == pytest.approx(6 * bending * 0.01 / 36)
    assert max(np.abs(peak(frame))) == pytest.approx(7e3)
    mass = section.area * 78.5e3 / 9.81
    assert peak(frame, 0, "Spin")[1] == pytest.approx(mass * (2 * math.pi) ** 2 * 1.5, rel=1e-3)


def test_supports_of_every_kind(doc):
    sketch, frame = beam(doc)
    sf.add_load(frame, edge(sketch, 5, 0), Intensity="8 kN/m")
    left = sf.add_support(frame, vertex(sketch, 0, 0), Kind="Fixed")
    assert peak(frame)[0] == pytest.approx(-8e3 * 36 / 2)
    right = sf.add_support(frame, vertex(sketch, 6, 0), Kind="Roller")
    assert reaction(frame, 6, 0)[2] == pytest.approx(3 / 8 * 48e3)
    sf.change(left, Kind="Custom")
    sf.change(right, Angle=45)
    assert reaction(frame, 6, 0)[[0, 2]] == pytest.approx([-24e3, 24e3])
    sf.change(right, Angle=0, SpringZ="1000 kN/m")
    assert state(frame).displacements[:, 2].min() == pytest.approx(-0.024)
    sf.change(left, HoldZ=False)
    assert frame.Verdict == "fail"


def test_a_point_of_its_own_makes_a_node(doc):
    sketch, frame = beam(doc)
    point = doc.addObject("Part::Vertex")
    point.X = 3000
    doc.recompute()
    sf.add_support(frame, [vertex(sketch, 0, 0), point, vertex(sketch, 6, 0)])
    sf.add_load(frame, edge(sketch, 5, 0), Intensity="8 kN/m")
    assert reaction(frame, 3, 0)[2] == pytest.approx(1.25 * 8e3 * 3)
    point.Z = 500
    doc.recompute()
    assert (frame.Verdict, "is on no member" in frame.Reason) == ("unchecked", True)


def test_hinges_at_vertices_and_on_edges(doc):
    sketch = sketch_of(doc, [(0, 0), (0, 4), (4, 4), (8, 4), (8, 0)])
    frame = sf.add_frame(sketch, Section="IPE400")
    halves = [edge(sketch, 2, 4), edge(sketch, 6, 4)]
    sf.add_load(frame, halves, Intensity="10 kN/m")
    hinge = sf.add_hinge(frame, vertex(sketch, 4, 4))
    assert reaction(frame, 0, 0)[0] == pytest.approx(10e3 * 64 / 8 / 4)
    doc.removeObject(hinge.Name)
    sf.add_hinge(frame, [halves[1], vertex(sketch, 8, 4)])
    assert peak(frame) == pytest.approx((0, 80e3), abs=1e-3)
    sf.add_hinge(frame, halves[0], At="Start")
    assert frame.Verdict != "pass"


def test_a_hinge_at_a_tee_leaves_the_through_member_whole(doc):
    sketch = sketch_of(doc, [(0, 3), (8, 3)], [(4, 0), (4, 3)])
    frame = sf.add_frame(sketch, Section="IPE300")
    sf.add_support(frame, [vertex(sketch, *at) for at in [(0, 3), (8, 3), (4, 0)]])
    sf.add_hinge(frame, vertex(sketch, 4, 3))
    sf.add_load(frame, edge(sketch, 1, 3), Intensity="1 kN/m")
    section = section_named("IPE300")
    give = 8**3 / (48 * section.inertia_y), 3 / section.area  # of the beam and of its prop
    prop = 5e3 * give[0] / sum(give)
    assert peak(frame)[0] == pytest.approx(1e3 * 64 / 8 - prop * 8 / 4)


def test_sections_by_name_by_outline_and_turned(doc):
    sketch, frame = beam(doc)
    sf.add_load(frame, edge(sketch, 5, 0), Intensity="1 kN/m")
    outline = sketch_of(doc, [(0, 0), (0.1, 0), (0.1, 0.3), (0, 0.3), (0, 0)])
    section = sf.add_section(frame, edge(sketch, 5, 0), Outline=outline, Material="C24")

    def sag():
        return -state(frame).deflections(at=np.linspace(0, 1, 101))[..., 2].min()

    upright = 5 * 1e3 * 6**4 / (384 * 11e9 * 0.1 * 0.3**3 / 12)
    assert sag() == pytest.approx(upright)
    sf.change(section, Roll=90, ElasticModulus="22 GPa")
    assert sag() == pytest.approx(upright * 9 / 2)
    assert {each.label for each in sf.result(frame).frame.sections} == {"IPE300", outline.Label}


def test_a_truss_spans_between_its_corners(doc):
    sketch = sketch_of(doc, [(0, 0), (8, 0), (4, 3), (0, 0)], [(4, 0), (4, 3)])
    truss = sf.add_truss(sketch)
    sf.add_load(truss, vertex(sketch, 4, 0), Force="12 kN")
    assert sorted(state(truss).axial_forces) == pytest.approx([-10e3, -10e3, 8e3, 8e3, 12e3])
    assert accepted(truss) == "pass"


def test_crossings_are_joined_on_request_and_ties_go_slack(doc):
    sketch = sketch_of(doc, PORTAL, [(0, 0), (8, 4)], [(8, 0), (0, 4)])
    truss = sf.add_truss(sketch)
    assert "Crossings left unjoined: 1" in " ".join(truss.Assumptions)
    sf.change(truss, JoinCrossings=True)
    assert len(sf.result(truss).frame.members) == 7
    sf.change(truss, JoinCrossings=False)
    sf.add_section(truss, [edge(sketch, 2, 1), edge(sketch, 6, 1)], Behaviour="Tie")
    sf.add_load(truss, vertex(sketch, 0, 4), Force="8 kN", Direction="+X")
    assert state(truss).axial_forces.max() == pytest.approx(8e3 * math.hypot(8, 4) / 8)


def test_an_arc_is_exact_and_a_spline_is_close(doc):
    sketch = sketch_of(doc)
    add_arch(sketch, span=10, rise=5)
    frame = sf.add_frame(sketch, Section="rectangle 100x50")
    sf.add_load(frame, "Edge1", Force="1 kN")
    assert reaction(frame, -5, 0)[0] == pytest.approx(1e3 / math.pi, rel=1e-4)
    curve = Part.BezierCurve()
    curve.setPoles([V(0, 0, 0), V(5e3, 0, 4e3), V(1e4, 0, 0)])
    parabola = doc.addObject("Part::Feature")
    parabola.Shape = curve.toShape()
    frame = sf.add_frame(parabola, Section="rectangle 100x50")
    sf.add_load(frame, parabola, Intensity="1 kN/m", Projected=True)
    assert reaction(frame, 0, 0)[0] == pytest.approx(1e3 * 100 / (8 * 2), rel=1e-3)


def test_draft_lines_and_part_edges_make_a_space_frame(doc):
    import Draft

    feet = [V(3e3 * math.cos(a), 3e3 * math.sin(a), 0) for a in np.radians([0, 120, 240])]
    legs = [Draft.make_line(foot, V(0, 0, 4e3)) for foot in feet[:2]]
    legs.append(doc.addObject("Part::Feature"))
    legs[2].Shape = Part.makeLine(feet[2], V(0, 0, 4e3))
    group = doc.addObject("App::DocumentObjectGroup")
    group.Group = legs
    doc.recompute()
    truss = sf.add_truss(group)
    sf.add_load(truss, (legs[0], "Vertex2"), Force="12 kN")
    assert state(truss).axial_forces == pytest.approx([-5e3] * 3)
    legs[0].End = legs[1].End = V(0, 0, 3e3)
    legs[2].Shape = Part.makeLine(feet[2], V(0, 0, 3e3))
    doc.recompute()
    assert state(truss).axial_forces == pytest.approx([-4e3 * 2**0.5] * 3)


def test_a_flat_drawing_can_be_a_floor(doc):
    sketch = sketch_of(doc, [(0, 0), (6, 0), (6, 4), (0, 4), (0, 0)], flat=True)
    frame = sf.add_frame(sketch, Down="Global -Z")
    sf.add_load(frame, sketch, Intensity="1 kN/m")
    assert state(frame).reactions[:, 2] == pytest.approx([5e3] * 4)


def test_gaps_and_repeats_are_mended_and_no_load_is_lost(doc):
    sketch = sketch_of(doc, [(0, 0), (0, 3.997)], PORTAL[1:], [(6, 4), (2, 4)])
    frame = sf.add_frame(sketch)
    said = " ".join(frame.Assumptions)
    assert "of up to 3 mm" in said
    assert "count once: 1" in said
    last = max(n for n, e in enumerate(sketch.Shape.Edges, 1) if e.BoundBox.XLength == 4000)
    sf.add_load(frame, f"Edge{last}", Intensity="1 kN/m")
    assert state(frame).reactions[:, 2].sum() == pytest.approx(4e3)


def test_a_part_that_reaches_no_support_is_named_and_rules_out_a_pass(doc):
    sketch = sketch_of(doc, PORTAL, [(0.03, 2), (7.97, 2)])
    frame = sf.add_frame(sketch, Restrained=True)
    sf.add_load(frame, [edge(sketch, 4, 4), edge(sketch, 4, 2)], Intensity="1 kN/m")
    assert frame.Verdict == "unchecked"
    assert f"{sketch.Label}.{edge(sketch, 4, 2)}: joined to no support" in frame.Reason
    assert "nearly meets" in frame.Warnings[0]
    sf.change(frame, JoinTolerance="50 mm")
    assert accepted(frame) == "pass"


@pytest.mark.parametrize(
    ("add", "picks", "properties", "words"),
    [
        ("load", "Edge9", {}, "has no Edge9"),
        ("load", [], {}, "nothing is picked"),
        ("load", 3, {}, "is no pick"),
        ("load", "Vertex1", {"Intensity": "1 kN/m"}, "needs members"),
        ("load", "Edge1", {"Start": 0.8, "End": 0.2}, "covers no length"),
        ("load", "Edge1", {"Force": "1 kN", "Position": 2}, "off the edge"),
        ("load", "Edge1", {"Force": "1 m"}, "no force"),
        ("load", "Edge1", {"Case": "Own weight"}, "another Action"),
        ("load", "Edge2", {"Displacement": "1 mm"}, "support"),
        ("support", "Vertex1", {"SpringZ": "-1 kN/m"}, "stiffness"),
        ("section", "Edge1", {"Material": "Other"}, "ElasticModulus"),
        ("section", "Edge1", {"Strength": "-1 MPa"}, "strength"),
        ("hinge", "Edge1", {"Stifness": 1}, "Stiffness"),
    ],
)
def test_a_bad_attachment_is_refused_and_leaves_nothing(doc, add, picks, properties, words):
    frame = sf.add_frame(sketch_of(doc, PORTAL))
    before = frame.Reason
    with pytest.raises(st.InputError, match=words):
        getattr(sf, f"add_{add}")(frame, picks, **properties)
    doc.recompute()
    assert (len(doc.Objects), frame.Attachments, frame.Reason) == (2, [], before)


def test_a_value_that_would_be_ignored_is_refused(doc):
    frame = sf.add_frame(sketch_of(doc, PORTAL))
    with pytest.raises(st.InputError, match="Moment would be ignored"):
        sf.add_load(frame, "Vertex2", Force="1 kN", Moment="10 kN*m")
    with pytest.raises(st.InputError, match="HoldX would be ignored"):
        sf.add_support(frame, "Vertex1", Kind="Pinned", HoldX=False)
    load = sf.add_load(frame, "Edge2")
    assert "Hidden" in load.getEditorMode("Force")
    with pytest.raises(st.InputError, match="Force would be ignored"):
        sf.change(load, Force="500 kN")
    sf.change(load, Kind="Force", Force="500 kN")
    assert (accepted(frame), load.getEditorMode("Force")) == ("fail", [])


def test_a_frame_drawn_far_too_small_does_not_pass(doc):
    frame = sf.add_frame(sketch_of(doc, np.array(PORTAL) / 100))
    sf.add_load(frame, "Edge2")
    assert frame.Verdict == "unchecked"
    assert "80 mm across" in frame.Reason


def test_the_picture_shows_the_sections_and_what_is_assumed(doc):
    frame = sf.add_frame(sketch_of(doc, [(0, 0), (5, 0)]), Section="rectangle 100x300")

    def symbol():
        drawing = frame.Proxy.solution(frame).drawing
        assert "No support is given" in drawing.caption[-1]
        outline, name = (item for item in drawing.items if item.layer == "Sections")
        return *np.ptp(outline.points, axis=0).round(6), name.text

    assert symbol() == (0.1, 0, 0.3, "rectangle 100x300, S235")
    sf.add_section(frame, "Edge1", Roll="90 deg", Material="C24")
    assert symbol() == (0.3, 0, 0.1, "rectangle 100x300, C24")


def test_switching_the_picture_repeats_no_solve(doc):
    sketch, frame = beam(doc)
    sf.add_load(frame, edge(sketch, 5, 0))
    solution, picture = sf.result(frame).solution, frame.DrawingData
    sf.change(frame, Case="Imposed", Diagram="Shear")
    assert sf.result(frame).solution is solution
    assert frame.DrawingData != picture
    sf.change(frame, VariableFactor=1.6)
    assert sf.result(frame).solution is not solution


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_template_follows_its_properties(doc, name):
    frame = sf.add_frame_template(name, doc)
    size = "Span" if "Span" in frame.PropertiesList else "Radius"
    width = np.ptp(sf.result(frame).frame.nodes[:, 0])
    assert accepted(frame) == "pass" or "reinforcement" in frame.Reason
    sf.change(frame, **{size: getattr(frame, size) * 1.25}, Material="S355")
    model = sf.result(frame).frame
    assert np.ptp(model.nodes[:, 0]) == pytest.approx(1.25 * width)
    assert [each.name for each in model.structure.catalogue.materials] == ["S355"]
