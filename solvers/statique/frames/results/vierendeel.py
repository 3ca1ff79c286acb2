"""Engesser's estimate for a Vierendeel girder or pylon: statics alone, with rigid posts.

Both chords of a panel inflect at its centroid. The moment there gives their forces along the
girder, and what shear their slopes leave is shared in proportion to I cos(slope). The posts balance
the joints. Loads between nodes go to the nodes. It understates the chord moments of real girders,
so it stands beside the full solution and never decides a pass.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.core.tables import Column, Table
from statique.frames.analysis.state import SIGNS, FrameState
from statique.frames.inputs.axis import cross, dot, norm, shifted, to_local
from statique.frames.inputs.structure import Names, Structure, sum_by


@dataclass(frozen=True, eq=False)
class VierendeelEstimate:
    """N, Vy, Vz, T, My, Mz at the start and the end of each member, (m, 2, 6), by both methods."""

    load: str
    names: Names
    estimate: Floats
    full: Floats

    def table(self) -> Table:
        about = 4 + int(np.abs(self.full[..., 5]).max() > np.abs(self.full[..., 4]).max())
        columns = [Column("Member", self.names.each(range(len(self.full))))]
        for method, forces in ("Engesser", self.estimate), ("full", self.full):
            columns += [
                Column(f"N, {method}", forces[..., 0].mean(axis=1), "force"),
                Column(f"M at start, {method}", forces[:, 0, about], "moment"),
                Column(f"M at end, {method}", forces[:, 1, about], "moment"),
            ]
        return Table(f"Engesser's rigid-post estimate, {self.load}", tuple(columns))


class Ladder(NamedTuple):
    along: Floats
    across: Floats
    station: Ints  # of each node
    chords: Ints  # (panels, 2) members


def find_ladder(structure: Structure, normal: Floats | None) -> Ladder | None:
    """Two chords rigidly joined by parallel posts; the steepest members are tried as posts."""
    jointed = np.isfinite(structure.joints).any() or structure.offsets.any()
    if normal is None or jointed or structure.axis.curved.any() or structure.degree.max() > 3:
        return None
    directions = structure.axis.axes[:, 0]
    at_corner = np.flatnonzero((structure.ends == np.argmax(structure.degree)).any(axis=1))
    for member in sorted(at_corner, key=lambda member: -abs(directions[member, 2])):
        across = directions[member]
        along = cross(normal, across)
        distance = structure.nodes @ along
        order = np.argsort(distance)
        station = np.empty(len(order), dtype=int)
        station[order] = np.cumsum(np.r_[False, np.diff(distance[order]) > 1e-6 * structure.size])
        first, last = np.sort(station[structure.ends], axis=1).T
        nodes, chords = np.bincount(station), np.flatnonzero(last > first)
        posts = np.bincount(first[last == first], minlength=len(nodes))
        panels = np.bincount(first[chords], minlength=len(nodes) - 1)
        # The ground may close the first or the last panel, as under a pylon.
        grounded = np.bincount(station[structure.ground.nodes], minlength=len(nodes)) == 2
        closed = (posts == nodes - 1) | (
            grounded & np.isin(np.arange(len(nodes)), (0, len(panels)))
        )
        paired = (nodes[1:-1] == 2).all() and nodes.max() == 2 and (panels == 2).all()
        if (last - first).max() == 1 and paired and closed.all():
            chords = chords[np.argsort(first[chords], kind="stable")].reshape(-1, 2)
            return Ladder(along, across, station, chords)
    return None


def engesser(state: FrameState) -> VierendeelEstimate:
    """The reactions are those of the full solution, which for a simple span are statics too."""
    structure, normal = state.field.system.structure, state.field.system.normal
    ladder = find_ladder(structure, normal)
    if ladder is None or normal is None:
        raise InputError(
            "Frame: it is not a Vierendeel girder. Give a plane frame of two straight-sided chords "
            "and parallel posts, with rigid joints and no diagonals."
        )
    external = _at_nodes(state) + state.reactions
    ends = np.zeros((len(structure.ends), 2, 6))  # global, on the members
    ends[ladder.chords] = _chord_forces(structure, ladder, normal, external)
    left_over = external - sum_by(structure.ends.ravel(), ends.reshape(-1, 6), len(external))
    posts = np.setdiff1d(np.arange(len(ends)), ladder.chords)
    ends[posts] = left_over[structure.ends[posts]]
    to_sections = np.outer([-1, 1], SIGNS)
    return VierendeelEstimate(
        state.name,
        structure.member_names,
        to_local(structure.axis.axes[:, None], ends) * to_sections,
        state.end_forces.reshape(-1, 2, 6) * to_sections,
    )


def _at_nodes(state: FrameState) -> Floats:
    """The loads (n, 6), with those on a member shared between its ends as a simple beam would."""
    system, factors = state.field.system, state.field.factors
    structure, chord = system.structure, system.structure.axis.chord
    total = system.pieces.load(factors)[1]
    shares = np.zeros((len(chord), 2, 6))
    shares[:, 1, :3] = cross(total[:, 3:], chord) / dot(chord, chord)[:, None]
    shares[:, 0, :3] = total[:, :3] - shares[:, 1, :3]
    count = len(structure.nodes)
    direct = system.actions.on_nodes(system.actions.nodal, count) @ factors
    return direct + sum_by(structure.ends.ravel(), shares.reshape(-1, 6), count)


def _chord_forces(structure: Structure, ladder: Ladder, normal: Floats, external: Floats) -> Floats:
    """(panels, 2 chords, 2 ends, 6): the global forces on the ends of the chords."""
    along, across, station, chords = ladder
    pairs = structure.ends[chords]
    forward = station[pairs[..., 1]] > station[pairs[..., 0]]
    left, right = np.moveaxis(
        structure.nodes[np.where(forward[..., None], pairs, pairs[..., ::-1])], 2, 0
    )
    first, second = (norm(side[:, 1] - side[:, 0]) for side in (left, right))
    hinge = left + ((first + 2 * second) / (3 * (first + second)))[:, None, None] * (right - left)
    behind = np.cumsum(sum_by(station, shifted(external, structure.nodes), len(chords) + 1), axis=0)
    about = shifted(behind[:-1, None], -hinge[:, ::-1])[..., 3:] @ normal
    run = (right - left) / ((right - left) @ along)[..., None]  # unit steps along the girder
    pull = -about / (cross(hinge - hinge[:, ::-1], along) @ normal)
    reduced = -behind[:-1, :3] @ across - dot(pull, run @ across)
    own = (structure.axis.axes[chords, 1:] @ normal) ** 2
    inertias = np.c_[
        structure.catalogue.section("inertia_y"), structure.catalogue.section("inertia_z")
    ]
    stiffness = (
        dot(own, inertias[chords])
        * structure.catalogue.material("elastic_modulus")[chords]
        / norm(run)
    )
    share = stiffness / stiffness.sum(axis=1, keepdims=True)
    wrench = np.zeros((*chords.shape, 1, 6))
    wrench[:, :, 0, :3] = pull[..., None] * run + (share * reduced[:, None])[..., None] * across
    sense = np.where(forward[..., None], [-1, 1], [1, -1])[..., None]
    return sense * shifted(wrench, hinge[:, :, None] - structure.nodes[pairs])
