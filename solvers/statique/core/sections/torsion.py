"""Saint-Venant's torsion constant of any polygon with holes.

Prandtl's stress function (∇²φ = -2, zero on the outline, level over each hole) is found with
six-node triangles. The result approaches the true constant from below, which is the safe side.
"""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve
from scipy.spatial import Delaunay, cKDTree

from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.core.geometry import area_and_moment, cross, left_normal, lengths
from statique.core.graphs import ranks
from statique.core.sections.integrals import Region, area_and_centroid, contains, edges

_MOST_BOUNDARY_POINTS = 6000
_SIDES = np.array([(1, 2), (2, 0), (0, 1)])


def torsion_constant(region: Region) -> float:
    points, triangles, loop_of_point = _mesh(region)
    sides = np.sort(triangles[:, _SIDES], axis=2).reshape(-1, 2)
    _, first, side_index, uses = np.unique(
        sides @ (len(points), 1), return_index=True, return_inverse=True, return_counts=True
    )
    loop = np.r_[loop_of_point, np.where(uses == 1, loop_of_point[sides[first, 0]], -1)]
    # All nodes of a loop share one unknown; that of the outline, the first, is zero.
    unknown = np.where(loop >= 0, loop, len(region) + np.cumsum(loop < 0) - 1)
    nodes = unknown[np.hstack([triangles, len(points) + side_index.reshape(-1, 3)])]
    stiffness, areas = _stiffness(points[triangles])
    size = unknown.max() + 1
    load = np.bincount(nodes[:, 3:].ravel(), np.repeat(2 * areas / 3, 3), size)
    load[1 : len(region)] -= np.array([2 * area_and_moment(hole)[0] for hole in region[1:]])
    rows, columns = np.repeat(nodes, 6, axis=1).ravel(), np.tile(nodes, 6).ravel()
    matrix = coo_matrix((stiffness.ravel(), (rows, columns)), (size, size)).tocsc()
    return float(load[1:] @ spsolve(matrix[1:, 1:], load[1:]))


def _stiffness(corners: Floats) -> tuple[Floats, Floats]:
    """∫∇Nᵢ·∇Nⱼ of each triangle, exact from the middles of its sides, and its area."""
    doubled = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    opposite = corners[:, _SIDES[:, 1]] - corners[:, _SIDES[:, 0]]
    slopes = left_normal(opposite) / doubled[:, None, None]
    areas = np.abs(doubled) / 2
    stiffness = np.zeros((len(corners), 6, 6))
    for share in (1 - np.eye(3)) / 2:
        mixed = 4 * (1 - np.eye(3)) * (1 - share[:, None] - share)
        gradients = np.vstack([np.diag(4 * share - 1), mixed]) @ slopes
        stiffness += gradients @ gradients.transpose(0, 2, 1)
    return stiffness * areas[:, None, None] / 3, areas


def _mesh(region: Region) -> tuple[Floats, Ints, Ints]:
    """Points, the triangles that fill the region, and each point's loop (-1 inside)."""
    area = area_and_centroid(region)[0]
    start, end = edges(region)
    perimeter = lengths(end - start).sum()
    spacing = max(min(area / perimeter, perimeter / 80), perimeter / 1000)
    while perimeter / spacing < _MOST_BOUNDARY_POINTS:
        loops = [_divided(loop, spacing) for loop in region]
        boundary = np.vstack(loops)
        low, high = boundary.min(axis=0), boundary.max(axis=0)
        grid = np.mgrid[low[0] : high[0] : spacing, low[1] : high[1] : spacing].reshape(2, -1).T
        grid = grid[contains(region, grid)]
        points = np.vstack([boundary, grid[cKDTree(boundary).query(grid)[0] > 0.7 * spacing]])
        # A far frame keeps points in line off the hull, where they would give flat triangles.
        frame = (low + high) / 2 + np.array([(-2, -2), (2, -2), (2, 2), (-2, 2)]) * max(high - low)
        triangles = Delaunay(np.vstack([points, frame])).simplices.astype(np.int64)
        triangles = triangles[triangles.max(axis=1) < len(points)]
        triangles = triangles[contains(region, points[triangles].mean(axis=1))]
        if abs(np.abs(area_and_moment(points[triangles])[0]).sum() - area) < 1e-7 * area:
            counts = [*map(len, loops), len(points) - len(boundary)]
            return points, triangles, np.repeat([*range(len(loops)), -1], counts)
        spacing /= 2
    raise InputError(
        "Section: the outline has a wall or a slit too thin for its size. Simplify the outline, "
        "or give the section's properties."
    )


def _divided(loop: Floats, spacing: float) -> Floats:
    step = np.roll(loop, -1, axis=0) - loop
    counts = np.ceil(lengths(step) / spacing - 1e-9).astype(int)
    edge, rank = ranks(counts)
    return loop[edge] + step[edge] * (rank / counts[edge])[:, None]
