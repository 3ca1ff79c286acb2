"""The geometry of an arch ring: two faces, paired point for point, and the joints that cut them.

Points are (x, z) in metres and run from the left springing to the right one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, permutations
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from statique.core import geometry, validate
from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.core.geometry import arc_lengths, interpolate, lengths, place
from statique.masonry import offsets, pairing
from statique.masonry.joints import Joints

Reference = Literal["intrados", "centre line"]

MOST_VOUSSOIRS = 5000
_MOST_POINTS = 100_000
_NECK = 0.8  # of the thinner joint beside it


@dataclass(frozen=True, eq=False)
class _Layout:
    """How a ring was laid along a curve, so that it can be laid again thicker."""

    curve: Floats
    thickness: Floats
    voussoirs: int
    reference: Reference


@dataclass(frozen=True, eq=False)
class Ring:
    """Built by `along`, `between` or `from_outline`. `cuts` are the pairs that are joints."""

    intrados: Floats
    extrados: Floats
    cuts: Ints
    _layout: _Layout | None = None

    def __post_init__(self) -> None:
        inner = validate.array("Ring", "intrados", self.intrados, (None, 2))
        outer = validate.array("Ring", "extrados", self.extrados, (len(inner), 2))
        cuts = validate.array("Ring", "cuts", self.cuts, (None,)).astype(int)
        if len(cuts) < 2 or (cuts[0], cuts[-1]) != (0, len(inner) - 1) or np.diff(cuts).min() < 1:
            raise InputError(
                f"Ring: cuts must rise from 0 to {len(inner) - 1}, the last pair of points. "
                "Ring.between finds them for you."
            )
        validate.store(self, intrados=inner, extrados=outer, cuts=cuts)

    @classmethod
    def along(
        cls,
        curve: ArrayLike,
        thickness: float | Sequence[float],
        voussoirs: int = 40,
        reference: Reference = "intrados",
        springing_thickness: float | None = None,
    ) -> "Ring":
        """A ring on one curve, with radial joints at equal distances along it.

        Several thicknesses stand at equal distances from the left springing to the right. With a
        `springing_thickness` the ring grows as a parabola from `thickness` at its middle.
        """
        points = clean_curve("the curve", curve)
        given = thickness if np.ndim(thickness) else [thickness]
        depths = np.array([validate.positive("Vault", "thickness", t) for t in given])  # type: ignore[union-attr]
        if not len(depths):
            raise InputError("Vault: thickness is an empty list. Give one value or more.")
        validate.choice("Vault", "reference", reference, ("intrados", "centre line"))
        if len(points) < 200 and (len(depths) > 1 or springing_thickness is not None):
            points = geometry.subdivided(points, arc_lengths(points)[-1] / 200)
        stations = arc_lengths(points)
        share = stations / stations[-1]
        depths = np.interp(share, np.linspace(0, 1, len(depths)), depths)
        if springing_thickness is not None:
            ends = validate.positive("Vault", "springing_thickness", springing_thickness)
            depths += (ends - depths) * (2 * share - 1) ** 2
        return _laid(_Layout(points, depths, _count(voussoirs), reference))._validated()

    @classmethod
    def between(
        cls,
        intrados: ArrayLike,
        extrados: ArrayLike,
        voussoirs: int = 40,
        joints: ArrayLike | None = None,
    ) -> "Ring":
        """A ring between two curves, whose ends are joined by the springing joints.

        Joints are square to the intrados, unless `joints` (n, 2, 2) gives the ends of each.
        A block that those leave longer than about a sixth of the intrados is cut as without them.
        """
        inner, outer = clean_curve("the intrados", intrados), clean_curve("the extrados", extrados)
        if geometry.area_and_moment(np.vstack([inner, outer[::-1]]))[0] < 0:
            inner, outer = outer, inner
        _refuse_crossing(inner, outer)
        if joints is None:
            on_inner, on_outer = pairing.radial(inner, outer, _count(voussoirs))
        else:
            drawn = validate.array("Vault", "joints", joints, (None, 2, 2))
            stations = pairing.drawn(inner, outer, drawn)
            on_inner, on_outer = pairing.completed(inner, outer, *stations, _count(voussoirs))
            _count(len(on_inner) - 1)
        return cls(*pairing.paired(inner, outer, on_inner, on_outer))._validated()

    @classmethod
    def from_outline(
        cls, outline: ArrayLike, voussoirs: int = 40, joints: ArrayLike | None = None
    ) -> "Ring":
        """A ring from its closed outline, whose two ends are taken as the springing joints."""
        points = validate.array("Vault", "outline", outline, (None, 2))
        return cls.between(*pairing.split_outline(points), voussoirs, joints)

    @property
    def voussoirs(self) -> int:
        return len(self.cuts) - 1

    @property
    def span(self) -> float:
        """Between the springings of the intrados."""
        return float(self.intrados[-1, 0] - self.intrados[0, 0])

    @property
    def mid_span(self) -> float:
        return float(self.intrados[-1, 0] + self.intrados[0, 0]) / 2

    @property
    def rise(self) -> float:
        """Of the intrados, above the chord of its springings."""
        chord = np.interp(self.intrados[:, 0], *self.intrados[[0, -1]].T)
        return float(np.max(self.intrados[:, 1] - chord))

    @cached_property
    def crown(self) -> int:
        """The highest joint, or the one nearest mid-span where several are level."""
        x, z = self.joints().middle.T
        height = z - 1e-6 * np.abs(x - self.mid_span - 1e-3 * self.span / self.voussoirs)
        return int(np.clip(np.argmax(height), 1, self.voussoirs - 1))

    @property
    def thickness(self) -> float:
        """At the middle of the curve it was laid on; for a drawn ring, at the crown joint."""
        if self._layout is None:
            return float(self.joints().depth[self.crown])
        stations = arc_lengths(self._layout.curve)
        return float(np.interp(stations[-1] / 2, stations, self._layout.thickness))

    @cached_property
    def neck(self) -> Floats | None:
        """A place, such as a chase, where a drawn ring is much thinner than at the joints by it."""
        if self._layout is not None:
            return None
        for face, other in permutations((self.intrados, self.extrados)):
            step = max(self.joints().depth.min() / 10, arc_lengths(other)[-1] / _MOST_POINTS)
            depth = cKDTree(geometry.subdivided(other, step)).query(face)[0]
            least = np.minimum.reduceat(depth, self.cuts[:-1])
            share = least / np.minimum(depth[self.cuts[:-1]], depth[self.cuts[1:]])
            if share.min() < _NECK:
                first, last = self.cuts[share.argmin() :][:2]
                return np.asarray(face[first + depth[first:last].argmin()])
        return None

    def joints(self, width: float = 1.0) -> Joints:
        return Joints(self.intrados[self.cuts], self.extrados[self.cuts], width)

    def by_voussoir(self, values: Floats) -> Floats:
        """Sums values given for each step along the faces."""
        return np.add.reduceat(values, self.cuts[:-1], axis=0)

    @cached_property
    def areas_and_moments(self) -> tuple[Floats, Floats]:
        """Each voussoir's area, and its area times its centroid."""
        area, moment = geometry.area_and_moment(self.strips)
        return self.by_voussoir(area), self.by_voussoir(moment)

    @property
    def strips(self) -> Floats:
        """The anticlockwise quadrilateral (n, 4, 2) between each pair of points and the next."""
        inner, outer = self.intrados, self.extrados
        return np.stack([inner[:-1], inner[1:], outer[1:], outer[:-1]], axis=1)

    @cached_property
    def visible(self) -> Ints:
        """The pairs that are enough to draw the ring: its joints, and one for every 3° of turn."""
        kept = [self.cuts]
        for face in (self.intrados, self.extrados):
            moved = np.flatnonzero(np.r_[True, lengths(np.diff(face, axis=0)) > 1e-9 * self.span])
            turned = np.cumsum(np.abs(geometry.turning_angles(face[moved]))) // np.radians(3)
            kept.append(moved[1 + np.flatnonzero(np.diff(turned, prepend=0))])
        return np.unique(np.concatenate(kept))

    def outlines(self) -> list[Floats]:
        """Each voussoir as a polygon to draw."""
        at = np.searchsorted(self.visible, self.cuts)
        inner, outer = self.intrados[self.visible], self.extrados[self.visible]
        return [
            np.concatenate([inner[first : last + 1], outer[first : last + 1][::-1]])
            for first, last in pairwise(at)
        ]

    def thickened(self, factor: float) -> "Ring":
        """`factor` times as thick, keeping the curve it was laid on, or else its intrados."""
        if (layout := self._layout) is None:
            outer = self.intrados + factor * (self.extrados - self.intrados)
            return Ring(self.intrados, outer, self.cuts)._unfolded()
        thickness = factor * layout.thickness
        return _laid(
            _Layout(layout.curve, thickness, layout.voussoirs, layout.reference)
        )._unfolded()

    def split(self, parts: int) -> "Ring":
        """The same faces, with each voussoir cut into so many."""
        steps = np.arange(len(self.intrados))
        fine = np.arange(steps[-1] * parts + 1) / parts
        inner, outer = (
            np.column_stack([np.interp(fine, steps, values) for values in face.T])
            for face in (self.intrados, self.extrados)
        )
        cuts = parts * self.cuts[:-1, None] + np.outer(np.diff(self.cuts), np.arange(parts))
        return Ring(inner, outer, np.append(cuts, len(fine) - 1))

    def with_vertical_joints(self) -> "Ring":
        """The same ring in strips of equal width, between its true springing joints."""
        stations = pairing.vertical(self.intrados, self.extrados, self.voussoirs)
        return Ring(*pairing.paired(self.intrados, self.extrados, *stations))

    def _validated(self) -> "Ring":
        if self.span <= 0:
            raise InputError(
                "Vault: the springings of the intrados meet or overlap. Open the arch at its feet."
            )
        self._unfolded()
        if self._layout is not None:
            _refuse_crossing(self.intrados[self.visible], self.extrados[self.visible])
        return self

    def _unfolded(self) -> "Ring":
        inner, outer = np.diff(self.intrados, axis=0), np.diff(self.extrados, axis=0)
        folded = np.flatnonzero(np.sum(inner * outer, axis=1) < -1e-12 * self.span**2)
        if self._layout is not None and len(folded):
            raise InputError(
                f"Vault: the ring is thicker than the curve's radius near "
                f"{place(self.intrados[folded[0]])}. Reduce the thickness, or ease the curve."
            )
        flat = (self.areas_and_moments[0] <= 0) | (self.joints().depth[1:] <= 1e-9 * self.span)
        if flat.any() or self.joints().depth[0] <= 1e-9 * self.span:
            where = place(self.intrados[self.cuts[np.argmax(flat)]])
            raise InputError(
                f"Vault: the ring has no thickness near {where}. Move its faces apart."
            )
        return self


