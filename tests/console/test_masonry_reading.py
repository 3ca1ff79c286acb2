"""Masonry is checked as it was drawn: surveyed arches, walls of several legs, and flawed solids."""

import math

import numpy as np
import pytest

import statique as st
import statique_freecad as sf
from support import masonry_solids as ms
from support.masonry_solids import Part, box, source

LACKING, LEFT_OUT = "Relied on, but not there", "There, but left out"
STONE = st.Masonry(22e3, 2e6, 0.6)
GALE = {"WindPressure": "1 kPa", "ForceCoefficient": 1, "StructuralFactor": 1}
RING = {"Thickness": "0.45 m", "Strength": "5 MPa", "Voussoirs": 16}
LEAST_DEPTH = 0.1075  # of a semicircle, over its mean radius (Milankovitch)


def settled(check):
    sf.accept(check)
    return check


def segment(count, noise=0.0, seed=1, radius=5.0, span=8.0):
    angles = math.pi / 2 - np.linspace(-1, 1, count) * math.asin(span / 2 / radius)
    return ms.polar(radius + noise * np.random.default_rng(seed).uniform(-1, 1, count), angles)


def pointed(count, noise=0.0):
    """Span 6 m, radius 5 m."""
    left = ms.polar(5, np.linspace(0, math.acos(0.4), count)) * (-1, 1) + (2, 0)
    points = np.vstack([left, left[-2::-1] * (-1, 1)])
    return points + noise * np.random.default_rng(2).uniform(-1, 1, points.shape)


def bridge_rings(obj):
    check = sf.add_bridge(obj, Traffic="None", **RING)
    return sf.result(check).bridge.rings


CURVES = {
    "pointed": pointed(13),
    "pointed and noisy": pointed(25, 0.01),
    "a semicircle of many facets": ms.polar(3, np.linspace(math.pi, 0, 91)),
    "a noisy semicircle": segment(70, 0.02, radius=4),
    "dense": segment(250, 0.01),
    "sparse": segment(14, 0.04),
    **{f"survey {seed}": segment(60, 0.03, seed) for seed in range(3)},
}


@pytest.mark.parametrize("name", CURVES)
def test_vault_and_bridge_read_a_curve_alike(doc, name):
    points = CURVES[name]
    drawn = source(doc, ms.upright(points))
    (ring,), vault = bridge_rings(drawn), sf.result(sf.add_vault(drawn, **RING)).vault.ring
    assert ring.intrados[[0, -1]] == pytest.approx(points[[0, -1]])
    assert ring.extrados == pytest.approx(vault.extrados, abs=1e-6)


def test_noise_does_not_tilt_the_joints(doc):
    ring = sf.result(sf.add_vault(source(doc, ms.upright(segment(60, 0.03))), **RING)).vault.ring
    inner, outer = ring.intrados[ring.cuts], ring.extrados[ring.cuts]
    radial = np.sum((outer - inner) * inner, axis=1) / np.hypot(*inner.T)
    assert radial == pytest.approx(0.45, rel=0.01)


def test_a_thin_pointed_polyline_fails_under_traffic(doc):
    drawn = source(doc, ms.upright(pointed(13)))
    check = sf.add_bridge(drawn, Thickness="0.3 m", Strength="5 MPa", Voussoirs=16, Positions=6)
    assert settled(check).Verdict == "fail"


def test_slight_noise_makes_no_corner():
    for seed in range(60):
        ring = st.Ring.along(segment(30, 0.01, seed), 0.45, 20)
        assert np.hypot(*ring.extrados.T) == pytest.approx(5.45, abs=0.015)


def test_both_faces_surveyed(doc):
    loop = np.vstack([segment(60, 0.015), segment(60, 0.015, 2, 5.5, 8.8)[::-1]])
    drawn = source(doc, ms.upright(loop, closed=True))
    for ring in (*bridge_rings(drawn), sf.result(sf.add_vault(drawn)).vault.ring):
        assert ring.span == pytest.approx(8, abs=0.03)
        assert ring.joints().depth == pytest.approx(0.5, abs=0.035)


