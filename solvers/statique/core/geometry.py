"""Plane polylines and polygons, as (n, 2) arrays of x and z."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from statique.core.arrays import Floats
from statique.core.graphs import ranks


def cross(a: Floats, b: Floats) -> Floats:
    """The plane cross product: the anticlockwise moment of a force `b` acting at `a`."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def lengths(vectors: Floats) -> Floats:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def left_normal(vectors: Floats) -> Floats:
    """Each vector turned a quarter turn anticlockwise."""
    return np.stack([-vectors[..., 1], vectors[..., 0]], axis=-1)


def running_sum(values: Floats) -> Floats:
    """Cumulative sums along the first axis, starting from zero."""
    return np.concatenate([np.zeros((1, *values.shape[1:])), np.cumsum(values, axis=0)])


def arc_lengths(points: Floats) -> Floats:
    """The distance along a polyline to each of its points."""
    return running_sum(lengths(np.diff(points, axis=0)))


def interpolate(at: ArrayLike, stations: Floats, points: Floats) -> Floats:
    """Points of a polyline whose own points stand at rising `stations`."""
    where = np.asarray(at, dtype=float)
    return np.stack([np.interp(where, stations, column) for column in points.T], axis=-1)


def without_repeats(points: Floats, tolerance: float) -> Floats:
    """The polyline less the points that repeat the one before."""
    return points[np.r_[True, lengths(np.diff(points, axis=0)) > tolerance]]


def turning_angles(points: Floats) -> Floats:
    """The anticlockwise turn at each inner point of a polyline, in radians."""
    steps = np.diff(points, axis=0)
    return np.arctan2(cross(steps[:-1], steps[1:]), np.sum(steps[:-1] * steps[1:], axis=1))


def area_and_moment(polygons: Floats) -> tuple[Floats, Floats]:
    """Signed area (anticlockwise positive) and area times centroid, of polygons (..., n, 2)."""
    origin = polygons[..., :1, :]
    here = polygons - origin
    after = np.roll(here, -1, axis=-2)
    doubled = cross(here, after)
    area = doubled.sum(axis=-1) / 2
    moment = np.sum((here + after) * doubled[..., None], axis=-2) / 6
    return area, moment + area[..., None] * origin[..., 0, :]


def self_crossing(points: Floats, closed: bool = False) -> Floats | None:
    """A point where a polyline crosses itself, or None."""
    path = np.vstack([points, points[:1]]) if closed else points
    path = without_repeats(path, 1e-12 * np.ptp(path, axis=0).max())
    if len(path) < 4:
        return None
    start, step = path[:-1], np.diff(path, axis=0)
    # Probes at an even spacing let one search radius serve long and short segments alike.
    spacing = lengths(step).mean()
    probes = np.ceil(lengths(step) / spacing).astype(int)
    owner, rank = ranks(probes)
    places = start[owner] + step[owner] * ((rank + 0.5) / probes[owner])[:, None]
    i, j = owner[cKDTree(places).query_pairs(1.01 * spacing, output_type="ndarray")].T
    apart = (j - i > 1) & ~(closed & (j - i == len(step) - 1))
    i, j = i[apart], j[apart]
    slant = cross(step[i], step[j])
    oblique = np.abs(slant) > 1e-9 * lengths(step[i]) * lengths(step[j])
    i, j, slant = i[oblique], j[oblique], slant[oblique]
    along_i = cross(start[j] - start[i], step[j]) / slant
    along_j = cross(start[j] - start[i], step[i]) / slant
    hits = np.flatnonzero(np.maximum(np.abs(along_i - 0.5), np.abs(along_j - 0.5)) <= 0.5 + 1e-9)
    return start[i[hits[0]]] + along_i[hits[0]] * step[i[hits[0]]] if len(hits) else None


def place(point: Floats) -> str:
    """A point as a message names it."""
    return "(" + ", ".join(f"{round(float(value), 3) + 0.0:g}" for value in point) + ") m"


def nearest_on(polyline: Floats, points: Floats) -> tuple[Floats, Floats]:
    """For each point, the distance along a polyline to its nearest place, and the gap to it."""
    start, step = polyline[:-1], np.diff(polyline, axis=0)
    squared = np.maximum(np.sum(step**2, axis=1), 1e-300)
    stations, along, gaps = arc_lengths(polyline), [], []
    for point in points:
        share = np.clip(np.sum((point - start) * step, axis=1) / squared, 0, 1)
        gap = lengths(start + share[:, None] * step - point)
        best = int(np.argmin(gap))
        along.append(stations[best] + share[best] * np.sqrt(squared[best]))
        gaps.append(gap[best])
    return np.array(along), np.array(gaps)


def first_hits(polyline: Floats, origins: Floats, directions: Floats) -> Floats:
    """The distance along a polyline at which each ray first meets it; NaN where it misses."""
    step = np.diff(polyline, axis=0)[None]
    gap, ray = polyline[None, :-1] - origins[:, None], directions[:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        slant = cross(ray, step)
        reach, share = cross(gap, step) / slant, cross(gap, ray) / slant
    reach = np.where((np.abs(share - 0.5) <= 0.5 + 1e-9) & (reach > 0), reach, np.inf)
    best, rays = np.argmin(reach, axis=1), np.arange(len(origins))
    along = np.interp(best + share[rays, best], np.arange(len(polyline)), arc_lengths(polyline))
    return np.where(np.isfinite(reach[rays, best]), along, np.nan)


def subdivided(points: Floats, longest: float) -> Floats:
    """The same polyline with no step longer than `longest`."""
    parts = np.maximum(np.ceil(lengths(np.diff(points, axis=0)) / longest), 1)
    ends = running_sum(parts)
    return interpolate(np.arange(ends[-1] + 1), ends, points)


def simplified(points: Floats, tolerance: float) -> Floats:
    """Enough points of a polyline for none to be further from it (Douglas and Peucker)."""
    places = points[:, 0] + 1j * points[:, 1]
    kept, index = np.array([0, len(points) - 1]), np.arange(len(points))
    while True:
        run = np.minimum(np.searchsorted(kept, index, "right") - 1, len(kept) - 2)
        offset, chord = places - places[kept[run]], np.diff(places[kept])[run]
        share = (offset * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-300)
        gaps = np.abs(offset - share.clip(0, 1) * chord)
        furthest = (gaps > tolerance) & (gaps == np.maximum.reduceat(gaps, kept[:-1])[run])
        if not furthest.any():
            return np.asarray(points[kept])
        kept = np.union1d(kept, index[furthest])


def is_flat(points: Floats) -> bool:
    """Do points in space lie in one plane?"""
    spread = points - points.mean(axis=0)
    sizes = np.linalg.eigvalsh(spread.T @ spread)
    return bool(sizes[0] <= 1e-8 * sizes[-1])


def moved(points: Floats, matrix: Floats) -> Floats:
    """Points (..., 2) or (..., 3) after a 4 x 4 transformation, in as many dimensions."""
    size = points.shape[-1]
    return points @ matrix[:size, :size].T + matrix[:size, 3]
