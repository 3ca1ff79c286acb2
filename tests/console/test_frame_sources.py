"""Frames on Arch and BIM beams and columns, on the public documents, and under wind."""

import numpy as np
import pytest

from support.freecad import FreeCAD, close_documents

# isort: split
import Part

import statique as st
import statique_freecad as sf
from statique_freecad.readers.sources import role
from support.frame_documents import PORTAL, accepted, edge, sketch_of

V = FreeCAD.Vector


def structure(doc, kind, size, corner, material=None):
    import Arch

    length, width, height = size
    made = Arch.makeStructure(length=length, width=width, height=height)
    made.IfcType = kind
    doc.recompute()
    box = made.Shape.BoundBox
    made.Placement.Base = V(*corner) - V(box.XMin, box.YMin, box.ZMin)
    if material:
        made.Material = (doc.getObjectsByLabel(material) or [Arch.makeMaterial(material)])[0]
    doc.recompute()
    return made


def timber_portal(doc, material):
    """The beam lies between the columns, flush with their tops."""
    columns = [structure(doc, "Column", (200, 200, 3000), (x, 0, 0), material) for x in (0, 4200)]
    return [*columns, structure(doc, "Beam", (4000, 100, 300), (200, 50, 2700), material)]


def asked(frame):
    return {each.key for each in sf.result(frame).questions}


def weight(frame):
    return sf.result(frame).solution["Own weight"].reactions[:, 2].sum()


def test_arch_members_bring_their_sections_and_materials(doc):
    members = timber_portal(doc, "Softwood C24")
    frame = sf.add_frame(members)
    sf.add_load(frame, (members[2], "Face1"), Intensity="2 kN/m")
    result = sf.result(frame)
    assert accepted(frame) == "pass"
    assert {each.name for each in result.frame.materials} == {"C24"}
    assert sorted({(each.width, each.depth) for each in result.frame.sections}) == [
        pytest.approx((0.1, 0.3)),
        pytest.approx((0.2, 0.2)),
    ]
    assert result.solution["Imposed"].reactions[:, 2].sum() == pytest.approx(2e3 * 4.2)
    volume = sum(each.Shape.Volume for each in members) / 1e9
    assert weight(frame) == pytest.approx(4.2e3 * volume, rel=0.02)


def test_a_stray_post_is_left_out_and_the_rest_is_solved(doc):
    frame = sf.add_frame(sketch_of(doc, PORTAL, [(11, 0), (11, 3)]))
    sf.add_load(frame, "Edge2", Intensity="2 kN/m")
    assert frame.Verdict == "unchecked"
    assert "Sketch.Edge4: joined to no support" in frame.Reason
    assert sf.result(frame).solution["Imposed"].reactions[:, 2].sum() == pytest.approx(16e3)


def test_a_corner_of_a_solid_stands_for_the_end_of_its_axis(doc):
    beam = structure(doc, "Beam", (3000, 100, 300), (0, 0, 0), "C24")
    frame = sf.add_frame(beam)
    corners = {round(v.X): f"Vertex{n}" for n, v in enumerate(beam.Shape.Vertexes, 1)}
    sf.add_support(frame, corners[3000], Kind="Fixed")
    sf.add_load(frame, corners[0], Force="1 kN")
    assert sf.result(frame).solution["Imposed"].reactions[:, 4].sum() == pytest.approx(3e3)


@pytest.mark.parametrize(
    ("material", "chosen", "verdict"),
    [
        (None, "Automatic", "unchecked"),
        (None, "C24", "pass"),
        ("Pine wood", "Automatic", "pass"),
        ("Pine wood", "GL24h", "pass"),
        ("Concrete", "S355", "unchecked"),
    ],
)
def test_a_guessed_material_never_passes(doc, material, chosen, verdict):
    members = timber_portal(doc, material)
    frame = sf.add_frame(members, Material=chosen, AssumedSupports="Pinned")
    sf.add_load(frame, members[2], Intensity="1 kN/m")
    assert frame.Verdict == verdict


