"""Joining, supports and floor loads of physical models, against closed forms."""

import pickle

import numpy as np
import pytest

from statique.core.solids import Solid
from statique.ifc.physical.geometry.bodies import solid_of
from statique.ifc.physical.loadpath.strips import strips_of
from support.physical import (
    HEB200,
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

STEEL = 78.5e3
BEAM_WEIGHT = STEEL * i_area(*IPE300)
TOLD = {"supports": "pinned", "joints": "rigid", "lateral_restraint": True}


def inertia(width, depth, web, flange):
    return (width * depth**3 - (width - web) * (depth - 2 * flange) ** 3) / 12


def portal(gap=0.01, **where):
    """6 m by 4 m on the axes. The beam stops short of the columns, flush with their heads."""
    building = Building(**where)
    for x in (0, 6):
        building.column(f"C{x}", (x, 0, 0), 4.15)
    building.beam("B", (0.1 + gap, 0, 4), (5.9 - gap, 0, 4))
    return building


def floor(spacing=3.0, bays=2, span=5.0, bears=True, overhang=0.0, **where):
    """Beams along x on two walls, under a slab that stops on the axes of the outer beams."""
    building, width = Building(**where), bays * spacing
    for x in (0, span):
        building.wall(f"W{x:g}", (x - 0.15, -0.5, 0), (x + 0.15, width + 0.5, 3), bears=bears)
    for bay in range(bays + 1):
        building.beam(f"B{bay}", (-0.15, bay * spacing, 3.15), (span + 0.15, bay * spacing, 3.15))
    building.slab("S", (0, 0, 3.3), (span, width + overhang, 3.4))
    return building


def peak_moment(girder):
    return girder.characteristic.moment_max.max()


@pytest.mark.parametrize(
    "where", [{}, {"millimetres": True, "placement": turned(37, (4e3, -9e3, 270))}]
)
def test_a_portal_joined_across_its_gaps_has_the_two_hinged_thrust(where):
    result = checked(portal(**where), line_load=10e3, **TOLD)
    k = inertia(*IPE300) / inertia(*HEB200) * 4 / 6
    rows = reactions(result, "Imposed")
    assert rows[:, 5] == approx([30e3, 30e3])
    assert np.hypot(*rows[:, 3:5].T) == approx(10e3 * 6**2 / (4 * 4 * (2 * k + 3)), rel=2e-3)
    assert [e.verdict for e in result.elements] == ["pass"] * 3
    assert result.verdict == "pass"
    assert any("largest gap is 10.0 mm" in text for text in result.assumptions)
    assert_accounted(result)
    assert pickle.loads(pickle.dumps(result)).verdict == "pass"


@pytest.mark.parametrize(("key", "word"), [("joints", "rigid or pinned"), ("supports", "feet")])
def test_a_guess_about_joints_or_feet_rules_a_pass_out(key, word):
    result = checked(portal(), line_load=10e3, **(TOLD | {key: "auto"}))
    assert {e.verdict for e in result.elements} == {"unchecked"}
    assert word in element(result, "B").reason


def test_no_pass_without_a_load_or_with_one_that_reaches_nothing():
    assert "no imposed load" in element(checked(portal(), **TOLD), "B").reason
    assert "line_load" in element(checked(portal(), imposed=2e3, **TOLD), "B").reason


def test_a_beam_can_fail_under_its_own_weight_alone():
    building = Building()
    building.beam("B", (0, 0, 3), (30, 0, 3), (0.055, 0.1, 0.004, 0.006))
    assert checked(building, supported=["B"]).verdict == "fail"
    assert (checked(building).verdict, checked(building).provisional) == ("unchecked", "fail")


def test_pinned_joints_pass_on_no_moment():
    result = checked(portal(), line_load=10e3, supports="fixed", joints="pinned")
    assert np.abs(reactions(result, "Imposed")[:, 3]).max() < 1e-3


def test_pinned_joints_on_pinned_feet_are_no_pass():
    result = checked(portal(), line_load=10e3, supports="pinned", joints="pinned")
    assert "mechanism" in element(result, "B").reason
    assert result.verdict == "unchecked"


def test_the_tolerance_follows_the_section_and_the_settings():
    assert len(checked(portal(gap=0.09)).structures) == 1
    assert len(checked(portal(gap=0.11)).structures) == 3
    assert len(checked(portal(gap=0.11), join_tolerance=0.2).structures) == 1


def test_a_beam_beside_a_column_keeps_its_eccentricity():
    building = Building()
    for x in (0, 6):
        building.column(f"C{x}", (x, 0, 0), 4.15)
    building.beam("B", (0, 0.175, 4), (6, 0.175, 4))
    (case,) = (
        c for c in checked(building, line_load=10e3, supports="fixed").cases if c.name == "Imposed"
    )
    assert [r.moment[0] for r in case.reactions] == approx([30e3 * 0.175] * 2)


def test_beams_that_cross_without_touching_are_not_joined():
    building = Building()
    building.beam("A", (-3, 0, 0), (3, 0, 0))
    building.beam("B", (0, -3, 0.35), (0, 3, 0.35))
    assert len(checked(building).structures) == 2


@pytest.mark.parametrize("shape", [IPE300, (0.2, 0.4)])
def test_a_joist_lying_on_two_girders_is_simply_supported(shape):
    building, top = Building(), 3 + shape[1]
    for y in (-2, 2):
        building.wall(f"W{y}", (-1, y - 0.1, 0), (6, y + 0.1, 3))
    for x in (0, 5):
        building.beam(
            f"G{x}", (x, -2.1, 3 + shape[1] / 2), (x, 2.1, 3 + shape[1] / 2), shape, "timber"
        )
    building.beam("J", (-0.5, 0, top + 0.1), (5.5, 0, top + 0.1), (0.1, 0.2), "timber")
    frame = structure(checked(building, line_load=1e3), "J")
    bars = [i for i, name in enumerate(frame.frame.member_names) if name.startswith("J")]
    sagging = frame.solution["Imposed"].extremes.greatest[bars, 4].max()
    assert sagging == approx(1e3 * (5**2 / 8 - 0.5**2 / 2), rel=0.02)


@pytest.mark.parametrize(
    "where", [{}, {"millimetres": True, "placement": turned(115, (50, 20, -3))}]
)
def test_a_slab_loads_each_beam_by_its_width(where):
    result = checked(floor(**where), imposed=2e3, finishes=500.0, lateral_restraint=True)
    pressure = 25e3 * 0.1 + 500 + 2e3
    for name, width in (("B0", 1.5), ("B1", 3), ("B2", 1.5)):
        expected = (pressure * width + BEAM_WEIGHT) * 5**2 / 8
        assert peak_moment(structure(result, name)) == approx(expected, rel=0.015)
        assert element(result, name).verdict == "pass"
    assert reactions(result, "Imposed")[:, 5] == approx([2e3 * 15] * 2, rel=3e-3)
    assert element(result, "S").verdict == "unchecked"
    assert_accounted(result)


def test_snow_falls_on_the_top_floor_alone_and_a_roof_needs_it():
    building = floor()
    building.wall("U0", (-0.15, 0, 3.4), (0.15, 6, 6))
    building.wall("U1", (4.85, 0, 3.4), (5.15, 6, 6))
    building.slab("R", (0, 0, 6), (5, 6, 6.2), PredefinedType="ROOF")
    totals = {a.case: -a.total[2] for a in checked(building, imposed=2e3, snow=1e3).accounts}
    assert (totals["Imposed"], totals["Snow"]) == approx((2e3 * 30, 1e3 * 30), rel=2e-3)
    assert "no snow" in element(checked(building, imposed=2e3, snow=None), "W0").reason


def test_a_floor_finish_lying_on_a_slab_does_not_double_the_imposed_load():
    building = floor()
    building.slab("Screed", (0, 0, 3.4), (5, 6, 3.45), bears=False)
    result = checked(building, imposed=2e3)
    assert reactions(result, "Imposed")[:, 5].sum() == approx(2e3 * 30, rel=2e-3)
    assert_accounted(result)


def test_four_beams_share_a_square_slab_in_triangles():
    building, corners = Building(), [(0, 0), (4, 0), (4, 4), (0, 4)]
    for index, (x, y) in enumerate(corners):
        building.column(f"C{index}", (x, y, 0), 3.15)
        building.beam(f"B{index}", (x, y, 3), (*corners[index - 1], 3))
    building.slab("S", (0, 0, 3.15), (4, 4, 3.3))
    result = checked(building, imposed=3e3, supports="fixed", joints="pinned")
    sagging = structure(result, "B0").solution["Imposed"].extremes.greatest[:, 4]
    assert np.sort(sagging)[-4:] == approx(3e3 * 4**3 / 24, rel=0.015)
    building.file.by_type("IfcSlab")[0].Name = "Precast planks"
    result = checked(building, imposed=3e3, supports="fixed", joints="pinned")
    assert "which way it spans" in element(result, "B0").reason


def test_a_partition_is_skipped_but_weighs_on_the_beam_under_it():
    building = floor()
    building.wall("P", (0.5, 2.95, 3.4), (4.5, 3.05, 5.9), bears=False)
    plain, loaded = (checked(b, imposed=2e3, lateral_restraint=True) for b in (floor(), building))
    added = peak_moment(structure(loaded, "B1")) - peak_moment(structure(plain, "B1"))
    assert added == approx(5e3 * 4 * (2 * 5 - 4) / 8, rel=0.015)
    assert "20.0 kN" in element(loaded, "P").reason
    assert element(loaded, "P") in loaded.skipped


def test_a_partition_under_a_beam_is_no_support_to_pass_on():
    building = floor()
    building.wall("P", (2.45, -0.5, 0), (2.55, 6.5, 3), bears=False)
    result = checked(building, imposed=2e3, lateral_restraint=True)
    assert element(result, "B1").verdict == "unchecked"
    result = checked(building, imposed=2e3, lateral_restraint=True, kinds={"P": "skip"})
    assert (element(result, "B1").verdict, len(structure(result, "B1").girder.spans)) == ("pass", 1)


def test_an_unmarked_wall_is_a_guess_until_its_kind_is_given():
    given = {"imposed": 2e3, "lateral_restraint": True}
    assert "load-bearing" in element(checked(floor(bears=None), **given), "B1").reason
    assert (
        element(checked(floor(bears=None), kinds={"IfcWall": "wall"}, **given), "B1").verdict
        == "pass"
    )


def test_an_overhang_puts_the_edge_beam_in_doubt():
    result = checked(floor(overhang=1.5), imposed=2e3, lateral_restraint=True)
    assert "overhangs" in element(result, "B2").reason
    assert element(result, "B0").verdict == "pass"


@pytest.mark.parametrize("kind", ["IfcBuildingElementProxy", "IfcStair", "IfcWall"])
def test_an_unknown_weight_puts_all_that_carries_it_in_doubt(kind):
    building = floor()
    building.add(kind, "Thing", building.cuboid((2, 2.5, 3.4), (3, 3.5, 4.4)))
    result = checked(building, imposed=2e3, lateral_restraint=True)
    assert all("weight of Thing" in element(result, name).reason for name in ("B1", "W0", "W5"))


def test_a_slab_in_the_air_is_listed_and_doubts_what_is_below():
    building = floor()
    building.slab("Loose", (0, 0, 6), (5, 6, 6.2))
    result = checked(building, imposed=2e3, lateral_restraint=True)
    assert "pass" not in {e.verdict for e in result.elements}
    assert result.accounts[0].left_out[0][1][2] == approx(-25e3 * 6)
    assert_accounted(result)


def test_slab_restraint_is_neither_granted_nor_refused_unasked():
    building, given = floor(span=6.5), {"imposed": 2e3, "finishes": 0}
    assert element(checked(building, lateral_restraint=False, **given), "B1").verdict == "fail"
    assert element(checked(building, lateral_restraint=True, **given), "B1").verdict == "pass"
    assert "lateral_restraint" in element(checked(building, **given), "B1").reason


def run_of_beams():
    building = Building()
    for x in (0, 5, 10):
        building.wall(f"W{x}", (x - 0.15, -1, 0), (x + 0.15, 1, 3))
    building.beam("A", (-0.15, 0, 3.15), (5, 0, 3.15))
    building.beam("B", (10.15, 0, 3.15), (5, 0, 3.15))
    return building


def test_beams_in_line_are_one_girder_with_its_spans_loaded_in_turn():
    result = checked(run_of_beams(), line_load=1e3, joints="rigid")
    envelope = structure(result, "A").characteristic
    assert (element(result, "B").kind, element(result, "B").verdict) == ("girder", "pass")
    assert envelope.moment_min.min() == approx(-(1e3 + BEAM_WEIGHT) * 5**2 / 8, rel=0.015)
    end = (3 / 8 * BEAM_WEIGHT + 7 / 16 * 1e3) * 5
    assert envelope.moment_max.max() == approx(end**2 / 2 / (1e3 + BEAM_WEIGHT), rel=0.015)


def test_a_girder_that_lifts_off_its_bearing_cannot_pass():
    result = checked(run_of_beams(), line_load=4e3, joints="rigid")
    assert (element(result, "A").verdict, "lifts" in element(result, "A").reason) == (
        "unchecked",
        True,
    )


def test_with_pinned_joints_a_run_is_two_simple_spans():
    result = checked(run_of_beams(), line_load=4e3, joints="pinned")
    assert peak_moment(structure(result, "A")) == approx((4e3 + BEAM_WEIGHT) * 25 / 8, rel=0.015)


def test_a_frame_of_two_bays_is_also_loaded_on_alternate_spans():
    building = portal()
    building.column("C12", (12, 0, 0), 4.15)
    building.beam("B2", (6, 0, 4), (12, 0, 4))
    result = checked(building, line_load=10e3, **TOLD)
    for name in ("odd", "even"):
        assert reactions(result, f"Imposed on {name} spans")[:, 5].sum() == approx(60e3)


def test_columns_go_on_through_a_floor_to_their_footings():
    building = Building()
    for index, (x, y) in enumerate([(0, 0), (4, 0), (4, 4), (0, 4)]):
        building.add(
            "IfcFooting",
            f"F{index}",
            building.cuboid((x - 0.5, y - 0.5, -0.5), (x + 0.5, y + 0.5, 0)),
            "slab",
        )
        building.column(f"C{index}", (x, y, 0), 3)
        building.column(f"D{index}", (x, y, 3.25), 6)
    building.slab("S1", (-0.2, -0.2, 3), (4.2, 4.2, 3.25))
    building.slab("S2", (-0.2, -0.2, 6), (4.2, 4.2, 6.25))
    soil = {"unit_weight": 18e3, "friction_angle": 30, "allowable_pressure": 80e3}
    result = checked(building, imposed=2e3, soil=soil)
    assert element(result, "C0").structure == element(result, "D0").structure
    assert reactions(result, "Imposed")[:, 5] == approx(2 * 2e3 * 4.4**2 / 4, rel=5e-3)
    load = 2 * (2e3 + 25e3 * 0.25) * 4.4**2 / 4 + 6 * STEEL * i_area(*HEB200) + 25e3 * 0.5
    assert element(result, "F0").utilisation == approx(load / 80e3, rel=5e-3)
    assert "moments" in element(result, "C0").reason


def roof(tied):
    building = Building()
    for x in (0, 6):
        building.wall(f"W{x}", (x - 0.15, -1, 0), (x + 0.15, 1, 3))
        building.beam(f"R{x}", (x, 0, 3.1), (3, 0, 5.1), (0.1, 0.2), "timber")
    if tied:
        building.beam(
            "T",
            (-0.1, 0, 3.1),
            (6.1, 0, 3.1),
            (0.1, 0.2),
            "timber",
            "IfcMember",
            PredefinedType="CHORD",
        )
    return building


def test_a_tied_roof_may_spread_and_an_untied_one_is_in_doubt():
    tied = checked(roof(True), line_load=1e3, joints="pinned")
    frame = structure(tied, "T")
    tie = frame.solution["Imposed"].axial_forces[
        list(frame.frame.member_names).index(
            next(n for n in frame.frame.member_names if n.startswith("T"))
        )
    ]
    assert tie == approx(1e3 * np.hypot(3, 2) * 3 / 2 / 2, rel=0.02)
    assert element(tied, "R0").verdict == "pass"
    untied = checked(roof(False), line_load=1e3, joints="pinned")
    assert all("pushes sideways" in element(untied, name).reason for name in ("R0", "W0"))


def test_given_supports_replace_the_guess():
    building = Building()
    building.beam("B", (0, 0, 3), (6, 0, 3))
    assert "guessed" in element(checked(building, line_load=1e3), "B").reason
    points = [((0, 0, 2.85), "pinned"), ((4, 0, 2.85), "pinned")]
    result = checked(building, line_load=1e3, support_points=points)
    assert reactions(result, "Imposed")[:, 5] == approx([1.5e3, 4.5e3])
    assert checked(building, line_load=1e3, supported=["B"]).verdict == "pass"
    astray = checked(
        building, line_load=1e3, supported=["B"], support_points=[((9, 9, 9), "fixed")]
    )
    assert astray.verdict == "unchecked"


def test_a_member_drawn_twice_is_counted_once():
    building = portal()
    building.beam("Copy", (5.89, 0, 4), (0.11, 0, 4))
    result = checked(building, line_load=10e3, **TOLD)
    assert "copy" in element(result, "Copy").reason
    assert reactions(result, "Imposed")[:, 5].sum() == approx(60e3)


def test_a_proxy_can_be_forced_to_be_a_beam():
    building = Building()
    building.beam("P", (0, 0, 3), (4, 0, 3), kind="IfcBuildingElementProxy")
    assert [s.name for s in checked(building).skipped] == ["P"]
    result = checked(building, kinds={"P": "beam"}, supported=["P"], line_load=1e3)
    assert (element(result, "P").kind, result.verdict) == ("beam", "pass")


def test_bad_elements_stop_nothing_else():
    building = portal(placement=turned(0, (100, 0, 0)))
    building.origin = building.file.createIfcLocalPlacement(None, building.axes())
    building.add("IfcBeam", "No shape", [], "steel")
    building.beam("No length", (0, 0, 0), (1, 0, 0)).Representation.Representations[0].Items[
        0
    ].Depth = 0.0
    building.beam("No profile", (0, 9, 0), (1, 9, 0), (0.0, 0.0))
    building.add("IfcWall", "Open", building.triangles(np.eye(3), [(0, 1, 2)]), "brick")
    building.beam("No material", (0, 20, 0), (4, 20, 0), material=None)
    building.add("IfcDoor", "Door", building.cuboid((0, 0, 0), (1, 0.1, 2)))
    result = checked(building, line_load=10e3, **TOLD)
    verdicts = {e.name: e.verdict for e in result.elements}
    assert [verdicts.pop(name) for name in ("B", "C0", "C6")] == ["pass"] * 3
    assert (len(verdicts), set(verdicts.values()), result.verdict) == (
        5,
        {"unchecked"},
        "unchecked",
    )
    assert all(e.reason and "Error" not in e.reason for e in result.elements)
    assert [s.name for s in result.skipped] == ["Door"]


def on_two_walls(shape=IPE300, **where):
    """A beam that spans 6 m."""
    building = Building(**where)
    for x in (0, 6):
        building.wall(f"W{x}", (x - 0.15, -2, 0), (x + 0.15, 2, 3))
    building.beam("B", (-0.15, 0, 3 + shape[1] / 2), (6.15, 0, 3 + shape[1] / 2), shape)
    return building


def test_what_stands_on_a_slab_is_shared_by_the_lever_rule():
    building = floor()
    building.add(
        "IfcBuildingElementProxy", "Tank", building.cuboid((2, 1.6, 3.4), (3, 2, 4.4)), "brick"
    )
    plain, loaded = (checked(b, imposed=0.0, lateral_restraint=True) for b in (floor(), building))
    for name, share in (("B0", 0.4), ("B1", 0.6)):
        added = peak_moment(structure(loaded, name)) - peak_moment(structure(plain, name))
        assert added == approx(share * 8e3 * (5 / 4 - 1 / 8), rel=0.02)
    assert_accounted(loaded)


def test_a_parapet_on_a_short_overhang_has_leverage():
    building, given = floor(overhang=0.6), {"imposed": 1e3, "lateral_restraint": True}
    assert element(checked(building, **given), "B2").verdict == "pass"
    building.wall("P", (0, 6.4, 3.4), (5, 6.6, 4.4), bears=False)
    assert "stands on an overhang" in element(checked(building, **given), "B2").reason


@pytest.mark.parametrize("kind", ["IfcBuildingElementProxy", "IfcSlab"])
def test_what_hangs_under_a_beam_is_not_taken_to_stand_on_the_ground(kind):
    building = on_two_walls()
    assert element(checked(building, line_load=1e3), "B").verdict == "pass"
    building.add(kind, "Hung", building.cuboid((2, -1, 2.2), (4, 1, 2.7)), "slab")
    result = checked(building, line_load=1e3, imposed=0.0)
    assert "nothing was found under Hung" in element(result, "B").reason
    assert result.accounts[0].left_out[0][1][2] == approx(-25e3 * 2)


@pytest.mark.parametrize("platform", [False, True])
def test_a_hanger_is_no_column(platform):
    building = portal()
    building.column("H", (3, 0, 1.5), 3.85)
    if platform:
        building.slab("P", (2, -1, 1.3), (4, 1, 1.5))
    result = checked(building, line_load=1e3, imposed=0.0, **TOLD)
    assert "pass" not in {e.verdict for e in result.elements}


def test_a_wall_in_the_air_props_nothing_that_passes():
    building = on_two_walls()
    building.wall("Fin", (2.9, -1, 2), (3.1, 1, 3))
    building.wall("Low", (2.9, 1.1, 0), (3.1, 2, 1))
    assert "nothing was found under Fin" in element(checked(building, line_load=1e3), "B").reason


def test_a_stair_takes_imposed_load_and_leans_on_its_head():
    building = on_two_walls()
    building.slab("Ground", (-1, -6, -0.2), (7, 3, 0))
    flight = [(-4, 0), (-3.7, 0), (-0.1, 3), (-0.1, 3.25)]
    building.add("IfcStair", "T", building.extrusion(flight, (2.5, 0, 0), (3.5, 0, 0)), "slab")
    result = checked(building, imposed=3e3, line_load=0.0)
    assert reactions(result, "Imposed")[:, 5].sum() == approx(3e3 * 3.9, rel=0.01)
    assert "leans on something" in element(result, "B").reason


def test_members_that_no_given_load_reaches_do_not_pass():
    building = Building()
    building.column("C", (0, 0, 0), 3)
    assert "reaches" in element(checked(building, imposed=2e3, supports="fixed"), "C").reason
    assert "reaches" not in checked(building, imposed=2e3, line_load=0.0, supports="fixed").reason


def test_a_bracket_would_roll_a_beam_off_its_walls():
    building = on_two_walls((0.2, 0.3))
    building.beam("Arm", (3, 0.1, 3.15), (3, 2, 3.15))
    assert "roll off" in element(checked(building, line_load=5e3, joints="rigid"), "B").reason


def sagging(result, name):
    frame = structure(result, name)
    bars = [i for i, text in enumerate(frame.frame.member_names) if text.startswith(name)]
    return frame.solution["Imposed"].extremes.greatest[bars, 4].max()


def test_pinned_joists_that_end_on_one_girder_are_not_continuous():
    building = Building()
    for y in (-3, 3):
        building.wall(f"W{y}", (-1, y - 0.1, 0), (9, y + 0.1, 3))
    for x in (0, 4, 8):
        building.beam(f"G{x}", (x, -3.1, 3.15), (x, 3.1, 3.15))
    for x in (0, 4):
        building.beam(f"J{x}", (x, 0, 3.45), (x + 4, 0, 3.45))
    result = checked(building, line_load=1e3, joints="pinned")
    assert [sagging(result, name) for name in ("J0", "J4")] == approx(
        [1e3 * 4**2 / 8] * 2, rel=0.01
    )


def test_a_steel_wall_plate_does_not_clamp_its_joists():
    building = Building()
    for x in (0, 5):
        building.wall(f"W{x}", (x - 0.15, -2, 0), (x + 0.15, 2, 3))
        building.beam(f"P{x}", (x, -2, 3.15), (x, 2, 3.15))
    building.beam("J", (0, 0, 3.45), (5, 0, 3.45))
    assert sagging(checked(building, line_load=1e3), "J") == approx(1e3 * 5**2 / 8, rel=0.01)


def test_an_open_mesh_far_from_its_origin_doubts_what_is_near_it():
    building = on_two_walls(placement=turned(0, (50, 0, 0)))
    building.origin = building.file.createIfcLocalPlacement(None, building.axes())
    sheet = building.triangles([(52, 0, 3.3), (54, 0, 3.3), (53, 0, 6)], [(0, 1, 2)])
    building.add("IfcWall", "Open", sheet, "brick")
    assert "no usable shape" in element(checked(building, line_load=1e3), "B").reason


def test_a_failure_that_fixed_feet_would_cure_is_not_reported_on_a_guess():
    building = Building()
    for x, y in ((0, 0), (3, 0.1), (6, 0)):
        building.column(f"C{x}", (x, y, 0), 4.15)
    building.beam("B", (0, 0, 4), (6, 0, 4))
    assert checked(building, line_load=10e3, joints="rigid", supports="pinned").verdict == "fail"
    assert checked(building, line_load=10e3, joints="rigid").verdict == "unchecked"


def test_a_beam_under_a_deck_that_is_not_drawn_may_carry_the_slab():
    building = on_two_walls()
    for y in (-2.2, 2.2):
        building.wall(f"Y{y}", (0, y - 0.1, 0), (6, y + 0.1, 3.38))
    building.slab("S", (0, -2.3, 3.38), (6, 2.3, 3.5))
    assert "may carry it" in element(checked(building, imposed=2e3, line_load=0.0), "B").reason


def test_a_wall_that_touches_a_corner_still_loads_the_beam_just_under_it():
    building = on_two_walls()
    building.wall("Jamb", (6.3, -1, 0), (6.6, 1, 3.4))
    building.wall("Over", (0, -0.1, 3.4), (6.6, 0.1, 5.4))
    result = checked(building, line_load=0.0)
    assert peak_moment(structure(result, "B")) == approx((8e3 + BEAM_WEIGHT) * 36 / 8, rel=0.02)
    assert element(result, "B").verdict != "pass"


@pytest.mark.parametrize("seed", range(5))
def test_strips_keep_the_force_and_the_moments_of_their_samples(seed):
    random = np.random.default_rng(seed)
    at = (np.arange(200) + 0.5) / 200
    force = np.interp(at, np.sort(random.random(4)), random.random(4)) * (at > random.random() / 2)
    _, fractions, intensity = strips_of(np.zeros(200, int), at, force, np.array([6.0]))
    x = (np.arange(4000) + 0.5) / 4000
    load = (
        sum(np.interp(x, f, q, 0, 0) for f, q in zip(fractions, intensity, strict=True)) * 6 / 4000
    )
    assert (load.sum(), load @ x) == approx((force.sum(), force @ at), rel=1e-5)
    for place in np.linspace(0.1, 0.9, 9):
        ours, exact = (
            w @ np.minimum(s * (1 - place), place * (1 - s)) for w, s in ((load, x), (force, at))
        )
        assert ours == approx(exact, abs=0.02 * force.sum() / 8)


def random_building(seed, mirrored=False, **where):
    """Two storeys of uneven bays, with a partition. `mirrored` also reverses the file's order."""
    random, building, way = np.random.default_rng(seed), Building(**where), 1 - 2 * mirrored
    xs, ys = (np.cumsum([0, *random.uniform(3, 6, count)]) for count in (2, 1))
    xs, steps = way * xs, []
    for i, x in enumerate(xs):
        steps += [(building.column, f"C{i}{j}", (x, y, 0), 6.15) for j, y in enumerate(ys)]
    low, high = xs.min(), xs.max()
    for z in (3, 6):
        for i, x in enumerate(xs):
            steps.append((building.beam, f"Y{i}.{z}", (x, 0.11, z), (x, ys[1] - 0.11, z)))
            for j, y in enumerate(ys if i else ()):
                steps.append((building.beam, f"X{i}{j}.{z}", (xs[i - 1], y, z), (x, y, z)))
        steps.append((building.slab, f"S{z}", (low, 0, z + 0.15), (high, ys[1], z + 0.3)))
    x = way * random.uniform(0.5, 2.5)
    steps.append((building.wall, "P", (x - 0.05, 1, 3.3), (x + 0.05, 2, 5.3), "brick", False))
    for add, *arguments in steps[::way]:
        add(*arguments)
    return building


@pytest.mark.parametrize("seed", range(3))
def test_moving_mirroring_reordering_and_units_change_nothing(seed):
    given = TOLD | {"imposed": 2e3, "supports": "fixed"}
    elsewhere = {"millimetres": True, "placement": turned(50 + 70 * seed, (9e3, -4e3, 270))}
    here = checked(random_building(seed), **given)
    there = checked(random_building(seed, mirrored=True, **elsewhere), **given)
    weaker = checked(random_building(seed), materials={"steel": "S235"}, **given)
    for one in (e for e in here.elements if e.kind != "slab"):
        assert element(there, one.name).utilisation == approx(one.utilisation, rel=0.03)
        assert element(there, one.name).verdict == one.verdict
        assert element(weaker, one.name).utilisation >= 0.999 * one.utilisation
    for result in (here, there):
        assert not result.accounts[0].left_out
        assert_accounted(result)


def test_a_beam_on_top_of_a_slab_may_be_what_carries_it():
    building = floor()
    building.beam("Up", (2.5, 0.8, 3.55), (2.5, 5.2, 3.55))
    result = checked(building, imposed=2e3, line_load=1e3, lateral_restraint=True)
    assert any("upstand" in text for text in structure(result, "Up").missing)


@pytest.mark.parametrize(
    "boxes",
    [
        [((0, 0, 0), (2, 0.1, 0.3)), ((2.1, 0, 0), (4, 0.1, 0.3))],
        [((0, 0, 0), (4, 0.1, 0.15)), ((0, 0, 0.15), (4, 0.1, 0.3))],
    ],
)
@pytest.mark.parametrize("meshed", [False, True])
def test_a_beam_in_pieces_does_not_pass_as_one(boxes, meshed):
    building = Building()
    items = [
        building.extrusion(
            [(a[1], a[2]), (b[1], a[2]), (b[1], b[2]), (a[1], b[2])], (a[0], 0, 0), (b[0], 0, 0)
        )
        for a, b in boxes
    ]
    if meshed:
        whole = Solid.joined(
            [solid_of(building.model(), None, [(i, np.eye(4))], False) for i in items]
        )
        items = [building.triangles(whole.vertices, whole.faces)]
    building.add("IfcBeam", "B", items, "timber")
    result = checked(building, line_load=500.0, supported=["B"])
    assert result.verdict == "unchecked"
    assert "drawn" in result.reason or "separate parts" in result.reason


def test_a_beam_that_a_column_cuts_runs_on_only_through_a_rigid_joint():
    building = Building()
    for x in (0, 4, 8):
        building.column(f"C{x}", (x, 0, 0), 3.15)
    lengths = [building.extrusion(IPE300, (x + 0.1, 0, 3), (x + 3.9, 0, 3)) for x in (0, 4)]
    building.add("IfcBeam", "B", lengths, "steel")
    rigid, pinned = (
        checked(building, line_load=1e3, supports="fixed", joints=j) for j in ("rigid", "pinned")
    )
    assert (element(rigid, "B").verdict, element(pinned, "B").verdict) == ("pass", "unchecked")
