"""Walls, retaining walls and arches of physical models."""

import numpy as np
import pytest

import statique as st
from statique.ifc.physical import arch_of, member_of, viaduct_of, wall_of
from support.physical import (
    Building,
    arc,
    assert_accounted,
    checked,
    element,
    reactions,
    structure,
    turned,
)

approx = pytest.approx

SOIL = {"unit_weight": 18e3, "friction_angle": 30, "wall_friction": 0, "allowable_pressure": 300e3}
BRICK = st.Masonry(20e3, 7e6 / 3.5, 0.6)
BATTERED = [(0, 0), (2, 0), (2, 3), (1.2, 3)]


def house(storeys=2):
    """Floors 4 m wide on two walls 6 m long."""
    building = Building()
    for x in (0, 4):
        building.add(
            "IfcFooting", f"F{x}", building.cuboid((x - 0.4, 0, -0.3), (x + 0.4, 6, 0)), "slab"
        )
    for level in range(storeys):
        z = 3 * level
        for x in (0, 4):
            building.wall(f"W{x}.{level}", (x - 0.15, 0, z), (x + 0.15, 6, z + 2.8))
        building.slab(f"S{level}", (-0.15, 0, z + 2.8), (4.15, 6, z + 3))
    return building


def test_a_wall_carries_the_floors_and_walls_above_it():
    result = checked(house(), imposed=2e3)
    upper, lower = (structure(result, f"W0.{level}").wall for level in (1, 0))
    assert (upper.top_load, upper.top_imposed) == approx((5e3 * 2.15, 2e3 * 2.15), rel=0.02)
    assert lower.top_load == approx(2 * 5e3 * 2.15 + 20e3 * 0.3 * 2.8, rel=0.02)
    assert 0.8 < abs(upper.top_eccentricity) / (0.3 / 6) <= 1  # what lies over the wall is central
    assert upper.propped
    assert element(result, "W0.0").verdict == "pass"
    assert_accounted(result)


def test_openings_weigh_nothing_and_leave_piers():
    building = house(1)
    wall = building.file.by_type("IfcWall")[0]
    building.opening(wall, (-1, 1, 0), (1, 2, 2.1))
    building.opening(wall, (-1, 3, 1), (1, 5, 2.1))
    result = checked(building, imposed=2e3)
    found = sorted((o.width, o.sill, o.height) for o in structure(result, "W0.0").wall.openings)
    assert np.array(found) == approx(np.array([(1, 0, 2.1), (2, 1, 1.1)]), abs=1e-4)
    pierced, whole = reactions(result, "Own weight")[:, 5]
    assert whole - pierced == approx(20e3 * 0.3 * (2.1 + 2.2), rel=0.01)
    assert len(wall_of(building.model(), wall).openings) == 2


def test_a_gable_is_clipped_without_the_kernel(monkeypatch):
    monkeypatch.delattr("statique.ifc.physical.topology.parts.mesh_products")
    building = Building(millimetres=True)
    f, solid = building.file, building.cuboid((-3, 0, 0), (3, 0.3, 9))
    for side in (-1, 1):
        plane = f.createIfcPlane(building.axes((0, 0, 5), (side, 0, 1), (0, 1, 0)))
        solid = f.createIfcBooleanClippingResult(
            "DIFFERENCE", solid, f.createIfcHalfSpaceSolid(plane, False)
        )
    building.add("IfcWall", "G", solid, "brick")
    found = building.parts()["G"].solid
    assert (found.volume, found.height) == approx((0.3 * (12 + 9), 5), rel=1e-3)


def test_a_lintel_carries_the_wall_over_it_back_into_the_jambs():
    building = Building()
    wall = building.wall("W", (0, -0.1, 0), (6, 0.1, 4))
    building.opening(wall, (2, -1, 0), (4, 1, 2))
    building.beam("L", (1.8, 0, 2.1), (4.2, 0, 2.1), (0.2, 0.2), "timber")
    result = checked(building)
    wall_part = 20e3 * 0.2 * 2 * (2 * 2 * 2.2 - 2**2) / 8
    moment = structure(result, "L").characteristic.moment_max.max()
    assert moment == approx(wall_part + 5e3 * 0.04 * 2.2**2 / 8, rel=0.03)
    assert not result.accounts[0].left_out
    assert_accounted(result)


@pytest.mark.parametrize(("thickness", "verdict"), [(0.2, "fail"), (0.6, "pass")])
def test_a_garden_wall_stands_free_in_the_wind(thickness, verdict):
    building = Building()
    building.wall("W", (0, 0, 0), (8, thickness, 2))
    result = checked(building, wind=800.0, soil=SOIL)
    eccentricity = 800 * 2**2 / 2 / (20e3 * 2 * thickness)
    assert result.verdict == verdict
    assert max(c.utilisation for c in result.checks) >= eccentricity / (thickness / 6) * 0.999
    assert checked(building, imposed=2e3, soil=SOIL).verdict == "unchecked"


