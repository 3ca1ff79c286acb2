"""Cylindrical shells of any smooth profile (Lamson, 1942, with the sign of Ny corrected).

Axis 1 is the arc s, from left to right; axis 2 is y, from mid-length, with diaphragms at ±l. With
the pressure P pushing inwards, the tangential load q and the radius R:

    Ns = −P·R,   G = dNs/ds + q,   Nsy = −y·G,   Ny = −(l² − y²)/2 · dG/ds

In continuous bays, whose generators cannot lengthen, l²/3 takes the place of l².
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.drawing import in_space
from statique.core.notes import Notes
from statique.core.result import Facts
from statique.core.units import Quantity
from statique.loads.wind import Wind, laws, sections
from statique.loads.wind.loading import SENSES
from statique.shells.curve import (
    Curve,
    Stations,
    clean_line,
    fitted,
    is_rough,
    kinks,
    with_straights,
)
from statique.shells.membrane import Action, Grid, Solution, gravity, is_flat, no_membrane
from statique.shells.model import Shell

_ROWS, _COLUMNS = 160, 21
_STEP = 5e-4  # of the arc, for derivatives along it
_EDGES = {
    "left springing": "first row",
    "right springing": "last row",
    "near diaphragm": "first column",
    "far diaphragm": "last column",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class BarrelShell(Shell):
    """`profile` (n, 2) is the mid-surface in (x, z); `length` lies between two diaphragms."""

    profile: Any
    length: float
    continuous: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        line = clean_line("BarrelShell", "profile", self.profile)
        validate.store(
            self,
            profile=line if sections.runs_clockwise(line) else line[::-1],
            length=validate.positive("BarrelShell", "length", self.length),
            continuous=validate.choice("BarrelShell", "continuous", self.continuous, (False, True)),
        )

    def _solve(self) -> Solution:
        curve, finer = fitted(with_straights(self.profile))
        stencil, notes = _stencil(curve), self._notes(np.ptp(self.profile[:, 1]))
        grid, bend = self._grid(curve, stencil), stencil.curvature[1]
        solution = Solution(grid, notes, facts=self._sizes())
        corners = kinks(self.profile)
        if len(corners):
            notes.missing.append(no_membrane("a kink in the profile"))
            return replace(solution, faults=in_space(corners))
        if bend.min() * bend.max() <= 0 or is_flat(bend, curve.length, self.thickness):
            notes.missing.append(no_membrane("a flat part of the profile"))
            return replace(solution, faults=in_space(stencil.points[1, np.argmin(np.abs(bend))]))
        if is_rough(curve, self._weighed(curve, 1, 0), self._weighed(finer, 1, 0)):
            notes.missing.append(no_membrane("an abrupt change of the profile's curvature"))
            return solution
        actions = [
            Action(
                name,
                "snow" if plan else "permanent",
                gravity(grid, area, plan),
                self._weighed(curve, area, plan),
            )
            for name, area, plan in self._gravity_loads()
        ]
        if self.wind is None:
            return replace(solution, actions=tuple(actions))
        jumps = np.zeros(_ROWS - 1, dtype=bool)
        for name, pressure, zone in _wind_pressures(self.wind, stencil, notes):
            here = zone[:-1] != zone[1:]
            forces = self._forces(curve, stencil, pressure, 0 * pressure)
            traction = -pressure[1, :, None, None] * grid.normals
            actions.append(Action(name, "wind", traction, forces, bool(here.any())))
            jumps |= here
        if jumps.any():
            notes.missing.append(no_membrane("a jump in the wind's pressure"))
        return replace(
            solution, actions=tuple(actions), faults=in_space(stencil.points[1, 1:][jumps])
        )

    def _grid(self, curve: Curve, stencil: Stations) -> Grid:
        points = in_space(stencil.points[1])[:, None] + np.outer(self._places(), (0, 1, 0))
        slope, shape = stencil.slope[1, :, None], (_ROWS, _COLUMNS)
        axes, curvature = np.zeros((*shape, 2, 3)), np.zeros((*shape, 3))
        axes[..., 0, 0], axes[..., 0, 2], axes[..., 1, 1] = np.cos(slope), -np.sin(slope), 1
        curvature[..., 0] = stencil.curvature[1, :, None]
        return Grid(points, axes, curvature, (curve.length, self.length), _EDGES)

    def _places(self) -> Floats:
        return np.linspace(-self.length / 2, self.length / 2, _COLUMNS)

    def _weighed(self, curve: Curve, per_area: float, per_plan: float) -> Floats:
        stencil = _stencil(curve)
        cosine = np.cos(stencil.slope)
        load = per_area + per_plan * cosine * (cosine[1] > 0)
        return self._forces(curve, stencil, load * cosine, load * np.sin(stencil.slope))

    def _forces(self, curve: Curve, stencil: Stations, pressure: Floats, along: Floats) -> Floats:
        step, speed = _STEP * curve.length, stencil.speed

        def rate(values: Floats) -> Floats:
            return (values[2] - values[0]) / (2 * step * speed[1])

        ring = -pressure / stencil.curvature
        ahead, behind = np.diff(ring, axis=0)[::-1] / (step * (speed[1:] + speed[:-1])[::-1] / 2)
        spread = rate(ring) + along[1]
        growth = (ahead - behind) / (step * speed[1]) + rate(along)
        y, reach = self._places(), (self.length / 2) ** 2 / (3 if self.continuous else 1)
        parts = (
            np.outer(ring[1], 1 + 0 * y),
            np.outer(growth, y**2 - reach) / 2,
            -np.outer(spread, y),
        )
        return np.stack(parts, axis=-1)

    def _sizes(self) -> Facts:
        span, rise = np.ptp(self.profile, axis=0)
        return (
            ("Form", "barrel, continuous bays" if self.continuous else "barrel, one bay"),
            ("Span", Quantity(span, "length")),
            ("Rise", Quantity(rise, "length")),
            ("Length", Quantity(self.length, "length")),
        )


def _stencil(curve: Curve) -> Stations:
    """The rows of the grid (index 1), and a step behind and ahead of each."""
    return curve.at(curve.length * (np.linspace(0, 1, _ROWS) + _STEP * np.array([[-1], [0], [1]])))


def _wind_pressures(
    wind: Wind, stencil: Stations, notes: Notes
) -> Iterator[tuple[str, Floats, Floats]]:
    """Each case's name, its pressure on the stencil, and the zone that each row lies in."""
    points = stencil.points[1]
    height, segments = np.ptp(points[:, 1]), sections.segments_of(points)
    for sense, sign in SENSES:
        if wind.historical:
            x, _, z = wind.heading((sense, 0, 0))
            incidence = -x * np.sin(stencil.slope) - z * np.cos(stencil.slope)
            lit, lee = (incidence > 0).all(axis=0), (incidence < 0).all(axis=0)
            share = laws.share(wind.law, np.abs(incidence)) * (lit - wind.lee_suction * lee)
            yield f"Wind {sign}x", wind.outside(height) * share, lit
            continue
        stations = np.linspace(0, 1, _ROWS)[::sense]
        for zones in sections.roof_zones(wind, segments, points[:, 1].min(), notes):
            values = np.take(zones.values, np.searchsorted(zones.limits, stations))
            for suffix, inner in wind.inside(height, notes):
                pressure = np.tile(wind.outside(height) * values - inner, (3, 1))
                yield f"Wind {sign}x{zones.label}{suffix}", pressure, values
