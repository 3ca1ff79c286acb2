"""Wall, Tower and Dome from the console: sketches as people draw them, and solids."""

import math

import numpy as np
import pytest

import statique as st
import statique_freecad as sf
from statique_freecad.sketching import add_arch, add_lines, upright_sketch
from support.freecad import FreeCAD

Part = pytest.importorskip("Part")
V = FreeCAD.Vector
SECTION = np.array([(0, 0), (2.4, 0), (2, 5), (1, 5)])
STONE = st.Masonry(22e3, 2e6, 0.6)
SOIL = st.Soil(19e3, 30)
GALE = {"WindPressure": "1 kPa", "ForceCoefficient": 1, "StructuralFactor": 1}


def sketch_of(doc, points, closed=True, name="Sketch"):
    sketch = upright_sketch(doc, name)
    add_lines(sketch, points, closed)
    return sketch


def solid_of(doc, shape):
    obj = doc.addObject("Part::Feature", "Solid")
    obj.Shape = shape
    return obj


def prism(points, length):
    corners = [V(1000 * x, 0, 1000 * z) for x, z in [*points, points[0]]]
    return Part.Face(Part.makePolygon(corners)).extrude(V(0, 1000 * length, 0))


def base_of(obj):
    base = sf.result(obj).base
    return base.normal, base.shear, base.eccentricity


def expected_base(**more):
    base = st.Wall(SECTION, STONE, **more).check().base
    return pytest.approx((base.normal, base.shear, base.eccentricity))


def test_wall_on_a_sketch_and_flipped(doc):
    wall = sf.add_wall(sketch_of(doc, SECTION + np.array([3, -7])))
    sf.accept(wall)
    assert (wall.Verdict, base_of(wall)) == ("pass", expected_base(soil=SOIL))
    mirrored = sf.add_wall(sketch_of(doc, SECTION * (-1, 1)), Flip=True)
    assert base_of(mirrored) == expected_base(soil=SOIL)
    assert mirrored.Shape.BoundBox.XMin < -4000


def test_ground_and_water_lines_find_their_side(doc):
    ground, side = np.array([(2, 5), (4, 5.6), (9, 5.6)]), np.array([-1, 1])
    sources = [
        sketch_of(doc, ground * side, False),
        sketch_of(doc, SECTION * side),
        sketch_of(doc, [(-2, 2), (-8, 2)], False, "WaterTable"),
    ]
    wall = sf.add_wall(sources)
    assert (wall.Flip, wall.Retains, wall.Sources) == (True, "Soil", sources[1:2])
    assert base_of(wall) == expected_base(soil=SOIL, ground=ground, water_level=2)
    sources[2].Placement.Base.z = 1000
    doc.recompute()
    assert base_of(wall) == expected_base(soil=SOIL, ground=ground, water_level=3)
    sf.change(wall, Flip=False)
    assert (wall.Verdict, "Flip the retained side" in wall.Reason) == ("unchecked", True)


def test_a_water_line_alone_makes_a_dam(doc):
    water = sketch_of(doc, [(2, 3), (8, 3)], False)
    add_lines(water, [(-3, 1), (0, 1)])
    dam = sf.add_wall(sketch_of(doc, SECTION), WaterLine=water)
    assert base_of(dam) == expected_base(water_level=3, front_water_level=1)


def test_every_soil_property_reaches_the_solver(doc):
    wall = sf.add_wall(
        sketch_of(doc, SECTION + np.array([-4, 10])),
        SoilUnitWeight="18 kN/m^3",
        FrictionAngle="34 deg",
        WallFriction="20 deg",
        Slope="5 deg",
        GroundLevel="4.5 m",
        Surcharge="5 kPa",
        StripLoads=["1 m; 2 m; 10 kPa"],
        LineLoads=["1.5 m; 20 kN/m"],
        Layers=["2 m; 20 kN/m^3; 30 deg"],
        WaterLevel="1 m",
        TopLoad="10 kN/m",
        Forces=["1 m; 4 m; 3 kN/m; -5 kN/m"],
    )
    assert base_of(wall) == expected_base(
        soil=st.Soil(18e3, 34, 20, 5),
        ground_level=4.5,
        surcharges=[st.Surcharge(5e3), st.Surcharge(10e3, 0, 1, 2), st.Surcharge.line(20e3, 1.5)],
        layers=[(2, st.Soil(20e3, 30, 20))],
        water_level=1,
        top_load=10e3,
        forces=[(1, 4, 3e3, -5e3)],
    )
    sf.change(wall, Retains="Nothing")
    assert wall.Verdict != "pass"


