"""Every case of frames.json and rings.json. Their x and y are our x and z."""

import re

import numpy as np
import pytest

import statique as st
from statique.frames.analysis.actions import GRAVITY
from support.reference import cases, compare

MODULUS, POISSON_SHEAR, EXPANSION = 2e11, 8e10, 1e-5


def member_properties(member):
    """A section and a material with the case's stiffnesses; a rigid one is set by a detail."""
    stiffness = {k: None if member[k] == "rigid" else member[k] for k in ("EA", "EI", "GAs")}
    area = (stiffness["EA"] or 1e9) / MODULUS
    section = st.Section(
        area=area,
        inertia_y=(stiffness["EI"] or 1e7) / MODULUS,
        shear_area_z=stiffness["GAs"] and stiffness["GAs"] / POISSON_SHEAR,
    )
    weight = member.get("mass_per_length", 0) * GRAVITY / area
    return section, st.Material(
        MODULUS, POISSON_SHEAR, unit_weight=weight, thermal_expansion=EXPANSION
    )


def crown_of_clockwise_arc(start, end, centre):
    first, last = (np.arctan2(*(point - centre)[::-1]) for point in (start, end))
    middle = first - (first - last) % (2 * np.pi) / 2
    x, z = centre + np.hypot(*(start - centre)) * np.array([np.cos(middle), np.sin(middle)])
    return x, 0, z


def details_of(index, member, start, end):
    sides = {"i": "start", "j": "end"}
    if member["EA"] == "rigid":
        yield st.Rigid(index, axial_only=member["EI"] != "rigid")
    for side in member.get("hinges", ()):
        yield st.Hinge(index, sides[side])
    for side, stiffness in member.get("end_springs", {}).items():
        yield st.Hinge(index, sides[side], stiffness)
    if "arc_centre" in member:
        assert member["arc_sense"] == "clockwise"
        yield st.Arc(index, crown_of_clockwise_arc(start, end, np.array(member["arc_centre"])))
    if "parabola_rise" in member:
        yield st.Parabola(index, member["parabola_rise"], secant="EI_law" in member)
    if "depth_ratio" in member:
        yield st.Haunch(index, member["depth_ratio"])


def load_of(load, nodes, members):
    picked = [members.index(name) for name in load.get("members", ())]
    force, moment = (load.get("Fx", 0), 0, load.get("Fy", 0)), (0, -load.get("Mz", 0), 0)
    match load["type"]:
        case "node":
            return st.NodeLoad(nodes.index(load["node"]), force, moment)
        case "point":
            return st.PointLoad(picked, force, moment, load["at"])
        case "settlement":
            moved = load.get("ux", 0), 0, load.get("uy", 0)
            return st.Settlement(nodes.index(load["node"]), moved, (0, -load.get("rz", 0), 0))
        case "temperature":
            assert load["alpha"] == EXPANSION
            gradient = -load.get("gradient_right_minus_left_K_per_m", 0)
            return st.Temperature(picked, load["dT"], gradient)
        case "misfit":
            return st.LackOfFit(picked, load["extra_length"])
        case "spin":
            return st.Spin(load["omega"], (load["centre"][0], 0, load["centre"][1]))
    unit = np.eye(3)[{"x": 0, "tangent": 0, "y": 2, "left normal": 2}[load["direction"]]]
    axes = "projected" if "per" in load else "global" if load["direction"] in "xy" else "local"
    return st.LineLoad(picked, *np.outer(load["q"], unit), axes=axes)


def frame_of(inputs):
    nodes, members = list(inputs["nodes"]), [member["id"] for member in inputs["members"]]
    points = np.array(list(inputs["nodes"].values()), dtype=float)
    pairs = np.array([[nodes.index(m["i"]), nodes.index(m["j"])] for m in inputs["members"]])
    sections, materials = zip(*map(member_properties, inputs["members"]), strict=True)
    freedom = {"ux": "x", "uy": "z", "rz": "ry"}
    supports = {
        nodes.index(name): st.Support(**{freedom[k]: v == "fixed" or v for k, v in held.items()})
        for name, held in inputs["supports"].items()
    }
    chords = points[pairs[:, 1]] - points[pairs[:, 0]]
    return st.Frame(
        points,
        pairs,
        sections,
        materials,
        supports,
        {"load": [load_of(load, nodes, members) for load in inputs["loads"]]},
        details=[
            detail
            for index, member in enumerate(inputs["members"])
            for detail in details_of(index, member, *points[pairs[index]])
        ],
        up=np.c_[-chords[:, 1], np.zeros(len(pairs)), chords[:, 0]],  # local z on the left
        shear_strain=True,
        member_names=members,
        node_names=nodes,
    )


def read(frame, state, quantity):
    kind, name, at = re.fullmatch(r"(\w+)\(([^,]+),?(.*)\)", quantity).groups()
    if at:
        return state.forces(frame.member_names.index(name), float(at))["N.V.M".index(kind)]
    values = state.reactions if kind[0] == "R" else state.displacements
    column, sign = {"x": (0, 1), "y": (2, 1), "z": (4, -1), "m": (4, -1)}[kind[1]]
    return sign * values[frame.node_names.index(name), column]


@pytest.mark.parametrize("case", cases("frames") + cases("rings"), ids=lambda case: case["id"])
def test_reference_case(case):
    frame = frame_of(case["inputs"])
    state, stated = frame.solve()["load"], case["tolerance"]
    assert frame.plane_normal is not None
    for quantity in case["expected"]:
        moves = quantity[0] in "ur"
        floor = stated["absolute_displacement_or_rotation" if moves else "absolute_force_or_moment"]
        compare(case, quantity, read(frame, state, quantity), rel=stated["relative"], abs=floor)


@pytest.mark.parametrize(
    "case",
    cases("frames", "vierendeel-rigid")
    + cases("frames", "vierendeel-polygonal")
    + cases("frames", "pylon"),
    ids=lambda case: case["id"],
)
def test_engessers_estimate_is_exact_where_the_posts_are_rigid(case):
    frame = frame_of(case["inputs"])
    found = frame.vierendeel_estimate("load")
    for quantity in case["expected"]:
        kind, name, at = re.fullmatch(r"(\w+)\(([^,]+),(.*)\)", quantity).groups()
        ends = found.estimate[frame.member_names.index(name), :, "N.V.M".index(kind)]
        compare(case, quantity, np.interp(float(at), (0, 1), ends), rel=1e-4, abs=0.5)
    assert found.estimate == pytest.approx(found.full, abs=0.5)


def test_engessers_estimate_understates_the_chord_moments_beside_flexible_posts():
    (case,) = cases("frames", "vierendeel-flexible-posts")
    found = frame_of(case["inputs"]).vierendeel_estimate("load")
    chords = [found.names.given.index(f"top{panel}") for panel in (1, 2, 3)]
    full, estimate = (np.abs(f[chords, :, 4]).max(axis=1) for f in (found.full, found.estimate))
    assert full / estimate == pytest.approx([1.06, 1.18, 1.65], abs=0.01)
