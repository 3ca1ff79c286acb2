"""Members as they are made: coped, notched, tenoned, holed, plated, and several in one solid."""

import math

import numpy as np
import pytest

from support.solid_members import V, box, classed, feature, i_beam, i_plates, link

# isort: split
import Part

import statique as st
import statique_freecad as sf
from statique.core.comparison import MODEL_LAYER
from statique_freecad.readers.solid_members import members_in, solid_member
from support.frame_documents import accepted

ENDS = {"LeftEnd": "Pinned", "RightEnd": "Pinned"}
JOIST = (2000, 100, 200)


def girder(source, material, dead, live=0):
    loads = {"Dead": f"{dead} kN/m", "Live": f"{live} kN/m", "ServiceClass": 2}
    return sf.add_girder(source, Material=material, Restrained=True, **loads, **ENDS)


def frame(source, material, dead):
    made = sf.add_frame(
        source, Material=material, Restrained=True, AssumedSupports="Pinned", ServiceClass=2
    )
    sf.add_load(made, source, Intensity=f"{dead} kN/m", Action="Permanent")
    return made


either = pytest.mark.parametrize("add", [girder, frame])


def used(check, name):
    return next(each.utilisation for each in sf.result(check).checks if each.name == name)


def outline(points, width=100):
    corners = [V(x, 0, z) for x, z in (*points, points[0])]
    return Part.Face(Part.makePolygon(corners)).extrude(V(0, width, 0))


def marks(check):
    solution = check.Proxy.solution(check)
    crosses = (i.points for i in solution.drawing.items if getattr(i, "symbol", "") == "cross")
    return [solution.placement.multVec(V(*point) * 1e3) for each in crosses for point in each]


def test_coping_a_beam_leaves_its_span(doc):
    coped = i_beam().cut([box((250, 150, 100), (x, 0, 200)) for x in (0, 5750)])
    check = girder(feature(doc, coped), "S355", 15, 10)
    section = st.Section.i(0.15, 0.3, 0.007, 0.011)
    sag = 5 * (25e3 + 78.5e3 * section.area) * 6**4 / (384 * 210e9 * section.inertia_y)
    assert (check.Verdict, check.Utilisation) == ("fail", pytest.approx(sag / 0.024))
    sf.change(check, Live="5 kN/m")
    assert check.Verdict == "pass"
    assert not marks(check)


@either
@pytest.mark.parametrize("angle", [0, 180])
def test_a_notch_splits_where_it_lies_underneath(doc, add, angle):
    joist = feature(doc, box(JOIST).cut(box((100, 100, 80))))
    placed = link(doc, link(doc, joist, (0, 0, 0), (1, 0, 0), angle), (70, 900, 50), (0, 0, 1), 140)
    placed.LinkTransform = True
    check = add(placed, "C24", 5)
    assert check.Verdict == ("pass" if angle else "fail")
    k_v = 5 / (200**0.5 * (0.24**0.5 + 0.4 * (1 / 0.6 - 0.36) ** 0.5))
    shear = 1.5 * 1.35 * (5e3 + 4.2e3 * 0.02) / (0.67 * 0.1 * 0.12) / (0.6 * 4e6 / 1.3)
    name, expected = (
        ("Shear at a cutout", shear) if angle else ("Splitting at a notch", shear / k_v)
    )
    assert used(check, name) == pytest.approx(expected, rel=1e-3)


@either
def test_a_saw_cut_fails_on_what_it_leaves(doc, add):
    check = add(feature(doc, box(JOIST).cut(box((3, 100, 150), (998, 0, 50)))), "C24", 2)
    stress = 1.35 * (2e3 + 84) * 2**2 / 8 / (0.1 * 0.05**2 / 6)
    assert check.Utilisation == pytest.approx(stress / (0.6 * 24e6 / 1.3), rel=1e-3)


@pytest.mark.parametrize("tenon", [(80, 40, 200), (80, 100, 120), (80, 40, 120)])
def test_a_tenon_counts_in_the_span_and_carries_the_shear(doc, tenon):
    _, width, depth = tenon
    stub = box(tenon, (-80, (100 - width) / 2, (200 - depth) / 2))
    check = girder(feature(doc, box(JOIST).fuse(stub).removeSplitter()), "C24", 1)
    assert sf.result(check).girder.spans == pytest.approx([2.08])
    stress = 1.5 * 1.35 * 1084 * 1.04 / (0.67 * width * depth * 1e-6)
    assert used(check, "Shear at a cutout") == pytest.approx(stress / (0.6 * 4e6 / 1.3), rel=1e-3)
    assert check.Verdict == "pass"


