"""Given, read or assumed: what a document records, and what a first click may conclude."""

import math

import FreeCAD
import numpy as np
import Part
import pytest

import statique as st
import statique_freecad as sf
from statique_freecad.examples import all_examples
from statique_freecad.objects import freshness, stored_drawing
from statique_freecad.objects.defaults import set_user_default
from statique_freecad.objects.masonry_fields import MASONRY_FIELDS
from statique_freecad.objects.origins import origin
from statique_freecad.sketching import add_arch, add_lines, upright_sketch

SAND = {"SoilUnitWeight": "19 kN/m^3", "FrictionAngle": "30 deg", "SmoothBack": True}
BLOCK = [(0, 0), (3, 0), (3, 4), (0, 4)]


def outline(doc, points):
    add_lines(sketch := upright_sketch(doc), points, closed=True)
    return sketch


def arch(doc, span=10, rise=2):
    add_arch(sketch := upright_sketch(doc), span, rise)
    return sketch


def keys(obj):
    return [question.key for question in sf.result(obj).questions]


def colours(obj):
    picture = stored_drawing.decode(obj.DrawingData)
    return {picture.role, *(item.role for item in picture.drawing.items)}


def reopened(document, tmp_path):
    document.saveAs(path := str(tmp_path / "saved.FCStd"))
    FreeCAD.closeDocument(document.Name)
    return FreeCAD.openDocument(path)


def test_a_guessed_thickness_gives_no_pass(doc):
    vault = sf.add_vault(arch(doc))
    assert (vault.Verdict, vault.Provisional, keys(vault)) == ("unchecked", "pass", ["Thickness"])
    assert vault.Reason.startswith(f"Would pass ({vault.Utilisation:.2f}), on 1 assumed value")
    assert vault.Questions[0].startswith("Thickness: Give the thickness")
    assert colours(vault).isdisjoint({"pass", "caution", "fail"})
    needed = sf.result(vault).questions[0].threshold
    sf.change(vault, Thickness=f"{needed.value} m")
    assert (vault.Verdict, needed.alone) == ("pass", True)


@pytest.mark.parametrize(("span", "rise", "thickness"), [(3, 0.75, 0.22), (10, 2.5, 0.6)])
def test_a_sound_arch_with_a_drawn_ring_passes_with_no_typing(doc, span, rise, thickness):
    ring = st.Vault.circular(span, rise, thickness, 12).ring
    faces = np.vstack([ring.intrados[::6], ring.extrados[::-6]])
    vault = sf.add_vault(outline(doc, faces))
    assert (vault.Verdict, vault.Questions) == ("pass", [])


def test_guessed_ground_gives_no_pass(doc):
    """On its own soil this wall has a bearing factor of 0.89, or 1.69 when 0.6 m deep."""
    wall = sf.add_wall(outline(doc, [(0, 0), (2.4, 0), (2.4, 4), (1.4, 4)]), FrictionAngle="25 deg")
    assert (wall.Verdict, wall.Provisional) == ("unchecked", "pass")
    assert "AllowablePressure" in keys(wall)


def test_base_friction_follows_the_foundation_soil(doc):
    """tan 18° gives a sliding factor of 1.23, where 0.5 gives 1.89."""
    ground = {"FoundationCohesion": "25 kPa", "FoundationDepth": "1 m"}
    section = outline(doc, [(0, 0), (2.3, 0), (2.3, 4), (1.3, 4)])
    wall = sf.add_wall(section, FoundationFrictionAngle="18 deg", **ground)
    assert (wall.Verdict, wall.Provisional) == ("unchecked", "fail")
    assert sf.result(wall).sliding_factor == pytest.approx(1.23, abs=0.01)
    sf.change(wall, BaseFriction=0.5)
    assert sf.result(wall).sliding_factor == pytest.approx(1.89, abs=0.01)


