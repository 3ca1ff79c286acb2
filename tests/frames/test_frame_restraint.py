"""What counts as holding a member, and so shortens the length over which it buckles."""

import numpy as np
import pytest

import statique as st
from statique.frames.checks.physical_members import Runs

approx = pytest.approx
STEEL, JOIST = st.Material.named("S355"), st.Section.i(0.15, 0.3, 0.0071, 0.0107, 0.015)
BEAM, HALVES = [(0, 0, 0), (4, 0, 0), (8, 0, 0)], [(0, 1), (1, 2)]
TWIN, TWIN_HALVES = [(x, 3, 0) for x in (0, 4, 8)], [(3, 4), (4, 5)]


def lengths(nodes, members, fixed, plane=False, details=()):
    model = st.Frame(nodes, members, JOIST, STEEL, dict.fromkeys(fixed, "fixed"), details=details)
    return Runs(model.structure).buckling_lengths([], plane)


@pytest.mark.parametrize(
    ("tip", "plane"), [((4, 0, 1), True), ((4, 0, 1), False), ((4, 2, 0), False)]
)
def test_a_bracket_holds_nothing(tip, plane):
    found = lengths([*BEAM, tip], [*HALVES, (3, 1)], (0, 2), plane)
    assert found[:2] == approx(8)
    assert found[2] == approx(2 * np.hypot(*tip[1:]))


def test_a_corbel_does_not_turn_a_failing_column_into_a_pass():
    cases = {"dead": [st.NodeLoad(2, (0, 0, -280e3))]}
    nodes, held = [(0, 0), (0, 3), (0, 6), (0.2, 3)], {0: "pinned", 2: st.Support(x=True)}
    plain = st.Frame(nodes[:3], HALVES, JOIST, STEEL, held, cases).check()
    fitted = st.Frame(nodes, [*HALVES, (1, 3)], JOIST, STEEL, held, cases).check()
    assert (fitted.verdict, fitted.utilisation) == ("fail", approx(plain.utilisation))


def test_a_cantilever_stays_one_whatever_hangs_from_it():
    nodes = [(0, 0), (2, 0), (4, 0), (2, -1), (4, 0.5)]
    found = lengths(nodes, [(1, 0), (1, 2), (1, 3), (2, 4)], [0], plane=True)
    assert found == approx(np.array([(8, 8, 9), (8, 8, 9), (2, 2, 2), (1, 1, 1)]))


@pytest.mark.parametrize(
    ("extra", "pinned", "expected"),
    [([(1, 4)], [], 4), ([(1, 4)], [4], 8), ([(1, 4), (0, 4)], [4, 5], 4)],
    ids=["rigid cross beam", "pinned strut", "strut and diagonal"],
)
def test_two_linked_beams_tip_together_unless_twist_or_sway_is_held(extra, pinned, expected):
    details = [st.Bar(pinned)] if pinned else []
    found = lengths(BEAM + TWIN, HALVES + TWIN_HALVES + extra, (0, 2, 3, 5), details=details)
    assert found[:4, 2] == approx(expected)


@pytest.mark.parametrize(
    ("foot", "details", "expected"),
    [((4, 0, -3), [], 4), ((4, 0, -3), [st.Bar(2)], 8), ((4, 3, 0), [st.Bar(2)], 4)],
    ids=["column", "pinned prop", "strut to a wall"],
)
def test_what_holds_a_beam_from_the_ground(foot, details, expected):
    found = lengths([*BEAM, foot], [*HALVES, (3, 1)], (0, 2, 3), details=details)
    assert found[:2, 2] == approx(expected)


def test_a_ridge_in_space_is_not_held_by_its_kink():
    assert lengths([(0, 0), (4, 3), (8, 0)], HALVES, (0, 2))[:, 2] == approx(10)


@pytest.mark.parametrize("plane", [True, False])
def test_a_support_that_only_stops_sliding_holds_nothing(plane):
    def found(supports):
        return Runs(st.Frame(BEAM, HALVES, JOIST, STEEL, supports).structure).buckling_lengths(
            [], plane
        )

    assert found({0: "roller", 1: st.Support(x=True), 2: "roller"}) == approx(8)
    assert found({0: "fixed", 2: st.Support(x=True)}) == approx(16)
    assert found({0: "pinned", 2: st.Support(x=True, ry=True)}) == approx(16)
    assert found({0: "roller", 1: st.Support(rx=True), 2: "roller"}) == approx(4)


@pytest.mark.parametrize("plane", [True, False])
@pytest.mark.parametrize("stay", [st.Tie(1), st.Bar(1)])
def test_the_tip_of_a_jib_is_not_held_by_its_stay(plane, stay):
    assert lengths([(0, 0), (5, 0), (3, 2)], HALVES, (0, 2), plane, [stay])[0, 2] == approx(10)


def test_a_knee_brace_does_not_hold_the_head_of_a_gallows():
    nodes = [(0, 0), (0, 3), (0, 4), (1, 4), (3, 4)]
    found = lengths(nodes, [(0, 1), (1, 2), (2, 3), (3, 4), (1, 3)], [0], plane=True)
    assert found[:3, 2] == approx(10)