@either
def test_bolt_holes_and_a_service_hole_pass(doc, add):
    bolts = [Part.makeCylinder(9, 150, V(60, 0, z), V(0, 1, 0)) for z in (90, 150, 210)]
    duct = Part.makeCylinder(50, 150, V(2000, 0, 150), V(0, 1, 0))
    fixing = Part.makeCylinder(7, 11, V(3000, 30, 289))
    shape = i_beam().cut([*bolts, duct, fixing])
    assert len(solid_member(shape).cutouts) == 5
    assert add(feature(doc, shape), "S355", 12).Verdict == "pass"


@either
def test_end_plates_and_stiffeners_weigh(doc, add):
    plates = [box((20, 200, 400), (x, -25, -50)) for x in (-20, 6000)]
    shape = i_beam().fuse([*plates, box((10, 150, 300), (2000, 0, 0))]).removeSplitter()
    check = add(feature(doc, shape), "S355", 10)
    result = sf.result(check)
    if add is girder:
        weight = result.girder.solve().reactions.sum() - 10e3 * 6.04
    else:
        weight = result.solution["Own weight"].reactions[:, 2].sum()
    assert weight == pytest.approx(78.5e3 * shape.Volume / 1e9)
    assert check.Verdict == "pass"


def test_end_plates_are_not_the_load_that_a_beam_carries(doc):
    source = feature(doc, i_beam().fuse(box((20, 200, 400), (-20, -25, -50))))
    assert "no load" in sf.add_girder(source, Material="S355", **ENDS).Reason
    assert "no load" in sf.add_frame(source, Material="S355", AssumedSupports="Pinned").Reason


@pytest.mark.parametrize(("run", "halved"), [(200, False), (380, True)])
def test_a_bevel_ends_at_its_mean_level(run, halved):
    found = solid_member(outline([(0, 200), (run, 0), (3000, 0), (3000, 200)]))
    assert found.member.length == pytest.approx(3 - run / 2e3)
    assert ([each.z[1] for each in found.cutouts], found.missing) == (
        [pytest.approx(0)] * halved,
        (),
    )


@either
def test_what_no_cutout_describes_is_marked_and_never_passes(doc, add):
    slots = [box((40, 100, 120), (980, 0, 0)), box((40, 40, 200), (980, 0, 0))]
    fork = box(JOIST).cut(
        [*slots, box((40, 40, 200), (980, 60, 0)), box((40, 20, 30), (980, 40, 150))]
    )
    fork = fork.cut(box((10, 100, 10), (1020, 0, 190)))
    check = add(link(doc, feature(doc, fork), (0, 5000, 0), (0, 0, 1), 90), "C24", 0.01)
    assert check.Verdict == "unchecked"
    assert "material that is not there" in check.Reason
    assert marks(check)
    assert all(5975 < mark.y < 6035 and -101 < mark.x < 1 for mark in marks(check))


@either
def test_a_tapered_beam_is_unchecked(doc, add):
    shape = outline([(0, 0), (4000, 0), (4000, 300), (0, 150)])
    assert add(feature(doc, shape), "C24", 0.1).Verdict == "unchecked"


@either
def test_the_model_is_an_optional_layer_over_its_source(doc, add):
    check = add(link(doc, feature(doc, box(JOIST)), (0, 5000, 0), (0, 0, 1), 90), "C24", 1)
    solution = check.Proxy.solution(check)
    (edges,) = (each for each in solution.drawing.items if each.layer == MODEL_LAYER)
    corners = np.array([solution.placement.multVec(V(*point) * 1e3) for point in edges.points])
    assert MODEL_LAYER in solution.drawing.optional
    assert corners.min(axis=0) == pytest.approx((-100, 5000, 0), abs=1e-2)
    assert corners.max(axis=0) == pytest.approx((0, 7000, 200), abs=1e-2)


@pytest.mark.parametrize(
    ("add", "way"),
    [
        (girder, "objects"),
        *((a, w) for a in (girder, frame) for w in ("compound", "shared", "beam")),
    ],
)
def test_a_girder_of_touching_plates_is_one_member(doc, add, way):
    plates = i_plates(6000, 200, 400, 10, 16)
    source = {
        "objects": lambda: [feature(doc, each) for each in plates],
        "compound": lambda: feature(doc, Part.Compound(plates)),
        "shared": lambda: feature(doc, plates[0].generalFuse(plates[1:])[0]),
        "beam": lambda: classed(doc, Part.Compound(plates), "Beam"),
    }[way]()
    check = add(source, "S355", 30)
    inertia = (0.2 * 0.4**3 - 0.19 * 0.368**3) / 12
    sag = 5 * (30e3 + 78.5e3 * 0.01008) * 6**4 / (384 * 210e9 * inertia)
    assert (check.Verdict, used(check, "Deflection")) == ("pass", pytest.approx(sag / 0.024, 1e-3))
    assert any("welded into one" in each for each in check.Assumptions)


