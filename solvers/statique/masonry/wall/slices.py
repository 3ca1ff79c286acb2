"""The cross-section of a wall at one station, as level bands that can be compared."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from statique.core.arrays import Floats
from statique.core.loops import corners_of
from statique.core.solids import Solid
from statique.masonry.wall.legs import NEAR, distinct

_ALONG = np.array([1.0, 0.0, 0.0])


@dataclass(frozen=True, eq=False)
class Slice:
    """`bands` (n, 2, 3) rise, and hold z, left and right at the foot and the head of each."""

    bands: Floats

    @property
    def foot(self) -> float:
        return float(self.bands[0, 0, 0])

    @property
    def top(self) -> float:
        return float(self.bands[-1, 1, 0])

    def gaps(self, foot: float, top: float) -> Floats:
        """The levels (n, 2) between which it has no material."""
        pairs = np.r_[foot, self.bands[..., 0].ravel(), top].reshape(-1, 2)
        return np.asarray(pairs[pairs[:, 1] - pairs[:, 0] > NEAR])

    @cached_property
    def outline(self) -> Floats:
        """With straight sides across any gap."""
        z, left, right = self.bands.reshape(-1, 3).T
        return corners_of(np.vstack([np.c_[right, z], np.c_[left, z][::-1]]).round(6))

    def between(self, foot: float, top: float) -> "Slice":
        """Cut off at two levels, or carried on plumb to them."""
        kept = self.bands[(self.bands[:, 1, 0] > foot) & (self.bands[:, 0, 0] < top)]
        bands = (kept if len(kept) else self.bands[:1]).copy()
        for index, level in ((0, foot), (-1, top)):
            bands[index, index] = (
                level,
                *(np.interp(level, *bands[index, :, [0, i]]) for i in (1, 2)),
            )
        return Slice(bands)

    def beyond(self, other: "Slice") -> Floats:
        """Rows of z and how far each face stands outside the other's, where both have material."""
        levels = distinct(np.r_[self.bands[..., 0].ravel(), other.bands[..., 0].ravel()])
        z = np.c_[levels[:-1] + 5e-5, levels[1:] - 5e-5].ravel()
        rows = np.c_[z, (self._faces(z) - other._faces(z)) * (-1, 1)]
        return np.asarray(rows[np.isfinite(rows[:, 1])])

    def is_like(self, other: "Slice") -> bool:
        return bool(np.abs(self.beyond(other)[:, 1:]).max(initial=0) < NEAR)

    def _faces(self, z: Floats) -> Floats:
        index = np.searchsorted(self.bands[:, 1, 0], z).clip(max=len(self.bands) - 1)
        foot, head = self.bands[index, 0], self.bands[index, 1]
        share = ((z - foot[:, 0]) / (head[:, 0] - foot[:, 0]))[:, None]
        return np.where(np.abs(share - 0.5) <= 0.5, (foot + share * (head - foot))[:, 1:], np.nan)


def slices(turned: Solid, stations: Floats, band: tuple[float, float]) -> list[Slice | None]:
    """Of a solid that is `lying`. At each level, the one piece that lies most within the band."""
    levels = [distinct(turned.crossed(_ALONG * y, _ALONG)[1][..., 1].ravel()) for y in stations]
    courses = np.vstack([np.c_[z[:-1], z[1:]] for z in levels])
    station = np.repeat(np.arange(len(stations)), [max(len(z) - 1, 0) for z in levels])
    quarters = courses @ np.array([(0.75, 0.25), (0.25, 0.75)])
    spans = turned.pierce(np.c_[np.repeat(stations[station], 2), quarters.ravel()])
    within = np.minimum(spans.high, band[1]) - np.maximum(spans.low, band[0])
    order = np.argsort(within)[np.sort(within) > 0]
    faces = np.full((2 * len(courses), 2), np.nan)
    faces[spans.line[order]] = np.c_[spans.low, spans.high][order]  # the last of a line stays
    # Faces are straight within a course, so its quarter points give its ends.
    ends = np.array([(1.5, -0.5), (-0.5, 1.5)]) @ faces.reshape(-1, 2, 2)
    bands = np.concatenate([courses[..., None], ends], axis=2)
    whole = np.isfinite(bands).all(axis=(1, 2))
    own = (bands[whole & (station == index)] for index in range(len(stations)))
    return [Slice(each) if len(each) else None for each in own]
