"""The equilibrium of a truss's joints, B t = f + reactions. Tension is positive; units are SI."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.frames.analysis.solution import FrameSolution
from statique.frames.model import Frame

_ROUND_OFF = 1e-8  # of the largest force


def equilibrium_matrix(nodes: Floats, bars: Ints) -> sparse.csc_matrix:
    """B, with a row for each coordinate of each node and a column for each bar."""
    chords = nodes[bars[:, 1]] - nodes[bars[:, 0]]
    along, size = chords / np.linalg.norm(chords, axis=1, keepdims=True), nodes.shape[1]
    rows = (size * bars[:, :, None] + np.arange(size)).ravel()
    columns = np.repeat(np.arange(len(bars)), 2 * size)
    entries = np.stack([-along, along], axis=1).ravel()
    return sparse.csc_matrix((entries, (rows, columns)), shape=(nodes.size, len(bars)))


def pin_jointed(owner: str, frame: Frame, most_bars: int) -> Frame:
    """The frame, if straight pin-ended bars are all that it has."""
    structure = validate.instance(owner, "the truss", frame, Frame).structure
    odd = ~structure.bars | structure.axis.curved | structure.offsets.any(axis=(1, 2))
    if odd.any():
        raise InputError(
            f"{owner}: {structure.member_names.some(np.flatnonzero(odd))} is not a straight bar "
            "pinned on its nodes. Give a truss."
        )
    validate.count(owner, "the number of bars", len(odd), 1, most_bars)
    return frame


def joint_forces(owner: str, solution: FrameSolution, name: str) -> tuple[Floats, Floats, Floats]:
    """Bar forces (m,), loads (n, 3) and reactions (n, 3) of a case or combination.

    The loads are those that balance the rest, so any load along a bar is shared by its ends.
    """
    frame, state = solution.frame, solution[solution.names([name])[0]]
    if not state.stands:
        raise InputError(
            f"{owner}: the truss is a mechanism under {name!r}. Add a bar or a support."
        )
    forces, reactions = state.axial_forces.copy(), state.reactions[:, :3].copy()
    loads = (equilibrium_matrix(frame.nodes, frame.members) @ forces).reshape(-1, 3) - reactions
    small = _ROUND_OFF * max(np.abs(forces).max(), np.abs(reactions).max())
    for values in (forces, loads, reactions):
        values[np.abs(values) < small] = 0.0
    return forces, loads, reactions


def load_names(owner: str, solution: FrameSolution, given: str | Sequence[str] | None) -> list[str]:
    """Cases or combinations by name; by default the ultimate combinations."""
    if given is None:
        names = solution.names("ultimate")
    else:
        known = [*solution, *(combination.name for combination in solution.combinations)]
        wanted = [given] if isinstance(given, str) else given
        names = [validate.choice(owner, "the case", name, known) for name in wanted]
    if not names:
        raise InputError(f"{owner}: the truss has no load. Give it a load case.")
    return names
