"""Vault in FreeCAD's console, on sources as people draw them."""

import math
import random
import zipfile
from itertools import pairwise

import numpy as np
import pytest

import statique as st
import statique_freecad as sf
from statique_freecad import quantities
from statique_freecad.sketching import add_arch, add_lines, upright_sketch, vector
from support.freecad import FreeCAD

Part = pytest.importorskip("Part")
Vector, Placement = FreeCAD.Vector, FreeCAD.Placement

UNLIMITED = {"Strength": 0, "Friction": 0, "UnitWeight": "24 kN/m^3"}
# A semicircle of 5 m radius, 1 m thick, in 36 voussoirs (Lévy 1888, §556).
SEMICIRCLE = {"Voussoirs": 36, **UNLIMITED}
FACTOR, LEAST_THRUST = 1.690515, 67015.37


def assert_semicircle(vault, width=1, rel=5e-4):
    result = sf.result(vault)
    assert result.geometric_factor == pytest.approx(FACTOR, rel=rel)
    assert result.extremes.thrusts[0] == pytest.approx(LEAST_THRUST * width, rel=rel)


def at(radius, degrees):
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def arc(radius, start, end):
    return Part.Arc(*(vector(at(radius, angle)) for angle in (start, (start + end) / 2, end)))


def line(start, end):
    return Part.LineSegment(vector(start), vector(end))


def sketch_of(doc, geometry):
    sketch = upright_sketch(doc)
    sketch.addGeometry(geometry)
    return sketch


def outline():
    return [arc(5, 0, 180), arc(6, 180, 0), line((5, 0), (6, 0)), line((-5, 0), (-6, 0))]


def test_the_call_of_the_manual(doc):
    add_arch(upright_sketch(doc), 10, 2.5)
    a = sf.add_vault(doc.Sketch, Thickness="0.6 m", Voussoirs=40, UnitWeight="22 kN/m^3")
    doc.recompute()
    expected = st.Vault.circular(10, 2.5, 0.6, 40).check()
    assert (a.Verdict, doc.UndoNames) == ("pass", ["Vault"])
    assert a.Utilisation == pytest.approx(expected.utilisation, rel=1e-3)
    assert sf.result(a).geometric_factor == pytest.approx(expected.geometric_factor, rel=1e-3)
    assert "Strength 2 MPa is the default." in a.Assumptions


@pytest.mark.parametrize(
    "rotation",
    [(0, 0, 0), (40, 0, 0), (0, 0, 90), (125, 0, 90), (90, 0, 90), (0, 0, 180)],
    ids=["flat", "flat, turned", "XZ", "skew", "YZ", "flat, from below"],
)
def test_any_plane_and_container(doc, rotation):
    sketch = sketch_of(doc, [arc(5, 0, 180)])
    sketch.Placement = Placement(Vector(3e4, -2e4, 500), FreeCAD.Rotation(*rotation))
    part = doc.addObject("App::Part", "Part")
    part.addObject(sketch)
    vault = sf.add_vault(sketch, Thickness="1 m", **SEMICIRCLE)
    part.Placement = Placement(Vector(5e8, 0, 1e3), Vector(0, 0, 1), 30)
    doc.recompute()
    assert_semicircle(vault)
    assert any("-Y is taken as down" in note for note in vault.Assumptions) == (rotation[2] != 90)
    crown = Part.Vertex(sketch.getGlobalPlacement().multVec(Vector(0, 6000, 0)))
    assert vault.Shape.distToShape(crown)[0] < 1


def test_gravity_is_global(doc):
    sketch = sketch_of(doc, [arc(5, 90, 270)])
    sketch.Placement = sketch.Placement.multiply(Placement(Vector(), Vector(0, 0, 1), -90))
    assert_semicircle(sf.add_vault(sketch, Thickness="1 m", **SEMICIRCLE))


def test_a_leaning_sketch_cannot_pass(doc):
    sketch = sketch_of(doc, [arc(5, 45, 135)])
    sketch.Placement.Rotation = FreeCAD.Rotation(Vector(1, 0, 0), 60)
    vault = sf.add_vault(sketch)
    assert (vault.Verdict, vault.Reason[:23]) == ("unchecked", "the drawing leans 30° f")


