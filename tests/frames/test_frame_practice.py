"""Ordinary structures as engineers draw them, beside hand calculations."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import statique as st

approx = pytest.approx
STEEL, JOIST = st.Material.named("S355"), st.Section.i(0.15, 0.3, 0.0071, 0.0107, 0.015)
CHANNEL = st.Section.channel(0.075, 0.2, 0.006, 0.0125, 0.012)
SIMPLE = {0: "pinned", 1: "roller"}


def dead(*loads):
    return st.LoadCase([st.OwnWeight(), *loads], "permanent")


def down(members, load):
    return st.LineLoad(members, (0, 0, -load))


def continuous(spans, live, supports=None, **case):
    x = np.r_[0, np.cumsum(spans)]
    every = list(range(len(spans)))
    return st.Frame(
        np.c_[x, 0 * x],
        [(i, i + 1) for i in every],
        JOIST,
        STEEL,
        supports or dict.fromkeys(range(len(x)), "pinned"),
        {"G": dead(), "Q": st.LoadCase([down(every, live)], **case)},
        details=[st.Bracing(every, lateral_length=0)],
    )


def patterned_utilisation(result):
    assert result.verdict == "unchecked"
    return float(re.search(r" is (\d+\.\d+) ", result.reason).group(1))


@pytest.mark.parametrize("kind", ["imposed", "storage", "variable"])
def test_load_on_the_overhangs_cannot_be_counted_on_to_lift_the_span(kind):
    model = continuous([2.5, 7, 2.5], 20e3, {1: "pinned", 2: "roller"}, kind=kind)
    result = model.check()
    assert result.utilisation < 0.6
    assert patterned_utilisation(result) > 1


@pytest.mark.parametrize("case", [{"kind": "snow"}, {"kind": "imposed", "group": "arranged"}])
def test_snow_and_a_case_with_a_group_act_whole(case):
    model = continuous([2.5, 7, 2.5], 20e3, {1: "pinned", 2: "roller"}, **case)
    assert model.check().verdict == "pass"


def test_two_of_three_spans_hog_more_than_all_three():
    """7/60 of wL² against 1/10."""
    plastic, own = JOIST.plastic_modulus_y * 355e6, 1.35 * JOIST.area * 78.5e3 * 6**2 / 10
    limit = (plastic - own) / (1.5 * 7 / 60 * 6**2)
    loose = st.DesignRules(deflection_limit=100)
    under, over = (
        replace(continuous([6] * 3, share * limit, kind="imposed"), rules=loose).check()
        for share in (0.99, 1.05)
    )
    assert under.verdict == "pass"
    assert patterned_utilisation(over) == approx(1.05, abs=0.01)


def test_node_loads_are_patterned_whichever_way_the_plan_lies():
    x = np.array([0, 2.5, 6, 9.5, 12])
    nodes = Rotation.from_euler("z", 37, degrees=True).apply(np.c_[x, 0 * x, 0 * x])
    loads = st.NodeLoad([0, 2, 4], [(0, 0, -30e3), (0, 0, -90e3), (0, 0, -30e3)])
    result = st.Frame(
        nodes,
        [(i, i + 1) for i in range(4)],
        JOIST,
        STEEL,
        {1: "pinned", 3: "pinned"},
        {"G": dead(), "Q": st.LoadCase([loads], "imposed")},
        details=[st.Bracing(range(4), lateral_length=0)],
    ).check()
    assert patterned_utilisation(result) > 1 > result.utilisation


def test_a_pinned_edge_beam_does_not_hold_the_tips_of_two_cantilevers():
    nodes = [(0, 0, 0), (4, 0, 0), (0, 3, 0), (4, 3, 0)]
    cases = {"G": st.LoadCase([st.NodeLoad([1, 3], (0, 0, -24e3))], "permanent")}
    model = JOIST, STEEL, {0: "fixed", 2: "fixed"}, cases
    apart = st.Frame(nodes, [(0, 1), (2, 3)], *model).check()
    linked = st.Frame(nodes, [(0, 1), (2, 3), (1, 3)], *model, details=[st.Bar(2)]).check()
    assert (linked.provisional, linked.utilisation) == ("fail", approx(apart.utilisation))


def portal(seed, redrawn):
    """Redrawn, it is cut into pieces that run either way, renumbered, turned, mirrored, moved."""
    random = np.random.default_rng(seed)
    width, height, gravity, wind = random.uniform((5, 3, 2e3, 2e3), (9, 5, 6e3, 9e3))
    section, material = [(JOIST, STEEL), (st.Section.rectangle(0.14, 0.5), "GL24h")][seed % 2]
    nodes = [np.array(p, float) for p in [(0, 0, 0), (0, 0, height), (width, 0, height)]]
    nodes.append(np.array([width, 0, 0]))
    members, owners = [], []
    for owner in range(3):
        cuts = np.sort(random.choice(9, random.integers(1, 4), replace=False) + 1) / 10
        chain = [owner]
        for cut in cuts if redrawn else ():
            chain.append(len(nodes))
            nodes.append(nodes[owner] + cut * (nodes[owner + 1] - nodes[owner]))
        for pair in zip(chain, [*chain[1:], owner + 1], strict=True):
            members.append(pair[:: random.choice([1, -1])] if redrawn else pair)
            owners.append(owner)
    order = random.permutation(len(members))
    members, owners = np.array(members)[order], np.array(owners)[order]
    turn = Rotation.from_euler("z", random.uniform(0, 360), degrees=True).as_matrix() * [-1, 1, 1]
    turn = turn if redrawn else np.eye(3)
    beam = np.flatnonzero(owners == 1)
    result = st.Frame(
        np.array(nodes) @ turn.T + redrawn * random.uniform(-50, 50, 3),
        members,
        section,
        st.Material.named(material) if isinstance(material, str) else material,
        {0: "fixed", 3: "fixed"},
        {
            "G": dead(down(beam, gravity)),
            "S": st.LoadCase([down(beam, gravity)], "snow"),
            "W": st.LoadCase([st.NodeLoad(1, turn @ (wind, 0, 0))], "wind"),
        },
        up=np.where((owners == 1)[:, None], (0, 0, 1), turn[:, 0]),
    ).check()
    return result.verdict, [result.member_utilisations[owners == i].max() for i in range(3)]


@pytest.mark.parametrize("seed", range(8))
def test_how_a_portal_is_drawn_changes_no_verdict(seed):
    (verdict, used), (again, redrawn) = portal(seed, False), portal(seed, True)
    assert (again, redrawn) == (verdict, approx(used, rel=0.01))


def test_a_spring_that_counts_as_a_restraint_is_listed():
    for middle, listed in (("roller", False), (st.Support(z=1e6), True)):
        result = continuous([4, 4], 5e3, {0: "pinned", 1: middle, 2: "roller"}).check()
        assert any("spring support" in line for line in result.assumptions) == listed


def test_a_channel_that_nothing_keeps_from_twisting_cannot_pass():
    def beam(load, *details):
        cases = {"G": dead(down(0, load))}
        return st.Frame([(0, 0), (4, 0)], [(0, 1)], CHANNEL, STEEL, SIMPLE, cases, details=details)

    assert "shear centre" in beam(6e3).check().reason
    assert beam(6e3, st.Bracing(0, lateral_length=0)).check().verdict == "pass"
    assert beam(100.0).check().verdict == "pass"


@pytest.mark.parametrize(("thickness", "verdict"), [(0.009, "pass"), (0.007, "unchecked")])
def test_an_angle_whose_legs_are_fully_effective_is_not_of_class_4(thickness, verdict):
    """In S355 the legs are whole up to 11.3 thicknesses."""
    angle = st.Section.angle(0.09, 0.09, thickness)
    cases = {"G": st.LoadCase([st.NodeLoad(1, (0, 0, -10e3))], "permanent")}
    held = {0: "pinned", 1: st.Support(x=True, y=True)}
    strut = st.Frame.truss([(0, 0), (0, 1.5)], [(0, 1)], angle, STEEL, held, cases)
    assert strut.check().verdict == verdict
