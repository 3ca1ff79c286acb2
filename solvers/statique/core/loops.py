"""Closed polygons in a plane, as (n, 2) corners with the first not repeated."""

import numpy as np

from statique.core.arrays import Floats
from statique.core.geometry import area_and_moment


def hull_of(points: Floats) -> Floats:
    """The corners of the convex hull of points in a plane, anticlockwise.

    Qhull opens a temporary file for each call, which costs more than the few corners of a wall.
    """
    places = np.unique(np.round(points[:, 0], 9) + 1j * np.round(points[:, 1], 9)).tolist()
    corners: list[complex] = []
    for run in (places, places[::-1]):
        side: list[complex] = []
        for place in run:
            while (
                len(side) > 1
                and ((side[-1] - side[-2]).conjugate() * (place - side[-2])).imag <= 1e-12
            ):
                side.pop()
            side.append(place)
        corners += side[:-1]
    return np.array([(corner.real, corner.imag) for corner in corners])


def area_of(loop: Floats) -> float:
    return float(area_and_moment(loop)[0])


def corners_of(loop: Floats, tolerance: float = 2e-5) -> Floats:
    """A closed polygon less its repeated points and those in line with their neighbours."""
    kept: list[complex] = []
    points, places = (loop[:, 0] + 1j * loop[:, 1]).tolist(), list[int]()
    for index, point in enumerate(points):
        while len(kept) > 1 and _in_line(kept[-2], kept[-1], point, tolerance):
            # Each short step round a fine fillet is in line with any chord, though they add up.
            if 1e-9 < min(abs(point - kept[-1]), abs(kept[-1] - kept[-2])) < 50 * tolerance:
                passed = points[places[-2] + 1 : index]
                if not all(_in_line(kept[-2], each, point, tolerance / 20) for each in passed):
                    break
            del kept[-1], places[-1]
        kept.append(point)
        places.append(index)
    while len(kept) > 2:
        if _in_line(kept[-2], kept[-1], kept[0], tolerance):
            kept.pop()
        elif _in_line(kept[-1], kept[0], kept[1], tolerance):
            kept.pop(0)
        else:
            break
    return np.array([(point.real, point.imag) for point in kept])


def _in_line(a: complex, b: complex, c: complex, tolerance: float) -> bool:
    longest = max(abs(a - b), abs(c - b), abs(c - a))
    return abs(((a - b).conjugate() * (c - b)).imag) <= tolerance * longest
