"""The frame solver beside OpenSeesPy and PyNiteFEA: build, solve and all end forces.

Bays are 6 m and storeys 3.5 m, with fixed feet. Every case loads every beam and pushes one face.
OpenSeesPy uses BandSPD on an RCM numbering, factored once. PyNiteFEA is slow, so it runs once,
and on one case only.
"""

import time
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import openseespy.opensees as ops
from Pynite import FEModel3D
from timing import best_times, peak_memory, show

import statique as st

AREA, INERTIA, TORSION, ELASTIC, SHEAR = 0.01, 2e-4, 1e-5, 210e9, 81e9
SECTION = st.Section(area=AREA, inertia_y=INERTIA, inertia_z=INERTIA, torsion_constant=TORSION)
MATERIAL = st.Material(elastic_modulus=ELASTIC, shear_modulus=SHEAR)


@dataclass
class Grid:
    nodes: np.ndarray
    members: np.ndarray
    beams: np.ndarray
    feet: np.ndarray
    face: np.ndarray
    loads: list[tuple[float, float]]  # of each case: down on the beams, sideways on the face


def grid(bays: int, rows: int, storeys: int, cases: int) -> Grid:
    index = np.arange((storeys + 1) * (rows + 1) * (bays + 1)).reshape(storeys + 1, rows + 1, -1)
    nodes = np.indices(index.shape).reshape(3, -1).T[:, ::-1] * (6.0, 6.0, 3.5)
    floors = index[1:]
    pairs = (
        (index[:-1], floors),
        (floors[..., :-1], floors[..., 1:]),
        (floors[:, :-1], floors[:, 1:]),
    )
    members = np.vstack([np.c_[first.ravel(), last.ravel()] for first, last in pairs])
    loads = [(10e3 + 500.0 * k, 5e3 * (-1) ** k) for k in range(cases)]
    beams = np.arange(floors.size, len(members))
    return Grid(nodes, members, beams, index[0].ravel(), floors[..., 0].ravel(), loads)


def frame_of(
    model: Grid, section: st.Section = SECTION, material: st.Material = MATERIAL
) -> st.Frame:
    cases = {
        f"case {k}": [
            st.LineLoad(model.beams, (0, 0, -down)),
            st.NodeLoad(model.face, (push, 0, 0)),
        ]
        for k, (down, push) in enumerate(model.loads)
    }
    supports = dict.fromkeys(model.feet.tolist(), "fixed")
    return st.Frame(model.nodes, model.members, section, material, supports, cases)


def ours(model: Grid) -> list[np.ndarray]:
    return [state.end_forces for state in frame_of(model).solve().values()]


def opensees(model: Grid) -> list[list[list[float]]]:
    plane = not model.nodes[:, 1].any()
    ops.wipe()
    ops.model("basic", "-ndm", 2 if plane else 3, "-ndf", 3 if plane else 6)
    for tag, point in enumerate((model.nodes[:, ::2] if plane else model.nodes).tolist()):
        ops.node(tag, *point)
    for tag in model.feet.tolist():
        ops.fix(tag, *[1] * (3 if plane else 6))
    ops.geomTransf("Linear", 1, *(() if plane else (-1.0, 0.0, 0.0)))
    ops.geomTransf("Linear", 2, *(() if plane else (0.0, 0.0, 1.0)))
    section = (
        (AREA, ELASTIC, INERTIA) if plane else (AREA, ELASTIC, SHEAR, TORSION, INERTIA, INERTIA)
    )
    beams, first_beam = model.beams.tolist(), int(model.beams[0])
    for tag, (start, end) in enumerate(model.members.tolist()):
        ops.element("elasticBeamColumn", tag, start, end, *section, 1 + (tag >= first_beam))
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear", "-factorOnce")
    ops.analysis("Static")
    found = []
    for case, (down, push) in enumerate(model.loads):
        # Each case acts for one step: to change the patterns would discard the factor.
        ops.timeSeries("Rectangular", case, case + 0.5, case + 1.5)
        ops.pattern("Plain", case, case)
        ops.eleLoad("-ele", *beams, "-type", "-beamUniform", *((-down,) if plane else (0.0, -down)))
        for tag in model.face.tolist():
            ops.load(tag, push, *[0.0] * (2 if plane else 5))
    for _ in model.loads:
        ops.analyze(1)
        found.append([ops.eleResponse(tag, "localForce") for tag in range(len(model.members))])
    return found


