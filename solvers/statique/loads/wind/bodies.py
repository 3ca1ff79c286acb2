"""EN 1991-1-4 on a mesh: recognises the shapes that the code covers, and lays its zones on them.

They are the free-standing wall, the upright cylinder, the dome, and the building of one section
(flat, vaulted or pitched roof) with the wind square to it.
"""

from collections.abc import Callable

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Bools, Floats
from statique.core.geometry import cross, lengths, without_repeats
from statique.core.notes import Note, Notes
from statique.loads.wind import eurocode, revolution, sections
from statique.loads.wind.shadow import lit_parts
from statique.loads.wind.site import Site
from statique.loads.wind.skin import Skin

Patterns = list[tuple[str, Floats]]
Zoning = Callable[[Skin], Patterns]
"""The outer pressures to try on the triangles of a skin, each with a label."""

UNKNOWN = Note("wind", "EN 1991-1-4 has no coefficients for this shape in this wind direction")

_SQUARE = np.cos(np.radians(1))


def outer_faces(skin: Skin) -> Skin:
    """The triangles seen from above or from a side: not the underside or inside of a solid."""
    seen: Bools = np.zeros(len(skin.areas), dtype=bool)
    for looking in np.array([(0, 0, -1.0), (1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0)]):
        incidence = -skin.normals @ looking
        facing = np.where(skin.closed, incidence, np.abs(incidence)) > 0.2
        seen[facing] |= lit_parts(skin.triangles[facing], looking, lines=100)[0] > 0.5
    return Skin.enclosing(skin.triangles[seen] if seen.any() else skin.triangles)


def recognised(site: Site, skin: Skin, notes: Notes) -> Zoning | None:
    """The zoning of an outer skin that stands on z = 0 about the origin, with the wind along x."""
    size = np.ptp(skin.triangles.reshape(-1, 3), axis=0)
    if size[2] > 0 and size[0] < 0.2 * size[1:].min() and _is_box(skin, size):
        return lambda fine: _free_wall(site, fine, size, notes)
    meridian = _meridian(skin, size)
    if meridian is not None:
        if revolution.law_for(site, meridian, notes) is not site:
            return None
        return lambda fine: _round(site, fine, meridian, notes)
    section = _section(skin, size)
    if section is not None:
        return lambda fine: _building(site, fine, section, size, notes)
    revolution.unknown_shape(site, UNKNOWN, notes)
    return None


def _mostly(skin: Skin, condition: Bools) -> bool:
    return bool(skin.areas[condition].sum() > 0.98 * skin.areas.sum())


def _is_box(skin: Skin, size: Floats) -> bool:
    front = skin.areas @ np.abs(skin.normals[:, 0])
    square = np.abs(skin.normals).max(axis=1) > _SQUARE
    return _mostly(skin, square) and front > 0.98 * size[1] * size[2]


def _free_wall(site: Site, skin: Skin, size: Floats, notes: Notes) -> Patterns:
    notes.assumptions.append(
        "A solid free-standing wall with no return: net pressures of Table 7.9 from the nearer "
        "end, shown on the windward face."
    )
    values, limits = np.array(list(eurocode.free_wall(size[2], size[1]).values())).T
    centroids = skin.centroids
    zone = np.searchsorted(limits, size[1] / 2 - np.abs(centroids[:, 1]))
    front = (np.abs(skin.normals[:, 0]) > _SQUARE) & (centroids[:, 0] <= 1e-9 * size[1])
    net = site.force_coefficient or values[zone]
    return [("", -np.sign(skin.normals[:, 0]) * front * net * site.outside(size[2]))]


def _meridian(skin: Skin, size: Floats) -> Floats | None:
    plan = skin.centroids[:, :2]
    radial = np.abs(cross(plan, skin.normals[:, :2])) <= 0.07 * lengths(plan)
    sloping = np.abs(skin.normals[:, 2]) < 1 - 1e-9
    if abs(size[0] - size[1]) > 0.02 * size[0] or not sloping.any() or not _mostly(skin, radial):
        return None
    corners = skin.triangles[sloping].reshape(-1, 3)
    points = np.stack([lengths(corners), corners[:, 2]], axis=1)
    points = without_repeats(points[np.argsort(points[:, 0] - points[:, 1])], 1e-6 * size.max())
    # Any other arrangement of corners, as of a box or a bulb, doubles back on itself.
    climb = np.maximum(np.diff(points, axis=0) * (-1, 1), 0).max(initial=0)
    turns = np.unique(np.rint(np.degrees(np.arctan2(corners[:, 1], corners[:, 0]))))
    return points if len(points) > 1 and len(turns) > 16 and climb < 0.01 * size.max() else None


def _round(site: Site, skin: Skin, meridian: Floats, notes: Notes) -> Patterns:
    pressures = revolution.code_pressures(site, meridian, skin.centroids[:, :2], notes)
    if revolution.is_cylinder(meridian):
        notes.not_checked.append("Wind on the top of the cylinder.")
        pressures = pressures * (np.abs(skin.normals[:, 2]) < 0.5)
    return [("", pressures)]


def _section(skin: Skin, size: Floats) -> tuple[Floats, Bools] | None:
    sideways = np.abs(skin.normals[:, 1])
    gable = (sideways > _SQUARE) & (np.abs(skin.centroids[:, 1]) > 0.499 * size[1])
    along = sideways < 0.1
    if not along.any() or not _mostly(skin, along | gable):
        return None
    corners = skin.triangles[along][..., ::2]
    edges = np.stack([corners, np.roll(corners, 1, axis=1)], axis=2).reshape(-1, 2, 2)
    _, segments, walls = sections.outer_skin(edges[lengths(edges[:, 1] - edges[:, 0]) > 0])
    girth = lengths(segments[:, 1] - segments[:, 0])
    if abs(girth.sum() * size[1] - skin.areas[along].sum()) > 0.02 * skin.areas[along].sum():
        return None
    parts = np.ceil(400 * girth / girth.sum()).astype(int)
    lines = (np.linspace(a, b, count + 1) for (a, b), count in zip(segments, parts, strict=True))
    return np.vstack([sections.segments_of(line) for line in lines]), np.repeat(walls, parts)


def _building(
    site: Site, skin: Skin, section: tuple[Floats, Bools], size: Floats, notes: Notes
) -> Patterns:
    segments, walls = section
    centroids, gable = skin.centroids, np.abs(skin.normals[:, 1]) > _SQUARE
    nearest = cKDTree(segments.mean(axis=1)).query(centroids[:, ::2])[1]
    table = eurocode.building_walls(size[2], size[0])
    scale = min(size[1], 2 * (site.base_height + size[2]))
    zone = np.searchsorted((scale / 5, scale), centroids[:, 0] + size[0] / 2)
    sides = site.outside(size[2]) * np.array([table[name] for name in "ABC"])[zone]
    patterns = sections.code_pressures(site, segments, walls, 1, notes)
    return [(label, np.where(gable, sides, values[nearest])) for label, values in patterns]
