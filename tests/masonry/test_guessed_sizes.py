"""In Python, a size or a ground that is left to the solver never decides."""

import pickle

import numpy as np
import pytest

import statique as st
from statique.masonry.vault.result import judge_vault

STONE = st.Masonry(22e3, 5e6, 0.6)


def test_a_guessed_ring_gives_the_thickness_needed():
    """A semicircle on its intrados stands from t/R = 0.1075 on the centre line (Ochsendorf)."""
    result = st.Vault.circular(10, 5, voussoirs=180, zone=1).check()
    (question,) = result.questions
    assert (result.verdict, result.provisional, question.key) == ("unchecked", "pass", "thickness")
    assert question.threshold.value == pytest.approx(5 * 0.1075 / (1 - 0.1075 / 2), rel=0.004)
    assert "needs 0.5" in question.text
    assert pickle.loads(pickle.dumps(result)).questions[0].text == question.text
    assert {"pass", "caution", "fail"}.isdisjoint(item.role for item in result.drawing().items)


def test_a_guessed_ring_does_not_fail_either():
    result = st.Vault.circular(10, 5).check()
    assert (result.verdict, result.provisional) == ("unchecked", "fail")
    assert "doubtful" in {item.role for item in result.drawing().items}
    typed = st.Vault.circular(10, 5, result.vault.ring.thickness).check()
    assert (typed.verdict, typed.provisional, typed.questions) == ("fail", "fail", ())


def test_each_guessed_size_of_a_bridge_is_asked_for():
    def bridge(**sizes):
        given = {"masonry": STONE, "fill": st.Fill(0.5, 19e3, 35), "train": st.Train([50e3], [0])}
        return st.Bridge.circular([8, 8], 2, voussoirs=14, pier_height=3, **given, **sizes).check()

    assert {each.key for each in bridge().questions} == {"thickness", "pier_thickness"}
    (question,) = bridge(pier_thickness=1.5).questions
    needed = question.threshold.value
    assert bridge(pier_thickness=1.5, thickness=needed).verdict == "pass"
    assert bridge(pier_thickness=1.5, thickness=0.98 * needed).verdict == "fail"


def test_a_guessed_ring_stays_one_on_its_abutments():
    result = st.Bridge.under(st.Vault.circular(6, 1.5, masonry=STONE), None, None).check()
    assert (result.verdict, result.provisional) == ("unchecked", "pass")


def test_a_wall_that_overturns_fails_on_any_ground():
    """Rankine, h = 4 m: 68 kN·m against the 16 of a wall 0.6 m thick."""
    result = st.Wall.rectangular(4, 0.6, STONE, soil=st.Soil(19e3, 30, 0)).check()
    assert (result.verdict, result.questions) == ("fail", ())
    shown = {check.name: result.shown_verdict(check) for check in result.checks}
    assert (shown["Overturning"], shown["Bearing capacity"]) == ("fail", "unchecked")
    assert "Bearing" not in result.reason


def test_the_friction_of_the_soil_behind_does_not_fail_the_base():
    ground = st.Foundation(500e3)
    result = st.Wall.rectangular(
        4, 2.8, STONE, soil=st.Soil(19e3, 18, 0), foundation=ground
    ).check()
    assert (result.verdict, result.provisional) == ("unchecked", "fail")
    assert result.questions[0].key == "foundation.friction"


@pytest.mark.parametrize("seed", range(30))
def test_the_quick_verdict_of_the_ends_is_that_of_the_full_check(seed):
    random = np.random.default_rng(seed)
    masonry = st.Masonry(22e3, 10 ** random.uniform(5.5, 6.7), random.uniform(0.3, 0.8))
    load = st.VaultLoad(random.uniform(-3, 3), random.uniform(0, 30e3))
    sizes = 8, random.uniform(1, 3), random.uniform(0.3, 0.9), 20
    vault = st.Vault.circular(*sizes, masonry=masonry, fill=st.Fill(0.4), loads=[load])
    quick, full = judge_vault(vault), vault.check()
    assert (quick.verdict, quick.state) == (full.verdict, full.state)
    assert quick.utilisation >= full.utilisation * (1 - 1e-4)
