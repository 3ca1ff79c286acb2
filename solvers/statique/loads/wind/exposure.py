"""The wind's resultant on any mesh, profile or meridian (after Lamson, 1942).

Each piece takes dF = -P·n·dA, with n its outward normal and P positive where it pushes. Under a
historical law P is zero in shadow. Under EN 1991-1-4 it follows the code's zones; a shape that
the code does not cover is shown by Newton's law, with the reason in `missing`. z is up.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.drawing import in_space
from statique.core.errors import InputError
from statique.core.geometry import area_and_moment, left_normal, lengths, without_repeats
from statique.core.notes import Note, Notes
from statique.core.progress import Progress, silent
from statique.loads.wind import bodies, revolution, ribaucour, sections, shortcuts
from statique.loads.wind.bodies import Patterns
from statique.loads.wind.loading import WindCase
from statique.loads.wind.model import Wind, meridian_line, polyline
from statique.loads.wind.result import Estimate, WindResult
from statique.loads.wind.site import Site
from statique.loads.wind.skin import Skin, historical_load, repaired

MOST_TRIANGLES = 2_000_000
MOST_POINTS = 200_000
MOST_RINGS = 2_000

ONLY_A_LOAD = Note("rule", "wind is only a load", remedy="give it to a structure to check that")

_FINE_TRIANGLES = 20_000


@dataclass(frozen=True, eq=False, kw_only=True)
class Exposure:
    """A shape in a wind that blows towards `direction`."""

    wind: Wind
    direction: Any = (1.0, 0.0, 0.0)

    def __post_init__(self) -> None:
        validate.instance("Wind", "wind", self.wind, Wind)
        direction = validate.array("Wind", "direction", self.direction, (3,))
        if not direction.any():
            raise InputError("Wind: direction is zero. Give the way it blows, such as (1, 0, 0).")
        direction = direction / np.abs(direction).max()
        validate.store(self, direction=direction / np.linalg.norm(direction))

    @property
    def heading(self) -> Floats:
        return self.wind.heading(self.direction)

    def _result(
        self,
        pieces: Floats,
        inward: Floats,
        points: Floats,
        patterns: Patterns,
        notes: Notes,
        *,
        roofed: bool = False,
        owners: Ints | None = None,
    ) -> WindResult:
        """`inward` is the force of a unit pressure on each piece."""

        def case(name: str, pressures: Floats) -> WindCase:
            return WindCase(name, self.heading, pressures, pressures[:, None] * inward, points)

        inside = self.wind.inside(np.ptp(pieces[..., 2]), notes) if roofed else []
        cases = (case(f"Wind{a}{b}", outer - inner) for a, outer in patterns for b, inner in inside)
        notes.missing.append(ONLY_A_LOAD)
        return WindResult(
            wind=self.wind,
            pieces=pieces,
            owners=np.zeros(len(pieces), dtype=int) if owners is None else owners,
            outer=case(f"Outer pressure alone{patterns[0][0]}", patterns[0][1]),
            cases=tuple(cases),
            **notes.lists(),
        )

    def _skin_result(
        self, skin: Skin, points: Floats, patterns: Patterns, notes: Notes, roofed: bool
    ) -> WindResult:
        inward = -skin.areas[:, None] * skin.normals
        return self._result(skin.triangles, inward, points, patterns, notes, roofed=roofed)

    def _estimated(self, result: WindResult, half: Floats | None) -> WindResult:
        """Adds the hand estimates, which belong to the historical laws."""
        if half is None or not self.wind.historical:
            return result
        estimates, index = [Estimate("Chord rule", self._force_on(shortcuts.chord(half)))], None
        if found := shortcuts.equivalent(half):
            index = found[0]
            estimates.append(Estimate(f"Equivalent index {index:.2f}", self._force_on(found[1])))
        return replace(result, estimates=tuple(estimates), equivalent_index=index)

    def _force_on(self, half: Floats) -> Floats:
        raise NotImplementedError


@dataclass(frozen=True, eq=False, kw_only=True)
class MeshExposure(Exposure):
    """An open mesh is a free sheet, unless it is `enclosed`. `divisions` refines the map."""

    triangles: Any
    enclosed: bool = False
    divisions: int = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        triangles = validate.array("Wind", "triangles", self.triangles, (None, 3, 3))
        validate.count("Wind", "the number of triangles", len(triangles), 1, MOST_TRIANGLES)
        divisions = validate.count("Wind", "divisions", self.divisions, 0, 1000)
        validate.store(self, triangles=triangles, divisions=divisions)

    def check(self, progress: Progress = silent) -> WindResult:
        skin, repairs = repaired(self.triangles, self.enclosed)
        notes = self.wind.notes(np.ptp(skin.triangles[..., 2]))
        notes.assumptions += repairs
        if not self.wind.historical and (result := self._by_code(skin, notes)):
            return result
        site = self.wind if self.wind.historical else replace(self.wind, law="newton")
        if self.divisions:
            skin = skin.refined(self.divisions, _FINE_TRIANGLES)
        pressures, points = historical_load(site, skin, self.heading, progress)
        if skin.sheet.any():
            notes.assumptions.append("An open surface takes the wind on whichever side it reaches.")
        if not site.lee_suction and (behind := pressures < 0).any():
            skin = Skin.enclosing(
                np.where(behind[:, None, None], skin.triangles[:, ::-1], skin.triangles)
            )
            pressures = np.abs(pressures)
        return self._skin_result(skin, points, [("", pressures)], notes, False)

    def _by_code(self, skin: Skin, notes: Notes) -> WindResult | None:
        x, y, z = self.heading
        if abs(z) > 1e-6:
            revolution.unknown_shape(self.wind, bodies.UNKNOWN, notes)
            return None
        axes = np.array([(x, y, 0), (-y, x, 0), (0, 0, 1)])
        turned = skin.triangles @ axes.T
        low, high = turned.min(axis=(0, 1)), turned.max(axis=(0, 1))
        foot = np.r_[(low + high)[:2] / 2, low[2]]
        local = bodies.outer_faces(replace(Skin.enclosing(turned - foot), closed=skin.closed))
        zoning = bodies.recognised(self.wind, local, notes)
        if zoning is None:
            return None
        local = local.refined(self.divisions or 60, _FINE_TRIANGLES)
        skin = Skin.enclosing((local.triangles + foot) @ axes)
        roofed = high[0] - low[0] >= 0.2 * (high - low)[1:].min()
        return self._skin_result(skin, skin.centroids, zoning(local), notes, roofed)


@dataclass(frozen=True, eq=False, kw_only=True)
class ProfileExposure(Exposure):
    """`profiles` are polylines (n, 2) in (x, z), each of a surface `length` long along y."""

    profiles: Any
    length: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        lines = tuple(_clockwise(_clean("profile", line)) for line in self.profiles)
        validate.count("Wind", "the number of points", sum(map(len, lines)), 2, MOST_POINTS)
        validate.store(
            self, profiles=lines, length=validate.positive("Wind", "length", self.length)
        )

    def check(self, progress: Progress = silent) -> WindResult:
        alone = self.profiles[0] if len(self.profiles) == 1 else None
        return self._estimated(
            self.exact(), None if alone is None else shortcuts.falling_half(alone)
        )

    def exact(self) -> WindResult:
        lines = [sections.segments_of(revolution.divided(line, 360)) for line in self.profiles]
        segments, owners = np.vstack(lines), np.repeat(np.arange(len(lines)), [*map(len, lines)])
        notes = self.wind.notes(np.ptp(segments[..., 1]))
        notes.assumptions.append(f"Forces are those on a length of {self.length:g} m.")
        steps, centre = segments[:, 1] - segments[:, 0], np.full(len(segments), 0.5)
        site: Site = self.wind
        patterns = None if self.wind.historical else self._by_code(segments, notes)
        roofed = patterns is not None and bool(steps[:, 0].any())
        if patterns is None:
            if not site.historical:
                site = revolution.unknown_shape(site, bodies.UNKNOWN, notes)
            pressures, centre = sections.historical_pressures(site, segments, self.heading, True)
            patterns = [("", pressures)]
        inward = -self.length * in_space(left_normal(steps))
        points = in_space(segments[:, 0] + centre[:, None] * steps)
        pieces = in_space(segments).reshape(-1, 2, 3)
        return self._result(pieces, inward, points, patterns, notes, roofed=roofed, owners=owners)

    def _by_code(self, segments: Floats, notes: Notes) -> Patterns | None:
        """The zones of a free-standing wall, or of a roof with or without walls."""
        if len(self.profiles) > 1 or abs(self.heading[0]) < 1 - 1e-9:
            return None
        sense, steps = int(np.sign(self.heading[0])), segments[:, 1] - segments[:, 0]
        walls = sections.upright_ends(segments)
        if walls.all():
            loading = self.wind.on_wall([0, np.ptp(segments[..., 1])])
            notes.assumptions += loading.assumptions
            return [("", sense * np.sign(steps[:, 1]) * loading.cases[0].pressures)]
        if (steps[:, 0] < -1e-4 * lengths(steps)).any():
            return None
        return sections.code_pressures(self.wind, segments, walls, sense, notes)

    def _force_on(self, half: Floats) -> Floats:
        return replace(self, profiles=[ribaucour.mirrored(half)]).exact().force


@dataclass(frozen=True, eq=False, kw_only=True)
class MeridianExposure(Exposure):
    """`meridian` (n, 2) is (r, z) of the outside of a surface about the z axis."""

    meridian: Any
    sectors: int = 360

    def __post_init__(self) -> None:
        super().__post_init__()
        line = revolution.from_the_top(meridian_line(_clean("meridian", self.meridian)))
        validate.count("Wind", "the number of points", len(line), 2, MOST_RINGS + 1)
        sectors = validate.count("Wind", "sectors", self.sectors, 8, 1440)
        validate.store(self, meridian=line, sectors=sectors)
        if not self.wind.historical and abs(self.heading[2]) > 1e-6:
            raise InputError("Wind: EN 1991-1-4 knows only level wind. Give a level direction.")

    def check(self, progress: Progress = silent) -> WindResult:
        line = self.meridian
        whole = shortcuts.is_falling(line) and line[0, 0] < 0.02 * line[-1, 0]
        return self._estimated(self.exact(progress), line if whole else None)

    def exact(self, progress: Progress = silent) -> WindResult:
        notes = self.wind.notes(np.ptp(self.meridian[:, 1]))
        skin, pressures, points = revolution.outer_load(
            self.wind,
            revolution.divided(self.meridian, 40),
            self.sectors,
            self.heading,
            notes,
            progress,
        )
        roofed = not self.wind.historical and self.wind.coefficients is not None
        return self._skin_result(skin, points, [("", pressures)], notes, roofed)

    def _force_on(self, half: Floats) -> Floats:
        return replace(self, meridian=half, sectors=90).exact().force


def _clean(name: str, points: Any) -> Floats:
    line = validate.array("Wind", name, points, (None, 2))
    if len(line):
        line = without_repeats(line, 1e-12 * np.ptp(line, axis=0).max())
    return polyline(name, line)


def _clockwise(line: Floats) -> Floats:
    """The line with its outside on the left. A closed outline is opened along its level base."""
    if not np.allclose(line[0], line[-1], rtol=0, atol=1e-9 * float(np.ptp(line))):
        return line if sections.runs_clockwise(line) else line[::-1]
    ring = (line if area_and_moment(line)[0] <= 0 else line[::-1])[:-1]
    base = ring[:, 1] <= ring[:, 1].min() + 1e-9 * np.ptp(ring[:, 1])
    starts = np.flatnonzero(base & ~np.roll(base, -1))
    if len(starts) != 1 or base.sum() < 2:
        return np.vstack([ring, ring[:1]])
    return np.roll(ring, -starts[0], axis=0)[: len(ring) - base.sum() + 2]


def wind_on_mesh(
    triangles: ArrayLike,
    pressure: float | None = None,
    direction: ArrayLike = (1, 0, 0),
    law: str = "en",
    *,
    enclosed: bool = False,
    progress: Progress = silent,
    **options: Any,
) -> WindResult:
    """The wind on triangles (t, 3, 3), with shadowing. `options` are those of `Wind`.

    An open mesh is a free sheet, pressed on either side, unless it is the skin of an `enclosed`
    building.
    """
    wind = Wind(pressure=pressure, law=law, **options)
    model = MeshExposure(wind=wind, direction=direction, triangles=triangles, enclosed=enclosed)
    return model.check(progress)


def wind_on_profile(
    points: Any,
    pressure: float | None = None,
    direction: ArrayLike = (1, 0, 0),
    law: str = "en",
    *,
    length: float = 1.0,
    **options: Any,
) -> WindResult:
    """The wind on a polyline (n, 2) in (x, z), or on a list of them, drawn out along y."""
    try:
        several = np.ndim(points[0]) == 2
    except (TypeError, ValueError, LookupError):
        several = False
    wind, profiles = Wind(pressure=pressure, law=law, **options), points if several else [points]
    return ProfileExposure(wind=wind, direction=direction, profiles=profiles, length=length).check()


def wind_on_meridian(
    points: ArrayLike,
    pressure: float | None = None,
    direction: ArrayLike = (1, 0, 0),
    law: str = "en",
    **options: Any,
) -> WindResult:
    """The wind on the surface that a polyline (n, 2) in (r, z) sweeps about the z axis."""
    wind = Wind(pressure=pressure, law=law, **options)
    return MeridianExposure(wind=wind, direction=direction, meridian=points).check()
