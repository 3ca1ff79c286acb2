"""Frames and trusses by the toolbar alone."""

import FreeCAD
import FreeCADGui
import numpy as np
import pytest
from PySide import QtGui

import statique_freecad as sf
from statique import InputError
from statique.core.drawing import Areas, Label
from statique.core.units import spell
from statique_freecad.readers.sources import role
from statique_freecad.sketching import vector
from statique_freecad.views.camera import frame_model
from statique_freecad.views.frame import PICKED
from support import gui
from support.frame_documents import PORTAL, edge, sketch_of, vertex
from support.freecad import VERSION


def choose(name, text):
    box = gui.panel().form.findChild(QtGui.QComboBox, name)
    assert box.findText(text) >= 0
    box.setCurrentIndex(box.findText(text))
    gui.settle()


def shown(frame, layer, kind):
    items = gui.picture(frame).drawing.items
    return [item for item in items if item.layer == layer and isinstance(item, kind)]


def add(command, sketch, *names):
    gui.select(*((sketch, name) for name in names))
    gui.click(command)


@pytest.fixture
def portal(doc):
    sketch = sketch_of(doc, PORTAL)
    gui.select(sketch)
    gui.click("Frame")
    frame = gui.panel().obj
    gui.press("Ok")
    frame_model("front")
    return sketch, frame


def test_from_a_sketched_portal_to_its_moments_and_colours(doc, portal, tmp_path):
    sketch, frame = portal
    assert frame.Verdict == "unchecked"
    assert shown(frame, "Moment", Areas)
    assert gui.painted(gui.pixels(tmp_path), "pass") == 0

    add("Support", sketch, vertex(sketch, 0, 0), vertex(sketch, 8, 0))
    choose("Kind", "Fixed")
    gui.press("Ok")
    add("Section", sketch, edge(sketch, 4, 4))
    gui.type_in("Section", "IPE400")
    gui.panel().editors["Restrained"].click()
    gui.press("Ok")
    add("Load", sketch, edge(sketch, 4, 4))
    gui.type_in("Intensity", "20 kN/m")
    assert "Would pass (0.61), on 1 assumed value: section" in gui.panel().banner.text()
    assert gui.painted(gui.pixels(tmp_path), "pass") == 0
    gui.accept()
    assert "PASS" in gui.panel().banner.text()
    frame_model("front")
    gui.screenshot("frame-load")
    gui.press("Ok")
    image = gui.pixels(tmp_path)
    assert gui.painted(image, "pass") > 2000
    assert gui.painted(image, "fail") == 0

    gui.select(frame)
    gui.click("Frame")
    gui.select()
    gui.screenshot("frame")
    choose("CaseSwitch", "Imposed")
    knee = 20 * 8**2 / (6 * (2 + 4 / 8))
    peaks = [abs(float(spell(each.text).split()[-2])) for each in shown(frame, "Moment", Label)]
    assert max(peaks) == pytest.approx(knee, rel=0.01)
    points = np.vstack([item.points for item in shown(frame, "Moment", Areas)])
    assert points[np.abs(points[:, 0] - 4) < 1, 2].max() == pytest.approx(4)  # sags: drawn below
    assert points[:, 2].max() > 4.1  # hogs at the knees: drawn outside
    for diagram in ("Shear", "Axial force", "Deflection"):
        choose("DiagramSwitch", diagram)
        assert {diagram, "Moment"}.intersection(gui.picture(frame).drawing.layers) == {diagram}
    gui.press("Cancel")
    assert (frame.Case, frame.Diagram) == ("Envelope", "Moment")

    load = frame.Attachments[-1]
    load.ViewObject.Proxy.doubleClicked(load.ViewObject)
    gui.type_in("Intensity", "60 kN/m")
    gui.press("Ok")
    assert frame.Verdict == "fail"
    assert gui.painted(gui.pixels(tmp_path), "fail") > 1000
    doc.undo()
    gui.settle(0.3)
    assert gui.picture(frame).role == "pass"
    assert frame.ViewObject.claimChildren() == frame.Attachments