def retaining(outline=BATTERED, **where):
    building = Building(**where)
    building.prism("IfcWall", "R", outline, 10, ObjectType="Stützwand")
    return building


@pytest.mark.parametrize("degrees", [0, 200])
def test_a_retaining_wall_takes_rankines_thrust(degrees):
    placement = turned(degrees, (30, 40, 5))
    result = checked(
        retaining(placement=placement),
        soil=SOIL | {"towards": placement[:2, 0].tolist()},
        base_friction=0.58,
    )
    wall = structure(result, "R")
    assert wall.base.normal == approx(20e3 * 1.4 * 3)
    assert abs(wall.base.shear) == approx(18e3 * 3**2 / 2 / 3)
    assert result.structures[0].placement[:3, 0] == approx(placement[:3, 0])
    assert (element(result, "R").kind, result.verdict) == ("retaining wall", "pass")


def test_a_retaining_wall_cannot_pass_on_a_guess_at_its_soil():
    assert "no soil" in element(checked(retaining(), imposed=2e3), "R").reason
    assert "towards" in element(checked(retaining(), soil=SOIL), "R").reason
    assert checked(retaining(), soil=SOIL | {"towards": [-1, 0]}).verdict == "fail"


def test_modelled_fill_shows_the_side_of_the_soil():
    building = retaining()
    building.add("IfcBuildingElementProxy", "Fill", building.cuboid((2, -5, 0), (5, 5, 3)), "earth")
    assert (
        element(checked(building, soil=SOIL, imposed=0, base_friction=0.58), "R").verdict == "pass"
    )


def ring(start, end, thickness=0.5, centre=(0, 0), steps=24):
    return np.vstack(
        [arc(3, start, end, steps, centre), arc(3 + thickness, end, start, steps, centre)]
    )


