"""A guess decides nothing, either way; a failure that no guess could relieve stays red."""

import numpy as np
import pytest

import statique as st
from statique.ifc.physical.topology import survey
from support.ifc_files import Builder
from support.physical import IPE300, Building, arc, checked, element, i_area, structure, turned

approx = pytest.approx

GIVEN = {
    "imposed": 2e3,
    "snow": 0,
    "finishes": 0,
    "line_load": 0,
    "supports": "fixed",
    "joints": "pinned",
    "lateral_restraint": True,
    "soil": {"unit_weight": 19e3, "friction_angle": 30, "allowable_pressure": 400e3},
}
IPE160, IPE200 = (0.082, 0.16, 0.005, 0.0074), (0.1, 0.2, 0.0056, 0.0085)
LIMIT = 5 / 250


def floor(shape=IPE300, beams="steel", slab="slab", **where):
    """Two beams of 5 m span on pads, each under 2.05 m of a slab 0.2 m thick."""
    building, depth = Building(**where), shape[1]
    for index, y in enumerate((0, 4)):
        building.beam(f"B{index}", (-0.1, y, 3 - depth / 2), (5.1, y, 3 - depth / 2), shape, beams)
        for x in (0, 5):
            pad = building.cuboid((x - 0.1, y - 0.5, 2), (x + 0.1, y + 0.5, 3 - depth))
            building.add("IfcFooting", f"Pad {x} {y}", pad, "slab")
    building.slab("S", (0, -0.05, 3), (5, 4.05, 3.2), slab)
    return building


def sag(shape, pressure):
    """Of a steel beam of that floor, over its limit: 5 q L⁴ / 384 E I."""
    width, depth, web, flange = shape
    inertia = (width * depth**3 - (width - web) * (depth - 2 * flange) ** 3) / 12
    load = 2.05 * pressure + 78.5e3 * i_area(*shape)
    return 5 * load * 5**4 / (384 * 210e9 * inertia) / LIMIT


def verdicts(building, name="B0", **given):
    found = element(checked(building, **(GIVEN | given)), name)
    return found.verdict, found.provisional


def keys(building, **given):
    return [question.key for question in checked(building, **(GIVEN | given)).questions]


@pytest.mark.parametrize("material", ["Default", None])
def test_an_unknown_material_does_not_fail_on_a_made_up_modulus(material):
    building = floor(beams=material)
    assert sag(IPE300, 7e3) < 1 < 7 * sag(IPE300, 7e3)  # in steel, and at 30 GPa
    assert verdicts(building) == ("unchecked", "unchecked")
    assert keys(building) == [f"materials.{material or 'IfcBeam'}"]
    assert verdicts(building, materials={material or "B?": "S235"}) == ("pass", "pass")


@pytest.mark.parametrize(
    "name",
    ["Light deck", "Lightweight deck", "weight; strength", "no traffic (1 element)", "{0} {}", "?"],
)
def test_a_name_decides_no_verdict(name):
    for shape, verdict in ((IPE300, "pass"), (IPE160, "fail")):
        building = floor(shape, slab=name)
        building.file.by_type("IfcSlab")[0].Name = name + " floor"
        found = element(checked(building, materials={name: {"unit_weight": 10e3}}, **GIVEN), "B0")
        assert found.verdict == verdict
        assert verdict == "pass" or found.utilisation == approx(sag(shape, 4e3), rel=0.02)


def test_a_load_that_is_not_given_cannot_excuse_an_overloaded_beam():
    assert sag(IPE160, 5e3) > 2
    unloaded = dict.fromkeys(("imposed", "snow", "finishes", "line_load"))
    assert verdicts(floor(IPE160), **unloaded) == ("fail", "fail")
    assert verdicts(floor(IPE300), **unloaded) == ("unchecked", "pass")
    assert sag(IPE160, 4e3) > 1
    assert verdicts(floor(IPE160, slab="Default"), imposed=4e3) == ("fail", "fail")


def test_steel_of_no_grade_fails_only_if_the_best_would():
    stocky = floor((0.2, 0.5, 0.01, 0.016), "Stahl")
    used = element(checked(stocky, **(GIVEN | {"imposed": 80e3})), "B0").utilisation
    assert 1 < used < 460 / 235
    assert verdicts(stocky, imposed=80e3) == ("unchecked", "fail")
    assert verdicts(stocky, imposed=80e3, materials={"Stahl": "S460"}) == ("pass", "pass")
    assert verdicts(stocky, imposed=300e3) == ("fail", "fail")
    assert verdicts(stocky) == ("unchecked", "pass")
    assert verdicts(floor(IPE160, "Stahl")) == ("fail", "fail")  # every grade sags alike


