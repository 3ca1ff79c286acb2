"""Members as cantilevers from their starts: the flexibility form of the stiffness method.

The basic forces q act on a member's end: six, or three in a plane. The basic deformations are
v = F q + v0, with F the flexibility and v0 what the loads alone give. End forces are C q + r0.
Releases and end springs are condensed out of k = 1/F.

A strain that is left out (a rigid member) would make F singular. It gets a small compliance,
the `padding`, whose deformation the solver then takes out again exactly.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.errors import InputError
from statique.frames.analysis.actions import LOCAL, PROJECTED, Actions, Spread, rows
from statique.frames.analysis.pieces import MemberPieces, projection
from statique.frames.analysis.plane import freedoms
from statique.frames.inputs.axis import FLAT, cross, dot, norm, to_global, to_local
from statique.frames.inputs.structure import Structure, sum_by

_RIGID = 1e5  # times the stiffest ordinary member, before the correction


class Elements:
    """Arrays with one row a member; d is the number of basic forces."""

    def __init__(self, structure: Structure, actions: Actions, normal: Floats | None) -> None:
        self.structure, axis = structure, structure.axis
        self.basis = freedoms(axis.end_axes[:, 1], normal)  # (m, d, 6) global, of unit q
        self.turning = np.arange(self.basis.shape[1]) >= (3 if normal is None else 2)
        self.lever = self.basis.copy()  # the same, reduced to the member's start
        for force in np.flatnonzero(~self.turning):
            self.lever[:, force, 3:] = cross(axis.chord, self.basis[:, force, :3])
        self.statics = self._statics(normal)
        self._split(actions)
        joints = self._joints()
        self.released = np.flatnonzero(np.isfinite(joints).any(axis=1))
        padding = self._padding()
        self.rigid = np.flatnonzero(np.isinf(structure.rigidity[:, 0]))
        self.padding = self._flexibility(padding) if padding.any() else None
        self.core = self._stiffness(structure.compliance + padding)
        self.stiffness = self.core.copy() if len(self.released) else self.core
        self._condense(joints[self.released])

    def _statics(self, normal: Floats | None) -> Floats:
        """C (m, 12, d): the local end forces for each unit basic force."""
        axis = self.structure.axis
        statics = np.zeros((len(axis.span), 12, len(self.turning)))
        start, end = statics[:, :6], statics[:, 6:]
        if normal is None:
            entries: list[tuple[int, int, Any]] = [(k, k, 1.0) for k in range(6)]
        else:
            y, z = axis.axes[:, 1] @ normal, axis.axes[:, 2] @ normal
            entries = [(0, 0, 1.0), (1, 1, -z), (2, 1, y), (4, 2, y), (5, 2, z)]
        for row, column, value in entries:
            start[:, row, column], end[:, row, column] = -value, value
        for column in (1, 2) if normal is None else (1,):
            start[:, 4, column] = axis.span * end[:, 2, column]
            start[:, 5, column] = -axis.span * end[:, 1, column]
        bent = np.flatnonzero(axis.curved)
        start[bent] = -to_local(axis.end_axes[bent, :1], self.lever[bent]).swapaxes(1, 2)
        return statics

    def _split(self, actions: Actions) -> None:
        """Whole-length loads on prismatic members have closed forms; the rest need pieces."""
        spread, prismatic = actions.spread, self.structure.prismatic
        plain = (spread.start == 0) & (spread.end == 1) & prismatic[spread.member]
        turns = np.flatnonzero(spread.mode == PROJECTED)
        plain[turns] &= ~cross(spread.first[turns], spread.last[turns]).any(axis=1)
        even = prismatic[actions.strains.member]
        self._spread: Spread = spread if plain.all() else rows(spread, plain)
        self._strains = rows(actions.strains, even)
        rest = replace(actions, spread=rows(spread, ~plain), strains=rows(actions.strains, ~even))
        others = [t.member for t in (rest.spread, rest.points, rest.spins)]
        members = np.unique(np.concatenate([np.flatnonzero(~prismatic), *others]))
        self._pieces = MemberPieces(self.structure, rest, members) if len(members) else None
        self._cases = actions.count

    def _joints(self) -> Floats:
        structure = self.structure
        joints = structure.joints
        # A straight member with no torsion constant passes on no torque.
        limp = (structure.rigidity[:, 3] == 0) & ~structure.axis.curved & (joints[:, 9] > 0)
        if limp.any() and len(self.turning) == 6:
            joints = joints.copy()
            joints[limp, 3] = 0
        return joints

    def _padding(self) -> Floats:
        structure = self.structure
        length, rigidity = structure.axis.length[:, None], structure.rigidity
        padding = np.zeros(rigidity.shape)
        absent = (structure.compliance == 0) & [True, False, False, True, True, True]
        if not absent.any():
            return padding
        lacking = (rigidity == 0) & ~structure.bars[:, None]
        lacking[:, 3] &= structure.axis.curved
        lacking &= (np.abs(self.statics[:, 6:]) > FLAT).any(axis=2)
        for member, column in np.argwhere(lacking)[:1]:
            name = ("torsion_constant", "inertia_y", "inertia_z")[column - 3]
            raise InputError(
                f"Frame: {structure.member_names[member]} has no {name}, and needs it. "
                "Give its section one, or make the member a Bar."
            )
        lever = np.maximum(length, structure.usual_length)
        small = length * np.where(np.arange(6) < 3, 1, lever**2)
        return np.where(absent, 1 / (_RIGID * reference_stiffness(structure) * small), 0)

    def _flexibility(self, compliance: Floats) -> Floats:
        length = self.structure.axis.length
        local = np.zeros((len(length), 6, 6))
        local[:, range(6), range(6)] = compliance * length[:, None]
        for shear, bending, sign in (1, 5, 1), (2, 4, -1):
            bent = compliance[:, bending] * length**2
            local[:, shear, shear] += bent * length / 3
            local[:, shear, bending] = local[:, bending, shear] = sign * bent / 2
        tip = self.statics[:, 6:]
        flexibility = tip.swapaxes(1, 2) @ local @ tip
        pieces = self._pieces
        if pieces is not None and not self.structure.prismatic.all():
            unit = np.stack([pieces.from_tip(b) for b in self.basis[pieces.members].swapaxes(0, 1)])
            weights = pieces.softness * compliance[pieces.member, None] * pieces.weights[..., None]
            parts = np.einsum("apgi,bpgi->pab", unit * weights, unit)
            flexibility[pieces.members] = np.add.reduceat(parts, pieces.first)
        return flexibility

    def _stiffness(self, compliance: Floats) -> Floats:
        """1/F: in closed form where the basic forces lie along a prismatic member's own axes."""
        length, size = self.structure.axis.length, len(self.turning)
        own = compliance
        if size == 3:
            y, z = self.statics[:, 10:, 2].T ** 2
            axial, shear_y, shear_z, _, about_y, about_z = compliance.T
            own = np.array([axial, y * shear_z + z * shear_y, y * about_y + z * about_z]).T
        stiffness = np.zeros((len(length), size, size))
        for along in (0,) if size == 3 else (0, 3):
            stiffness[:, along, along] = 1 / (own[:, along] * length)
        for shear, bending, sign in [(1, 2, -1)] if size == 3 else [(1, 5, 1), (2, 4, -1)]:
            sway = 1 / (length * (own[:, shear] + own[:, bending] * length**2 / 12))
            stiffness[:, shear, shear] = sway
            stiffness[:, shear, bending] = stiffness[:, bending, shear] = -sign * sway * length / 2
            stiffness[:, bending, bending] = sway * length**2 / 4 + 1 / (own[:, bending] * length)
        others = ~self.structure.prismatic
        if others.any():
            stiffness[others] = _inverse(self._flexibility(compliance)[others])
        return stiffness

    def scales(self, members: Ints | slice = slice(None)) -> Floats:
        """(k, d): the size of each basic force that is as much as one newton."""
        return np.where(self.turning, self.structure.axis.length[members, None], 1.0)

    def _condense(self, joints: Floats) -> None:
        """Sets `passing`, the projector onto the scaled q that remain, and `opening`.

        The gaps that open at the ends are `opening` times the end forces that they relieve.
        """
        picked, size = self.released, len(self.turning)
        statics, scales = self.statics[picked], self.scales(picked)
        self.passing = np.tile(np.eye(size), (len(picked), 1, 1))
        self.opening = np.zeros((len(picked), 12, 12))
        if not len(picked):
            return
        length = self.structure.axis.length[picked, None]
        scaled = statics * scales[:, None] / np.where(np.arange(12) % 6 < 3, 1, length)[..., None]
        active = np.isfinite(joints) & (norm(scaled) > FLAT)
        for column in np.flatnonzero((active & (joints == 0)).any(axis=0)):
            free = active[:, column] & (joints[:, column] == 0)
            left = dot(self.passing, scaled[:, None, column])
            repeated = free & (norm(left) < FLAT)
            self._refuse_loose(picked[repeated], column)
            active[repeated, column] = False
            new = free & ~repeated
            left = left[new] / norm(left[new])[:, None]
            self.passing[new] -= left[:, :, None] * left[:, None]
        self.passing[np.abs(self.passing) < 1e-14] = 0
        core, both = self.core[picked], active[:, :, None] & active[:, None]
        against = statics @ core @ statics.swapaxes(1, 2) * both
        against[:, range(12), range(12)] += np.where(active, joints, 1)
        self.opening = _inverse(against) * both
        relief = statics @ core
        condensed = core - relief.swapaxes(1, 2) @ self.opening @ relief
        keep = self.passing * scales[:, :, None] / scales[:, None]
        self.stiffness[picked] = keep @ condensed @ keep.swapaxes(1, 2)

    def _refuse_loose(self, members: Ints, column: int) -> None:
        """A release that adds nothing to the others leaves the member free between its nodes."""
        structure = self.structure
        harmless: Bools = np.full(len(members), column == 9) & ~structure.axis.curved[members]
        if len(self.turning) == 3 and column % 3 == 2:  # the same release, seen from skew axes
            harmless |= (np.abs(self.statics[members, column - 1]) > FLAT).any(axis=1)
        if not harmless.all():
            raise InputError(
                f"Frame: the releases of {structure.member_names[members[~harmless][0]]} let it "
                "move freely between its nodes. Join one of the released degrees of freedom."
            )

    def loading(self) -> tuple[Floats, Floats]:
        """v0 (m, d, cases), and the local force that holds each member's start (m, 6, cases)."""
        structure = self.structure
        tip, holding = _prismatic_loading(structure, self._spread, self._cases)
        case, member, strain = self._strains
        if len(case):
            length = structure.axis.length[member, None]
            moved = strain * length
            moved[:, 1:3] = strain[:, [5, 4]] * [1, -1] * length**2 / 2
            summed = sum_by(member * self._cases + case, moved, len(tip) * self._cases)
            tip += summed.reshape(-1, self._cases, 6).swapaxes(1, 2)
        if (pieces := self._pieces) is not None:
            axes = structure.axis.end_axes[pieces.members]
            for case, factors in enumerate(np.eye(self._cases)):
                forces, total = pieces.load(factors)
                moved = pieces.deform(pieces.compliance * forces + pieces.free_strain(factors))[1]
                tip[pieces.members, :, case] += to_local(axes[:, 1], moved)
                holding[pieces.members, :, case] -= to_local(axes[:, 0], total)
        return tip if len(self.turning) == 6 else self.statics[:, 6:].swapaxes(1, 2) @ tip, holding

    def fixed_forces(self, deformation: Floats, holding: Floats) -> Floats:
        """q with the nodes held."""
        forces = -(self.core @ deformation)
        if len(picked := self.released):
            gaps = self.gaps(forces[picked], holding[picked])
            forces[picked] -= self.core[picked] @ (self.statics[picked].swapaxes(1, 2) @ gaps)
        return forces

    def gaps(self, forces: Floats, holding: Floats) -> Floats:
        """(released, 12, cases): node less member end, given the q there would be with no gaps."""
        ends = self.statics[self.released] @ forces
        ends[:, :6] += holding
        return self.opening @ ends

    def start_movement(self, nodal: Floats, strained: Floats, holding: Floats) -> Floats:
        """The global movement (m, 6) of each member's start, given that of its joint.

        `strained` (m, d) is what the nodes impose less v0, and plus any padding's share.
        """
        picked = self.released
        forces = self.core[picked] @ strained[picked, :, None]
        gaps = self.gaps(forces, holding[picked, :, None])[:, :6, 0]
        moved = nodal.copy()
        moved[picked] -= to_global(self.structure.axis.end_axes[picked, 0], gaps)
        return moved


