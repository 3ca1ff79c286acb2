"""The centroid lines of the members: straight, circular or parabolic, and their local axes.

A position t runs from 0 to 1: along the length, or along the chord of a parabola.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from statique.core.arrays import Bools, Floats, Ints

UPRIGHT = 0.97
"""The least cosine to the vertical of a column."""

PLUMB = 0.02
"""The greatest lean of a member whose section stands as that of a vertical one does."""

FLAT = 1e-7
"""Relative distances and angles below this count as none."""


def dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("...i,...i->...", a, b)


def norm(a: Floats) -> Floats:
    return np.sqrt(dot(a, a))


def cross(a: Floats, b: Floats) -> Floats:
    """As `np.cross`, without its copies, which cost more than the product on short rows."""
    product = np.empty(np.broadcast_shapes(a.shape, b.shape))
    for i, j, k in (0, 1, 2), (1, 2, 0), (2, 0, 1):
        np.subtract(a[..., j] * b[..., k], a[..., k] * b[..., j], out=product[..., i])
    return product


def to_local(axes: Floats, vectors: Floats) -> Floats:
    """Global vectors (..., 3), or pairs of them (..., 6), in axes (..., 3, 3) given as rows."""
    columns = np.ascontiguousarray(axes.swapaxes(-1, -2))
    if axes.ndim == 4 and axes.shape[1] == 1 and vectors.shape[:-2] == axes.shape[:1]:
        triples = vectors.reshape(len(axes), vectors.shape[1] * vectors.shape[2] // 3, 3)
        return (triples @ columns[:, 0]).reshape(vectors.shape)
    turned = vectors.reshape(*vectors.shape[:-1], vectors.shape[-1] // 3, 3) @ columns
    return turned.reshape(*turned.shape[:-2], vectors.shape[-1])


def to_global(axes: Floats, vectors: Floats) -> Floats:
    return to_local(axes.swapaxes(-1, -2), vectors)


def shifted(wrench: Floats, arm: Floats) -> Floats:
    """Forces and moments (..., 6) acting at `arm`, reduced to the origin."""
    force = wrench[..., :3]
    moment = wrench[..., 3:] + cross(arm, force)
    return np.concatenate([np.broadcast_to(force, moment.shape), moment], axis=-1)


def carried(motion: Floats, arm: Floats) -> Floats:
    """Displacements and rotations (..., 6), carried to the end of a rigid `arm`."""
    turn = motion[..., 3:]
    moved = motion[..., :3] + cross(turn, arm)
    return np.concatenate([moved, np.broadcast_to(turn, moved.shape)], axis=-1)


def rolled(axes: Floats, angle: Floats) -> Floats:
    """Axes (m, 3, 3) turned right-handedly about their own x."""
    if not angle.any():
        return axes
    cos, sin = np.cos(angle)[:, None], np.sin(angle)[:, None]
    x, y, z = axes.swapaxes(0, 1)
    return np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=1)


def is_plumb(along: Floats) -> Bools:
    return np.asarray(norm(along[..., :2]) <= PLUMB * np.abs(along[..., 2]))


def default_axes(along: Floats, upright_y: Floats) -> Floats:
    """Axes with z up in each member's vertical plane; a plumb member takes `upright_y`."""
    across = np.stack([-along[:, 1], along[:, 0], np.zeros(len(along))], axis=1)
    upright = is_plumb(along)
    across[upright] = upright_y - along[upright] * (along[upright] @ upright_y)[:, None]
    across /= norm(across)[:, None]
    return np.stack([along, across, cross(along, across)], axis=1)


