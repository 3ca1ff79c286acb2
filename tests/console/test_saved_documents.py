"""Documents of a newer release, and the path by which older ones are brought up to date."""

import math

import FreeCAD
import pytest

import statique as st
import statique_freecad as sf
from statique_freecad.objects.vault import Vault
from statique_freecad.sketching import add_lines, upright_sketch


def reopened(document, tmp_path):
    document.saveAs(path := str(tmp_path / "saved.FCStd"))
    FreeCAD.closeDocument(document.Name)
    return FreeCAD.openDocument(path)


def test_a_newer_load_leaves_its_frame_unchecked(doc, tmp_path):
    add_lines(sketch := upright_sketch(doc), [(0, 0), (0, 3), (4, 3), (4, 0)])
    frame = sf.add_frame(sketch)
    load = sf.add_load(frame, "Edge2")
    sf.accept(frame)
    assert frame.Verdict != "unchecked"
    load.Schema += 1
    document = reopened(doc, tmp_path)
    assert document.Frame.Verdict == "unchecked"
    assert math.isnan(document.Frame.Utilisation)
    with pytest.raises(st.InputError, match="newer Statique"):
        sf.result(document.Frame)


def test_an_older_schema_is_migrated_once(doc, tmp_path, monkeypatch):
    def migrate(self, obj, saved_schema):
        obj.Voussoirs += saved_schema
        obj.Thickness = "5 cm"

    document = sf.open_example("Vault")
    monkeypatch.setattr(Vault, "schema", 2)
    monkeypatch.setattr(Vault, "migrate", migrate)
    for _ in range(2):
        document = reopened(document, tmp_path)
        assert document.Vault.Verdict == "fail"
        assert (document.Vault.Schema, sf.result(document.Vault).vault.ring.voussoirs) == (2, 25)


def test_a_saved_verdict_gives_way_to_a_fresh_one(doc, tmp_path):
    document = sf.open_example("ThinVault")
    document.Vault.Verdict = "pass"
    vault = reopened(document, tmp_path).Vault
    assert sf.result(vault).verdict == vault.Verdict == "fail"
    assert vault.State == ["Up-to-date"]
