"""Many influence lines at once, each a chain of cubics in the position of a unit downward load."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.girders.analysis import polynomials

# From the coefficients on a unit interval to Bernstein's, which enclose the curve, and the mean.
_HULL_AND_MEAN = np.array(
    [[1, 0, 0, 0], [1, 1 / 3, 0, 0], [1, 2 / 3, 1 / 3, 0], [1, 1, 1, 1], [1, 1 / 2, 1 / 3, 1 / 4]]
)


@dataclass(frozen=True, eq=False)
class Chains:
    """`edges` is (lines, pieces + 1) and `cubics` (4, lines, pieces), each from its piece's start.

    A line is zero beyond its edges. It may jump at one, and a piece may have no width.
    """

    edges: Floats
    cubics: Floats

    @cached_property
    def widths(self) -> Floats:
        return self.edges[:, 1:] - self.edges[:, :-1]

    @cached_property
    def bounds(self) -> tuple[Floats, Floats, Floats]:
        """For each piece: a value it never exceeds, one it never falls below, and its mean."""
        scaled = self.cubics.copy()
        for power in range(1, 4):
            scaled[power:] *= self.widths
        found = (_HULL_AND_MEAN @ scaled.reshape(4, -1)).reshape(5, *self.widths.shape)
        return found[:4].max(axis=0), found[:4].min(axis=0), found[4]

    @property
    def _may_cross(self) -> Bools:
        upper, lower, _ = self.bounds
        return np.minimum(upper, -lower) > 1e-11 * (upper - lower)

    def rows(self, chosen: Ints | Bools | slice) -> "Chains":
        return Chains(self.edges[chosen], self.cubics[:, chosen])

    def at(self, x: Floats) -> Floats:
        """The ordinates at (lines, k) positions."""
        piece = (x[:, :, None] >= self.edges[:, None, 1:-1]).sum(axis=2)
        line = np.arange(len(x))[:, None]
        values = polynomials.evaluate(self.cubics[:, line, piece], x - self.edges[line, piece])
        return np.where((x >= self.edges[:, :1]) & (x <= self.edges[:, -1:]), values, 0.0)

    def areas(self) -> Floats:
        """The positive and the negative area of each line, (2, lines)."""
        whole = self.bounds[2] * self.widths
        above = np.maximum(whole, 0.0)
        crossing = self._may_cross
        if crossing.any():
            cubics = self.cubics[:, crossing]
            points = polynomials.sign_changes(cubics, self.widths[crossing])
            running = polynomials.evaluate(polynomials.integral(cubics), points)
            above[crossing] = np.maximum(running[1:] - running[:-1], 0.0).sum(axis=0)
        return np.array([above.sum(axis=1), (whole - above).sum(axis=1)])

    def span_areas(self, supports: Floats) -> Floats:
        """The net area over each span from the first that the lines reach, (lines, spans)."""
        span = np.searchsorted(supports[1:-1], self.edges[:, :-1] + self.widths / 2)
        span -= span.min()
        count = span.max() + 1
        cell = span + count * np.arange(len(span))[:, None]
        whole = self.bounds[2] * self.widths
        sums = np.bincount(cell.ravel(), whole.ravel(), count * len(span))
        return sums.astype(float).reshape(-1, count)

    def split_at_roots(self) -> "Chains":
        """The same lines, in pieces that each keep one sign."""
        lines, pieces = self.widths.shape
        crossing = self._may_cross
        if not crossing.any():
            return self
        starts = np.zeros((lines, pieces, 4))
        points = polynomials.sign_changes(self.cubics[:, crossing], self.widths[crossing])
        starts[crossing] = points[:-1].T
        kept = np.ones(starts.shape, dtype=bool)
        kept[..., 1:] = (np.diff(starts) > 0) & (starts[..., 1:] < self.widths[..., None])
        kept, starts = kept.reshape(lines, -1), starts.reshape(lines, -1)
        order = np.argsort(~kept, axis=1, kind="stable")[:, : kept.sum(axis=1).max()]
        line = np.arange(lines)[:, None]
        # Lines with fewer roots are filled up with pieces of no width at their end.
        piece = np.where(kept[line, order], order // 4, pieces - 1)
        t = np.where(kept[line, order], starts[line, order], self.widths[:, -1:])
        edges = np.minimum(self.edges[line, piece] + t, self.edges[line, piece + 1])
        cubics = polynomials.shift(self.cubics[:, line, piece], t)
        return Chains(np.hstack([edges, self.edges[:, -1:]]), cubics)

    def between(self, first: Ints, last: Ints) -> "Chains":
        """At least the pieces from `first` to `last` of each line, and as few more as may be."""
        count = int((last - first).max()) + 1
        line = np.arange(len(first))[:, None]
        edge = np.minimum(first, self.widths.shape[1] - count)[:, None] + np.arange(count + 1)
        return Chains(self.edges[line, edge], self.cubics[:, line, edge[:, :-1]])
