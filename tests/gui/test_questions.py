"""From the first click to a verdict, by the questions at the top of the panel."""

import time

import pytest

import statique_freecad as sf
from statique_freecad.objects.origins import origin
from statique_freecad.sketching import add_arch, add_lines, upright_sketch
from statique_freecad.views.camera import frame_model
from support import gui


def clicked(doc, command, sketch):
    doc.recompute()
    gui.select(sketch)
    gui.click(command)
    frame_model("front")
    return doc.getObject(command)


@pytest.fixture
def wall(doc):
    add_lines(sketch := upright_sketch(doc), [(0, 0), (3, 0), (3, 4), (1, 4)], closed=True)
    return clicked(doc, "Wall", sketch)


def found(key, words):
    """A question's text, once the search behind the panel has added to it."""
    label, deadline = gui.panel().questions.texts[key], time.monotonic() + 60
    while words not in label.text() and time.monotonic() < deadline:
        gui.settle(0.05)
        gui.panel().questions.search_button.click()  # a busy machine makes a trial slow
    return label.text()


def test_the_first_click_gives_the_picture_and_no_colour(doc, tmp_path):
    add_arch(sketch := upright_sketch(doc), 10, 2.5)
    vault, panel = clicked(doc, "Vault", sketch), gui.panel()
    assert f"Would pass ({vault.Utilisation:.2f}), on 1 assumed value" in panel.banner.text()
    image = gui.pixels(tmp_path)
    assert gui.painted(image, "pass") == 0
    assert min(gui.painted(image, role) for role in ("unchecked", "thrust")) > 500
    assert panel._captions["Thickness"].text() == "? Thickness"
    assert "needs 0." in found("Thickness", "needs")
    gui.screenshot("questions")

    gui.type_in("Thickness", panel.questions.editors["Thickness"].text(), panel.questions.editors)
    assert (vault.Verdict, origin(vault, "Thickness")) == ("pass", "given")
    assert (panel.questions.isVisible(), panel._captions["Thickness"].text()) == (
        False,
        "Thickness",
    )
    assert gui.painted(gui.pixels(tmp_path), "pass") > 5000


def test_answers_and_accept_are_one_undo_step_with_the_check(doc, wall):
    box = gui.panel().questions
    assert next(iter(box.editors)) == "Retains"
    assert box.geometry().bottom() < gui.panel().tabs.geometry().top()
    assert "passes if the ground bears" in found("AllowablePressure", "passes if")
    gui.screenshot("wall-questions")
    gui.type_in("AllowablePressure", "250", box.editors)
    assert "AllowablePressure" not in box.editors
    assert gui.panel().editors["AllowablePressure"].text() == "250 kPa"
    gui.accept()
    gui.press("Ok")
    assert (wall.Verdict, doc.UndoNames) == ("pass", ["Wall"])
    assert "Retains: Soil" in sf.result(wall).accepted


def test_choosing_the_entry_that_is_shown_gives_it(wall):
    gui.panel().questions.editors["Retains"].activated.emit(0)
    gui.settle()
    assert origin(wall, "Retains") == "given"


def test_cancel_takes_back_what_was_accepted(doc, wall):
    gui.press("Ok")
    asked = wall.Questions
    wall.ViewObject.doubleClicked()
    gui.accept()
    assert wall.Verdict == "pass"
    gui.press("Cancel")
    assert (wall.Verdict, wall.Questions, gui.picture(wall).role) == (
        "unchecked",
        asked,
        "unchecked",
    )