def test_the_panel_alone_takes_a_frame_from_would_fail_to_its_verdict(doc, portal, tmp_path):
    sketch, frame = portal
    add("Load", sketch, edge(sketch, 4, 4))
    gui.type_in("Intensity", "20 kN/m")
    gui.press("Ok")
    gui.select(frame)
    gui.click("Frame")
    gui.select()
    frame_model("front")
    gui.settle(2)
    gui.screenshot("frame-questions")
    questions, image = gui.panel().questions, gui.pixels(tmp_path)
    assert "Would fail" in gui.panel().banner.text()
    assert list(questions.editors)[:2] == ["AssumedSupports", "Section"]
    assert gui.painted(image, "doubtful") > 1000
    assert gui.painted(image, "fail") == gui.painted(image, "pass") == 0
    assert any("would fail" in spell(each.text) for each in shown(frame, "Utilisation", Label))
    questions.editors["Restrained"].click()
    gui.settle()
    assert "Would pass" in gui.panel().banner.text()
    gui.accept()
    gui.press("Ok")
    assert frame.Verdict == "pass"
    assert gui.painted(gui.pixels(tmp_path), "pass") > 2000
    doc.undo()
    assert (sf.result(frame).verdict, frame.Provisional) == ("unchecked", "fail")


def test_a_ready_frame_asks_for_its_own_sizes(doc):
    frame = sf.add_frame_template("Portal", doc)
    frame.ViewObject.Proxy.doubleClicked(frame.ViewObject)
    gui.settle()
    assert {"Span", "Dead", "Material"} <= gui.panel().questions.editors.keys()
    gui.accept()
    assert "PASS" in gui.panel().banner.text()
    gui.press("Cancel")
    assert frame.Verdict == "unchecked"


def test_the_sketch_can_be_picked_through_the_picture(portal):
    sketch, _ = portal
    view = FreeCADGui.ActiveDocument.ActiveView
    gui.settle(0.3)
    for point, name in (((4, 4), edge(sketch, 4, 4)), ((8, 0), vertex(sketch, 8, 0))):
        found = view.getObjectsInfo(view.getPointOnScreen(sketch.Placement.multVec(vector(point))))
        assert {each["Object"] for each in found} == {sketch.Name}
        assert name in [each["Component"] for each in found]


def test_picks_show_on_top_of_the_members(portal, tmp_path):
    sketch, frame = portal

    def yellow():
        gui.settle(0.1)
        return np.argwhere((np.abs(gui.pixels(tmp_path) - PICKED) < 0.02).all(axis=2))

    gui.select((sketch, edge(sketch, 4, 4)))
    beam = yellow()
    assert np.ptp(beam[:, 1]) > 300 > 10 > np.ptp(beam[:, 0])
    gui.select((sketch, vertex(sketch, 8, 0)))
    assert 50 < len(yellow()) < 300
    add("Load", sketch, edge(sketch, 4, 4))
    gui.press("Ok")
    assert not len(yellow())
    gui.select(frame.Attachments[0])
    assert yellow().mean(axis=0) == pytest.approx(beam.mean(axis=0), abs=3)


