"""Wind, Shell and the form commands, from the toolbar to the pixels."""

import FreeCAD
import numpy as np
import Part
import pytest
from PySide import QtGui

import statique_freecad as sf
from statique.core.roles import DIVERGING
from statique_freecad.objects.form import RECIPES
from statique_freecad.panels.form import FormPanel
from statique_freecad.sketching import add_arch, upright_sketch
from statique_freecad.views.camera import frame_model
from support import gui


@pytest.fixture
def sketch(doc):
    sketch = upright_sketch(doc)
    add_arch(sketch, 12, 4)
    doc.recompute()
    return sketch


def choose(panel, name, text):
    panel.editors[name].setCurrentText(text)
    gui.settle()


def near(image, colour):
    return int((np.abs(image - colour).max(axis=2) < 0.15).sum())


def test_wind_on_a_sketch(doc, sketch, tmp_path):
    gui.select(sketch)
    gui.click("Wind")
    panel = gui.panel()
    assert sf.result(doc.Wind).lift > 0
    assert panel.editors["LeeSuction"].isHidden()
    choose(panel, "WindLaw", "Euler")
    assert panel.editors["MiddleCoefficient"].isHidden()
    gui.type_in("WindPressure", "1")
    gui.press("Ok")
    assert sf.result(doc.Wind).lift == pytest.approx(-1e3 * 6.5 * (6 / 6.5) ** 2 / 2, rel=1e-4)
    assert (doc.Wind.Verdict, doc.UndoNames) == ("unchecked", ["Wind"])
    frame_model("front")
    image = gui.pixels(tmp_path)
    assert gui.painted(image, "thrust") > 200
    assert gui.painted(image, "limit") > 100
    assert gui.painted(image, "pass") == 0
    doc.undo()
    assert doc.Objects == [sketch]


def test_wind_on_a_picked_face_and_on_a_solid(doc, tmp_path):
    block = doc.addObject("Part::Feature", "Block")
    block.Shape = Part.makeBox(16e3, 30e3, 10e3)
    gui.select((block, "Face1"))
    gui.click("Wind")
    assert doc.Wind.Faces == "Face1"
    gui.press("Cancel")
    gui.select(block)
    gui.click("Wind")
    gui.press("Ok")
    frame_model("corner")
    assert near(gui.pixels(tmp_path), DIVERGING[0]) > 2000


def test_shell_click_edit_undo_save_and_reopen(doc, sketch, tmp_path):
    gui.select(sketch)
    gui.click("Shell")
    shell, panel = doc.Shell, gui.panel()
    assert "reinforcement is not known" in panel.banner.text()
    assert panel.editors["Lantern"].isHidden()
    gui.type_in("Reinforcement", "200")
    gui.type_in("Snow", "1 kPa")
    assert set(panel.questions.editors) == {"Thickness", "Length", "Form", "Material"}
    gui.accept()
    panel.cases.setCurrentText("Snow")
    assert gui.picture(shell).drawing.caption == ("Snow",)
    gui.press("Ok")
    assert (shell.Verdict, doc.UndoNames) == ("pass", ["Shell"])
    frame_model("corner")
    image = gui.pixels(tmp_path)
    assert near(image, DIVERGING[0]) > 2000
    assert gui.painted(image, "load") > 100

    sf.change(shell, Thickness="15 mm")
    assert gui.picture(shell).role == "fail"
    doc.undo()
    assert gui.picture(shell).role == "pass"
    used, path = shell.Utilisation, str(tmp_path / "shell.FCStd")
    doc.saveAs(path)
    FreeCAD.closeDocument(doc.Name)
    again = FreeCAD.openDocument(path).Shell
    assert "Directions" in gui.picture(again).drawing.layers
    assert sf.result(again).utilisation == pytest.approx(used)


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.name)
def test_form_commands(doc, recipe):
    gui.click(recipe.name)
    assert len(doc.Objects) == 1
    gui.press("Cancel")
    assert not doc.Objects
    assert not doc.UndoNames

    gui.click(recipe.name)
    panel = FormPanel.current
    panel.editors["Span"].setText("-3")
    gui.press("Ok")
    assert FormPanel.current is panel
    assert "span" in panel.summary.text()
    panel.editors["Span"].setText("16")
    gui.press("Ok")
    (made,) = doc.Objects
    assert doc.UndoNames == [recipe.title]
    assert pytest.approx(8e3, rel=1e-3) == made.Shape.BoundBox.XMax


def test_ranking_shows_its_table_and_closes_with_its_document(doc):
    gui.click("RankProfiles")
    panel = FormPanel.current
    choose(panel, "Least", "Windward moment")
    table = panel.form.findChildren(QtGui.QTableWidget)[-1]
    assert table.item(0, 0).text() == doc.Objects[0].Label == "Involute of the astroid"
    gui.screenshot("forms")
    FreeCAD.closeDocument(doc.Name)
    assert FormPanel.current is None


@pytest.mark.parametrize(
    ("name", "picture", "verdict"),
    [
        ("Wind", "wind", "unchecked"),
        ("WindShadow", "wind-shadow", "unchecked"),
        ("Shell", "shell", "pass"),
        ("BarrelShell", "shell-barrel", "pass"),
        ("HyparShell", "shell-hypar", "pass"),
    ],
)
def test_examples(name, picture, verdict):
    gui.click(f"Example{name}")
    obj = FreeCAD.ActiveDocument.Objects[-1]
    assert obj.Verdict == verdict
    assert gui.picture(obj).drawing.items
    obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
    gui.panel().tabs.setCurrentIndex(1)
    gui.settle()
    gui.screenshot(picture)
    gui.press("Cancel")
