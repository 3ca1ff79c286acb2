"""Shells z(x, y) over a rectangle: dome-like surfaces, and the hyperbolic paraboloid.

Axis 1 is the tangent in the plane of x and z. The true forces are J·n·Jᵀ/W, from the projected
ones of `pucher`, with J the slopes' matrix and W = √(1 + zx² + zy²).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.notes import Note, Notes
from statique.core.result import Facts
from statique.core.units import Quantity
from statique.loads.wind import Wind, laws, revolution
from statique.loads.wind.loading import SENSES
from statique.shells import pucher
from statique.shells.membrane import Action, Grid, Solution, is_flat, no_membrane
from statique.shells.model import Shell

MOST_LINES = 2000
CORNERS = {"-x -y": (1, 1), "+x -y": (-1, 1), "-x +y": (1, -1), "+x +y": (-1, -1)}

_CELLS = 60
_EDGES = {
    "-x edge": "first row",
    "+x edge": "last row",
    "-y edge": "first column",
    "+y edge": "last column",
}

Slopes = Callable[[Floats], Floats]
Traction = Callable[[Floats, Floats], Floats]
"""The load per area of surface, from plan points and the normals there."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SurfaceShell(Shell):
    """`heights` (len(x), len(y)) of the mid-surface over rising `x` and `y`.

    On a hyperbolic paraboloid the generators carry no force at the `free_edges`.
    """

    x: Any
    y: Any
    heights: Any
    free_edges: str = "-x -y"

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in "xy":
            values = validate.array("SurfaceShell", name, getattr(self, name), (None,))
            validate.count("SurfaceShell", f"the length of {name}", len(values), 2, MOST_LINES)
            if (np.diff(values) <= 0).any():
                raise InputError(f"SurfaceShell: {name} does not rise. Give it in rising order.")
            validate.store(self, **{name: values})
        shape = (len(self.x), len(self.y))
        validate.store(
            self,
            heights=validate.array("SurfaceShell", "heights", self.heights, shape),
            free_edges=validate.choice("SurfaceShell", "free_edges", self.free_edges, CORNERS),
        )

    def _solve(self) -> Solution:
        lines = (np.linspace(values[0], values[-1], _CELLS + 1) for values in (self.x, self.y))
        plan = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1)
        heights, slopes, hessian = _derivatives(self.x, self.y, self.heights)
        grid = _grid(plan, heights, slopes, hessian)
        rise = float(np.ptp(heights))
        solution = Solution(grid, self._notes(rise), facts=self._sizes())
        notes, saddle = solution.notes, hessian.mean(axis=(0, 1))
        if fault := self._fault(grid, hessian):
            notes.missing.append(fault[0])
            return replace(solution, faults=fault[1])
        loads = list(self._loads(rise, notes))
        if saddle[0] * saddle[1] > saddle[2] ** 2:
            notes.assumptions.append(
                "The four edges are diaphragms, which take shear only. The shear at a corner is "
                f"unbounded in theory and is taken over 1/{_CELLS} of the side."
            )
            on_plan = [_on_plan(traction, lambda _: slopes) for *_, traction in loads]
            projected = pucher.elliptic(plan, hessian, on_plan)
        else:
            notes.assumptions.append(
                f"The generators carry no force at the edges {self.free_edges}."
            )
            bend, senses = saddle[[[0, 2], [2, 1]]], CORNERS[self.free_edges]
            on_plan = [
                _on_plan(traction, lambda at: slopes[0, 0] + (at - plan[0, 0]) @ bend)
                for *_, traction in loads
            ]
            projected = [pucher.hyperbolic(plan, saddle, load, senses) for load in on_plan]
        actions = tuple(
            Action(name, kind, traction(plan, grid.normals), _true(grid, slopes, forces), abrupt)
            for (name, kind, abrupt, traction), forces in zip(loads, projected, strict=True)
        )
        return replace(solution, actions=actions)

    def _fault(self, grid: Grid, hessian: Floats) -> tuple[Note, Floats] | None:
        zxx, zyy, zxy = np.moveaxis(hessian, -1, 0)
        middle, spread = (zxx + zyy) / 2, np.hypot((zxx - zyy) / 2, zxy)
        gentler, sharper = np.abs(middle) - spread, np.abs(middle) + spread
        if len(creases := _creases(self.x, self.y, self.heights)):
            return no_membrane("a kink in the surface"), creases
        flattest = grid.points.reshape(-1, 3)[np.argmin(np.abs(gentler))]
        if gentler.min() * gentler.max() <= 0 or is_flat(gentler, grid.size, self.thickness):
            return no_membrane("a flat or singly curved part of the surface"), flattest
        if gentler.max() < 0 and np.ptp(hessian, axis=(0, 1)).max() > 1e-3 * sharper.max():
            saddle = "this saddle is no hyperbolic paraboloid"
            return Note("rule", saddle, remedy="it needs shell elements"), np.empty((0, 3))
        return None

    def _loads(self, height: float, notes: Notes) -> Iterator[tuple[str, Any, bool, Traction]]:
        """Each load's name and kind, whether it is abrupt, and its traction."""
        for name, area, plan in self._gravity_loads():
            yield name, "snow" if plan else "permanent", False, _weight(area, plan)
        if self.wind is None:
            return
        site: Any = self.wind
        if not site.historical and site.coefficients is None:
            what = Note(
                "wind",
                "EN 1991-1-4 has no coefficients for this surface",
                remedy="give A, B and C",
                key="wind.coefficients",
            )
            site = revolution.unknown_shape(site, what, notes)
        notes.assumptions.append(
            "No part of the shell shades another."
            if site.historical
            else "Wind coefficients as given, linear from A at the windward edge to B midway "
            "and C at the lee edge."
        )
        inside = site.inside(height, notes)
        for axis, ends in enumerate((self.x[[0, -1]], self.y[[0, -1]])):
            for sense, sign in SENSES:
                for suffix, inner in inside:
                    traction = _wind(site, height, axis, sense, ends, inner)
                    yield f"Wind {sign}{'xy'[axis]}{suffix}", "wind", site.historical, traction

    def _sizes(self) -> Facts:
        return (
            ("Form", "surface over a rectangle"),
            (
                "Plan",
                (Quantity(np.ptp(self.x), "length"), " × ", Quantity(np.ptp(self.y), "length")),
            ),
            ("Rise", Quantity(np.ptp(self.heights), "length")),
        )


