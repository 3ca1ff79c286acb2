"""Units, materials, profiles and curves."""

import math

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from statique.ifc.reading.curves import curve_points
from statique.ifc.reading.material_names import read_name
from statique.ifc.reading.meshes import mesh_products
from statique.ifc.reading.model import Model
from statique.ifc.reading.settings import Settings
from support.ifc_files import Builder


@pytest.mark.parametrize(
    ("file", "measure", "size"),
    [
        ("etabs_fixed_beam_mm", "density", 1e12),
        ("etabs_fixed_beam_mm", "area", 1e-6),
        ("etabs_fixed_beam_mm", "line load", 1e3),
        ("axisvm_slab_on_columns_ifc2x3", "modulus", 1e3),
        ("bsi_portal_frame_ifc4x3_inch", "moment", 4.44822162 * 0.0254),
        ("ifc2ca_portal_01", "modulus", 6894.757),
        ("revit2019_columns_feet", "length", 0.3048),
    ],
)
def test_units_of_real_files(shared, file, measure, size):
    assert Model.open(shared / "ifc" / f"{file}.ifc").units.scale(measure) == approx(size, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "family", "strength"),
    [
        ("STEEL/S275J0", "steel", 275),
        ("Baustahl S 235 JR", "steel", 235),
        ("Stahl St 52", "steel", 355),
        ("Metal - Steel 43-275", "steel", 275),
        ("Acier S450", "steel", 450),
        ("Сталь", "steel", None),
        ("Stahlbeton 65690", "concrete", None),
        ("Béton C30/37", "concrete", 30),
        ("Hormigón C12/15", "concrete", 12),
        ("Concrete - 35 MPa", "concrete", 35),
        ("Nadelholz C24", "timber", 24),
        ("StructuralTimber", "timber", None),
        ("BSH GL24h", "glulam", 24),
        ("03 Metselwerk - kalkzandsteen C", "masonry", None),
        ("Sandstone", "masonry", None),
        ("Steinwolle", "other", None),
        ("bulk-material_soil_generic", "soil", None),
        ("Radial Gradient Fill 1515460218", None, None),
    ],
)
def test_names(name, family, strength):
    named = read_name(name)
    found = named.grade.strength if named.grade else named.strength
    assert (named.family, found) == (family, strength and strength * 1e6)


def substance(name, settings=None, **stated):
    b = Builder()
    material, product = b.new("IfcMaterial", name), b.rooted("IfcBeam", Name="B1")
    values = [
        b.new("IfcPropertySingleValue", k, None, b.new("IfcReal", v)) for k, v in stated.items()
    ]
    if values:
        b.new("IfcMaterialProperties", "Mechanical", None, values, material)
    b.made_of(product, material)
    model = Model(b.file, Settings(materials=settings or {}))
    return model.material(product), " ".join(model.assumptions)


def test_believable_values_are_the_files():
    found, notes = substance("Steel", YoungModulus=205e9, MassDensity=7800.0, YieldStress=300e6)
    assert (found.material.elastic_modulus, found.strength, found.missing) == (205e9, 300e6, ())
    assert (found.unit_weight, notes) == (approx(7800 * 9.80665), "")


def test_unbelievable_values_fall_back_on_the_name_aloud():
    found, notes = substance("S235", YoungModulus=29.0, MassDensity=0.0, YieldStress=690e6)
    assert (found.material.elastic_modulus, found.unit_weight) == (210e9, 78.5e3)
    assert found.strength == 235e6
    assert all(
        word in notes for word in ("not believable", "unit weight", "above that of its name")
    )


def test_a_family_without_a_grade_cannot_pass_until_the_user_names_one():
    assert substance("Holz")[0].missing == ("the strength of 'Holz' is not known",)
    assert substance("Hatch 7")[0].material is None
    for key in ("holz", "H*", "B1", "IfcBeam"):
        found, _ = substance("Holz", {key: "C24"})
        assert (found.strength, found.missing) == (24e6, ())


def test_layers_are_weighed_by_thickness():
    b = Builder()
    layers = [
        b.new("IfcMaterialLayer", b.new("IfcMaterial", name), thickness)
        for name, thickness in (("Mineral wool", 0.3), ("C30/37", 0.2))
    ]
    wall = b.rooted("IfcWall")
    b.made_of(wall, b.new("IfcMaterialLayerSet", layers))
    found = Model(b.file).material(wall)
    assert (found.family, found.core_share, found.missing) == ("concrete", approx(0.4), ())
    assert found.unit_weight == approx(0.6 * 1e3 + 0.4 * 25e3)


