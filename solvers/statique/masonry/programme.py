"""The equilibrium programme: the safe theorem of masonry as a linear programme, solved by HiGHS.

A structure stands if some state in equilibrium with its loads meets every joint's conditions
(Lévy 1888, §556; Heyman's safe theorem). `minimise` and `maximise` find the extremes of any
linear quantity over those states: a thrust, or a load multiplier. `centre` and `balance` find the
state with the most margin. That is a ratio of linear forms, so they use Dinkelbach's iteration
(in the form of Crouzeix, Ferland and Schaible), which needs three to five solves.

Crushing enters as tangents, added only where a solution oversteps it, until none does.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import linprog

from statique.core.arrays import Floats, Ints
from statique.core.errors import SolveError
from statique.masonry import conditions
from statique.masonry.conditions import Conditions
from statique.masonry.joints import JointStates
from statique.masonry.material import Masonry
from statique.masonry.statics import Matrix, Statics

_OPTIMAL, _INFEASIBLE, _UNBOUNDED = 0, 2, 3
_TOLERANCE = 1e-9
_RESIDUAL = 1e-6
_MOST_ROUNDS = 60
_UNSETTLED = "The crushing limit did not settle. Try fewer joints."
_ENDLESS = 1e-7
"""A state whose fixed loads weigh less than this beside its joint forces has no finite thrust."""


@dataclass(frozen=True, eq=False)
class Optimum:
    """The extreme of a quantity. Where `value` is infinite there are no `unknowns`.

    `flow` (joints, 3) is the mechanism, from the duals: each joint's closing, slip and rotation,
    which do work with its N, T and N·e.
    """

    value: float
    unknowns: Floats | None = None
    flow: Floats | None = None

    def _moving(self, column: int) -> Ints:
        if self.flow is None:
            return np.empty(0, dtype=int)
        return np.flatnonzero(np.abs(self.flow[:, column]) > 1e-7 * np.abs(self.flow).max())

    @property
    def hinges(self) -> Ints:
        return self._moving(2)

    @property
    def slips(self) -> Ints:
        return self._moving(1)


@dataclass(frozen=True, eq=False)
class Margin:
    """The least ratio of demand to capacity, and its state.

    `unknowns` is None where the ratio is only approached as the thrust grows without end.
    """

    ratio: float
    unknowns: Floats | None


class Programme:
    """The states of one structure. `strength` and `friction` override the masonry's by joint.

    A `zone` is the share of each joint's depth open to the thrust: one number, or one a joint.
    """

    def __init__(
        self,
        statics: Statics,
        masonry: Masonry,
        strength: ArrayLike | None = None,
        friction: ArrayLike | None = None,
    ) -> None:
        self.statics, self._block = statics, masonry.stress_block
        self._joints = len(statics.depth)
        self._sparse = sparse.issparse(statics.normal)
        moment = _scale_rows(statics.moment, 2 / statics.depth)
        forces = self._stack([statics.normal, statics.shear, moment])
        self._force, self._columns = self._scales(forces)
        self._forces = _scale_columns(forces, self._columns / self._force)
        self._limits = self._normalised(statics.limits)
        self._balances = self._normalised(statics.balances)
        self._strength = self._by_joint(masonry.stress_limit if strength is None else strength)
        self._friction = self._by_joint(masonry.friction_limit if friction is None else friction)
        self._squash = self._strength * statics.depth * statics.width / self._force
        self._sliding = conditions.sliding(self._friction)
        self._tangents, self._capped = conditions.NONE, False
        self._crushed: tuple[Ints, Floats, Floats] | None = None
        self._bounds = np.tile([-np.inf, np.inf], (len(self._columns), 1))
        if statics.non_negative is not None:
            self._bounds[np.flatnonzero(statics.non_negative), 0] = 0.0

    def states(self, unknowns: Floats) -> JointStates:
        return self.statics.states(unknowns, self._block)

    def minimise(self, objective: ArrayLike, zone: ArrayLike = 1.0) -> Optimum | None:
        """The least of `objective @ unknowns`, or None where no state fits."""
        weights = np.asarray(objective, dtype=float)
        cost = np.append(weights, 0.0) * self._columns
        size = np.abs(cost).max() or 1.0
        bounds = self._bounds.copy()
        bounds[-1] = 1.0
        fixed = conditions.opening(self._by_joint(zone)) + self._sliding
        for rounds in range(_MOST_ROUNDS):
            rows = fixed + self._tangents
            upper = self._stack([self._matrix(rows), self._limits])
            found = _solve(cost / size, upper, self._balances, 0.0, bounds)
            if found.status == _INFEASIBLE:
                return None
            if found.status == _UNBOUNDED:
                if not self._cap_normal_forces():
                    return Optimum(-math.inf)
            elif not self._cut(found.x, 1.0, rounds=rounds):
                unknowns = self._unknowns(found.x)
                return Optimum(float(weights @ unknowns), unknowns, self._flow(found, rows, size))
        raise SolveError(_UNSETTLED)

    def maximise(self, objective: ArrayLike, zone: ArrayLike = 1.0) -> Optimum | None:
        """The greatest of `objective @ unknowns`, or None where no state fits."""
        least = self.minimise(-np.asarray(objective, dtype=float), zone)
        return least and Optimum(**{**vars(least), "value": -least.value})

    def shortfall(self, zone: ArrayLike, near: "Programme | None" = None) -> float:
        """A nearly smooth measure that is zero or less exactly where some state fits.

        `near` is a like structure, just solved: its state says where to try tangents first.
        """
        if near is not None and near._crushed is not None and near._joints == self._joints:
            joint, side, normal = near._crushed
            load = normal / (self._force * self._squash[joint])
            self._tangents += conditions.crushing(
                joint, side, load, self._squash[joint], self._block
            )
        frictional = conditions.opening(self._by_joint(zone)) + self._sliding
        for _ in range(_MOST_ROUNDS):
            rows = frictional + self._tangents
            point = self._step(rows, None, conditions.NONE, False)
            if point is None:
                return math.inf
            bound = float(self._weigh(point, rows, rows.demand - rows.capacity).max())
            enough = bound + 0.05 * abs(bound)
            if not self._cut(point, 1.0, enough):
                if len(self._tangents) and point[-1] > _ENDLESS:
                    joint = np.flatnonzero(np.isfinite(self._squash))
                    normal, _, moment = self._resolve(point)[:, joint] * self._force / point[-1]
                    self._crushed = joint, np.where(moment < 0, -1.0, 1.0), normal
                return enough
        raise SolveError(_UNSETTLED)

    def centre(self, limited: bool = True) -> Margin | None:
        """The state that fits the narrowest zone, whose inverse is the geometric factor.

        It respects sliding and crushing if `limited`. None where there is no such state.
        """
        opening = conditions.opening(np.ones(self._joints))
        fixed = self._sliding if limited else conditions.NONE
        point = self._pressed_state(opening, fixed, limited)
        if point is None:
            return None
        ratio = self._ratio(point, opening)
        for _ in range(_MOST_ROUNDS):
            if ratio < _TOLERANCE:
                break
            step = self._step(opening.scaled(ratio), point, fixed, limited)
            better = math.inf if step is None else self._ratio(step, opening)
            if step is None or better >= ratio:
                break
            point, ratio, gain = step, better, 1 - better / ratio
            # The error left is of the order of the last gain squared.
            if gain < 1e-5:
                break
        return self._margin(point, ratio)

    def balance(self, zone: ArrayLike, start: Floats) -> Margin:
        """The state of least utilisation, counting opening, sliding and crushing alike.

        `start` is any state that lies inside every joint.
        """
        frictional = conditions.opening(self._by_joint(zone)) + self._sliding
        point = np.append(start, 1.0) / self._columns
        point /= self._resolve(point)[0].mean()
        ratio = self._utilisation(point, frictional)
        for _ in range(_MOST_ROUNDS):
            if not _TOLERANCE < ratio < math.inf:
                break
            self._cut(point, 0.9 * ratio)
            rows = frictional + self._tangents
            step = self._step(rows.scaled(ratio), point, conditions.NONE, False)
            if step is None or self._ratio(step, rows) > ratio * (1 - 1e-7):
                break
            better = self._utilisation(step, frictional)
            if better < ratio:
                point, ratio = step, better
            elif not self._cut(step, ratio):
                break
        return self._margin(point, ratio)

    def nearest_the_middle(self) -> Floats:
        """The state of least squared moments, which takes no programme and heeds no limit."""
        return self._unknowns(self._fitted())

    def _fitted(self) -> Floats:
        moments = self._forces[2 * self._joints :]
        return np.append(np.linalg.lstsq(moments[:, :-1], -moments[:, -1], rcond=None)[0], 1)

    def _pressed_state(
        self, opening: Conditions, fixed: Conditions, crushes: bool
    ) -> Floats | None:
        """A state that presses on every joint, for the iteration to start from."""
        bound = np.isfinite(self._bounds).any() or self._limits.shape[0] or self._balances.shape[0]
        if not (self._sparse or bound or crushes):
            fitted = self._fitted()
            if math.isfinite(self._ratio(fitted, opening)) and self._resolve(fitted)[0].min() > 0:
                return fitted / self._resolve(fitted)[0].mean()
        # The wider the zone, the more a step favours compression everywhere.
        for zone in (1 / 3, 3.0, 1e3):
            point = self._step(opening.scaled(zone), None, fixed, crushes)
            if point is None or math.isfinite(self._ratio(point, opening)):
                return point
        return None

    def _step(
        self, eased: Conditions, last: Floats | None, fixed: Conditions, crushes: bool
    ) -> Floats | None:
        """The state that gains most on the `eased` rows, each relative to its `last` capacity.

        The fixed loads get a multiplier too and the mean normal force is held at one, so that a
        thrust without end is an ordinary point.
        """
        relief = np.ones(len(eased)) if last is None else self._weigh(last, eased, eased.capacity)
        relief = np.maximum(relief / relief.max(), 1e-6)
        mean_normal = self._forces[: self._joints].mean(axis=0).reshape(1, -1)
        equal = self._with_column(self._stack([mean_normal, self._balances]), np.empty(0))
        target = np.r_[1.0, np.zeros(equal.shape[0] - 1)]
        # The opening rows bound the gain. A large finite bound on it can stall HiGHS.
        bounds = np.vstack([self._bounds[:-1], [0.0, np.inf], [-np.inf, np.inf]])
        cost = np.r_[np.zeros(len(self._columns)), 1.0]
        for rounds in range(_MOST_ROUNDS):
            rows = eased + fixed + (self._tangents if crushes else conditions.NONE)
            upper = self._with_column(self._stack([self._matrix(rows), self._limits]), -relief)
            found = _solve(cost, upper, equal, target, bounds)
            if found.status != _OPTIMAL:
                return None
            if not (crushes and self._cut(found.x[:-1], 1.0, rounds=rounds)):
                return np.asarray(found.x[:-1])
        raise SolveError(_UNSETTLED)

    def _cut(
        self, point: Floats, utilisation: float, allowed: float = 0.0, rounds: int = 0
    ) -> bool:
        """Adds tangents where a state's stress is over `utilisation`; False if it is nowhere.

        Where the optimum is not unique, solutions can wander along the limit for many `rounds`.
        The tangents are then drawn a little inside it, by 0.1 % of the strength at most.
        """
        finite = np.flatnonzero(np.isfinite(self._squash))
        if not len(finite):
            return False
        if point[-1] < _ENDLESS:
            return self._cap_normal_forces()
        forces = self._resolve(point)[:, finite]
        squash = self._squash[finite] * point[-1] * utilisation
        noise = 10 * _TOLERANCE * max(np.abs(forces[0]).max(), 1.0)
        over = conditions.crushing_excess(forces, squash, self._block) > allowed + noise
        inside = 0.0 if rounds < 10 else min(1e-6 * 2 ** (rounds - 10), 1e-3)
        # Tangents on either side of the present force spare most further rounds.
        for spread in (1.0, 0.9, 1.1) if over.any() else ():
            load = spread * forces[0, over] / squash[over]
            side = np.where(forces[2, over] < 0, -1.0, 1.0)
            self._tangents += conditions.crushing(
                finite[over], side, load, (1 - inside) * self._squash[finite[over]], self._block
            )
        return bool(over.any())

    def _cap_normal_forces(self) -> bool:
        """Adds the tangents that bound N itself; False if there are none left to add."""
        joint = np.tile(np.flatnonzero(np.isfinite(self._squash)), 2)
        side = np.repeat([1.0, -1.0], len(joint) // 2)
        caps = conditions.crushing(
            joint, side, np.ones(len(joint)), self._squash[joint], self._block
        )
        fresh = len(caps) > 0 and not self._capped
        if fresh:
            self._tangents, self._capped = self._tangents + caps, True
        return fresh

    def _resolve(self, point: Floats) -> Floats:
        return np.asarray(self._forces @ point).reshape(3, -1)

    def _weigh(self, point: Floats, rows: Conditions, weights: Floats) -> Floats:
        forces = self._resolve(point)[:, rows.joint].T
        return np.sum(weights[:, :3] * forces, axis=1) + weights[:, 3] * point[-1]

    def _ratio(self, point: Floats, rows: Conditions) -> float:
        demand, capacity = (self._weigh(point, rows, w) for w in (rows.demand, rows.capacity))
        carried = capacity > 1e-12
        if (demand[~carried] > 1e-12).any() or (capacity < -1e-12).any():
            return math.inf
        return float(np.max(demand[carried] / capacity[carried], initial=0.0))

    def _utilisation(self, point: Floats, frictional: Conditions) -> float:
        ratio, finite = self._ratio(point, frictional), np.isfinite(self._strength)
        if not finite.any():
            return ratio
        if point[-1] < _ENDLESS:
            return math.inf
        stress = self.states(self._unknowns(point)).max_stress[finite]
        return max(ratio, float(np.max(stress / self._strength[finite])))

    def _margin(self, point: Floats, ratio: float) -> Margin:
        return Margin(ratio, None if point[-1] < _ENDLESS else self._unknowns(point))

    def _unknowns(self, point: Floats) -> Floats:
        return point[:-1] * self._columns[:-1] / point[-1]

    def _flow(self, found: Any, rows: Conditions, size: float) -> Floats:
        duals = -size * found.ineqlin.marginals
        flow = np.zeros((self._joints, 3))
        weights = (rows.demand - rows.capacity)[:, :3] * duals[: len(rows), None]
        np.add.at(flow, rows.joint, weights / self._force)
        flow[:, 2] *= 2 / self.statics.depth
        return flow

    def _matrix(self, rows: Conditions) -> Matrix:
        weights = rows.demand - rows.capacity
        picked = rows.joint[:, None] + self._joints * np.arange(3)
        if not self._sparse:
            matrix = np.einsum("rk,rkc->rc", weights[:, :3], self._forces[picked])
            matrix[:, -1] += weights[:, 3]
            return matrix
        columns = np.c_[picked, np.full(len(rows), 3 * self._joints)].ravel()
        chooser = sparse.csr_matrix(
            (weights.ravel(), columns, np.arange(0, len(columns) + 1, 4)),
            shape=(len(rows), 3 * self._joints + 1),
        )
        return chooser @ self._stack([self._forces, np.eye(1, len(self._columns))[:, ::-1]])

    def _by_joint(self, values: ArrayLike) -> Floats:
        return np.broadcast_to(np.asarray(values, dtype=float), self._joints)

    def _stack(self, blocks: list[Matrix]) -> Matrix:
        if self._sparse:
            return sparse.vstack([sparse.csr_matrix(block) for block in blocks], format="csr")
        return np.vstack([b.toarray() if sparse.issparse(b) else b for b in blocks])

    def _with_column(self, matrix: Matrix, head: Floats) -> Matrix:
        column = np.r_[head, np.zeros(matrix.shape[0] - len(head))][:, None]
        if self._sparse:
            return sparse.hstack([matrix, sparse.csr_matrix(column)], format="csr")
        return np.hstack([matrix, column])

    def _scales(self, forces: Matrix) -> tuple[float, Floats]:
        """A typical force, and the size of each unknown that gives joint forces like it."""
        statics = self.statics
        sizes = _largest(forces[: 2 * self._joints], axis=0)
        sizes = np.where(sizes > 0, sizes, _largest(forces, axis=0))
        own_rows = [rows for rows in (statics.balances, statics.limits) if rows is not None]
        for rows in own_rows:
            sizes = np.where(sizes > 0, sizes, _largest(rows, axis=0))
        sizes[sizes == 0] = 1.0
        return float(sizes[-1]), sizes[-1] / sizes

    def _normalised(self, rows: Matrix | None) -> Matrix:
        if rows is None:
            return np.empty((0, len(self._columns)))
        scaled = _scale_columns(rows, self._columns)
        sizes = _largest(scaled, axis=1)
        sizes[sizes == 0] = 1.0
        return self._stack([_scale_rows(scaled, 1 / sizes)])


def _largest(matrix: Matrix, axis: int) -> Floats:
    if sparse.issparse(matrix):
        return np.asarray(abs(matrix).max(axis=axis).toarray(), dtype=float).ravel()
    return np.asarray(np.abs(matrix).max(axis=axis, initial=0.0), dtype=float)


def _scale_rows(matrix: Matrix, factors: Floats) -> Matrix:
    return sparse.diags(factors) @ matrix if sparse.issparse(matrix) else matrix * factors[:, None]


def _scale_columns(matrix: Matrix, factors: Floats) -> Matrix:
    return (matrix @ sparse.diags(factors)).tocsr() if sparse.issparse(matrix) else matrix * factors


def _solve(cost: Floats, upper: Matrix, equal: Matrix, target: Any, bounds: Floats) -> Any:
    """Minimises `cost @ x` with `upper @ x ≤ 0` and `equal @ x = target`, and checks the answer."""
    targets = np.zeros(equal.shape[0]) + target
    tolerances = dict.fromkeys(
        ("primal_feasibility_tolerance", "dual_feasibility_tolerance"), _TOLERANCE
    )
    # Presolve costs more than it saves on these programmes, so it is only the second try.
    # HiGHS may need its own, looser tolerances to prove that there is no solution.
    for presolve, limits in ((False, tolerances), (True, tolerances), (False, {})):
        options = {"presolve": presolve, **limits}
        found = linprog(
            cost, upper, np.zeros(upper.shape[0]), equal, targets, bounds, "highs", options=options
        )
        if found.status in (_INFEASIBLE, _UNBOUNDED):
            return found
        if found.status == _OPTIMAL:
            residual = np.r_[upper @ found.x, np.abs(equal @ found.x - targets)].max()
            if residual <= _RESIDUAL * max(np.abs(found.x).max(), 1.0):
                return found
    raise SolveError(f"The equilibrium programme has no reliable solution: {found.message}")
