"""A triangle mesh made ready for the wind, and the historical laws on it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.errors import InputError
from statique.core.graphs import components, edge_keys
from statique.core.progress import Progress, silent
from statique.loads.wind import laws
from statique.loads.wind.shadow import lit_parts
from statique.loads.wind.site import Site


@dataclass(frozen=True, eq=False)
class Skin:
    """Triangles that face outwards.

    `closed` marks those of watertight bodies, and `sheet` those that the wind can press from
    either side. A `convex` skin casts no shadow on itself.
    """

    triangles: Floats
    normals: Floats
    areas: Floats
    closed: Bools
    sheet: Bools
    convex: bool = False

    @classmethod
    def enclosing(cls, triangles: Floats, convex: bool = False) -> Self:
        """From triangles that already face out of a building."""
        vectors = _area_vectors(triangles)
        areas = np.linalg.norm(vectors, axis=1)
        normals = vectors / np.maximum(areas, 1e-300)[:, None]
        no = np.zeros(len(areas), dtype=bool)
        return cls(triangles, normals, areas, no, no, convex)

    @property
    def centroids(self) -> Floats:
        return self.triangles.mean(axis=1)

    def refined(self, divisions: int, most: int) -> Self:
        """Halves long triangles until the skin is `divisions` across, or has `most` of them."""
        triangles, parent = self.triangles, np.arange(len(self.areas))
        size = np.ptp(triangles.reshape(-1, 3), axis=0).max() / divisions
        while True:
            edges = np.linalg.norm(np.roll(triangles, -1, axis=1) - triangles, axis=2)
            long = edges.max(axis=1) > max(size, edges.max() / 1.5)
            if not long.any() or len(parent) + long.sum() > most:
                break
            corners = (edges[long].argmax(axis=1)[:, None] + np.arange(3)) % 3
            a, b, c = np.take_along_axis(triangles[long], corners[..., None], 1).transpose(1, 0, 2)
            halves = [np.stack(half, axis=1) for half in ((a, (a + b) / 2, c), ((a + b) / 2, b, c))]
            triangles = np.concatenate([triangles[~long], *halves])
            parent = np.concatenate([parent[~long], parent[long], parent[long]])
        fine = self.enclosing(triangles, self.convex)
        return replace(fine, closed=self.closed[parent], sheet=self.sheet[parent])


def _area_vectors(triangles: Floats) -> Floats:
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def repaired(triangles: Floats, enclosed: bool) -> tuple[Skin, list[str]]:
    """The skin of any triangles, and a note of each repair."""
    local = triangles - triangles.min(axis=(0, 1))
    local /= max(local.max(), 1e-300)
    corners = _labels(np.rint(local.reshape(-1, 3) * 2.0**30).astype(np.int64)).reshape(-1, 3)
    ordered = np.sort(corners, axis=1)
    sound = np.linalg.norm(_area_vectors(local), axis=1) > 1e-16
    sound &= (np.diff(ordered, axis=1) > 0).all(axis=1)
    if not sound.any():
        raise InputError("Wind: no triangle of the mesh has any area. Give a surface.")
    keep = np.flatnonzero(sound)
    keep = keep[np.sort(np.unique(_labels(ordered[keep]), return_index=True)[1])]
    turn, closed = _orientation(corners[keep], local[keep])
    kept = triangles[keep]
    kept[turn] = kept[turn, ::-1]
    sheet = ~closed & (not enclosed)
    counts = {
        "had no area and were dropped": (~sound).sum(),
        "repeated others and were dropped": sound.sum() - len(keep),
        "were inside out and were turned": (turn & ~sheet).sum(),
    }
    notes = [f"{count} triangle(s) {what}." for what, count in counts.items() if count]
    return replace(Skin.enclosing(kept), closed=closed, sheet=sheet), notes


def _labels(rows: Ints) -> Ints:
    """The same number for equal rows; several times faster than `np.unique` along an axis."""
    order = np.lexsort(rows.T)
    labels = np.empty(len(rows), dtype=np.int64)
    labels[order] = np.r_[0, np.cumsum(np.diff(rows[order], axis=0).any(axis=1))]
    return labels


def _orientation(corners: Ints, triangles: Floats) -> tuple[Bools, Bools]:
    """Which triangles must be turned to face outwards, and which belong to watertight bodies."""
    count = len(corners)
    start, end = corners.ravel(), np.roll(corners, -1, axis=1).ravel()
    edge = edge_keys(start, end, 3 * count)
    order = np.argsort(edge)
    _, first, uses = np.unique(edge[order], return_index=True, return_counts=True)
    one, other = order[first[uses == 2]], order[first[uses == 2] + 1]
    # Each triangle has two sides; neighbours join the sides that lie on one face of the surface.
    clash = (start[one] == start[other]) * count
    links = np.r_[one // 3, one // 3 + count], np.r_[other // 3 + clash, other // 3 + count - clash]
    front, back = components(2 * count, np.column_stack(links)).reshape(2, count)
    body, turn = np.minimum(front, back), front > back
    joined = np.bincount(np.r_[one, other] // 3, minlength=count) == 3
    closed = np.bincount(body, ~joined | (front == back))[body] == 0

    vectors = _area_vectors(triangles) * np.where(turn, -1, 1)[:, None]
    areas, centroids = np.linalg.norm(vectors, axis=1), triangles.mean(axis=1)
    total = np.bincount(body, areas)[body]
    centres = np.stack([np.bincount(body, areas * x)[body] / total for x in centroids.T], axis=1)
    volume = np.bincount(body, np.sum((centroids - centres) * vectors, axis=1))[body]
    # An open surface that covers more than it encloses is a roof, whose outside is up.
    cover = np.bincount(body, vectors[:, 2])[body]
    outward = np.where(~closed & (np.abs(cover) > 0.3 * total), cover, volume)
    return turn ^ (outward < -1e-12 * total), closed


def historical_load(
    site: Site, skin: Skin, wind: Floats, progress: Progress = silent
) -> tuple[Floats, Floats]:
    """The mean pressure on each triangle, against its normal, and where it acts."""
    centroids = skin.centroids
    mean, moment = np.zeros(len(centroids)), np.zeros_like(centroids)
    # Suction acts where the opposite wind would press.
    for stream, strength in ((wind, 1.0), (-wind, -site.lee_suction)):
        if not strength:
            continue
        incidence = -skin.normals @ stream
        part = strength * laws.share(site.law, incidence, skin.sheet)
        if not skin.convex:
            # The back of a watertight body is hidden by its front, and hides nothing more.
            facing = np.where(skin.closed, incidence, np.abs(incidence)) > laws.EDGE_ON
            lit, centres = lit_parts(skin.triangles[facing], stream, progress)
            part[facing] *= lit
            moment[facing] += part[facing, None] * (centres - centroids[facing])
        mean += part
    shift = np.divide(moment, mean[:, None], out=np.zeros_like(moment), where=mean[:, None] != 0)
    return site.outside(np.ptp(skin.triangles[..., 2])) * mean, centroids + shift
