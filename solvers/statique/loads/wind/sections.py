"""Wind across a long building, on its section: a vault, a roof on walls, a clad frame.

EN 1991-1-4 gives walls by Table 7.1, flat roofs by Table 7.2 and vaulted roofs by Figure 7.11.
Segments are (k, 2, 2) in (x, z) and run clockwise, so that their left normals point outwards.
"""

from typing import NamedTuple

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.drawing import in_space
from statique.core.geometry import area_and_moment, left_normal, lengths, running_sum
from statique.core.notes import Note, Notes
from statique.loads.wind import eurocode, laws
from statique.loads.wind.envelope import seen_along
from statique.loads.wind.loading import SENSES, WindCase
from statique.loads.wind.site import Site

_FLAT = np.tan(np.radians(5))
_STEEPEST_ROOF = np.tan(np.radians(75))


class Zones(NamedTuple):
    """Coefficients along a roof from its windward end; `limits` are fractions of its length."""

    label: str
    limits: tuple[float, ...]
    values: tuple[float, ...]

    def means(self, stations: Floats) -> Floats:
        """The mean coefficient between each station and the next."""
        limits = np.r_[0, np.minimum(self.limits, 1), 1]
        integral = running_sum(np.diff(limits) * self.values)
        return np.diff(np.interp(stations, limits, integral)) / np.diff(stations)


def segments_of(points: Floats) -> Floats:
    return np.stack([points[:-1], points[1:]], axis=1)


def runs_clockwise(points: Floats) -> bool:
    """Whether the outside of a roof's line is on its left. A roof may sag; its outside is up."""
    if np.ptp(points[:, 0]) < 2 * abs(points[-1, 0] - points[0, 0]):
        return bool(points[-1, 0] > points[0, 0])
    return bool(area_and_moment(points)[0] <= 0)


def roof_zones(site: Site, roof: Floats, foot: float, notes: Notes) -> list[Zones]:
    """The patterns to try on roof segments, whose structure has its foot at the level `foot`."""
    span, rise = np.ptp(roof.reshape(-1, 2), axis=0)
    eaves = site.base_height + roof[..., 1].min() - foot
    steps = np.abs(roof[:, 1] - roof[:, 0])
    notes.not_checked.append("Wind along the axis of the roof.")
    if site.coefficients is None and (steps[:, 1] <= _FLAT * steps[:, 0]).all():
        return _flat_zones(eaves + rise, span, notes)
    sets = [site.coefficients] if site.coefficients else eurocode.vaulted_roof(eaves, span, rise)
    windward = " or ".join(f"{values[0]:+.2f}" for values in sets)
    source = "as given" if site.coefficients else f"Figure 7.11, on walls {eaves:.3g} m high"
    notes.assumptions.append(
        f"Roof coefficients A {windward} on the windward quarter, B {sets[0][1]:+.2f} on the "
        f"middle half, C {sets[0][2]:+.2f} on the lee quarter ({source})."
    )
    if site.coefficients:
        notes.not_checked.append("Other roof coefficients: the code often gives two sets.")
    if site.coefficients is None and not _is_confirmed_vault(roof, span, rise):
        notes.missing.append(
            Note(
                "wind",
                f"wind coefficients A, B, C for this roof (rise/span {rise / span:.2f}) are not "
                "known",
                remedy="read them in EN 1991-1-4, 7.2, and give them",
                key="wind.coefficients",
            )
        )
    return [
        Zones(f", A {values[0]:+.2f}" * (len(sets) > 1), (0.25, 0.75), values) for values in sets
    ]


def _flat_zones(height: float, span: float, notes: Notes) -> list[Zones]:
    table = eurocode.FLAT_ROOF
    notes.assumptions.append("Flat roof with sharp eaves, zones G, H, I of Table 7.2.")
    notes.not_checked.append("The greater suction of zone F, at the flat roof's windward corners.")
    if height < 1:
        notes.missing.append(
            Note(
                "wind",
                "the height of the flat roof is needed",
                remedy="give the wind's base height",
                key="wind.base_height",
            )
        )
    limits = (0.2 * height / span, height / span)
    return [
        Zones(f", zone I {far:+g}", limits, (table["G"], table["H"], far))
        for far in (-table["I"], table["I"])
    ]


def _is_confirmed_vault(roof: Floats, span: float, rise: float) -> bool:
    lowest, highest = eurocode.CONFIRMED_VAULT_RISES
    if not lowest - 0.005 <= rise / span <= highest + 0.005:
        return False
    points = np.vstack([roof.reshape(-1, 2), roof.mean(axis=1)])
    radius = span**2 / (8 * rise) + rise / 2
    centre = (points[:, 0].min() + span / 2, points[:, 1].max() - radius)
    return bool(np.abs(lengths(points - centre) - radius).max() < 0.01 * span)


def wall_coefficients(site: Site, height: float, depth: float, notes: Notes) -> dict[str, float]:
    """Table 7.1, with the windward and lee values that were given."""
    table = eurocode.building_walls(site.base_height + height, depth)
    if site.wall_coefficients:
        table["D"], table["E"] = site.wall_coefficients
    source = "as given" if site.wall_coefficients else "Table 7.1"
    notes.assumptions.append(
        f"Wall coefficients {table['D']:+.2f} windward and {table['E']:+.2f} lee ({source})."
    )
    return table