@pytest.mark.parametrize("halves", [False, True])
@pytest.mark.parametrize(("ratio", "stands"), [(0.104, False), (0.111, True)])
def test_a_semicircle_needs_milankovitchs_thickness(halves, ratio, stands):
    """The least thickness is 0.1075 of the middle radius (Milankovitch 1907)."""
    building, thickness = Building(placement=turned(30, (100, 50, 2))), 3 * ratio / (1 - ratio / 2)
    for index, ends in enumerate([(0, 90), (180, 90)] if halves else [(180, 0)]):
        building.prism(
            "IfcMember", f"A{index}", ring(*ends, thickness, steps=48 // (1 + halves)), 2
        )
    result = checked(building)
    assert (len(result.structures), element(result, "A0").kind) == (1, "arch")
    assert (structure(result, "A0").geometric_factor > 1) == stands


def test_fill_and_the_load_on_it_reach_the_arch():
    building = Building()
    building.prism("IfcMember", "A", ring(150, 30), 2)
    half = 3.5 * np.cos(np.radians(30))
    fill = np.vstack([arc(3.5, 150, 30, 24), [(half, 4), (-half, 4)]])
    building.prism("IfcBuildingElementProxy", "Fill", fill, 2, "earth")
    result = checked(building, imposed=5e3, supported=["A"])
    twin = st.Vault.along(
        arc(3, 150, 30, 240), 0.5, 24, masonry=BRICK, fill=st.Fill(0.5, 18e3), width=2
    )
    totals = {a.case: -a.applied[2] for a in result.accounts}
    assert totals == approx(
        {"Own weight": twin.weights.force.sum(), "Imposed": 5e3 * 4 * half}, rel=5e-3
    )
    assert result.verdict == "pass"
    assert any("imposed load on the" in text and "half" in text for text in result.assumptions)
    assert "abutment" in element(checked(building, imposed=5e3), "A").reason
    unloaded = structure(checked(building), "A")
    assert unloaded.vault.thrust_range(1) == approx(twin.thrust_range(1), rel=0.02)


def test_half_an_arch_fails_and_a_door_of_stone_is_an_arch():
    building = Building()
    building.prism("IfcMember", "Half", ring(0, 90), 2)
    building.prism("IfcDoor", "Door", ring(160, 20, centre=(20, 0)), 0.5)
    building.prism("IfcDoor", "Frame", ring(160, 20, centre=(40, 0)), 0.1, "timber")
    result = checked(building)
    assert (element(result, "Half").verdict, element(result, "Door").kind) == ("fail", "arch")
    assert [s.name for s in result.skipped] == ["Frame"]


def viaduct(pier=3.0, height=2.0, **where):
    """Two semicircles of two halves each."""
    building, pitch = Building(**where), 6 + pier
    for index in range(3):
        x = (index - 0.5) * pitch
        building.add(
            "IfcColumn",
            f"P{index}",
            building.cuboid((x - pier / 2, -2, -height), (x + pier / 2, 2, 0)),
            "brick",
        )
    for index in range(2):
        for side, start in (("L", 180), ("R", 0)):
            building.prism(
                "IfcMember", f"{side}{index}", ring(start, 90, 0.6, (index * pitch, 0), 12), 3
            )
    return building


def test_chosen_elements_give_their_shapes():
    building = viaduct(placement=turned(30))
    beam = building.beam("B", (0, 9, 0), (4, 9, 3))
    model, halves = building.model(), building.file.by_type("IfcMember")
    arch = arch_of(model, halves[:1])
    assert (np.ptp(arch.intrados, axis=0), arch.width) == (approx([6, 3]), approx(3))
    row = viaduct_of(model, halves)
    assert [np.ptp(pier.points, axis=0) for pier in row.piers] == [approx([3, 2])] * 3
    assert (len(row.arches), row.piers[1].width, row.left_out) == (2, approx(4), ())
    assert member_of(model, beam).length == approx(5)
    with pytest.raises(st.InputError, match="not that of an arch"):
        arch_of(model, [beam])
    with pytest.raises(st.InputError, match="2 arches"):
        arch_of(model, halves)


def arcade(pier, height=3.0, spans=2, filled=False):
    """Arches of 140° on piers that stand on footings."""
    building = Building(placement=turned(30, (10, 20, 0)))
    (half, low), (back, high) = (arc(radius, 20, 20, 0)[0] for radius in (3, 3.7))
    pitch, foot = 2 * half + pier, low - height
    side = np.array([(pier / 2, foot), (pier / 2, low), (pier / 2 - back + half, high)])
    for index in range(spans + 1):
        x = (index - 0.5) * pitch
        outline = np.vstack([side, side[::-1] * (-1, 1)]) + np.array([x, 0])
        building.prism("IfcColumn", f"P{index}", outline, 2)
        pad = building.cuboid((x - pier, -2, foot - 0.5), (x + pier, 2, foot))
        building.add("IfcFooting", f"F{index}", pad, "slab")
    for index, x in enumerate(pitch * np.arange(spans)):
        building.prism("IfcMember", f"A{index}", ring(160, 20, 0.7, (x, 0)), 2)
        if filled:
            fill = np.vstack([arc(3.7, 160, 20, 24, (x, 0)), [(x + back, 3.8), (x - back, 3.8)]])
            building.prism("IfcBuildingElementProxy", f"Fill{index}", fill, 2, "earth")
    return building


def test_arches_on_piers_are_one_bridge_that_weighs_what_the_model_does():
    result = checked(arcade(3.0), imposed=0.0)
    (bridge,) = result.structures
    assert {element(result, name).verdict for name in ("A0", "A1", "P0", "P1", "P2")} == {"pass"}
    assembly = bridge.result.bridge.assembly
    feet = [part.joints.stop - 1 for part in assembly.parts if part.kind == "support"]
    weight = bridge.result.permanent.states.normal[feet].sum()
    assert weight == approx(-result.accounts[0].total[2], rel=5e-3)
    assert any(item.role == "thrust" for item in result.drawing().items)


def test_a_sound_arch_on_piers_too_thin_for_its_thrust_fails():
    result = checked(arcade(1.4, height=12, spans=1), imposed=0.0, bare_arches=True)
    assert (element(result, "A0").verdict, element(result, "P0").verdict) == ("fail", "fail")
    assert not structure(result, "A0").stands


def test_an_arch_on_walls_that_are_not_checked_for_its_thrust_cannot_pass():
    building, kinds = arcade(1.4, height=12, spans=1), {"P?": "wall"}
    assert "thrust" in element(checked(building, imposed=0.0, kinds=kinds), "A0").reason


def test_a_bridge_is_loaded_span_by_span():
    building = arcade(3.0, filled=True)
    light, heavy = (checked(building, imposed=load) for load in (1e3, 60e3))
    assert (element(light, "A0").verdict, element(heavy, "A0").verdict) == ("pass", "fail")
    assert not any("on every span" in text for text in heavy.assumptions)


@pytest.mark.parametrize("kind", ["IfcBeam", "IfcSlab"])
def test_a_coping_does_not_prop_a_garden_wall(kind):
    building = Building()
    building.wall("W", (0, 0, 0), (8, 0.3, 2))
    building.add(kind, "Coping", building.cuboid((0, 0, 2), (8, 0.3, 2.1)), "timber")
    result = checked(building, wind=800.0, imposed=0.0, line_load=0.0, soil=SOIL)
    assert element(result, "W").verdict == "fail"


def test_floors_prop_walls_against_wind_only_with_a_cross_wall():
    building, given = house(1), {"imposed": 2e3, "wind": 300.0}
    assert "cross wall" in element(checked(building, **given), "W0.0").reason
    building.wall("X", (0.15, 0, 0), (3.85, 0.3, 2.8))
    assert element(checked(building, **given), "W0.0").verdict == "pass"


def test_a_wall_with_fill_against_it_cannot_pass_as_a_plain_wall():
    building = house(1)
    building.add(
        "IfcBuildingElementProxy", "Fill", building.cuboid((-3, 0, 0), (-0.15, 6, 2)), "earth"
    )
    result = checked(building, imposed=2e3)
    assert "retaining wall" in element(result, "W0.0").reason
    assert element(result, "W4.0").verdict == "pass"


def test_planks_on_four_walls_may_load_either_pair():
    building = house(1)
    for y in (0, 5.7):
        building.wall(f"X{y}", (0.15, y, 0), (3.85, y + 0.3, 2.8))
    assert element(checked(building, imposed=2e3), "W0.0").verdict == "pass"
    building.file.by_type("IfcSlab")[0].Name = "Precast planks"
    assert "which way" in element(checked(building, imposed=2e3), "W0.0").reason


def test_a_beam_at_the_end_of_a_wall_has_less_to_spread_into():
    loads = []
    for y in (3, 0.05):
        building = Building()
        for x in (0, 6):
            building.wall(f"W{x}", (x - 0.15, 0, 0), (x + 0.15, 6, 3))
        building.beam("B", (-0.15, y, 3.1), (6.15, y, 3.1), (0.1, 0.2), "timber")
        loads.append(structure(checked(building, line_load=1e3), "W0").wall.top_imposed)
    spread = 3 * np.tan(np.radians(30))
    assert loads == approx([3e3 / spread, 3e3 / (spread / 2 + 0.05)], rel=0.03)


def test_fill_on_the_back_of_a_retaining_wall_is_counted_once():
    building = retaining([(0, 0), (2, 0), (0.8, 3), (0, 3)])
    bare = structure(checked(building, soil=SOIL | {"towards": [1, 0]}), "R")
    building.prism(
        "IfcBuildingElementProxy", "Fill", [(2, 0), (5, 0), (5, 3), (0.8, 3)], 10, "earth"
    )
    assert structure(checked(building, soil=SOIL), "R").base.normal == approx(bare.base.normal)


def test_a_deck_on_an_abutment_needs_its_load_as_well_as_the_soil():
    building = retaining()
    building.slab("Deck", (1.2, -5, 3), (2, 5, 3.2))
    assert "no imposed" in element(checked(building, soil=SOIL | {"towards": [1, 0]}), "R").reason


def test_piers_that_only_just_stand_do_not_pass():
    result = structure(checked(arcade(1.4, height=8, spans=1), imposed=0.0, bare_arches=True), "P0")
    assert (result.stands, result.verdict) == (True, "fail")
    assert "lighter piers" in result.reason


def test_a_wall_drawn_twice_does_not_share_its_load_with_itself():
    building = house(1)
    building.wall("Copy", (-0.15, 0, 0), (0.15, 6, 2.8))
    result = checked(building, imposed=2e3)
    assert "copy" in element(result, "Copy").reason
    assert structure(result, "W0.0").wall.top_imposed == approx(2e3 * 2.15, rel=0.02)


def test_a_concrete_stem_without_its_base_is_not_failed_for_tipping():
    building = Building()
    building.wall("R", (0, 0, 0), (0.3, 10, 3), "slab", ObjectType="Retaining wall")
    assert "reinforced into a base" in element(checked(building, soil=SOIL), "R").reason


@pytest.mark.parametrize(
    ("outline", "word"),
    [
        ([(0, 0), (3, -0.3), (3, 3), (1.2, 3)], "not level"),
        ([(0, 0), (3, 0), (3, 3), (2, 3), (2, 2), (0, 2)], "ledge"),
    ],
)
def test_a_wall_that_one_section_does_not_represent_cannot_pass(outline, word):
    building = retaining(outline)
    if word == "ledge":
        building.add(
            "IfcBuildingElementProxy", "Box", building.cuboid((0, -5, 2), (1, 5, 3)), "brick"
        )
    assert word in element(checked(building, soil=SOIL | {"towards": [1, 0]}), "R").reason


def test_the_leaves_of_a_cavity_wall_are_not_taken_as_one():
    building = Building()
    leaves = [building.cuboid((0, y, 0), (8, y + 0.1, 2)) for y in (0, 0.5)]
    building.add("IfcWall", "W", leaves, "brick", True)
    assert checked(building, wind=100.0, soil=SOIL).verdict == "unchecked"
