"""Notches, copes and holes, against hand calculations, in a girder and in a frame alike."""

import math

import pytest

import statique as st
from statique.core.sections.net import net_section

C24, S355 = st.Material.named("C24"), st.Material.named("S355")
JOIST, BEAM = st.Section.rectangle(0.1, 0.2), st.Section.i(0.15, 0.3, 0.007, 0.011)
THROUGH = (-math.inf, math.inf)
SHARE = 0.6 / 1.3  # k_mod / γ_M under permanent load


def girder(section, material, span, load, cutouts, held=True):
    options = {"own_weight": False, "lateral_lengths": 0 if held else span, "cutouts": cutouts}
    return st.Girder([span], dead=load, sections=section, materials=material, **options).check()


def frame(section, material, span, load, cutouts, held=True, ends=("pinned", "roller")):
    cases = {"G": st.LoadCase([st.LineLoad(0, (0, 0, -load))], "permanent")}
    details = [st.Reduced(0, cutouts), st.Bracing(0, lateral_length=0 if held else span)]
    nodes, supports = [(0, 0), (span, 0)], dict(enumerate(ends))
    return st.Frame(nodes, [(0, 1)], section, material, supports, cases, details=details).check()


def used(result, name):
    return next((c.utilisation for c in result.checks if c.name == name), None)


either = pytest.mark.parametrize("check", [girder, frame])


def test_a_corner_cut_from_a_rectangle_leaves_an_angle():
    net = net_section(JOIST, (((-0.03, 1), (-0.08, 1)),))
    angle = st.Section.angle(0.1, 0.2, 0.02)
    assert net.area == pytest.approx(angle.area)
    assert net.inertias.sum() == pytest.approx(angle.inertia_y + angle.inertia_z)


def test_a_tie_with_a_notch_is_bent_by_its_eccentricity():
    net = net_section(JOIST, ((THROUGH, (-1, -0.05)),))
    assert net.stresses[0].max() == pytest.approx(1 / 0.015 + 0.025 / (0.1 * 0.15**2 / 6))


@either
@pytest.mark.parametrize(("load", "verdict"), [(2e3, "pass"), (5e3, "fail")])
@pytest.mark.parametrize("start", [0, 1.9])
def test_a_notch_at_a_support_splits(check, load, verdict, start):
    result = check(JOIST, C24, 2, load, st.Cutout(start, start + 0.1, z=(-1, -0.02)))
    k_v = 5 / (200**0.5 * ((0.6 * 0.4) ** 0.5 + 0.8 * 100 / 200 * (1 / 0.6 - 0.36) ** 0.5))
    stress = 1.5 * 1.35 * load / (0.67 * 0.1 * 0.12)
    assert used(result, "Splitting at a notch") == pytest.approx(stress / (k_v * SHARE * 4e6), 1e-4)
    assert result.verdict == verdict
    assert check(JOIST, C24, 2, load, []).verdict == "pass"


@either
def test_a_notch_opposite_the_support_only_loses_its_area(check):
    result = check(JOIST, C24, 2, 5e3, st.Cutout(0, 0.1, z=(0.02, 1)))
    stress = 1.5 * 1.35 * 5e3 / (0.67 * 0.1 * 0.12)
    assert used(result, "Shear at a cutout") == pytest.approx(stress / (SHARE * 4e6), 1e-4)
    assert (used(result, "Splitting at a notch"), result.verdict) == (None, "pass")


@either
def test_a_notch_in_the_span_fails_on_its_net_section(check):
    result = check(JOIST, C24, 2, 6e3, st.Cutout(0.975, 1.025, z=(0, 1)))
    stress = 1.35 * 6e3 * 2**2 / 8 / (0.1 * 0.1**2 / 6)
    assert used(result, "Stress at a cutout") == pytest.approx(stress / (SHARE * 24e6), 1e-4)
    assert result.verdict == "fail"


@either
def test_a_cope_is_checked_as_a_tee(check):
    result = check(BEAM, S355, 6, 15e3, st.Cutout(0, 0.25, z=(0.05, 1)))
    moment, tee = 1.35 * 15e3 * 0.25 * 5.75 / 2, st.Section.tee(0.15, 0.2, 0.007, 0.011)
    assert used(result, "Stress at a cutout") == pytest.approx(moment / tee.modulus_y / 355e6, 1e-4)
    assert result.verdict == "pass"


