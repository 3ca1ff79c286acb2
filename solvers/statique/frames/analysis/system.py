"""The direct stiffness method, linear and first order: K = Bᵀ k B, factored once for all cases.

Units are SI. A rigid member is solved with a small compliance whose deformation is then imposed
backwards until nothing changes (an augmented Lagrangian), which makes it rigid to round-off.
Mechanisms are pinned; a load that leans on such a pin cannot be carried.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.linalg import LinAlgError

from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError, SolveError
from statique.frames.analysis.actions import Actions
from statique.frames.analysis.elements import Elements
from statique.frames.analysis.kinematics import Kinematics, Looseness
from statique.frames.analysis.pieces import MemberPieces
from statique.frames.inputs.axis import carried, to_local
from statique.frames.inputs.structure import Structure, sum_by
from statique.frames.linalg.blocks import Blocks
from statique.frames.linalg.cholesky import Cholesky

TOLERANCE = 1e-6
"""The share of the forces at work that may be out of balance."""

_CONVERGED = 1e-11
_SUSPECT = 1e-11  # a relative eigenvalue of K below this calls for a search for mechanisms
_MOST_ROUNDS = 100


class Response(NamedTuple):
    """Linear in the loads. The last axis of each array is the case."""

    movement: Floats  # (n, d)
    basic: Floats  # (m, d) q
    end_forces: Floats  # (m, 12)
    deformation: Floats  # (m, d) v0
    reaction: Floats  # (n, d) from the supports, and from the pins of mechanisms
    scale: Floats  # the size of the forces at work

    def combined(self, factors: Floats) -> "Response":
        """One column, without its axis."""
        (used,) = np.nonzero(factors)
        if len(used) == 1 and factors[used[0]] == 1:
            return Response(*(values[..., used[0]] for values in self))
        *linear, scale = self
        summed = [(v.reshape(-1, len(factors)) @ factors).reshape(v.shape[:-1]) for v in linear]
        return Response(*summed, scale @ np.abs(factors))  # type: ignore[call-arg]


class System:
    """A structure, assembled and factored in space or in the plane with the given `normal`."""

    def __init__(self, structure: Structure, actions: Actions, normal: Floats | None) -> None:
        self.structure, self.actions, self.normal = structure, actions, normal
        self.elements = elements = Elements(structure, actions, normal)
        self.kinematics = kinematics = Kinematics(structure, elements, normal)
        blocks = kinematics.blocks
        matrix = kinematics.assemble(blocks, elements.stiffness @ blocks, kinematics.springs)
        self.free = ~(kinematics.held | kinematics.idle)
        self.loose = Looseness(np.zeros_like(self.free), np.zeros((*self.free.shape, 0)))
        factor = self._factored(matrix)
        if factor is None or not (kinematics.plainly_stable or self._is_firm(factor, matrix)):
            self.loose = kinematics.search()
            if self.loose.pins.any():
                self.free &= ~self.loose.pins
                factor = self._factored(matrix)
        if factor is None:
            raise SolveError(
                "Frame: its stiffnesses differ too much to be solved. Make very stiff or very "
                "short members Rigid, and remove springs or members that have next to no stiffness."
            )
        self.factor = factor

    def _factored(self, matrix: Blocks) -> Cholesky | None:
        try:
            return Cholesky(matrix, self.free, self.structure.nodes)
        except LinAlgError:
            return None

    def _is_firm(self, factor: Cholesky, matrix: Blocks) -> bool:
        """One step of inverse iteration: a singular K may well factor, thanks to round-off."""
        turning = self.elements.turning
        weight = np.einsum("nii->ni", matrix.own) @ (turning[:, None] == turning)
        weight = np.maximum(weight, 0)  # a hinge's nil stiffness can round to less
        trial = np.sqrt(weight) * np.random.default_rng(0).standard_normal(weight.shape)
        moved = factor.solve(trial[..., None])[..., 0]
        return bool(np.sum(trial * moved) >= _SUSPECT * np.sum(weight * moved**2))

    @cached_property
    def pieces(self) -> MemberPieces:
        """Of every member, for results between the nodes."""
        return MemberPieces(self.structure, self.actions, np.arange(len(self.structure.ends)))

    @cached_property
    def start_map(self) -> Floats:
        """(m, d, 6): the local movement of each member's start for each freedom of its node."""
        structure = self.structure
        basis = self.kinematics.basis[structure.ends[:, 0]]
        if structure.offsets.any():
            basis = carried(basis, structure.offsets[:, 0, None])
        return to_local(structure.axis.end_axes[:, :1], basis)

    def deformations(self, movement: Floats) -> Floats:
        """B u, for movements (n, d, cases)."""
        _, size, cases = movement.shape
        return (self.kinematics.matrix @ movement.reshape(-1, cases)).reshape(-1, size, cases)

    def solve_cases(self) -> Response:
        """The response to each case, with ties and supports working both ways."""
        actions, basis = self.actions, self.kinematics.basis
        loads, ground = (
            basis @ actions.on_nodes(table, len(basis)) if len(table.case) else None
            for table in (actions.nodal, actions.settlements)
        )
        return self.respond(*self.elements.loading(), loads, ground)

    def respond(
        self,
        deformation: Floats,
        holding: Floats | None = None,
        loads: Floats | None = None,
        ground: Floats | None = None,
    ) -> Response:
        """To v0 and the forces that hold the members' starts, nodal loads and settlements."""
        elements, kinematics = self.elements, self.kinematics
        count, _, cases = deformation.shape
        holding = np.zeros((count, 6, cases)) if holding is None else holding
        applied = -sum_by(self.structure.ends[:, 0], self.start_map @ holding, len(self.free))
        if loads is not None:
            applied += loads
        basic, movement = elements.fixed_forces(deformation, holding), np.zeros(applied.shape)
        springs = kinematics.springs[..., None]
        if ground is not None:
            movement += ground * kinematics.held[..., None]
            basic += elements.stiffness @ self.deformations(movement)
            applied += springs * ground
        unbalanced, scale = self._balance(movement, basic, applied)
        reaction = -unbalanced * ~self.free[..., None]
        if springs.any():
            reaction -= springs * (movement if ground is None else movement - ground)
        if self.loose.modes.size:  # the pins chose one of many positions: take the nearest
            weighted = self.loose.modes * kinematics.units[:, None] ** 2
            movement -= self.loose.modes @ np.tensordot(weighted, movement, ((0, 1), (0, 1)))
        end_forces = elements.statics @ basic
        end_forces[:, :6] += holding
        return Response(movement, basic, end_forces, deformation, reaction, scale)

    def _unbalanced(self, movement: Floats, basic: Floats, applied: Floats) -> Floats:
        kinematics = self.kinematics
        resisted = kinematics.matrix.T @ basic.reshape(-1, basic.shape[2])
        left = applied - resisted.reshape(applied.shape)
        return left - kinematics.springs[..., None] * movement if kinematics.springs.any() else left

    def size(self, forces: Floats, where: Floats | bool = True) -> Floats:
        """The norm of each case of forces (rows, d, cases), moments counting over a length."""
        weights = np.broadcast_to(where / self.kinematics.units**2, forces.shape[:2]).ravel()
        return np.sqrt(weights @ forces.reshape(len(weights), -1) ** 2)

    def _balance(self, movement: Floats, basic: Floats, applied: Floats) -> tuple[Floats, Floats]:
        """Updates u and q in place; returns what is left on the nodes, and the forces' size."""
        elements, rigid = self.elements, self.elements.rigid
        floor = self.size(applied) + TOLERANCE * self.size(basic) + 1e-100
        unbalanced = self._unbalanced(movement, basic, applied)
        corrected, step, last = np.zeros(basic[rigid].shape), np.zeros(basic[rigid].shape), np.inf
        for _ in range(_MOST_ROUNDS):
            moved = self.factor.solve(unbalanced)
            movement += moved
            basic += elements.stiffness @ self.deformations(moved)
            unbalanced = self._unbalanced(movement, basic, applied)
            scale = floor + self.size(basic)
            residual = float((self.size(unbalanced, self.free * 1.0) / scale).max())
            step = basic[rigid] - corrected
            drift = float((self.size(step) / scale).max()) if len(rigid) else 0.0
            error = max(residual, drift)
            if error < _CONVERGED or (error > last / 2 and drift < 1e3 * _CONVERGED):
                break
            last = error
            if elements.padding is not None and len(rigid):
                corrected += step
                basic[rigid] += elements.stiffness[rigid] @ (elements.padding[rigid] @ step)
                unbalanced = self._unbalanced(movement, basic, applied)
        if drift > TOLERANCE:
            raise InputError(
                f"Frame: rigid members ({self.structure.member_names.some(self._strained(step))}) "
                "lock each other, and cannot follow the movement imposed on them. "
                "Give one of them its real stiffness."
            )
        if not residual <= TOLERANCE:
            raise SolveError(
                f"Frame: the solution is out of balance by {residual:.0e} of the forces. Look for "
                "stiffnesses that differ hugely, or a shape that is almost a mechanism."
            )
        return unbalanced, scale

    def _strained(self, basic: Floats) -> Ints:
        """The rigid members that take a real share of some forces."""
        size = np.abs(basic / self.kinematics.units[:, None]).max(axis=(1, 2))
        return self.elements.rigid[size > 1e-4 * size.max()]

    @cached_property
    def undetermined(self) -> Ints:
        """Rigid members that lock each other, so that statics cannot share forces among them."""
        elements, rigid = self.elements, self.elements.rigid
        if elements.padding is None or not len(rigid):
            return rigid
        basic = np.zeros((*elements.basis.shape[:2], 1))
        trial = np.random.default_rng(0).standard_normal(basic[rigid].shape)
        trial *= self.kinematics.units[:, None]
        start, nothing = self.size(trial), np.zeros((*self.free.shape, 1))
        for _ in range(8):  # only a self-stress of rigid members survives these rounds
            basic[:] = 0
            basic[rigid] = elements.stiffness[rigid] @ (elements.padding[rigid] @ trial)
            moved = self.factor.solve(self._unbalanced(nothing, basic, nothing))
            trial = (basic + elements.stiffness @ self.deformations(moved))[rigid]
        return self._strained(trial) if self.size(trial) > TOLERANCE * start else rigid[:0]

    def leans_on_pins(self, response: Response) -> Floats | None:
        """The nodal loads (n, d) that a mechanism leaves uncarried in one case, if any."""
        loads = -response.reaction * ~(self.free | self.kinematics.held)
        return loads if self.size(loads[..., None])[0] > TOLERANCE * response.scale else None
