"""Vault, from the toolbar to the pixels."""

import FreeCAD
import FreeCADGui
import numpy as np
import pytest
from PySide import QtGui

import statique as st
import statique_freecad as sf
from statique_freecad.sketching import add_arch, add_lines, upright_sketch
from statique_freecad.views.camera import frame_model
from support import gui


@pytest.fixture
def sketch(doc):
    sketch = upright_sketch(doc)
    add_arch(sketch, 10, 2.5)
    doc.recompute()
    return sketch


def thrust_line(obj):
    (line,) = (item for item in gui.picture(obj).drawing.items if item.role == "thrust")
    return line.points


def redraw_as_semicircle(sketch):
    sketch.Document.openTransaction("Edit the sketch")
    sketch.delGeometry(0)
    add_arch(sketch, 20, 10)
    sketch.Document.recompute()
    sketch.Document.commitTransaction()


def test_click_edit_undo_save_and_reopen(doc, sketch, tmp_path):
    gui.select(sketch)
    gui.click("Vault")
    vault = doc.Vault
    assert vault.Thickness.Value == pytest.approx(750)  # Perronet: 6.25/15 + 0.33, rounded up
    gui.type_in("Thickness", "0,6")
    gui.press("Ok")
    assert (vault.Verdict, vault.Thickness.Value, doc.UndoNames) == ("pass", 600, ["Vault"])
    frame_model("front")
    image = gui.pixels(tmp_path)
    assert gui.painted(image, "pass") > 5000
    assert gui.painted(image, "thrust") > 500
    assert gui.painted(image, "fail") == 0

    redraw_as_semicircle(sketch)
    assert vault.Verdict == "fail"
    assert "COLLAPSES" in gui.picture(vault).headline
    frame_model("front")
    assert gui.painted(gui.pixels(tmp_path), "fail") > 1000

    doc.undo()
    assert gui.picture(vault).role == vault.Verdict == "pass"
    doc.redo()
    assert gui.picture(vault).role == "fail"
    doc.undo()
    gui.settle()
    path = str(tmp_path / "vault.FCStd")
    doc.saveAs(path)
    found, output = gui.in_fresh_freecad(
        f"""
        import sys
        light = not {{"numpy", "scipy", "statique"}} & set(sys.modules)
        doc = FreeCAD.openDocument({path!r})
        for _ in range(3):
            FreeCADGui.updateGui()
        import statique_freecad as sf
        vault = doc.Vault
        answer = dict(light=light, shown=vault.ViewObject.Proxy.picture.role, state=vault.State)
        answer["weight"] = vault.UnitWeight.getValueAs("kN/m^3").Value
        answer["factor"] = sf.result(vault).geometric_factor
        vault.Thickness = "5 cm"
        doc.recompute()
        answer["thin"] = vault.Verdict
        """,
        tmp_path,
    )
    assert "Traceback" not in output
    assert found == {
        "light": True,
        "shown": "pass",
        "state": ["Up-to-date"],
        "weight": pytest.approx(22),
        "factor": pytest.approx(st.Vault.circular(10, 2.5, 0.6).check().geometric_factor, 1e-3),
        "thin": "fail",
    }
    doc.undo()
    assert [obj.Name for obj in doc.Objects] == ["Sketch"]


def test_selecting_a_check_does_not_alter_its_picture(doc, sketch, tmp_path):
    vault = sf.add_vault(sketch, Thickness="0.75 m")
    frame_model("front")
    before = gui.pixels(tmp_path)
    gui.select(vault)
    assert FreeCADGui.Selection.getSelection() == [vault]
    assert (gui.pixels(tmp_path) == before).all()


def test_cancel_leaves_nothing(doc, sketch):
    gui.select(sketch)
    gui.click("Vault")
    gui.press("Cancel")
    assert (len(doc.Objects), doc.UndoCount) == (1, 0)


def test_cancelling_an_edit_restores_the_values(doc, sketch):
    vault = sf.add_vault(sketch, Thickness="0.6 m")
    vault.ViewObject.doubleClicked()
    gui.type_in("Thickness", "2 in")
    assert vault.Verdict == "fail"
    gui.press("Cancel")
    assert (vault.Thickness.Value, gui.picture(vault).role, doc.UndoCount) == (600, "pass", 1)


