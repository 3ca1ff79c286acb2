"""Bridge in FreeCAD's console: on a sketch, on numbers, on solids, on IFC and on walls."""

from dataclasses import replace

import pytest

import statique as st
import statique_freecad as sf
from statique_freecad.sketching import add_arch, add_lines, upright_sketch
from support.bridge import viaduct
from support.freecad import FreeCAD

Part = pytest.importorskip("Part")
Vector, Placement = FreeCAD.Vector, FreeCAD.Placement

# As `support.bridge.viaduct`, under one axle.
COMMON = {
    "Strength": "5 MPa",
    "FillUnitWeight": "19 kN/m^3",
    "FillFrictionAngle": "35 deg",
    "Voussoirs": 20,
    "Axles": ["0 m; 100 kN"],
    "LoadedWidth": 0,
    "Positions": 20,
}
DRAWN = {"Thickness": "0.6 m", **COMMON}
SIZES = {"PierHeight": "5 m", "PierThickness": "1.5 m", **DRAWN}


def expected(**more):
    return viaduct(**{"train": st.Train([100e3], [0]), "positions": 20} | more).check()


def factor(obj):
    return sf.result(obj).adequacy_factor


def elevation(doc, pier=(10, 11.5)):
    sketch = upright_sketch(doc)
    add_arch(sketch, 10, 2.5, (5, 0))
    add_arch(sketch, 10, 2.5, (16.5, 0))
    add_lines(sketch, [(pier[0], 0), (pier[0], -5), (pier[1], -5), (pier[1], 0)], closed=True)
    return sketch


def test_a_sketch_anywhere_and_a_few_numbers_give_the_solver_s_answer(doc):
    wanted, sketch = expected().adequacy_factor, elevation(doc)
    drawn = sf.add_bridge(sketch, **DRAWN)
    assert (drawn.Provisional, doc.UndoNames) == ("pass", ["Bridge"])
    assert factor(drawn) == pytest.approx(wanted, rel=1e-3)
    assert factor(sf.add_bridge(**SIZES)) == pytest.approx(wanted)
    for placement in (Placement(), Placement(Vector(9e4, 5e3, -2e3), FreeCAD.Rotation(40, 0, 90))):
        sketch.Placement = placement
        assert factor(drawn) == pytest.approx(wanted, rel=1e-3)


def test_the_first_call_needs_no_typing(doc):
    bridge = sf.add_bridge()
    assert (bridge.Layout, bridge.Traffic) == ("Sizes", "LM1")
    assert 0.5 < factor(bridge) < 10
    assert any("Perronet" in note for note in bridge.Assumptions)


def test_every_property_reaches_the_model(doc):
    bridge = sf.add_bridge(
        **SIZES,
        Width="5 m",
        Thicknesses=["2; 0.7 m"],
        AbutmentHeight="2 m",
        AbutmentThickness="4 m",
        EffectiveWidth="3 m",
        ContactLength="0.4 m",
        FillDepth="0.6 m",
        SpreadAngle="20 deg",
        PassiveShare=0.2,
        Surfacing="0.1 m",
        SurfacingUnitWeight="24 kN/m^3",
        DistributedLoads=["0 m; 20 m; 5 kN/m"],
        Backing="0.8 m",
        Backings=["1; 1.2 m"],
        TieCapacity="100 kN",
        PierWidth="6 m",
        PierStrength="3 MPa",
        AllowablePressure="900 kPa",
        BaseFriction=0.7,
        MortarLoss="10 mm",
        MortarLosses=["1; 4; 50 mm"],
        SupportSpread=["2; 20 mm"],
        PermanentFactor=1.2,
        FavourableFactor=0.9,
        TrafficFactor=1.9,
        StrengthFactor=1.1,
        FrictionFactor=1.05,
        PassiveFactor=1.3,
    )
    model = viaduct(
        thickness=[0.6, 0.7],
        abutment_height=2,
        abutment_thickness=4,
        foundation=st.Foundation(900e3, friction=0.7),
        width=5,
        effective_width=3,
        contact_length=0.4,
        fill=st.Fill(0.6, 19e3, 35, 20, 0.2),
        surfacing=0.1,
        surfacing_unit_weight=24e3,
        loads=[st.VaultLoad(10, 100e3, 20)],
        backing=[0.8, 1.2, 0.8],
        ties=100e3,
        mortar_loss={(s, j): 0.01 for s in (0, 1) for j in range(21)} | {(0, 4): 0.05},
        spread=[0, 0.02],
        factors=st.BridgeFactors(0.9, 1.2, 1.9, 1.1, 1.05, 1.3),
        train=st.Train([100e3], [0]),
        positions=20,
    )
    piers = [replace(p, width=6, masonry=st.Masonry(22e3, 3e6, 0.6)) for p in model.supports]
    wanted = replace(model, supports=piers).check()
    assert sf.result(bridge).curve == pytest.approx(wanted.curve)