def test_two_surveyed_spans_on_a_pier(doc):
    one, other = segment(50, 0.02), segment(50, 0.02, 2) + np.array([9.5, 0])
    pier = ms.upright([one[-1], (one[-1, 0], 0), (other[0, 0], 0), other[0]])
    drawn = source(doc, Part.makeCompound([ms.upright(one), ms.upright(other), pier]))
    assert [ring.span for ring in bridge_rings(drawn)] == pytest.approx([8, 8], abs=0.04)


def test_a_survey_from_a_dxf_or_svg_file_lies_flat_in_pieces(doc):
    """Importers give an object for each entity, in the XY plane, and splines for smooth paths."""
    points = [ms.vector(x, z, 0) for x, z in segment(41, 0.01)]
    spline = Part.BSplineCurve()
    spline.interpolate(points)
    pieces = [source(doc, Part.makePolygon(points[i : i + 11])) for i in (20, 0, 30, 10)]
    for drawn in (pieces, source(doc, spline.toShape())):
        for ring in (*bridge_rings(drawn), sf.result(sf.add_vault(drawn, **RING)).vault.ring):
            assert (ring.span, ring.rise) == pytest.approx((8, 2), abs=0.03)


def test_halves_that_miss_each_other_stand_on_no_pier(doc):
    points = pointed(13)
    halves = [ms.upright(points[:13]), ms.upright(points[12:] + np.array([0.1, 0]))]
    check = sf.add_bridge(source(doc, Part.makeCompound(halves)), Traffic="None", **RING)
    assert "support" in [note.kind for note in sf.result(settled(check)).missing]
    assert check.Verdict == "unchecked"


@pytest.mark.parametrize("as_solids", [False, True])
def test_stones_with_mortar_gaps(doc, as_solids):
    shapes = [
        ms.extruded(stone, 3) if as_solids else ms.upright(stone, closed=True)
        for stone in ms.stones(2, 2.4, 20, joint=0.01)
    ]
    drawn = source(doc, Part.makeCompound(shapes))
    result = sf.result(sf.add_vault(drawn))
    assert result.geometric_factor == pytest.approx(0.4 / 2.2 / LEAST_DEPTH, rel=0.02)
    assert (result.missing, [ring.voussoirs for ring in bridge_rings(drawn)]) == ((), [20])


def test_a_missing_stone_is_no_joint(doc):
    shapes = [ms.upright(stone, closed=True) for stone in ms.stones(2, 2.4, 20)]
    with pytest.raises(st.InputError, match="2 closed"):
        sf.add_vault(source(doc, Part.makeCompound(shapes[:7] + shapes[8:])))


def test_a_barrel_drawn_as_a_surface(doc):
    sheet = ms.upright(segment(21)).extrude(ms.vector(0, 6, 0))
    result = sf.result(sf.add_vault(source(doc, sheet), **RING))
    assert (result.vault.ring.span, result.vault.width) == pytest.approx((8, 6))
    holed = sheet.cut(box((2, 1, 9), (-1, 0.5, 0)))
    assert (result.missing, settled(sf.add_vault(source(doc, holed), **RING)).Verdict) == (
        (),
        "unchecked",
    )


def test_a_chase_beside_the_mid_plane_of_a_barrel(doc):
    shape = ms.barrel(2, 2.5, 6).cut(box((0.05, 1, 0.1), (0, 4.5, 1.95)))
    check = settled(sf.add_vault(source(doc, shape), Zone="Whole ring"))
    assert check.Verdict == "unchecked"
    assert np.abs(ms.marked(check, LACKING) - (0.025, 5, 2.025)).max() < 0.51


def test_a_block_on_a_barrel_withholds_both_verdicts(doc):
    shape = ms.barrel(2, 2.15, 6).fuse(box((0.5, 1, 1), (-0.25, 4.5, 2.1)))
    check = settled(sf.add_vault(source(doc, shape), Zone="Whole ring"))
    assert (check.Verdict, check.Provisional) == ("unchecked", "fail")
    assert ms.marked(check, LEFT_OUT)[:, 1].min() > 4.49


