"""Wind on free-standing walls and on towers, band by band (EN 1991-1-4, 7.4 and 7.6 to 7.9).

A wall takes the peak pressure at its top throughout; each band of a tower takes that at its own
top. The end-effect factor is left at 1, on the safe side.
"""

import numpy as np

from statique.core.arrays import Floats
from statique.core.notes import Note, Notes
from statique.loads.wind import eurocode, laws
from statique.loads.wind.loading import SENSES, WindCase, WindLoading
from statique.loads.wind.site import Site

ON_THE_DIAGONAL = Note("wind", "Wind on the diagonal of the tower.")
"""Not checked, unless whatever takes the load tries that direction itself."""

TOWER_SHAPES = ("round", "rectangular", *eurocode.POLYGONS)

_ROUND = 720  # sides


def on_wall(site: Site, heights: Floats, length: float, width: float) -> WindLoading:
    height = heights[-1] - heights[0]
    notes = site.notes(height)
    if site.historical:
        coefficient = _historical_drag(site, 4, site.heading((1, 0, 0))[0])
    elif site.force_coefficient:
        coefficient = site.force_coefficient
        notes.assumptions.append(f"Net wind coefficient {coefficient:g} on the wall, as given.")
    else:
        coefficient, _ = eurocode.free_wall(height, length)[site.wall_zone]
        notes.assumptions.append(
            f"Net wind coefficient {coefficient:.2f}: zone {site.wall_zone} of a solid "
            "free-standing wall with no return (Table 7.9; zone A is at a free end)."
        )
    pressures = np.full(len(heights) - 1, coefficient * site.outside(height))
    return WindLoading.of(_both_ways(heights, np.full(len(heights), width), pressures), notes)


def on_tower(
    site: Site, heights: Floats, widths: Floats, depths: Floats, shape: str
) -> WindLoading:
    notes = site.notes(heights[-1] - heights[0])
    above_foot = heights[1:] - heights[0]
    width, depth = (widths[:-1] + widths[1:]) / 2, (depths[:-1] + depths[1:]) / 2
    if site.historical:
        sides = {"round": _ROUND, "rectangular": 4}.get(shape) or eurocode.POLYGONS[shape][0]
        coefficients = np.full(
            len(width), _historical_drag(site, sides, site.heading((1, 0, 0))[0])
        )
    elif site.force_coefficient:
        coefficients = np.full(len(width), site.force_coefficient)
        notes.assumptions.append(f"Wind force coefficient {site.force_coefficient:g}, as given.")
    else:
        peak = site.peak_pressure(site.base_height + above_foot)
        number = eurocode.reynolds(width, peak, site.air_density)
        coefficients, source = _section_force(site, shape, width, depth, number, notes)
        notes.assumptions.append(
            f"Wind force coefficient up to {coefficients.max():.2f} ({source}), "
            "with no relief for the free end."
        )
    if shape == "rectangular":
        notes.not_checked.append(ON_THE_DIAGONAL)
    return WindLoading.of(
        _both_ways(heights, widths, coefficients * site.outside(above_foot)), notes
    )


def _section_force(
    site: Site, shape: str, width: Floats, depth: Floats, number: Floats, notes: Notes
) -> tuple[Floats, str]:
    if shape == "rectangular":
        return eurocode.rectangle_force(depth / width), "Figure 7.23, sharp corners"
    if shape in eurocode.POLYGONS:
        sides, value = eurocode.POLYGONS[shape]
        # The table's 3e5 is at the mean speed, which may be only half the peak speed.
        if sides == 8 and np.median(number) < 6e5:
            notes.missing.append(
                Note(
                    "wind",
                    "the wind force coefficient of so thin an octagon",
                    remedy="give it",
                    key="wind.force_coefficient",
                )
            )
        source = f"Table 7.11: {value:g} on the width across the corners"
        return np.full(len(width), value / np.cos(np.pi / sides)), source
    if site.roughness is None:
        largest = np.full(len(width), eurocode.LARGEST_CYLINDER_COEFFICIENT)
        return largest, "the largest of Figure 7.28, as no roughness is given"
    source = f"Figure 7.28, roughness {site.roughness * 1e3:g} mm"
    return eurocode.cylinder_force(number, site.roughness / width), source


def _historical_drag(site: Site, sides: int, incidence: float) -> float:
    """The drag coefficient of a regular prism with one face to the wind, on its inner diameter."""
    facing = np.cos(2 * np.pi * np.arange(sides) / sides)
    side = np.pi / sides if sides == _ROUND else np.tan(np.pi / sides)
    drag = side * np.sum(laws.share(site.law, incidence * facing) * facing)
    return float(drag) * (1 + site.lee_suction)


def _both_ways(heights: Floats, widths: Floats, pressures: Floats) -> list[WindCase]:
    below, above, tall = widths[:-1], widths[1:], np.diff(heights)
    level = heights[:-1] + tall * (below + 2 * above) / (3 * (below + above))
    points, drag = np.outer(level, (0, 0, 1)), pressures * tall * (below + above) / 2
    ways = ((sign, np.array([sense, 0.0, 0.0])) for sense, sign in SENSES)
    return [WindCase(f"Wind {s}x", way, pressures, np.outer(drag, way), points) for s, way in ways]