@pytest.mark.parametrize("length", [0.5, 12])
def test_wall_on_a_turned_solid(doc, length):
    solid = solid_of(doc, prism(SECTION, length))
    solid.Placement = FreeCAD.Placement(V(5000, 2000, 300), V(0, 0, 1), 25)
    wall = sf.add_wall(solid)
    sf.accept(wall)
    assert (wall.Verdict, base_of(wall)) == ("pass", expected_base(soil=SOIL))


@pytest.mark.parametrize("arched", [False, True])
def test_building_wall_with_openings(doc, arched):
    shape = Part.makeBox(6000, 300, 3000).cut(Part.makeBox(2000, 300, 2100, V(2000, 0, 0)))
    window = Part.makeCylinder(500, 300, V(5000, 0, 1500), V(0, 1, 0))
    shape = shape.cut(window if arched else Part.makeBox(1000, 300, 1000, V(4500, 0, 1000)))
    wall = sf.add_wall(solid_of(doc, shape))
    assert (wall.Retains, wall.Propped, wall.Verdict) == ("Nothing", True, "unchecked")
    sf.change(wall, TopLoad="50 kN/m")
    sf.accept(wall)
    model = sf.result(wall).wall
    sizes = sorted((one.width, one.sill, one.height) for one in model.openings)
    assert np.ravel(sizes) == pytest.approx([1, 1, 1, 2, 0, 2.1], abs=1e-3)
    assert (model.length, model.base_width, wall.Verdict) == (6, pytest.approx(0.3), "pass")
    # The pier between door and window is 0.5 m wide and carries 2 m.
    assert sf.result(wall).beds.width.min() == pytest.approx(0.25, abs=1e-3)


def test_arch_wall(doc):
    import Arch

    built = Arch.makeWall(None, length=5000, width=240, height=2800)
    doc.recompute()
    assert sf.result(sf.add_wall(built, TopLoad="40 kN/m")).wall.base_width == pytest.approx(0.24)


def padded(points, height):
    corners = [V(1000 * x, 1000 * y, 0) for x, y in [*points, points[0]]]
    return Part.Face(Part.makePolygon(corners)).extrude(V(0, 0, 1000 * height))


def test_a_wall_with_mitred_ends_stands_upright(doc):
    mitred = solid_of(doc, padded([(0, 0), (4, 0), (3.7, 0.3), (0.3, 0.3)], 2.5))
    wall = sf.add_wall(mitred, TopLoad="20 kN/m")
    sf.accept(wall)
    model = sf.result(wall).wall
    assert (model.base_width, model.height) == pytest.approx((0.3, 2.5))
    assert (wall.Verdict, model.openings) == ("pass", ())


def test_a_wall_with_an_opening_at_every_station(doc):
    shape = Part.makeBox(4000, 300, 6000).cut(Part.makeBox(2100, 300, 1000, V(0, 0, 1000)))
    shape = shape.cut(Part.makeBox(2100, 300, 1000, V(1900, 0, 4000)))
    model = sf.result(sf.add_wall(solid_of(doc, shape))).wall
    assert (model.area, len(model.openings)) == (pytest.approx(1.8), 2)


def test_a_section_padded_from_a_flat_sketch(doc):
    assert base_of(sf.add_wall(solid_of(doc, padded(SECTION, 1)))) == expected_base(soil=SOIL)


def test_ifc_wall(doc, shared):
    pytest.importorskip("ifcopenshell")
    from statique.ifc.checking import open_model
    from statique.ifc.reading.meshes import mesh_products
    from statique_freecad.readers.ifc import solid_of as solid_of_mesh

    house = open_model(shared / "ifc" / "archicad20_fzk_house_timber_roof.ifc")
    pierced = next(wall for wall in house.file.by_type("IfcWall") if wall.HasOpenings)
    (mesh,) = mesh_products(house, [pierced])[0].values()
    model = sf.result(sf.add_wall(solid_of(doc, solid_of_mesh(mesh)), TopLoad="20 kN/m")).wall
    assert model.openings
    assert model.height == pytest.approx(np.ptp(mesh.vertices[:, 2]), abs=1e-3)


@pytest.mark.parametrize(
    ("points", "closed", "message"),
    [
        (SECTION, False, r"Sketch.*open: a line ends at.*Close it"),
        ([(0, 0), (2, 0), (0, 5), (2, 5)], True, r"crosses itself at \(1, 2.5\)"),
    ],
)
def test_bad_outline(doc, points, closed, message):
    sketch = sketch_of(doc, points, closed)
    with pytest.raises(st.InputError, match=message):
        sf.add_wall(sketch)
    assert doc.Objects == [sketch]