def upright_ends(segments: Floats) -> Bools:
    """Which segments of a section are walls: the vertical runs that it starts and ends with."""
    steps = segments[:, 1] - segments[:, 0]
    vertical = np.abs(steps[:, 0]) <= 1e-4 * np.abs(steps[:, 1])
    return np.logical_and.accumulate(vertical) | np.logical_and.accumulate(vertical[::-1])[::-1]


def outer_skin(plane: Floats) -> tuple[Ints, Floats, Bools]:
    """The parts of members seen from the left, from above and from the right, clockwise."""
    steps = np.abs(plane[:, 1] - plane[:, 0])
    steep = steps[:, 1] > _STEEPEST_ROOF * steps[:, 0]
    above = seen_along(plane, np.array([0.0, -1.0]))
    roof = np.isin(np.arange(len(plane)), above.segment[above.end - above.start > 1e-6]) & ~steep
    owners, skins = [], []
    for looking, wanted in (((1.0, 0.0), ~roof), ((0.0, -1.0), roof), ((-1.0, 0.0), ~roof)):
        owner, start, end = seen_along(plane, np.array(looking))
        fractions = np.stack([start, end], axis=1)[..., None]
        parts = plane[owner, :1] + fractions * (plane[owner, 1:] - plane[owner, :1])
        progress = parts @ (-looking[1], looking[0])
        backwards = progress[:, 0] > progress[:, 1]
        parts[backwards] = parts[backwards, ::-1]
        order = np.argsort(progress.sum(axis=1))
        order = order[(wanted[owner] & (end - start > 1e-6))[order]]
        owners.append(owner[order])
        skins.append(parts[order])
    owner = np.concatenate(owners)
    return owner, np.concatenate(skins), ~roof[owner]


def code_pressures(
    site: Site, segments: Floats, walls: Bools, sense: int, notes: Notes
) -> list[tuple[str, Floats]]:
    """Each pattern of outer pressure, with its label, for wind towards `sense` times x."""
    points, steps = segments.reshape(-1, 2), segments[:, 1] - segments[:, 0]
    depth, height = np.ptp(points, axis=0)
    values = np.zeros(len(segments))
    if walls.any():
        table = wall_coefficients(site, height, max(depth, 1e-9), notes)
        values[walls] = np.where(sense * steps[walls, 1] > 0, table["D"], table["E"])
    roof = np.flatnonzero(~walls)[::sense]
    if not len(roof):
        return [("", site.outside(height) * values)]
    stations = running_sum(lengths(steps[roof]))
    patterns = []
    for zones in roof_zones(site, segments[roof], points[:, 1].min(), notes):
        values[roof] = zones.means(stations / stations[-1])
        patterns.append((zones.label, site.outside(height) * values))
    return patterns


def historical_pressures(
    site: Site, segments: Floats, wind: Floats, sheet: bool = False
) -> tuple[Floats, Floats]:
    """The mean pressure on each segment, and the fraction of it at which that is centred.

    The wind presses only on the outer side, unless the segments are those of a free `sheet`.
    """
    steps = segments[:, 1] - segments[:, 0]
    incidence = -(left_normal(steps) @ wind[::2]) / lengths(steps)
    mean, moment = np.zeros(len(segments)), np.zeros(len(segments))
    # Suction acts where the opposite wind would press.
    for sense, strength in ((1, 1.0), (-1, -site.lee_suction)):
        if strength and np.hypot(*wind[::2]) > 1e-12:
            lit, centre = seen_along(segments, sense * wind[::2]).per_segment(len(segments))
            part = strength * lit * laws.share(site.law, sense * incidence, sheet)
            mean, moment = mean + part, moment + part * centre
    centre = np.divide(moment, mean, out=np.full(len(mean), 0.5), where=mean != 0)
    return site.outside(np.ptp(segments[..., 1])) * mean, centre


def section_cases(
    site: Site, segments: Floats, walls: Bools, width: float, notes: Notes
) -> list[WindCase]:
    """Both directions with each internal pressure, on a slice `width` long."""
    steps = segments[:, 1] - segments[:, 0]
    inward = -width * in_space(left_normal(steps))
    cases = []
    for sense, sign in SENSES:
        wind, centre = site.heading((sense, 0, 0)), np.full(len(steps), 0.5)
        if site.historical:
            pressures, centre = historical_pressures(site, segments, wind)
            patterns = [("", pressures)]
        else:
            patterns = code_pressures(site, segments, walls, sense, notes)
        points = in_space(segments[:, 0] + centre[:, None] * steps)
        for label, outer in patterns:
            for suffix, inner in site.inside(np.ptp(segments[..., 1]), notes):
                name, net = f"Wind {sign}x{label}{suffix}", outer - inner
                cases.append(WindCase(name, wind, net, net[:, None] * inward, points))
    return cases
