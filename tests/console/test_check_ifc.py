"""sf.check_ifc on files and on Arch objects, without the GUI."""

import sys
from pathlib import Path

import pytest

from support.freecad import FreeCAD  # isort: skip

import Arch

import statique as st
import statique_freecad as sf
from statique_freecad.objects.ifc_settings import settings_of
from support.ifc_files import loaded_beam

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def structure(kind, size, at, material):
    """An Arch box of `size` (x, y, z) with its least corner `at`, in metres."""
    box = FreeCAD.ActiveDocument.addObject("Part::Box")
    box.Length, box.Width, box.Height = (1000 * side for side in size)
    box.Placement.Base = FreeCAD.Vector(*at) * 1000
    made = Arch.makeStructure(box)
    made.IfcType, made.Label, made.Material = kind, kind, material
    return made


@pytest.fixture
def portal(doc):
    timber = Arch.makeMaterial("Spruce C24")
    for x in (0, 3.8):
        structure("Column", (0.2, 0.2, 3), (x, 0, 0), timber)
    beam = structure("Beam", (4, 0.2, 0.3), (0, 0, 3), timber)
    doc.recompute()
    return beam


def test_a_file_and_its_settings(doc, tmp_path):
    check = sf.check_ifc(loaded_beam().save(tmp_path / "Brücke.ifc"))
    assert (check.Document, check.Verdict) == (doc, "pass")
    assert sf.result(check).case("Live").total[2] == pytest.approx(60e3)
    sf.change(check, LineLoad="80 kN/m")
    assert check.Verdict == "fail"
    (tmp_path / "Brücke.ifc").write_text("")
    sf.change(check, LineLoad="1 kN/m")
    assert (check.Verdict, check.BodyData) == ("unchecked", "")
    assert "the file is empty" in check.Reason


def test_a_saved_check_notices_that_its_file_has_changed(doc, tmp_path):
    loaded_beam().save(tmp_path / "beam.ifc")
    document = FreeCAD.newDocument()
    document.saveAs(saved := str(tmp_path / "check.FCStd"))
    sf.change(sf.check_ifc(tmp_path / "beam.ifc"), File="beam.ifc")
    document.save()
    for load, opened, verdict in ((None, "pass", "pass"), (90e3, "unchecked", "fail")):
        FreeCAD.closeDocument(document.Name)
        if load:
            loaded_beam(load).save(tmp_path / "beam.ifc")
        document = FreeCAD.openDocument(saved)
        assert document.IfcCheck.Verdict == opened
        assert sf.result(document.IfcCheck).verdict == document.IfcCheck.Verdict == verdict


def test_settings_pass_through_the_fields_unchanged(doc, tmp_path):
    text = (EXAMPLES / "yard.toml").read_text()
    given = st.IfcSettings.from_toml(text)
    check = sf.check_ifc(loaded_beam().save(tmp_path / "beam.ifc"), given)
    assert settings_of(check.Proxy.values(check)).to_toml() == given.to_toml()


def test_bad_input_leaves_the_document_as_it_was(doc, tmp_path, monkeypatch):
    for source, cause in ((tmp_path / "absent.ifc", "cannot be read"), (None, "no IFC or Arch")):
        with pytest.raises(st.InputError, match=cause):
            sf.check_ifc(source)
    monkeypatch.setitem(sys.modules, "ifcopenshell", None)
    with pytest.raises(st.InputError, match="pip install ifcopenshell"):
        sf.check_ifc(EXAMPLES / "yard.ifc")
    assert not doc.Objects


def test_arch_objects(doc, portal):
    check = sf.check_ifc(LineLoad="3 kN/m", Supports="fixed", Joints="rigid")
    result = sf.result(check)
    assert (check.Verdict, result.counts["pass"]) == ("pass", 3)
    weight = 4.2e3 * (2 * 0.2 * 0.2 * 3 + 4 * 0.2 * 0.3)
    assert result.case("Own weight").total[2] == pytest.approx(weight, rel=0.03)
    portal.Base.Height = 60
    doc.recompute()
    assert check.Verdict == "fail"


def test_an_object_in_error_stops_no_other_and_rules_out_a_pass(doc, portal):
    stray = structure("Column", (0.2, 0.2, 3), (9, 0, 0), portal.Material)
    stray.Base.Height = 0
    check = sf.check_ifc(LineLoad="3 kN/m", Supports="fixed", Joints="rigid")
    assert (check.Verdict, check.Utilisation > 0) == ("unchecked", True)
    assert f'"{stray.Label}" is in error' in check.Reason
    stray.Base.Height = 3000
    doc.recompute()
    assert sf.result(check).counts["pass"] >= 3


def test_a_selection_follows_the_whole_model_and_what_is_added_to_it(doc, portal):
    check = sf.check_ifc(portal, LineLoad="3 kN/m", Supports="fixed", Joints="rigid")
    assert [element.name for element in sf.result(check).elements] == ["Beam"]
    before = sf.result(check).case("Own weight").total[2]
    structure("Column", (0.2, 0.2, 2), (1.9, 0, 3.3), portal.Material)
    doc.recompute()
    after = sf.result(check).case("Own weight").total[2]
    assert after - before == pytest.approx(4.2e3 * 0.08, rel=0.1)


@pytest.mark.parametrize("name", ["screened_porch_bim", "manual_house_v016"])
def test_public_documents(shared, name):
    document = FreeCAD.openDocument(str(shared / "fcstd" / f"{name}.FCStd"))
    result = sf.result(sf.check_ifc(document))
    assert result.verdict != "pass"
    assert len(result.elements) >= 6
    assert all(
        element.reason and "not understood (" not in element.reason for element in result.elements
    )


def test_accepting_is_one_undo_step_that_is_saved_and_reported(tmp_path):
    document = FreeCAD.newDocument()
    document.UndoMode = 1
    check = sf.check_ifc(EXAMPLES / "yard.ifc", Supports="fixed")
    before, steps = sf.result(check), document.UndoCount
    with pytest.raises(st.InputError, match="no open question with a usual value"):
        sf.accept(check, "soil.towards")
    sf.accept(check)
    after = sf.result(check)
    assert document.UndoCount == steps + 1
    assert after.counts["pass"] > before.counts["pass"] == 0
    steel = (e for e in before.elements if e.kind in ("beam", "column"))
    assert all(e.provisional == after.element(e.global_id).verdict for e in steel)
    sf.report(document, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Fixity of the joints: rigid" in page
    assert "Fixity of the column bases" not in page

    document.undo()
    assert (sf.result(check).counts, sf.result(check).accepted) == (before.counts, ())
    document.redo()
    document.saveAs(saved := str(tmp_path / "accepted.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(saved)
    assert sf.result(document.IfcCheck).accepted == after.accepted
    sf.change(document.IfcCheck, Imposed="4 kPa")
    assert set(after.accepted) - set(sf.result(document.IfcCheck).accepted) == {
        "Imposed load on the floors: 2.50 kPa"
    }
    FreeCAD.closeDocument(document.Name)


def test_the_example_leaves_nothing_to_ask(doc):
    assert sf.check_ifc(EXAMPLES / "yard.ifc", EXAMPLES / "yard.toml").Questions == []


def test_the_settings_of_a_file_stay_in_a_reopened_document(doc, tmp_path):
    document = sf.open_example("Ifc")
    before = sf.result(document.IfcCheck).settings_text
    document.saveAs(path := str(tmp_path / "yard.FCStd"))
    FreeCAD.closeDocument(document.Name)
    (check,) = sf.check_all(FreeCAD.openDocument(path))
    assert (sf.result(check).settings_text, "imposed" in before) == (before, True)