def test_a_hollow_in_a_pier(doc):
    def rated(pier):
        rings = [ms.barrel(2, 2.5, 4).translated(ms.vector(x, 0, 0)) for x in (-2.6, 2.6)]
        solids = [source(doc, shape) for shape in (*rings, pier)]
        return sf.add_bridge(solids, Traffic="None", Voussoirs=12)

    pier = box((1.2, 4, 3), (-0.6, 0, -3))
    assert not len(ms.marked(rated(pier), LACKING))
    check = rated(pier.cut(box((0.3, 1, 0.3), (0.3, 0, -2))))
    assert "geometry" in [note.kind for note in sf.result(check).missing]
    assert ms.marked(check, LACKING)[:, 2] == pytest.approx(-1.85, abs=0.16)


@pytest.mark.parametrize("sill", [0, 3])
def test_a_doorway_in_a_tower(doc, sill):
    shaft = Part.makeCylinder(2000, 9000).cut(Part.makeCylinder(1400, 9000))
    pierced = shaft.cut(box((3, 0.8, 1.5), (0, -0.4, sill)))
    check = settled(sf.add_tower(source(doc, pierced), **GALE))
    assert check.Verdict == "unchecked"
    assert ms.marked(check, LACKING)[:, 2] == pytest.approx(sill + 0.75, abs=0.76)


def test_a_small_pocket_in_a_dome(doc):
    outer, inner = (
        Part.makeSphere(r, ms.vector(0, 0, 0), ms.vector(0, 0, 1), 0, 90) for r in (3500, 3000)
    )
    pocket = box((0.1, 0.1, 0.3), (1, 1, 2.45))
    check = settled(sf.add_dome(source(doc, outer.cut(inner).cut(pocket))))
    assert check.Verdict == "unchecked"
    assert np.abs(ms.marked(check, LACKING) - (1.05, 1.05, 2.65)).max() < 0.11


@pytest.mark.parametrize("is_regular", [True, False])
def test_a_chimney_of_triangles(doc, is_regular):
    cone = Part.makeCone(2000, 1200, 30000).cut(Part.makeCylinder(800, 30000))
    drawn = source(doc, ms.chimney_mesh(100, 39)) if is_regular else source(doc, cone, as_mesh=True)
    check = settled(sf.add_tower(drawn, **GALE))
    assert check.Verdict == "pass"
    assert sf.result(check).beds.normal[0] / 22e3 == pytest.approx(cone.Volume / 1e9, rel=0.01)


def test_an_open_mesh_is_refused(doc):
    mesh = ms.chimney_mesh(8, 1)
    mesh.removeFacets([0, 1])
    with pytest.raises(st.InputError, match="not closed"):
        sf.add_tower(source(doc, mesh))


def alone(height, thickness, load, **more):
    """The utilisation of a plain wall in a building."""
    ground = st.Foundation(on_structure=True)
    model = st.Wall.rectangular(
        height, thickness, STONE, top_load=load, propped=True, foundation=ground, **more
    )
    return pytest.approx(model.check().utilisation, rel=1e-3)


def loaded(doc, shape, load=40, **more):
    given = {"UnitWeight": "22 kN/m^3", "Strength": "2 MPa", "Friction": 0.6}
    drawn = shape if hasattr(shape, "Document") else source(doc, shape)
    return settled(sf.add_wall(drawn, TopLoad=f"{load} kN/m", **given, **more))


PLANS = {
    "L": [(0, 0), (4, 0), (4, 3)],
    "short return": [(0, 0), (4, 0), (4, 1)],
    "Z": [(0, 0), (4, 0), (4, 3), (7, 3)],
    "obtuse": [(0, 0), (4, 0), (7, 2)],
    "acute": [(0, 0), (5, 0), (2, 3)],
    "room": [(0, 0), (5, 0), (5, 4), (0, 4)],
}


@pytest.mark.parametrize("name", PLANS)
def test_an_arch_wall_leg_by_leg(doc, name):
    import Arch
    import Draft

    corners = [ms.vector(x, y, 0) for x, y in PLANS[name]]
    built = Arch.makeWall(
        Draft.makeWire(corners, closed=name == "room", face=False), width=200, height=2500
    )
    doc.recompute()
    check = loaded(doc, built)
    assert (check.Retains, check.Verdict) == ("Nothing", "pass")
    assert check.Utilisation == alone(2.5, 0.2, 40e3)
    assert len(sf.result(check).sections) == len(corners) - (name != "room")
    sf.change(check, TopLoad="500 kN/m")  # 2.5 MPa
    assert check.Verdict == "fail"


