"""What the arguments of a Frame, a Girder or a Shell leave open decides nothing."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import statique as st
from statique.frames import check, doubts

approx = pytest.approx
STEEL = st.Material.named("S235")
JOIST = st.Section.i(0.15, 0.3, 0.0071, 0.0107, 0.015)
PLASTIC = 628.4e-6 * 235e6  # of an IPE 300, from the tables
WEIGHT = JOIST.area * STEEL.unit_weight
SIMPLE, HELD = {0: "pinned", 1: "roller"}, [st.Bracing(0, lateral_length=0)]


def load_for(share, span, factor=1.35):
    """The line load under which a simple span reaches that share of its plastic moment."""
    return (8 * share * PLASTIC / span**2 - 1.35 * WEIGHT) / factor


def dead(*loads):
    return st.LoadCase([st.OwnWeight(), *loads], "permanent")


def down(member, load):
    return st.LineLoad(member, (0, 0, -load))


def beam(share, **more):
    cases = {"G": dead(down(0, load_for(share, 5)))}
    return st.Frame([(0, 0), (5, 0)], [(0, 1)], JOIST, STEEL, SIMPLE, cases, **more)


def keys(result):
    return [question.key for question in result.questions]


def roles(result):
    return {item.role for item in result.drawing().items if len(item.points)}


def test_a_beam_that_fails_only_for_want_of_restraint_is_a_question():
    result = beam(0.8).check()
    assert (result.verdict, result.provisional, keys(result)) == ("unchecked", "fail", ["details"])
    assert result.questions[0].text.endswith("passes if restrained all along.")
    assert result.member_verdicts.tolist() == ["unchecked"]
    assert roles(result) & {"pass", "fail", "doubtful"} == {"doubtful"}
    assert pickle.loads(pickle.dumps(result)).questions[0].text == result.questions[0].text
    held = beam(0.8, details=HELD).check()
    assert (held.verdict, held.utilisation) == ("pass", approx(0.8, rel=2e-3))
    free = beam(0.8, details=[st.Bracing(0, lateral_length=5)]).check()
    assert (free.verdict, free.utilisation) == ("fail", approx(result.utilisation))


@pytest.mark.parametrize(("share", "verdict"), [(0.3, "pass"), (1.1, "fail")])
def test_restraint_is_not_asked_for_where_it_changes_nothing(share, verdict):
    result = beam(share).check()
    assert (result.verdict, result.questions) == (verdict, ())


def test_beside_a_sure_failure_a_beam_in_doubt_is_not_red():
    nodes = [(x, 3 * level) for level in range(3) for x in (0, 5)]
    supports = dict(enumerate(["pinned", "roller"] * 3))
    cases = {"G": dead(*(down(m, load_for(share, 5)) for m, share in enumerate((1.1, 0.8, 0.3))))}
    result = st.Frame(nodes, [(0, 1), (2, 3), (4, 5)], JOIST, STEEL, supports, cases).check()
    assert (result.verdict, result.questions) == ("fail", ())
    assert result.member_verdicts.tolist() == ["fail", "unchecked", "pass"]
    assert result.member_reasons[1].startswith("would fail on assumed values")
    assert roles(result) >= {"fail", "doubtful", "pass"}


@pytest.mark.parametrize(
    ("name", "as_permanent", "provisional", "verdict"),
    [
        ("dead", 0.95, "pass", "pass"),
        ("dead lift", 0.85, "pass", "pass"),
        ("dead lift", 0.95, "pass", "unchecked"),  # 1.5 / 1.35 of it is over 1
        ("F", 0.95, "fail", "unchecked"),
        ("F", 1.05, "fail", "fail"),
    ],
)
def test_a_name_decides_only_where_it_is_a_kind_and_no_more(
    name, as_permanent, provisional, verdict
):
    loads = [down(0, load_for(as_permanent, 3))]
    frame = st.Frame([(0, 0), (3, 0)], [(0, 1)], JOIST, STEEL, SIMPLE, details=HELD)
    result = replace(frame, cases={"G": dead(), name: loads}).check()
    assert (result.provisional, result.verdict) == (provisional, verdict)
    assert keys(result) == ["cases"] * (verdict == "unchecked")
    given = replace(frame, cases={"G": dead(), name: st.LoadCase(loads, "permanent")}).check()
    assert given.utilisation == approx(as_permanent, rel=2e-3)
    assert given.verdict == ("pass" if as_permanent < 1 else "fail")


@pytest.mark.parametrize("share", [0.09, 0.97, 1.04, 1.55])
@pytest.mark.parametrize(
    "factors", [{"permanent": 1.35}, {"dead": 1.35, "live": 1.5}, {"Dead load": 1.35, "snow": 1.5}]
)
def test_cases_named_after_their_kinds_have_their_verdict(factors, share):
    load = 8 * share * PLASTIC / 3**2 / sum(factors.values())
    cases = {name: [down(0, load)] for name in factors}
    result = st.Frame([(0, 0), (3, 0)], [(0, 1)], JOIST, STEEL, SIMPLE, cases, details=HELD).check()
    assert result.verdict == ("pass" if share < 1 else "fail")
    assert result.utilisation == approx(share, rel=2e-3)


@pytest.mark.parametrize(
    "cases",
    [
        {"dead roof": [down(0, 5e3)]},
        {"dead roof": [down(0, 5e3)], "Q": [down(0, 5e3)]},
        {"G": [st.OwnWeight(), down(0, 5e3)], "Q": [down(0, 5e3)]},
    ],
)
def test_a_light_load_passes_whatever_its_kind(cases):
    frame = st.Frame([(0, 0), (3, 0)], [(0, 1)], JOIST, STEEL, SIMPLE, cases, details=HELD)
    assert frame.check().verdict == "pass"


def test_two_unnamed_cases_may_never_act_together():
    loads = [down(0, load_for(0.7, 3))]
    cases = {"G": dead(), "A": loads, "B": loads}
    result = st.Frame([(0, 0), (3, 0)], [(0, 1)], JOIST, STEEL, SIMPLE, cases, details=HELD).check()
    assert (result.provisional, result.verdict, keys(result)) == ("fail", "unchecked", ["cases"])


def portal(wind):
    nodes, members = [(0, 0), (0, 3), (5, 3), (5, 0)], [(0, 1), (1, 2), (2, 3)]
    cases = {"G": dead(down(1, 1e3))}
    return st.Frame(nodes, members, JOIST, STEEL, {0: "fixed", 3: "fixed"}, cases, wind=wind)


def test_wind_on_bare_members_passes_only_where_they_are_said_to_be_bare():
    untold = portal(st.Wind(pressure=500)).check()
    assert (untold.verdict, keys(untold)) == ("unchecked", ["wind.clad_width"])
    assert set(untold.member_verdicts) == {"unchecked"}
    bare = portal(st.Wind(pressure=500, clad_width=0)).check()
    assert (bare.verdict, bare.utilisation) == ("pass", approx(untold.utilisation))
    assert portal(st.Wind(pressure=200e3)).check().verdict == "fail"
    with pytest.raises(st.InputError, match="clad_width"):
        st.Wind(pressure=500, clad_width=-1)


def test_nothing_is_checked_twice_where_no_doubt_can_matter(monkeypatch):
    trials = []

    def counted(frame):
        trials.append(frame)
        return check.check_frame(frame)

    monkeypatch.setattr(doubts, "check_frame", counted)
    beam(0.3).check(), beam(1.1, details=HELD).check()
    assert not trials
    beam(0.8).check()
    assert len(trials) == 1


def test_a_girder_asks_for_its_restraint_span_by_span():
    def girder(*shares, **more):
        loads = [load_for(share, 5) for share in shares]
        hinges = [5] * (len(shares) - 1)
        made = {"sections": JOIST, "materials": STEEL, "hinges": hinges}
        return st.Girder([5] * len(shares), dead=loads, **made, **more).check()

    untold = girder(0.8)
    assert (untold.verdict, keys(untold)) == ("unchecked", ["lateral_lengths"])
    assert set(untold.stretch_verdicts) == {"unchecked"}
    assert roles(untold) & {"pass", "fail", "doubtful"} == {"doubtful"}
    assert girder(0.8, lateral_lengths=5).verdict == "fail"
    assert girder(0.8, lateral_lengths=0).verdict == "pass"
    both = girder(1.1, 0.8)
    first, second = np.reshape(both.stretch_verdicts, (2, -1))
    assert (both.verdict, "fail" in first, "fail" in second) == ("fail", True, False)


def test_a_shell_does_not_fail_on_wind_coefficients_that_stand_in():
    angles = np.linspace(0, np.pi / 2, 200)
    meridian = 10 * np.c_[np.sin(angles), np.cos(angles)]
    made = {"thickness": 0.08, "material": st.Material.named("C30/37"), "reinforcement": 60e3}
    dome = st.RevolvedShell(meridian=meridian, **made)
    assert dome.check().verdict == "pass"
    result = replace(dome, wind=st.Wind(pressure=20e3)).check()
    assert (result.provisional, result.verdict) == ("fail", "unchecked")
    assert keys(result) == ["wind.coefficients"]
    assert replace(dome, wind=st.Wind(pressure=20e3), reinforcement=1e3).check().verdict == "fail"