def test_what_is_not_a_member_rules_out_a_pass(doc):
    members = timber_portal(doc, "C24")
    slab = doc.addObject("Part::Feature", "Deck")
    slab.Shape = Part.makeBox(4400, 3000, 100, V(0, 0, 3000))
    frame = sf.add_frame([*members, slab])
    sf.add_load(frame, members[2], Intensity="1 kN/m")
    assert frame.Verdict == "unchecked"
    assert '"Deck" left out' in frame.Reason
    with pytest.raises(st.InputError, match="plate or a block"):
        sf.add_frame(slab)
    assert "LeftOutAsLoads" in asked(frame)
    sf.change(frame, LeftOutAsLoads=True)
    assert accepted(frame) == "pass"
    assert '"Deck" left out' in frame.NotChecked[0]


def test_glazing_and_railings_are_no_members(doc):
    members = timber_portal(doc, "C24")
    pane = doc.addObject("Part::Feature", "Pane")
    pane.Shape = Part.makePlane(2700, 4000, V(200, 100, 0), V(0, 1, 0))
    rail = structure(doc, "Railing", (4000, 50, 50), (200, 50, 1000))
    frame = sf.add_frame([*members, pane, rail])
    assert set(sf.result(frame).frame.member_names) == {each.Label for each in members}
    assert "Pane" in frame.Reason


@pytest.mark.parametrize("add", [sf.add_frame, sf.add_girder])
@pytest.mark.parametrize("named", [False, True])
def test_a_wire_takes_the_section_of_its_profile(doc, add, named):
    wire = doc.addObject("Part::Feature", "Joist")
    wire.Shape = Part.makeLine(V(0, 0, 0), V(0, 4000, 0))
    wire.addProperty("App::PropertyString" if named else "App::PropertyLink", "Profile")
    drawn = [(0, 0), (0.05, 0), (0.05, 0.2), (0, 0.2), (0, 0)]
    wire.Profile = "rectangle 50x200" if named else sketch_of(doc, drawn)
    result = sf.result(add(wire, Material="C24"))
    (section,) = (result.frame if add is sf.add_frame else result.girder).sections
    assert section.inertia_y == pytest.approx(0.05 * 0.2**3 / 12)
    assert "Section" not in {each.key for each in result.questions}


@pytest.mark.parametrize("add", [sf.add_frame, sf.add_girder])
@pytest.mark.parametrize(("grade", "family"), [("C30", "timber"), ("C30/37", "concrete")])
def test_the_legend_names_the_material(doc, add, grade, family):
    check = add(structure(doc, "Beam", (3000, 100, 300), (0, 0, 0)), Material=grade)
    assert f"Material: {grade} {family}" in check.Proxy.solution(check).drawing.caption


def test_a_profile_of_arch_is_recognised_and_follows_an_edit(doc):
    import Arch

    profile = Arch.makeProfile([1, "IPE", "IPE300", "H", 150.0, 300.0, 7.1, 10.7])
    column = Arch.makeStructure(profile, height=3000)
    doc.recompute()
    frame = sf.add_frame(column, Material="S235")
    assert sf.result(frame).frame.sections[0].label == "I 150x300x7.1x10.7"
    column.Height = 4000
    doc.recompute()
    assert weight(frame) == pytest.approx(78.5e3 * column.Shape.Volume / 1e9)