def test_the_ground_s_threshold_is_the_edge_pressure(doc):
    given = {"UnitWeight": "22 kN/m^3", "BaseFriction": 0.6, **SAND}
    wall = sf.add_wall(outline(doc, BLOCK), **given)
    edge = 22e3 * 4 + (19e3 * 4**3 / 18) / (3**2 / 6)
    (question,) = sf.result(wall).questions
    assert question.threshold.value == math.ceil(edge / 1e3) * 1e3
    assert question.text.endswith("passes if the ground bears 134 kPa or more.")


def test_an_outline_does_not_say_that_it_retains_soil(doc):
    wall = sf.add_wall(outline(doc, [(0, 0), (0.3, 0), (0.3, 2), (0, 2)]))
    assert (wall.Verdict, wall.Provisional, keys(wall)[0]) == ("unchecked", "fail", "Retains")
    sf.change(wall, FrictionAngle="30 deg")
    assert wall.Verdict == "fail"


def test_a_tower_s_wind_is_a_guess(doc):
    tower = sf.add_tower(outline(doc, [(0.6, 0), (1.2, 0), (1.0, 10), (0.7, 10)]))
    assert (tower.Verdict, tower.Provisional, keys(tower)[0]) == ("unchecked", "pass", "WindSpeed")
    assert sf.result(tower).questions[0].text.endswith("m/s, once the rest is answered.")
    sf.change(tower, WindSpeed="24 m/s", Sides=0)
    assert keys(tower) == ["HeightAboveGround"]
    sf.change(tower, HeightAboveGround=0)
    assert tower.Verdict == "pass"


@pytest.mark.parametrize("way", ["change", "property", "expression", "accept"])
def test_whatever_is_typed_is_given_even_the_default(doc, way):
    vault = sf.add_vault(arch(doc))
    typed = f"{vault.Thickness.Value} mm"
    if way == "change":
        sf.change(vault, Thickness=typed)
    elif way == "property":
        vault.Thickness = typed
    elif way == "expression":
        vault.setExpression("Thickness", typed)
    else:
        sf.accept(vault)
    doc.recompute()
    assert (vault.Verdict, vault.Questions) == ("pass", [])
    assert bool(sf.result(vault).accepted) == (way == "accept")


def test_accepting_is_one_undo_step_and_is_reported(doc, tmp_path):
    wall = sf.add_wall(outline(doc, BLOCK))
    asked, steps = keys(wall), doc.UndoCount
    sf.accept(wall)
    assert (wall.Verdict, doc.UndoCount) == ("pass", steps + 1)
    sf.report(wall, tmp_path / "wall.html")
    page = (tmp_path / "wall.html").read_text(encoding="utf-8")
    assert "<li>Allowable pressure: 200 kPa</li>" in page.partition("Accepted at their usual")[2]
    doc.undo()
    assert (keys(wall), wall.Verdict) == (asked, "unchecked")
    sf.report(wall, tmp_path / "wall.html")
    assert "passes if the ground bears" in (tmp_path / "wall.html").read_text(encoding="utf-8")
    doc.redo()
    assert (keys(wall), origin(wall, "AllowablePressure")) == ([], "accepted")
    sf.change(wall, AllowablePressure="300 kPa")
    assert not any("pressure" in line for line in sf.result(wall).accepted)


def test_only_an_open_question_can_be_accepted(doc):
    vault = sf.add_vault(arch(doc))
    with pytest.raises(st.InputError, match=r"'Load' is no open question.*: Thickness"):
        sf.accept(vault, "Thickness", "Load")
    assert keys(vault) == ["Thickness"]


def test_saving_and_copying_give_nothing(doc, tmp_path):
    wall = sf.add_wall(outline(doc, BLOCK), BaseFriction=0.5)
    asked = keys(wall)
    assert keys(doc.copyObject(wall, True)) == asked
    wall = reopened(doc, tmp_path).Wall
    assert (keys(wall), origin(wall, "BaseFriction")) == (asked, "given")


