"""Passes that slab continuity, or the moment on a column's face, could overturn."""

import re

import numpy as np
import pytest

import statique as st
from support.ifc_files import PINNED, ROLLER, Builder
from support.physical import (
    IPE300,
    Building,
    assert_accounted,
    checked,
    element,
    i_area,
    reactions,
    structure,
    turned,
)

approx = pytest.approx


def second_utilisation(found):
    return float(re.search(r"it fails \(.*: ([\d.]+)\)", found.reason)[1])


def floor(lines, cuts=(), material="slab", **where):
    """Beams of 5 m span at each y of `lines`, under slabs that are drawn apart at the `cuts`."""
    building = Building(**where)
    for x in (0, 5):
        building.wall(f"W{x}", (x - 0.15, -0.5, 0), (x + 0.15, lines[-1] + 0.5, 3))
    for index, y in enumerate(lines):
        building.beam(f"B{index}", (-0.15, y, 3.15), (5.15, y, 3.15))
    for low, high in zip((0, *cuts), (*cuts, lines[-1]), strict=True):
        building.slab(f"S{low}", (0, low, 3.3), (5, high, 3.4), material)
    return building


def imposed_for(building, used):
    """The load that uses the inner beam so much, with the slab cut over it."""
    given = {"finishes": 0, "lateral_restraint": True, "continuous_slabs": False}
    low, high = (
        element(checked(building, imposed=q, **given), "B1").utilisation for q in (10e3, 20e3)
    )
    return 10e3 + 10e3 * (used - low) / (high - low)


@pytest.mark.parametrize(
    ("lines", "gain", "more"),
    [
        ((0, 3, 6), 1 / 4, {}),
        ((0, 3, 6), 1 / 4, {"cuts": (3,)}),
        ((0, 4.5, 6), 7 / 12, {"millimetres": True, "placement": turned(115, (5e3, 20, -3))}),
    ],
)
def test_an_inner_beam_passes_only_with_what_two_continuous_spans_add(lines, gain, more):
    building = floor(lines, **more)
    given = {"imposed": imposed_for(building, 0.9), "finishes": 0, "lateral_restraint": True}
    result = checked(building, **given)
    inner = element(result, "B1")
    assert (inner.verdict, structure(result, "B1").verdict) == ("unchecked", "unchecked")
    assert inner.utilisation == approx(0.9, rel=0.01)
    assert second_utilisation(inner) == approx(0.9 * (1 + gain), rel=0.02)
    assert element(result, "B2").verdict == "pass"
    assert reactions(result, "Imposed")[:, 5].sum() == approx(given["imposed"] * 30, rel=3e-3)
    assert_accounted(result)
    assert element(checked(building, continuous_slabs=False, **given), "B1").verdict == "pass"
    given["imposed"] = imposed_for(building, 0.97 / (1 + gain))
    assert element(checked(building, **given), "B1").verdict == "pass"


def test_panels_that_end_on_a_beam_do_not_run_on():
    building = floor((0, 3, 6), (3,), "timber")
    result = checked(
        building, imposed=imposed_for(building, 0.95), finishes=0, lateral_restraint=True
    )
    assert element(result, "B1").verdict == "pass"


def test_the_surplus_follows_the_load_down():
    """The middle joist rests on the middle of a girder, which carries nothing else."""
    building = Building()
    building.wall("W5", (4.85, -0.5, 0), (5.15, 6.5, 3.3))
    for y in (0, 6):
        building.wall(f"P{y}", (-0.5, y - 0.15, 0), (0.5, y + 0.15, 3))
    building.beam("B1", (0, -0.15, 3.15), (0, 6.15, 3.15))
    for y in (0, 3, 6):
        building.beam(f"J{y}", (-0.1, y, 3.55), (5.15, y, 3.55), (0.2, 0.5, 0.01, 0.016))
    building.slab("S", (0, 0, 3.8), (5, 6, 3.9))
    given = {"imposed": 5e3, "finishes": 0, "lateral_restraint": True, "joints": "rigid"}
    used = element(checked(building, **given), "B1").utilisation
    given["imposed"] = (5e3 + 2.9e3) * 0.92 / used - 2.9e3
    assert element(checked(building, continuous_slabs=False, **given), "B1").verdict == "pass"
    result = checked(building, **given)
    assert "continuous_slabs" in element(result, "B1").reason
    assert element(result, "J3").verdict == "pass"
    frame = structure(result, "B1")
    girder = [name.startswith("B1") for name in frame.frame.member_names]
    assert set(frame.member_verdicts[girder]) == {"unchecked"}


def test_an_analysis_model_has_the_same_reserve():
    def inner(used, **given):
        builder = Builder()
        for y in (0, 2, 4):
            ends = builder.node((0, y, 0), PINNED), builder.node((2, y, 0), ROLLER)
            builder.member(*ends, Name=f"B{y}")
        slab = builder.surface([(0, 0, 0), (2, 0, 0), (2, 4, 0), (0, 4, 0)])
        builder.area_load(builder.case(), slab, (0, 0, -used))
        return element(
            st.check_ifc(builder.file, st.IfcSettings(snow=0, finishes=0, **given)), "B2"
        )

    load = 0.9 * 100e3 / inner(100e3).utilisation
    cut, running = inner(load, continuous_slabs=False), inner(load)
    assert (cut.verdict, running.verdict) == ("pass", "unchecked")
    assert second_utilisation(running) == approx(1.25 * cut.utilisation, rel=0.015)


@pytest.mark.parametrize("where", [{}, {"placement": turned(37, (4e3, -9e3, 270))}])
def test_a_pinned_beam_bends_its_column_from_100_mm_off_the_face(where):
    """Posts 0.1 m square take R (0.05 + 0.1), and nothing but R in the first model."""
    building = Building(**where)
    for x in (0, 2):
        building.column(f"C{x}", (x, 0, 0), 0.65, (0.1, 0.1), "timber")
    building.beam("B", (0.05, 0, 0.5), (1.95, 0, 0.5))
    given = {"supports": "fixed", "joints": "pinned"}
    assert checked(building, line_load=5e3, **given).verdict == "pass"
    result = checked(building, line_load=20e3, **given)
    post = element(result, "C0")
    assert (post.verdict, element(result, "B").verdict) == ("unchecked", "pass")
    assert post.utilisation < 0.3
    assert "faces of their columns" in post.reason
    assert np.abs(reactions(result, "Imposed")[:, 3]).max() < 1e-3
    # EN 1995-1-1, 6.19, for C24: medium term, with the depth factor on bending.
    force = 1.5 * 20e3 + 1.35 * 78.5e3 * i_area(*IPE300)
    bending, crushing = 0.8 / 1.3 * np.array([24e6 * 1.5**0.2, 21e6])
    expected = (force / 0.1**2 / crushing) ** 2 + force * 0.15 * 6 / 0.1**3 / bending
    assert second_utilisation(post) == approx(expected, rel=0.1)
