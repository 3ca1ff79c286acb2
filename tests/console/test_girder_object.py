"""Girder on sketches, wires and beams, without the GUI."""

import numpy as np
import pytest

import statique as st
import statique_freecad as sf
from statique_freecad.sketching import add_arch, add_lines, upright_sketch
from support.frame_documents import accepted
from support.freecad import FreeCAD

Vector = FreeCAD.Vector


def drawn(doc, *chains, sketch=None):
    sketch = sketch or upright_sketch(doc)
    for chain in chains:
        add_lines(sketch, [point if isinstance(point, tuple) else (point, 0) for point in chain])
    doc.recompute()
    return sketch


def beam(doc, start, length, width=100, height=300):
    import Arch

    made = Arch.makeStructure(length=length, width=width, height=height)
    made.Placement.Base = Vector(*start)
    doc.recompute()
    return made


def test_the_first_click_shows_envelopes_and_passes_nothing(doc):
    girder = sf.add_girder(drawn(doc, [0, 10, 20]))
    assert (girder.Verdict, girder.Reason[:10]) == ("unchecked", "no section")
    assert sf.result(girder).characteristic.moment_min.min() == pytest.approx(-20e3 * 100 / 8)


def test_every_property_reaches_the_model(doc):
    girder = sf.add_girder(
        drawn(doc, [0, 2, 10, 26]),
        Section="IPE 300; IPE 400; IPE 500; IPE 500",
        Material="S355",
        LateralLength="2 m",
        Dead="5 kN/m",
        PointLoads=["1 m; 3 kN"],
        VariablePointLoads=["5 m; 4 kN"],
        DistributedLoads=["3 m; 6 m; 1 kN/m; 2 kN/m"],
        TemperatureDifference="12 K",
        Axles=["0 m; 10 kN", "1.5 m; 20 kN"],
        LaneLoad="2 kN/m",
        TrafficShare=0.5,
        LeftEnd="Free",
        RightEnd="Clamped",
        Anchored=True,
        MoreSupports=["18 m"],
        Hinges=["12 m"],
        Springs=["2; 5000 kN/m"],
        RotationalSprings=["1; 300 kN*m"],
        Settlement=["3; 4 mm"],
        TrafficFactor=1.6,
    )
    sections = sf.result(girder).girder.sections
    expected = st.Girder(
        [2, 8, 8, 8],
        dead=5e3,
        train=st.Train([5e3, 10e3], [0, 1.5], lane=1e3),
        supports=[
            "free",
            st.GirderSupport(rotational_stiffness=3e5, anchored=True),
            st.GirderSupport(5e6, anchored=True),
            "anchored",
            st.GirderSupport(rotational_stiffness=np.inf, anchored=True),
        ],
        hinges=[12],
        loads=[
            st.GirderLoad.point(1, 3e3),
            st.GirderLoad.point(5, 4e3, variable=True),
            st.GirderLoad.spread(3, 6, 1e3, 2e3),
        ],
        settlement=[0, 0, 0, 4e-3, 0],
        temperature_gradient=[40, 30, 24, 24],
        sections=sections,
        materials=st.Material.named("S355"),
        lateral_lengths=2,
        factors=st.GirderFactors(traffic=1.6),
    ).check()
    assert [section.depth for section in sections] == pytest.approx([0.3, 0.4, 0.5, 0.5])
    assert girder.Utilisation == pytest.approx(expected.utilisation)
    assert sf.result(girder).design.reaction_max == pytest.approx(expected.design.reaction_max)


def test_lines_in_any_order_with_a_small_gap_and_a_duplicate(doc):
    girder = sf.add_girder(drawn(doc, [30, 18.002], [0, 8], [18, 8], [8, 0]))
    assert sf.result(girder).girder.spans == pytest.approx([8, 10.001, 11.999])
    assert any("2 mm apart" in note for note in girder.Assumptions)


@pytest.mark.parametrize("turn", [0, 50, 90, 180])
def test_it_is_drawn_on_its_source_in_any_flat_direction(doc, turn):
    sketch = doc.addObject("Sketcher::SketchObject", "Flat")
    sketch.Placement = FreeCAD.Placement(Vector(5e3, 2e3, 1e3), Vector(0, 0, 1), turn)
    girder = sf.add_girder(drawn(doc, [(1, 1), (1, 5), (1, 11)], sketch=sketch))
    assert sf.result(girder).girder.spans == pytest.approx([4, 6])
    end = girder.Placement.multVec(Vector(10e3, 0, 0))
    assert end.distanceToPoint(sketch.Placement.multVec(Vector(1e3, 11e3, 0))) < 1e-6


