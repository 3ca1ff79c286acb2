"""Axes, sections and outlines, recovered from every way of drawing an element."""

import numpy as np
import pytest

from statique.core.loops import area_of
from statique.core.solids import UP, Solid
from statique.ifc.physical.geometry.members import member_from_solid
from statique.ifc.physical.geometry.outlines import arch_outline, wall_outline, whole_arch
from support.physical import IPE300, Building, arc, i_area, parts_of, public_model, turned

approx = pytest.approx

WIDTH, DEPTH, WEB, FLANGE = IPE300
HALF_I = [(WIDTH, -DEPTH), (WIDTH, 2 * FLANGE - DEPTH), (WEB, 2 * FLANGE - DEPTH)]
HALF_I += [(y, -z) for y, z in HALF_I[::-1]]
I_OUTLINE = np.array(HALF_I + [(-y, -z) for y, z in HALF_I]) / 2
I_INERTIA = (WIDTH * DEPTH**3 - (WIDTH - WEB) * (DEPTH - 2 * FLANGE) ** 3) / 12
RECTANGLE = np.array([(-0.05, -0.1), (0.05, -0.1), (0.05, 0.1), (-0.05, 0.1)])


def swept(outline, points, tangents):
    """A mesh through copies of an outline, each upright and square to its tangent."""
    tangents = tangents / np.linalg.norm(tangents, axis=1, keepdims=True)
    sides = np.cross(UP, tangents)
    sides /= np.linalg.norm(sides, axis=1, keepdims=True)
    axes = np.stack([sides, np.cross(tangents, sides)], axis=1)
    return Solid.lofted(np.asarray(points)[:, None] + outline @ axes)


def straight(outline, start, end):
    return swept(outline, [start, end], np.array([np.subtract(end, start)] * 2, float))


def same_ends(member, start, end, tolerance=1e-5):
    found = sorted(
        member.points[[0, -1]].tolist(), key=lambda p: np.dot(p, np.subtract(end, start))
    )
    return np.array(found) == approx(np.array([start, end]), abs=tolerance)


def test_a_concave_solid_is_pierced_and_cut_as_it_is():
    u = np.array([(0, 0), (3, 0), (3, 2), (2, 2), (2, 1), (1, 1), (1, 2), (0, 2)], float)
    solid = Solid.lofted(np.array([np.insert(np.roll(u, 5, axis=0), 2, z, axis=1) for z in (0, 4)]))
    spans = solid.pierce(np.array([(0.5, 1.5), (1.5, 1.5), (1.5, 0.5), (4, 1)]))
    assert solid.volume == approx(20)
    assert (spans.line.tolist(), spans.high - spans.low) == ([0, 2], approx([4, 4]))
    loops = solid.cut(np.array([0, 1.5, 0]), np.array([1.0, 0, 0]), UP)
    assert sum(area_of(loop) for loop in loops) == approx(8)


@pytest.mark.parametrize("seed", range(5))
def test_a_mesh_gives_its_axis_and_section_however_it_is_placed_and_wound(seed):
    random = np.random.default_rng(seed)
    start = random.uniform(-50, 50, 3)
    end = start + random.uniform(2, 6, 3) * random.choice([-1, 1], 3)
    clean = straight(I_OUTLINE, start, end)
    flipped = random.random(len(clean.faces))[:, None] < 0.5
    soup = clean.vertices[np.where(flipped, clean.faces[:, ::-1], clean.faces)].reshape(-1, 3)
    member = member_from_solid(Solid.from_mesh(soup, np.arange(len(soup)).reshape(-1, 3)))
    assert same_ends(member, start, end)
    assert member.section.shape == "i"
    assert member.section.area == approx(i_area(*IPE300), rel=1e-3)
    assert member.section.inertia_y == approx(I_INERTIA, rel=1e-3)
    assert not member.missing


def test_a_mitred_end_stops_where_the_axis_does():
    rings = straight(RECTANGLE, (0, 0, 0), (4, 0, 0)).vertices.reshape(2, 4, 3).copy()
    rings[1, :, 0] += rings[1, :, 2]
    assert same_ends(member_from_solid(Solid.lofted(rings)), (0, 0, 0), (4, 0, 0))


