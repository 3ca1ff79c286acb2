"""Faults that need mechanics which Statique does not have yet. Each fails until it is mended."""

import math

import pytest

import statique as st

STONE = st.Masonry(22e3, 2e6, 0.6)
FLOOR = st.Foundation(on_structure=True)


def still_open(reason):
    return pytest.mark.xfail(strict=True, raises=AssertionError, reason=reason)


@still_open("Fill does not press sideways on a buried vault")
def test_a_tall_culvert():
    """Under Rankine's pressure its line needs 1.76 times the ring."""
    masonry, fill = st.Masonry(20e3, 5e6, 0.6), st.Fill(3, 19e3, 30)
    assert st.Vault.parabolic(3, 3, 0.215, masonry=masonry, fill=fill).check().verdict != "pass"


@still_open("Fill at rest does not hold the haunches of a bridge")
def test_a_filled_semicircle():
    masonry, fill = st.Masonry(20e3, 5e6, 0.6), st.Fill(0.9, 19e3, 35)
    assert st.Bridge.circular(15, 7.5, 0.57, masonry=masonry, fill=fill).check().stands


@still_open("A slender vault is not checked for buckling")
def test_a_ring_of_50_mm_on_20_m():
    """Clamped and uncracked, with E = 5 GPa, it buckles under 0.43 of its weight."""
    vault = st.Vault.circular(20, 2, 0.05, masonry=st.Masonry(18e3, 2e6, 0.6))
    assert vault.check().verdict != "pass"


@still_open("A wall's beds have no margin against sliding, though its base has")
def test_a_bed_on_the_point_of_sliding():
    loads = {"surcharges": [st.Surcharge.uniform(8e3)], "factors": "EN 1997 DA1"}
    ground, section = st.Foundation(300e3, friction=0.7), [(0, 0), (2.6, 0), (2.6, 4), (1.6, 4)]
    smooth, sand = st.Masonry(22e3, 2e6, 0.4), st.Soil(19e3, 30, 0)
    assert st.Wall(section, smooth, sand, foundation=ground, **loads).check().verdict != "pass"


@still_open("A reinforced wall is not checked for its axial load")
def test_a_reinforced_wall_at_30_mpa():
    bars = {"reinforced": True, "moment_capacity": 1e3, "shear_capacity": 1e3}
    wall = st.Wall.rectangular(6, 0.1, STONE, top_load=3e6, foundation=FLOOR, **bars)
    assert wall.check().verdict != "pass"


@still_open("The hinges of a spread ring do not move")
def test_a_ring_spread_by_a_tenth():
    """With t/R = 0.13 over 160°, it falls at 7.3 %."""
    inner, half = 4.675, math.radians(80)
    span, rise = 2 * inner * math.sin(half), inner * (1 - math.cos(half))
    assert not st.Bridge.circular(span, rise, 0.65, 16, spread=span / 10).check().stands


@still_open("A tower's earthquake load does not grow with height")
def test_a_shaken_tower():
    """The same base shear at 2h/3 gives e = 0.93 m, where the kern is 0.745 m."""
    assert st.Tower.shaft(20, 2, 0.6, masonry=STONE, acceleration=0.07).check().verdict != "pass"


@still_open("The prop's force is chosen for the thrust line, and not for buckling too")
def test_more_wind_never_eases_the_buckling_of_a_propped_wall():
    def used(pressure):
        loads = {"top_load": 75e3, "top_eccentricity": 0.017, "side_pressure": pressure}
        masonry = st.Masonry(18e3, 1.3e6, 0.7)
        wall = st.Wall.rectangular(4.25, 0.186, masonry, propped=True, foundation=FLOOR, **loads)
        return wall.check().utilisation

    assert used(330) >= used(275)