@pytest.mark.parametrize(
    ("imposed", "verdict"),
    [(0.0, "pass"), (0.9e3, "unchecked"), (1.8e3, "unchecked"), (3e3, "fail")],
)
def test_a_weight_from_a_name_must_not_decide(imposed, verdict):
    """Bricks weigh 10.8 to 22.5 kN/m³, so this deck 2.16 to 4.5 kPa."""
    light, heavy = (sag(IPE200, weight + imposed) for weight in (2.16e3, 4.5e3))
    assert verdict == ("pass" if heavy < 1 else "fail" if light > 1 else "unchecked")
    building = floor(IPE200, slab="Ziegel")
    usual = "pass" if sag(IPE200, 3.6e3 + imposed) < 1 else "fail"
    assert verdicts(building, imposed=imposed) == (verdict, usual)
    assert ("materials.Ziegel" in keys(building, imposed=imposed)) == (verdict == "unchecked")


def test_finishes_are_asked_for_only_where_they_would_decide():
    assert sag(IPE200, 4e3) < 1 < sag(IPE200, 5.5e3)
    given = {"materials": {"Deck": {"unit_weight": 10e3}}, "finishes": None}
    assert keys(floor(IPE200, slab="Deck"), **given) == ["loads.finishes"]
    assert keys(floor(IPE300, slab="Deck"), **given) == []
    assert verdicts(floor(IPE300, slab="Deck"), **given) == ("pass", "pass")


@pytest.mark.parametrize("name", ["Insulated concrete slab", "Concrete C30/37, air-entrained"])
def test_a_name_that_suggests_two_weights_gives_none(name):
    assert sag(IPE200, 7e3) > 1
    assert verdicts(floor(IPE200, slab=name))[0] == "unchecked"


def test_a_deck_may_act_compositely():
    building = floor(IPE160)
    building.file.by_type("IfcSlab")[0].Name = "Composite slab"
    assert "compositely" in element(checked(building, **GIVEN), "B0").reason


@pytest.mark.parametrize("degrees", [0, 35])
@pytest.mark.parametrize("missed", ["wall beyond", "wall below", "column", None])
def test_a_missed_bearing_makes_no_failing_cantilever(missed, degrees):
    building = Building(placement=turned(degrees))
    for x in (0, 3):
        building.wall(f"W{x}", (x - 0.15, -1, 0), (x + 0.15, 1, 3))
    building.beam("B", (-0.15, 0, 3.08), (7, 0, 3.08), IPE160)
    if missed == "column":
        building.column("C", (6.9, 0, 0), 2.8)
    elif missed:
        low, top = (7.2, 3.3) if missed == "wall beyond" else (6.7, 2.8)
        building.wall("Far", (low, -1, 0), (low + 0.3, 1, top))
    held = {"support_points": [((x, 0, 3), "pinned") for x in (0, 3)], "line_load": 5e3}
    # Its root takes 5 × 4² / 2 = 40 kNm unfactored, against 42 at full plasticity.
    assert verdicts(building, "B", **held)[0] == ("unchecked" if missed else "fail")


def post_through_floors(load):
    """A post 9 m high, 80 mm square, that two slabs on walls touch but do not load much."""
    building = Building()
    building.column("C", (3, 3, 0), 9, (0.08, 0.08))
    for level in (3, 6, 9):
        building.slab(f"S{level}", (0, 0, level - 0.1 * (level < 9)), (6, 6, level + 0.1))
        for x in (0, 5.7):
            building.wall(
                f"W{x} {level}",
                (x, 0, level - 2.9 - 0.1 * (level == 3)),
                (x + 0.3, 6, level - 0.1 * (level < 9)),
            )
    return element(checked(building, **(GIVEN | {"imposed": load})), "C")


def test_a_column_that_slabs_touch_fails_only_if_it_would_between_them():
    euler = np.pi**2 * 210e9 * 0.08**4 / 12 / np.array([18, 3]) ** 2
    light, heavy = post_through_floors(2e3), post_through_floors(60e3)
    assert euler[0] < 3 * 9 * 7e3 < euler[1] / 3  # about 9 m² of each floor reach it
    assert (light.outcome, light.verdict) == ("fail", "unchecked")
    assert "may hold it sideways" in light.reason
    assert euler[1] < 3 * 9 * 65e3
    assert heavy.verdict == "fail"