def pynite(model: Grid) -> list[list[np.ndarray]]:
    """PyNite's y is up, so our (x, y, z) are its (x, -z, y)."""
    frame = FEModel3D()
    frame.add_material("steel", ELASTIC, SHEAR, 0.3, 0.0)
    frame.add_section("section", AREA, INERTIA, INERTIA, TORSION)
    for tag, (x, y, z) in enumerate(model.nodes.tolist()):
        frame.add_node(str(tag), x, z, -y)
    for tag in model.feet:
        frame.def_support(str(tag), *[True] * 6)
    for tag, (start, end) in enumerate(model.members):
        frame.add_member(str(tag), str(start), str(end), "steel", "section")
    for case, (down, push) in enumerate(model.loads):
        for tag in model.beams:
            frame.add_member_dist_load(str(tag), "FY", -down, -down, case=str(case))
        for tag in model.face:
            frame.add_node_load(str(tag), "FX", push, case=str(case))
        frame.add_load_combo(str(case), {str(case): 1.0})
    frame.analyze_linear(check_stability=False)
    members = list(frame.members.values())
    return [[member.f(str(case)) for member in members] for case in range(len(model.loads))]


def difference(mine: list[np.ndarray], theirs: list) -> float:
    """Of the axial forces and the sizes of the end shears and moments, which need no axes."""

    def sizes(forces: np.ndarray) -> np.ndarray:
        ends = np.reshape(forces, (len(mine), len(mine[0]), 2, -1))
        if ends.shape[-1] == 3:
            return np.stack([ends[..., 0], np.abs(ends[..., 1]), np.abs(ends[..., 2])])
        return np.stack([ends[..., 0], *(np.hypot(ends[..., k], ends[..., k + 1]) for k in (1, 4))])

    expected = sizes(np.array(theirs))
    error = np.abs(sizes(np.array(mine)) - expected).max() / np.abs(expected).max()
    assert error < 1e-8, f"the answers differ by {error:.1e}"
    return error


def beside_peers() -> None:
    for name, shape in ("plane 50 x 50", (50, 0, 50)), ("space 10 x 10 x 10", (10, 10, 10)):
        for cases in 1, 20:
            model, what = grid(*shape, cases), f"{name}, {cases} case{'s' * (cases > 1)}"
            mine, theirs = best_times(partial(ours, model), partial(opensees, model), repeats=5)
            error = difference(ours(model), opensees(model))
            detail = f"{1e3 * mine:.0f} ms against {1e3 * theirs:.0f} ms; differ by {error:.0e}"
            show(f"{what}: times OpenSeesPy's speed", theirs / mine, ">= 3", detail)
            if cases == 1:
                beside_pynite(model, what, mine)


def beside_pynite(model: Grid, what: str, mine: float) -> None:
    start = time.process_time()
    forces = pynite(model)
    theirs, error = time.process_time() - start, difference(ours(model), forces)
    detail = f"{theirs:.1f} s; differ by {error:.0e}"
    show(f"{what}: times PyNiteFEA's speed", theirs / mine, "> 1", detail)


def large() -> None:
    for name, shape in ("plane", (182, 0, 182)), ("space", (25, 25, 25)):
        model = grid(*shape, 1)
        unknowns = (len(model.nodes) - len(model.feet)) * (6 if shape[1] else 3)
        (seconds,) = best_times(partial(ours, model), repeats=1)
        memory = peak_memory(partial(ours, model)) / 1e9
        show(f"{name}, {unknowns} unknowns: GB at the peak", memory, "< 2", f"{seconds:.1f} s")


def hub() -> None:
    """One more node, joined to every tenth of the others."""
    plain, joined = grid(50, 0, 50, 1), grid(50, 0, 50, 1)
    spokes = np.arange(0, len(plain.nodes), 10)
    joined.nodes = np.vstack([plain.nodes, (151.0, 0.0, 200.0)])
    joined.members = np.vstack(
        [plain.members, np.c_[spokes, np.full(len(spokes), len(plain.nodes))]]
    )
    with_hub, without = best_times(partial(ours, joined), partial(ours, plain), repeats=5)
    show("plane 50 x 50 with a hub of 261 spokes: time over none", with_hub / without, "< 4")


def checked() -> None:
    for name, shape in ("plane", (50, 0, 50)), ("space", (11, 11, 12)):
        model = grid(*shape, 1)
        section, steel = st.Section.i(0.3, 0.4, 0.0135, 0.024), st.Material.named("S355")
        frame = frame_of(model, section, steel)
        cases = {"dead": [st.OwnWeight()], "imposed": st.LoadCase(frame.cases["case 0"], "imposed")}
        frame = replace(frame, cases=cases)
        checking, drawing = best_times(frame.check, frame.check().drawing, repeats=2)
        what = f"{name}, {len(model.members)} members: seconds to check and draw"
        show(what, checking + drawing, "about 2", f"the drawing takes {drawing:.2f} s")


if __name__ == "__main__":
    beside_peers()
    large()
    hub()
    checked()
