"""The plane of a drawn structure, and which way is down in it.

Gravity is global -Z. In a horizontal plane, which is FreeCAD's default for a sketch, the
drawing's own -Y is down.
"""

import math
from dataclasses import dataclass
from typing import Any

import FreeCAD
import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique_freecad.quantities import METRE
from statique_freecad.readers.shapes import container_placement
from statique_freecad.resources import tr

_LEVEL = math.sin(math.radians(0.5))
_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Plane:
    """The solver's axes in global ones, in metres. `missing` rules out a pass."""

    origin: Floats
    right: Floats
    up: Floats
    notes: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()

    @property
    def away(self) -> Floats:
        """The solver's y."""
        return np.cross(self.up, self.right)

    @property
    def matrix(self) -> Floats:
        matrix = np.eye(4)
        matrix[:3] = np.column_stack([self.right, self.away, self.up, self.origin])
        return matrix

    @property
    def placement(self) -> Any:
        matrix = self.matrix
        matrix[:3, 3] *= METRE
        return FreeCAD.Placement(FreeCAD.Matrix(*matrix.ravel().tolist()))

    def world(self, points: Floats) -> Floats:
        """Points (x, z) as global ones."""
        return np.asarray(self.origin + points @ np.array([self.right, self.up]))

    def flatten(self, points: Floats) -> Floats:
        """Global points as (x, z)."""
        return (points - self.origin) @ np.column_stack([self.right, self.up])


def own_axes(obj: Any) -> tuple[Floats, Floats]:
    """An object's global origin in metres, and its X, Y and Z as rows."""
    placement = container_placement(obj).multiply(getattr(obj, "Placement", FreeCAD.Placement()))
    matrix = np.reshape(placement.toMatrix().A, (4, 4))
    return matrix[:3, 3] / METRE, matrix[:3, :3].T


def plane_of(obj: Any, points: Floats) -> Plane:
    """The plane that holds `points`, which `obj` drew."""
    _, axes = own_axes(obj)
    spread = points - points.mean(axis=0)
    size = np.ptp(points, axis=0).max()
    along, across, normal = np.linalg.eigh(spread.T @ spread)[1].T[::-1]
    if obj.isDerivedFrom("Part::Part2DObject") and np.abs(spread @ axes[2]).max() < 1e-6 * size:
        normal = axes[2]
    elif np.abs(spread @ across).max() < 1e-6 * size:
        normal = np.cross(along, _UP) if abs(along[2]) < 1 - 1e-9 else np.array([0.0, 1.0, 0.0])
    normal = normal / np.linalg.norm(normal)
    if (off := np.abs(spread @ normal).max()) > 1e-3 * size:
        raise InputError(
            tr("its edges lie up to {:.0f} mm out of one plane. Draw them in a plane.").format(
                off * METRE
            )
        )
    return plane_through(obj, points.mean(axis=0), normal)


def plane_through(obj: Any, point: Floats, normal: Floats) -> Plane:
    """Its origin is the object's own where that is near, so that coordinates read as drawn."""
    origin, axes = own_axes(obj)
    origin = origin if np.linalg.norm(origin - point) < 1e3 else point
    origin = origin + normal * ((point - origin) @ normal)
    flat = abs(axes[2] @ normal) > 0.999
    if np.hypot(*normal[:2]) < _LEVEL:
        right, up = axes[:2] if flat else np.eye(3)[:2]
        note = "The drawing lies flat, so its own -Y is taken as down."
        return Plane(origin, right, up, (note,))
    right = np.cross(_UP, normal)
    right /= np.linalg.norm(right)
    up = np.cross(normal, right)
    ahead = (right @ axis for axis in (*(axes[:1] if flat else ()), *np.eye(3)[:2]))
    right = right * np.sign(next(each for each in ahead if abs(each) > 1e-6))
    if abs(normal[2]) < _LEVEL:
        return Plane(origin, right, up)
    lean = math.degrees(math.asin(abs(normal[2])))
    missing = f"the drawing leans {lean:.0f}° from upright, and weight across its plane is left out"
    return Plane(origin, right, up, missing=(missing,))