def test_bad_input_is_named_and_leaves_no_verdict(doc):
    with pytest.raises(st.InputError, match=r'of "Sketch": span 1 misses pier 1.*\(10, 0\)'):
        sf.add_bridge(elevation(doc, pier=(10.4, 11.5)), **DRAWN)
    assert [obj.Name for obj in doc.Objects] == ["Sketch"]
    bridge = sf.add_bridge(sketch := elevation(doc), **DRAWN)
    for wrong, words in (
        ({"MortarLosses": ["3; 1; 5 mm"]}, "a span in MortarLosses"),
        ({"Backings": ["1.5; 1 m"]}, "a number in Backings"),
        ({"Thickness": "1.2 m"}, "spans 1 and 2 overlap"),
        ({"LeftEnd": "Wall"}, "LeftEnd and LeftWall disagree"),
    ):
        sf.change(bridge, **wrong)
        assert bridge.Verdict == "unchecked"
        assert words in bridge.Reason
        doc.undo()
    add_lines(sketch, [(-2, 2.9), (24, 2.9)])
    doc.recompute()
    assert "the road is 0.2 m below the extrados" in bridge.Reason
    doc.removeObject(sketch.Name)
    doc.recompute()
    assert (bridge.Verdict, "its source is gone" in bridge.Reason) == ("unchecked", True)


def test_a_bridge_that_falls_has_no_factor(doc):
    bridge = sf.add_bridge(**SIZES, AbutmentHeight="6 m", AbutmentThickness="0.7 m")
    assert (bridge.Verdict, bridge.Provisional) == ("unchecked", "fail")
    sf.accept(bridge)
    assert (bridge.Verdict, factor(bridge)) == ("fail", None)
    assert bridge.Reason.startswith("COLLAPSES: ")


def test_a_buttress_in_a_second_sketch(doc):
    sketch, props = upright_sketch(doc), upright_sketch(doc, "Props")
    add_arch(sketch, 10, 2.5, (5, 0))
    add_lines(sketch, [(10, 0), (10, -4), (11.3, -4), (11.3, 0)], closed=True)
    add_lines(props, [(11.3, -4), (14, -4), (11.3, 0)], closed=True)
    bridge = sf.add_bridge(sketch, **DRAWN, Retains=False)
    assert not sf.result(bridge).stands
    sf.change(bridge, Buttresses=props, ButtressWidth="1.5 m")
    assert sf.result(bridge).stands


def solid(doc, name, shape):
    obj = doc.addObject("Part::Feature", name)
    obj.Shape, obj.Placement = shape, Placement(Vector(5e4, 0, 7e3), Vector(0, 0, 1), 30)
    return obj


def drum(x, radius):
    return Part.makeCylinder(radius, 4000, Vector(x, 0, -3750), Vector(0, 1, 0))


def ring(x):
    wedge = [(x, -3750), (x + 8000, 2250), (x, 9000), (x - 8000, 2250), (x, -3750)]
    face = Part.Face(Part.makePolygon([Vector(a, 0, z) for a, z in wedge]))
    return drum(x, 6850).cut(drum(x, 6250)).common(face.extrude(Vector(0, 4000, 0)))


def test_solids_one_by_one(doc):
    rings = [solid(doc, "Ring", ring(x)) for x in (5000, 16500)]
    pier = solid(doc, "Pier", Part.makeBox(1500, 4000, 5000, Vector(10000, 0, -5000)))
    fill = Part.makeBox(22460, 4000, 3240, Vector(-480, 0, 360))
    fill = solid(doc, "Fill", fill.cut(drum(5000, 6850)).cut(drum(16500, 6850)))
    bridge = sf.add_bridge([*rings, pier, fill], **COMMON, FillDepth="9 m")
    sf.accept(bridge)
    assert (bridge.Verdict, sf.result(bridge).bridge.width) == ("pass", pytest.approx(4))
    assert factor(bridge) == pytest.approx(expected().adequacy_factor, rel=0.01)
    parapet = solid(doc, "Parapet", Part.makeBox(22000, 300, 900, Vector(0, 0, 3600)))
    bridge.Sources += [parapet]
    doc.recompute()
    assert (bridge.Verdict, bridge.Reason) == ("unchecked", "the weight of Parapet is left out")