@either
def test_the_chords_of_a_web_opening_bend(check):
    result = check(BEAM, S355, 6, 15e3, st.Cutout(0.9, 1.1, z=(-0.06, 0.06)))
    net = (BEAM.inertia_y - 0.007 * 0.12**3 / 12) / 0.15
    chord, load = st.Section.tee(0.15, 0.09, 0.007, 0.011).modulus_y, 1.35 * 15e3
    peak = max(load * (x * (6 - x) / 2 / net + (3 - x) / 2 * 0.1 / chord) for x in (0.9, 1, 1.1))
    assert used(result, "Stress at a cutout") == pytest.approx(peak / 355e6, 2e-3)


@either
@pytest.mark.parametrize(
    ("section", "material", "span", "load", "cutouts", "words"),
    [
        (JOIST, C24, 2, 5e3, st.Cutout(0, 0.1, z=(-1, -0.02), enclosing=True), "safe side"),
        (JOIST, C24, 2, 5e3, st.Cutout(0.95, 1, z=(-1, -0.06)), "safe side"),
        (JOIST, C24, 2, 4e3, st.Cutout(0.5, 0.58, z=(-0.04, 0.04)), "large hole"),
        (BEAM, S355, 6, 8e3, st.Cutout(0, 0.5, z=(0.1, 1)), "plate may buckle"),
        (BEAM, S355, 6, 8e3, [st.Cutout(x, x + 0.1, z=(-0.05, 0.05)) for x in (1, 1.15)], "close"),
        (JOIST, C24, 6, 355, st.Cutout(2.5, 3.5, z=(0.03, 1)), "stiffness lost"),
        (JOIST, st.Material.named("wrought iron"), 2, 1e3, st.Cutout(0, 1, z=(0.09, 1)), "no rule"),
    ],
)
def test_what_no_rule_settles_is_unchecked(check, section, material, span, load, cutouts, words):
    result = check(section, material, span, load, cutouts)
    assert result.verdict == "unchecked"
    assert words in result.reason
    assert check(section, material, span, load, []).verdict == "pass"


def test_a_cut_end_that_is_joined_rigidly_asks_for_a_hinge():
    result = frame(BEAM, S355, 6, 15e3, st.Cutout(0, 0.1, z=(0.05, 1)), ends=("fixed", "fixed"))
    assert result.verdict == "unchecked"
    assert "hinge it" in result.reason


def test_a_notch_halfway_up_a_strut_counts_in_its_buckling():
    def post(*details):
        cases = {"G": st.LoadCase([st.NodeLoad(1, (0, 0, -23e3))], "permanent")}
        supports, section = {0: "pinned", 1: st.Support(x=True)}, st.Section.rectangle(0.15, 0.15)
        return st.Frame([(0, 0), (0, 3)], [(0, 1)], section, C24, supports, cases, details=details)

    assert post().check().verdict == "pass"
    assert post(st.Reduced(0, st.Cutout(1.5, 1.52, z=(0.005, 1)))).check().verdict == "unchecked"


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: st.Cutout(1, 0), "lesser first"),
        (lambda: st.Cutout(0, 1, z=0.05), "two numbers"),
        (lambda: st.Reduced(0, [(0, 1)]), "Cutout"),
        (lambda: girder(JOIST, C24, 2, 1e3, st.Cutout(0, 1)), "nothing is left"),
        (lambda: girder(JOIST, C24, 2, 1e3, st.Cutout(100, 200, z=(0, 1))), "beyond its length"),
        (lambda: frame(JOIST, C24, 2, 1e3, st.Cutout(100, 200, z=(0, 1))), "beyond its length"),
        (lambda: frame(st.Section(1, 1, 1, 1), C24, 2, 1, st.Cutout(0, 1)), "no outline"),
        (lambda: st.Girder([2], cutouts=st.Cutout(0, 1)), "no sections"),
    ],
)
def test_bad_cutouts_are_refused(build, words):
    with pytest.raises(st.InputError, match=words):
        build()