@dataclass(frozen=True, eq=False)
class Axis:
    """One row a member. A curve leaves its chord towards the unit vector `bulge`."""

    start: Floats
    chord: Floats
    axes: Floats  # of the chord; y and z are the section's principal axes
    bulge: Floats
    half_angle: Floats  # of a circular arc, else 0
    rise: Floats  # of a parabola, else 0

    @cached_property
    def curved(self) -> Bools:
        return (self.half_angle > 0) | (self.rise > 0)

    @cached_property
    def span(self) -> Floats:
        """The length of the chord."""
        return norm(self.chord)

    @cached_property
    def length(self) -> Floats:
        """The length along the curve."""
        length = self.span.copy()
        arcs, parabolas = self.half_angle > 0, self.rise > 0
        length[arcs] /= np.sinc(self.half_angle[arcs] / np.pi)
        slope = 4 * self.rise[parabolas] / self.span[parabolas]
        length[parabolas] *= (np.hypot(1, slope) + np.arcsinh(slope) / slope) / 2
        return length

    @cached_property
    def end_axes(self) -> Floats:
        """(m, 2, 3, 3): the local axes at the start and at the end."""
        count = len(self.start)
        if not self.curved.any():
            return np.broadcast_to(self.axes[:, None], (count, 2, 3, 3))
        return self.locate(np.arange(count)[:, None], np.array([0.0, 1.0]))[1]

    def locate(self, members: Ints, at: Floats) -> tuple[Floats, Floats, Floats]:
        """The point measured from the member's start, the local axes there, and ds/dt."""
        shape = np.broadcast_shapes(members.shape, at.shape)
        point = self.chord[members] * at[..., None]
        axes = np.broadcast_to(self.axes[members], (*shape, 3, 3))
        pace = np.broadcast_to(self.span[members], shape)
        if not self.curved[members].any():
            return point, axes, pace
        members, at = np.broadcast_arrays(members, at)
        bent = self.curved[members]
        picked, axes, pace = members[bent], axes.copy(), pace.copy()
        x, y, slope, pace[bent] = self._in_own_plane(picked, at[bent])
        along, bulge = self.axes[picked, 0], self.bulge[picked]
        point[bent] = x[:, None] * along + y[:, None] * bulge
        cos, sin = np.cos(slope)[:, None], np.sin(slope)[:, None]
        for old, new in (along, cos * along + sin * bulge), (bulge, cos * bulge - sin * along):
            axes[bent] += dot(self.axes[picked], old[:, None])[..., None] * (new - old)[:, None]
        return point, axes, pace

    def _in_own_plane(self, members: Ints, at: Floats) -> Floats:
        """Rows: distance along the chord, height over it, slope angle, ds/dt."""
        span, rise, half = self.span[members], self.rise[members], self.half_angle[members]
        slope = 4 * rise * (1 - 2 * at) / span
        found = np.array(
            [span * at, 4 * rise * at * (1 - at), np.arctan(slope), span * np.hypot(1, slope)]
        )
        arc = half > 0
        span, half, at = span[arc], half[arc], at[arc]
        radius = span / (2 * np.sin(half))
        reach = 2 * radius * np.sin(half * at)
        found[:, arc] = (
            reach * np.cos(half * (1 - at)),
            reach * np.sin(half * (1 - at)),
            half * (1 - 2 * at),
            2 * radius * half,
        )
        return found

    def where_parallel(self, members: Ints, directions: Floats) -> Floats:
        """(k, 3): positions, on the curve or off it, where the tangent is nearest a direction."""
        angle = np.arctan2(
            dot(directions, self.bulge[members]), dot(directions, self.axes[members, 0])
        )
        angles = angle[:, None] % np.pi + np.pi * np.arange(-2, 1)
        half, rise = self.half_angle[members, None], self.rise[members, None]
        end_slope = np.where(half > 0, half, 4 * rise / self.span[members, None])
        return (1 - np.where(half > 0, angles, np.tan(angles)) / end_slope) / 2


def main_angle(chords: ArrayLike) -> float:
    """The angle in plan of the square grid that lines, given as x + iy, follow most closely."""
    lines = np.asarray(chords)
    # Four times the angle is the same for lines at right angles to one another.
    return float(np.angle(np.sum(np.abs(lines) * np.exp(4j * np.angle(lines)))) / 4)