def _inverse(matrices: Floats) -> Floats:
    """Of positive definite matrices whose rows differ greatly in size."""
    root = np.sqrt(np.einsum("kii->ki", matrices))
    scale = root[:, :, None] * root[:, None]
    return np.linalg.inv(matrices / scale) / scale


def reference_stiffness(structure: Structure) -> float:
    """The greatest N/m of a member made no shorter than most; with none, that of a spring."""
    usual = structure.usual_length
    length = np.maximum(structure.axis.length, usual)[:, None]
    members = np.hstack([structure.rigidity[:, :1], 12 * structure.rigidity[:, 4:] / length**2])
    springs = np.vstack([structure.ground.stiffness, structure.joints.reshape(-1, 6)])
    for stiffness in members / length, springs / np.repeat([1, usual**2], 3):
        if greatest := np.max(stiffness, where=np.isfinite(stiffness), initial=0):
            return float(greatest)
    return 1e9


def _prismatic_loading(structure: Structure, spread: Spread, cases: int) -> tuple[Floats, Floats]:
    """The local movement of the end, and the force that holds the start: (m, 6, cases) each."""
    axes, length = structure.axis.axes, structure.axis.length[:, None]
    count, slots = len(axes), spread.member * cases + spread.case
    slanted, local = (np.flatnonzero(spread.mode == mode) for mode in (PROJECTED, LOCAL))
    first, last = spread.first[slanted], spread.last[slanted]
    heavier = np.where((norm(first) > norm(last))[:, None], first, last)
    share = projection(heavier, axes[spread.member[slanted], 0])
    tip, holding = np.zeros((2, count, 6, cases))
    axial, shear_y, shear_z, _, about_y, about_z = structure.compliance.T[..., None]
    # An even load, and one that rises from nothing: the integrals of x^k over each.
    for power, force in enumerate((spread.first.copy(), spread.last - spread.first)):
        if not force.any():
            continue
        force[slanted] *= share
        force[local] = to_global(axes[spread.member[local]], force[local])
        summed = sum_by(slots, force, count * cases).reshape(count, cases, 3)
        load = axes @ np.ascontiguousarray(summed.swapaxes(1, 2))
        total, first, second, third = (length ** (k + 1) / (k + 1 + power) for k in range(4))
        sag = (3 * length * second - third) / 6
        holding[:, :3] -= total[:, None] * load
        tip[:, 0] += axial * first * load[:, 0]
        for along, shear, about, bending, sign in (
            (1, shear_y, 5, about_z, 1),
            (2, shear_z, 4, about_y, -1),
        ):
            if (across := load[:, along]).any():
                tip[:, along] += (bending * sag + shear * first) * across
                tip[:, about] += sign / 2 * bending * second * across
                holding[:, about] -= sign * first * across
    return tip, holding