def test_a_document_that_records_no_origins_assumes_its_defaults(doc, tmp_path):
    guessed, typed = sf.add_vault(arch(doc)), sf.add_vault(arch(doc), Thickness="0.6 m")
    for vault in (guessed, typed):
        vault.removeProperty("Origins")
        vault.Verdict = "pass"
    document = reopened(doc, tmp_path)
    assert (document.Vault.Verdict, keys(document.Vault)) == ("unchecked", ["Thickness"])
    assert (document.Vault001.Verdict, document.Vault001.Thickness.Value) == ("pass", 600)


def test_a_first_bridge_rests_on_its_sample_sizes(doc):
    bridge = sf.add_bridge(Voussoirs=12)
    sizes = {"Spans", "PierHeight", "PierThickness", "Thickness", "Width", "FillDepth"}
    assert (bridge.Verdict, {*sizes, "Traffic"} - set(keys(bridge))) == ("unchecked", set())
    provisional = bridge.Provisional
    sf.accept(bridge)
    assert (bridge.Verdict, provisional != "unchecked") == (provisional, True)


@pytest.mark.parametrize("name", [each.name for each in all_examples()])
def test_the_examples_come_with_their_values_given(doc, name):
    for obj in freshness.analyses(sf.open_example(name)):
        assert [each.key for each in sf.result(obj).doubts] == []


@pytest.mark.parametrize(
    ("points", "given", "turned"),
    [
        (
            [(0, 0), (1.03, 0), (2.18, 4), (1.15, 4)],
            {**SAND, "SmoothBack": False, "Surcharge": "10 kPa"},
            {"UnitWeight": [f"{weight} kN/m^3" for weight in range(16, 28)]},
        ),
        (
            [(0, 0), (3, 0), (3, 4), (1, 4)],
            {"UnitWeight": "22 kN/m^3", "AllowablePressure": "95 kPa", "Retains": "Soil"},
            {"FrictionAngle": ["20 deg", "30 deg", "45 deg"]},
        ),
        (
            [(0, 0), (0.22, 0), (0.22, 3.2), (0, 3.2)],
            {"Retains": "Nothing", "StandsOn": "Structure", "TopLoad": "60 kN/m"},
            {"Propped": [False, True]},
        ),
    ],
    ids=["leans either way", "a strong soil loads the heel", "a floor may hold it"],
)
def test_a_wall_whose_verdict_turns_within_a_range_is_asked_about(doc, points, given, turned):
    ((name, values),) = turned.items()
    firm = {"AllowablePressure": "900 kPa", "BaseFriction": 0.9, "Strength": "2 MPa"} | given
    wall = sf.add_wall(outline(doc, points), **firm)
    assert (wall.Verdict, name in keys(wall)) == ("unchecked", True)
    found = set()
    for value in values:
        sf.change(wall, **{name: value})
        found.add(wall.Provisional)
    assert found == {"pass", "fail"}


def test_soil_behind_a_vault_s_walls_acts_either_way(doc):
    stone = {"UnitWeight": "22 kN/m^3", "Strength": "5 MPa", "Friction": 0.7}
    vault = sf.add_vault(arch(doc, 6, 1.5), Thickness="0.4 m", Zone="Whole ring", **stone)
    ground = {"AllowablePressure": "900 kPa", "BaseFriction": 0.9, "Retains": "Soil"}
    wall = sf.add_wall(outline(doc, [(3, 0), (3, -3), (4.4, -3), (4.4, 0)]), **stone, **ground)
    bridge = sf.add_bridge([vault, wall])
    assert (bridge.Provisional, "Wall.FrictionAngle" in keys(bridge)) == ("pass", True)
    sf.change(wall, FrictionAngle="45 deg", SoilUnitWeight="16 kN/m^3")
    assert bridge.Verdict == "fail"


def test_what_is_given_bounds_what_is_assumed(doc):
    wall = sf.add_wall(outline(doc, BLOCK), Slope="33 deg", SaturatedUnitWeight="18 kN/m^3")
    soil = sf.result(wall).wall.soil
    assert (soil.friction_angle, soil.unit_weight) == pytest.approx((33, 18e3))
    assert "Strength" not in keys(wall)


