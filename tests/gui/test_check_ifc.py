"""Check IFC from the toolbar to the pixels: on a file, on NativeIFC and on Arch objects."""

from dataclasses import replace
from pathlib import Path

import Arch
import FreeCAD
import FreeCADGui
import numpy as np
import pytest
from PySide import QtCore, QtGui

import statique as st
import statique_freecad as sf
from statique.core.roles import STYLES
from statique.ifc.reading.opening import open_ifc
from statique_freecad import progress
from statique_freecad.objects.ifc_bodies import decode
from statique_freecad.objects.ifc_check import COLOURS
from statique_freecad.objects.ifc_settings import settings_of
from statique_freecad.readers.ifc import project_of, source_of
from statique_freecad.readers.shapes import global_shape
from statique_freecad.views.camera import frame_model
from support import gui
from support.freecad import VERSION
from support.ifc_files import loaded_beam

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
YARD, SETTINGS = EXAMPLES / "yard.ifc", EXAMPLES / "yard.toml"
native_only = pytest.mark.skipif(VERSION < (1, 0), reason="NativeIFC came with FreeCAD 1.0")


def when_modal(kind, act):
    """Acts on the next modal dialog of a kind, as soon as it is up."""

    def look():
        dialog = QtGui.QApplication.activeModalWidget()
        act(dialog) if isinstance(dialog, kind) else QtCore.QTimer.singleShot(0, look)

    QtCore.QTimer.singleShot(0, look)


