"""Wall, Tower and Dome, from a sketch to the coloured model."""

import math

import FreeCAD
import Part
import pytest
from PySide import QtGui

import statique_freecad as sf
from statique.core.comparison import MODEL_LAYER
from statique_freecad.examples import open_example
from statique_freecad.panels.analysis import edit
from statique_freecad.sketching import add_lines, upright_sketch
from statique_freecad.views.camera import frame_model
from support import gui
from support import masonry_solids as ms


def run(name, doc, points=None, sketch=None):
    if sketch is None:
        sketch = upright_sketch(doc)
        add_lines(sketch, points, closed=True)
    doc.recompute()
    gui.select(sketch)
    gui.click(name)
    return doc.getObject(name)


def push(name):
    gui.panel().form.findChild(QtGui.QPushButton, name).click()
    gui.settle()


def painted(tmp_path, *roles):
    frame_model("front")
    image = gui.pixels(tmp_path)
    return [gui.painted(image, role) for role in roles]


def test_wall(doc, tmp_path):
    wall = run("Wall", doc, [(0, 0), (2.4, 0), (2, 5), (1, 5)])
    gui.accept()
    passing, thrust, failing = painted(tmp_path, "pass", "thrust", "fail")
    assert (wall.Verdict, passing > 5000, thrust > 300, failing) == ("pass", True, True, 0)
    push("LeastSize")
    assert f"{sf.result(wall).wall.least_base_width():.2f}" in gui.panel().readout.text()

    assert wall.Shape.BoundBox.XMax > 5000
    push("FlipSide")
    assert (wall.Flip, wall.Shape.BoundBox.XMin < -2500) == (True, True)
    push("FlipSide")

    gui.type_in("Surcharge", "40 kPa")
    gui.accept()
    assert wall.Verdict == "fail"
    assert min(painted(tmp_path, "caution", "fail")) > 300
    assert not gui.panel().editors["Uplift"].isVisible()
    gui.type_in("WaterLevel", "2 m")
    assert gui.panel().editors["Uplift"].isVisible()
    gui.press("Ok")
    assert doc.UndoNames == ["Wall"]
    doc.undo()
    assert doc.getObject("Wall") is None


def test_wall_with_its_ground_line(doc):
    section, ground = upright_sketch(doc), upright_sketch(doc)
    add_lines(section, [(0, 0), (3, 0), (2, 5), (0, 5)], closed=True)
    add_lines(ground, [(0, 5), (-3, 6), (-8, 6)])
    doc.recompute()
    gui.select(section, ground)
    gui.click("Wall")
    gui.accept()
    gui.press("Ok")
    assert (doc.Wall.GroundLine, doc.Wall.Flip, doc.Wall.Verdict) == (ground, True, "pass")


def test_poncelets_construction(doc):
    wall = run("Wall", doc, [(0, 0), (2.4, 0), (2, 5), (1, 5)])
    gui.type_in("Slope", "10 deg")
    gui.accept()
    gui.panel().tabs.setCurrentIndex(2)
    gui.panel().form.findChild(QtGui.QCheckBox, "Show Construction").click()
    frame_model("front")
    gui.screenshot("wall-poncelet")
    gui.press("Ok")
    assert wall.ToggledLayers == ["Construction"]
    assert "Poncelet's construction" in {item.legend for item in gui.picture(wall).drawing.items}


def test_building_wall(doc, tmp_path):
    solid = doc.addObject("Part::Feature", "Facade")
    door = Part.makeBox(1200, 300, 2100, FreeCAD.Vector(1500, 0, 0))
    solid.Shape = Part.makeBox(5000, 300, 3000).cut(door)
    wall = run("Wall", doc, sketch=solid)
    frame_model("corner")
    assert (wall.Verdict, gui.painted(gui.pixels(tmp_path), "pass")) == ("unchecked", 0)
    gui.type_in("TopLoad", "60 kN/m")
    gui.type_in("SidePressure", "0.8 kPa")
    gui.accept()
    gui.screenshot("wall-building")
    gui.press("Ok")
    assert (wall.Verdict, gui.painted(gui.pixels(tmp_path), "pass") > 500) == ("pass", True)