def test_a_load_on_a_sketched_vault_needs_its_width(doc):
    vault = sf.add_vault(arch(doc, 6, 1.5), Thickness="0.45 m", Load="40 kN", LoadPosition="1.5 m")
    assert (vault.Verdict, vault.Provisional, keys(vault)[0]) == ("unchecked", "fail", "Width")
    sf.change(vault, Width=f"{sf.result(vault).questions[0].threshold.value} m")
    assert vault.Verdict == "pass"


def test_usual_values_follow_what_is_typed_later(doc):
    vault, wall = sf.add_vault(arch(doc), Thickness="0.6 m"), sf.add_wall(outline(doc, BLOCK))
    sf.change(vault, FillDepth="0.5 m")
    assert (sf.result(vault).vault.fill.unit_weight, vault.Verdict) == (pytest.approx(18e3), "pass")
    assert origin(vault, "FillUnitWeight") == "assumed"
    sf.change(wall, FoundationFrictionAngle="45 deg")
    assert (wall.BaseFriction, wall.AllowablePressure.Value) == (pytest.approx(1), 0)
    sf.change(wall, FoundationFrictionAngle=0)
    assert (wall.BaseFriction, wall.AllowablePressure.Value) == (0.5, 200)


def test_accepted_rings_keep_their_thickness_when_the_spans_change(doc):
    bridge = sf.add_bridge(Spans=["6 m; 1.5 m", "9 m; 2 m"], Voussoirs=12, Axles=["0 m; 50 kN"])
    accepted = [ring.thickness for ring in sf.result(bridge).bridge.rings]
    assert "AllowablePressure" in keys(bridge)
    sf.accept(bridge)
    sf.change(bridge, Spans=["6 m; 1.5 m", "14 m; 3 m"])
    assert [ring.thickness for ring in sf.result(bridge).bridge.rings] == pytest.approx(accepted)


def test_a_preference_for_unlimited_strength_decides_nothing(doc):
    (strength,) = (each for each in MASONRY_FIELDS if each.name == "Strength")
    set_user_default("Vault", strength, 0.0)
    try:
        vault = sf.add_vault(arch(doc), Thickness="0.6 m")
    finally:
        set_user_default("Vault", strength, strength.default)
    assert (vault.Verdict, keys(vault)) == ("unchecked", ["Strength"])


@pytest.mark.parametrize("kind", ["wall", "tower"])
def test_a_material_that_was_read_follows_its_source(doc, kind):
    import Arch

    tube = Part.makeCylinder(700, 5500).cut(Part.makeCylinder(400, 5500))
    solid = doc.addObject("Part::Feature", "Solid")
    solid.Shape = tube if kind == "tower" else Part.makeBox(6000, 450, 2000)
    built, material = Arch.makeStructure(solid), Arch.makeMaterial("Block")
    check = getattr(sf, f"add_{kind}")(built)
    for density in (2300, 600):
        material.Material = {"Density": f"{density} kg/m^3"}
        built.Material = material
        masonry = getattr(sf.result(check), kind).masonry
        assert masonry.unit_weight == pytest.approx(9.81 * density, rel=1e-3)
        assert origin(check, "UnitWeight") == "read"
    built.Material = None
    assert getattr(sf.result(check), kind).masonry.unit_weight == pytest.approx(22e3)
    assert origin(check, "UnitWeight") == "assumed"


def test_a_pier_that_is_not_drawn_is_asked_about(doc):
    add_arch(sketch := arch(doc, 10, 2), 5, 1.25, (8.5, 0))
    bridge = sf.add_bridge(sketch, Thickness="0.6 m", Voussoirs=12, Axles=["0 m; 50 kN"])
    assert (bridge.Provisional, "RigidPiers" in keys(bridge)) == ("pass", True)
    sf.accept(bridge)
    assert bridge.Verdict == "pass"
    sf.change(bridge, RigidPiers=False)
    assert (bridge.Verdict, bridge.Reason) == ("unchecked", "a pier is not drawn: draw its outline")


