"""Every document that a release saved opens whole. With STATIQUE_PIN=1, new kinds are saved.

Save them from the oldest FreeCAD, which cannot read the newest one's files. Never save one again.
"""

import os
import re
import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import FreeCAD
import pytest

import statique_freecad as sf
from statique_freecad.examples import all_examples
from statique_freecad.objects.catalogue import proxy_classes
from statique_freecad.objects.freshness import analyses, is_stale
from support import gui

FOLDER = Path(__file__).resolve().parents[1] / "fixtures"
SAVED = sorted(FOLDER.glob("*.FCStd"))


def saved_objects(path):
    """Each Statique object's properties by name, as the file itself has them."""
    with zipfile.ZipFile(path) as archive:
        root = ElementTree.fromstring(archive.read("Document.xml"))
    found = {
        obj.get("name"): {each.get("name"): each for each in obj.iter("Property")}
        for obj in root.find("ObjectData")
    }
    return {name: saved for name, saved in found.items() if "Schema" in saved}


def kinds_in(path):
    return {
        (
            saved["Proxy"][0].get("module"),
            saved["Proxy"][0].get("class"),
            int(saved["Schema"][0].get("value")),
        )
        for saved in saved_objects(path).values()
    }


def keep_its_files(document, folder):
    """So that a fixture names no path but its own folder."""
    for obj in analyses(document):
        if file := getattr(obj, "File", ""):
            name = f"{obj.Proxy.kind}-schema{obj.Schema}{Path(file).suffix}"
            for each in (folder, FOLDER):
                shutil.copy(file, each / name)
            sf.change(obj, File=name)
    document.save()


def test_every_kind_of_object_has_a_saved_document(tmp_path):
    lacking = {(kind.__module__, kind.__name__, kind.schema) for kind in proxy_classes()}
    lacking -= {kind for path in SAVED for kind in kinds_in(path)}
    for example in all_examples() if lacking and os.environ.get("STATIQUE_PIN") else ():
        document = sf.open_example(example.name)
        document.saveAs(str(path := tmp_path / f"{example.name}.FCStd"))
        if new := kinds_in(path) & lacking:
            keep_its_files(document, tmp_path)
            name = f"{example.name}-schema{max(schema for *_, schema in new)}.FCStd"
            (FOLDER / name).write_bytes(path.read_bytes())
            lacking -= new
    assert lacking == set()


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_a_saved_document_opens_whole(path, tmp_path):
    copy = shutil.copytree(FOLDER, tmp_path / "fixtures") / path.name
    document, objects = FreeCAD.openDocument(str(copy)), saved_objects(path)
    for name, saved in objects.items():
        obj = document.getObject(name)
        assert obj.Schema == obj.Proxy.schema
        assert {each for each in saved if re.fullmatch(r"[A-Z]\w*", each)} <= set(
            obj.PropertiesList
        )
    verdicts = {
        name: saved["Verdict"][0].get("value")
        for name, saved in objects.items()
        if "Verdict" in saved
    }
    shown = {obj.Name: gui.picture(obj) for obj in analyses(document)}
    assert shown.keys() == verdicts.keys()
    # FreeCAD 1.0 asks for every shape of an older FreeCAD's file to be recomputed.
    same_freecad = document.getProgramVersion().startswith(".".join(FreeCAD.Version()[:2]))
    for name, picture in shown.items():
        stale = is_stale(document.getObject(name))
        assert (picture.badge == "OUT OF DATE") == stale
        assert not (stale and same_freecad)
        assert picture.drawing.items
    checked = sf.check_all(document)
    assert [obj.Proxy.error for obj in checked] == [None] * len(verdicts)
    # What was still at its default is assumed, and decides once it is accepted.
    for obj in checked:
        assert obj.Verdict in (verdicts[obj.Name], "unchecked")
        if obj.Verdict != verdicts[obj.Name]:
            sf.accept(obj)
    assert {obj.Name: obj.Verdict for obj in checked} == verdicts


def test_a_saved_document_keeps_what_was_given_and_accepted(tmp_path):
    document = FreeCAD.openDocument(shutil.copy(FOLDER / "Accepted-schema1.FCStd", tmp_path))
    assert (document.Wall.Verdict, document.Wall.Origins["BaseFriction"]) == ("pass", "given")
    assert "Allowable pressure: 200 kPa" in sf.result(document.Wall).accepted
    assert [question.key for question in sf.result(document.Vault).questions] == ["Thickness"]