def _derivatives(x: Floats, y: Floats, heights: Floats) -> tuple[Floats, Floats, Floats]:
    """Heights, slopes (..., 2) and second derivatives (..., 3) on the even grid."""
    from scipy.interpolate import make_interp_spline

    def along(known: Floats, values: Floats, order: int) -> Floats:
        spline = make_interp_spline(known, values, 5 if len(known) > 5 else min(3, len(known) - 1))
        return spline(np.linspace(known[0], known[-1], _CELLS + 1), order).T

    def derivative(in_x: int, in_y: int) -> Floats:
        return along(y, along(x, heights - heights[0, 0], in_x), in_y)

    slopes = np.stack([derivative(1, 0), derivative(0, 1)], axis=-1)
    hessian = np.stack([derivative(2, 0), derivative(0, 2), derivative(1, 1)], axis=-1)
    return derivative(0, 0) + heights[0, 0], slopes, hessian


def _creases(x: Floats, y: Floats, heights: Floats) -> Floats:
    """The given points at which the slope changes far more than it does two points away."""
    sharp = np.zeros(heights.shape, dtype=bool)
    for known, values, marks in ((x, heights, sharp), (y, heights.T, sharp.T)):
        turns = np.abs(
            np.diff(np.arctan(np.diff(values, axis=0) / np.diff(known)[:, None]), axis=0)
        )
        if len(turns) > 4:
            beside = np.pad(turns, ((2, 2), (0, 0)))
            marks[1:-1] |= turns > 3 * np.maximum(beside[:-4], beside[4:]) + 0.005
    rows, columns = np.nonzero(sharp)
    return np.stack([x[rows], y[columns], heights[sharp]], axis=1)


def _normals(slopes: Floats) -> Floats:
    upward = np.concatenate([-slopes, np.ones_like(slopes[..., :1])], axis=-1)
    return upward / np.sqrt(1 + slopes[..., :1] ** 2 + slopes[..., 1:] ** 2)


def _grid(plan: Floats, heights: Floats, slopes: Floats, hessian: Floats) -> Grid:
    points, normals = np.dstack([plan, heights]), _normals(slopes)
    first = np.dstack([np.ones_like(heights), 0 * heights, slopes[..., 0]])
    first /= np.linalg.norm(first, axis=-1, keepdims=True)
    axes = np.stack([first, np.cross(normals, first)], axis=2)
    curvature = -_resolved(axes[..., :2], hessian) * normals[..., 2:]
    rows, columns = (np.linalg.norm(np.diff(points, axis=k), axis=-1).sum(k).max() for k in (0, 1))
    return Grid(points, axes, curvature, (rows, columns), _EDGES)


def _resolved(basis: Floats, tensor: Floats) -> Floats:
    full = basis @ tensor[..., [[0, 2], [2, 1]]] @ basis.swapaxes(-1, -2)
    return full[..., [0, 1, 0], [0, 1, 1]]


def _true(grid: Grid, slopes: Floats, projected: Floats) -> Floats:
    basis = grid.axes[..., :2] + grid.axes[..., 2:] * slopes[..., None, :]
    return _resolved(basis, projected) * grid.normals[..., 2:]


def _on_plan(traction: Traction, slopes_at: Slopes) -> pucher.Load:
    def load(plan: Floats) -> Floats:
        normals = _normals(slopes_at(plan))
        loads = traction(plan, normals) / normals[..., 2:]
        loads[..., 2] = -np.einsum("...k,...k", loads, normals) / normals[..., 2]
        return loads

    return load


def _weight(per_area: float, per_plan: float) -> Traction:
    return lambda _, normals: (per_area + per_plan * normals[..., 2:]) * np.array([0, 0, -1.0])


def _wind(site: Wind, height: float, axis: int, sense: int, ends: Floats, inner: float) -> Traction:
    heading = site.heading(sense * np.eye(3)[axis])

    def traction(plan: Floats, normals: Floats) -> Floats:
        if site.coefficients is None or site.historical:
            incidence = -normals @ heading
            share = laws.share(site.law, incidence) - site.lee_suction * laws.share(
                site.law, -incidence
            )
        else:
            share = np.interp(
                plan[..., axis], np.linspace(ends[0], ends[1], 3), site.coefficients[::sense]
            )
        return (inner - site.outside(height) * share)[..., None] * normals

    return traction