def test_untidy_edges(doc):
    edges = [arc(5, 60, 0), arc(5, 180, 130), arc(5, 60.05, 100), arc(5, 90, 130), arc(5, 130, 180)]
    random.Random(1).shuffle(edges)
    sketch = sketch_of(doc, edges)
    sketch.addGeometry(line((0, 0), (0, 5)), True)
    sketch.addGeometry(Part.Point(Vector()))
    vault = sf.add_vault(sketch, Thickness="1 m", **SEMICIRCLE)
    assert_semicircle(vault, rel=3e-3)
    notes = " ".join(vault.Assumptions)
    assert "Closed a gap of 4.36 mm" in notes
    assert "Dropped 2 duplicate edges" in notes


def test_a_centre_line_as_a_spline(doc):
    spline = Part.BSplineCurve()
    spline.interpolate([vector(at(5.5, angle)) for angle in range(0, 181, 3)])
    vault = sf.add_vault(
        sketch_of(doc, [spline]), Thickness="1 m", Curve="Centre line", **SEMICIRCLE
    )
    assert_semicircle(vault, rel=2e-3)


def test_an_ellipse_and_a_pointed_arch(doc):
    half = Part.ArcOfEllipse(Part.Ellipse(Vector(), 5000, 3000), 0, math.pi)
    apex = math.degrees(math.acos(1 / 3))
    right, left = arc(6, 0, apex), arc(6, 180, 180 - apex)
    right.translate(vector((-2, 0)))
    left.translate(vector((2, 0)))
    shapes = {
        st.Vault.elliptical(10, 3, 1.2): [half],
        st.Vault.pointed(8, 32**0.5, 1.2): [left, right],
    }
    for expected, geometry in shapes.items():
        vault = sf.add_vault(sketch_of(doc, geometry), Thickness="1.2 m", **UNLIMITED)
        factor = expected.check().geometric_factor
        assert sf.result(vault).geometric_factor == pytest.approx(factor, rel=1e-3)


def test_a_draft_wire(doc):
    import Draft

    points = [Vector(1000 * x, 0, 1000 * z) for x, z in (at(5, a) for a in range(0, 181, 5))]
    assert_semicircle(
        sf.add_vault(Draft.make_wire(points), Thickness="1 m", **SEMICIRCLE), rel=5e-3
    )


def test_two_curves_in_one_sketch_or_two(doc):
    assert_semicircle(sf.add_vault(sketch_of(doc, [arc(6, 0, 180), arc(5, 180, 0)]), **SEMICIRCLE))
    pair = [sketch_of(doc, [arc(radius, 0, 180)]) for radius in (5, 6)]
    assert_semicircle(sf.add_vault(pair, **SEMICIRCLE))


def test_an_outline(doc):
    assert_semicircle(sf.add_vault(sketch_of(doc, outline()), **SEMICIRCLE))


def test_an_outline_with_its_joints(doc):
    joints = [line(at(5, angle), at(6, angle)) for angle in range(5, 180, 5)]
    vault = sf.add_vault(sketch_of(doc, outline() + joints), Voussoirs=7, **UNLIMITED)
    assert_semicircle(vault)


def test_voussoirs_drawn_one_by_one(doc):
    edges = []
    for start, end in pairwise(range(0, 181, 5)):
        edges += [arc(5, start, end), arc(6, end, start)]
        edges += [line(at(5, angle), at(6, angle)) for angle in (start, end)]
    assert_semicircle(sf.add_vault(sketch_of(doc, edges), **UNLIMITED))


@pytest.mark.parametrize("rotation", [(0, 0, 0), (25, 0, 90)], ids=["lying", "upright"])
@pytest.mark.parametrize("width", [0.4, 30])
def test_a_solid_is_cut_on_its_mid_plane(doc, rotation, width):
    wire = Part.Wire(Part.__sortEdges__([each.toShape() for each in outline()]))
    solid = doc.addObject("Part::Feature", "Barrel")
    solid.Shape = Part.Face(wire).extrude(Vector(0, 0, 1000 * width))
    solid.Placement = Placement(Vector(700, 0, 0), FreeCAD.Rotation(*rotation))
    vault = sf.add_vault(solid, **SEMICIRCLE)
    assert_semicircle(vault, width)
    middle = solid.Placement.multVec(Vector(0, 5000, 500 * width))
    assert vault.Shape.distToShape(Part.Vertex(middle))[0] < 1


def test_an_opening_in_a_wall_keeps_its_spandrels(doc):
    sketch = sketch_of(doc, [arc(2, 0, 180)])
    add_lines(sketch, [(2, 0), (3, 0), (3, 2.6), (-3, 2.6), (-3, 0), (-2, 0)])
    weights = sf.result(sf.add_vault(sketch, **UNLIMITED)).vault.weights
    assert weights.force.sum() == pytest.approx(24e3 * (6 * 2.6 - 2 * math.pi), rel=1e-5)


