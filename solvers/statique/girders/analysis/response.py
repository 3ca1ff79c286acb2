"""One fixed arrangement of loads: moment, shear, deflection and reactions anywhere."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Bools, Floats
from statique.core.errors import InputError
from statique.girders.analysis import polynomials
from statique.girders.analysis.beam import (
    GAUSS_POINTS,
    GAUSS_WEIGHTS,
    KINK,
    M_A,
    M_B,
    SHAPE_UNKNOWNS,
    UNKNOWNS,
    Beam,
    Grid,
    Y,
)
from statique.girders.inputs import GirderLoad

Effect = Literal["moment", "shear", "deflection", "reaction"]
EFFECTS: tuple[Effect, ...] = ("moment", "shear", "deflection", "reaction")

MOST_SECTIONS = 2_000_000


def on_girder(name: str, raw: ArrayLike, length: float) -> Floats:
    """One position or several, as an array; all must lie on the girder."""
    x = validate.array("Girder", name, [raw] if np.isscalar(raw) else raw, (None,))
    validate.count("Girder", f"the number of positions in {name}", len(x), 0, MOST_SECTIONS)
    off = (x < -1e-9 * length) | (x > (1 + 1e-9) * length)
    if off.any():
        raise InputError(
            f"Girder: {name} at {x[off][0]:g} m is off the girder. "
            f"Give a distance from its left end, from 0 to {length:g} m."
        )
    return x.clip(0, length)


class Response:
    """What a girder does under one arrangement of loads. `x` counts from its left end.

    `reactions` (upward) and `support_moments` have one entry for each end of a span.
    """

    def __init__(
        self,
        beam: Beam,
        line_load: Floats | None = None,
        loads: Sequence[GirderLoad] = (),
        settlement: Floats | None = None,
        curvature: Floats | None = None,
    ) -> None:
        self._beam = beam
        self._grid = grid = beam.grid
        if loads:
            places = [x for load in loads for x in (load.start, load.end)]
            self._grid = grid = Grid(grid.supports, np.concatenate([grid.edges, places]))
        self._free_curvature = np.zeros(beam.count) if curvature is None else curvature
        self._intensity, self._forces = _lay_loads(grid, line_load, loads)
        self._moment, end_shear = self._simple_moment()
        simple_reactions = self._forces[grid.first]
        simple_reactions[:-1] += self._moment[1, grid.first[:-1]]
        simple_reactions[1:] -= end_shear
        levels = np.zeros(beam.count + 1) if settlement is None else settlement
        unknowns = beam.solve(self._load_terms(simple_reactions), levels[:, None]).ravel()
        self._state = unknowns[UNKNOWNS * np.arange(beam.count)[:, None] + SHAPE_UNKNOWNS]

        m_a, m_b = self._state[:, 2], self._state[:, 3]
        continuity_shear = (m_b - m_a) / grid.span_lengths
        self._moment[0] += m_a[grid.span] + continuity_shear[grid.span] * grid.offsets
        self._moment[1] += continuity_shear[grid.span]
        self.support_moments: Floats = np.append(m_a, m_b[-1])
        self.reactions: Floats = simple_reactions
        self.reactions[:-1] += continuity_shear
        self.reactions[1:] -= continuity_shear
        self.reactions[beam.springs[:, 0] == 0] = 0.0

    def _simple_moment(self) -> tuple[Floats, Floats]:
        """The cubics of the simply supported moment, and the shear at the end of each span."""
        grid, (q, gradient) = self._grid, self._intensity
        h = grid.widths
        forces = self._forces[:-1].copy()
        forces[grid.first[:-1]] = 0.0  # these go straight into the supports
        carried, weight = grid.accumulate(forces + h * (q + gradient * h / 2))
        carried += forces
        turned, whole = grid.accumulate(h * (carried + h * (q / 2 + gradient * h / 6)))
        reaction = whole / grid.span_lengths
        here = reaction[grid.span]
        cubics = np.array([here * grid.offsets - turned, here - carried, -q / 2, -gradient / 6])
        return cubics, reaction - weight

    def _load_terms(self, simple_reactions: Floats) -> Floats:
        beam, grid = self._beam, self._grid
        _, slopes, end_slopes = grid.bend(self._curvature(np.arange(len(grid.widths)), grid.widths))
        terms = np.zeros((beam.count + 1, UNKNOWNS))
        terms[:, Y] = simple_reactions
        terms[:-1, M_A], terms[:-1, M_B] = slopes[grid.first[:-1]], -end_slopes
        span, slot = np.nonzero(~np.isnan(beam.hinges))
        if len(span):
            interval, _ = grid.locate(grid.supports[span] + beam.hinges[span, slot])
            terms[span, KINK + slot] = self._moment[0, interval]
        return terms.reshape(-1, 1)

    def _curvature(self, interval: np.ndarray, reach: Floats) -> Floats:
        """At the Gauss points of the first `reach` of each interval."""
        inside, span = reach[:, None] * GAUSS_POINTS, self._grid.span[interval]
        moment = polynomials.evaluate(self._moment[:, interval, None], inside)
        compliance = self._beam.compliance(self._grid.starts[interval, None] + inside, span)
        return moment * compliance + self._free_curvature[span, None]

    def moment(self, x: ArrayLike, side: Literal["left", "right"] = "right") -> Floats:
        """Positive sagging."""
        return self._public("moment", x, side)

    def shear(self, x: ArrayLike, side: Literal["left", "right"] = "right") -> Floats:
        """dM/dx, just to one `side` of a support or a point load."""
        return self._public("shear", x, side)

    def deflection(self, x: ArrayLike) -> Floats:
        """Positive downward."""
        return self._public("deflection", x, "right")

    def slope(self, x: ArrayLike, side: Literal["left", "right"] = "right") -> Floats:
        """Of the deflection, in radians; it jumps at a hinge."""
        return self._public("slope", x, side)

    def _public(self, effect: Effect | Literal["slope"], x: ArrayLike, side: str) -> Floats:
        left = validate.choice("Girder", "side", side, ("left", "right")) == "left"
        return self.values(effect, on_girder("a section", x, self._grid.supports[-1]), left)

    def values(self, effect: Effect | Literal["slope"], x: Floats, left: Bools | bool) -> Floats:
        """An effect at sections known to be on the girder; reactions are those of all supports."""
        if effect == "reaction":
            return self.reactions
        if effect in ("deflection", "slope"):
            return self._elastic_line(x, left)[effect == "slope"]
        interval, t = self._grid.locate(x, left)
        cubics = self._moment if effect == "moment" else polynomials.derivative(self._moment)
        return polynomials.evaluate(cubics[:, interval], t)

    @cached_property
    def _bent(self) -> tuple[Floats, Floats, Floats]:
        """The deflection and slope at the start of each interval, and the lines to add to them."""
        beam, grid = self._beam, self._grid
        beam.require_stiffness("its deflection")
        ys, slopes, _ = grid.bend(self._curvature(np.arange(len(grid.widths)), grid.widths))
        straight = [0, 1, 4, 5]  # the chord and the kinks; the end moments have bent it already
        lines = np.einsum(
            "gs,gsk->kg", self._state[beam.grid.span][:, straight], beam.shapes[:, straight, :2]
        )
        return ys, slopes, lines

    def _elastic_line(self, x: Floats, left: Bools | bool) -> tuple[Floats, Floats]:
        beam, grid, (ys, slopes, lines) = self._beam, self._grid, self._bent
        interval, t = grid.locate(x, left)
        curvature = self._curvature(interval, t)
        slope = slopes[interval] - t * (curvature @ GAUSS_WEIGHTS)
        drop = t**2 * (curvature @ (GAUSS_WEIGHTS * (1 - GAUSS_POINTS)))
        y = ys[interval] + slopes[interval] * t - drop
        segment, t = beam.grid.locate(x, left)
        return y + polynomials.evaluate(lines[:, segment], t), slope + lines[1, segment]

    def moment_zeros(self) -> Floats:
        """The points of contraflexure."""
        points = polynomials.sign_changes(self._moment, self._grid.widths)
        middle = polynomials.evaluate(self._moment, (points[:-1] + points[1:]) / 2).T.ravel()
        starts = (self._grid.starts + points[:-1]).T.ravel()
        clear = np.abs(middle) > 1e-11 * np.abs(middle).max()
        return starts[clear][1:][np.diff(np.sign(middle[clear])) != 0]

    def span_peaks(self) -> tuple[Floats, Floats]:
        """Where each span's moment is greatest, and that moment."""
        grid = self._grid
        points = polynomials.turning_points(self._moment, grid.widths)
        values = polynomials.evaluate(self._moment, points).T.ravel()
        best = np.lexsort((values, np.repeat(grid.span, 4)))[4 * grid.first[1:] - 1]
        return (grid.starts + points).T.ravel()[best], values[best]

    def load_moments(self) -> Floats:
        """∫ load · tᵏ dt over each of the beam's segments, (4, segments), t from its start."""
        grid, segments = self._grid, self._beam.grid
        inside = grid.widths[:, None] * GAUSS_POINTS
        spread = polynomials.evaluate(self._intensity[:, :, None], inside)
        weights = np.r_[(spread * grid.widths[:, None] * GAUSS_WEIGHTS).ravel(), self._forces]
        segment, t = segments.locate(np.r_[(grid.starts[:, None] + inside).ravel(), grid.edges])
        count = len(segments.widths)
        return np.array([np.bincount(segment, weights * t**k, count) for k in range(4)])


def _lay_loads(
    grid: Grid, line_load: Floats | None, loads: Sequence[GirderLoad]
) -> tuple[Floats, Floats]:
    """The intensity and its gradient at the start of each interval, and the force on each edge."""
    intensity, forces = np.zeros((2, len(grid.widths))), np.zeros(len(grid.edges))
    if line_load is not None:
        intensity[0] = line_load[grid.span]
    for load in loads:
        first, last = np.searchsorted(grid.edges[:-1], np.r_[load.start, load.end] - grid.tolerance)
        forces[first] += load.force
        reach = grid.starts[first:last] - load.start
        intensity[0, first:last] += load.intensity + load.gradient * reach
        intensity[1, first:last] += load.gradient
    return intensity, forces
