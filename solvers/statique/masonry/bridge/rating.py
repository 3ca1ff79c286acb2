"""The adequacy factor: how many times the factored traffic a bridge carries, at each position.

A lane load acts only where it is unfavourable, and some codes drop the favourable axles. A
mechanism tells which those are, so the pattern follows it until it settles. Every mechanism that
is found is also kept, and tried by virtual work at every other position.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from statique.core.arrays import Bools, Floats
from statique.core.errors import SolveError
from statique.core.progress import Progress
from statique.loads.traffic import Train
from statique.masonry.bridge import permanent
from statique.masonry.bridge.assembly import Assembly
from statique.masonry.bridge.exchange import FAR, Exchange
from statique.masonry.joints import JointStates

_CELLS = 24
"""Lengths of road to a span, each with its lane load on or off."""

MOST_POSITIONS = 20_000

_STEPS, _FEWEST_STEPS = 40, 10
"""Positions to the shortest span."""

_MOST_PATTERNS = 12
_REFINED, _ZOOMS = 4, 6


@dataclass(frozen=True, eq=False)
class Trial:
    """A train with its middle at `position`, of which the shares `axles` and `lane` act.

    `unknowns` and `flow` are the state and the mechanism, which an infinite factor has not.
    """

    train: Train
    position: float
    axles: Floats
    lane: Floats
    factor: float
    weight: float = 1.0
    unknowns: Floats | None = None
    flow: Floats | None = None


@dataclass(frozen=True, eq=False)
class BridgeCollapse:
    """The bridge at the point of collapse, with the middle of the `train` at `position`.

    factor      the multiple of the factored train; infinite, with no state, where none is too much
    weight      the factor on the permanent loads
    axles       rows (x, force), and `lane` rows (start, end, line load), before any factor
    live        the wrench of the factored train on each block
    joints      the forces at collapse; `hinges` and `slips` number the joints that move
    struts      the force in each tie and each layer of backing and fill
    velocities  of each block (x, z, anticlockwise spin), for unit work by the factored train
    """

    factor: float
    position: float
    train: Train
    weight: float
    axles: Floats
    lane: Floats
    live: Floats
    joints: JointStates | None = None
    hinges: tuple[int, ...] = ()
    slips: tuple[int, ...] = ()
    struts: Floats | None = None
    velocities: Floats | None = None
    spans: tuple[int, ...] = ()


class Rater:
    """Holds what all positions share, and the mechanisms found so far."""

    def __init__(self, assembly: Assembly, resting: Floats | None = None) -> None:
        """`resting` is a state under the heavy permanent loads."""
        self.assembly, bridge, joints = assembly, assembly.bridge, assembly.joints
        self._unit = -assembly.dead[:, 1].sum() / len(assembly.rings)
        self._rows = np.r_[np.ones(2 * len(joints)), 2 / joints.depth]
        forces = sparse.diags(self._rows) @ assembly.forces
        self._columns = np.ones(forces.shape[1])
        self._columns[2 : assembly.redundants : 3] = [ring.span for ring in assembly.rings]
        self._forces = forces @ sparse.diags(self._columns)
        self._live = (sparse.diags(self._rows) @ assembly.carry @ assembly.bearing).tocsr()
        self._influence = self._live.T.tocsr()
        self._resting = np.zeros(len(self._columns))
        if resting is not None:
            self._resting[: len(resting)] = resting / bridge.factors.permanent
        crushes = np.isfinite(assembly.strength(1.0)).any() or assembly.still > assembly.redundants
        weights = (
            bridge.factors.favourable,
            bridge.factors.permanent if crushes else bridge.factors.favourable,
        )
        self._solvers = {weight: self._solver(weight) for weight in dict.fromkeys(weights)}
        self._known: dict[tuple[float, ...], int] = {}
        self._capacities = np.empty((0, len(assembly.cover.bays[1]) * 2))
        self._lane_work = np.empty((0, len(self.cells) - 1))

    @classmethod
    def of(cls, assembly: Assembly) -> "Rater | None":
        """None where the bridge falls under self-weight, which a load might steady."""
        return cls(assembly) if permanent.stands(assembly) else None

    def _solver(self, weight: float) -> Exchange:
        assembly, joints = self.assembly, self.assembly.joints
        lower = np.where(np.arange(len(assembly.upper)) < assembly.redundants, -math.inf, 0.0)
        return Exchange(
            self._forces,
            self._rows * (assembly.carry @ assembly.dead.ravel()) * weight / self._unit,
            np.array([lower, assembly.upper / self._unit]),
            assembly.strength(weight) * joints.depth * joints.width / self._unit,
            assembly.friction,
            assembly.bridge.masonry.stress_block,
        )

    @cached_property
    def cells(self) -> Floats:
        ends = self.assembly.cover.skyline[[0, -1], 0]
        return np.linspace(ends[0], ends[1], _CELLS * len(self.assembly.rings) + 1)

    @cached_property
    def _cell_loads(self) -> Floats:
        """The loads on the bays from 1 N/m on each cell."""
        step = self.cells[1] - self.cells[0]
        return step * self.assembly.cover.unit_loads(self.cells[:-1] + step / 2, step)

    def _scale(self, train: Train) -> float:
        bridge = self.assembly.bridge
        return (bridge.factors.traffic or train.factor) * bridge.width / bridge.carrying_width

    def _axle_loads(self, train: Train, position: float) -> Floats:
        x = position - train.length / 2 + train.offsets
        unit = self.assembly.cover.unit_loads(x, self.assembly.bridge.contact_length)
        return self._scale(train) * train.loads[:, None] * unit

    def _open_cells(self, train: Train, position: float) -> Floats:
        """The factored lane load that each cell may take."""
        clear = 0.0 if train.clearance is None else train.length / 2 + train.clearance
        taken = np.diff(np.clip(self.cells, position - clear, position + clear))
        return self._scale(train) * train.lane * (1 - taken / np.diff(self.cells))

    def trial(self, train: Train, position: float, last: Trial | None = None) -> Trial:
        """The worst pattern of one rigid train. `last` is what an earlier search found there."""
        loads, lane = self._axle_loads(train, position), self._open_cells(train, position)
        whole = np.ones(len(loads))
        if train.relieving and not train.lane:
            return last or self._solve(train, position, loads, whole, 0 * lane)
        best = last
        for _ in range(_MOST_PATTERNS):
            on_axles = self._capacities @ loads.T
            counted = np.ones_like(on_axles) if train.relieving else on_axles > 0
            work = np.sum(counted * on_axles, axis=1) + np.maximum(self._lane_work, 0) @ lane
            if (
                best is not None
                and float(work.max(initial=0.0)) * min(best.factor, 1e300) <= 1 + 1e-5
            ):
                break
            pattern = whole, lane
            if work.max(initial=0.0) > 0:
                pattern = counted[work.argmax()], lane * (self._lane_work[work.argmax()] > 0)
            if best is not None and all(map(np.array_equal, pattern, (best.axles, best.lane))):
                break
            found = self._solve(train, position, loads, *pattern)
            self._remember(found, loads)
            if best is not None and found.factor >= best.factor:
                break
            best = found
        assert best is not None
        return best

    def _remember(self, trial: Trial, axle_loads: Floats) -> None:
        """Keeps a mechanism as the inverse of the factor at which each load would drive it."""
        if trial.flow is None or trial.factor <= 0:
            return
        work = self._influence @ trial.flow.ravel()
        work /= trial.factor * (work @ self._loads(axle_loads, trial.axles, trial.lane))
        work[np.abs(work) < 1e-6 * np.abs(work).max()] = 0.0
        size = np.abs(trial.flow).max(axis=0)
        key = (trial.weight, *np.flatnonzero(size > 1e-5 * size.max()).tolist())
        row = self._known.setdefault(key, len(self._known))
        if row == len(self._capacities):
            self._capacities, self._lane_work = (
                np.vstack([held, np.zeros((64, held.shape[1]))])
                for held in (self._capacities, self._lane_work)
            )
        self._capacities[row], self._lane_work[row] = work, self._cell_loads @ work

    def _loads(self, axle_loads: Floats, axles: Floats, lane: Floats) -> Floats:
        return axles @ axle_loads + (lane @ self._cell_loads if lane.any() else 0.0)

    def _solve(
        self, train: Train, position: float, axle_loads: Floats, axles: Floats, lane: Floats
    ) -> Trial:
        loads = self._loads(axle_loads, axles, lane)
        best = Trial(train, position, axles, lane, math.inf)
        size = loads[: len(loads) // 2].sum()
        if size <= 0 or not (live := self._live @ loads / size).any():
            return best
        for weight, solver in self._solvers.items():
            if best.unknowns is not None:
                # More weight, carried as it is at rest, seldom takes a joint past its limit.
                heavier = best.unknowns + (weight - best.weight) * self._resting
                if solver.fits(
                    np.r_[heavier / self._columns, best.factor * size] / self._unit, live
                ):
                    break
            found = solver.solve(live)
            if found is not None and np.abs(found.point).max() < FAR / 2:
                unknowns = found.point[:-1] * self._columns * self._unit
                answer = float(found.point[-1] * self._unit / size), unknowns, found.flow
            else:
                answer = self._from_scratch(weight, loads)
            if answer[0] < best.factor:
                best = Trial(train, position, axles, lane, max(answer[0], 0.0), weight, *answer[1:])
        if best.unknowns is not None:
            self._states(best, best.unknowns, loads)
        return best

    def _from_scratch(self, weight: float, loads: Floats) -> tuple[float, Floats, Floats]:
        live = (self.assembly.bearing @ loads).reshape(-1, 3)
        multiplier = np.arange(len(self._columns) + 1) == len(self._columns)
        found = self.assembly.programme(weight, live, passive=True).maximise(multiplier)
        if found is None:
            raise SolveError("Bridge: it stands, and yet no state was found for its traffic.")
        if found.unknowns is None or found.flow is None:
            return math.inf, np.empty(0), np.empty(0)
        return found.value, found.unknowns[:-1], found.flow.T / self._rows.reshape(3, -1)

    def _states(self, trial: Trial, unknowns: Floats, loads: Floats) -> JointStates:
        live = (self.assembly.bearing @ loads).reshape(-1, 3)
        return self.assembly.states(
            unknowns, trial.weight * self.assembly.dead + trial.factor * live
        )

    def worst(self, trains: Sequence[Train], position: float) -> Trial:
        return min((self.trial(train, position) for train in trains), key=lambda t: t.factor)

    def places(self, trains: Sequence[Train]) -> Floats:
        """From the first touch of the longest train to its last."""
        bridge, (start, end) = self.assembly.bridge, self.cells[[0, -1]]
        reach = max(train.length for train in trains) / 2
        spans = (end - start + 2 * reach) / min(ring.span for ring in self.assembly.rings)
        count = bridge.positions or min(math.ceil(_STEPS * spans) + 1, 4000)
        # Coarser steps could carry the train past its worst place unseen.
        least = min(math.ceil(_FEWEST_STEPS * spans) + 1, MOST_POSITIONS)
        return np.linspace(start - reach, end + reach, max(count, least))

    def sweep(self, trains: Sequence[Train], progress: Progress) -> tuple[Floats, Trial]:
        """The least factor at each position, as rows (x, factor), and the worst trial of all."""
        places = self.places(trains)
        self._seed(trains)
        runs: list[list[Trial]] = []
        for done, train in enumerate(trains):
            runs.append([])
            for index, x in enumerate(places):
                share = (done + index / len(places)) / len(trains)
                progress(0.85 * share, f"Moving {train.name} across the bridge")
                runs[-1].append(self.trial(train, float(x)))
        best = []
        for index, column in enumerate(zip(*runs, strict=True)):
            progress(0.85 + 0.1 * index / len(places), "Trying each mechanism at each position")
            again = (self.trial(t.train, t.position, t) for t in column)
            best.append(min(again, key=lambda t: t.factor))
        factors = np.array([trial.factor for trial in best])
        padded = np.r_[math.inf, factors, math.inf]
        dips = np.flatnonzero((factors <= padded[:-2]) & (factors < padded[2:]))
        dips = dips[factors[dips] < 1.2 * factors.min()]
        for dip in dips[np.argsort(factors[dips])][:_REFINED]:
            progress(0.95, "Closing in on the worst position")
            best.append(self._refined(best[dip], places[1] - places[0]))
        best.sort(key=lambda trial: trial.position)
        curve = np.array([(trial.position, trial.factor) for trial in best])
        # Mirror images tie, and round-off must not choose between them.
        worst = int(np.argmax(curve[:, 1] <= curve[:, 1].min() * (1 + 1e-7)))
        return curve[np.diff(curve[:, 0], prepend=-math.inf) > 0], best[worst]

    def _seed(self, trains: Sequence[Train]) -> None:
        """Mechanisms of the lane load alone, which the axles' own may never lead to."""
        if (train := next((t for t in trains if t.lane or not t.relieving), None)) is None:
            return
        crowns, middles = self.assembly.cover.crowns, (self.cells[:-1] + self.cells[1:]) / 2
        marks = np.r_[-math.inf, np.sort(np.r_[crowns, (crowns[:-1] + crowns[1:]) / 2]), math.inf]
        loads, axles = self._axle_loads(train, 0.0), np.zeros(len(train.loads))
        for first in range(len(marks) - 1):
            for halves in (1,) if first % 2 else (1, 2, 4):
                last = marks[min(first + halves, len(marks) - 1)]
                lane = 1.0 * ((middles > marks[first]) & (middles < last))
                self._remember(self._solve(train, 0.0, loads, axles, lane), loads)

    def _refined(self, best: Trial, step: float) -> Trial:
        for _ in range(_ZOOMS):
            step /= 2
            tried = [self.trial(best.train, best.position + way * step) for way in (-1, 1)]
            best = min(best, *tried, key=lambda trial: trial.factor)
        return best

    def describe(self, trial: Trial) -> BridgeCollapse:
        assembly, train = self.assembly, trial.train
        loads = self._loads(self._axle_loads(train, trial.position), trial.axles, trial.lane)
        x = trial.position - train.length / 2 + train.offsets
        lane = np.c_[self.cells[:-1], self.cells[1:], trial.lane / self._scale(train)]
        live = (assembly.bearing @ loads).reshape(-1, 3)
        loading = np.c_[x, train.loads][trial.axles > 0], lane[lane[:, 2] > 1e-9 * train.lane], live
        head = trial.factor, trial.position, train, trial.weight, *loading
        if trial.unknowns is None or trial.flow is None:
            return BridgeCollapse(*head)
        flow = np.where(np.abs(trial.flow) > 1e-5 * np.abs(trial.flow).max(), trial.flow, 0.0)
        velocities = (assembly.carry.T @ (self._rows * flow.ravel())).reshape(-1, 3)
        velocities /= np.sum(velocities * live)
        spans = [
            part.index
            for part in assembly.parts
            if part.kind == "span" and flow[:, part.joints].any()
        ]
        unknowns = self._eased(trial, trial.unknowns, loads, spans, velocities)
        hinges, slips = (tuple(np.flatnonzero(flow[row]).tolist()) for row in (2, 1))
        states, struts = self._states(trial, unknowns, loads), unknowns[assembly.redundants :]
        return BridgeCollapse(*head, states, hinges, slips, struts, velocities, tuple(spans))

    def _eased(
        self, trial: Trial, unknowns: Floats, loads: Floats, moving: list[int], velocities: Floats
    ) -> Floats:
        """Moves each span that stays put, and fill that is not squeezed, towards rest."""
        assembly, solver = self.assembly, self._solvers[trial.weight]
        live = self._live @ loads / self._unit

        def on(span: int) -> Bools:
            blocks, own = assembly.struts.blocks, assembly.voussoirs(span)
            return np.asarray(((blocks >= own.start) & (blocks < own.stop)).any(axis=0))

        still = [span for span in range(len(assembly.rings)) if span not in moving]
        still.sort(key=lambda span: -min((abs(span - other) for other in moving), default=0))
        squeeze = np.abs(assembly.struts.wrenches.T @ velocities.ravel())
        busy = squeeze > 1e-6 * squeeze.max(initial=0.0)
        for span in still * 2 if self._resting.any() else ():
            own = np.arange(3 * span, 3 * span + 3)
            idle = assembly.redundants + np.flatnonzero(on(span) & ~busy)
            for group in (np.r_[own, idle], idle, own):
                for share in (1.0, 0.7, 0.4, 0.2, 0.1):
                    moved = unknowns.copy()
                    moved[group] += share * (trial.weight * self._resting[group] - moved[group])
                    if solver.fits(np.r_[moved / self._columns / self._unit, trial.factor], live):
                        unknowns = moved
                        break
        return unknowns
