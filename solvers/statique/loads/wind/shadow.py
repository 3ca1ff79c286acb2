"""Which part of each triangle the wind reaches.

The mesh is seen along the wind and cut by scan lines, on each of which the shadow is exact. A
triangle wholly lit or wholly hidden is therefore exact, and one that a shadow's edge crosses is
right to the square of the lines' spacing. Every triangle is met by at least one line.
"""

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.core.graphs import ranges
from statique.core.progress import Progress, silent
from statique.loads.wind.envelope import nearest

_LINES = 1000
_FEWEST_LINES = 100
_USUAL_CUTS = 1_000_000  # beyond this, long thin triangles get fewer lines
_MOST_CUTS = 200_000_000
_BATCH = 150_000  # segments handled at once, which bounds the memory
_SLANT = 0.5535743588970452  # of the lines, in radians: drawn edges are seldom parallel to it


def lit_parts(
    triangles: Floats, wind: Floats, progress: Progress = silent, lines: int = _LINES
) -> tuple[Floats, Floats]:
    """The lit fraction of each triangle, and the centroid of that part. None may be edge on."""
    centroids = triangles.mean(axis=1)
    if not len(triangles):
        return np.zeros(0), centroids
    axes = _view_axes(wind)
    view = (triangles - centroids[0]) @ axes.T
    view -= view.min(axis=(0, 1))
    size = view.max()
    view = np.take_along_axis(view / size, np.argsort(view[..., 1], axis=1)[..., None], axis=1)
    levels = _scan_levels(view[:, 0, 1], view[:, 2, 1], lines)
    first = np.searchsorted(levels, view[:, 0, 1], side="right")
    last = np.searchsorted(levels, view[:, 2, 1], side="left")
    if np.sum(last - first) > _MOST_CUTS:
        raise InputError(
            "Wind: the mesh has too many long, thin triangles to shade. Mesh it more evenly."
        )
    weights = np.diff(np.r_[0, (levels[:-1] + levels[1:]) / 2, view[:, 2, 1].max()])

    whole, lit = np.zeros((2, len(view), 4))  # area, then its moments on the three axes
    for start, stop in _batches(first, last, len(levels)):
        progress(start / len(levels), "Casting shadows")
        owner, line = _crossings(np.clip(first, start, stop), np.clip(last, start, stop))
        ends = _cut(view[owner], levels[line])
        covered, centre = nearest(line, ends[..., 0], ends[..., 2]).per_segment(len(owner))
        step = ends[:, 1] - ends[:, 0]
        area = weights[line] * step[:, 0]
        _add(whole, owner, area, ends[:, 0] + step / 2)
        _add(lit, owner, area * covered, ends[:, 0] + step * centre[:, None])

    fraction = np.divide(lit[:, 0], whole[:, 0], out=np.zeros(len(view)), where=whole[:, 0] > 0)
    partly = (fraction > 1e-7) & (fraction < 1 - 1e-7)
    shift = lit[partly, 1:] / lit[partly, :1] - whole[partly, 1:] / whole[partly, :1]
    centroids[partly] += size * shift @ axes
    return np.where(partly, fraction, np.rint(fraction)), centroids


def _view_axes(wind: Floats) -> Floats:
    """Rows: along the scan lines, across them, and downwind."""
    side = np.cross((0, 0, 1) if abs(wind[2]) < 0.9 else (1, 0, 0), wind)
    side /= np.linalg.norm(side)
    along = np.cos(_SLANT) * side + np.sin(_SLANT) * np.cross(wind, side)
    return np.array([along, np.cross(wind, along), wind])


def _scan_levels(low: Floats, high: Floats, lines: int) -> Floats:
    """Lines spread evenly over the levels that hold something, and more where one is missed."""
    order = np.argsort(low)
    bottoms, reach = low[order], np.maximum.accumulate(high[order])
    gaps = np.r_[bottoms[0], np.maximum(bottoms[1:] - reach[:-1], 0)].cumsum()
    filled = reach[-1] - gaps[-1]
    count = int(np.clip(_USUAL_CUTS * filled / np.sum(high - low), _FEWEST_LINES, lines))
    packed = (np.arange(count) + 0.5) / count * filled
    levels = packed + gaps[np.searchsorted(bottoms - gaps, packed, side="right") - 1]
    margin = (high - low) / 20
    low, high = low + margin, high - margin
    missed = np.flatnonzero(np.searchsorted(levels, low) == np.searchsorted(levels, high))
    missed = missed[np.argsort(high[missed])]
    extra = [-1.0]
    for bottom, top in zip(low[missed].tolist(), high[missed].tolist(), strict=True):
        if bottom > extra[-1]:
            extra.append(top)
    return np.unique(np.r_[levels, extra[1:]])


def _batches(first: Ints, last: Ints, count: int) -> list[tuple[int, int]]:
    per_line = np.cumsum(np.bincount(first, None, count + 1) - np.bincount(last, None, count + 1))
    starts = np.flatnonzero(np.diff(np.r_[-1, np.cumsum(per_line[:-1]) // _BATCH])).tolist()
    return list(zip(starts, [*starts[1:], count], strict=True))


def _crossings(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """Every pair of a triangle and a line that meets it."""
    return ranges(first, np.maximum(last - first, 0))


def _cut(corners: Floats, level: Floats) -> Floats:
    """The ends (n, 2, 3) of each triangle's cut, in rising order. Its corners rise in level."""
    low, middle, high = corners[:, 0], corners[:, 1], corners[:, 2]
    below = (level < middle[:, 1])[:, None]
    one, other = (
        start + (end - start) * ((level - start[:, 1]) / (end[:, 1] - start[:, 1]))[:, None]
        for start, end in (
            (low, high),
            (np.where(below, low, middle), np.where(below, middle, high)),
        )
    )
    rising = one[:, :1] <= other[:, :1]
    return np.stack([np.where(rising, one, other), np.where(rising, other, one)], axis=1)


def _add(sums: Floats, owner: Ints, area: Floats, centres: Floats) -> None:
    for column, values in enumerate((area, *(area * centres.T))):
        sums[:, column] += np.bincount(owner, values, len(sums))
