"""Wind, Shell and the forms from FreeCAD's console."""

from types import SimpleNamespace

import numpy as np
import pytest

from support.freecad import FreeCAD  # isort: skip
import Mesh
import Part

import statique as st
import statique_freecad as sf
from statique_freecad.objects.form import RECIPES
from statique_freecad.objects.wind_fields import wind_applies, wind_fields, wind_of
from statique_freecad.readers.figure import read_figure
from statique_freecad.sketching import add_arch, add_lines, upright_sketch
from support.frame_documents import accepted
from support.wind import arc, box, sphere_meridian

Z = FreeCAD.Vector(0, 0, 1)
SLAB = {"thickness": 0.08, "material": st.Material.named("C30/37")}
EULER = {"WindPressure": "1 kPa", "WindLaw": "Euler"}
MOVED = FreeCAD.Placement(FreeCAD.Vector(5e4, -2e4, 7e3), Z, 25)


def arch(doc, span=20, rise=10, middle=(0, 0)):
    sketch = upright_sketch(doc)
    add_arch(sketch, span, rise, middle)
    doc.recompute()
    return sketch


def feature(doc, shape, placement=None):
    obj = doc.addObject("Part::Feature", "Shape")
    obj.Shape = shape
    if placement:
        obj.Placement = placement.multiply(obj.Placement)
    return obj


def hemisphere(radius=10e3):
    return Part.makeSphere(radius, FreeCAD.Vector(), Z, 0, 90)


def test_wind_on_a_sketch_follows_it(doc):
    sketch = arch(doc)
    wind = sf.add_wind(sketch, Length="20 m", **EULER)
    assert sf.result(wind).force == pytest.approx([np.pi / 4 * 2e5, 0, -1e5], rel=1e-4)
    assert wind.Verdict == "unchecked"
    sf.change(wind, Direction=180)
    sketch.delGeometry(0)
    add_lines(sketch, [(0, 0), (0, 3)])
    doc.recompute()
    assert sf.result(wind).force == pytest.approx([-60e3, 0, 0])


def test_wind_is_the_code_at_first(doc):
    wind = sf.add_wind(arch(doc, 9.6, 2.51))
    assert sf.result(wind).lift > 0
    assert any("26 m/s is the default" in note for note in wind.Assumptions)


@pytest.mark.parametrize("source", ["solid", "face", "sketch"])
def test_wind_on_a_hemisphere(doc, source):
    if source == "sketch":
        wind = sf.add_wind(arch(doc, middle=(7, 2)), Form="Revolved", **EULER)
        assert wind.Placement.Base.x == pytest.approx(7e3)
    else:
        shape = hemisphere() if source == "solid" else hemisphere().Faces[0]
        wind = sf.add_wind(feature(doc, shape, MOVED), Direction=40, **EULER)
    result = sf.result(wind)
    assert (result.drag, result.lift) == pytest.approx((np.pi * 1e5 / 3, -2e5 / 3), rel=3e-3)


def test_the_code_knows_real_solids(doc):
    given = {"WindwardCoefficient": 0.6, "MiddleCoefficient": -0.2, "LeeCoefficient": -1}
    hollow = feature(doc, hemisphere().cut(hemisphere(9.5e3)), MOVED)
    dome = sf.result(sf.add_wind(hollow, WindPressure="1 kPa", **given))
    assert dome.drag == pytest.approx(1.6e3 * np.pi * 100 / 4, rel=0.01)
    house = feature(doc, Part.makeBox(16e3, 30e3, 10e3), MOVED)
    assert sf.result(sf.add_wind(house, WindPressure="1 kPa", Direction=25)).drag == pytest.approx(
        345e3
    )
    tube = feature(doc, Part.makeCylinder(2e3, 12e3))
    assert sf.result(sf.add_wind(tube, WindPressure="1 kPa")).pressures.min() == pytest.approx(
        -1500, rel=0.01
    )
    edge = arch(doc, 9.6, 2.51).Shape.Edges[0]
    gable = Part.Face(Part.Wire([edge, Part.makeLine(*(v.Point for v in edge.Vertexes))]))
    hangar = sf.result(sf.add_wind(feature(doc, gable.extrude(FreeCAD.Vector(0, 2e4, 0)))))
    assert len(hangar.missing) == 1
    assert hangar.lift == pytest.approx(20 * sf.result(sf.add_wind(doc.Sketch)).lift, rel=0.02)


