"""The questions of a model: their order, their thresholds, and the file that holds them."""

import json
import pickle
import re
from html import escape
from pathlib import Path

import numpy as np
import pytest

import statique as st
from statique.cli import main
from statique.ifc.asking.earning import usual_settings
from statique.ifc.asking.form import form
from support.physical import IPE300, Building, checked, element, i_area

YARD = str(Path(__file__).resolve().parents[2] / "examples" / "yard.ifc")


def filled_in(text, blank='"S235"'):
    """With every answer's # removed, and a grade for each material that has no usual one."""
    lines = (re.sub(r"^#(?!#) *", "", line) for line in text.split("\n"))
    lines = (re.sub(r'like = "\?"$', f"like = {blank}", line) for line in lines)
    return "\n".join(line for line in lines if not re.search(r'= "\?[^"]*"$', line))


def joists(materials):
    building = Building()
    for index, material in enumerate(materials):
        building.beam(f"B{index}", (0, 5 * index, 3), (4, 5 * index, 3), IPE300, material)
    return building


def test_the_question_that_holds_most_elements_comes_first():
    building = joists(["Stahl", "Stahl", "Stahl", "Acier", "steel"])
    result = checked(building, supported=["B?"])
    asked = [(question.key, question.elements) for question in result.questions]
    assert asked == [("loads.line_load", 5), ("materials.Stahl", 3), ("materials.Acier", 1)]
    assert checked(building, supported=["B?"], line_load=1e3).questions[0].key == "materials.Stahl"


def test_the_provisional_verdict_is_that_with_the_usual_answers():
    result = st.check_ifc(YARD, given := st.IfcSettings(supports="fixed", supported=["Arch"]))
    answered = st.check_ifc(YARD, usual_settings(given, result.questions))
    assert (result.verdict, result.provisional) == ("unchecked", answered.verdict)
    assert {"pass", "fail"} <= {each.provisional for each in result.elements}
    assert all(e.provisional == answered.element(e.global_id).verdict for e in result.elements)


def test_a_slab_is_listed_by_its_cause_and_asks_for_nothing():
    building = Building()
    building.slab("S", (0, 0, 3), (4, 4, 3.2), "Default")
    result = checked(building, kinds={"S": "slab"})
    assert (result.questions, result.unsettled) == ((), ("slabs are not checked (1 element)",))


def test_a_threshold_is_the_load_at_which_the_beam_sags_to_its_limit():
    building = Building()
    building.beam("B", (0, 0, 3), (4, 0, 3), (0.1, 0.1))
    result = checked(building, supported=["B"])
    (question,) = result.questions
    assert not question.search.done
    load = 4 / 250 * 384 * 210e9 * (0.1**4 / 12) / (5 * 4**4) - 78.5e3 * 0.1**2
    assert question.threshold.value == pytest.approx(load, rel=0.005)
    assert "they pass up to" in pickle.loads(pickle.dumps(result)).questions[0].text
    assert checked(building, supported=["B"], line_load=question.threshold.value).verdict == "pass"


NAMES = [
    'a "b" \\c',
    "x*",
    "x*y",
    "x?y",
    "[*]",
    "one\n[loads]\nimposed = 0",
    "a.b = 1 # c",
    "梁\xa0\x7f\u2028é",
    "X*",
]


@pytest.mark.parametrize("seed", range(4))
def test_the_file_names_each_material_and_no_other(seed):
    random = np.random.default_rng(seed)
    names = random.permutation(NAMES)[:6].tolist()
    building, given = joists([*names, "xyy S355"]), st.IfcSettings(line_load=1e3, supported=["B?"])
    result = st.check_ifc(building.file, given)
    text = form("model\n.ifc", given, result.questions)
    assert st.IfcSettings.from_toml(text) == given
    answers = st.IfcSettings.from_toml(filled_in(text))
    assert len(answers.materials) == len(names)
    answered = st.check_ifc(building.file, answers)
    assert (answered.verdict, answered.questions, answered.warnings) == ("pass", (), ())
    assert element(answered, "B6").utilisation == element(result, "B6").utilisation


def test_elements_with_no_material_are_named_without_their_namesakes():
    building = joists([None, None, "timber"])
    building.file.by_type("IfcBeam")[2].Name = "B1"
    given = building.settings(line_load=0, supported=["B?"])
    text = form("", given, st.check_ifc(building.file, given).questions)
    answers = st.IfcSettings.from_toml(filled_in(text))
    assert set(answers.materials) == {"timber", "B0", building.file.by_type("IfcBeam")[1].GlobalId}


def test_an_answer_keeps_what_a_wildcard_gave():
    building = joists(["Stahl 1"])
    given = st.IfcSettings(
        line_load=1e3, supported=["B0"], materials={"St*": {"unit_weight": 90e3}}
    )
    text = form("", given, st.check_ifc(building.file, given).questions)
    answered = st.check_ifc(building.file, st.IfcSettings.from_toml(filled_in(text)))
    assert answered.verdict == "pass"
    assert answered.case("Own weight").total[2] == pytest.approx(90e3 * i_area(*IPE300) * 4)


def test_questions_lead_the_output_the_json_and_the_report(tmp_path, capsys):
    first = st.check_ifc(YARD).questions[0]
    assert main(["check", YARD, "--report", str(tmp_path / "report.html")]) == 3
    assert capsys.readouterr().out.splitlines()[3].startswith(f"1. {first.key}: Give")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.index(escape(first.text)) < page.index("<svg")
    main(["check", YARD, "--json"])
    found = json.loads(capsys.readouterr().out)
    assert next(iter(found)) == "questions"
    assert found["questions"][0] == {"key": first.key, "text": first.text, "elements": 15}
    assert (found["provisional"], found["elements"][1]["provisional"]) == ("fail", "fail")


def test_the_file_keeps_the_settings_and_gives_nothing_until_it_is_edited(tmp_path):
    own, asked = tmp_path / "own.toml", tmp_path / "asked.toml"
    own.write_text(
        '[supports]\nelements = ["Column A1*"]\npoints = [{ at = [10, 4, 0] }]\n'
        '[materials]\nLimestone = { strength = "7 MPa" }\n[kinds]\nDeck = "slab"'
    )
    assert main(["check", YARD, "--settings", str(own), "--ask", str(asked)]) == 3
    assert st.IfcSettings.read(asked) == st.IfcSettings.read(own)
    answers = st.IfcSettings.from_toml(filled_in(asked.read_text(encoding="utf-8")))
    assert (answers.imposed, answers.materials["Limestone"].strength) == (2500, 7e6)
    assert {"Column A1*", "Arch"} <= set(answers.supported)


@pytest.mark.parametrize(
    "target", ["own.toml", "link", "dangling", "other.toml", "model.ifc", "out.html", ".", "no/a"]
)
def test_the_file_overwrites_nothing(target, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in (
        ("own.toml", ""),
        ("other.toml", "#"),
        ("model.ifc", Path(YARD).read_text()),
    ):
        Path(name).write_text(text)
    Path("link").symlink_to("own.toml")
    Path("dangling").symlink_to("absent")
    before = {path: path.exists() and path.read_bytes() for path in tmp_path.iterdir()}
    arguments = ["check", "model.ifc", "--settings", "own.toml", "--report", "out.html"]
    assert main([*arguments, "--ask", target]) == 2
    assert capsys.readouterr().err.startswith(f"statique: {target}: ")
    assert {path: path.exists() and path.read_bytes() for path in tmp_path.iterdir()} == before
