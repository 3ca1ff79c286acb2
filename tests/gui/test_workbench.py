"""What holds for the whole workbench: commands, examples, saved files, labels and preferences."""

import itertools
import shutil
from pathlib import Path

import FreeCAD
import FreeCADGui
import pytest
from PySide import QtCore, QtGui

import statique_freecad as sf
from statique_freecad import preferences
from statique_freecad.commands.menus import all_commands
from statique_freecad.examples import all_examples
from statique_freecad.objects.freshness import analyses
from statique_freecad.panels.preferences import PreferencesPage
from statique_freecad.sketching import add_arch, add_lines, upright_sketch
from statique_freecad.views.camera import frame_model
from support import gui
from support.frame_documents import PORTAL, sketch_of


@pytest.fixture
def vault(doc):
    add_arch(sketch := upright_sketch(doc), 10, 2.5)
    return sf.add_vault(sketch, Thickness="0.75 m")


def test_every_command_has_an_icon_and_says_what_to_select():
    for command in all_commands():
        assert not QtGui.QIcon(command.icon).pixmap(32).isNull(), command.name
        if command.group not in ("examples", "ready frames"):
            assert "select" in command.tip.lower(), command.name


@pytest.mark.parametrize("example", all_examples(), ids=lambda example: example.name)
def test_an_example_opens_readably_and_survives_saving(example, tmp_path):
    gui.click(f"Example{example.name}")
    document = FreeCAD.ActiveDocument
    checks = analyses(document)
    assert checks
    assert [obj.Proxy.error for obj in checks] == [None] * len(checks)
    gui.screenshot(f"example-{example.name}")
    FreeCADGui.ActiveDocument.ActiveView.redraw()
    gui.settle(0.1)
    for obj in filter(lambda each: each.Visibility, checks):
        boxes = obj.ViewObject.Proxy.overlay.boxes
        assert len(boxes)
        for one, other in itertools.combinations(boxes, 2):
            assert (one[2:] <= other[:2]).any() or (other[2:] <= one[:2]).any()

    # Not the headline: of two mirror-image members, round-off may name either.
    before = {obj.Name: (obj.Verdict, gui.picture(obj).badge) for obj in checks}
    used = pytest.approx({obj.Name: obj.Utilisation for obj in checks}, nan_ok=True)
    checks[0].ViewObject.doubleClicked()
    gui.settle()
    form = gui.panel().form
    assert form.visibleRegion().boundingRect().width() == form.width()
    gui.panel().tabs.setCurrentIndex(1)
    gui.press("Cancel")
    document.saveAs(path := str(tmp_path / "example.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(path)
    for _ in ("as saved", "recomputed"):
        checks = analyses(document)
        assert {obj.Name: (obj.Verdict, gui.picture(obj).badge) for obj in checks} == before
        assert {obj.Name: obj.Utilisation for obj in checks} == used
        sf.check_all(document)
    sf.report(document, tmp_path / "report.html")
    assert "<svg" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("scale", [0.01, 1, 100])
@pytest.mark.parametrize("camera", ["Orthographic", "Perspective"])
def test_a_new_picture_comes_into_view_with_its_labels(doc, scale, camera):
    add_lines(sketch := upright_sketch(doc), [(x * scale, z * scale) for x, z in PORTAL])
    doc.recompute()
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setCameraType(camera)
    view.getCameraNode().orientation.setValue(0, 0, 0, 1)  # edge-on
    gui.select(sketch)
    gui.click("Frame")
    view.redraw()
    gui.settle(0.1)
    assert view.getCameraType() == camera
    assert view.getViewDirection().y == pytest.approx(1)
    boxes, (width, height) = doc.Frame.ViewObject.Proxy.overlay.boxes, view.getSize()
    assert len(boxes) >= 7
    assert boxes.min() >= 0
    assert (boxes[:, 2:] <= (width, height)).all()
    assert boxes[1:, 2].max() - boxes[1:, 0].min() > width / 2


def test_a_view_that_shows_the_picture_is_left_alone(doc, vault):
    frame_model("corner")
    camera = FreeCADGui.ActiveDocument.ActiveView.getCameraNode()
    camera.height = 4 * camera.height.getValue()
    before = camera.position.getValue().getValue(), camera.height.getValue()
    gui.select(doc.Sketch)
    gui.click("Vault")
    assert (camera.position.getValue().getValue(), camera.height.getValue()) == before


def test_deleting_a_pasted_frame_keeps_the_loads_of_the_original(doc):
    frame = sf.add_frame(sketch_of(doc, PORTAL))
    load = sf.add_load(frame, "Edge2")
    gui.select(doc.copyObject(frame))
    FreeCADGui.runCommand("Std_Delete")
    assert (analyses(doc), frame.Attachments) == ([frame], [load])


def test_a_load_of_no_frame_says_so(doc):
    frame = sf.add_frame(sketch_of(doc, PORTAL))
    load = sf.add_load(frame, "Edge2")
    frame.Attachments = []
    load.ViewObject.doubleClicked()
    assert "belongs to no frame" in gui.messages()[0]


def test_without_the_add_on_the_last_drawing_shows(doc, vault, tmp_path):
    doc.Sketch.Visibility = False
    doc.saveAs(path := str(tmp_path / "vault.FCStd"))
    shutil.copytree(Path.home() / ".config", tmp_path / "home" / ".config")
    found, _ = gui.in_fresh_freecad(
        f"""
        import importlib.util
        from PySide import QtGui
        vault = FreeCAD.openDocument({path!r}).Vault
        view, images = FreeCADGui.ActiveDocument.ActiveView, []
        view.viewFront()
        view.fitAll()
        for _ in range(2):
            FreeCADGui.updateGui()
            view.saveImage({path + ".png"!r}, 600, 400, "White")
            image = QtGui.QImage({path + ".png"!r})
            images.append([image.pixel(x, y) for x in range(600) for y in range(400)])
            vault.Visibility = False
        answer = dict(
            add_on=importlib.util.find_spec("statique_freecad") is not None,
            verdict=vault.Verdict,
            shows=sum(a != b for a, b in zip(*images)) > 1500,
        )
        """,
        tmp_path,
        HOME=str(tmp_path / "home"),
    )
    assert found == {"add_on": False, "verdict": "pass", "shows": True}


def test_check_all_lists_the_worst_first(doc, vault):
    thin = sf.add_vault(doc.Sketch, Thickness="4 cm", Label="Thin")
    sf.add_wind(doc.Sketch)
    gui.click("CheckAll")
    rows = FreeCADGui.getMainWindow().findChild(QtGui.QListWidget, "StatiqueVerdicts")
    listed = [rows.item(row).text()[:7] for row in range(rows.count())]
    assert listed == ["✖ FAIL ", "✔ PASS ", "? STUDY"]
    rows.setCurrentRow(0)
    assert FreeCADGui.Selection.getSelection() == [thin]
    gui.screenshot("check-all")
    gui.press("Close")
    assert not FreeCADGui.Selection.getSelection()


def test_labels_thin_out_rather_than_hide_the_picture(doc):
    girder = sf.add_girder(sketch_of(doc, [(20 * x, 0) for x in range(13)]))
    frame_model("front")
    view, counts = FreeCADGui.ActiveDocument.ActiveView, []
    for zoom in (1, 3):
        view.getCameraNode().height = zoom * view.getCameraNode().height.getValue()
        view.redraw()
        gui.settle(0.1)
        counts.append(len(girder.ViewObject.Proxy.overlay.boxes))
    assert counts[0] > 13 >= counts[1]


@pytest.mark.parametrize(("command", "name"), [("Report", "it's.html"), ("Csv", "é.csv")])
def test_report_and_csv_from_the_menu(vault, tmp_path, command, name):
    def choose_file():
        dialog = QtGui.QApplication.activeModalWidget()
        if dialog is None:
            QtCore.QTimer.singleShot(50, choose_file)
            return
        dialog.findChild(QtGui.QLineEdit, "fileNameEdit").setText(str(tmp_path / name))
        dialog.accept()

    class Browser(QtCore.QObject):
        @QtCore.Slot(QtCore.QUrl)
        def open(self, url):
            opened.append(url.toLocalFile())

    opened, browser = [], Browser()
    QtGui.QDesktopServices.setUrlHandler("file", browser, "open")
    QtCore.QTimer.singleShot(50, choose_file)
    try:
        gui.click(command)
    finally:
        QtGui.QDesktopServices.unsetUrlHandler("file")
    (written,) = tmp_path.iterdir()
    assert "Eccentricity" in written.read_text(encoding="utf-8")
    assert opened == ([str(written)] if command == "Report" else [])


def test_tables_to_a_spreadsheet(doc, vault):
    gui.click("Tables")
    assert doc.ResultTables.B3 == "pass"


def test_imperial_units(doc, vault):
    schema = FreeCAD.Units.getSchema()
    FreeCAD.Units.setSchema(5)
    try:
        vault.ViewObject.doubleClicked()
        assert gui.panel().editors["UnitWeight"].text() == "140.049 pcf"
        gui.type_in("Thickness", "2")
        assert vault.Thickness.Value == pytest.approx(609.6)
        gui.drag("ThrustSlider", 0)
        assert gui.panel().readout.text().endswith(" kip")
    finally:
        FreeCAD.Units.setSchema(schema)


def test_preferences_fill_new_checks_and_recolour(doc, vault, tmp_path):
    page = PreferencesPage()
    page.loadSettings()
    (editor,) = (
        w
        for (kind, field), w in page.editors.items()
        if (kind, field.name) == ("Vault", "Strength")
    )
    editor.setText("3,5")
    page.choose_colour("pass", (0, 0, 1))
    try:
        page.saveSettings()
        new = sf.add_vault(doc.Sketch, Thickness="0.75 m")
        assert (vault.Strength.Value, new.Strength.Value) == (2000, 3500)
        assert "Strength 3.5 MPa is the default." in new.Assumptions
        frame_model("front")
        image = gui.pixels(tmp_path)
        assert (image == (0, 0, 1)).all(axis=2).sum() > 5000
        assert gui.painted(image, "pass") == 0
    finally:
        page._reset()
        page.saveSettings()
    assert preferences.parameters().IsEmpty()


def test_the_preferences_dialog_has_the_page():
    found = []

    def look():
        dialog = QtGui.QApplication.activeModalWidget()
        found.extend(editor.text() for editor in dialog.findChildren(QtGui.QLineEdit, "UnitWeight"))
        gui.screenshot("preferences", dialog)
        dialog.reject()

    QtCore.QTimer.singleShot(1500, look)
    FreeCADGui.showPreferences("Statique", 0)
    assert "22 kN/m³" in found
