"""One influence line, and the arrangement of all loads that is worst for it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.girders.analysis import polynomials
from statique.girders.analysis.influence import Sections, blocks
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.analysis.response import EFFECTS, Effect, Response, on_girder
from statique.girders.envelopes.factors import weights
from statique.girders.envelopes.moving import applies
from statique.girders.envelopes.trains import OVERLAP, worst_stops
from statique.girders.inputs import GirderLoad
from statique.loads.traffic import Train

Extreme = Literal["max", "min"]

_NOTHING = 1e-11  # of the largest ordinate or area: round-off, which asks for no load


def _sign(extreme: Extreme) -> int:
    return 1 if validate.choice("Girder", "extreme", extreme, ("max", "min")) == "max" else -1


class InfluenceLine:
    """The `effect` at `x` of a downward load of 1 N, against the place of that load."""

    def __init__(self, girder: LoadedGirder, x: float, effect: Effect, side: str) -> None:
        self.girder, self.effect = girder, validate.choice("Girder", "effect", effect, EFFECTS)
        self.left = validate.choice("Girder", "side", side, ("left", "right")) == "left"
        section = on_girder("the section", validate.finite("Girder", "x", x), girder.length)
        self.x, grid = float(section[0]), girder.beam.grid
        self.support = int(np.abs(girder.positions - self.x).argmin())
        """The support nearest to `x`."""
        segment, t = grid.locate(section, self.left and effect != "reaction")
        (block,) = blocks(girder.beam, grid.span[segment])
        if effect != "reaction":
            self._line = Sections(block, effect, segment, t).lines()
        elif grid.at_support(section)[0]:
            self._line = block.reaction_lines().rows(block.supports == self.support)
        else:
            raise InputError(
                f"Girder: there is no support at {self.x:g} m. "
                f"The nearest is at {girder.positions[self.support]:g} m."
            )
        self._pieces = self._line.split_at_roots()

    def at(self, x: ArrayLike) -> Floats:
        """The ordinates for a load at each `x`; zero off the girder."""
        places = validate.array("Girder", "x", np.atleast_1d(x), (None,))
        on_end = places.clip(0, self.girder.positions[-1])
        places = np.where(np.abs(places - on_end) <= OVERLAP * self.girder.length, on_end, places)
        return self._line.at(places[None])[0]

    def points(self) -> Floats:
        """The line as (x, ordinate) pairs to draw, with both sides of a jump."""
        line = self._pieces
        steps = max(2, min(16, 1000 // line.widths.shape[1]))
        t = line.widths[0, :, None] * np.linspace(0, 1, steps + 1)
        ordinates = polynomials.evaluate(line.cubics[:, 0, :, None], t)
        return np.c_[(line.edges[0, :-1, None] + t).ravel(), ordinates.ravel()]

    def area(self, parts: Floats) -> float:
        """The effect of 1 N/m on the (start, end) `parts`."""
        line = self._pieces
        t = np.clip(parts[:, :, None] - line.edges[0, :-1], 0, line.widths[0])
        running = polynomials.evaluate(polynomials.integral(line.cubics[:, 0]), t).sum(axis=2)
        return float(np.sum(running[:, 1] - running[:, 0]))

    def parts(self, extreme: Extreme = "max", whole_spans: bool = False) -> Floats:
        """The (start, end) of each stretch to load for the greatest or the least effect."""
        line, supports = self._pieces, self.girder.positions
        edges, areas = line.edges[0], line.bounds[2][0] * line.widths[0]
        if whole_spans:
            edges = supports[(supports >= edges[0]) & (supports <= edges[-1])]
            areas = line.span_areas(supports)[0, : len(edges) - 1]
        loaded = _sign(extreme) * areas > _NOTHING * max(np.abs(areas).max(), self._noise)
        starts, ends = edges[:-1][loaded], edges[1:][loaded]
        apart = starts[1:] - ends[:-1] > self.girder.beam.grid.tolerance
        if not loaded.any():
            return np.empty((0, 2))
        return np.c_[starts[np.r_[True, apart]], ends[np.r_[apart, True]]]

    @property
    def _noise(self) -> float:
        """The size of area that this kind of line has, for a line that is zero throughout."""
        span = float(self.girder.spans.min())
        if self.effect == "deflection":
            return span**3 * float(self.girder.beam.flexibility[1].min())
        return span**2 if self.effect == "moment" else span

    def worst(self, extreme: Extreme = "max", factored: bool = False) -> Placement:
        """Where every load stands for the greatest or the least effect."""
        sign, row = _sign(extreme), int(extreme == "min")
        areas, support = self._line.areas(), np.array([self.support])
        best, found = -math.inf, Placement(self, extreme, factored, None, math.nan)
        for variant in self.girder.train.variants if self.girder.train else ():
            if not applies(self.girder, variant, self.effect, areas, support)[row, 0]:
                continue
            for heading in variant.directions():
                (stop,) = worst_stops(self._line, heading, [sign])
                size = stop.size[0] + variant.lane * abs(areas[row, 0])
                if size > best:
                    harms = stop.size[0] * self.girder.length > (
                        _NOTHING * self._noise * heading.loads.sum()
                    )
                    position = float(stop.position[0]) if harms else math.nan
                    train = heading.stretched(float(stop.extra[0]))
                    best, found = size, replace(found, train=train, position=position)
        return found


@dataclass(frozen=True, eq=False)
class Placement:
    """An arrangement of all loads. `value` is the line's effect; `moment` and `shear` go with it.

    `train` is the governing variant, facing as it runs. `position` is the x of its leftmost
    axle, or NaN where the axles can only help and so stay away.
    """

    line: InfluenceLine
    extreme: Extreme
    factored: bool
    train: Train | None
    position: float

    def moved(self, position: float) -> Placement:
        """The same, with the leftmost axle somewhere else."""
        return replace(self, position=validate.finite("Girder", "position", position))

    @cached_property
    def axles(self) -> Floats:
        """The (x, load) of each axle that is on the girder and counts."""
        if self.train is None or math.isnan(self.position):
            return np.empty((0, 2))
        x, length = self.position + self.train.offsets, self.line.girder.length
        counts = np.abs(x - length / 2) <= length * (0.5 + OVERLAP)
        if not self.train.relieving:
            counts &= _sign(self.extreme) * self.line.at(x) >= 0
        return np.c_[x.clip(0, self.line.girder.positions[-1]), self.train.loads][counts]

    @cached_property
    def live_parts(self) -> Floats:
        """The (start, end) of each stretch under live load."""
        girder = self.line.girder
        parts = self.line.parts(self.extreme, girder.live_on == "whole spans")
        return parts if girder.live else parts[:0]

    @cached_property
    def lane_parts(self) -> Floats:
        """The (start, end) of each stretch under the train's lane load."""
        train, parts = self.train, self.line.parts(self.extreme)
        if train is None or not train.lane:
            return parts[:0]
        if train.clearance is None or math.isnan(self.position):
            return parts
        start, end = self.position - train.clearance, self.position + train.length + train.clearance
        parts = np.vstack([parts.clip(None, start), parts.clip(end)])
        return parts[parts[:, 1] > parts[:, 0]]

    @cached_property
    def value(self) -> float:
        line, factors = self.line, weights(self.line.girder, self.factored)
        lane = self.train.lane if self.train else 0.0
        traffic = line.at(self.axles[:, 0]) @ self.axles[:, 1] + lane * line.area(self.lane_parts)
        live = line.girder.live * line.area(self.live_parts)
        fixed = sum(factor * self._effect(response) for factor, response in self._fixed)
        return float(factors.traffic * traffic + factors.live * live + fixed)

    def _effect(self, response: Response) -> float:
        line = self.line
        values = response.values(line.effect, np.array([line.x]), line.left)
        return float(values[line.support if line.effect == "reaction" else 0])

    @cached_property
    def _fixed(self) -> list[tuple[float, Response]]:
        girder, sign = self.line.girder, _sign(self.extreme)
        factors = weights(girder, self.factored)
        return [
            (float(factors.of(kind, np.array(sign * self._effect(response)))), response)
            for kind, response in girder.actions
        ]

    @cached_property
    def _moving(self) -> Response:
        girder = self.line.girder
        factors = weights(girder, self.factored)
        lane = factors.traffic * self.train.lane if self.train else 0.0
        loads = [GirderLoad.point(x, factors.traffic * load) for x, load in self.axles]
        for parts, load in ((self.live_parts, factors.live * girder.live), (self.lane_parts, lane)):
            loads += [GirderLoad.spread(start, end, load) for start, end in parts]
        return Response(girder.beam, loads=loads)

    def diagram(self, effect: Effect, x: ArrayLike, left: ArrayLike = False) -> Floats:
        """Any effect under this arrangement, at sections `x`, just `left` of them or just right."""
        places, side = on_girder("a section", x, self.line.girder.length), np.asarray(left, bool)
        validate.choice("Girder", "effect", effect, EFFECTS)
        every = [(1.0, self._moving), *self._fixed]
        return np.sum([factor * one.values(effect, places, side) for factor, one in every], axis=0)

    @property
    def moment(self) -> float:
        return float(self.diagram("moment", self.line.x, self.line.left)[0])

    @property
    def shear(self) -> float:
        """Under an axle that stands on the section, that of the worse side."""
        line, girder = self.line, self.line.girder
        if line.effect == "shear":
            return self.value
        here = float(self.diagram("shear", line.x, line.left)[0])
        if girder.beam.grid.at_support(np.array([line.x]))[0]:
            return here
        x, loads = self.axles.T
        on_section = np.abs(x - line.x) <= 1e-7 * girder.length
        passed = (x < line.x) if line.left else (x <= line.x)
        jump = weights(girder, self.factored).traffic * loads * on_section
        return float(max(here + jump[passed].sum(), here - jump[~passed].sum(), key=abs))
