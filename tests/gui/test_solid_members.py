"""A notched joist that is seen through a link: picked, checked, and shown with its model."""

import FreeCADGui
from PySide import QtGui

from statique.core.comparison import MODEL_LAYER
from statique_freecad.views.camera import frame_model
from support import gui
from support.solid_members import box, feature, link, part


def test_a_click_on_a_linked_joist_checks_the_link(doc, tmp_path):
    joist = feature(doc, box((2000, 100, 200)).cut(box((150, 100, 90))), "Joist")
    floor = part(doc, [joist])
    copy, floor.Visibility = link(doc, floor, (0, 3000, 0)), False
    FreeCADGui.Selection.addSelection(doc.Name, copy.Name, "Joist.Face1")
    gui.click("Girder")
    girder, materials = doc.Girder, gui.panel().editors["Material"]
    assert girder.Sources == [copy]
    shown = [materials.itemText(row) for row in range(materials.count())]
    assert shown.index("C30 (timber)") < shown.index("", shown.index("C30 (timber)"))
    assert "C30/37 (concrete)" in shown
    materials.setCurrentText("C24 (timber)")
    gui.type_in("Dead", "4 kN/m")
    gui.accept()
    assert (girder.Material, girder.Verdict) == ("C24", "fail")
    assert girder.Reason.startswith("Splitting at a notch")

    frame_model("front")
    before = gui.painted(gui.pixels(tmp_path), "limit")
    boxes = gui.panel().form.findChildren(QtGui.QCheckBox)
    next(each for each in boxes if each.text() == MODEL_LAYER).click()
    gui.settle()
    assert gui.painted(gui.pixels(tmp_path), "limit") > before + 300
    gui.screenshot("girder-notch")
    gui.press("Ok")