@pytest.mark.parametrize("x", [0, 3], ids=["corner", "tee"])
def test_the_thinner_leg_governs(doc, x):
    check = loaded(doc, box((6, 0.3, 3)).fuse(box((0.15, 2.5, 3), (x, 0, 0))))
    assert (check.Verdict, check.Utilisation) == ("pass", alone(3, 0.15, 40e3))
    assert "leg 2" in check.Reason


def test_a_door_in_a_return_loads_its_piers(doc):
    shape = box((6, 0.2, 3)).fuse(box((0.2, 4.1, 3))).cut(box((0.2, 2, 2), (0, 1.1, 0)))
    door = {"length": 4, "openings": [st.Opening(1, 2, 0, 2)]}
    assert loaded(doc, shape).Utilisation == alone(3, 0.2, 40e3, **door)


def test_a_notch_in_a_corner(doc):
    shape = box((6, 0.3, 3)).fuse(box((0.3, 3, 3))).cut(box((0.25, 0.25, 0.1), (0, 0, 1)))
    check = loaded(doc, shape)
    assert check.Verdict == "unchecked"
    assert ms.marked(check, LACKING)[:, 2] == pytest.approx(1.05, abs=0.05)


def test_a_leg_that_hangs_in_the_air(doc):
    check = loaded(doc, box((6, 0.3, 3)).fuse(box((0.3, 3, 1), (3, 0, 2))))
    assert check.Verdict == "unchecked"
    assert "support" in [note.kind for note in sf.result(check).missing]


def test_a_wall_across_a_valley_is_not_failed_on_its_middle_alone(doc):
    wall = ms.extruded([(0, 3), (0, 2), (9, 0), (11, 0), (20, 2), (20, 3)], 0.3)
    assert loaded(doc, wall, load=100).Verdict == "unchecked"


def test_a_gable_is_checked_at_its_apex(doc):
    gable = ms.extruded([(0, 0), (8, 0), (8, 2), (4, 5), (0, 2)], 0.3)
    check = loaded(doc, gable)
    assert (check.Verdict, check.Utilisation) == ("pass", alone(5, 0.3, 40e3))


def test_a_house_with_two_gables_and_windows(doc):
    house = ms.extruded([(0, 0), (6, 0), (6, 3), (3, 5), (0, 3)], 8).cut(
        box((5.4, 7.4, 6), (0.3, 0.3, 0))
    )
    window = Part.makeCylinder(500, 9000, ms.vector(3, -0.5, 2), ms.vector(0, 1, 0))
    check = loaded(
        doc, house.cut(window).cut(box((0.3, 1, 2), (0, 3, 0))), load=0, SidePressure="0.01 kPa"
    )
    result = sf.result(check)
    assert (len({s.leg for s, _ in result.sections}), len(ms.marked(check, LACKING))) == (4, 0)
    assert len(ms.marked(check, LEFT_OUT)) == 0
    assert max(each.wall.height for _, each in result.sections) == pytest.approx(5, abs=0.01)


def test_a_wall_that_tapers_in_plan_is_checked_at_its_thin_end(doc):
    check = loaded(doc, ms.on_plan([(0, 0), (6, 0), (6, 0.4), (0, 0.3)], 3))
    assert (check.Verdict, check.Utilisation) == ("pass", alone(3, 0.3, 40e3))


def test_buttresses_do_no_harm_and_withhold_a_failure_that_they_may_prevent(doc):
    plain = box((9, 0.3, 2.5))
    buttressed = plain.fuse([box((0.4, 0.5, 2), (x, 0.3, 0)) for x in (1, 4, 7)])
    assert loaded(doc, buttressed).Utilisation == alone(2.5, 0.3, 40e3)
    # The thrust is 3·p·h / (γ·t²) = 3.8 times as far out as the middle third allows.
    windy = {"load": 0, "Propped": False, "SidePressure": "1 kPa"}
    verdicts = [loaded(doc, shape, **windy).Verdict for shape in (plain, buttressed)]
    assert verdicts == ["fail", "unchecked"]


