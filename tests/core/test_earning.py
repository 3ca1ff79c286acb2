"""The one mechanism, on a block whose checks have closed forms."""

import itertools
import pickle

import numpy as np
import pytest

import statique as st
from statique.core import usual_values
from statique.core.assumed import Assumed
from statique.core.drawing import Drawing, Lines
from statique.core.earning import earned
from statique.core.notes import Note
from statique.core.units import US, Quantity

ASSUMED = {
    "weight": usual_values.MASONRY_WEIGHT,
    "ground": usual_values.GROUND_PRESSURE.bearing_on("Bearing"),
    "friction": usual_values.BASE_FRICTION.bearing_on("Sliding"),
}


class Block:
    """One metre square and `height` high, pushed sideways. It counts its checks."""

    def __init__(self, height, push):
        self.height, self.push, self.checked = height, push, 0

    def __call__(self, values):
        given = {key: each.usual for key, each in ASSUMED.items()} | dict(values)
        weight, self.checked = given["weight"] * self.height, self.checked + 1
        return st.Result(
            checks=(
                st.Check("Bearing", weight, given["ground"], "base", ""),
                st.Check("Sliding", self.push, given["friction"] * weight, "base", ""),
            )
        )

    def verdict(self, *names, **given):
        def probe(values):
            return self(given | dict(values))

        return earned(probe({}), {name: ASSUMED[name] for name in names}, probe)


@pytest.mark.parametrize("seed", range(60))
def test_a_verdict_is_that_of_every_value_in_the_ranges(seed):
    random = np.random.default_rng(seed)
    height = 10 ** random.uniform(-0.3, 3)
    block = Block(height, height * 10 ** random.uniform(3, 4.7))
    result = block.verdict(*ASSUMED)
    assert block.checked <= 3
    grid = itertools.product(*(np.linspace(*each.ends, 7) for each in ASSUMED.values()))
    found = {block(dict(zip(ASSUMED, values, strict=True))).verdict for values in grid}
    assert result.verdict == (found.pop() if len(found) == 1 else "unchecked")
    assert bool(result.questions) == (result.verdict == "unchecked")
    left = ASSUMED.keys() - {question.key for question in result.questions}
    assert block.verdict(*left).verdict == result.provisional


def test_too_light_for_one_check_and_too_heavy_for_another_is_no_failure():
    block = Block(1, 9.5e3)  # it passes from 19 to 21 kN/m³, and 22 is usual
    assert block.verdict("weight", ground=21e3).verdict == "unchecked"


def test_nothing_assumed_costs_one_check():
    block = Block(2, 1e3)
    assert (block.verdict().verdict, block.checked) == ("pass", 1)


def test_the_threshold_holds_whatever_the_rest_is():
    block = Block(7, 1e3)
    result = block.verdict(*ASSUMED)
    assert [question.key for question in result.questions] == ["ground", "weight"]
    assert (block.checked, result.headline) == (
        3,
        "UNCHECKED: Would pass (0.77), on 2 assumed values: pressure that the ground may bear; "
        "unit weight of the masonry",
    )
    question = result.questions[0]
    assert question.threshold.value == pytest.approx(7 * 27e3, abs=1e3)
    assert question.threshold.value >= 7 * 27e3
    assert " kPa or more" in question.text
    assert "passes if the ground bears 39" in question.spelled(US)
    assert pickle.loads(pickle.dumps(result)).questions[0].text == question.text


def test_a_threshold_that_needs_other_answers_says_so():
    question = Block(7, 60e3).verdict(*ASSUMED).questions[0]
    assert (question.key, question.threshold.alone) == ("ground", False)
    assert question.threshold.value == pytest.approx(7 * 22e3, abs=1e3)
    assert question.text.endswith("on the other usual values.")


def test_a_value_that_cannot_turn_the_verdict_is_not_asked_for():
    result = Block(1, 7e3).verdict(*ASSUMED)
    assert {question.key for question in result.questions} == {"friction", "weight"}


def test_a_range_that_starts_at_zero_has_a_threshold():
    def probe(values):
        depth = values.get("depth", 0.0)
        return st.Result(checks=(st.Check("Bearing", 1.6, 1 + depth, "", ""),))

    (question,) = earned(probe({}), {"depth": usual_values.BASE_DEPTH}, probe).questions
    assert 0.6 <= question.threshold.value <= 0.603


def test_an_end_that_cannot_be_built_passes_nothing():
    def probe(values):
        if values:
            raise st.InputError("the slope is steeper than the soil's friction angle")
        return Block(1, 0)({})

    assert earned(probe({}), {"angle": usual_values.SOIL_FRICTION}, probe).verdict == "unchecked"


def test_what_may_help_withholds_a_failure_and_what_only_harms_does_not():
    failed, note = Block(1, 1e6)({}), Note("support", "a prop is left out")
    assert failed.noting(missing=(note,)).verdict == "fail"
    result = failed.undermined_by(note)
    assert (result.verdict, result.provisional, result.reason) == ("unchecked", "fail", note)
    drawn = Drawing(tuple(Lines.of(role, [[(0, 0), (1, 1)]]) for role in ("pass", "fail", "load")))
    assert [item.role for item in result.coloured(drawn).items] == ["unchecked", "doubtful", "load"]


def test_a_note_is_a_string_that_keeps_its_parts():
    note = Note("load", ("it is ", Quantity(3.048, "length"), " high"), "Wall", "give it", "wind")
    copy = pickle.loads(pickle.dumps(note))
    assert (copy, copy.kind, copy.key) == ("it is 3.05 m high (Wall): give it", "load", "wind")
    assert copy.text(US) == "it is 10.0 ft high (Wall): give it"


def test_every_usual_value_lies_in_its_range_and_has_a_reason():
    table = [each for each in vars(usual_values).values() if isinstance(each, Assumed)]
    for each in table:
        assert each.reason.endswith("."), each.what
        if each.ends and each.measure:
            assert min(each.ends) <= each.usual <= max(each.ends), each.what
