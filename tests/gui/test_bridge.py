"""Bridge, from the toolbar to the pixels."""

import FreeCAD
import pytest
from PySide import QtCore, QtGui

import statique_freecad as sf
from statique_freecad import progress
from statique_freecad.examples.bridge import sketch_viaduct
from statique_freecad.sketching import add_lines
from statique_freecad.views.camera import frame_model
from support import gui
from support.freecad import VERSION


def item(obj, legend):
    (found,) = (each for each in gui.picture(obj).drawing.items if each.legend == legend)
    return found


def test_a_sketched_three_span_viaduct_is_rated(doc, tmp_path):
    sketch = sketch_viaduct(doc)
    doc.recompute()
    gui.select(sketch)
    gui.click("Bridge")
    bridge = doc.Bridge
    assert gui.panel().result().adequacy_factor > 0
    assert not any(gui.panel().editors[name].isVisible() for name in ("Spans", "FillDepth"))
    gui.type_in("Thickness", "0,6")
    gui.type_in("Strength", "6 MPa")
    frame_model("front")
    gui.screenshot("bridge-questions")
    gui.type_in("Friction", "0,75")  # at 0.6, sliding governs with too little margin
    gui.accept()
    result = gui.panel().result()
    assert [ring.span for ring in result.bridge.rings] == pytest.approx([9, 10, 9])
    assert all(result.bridge.supports)
    assert (
        f"adequacy factor {int(100 * result.adequacy_factor) / 100:.2f}"
        in gui.panel().banner.text()
    )

    layers = {"Thrust zone", "Vehicle", "Spread", "Fill pressure", "Mechanism", "Adequacy factor"}
    assert layers <= set(gui.picture(bridge).drawing.layers)
    assert item(bridge, "Thrust at collapse").points[:, 2].min() == pytest.approx(-6)
    seen = []
    for share in (0.2, 0.5):
        gui.drag("VehicleSlider", share)
        seen.append(item(bridge, "LM1").points[:, 0].mean())
        assert gui.panel().readout.text().startswith("Here: adequacy factor")
    assert seen[0] < 9 < seen[1] == pytest.approx(15.6, abs=0.01)
    gui.panel().worst.click()
    assert item(bridge, "LM1").points[:, 0].mean() == pytest.approx(result.worst_position, abs=0.01)
    gui.press("Ok")
    assert (bridge.Verdict, doc.UndoNames) == ("pass", ["Bridge"])
    frame_model("front")
    image = gui.pixels(tmp_path)
    assert min(gui.painted(image, role) for role in ("pass", "thrust")) > 1000
    assert gui.painted(image, "fail") == 0

    doc.openTransaction("Edit the sketch")
    add_lines(sketch, [(-4, 4.5), (35, 4.5)])
    doc.recompute()
    doc.commitTransaction()
    assert "a second line runs over the arches" in gui.picture(bridge).headline
    assert gui.painted(gui.pixels(tmp_path), "pass") == 0
    doc.undo()
    assert gui.picture(bridge).role == "pass"


def test_with_nothing_selected_the_sizes_are_typed(doc):
    gui.click("Bridge")
    assert gui.panel().editors["Spans"].isVisible()
    frame_model("front")
    table = gui.panel().editors["Spans"]
    table.item(2, 0).setText("8")
    table.item(2, 1).setText("2")
    gui.settle()
    assert [ring.span for ring in gui.panel().result().bridge.rings] == pytest.approx([10, 10, 8])
    gui.type_in("AbutmentHeight", "7")
    gui.type_in("AbutmentThickness", "0,8")
    gui.accept()
    assert "COLLAPSES: " in gui.panel().banner.text()
    assert not gui.panel().vehicle.isEnabled()
    frame_model("front")
    gui.press("Cancel")
    assert doc.Objects == []


@pytest.mark.parametrize("how", ["button", "escape"])
def test_a_rating_can_be_cancelled_and_run_again(doc, monkeypatch, tmp_path, how):
    def cancel():
        window = QtGui.QApplication.activeModalWidget()
        if not isinstance(window, QtGui.QProgressDialog) or not window.value() > 0:
            QtCore.QTimer.singleShot(0, cancel)
        elif how == "button":
            window.findChild(QtGui.QPushButton).click()
        else:
            key = QtCore.QEvent.KeyPress, QtCore.Qt.Key_Escape, QtCore.Qt.NoModifier
            QtGui.QApplication.sendEvent(window, QtGui.QKeyEvent(*key))

    bridge = sf.add_bridge(Spans=["8 m; 2 m"] * 2, Thickness="0.7 m", Strength="8 MPa")
    sf.accept(bridge)
    bridge.ViewObject.doubleClicked()
    assert bridge.Verdict == "pass"
    monkeypatch.setattr(progress, "PATIENCE", 0)
    QtCore.QTimer.singleShot(0, cancel)
    gui.type_in("Thickness", "0,3")
    assert "cancelled" in gui.panel().banner.text()
    assert bridge.Verdict == "unchecked"
    assert not gui.panel().vehicle.isEnabled()
    assert gui.painted(gui.pixels(tmp_path), "pass") == 0
    assert gui.panel()._apply.isVisible()
    gui.panel()._apply.click()
    assert bridge.Verdict == "fail"
    assert gui.panel().result().bridge.rings[0].thickness == pytest.approx(0.3, rel=1e-3)
    gui.press("Ok")


def test_the_example_and_its_pages():
    gui.click("ExampleBridge")
    bridge = FreeCAD.ActiveDocument.Bridge
    assert bridge.Verdict == "pass"
    bridge.ViewObject.doubleClicked()
    frame_model("front")
    gui.screenshot("bridge")
    gui.panel().tabs.setCurrentIndex(1)
    assert len(gui.panel().form.findChildren(QtGui.QTableWidget)) >= 5
    gui.press("Cancel")


def test_the_ifc_viaduct(doc, shared):
    """As NativeIFC elements where FreeCAD has them, and else through the file's check."""
    path = str(shared / "ifc" / "bsi_arch_and_girder_bridges.ifc")
    if VERSION < (1, 0):
        chosen = [sf.check_ifc(path)]
    else:
        from nativeifc import ifc_import

        options = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/NativeIFC")
        options.SetBool("AskAgain", False)
        ifc_import.insert(path, doc.Name, silent=True, switchwb=False, strategy=2, shapemode=1)
        chosen = [obj for obj in doc.Objects if obj.Label.startswith("rail bridge")]
    gui.select(*chosen)
    gui.click("Bridge")
    model = gui.panel().result().bridge
    assert [ring.span for ring in model.rings] == pytest.approx([8.5] * 3)
    assert all(model.supports)
    assert doc.Bridge.Verdict != "pass"
    frame_model("front")
    for side in ("Left", "Right"):
        gui.panel().editors[f"{side}End"].setCurrentIndex(1)
    assert gui.panel().result().adequacy_factor > 0
    gui.press("Ok")