def test_a_water_line_only_suggests_a_dam(doc):
    add_lines(water := upright_sketch(doc, "Water"), [(3, 2), (6, 2)])
    wall = sf.add_wall([outline(doc, BLOCK), water])
    assert (wall.Retains, keys(wall)[0]) == ("Water", "Retains")


def test_soil_says_nothing_of_a_prop(doc):
    section = outline(doc, [(0, 0), (0.365, 0), (0.365, 2.5), (0, 2.5)])
    wall = sf.add_wall(section, TopLoad="120 kN/m", FrictionAngle="32 deg", StandsOn="Structure")
    assert (wall.Verdict, wall.Provisional, "Propped" in keys(wall)) == ("unchecked", "fail", True)


def test_a_vault_s_fill_is_asked_for_its_depth_and_its_spread(doc):
    given = {"Thickness": "0.3 m", "Width": "1 m", "Zone": "Whole ring", "Strength": "5 MPa"}
    given |= {"UnitWeight": "22 kN/m^3", "FillUnitWeight": "18 kN/m^3", "Friction": 0.6}
    vault = sf.add_vault(arch(doc, 6, 2), **given)
    assert keys(vault) == ["FillDepth"]
    sf.change(vault, FillDepth="0.8 m", Load="65 kN", LoadPosition="1.5 m")
    assert (vault.Provisional, keys(vault)) == ("fail", ["FillFrictionAngle"])
    sf.change(vault, FillFrictionAngle="30 deg")
    assert vault.Verdict == "pass"


@pytest.mark.parametrize("ring_strength", [None, "1.5 MPa"])
def test_a_ring_does_not_borrow_the_material_of_its_abutments(doc, ring_strength):
    import Arch

    def built(points, strength):
        corners = [FreeCAD.Vector(1e3 * x, 0, 1e3 * z) for x, z in [*points, points[0]]]
        solid = doc.addObject("Part::Feature", "Solid")
        solid.Shape = Part.Face(Part.makePolygon(corners)).extrude(FreeCAD.Vector(0, 4000, 0))
        element = Arch.makeStructure(solid)
        if strength:
            element.Material = Arch.makeMaterial()
            element.Material.Material = {"Density": "2200 kg/m^3", "CompressiveStrength": strength}
        return element

    ring = st.Vault.circular(10, 2, 0.6, 12).ring
    (x, z), parts = ring.extrados[-1], []
    parts.append(built(np.vstack([ring.intrados[::12], ring.extrados[::-12]]), ring_strength))
    for way in (-1, 1):
        block = np.array([(5, 0), (5, -2), (9, -2), (9, z), (x, z)]) * (way, 1)
        parts.append(built(block, "40 MPa"))
    bridge = sf.add_bridge(parts, Voussoirs=12, Axles=["0 m; 20 kN"], AllowablePressure=0)
    assert (bridge.Verdict, "Strength" in keys(bridge)) == ("unchecked", True)


def test_a_top_load_may_be_off_centre(doc):
    given = {"Retains": "Nothing", "StandsOn": "Structure", "Propped": True, "Strength": "2 MPa"}
    section = outline(doc, [(0, 0), (0.2, 0), (0.2, 3), (0, 3)])
    wall = sf.add_wall(section, TopLoad="230 kN/m", **given)
    assert (wall.Provisional, "TopEccentricity" in keys(wall)) == ("pass", True)
    sf.change(wall, TopEccentricity="33 mm")
    assert wall.Verdict == "fail"


def test_a_slope_does_not_invent_the_soil_that_holds_it(doc):
    firm = {"AllowablePressure": "2 MPa", "BaseFriction": 0.9, "SoilUnitWeight": "19 kN/m^3"}
    assert "FrictionAngle" in keys(sf.add_wall(outline(doc, BLOCK), Slope="50 deg", **firm))
    add_lines(ground := upright_sketch(doc), [(3, 4), (6, 6), (12, 6)])
    wall = sf.add_wall([outline(doc, BLOCK), ground])
    assert sf.result(wall).wall.soil.friction_angle == pytest.approx(math.degrees(math.atan(2 / 3)))


