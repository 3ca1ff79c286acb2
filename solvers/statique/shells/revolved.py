"""Shells of revolution of any meridian (Lamson, 1942, with the hoop equation corrected).

Axis 1 runs down the meridian and axis 2 anticlockwise round the parallel. Columns of the grid
start from the windward meridian, at -x. Wind is split into its orders cos jθ, which
`harmonics` solves one by one.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.drawing import in_space
from statique.core.errors import InputError
from statique.core.notes import Note, Notes
from statique.core.result import Facts
from statique.core.units import Quantity
from statique.loads.wind import Wind, laws, revolution, ribaucour
from statique.shells import buckling, harmonics
from statique.shells.curve import Curve, clean_line, fitted, is_rough, kinks, with_straights
from statique.shells.harmonics import Meridian
from statique.shells.membrane import (
    BASE_RING,
    TOP_RING,
    Action,
    Grid,
    Solution,
    gravity,
    is_flat,
    no_membrane,
)
from statique.shells.model import Shell

_ROWS, _FINE, _SECTORS, _ORDERS = 90, 16, 72, 36
_MOST_SWAY = 0.1  # of the critical load; up to it, sway adds little to the forces
_ANGLES = np.linspace(0, 2 * np.pi, _SECTORS + 1)
_WAVES = np.stack(
    [wave(np.outer(range(_ORDERS + 1), _ANGLES)) for wave in (np.cos, np.cos, np.sin)], axis=-1
)


@dataclass(frozen=True, eq=False, kw_only=True)
class RevolvedShell(Shell):
    """`meridian` (n, 2) is the mid-surface in (r, z), held at its foot.

    `lantern` is a weight on the rim of an open top.
    """

    meridian: Any
    lantern: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        line = revolution.from_the_top(clean_line("RevolvedShell", "meridian", self.meridian))
        near = 1e-6 * np.ptp(line, axis=0).max()
        if line[0, 0] < -near or line[1:, 0].min() <= 0 or line[-1, 0] <= near:
            raise InputError(
                "RevolvedShell: the meridian meets the axis below its top. "
                "Give one half of the section, from the crown or a rim down to a ring."
            )
        if line[0, 0] <= near:
            line = np.vstack([line[0] * (0, 1), line[1:]])
        lantern = validate.non_negative("RevolvedShell", "lantern", self.lantern)
        validate.store(self, meridian=line, lantern=lantern)

    @property
    def _closed(self) -> bool:
        return not self.meridian[0, 0]

    @cached_property
    def _rounded(self) -> bool:
        """Whether the crown is closed and smooth, and not a point."""
        return self._closed and bool(kinks(ribaucour.mirrored(self.meridian[:4]))[:, 0].all())

    def _curves(self) -> tuple[Curve, Curve]:
        """A smooth crown is fitted with its mirror image, which keeps it level."""
        line = with_straights(self.meridian)
        if not self._rounded:
            return fitted(line)
        best, finer = fitted(ribaucour.mirrored(line))
        return best.second_half(), finer.second_half()

    def _solve(self) -> Solution:
        curve, finer = self._curves()
        fine, notes = self._stations(curve), self._notes(np.ptp(self.meridian[:, 1]))
        line = fine.every(_FINE)
        grid = self._grid(line)
        solution = Solution(grid, notes, facts=self._sizes())
        if fault := self._fault(fine, curve, finer):
            notes.missing.append(no_membrane(fault[0]))
            return replace(solution, faults=in_space(fault[1]))
        actions = []
        for name, area, plan in self._gravity_loads():
            forces = _all_round(_weighed(fine, area, plan, 0 if plan else self.lantern))
            actions.append(
                Action(name, "snow" if plan else "permanent", gravity(grid, area, plan), forces)
            )
        if self.wind is not None:
            actions += self._winds(self.wind, fine, grid, notes)
        return replace(solution, actions=tuple(actions))

    def _out_of_reach(self, grid: Grid, combinations: dict[str, Floats]) -> list[Note]:
        reasons = super()._out_of_reach(grid, combinations)
        stiffness = self.material.elastic_modulus * self.thickness
        share = max(buckling.sway_share(grid, each, stiffness) for each in combinations.values())
        if share > _MOST_SWAY:
            reasons.append(
                Note(
                    "stability",
                    "the shell may sway as a column, at about "
                    f"{1 / share:.2g} times its design load",
                    remedy="check it as a frame too",
                )
            )
        return reasons

    def _stations(self, curve: Curve) -> Meridian:
        arc = np.linspace(0, curve.length, _ROWS * _FINE + 1)
        points, slope, curvature, speed = curve.at(arc)
        r, sine = points[:, 0] - self._closed * points[0, 0], np.sin(slope)
        radius = r / np.where(sine == 0, 1e-30, sine)
        if self._rounded:
            radius[0] = radius[1]
        steps = np.diff(arc) * (speed[:-1] + speed[1:]) / 2
        return Meridian(r, points[:, 1], slope, curvature, radius, steps)

    def _fault(self, line: Meridian, curve: Curve, finer: Curve) -> tuple[str, Floats] | None:
        if len(corners := kinks(self.meridian)):
            return "a kink in the meridian", corners
        points, radius = np.stack([line.r, line.z], axis=1), line.hoop_radius
        if self._closed and self.lantern:
            return "a lantern on a closed crown", points[0]
        size = 2 * max(line.r.max(), line.steps.sum())
        if radius.min() < 0 or is_flat(1 / radius.max(), size, self.thickness):
            return "a level or rising part of the meridian", points[np.argmax(np.abs(radius))]
        if is_rough(curve, _weighed(line, 1, 0), _weighed(self._stations(finer), 1, 0)):
            return "an abrupt change of the meridian's curvature", points[:0]
        return None

    def _grid(self, line: Meridian) -> Grid:
        zero = 0 * _ANGLES
        outward = np.stack([-np.cos(_ANGLES), -np.sin(_ANGLES), zero], axis=1)
        up, slope = np.array([0, 0, 1.0]), line.slope[:, None, None]
        points = line.r[:, None, None] * outward + line.z[:, None, None] * up
        down = np.cos(slope) * outward - np.sin(slope) * up
        axes = np.stack([down, np.broadcast_to(np.cross(up, outward), down.shape)], axis=2)
        length = float(line.steps.sum())
        hoop = 1 / np.maximum(line.hoop_radius, 1e-3 * length)
        curvature = np.stack([line.curvature, hoop, 0 * hoop], axis=1)[:, None] + zero[:, None]
        edges = {BASE_RING: "last row"} | ({} if self._closed else {TOP_RING: "first row"})
        return Grid(points, axes, curvature, (2 * length, np.pi * line.r.max() / 2), edges)

    def _winds(self, wind: Wind, fine: Meridian, grid: Grid, notes: Notes) -> list[Action]:
        samples = _outer_pressure(wind, fine, self.meridian, notes)
        orders = np.fft.rfft(samples, axis=1).real.T[: _ORDERS + 1] * 2 / samples.shape[1]
        orders[0] /= 2
        waves = self._uneven_forces(fine, orders, notes)
        forces = waves.sum(axis=0)
        outer = orders[: len(waves) + 1, ::_FINE].T @ _WAVES[: len(waves) + 1, :, 0]
        actions = []
        for suffix, inner in wind.inside(float(np.ptp(fine.z)), notes):
            even = orders[0] - inner
            uniform = harmonics.axisymmetric(fine, even, even * np.cos(fine.slope))
            traction = (inner - outer)[..., None] * grid.normals
            actions.append(
                Action(f"Wind +x{suffix}", "wind", traction, forces + _all_round(uniform))
            )
        return actions

    def _uneven_forces(self, fine: Meridian, orders: Floats, notes: Notes) -> Floats:
        """The forces on the grid from each order of the pressure, from the first up."""
        line, j = fine.every(_FINE // 2), np.arange(2, _ORDERS + 1)
        forces = harmonics.first_order(fine, orders[1])[None, ::_FINE]
        first = forces[:, :, None] * _WAVES[1]
        if np.abs(orders[2:]).max() <= 1e-9 * np.abs(orders).max():
            return first
        # Below a rim or a point, the higher orders grow without bound in a dome-like shell.
        where = "the point or rim of a dome in wind"
        if self._rounded or line.curvature.max() * line.steps.sum() < 1e-6:
            higher = harmonics.higher_orders(line, orders[2:, :: _FINE // 2], j, not self._closed)
            waves = np.concatenate([first, higher[:, ::2, None] * _WAVES[2:, None]])
            tail, whole = (np.abs(part.sum(0)).max() for part in (waves[_ORDERS // 2 :], waves))
            if tail <= 0.1 * whole:
                return waves
            where = "so abrupt a change of the wind's pressure"
        notes.missing.append(no_membrane(where))
        notes.not_checked.append("The part of the wind that has no resultant (cos 2θ and above).")
        return first

    def _sizes(self) -> Facts:
        rows: Facts = (
            ("Form", "shell of revolution"),
            ("Base radius", Quantity(self.meridian[-1, 0], "length")),
            ("Rise", Quantity(np.ptp(self.meridian[:, 1]), "length")),
        )
        return (*rows, ("Lantern", Quantity(self.lantern, "force"))) if self.lantern else rows


def _weighed(line: Meridian, per_area: float, per_plan: float, rim: float = 0.0) -> Floats:
    cosine = np.cos(line.slope)
    load = per_area + per_plan * np.maximum(cosine, 0)
    return harmonics.axisymmetric(line, load * cosine, load, rim)


def _all_round(forces: Floats) -> Floats:
    return np.repeat(forces[::_FINE, None], len(_ANGLES), axis=1)


def _outer_pressure(wind: Wind, line: Meridian, meridian: Floats, notes: Notes) -> Floats:
    """At each station, and at even angles from the windward meridian."""
    angle = np.arange(4 * _SECTORS) * np.pi / (2 * _SECTORS)
    site = revolution.law_for(wind, meridian, notes)
    if not site.historical:
        plan = -line.r[:, None, None] * np.stack([np.cos(angle), np.sin(angle)], axis=1)
        return revolution.code_pressures(site, np.stack([line.r, line.z], axis=1), plan, notes)
    notes.assumptions.append("No part of the shell shades another.")
    dip, slope = np.radians(site.dip), line.slope[:, None]
    incidence = np.cos(dip) * np.sin(slope) * np.cos(angle) + np.sin(dip) * np.cos(slope)
    share = laws.share(site.law, incidence) - site.lee_suction * laws.share(site.law, -incidence)
    return site.outside(np.ptp(line.z)) * share
