"""The three-moment equations (Bresse 1865, arts. 1-7), widened to springs and hinges.

Each span is simply supported and carries its end moments Ma and Mb, and a kink φ at each hinge.
Each support has a deflection y and a slope θ. The equations say that slopes fit at the supports,
that hinges carry no moment, and that supports are in equilibrium. They form one narrow band, so
the work grows linearly with the spans; on rigid supports they reduce to Clapeyron's equations.

Loads and y are positive downward, M is positive sagging, y'' = -M/EI. Units are SI.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.linalg import blas, lapack

from statique.core.arrays import Bools, Floats, Ints
from statique.core.errors import InputError, SolveError
from statique.core.geometry import running_sum
from statique.girders.inputs import GirderSupport, StiffnessProfile

Y, SLOPE, M_A, M_B, KINK = range(5)
UNKNOWNS = 6
"""For each support and the span that follows it: y, θ, Ma, Mb and two kinks."""

SHAPE_UNKNOWNS = np.array([Y, UNKNOWNS + Y, M_A, M_B, KINK, KINK + 1])
"""The unknowns that multiply a span's six `Beam.shapes`, counted from the span's first."""

_BAND = 4
_TAPER_STEP = 0.06  # of ln(EI) in one segment, which keeps influence lines true to about 1e-6
_TAPER_SEGMENTS = 16  # the least for a taper as long as its span

_points, _weights = np.polynomial.legendre.leggauss(4)
GAUSS_POINTS, GAUSS_WEIGHTS = (_points + 1) / 2, _weights / 2


def no_stiffness(wanted: str) -> InputError:
    return InputError(
        f"Girder: it has no stiffness, so {wanted} is unknown. "
        "Give its stiffness (EI), or a section and a material."
    )


class Grid:
    """Intervals that cover the girder, none of them across a support."""

    def __init__(self, supports: Floats, cuts: Floats) -> None:
        self.supports = supports
        self.tolerance = 1e-10 * supports[-1]
        self.edges = self._merged(cuts) if len(cuts) else supports
        self.starts, self.widths = self.edges[:-1], np.diff(self.edges)
        self.span = np.searchsorted(supports, self.starts, side="right") - 1
        self.first = np.searchsorted(self.edges, supports)
        """The first interval of each span, and last the number of intervals."""
        self.offsets = self.starts - supports[self.span]
        self.span_lengths = np.diff(supports)

    def _merged(self, cuts: Floats) -> Floats:
        cuts = np.sort(cuts.clip(0, self.supports[-1]))
        cuts = cuts[~self.at_support(cuts)]
        cuts = cuts[np.diff(cuts, prepend=-math.inf) > self.tolerance]
        return np.sort(np.concatenate([self.supports, cuts]))

    def at_support(self, x: Floats) -> Bools:
        after = np.searchsorted(self.supports[1:-1], x) + 1
        return np.minimum(self.supports[after] - x, x - self.supports[after - 1]) <= self.tolerance

    def locate(self, x: Floats, left: Bools | bool = False) -> tuple[Ints, Floats]:
        """The interval of each x and the distance into it; on an edge, `left` picks the side."""
        nudged = x + np.where(left, -self.tolerance, self.tolerance)
        index = np.searchsorted(self.edges[1:-1], nudged)
        return index, np.minimum(np.maximum(x - self.starts[index], 0.0), self.widths[index])

    def accumulate(self, values: Floats) -> tuple[Floats, Floats]:
        """Sums within each span: up to the start of each interval, and over the whole span."""
        total = running_sum(values)
        return total[:-1] - total[self.first[self.span]], np.diff(total[self.first])

    def bend(self, curvature: Floats) -> tuple[Floats, Floats, Floats]:
        """Deflects simply supported spans by a curvature given at each interval's Gauss points.

        Returns y and θ at the start of each interval, and θ at the end of each span.
        """
        turns = self.widths * (curvature @ GAUSS_WEIGHTS)
        drops = self.widths**2 * (curvature @ (GAUSS_WEIGHTS * (1 - GAUSS_POINTS)))
        turned, whole_turn = self.accumulate(turns)
        risen, whole_rise = self.accumulate(turned * self.widths + drops)
        tilt = whole_rise / self.span_lengths
        return tilt[self.span] * self.offsets - risen, tilt[self.span] - turned, tilt - whole_turn


class Beam:
    """The girder's stiffness, cut into segments on which every influence line is one cubic."""

    def __init__(
        self,
        spans: Floats,
        stiffness: Floats | StiffnessProfile,
        supports: Sequence[GirderSupport],
        hinges: Floats,
        has_stiffness: bool,
    ) -> None:
        self.count, self.stiffness, self._has_stiffness = len(spans), stiffness, has_stiffness
        positions = running_sum(spans)
        self.grid = Grid(positions, np.concatenate([hinges, _profile_cuts(stiffness, positions)]))
        self.springs = np.array([(s.stiffness, s.rotational_stiffness) for s in supports], float)
        self.hinges = np.full((self.count, 2), math.nan)
        """The distance of each span's hinges from its left support."""
        for segment in self.grid.locate(hinges)[0] if len(hinges) else ():
            slots = self.hinges[self.grid.span[segment]]
            slots[int(not math.isnan(slots[0]))] = self.grid.offsets[segment]
        self.shapes = np.zeros((len(self.grid.widths), 6, 4))
        """Cubics of the deflection for a unit y at either end, Ma, Mb, and either kink."""
        self.flexibility = self._fill_shapes()
        """The end rotations f_aa, f_ab and f_bb of each span under unit end moments."""
        self._assemble()

    def require_stiffness(self, wanted: str) -> None:
        """Forces need only the ratios of stiffness, so a girder may have been given none."""
        if not self._has_stiffness:
            raise no_stiffness(wanted)

    def compliance(self, x: Floats, span: Ints) -> Floats:
        """1/EI at points (n, k) inside the spans (n,)."""
        if isinstance(self.stiffness, StiffnessProfile):
            return 1 / self.stiffness.at(x)
        return 1 / self.stiffness[span, None]

    def _fill_shapes(self) -> Floats:
        grid, shapes = self.grid, self.shapes
        length = grid.span_lengths[grid.span]
        shapes[:, 1, 0], shapes[:, 1, 1] = grid.offsets / length, 1 / length
        shapes[:, 0, 0], shapes[:, 0, 1] = 1 - shapes[:, 1, 0], -1 / length
        inside = grid.widths[:, None] * GAUSS_POINTS
        fraction = (grid.offsets[:, None] + inside) / length[:, None]
        compliance = self.compliance(grid.starts[:, None] + inside, grid.span)
        for shape, moment in ((2, 1 - fraction), (3, fraction)):
            curvature = moment * compliance
            shapes[:, shape, 0], shapes[:, shape, 1], end_slope = grid.bend(curvature)
            shapes[:, shape, 2] = curvature @ (GAUSS_WEIGHTS * (3 * GAUSS_POINTS - 2))
            shapes[:, shape, 3] = curvature @ (GAUSS_WEIGHTS * (1 - 2 * GAUSS_POINTS)) / grid.widths
        for slot in range(2):
            hinge = self.hinges[grid.span, slot]
            past, before = grid.offsets >= hinge, grid.offsets < hinge
            shapes[past, 4 + slot] = hinge[past, None] * shapes[past, 0]
            shapes[before, 4 + slot] = (length - hinge)[before, None] * shapes[before, 1]
        at_start = shapes[grid.first[:-1]]
        return np.array([at_start[:, 2, 1], at_start[:, 3, 1], -end_slope])

    def _assemble(self) -> None:
        """The band, free of units. A spring's row is blended so that a rigid one reads y = 0."""
        count, lengths = self.count, self.grid.span_lengths
        length_unit, moment_unit = lengths.mean(), 1 / self.flexibility[1].mean()
        units = np.array([length_unit, 1, moment_unit, moment_unit, 1, 1])
        self._units = np.tile(units, count + 1)
        give = np.ones((count + 1, UNKNOWNS))
        give[:, :2] = 1 / (1 + self.springs * units[:2] ** 2 / moment_unit)
        self._row_scales = give.ravel() * self._units / moment_unit
        self._grip = 1 - give[:, Y]

        hinged = ~np.isnan(self.hinges.T)
        at = np.where(hinged, self.hinges.T / lengths, 0.0)
        f_aa, f_ab, f_bb = self.flexibility * moment_unit
        chord = length_unit / lengths
        couplings = [
            (M_A, M_B, f_ab),
            (Y, M_A, -chord),
            (Y, M_B, chord),
            (M_A, UNKNOWNS + Y, chord),
            (M_B, UNKNOWNS + Y, -chord),
            (SLOPE, M_A, -1.0),
            (M_B, UNKNOWNS + SLOPE, 1.0),
            *((M_A, KINK + slot, hinged[slot] - at[slot]) for slot in range(2)),
            *((M_B, KINK + slot, at[slot]) for slot in range(2)),
        ]
        diagonal = np.ones((count + 1, UNKNOWNS))
        diagonal[:, :2] = give[:, :2] - 1
        diagonal[:-1, M_A], diagonal[:-1, M_B], diagonal[:-1, KINK:] = f_aa, f_bb, ~hinged.T
        self._band = np.zeros((2 * _BAND + 1, diagonal.size))
        self._band[_BAND] = diagonal.ravel()
        rows = give.ravel()
        for one, other, value in couplings:
            for row, column in ((one, other), (other, one)):
                entries = value * rows[row::UNKNOWNS][:count]
                self._band[_BAND + row - column, column::UNKNOWNS][:count] = entries

    def solve(self, actions: Floats, settlement: Floats, first: int = 0) -> Floats:
        """The unknowns under load terms `actions`, both (unknowns, cases), from span `first` on.

        `settlement` is (supports, cases). Where the arrays stop short of an end of the girder,
        it is taken as clamped there.
        """
        start, stop = UNKNOWNS * first, UNKNOWNS * first + len(actions)
        terms = -actions * self._row_scales[start:stop, None]
        grip = self._grip[first : first + len(settlement), None]
        terms[Y::UNKNOWNS] -= grip * settlement / self._units[Y]
        free = slice(M_A if first else 0, len(actions) - UNKNOWNS * (stop < len(self._units)))
        band, terms = self._band[:, start:stop][:, free], terms[free]
        room = np.concatenate([np.zeros((_BAND, len(terms))), band])
        *_, solved, failed = lapack.dgbsv(_BAND, _BAND, room, terms)
        size = len(terms)
        residual = blas.dgbmv(size, size, _BAND, _BAND, 1.0, band, solved.sum(1)) - terms.sum(1)
        if failed or not np.abs(residual).max() <= 1e-7 * np.abs(terms).max():
            raise SolveError(
                "Girder: the solution does not balance the loads, as the girder is almost a "
                "mechanism. Stiffen its softest springs, or move hinges away from each other."
            )
        unknowns = np.zeros_like(actions)
        unknowns[free] = solved * self._units[start:stop][free, None]
        return unknowns

    def sizes(self, unknowns: Floats) -> Floats:
        """The largest unknown of each span, free of units, as (spans + 1, cases)."""
        scaled = np.abs(unknowns) / self._units[: len(unknowns), None]
        return scaled.reshape(-1, UNKNOWNS, unknowns.shape[1]).max(axis=1)


def _profile_cuts(stiffness: Floats | StiffnessProfile, supports: Floats) -> Floats:
    """A profile's points, and enough more on each taper for cubics to follow it."""
    if not isinstance(stiffness, StiffnessProfile):
        return np.empty(0)
    cuts = [stiffness.x]
    roots, lengths = stiffness.stiffness ** (1 / stiffness.power), np.diff(supports)
    for i in np.flatnonzero((np.diff(roots) != 0) & (np.diff(stiffness.x) > 0)):
        (start, end), (one, other) = stiffness.x[i : i + 2], roots[i : i + 2]
        change = stiffness.power * abs(math.log(other / one))
        span = lengths[np.searchsorted(supports[1:-1], (start + end) / 2)]
        count = math.ceil(max(change / _TAPER_STEP, _TAPER_SEGMENTS * (end - start) / span))
        growth = np.expm1(math.log(other / one) * np.arange(1, count) / count)
        cuts.append(start + (end - start) * growth * one / (other - one))
    return np.concatenate(cuts)
