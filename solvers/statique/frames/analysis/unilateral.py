"""Ties that go slack and supports that lift, as a linear complementarity problem.

A gap g opens in each where its force t would turn negative: t = t0 + M g ≥ 0, g ≥ 0, g·t = 0.
M comes from the one factored structure, so no guess of the active set can cycle or meet a
singular matrix. M is positive semidefinite, which makes this a non-negative least squares.
"""

import numpy as np
from scipy import linalg

from statique.core.arrays import Bools, Floats, Ints
from statique.core.errors import InputError, SolveError
from statique.frames.analysis.elements import reference_stiffness
from statique.frames.analysis.system import TOLERANCE, Response, System
from statique.frames.inputs.axis import dot

MOST_ONE_WAY = 1500
_NO_STIFFNESS = 1e-11
_AT_ONCE = 64


class OneWay:
    """Gaps and forces list the `ties` first, then the supports at `nodes`."""

    def __init__(self, system: System) -> None:
        self.system, structure = system, system.structure
        ground, kinematics = structure.ground, system.kinematics
        self.ties, self.nodes = np.flatnonzero(structure.ties), ground.nodes[ground.one_way]
        self.count = len(self.ties) + len(self.nodes)
        self._push = dot(kinematics.basis[self.nodes, :, :3], ground.axes[ground.one_way, 2:])
        own = np.r_[system.elements.stiffness[self.ties, 0, 0], ground.stiffness[ground.one_way, 2]]
        self._root = np.sqrt(np.minimum(own, reference_stiffness(structure)))
        unit = np.eye(self.count)
        columns = [
            self.forces(self.respond(unit[:, start : start + _AT_ONCE]))
            for start in range(0, self.count, _AT_ONCE)
        ]
        matrix = np.hstack(columns) / np.outer(self._root, self._root)
        values, vectors = linalg.eigh((matrix + matrix.T) / 2)
        self._loose = vectors[:, values < _NO_STIFFNESS]
        root = np.sqrt(np.maximum(values, _NO_STIFFNESS))[:, None]
        self._matrix, self._target = root * vectors.T, vectors.T / root

    def respond(self, gaps: Floats) -> Response:
        """To gaps (count, cases)."""
        system, ties = self.system, len(self.ties)
        deformation = np.zeros((*system.elements.basis.shape[:2], gaps.shape[1]))
        deformation[self.ties, 0] = -gaps[:ties]
        ground = np.zeros((*system.free.shape, gaps.shape[1]))
        ground[self.nodes] = self._push[..., None] * gaps[ties:, None]
        return system.respond(deformation, ground=ground)

    def forces(self, response: Response) -> Floats:
        """The mean tension of each tie and the push of each support."""
        ends = response.end_forces[self.ties]
        pushes = np.einsum("kd,kd...->k...", self._push, response.reaction[self.nodes])
        return np.concatenate([(ends[:, 6] - ends[:, 0]) / 2, pushes])

    def gaps(self, response: Response) -> Floats:
        """The gaps that one case opens."""
        forces = self.forces(response)
        if forces.min() >= -1e-12 * response.scale:
            return np.zeros(self.count)
        forces = forces / self._root / response.scale
        gaps = _least_squares(self._matrix, -self._target @ forces)[0]
        # One step on M itself takes out the stiffness that was lent to its null space.
        opened = self._matrix[:, gaps > 0]
        lent = _NO_STIFFNESS * self._loose @ (gaps @ self._loose)
        left = (forces - lent)[gaps > 0] + opened.T @ (self._matrix @ gaps)
        gaps[gaps > 0] -= np.linalg.solve(opened.T @ opened, left)
        return np.maximum(gaps, 0) * response.scale / self._root

    def settle(self, response: Response, gaps: Floats) -> tuple[Response, Floats | None]:
        """The response with the gaps open, and the movement (n, d) if they open without end."""
        if not gaps.any():
            return response, None
        opened = self.respond(gaps[:, None]).combined(np.ones(1))
        total = Response(*(a + b for a, b in zip(response, opened, strict=True)))
        total = total._replace(scale=response.scale)
        forces = self.forces(total)
        wrong = np.where(gaps > 0, np.abs(forces), -forces).max() > TOLERANCE * response.scale
        if wrong and not self.runs_free(gaps > 0):
            raise SolveError("Frame: no set of slack ties and lifted supports is in equilibrium.")
        return total, opened.movement if wrong else None

    def idle(self, response: Response) -> Bools:
        """Those that carry nothing."""
        return self.forces(response) <= TOLERANCE * response.scale

    def runs_free(self, idle: Bools) -> bool:
        """Whether the gaps of some idle ones can grow with nothing to resist."""
        if not (idle.any() and self._loose.size):
            return False
        strained = (np.eye(self.count) - self._loose @ self._loose.T)[:, idle]
        matrix = np.vstack([strained, np.ones(strained.shape[1])])
        return _least_squares(matrix, np.r_[np.zeros(self.count), 1])[1] < 1e-6

    def split(self, which: Bools) -> tuple[Ints, Ints]:
        """The members and the nodes that a mask picks."""
        return self.ties[which[: len(self.ties)]], self.nodes[which[len(self.ties) :]]


def refuse_too_many(count: int) -> None:
    if count > MOST_ONE_WAY:
        raise InputError(
            f"Frame: it has {count} ties and compression-only supports; the limit is "
            f"{MOST_ONE_WAY}. Make those that are always taut Bars, or check it in parts."
        )


def _least_squares(matrix: Floats, target: Floats) -> tuple[Floats, float]:
    from scipy.optimize import nnls

    try:
        return nnls(matrix, target, maxiter=30 * matrix.shape[1] + 100)
    except RuntimeError as error:
        raise SolveError("Frame: the search for slack ties and lifted supports failed.") from error
