"""Wind on a surface of revolution about the z axis: a dome, or an upright cylinder.

A meridian is (n, 2) as (r, z) and runs from the top down. Under EN 1991-1-4 a dome's coefficient
is A at the windward foot, B at the crown and C at the lee foot: linear along the arc between
them, and constant on planes across the wind (Figure 7.12).
"""

from dataclasses import dataclass, replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.geometry import arc_lengths, interpolate, turning_angles
from statique.core.notes import Note, Notes
from statique.core.progress import Progress, silent
from statique.loads.wind import eurocode
from statique.loads.wind.loading import WindCase, WindLoading
from statique.loads.wind.site import Site
from statique.loads.wind.skin import Skin, historical_load


@dataclass(frozen=True, eq=False)
class RingCase(WindCase):
    """Each ring's force acts on the axis, together with one of the `couples`."""

    couples: Floats

    @property
    def moment(self) -> Floats:
        return super().moment + self.couples.sum(axis=0)


def from_the_top(meridian: Floats) -> Floats:
    first, last = meridian[0], meridian[-1]
    return meridian if (first[1], -first[0]) >= (last[1], -last[0]) else meridian[::-1]


def divided(line: Floats, segments: int) -> Floats:
    """Every segment in as many equal parts, about that many in all, so that pressure can vary."""
    parts = max(1, segments // (len(line) - 1))
    at = np.arange((len(line) - 1) * parts + 1) / parts
    return interpolate(at, np.arange(len(line), dtype=float), line)


def revolved(meridian: Floats, sectors: int) -> Floats:
    """Triangles (rings · sectors · 2, 3, 3), facing out. Sectors run anticlockwise from -x."""
    angle = np.pi + 2 * np.pi * np.arange(sectors + 1) / sectors
    r, z = meridian[:, :1], meridian[:, 1:]
    return grid_triangles(np.stack([r * np.cos(angle), r * np.sin(angle), z + 0 * angle], axis=-1))


def grid_triangles(grid: Floats) -> Floats:
    """Two triangles for each cell of points (rows, columns, 3), facing along row × column."""
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)


def unknown_shape(site: Site, what: Note, notes: Notes) -> Site:
    """Newton's law, shown where EN 1991-1-4 gives nothing to use."""
    notes.missing.append(what)
    notes.assumptions.append(
        "For want of coefficients, Newton's law is shown, which misses uplift."
    )
    return replace(site, law="newton")


def is_cylinder(meridian: Floats) -> bool:
    return bool(np.ptp(meridian[:, 0]) <= 0.02 * meridian[:, 0].max())


def law_for(site: Site, meridian: Floats, notes: Notes) -> Site:
    """The site itself, unless the code needs coefficients that were not given."""
    if site.historical or site.coefficients or is_cylinder(meridian):
        return site
    what = Note(
        "wind",
        "the dome's wind coefficients A, B, C",
        remedy="read them in EN 1991-1-4, Figure 7.12",
        key="wind.coefficients",
    )
    return unknown_shape(site, what, notes)


def code_pressures(site: Site, meridian: Floats, plan: Floats, notes: Notes) -> Floats:
    """Outer pressures at plan positions (..., 2) from the axis, the first running downwind."""
    peak = site.outside(np.ptp(meridian[:, 1]))
    if site.coefficients is None or is_cylinder(meridian):
        notes.assumptions.append(
            "Pressure round the cylinder through the three points of Table 7.12 at Re = 1e7, "
            "joined by smooth curves, with no relief for the free end."
        )
        notes.missing.append(
            Note(
                "wind",
                "the pressure round a cylinder is confirmed at three points only",
                remedy="check its overall force as a tower",
            )
        )
        angle = np.degrees(np.abs(np.arctan2(plan[..., 1], -plan[..., 0])))
        return peak * eurocode.cylinder_pressure(angle)
    notes.assumptions.append(
        "Dome coefficients A {:+.2f} at the windward foot, B {:+.2f} at the crown, C {:+.2f} at "
        "the lee foot (as given), linear along the arc.".format(*site.coefficients)
    )
    arc = meridian[0, 0] + arc_lengths(meridian)
    reach = np.maximum.accumulate(meridian[:, 0])
    along = np.interp(np.abs(plan[..., 0]), np.r_[0, reach], np.r_[0, arc] / arc[-1])
    return peak * np.interp(np.sign(plan[..., 0]) * along, (-1, 0, 1), site.coefficients)


def outer_load(
    site: Site,
    meridian: Floats,
    sectors: int,
    wind: Floats,
    notes: Notes,
    progress: Progress = silent,
) -> tuple[Skin, Floats, Floats]:
    """The revolved skin, the outer pressure on each of its triangles, and where each acts."""
    convex = bool((turning_angles(meridian) <= 1e-9).all() and meridian[1, 1] <= meridian[0, 1])
    # Facets that touch the true surface have its slope and its lever arms.
    skin = Skin.enclosing(revolved(meridian / (np.cos(np.pi / sectors), 1), sectors), convex)
    site = law_for(site, meridian, notes)
    if site.historical:
        return skin, *historical_load(site, skin, wind, progress)
    x, y = wind[:2] / np.hypot(*wind[:2])
    plan = skin.centroids[:, :2] @ np.array([[x, -y], [y, x]])
    return skin, code_pressures(site, meridian, plan, notes), skin.centroids


def on_dome(site: Site, meridian: Floats) -> WindLoading:
    height, rings = np.ptp(meridian[:, 1]), len(meridian) - 1
    notes = site.notes(height)
    notes.not_checked.append(
        "Wind within the dome: only its overall sliding, overturning and uplift are checked."
    )
    downwards = from_the_top(meridian)
    if downwards[0, 0] > 0.02 * downwards[:, 0].max():
        notes.not_checked.append("Wind on whatever covers the opening at the top.")
    order = slice(None, None, 1 if downwards is meridian else -1)
    wind = replace(site, skew=0.0).heading((1, 0, 0))
    skin, outer, points = outer_load(site, divided(downwards, 60), 120, wind, notes)
    area = skin.areas.reshape(rings, -1)
    middle = np.outer((downwards[:-1, 1] + downwards[1:, 1]) / 2, (0, 0, 1))
    cases = []
    for suffix, inner in site.inside(height, notes):
        each = -((outer - inner) * skin.areas)[:, None] * skin.normals
        forces = each.reshape(rings, -1, 3).sum(axis=1)
        moments = np.cross(points, each).reshape(rings, -1, 3).sum(axis=1) - np.cross(
            middle, forces
        )
        mean = ((outer - inner).reshape(rings, -1) * area).sum(axis=1) / area.sum(axis=1).clip(
            1e-30
        )
        cases.append(
            RingCase(
                f"Wind +x{suffix}", wind, mean[order], forces[order], middle[order], moments[order]
            )
        )
    return WindLoading.of(cases, notes)