def test_one_solid_for_the_whole_bridge(doc):
    block = Part.makeBox(28500, 4000, 8600, Vector(-3500, 0, -5000))
    for x in (5000, 16500):
        opening = Part.makeBox(10000, 4000, 9000, Vector(x - 5000, 0, -6000))
        block = block.cut(
            opening.common(
                drum(x, 6250).fuse(Part.makeBox(10000, 4000, 6000, Vector(x - 5000, 0, -6000)))
            )
        )
    bridge = sf.add_bridge(solid(doc, "Body", block.removeSplitter()), **DRAWN)
    wanted = expected(abutment_height=5, abutment_thickness=3.5)
    assert factor(bridge) == pytest.approx(wanted.adequacy_factor, rel=0.01)


def test_a_vault_on_two_walls(doc):
    add_arch(arch := upright_sketch(doc), 6, 1.5)
    add_lines(section := upright_sketch(doc), [(3, 0), (3, -4), (4.6, -4), (4.6, 0)], closed=True)
    vault = sf.add_vault(arch, Thickness="0.4 m", Voussoirs=16, Zone="Whole ring")
    wall = sf.add_wall(section, AllowablePressure="400 kPa")
    bridge = sf.add_bridge([vault, wall])
    model = sf.result(wall).wall
    wanted = st.Bridge.under(sf.result(vault).vault, model, model).check()
    assert "Wall.UnitWeight" in [question.key for question in sf.result(bridge).questions]
    sf.accept(bridge)
    assert (bridge.Verdict, bridge.Utilisation) == ("pass", pytest.approx(wanted.utilisation))
    assert '"Wall", Unit weight: 22.0 kN/m³' in sf.result(bridge).accepted
    assert sf.result(bridge).bridge.assembly.earth[:, 0].max() > 0
    sf.change(wall, AllowablePressure="60 kPa")
    assert bridge.Reason.startswith("overloads the ground")
    doc.removeObject(wall.Name)
    doc.recompute()
    assert bridge.Verdict == "unchecked"


def test_the_ifc_viaduct_behind_an_ifc_check(doc, shared):
    """The sizes are those of the public file's index."""
    check = sf.check_ifc(str(shared / "ifc" / "bsi_arch_and_girder_bridges.ifc"))
    bridge = sf.add_bridge(check, Voussoirs=12, Positions=20)
    model = sf.result(bridge).bridge
    sizes = [size for each in model.rings for size in (each.span, each.rise, each.thickness)]
    assert sizes == pytest.approx([8.5, 3.334, 0.75] * 3, abs=5e-3)
    assert model.width == pytest.approx(3.5)
    assert [pier.width for pier in model.supports] == pytest.approx([4.4] * 4)
    assert "half an arch beyond the left end is left out" in bridge.NotChecked
    assert bridge.Verdict != "pass"
    sf.change(bridge, LeftEnd="Rigid", RightEnd="Rigid")
    assert factor(bridge) > 0
    assert not any("half an arch" in line for line in bridge.NotChecked)
    assert any("spandrel wall" in line and "left out" in line for line in bridge.NotChecked)


def test_the_loaded_width_follows_the_carriageway_until_it_is_typed(doc):
    sizes = {"Spans": ["8 m; 2 m"], "Thickness": "0.5 m", "Width": "10 m", "Voussoirs": 12}
    one, two = (sf.add_bridge(CarriagewayWidth=f"{c} m", Positions=2, **sizes) for c in (3, 6))
    assert sf.result(two).adequacy_factor == pytest.approx(sf.result(one).adequacy_factor)
    sf.change(two, Traffic="LM2")
    assert two.LoadedWidth.Value == 3000
    sf.change(two, LoadedWidth="4 m", Traffic="LM1")
    assert two.LoadedWidth.Value == 4000


def test_a_vault_on_walls_takes_the_spread_and_names_what_it_has_no_use_for(doc):
    add_arch(ring := upright_sketch(doc), 6, 1.5)
    add_lines(block := upright_sketch(doc), [(0, 0), (2.5, 0), (2.5, 3), (0, 3)], closed=True)
    parts = [sf.add_vault(ring, Thickness="0.45 m", Voussoirs=12), sf.add_wall(block)]
    bridge = sf.add_bridge(parts, SupportSpread=["1; 30 mm"], Strength="9 MPa", Surfacing="0.1 m")
    result = sf.result(bridge)
    assert result.bridge.spread == pytest.approx((0.03,))
    assert [note.key for note in result.warnings] == ["Strength"]
    assert "Surfacing" in [note.key for note in result.missing]
