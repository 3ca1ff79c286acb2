"""Girder, from a sketch to its envelopes, an influence line and a moving vehicle."""

from pathlib import Path

import FreeCAD
import FreeCADGui
import pytest
from PySide import QtGui

import statique_freecad as sf
from statique.core.drawing import Label
from statique.core.units import spell
from statique_freecad.sketching import add_lines, upright_sketch
from statique_freecad.views.camera import frame_model
from support import gui
from support.freecad import VERSION


def labels(obj, layer):
    items = gui.picture(obj).drawing.items
    return [spell(item.text) for item in items if isinstance(item, Label) and item.layer == layer]


def axles(obj):
    (drawn,) = (item for item in gui.picture(obj).drawing.items if item.legend == "LM1")
    return sorted(arrow[0, 0] for arrow in drawn.split())


def test_from_a_sketch_to_the_envelope(doc, tmp_path):
    sketch = upright_sketch(doc)
    add_lines(sketch, [(0, 0), (8, 0), (16, 0)])
    doc.recompute()
    gui.select(sketch)
    gui.click("Girder")
    girder = doc.Girder
    assert girder.Verdict == "unchecked"
    assert "-228 kN·m" in labels(girder, "Moment")  # (1.35 + 1.5) · 10 · 8² / 8
    gui.type_in("Section", "IPE 450")
    gui.panel().editors["Restrained"].setChecked(True)
    assert list(gui.panel().questions.editors) == ["Dead", "Live"]
    gui.accept()
    gui.press("Ok")
    assert (girder.Verdict, doc.UndoNames) == ("pass", ["Girder"])
    frame_model("front")
    image = gui.pixels(tmp_path)
    assert min(gui.painted(image, role) for role in ("pass", "positive", "negative")) > 300
    assert gui.painted(image, "fail") == 0

    doc.openTransaction("Edit the sketch")
    sketch.delGeometry(1)
    add_lines(sketch, [(8, 0), (22, 0)])
    doc.recompute()
    doc.commitTransaction()
    assert girder.Verdict == "fail"
    assert sf.result(girder).girder.spans == pytest.approx([8, 14])
    frame_model("front")
    assert gui.painted(gui.pixels(tmp_path), "fail") > 100
    doc.undo()
    assert gui.picture(girder).role == "pass"


def test_picking_a_section_and_driving_the_vehicle():
    doc = sf.open_example("Girder")
    girder = doc.Girder
    assert girder.Verdict == "pass"
    gui.select(girder)
    gui.click("Girder")
    gui.select()
    frame_model("front")
    gui.screenshot("girder")

    FreeCADGui.Selection.addSelection(doc.Name, "Axis", "Edge1", 8000, 0, 0)
    assert girder.InfluenceAt == FreeCAD.Units.Quantity("8 m")
    assert axles(girder) == pytest.approx([8, 9.2], abs=1e-4)
    worst = sf.result(girder).girder.envelope([8], factored=True).moment_max[0]
    assert f"moment {worst / 1e3:.0f} kN·m" in labels(girder, "Influence line")

    gui.drag("VehicleSlider", 0.5)
    assert axles(girder) == pytest.approx([31.9, 33.1])
    assert gui.panel().readout.text().startswith("With the vehicle here: moment")

    gui.drag("SectionSlider", 0.31)
    assert girder.InfluenceAt.Value == pytest.approx(0.31 * 65e3)
    assert labels(girder, "Influence line")[-1].startswith("moment -")
    gui.panel().set("InfluenceLine", "Shear")
    gui.screenshot("girder-shear")
    gui.press("Cancel")
    assert girder.InfluenceAt == FreeCAD.Units.Quantity("32.5 m")


def test_the_design_aids_answer():
    doc = sf.open_example("LiftingGirder")
    assert "LIFTS" in labels(doc.Girder, "")
    gui.select(doc.Girder)
    gui.click("Girder")
    gui.select()
    frame_model("front")
    panel = gui.panel()
    panel.tabs.setCurrentWidget(panel.aids)
    model = sf.result(doc.Girder).girder
    for name, expected in (
        ("SpanRatio", f"{model.best_span_ratio().ratio:.3g}"),
        ("Levelling", "peak moment goes from"),
        ("Sensitivity", "settles by 10.0 mm"),
        ("EqualResistance", "peak moment goes from"),
    ):
        panel.aids.findChild(QtGui.QPushButton, name).click()
        assert expected in panel.aids.answer.text()
    gui.screenshot("girder-lifting")
    gui.press("Ok")


@pytest.mark.skipif(VERSION < (1, 0), reason="NativeIFC came with FreeCAD 1.0")
@pytest.mark.parametrize("shape_mode", [0, 1], ids=["with a shape", "without"])
def test_a_native_ifc_beam(doc, shape_mode):
    from nativeifc import ifc_import

    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/NativeIFC").SetBool("AskAgain", False)
    yard = str(Path(__file__).parents[2] / "examples" / "yard.ifc")
    ifc_import.insert(yard, doc.Name, silent=True, switchwb=False, strategy=2, shapemode=shape_mode)
    gui.select(*doc.getObjectsByLabel("Joist 2 IPE200"))
    gui.click("Girder")
    assert gui.panel().result().reason.startswith("no load")
    gui.type_in("Live", "1 kN/m")
    gui.accept()
    model = gui.panel().result().girder
    gui.press("Ok")
    assert model.sections[0].inertia_y == pytest.approx(
        1943e-8, rel=0.06
    )  # with or without fillets
    assert (model.materials[0].family, doc.Girder.Verdict) == ("steel", "pass")
