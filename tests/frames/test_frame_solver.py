"""Closed forms that the reference cases do not reach, and what must hold for any frame."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.transform import Rotation

import statique as st
from statique.frames.linalg.blocks import Blocks
from statique.frames.linalg.cholesky import Cholesky
from support.frames import (
    AREA,
    EI,
    ELASTIC,
    GJ,
    SHEAR,
    SIMPLE,
    WEAK,
    beam,
    everything,
    frame,
    lattice,
    solved,
)

approx = pytest.approx
L, P, Q = 6.0, 12e3, 4e3
N, VY, VZ, T, MY, MZ = range(6)
BOTH_FIXED = {0: "fixed", 1: "fixed"}


def test_the_call_of_the_design():
    model = st.Frame(
        nodes=[(0, 0, 0), (0, 0, 4), (6, 0, 4), (6, 0, 0)],
        members=[(0, 1), (1, 2), (2, 3)],
        supports={0: "fixed", 3: "pinned"},
        sections=st.Section(area=0.01, inertia_y=2e-4, inertia_z=2e-4, torsion_constant=1e-5),
        materials=st.Material(elastic_modulus=210e9, shear_modulus=81e9),
        cases={
            "wind": [
                st.LineLoad(members=[1], force=(0, 0, -10e3)),
                st.NodeLoad(nodes=[1], force=(5e3, 0, 0)),
            ]
        },
    )
    state = model.solve()["wind"]
    assert state.displacements.shape == state.reactions.shape == (4, 6)
    assert state.end_forces.shape == (3, 12)
    assert state.reactions.sum(axis=0)[:3] == approx([-5e3, 0, 60e3])
    assert model.check().verdict == "unchecked"


def test_triangular_load_peaks_at_the_exact_place():
    found = solved(beam(L, SIMPLE, [st.LineLoad(0, (0, 0, 0), (0, 0, -Q))])).extremes
    assert found.greatest[0, MY] == approx(Q * L**2 / (9 * 3**0.5), rel=1e-12)
    assert found.greatest_at[0, MY] == approx(3**-0.5, rel=1e-10)
    assert (found.least[0, VZ], found.greatest[0, VZ]) == approx((-Q * L / 3, Q * L / 6))


def test_a_couple_keeps_both_sides_of_its_jump():
    found = solved(beam(L, SIMPLE, [st.PointLoad(0, moment=(0, P, 0), at=0.3)])).extremes
    assert (found.least[0, MY], found.greatest[0, MY]) == approx((-0.3 * P, 0.7 * P))
    assert (found.least_at[0, MY], found.greatest_at[0, MY]) == approx((0.3, 0.3))


@pytest.mark.parametrize("at", [0, 0.4, 1])
def test_point_load_on_a_propped_cantilever_made_by_a_hinge(at):
    state = solved(beam(L, BOTH_FIXED, [st.PointLoad(0, (0, 0, -P), at=at)], st.Hinge(0, "end")))
    prop = P * at**2 * (3 - at) / 2
    assert state.reactions[:, 2] == approx([P - prop, prop], abs=1e-6)


def test_a_pin_ended_member_sags_as_a_simple_beam_with_shear_strain():
    model = beam(L, BOTH_FIXED, [st.LineLoad(0, (0, 0, -Q))], st.Bar(0), shear_strain=True)
    sag = 5 * Q * L**4 / (384 * EI) + Q * L**2 / (8 * SHEAR * 2e-3)
    assert solved(model).deflections(0, 0.5) == approx([0, 0, -sag], abs=1e-15)


def test_signs_in_the_other_plane():
    state = solved(beam(L, {0: "fixed"}, [st.NodeLoad(1, (P, -P, 0), (Q, 0, 0))]))
    assert state.forces(0, 0.25) == approx([P, P, 0, Q, 0, -0.75 * P * L], abs=1e-6)
    assert state.displacements[1, [1, 3]] == approx([-P * L**3 / (3 * ELASTIC * WEAK), Q * L / GJ])


def test_a_rolled_section_deflects_sideways():
    tip = solved(beam(L, {0: "fixed"}, [st.NodeLoad(1, (0, 0, -P))], roll=30)).displacements[1]
    cos, sin = np.cos(np.pi / 6), 0.5
    strong, weak = P * L**3 / (3 * EI), P * L**3 / (3 * ELASTIC * WEAK)
    assert tip[1:3] == approx([(strong - weak) * cos * sin, -strong * cos**2 - weak * sin**2])


def test_a_quarter_circle_in_plan_bends_and_twists():
    radius = 3.0
    arc = st.Arc(0, (radius / 2**0.5, radius / 2**0.5, 0))
    model = frame(
        [(radius, 0, 0), (0, radius, 0)], [(0, 1)], {0: "fixed"}, [st.NodeLoad(1, (0, 0, -P))], arc
    )
    state = solved(model)
    sag = P * radius**3 * (np.pi / (4 * EI) + (3 * np.pi / 4 - 2) / GJ)
    assert state.displacements[1, 2] == approx(-sag, rel=1e-11)
    assert np.abs(state.forces(0, 0)[[T, MY]]) == approx([P * radius] * 2)


def test_extremes_of_a_two_hinged_semicircle():
    radius = 5.0
    details = st.Arc(0, (radius, 0, radius)), st.Rigid(0, axial_only=True)
    state = solved(
        beam(2 * radius, {0: "pinned", 1: "pinned"}, [st.PointLoad(0, (0, 0, -P))], *details)
    )
    thrust = P / np.pi
    assert state.extremes.least[0, MY] == approx(
        radius * (P / 2 - np.hypot(P / 2, thrust)), rel=1e-10
    )
    at = state.extremes.least_at[0, MY]
    assert min(at, 1 - at) == approx(np.arctan(2 * thrust / P) / np.pi, rel=1e-7)


def test_projected_load_on_a_horseshoe_counts_the_overhangs():
    radius, turn = 2.0, 2.2
    span, rise = 2 * radius * np.sin(turn), radius * (1 - np.cos(turn))
    model = beam(
        span,
        BOTH_FIXED,
        [st.LineLoad(0, (0, 0, -Q), axes="projected")],
        st.Arc(0, (span / 2, 0, rise)),
    )
    assert solved(model).reactions[:, 2].sum() == approx(Q * (4 * radius - span), rel=1e-10)


def test_line_of_pressure_of_a_three_hinged_arch_is_the_funicular():
    radius, side = 5.0, 5.0 / 2**0.5
    model = frame(
        [(-radius, 0), (0, radius), (radius, 0)],
        [(0, 1), (1, 2)],
        {0: "pinned", 2: "pinned"},
        [st.NodeLoad(1, (0, 0, -P))],
        st.Arc([0, 1], [(-side, 0, side), (side, 0, side)]),
        st.Hinge(0, "end"),
    )
    x, _, z = solved(model).pressure_line().reshape(-1, 3).T
    assert z == approx(radius - np.abs(x), abs=1e-9)


def test_an_offset_member_takes_a_moment_from_axial_force():
    offset = st.Offset(0, (0, 0, 0.2), (0, 0, 0.2))
    state = solved(beam(L, SIMPLE, [st.NodeLoad(1, (P, 0, 0))], offset))
    assert state.forces(0, 0.5)[[N, MY]] == approx([P, 0.2 * P])


def test_rigid_ends_carry_their_share_of_a_line_load():
    state = solved(beam(L, BOTH_FIXED, [st.LineLoad(0, (0, 0, -Q))], st.RigidEnds(0, 1, 1)))
    assert state.forces(0, 0.5)[MY] == approx(Q * (L - 2) ** 2 / 24)
    assert state.reactions[0, 2] == approx(Q * L / 2)


def test_an_inclined_roller_pushes_along_its_normal():
    supports = {0: "pinned", 1: st.Support.of("roller", angle=30)}
    state = solved(beam(L, supports, [st.LineLoad(0, (0, 0, -Q))]))
    assert state.reactions[1, :3] == approx([-Q * L / 2 * np.tan(np.pi / 6), 0, Q * L / 2])


def test_ground_that_settles_under_a_spring():
    spring, sink = 3 * EI / L**3, 0.01
    state = solved(
        beam(L, {0: "fixed", 1: st.Support(z=spring)}, [st.Settlement(1, (0, 0, -sink))])
    )
    assert (state.displacements[1, 2], state.reactions[1, 2]) == approx(
        (-sink / 2, -spring * sink / 2)
    )


def test_pressure_pretension_and_gradient():
    loads = [st.Pressure(0, 2e3, width=2), st.Pretension(0, P), st.Temperature(0, 0, 0, 10)]
    forces = solved(beam(L, BOTH_FIXED, loads)).forces(0, 0.5)
    assert forces[[N, MY, MZ]] == approx([P, Q * L**2 / 24, ELASTIC * WEAK * 1.2e-5 * 10])


def test_rigid_members_that_lock_each_other_are_reported():
    held = beam(L, BOTH_FIXED, [st.LineLoad(0, (Q, 0, -Q))], st.Rigid(0, axial_only=True))
    assert held.solve().undetermined.tolist() == [0]
    assert not len(replace(held, supports=SIMPLE).solve().undetermined)
    with pytest.raises(st.InputError, match=r"member 0.*real stiffness"):
        replace(held, cases={"heat": [st.Temperature(0, 20)]}).solve()


def test_a_chain_of_two_thousand_members_keeps_its_accuracy():
    count = 2000
    nodes = np.c_[np.linspace(0, L, count + 1), np.zeros(count + 1)]
    members = np.c_[np.arange(count), np.arange(count) + 1]
    state = solved(
        frame(nodes, members, {0: "pinned", count: "roller"}, [st.NodeLoad(count // 2, (0, 0, -P))])
    )
    assert state.displacements[count // 2, 2] == approx(-P * L**3 / (48 * EI), rel=1e-7)


@pytest.mark.parametrize("plane", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_members_meet_their_nodes_in_force_and_in_movement(seed, plane):
    model = everything(seed, plane)
    state, structure = solved(model), model.structure
    assert (model.plane_normal is not None) == plane
    signs = np.array([1, -1, -1, 1, -1, 1])
    ends = state.forces(at=[0, 1]) * np.array([-signs, signs])
    assert ends.reshape(-1, 12) == approx(state.end_forces, abs=1e-4)
    nodes = state.displacements[model.members]
    joints = nodes[..., :3] + np.cross(nodes[..., 3:], structure.offsets)
    joined = np.isinf(structure.joints.reshape(-1, 2, 6)[..., :3]).all(axis=2)
    assert state.deflections(at=[0, 1])[joined] == approx(joints[joined], abs=1e-10)
    dense, found = state.forces(at=np.linspace(0, 1, 801)), state.extremes
    assert (dense.max(axis=1) <= found.greatest + 1e-6).all()
    assert (dense.min(axis=1) >= found.least - 1e-6).all()
    assert dense.max(axis=1) == approx(found.greatest, abs=3e-3 * np.abs(dense).max())


@pytest.mark.parametrize("seed", range(3))
def test_plane_and_space_solutions_agree(seed):
    model = everything(seed, plane=True)
    flat, spatial = solved(model), solved(replace(model, plane=False))
    assert flat.end_forces == approx(spatial.end_forces, abs=1e-4)
    assert flat.displacements == approx(spatial.displacements, abs=1e-11)


@pytest.mark.parametrize("seed", range(3))
def test_reactions_balance_the_loads(seed):
    model = everything(seed)
    straight = np.flatnonzero(~model.structure.axis.curved)
    force = np.random.default_rng(seed).normal(size=3) * Q
    state = solved(replace(model, cases={"load": [st.LineLoad(straight, force)]}))
    axis = model.structure.axis
    loads, middles = (
        np.outer(model.lengths[straight], force),
        (axis.start + axis.chord / 2)[straight],
    )
    forces, moments = np.split(state.reactions, 2, axis=1)
    assert forces.sum(axis=0) == approx(-loads.sum(axis=0))
    assert (moments + np.cross(model.nodes, forces)).sum(axis=0) == approx(
        -np.cross(middles, loads).sum(axis=0)
    )


@pytest.mark.parametrize("rows", [0, 1])
@pytest.mark.parametrize("seed", range(3))
def test_turning_mirroring_renumbering_and_rescaling_change_nothing(seed, rows):
    random = np.random.default_rng(seed)
    nodes, members, feet = lattice(2, rows, 2)
    keep = (1, rows, 1)
    forces, line = random.normal(size=nodes.shape) * P * keep, random.normal(size=3) * Q * keep
    up = frame(nodes, members, {}, []).axes[:, 2]

    def axial_and_bending(turn, order, scale):
        place = np.argsort(order)
        section = st.Section(AREA * scale**2, *(np.array([8e-5, 3e-5, 2e-5]) * scale**4))
        loads = [
            st.NodeLoad(place, forces @ turn.T),
            st.LineLoad(range(len(members)), turn @ line / scale),
        ]
        moved = (nodes @ turn.T * scale + (50, -20, 7))[order]
        supports = dict.fromkeys(place[feet], "fixed")
        model = frame(
            moved,
            place[members],
            supports,
            loads,
            st.Hinge(len(members) - 1),
            sections=section,
            up=up @ turn.T,
        )
        assert (model.plane_normal is None) == bool(rows)
        state = solved(model)
        return np.r_[
            state.forces(at=0.3)[:, [N, MY]].ravel() / np.tile([1, scale], len(members)),
            state.buckling().factor / scale**2,
        ]

    turn = Rotation.random(random_state=seed).as_matrix() * (-1) ** seed
    before = axial_and_bending(np.eye(3), np.arange(len(nodes)), 1.0)
    after = axial_and_bending(turn, random.permutation(len(nodes)), 10.0 ** (2 * seed - 2))
    assert after == approx(before, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("plane", [False, True])
@pytest.mark.parametrize("result", ["My", "Vz", "N", "Rz", "RMy", "ux"])
def test_influence_lines_match_a_moving_load(result, plane):
    model = everything(1, plane)
    member = int(np.argmax(model.structure.axis.half_angle))
    stands = [(other, at) for other in range(len(model.members)) for at in (0.2, 0.8)]
    cases = {str(stand): [st.PointLoad(stand[0], (0, 0, -1), at=stand[1])] for stand in stands}
    states = replace(model, cases=cases).solve().values()
    if result in ("My", "Vz", "N"):
        line = model.influence_line(result, member=member, at=0.45)
        expected = [s.forces(member, 0.45)[{"My": MY, "Vz": VZ, "N": N}[result]] for s in states]
    else:
        line = model.influence_line(result, node=1)
        column = {"Rz": 2, "RMy": 4, "ux": 0}[result]
        expected = [(s.displacements if result == "ux" else s.reactions)[1, column] for s in states]
    assert line.along(at=[0.2, 0.8]).ravel() == approx(expected, abs=1e-8 * np.abs(expected).max())


def test_influence_line_of_a_fibre_stress():
    line = beam(L, SIMPLE, []).influence_line(
        {"N": 1 / AREA, "My": 1e3}, member=0, direction=(3, 0, -4)
    )
    assert line.along(0, 0.75) == approx(0.6 / AREA + 0.8 * L / 8 * 1e3)


@pytest.mark.parametrize(("shape", "size"), [((30, 0, 30), 3), ((7, 7, 7), 6), ((90, 0, 80), 3)])
@pytest.mark.parametrize("tangle", ["grid", "hub", "random"])
def test_the_factor_solves_its_matrix(shape, size, tangle):
    random = np.random.default_rng(0)
    nodes, ends, _ = lattice(*shape)
    spokes = np.arange(1, len(nodes), 3)
    extra = {
        "grid": ends[::50, ::-1],
        "hub": np.c_[0 * spokes, spokes],
        "random": random.permutation(len(nodes))[:120].reshape(-1, 2),
    }
    ends = np.vstack([ends, extra[tangle]])
    coupling = random.uniform(-1, 1, (len(ends), size, size))
    own = np.eye(size) * (size * np.bincount(ends.ravel()) + 1.0)[:, None, None]
    free, loads = random.random((len(nodes), size)) < 0.9, random.normal(size=(len(nodes), size, 2))
    rows, columns = np.broadcast_arrays(
        ends[:, :1, None] * size + np.arange(size)[:, None],
        ends[:, 1:, None] * size + np.arange(size),
    )
    upper = sparse.csr_matrix((coupling.ravel(), (rows.ravel(), columns.ravel())), (free.size,) * 2)
    matrix = (upper + upper.T + sparse.diags(np.einsum("nii->ni", own).ravel()))[free.ravel()][
        :, free.ravel()
    ]
    found = Cholesky(Blocks(own, coupling, ends), free, nodes).solve(loads)
    assert np.abs(matrix @ found[free] - loads[free]).max() < 1e-11
    assert not found[~free].any()


def test_models_and_solutions_pickle():
    model = everything(0)
    expected = solved(model).end_forces
    assert solved(pickle.loads(pickle.dumps(model))).end_forces == approx(expected)
    assert pickle.loads(pickle.dumps(model.solve()))["load"].end_forces == approx(expected)
