"""The `Wind` load, and how each kind of structure takes it."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import lengths
from statique.loads.wind import members, revolution, sections, uprights
from statique.loads.wind.loading import WindLoading
from statique.loads.wind.site import Site


@dataclass(frozen=True, eq=False, kw_only=True)
class Wind(Site):
    """Wind by EN 1991-1-4, or by a historical law for comparison. Give `speed` or `pressure`.

    speed              the basic velocity vb, over `terrain` "0", "I", "II", "III" or "IV"
    pressure           the peak velocity pressure, the same at every height
    law                "en", "euler", "newton", "duchemin", "duchemin_drag", "grammont", "hutton"
    base_height        of the structure's lowest point above the ground
    internal           the internal pressure coefficients to try
    coefficients       (A, B, C) of a roof or dome: windward, middle, lee
    wall_coefficients  (windward, lee) of a building's walls, in place of Table 7.1
    force_coefficient  of a tower, a bare member or a free-standing wall, in place of the code's
    structural_factor  cs·cd; needed from 15 m up
    roughness          of a round tower's surface; without it the largest drag is taken
    wall_zone          of a free-standing wall, from "A" at a free end to "D" far from one
    clad_width         the length of building whose walls and roof a plane frame carries;
                       0 says that the members are bare
    orography, turbulence, air_density    c0, kI and ρ
    dip, skew          degrees below the level and off the square (historical laws)
    lee_suction        as a part of the windward pressure (historical laws)

    Each method gives the cases to try, unfactored, with one row for each piece passed in.
    """

    def on_vault(self, points: ArrayLike, width: float = 1.0) -> WindLoading:
        """On the segments of a roof's exposed line (n, 2), from either end."""
        line = polyline("points", points)
        width = validate.positive("Wind", "width", width)
        order = slice(None, None, 1 if sections.runs_clockwise(line) else -1)
        segments = sections.segments_of(line[order])
        notes = self.notes(np.ptp(line[:, 1]))
        cases = sections.section_cases(
            self, segments, sections.upright_ends(segments), width, notes
        )
        ordered = (
            replace(c, pressures=c.pressures[order], forces=c.forces[order], points=c.points[order])
            for c in cases
        )
        return WindLoading.of(ordered, notes)

    def on_wall(
        self, heights: ArrayLike, length: float | None = None, width: float = 1.0
    ) -> WindLoading:
        """On the bands between rising levels of a free-standing wall, long unless told."""
        whole = math.inf if length is None else validate.positive("Wind", "length", length)
        width = validate.positive("Wind", "width", width)
        return uprights.on_wall(self, _levels(heights), whole, width)

    def on_tower(
        self,
        heights: ArrayLike,
        widths: ArrayLike,
        shape: str = "round",
        depths: ArrayLike | None = None,
    ) -> WindLoading:
        """On the bands between rising levels; `widths` lie across the wind, `depths` along it."""
        levels = _levels(heights)
        across = _sizes("widths", widths, len(levels))
        along = across if depths is None else _sizes("depths", depths, len(levels))
        if not ((across[:-1] + across[1:]) * (along[:-1] + along[1:])).all():
            raise InputError("Wind: a band of the tower has no size. Give its width and depth.")
        shape = validate.choice("Wind", "shape", shape, uprights.TOWER_SHAPES)
        return uprights.on_tower(self, levels, across, along, shape)

    def on_dome(self, meridian: ArrayLike) -> WindLoading:
        """On the rings of an outer meridian (n, 2) as (r, z), from either end; wind towards +x."""
        return revolution.on_dome(self, meridian_line(meridian))

    def on_members(self, starts: ArrayLike, ends: ArrayLike, widths: ArrayLike) -> WindLoading:
        """On straight members; `widths` are the largest outer sizes of their sections."""
        first = validate.array("Wind", "starts", starts, (None, 3))
        last = validate.array("Wind", "ends", ends, (len(first), 3))
        if not len(first) or (first == last).all(axis=1).any():
            raise InputError("Wind: a member has no length. Give members with two distinct ends.")
        bars = np.stack([first, last], axis=1)
        return members.on_members(self, bars, _sizes("widths", widths, len(bars)))


def polyline(name: str, points: Any) -> Floats:
    line = validate.array("Wind", name, points, (None, 2))
    if len(line) < 2 or not lengths(np.diff(line, axis=0)).all():
        raise InputError(
            f"Wind: {name} has too few points or repeats one. Give two or more distinct points."
        )
    return line


def meridian_line(points: Any) -> Floats:
    line = polyline("meridian", points)
    if line[:, 0].max() <= 0 or line[:, 0].min() < -1e-9 * line[:, 0].max():
        raise InputError(
            "Wind: the meridian crosses the axis or lies on it. Give one half, with r of 0 or more."
        )
    return line


def _levels(heights: Any) -> Floats:
    levels = validate.array("Wind", "heights", heights, (None,))
    if len(levels) < 2 or (np.diff(levels) < 0).any() or levels[-1] == levels[0]:
        raise InputError("Wind: the heights do not rise. Give two or more, from the foot up.")
    return levels


def _sizes(name: str, values: Any, count: int) -> Floats:
    sizes = validate.array(
        "Wind", name, [values] * count if np.isscalar(values) else values, (count,)
    )
    if (sizes < 0).any():
        raise InputError(f"Wind: {name} has a negative entry. Give sizes of 0 or more.")
    return sizes
