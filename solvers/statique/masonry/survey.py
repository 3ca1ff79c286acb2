"""Curves as they are measured: the points stay, and directions come from their general run."""

from itertools import pairwise

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.geometry import arc_lengths, cross, interpolate, lengths, turning_angles

_LOBE = np.radians(1)
_CORNER = np.radians(15)


def is_rough(points: Floats) -> bool:
    """Whether a polyline keeps turning one way and then the other, by a little each time."""
    if len(points) < 8:
        return False
    turns = turning_angles(points)
    if min(turns.max(), -turns.min()) < 1e-6:
        return False
    lobes = np.add.reduceat(turns, np.flatnonzero(np.diff(turns > 0, prepend=turns[0] <= 0)))
    # Slight noise seldom reverses the turn, but changes it at every point.
    jitters = len(points) >= 16 and np.median(np.abs(np.diff(turns))) > _LOBE
    return bool(jitters or min((lobes > _LOBE).sum(), (lobes < -_LOBE).sum()) >= 3)


def scatter(points: Floats) -> float:
    """About the furthest that noise puts a point off its curve. Corners and bends do not count."""
    if len(points) < 6:
        return 0.0
    chords = points[2:] - points[:-2]
    offsets = cross(chords, points[1:-1] - points[:-2]) / np.maximum(lengths(chords), 1e-300)
    return float(np.median(np.abs(np.diff(offsets))))


def corners(points: Floats) -> tuple[Ints, Floats]:
    """The inner points at which a polyline turns by more than noise can, and those turns."""
    stations, noise, own = arc_lengths(points), scatter(points), turning_angles(points)
    steps, here = np.diff(stations), stations[1:-1]
    reach = max(10 * noise, float(np.median(steps)))
    before = points[1:-1] - interpolate(here - reach, stations, points)
    after = interpolate(here + reach, stations, points) - points[1:-1]
    turns = np.arctan2(cross(before, after), np.sum(before * after, axis=1))
    arms = np.minimum(np.minimum(here, stations[-1] - here), reach)
    sharp = np.abs(turns) > _CORNER + np.median(np.abs(turns)) + 4 * noise / arms
    found: list[int] = []
    for index in sorted(np.flatnonzero(sharp), key=lambda i: -abs(2 * turns[i] + own[i])):
        is_apart = all(abs(here[index] - here[other]) > 0.9 * reach for other in found)
        if is_apart or abs(own[index]) > 4 * _CORNER + 6 * noise / np.median(steps):
            found.append(index)
    chosen = np.array(sorted(found), dtype=int)
    return chosen + 1, turns[chosen]


def faired(points: Floats) -> Floats | None:
    """A rough curve's points moved onto a smooth one with its corners; None for any other."""
    if not is_rough(points):
        return None
    smooth = points.copy()
    for first, last in pairwise([0, *corners(points)[0], len(points) - 1]):
        if last - first > 3:
            smooth[first : last + 1] = _smoothed(points[first : last + 1])
    # Lobes that are larger than this were drawn on purpose.
    is_noise = lengths(smooth - points).max() < 0.03 * np.ptp(points, axis=0).max()
    return smooth if is_noise else None


def _smoothed(points: Floats) -> Floats:
    """A polynomial in the distance along it, through both ends."""
    share = arc_lengths(points) / arc_lengths(points)[-1]
    for _ in range(2):  # noise lengthens some steps, which the second pass no longer sees
        chord = points[0] + share[:, None] * (points[-1] - points[0])
        degree = int(np.clip(len(points) // 5, 1, 4))
        basis = np.polynomial.legendre.legvander(2 * share - 1, degree)
        basis *= (share * (1 - share))[:, None]
        smooth = chord + basis @ np.linalg.lstsq(basis, points - chord, rcond=None)[0]
        slid = np.sum((points - smooth) * np.gradient(smooth, share, axis=0), axis=1)
        moved = np.sort((share + slid / arc_lengths(smooth)[-1] ** 2).clip(0, 1))
        share = 0.9 * moved + 0.1 * share
    return np.asarray(smooth)