@pytest.mark.parametrize("degrees", [30, 90, 180])
def test_a_curved_mesh_is_followed(degrees):
    points = np.pad(arc(5, 0, degrees, 60), ((0, 0), (0, 1)))
    member = member_from_solid(swept(I_OUTLINE, points, np.cross(UP, points)))
    assert member.length == approx(5 * np.radians(degrees), rel=3e-3)
    assert np.hypot(*member.points[:, :2].T) == approx(5, abs=5e-3)
    assert member.section.inertia_y == approx(I_INERTIA, rel=5e-3)
    assert np.abs(member.up[:, 2]) == approx(1, abs=1e-3)


def test_a_notch_or_a_taper_rules_a_pass_out():
    x, depths = [0, 2, 2, 2.1, 2.1, 5], [1, 1, 0.5, 0.5, 1, 1]
    rings = [np.insert(RECTANGLE * (1, d), 0, at, axis=1) for at, d in zip(x, depths, strict=True)]
    assert "varies" in member_from_solid(Solid.lofted(np.array(rings))).missing[0]
    assert "varies" in member_from_solid(Solid.lofted(np.array(rings)[[0, 2]])).missing[0]


@pytest.mark.parametrize("millimetres", [False, True])
def test_placement_mapping_and_position_act_together(millimetres):
    building = Building(millimetres, turned(90, (10, 0, 1)))
    f, solid = building.file, building.extrusion(IPE300, (0, 0, 2), (3, 0, 2))
    source = f.createIfcRepresentationMap(building.axes(), building.body([solid]))
    target = f.createIfcCartesianTransformationOperator3D(LocalOrigin=building.point((0, 5, 0)))
    building.add("IfcBeam", "B", f.createIfcMappedItem(source, target), "steel")
    member = building.parts()["B"].member
    assert same_ends(member, (5, 0, 3), (5, 3, 3))
    assert member.up[0] == approx(UP)


def test_a_beam_extruded_from_its_plan_runs_along_its_length():
    building = Building()
    building.add("IfcBeam", "B", building.cuboid((0, -0.1, 0), (5, 0.1, 0.4)), "timber")
    member = building.parts()["B"].member
    assert same_ends(member, (0, 0, 0.2), (5, 0, 0.2))
    assert (member.section.shape, member.section.depth) == ("rectangle", approx(0.4))


@pytest.mark.parametrize("agrees", [False, True])
def test_a_clipped_end_shortens_the_member(agrees):
    building = Building()
    f, normal = building.file, np.array([1, 0, 1]) * (-1 if agrees else 1)
    plane = f.createIfcPlane(building.axes((4, 0, 0), normal, (0, 1, 0)))
    solid = building.extrusion(IPE300, (0, 0, 0), (6, 0, 0))
    cut = f.createIfcBooleanClippingResult(
        "DIFFERENCE", solid, f.createIfcHalfSpaceSolid(plane, agrees)
    )
    building.add("IfcBeam", "B", cut, "steel")
    assert same_ends(building.parts()["B"].member, (0, 0, 0), (4, 0, 0))


def test_solids_in_line_are_one_member_and_an_opening_is_noted():
    building = Building()
    halves = [building.extrusion(IPE300, (x, 0, 0), (x + 3, 0, 0)) for x in (3.2, 0)]
    building.opening(building.add("IfcBeam", "B", halves, "steel"), (1, -1, -0.05), (1.2, 1, 0.05))
    member = building.parts()["B"].member
    assert same_ends(member, (0, 0, 0), (6.2, 0, 0))
    assert "openings" in member.missing[0]


def test_a_swept_disk_is_a_tube():
    building = Building(millimetres=True)
    line = building.file.createIfcPolyline([building.point(p) for p in [(0, 0, 0), (3, 0, 4)]])
    building.add("IfcMember", "T", building.file.createIfcSweptDiskSolid(line, 50.0, 45.0), "steel")
    member = building.parts()["T"].member
    assert (member.length, member.section.area) == approx((5, np.pi * (0.05**2 - 0.045**2)))