PROFILES = {
    "Rectangle": (100, 200),
    "RectangleHollow": (100, 200, 8, 8, 16),
    "RoundedRectangle": (100, 200, 20),
    "Circle": (100,),
    "CircleHollow": (100, 10),
    "Ellipse": (100, 60),
    "IShape": (150, 300, 7, 11, 15),
    "UShape": (200, 80, 6, 11, 12),
    "TShape": (120, 100, 8, 11, 10),
    "LShape": (120, 80, 10, 11),
    "CShape": (200, 70, 4, 20),
    "ZShape": (200, 70, 5, 8),
    "Trapezium": (200, 100, 150, 50),
}


@pytest.mark.parametrize("shape", PROFILES)
def test_profiles_agree_with_the_geometry_kernel(shape):
    b = Builder(millimetres=True)
    position = b.new("IfcAxis2Placement2D", b.point((0.03, -0.05)), b.direction((3, 4)))
    sizes = (size and float(size) for size in PROFILES[shape])
    definition = b.new(f"Ifc{shape}ProfileDef", "AREA", None, position, *sizes)
    solid = b.new("IfcExtrudedAreaSolid", definition, b.axes(), b.direction((0, 0, 1)), 1000.0)
    body = b.new("IfcShapeRepresentation", b.context, "Body", "SweptSolid", [solid])
    whole = b.new("IfcProductDefinitionShape", None, None, [body])
    beam = b.rooted("IfcBeam", ObjectPlacement=b.placement, Representation=whole)
    model = Model(b.file)
    mesh, profile = mesh_products(model, [beam])[0][beam.id()], model.profile(definition)
    corners = mesh.vertices[mesh.faces]
    volumes = np.linalg.det(corners) / 6
    assert profile.section.area == approx(abs(volumes.sum()), rel=0.02)
    assert profile.centroid == approx(
        (volumes @ corners.sum(axis=1) / 4 / volumes.sum())[:2], abs=1e-3
    )
    assert profile.outline.max(axis=0) == approx(mesh.vertices[:, :2].max(axis=0), abs=2e-3)


def test_profiles_that_the_kernel_does_not_mesh_reliably():
    b = Builder(millimetres=True)
    sizes = (200.0, 300.0, 10.0, 20.0, None, 120.0, 10.0)
    plated = b.new("IfcAsymmetricIShapeProfileDef", "AREA", None, None, *sizes)
    flip = b.new(
        "IfcCartesianTransformationOperator2D", None, b.direction((0, -1)), b.point((0, 0))
    )
    flipped = b.new("IfcDerivedProfileDef", "AREA", None, plated, flip)
    areas, levels = np.array([4000, 2700, 1200]) / 1e6, np.array([-140, 5, 145]) / 1e3
    for definition, side in ((plated, 1), (flipped, -1)):
        profile = Model(b.file).profile(definition)
        assert profile.section.area == approx(areas.sum())
        assert profile.centroid == approx([0, side * areas @ levels / areas.sum()])


def test_arcs_of_every_spelling():
    b = Builder()
    circle = b.new("IfcCircle", b.new("IfcAxis2Placement2D", b.point((0, 0))), 2.0)
    angles = [[b.new("IfcParameterValue", angle)] for angle in (0.0, math.pi / 2)]
    corners = b.new("IfcCartesianPointList2D", [(2.0, 0.0), (0.0, -2.0), (0.0, 2.0)])
    curves = {
        b.new("IfcTrimmedCurve", circle, *angles, True, "PARAMETER"): 1,
        b.new(
            "IfcTrimmedCurve", circle, [b.point((2, 0))], [b.point((0, 2))], False, "CARTESIAN"
        ): 3,
        b.new("IfcIndexedPolyCurve", corners, [b.new("IfcArcIndex", (1, 2, 3))]): 3,
    }
    for curve, quarters in curves.items():
        points = curve_points(curve, Model(b.file).units)
        assert points[[0, -1]] == approx(np.array([[2, 0], [0, 2]]), abs=1e-9)
        length = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
        assert length == approx(quarters * math.pi, rel=1e-3)
