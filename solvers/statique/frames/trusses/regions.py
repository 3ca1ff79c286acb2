"""The regions into which lines in a plane divide it.

Each edge is two half-edges: 2e runs from its first point to its second, and 2e + 1 back.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.geometry import cross, lengths
from statique.core.graphs import components

_MOST_CROSSINGS = 5000
_TOUCHING = 1e-7  # of the drawing's size


def overlapping(points: Floats, lines: Ints) -> Ints:
    """The pairs of lines that lie along each other for some length."""
    start, step = points[lines[:, 0]], points[lines[:, 1]] - points[lines[:, 0]]
    tolerance, size = _TOUCHING * np.ptp(points, axis=0).max(), lengths(step)
    along = step / size[:, None]
    ends = points[lines][None] - start[:, None, None]
    in_line = (np.abs(cross(along[:, None, None], ends)) < tolerance).all(axis=2)
    reach = np.sum(along[:, None, None] * ends, axis=3).clip(0, size[:, None, None])
    return np.argwhere(np.triu(in_line & (np.ptp(reach, axis=2) > tolerance), 1))


@dataclass(frozen=True, eq=False)
class Network:
    """`edges` meet only at their ends. Each is part of a line, its `owner`, and runs alike."""

    points: Floats
    edges: Ints
    owner: Ints

    @classmethod
    def of(cls, points: Floats, lines: Ints) -> "Network":
        """With a point added wherever lines cross. The given points keep their numbers."""
        start, step = points[lines[:, 0]], points[lines[:, 1]] - points[lines[:, 0]]
        tolerance, size = _TOUCHING * np.ptp(points, axis=0).max(), lengths(step)
        slant = cross(step[:, None], step[None])
        slant[np.abs(slant) < 1e-9 * np.outer(size, size)] = np.nan
        at = cross(start[None] - start[:, None], step[None]) / slant
        clear = size[:, None] * (0.5 - np.abs(at - 0.5))
        line, other = np.nonzero((clear > tolerance) & (clear > -tolerance).T)
        validate.count(
            "Force diagram", "the number of crossings", len(line) // 2, 0, _MOST_CROSSINGS
        )
        places = np.vstack([points, start[line] + at[line, other, None] * step[line]])
        group = components(
            len(places), cKDTree(places).query_pairs(tolerance, output_type="ndarray")
        )
        same = np.unique(group, return_index=True)[1][group]
        same[: len(points)] = np.arange(len(points))

        every = np.arange(len(lines))
        owner = np.r_[every, line, every]
        order = np.lexsort((np.r_[0.0 * every, at[line, other], 0.0 * every + 1], owner))
        stops, owner = np.r_[lines[:, 0], same[len(points) :], lines[:, 1]][order], owner[order]
        joined = (owner[1:] == owner[:-1]) & (stops[1:] != stops[:-1])
        return cls(places, np.c_[stops[:-1], stops[1:]][joined], owner[:-1][joined])

    @property
    def tails(self) -> Ints:
        return self.edges.ravel()

    @cached_property
    def steps(self) -> Floats:
        return self.points[self.edges[:, ::-1].ravel()] - self.points[self.tails]

    @cached_property
    def following(self) -> Ints:
        """For each half-edge, the next round the region on its left."""
        around = np.lexsort((np.arctan2(self.steps[:, 1], self.steps[:, 0]), self.tails))
        clockwise = np.roll(around, 1)
        first = np.flatnonzero(np.diff(self.tails[around], prepend=-1))
        clockwise[first] = around[np.r_[first[1:], len(around)] - 1]
        following = np.empty_like(around)
        following[around ^ 1] = clockwise
        return following

    @cached_property
    def regions(self) -> Ints:
        """The region on the left of each half-edge."""
        count = len(self.following)
        return components(count, np.c_[np.arange(count), self.following])

    @cached_property
    def outline(self) -> list[int]:
        """The half-edges that have the outside on their left, clockwise from the lowest left."""
        areas = np.bincount(
            self.regions, cross(self.points[self.tails] - self.points[0], self.steps)
        )
        outer = np.flatnonzero(self.regions == areas.argmin())
        x, z = self.points[self.tails[outer]].T
        walk = [int(outer[np.lexsort((z, x))[0]])]
        while len(walk) < len(outer):
            walk.append(int(self.following[walk[-1]]))
        return walk