def test_steel_beams_and_columns_of_arch_are_coloured_one_by_one(doc):
    import Arch

    steel, members = Arch.makeMaterial("Steel S355"), []

    def put(kind, sizes, start, end, across):
        along = FreeCAD.Vector(end) - FreeCAD.Vector(start)
        made = Arch.makeStructure(Arch.makeProfile([1, "", "", "H", *sizes]), height=along.Length)
        turn = FreeCAD.Rotation(FreeCAD.Vector(across), FreeCAD.Vector(), along, "ZXY")
        made.Placement = FreeCAD.Placement(FreeCAD.Vector(start), turn)
        made.IfcType, made.Label, made.Material = kind, kind, steel
        members.append(made)

    column, beam = (240.0, 240.0, 10.0, 17.0), (150.0, 300.0, 7.1, 10.7)
    for x in (0, 6000, 12000):
        for y in (0, 5000):
            put("Column", column, (x, y, 0), (x, y, 3650), (0, 1, 0))
        put("Beam", beam, (x, 120, 3500), (x, 4880, 3500), (-1, 0, 0))
    for x in (0, 6000):
        for y in (0, 5000):
            put("Beam", beam, (x + 120, y, 3500), (x + 5880, y, 3500), (0, 1, 0))
    doc.recompute()
    gui.select(*members)
    gui.click("Frame")
    frame = gui.panel().obj
    choose("AssumedSupports", "Fixed")
    gui.press("Ok")
    gui.select((members[-2], "Face1"), (members[-4], "Face1"))
    gui.click("Load")
    gui.type_in("Intensity", "20 kN/m")
    assert next(iter(gui.panel().questions.editors)) == "Restrained"
    assert "Restrained" in gui.picture(frame).drawing.caption[-1]
    gui.accept()
    gui.press("Ok")
    frame.ToggledLayers = ["Reactions"]
    frame_model("corner")
    gui.screenshot("frame-bim")
    result = sf.result(frame)
    failing = np.array(result.frame.member_names)[result.member_verdicts == "fail"]
    assert set(failing) == {members[-2].Label, members[-4].Label}


def test_hinges_that_make_a_mechanism_fail_and_cancel_removes_them(doc, portal):
    sketch, frame = portal
    add("Load", sketch, vertex(sketch, 0, 4))
    assert not gui.panel().editors["Intensity"].isVisible()
    choose("Direction", "+X")
    gui.press("Ok")
    add("Hinge", sketch, edge(sketch, 4, 4))
    assert list(gui.panel().questions.editors) == ["AssumedSupports"]
    gui.accept()
    assert "FAIL" in gui.panel().banner.text()
    assert "Mechanism" in gui.picture(frame).drawing.layers
    gui.screenshot("frame-mechanism")
    gui.press("Cancel")
    assert [each.Name for each in frame.Attachments] == ["Load"]
    assert frame.Verdict != "fail"


def test_a_loose_load_is_picked_again_in_its_panel(doc, portal, tmp_path):
    sketch, frame = portal
    add("Load", sketch, edge(sketch, 8, 2))
    gui.press("Ok")
    sketch.delGeometry(2)
    doc.recompute()
    assert "came loose" in gui.picture(frame).headline
    gui.select(frame.Attachments[0])
    gui.click("Load")
    gui.select((sketch, edge(sketch, 4, 4)))
    gui.panel().form.findChild(QtGui.QPushButton, "PickAgain").click()
    gui.press("Ok")
    assert sf.result(frame).solution["Imposed"].reactions[:, 2].sum() == pytest.approx(80e3)


def test_deleting_a_frame_deletes_what_is_attached(doc, portal):
    sketch, frame = portal
    add("Support", sketch, vertex(sketch, 0, 0))
    gui.press("Ok")
    gui.select(frame)
    FreeCADGui.runCommand("Std_Delete")
    assert doc.Objects == [sketch]


def test_commands_say_what_they_need(doc):
    sketch = sketch_of(doc, PORTAL)
    gui.select()
    gui.click("Load")
    assert "nothing is selected" in gui.messages()[0]
    add("Support", sketch, "Vertex1")
    assert "no frame yet" in gui.messages()[0]
    assert doc.Objects == [sketch]


def test_a_truss_by_the_toolbar(doc, tmp_path):
    web = [(3, 1.5), (4, 0), (6, 3), (8, 0), (9, 1.5)]
    sketch = sketch_of(doc, [(0, 0), (6, 3), (12, 0), (0, 0)], web, flat=True)
    gui.select(sketch)
    gui.click("Truss")
    truss = gui.panel().obj
    gui.press("Ok")
    add("Load", sketch, *(vertex(sketch, *point) for point in web[::2]))
    gui.accept()
    gui.press("Ok")
    frame_model("top")
    gui.screenshot("frame-truss")
    assert sf.result(truss).solution["Imposed"].axial_forces.max() == pytest.approx(30e3)
    assert shown(truss, "Axial force", Label)
    assert gui.painted(gui.pixels(tmp_path), "pass") > 2000