def _count(voussoirs: int) -> int:
    return validate.count("Vault", "voussoirs", voussoirs, 2, MOST_VOUSSOIRS)


def clean_curve(name: str, curve: ArrayLike) -> Floats:
    """The points of an open curve, from left to right."""
    points = validate.array("Vault", name, curve, (None, 2))
    if not 2 <= len(points) <= _MOST_POINTS:
        raise InputError(f"Vault: {name} has {len(points)} points. Give 2 to {_MOST_POINTS}.")
    size = np.ptp(points, axis=0).max()
    if abs(points[-1, 0] - points[0, 0]) <= 1e-6 * size:
        raise InputError(
            f"Vault: {name} ends straight above or on its start, so it spans nothing. "
            "Draw it from one springing to the other, with z up."
        )
    points = geometry.without_repeats(points, 1e-9 * size)
    if (crossing := geometry.self_crossing(points)) is not None:
        raise InputError(f"Vault: {name} crosses itself at {place(crossing)}. Remove the loop.")
    return points if points[0, 0] < points[-1, 0] else points[::-1]


def _refuse_crossing(inner: Floats, outer: Floats) -> None:
    crossing = geometry.self_crossing(np.vstack([inner, outer[::-1]]), closed=True)
    if crossing is not None:
        raise InputError(
            f"Vault: the faces of the ring cross at {place(crossing)}. Keep them apart throughout."
        )


def _laid(layout: _Layout) -> Ring:
    below = 0.5 if layout.reference == "centre line" else 0.0
    depth = layout.thickness
    inner, outer, source, mitres = offsets.faces(
        layout.curve, (-below * depth, (1 - below) * depth)
    )
    stations = arc_lengths(layout.curve)[source]
    pairs = np.arange(len(stations), dtype=float)
    wanted = np.linspace(0, stations[-1], layout.voussoirs + 1)
    cuts = np.interp(wanted, stations, pairs)
    cuts = np.where(np.abs(cuts - np.round(cuts)) < 1e-6, np.round(cuts), cuts)
    for mitre in mitres:
        nearest = round(stations[mitre] / wanted[1])
        if 0 < nearest < layout.voussoirs and abs(stations[mitre] / wanted[1] - nearest) < 0.25:
            cuts[nearest] = mitre
    merged = np.union1d(pairs, cuts)
    inner, outer = interpolate(merged, pairs, inner), interpolate(merged, pairs, outer)
    return Ring(inner, outer, np.searchsorted(merged, cuts), layout)