@pytest.mark.parametrize(
    ("geometry", "properties", "words"),
    [
        ([], {}, "has no edges"),
        ([arc(5, 0, 180), line((0, 5), (0, 7))], {}, r"branch at \(0, 5\) m"),
        (
            [
                line((0, 0), (3, 2)),
                line((3, 2), (2, 3)),
                line((2, 3), (2.5, 0.5)),
                line((2.5, 0.5), (6, 0)),
            ],
            {},
            "crosses itself",
        ),
        ([arc(5, 0, 80), arc(5, 85, 180)], {}, "gap of 436 mm"),
        (outline()[:3], {}, "gap of 1000 mm"),
        ([arc(0.005, 0, 180)], {}, "10 mm.*Check the units"),
        ([Part.Circle()], {}, "does not read as an arch"),
        ([arc(5, 0, 180)], {"Thickness": 0}, "thickness is 0"),
        ([arc(5, 0, 180)], {"Thickness": "-1 m"}, "thickness is -1"),
        ([arc(5, 0, 180)], {"Thickness": math.nan}, "Thickness is nan"),
        ([arc(5, 0, 180)], {"Load": "5 kN", "LoadPosition": "9 m"}, "off the span"),
        ([arc(5, 0, 180)], {"Load": 5}, "no force"),
        ([arc(5, 0, 180)], {"Thicknes": "1 m"}, "Use one of Thickness"),
        ([arc(5, 0, 180)], {"Zone": "kern"}, "Choose one of"),
        ([arc(5, 0, 180)], {"PointLoads": ["1 m"]}, "Position; Force"),
    ],
)
@pytest.mark.parametrize("undo", [0, 1])
def test_bad_input_leaves_the_document_as_it_was(doc, geometry, properties, words, undo):
    doc.UndoMode = undo
    sketch = sketch_of(doc, geometry)
    sketch.Label = "Nave"
    with pytest.raises(st.InputError, match=f'^Vault of "Nave": .*{words}'):
        sf.add_vault(sketch, **properties)
    assert (doc.Objects, doc.UndoCount) == ([sketch], 0)


def test_nothing_given(doc):
    with pytest.raises(st.InputError, match="nothing is selected"):
        sf.add_vault(None)


def test_a_later_error_withdraws_the_verdict(doc):
    vault = sf.add_vault(sketch_of(doc, [arc(5, 45, 135)]), Thickness="0.6 m")
    assert vault.Verdict == "pass"
    vault.Thickness = "-1 m"
    doc.recompute()
    assert (vault.Verdict, vault.Shape.Edges) == ("unchecked", [])
    assert math.isnan(vault.Utilisation)
    with pytest.raises(st.InputError, match="thickness is -1"):
        sf.result(vault)
    sf.change(vault, Thickness="0.5 m", FillDepth="1 m", FillUnitWeight=0)
    assert (vault.Verdict, vault.Reason) == (
        "unchecked",
        "the fill has a depth but no unit weight",
    )


def test_a_source_in_error_withdraws_the_verdict(doc):
    import Sketcher

    sketch = sketch_of(doc, [arc(5, 45, 135)])
    vault = sf.add_vault(sketch, Thickness="0.6 m")
    sketch.addConstraint([Sketcher.Constraint("Radius", 0, radius) for radius in (5000, 6000)])
    doc.recompute()
    assert (vault.Verdict, vault.Reason) == (
        "unchecked",
        '"Sketch" is in error. Mend it, then recompute.',
    )
    sketch.delConstraint(1)
    doc.recompute()
    assert vault.Verdict == "pass"


def test_result_is_never_stale(doc):
    vault = sf.add_vault(sketch_of(doc, [arc(5, 0, 180)]), Thickness="3 m", **SEMICIRCLE)
    vault.Thickness = "1 m"
    assert_semicircle(vault)


def test_a_newer_schema_gives_no_verdict(doc, tmp_path):
    vault = sf.add_vault(sketch_of(doc, [arc(5, 45, 135)]))
    vault.Schema = 99
    doc.saveAs(path := str(tmp_path / "newer.FCStd"))
    assert b"statique_freecad.objects.vault" in zipfile.ZipFile(path).read("Document.xml")
    FreeCAD.closeDocument(doc.Name)
    vault = FreeCAD.openDocument(path).Vault
    assert (vault.Verdict, vault.Schema) == ("unchecked", 99)
    with pytest.raises(st.InputError, match="newer Statique"):
        sf.result(vault)


