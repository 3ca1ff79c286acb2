"""The sway imperfection: a frame that leans by 1/200 (EN 1993-1-1, 5.3.2, with no reduction).

It acts as horizontal loads in that proportion to the vertical ones. Their forces are kept out
of the diagrams, which stay those of the given loads, and only their share of each member's
resistance is found: a member that has less than that to spare cannot pass.
"""

import numpy as np

from statique.core.arrays import Floats
from statique.frames.analysis.solution import FrameSolution
from statique.frames.analysis.state import Field
from statique.frames.inputs.axis import FLAT, cross, main_angle, norm
from statique.frames.inputs.structure import Structure, sum_by

SWAY_IMPERFECTION = 1 / 200


def imperfection_fields(solution: FrameSolution) -> list[Field]:
    """One for each way in which the frame can lean, under the most that each node ever carries."""
    system, structure = solution.system, solution.system.structure
    directions = _main_directions(structure)
    if system.normal is not None:
        level = cross(system.normal, np.array([0.0, 0.0, 1.0]))
        directions = level[None] / norm(level) if norm(level) > FLAT else directions[:0]
    heights = structure.nodes[:, 2]
    raised = heights > heights[structure.ground.nodes].min() + 1e-3 * structure.size
    if not (len(directions) and raised.any()):
        return []
    push = SWAY_IMPERFECTION * raised * _heaviest(solution)
    loads = system.kinematics.basis[..., :3] @ directions.T * push[:, None, None]
    nothing = np.zeros((*system.elements.basis.shape[:2], len(directions)))
    response, no_case = system.respond(nothing, loads=loads), np.zeros(len(solution))
    return [Field(system, response.combined(way), no_case) for way in np.eye(len(directions))]


def _main_directions(structure: Structure) -> Floats:
    """(2, 3): those of the members in plan or, where all are upright, of their sections."""
    plan = structure.axis.axes[..., :2] @ [1, 1j]
    lying = np.abs(plan[:, 0]).max() > 1e-3
    angle = main_angle(plan[:, 0 if lying else 1] * structure.axis.length)
    return np.array([[np.cos(angle), np.sin(angle), 0.0], [-np.sin(angle), np.cos(angle), 0.0]])


def _heaviest(solution: FrameSolution) -> Floats:
    """(n,): downward, with half the load of each member on either end."""
    system, count = solution.system, len(solution.frame.nodes)
    on_members = np.stack([system.pieces.load(case)[1][:, 2] for case in np.eye(len(solution))], 1)
    upward = sum_by(system.structure.ends.ravel(), np.repeat(on_members / 2, 2, axis=0), count)
    upward += system.actions.on_nodes(system.actions.nodal, count)[:, 2]
    heaviest = np.zeros(count)
    for combination in solution.combinations:
        if combination.limit_state == "ultimate":
            factors = [combination.factors.get(name, 0.0) for name in solution]
            np.maximum(heaviest, -upward @ factors, out=heaviest)
    return heaviest
