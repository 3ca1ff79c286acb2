"""Retaining and building walls against Lévy's cases and hand calculations."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

import statique as st
from statique.core.units import spell
from statique.loads.earth.water import WATER
from support import reference

FILE = "earth-and-walls"
STONE = st.Masonry(22e3)
BRICK = st.Masonry(18e3, strength=1.5e6, friction=0.6)
SAND = st.Soil(18e3, 30, wall_friction=0)
ROCK = st.Foundation(allowable_pressure=5e6, friction=0.8)
FLOOR = st.Foundation(on_structure=True)
BATTERED = np.array([(0, 0), (2.4, 0), (2, 5), (1, 5)], float)
TEE = [(0, 0), (4, 0), (4, 0.5), (1.4, 0.5), (1.4, 6), (1, 6), (1, 0.5), (0, 0.5)]


def named(result, name):
    (found,) = (check for check in result.checks if check.name.startswith(name))
    return found


def compare_base(case, result, sense=-1):
    base = result.base
    ours = {
        "R": result.earth_thrust,
        "N": base.normal,
        "T": sense * base.shear,
        "x_resultant_from_toe": base.depth / 2 + base.eccentricity,
        "obliquity_deg": base.obliquity,
        "sigma_max": base.max_stress,
    }
    for quantity in ours.keys() & case["expected"].keys():
        reference.compare(case, quantity, ours[quantity])


def test_the_call_of_the_manual():
    soil = st.Soil(unit_weight=19e3, friction_angle=32, wall_friction=21, slope=0)
    result = st.Wall(outline=BATTERED.tolist(), masonry=STONE, soil=soil).check()
    batter = math.atan(0.4 / 5)
    thrust = soil.active(math.degrees(batter)) * 19e3 * 25 / 2
    assert result.earth_thrust == pytest.approx(thrust)
    assert result.base.normal == pytest.approx(
        22e3 * 8.5 + thrust * math.sin(batter + math.radians(21))
    )
    same = replace(result.wall, foundation=st.Foundation(friction_angle=32, unit_weight=19e3))
    assert (result.provisional, result.utilisation) == ("fail", same.check().utilisation)
    assert (result.verdict, same.check().verdict) == ("unchecked", "fail")
    assert [question.key for question in result.questions] == ["foundation"]
    assert any(text.startswith("No foundation is given") for text in result.assumptions)
    assert "Overall slope stability." in result.not_checked


@pytest.mark.parametrize("case", reference.cases(FILE, "gravity-wall"), ids=lambda c: c["id"])
def test_gravity_wall(case):
    given = case["inputs"]
    soil = st.Soil(given["gamma"], given["phi"], given["delta"], given["omega"])
    masonry = st.Masonry(given["gamma_wall"], friction=math.tan(math.radians(30)))
    result = st.Wall(given["polygon"], masonry, soil, foundation=ROCK).check()
    compare_base(case, result)
    assert (result.verdict == "pass") == case["expected"]["middle_third"]
    assert (named(result, "Thrust").verdict == "pass") == case["expected"]["middle_third"]
    sliding = next(check for check in result.checks if check.name == "Sliding")
    assert (sliding.verdict == "pass") == case["expected"]["obliquity_within_30"]


def test_given_forces_on_a_pier():
    case = reference.case("masonry", "pier-unequal-arches")
    given = case["inputs"]
    masonry = st.Masonry(given["gamma"])
    pier = st.Wall.rectangular(given["height"], given["width"], masonry, forces=given["forces"])
    compare_base(case, pier.check())
    assert pier.check().verdict == "fail"


def test_least_width_of_an_abutment():
    case = reference.case("masonry", "abutment-width")
    given = case["inputs"]
    force = (2 - given["x_in"], given["z_in"], -given["H"], -given["V"])
    masonry = st.Masonry(given["gamma"])
    wall = st.Wall.rectangular(given["height"], 2, masonry, forces=[force], foundation=ROCK)
    base = wall.with_base_width(case["expected"]["width"]).check().base
    assert base.eccentricity == pytest.approx(-base.depth / 6, rel=1e-5)
    reference.compare(case, "N", base.normal)
    reference.compare(case, "sigma_max", base.max_stress)
    # The hand rule looks at the base alone. The bed at the springing needs more:
    # 160·(B/2 − 0.2)/(160 + 48·B) = B/6.
    assert wall.least_base_width() == pytest.approx(6, rel=1e-5)


def test_least_width_of_a_rectangle():
    wall = st.Wall.rectangular(6, 1, STONE, soil=SAND, foundation=ROCK)
    assert wall.least_base_width() == pytest.approx(6 * math.sqrt(18 / 3 / 22), rel=1e-5)


def test_triangular_wall():
    case = reference.case(FILE, "triangular-wall")
    soils = [st.Soil(18e3, angle, angle) for angle in case["inputs"]["phi_deg"]]
    means = [st.Wall.thickness_rules(1, soil, STONE)["triangle"] for soil in soils]
    reference.compare(case, "mean_t_over_h", means)
    for soil, mean in zip(soils, means, strict=True):
        beds = st.Wall([(0, 0), (2 * mean, 0), (0, 1)], STONE, soil).check().beds
        assert beds.eccentricity == pytest.approx(-beds.depth / 6)


def test_rules_of_thumb():
    case = reference.case(FILE, "poncelet-rule")
    soil = st.Soil(case["inputs"]["gamma_soil_over_masonry"] * 22e3, case["inputs"]["phi_deg"])
    rules = st.Wall.thickness_rules(6, soil, STONE, earth_above=2)
    reference.compare(case, "ratio", rules["Poncelet"] / 8)
    assert (rules["custom"], rules["Dambrun"], rules["Ventre"]) == pytest.approx((2, 2.4, 2.2))


def test_cantilever_wall_by_hand():
    ground = st.Foundation(friction_angle=32, unit_weight=19e3, depth=1)
    loads = [st.Surcharge.uniform(10e3)]
    wall = st.Wall(TEE, st.Masonry(25e3), SAND, surcharges=loads, foundation=ground)
    result = wall.check()
    weights = np.array([25e3 * 2, 25e3 * 2.2, 18e3 * 2.6 * 5.5, 10e3 * 2.6])
    arms, pushes = np.array([2, 1.2, 2.7, 2.7]), np.array([18e3 * 18, 10e3 * 6]) / 3
    assert result.base.normal == pytest.approx(weights.sum())
    assert result.earth_thrust == pytest.approx(pushes.sum())
    # The surcharge on the heel is left off where it would help.
    assert result.overturning_factor == pytest.approx(weights[:3] @ arms[:3] / (pushes @ (2, 3)))
    friction = math.tan(math.radians(32))
    assert result.sliding_factor == pytest.approx(friction * weights[:3].sum() / pushes.sum())
    assert result.stem_moment == pytest.approx(1.35 * 6e3 * 5.5**3 / 6 + 1.5 * 10e3 * 5.5**2 / 6)
    assert result.stem_shear == pytest.approx(1.35 * 6e3 * 5.5**2 / 2 + 1.5 * 10e3 * 5.5 / 3)
    normal = weights[:3].sum()
    width = 2 * (weights[:3] @ arms[:3] - pushes @ (2, 3)) / normal
    upright = 1 - pushes.sum() / normal
    ultimate = 19e3 * 23.177 * upright**2 + 19e3 * width * 27.715 * upright**3 / 2
    assert named(result, "Bearing capacity").utilisation == pytest.approx(
        3 * normal / (width * ultimate), rel=1e-4
    )
    assert result.verdict == "unchecked"
    assert replace(wall, moment_capacity=400e3, shear_capacity=200e3).check().verdict == "pass"
    assert replace(wall, moment_capacity=200e3).check().verdict == "fail"
    assert replace(wall, reinforced=False).check().verdict == "fail"


def test_partial_factors_by_hand():
    ground = st.Foundation(friction_angle=35, depth=1)
    loads = [st.Surcharge.uniform(10e3)]
    wall = st.Wall.rectangular(4, 2.5, STONE, soil=SAND, surcharges=loads, foundation=ground)
    weight, grip = 22e3 * 10, math.tan(math.radians(35))
    weak = math.tan(math.pi / 4 - math.atan(math.tan(math.pi / 6) / 1.25) / 2) ** 2
    first = replace(wall, factors="EN 1997 DA1").check()
    assert named(first, "Sliding on").utilisation == pytest.approx(
        weak * (18e3 * 8 + 1.3 * 40e3) / (weight * grip / 1.25)
    )
    assert named(first, "Overturning").utilisation == pytest.approx(
        weak * (1.1 * 18e3 * 8 * 4 / 3 + 1.5 * 40e3 * 2) / (0.9 * weight * 1.25)
    )
    second = replace(wall, factors="EN 1997 DA2").check()
    assert named(second, "Sliding on").utilisation == pytest.approx(
        (1.35 * 18e3 * 8 + 1.5 * 40e3) / 3 / (weight * grip / 1.1)
    )


def test_ground_that_slides_once_factored_fails():
    wall = st.Wall(BATTERED, STONE, st.Soil(18e3, 30, slope=28), foundation=ROCK)
    for changed in (replace(wall, factors="EN 1997 DA1"), replace(wall, acceleration=0.1)):
        assert named(changed.check(), "Slope of the ground").verdict == "fail"


def test_passive_resistance_is_off_by_default():
    ground = st.Foundation(friction_angle=30, unit_weight=18e3, depth=1)
    wall = st.Wall.rectangular(4, 2, STONE, soil=SAND, foundation=ground)
    helped = replace(wall, foundation=replace(ground, passive=True))
    gain = helped.check().sliding_factor - wall.check().sliding_factor
    assert gain == pytest.approx(3 * 18e3 / 2 / 48e3)


def test_water_table_behind_a_wall():
    soil = replace(SAND, saturated_unit_weight=20e3)
    result = st.Wall.rectangular(6, 5, STONE, soil=soil, water_level=4).check()
    earth = (18e3 * 2 + 18e3 * 2 * 4 + (20e3 - WATER) * 8) / 3
    assert -result.base.shear == pytest.approx(earth + WATER * 8)
    assert result.base.normal == pytest.approx(22e3 * 30 - WATER * 4 * 5 / 2)


def test_earthquake_by_hand():
    result = st.Wall.rectangular(6, 4, STONE, soil=SAND, acceleration=0.15).check()
    still, shaken = (SAND.active(acceleration=k) * 18e3 * 18 for k in (0, 0.15))
    inertia = 0.15 * 22e3 * 24
    beds = result.situations["earthquake -x"]
    assert -beds.shear[0] == pytest.approx(shaken + inertia)
    assert -beds.moment[0] == pytest.approx(still * 2 + (shaken - still) * 3.6 + inertia * 3)


def test_stepped_back_carries_the_soil_on_its_steps():
    steps = [(0, 0), (3, 0), (3, 2), (2, 2), (2, 4), (1, 4), (1, 6), (0, 6)]
    result = st.Wall(steps, STONE, SAND, beds=12).check()
    depth = 6 - result.levels
    assert -result.beds.shear == pytest.approx(3e3 * depth**2)
    masonry, soil = np.array([12, 9, 6, 4, 2, 1]), np.array([6, 6, 2, 2, 0, 0])
    assert result.beds.normal[::2] == pytest.approx(22e3 * masonry + 18e3 * soil)


def test_no_jump_where_the_thrust_moves_to_the_vertical():
    soil = st.Soil(18e3, 30, 20)
    runs = np.arange(1.3, 1.8, 0.02)
    results = [st.Wall([(0, 0), (run, 0), (0, 1)], STONE, soil).check() for run in runs]
    switch = [result.on_vertical for result in results].index(True)
    steps = np.abs(np.diff([result.base.shear for result in results]))
    assert switch > 2
    assert steps[switch - 1] <= 1.1 * steps[switch - 2]


def test_embankment_over_the_top():
    ground = [(0, 4), (4, 6), (9, 6)]
    result = st.Wall.rectangular(4, 2, STONE, soil=st.Soil(18e3, 35), ground=ground).check()
    assert result.earth.stations[0] == pytest.approx((2, 5))
    assert result.base.normal == pytest.approx(22e3 * 8 + 18e3 * 1 + result.earth.down)


def test_ground_below_the_top():
    wall = st.Wall.rectangular(6, 2, STONE, soil=SAND, side_pressure=1e3)
    for lower in (replace(wall, ground_level=4), replace(wall, ground=[(9, 4), (-3, 4)])):
        assert -lower.check().base.shear == pytest.approx(3e3 * 16 + 2e3)


def test_free_standing_wall_in_wind():
    wind = st.Wind(pressure=500, force_coefficient=1.2)
    result = st.Wall.rectangular(2, 0.5, BRICK, wind=wind, foundation=ROCK).check()
    assert result.base.eccentricity == pytest.approx(-600 * 2 / (18e3 * 1))
    assert result.overturning_factor == pytest.approx(18e3 * 0.25 / 1200)
    assert result.verdict == "pass"
    old = replace(result.wall, wind=st.Wind(pressure=500, law="newton"))
    assert old.check().verdict == "unchecked"


def test_a_thrust_outside_the_base_is_a_failure():
    result = st.Wall.rectangular(6, 0.5, BRICK, soil=SAND, foundation=ROCK).check()
    assert result.verdict == "fail"
    assert result.roles[0] == "fail"
    assert np.isfinite(result.drawing().bounds()).all()


def test_building_wall_buckles_by_annex_g():
    light = st.Masonry(0, strength=2e6)
    wall = st.Wall.rectangular(3, 0.2, light, top_load=200e3, propped=True, foundation=FLOOR)
    bow = (15 / math.sqrt(1000) - 0.063) / (0.73 - 1.17 * 0.05)
    capacity = 0.9 * math.exp(-(bow**2) / 2) * 0.2 * 2e6
    assert named(wall.check(), "Buckling").capacity == pytest.approx(capacity)
    assert wall.check().verdict == "pass"
    assert replace(wall, effective_height=5.5).check().verdict == "fail"
    assert replace(wall, masonry=STONE).check().verdict == "unchecked"


def test_prop_finds_the_best_line():
    light = st.Masonry(0, strength=2e6)
    wall = st.Wall.rectangular(
        3, 0.3, light, top_load=50e3, propped=True, foundation=FLOOR, beds=200
    )
    leaning = replace(wall, top_eccentricity=0.04).check()
    assert leaning.prop_force == pytest.approx(50e3 * 0.04 / 3)
    assert leaning.beds.eccentricity[[0, -1]] == pytest.approx((0, 0.04), abs=1e-9)
    # The propped cantilever's plastic moment.
    blown = replace(wall, side_pressure=1e3).check()
    assert np.abs(blown.beds.moment).max() == pytest.approx(9e3 / (6 + 4 * 2**0.5), rel=1e-4)


def test_basement_wall_is_at_rest():
    result = st.Wall.rectangular(3, 0.5, BRICK, soil=SAND, top_load=80e3, propped=True).check()
    assert result.earth_thrust == pytest.approx(0.5 * 18e3 * 4.5)


def test_narrow_pier_carries_its_neighbours():
    openings = [st.Opening(1, 2, 1, 1.5), st.Opening(3.4, 2, 1, 1.5)]
    light = st.Masonry(0, strength=2e6)
    wall = st.Wall.rectangular(3, 0.3, light, top_load=50e3, propped=True, length=7)
    stress = replace(wall, openings=openings).check().beds.max_stress
    assert stress.max() == pytest.approx(50e3 / 0.3 * 2.4 / 0.4)
    heavy = replace(wall, masonry=BRICK, openings=openings).check()
    assert heavy.base.normal == pytest.approx(50e3 + 18e3 * 0.3 * (21 - 6) / 7)


@pytest.mark.parametrize(
    ("wall", "reason"),
    [
        (st.Wall.rectangular(2, 1, BRICK, foundation=ROCK), "no load"),
        (st.Wall.rectangular(2, 1, BRICK, side_pressure=500), "give a foundation"),
        (st.Wall.rectangular(2, 2, STONE, soil=SAND, foundation=st.Foundation(1e6)), "friction"),
        (
            st.Wall(
                [(0, 0), (3, 0), (3, 3), (2, 3), (2, 2), (1, 2), (1, 3), (0, 3)],
                STONE,
                SAND,
                foundation=ROCK,
            ),
            "forks",
        ),
    ],
)
def test_what_is_unknown_cannot_pass(wall, reason):
    assert wall.check().verdict == "unchecked"
    assert reason in wall.check().reason


def random_wall(seed, shift=(0.0, 0.0), scale=1.0):
    random = np.random.default_rng(seed)
    z = np.r_[0, np.sort(random.uniform(1, 5, 2)).repeat(2), 6]
    back = np.c_[np.sort(random.uniform(2, 4, 6))[::-1], z]
    outline = np.vstack([(0, 0), back[:: 1 if seed % 2 else 5], (random.uniform(0, 1.5), 6)])
    ground = back[-1] + np.array([(0, 0), (3, random.uniform(-0.5, 1)), (8, 0.5), (12, 0.5)])
    return st.Wall(
        outline * scale + shift,
        st.Masonry(22e3, 2e6 * scale, 0.7),
        st.Soil(18e3, 34),
        ground=ground * scale + shift,
        layers=[(random.uniform(1, 4) * scale + shift[1], st.Soil(20e3, 28))],
        surcharges=[st.Surcharge(10e3 * scale, 30e3 * scale**2, random.uniform(0, 3) * scale)],
        water_level=random.uniform(0, 3) * scale + shift[1],
        front_water_level=0.5 * scale + shift[1],
        acceleration=0.05 * (seed % 3),
        foundation=st.Foundation(friction_angle=38, depth=scale),
        factors=["global", "EN 1997 DA1", "EN 1997 DA3"][seed % 3],
    )


@pytest.mark.parametrize("seed", range(6))
def test_properties(seed):
    wall = random_wall(seed)
    result = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(wall)).check()))
    used = [check.utilisation for check in result.checks]
    turned = replace(wall, outline=np.roll(wall.outline[::-1], 2, axis=0))
    for same in (random_wall(seed, (350.0, -90.0), 3.0), turned):
        assert [check.utilisation for check in same.check().checks] == pytest.approx(used, rel=1e-5)
    stronger = replace(wall, masonry=st.Masonry(22e3, 4e6, 0.9)).check()
    assert stronger.utilisation <= result.utilisation
    assert np.isfinite(result.drawing().bounds()).all()
    assert all(spell(phrase) for _, phrase in (*result.inputs(), *result.findings()))
    assert all(len({len(c.values) for c in table.columns}) == 1 for table in result.tables())


def test_mirroring_a_free_wall_changes_nothing():
    wall = st.Wall(BATTERED, BRICK, side_pressure=2e3, water_level=4, foundation=ROCK)
    mirrored = replace(wall, outline=BATTERED * (-1, 1), water_level=None, front_water_level=4)
    used = [[check.utilisation for check in one.check().checks] for one in (wall, mirrored)]
    assert used[1] == pytest.approx(used[0])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"outline": [(0, 0), (2, 0), (0, 5), (2, 5)]}, r"crosses itself at \(1, 2.5\)"),
        ({"outline": [(0, 0), (2, 0), (4, 0)]}, "no area"),
        ({"outline": [(0, 0), (2, 0.3), (2, 5), (0, 5)]}, "level base"),
        ({"ground": [(2, 5), (3, 7)]}, "steeper than its friction angle"),
        ({"ground": [(2, 6), (9, 6)]}, "above the front edge"),
        ({"ground_level": -1}, "below the wall's base"),
        ({"soil": None, "ground_level": 2}, "no soil"),
        ({"openings": [st.Opening(0, 1, 0, 2)]}, "no length"),
        ({"openings": [st.Opening(0, 3, 0, 2)], "length": 3}, "no pier"),
        ({"openings": [st.Opening(0, 1, 4, 2)], "length": 3}, "beyond the wall"),
        ({"factors": "DA1"}, "Choose one of"),
        ({"factors": st.WallFactors(sliding=None)}, "checks sliding"),
        ({"forces": [(0, -1, 0, 1)]}, "below its base"),
        ({"beds": 10**6}, "1 to 2000"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(st.InputError, match=message):
        st.Wall(**{"outline": BATTERED, "masonry": STONE, "soil": SAND, **changes})


def colours(result):
    return {item.role for item in result.drawing().items} & {"pass", "caution", "fail", "unchecked"}


def test_a_stem_over_a_heel_gets_no_wall_friction():
    result = st.Wall(TEE, st.Masonry(25e3), st.Soil(18e3, 30, 30)).check()
    assert result.stem_moment == pytest.approx(1.35 * 18e3 / 3 * 5.5**3 / 6)


def test_a_weak_layer_under_the_base_is_the_foundation():
    wall = st.Wall(BATTERED, STONE, st.Soil(19e3, 38), layers=[(-0.2, st.Soil(19e3, 20))])
    result = wall.check()
    grip = math.tan(math.radians(20)) * result.base.normal
    assert result.sliding_factor == pytest.approx(grip / -result.base.shear)


def test_an_unchecked_wall_is_never_green():
    result = st.Wall(BATTERED, BRICK, top_load=10e3, foundation=FLOOR).check()
    assert colours(result) == {"pass"}
    assert colours(result.noting(missing=("a load is left out",))) == {"unchecked"}


def test_a_stem_whose_base_lifts_is_coloured():
    strong = {"moment_capacity": 1e7, "shear_capacity": 1e7, "foundation": FLOOR}
    result = st.Wall(TEE, st.Masonry(25e3), SAND, zone=0.05, **strong).check()
    assert (result.verdict, result.roles[0]) == ("fail", "caution")


def test_a_load_on_a_sharp_top_cannot_pass():
    ridge = st.Wall([(0, 0), (2, 0), (1, 3)], BRICK, top_load=10e3, foundation=FLOOR).check()
    assert (ridge.verdict, "sharp edge" in ridge.reason) == ("unchecked", True)


def test_a_prop_on_an_unloaded_top_slides_it_however_few_the_beds():
    wall = st.Wall.rectangular(12, 1, BRICK, side_pressure=1e3, propped=True, foundation=FLOOR)
    result = wall.check()
    assert result.beds.normal[-1] == pytest.approx(18e3 * 0.15)
    assert named(result, "Sliding").verdict == "fail"


def test_poncelets_construction_is_drawn_on_request():
    drawing = st.Wall(BATTERED, STONE, st.Soil(19e3, 32, 21, 10)).check().drawing()
    assert "Construction" in set(drawing.layers) & set(drawing.optional)


def test_an_earthquake_shakes_the_weight_behind_a_given_force():
    ground = st.Foundation(1e6, friction=0.7)
    wall = st.Wall.rectangular(3, 1, st.Masonry(22e3, 5e6), foundation=ground, acceleration=0.2)
    result = replace(wall, forces=[(0.5, 3, 0, -200e3)]).check()
    assert np.abs(result.forces.states.moment).max() == pytest.approx(
        0.2 * (200e3 * 3 + 66e3 * 1.5)
    )
    assert result.verdict == "fail"