def test_a_steep_girder_cannot_pass(doc):
    girder = sf.add_girder(drawn(doc, [(0, 0), (4, 2)]), Section="IPE 300", Live="1 kN/m")
    assert (girder.Verdict, girder.Reason[:16]) == ("unchecked", "it slopes at 27°")


def test_beams_in_a_row_bring_their_sections_and_material(doc):
    import Arch

    beams = [
        beam(doc, (4200, 0, -50), 5000, height=400),
        beam(doc, (0, 0, 0), 4000),
    ]
    beams[0].Material = beams[1].Material = Arch.makeMaterial("Timber C24")
    girder = sf.add_girder(beams)
    model = sf.result(girder).girder
    assert model.spans == pytest.approx([4.1, 5.1])
    assert [s.inertia_y for s in model.sections] == pytest.approx(
        [0.1 * h**3 / 12 for h in (0.3, 0.4)]
    )
    assert model.materials[0].name == "C24"
    assert (girder.Verdict, girder.Reason[:7]) == ("unchecked", "no load")
    sf.change(girder, Live="2 kN/m", Continuous=False)
    assert accepted(girder) == "pass"
    assert sf.result(girder).design.moment_min.min() == pytest.approx(0, abs=1e-6)


def test_a_beam_laid_flat_bends_about_its_weak_axis(doc):
    girder = sf.add_girder(beam(doc, (0, 0, 0), 4000, width=300, height=100), Material="C24")
    assert sf.result(girder).girder.sections[0].inertia_y == pytest.approx(0.3 * 0.1**3 / 12)


def test_a_rolled_over_beam_or_one_of_unknown_material_cannot_pass(doc):
    source = beam(doc, (0, 0, 0), 4000)
    girder = sf.add_girder(source, Live="0.1 kN/m")
    assert girder.Verdict == "unchecked"
    assert "Material" in [each.key for each in sf.result(girder).questions]
    source.Placement.Rotation = FreeCAD.Rotation(Vector(1, 0, 0), 20)
    sf.change(girder, Material="C24")
    assert girder.Verdict == "unchecked"
    assert "bends sideways" in girder.Reason


@pytest.mark.parametrize(
    ("chains", "properties", "message"),
    [
        ([[(0, 0), (5, 0.4), (10, 0)]], {}, 'not in line: one of "Sketch" strays by 400 mm'),
        ([[0, 5], [6, 9]], {}, "gap from 5.000 to 6.000 m"),
        ([[(0, 0), (0, 5)]], {}, "steeper than 45°"),
        ([[0, 5]], {"LeftEnd": "Free"}, "mechanism"),
        ([[0, 5]], {"Section": "IPE 300; IPE 200"}, "1 spans and 2 sections"),
        ([[0, 5]], {"Settlement": ["2; 1 mm"]}, "support in Settlement is 2"),
        ([[0, 5]], {"Settlement": ["1; 1 mm"]}, "no stiffness"),
        ([[0, 5]], {"Traffic": "Axles"}, "no axles"),
        ([[0, 5]], {"PointLoads": ["6 m; 1 kN"]}, "off the girder"),
        ([[0, 5]], {"MoreSupports": ["6 m"]}, "MoreSupports is 6"),
        ([[0, 5, 9]], {"Settlement": ["1; 90 mm", "1; 1 mm"]}, "names a support twice"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(doc, chains, properties, message):
    sketch = drawn(doc, *chains)
    with pytest.raises(st.InputError, match=f'Girder of "Sketch": .*{message}'):
        sf.add_girder(sketch, **properties)
    assert doc.Objects == [sketch]


def test_curves_and_beams_side_by_side_are_refused(doc):
    sketch = upright_sketch(doc)
    add_arch(sketch, 10, 1)
    with pytest.raises(st.InputError, match="curved edge"):
        sf.add_girder(sketch)
    with pytest.raises(st.InputError, match="not in line"):
        sf.add_girder([beam(doc, (0, 0, 0), 4000), beam(doc, (0, 600, 0), 4000)])