def test_stacked_planks_are_not_one_beam(doc):
    planks = Part.Compound([box((3000, 200, 40), (0, 0, z)) for z in (0, 40)])
    with pytest.raises(st.InputError, match="overlap"):
        girder(feature(doc, planks), "C24", 1)


def test_a_pair_of_rafters_in_one_solid(doc):
    pair = outline([(-4000, 0), (-3750, 0), (0, 3000), (3750, 0), (4000, 0), (0, 3200)])
    check = frame(feature(doc, pair), "C24", 0.5)
    result = sf.result(check)
    weight = result.solution["Own weight"].reactions[:, 2].sum()
    assert weight == pytest.approx(4200 * pair.Volume / 1e9, rel=0.01)
    depth = 0.25 * math.sin(math.atan(0.8))
    assert [each.depth for each in result.frame.sections] == pytest.approx([depth] * 2, abs=1e-5)
    assert check.Verdict == "pass"


def test_a_fused_portal_is_the_portal_of_its_three_solids(doc):
    solids = [box((200, 200, 3000), (x, 0, 0)) for x in (0, 4000)]
    solids.append(box((4200, 100, 300), (0, 50, 2700)))
    fused = feature(doc, solids[0].fuse(solids[1:]).removeSplitter())
    apart = [feature(doc, each) for each in solids]
    edges = enumerate(fused.Shape.Edges, 1)
    pick = next(f"Edge{n}" for n, edge in edges if abs(edge.CenterOfMass.x - 2100) < 1)
    checks = [sf.add_frame(each, Material="C24") for each in (fused, apart)]
    for check, beam in zip(checks, ((fused, pick), apart[2]), strict=True):
        sf.add_load(check, beam, Intensity="3 kN/m")
        assert accepted(check) == "pass"
    assert checks[0].Utilisation == pytest.approx(checks[1].Utilisation)


def test_a_block_on_fused_bars_is_not_forgotten():
    parts = [box((4000, 200, 300), (0, 0, 2700)), box((500, 600, 500), (3500, -200, 3000))]
    split = members_in(box((200, 200, 3000)).fuse(parts).removeSplitter())
    assert len(split.members) == 2
    assert split.missing


@pytest.mark.parametrize("notched", [False, True])
def test_a_curved_beam_is_compared_along_its_curve(notched):
    side = Part.Face(
        Part.makePolygon(
            [V(x, y, 0) for x, y in [(5000, 0), (5300, 0), (5300, 100), (5000, 100), (5000, 0)]]
        )
    )
    arch = side.revolve(V(), V(0, -1, 0), 80)
    found = solid_member(
        arch.cut(box((20, 100, 1300), (3600, 0, 3600 - 1200 + 1250))) if notched else arch
    )
    assert found.member.length == pytest.approx(5.15 * math.radians(80), rel=0.01)
    assert bool(len(found.mismatch.lacking)) == notched


def test_a_mitred_tube_with_fine_corners_keeps_its_section():
    bar = box((1000, 20, 40))
    bar = bar.makeFillet(2, [edge for edge in bar.Edges if edge.Length > 900])
    mitred = outline([(0, 0), (1000, 0), (960, 40), (40, 40)])
    found = solid_member(bar.cut(box((1000, 16, 36), (0, 2, 2))).common(mitred))
    assert (found.missing, found.cutouts) == ((), ())
    assert found.member.section.area == pytest.approx((224 - 4 * (4 - math.pi)) * 1e-6, rel=2e-3)


@pytest.mark.parametrize("pocket", [False, True])
def test_a_pocket_under_a_shell_is_found(doc, pocket):
    """The barrel is cut level at its springings, which is no fault."""
    axis = V(0, 0, -3000), V(0, 1, 0)
    tube = Part.makeCylinder(6000, 9000, *axis).cut(Part.makeCylinder(5900, 9000, *axis))
    tube.rotate(*axis, 180)  # puts its seam underneath
    shape = tube.common(box((14_000, 9000, 4000), (-7000, 0, 0)))
    shape = shape.cut(box((200, 200, 200), (300, 1000, 2730))) if pocket else shape
    crown = max(range(len(shape.Faces)), key=lambda n: shape.Faces[n].Area)
    check = sf.add_shell(feature(doc, shape), Faces=f"Face{crown + 1}", Thickness="100 mm")
    assert any("not there" in each for each in check.NotChecked) == pocket
    assert all(299 < mark.x < 501 and 999 < mark.y < 1201 for mark in marks(check))
    assert bool(marks(check)) == pocket


def test_a_stepped_beam_is_not_two_bars_in_one_place():
    stepped = box((6000, 100, 200)).fuse(box((1300, 100, 100), (2350, 0, 200))).removeSplitter()
    (only,) = members_in(stepped).members
    assert only.missing