def weight_of(tower):
    return sf.result(tower).beds.normal[0] / 22e3


def test_tower_from_half_or_whole_sections(doc):
    half = np.array([(1, 0), (1.5, 0), (1.5, 12), (1, 12)])
    both = sketch_of(doc, half + np.array([20, 0]))
    add_lines(both, half * (-1, 1) + np.array([20, 0]), closed=True)
    for source in (sketch_of(doc, half), sketch_of(doc, half * (-1, 1)), both):
        tower = sf.add_tower(source, **GALE)
        assert (tower.Verdict, weight_of(tower)) == ("pass", pytest.approx(math.pi * 1.25 * 12))
    assert tower.Placement.Base.x == pytest.approx(20e3)
    elevation = sketch_of(doc, [(0, 0), (2, 0), (2, 8), (0, 8)])
    assert weight_of(sf.add_tower(elevation, Drawn="Whole", Sides=4)) == pytest.approx(32)


def polygon_shaft(sides):
    angles = 2 * np.pi * np.arange(sides + 1) / sides + 0.3
    ring = Part.makePolygon([V(2000 * math.cos(a), 2000 * math.sin(a), 0) for a in angles])
    return Part.Face(ring).extrude(V(0, 0, 9000))


@pytest.mark.parametrize(
    ("shape", "sides"),
    [
        (lambda: Part.makeCone(2000, 1400, 12000).cut(Part.makeCylinder(1000, 12000)), None),
        (lambda: Part.makeCylinder(1500, 9000, V(), V(0, 1, 0)), None),
        (
            lambda: Part.makeBox(3000, 3000, 9000).cut(
                Part.makeBox(2000, 2000, 9000, V(500, 500, 0))
            ),
            4,
        ),
        (lambda: polygon_shaft(5), 5),
        (lambda: polygon_shaft(8), 8),
    ],
)
def test_tower_on_a_solid(doc, shape, sides):
    solid = solid_of(doc, shape())
    solid.Placement.Base = V(7000, -3000, 500)
    tower = sf.add_tower(solid, **GALE)
    assert (sf.result(tower).tower.sides, tower.Verdict) == (sides, "pass")
    assert weight_of(tower) == pytest.approx(solid.Shape.Volume / 1e9, rel=1e-4)


def test_uneven_towers(doc):
    with pytest.raises(st.InputError, match="as a wall"):
        sf.add_tower(solid_of(doc, Part.makeBox(3000, 1000, 9000)))


def quarter(sketch, radius, start=0.0, end=90.0):
    circle = Part.Circle(V(), V(0, 0, 1), 1000 * radius)
    sketch.addGeometry(Part.ArcOfCircle(circle, math.radians(start), math.radians(end)))


def test_dome_from_every_kind_of_source(doc):
    curve, left, whole, faces, outline = (upright_sketch(doc) for _ in range(5))
    quarter(curve, 7.4)
    quarter(left, 7.4, 90, 180)
    add_arch(whole, 14.8, 7.4, middle=(30, 4))
    for sketch in (faces, outline):
        quarter(sketch, 7.4)
        quarter(sketch, 8.6)
    add_lines(outline, [(7.4, 0), (8.6, 0)])
    add_lines(outline, [(0, 7.4), (0, 8.6)])
    outer, inner = (Part.makeSphere(r, V(), V(0, 0, 1), 0, 90, 360) for r in (8600, 7400))
    wanted = st.Dome.spherical(8, 1.2, masonry=STONE).check()
    for source in (curve, left, whole, faces, outline, solid_of(doc, outer.cut(inner))):
        dome = sf.add_dome(source, Thickness="1.2 m")
        assert dome.Verdict == "pass"
        assert sf.result(dome).geometric_factor == pytest.approx(wanted.geometric_factor, rel=3e-3)
        assert sf.result(dome).weight == pytest.approx(wanted.weight, rel=1e-3)


def test_a_meridian_that_crosses_its_axis(doc):
    sketch = upright_sketch(doc)
    quarter(sketch, 8, 0, 120)
    with pytest.raises(st.InputError, match=r"crosses its axis.*Draw half"):
        sf.add_dome(sketch)


def test_the_wind_takes_the_size_of_a_lantern(doc):
    dome = sf.open_example("Dome").Dome
    sf.change(dome, Lantern="200 kN", WindSpeed="24 m/s")
    assert any("lantern" in text for text in sf.result(dome).missing)
    sf.change(dome, LanternWidth="2.5 m", LanternHeight="4 m")
    assert sf.result(dome).dome.lantern_size == pytest.approx((2.5, 4))
    assert not any("lantern" in text for text in sf.result(dome).missing)
