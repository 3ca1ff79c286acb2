"""The public physical models, against the totals stored in them or worked out from their meshes."""

import numpy as np
import pytest

from statique.ifc.checking import check_model
from statique.ifc.physical import wall_of
from support.physical import assert_accounted, parts_of, public_model, reactions

approx = pytest.approx


def checked(shared, name, **given):
    return check_model(public_model(shared, name, **given))


def only_frame(result):
    (frame,) = (s.result for s in result.structures if hasattr(s.result, "frame"))
    assert not frame.solution.stability.mechanisms
    return frame


def test_the_tekla_frame_is_connected_and_weighs_what_its_file_says(shared):
    result = checked(shared, "tekla")
    frame = only_frame(result).frame
    assert (len(frame.nodes), len(frame.members), len(frame.supports)) == (18, 21, 9)
    # The stored 8836.8 kg is of 1.1257 m³, where the solids as drawn hold 1.141 m³.
    weight = reactions(result, "Own weight")[:, 5].sum()
    assert weight == approx(8836.8 * 1.141 / 1.1257 * 10, rel=5e-3)
    assert result.counts == {"fail": 0, "unchecked": 21, "pass": 0}


def test_the_tekla_frame_passes_once_its_loads_and_joints_are_given(shared):
    given = {"supports": "pinned", "joints": "rigid"}
    light, heavy = (checked(shared, "tekla", line_load=load, **given) for load in (1e3, 30e3))
    assert (light.verdict, heavy.verdict) == ("pass", "fail")
    assert reactions(light, "Imposed")[:, 5].sum() == approx(1e3 * 6 * (7.2 + 6), rel=1e-3)


def test_the_revit_frame_is_connected_and_carries_its_slabs(shared):
    result = checked(shared, "revit2024", imposed=2e3)
    frame = only_frame(result)
    assert (
        len({name for name in frame.frame.member_names if not name.startswith("the seat")})
        == 39 + 8
    )
    assert not any(account.left_out for account in result.accounts)
    assert_accounted(result)
    # The inner column stands in a bay of 8 m by 8 m, at the first inner support both ways.
    rows = reactions(result, "Imposed")
    inner = rows[np.hypot(rows[:, 0] - 3.6, rows[:, 1] + 0.27).argmin(), 5]
    assert 1 < inner / (3 * 2e3 * 8 * 8) < 1.25 * 1.1


def test_the_viaduct_is_one_bridge_with_a_line_of_thrust(shared):
    result = checked(shared, "bsi_arch")
    (row,) = (s for s in result.structures if hasattr(s.result, "bridge"))
    bridge = row.result.bridge
    sizes = [np.ptp(ring.intrados, axis=0) for ring in bridge.rings]
    assert np.array(sizes) == approx(np.array([(8.5, 3.334)] * 3), rel=2e-3)
    assert np.diff([ring.mid_span for ring in bridge.rings]) == approx([10, 10])
    assert (bridge.width, len(bridge.piers), row.result.stands) == (approx(3.5), 4, True)
    drawing = result.drawing()
    lines = [i for i in drawing.items if i.role == "thrust" and i.layer not in drawing.optional]
    along = np.vstack([item.points for item in lines]) @ row.placement[:3, 0]
    assert np.ptp(along) > 30
    halves = [e for e in result.elements if e.reason.startswith("Half an arch")]
    assert [e.verdict for e in halves] == ["fail"] * 2
    assert_accounted(result)


def test_the_grid_shell_closes_into_triangles(shared):
    frame = only_frame(checked(shared, "geometrygym")).frame
    assert (len(frame.members), frame.lengths.sum()) == (5178, approx(10772.8, rel=1e-5))
    # Euler's formula for a ring of triangles, with as many edges on its rim as there are supports.
    triangles = (2 * 5178 - len(frame.supports)) / 3
    assert len(frame.nodes) == 5178 - triangles


def test_the_curved_beam_is_checked_alike_as_a_solid_and_as_a_mesh(shared):
    solid, mesh = (checked(shared, f"bsi_curved_beam_{kind}") for kind in "rt")
    assert solid.verdict == mesh.verdict == "unchecked"
    section = only_frame(mesh).frame.sections[0]
    assert (section.shape, section.depth, section.web) == (
        "i",
        approx(0.6, 1e-3),
        approx(0.012, 0.02),
    )


def test_the_rafters_rest_on_the_purlins_and_all_weight_reaches_the_ground(shared):
    result = checked(shared, "archicad20", materials={"*": "C24"})
    assert len({e.structure for e in result.elements if e.kind == "member"}) == 1
    assert not result.accounts[0].left_out
    assert_accounted(result)


def test_the_allplan_slab_loads_its_four_columns_equally(shared):
    result = checked(shared, "allplan")
    assert reactions(result, "Own weight")[:, 5] == approx([25e3 * 25.75 / 4] * 4, rel=2e-3)


def test_abutments_are_retaining_walls_and_a_road_plate_is_none(shared):
    parts = {part.entity.Name: part for part in parts_of(public_model(shared, "tum"))}
    abutments = [parts[f"Abutment {number}"] for number in (1, 2, 3, 4)]
    assert [p.body.volume for p in abutments] == approx([27.58, 28.33, 14.94, 14.61], rel=1e-3)
    assert ({p.kind for p in abutments}, parts["Road 3"].kind) == ({"retaining wall"}, "slab")


def test_a_proxy_far_from_its_origin_can_be_chosen_as_a_wall(shared):
    model = public_model(shared, "freecad017")
    wall = wall_of(model, model.file.by_id(158))
    assert (*np.ptp(wall.outline, axis=0), wall.length) == approx((0.305, 1.321, 0.914), rel=1e-3)


def test_stone_doors_are_arches_of_a_believable_weight(shared):
    parts = parts_of(public_model(shared, "revit2023"))
    arches = [part for part in parts if part.kind == "arch"]
    assert sum(part.entity.is_a("IfcDoor") for part in arches) == 14
    assert all(15e3 < part.substance.unit_weight < 30e3 for part in arches)
    walls = sum(part.body.volume for part in parts if part.entity.is_a("IfcWall"))
    beams = sum(p.line.length * p.line.section.area for p in parts if p.entity.is_a("IfcBeam"))
    assert (walls, beams) == approx((1207.6, 17.13), rel=1e-3)


def test_abutment_caps_on_sloping_bases_are_neither_passed_nor_failed(shared):
    soil = {"unit_weight": 18e3, "friction_angle": 32, "allowable_pressure": 300e3}
    result = checked(shared, "tum", imposed=5e3, soil=soil, materials={"*": "C30/37"})
    assert {e.verdict for e in result.elements if e.kind == "retaining wall"} == {"unchecked"}
    assert_accounted(result)
