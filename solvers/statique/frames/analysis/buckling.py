"""The lowest elastic buckling factor: flexural, under the first-order axial forces.

A compression P on a slope θ acts as a couple P θ per metre. The slope of every member is expanded
in Legendre polynomials, and the slopes that such couples cause are found exactly by the member's
own flexibility. So no member needs dividing, whether it is curved, haunched, hinged or rigid.
The factor is 1/μ for the greatest eigenvalue μ of that map. Loads keep their direction, and
torsional and lateral-torsional modes are left to the member checks.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

from statique.core.arrays import Floats
from statique.core.errors import SolveError
from statique.frames.analysis.pieces import MemberPieces
from statique.frames.analysis.state import Field
from statique.frames.analysis.system import TOLERANCE, System
from statique.frames.inputs.axis import cross, dot, norm, to_global, to_local

_CLOSE = 1e-3  # a combination that cannot beat the lowest so far by this share is not solved
_SHIFT = 1e-4  # lets ARPACK's relative test end where the eigenvalue is nil
_FEW = 40


@dataclass(frozen=True, eq=False)
class Buckling:
    """`factor` is infinite where nothing is compressed, and NaN where the frame does not stand.

    `member` takes the largest part in the `mode` (n, 6), under the load named `load`.
    """

    factor: float
    load: str = ""
    member: int | None = None
    mode: Floats | None = None


class Thrusts(NamedTuple):
    """Compression at the points of the pieces, and on each rigid arm times its length."""

    name: str
    members: Floats
    arms: Floats


def thrusts(name: str, field: Field) -> Thrusts:
    structure, response = field.system.structure, field.response
    member, side = np.nonzero(structure.offsets.any(axis=2))
    local = response.end_forces.reshape(-1, 2, 6)[member, side, :3]
    force = to_global(structure.axis.end_axes[member, side], local)
    arms = np.maximum(dot(force, structure.offsets[member, side]), 0)
    axial = field.sampled[..., 0]
    return Thrusts(name, -axial * (np.abs(axial) > 1e-3 * TOLERANCE * response.scale), arms)


class Slopes:
    """The slopes of a system's members under couples along them, both as Legendre terms."""

    def __init__(self, system: System, pieces: MemberPieces, exempt_struts: bool) -> None:
        self.system, self.pieces, self.exempt_struts = system, pieces, exempt_struts
        shapes = legendre.legvander(2 * pieces.at - 1, pieces.order - 1)
        self.shapes = shapes
        unmix = np.linalg.inv(np.linalg.cholesky(self._products(np.ones(pieces.at.shape))))
        self.shapes = shapes @ unmix.swapaxes(1, 2)[pieces.owner]  # orthonormal on each member
        axes = system.structure.axis.axes
        about = np.eye(3)[1:, None] if system.normal is None else (axes @ system.normal)[None]
        self.about = np.broadcast_to(about, (len(about), len(axes), 3))[:, pieces.member, None]
        found = [
            self._clamped(axis * shape[..., None])
            for axis in self.about
            for shape in np.moveaxis(self.shapes, 2, 0)
        ]
        self.own = np.stack([slopes for slopes, _ in found], axis=2)
        self.nodal = system.kinematics.spread(np.stack([loads for _, loads in found], axis=1))
        self.nodal = sparse.vstack([self.nodal, self._arms()], format="csr")

    def _products(self, weight: Floats) -> Floats:
        weighted = self.shapes * (self.pieces.weights * weight)[..., None]
        return np.add.reduceat(weighted.swapaxes(1, 2) @ self.shapes, self.pieces.first)

    def _clamped(self, couple: Floats) -> tuple[Floats, Floats]:
        """With the nodes held: the slopes, and the loads (m, 2d) on the nodes."""
        system, pieces = self.system, self.pieces
        elements, along = system.elements, np.array([1.0, 0.0, 0.0])
        density = np.concatenate([0 * couple, to_global(pieces.axes, couple)], axis=-1)
        forces, total = pieces.resist(density)
        forces[..., :3] += cross(couple, along)  # the couple is a pair of shears
        deformation = dot(elements.basis, pieces.deform(pieces.compliance * forces)[1][:, None])
        holding = -to_local(system.structure.axis.end_axes[:, 0], total)
        basic = elements.fixed_forces(deformation[..., None], holding[..., None])[..., 0]
        forces += pieces.from_tip(np.einsum("md,mdi->mi", basic, elements.basis))
        strain = pieces.compliance * forces
        start = elements.start_movement(np.zeros(total.shape), -deformation, holding)
        turn = pieces.deform(strain)[0][..., 3:] + start[pieces.member, None, 3:]
        slope = dot(self.about, to_local(pieces.axes, turn) + cross(along, strain[..., :3]))
        terms = (slope * pieces.weights).swapaxes(0, 1) @ self.shapes
        loads = -np.einsum("md,mdi->mi", basic, system.kinematics.blocks)
        loads[:, : basic.shape[1]] -= dot(system.start_map, holding[:, None])
        return np.add.reduceat(terms, pieces.first).reshape(len(basic), -1), loads

    def _arms(self) -> sparse.csr_matrix:
        """Three rows a rigid arm: its slope for each freedom of its node."""
        structure, basis = self.system.structure, self.system.kinematics.basis
        member, side = np.nonzero(structure.offsets.any(axis=2))
        arm, node = structure.offsets[member, side], structure.ends[member, side]
        slopes = cross((arm / norm(arm)[:, None])[:, None], basis[node, :, 3:]).swapaxes(1, 2)
        size = basis.shape[1]
        columns = np.repeat(node[:, None] * size + np.arange(size), 3, axis=0)
        starts = np.arange(0, slopes.size + 1, size)
        shape = 3 * len(node), len(basis) * size
        return sparse.csr_matrix((slopes.ravel(), columns.ravel(), starts), shape=shape)

    def solve(self, load: Thrusts) -> Buckling:
        """For one set of axial forces."""
        system, pieces = self.system, self.pieces
        pressed = np.maximum.reduceat(load.members.max(axis=1), pieces.first) > 0
        if not (pressed.any() or load.arms.any()):
            return Buckling(np.inf)
        products = self._products(load.members)
        # A bar in tension only slows the search by bending, and it bends apart from the frame.
        straight = system.structure.bars & (~pressed | self.exempt_struts)
        products[straight, 1:] = products[straight, :, 1:] = 0
        count, order = products.shape[:2]
        inner, arms = self.own.shape[1] * count, np.repeat(load.arms, 3)

        def push(slopes: Floats) -> tuple[Floats, Floats]:
            couples = (slopes[:inner].reshape(count, -1, order) @ products).reshape(count, -1)
            loads = self.nodal.T @ np.r_[couples.ravel(), arms * slopes[inner:]]
            return couples, system.factor.solve(loads.reshape(*system.free.shape, 1))[..., 0]

        def again(slopes: Floats) -> Floats:
            couples, moved = push(slopes.ravel())
            found = self.nodal @ moved.ravel()
            found[:inner] += dot(self.own, couples[:, None]).ravel()
            return found

        value, slopes = _greatest(again, self.nodal.shape[0])
        if not value:
            return Buckling(np.inf)
        couples, moved = push(slopes)
        work = dot(couples, slopes[:inner].reshape(count, -1))
        return Buckling(
            1 / value, load.name, int(np.argmax(work)), system.kinematics.in_space(moved)
        )

    def lowest(self, loads: Iterable[Thrusts], best: Buckling) -> Buckling:
        """Branch and bound: the envelope of a group's compressions buckles before any of them."""
        ranked = sorted(
            loads, key=lambda t: -np.sum(np.maximum(t.members, 0) * self.pieces.weights)
        )
        groups = [ranked[1:], ranked[:1]]
        while groups:
            if not (group := groups.pop()):
                continue
            members = reduce(np.maximum, (load.members for load in group))
            arms = reduce(np.maximum, (load.arms for load in group))
            found = self.solve(Thrusts(group[0].name, members, arms))
            if len(group) == 1:
                best = min(best, found, key=lambda buckling: buckling.factor)
            elif found.factor < best.factor * (1 - _CLOSE):
                groups += [group[len(group) // 2 :], group[: len(group) // 2]]
        return best


def _greatest(operator: Callable[[Floats], Floats], size: int) -> tuple[float, Floats]:
    """The greatest eigenvalue of an operator whose eigenvalues are real, or 0, and its vector."""
    trial = np.random.default_rng(0).standard_normal(size)
    once = operator(trial)
    if not once.any():
        return 0.0, trial
    reach = float(norm(operator(once)) / norm(once)) or 1.0

    def scaled(vector: Floats) -> Floats:
        return operator(vector) / reach + _SHIFT * vector.ravel()

    if size <= _FEW:
        values, vectors = np.linalg.eig(np.stack([scaled(unit) for unit in np.eye(size)], axis=1))
    else:
        matrix = LinearOperator((size, size), scaled, dtype=float)
        try:
            values, vectors = eigs(matrix, 1, which="LR", v0=trial, ncv=14, tol=1e-5, maxiter=900)
        except ArpackError as error:
            raise SolveError(
                "Frame: the buckling factor did not converge. Make slender members in tension "
                "Ties or Bars."
            ) from error
    best = int(np.argmax(values.real))
    value = float(values[best].real) - _SHIFT
    return value * reach if value > 1e-10 else 0.0, vectors[:, best].real