def test_wind_on_a_mesh_and_on_chosen_faces(doc):
    mesh = doc.addObject("Mesh::Feature", "Mesh")
    mesh.Mesh = Mesh.Mesh(box((0, 0, 0), (1e3, 2e3, 3e3)).reshape(-1, 3).tolist())
    mesh.Placement = FreeCAD.Placement(FreeCAD.Vector(), Z, 90)
    assert sf.result(sf.add_wind(mesh, **EULER)).drag == pytest.approx(3e3)
    block = feature(doc, Part.makeBox(1e3, 2e3, 3e3))
    assert sf.result(sf.add_wind(block, Faces="Face2", **EULER)).drag == pytest.approx(6e3)
    with pytest.raises(st.InputError, match="no face Face9"):
        sf.add_wind(block, Faces="Face9")


@pytest.mark.parametrize("source", ["sketch", "face"])
def test_barrel(doc, source):
    expected = st.BarrelShell(profile=arc(12, 4), length=18, reinforcement=2e5, **SLAB).check()
    sketch, more = arch(doc, 12, 4), {"Length": "18 m"}
    if source == "face":
        sketch, more = feature(doc, sketch.Shape.extrude(FreeCAD.Vector(0, 18e3, 0)), MOVED), {}
    shell = sf.add_shell(sketch, Reinforcement="200 kN/m", **more)
    assert accepted(shell) == "pass"
    assert shell.Utilisation == pytest.approx(expected.utilisation, rel=2e-3)
    if source == "face":
        assert shell.Shape.BoundBox.Center.distanceToPoint(sketch.Shape.BoundBox.Center) < 300


@pytest.mark.parametrize("source", ["section", "half", "face", "solid"])
def test_dome(doc, source):
    expected = st.RevolvedShell(meridian=sphere_meridian(10), reinforcement=5e4, **SLAB).check()
    more = {"Form": "Revolved"} if source == "section" else {}
    if source == "half":
        obj = doc.addObject("Sketcher::SketchObject", "Flat")
        obj.addGeometry(Part.ArcOfCircle(Part.Circle(FreeCAD.Vector(), Z, 1e4), np.pi / 2, np.pi))
    elif source == "section":
        obj = arch(doc, middle=(4, 1))
    else:
        shape = hemisphere().Faces[0] if source == "face" else hemisphere().cut(hemisphere(9920))
        obj = feature(doc, shape, MOVED)
    shell = sf.add_shell(obj, Reinforcement="50 kN/m", **more)
    assert accepted(shell) == "pass"
    assert shell.Utilisation == pytest.approx(expected.utilisation, rel=1e-3)


def test_a_solid_gives_its_thickness_as_it_changes(doc):
    solid = feature(doc, hemisphere().cut(hemisphere(9800)))
    shell = sf.add_shell(solid)
    solid.Shape = hemisphere().cut(hemisphere(9950))
    assert sf.result(shell).shell.thickness == pytest.approx(0.05, rel=1e-3)


def test_a_solid_that_thins_gives_its_least_thickness_and_no_pass(doc):
    hollow = hemisphere(9800)
    hollow.translate(FreeCAD.Vector(0, 0, 180))
    hollow = hollow.fuse(Part.makeCylinder(9800, 180))
    shell = sf.add_shell(feature(doc, hemisphere().cut(hollow)), Reinforcement="1 MN/m")
    assert sf.result(shell).shell.thickness == pytest.approx(0.02, rel=0.1)
    assert shell.Verdict == "unchecked"
    assert "thickness varies" in shell.Reason


def test_a_shallow_cap_cut_level_is_even(doc):
    ground = Part.makeBox(3e4, 3e4, 9.3e3, FreeCAD.Vector(-15e3, -15e3, 0))
    cap = feature(doc, hemisphere().cut(hemisphere(9900)).cut(ground), MOVED)
    shell = sf.add_shell(cap)
    assert (accepted(shell), sf.result(shell).shell.thickness) == ("pass", pytest.approx(0.1))


def test_a_small_opening_is_not_overlooked(doc):
    hole = Part.makeCylinder(200, 2e4, FreeCAD.Vector(3e3, 1e3, 0))
    shell = sf.add_shell(feature(doc, hemisphere().Faces[0].cut(hole)), Reinforcement="1 MN/m")
    assert shell.Verdict == "unchecked"
    assert "an opening" in shell.Reason


def test_the_rest_of_a_solid_is_neither_thickness_nor_forgotten(doc):
    lantern = Part.makeBox(2e3, 2e3, 3e3, FreeCAD.Vector(-1e3, -1e3, 1e4))
    both = Part.makeCompound([hemisphere().cut(hemisphere(9920)), lantern])
    shell = sf.add_shell(feature(doc, both), Reinforcement="1 MN/m")
    assert sf.result(shell).shell.thickness == pytest.approx(0.08)
    assert shell.Verdict == "unchecked"
    assert "left out" in shell.Reason
    sf.change(shell, Faces="Face1")
    assert accepted(shell) == "pass"