def test_a_wall_with_no_load_of_its_own_gets_a_verdict_under_its_vault(doc):
    stone = {"UnitWeight": "22 kN/m^3", "Strength": "5 MPa", "Friction": 0.7}
    vault = sf.add_vault(arch(doc, 6, 1.5), Thickness="0.4 m", Zone="Whole ring", **stone)
    given = {"AllowablePressure": "900 kPa", "BaseFriction": 0.9, "Retains": "Nothing", **stone}
    walls = (outline(doc, [(3, 0), (3, -3), (3 + t, -3), (3 + t, 0)]) for t in (2.6, 0.6))
    found = [sf.add_bridge([vault, sf.add_wall(each, **given)]).Verdict for each in walls]
    assert found == ["pass", "fail"]


def test_the_width_across_own_axles_is_asked_for_where_it_decides(doc):
    given = {"Spans": ["8 m; 2 m"], "Thickness": "0.45 m", "Width": "4.5 m", "FillDepth": "0.5 m"}
    bridge = sf.add_bridge(Axles=["0 m; 100 kN"], Voussoirs=12, **given)
    sf.change(bridge, Axles=[f"0 m; {0.95 * sf.result(bridge).safe_axle_load} N"])
    assert (bridge.Provisional, "LoadedWidth" in keys(bridge)) == ("pass", True)


def test_a_wall_that_passes_somewhere_within_three_ranges_is_not_red(doc):
    """At 23 and 16 kN/m³ and 45°, Rankine gives e = 0.270 m against 0.283, and 215 kPa."""
    given = {"SmoothBack": True, "BaseFriction": 0.75, "AllowablePressure": "220 kPa"}
    wall = sf.add_wall(outline(doc, [(0, 0), (1.7, 0), (1.7, 4.8), (0, 4.8)]), **given)
    assert (wall.Verdict, wall.Provisional) == ("unchecked", "fail")
    sf.change(wall, UnitWeight="23 kN/m^3", SoilUnitWeight="16 kN/m^3", FrictionAngle="45 deg")
    assert wall.Verdict == "pass"


def test_where_a_load_stands_and_what_a_tie_holds_are_asked_for(doc):
    vault = sf.add_vault(arch(doc, 6, 0.8), Thickness="0.3 m", Width="1 m", Load="12 kN")
    assert "LoadPosition" in keys(vault)
    dome = sf.add_dome(arch(doc, 12, 4), Thickness="0.3 m", Lantern="150 kN")
    assert "LanternRadius" in keys(dome)
    wall = sf.add_wall(outline(doc, [(3, 0), (3, -3), (3.7, -3), (3.7, 0)]), Retains="Nothing")
    bare = sf.add_vault(arch(doc, 6, 1.2), Thickness="0.35 m")
    assert f"{bare.Name}.Width" in keys(sf.add_bridge([bare, wall], TieCapacity="40 kN"))
    shaft = outline(doc, [(0.9, 0), (1.4, 0), (1, 10), (0.7, 10)])
    assert "Sides" in keys(sf.add_tower(shaft, GroundLevel="0.3 m"))


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("Brick", "pass"),
        ("Aerated block", "unchecked"),
        ("Adobe", "unchecked"),
        ("Timber stud", ""),
    ],
)
def test_a_wall_s_material_says_whether_the_usual_range_holds(doc, name, verdict):
    """Under 0.28 kPa, e/(t/6) is 0.88 at 16 kN/m³ and 2.33 at 6."""
    import Arch

    built = Arch.makeWall(None, length=5000, width=300, height=1500)
    built.Material = Arch.makeMaterial(name)
    given = {"Retains": "Nothing", "Propped": False, "StandsOn": "Structure"}
    wall = sf.add_wall(built, SidePressure="0.28 kPa", **given)
    assert wall.Verdict == (verdict or "unchecked")
    sf.change(wall, SidePressure="9 kPa", UnitWeight="6 kN/m^3", Strength="1 MPa")
    assert wall.Verdict == ("fail" if verdict else "unchecked")