def test_parametric_shapes_are_never_meshed(monkeypatch):
    monkeypatch.delattr("statique.ifc.physical.topology.parts.mesh_products")
    building = Building()
    building.beam("B", (0, 0, 3), (5, 0, 3))
    building.wall("W", (0, 0, 0), (4, 0.2, 3))
    assert building.parts()["W"].solid.volume == approx(2.4)


def ring_solid(outline, width=2.0):
    return Solid.lofted(np.array([np.insert(outline, 1, y, axis=1) for y in (0, width)]))


def test_two_halves_make_an_arch_and_a_doorway_makes_none():
    halves = [np.vstack([arc(2, a, 90, 6), arc(2.4, 90, a, 6)]) for a in (0, 180)]
    right, left = (arch_outline(ring_solid(half)) for half in halves)
    assert (left.open_end, right.open_end, left.width) == (-1, 0, approx(2))
    whole = whole_arch(right, left)
    assert whole.world(whole.intrados)[:, [0, 2]] == approx(arc(2, 180, 0, 12), abs=1e-5)
    assert whole.open_end is None
    doorway = np.vstack([arc(1, 180, 0, 12), [(3, 0), (3, 3), (-3, 3), (-3, 0)]])
    assert arch_outline(ring_solid(doorway)) is None
    assert arch_outline(ring_solid(doorway), ring_only=False) is not None


def test_a_wall_and_its_footing_make_one_outline():
    stem = ring_solid(np.array([(1, 0.4), (1.5, 0.4), (1.3, 3), (1, 3)]), 10)
    base = ring_solid(np.array([(0, 0), (2.5, 0), (2.5, 0.4), (0, 0.4)]), 10)
    outline = wall_outline(stem, [base])
    assert (area_of(outline.points), outline.width) == approx((0.4 * 2.6 + 1.0, 10))


def volume(parts):
    members = (p.member.length * p.member.section.area for p in parts if p.member)
    return sum(members) + sum(p.solid.volume for p in parts if p.solid)


@pytest.mark.parametrize(
    ("name", "volumes"),
    [
        ("tekla", {"IfcElement": 1.141}),
        ("revit2024", {"IfcBeam": 2.949, "IfcColumn": 1.067, "IfcWall": 151.68}),
        ("allplan", {"IfcColumn": 0.75, "IfcSlab": 25.0}),
        ("archicad20", {"IfcMember": 3.414, "IfcBeam": 0.695, "IfcWall": 54.50}),
        ("revit2019", {"IfcColumn": 0.340}),
        ("bsi_arch", {"IfcMember": 8 * 17.2, "IfcWall": 4 * 20.56}),
        ("pgsuper", {"IfcBeam": 5 * 22.04}),
        ("archicad18", {"IfcWall": 184.5}),
    ],
)
def test_volumes_of_the_public_models(shared, name, volumes):
    parts = parts_of(public_model(shared, name))
    for kind, expected in volumes.items():
        assert volume([p for p in parts if p.entity.is_a(kind)]) == approx(expected, rel=3e-3)


@pytest.mark.parametrize("name", ["bsi_curved_beam_revolved", "bsi_curved_beam_tessellated"])
def test_the_curved_beam_is_the_same_as_a_solid_and_as_a_mesh(shared, name):
    (part,) = parts_of(public_model(shared, name))
    points = part.member.points
    assert part.member.length == approx(11.035, rel=2e-3)
    assert np.linalg.norm(points[-1] - points[0]) == approx(10, rel=1e-3)
    assert part.member.section.inertia_y == approx(92080e-8, rel=0.02)  # IPE600, from tables
    assert (part.kind, part.member.missing) == ("beam", ())


def test_cardinal_points_are_not_applied_twice(shared):
    model = public_model(shared, "bsi_beams")
    offsets = {
        "TopMid": (0, -0.1),
        "BotMid": (0, 0.1),
        "BotLeft": (0.05, 0.1),
        "TopRight": (-0.05, -0.1),
    }
    for part in parts_of(model):
        found = part.member.points[0] - model.placement(part.entity)[:3, 3]
        assert found[[0, 2]] == approx(offsets[part.entity.Name], abs=1e-6)
