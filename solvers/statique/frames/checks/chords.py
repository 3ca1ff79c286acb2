"""The compressed chords of a plane frame, where nothing shows what holds them out of its plane.

A load shows a purlin or a floor at a joint if it is one of the main loads of a case that itself
compresses the chord there. Services that hang from a chord show nothing about it under uplift.
"""

import numpy as np

from statique.core.arrays import Bools, Floats
from statique.frames.analysis.actions import WEIGHT, rows
from statique.frames.analysis.envelope import FrameEnvelope
from statique.frames.analysis.solution import FrameSolution
from statique.frames.analysis.state import FrameState
from statique.frames.checks.physical_members import Runs
from statique.frames.inputs.axis import norm
from statique.frames.inputs.details import Bracing

_COMPRESSED = 0.01  # of the greatest axial force
_MAIN_LOAD = 0.2  # of the greatest load on a joint in the same case; the share is judgement


def unbraced_chords(envelope: FrameEnvelope, runs: Runs) -> tuple[Bools, list[Bracing]]:
    """The joints that nothing is seen to hold, and the buckling lengths if nothing does."""
    solution, structure = envelope.solution, runs.structure
    normal = solution.system.normal
    if normal is None:
        return np.zeros(len(structure.nodes), dtype=bool), []
    about_z = np.abs(structure.axis.axes[:, 1] @ normal) > np.abs(
        structure.axis.axes[:, 2] @ normal
    )
    compressed = _compressed(envelope.forces.least[:, 0])
    for detail in solution.frame.details:
        if isinstance(detail, Bracing):
            told = np.where(about_z, detail.length_z is not None, detail.length_y is not None)
            compressed[detail.members] &= ~told[detail.members]
    bare = runs.chord_joints(compressed)
    for case, name in enumerate(solution.frame.load_cases):
        loads = _joint_loads(solution, case) if bare.any() else np.zeros(len(bare))
        if (loaded := bare & (loads > _MAIN_LOAD * loads.max())).any():
            bare &= ~(loaded & _pressed_by(solution[name], runs))
    chord, lengths = runs.chords(compressed, bare)
    found = []
    for number in np.unique(chord[compressed & (lengths > runs.length * (1 + 1e-9))]):
        own, length = chord == number, float(lengths[chord == number][0])
        for axis, members in (("length_z", own & about_z), ("length_y", own & ~about_z)):
            found += [Bracing(np.flatnonzero(members), **{axis: length})] if members.any() else []
    return bare, found


def _compressed(axial: Floats) -> Bools:
    return axial < -_COMPRESSED * np.abs(axial).max()


def _joint_loads(solution: FrameSolution, case: int) -> Floats:
    """The size of what one case puts on or beside each node, self-weight apart."""
    structure, actions = solution.frame.structure, solution.frame.actions
    nodal, points, spread = (
        rows(table, table.case == case) for table in (actions.nodal, actions.points, actions.spread)
    )
    spread = rows(spread, spread.mode != WEIGHT)
    covered = (spread.end - spread.start) * structure.axis.length[spread.member]
    sizes = np.r_[
        norm(points.wrench[:, :3]), covered * (norm(spread.first) + norm(spread.last)) / 2
    ]
    ends = structure.ends[np.r_[points.member, spread.member]]
    loads = np.zeros(len(structure.nodes))
    np.add.at(loads, ends, sizes[:, None] / 2)
    np.add.at(loads, nodal.node, norm(nodal.value[:, :3]))
    return loads


def _pressed_by(state: FrameState, runs: Runs) -> Bools:
    """The joints of the chords that it compresses. All, where it cannot stand alone."""
    if not state.stands:
        return np.ones(len(runs.structure.nodes), dtype=bool)
    return runs.chord_joints(state.extremes.least[:, 0] < 0)