def choose(path):
    def act(dialog):
        dialog.findChild(QtGui.QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    when_modal(QtGui.QFileDialog, act)


def push(name):
    gui.panel().form.findChild(QtGui.QPushButton, name).click()
    gui.settle()


def pick(name):
    """Clicks the row of an element, and returns that element."""
    panel = gui.panel()
    row = next(row for row, each in enumerate(panel.rows) if each.name.startswith(name))
    panel.table.selectRow(row)
    gui.settle()
    return panel.rows[row]


def hued(tmp_path, role):
    """How many pixels have a role's hue, in any shade."""
    image, colour = gui.pixels(tmp_path), np.array(STYLES[role].colour)
    cosines = image @ colour / (np.linalg.norm(image, axis=2) + 1e-9) / np.linalg.norm(colour)
    return int((cosines > 0.998).sum())


def looked_at():
    camera = FreeCADGui.ActiveDocument.ActiveView.getCameraNode()
    ahead = FreeCAD.Rotation(*camera.orientation.getValue().getValue()).multVec(
        FreeCAD.Vector(0, 0, -1)
    )
    return (
        np.array(camera.position.getValue().getValue())
        + camera.focalDistance.getValue() * np.array(ahead)
    ) / 1000


def feed(arch, wall, joist, members):
    """Elements of the yard to the four commands. Returns the Vault and the Wall."""
    made = []
    for command, *chosen in (
        ("Vault", arch),
        ("Wall", wall),
        ("Girder", joist),
        ("Frame", *members),
    ):
        gui.select(*chosen)
        gui.click(command)
        gui.settle(0.2)
        made.append(gui.panel().obj)
        gui.press("Ok")
    ring, section, girder, frame = map(sf.result, made)
    span = 6 * np.cos(np.radians(25))
    assert dict(ring.inputs())["Span"].value == pytest.approx(span, rel=2e-3)
    assert np.ptp(section.wall.outline, axis=0) == pytest.approx([1.7, 2.5], abs=1e-4)
    assert girder.girder.spans == pytest.approx([3.84], abs=1e-3)
    assert "S275" in str(girder.inputs())
    assert np.ptp(frame.frame.nodes[:, 2]) == pytest.approx(3, abs=0.2)
    assert all(each.Proxy.error is None and each.Utilisation >= 0 for each in made)
    return made[:2]


def test_open_a_file_give_it_settings_and_save_everything(tmp_path):
    choose(YARD)
    gui.click("CheckIfc")
    doc, panel = FreeCAD.ActiveDocument, gui.panel()
    check = doc.IfcCheck
    assert check.Verdict == "unchecked"
    assert check.ViewObject.Proxy.skins == ("unchecked",)

    choose(SETTINGS)
    push("LoadSettings")
    panel.recompute()
    assert sf.result(check).as_dict() == st.check_ifc(YARD, SETTINGS).as_dict()
    assert panel.table.isVisible()  # no question is left
    verdicts = [panel.table.item(row, 0).text().split()[-1] for row in range(len(panel.rows))]
    assert verdicts == sorted(verdicts, key=["fail", "unchecked", "pass"].index)
    assert "thrust" in {item.role for item in gui.picture(check).drawing.items}
    frame_model("corner")
    gui.screenshot("ifc")
    assert hued(tmp_path, "pass") > 5000
    assert hued(tmp_path, "fail") > 100

    element = pick("Column B3")
    assert looked_at() == pytest.approx([10, 4, 1.5], abs=1e-3)
    panel.form.findChild(QtGui.QComboBox, "Material").setCurrentText("S355 (steel)")
    gui.type_in("Imposed", "2 kN/m^2")
    choose(tmp_path / "saved.toml")
    push("SaveSettings")
    saved = st.IfcSettings.read(tmp_path / "saved.toml")
    assert (saved.imposed, saved.materials[element.global_id].like) == (2000, "S355")
    choose(tmp_path / "copy.ifc")
    push("SaveCopy")
    assert "Statique_Result" in (tmp_path / "copy.ifc").read_text()
    for name in ("Arch", "Retaining wall", "Joist 2", "Column B3"):
        pick(name)
        push("AddSolids")
    gui.press("Ok")
    assert doc.UndoNames == ["Check IFC"]
    assert doc.Element003.Material.Label == "S355"
    vault, wall = feed(doc.Element, doc.Element001, doc.Element002, [doc.Element003])
    for made in (vault, wall):
        masonry = made.Proxy.values(made)
        assert (masonry.UnitWeight, masonry.Strength) == pytest.approx((23e3, 6e6 / 3.5))

    doc.saveAs(str(tmp_path / "yard.FCStd"))
    skins = check.ViewObject.Proxy.skins
    FreeCAD.closeDocument(doc.Name)
    again = FreeCAD.openDocument(str(tmp_path / "yard.FCStd"))
    gui.settle(0.2)
    assert again.IfcCheck.ViewObject.Proxy.skins == skins


def answer(key, text):
    editors = gui.panel().questions.editors
    assert editors[key].isVisible()
    if isinstance(editors[key], QtGui.QComboBox):
        editors[key].setCurrentIndex(editors[key].findText(text))
    else:
        gui.type_in(key, text, editors)


def check_again():
    buttons = gui.panel().form.findChildren(QtGui.QPushButton)
    (button,) = (each for each in buttons if each.text() == "Check again" and each.isVisible())
    button.click()
    gui.settle()


def column(number):
    table = gui.panel().table
    return [table.item(row, number).text() for row in range(table.rowCount())]


def test_the_tekla_frame_goes_from_grey_to_its_verdicts_by_the_panel_alone(doc, shared, tmp_path):
    model = shared / "ifc" / "tekla_steel_frame_mm.ifc"
    choose(model)
    gui.click("CheckIfcFile")
    check, panel = doc.IfcCheck, gui.panel()
    assert check.ViewObject.Proxy.skins == ("unchecked",)
    assert set(panel.questions.editors) == {
        "loads.line_load",
        "supports.feet",
        "frame.joints",
        "frame.line_load_restraint",
        "frame.load_height",
    }
    panel.questions.search_button.click()
    while panel.questions.search_button.isVisible():
        gui.settle()
    assert "they pass up to" in panel.questions.texts["loads.line_load"].text()

    answer("loads.line_load", "3 kg")
    assert check.LineLoad.Value == 0
    answer("loads.line_load", "3000 N/m")
    answer("supports.feet", "fixed")
    answer("frame.joints", "rigid")
    answer("frame.line_load_restraint", "free between supports")
    answer("frame.load_height", "0.5")
    check_again()
    given = st.IfcSettings.read(model.with_suffix(".toml"))
    expected = st.check_ifc(model, replace(given, line_load_restraint=False, load_height=0.5))
    assert sf.result(check).elements == expected.elements
    assert (expected.counts["pass"], expected.counts["fail"], check.Questions) == (19, 2, [])
    assert sf.result(check).accepted == ()
    assert panel.table.isVisible()
    assert panel.table.viewport().height() >= 18 * panel.table.rowHeight(0)
    assert min(hued(tmp_path, "pass"), hued(tmp_path, "fail")) > 100

    panel.table.horizontalHeader().setSortIndicator(1, QtCore.Qt.AscendingOrder)
    used = [float(text) for text in column(1)[len(expected.skipped) :]]
    assert used == sorted(round(each.utilisation, 2) for each in expected.elements)
    panel.table.state.setCurrentText("fail")
    assert column(3) == ["Buckling about z with bending"] * 2
    panel.table.state.setCurrentText("all")
    panel.table.search.setText("COLUMN")
    assert [row.kind for row in panel.rows] == ["column"] * 9
    gui.press("Ok")
    assert len(doc.UndoNames) == 1


def test_typed_answers_stay_and_the_rest_are_accepted(doc, tmp_path):
    choose(YARD)
    gui.click("CheckIfcFile")
    check, panel = doc.IfcCheck, gui.panel()
    assert list(panel.questions.texts) == [each.key for each in st.check_ifc(YARD).questions]
    gui.screenshot("ifc-questions")
    answer("loads.finishes", "0")
    answer("materials.Limestone.strength", "9 MPa")
    answer("soil.unit_weight", "18 kN/m^3")
    assert "friction_angle" in panel.banner.text()
    answer("soil.friction_angle", "25")  # in better soil the wall stands on either side
    check_again()
    answer("soil.towards", "+x")
    gui.accept()
    given = settings_of(check.Proxy.values(check))
    assert (given.finishes, given.materials["Limestone"].strength) == (0, 9e6)
    assert (given.soil.friction_angle, given.soil.towards, given.imposed) == (25, (1, 0), 2500)
    accepted = " ".join(sf.result(check).accepted)
    assert "Imposed load on the floors: 2.50 kPa" in accepted
    assert not any(word in accepted for word in ("finishes", "strength", "Soil"))
    gui.press("Cancel")
    assert not doc.Objects


def test_arch_objects_are_coloured_reversibly(doc, tmp_path):
    beam = Arch.makeStructure(length=4000, width=100, height=240)
    beam.IfcType, beam.Material = "Beam", Arch.makeMaterial("C24")
    doc.recompute()
    frame_model("corner")
    before = gui.pixels(tmp_path)
    gui.select(beam)
    gui.click("CheckIfc")
    gui.type_in("LineLoad", "40 kN/m")
    gui.panel().questions.editors["supports.elements"].setCurrentIndex(0)
    gui.panel().recompute()
    pick(beam.Label)
    assert FreeCADGui.Selection.getSelection() == [beam]
    gui.press("Ok")
    gui.select()
    check = doc.IfcCheck
    assert check.ViewObject.Proxy.skins == ("fail",)
    assert hued(tmp_path, "fail") > 3000

    beam.Height = 300
    gui.settle()
    assert check.ViewObject.Proxy.skins == ()
    beam.Height = 240
    doc.recompute()
    check.ToggledLayers = [COLOURS]
    assert check.ViewObject.Proxy.skins == ()
    doc.removeObject(check.Name)
    frame_model("corner")
    assert np.abs(gui.pixels(tmp_path) - before).mean() < 1e-3


def imported(doc, path, **options):
    from nativeifc import ifc_import, ifc_observer

    ifc_observer.add_observer()  # as the BIM workbench does
    ifc_import.insert(str(path), doc.Name, silent=True, switchwb=False, **options)
    gui.settle(0.3)


def test_a_file_that_changes_takes_the_colours_away(doc, tmp_path):
    path = loaded_beam().save(tmp_path / "beam.ifc")
    check = sf.check_ifc(path)
    assert gui.picture(check).role == "pass"
    loaded_beam(90e3).save(path)
    gui.settle(0.5)
    assert gui.picture(check).badge == "OUT OF DATE"
    doc.recompute()
    assert gui.picture(check).role == "fail"


def test_a_proxy_can_be_found_and_given_a_kind(doc, shared, tmp_path):
    choose(shared / "ifc" / "freecad017_wall_detail_proxies.ifc")
    gui.click("CheckIfcFile")
    panel = gui.panel()
    assert doc.IfcCheck.ViewObject.Proxy.skins == ("unchecked",)
    concrete = open_ifc(doc.IfcCheck.File).file.by_id(158).GlobalId
    panel.table.selectRow([row.global_id for row in panel.rows].index(concrete))
    gui.settle()
    assert hued(tmp_path, "displaced") > 1000
    for name, value in (("Kind", "wall"), ("Material", "C30/37 (concrete)")):
        panel.form.findChild(QtGui.QComboBox, name).setCurrentText(value)
    panel.recompute()
    assert (panel.rows[0].global_id, panel.rows[0].kind) == (concrete, "wall")
    gui.press("Ok")


def test_the_arches_of_a_viaduct_show_their_thrust_lines(doc, shared, tmp_path):
    check = sf.check_ifc(shared / "ifc" / "bsi_arch_and_girder_bridges.ifc")
    drawing = gui.picture(check).drawing
    shown = drawing.without(drawing.optional).items
    lines = np.vstack([item.points for item in shown if item.role == "thrust"])
    rings = decode(check.BodyData)["fail"].vertices
    crowns = lines[lines[:, 2] > rings[:, 2].max() - 1]
    assert np.linalg.norm(np.ptp(crowns, axis=0)) > 20  # three arches, at 10 m centres
    frame_model("corner")
    assert gui.painted(gui.pixels(tmp_path), "thrust") > 500


def test_a_model_on_map_coordinates_is_drawn_at_the_origin(doc):
    file = open_ifc(YARD).file
    for placement in file.by_type("IfcLocalPlacement"):
        corner = placement.RelativePlacement.Location
        corner.Coordinates = np.add(corner.Coordinates, (4e5, 5e6, 0)).tolist()
    file.write(path := str(Path(doc.TransientDir) / "far.ifc"))
    check = sf.check_ifc(path, SETTINGS)
    assert sf.result(check).counts == st.check_ifc(YARD, SETTINGS).counts
    assert "is drawn at the origin" in check.Assumptions[0]
    assert np.abs(gui.picture(check).drawing.bounds()).max() < 30
    assert all(np.abs(mesh.vertices).max() < 30 for mesh in decode(check.BodyData).values())


@native_only
@pytest.mark.parametrize("single", [False, True], ids=["project object", "locked document"])
def test_native_ifc(doc, tmp_path, single):
    imported(doc, YARD, strategy=2, shapemode=1, singledoc=single)
    (joist,), (arch,) = doc.getObjectsByLabel("Joist 2 IPE200"), doc.getObjectsByLabel("Arch")
    assert joist.Shape.isNull()
    gui.click("CheckIfc")
    choose(SETTINGS)
    push("LoadSettings")
    gui.panel().recompute()
    check = doc.IfcCheck
    assert (
        sf.result(check).as_dict()["elements"] == st.check_ifc(YARD, SETTINGS).as_dict()["elements"]
    )
    pick("Joist 2")
    assert FreeCADGui.Selection.getSelection() == [joist]
    gui.press("Ok")
    gui.select()
    frame_model("corner")
    gui.settle(0.3)
    assert hued(tmp_path, "pass") > 500
    if not single:
        for tree in FreeCADGui.getMainWindow().findChildren(QtGui.QTreeWidget):
            for _ in range(3):  # each level is filled as it opens
                tree.expandAll()
        gui.screenshot("ifc-native")

    assert [e.name for e in sf.result(sf.check_ifc(joist, SETTINGS)).elements] == [joist.Label]
    ring = np.radians(130) / 2 * (3.45**2 - 3**2)
    assert global_shape(arch).Volume / 1e9 == pytest.approx(ring, rel=2e-3)
    for selective in [obj for obj in doc.Objects if obj.Name.startswith("IfcCheck")][1:]:
        doc.removeObject(selective.Name)
    (wall,) = doc.getObjectsByLabel("Retaining wall")
    steel = [obj for obj in doc.Objects if getattr(obj, "IfcClass", "") in ("IfcBeam", "IfcColumn")]
    feed(arch, wall, joist, steel)
    assert len(source_of(project_of(arch)).by_type("IfcElement")) == 18

    # An edit that is not saved yet takes the colours away, and then counts.
    doc.recompute()
    gui.settle(0.3)
    assert check.ViewObject.Proxy.skins
    doc.removeObject(doc.getObjectsByLabel("Joist 4 IPE160")[0].Name)
    gui.settle(0.3)
    assert check.ViewObject.Proxy.skins == ()
    assert len(sf.result(check).elements) == 17


@native_only
def test_a_real_export_imported_with_nothing_expanded(doc, shared, tmp_path):
    imported(
        doc, shared / "ifc" / "tekla_steel_frame_mm.ifc", strategy=0, shapemode=1, singledoc=False
    )
    gui.click("CheckIfc")
    gui.panel().set("Supports", "fixed")
    gui.panel().set("Joints", "rigid")
    gui.type_in("LineLoad", "9 kN/m")
    gui.panel().recompute()
    assert len(sf.result(doc.IfcCheck).elements) == 21
    frame_model("corner")
    assert hued(tmp_path, "pass") > 500
    gui.press("Ok")


def test_a_check_shows_progress_and_can_be_cancelled(doc, monkeypatch):
    def cancel(window):
        window.findChild(QtGui.QPushButton).click()

    def escape(window):
        key = QtGui.QKeyEvent(QtCore.QEvent.KeyPress, QtCore.Qt.Key_Escape, QtCore.Qt.NoModifier)
        QtGui.QApplication.sendEvent(window, key)

    monkeypatch.setattr(progress, "PATIENCE", 0)
    when_modal(QtGui.QProgressDialog, cancel)
    with pytest.raises(st.Cancelled):
        sf.check_ifc(YARD, SETTINGS)
    assert not doc.Objects
    check = sf.check_ifc(YARD, SETTINGS)
    when_modal(QtGui.QProgressDialog, escape)
    sf.change(check, Imposed="1 kPa")
    gui.settle()
    assert (check.Verdict, check.ViewObject.Proxy.skins) == ("unchecked", ())
    assert "cancelled" in check.Reason