def test_half_given_coefficients_are_not_taken(doc):
    sketch = arch(doc)
    shell = sf.add_shell(sketch, Form="Revolved", Reinforcement="1 MN/m", WindSpeed="26 m/s")
    assert "coefficients A, B, C" in shell.Reason
    with pytest.raises(st.InputError, match="Give MiddleCoefficient"):
        sf.add_shell(sketch, WindSpeed="26 m/s", WindwardCoefficient=0.8)
    sf.change(shell, WindwardCoefficient=0.8, MiddleCoefficient=-1.2)
    assert accepted(shell) == "pass"


def test_hypar_on_a_turned_face(doc):
    sides = (Part.makeLine((0, y, 0), (12e3, y, 0.36 * y)) for y in (0, 12e3))
    shell = sf.add_shell(feature(doc, Part.makeRuledSurface(*sides), MOVED), Snow="1 kPa")
    assert sf.result(shell).forces["Snow"][0, 0] == pytest.approx([0, 0, 1e3 / 0.06], abs=1)
    assert "reinforcement" in shell.Reason
    sf.change(shell, Material="S235", Thickness="20 mm")
    assert accepted(shell) == "pass"


@pytest.mark.parametrize(
    "shape",
    [
        lambda: Part.makeSphere(5e3, FreeCAD.Vector(), Z, 10, 90, 200).Faces[0],
        lambda: hemisphere().Faces[0].cut(Part.makeCylinder(1e3, 2e4, FreeCAD.Vector(0, 4e3, 0))),
    ],
    ids=["sector", "holed"],
)
def test_a_surface_that_is_not_understood_is_refused(doc, shape):
    source = feature(doc, shape())
    with pytest.raises(st.InputError, match="Select a face that is one of these"):
        sf.add_shell(source)
    assert doc.Objects == [source]


def test_a_kinked_sketch_is_unchecked(doc):
    sketch = upright_sketch(doc)
    add_lines(sketch, [(0, 0), (4, 3), (8, 0)])
    assert "kink" in sf.add_shell(sketch, Material="S235").Reason


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.name)
def test_every_form_can_be_checked(doc, recipe):
    made = sf.add_form(recipe.name, doc)
    assert made.TypeId in ("Sketcher::SketchObject", "Part::Feature")
    assert doc.UndoNames == [recipe.title]
    assert sf.result(sf.add_wind(made, **EULER)).drag > 0
    shell = sf.add_shell(made, Thickness="120 mm", Reinforcement="1000 kN/m")
    assert accepted(shell) == "pass", shell.Reason


def test_a_sketched_form_is_the_solvers_curve(doc):
    sketch = sf.add_form("RibaucourProfile", doc, Index=2, Span="20 m", Rise="8 m")
    x, z = read_figure([sketch]).tracing.curves[0].T
    assert z == pytest.approx(8 - 0.08 * x**2, abs=1e-7)
    assert sf.add_vault(sketch, Thickness="0.9 m").Verdict == "pass"
    strut = sf.add_form("MomentFreeArch", doc, Weight=0, PointLoads=["2 m; 50 kN"])
    assert [type(edge).__name__ for edge in strut.Geometry] == ["LineSegment"] * 2
    ring = sf.add_form("LeastPressureMeridian", doc, TopRadius="4 m", Rise="2 m")
    assert pytest.approx(6e3) == ring.Shape.BoundBox.XLength


def test_a_form_that_cannot_be_made_leaves_nothing(doc):
    with pytest.raises(st.InputError, match="at most 10 m"):
        sf.add_form("RibaucourProfile", doc, Index=-1, Rise="12 m")
    with pytest.raises(st.InputError, match="Use one of Rise"):
        sf.add_form("RibaucourProfile", doc, Rize="2 m")
    assert not doc.Objects


@pytest.mark.parametrize("exposed", ["roof", "wall", "tower", "frame", "any"])
def test_wind_fields(exposed):
    fields = wind_fields(exposed)
    values = SimpleNamespace(**{field.name: field.default for field in fields})
    assert wind_of(values) is None
    assert [f.name for f in fields if wind_applies(values, f)] == ["WindSpeed", "WindPressure"]
    values.WindSpeed, values.Terrain, values.WindDip = 26, "IV", 10
    assert wind_of(values).peak_pressure(9) == pytest.approx(497, rel=1e-3)
    values.WindLaw, values.WindPressure = "Hutton", 800
    wind = wind_of(values)
    assert (wind.law, wind.pressure, wind.dip) == ("hutton", 800, 10)