def room(thickness=0.1, height=3.6, length=8.0, material="brick", bears=True):
    """Two walls under a slab. At 36 thicknesses they are too slender: the limit is 27."""
    building = Building()
    for index, y in enumerate((0, 4)):
        building.wall(f"W{index}", (0, y, 0), (length, y + thickness, height), material, bears)
        strip = building.cuboid((0, y - 0.5, -0.3), (length, y + 0.5, 0))
        building.add("IfcFooting", f"F{index}", strip, "slab")
    building.slab("S", (0, 0, height), (length, 4 + thickness, height + 0.15))
    return building


def test_a_slender_wall_fails_only_as_load_bearing_masonry():
    assert verdicts(room(), "W0") == ("fail", "fail")
    assert verdicts(room(bears=None), "W0") == ("unchecked", "fail")
    assert keys(room(bears=None))[0] == keys(room(bears=False))[0] == "kinds"
    studs = {"materials": {"Drywall": {"unit_weight": 9e3}}}
    assert verdicts(room(material="Drywall"), "W0", **studs)[0] == "unchecked"
    assert keys(room(material="Drywall"), **studs) == ["materials.Drywall"]


@pytest.mark.parametrize(("length", "verdict"), [(1.2, "unchecked"), (8, "fail")])
def test_a_cross_wall_may_hold_a_nib_but_not_a_long_wall(length, verdict):
    building = room(length=length)
    building.wall("X", (0, 0.1, 0), (0.2, 4, 3.6))
    assert verdicts(building, "W0")[0] == verdict


def test_a_leaf_may_be_tied_to_the_next():
    building = room()
    building.wall("Facing", (0, -0.25, 0), (8, -0.1, 3.6))
    assert "tied to Facing" in element(checked(building, **GIVEN), "W0").reason


def test_a_crushed_wall_fails_whatever_holds_it():
    building = room(0.2, 2.5, 2.0)
    building.wall("Facing", (0, -0.25, 0), (2, -0.1, 2.5))
    assert 300e3 * 2 / 0.2 > 7e6 / 3.5
    assert verdicts(building, "W0", imposed=300e3)[0] == "fail"


def test_the_peak_load_of_a_wall_fails_no_pier_far_from_it():
    building = Building()
    for y in (0, 5):
        wall = building.wall(f"W{y}", (0, y - 0.1, 0), (10, y + 0.1, 2.6))
        building.opening(wall, (0.3, y - 1, 0), (2.8, y + 1, 2.1))
    building.beam("B", (7, -0.1, 2.85), (7, 5.1, 2.85), (0.2, 0.5, 0.01, 0.016))
    found = element(checked(building, **(GIVEN | {"line_load": 80e3}), supported=["W?"]), "W0")
    assert (found.outcome, found.verdict) == ("fail", "unchecked")
    assert "every pier" in found.reason


def test_a_wall_does_not_fail_for_a_footing_that_is_not_drawn():
    building = Building()
    building.wall("W", (0, 0, 0), (8, 0.6, 2))
    soft = {"soil": {"allowable_pressure": 30e3}, "wind": 0}
    assert "no footing" in element(checked(building, **(GIVEN | soft)), "W").reason


@pytest.mark.parametrize(("height", "alike"), [(1, "pass"), (3, "fail")])
def test_an_arch_may_be_light_under_a_heavy_load(height, alike):
    """A pillar on its crown bends it by the ratio of their weights."""
    building = Building()
    ring = np.vstack([arc(3, 140, 40, 24), arc(3.4, 40, 140, 24)])
    building.prism("IfcMember", "A", ring, 1, "Ziegel")
    pillar = building.cuboid((-0.2, -0.5, 3.4), (0.2, 0.5, 3.4 + height))
    building.add("IfcBuildingElementProxy", "Pillar", pillar, "Steinzeug brick")

    def verdict(arch=None, load=None):
        materials = {
            "Ziegel": {"strength": 9e6, "unit_weight": arch},
            "Stein*": {"unit_weight": load},
        }
        return verdicts(building, "A", imposed=0, supported=["A"], materials=materials)[0]

    light, heavy = 0.6 * 18e3, 1.25 * 18e3
    assert verdict(light, light) == verdict(heavy, heavy) == alike
    assert (verdict(light, heavy), verdict(heavy, light)) == ("fail", "pass")
    assert verdict() == "unchecked"


