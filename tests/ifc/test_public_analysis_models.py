"""Real exports of analysis models, against their stored results and against statics."""

from functools import cache

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import statique as st
from support.ifc_files import reactions
from support.reference import compare

POUND, INCH, GRAVITY = 4.44822162, 0.0254, 9.80665
PORTALS = ["bsi_portal_frame_ifc4x3_inch", "bsi_portal_frame_ifc4_bom", "ifc2ca_portal_01"]


@pytest.fixture(scope="module")
def checked(shared):
    return cache(lambda name: st.check_ifc(shared / "ifc" / f"{name}.ifc"))


def source(name, what):
    return {"id": f"ifc-{name}", "source": what}


@pytest.mark.parametrize("name", PORTALS)
def test_portal(checked, name):
    result, case = checked(name), "Structural Load Case #1"
    found = reactions(result, case) / (POUND * np.repeat([1, INCH], 3))
    stored = source(name, "buildingSMART portal frame: reactions stored in the file (lbf)")
    compare(stored, "vertical reactions", found[:, 2], [2278.53, 7321.47], rel=5e-4)
    plain = source(name, "The same portal by a plane frame calculation with no shear strain")
    compare(plain, "thrust", found[:, 0], [1454.86, -1454.86], rel=2e-4)
    compare(plain, "foot moments", found[:, 4], [69549, -46094], rel=2e-4)
    sway = result.structures[0].result.solution[case].displacements[1, 0]
    compare(plain, "sway", sway / INCH, -0.0166, abs=5e-5)
    explained = {c.quantity: c.explanation for c in result.comparisons}
    assert explained["reaction moments"].startswith("shear deformation")
    assert "times the stored values" in explained["displacements"]
    assert any("not believable" in line for line in result.assumptions) == name.startswith("bsi")


def test_three_bar_truss(checked):
    result = checked("ifctruss_three_bar_with_results")
    stored = source("three-bar-truss", "IfcTruss tutorial: results stored in the file (kN, m)")
    state = result.structures[0].result.solution["Load Group 1"]
    compare(
        stored, "bar forces", state.axial_forces / 1e3, [-65277.78, 53703.70, 57870.37], rel=1e-6
    )
    compare(stored, "movement", state.displacements[0, [0, 2]], [214.815, -195.833], rel=1e-5)
    assert len(result.comparisons) == 3
    assert max(comparison.difference for comparison in result.comparisons) < 1e-9
    assert result.verdict == "unchecked"


def test_fixed_beam(checked):
    result, weight = checked("etabs_fixed_beam_mm"), 0.09 * 2500 * GRAVITY
    force, moment = 10e3 + weight * 2, 10e3 + weight * 16 / 12
    case = source("etabs-fixed-beam", "Fixed-ended beam: PL/8 and wL²/12")
    compare(case, "Dead", reactions(result, "Dead")[0, [2, 4]], [force, -moment], rel=1e-9)
    assert reactions(result, "DCon1")[0, [2, 4]] == approx([1.5 * force, -1.5 * moment])
    assert result.verdict == "unchecked"


def test_slab_loads_reach_the_supports_of_the_two_storey_frame(checked):
    result = checked("etabs_two_storey_frame_mm")
    assert result.case("Live").total == approx([0, 0, 282e3], abs=1)
    assert result.case("floor finishing").total == approx([0, 0, 13.5e3], abs=1)
    assert len(result.case("Live").reactions) == 8
    assert (len(result.elements), result.counts["unchecked"]) == (45, 45)
    assert "walls that are left out would change the answer" in result.reason


def test_cantilever_in_undeclared_units(checked):
    result, weight = checked("blenderbim_cantilever"), 0.08 * 7800 * GRAVITY
    assert reactions(result, "Own weight")[0, [2, 4]] == approx([3 * weight, -4.5 * weight])
    tip = result.structures[0].result.solution["Own weight"].displacements[1, 2]
    assert tip == approx(-weight * 3**4 / (8 * 210e9 * 0.2 * 0.4**3 / 12))
    assert result.verdict == "unchecked"


def test_columns_alone_are_not_the_structure(checked):
    result = checked("ifc2ca_columns_and_plates")
    assert (result.verdict, result.counts["unchecked"]) == ("unchecked", 4)
    (account,) = result.accounts
    assert account.total[2] == approx(-(20 * 0.3 + 12 * 0.2 + 2 * 2.85 * 0.04) * 7800 * GRAVITY)
    assert account.applied + sum(force for _, force in account.left_out) == approx(account.total)


def test_axisvm_frame(checked):
    result = checked("axisvm_steel_frame_3d_ifc2x3")
    totals = {"Linienlast Rechteck": 108, "Linienlast Trapez": 189, "FL": 177.6, "Knotenlasten": 90}
    totals |= {f"Einzellast {n}": 15 for n in range(1, 7)}
    ours = [result.case(name).total[2] / 1e3 for name in totals]
    case = source("axisvm-frame", "AxisVM export: sums of the loads in the file (kN)")
    compare(case, "reactions", ours, list(totals.values()), rel=1e-6)
    weight = result.case("Eigengewicht").total[2]
    assert result.case("LoadComb_1").total[2] == approx(weight + 108e3 + 1.5 * 90e3)
    assert len(result.case("FL").reactions) == 6
    assert np.abs(reactions(result, "T-gleichmässig")).max() > 1
    assert not any(account.left_out for account in result.accounts)
    assert (len(result.elements), len(result.structures)) == (176 + 86, 1)


def test_a_load_on_a_slab_is_shared_by_its_columns(checked):
    result = checked("axisvm_slab_on_columns_ifc2x3")
    assert reactions(result, "ST1")[:, 2] == approx([25e3] * 4)
    assert result.case("Own weight").total[2] == approx(25e3 * (25 + 4 * 3.125 * 0.25**2))
    assert result.verdict == "unchecked"


def test_unjoined_members_cannot_be_solved(checked):
    result = checked("bim2fem_steel_building_unjoined")
    assert result.verdict == "unchecked"
    assert "cannot be solved as it stands: no member has a support" in result.reason
    assert "47 separate parts" in result.reason
