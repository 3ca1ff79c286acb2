"""The model is the drawing: the body that an idealisation stands for, beside its source.

Wherever two bodies differ, a face of one of them borders the difference. So each face is probed
just inside and just outside, and a small notch is seen as surely as a large one, since it brings
faces of its own. A probe counts only if a little ball round it agrees, which forgives facets,
faces that touch, and gaps within the tolerance.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Bools, Floats, Ints
from statique.core.drawing import Item, Lines, Markers
from statique.core.geometry import place
from statique.core.graphs import edge_keys, ranks
from statique.core.notes import Note
from statique.core.solids import Solid, unit

MODEL_LAYER = "Idealised model"

_SPREAD_PROBES = 64  # shared by area among the faces, besides one on each
_MOST_MARKS = 200
_CREASE = np.cos(np.radians(20))
_BALL = np.vstack([np.eye(3), -np.eye(3)]) / 2
_PLASTIC = np.array([0.7548776662, 0.5698402910])  # Roberts' even sequence


@dataclass(frozen=True, eq=False)
class Mismatch:
    """Where a `model` and its `source` differ by more than `tolerance`, as points (n, 3)."""

    model: Solid
    source: Solid
    tolerance: float

    @cached_property
    def lacking(self) -> Floats:
        """Material that the model relies on and the source lacks. It rules out a pass."""
        return _only_in(self.model, self.source, self.tolerance)

    @cached_property
    def left_out(self) -> Floats:
        """Material of the source that the model leaves out. It still weighs, and may help."""
        return _only_in(self.source, self.model, self.tolerance)

    def notes(self, subject: str = "") -> tuple[Note, ...]:
        """For a result's `missing`."""
        if not len(self.lacking):
            return ()
        where = place(middle_of(self.lacking))
        cause = f"the model relies on material that is not there, near {where}"
        return (Note("geometry", cause, subject),)

    def items(self) -> Iterator[Item]:
        """The places that lack material, and the model's edges on a layer of their own."""
        legend = "Relied on, but not there"
        yield Markers("limit", marks(self.lacking), legend=legend, symbol="cross")
        yield Lines.of("limit", creases(self.model), MODEL_LAYER, MODEL_LAYER)


def middle_of(points: Floats) -> Floats:
    """The one of the points that best stands for them all."""
    return np.asarray(points[np.linalg.norm(points - np.median(points, axis=0), axis=1).argmin()])


def marks(points: Floats) -> Floats:
    """Few enough of the points to draw."""
    return points[:: len(points) // _MOST_MARKS + 1]


def _only_in(one: Solid, other: Solid, tolerance: float) -> Floats:
    """Points of `one` that are well clear of `other`."""
    if _are_one(one, other, tolerance):
        return np.empty((0, 3))
    # Where the two agree, the first question put to each probe disposes of it.
    within, without = _beside_faces(one, -tolerance), _beside_faces(other, tolerance)
    within, without = within[~other.contains(within)], without[one.contains(without)]
    points = np.vstack([within[one.contains(within)], without[~other.contains(without)]])
    return points[~touches(other, points, tolerance)]


def _are_one(one: Solid, other: Solid, tolerance: float) -> bool:
    """Most members are plain prisms, which their corners and their volume show with no probes."""
    if len(one.vertices) != len(other.vertices) or {type(one), type(other)} != {Solid}:
        return False
    if abs(one.volume - other.volume) > 1e-5 * other.volume:
        return False
    apart, twin = cKDTree(one.vertices).query(other.vertices)
    return bool(apart.max() < tolerance / 10 and np.bincount(twin).max() == 1)


def touches(solid: Solid, points: Floats, tolerance: float) -> Bools:
    """Which points have material within about half the tolerance, as a support must."""
    around = (points[:, None] + tolerance * _BALL).reshape(-1, 3)
    return np.asarray(solid.contains(around).reshape(-1, len(_BALL)).any(axis=1))


def _beside_faces(solid: Solid, offset: float) -> Floats:
    """Points on every face, moved outward. Its voids count as faces that look inward."""
    sizes = np.linalg.norm(solid.areas, axis=1)
    face, rank = ranks(1 + (_SPREAD_PROBES * sizes / max(sizes.sum(), 1e-300)).astype(int))
    shares = (1 / 3 + rank[:, None] * _PLASTIC) % 1
    shares = np.where(shares.sum(axis=1, keepdims=True) > 1, 1 - shares, shares)
    a, b, c = solid.triangles[face].transpose(1, 0, 2)
    points = a + shares[:, :1] * (b - a) + shares[:, 1:] * (c - a)
    points = points + offset * unit(solid.areas)[face]
    voids = getattr(solid, "voids", None)
    return points if voids is None else np.vstack([points, _beside_faces(voids, -offset)])


def creases(solid: Solid) -> Floats:
    """The edges (n, 2, 3) at which its surface turns."""
    tails, heads = solid.faces.ravel(), np.roll(solid.faces, -1, axis=1).ravel()
    keys = edge_keys(tails, heads, len(solid.vertices))
    order: Ints = np.argsort(keys, kind="stable")
    shared = keys[order[:-1]] == keys[order[1:]]
    one, other = order[:-1][shared], order[1:][shared]
    normals = unit(solid.areas)
    turn = np.abs(np.sum(normals[one // 3] * normals[other // 3], axis=1))
    has_area = np.linalg.norm(normals, axis=1) > 0.5
    sharp = one[(turn < _CREASE) & has_area[one // 3] & has_area[other // 3]]
    edges, voids = solid.vertices[np.c_[tails[sharp], heads[sharp]]], getattr(solid, "voids", None)
    return edges if voids is None else np.vstack([edges, creases(voids)])