def test_sliders(doc, sketch):
    gui.select(sketch)
    gui.click("Vault")
    vault = doc.Vault
    gui.drag("ThrustSlider", 0)
    steep = thrust_line(vault)
    gui.drag("ThrustSlider", 1)
    flat = thrust_line(vault)
    assert np.ptp(steep[:, 2]) > np.ptp(flat[:, 2]) + 0.2
    assert steep[20, 2] == pytest.approx(2.5 + 0.75 * 2 / 3, abs=1e-3)  # outer third of the crown

    gui.drag("LoadSlider", 0.3)
    assert "Collapse load" in gui.panel().readout.text()
    (hinges,) = (item for item in gui.picture(vault).drawing.items if item.legend == "Hinge")
    assert len(hinges.points) == 4
    frame_model("front")
    gui.screenshot("vault-collapse-load")

    gui.type_in("Load", "60")
    gui.drag("LoadSlider", 0.25)
    assert vault.LoadPosition.Value < -2000
    gui.accept()
    assert vault.Verdict == "fail"
    assert "cracks but stands" in gui.panel().banner.text()


def test_unreadable_text_changes_nothing_and_keeps_the_panel_open(doc, sketch):
    gui.select(sketch)
    gui.click("Vault")
    gui.type_in("Thickness", "3 kN")
    assert "Thickness is '3 kN'" in gui.panel().banner.text()
    gui.press("Ok")
    assert gui.panel()
    assert doc.Vault.Thickness.Value == pytest.approx(750)


def test_loads_are_typed_into_a_table(doc, sketch):
    gui.select(sketch)
    gui.click("Vault")
    table = gui.panel().editors["PointLoads"]
    table.item(0, 0).setText("-2,5")
    table.item(0, 1).setText("12")
    gui.press("Ok")
    assert doc.Vault.PointLoads == ["-2.5 m; 12 kN"]
    assert sf.result(doc.Vault).vault.loads == (st.VaultLoad(-2.5, 12e3),)


def test_bad_selections_leave_the_document_alone(doc, sketch):
    gui.click("Vault")
    assert "nothing is selected" in gui.messages()[0]
    sketch.Label = "<b>Nave</b>"
    add_lines(sketch, [(0, 2.5), (0, 4)])
    doc.recompute()
    gui.select(sketch)
    gui.click("Vault")
    (message,) = gui.messages()
    assert '"<b>Nave</b>": the curves branch at (0, 2.5) m' in message
    assert (len(doc.Objects), doc.UndoCount) == (1, 0)


@pytest.mark.parametrize("spoil", ["stale", "error", "deleted", "expression", "unchecked"])
def test_no_old_colours(doc, sketch, tmp_path, spoil):
    vault = sf.add_vault(sketch, Thickness="0.75 m")
    frame_model("front")
    assert gui.painted(gui.pixels(tmp_path), "pass") > 5000
    if spoil == "deleted":
        doc.removeObject(sketch.Name)
    elif spoil == "expression":
        vault.setExpression("Thickness", "1 m + 1 kg")
    elif spoil == "unchecked":
        sf.change(vault, FillDepth="1 m", FillUnitWeight="0 kN/m^3")
    else:
        add_lines(sketch, [(0, 2.5), (0, 4)])
    if spoil in ("error", "expression"):
        doc.recompute()
    assert gui.picture(vault).role == "unchecked"
    assert gui.painted(gui.pixels(tmp_path), "pass") == 0


def test_examples_and_their_pages(tmp_path):
    gui.click("ExampleVault")
    vault = FreeCAD.ActiveDocument.Vault
    assert vault.Verdict == "pass"
    vault.ViewObject.doubleClicked()
    assert 0.25 < gui.panel().load.value() / gui.panel().load.maximum() < 0.3  # -2.5 of ±5.64 m
    frame_model()
    gui.screenshot("vault")
    gui.panel().tabs.setCurrentIndex(1)
    gui.panel().form.findChild(QtGui.QCheckBox, "Show Lévy's lines").click()
    assert vault.ToggledLayers == ["Lévy's lines"]
    assert len(gui.panel().form.findChildren(QtGui.QTableWidget)) == 4
    gui.screenshot("vault-results")
    gui.press("Cancel")

    gui.click("ExampleThinVault")
    assert "COLLAPSES" in gui.picture(FreeCAD.ActiveDocument.Vault).headline
    gui.screenshot("vault-too-thin")
