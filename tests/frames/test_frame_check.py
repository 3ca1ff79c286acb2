"""Combinations, verdicts and everything that must keep a frame from passing."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import statique as st
from statique.frames.checks.physical_members import Runs
from support.frames import lattice

approx = pytest.approx
STEEL, BOX = st.Material.named("S355"), st.Section.box(0.2, 0.2, 0.01)
JOIST = st.Section.i(0.15, 0.3, 0.0071, 0.0107, 0.015)
WEIGHT = st.LoadCase([st.OwnWeight()], "permanent")


def line(length, parts, upright=False):
    along = np.linspace(0, length, parts + 1)
    return np.c_[0 * along, along] if upright else np.c_[along, 0 * along], np.c_[
        :parts, 1 : parts + 1
    ]


def beam(load=5e3, parts=1, section=BOX, material=STEEL, **options):
    live = st.LoadCase([st.LineLoad(range(parts), (0, 0, -load))], "imposed")
    options = {
        "supports": {0: "pinned", parts: "roller"},
        "cases": {"G": WEIGHT, "Q": live},
        **options,
    }
    return st.Frame(*line(6, parts), section, material, **options)


def column(load, parts=1, section=BOX, **options):
    live = st.LoadCase([st.NodeLoad(parts, (0, 0, -load))], "imposed")
    options = {"supports": {0: "pinned", parts: st.Support(x=True)}, **options}
    return st.Frame(
        *line(6, parts, True), section, STEEL, cases={"G": WEIGHT, "Q": live}, **options
    )


def named(result, name):
    (found,) = (check for check in result.checks if check.name == name)
    return found


def factors_of(model, state):
    return {frozenset(c.factors.items()) for c in model.load_combinations if c.limit_state == state}


def test_combinations_of_en_1990():
    load = [st.NodeLoad(1, (1, 0, 0))]
    given = {"G": WEIGHT, "Q": st.LoadCase(load, "imposed")}
    given |= {name: st.LoadCase(load, "wind", "wind") for name in ("E", "W")}
    model = beam(cases=given)
    variable = [{}, {"Q": 1.5}]
    for wind in "EW":
        variable += [{wind: 1.5}, {"Q": 1.5, wind: 0.9}, {"Q": 1.05, wind: 1.5}]
    expected = {frozenset({"G": g, **rest}.items()) for g in (1.35, 1.0) for rest in variable}
    assert factors_of(model, "ultimate") == expected
    assert frozenset({"G": 1, "Q": 0.7, "W": 1}.items()) in factors_of(model, "characteristic")
    assert frozenset({"G": 1, "Q": 0.3, "W": 0.2}.items()) in factors_of(model, "frequent")
    assert factors_of(model, "quasi-permanent") == {
        frozenset({("G", 1)}),
        frozenset({("G", 1), ("Q", 0.3)}),
    }
    edited = replace(
        model, factors=st.CombinationFactors(1.2, variable=1.6, psi={"wind": (0.5, 0, 0)})
    )
    assert frozenset({"G": 1.2, "Q": 1.6, "E": 0.8}.items()) in factors_of(edited, "ultimate")


def test_earth_pressure_and_weight_are_factored_apart_and_weights_together():
    floor = st.LoadCase([st.LineLoad(0, (0, 0, -1e3))], "permanent")
    earth = st.LoadCase([st.LineLoad(0, (1e3, 0, 0))], "permanent")
    found = factors_of(beam(cases={"G": WEIGHT, "F": floor, "E": earth}), "ultimate")
    assert found == {
        frozenset({"G": g, "F": g, "E": e}.items()) for g in (1.35, 1) for e in (1.35, 1)
    }
    alike = {"G": replace(WEIGHT, group="soil"), "E": replace(earth, group="soil")}
    assert len(factors_of(beam(cases=alike), "ultimate")) == 2


@pytest.mark.parametrize(("counterweight", "verdict"), [(1.25e3, "pass"), (1.2e3, "fail")])
def test_a_counterweight_needs_eleven_ninths_of_what_it_balances(counterweight, verdict):
    resting = {0: st.Support.of("roller", compression_only=True), 1: "pinned"}
    weights = {"tip": (2, 1e3), "tail": (0, counterweight)}
    cases = {
        name: st.LoadCase([st.NodeLoad(node, (0, 0, -weight))], "permanent")
        for name, (node, weight) in weights.items()
    }
    assert st.Frame(*line(4, 2), BOX, STEEL, resting, cases).check().verdict == verdict


def test_only_own_weight_is_permanent_by_its_name():
    load = [st.NodeLoad(1, (1, 0, 0))]
    model = beam(cases=dict.fromkeys(("Self-weight", "own weight", "lorry weight"), load))
    assert [c.kind for c in model.load_cases.values()] == ["permanent", "permanent", "variable"]


def test_a_bare_list_takes_its_kind_from_its_name_and_says_so():
    load = [st.NodeLoad(1, (1, 0, 0))]
    model = beam(cases={"Dead": load, "wind x": load, "dead and live": load, "crane": load})
    kinds = [case.kind for case in model.load_cases.values()]
    assert kinds == ["permanent", "wind", "variable", "variable"]
    assert "Case 'crane' is taken as a variable load, with ψ = 1." in model.check().assumptions


def test_the_envelope_keeps_the_governing_combination():
    lift = st.LoadCase([st.LineLoad(0, (0, 0, 4e3))], "wind")
    dead = st.LoadCase([st.LineLoad(0, (0, 0, -1e3))], "permanent")
    result = beam(cases={"G": dead, "W": lift}).check()
    forces = result.envelope.forces
    assert (forces.least[0, 4], forces.greatest[0, 4]) == approx((-5e3 * 4.5, 1.35e3 * 4.5))
    assert (forces.least_by[0, 4], forces.greatest_by[0, 4]) == ("ULS: G + 1.5 W", "ULS: 1.35 G")
    assert result.envelope.reactions.least[0, 2] == approx(-15e3)
    assert "Uplift" in result.warnings[0]


@pytest.mark.parametrize("parts", [1, 5])
def test_a_simple_beam_by_hand_however_it_is_divided(parts):
    section = st.Section.rectangle(0.1, 0.1)
    iron = st.Material(200e9, unit_weight=80e3, strength=200e6, partial_factor=1.0)
    result = beam(1e3, parts, section, iron).check()
    stress = (1.35 * 800 + 1.5e3) * 4.5 / section.modulus_y
    assert any(check.demand == approx(stress) for check in result.checks)
    deflection = named(result, "Deflection")
    assert deflection.demand == approx(5 * 1.8e3 * 6**4 / (384 * 200e9 * section.inertia_y))
    assert deflection.capacity == approx(6 / 250)
    assert result.verdict == "pass"
    assert set(result.member_verdicts) == {"pass"}


def test_a_cantilever_deflects_from_its_root_and_buckles_over_twice_its_length():
    model = beam(1e3, 3, supports={3: "fixed"})
    deflection, load = named(model.check(), "Deflection"), 1e3 + BOX.area * STEEL.unit_weight
    assert deflection.demand == approx(load * 6**4 / (8 * STEEL.elastic_modulus * BOX.inertia_y))
    assert deflection.capacity == approx(12 / 250)
    assert Runs(model.structure).buckling_lengths([], True) == approx(12)


def test_a_short_overhang_that_lifts_does_not_govern():
    cases = {"dead": st.LoadCase([st.LineLoad([0, 1], (0, 0, -13e3))], "permanent")}
    nodes, members = [(0, 0), (6, 0), (6.2, 0)], [(0, 1), (1, 2)]
    result = st.Frame(nodes, members, BOX, STEEL, {0: "pinned", 1: "roller"}, cases).check()
    assert result.solution["dead"].displacements[2, 2] > 0.4 / 250
    assert result.verdict == "pass"
    assert result.member_utilisations[1] < 0.05


def test_dividing_a_member_shortens_no_buckling_length():
    whole, divided = (column(150e3, parts, JOIST).check() for parts in (1, 4))
    assert divided.utilisation == approx(whole.utilisation, rel=1e-3)
    braced = column(
        150e3, 4, JOIST, details=[st.Bracing(range(4), length_z=1.5, lateral_length=1.5)]
    )
    assert braced.check().utilisation < whole.utilisation / 3


def test_the_sag_of_a_whole_truss_is_limited():
    nodes, members = [(0, 0), (6, 0), (12, 0), (6, 0.25)], [(0, 1), (1, 2), (0, 3), (3, 2), (1, 3)]
    live = {"G": WEIGHT, "Q": st.LoadCase([st.NodeLoad(1, (0, 0, -20e3))], "imposed")}
    result = st.Frame.truss(nodes, members, BOX, STEEL, {0: "pinned", 2: "roller"}, live).check()
    sag = named(result, "Deflection of the joints")
    assert sag.demand == approx(-result.solution["SLS: G + Q"].displacements[1, 2])
    assert sag.capacity == approx(12 / 250)


def test_sway_is_limited():
    model = st.frame_templates.portal(wind_load=20e3)
    result = model.check()
    drifts = result.solution.envelope("characteristic").displacements.greatest[:, 0]
    assert (named(result, "Sway").demand, named(result, "Sway").capacity) == approx(
        (drifts.max(), 4 / 150)
    )
    assert "Sway." in replace(model, sway_limit=None).check().not_checked


def test_a_lattice_mast_sways_though_it_has_no_column():
    nodes = [(x * (1 - 0.03 * k), 2 * k) for k in range(11) for x in (-0.5, 0.5)]
    bars = [(k + i, k + j) for k in range(0, 20, 2) for i, j in ((0, 2), (1, 3), (2, 3), (0, 3))]
    cases = {"G": WEIGHT, "W": st.LoadCase([st.NodeLoad(20, (55e3, 0, 0))], "wind")}
    result = st.Frame.truss(nodes, bars, BOX, STEEL, {0: "pinned", 1: "pinned"}, cases).check()
    sway = named(result, "Sway")
    assert sway.demand == approx(result.solution["SLS: G + W"].displacements[20:, 0].max())
    assert (sway.capacity, result.verdict) == (approx(20 / 150), "fail")


def test_a_frame_must_have_room_for_its_sway_imperfection():
    """A post under P leans by 1/200, which adds the moment P h / 200 at its foot."""
    section, height = st.Section.rectangle(0.2, 0.2), 0.3
    iron = st.Material(200e9, strength=100e6, partial_factor=1.0)

    def check(load):
        cases = {"dead": st.LoadCase([st.NodeLoad(1, (0, 0, -load / 1.35))], "permanent")}
        post = st.Frame(*line(height, 1, True), section, iron, {0: "fixed"}, cases)
        return replace(post, details=[st.Bracing(0, 0, 0, 0)]).check()

    most = 100e6 / (1 / section.area + height / 200 / section.modulus_y)
    safe, tight = check(0.995 * most), check(1.005 * most)
    assert (safe.verdict, tight.verdict) == ("pass", "unchecked")
    assert tight.utilisation < 1
    assert "sway imperfection of 1/200" in tight.reason


@pytest.mark.parametrize("roll", [0, 45, 110])
def test_the_sway_imperfection_turns_with_the_frame(roll):
    section, height = st.Section.rectangle(0.1, 0.8), 0.15
    iron = st.Material(200e9, strength=100e6, partial_factor=1.0)
    most = 100e6 / (1 / section.area + height / 200 / section.modulus_z)

    def verdict(load):
        cases = {"dead": st.LoadCase([st.NodeLoad(1, (0, 0, -load / 1.35))], "permanent")}
        nodes, held = [(0, 0, 0), (0, 0, height)], [st.Bracing(0, 0, 0, 0)]
        post = st.Frame(nodes, [(0, 1)], section, iron, {0: "fixed"}, cases)
        return replace(post, details=held, roll=roll, plane=False).check().verdict

    assert (verdict(0.997 * most), verdict(1.003 * most)) == ("pass", "unchecked")


def test_a_buckling_factor_under_ten_cannot_pass():
    euler = np.pi**2 * STEEL.elastic_modulus * BOX.inertia_y / 36
    safe, doubtful, buckled = (column(euler / 1.5 / factor).check() for factor in (11, 9, 0.9))
    assert (safe.verdict, doubtful.verdict, buckled.verdict) == ("pass", "unchecked", "fail")
    assert doubtful.buckling_factor == approx(9, rel=0.01)
    assert doubtful.utilisation < 1
    assert doubtful.member_verdicts[0] == "unchecked"
    assert "buckling factor" in doubtful.member_reasons[0]
    assert column(euler / 1.5 / 9, details=[st.Bar(0)]).check().verdict == "unchecked"
    exempt = [column(euler / 1.5 / k, details=[st.Bar(0)], exempt_struts=True) for k in (9, 0.9)]
    assert [model.check().verdict for model in exempt] == ["pass", "fail"]


def test_a_frame_that_falls_fails_and_a_mechanism_at_rest_is_unchecked():
    falls = st.frame_templates.portal(details=[st.Hinge(2)]).check()
    assert (falls.verdict, falls.utilisation) == ("fail", np.inf)
    assert falls.reason.startswith("Mechanism, node 2 and node 3 move along x under ULS")
    assert set(falls.member_verdicts) == {"fail"}
    rests = st.frame_templates.portal(details=[st.Hinge(2)], wind_load=0).check()
    assert rests.verdict == "unchecked"
    assert set(rests.member_verdicts) == {"unchecked"}
    for result in falls, rests:
        assert "Mechanism" in result.drawing().layers
        assert result.tables()
        assert result.findings()


def test_overturning_is_tried_with_the_least_weight():
    resting = {
        0: st.Support.of("pinned", compression_only=True),
        1: st.Support.of("roller", compression_only=True),
    }
    dead = st.LoadCase([st.LineLoad(0, (0, 0, -1e3))], "permanent")

    def verdict(uplift):
        wind = st.LoadCase([st.LineLoad(0, (0, 0, uplift / 1.5))], "wind")
        return beam(supports=resting, cases={"G": dead, "W": wind}).check().verdict

    assert (verdict(850), verdict(950)) == ("pass", "fail")


def doubtful_frames():
    live, resting = beam().cases["Q"], st.Support.of("pinned", compression_only=True)
    ultimate, service = (
        st.Combination("U", {"G": 1.35, "Q": 1.5}),
        st.Combination("S", {"G": 1}, "frequent"),
    )
    held, pulled = {0: "fixed", 1: "fixed"}, st.LoadCase([st.NodeLoad(1, (1e3, 0, 0))], "permanent")
    torque = st.LoadCase([st.PointLoad(0, moment=(10, 0, 0))], "imposed")
    lifting = st.LoadCase([st.NodeLoad(1, (1e3, 0, 3e3))], "imposed")
    return {
        "no load is given": beam(cases={}),
        "no load but self-weight": beam(cases={"G": WEIGHT}),
        "self-weight is left out:": beam(cases={"Q": live}),
        "no load reaches": beam(cases={"dead": [st.NodeLoad(1, (0, 0, -1e3))]}),
        "add OwnWeight": beam(cases={"dead": [st.Settlement(1, (0, 0, -0.01))], "Q": live}),
        "no unit weight": beam(material=replace(STEEL, unit_weight=0)),
        "reinforcement": beam(
            material=st.Material.named("C30/37"), section=st.Section.rectangle(0.3, 0.5)
        ),
        "no serviceability combination": beam(combinations=[ultimate]),
        "in no ultimate combination": beam(
            combinations=[st.Combination("U", {"G": 1.35}), service]
        ),
        "undetermined": beam(supports=held, details=[st.Rigid(0, axial_only=True)]),
        "a tie is loaded across": beam(details=[st.Tie(0)], cases={"P": pulled, "Q": live}),
        "free to twist": beam(
            supports=held, details=[st.Release(0, rx=0)], cases={"G": WEIGHT, "Q": torque}
        ),
        "deepened web": beam(details=[st.Haunch(0, [(0, 1.5), (1, 1)])]),
        "under five depths": st.frame_templates.ring(radius=0.25),
        "curved timber": beam(
            100,
            1,
            st.Section.rectangle(0.2, 0.4),
            st.Material.named("GL24h"),
            details=[st.Parabola(0, 0.5)],
        ),
        "relied on sideways": beam(
            supports={0: "fixed", 1: resting}, cases={"G": WEIGHT, "Q": lifting}
        ),
        "as ties slacken": st.Frame.truss(
            [(0, 0), (0, 3), (3, 0)],
            [(0, 1), (1, 2)],
            BOX,
            STEEL,
            {0: "pinned", 2: "pinned"},
            {"dead": [st.NodeLoad(1, (0, 0, -1e3))]},
            details=[st.Tie(1)],
        ),
    }


@pytest.mark.parametrize("reason", doubtful_frames())
def test_what_is_unknown_or_left_out_never_passes(reason):
    result = doubtful_frames()[reason].check()
    assert result.verdict == "unchecked"
    assert reason in result.reason
    assert "pass" not in result.member_verdicts
    assert result.drawing().items


def test_what_a_caller_notes_as_missing_greys_the_members():
    result = beam().check()
    assert result.member_verdicts[0] == "pass"
    noted = result.noting(missing=("a slab was left out",))
    assert (noted.member_verdicts[0], noted.member_reasons[0]) == (
        "unchecked",
        "a slab was left out",
    )


def test_timber_creeps_under_the_quasi_permanent_load():
    section, timber = st.Section.rectangle(0.12, 0.36), st.Material.named("C24")
    result, weight = beam(2e3, 1, section, timber).check(), section.area * timber.unit_weight
    unit = 5 * 6**4 / (384 * timber.elastic_modulus * section.inertia_y)
    assert named(result, "Deflection").demand == approx(
        unit * (weight + 2e3 + 0.8 * (weight + 600))
    )


def test_wind_gives_cases_that_exclude_one_another():
    wind = st.Wind(pressure=1e3, force_coefficient=2.0, structural_factor=1)
    model = column(1e3, supports={0: "fixed"}, wind=wind)
    winds = [name for name, case in model.load_cases.items() if case.kind == "wind"]
    solution = model.solve()
    assert [np.linalg.norm(solution[name].reactions[0, :3]) for name in winds] == approx(
        [2.4e3] * 4
    )
    assert all(len(set(c.factors) & set(winds)) <= 1 for c in solution.combinations)
    assert set(model.wind_loading.assumptions) <= set(model.check().assumptions)
    assert replace(model, wind=st.Wind(pressure=1e3, law="newton")).check().verdict == "unchecked"
    sizeless = replace(
        model, sections=st.Section(1e-2, 1e-4, 1e-4, 1e-4, modulus_y=1e-3, modulus_z=1e-3)
    )
    assert any("wind on member 0 is left out" in text for text in sizeless.check().missing)


def test_pressure_and_suction_on_one_rafter_do_not_cancel():
    model = st.frame_templates.gable(rise=3.1, wind_load=0, wind=st.Wind(speed=26, clad_width=5))
    shears = [state.forces(2, [0.1, 0.2, 0.8, 0.9])[:, 2] for state in model.solve().values()]
    assert any(at_eaves < 0 < at_ridge for at_eaves, _, at_ridge in np.diff(shears))


def test_checking_in_batches_changes_nothing(monkeypatch):
    model = st.frame_templates.gable()
    whole = model.check()
    monkeypatch.setattr("statique.frames.checks.strength._AT_ONCE", 20)
    batched = model.check()
    assert batched.member_utilisations == approx(whole.member_utilisations)
    assert [c.name for c in batched.member_checks(2)] == [c.name for c in whole.member_checks(2)]
    assert whole.member_checks(2)[0].utilisation == approx(whole.member_utilisations[2])


@pytest.mark.parametrize("seed", range(4))
def test_a_stronger_steel_never_turns_a_pass_into_a_fail(seed):
    random = np.random.default_rng(seed)
    nodes, members, feet = lattice(1, seed % 2, 2)
    load = st.LineLoad(range(2 * len(feet), len(members)), (2e3, 0, -random.uniform(20e3, 60e3)))
    cases = {"G": WEIGHT, "Q": st.LoadCase([load], "imposed")}
    weak, strong = (
        st.Frame(
            nodes, members, BOX, st.Material.named(grade), dict.fromkeys(feet, "fixed"), cases
        ).check()
        for grade in ("S235", "S355")
    )
    assert (strong.member_utilisations <= weak.member_utilisations + 1e-9).all()


def test_progress_rises_and_can_cancel():
    seen = []
    beam().check(lambda fraction, step: seen.append(fraction))
    assert seen == sorted(seen)
    assert seen[-1] == 1

    def cancel(fraction, step):
        if fraction > 0.2:
            raise st.Cancelled

    with pytest.raises(st.Cancelled):
        beam().check(cancel)


def test_a_result_pickles():
    result = st.frame_templates.gable().check()
    copy = pickle.loads(pickle.dumps(result))
    assert copy.headline == result.headline
    assert copy.drawing(copy.views[2]).layers == result.drawing(result.views[2]).layers


def test_secondary_stresses_of_a_fixed_pair_of_bars():
    """The apex sinks without turning, so each bar is a fixed beam whose end is displaced."""
    load = {"load": [st.NodeLoad(1, (0, 0, -1e5))]}
    model = st.Frame.truss(
        [(0, 0), (4, 3), (8, 0)], [(0, 1), (1, 2)], BOX, STEEL, {0: "fixed", 2: "fixed"}, load
    )
    found = model.secondary_stresses("load")
    sink = 1e5 / (
        2 * STEEL.elastic_modulus * (BOX.area / 5 * 0.36 + 12 * BOX.inertia_y / 125 * 0.64)
    )
    assert found.primary == approx([-1e5 / 1.2 / BOX.area] * 2)
    assert found.secondary == approx([6 * STEEL.elastic_modulus * 0.8 * sink / 25 * 0.1] * 2)
    assert found.ratio == approx(-found.secondary / found.primary)