@pytest.mark.parametrize("repeated_by", ["array", "axes"])
def test_repeated_columns_are_members_that_can_be_picked_singly(doc, repeated_by):
    import Arch
    import Draft

    columns = structure(doc, "Column", (200, 200, 3000), (-100, -100, 0), "C24")
    if repeated_by == "array":
        columns = Draft.make_ortho_array(columns, V(4000, 0, 0), V(0, 1, 0), V(0, 0, 1), 3, 1, 1)
    else:
        columns.Axis = Arch.makeAxis(3, 4000)
    beam = structure(doc, "Beam", (8200, 200, 300), (-100, -100, 3000), "C24")
    frame = sf.add_frame([columns, beam], AssumedSupports="Fixed")
    assert weight(frame) == pytest.approx(4.2e3 * (9 * 0.04 + 8.2 * 0.06), rel=0.02)
    last = next(n for n, face in enumerate(columns.Shape.Faces, 1) if face.CenterOfMass.x > 7000)
    sf.add_load(frame, (columns, f"Face{last}"), Force="10 kN")
    result = sf.result(frame)
    pushed = result.solution["Imposed"].reactions[:, 2]
    assert pushed[result.frame.nodes[:, 0] > 7].sum() == pytest.approx(10e3, rel=0.01)
    assert f"{columns.Label}.Solid3" in result.frame.member_names
    assert (accepted(frame), frame.Section) == ("pass", "")


def test_picked_edges_of_a_solid_follow_it_or_say_that_they_are_gone(doc):
    box = doc.addObject("Part::Feature", "Room")
    box.Shape = Part.makeBox(6000, 4000, 3000)
    edges = enumerate(box.Shape.Edges, start=1)
    above_ground = [f"Edge{n}" for n, each in edges if each.CenterOfMass.z > 1]
    frame = sf.add_frame((box, above_ground), Section="round 100")
    per_metre = 78.5e3 * np.pi * 0.05**2
    assert weight(frame) == pytest.approx(32 * per_metre)
    box.Shape = Part.makeBox(7000, 4000, 3000)
    assert weight(frame) == pytest.approx(34 * per_metre)
    assert weight(doc.copyObject(frame, True)) == pytest.approx(34 * per_metre)
    box.Shape = box.Shape.makeChamfer(500, box.Shape.Edges[:1])
    doc.recompute()
    assert "is gone" in frame.Reason


@pytest.mark.parametrize(
    ("flaw", "words"),
    [
        (lambda beam: beam.cut(Part.makeBox(20, 100, 250, V(1990, 0, 0))), "separate solids"),
        (lambda beam: beam.cut(Part.makeBox(4000, 100, 1e-3, V(0, 0, 125))), "separate solids"),
    ],
    ids=["gap", "two planks"],
)
def test_a_beam_that_is_not_whole_does_not_pass(doc, flaw, words):
    import Arch

    base = doc.addObject("Part::Feature")
    base.Shape = Part.makeBox(4000, 100, 250)
    beam = Arch.makeStructure(base)
    beam.IfcType = "Beam"
    frame = sf.add_frame(beam, Material="C24")
    sf.add_load(frame, beam, Intensity="1 kN/m")
    assert accepted(frame) == "pass"
    base.Shape = flaw(base.Shape)
    doc.recompute()
    assert frame.Verdict == "unchecked"
    assert words in frame.Reason


@pytest.mark.parametrize(
    "typed", [{"Strength": "1 MPa"}, {"Material": "C14"}, {"Section": "IPE100"}]
)
def test_a_setting_that_no_member_takes_rules_out_a_pass(doc, typed):
    beam = structure(doc, "Beam", (3000, 100, 300), (0, 0, 0), "C24")
    frame = sf.add_frame(beam, **typed)
    sf.add_load(frame, beam, Intensity="1 kN/m")
    assert f"{next(iter(typed))} is not used" in frame.Reason
    sf.change(frame, Strength="0 MPa", Material="C24", Section="")
    assert accepted(frame) == "pass"


def test_wind_blows_on_a_frame(doc):
    sketch = sketch_of(doc, PORTAL)
    frame = sf.add_frame(sketch, Section="box 200x200x10", WindPressure="1 kPa", ForceCoefficient=2)
    sf.add_load(frame, edge(sketch, 4, 4), Intensity="1 kN/m")
    solution = sf.result(frame).solution
    shears = [solution[case].reactions[:, 0].sum() for case in solution if "Wind" in case]
    assert sorted(shears) == pytest.approx(np.array([-1, 1]) * 1e3 * 2 * 0.2 * 8)