def test_a_wall_does_not_pass_on_the_guessed_joints_of_what_it_carries():
    building = Building()
    for x in (0, 5, 10):
        building.wall(f"W{x}", (x - 0.15, -1, 0), (x + 0.15, 1, 3))
    building.beam("A", (-0.15, 0, 3.15), (5, 0, 3.15))
    building.beam("B", (5, 0, 3.15), (10.15, 0, 3.15))
    given = {"line_load": 1e3, "wind": 0}
    assert verdicts(building, "W0", **given) == ("pass", "pass")
    assert verdicts(building, "W0", joints="auto", **given) == ("unchecked", "pass")


def test_an_analysis_model_fails_on_no_guessed_restraint():
    builder = Builder()
    builder.profile = builder.new("IfcIShapeProfileDef", "AREA", None, None, *IPE200)
    builder.line_load(builder.case(), builder.beam(), (0, 0, -4e3))
    model = builder.file
    made = {"load_height": 0.5, "rolled": False}
    free, held = (
        st.check_ifc(model, st.IfcSettings(lateral_restraint=r, **made)) for r in (False, True)
    )
    assert (free.verdict, held.verdict) == ("fail", "pass")
    unsaid = st.check_ifc(model, st.IfcSettings(**made))
    assert (unsaid.verdict, unsaid.structures[0].result.verdict) == ("unchecked", "unchecked")
    assert [question.key for question in unsaid.questions] == ["frame.lateral_restraint"]


def storey(random):
    """A bay of random sizes, with the truth about it and a file that names only families."""
    building, span, width = Building(), random.uniform(4, 7), random.uniform(2.5, 5)
    shape = (IPE160, IPE200, IPE300)[random.integers(3)]
    for y in (0, width):
        for x in (0, span):
            building.column(f"C{x:.0f}{y:.0f}", (x, y, 0), 3, material="Stahl")
        level = 3 - shape[1] / 2
        building.beam(f"B{y:.0f}", (0.1, y, level), (span - 0.1, y, level), shape, "Stahl")
    building.slab("S", (0, 0, 3), (span, width, 3 + random.uniform(0.1, 0.2)), "Beton")
    return building


def truth(random):
    return {
        "imposed": random.uniform(0, 6e3),
        "finishes": random.uniform(0, 1.5e3),
        "supports": str(random.choice(["pinned", "fixed"], p=[0.2, 0.8])),
        "joints": str(random.choice(["pinned", "rigid"])),
        "lateral_restraint": bool(random.integers(2)),
        "Stahl": str(random.choice(["S235", "S355", "S460"])),
        "Beton": {"unit_weight": random.uniform(22.5e3, 25e3)},
    }


def told(building, facts):
    materials = {name: facts[name] for name in ("Stahl", "Beton") if name in facts}
    others = {key: value for key, value in facts.items() if key not in materials}
    return checked(building, materials=materials, **others)


@pytest.mark.parametrize("seed", range(16))
def test_no_answer_reverses_a_verdict_that_was_given_without_it(seed):
    random = np.random.default_rng(seed)
    building, facts = storey(random), truth(random)
    known = {key: value for key, value in facts.items() if random.random() < 0.8}
    early = told(building, known)
    assert early.counts["unchecked"] == 1 or early.questions or early.unsettled
    for _ in range(2):
        late = told(building, truth(random) | known)
        for one in early.elements:
            assert {one.verdict, late.element(one.global_id).verdict} != {"pass", "fail"}


def test_a_structure_shows_no_red_that_its_elements_have_not_earned():
    for building, name in ((floor(beams="Default"), "B0"), (room(bears=None), "W0")):
        result = checked(building, **GIVEN)
        assert (result.verdict, structure(result, name).verdict) == ("unchecked", "unchecked")
        assert not {"fail", "caution"} & {item.role for item in result.drawing().items}


def test_the_shapes_are_read_once_and_solved_once_where_nothing_is_assumed(monkeypatch):
    calls = []

    def counted(name, function):
        return lambda *given: calls.append(name) or function(*given)

    monkeypatch.setattr(survey, "read_parts", counted("read", survey.read_parts))
    monkeypatch.setattr(survey.Survey, "layout", counted("solve", survey.Survey.layout))
    checked(floor(), **GIVEN)
    assert calls == ["read", "solve"]
    calls.clear()
    checked(floor(IPE160, "Stahl", "Beton"))
    assert calls == ["read", *["solve"] * 6]  # as given and as usual, each light and heavy too