def test_a_corbel_is_no_buttress(doc):
    shape = box((6, 0.2, 2.5)).fuse(box((2, 1, 0.5), (2, 0.2, 2)))
    assert loaded(doc, shape, load=0, Propped=False, SidePressure="0.01 kPa").Verdict != "pass"


def test_a_thick_room_and_a_low_gable_are_given_no_soil(doc):
    room = box((5, 5, 2.5)).cut(box((4, 4, 2.5), (0.5, 0.5, 0)))
    gable = ms.extruded([(0, 0), (5, 0), (2.5, 2.5)], 0.3)
    assert [loaded(doc, shape).Retains for shape in (room, gable)] == ["Nothing"] * 2


@pytest.mark.parametrize("is_round", [False, True])
def test_a_chase_is_checked_on_what_is_left(doc, is_round):
    pipe = Part.makeCylinder(50, 3000, ms.vector(2, 0, 0))
    check = loaded(doc, box((6, 0.3, 3)).cut(pipe if is_round else box((0.1, 0.05, 3), (2, 0, 0))))
    assert (check.Verdict, check.Utilisation) == ("pass", alone(3, 0.25, 40e3))


def test_a_deep_recess_is_an_opening_unless_it_holds_back_soil(doc):
    shape = box((6, 0.3, 3)).cut(box((1, 0.25, 1), (2, 0, 1)))
    hole = {"length": 6, "openings": [st.Opening(2, 1, 1, 1)]}
    check = loaded(doc, shape)
    assert (check.Verdict, check.Utilisation) == ("pass", alone(3, 0.3, 40e3, **hole))
    thick = box((12, 2, 3))
    shapes = thick, thick.cut(box((1, 1.95, 1), (2, 0, 1)))
    verdicts = [settled(sf.add_wall(source(doc, shape))).Verdict for shape in shapes]
    assert verdicts == ["pass", "unchecked"]


def test_a_battered_wall_retains_on_the_same_side_round_a_corner(doc):
    outer = Part.makeLoft(
        [
            Part.makePolygon(
                [ms.vector(x, y, z) for x, y in [(a, a), (20, a), (20, 14), (a, 14), (a, a)]]
            )
            for a, z in ((0, 0), (1, 4))
        ],
        True,
        True,
    )
    check = settled(sf.add_wall(source(doc, outer.cut(box((20, 20, 4), (2.4, 2.4, 0))))))
    first, second = (each for _, each in sf.result(check).sections)
    assert first.base.eccentricity == pytest.approx(second.base.eccentricity, rel=1e-4)
    assert (first.wall.area, sf.result(check).missing) == (pytest.approx(7.6, rel=1e-4), ())


def test_a_cavity_wall_is_refused(doc):
    leaves = box((6, 0.1, 3)).fuse(box((6, 0.15, 3), (0, 0.2, 0)))
    for shape in (leaves, leaves.cut(box((1, 1, 1), (2, 0, 1)))):
        with pytest.raises(st.InputError, match="several leaves"):
            sf.add_wall(source(doc, shape))


def test_the_outer_walls_of_an_ifc_house_together(doc, shared):
    """As a document saved by NativeIFC holds them: identifiers, and no shapes."""
    path = shared / "ifc" / "archicad20_fzk_house_timber_roof.ifc"
    walls = pytest.importorskip("ifcopenshell").open(str(path)).by_type("IfcWall")
    chosen = []
    for wall in (each for each in walls if each.Name.startswith("Wand-Ext-ERDG")):
        chosen.append(obj := doc.addObject("Part::FeaturePython", "Element"))
        for kind, name, value in (
            ("Integer", "StepId", wall.id()),
            ("String", "GlobalId", wall.GlobalId),
            ("String", "IfcFilePath", str(path)),
        ):
            obj.addProperty(f"App::Property{kind}", name)
            setattr(obj, name, value)
    check = settled(sf.add_wall(chosen, TopLoad="20 kN/m", Strength="2 MPa"))
    legs = [section for section, _ in sf.result(check).sections if section.is_main]
    assert sorted(leg.length for leg in legs) == pytest.approx([9.7, 9.7, 11.7, 11.7])
    assert (check.Verdict, all(leg.openings for leg in legs)) == ("pass", True)