@pytest.fixture
def opened(shared):
    yield lambda name: FreeCAD.openDocument(str(shared / "fcstd" / f"{name}.FCStd"))
    close_documents()


def having(document, *roles):
    return [obj for obj in document.Objects if role(obj) in roles]


def test_the_concrete_building(opened):
    document = opened("civiltools_frame_with_walls")
    frame = sf.add_frame(having(document, "Building"), Material="C30/37")
    model = sf.result(frame).frame
    members = having(document, "Beam", "Column")
    assert {name.split(" part")[0] for name in model.member_names} == {m.Label for m in members}
    assert (len(model.supports), frame.Verdict) == (8, "unchecked")
    assert "Wall" in frame.Reason
    assert {"LeftOutAsLoads", "AssumedSupports", "Load"} <= asked(frame)
    assert "reinforcement" in frame.Reason
    volume = sum(each.Shape.Volume for each in members) / 1e9
    assert weight(frame) == pytest.approx(25e3 * volume, rel=0.03)


def test_the_timber_porch(opened):
    members = having(opened("screened_porch_bim"), "Beam", "Column")
    # FreeCAD 1.0 cannot recompute this one, and a source in error is refused.
    frame = sf.add_frame([each for each in members if each.Label != "Structure029"])
    assert frame.Verdict != "pass"
    assert "rectangle 50.8x254" in {each.label for each in sf.result(frame).frame.sections}
    assert len(frame.Proxy.solution(frame).headline) < 200
    assert sf.result(frame).fallen is None
    assert {"LeftOutAsLoads", "AssumedSupports", "Material"} <= asked(frame)
    assert "C16 stands in for the material of" in " ".join(frame.Assumptions)


def test_the_floor_of_structural_members(opened):
    document = opened("xc_timber_joists_structural_types")
    joists = having(document, "StructuralCurveMember")
    supports = having(document, "StructuralPointReaction")
    frame = sf.add_frame([*joists, *supports], Section="2x10in", Material="C24")
    sf.add_load(frame, joists, Intensity="1 kN/m")
    result = sf.result(frame)
    assert len(result.frame.supports) == 29
    assert {round(each.depth, 3) for each in result.frame.sections} >= {0.184, 0.235}
    assert "AssumedSupports" in asked(frame)
    length = sum(each.Shape.Length for each in joists) / 1e3
    assert result.solution["Imposed"].reactions[:, 2].sum() == pytest.approx(1e3 * length, rel=1e-3)


def test_the_gate_whose_inner_leaf_stops_short(opened):
    document = opened("frametools_gate_sketch")
    frame = sf.add_frame(document.Sketch001, Section="box 20x40x2")
    assert "joined to no support" in frame.Reason
    assert "LeftOutAsLoads" in asked(frame)
    sf.change(frame, JoinTolerance="25 mm")
    edges = {name.split(" part")[0] for name in sf.result(frame).frame.member_names}
    assert len(edges) == 9


def test_the_old_house_has_one_column_and_two_slabs(opened):
    document = opened("manual_house_v016")
    frame = sf.add_frame([document.Structure, document.Structure001, document.Structure002])
    assert len(sf.result(frame).frame.members) == 1
    assert '" left out: it is a plate or a block' in frame.Reason
    sf.add_load(frame, document.Structure, Intensity="1 kN/m", Action="Permanent")
    sf.change(frame, LeftOutAsLoads=True)
    assert accepted(frame) == "pass"


def test_the_mitred_tubes_of_the_gate_are_members(opened):
    document = opened("frametools_gate_sketch")
    frame = sf.add_frame([document.getObjectsByLabel(side)[0] for side in ("Top", "Left", "Right")])
    assert {each.shape for each in sf.result(frame).frame.sections} == {"box"}
    assert "not there" not in frame.Reason
