"""A shell's mid-surface as a grid, and membrane forces on it.

Each grid point has two tangent axes, the first along the grid's rows, with the outward normal
their cross product. A tensor in those axes is stored as (11, 22, 12). Forces are per length and
positive in tension.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from statique.core.arrays import Floats
from statique.core.notes import Note, Notes
from statique.core.result import Facts

BASE_RING, TOP_RING = "base ring", "top ring"
SIDES: dict[str, Any] = {
    "first row": np.s_[0, :],
    "last row": np.s_[-1, :],
    "first column": np.s_[:, 0],
    "last column": np.s_[:, -1],
}


class Principal(NamedTuple):
    """`angle` is in degrees from the first axis to the `greatest` force."""

    greatest: Floats
    least: Floats
    angle: Floats


def principal_forces(forces: ArrayLike) -> Principal:
    """Mohr's circle of tensors (..., 3)."""
    first, second, shear = np.moveaxis(np.asarray(forces, dtype=float), -1, 0)
    centre, radius = (first + second) / 2, np.hypot((first - second) / 2, shear)
    return Principal(
        centre + radius, centre - radius, np.degrees(np.arctan2(2 * shear, first - second)) / 2
    )


class EdgeLoad(NamedTuple):
    """What the shell puts on an edge member, per length: `pull` is tension in the shell."""

    points: Floats
    lengths: Floats  # of edge that belongs to each point
    load: Floats  # in global axes
    pull: Floats
    shear: Floats


@dataclass(frozen=True, eq=False)
class Grid:
    """`points` (a, b, 3), `axes` (a, b, 2, 3) and `curvature` (a, b, 3).

    `extent` is the longest half wave that a buckle can have along each axis. `edges` names the
    sides that are edges of the shell.
    """

    points: Floats
    axes: Floats
    curvature: Floats
    extent: tuple[float, float]
    edges: dict[str, str]

    @cached_property
    def normals(self) -> Floats:
        return np.cross(self.axes[..., 0, :], self.axes[..., 1, :])

    @cached_property
    def areas(self) -> Floats:
        """The area that belongs to each point."""
        along, across = (_shares(self.points, axis) for axis in (0, 1))
        return np.linalg.norm(np.cross(along, across), axis=-1)

    @property
    def size(self) -> float:
        return float(np.ptp(self.points, axis=(0, 1)).max())

    def edge_load(self, edge: str, forces: Floats) -> EdgeLoad:
        side = self.edges[edge]
        at = SIDES[side]
        points, axes = self.points[at], self.axes[at]
        tangents = _shares(points, 0)
        if np.abs(points[0] - points[-1]).max() < 1e-9 * self.size:  # a ring has no ends
            tangents[[0, -1]] = (tangents[0] + tangents[-1]) / 2
        along = np.einsum("nij,nj->ni", axes, tangents)
        along /= np.linalg.norm(along, axis=1, keepdims=True)
        outward = along[:, ::-1] * ((1, -1) if side in ("last row", "first column") else (-1, 1))
        traction = np.einsum("nij,nj->ni", forces[at][:, [[0, 2], [2, 1]]], outward)
        return EdgeLoad(
            points,
            np.linalg.norm(tangents, axis=1),
            -np.einsum("ni,nij->nj", traction, axes),
            np.sum(traction * outward, axis=1),
            np.sum(traction * along, axis=1),
        )


def _shares(points: Floats, axis: int) -> Floats:
    """The trapezoidal rule's steps along one axis of the grid."""
    steps = np.moveaxis(np.gradient(points, axis=axis), axis, 0)
    steps[[0, -1]] /= 2
    return np.moveaxis(steps, 0, axis)


@dataclass(frozen=True, eq=False)
class Action:
    """One load as a `traction` per area in global axes, and the membrane `forces` that carry it.

    An `abrupt` load jumps or kinks somewhere, where no membrane can balance it.
    """

    name: str
    kind: Literal["permanent", "snow", "wind"]
    traction: Floats
    forces: Floats
    abrupt: bool = False

    def residual(self, grid: Grid) -> float:
        """The force and moment that the edges leave unbalanced, as a part of the whole load."""
        arms = [grid.points.reshape(-1, 3)]
        loads = [(self.traction * grid.areas[..., None]).reshape(-1, 3)]
        for name in grid.edges:
            edge = grid.edge_load(name, self.forces)
            arms.append(edge.points)
            loads.append(-edge.load * edge.lengths[:, None])
        arm, load = (np.vstack(arms) - arms[0].mean(axis=0)) / grid.size, np.vstack(loads)
        left = np.abs(np.r_[load.sum(axis=0), np.cross(arm, load).sum(axis=0)]).max()
        return float(left / max(np.linalg.norm(load, axis=1).sum() / 2, 1e-300))


@dataclass(frozen=True, eq=False)
class Solution:
    """What a kind of shell hands to the checks. No `actions`: membrane theory has no answer."""

    grid: Grid
    notes: Notes
    actions: tuple[Action, ...] = ()
    faults: Floats = field(default_factory=lambda: np.empty((0, 3)))
    facts: Facts = ()


def gravity(grid: Grid, per_area: float, per_plan: float) -> Floats:
    """The traction of a weight, and of snow on what faces up."""
    return (per_area + per_plan * np.maximum(grid.normals[..., 2:], 0)) * np.array([0, 0, -1.0])


def is_flat(curvature: Floats, size: float, thickness: float) -> bool:
    """Whether a curvature, kept up over the whole size, would rise less than two thicknesses."""
    return bool(np.min(np.abs(curvature)) * size**2 / 8 < 2 * thickness)


def no_membrane(where: str) -> Note:
    return Note(
        "rule", f"membrane theory does not hold at {where}", remedy="it needs a bending analysis"
    )
