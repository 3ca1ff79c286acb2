"""Straight lines and circular arcs in space, many at a time. Positions are fractions, 0 to 1."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.graphs import ranks


def norms(vectors: Floats) -> Floats:
    return np.linalg.norm(vectors, axis=-1)


def dots(a: Floats, b: Floats) -> Floats:
    return np.sum(a * b, axis=-1)


@dataclass(frozen=True, eq=False)
class Segments:
    """`points` (p, 3, 3) holds the start, middle and end of each. No arc exceeds a half turn."""

    points: Floats

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def _shape(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Unit vectors along the chord and towards the bulge, the angle swept, and the length."""
        start, middle, end = self.points.transpose(1, 0, 2)
        chord = np.maximum(norms(end - start), 1e-100)
        along = (end - start) / chord[:, None]
        bulge = middle - start - along * dots(middle - start, along)[:, None]
        rise = np.where(norms(bulge) > 1e-6 * chord, norms(bulge), 0.0)
        sweep = 4.0 * np.arctan2(2 * rise, chord)
        side = bulge / np.where(rise > 0, rise, np.inf)[:, None]
        return along, side, sweep, chord / np.sinc(sweep / (2 * np.pi))

    @property
    def curved(self) -> Bools:
        return self._shape[2] > 0

    @property
    def lengths(self) -> Floats:
        return self._shape[3]

    def at(self, index: Ints, fraction: Floats) -> Floats:
        along, side, sweep, length = (values[index] for values in self._shape)
        chord = length * fraction * np.sinc(sweep * fraction / (2 * np.pi))
        slope = sweep * (1 - fraction) / 2
        step = along * np.cos(slope)[..., None] + side * np.sin(slope)[..., None]
        return self.points[index, 0] + chord[..., None] * step

    def tangents(self, index: Ints, fraction: Floats) -> Floats:
        along, side, sweep, _ = (values[index] for values in self._shape)
        slope = sweep * (0.5 - fraction)
        return along * np.cos(slope)[..., None] + side * np.sin(slope)[..., None]

    def nearest(self, index: Ints, points: Floats) -> Floats:
        """The fraction of each piece that is nearest to its point."""
        along, side, sweep, length = (values[index] for values in self._shape)
        offset = points - self.at(index, np.full(np.shape(index), 0.5))
        ahead, out = dots(offset, along) / length, dots(offset, side) / length
        turned = np.arctan2(ahead * sweep, 1 + out * sweep) / np.where(sweep > 0, sweep, 1.0)
        return np.clip(0.5 + np.where(sweep > 0, turned, ahead), 0.0, 1.0)

    def probes(self, spacing: float) -> tuple[Ints, Floats]:
        """Segments and fractions of points that leave no place further than `spacing` / 2."""
        counts = np.ceil(self.lengths / spacing).astype(int).clip(min=1)
        index, rank = ranks(counts)
        return index, (rank + 0.5) / counts[index]