@pytest.mark.parametrize(
    ("text", "measure", "value"),
    [
        ("0,6 m", "length", 0.6),
        ("0,6", "length", 0.6),
        ("2' 6\"", "length", 0.762),
        ("−3 ft", "length", -0.9144),
        ("22 kN/m³", "unit weight", 22e3),
        ("22 kN/m3", "unit weight", 22e3),
        ("140 pcf", "unit weight", 21992.2),
        ("2 kip", "force", 8896.44),
        ("1 kip/ft", "line load", 14593.9),
        ("3 kNm", "moment", 3e3),
        ("2 N/mm²", "stress", 2e6),
        ("30°", "angle", 30),
        ("9 °F", "temperature change", 5),
    ],
)
def test_typed_quantities(text, measure, value):
    assert quantities.parse("It", text, measure, st.core.units.SI) == pytest.approx(value, 1e-5)


@pytest.mark.parametrize("units", [st.core.units.SI, st.core.units.US], ids=["SI", "US"])
def test_whatever_is_shown_can_be_typed_back(units):
    found = [quantities.parse("It", quantities.written(-12.5, m, units), m) for m in units]
    assert np.allclose(found, -12.5, rtol=2e-5)


@pytest.mark.parametrize("text", ["", "m", "thick", "1,000.5 m", "1 000 m", "1e999 m", "1/0"])
def test_unreadable_quantities(text):
    with pytest.raises(st.InputError, match="It is"):
        quantities.parse("It", text, "length")


def barrel(inner, outer, start, end):
    faces = [arc(radius, 35, 145) for radius in (inner, outer)]
    edges = [*faces, *(line(at(inner, angle), at(outer, angle)) for angle in (35, 145))]
    face = Part.Face(Part.Wire(Part.__sortEdges__([each.toShape() for each in edges])))
    face.translate(Vector(0, 0, 1000 * start))
    return face.extrude(Vector(0, 0, 1000 * (end - start)))


@pytest.mark.parametrize(
    ("solids", "verdict"),
    [
        ([(5, 5.9, 0, 3), (5, 5.9, 3, 6)], "pass"),
        ([(5, 5.05, 0, 2.9), (5, 5.9, 2.9, 3.1), (5, 5.05, 3.1, 6)], "unchecked"),
        ([(5, 5.9, start, start + 0.3) for start in (0, 3, 6)], "unchecked"),
    ],
    ids=["two lengths", "a web on a rib", "three ribs"],
)
def test_the_middle_of_a_solid_must_stand_for_all_of_it(doc, solids, verdict):
    solid = doc.addObject("Part::Feature", "Barrel")
    solid.Shape = Part.makeCompound([barrel(*each) for each in solids])
    assert sf.add_vault(solid).Verdict == verdict


def test_a_lost_face_is_not_replaced_by_a_default(doc):
    vault = sf.add_vault([sketch_of(doc, [arc(radius, 35, 145)]) for radius in (5, 5.05)])
    assert vault.Verdict == "fail"
    doc.removeObject(vault.Sources[1].Name)
    doc.recompute()
    assert vault.Verdict == "unchecked"


def test_a_thickness_that_is_not_used_is_said_to_be(doc):
    vault = sf.add_vault(sketch_of(doc, outline()), Thickness="0.1 m")
    assert vault.Warnings == ["Thickness is not used: the ring is as drawn."]


def test_a_broken_expression_withdraws_the_verdict(doc):
    vault = sf.add_vault(sketch_of(doc, [arc(5, 45, 135)]))
    sheet = doc.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=0.6 m")
    doc.recompute()
    vault.setExpression("Thickness", "Sheet.A1")
    doc.recompute()
    assert vault.Verdict == "pass"
    vault.setExpression("Thickness", "Sheet.A1 + 1 kg")
    doc.recompute()
    assert (vault.Verdict, vault.Shape.Edges) == ("unchecked", [])
    with pytest.raises(st.InputError, match="expression"):
        sf.result(vault)
    vault.setExpression("Thickness", None)
    sf.change(vault, Thickness="0.7 m")
    assert vault.Verdict == "pass"


def test_skipped_recomputes_give_no_old_result(doc):
    vault = sf.add_vault(sketch_of(doc, [arc(5, 35, 145)]), Thickness="0.6 m")
    doc.RecomputesFrozen = True
    vault.Thickness = "0.05 m"
    assert sf.result(vault).verdict == "fail"
    sf.change(vault, Thickness="0.6 m")
    assert vault.Verdict == "pass"
    vault.Thickness = "0.05 m"
    assert sf.check_all(doc)[0].Verdict == "fail"