def test_open_outline_is_refused(doc):
    sketch = upright_sketch(doc)
    add_lines(sketch, [(0, 0), (2.4, 0), (2, 5), (1, 5)])
    assert run("Wall", doc, sketch=sketch) is None
    (message,) = gui.messages()
    assert "Close it" in message


def test_tower(doc, tmp_path):
    tower = run("Tower", doc, [(0.8, 0), (1.4, 0), (1.1, 14), (0.8, 14)])
    gui.accept()
    passing, cracked = painted(tmp_path, "pass", "caution")
    assert (tower.Verdict, passing > 3000, cracked) == ("pass", True, 0)
    gui.type_in("WindSpeed", "48 m/s")
    gui.accept()
    gui.press("Ok")
    assert tower.Verdict == "fail"
    assert min(painted(tmp_path, "pass", "caution")) > 500


def test_dome(doc, tmp_path):
    sketch = upright_sketch(doc)
    circle = Part.Circle(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), 8000)
    sketch.addGeometry(Part.ArcOfCircle(circle, 0, math.pi / 2))
    dome = run("Dome", doc, sketch=sketch)
    gui.accept()
    assert (dome.Verdict, min(painted(tmp_path, "pass", "thrust")) > 500) == ("pass", True)
    drawing = gui.picture(dome).drawing
    assert drawing.bounds()[1, 1] > 8
    assert "Meridians cracked" in {item.legend for item in drawing.items}
    gui.type_in("Strength", "0 MPa")
    push("LeastSize")
    # t/R = 0.04284 about the middle surface, and here the intrados stays at 8 m.
    assert f"{8 * 0.04284 / (1 - 0.04284 / 2):.2f}" in gui.panel().readout.text()
    gui.type_in("Thickness", "0.2 m")
    gui.press("Ok")
    assert (dome.Verdict, painted(tmp_path, "fail")[0] > 300) == ("fail", True)


@pytest.mark.parametrize(
    ("name", "kind", "verdict", "picture"),
    [
        ("GravityWall", "Wall", "pass", "wall"),
        ("CantileverWall", "Wall", "pass", "wall-cantilever"),
        ("Dam", "Wall", "fail", "wall-dam"),
        ("Chimney", "Tower", "pass", "tower"),
        ("Dome", "Dome", "pass", "dome"),
    ],
)
def test_examples(name, kind, verdict, picture):
    obj = open_example(name).getObject(kind)
    edit(obj)
    frame_model()
    gui.screenshot(picture)
    gui.panel().tabs.setCurrentIndex(1)
    gui.settle()
    gui.press("Cancel")
    assert obj.Verdict == verdict, obj.Reason


def test_a_house_leg_by_leg_and_a_notch_in_its_corner(doc, tmp_path):
    gable = [(0, 0), (6, 0), (6, 3), (5.7, 3), (3, 5), (0.3, 3), (0, 3)]
    house = ms.extruded(gable, 8).cut(ms.box((5.4, 7.4, 6), (0.3, 0.3, 0)))
    house = house.cut(ms.box((1, 1, 2.1), (1, 0, 0)))
    solid = ms.source(doc, house)
    wall = run("Wall", doc, sketch=solid)
    gui.panel().accept()
    sf.change(wall, TopLoad="20 kN/m")
    sf.accept(wall)
    wall.ToggledLayers = [MODEL_LAYER]
    frame_model("corner")
    assert (wall.Verdict, gui.painted(gui.pixels(tmp_path), "pass") > 300) == ("pass", True)
    gui.screenshot("wall-legs")
    solid.Shape = house.cut(ms.box((0.25, 0.25, 0.2), (5.75, 0, 1)))
    doc.recompute()
    gui.settle()
    assert (wall.Verdict, gui.painted(gui.pixels(tmp_path), "pass")) == ("unchecked", 0)
    assert ms.marked(wall, "Relied on, but not there")[:, 2] == pytest.approx(1.1, abs=0.1)
    gui.screenshot("wall-notch")


def test_a_tower_on_a_mesh(doc):
    tower = run("Tower", doc, sketch=ms.source(doc, ms.chimney_mesh(40, 4)))
    assert sf.result(tower).tower.outline[:, 1].max() == pytest.approx(30)
