"""Puts a drawing that is a hair out of its plane into it, so that it is solved as plane."""

import numpy as np

from statique.core.arrays import Floats
from statique.core.solids import UP


def nearly_plane(points: Floats, hair: float) -> Floats | None:
    """The normal of an upright or level plane that every point is within `hair` of."""
    spread = points - points.mean(axis=0)
    plan = spread[:, :2]
    fitted = np.append(np.linalg.eigh(plan.T @ plan)[1][:, 0], 0.0)
    # The global axes come first: a fit would turn the whole drawing by the error of one point.
    normals = (np.array([0.0, 1.0, 0.0]), np.array([1.0, 0.0, 0.0]), fitted, UP)
    return next((each for each in normals if np.ptp(spread @ each) <= hair), None)


def flattened(points: Floats, normal: Floats) -> Floats:
    """Points (..., 3) in the plane where most of them lie already."""
    heights = points @ normal
    return points - (heights - np.median(heights))[..., None] * normal
