"""Every public file gives the outcome that docs/ifc.md lists, and the example stays current."""

import json
import re
import runpy
import sys
from pathlib import Path

import pytest

import statique as st
from statique.ifc.reading.opening import open_ifc

ROOT = Path(__file__).resolve().parents[2]
ROW = re.compile(r"^\| `(\S+\.ifc\w*)` \|[^|]*\| (\w+) \|", re.MULTILINE)
OUTCOMES = dict(ROW.findall((ROOT / "docs" / "ifc.md").read_text(encoding="utf-8")))


def test_the_table_is_complete(shared):
    assert set(OUTCOMES) == {path.name for path in (shared / "ifc").glob("*.ifc*")}


@pytest.mark.parametrize("name", OUTCOMES)
def test_outcome(shared, name):
    result = st.check_ifc(shared / "ifc" / name)
    assert result.verdict == OUTCOMES[name]
    file = open_ifc(shared / "ifc" / name).file
    products = (*file.by_type("IfcElement"), *file.by_type("IfcStructuralMember"))
    listed = [each.global_id for each in (*result.elements, *result.skipped)]
    assert sorted(listed) == sorted(p[0] for p in products if not p.is_a("IfcFeatureElement"))
    assert all(each.reason and "Error:" not in each.reason for each in result.elements)
    assert json.dumps(result.as_dict(), allow_nan=False)


def test_the_example_is_what_its_script_writes(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["make", str(tmp_path / "yard.ifc")])
    runpy.run_path(str(ROOT / "examples" / "make_ifc_example.py"), run_name="__main__")
    fresh, kept = (open_ifc(folder / "yard.ifc").file for folder in (tmp_path, ROOT / "examples"))
    assert sorted(map(str, fresh)) == sorted(map(str, kept))