def test_several_picked_edges_of_a_solid_are_the_members(doc):
    box = doc.addObject("Part::Box")
    box.Length, box.Width, box.Height = 6000, 4000, 3000
    doc.recompute()
    front = [(n, each.CenterOfMass) for n, each in enumerate(box.Shape.Edges, start=1)]
    add("Frame", box, *(f"Edge{n}" for n, middle in front if middle.y < 1 < middle.z))
    frame = gui.panel().obj
    gui.press("Ok")
    assert sorted(sf.result(frame).frame.lengths) == pytest.approx([3, 3, 6])


def test_diagrams_show_through_a_see_through_wall(doc, portal, tmp_path):
    wall = doc.addObject("Part::Box")
    wall.Length, wall.Width, wall.Height = 12000, 1000, 8000
    wall.Placement.Base = FreeCAD.Vector(-2000, -500, -1000)
    wall.ViewObject.ShapeColor, wall.ViewObject.Transparency = (0.0, 0.0, 0.0), 5
    doc.recompute()
    frame_model("front")
    red, _, blue = np.moveaxis(gui.pixels(tmp_path), 2, 0)
    assert (red - blue > 0.15).sum() > 3000  # the orange of hogging


def test_a_template_follows_its_panel():
    (frame,) = sf.open_example("Bowstring").Objects
    gui.select(frame)
    gui.click("Frame")
    gui.type_in("Span", "40 m")
    gui.screenshot("frame-bowstring")
    gui.press("Ok")
    assert np.ptp(sf.result(frame).frame.nodes[:, 0]) == pytest.approx(40)


def test_arch_beams_and_columns_by_the_toolbar(shared):
    document = FreeCAD.openDocument(str(shared / "fcstd" / "civiltools_frame_with_walls.FCStd"))
    roles = {obj: getattr(obj, "IfcType", "") for obj in document.Objects}
    gui.select(*(obj for obj, role in roles.items() if role in ("Beam", "Column")))
    gui.click("Frame")
    choose("Material", "C30/37 (concrete)")
    frame = gui.panel().obj
    frame_model("corner")
    gui.press("Ok")
    assert "reinforcement" in frame.Reason
    assert shown(frame, "Moment", Areas)


@pytest.mark.skipif(VERSION < (1, 0), reason="NativeIFC came with FreeCAD 1.0")
def test_native_ifc_elements_without_shapes(doc, shared):
    from nativeifc import ifc_import, ifc_tools

    path = str(shared / "ifc" / "tekla_steel_frame_mm.ifc")
    ifc_import.insert(path, doc.Name, strategy=2, shapemode=1, silent=True, switchwb=False)
    gui.settle(0.3)
    assemblies = [obj for obj in doc.Objects if role(obj) == "ElementAssembly"]
    with pytest.raises(InputError, match="Expand it in the tree"):
        sf.add_frame(assemblies)
    for each in assemblies:
        ifc_tools.create_children(each, recursive=True, expand=True)
    gui.settle(0.3)
    members = [obj for obj in doc.Objects if role(obj) in ("Beam", "Column")]
    gui.select(*assemblies)
    gui.click("Frame")
    frame = gui.panel().obj
    gui.press("Ok")
    result = sf.result(frame)
    assert (len(members), len(result.frame.supports)) == (21, 9)
    assert {each.strength for each in result.frame.materials} == {275e6}
    assert {each.shape for each in result.frame.sections} == {"i"}
    weight = result.solution["Own weight"].reactions[:, 2].sum()
    assert weight == pytest.approx(8836.8 * 9.81, rel=0.03)  # the file's own NetWeight
    sf.add_load(frame, [each for each in members if role(each) == "Beam"], Intensity="1 kN/m")
    frame_model("corner")
    sf.accept(frame)  # its supports
    gui.screenshot("frame-native-ifc")
    assert frame.Verdict == "pass"
