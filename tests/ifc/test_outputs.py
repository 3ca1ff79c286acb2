"""Every output can be written, however much of a generated model is still open."""

import json
import random

import ifcopenshell
import pytest

import statique as st
from statique.cli import main
from statique.report.sheets import write_csv
from support.ifc_files import Builder
from support.physical import HEB200, Building

IPE160 = 0.082, 0.16, 0.005, 0.0074
ANSWERS = {
    "imposed": 4e3,
    "snow": 800,
    "line_load": 20e3,
    "supports": "fixed",
    "joints": "rigid",
    "soil": {"unit_weight": 18e3, "friction_angle": 30},
}


def analysed(span):
    model = Builder()
    model.material.Name = "S235"
    model.profile = model.new("IfcIShapeProfileDef", "AREA", "I", None, *IPE160)
    model.line_load(model.case(), model.beam(span, Name="B"), (0, 0, -50e3 / span**2))
    return model


def girder(span):
    model = Building()
    for index, x in enumerate((0, span)):
        model.wall(f"W{index}", (x - 0.12, -1, 0), (x + 0.12, 3, 3))
    model.beam("B", (-0.1, 0, 3.08), (span + 0.1, 0, 3.08), IPE160, "S235")
    return model


def frame(span):
    model, corners = Building(), [(0, 0), (span, 0), (span, 3), (0, 3)]
    for index, corner in enumerate(corners):
        model.column(f"C{index}", (*corner, 0), 3, HEB200, "S235")
        model.beam(f"B{index}", (*corner, 2.92), (*corners[index - 1], 2.92), IPE160, "S235")
    return model


def retaining(span):
    model = Building()
    model.wall("Retaining wall", (0, 0, 0), (8, span / 8, 2.5))
    return model


@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("build", [analysed, girder, frame, retaining])
def test_the_report_the_sheets_the_json_and_the_copy_are_written(build, partial, tmp_path, capsys):
    chance = random.Random(build.__name__)
    path, given, report, copy = (tmp_path / n for n in ("m.ifc", "s.toml", "r.html", "o.ifc"))
    build(chance.uniform(5, 7)).file.write(str(path))
    known = ["line_load", "soil", *chance.sample(sorted(ANSWERS), 2)] * partial
    st.IfcSettings(**{key: ANSWERS[key] for key in known}).write(given)
    options = "--settings", given, "--report", report, "--write", copy, "--json"
    main(["check", str(path), *map(str, options)])
    elements = json.loads(capsys.readouterr().out)["elements"]
    write_csv(st.check_ifc(path, given).parts("Model"), tmp_path / "t.csv")
    page, file = report.read_text(encoding="utf-8"), ifcopenshell.open(str(copy))
    sheets = "".join(p.read_text(encoding="utf-8") for p in tmp_path.glob("*.csv"))
    assert elements
    for element in elements:
        assert element["global_id"] in page
        assert element["global_id"] in sheets
        assert file.by_guid(element["global_id"]).IsDefinedBy
