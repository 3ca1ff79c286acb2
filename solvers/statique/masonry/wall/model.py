"""A wall of any outline, checked bed by bed (Lévy 1888, §599-606).

The weight and every pressure above a bed are summed, and the bed is checked as a joint with no
tension. The base is also checked against overturning, sliding and the ground's bearing.

Units are SI, for one metre of wall; z is up. The front and toe are on -x, and soil or a reservoir
on +x. The normal force is positive in compression; shear and eccentricity are positive towards +x,
so both are negative in a wall that retains.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal, Self

import numpy as np

from statique.core import geometry, validate
from statique.core.errors import InputError
from statique.loads.earth import Backfill, Soil, Surcharge
from statique.loads.earth.backfill import clean_ground
from statique.loads.wind import Wind
from statique.masonry.courses import MOST_BEDS, Courses, bed_levels, clean_outline
from statique.masonry.footing import thin_projection, without_projections
from statique.masonry.material import Masonry
from statique.masonry.second_opinion import confirmed
from statique.masonry.wall import sizing
from statique.masonry.wall.analysis import Analysis
from statique.masonry.wall.factors import WallFactors, combinations
from statique.masonry.wall.foundation import Foundation, Stratum
from statique.masonry.wall.loading import Loading
from statique.masonry.wall.notes import PROP_GRIP
from statique.masonry.wall.openings import Opening, clean_openings
from statique.masonry.wall.result import WallResult
from statique.masonry.wall.retained import Retained, ground_from_the_wall
from statique.masonry.wall.section import crest_and_back

MOST_FORCES = 1000


def _is_empty(value: object) -> bool:
    return isinstance(value, list | tuple) and not value


@dataclass(frozen=True, eq=False)
class Wall:
    """A retaining wall, dam, building wall or free-standing wall. Levels are values of z.

    outline            corners (x, z) of the cross-section, whose lowest edge is its level base
    soil               what it retains, from the top of the back unless told otherwise by
    ground             a ground line (x, z), or by
    ground_level       the level at which the soil's plane surface meets the back
    layers             (level of its top, soil) for each layer under `soil`; one that starts at or
                       under the base must also bear the wall
    earth_pressure     "active", or "at rest", which is the default for a propped wall
    water_level, front_water_level   of a water table or reservoir, and of the tailwater
    uplift             "cracked" (full head in any crack), "linear" or "none"
    heel_rule          whether a dam must meet Lévy's rule
    top_load, top_imposed   permanent and variable load on the top, N/m,
    top_eccentricity   at this distance towards +x from its middle
    propped            whether a floor holds the top sideways
    effective_height   for buckling; the height if propped, and else twice that
    side_pressure, wind     on the part above the retained ground, from either side
    length, openings   along the wall
    forces             rows (x, z, Fx, Fz) of permanent forces per metre, such as a vault's; an
                       earthquake shakes a downward Fz as a weight
    foundation         with none, the retained soil stands in and the verdict is provisional
    reinforced         if so, the stem is checked against `moment_capacity` and `shear_capacity`
                       in place of its beds; by default an L or T shape is
    acceleration       horizontal, in g
    zone               the share of each bed, about its middle, that the thrust must keep within
    factors            "global", "EN 1997 DA1", "EN 1997 DA2", "EN 1997 DA3", or `WallFactors`
    beds               how many even courses, 10 at least; each corner or new load adds a bed
    """

    outline: Any
    masonry: Masonry
    soil: Soil | None = None
    _: KW_ONLY
    ground: Any = None
    ground_level: float | None = None
    layers: Sequence[tuple[float, Soil]] = ()
    surcharges: Sequence[Surcharge] = ()
    earth_pressure: Literal["active", "at rest"] | None = None
    water_level: float | None = None
    front_water_level: float | None = None
    uplift: Literal["cracked", "linear", "none"] = "cracked"
    heel_rule: bool = True
    top_load: float = 0.0
    top_imposed: float = 0.0
    top_eccentricity: float = 0.0
    propped: bool = False
    effective_height: float | None = None
    side_pressure: float = 0.0
    wind: Wind | None = None
    length: float | None = None
    openings: Sequence[Opening] = ()
    forces: Any = ()
    foundation: Foundation | None = None
    reinforced: bool | None = None
    moment_capacity: float | None = None
    shear_capacity: float | None = None
    acceleration: float = 0.0
    zone: float = 1 / 3
    factors: str | WallFactors | Sequence[WallFactors] = "global"
    beds: int = 20

    def __post_init__(self) -> None:
        self._check_values()
        validate.store(self, outline=clean_outline("Wall", self.outline))
        forces = np.empty((0, 4)) if _is_empty(self.forces) else self.forces
        validate.store(
            self,
            beds=validate.count("Wall", "beds", self.beds, 1, MOST_BEDS),
            openings=clean_openings(self.openings, self.length, self.height),
            forces=validate.array("Wall", "forces", forces, (None, 4)),
        )
        validate.count("Wall", "the number of forces", len(self.forces), 0, MOST_FORCES)
        if (self.forces[:, 1] < self.outline[:, 1].min() - 1e-5 * self.height).any():
            raise InputError("Wall: one of the forces acts below its base. Move it onto the wall.")
        corners = Courses.of(self.outline, np.unique(self.outline[:, 1]))
        if np.ptp(corners.contact[0]) < 1e-6 * self.height or corners.forked[0]:
            raise InputError(
                "Wall: it does not stand on one level edge. Draw a level base, with z up."
            )
        if (np.diff(corners.contact[:-1]) <= 0).any():
            raise InputError("Wall: the outline narrows to nothing. Give it a width throughout.")
        validate.store(self, _backfill=self._fill(corners))
        self._retained(corners)

    def _check_values(self) -> None:
        validate.instance("Wall", "masonry", self.masonry, Masonry)
        for name, kind in (("soil", Soil), ("wind", Wind), ("foundation", Foundation)):
            if (value := getattr(self, name)) is not None:
                validate.instance("Wall", name, value, kind)
        for name in ("ground_level", "water_level", "front_water_level"):
            if (value := getattr(self, name)) is not None:
                validate.finite("Wall", name, value)
        for name in ("effective_height", "length", "moment_capacity", "shear_capacity"):
            if (value := getattr(self, name)) is not None:
                validate.positive("Wall", name, value)
        for name in ("top_load", "top_imposed", "side_pressure"):
            validate.non_negative("Wall", name, getattr(self, name))
        for name in ("propped", "heel_rule"):
            validate.choice("Wall", name, getattr(self, name), (True, False))
        validate.finite("Wall", "top_eccentricity", self.top_eccentricity)
        validate.between("Wall", "acceleration", self.acceleration, 0, 1)
        validate.between("Wall", "zone", self.zone, 0.01, 1)
        validate.choice("Wall", "uplift", self.uplift, ("cracked", "linear", "none"))
        validate.choice("Wall", "earth_pressure", self.earth_pressure, (None, "active", "at rest"))
        validate.choice("Wall", "reinforced", self.reinforced, (None, True, False))
        combinations(self.factors)

    def _fill(self, corners: Courses) -> Backfill | None:
        """The backfill, with its ground line starting on the wall."""
        if self.soil is None:
            for name in ("ground", "ground_level", "layers", "surcharges"):
                if (value := getattr(self, name)) is not None and not _is_empty(value):
                    raise InputError(f"Wall: it has {name} but no soil. Give the soil.")
            return None
        face = crest_and_back(corners)
        if self.ground is not None:
            ground = ground_from_the_wall(face, clean_ground("Wall", self.ground))
            return Backfill(self.soil, ground, self.layers, self.surcharges, self.water_level)
        start = face[1]
        if self.ground_level is not None:
            level = np.array([[start[0] + run, self.ground_level] for run in (0, 1)])
            start = ground_from_the_wall(face, level)[0]
        fill = Backfill(self.soil, None, self.layers, self.surcharges, self.water_level)
        return fill.starting_at(start)

    def _retained(self, courses: Courses) -> Retained | None:
        if (fill := vars(self)["_backfill"]) is None:
            return None
        return Retained.behind(courses, fill, self.at_rest, self.acceleration)

    def _loading(self) -> Loading:
        base, fill = self.outline[:, 1].min(), vars(self)["_backfill"]
        wanted = [*self.forces[:, 1], *([base + self.height / 2] if self.propped else [])]
        wanted += [z for z in (self.water_level, self.front_water_level) if z is not None]
        wanted += [base + one.sill + rise for one in self.openings for rise in (0, one.height)]
        wanted += [] if fill is None else [fill.ground[0, 1], *fill.breaks]
        if self.propped:
            wanted.append(base + self.height - PROP_GRIP)
        # A wall may be worst between its corners, which a few beds could step over.
        count = max(self.beds, 20 if self.propped else 10)
        courses = Courses.of(self.outline, bed_levels(self.outline[:, 1], wanted, count))
        return Loading(self, courses, self._retained(courses))

    @classmethod
    def rectangular(cls, height: float, thickness: float, masonry: Masonry, **rest: Any) -> Self:
        """With its toe at the origin."""
        z = validate.positive("Wall", "height", height)
        x = validate.positive("Wall", "thickness", thickness)
        return cls([(0, 0), (x, 0), (x, z), (0, z)], masonry, **rest)

    @property
    def height(self) -> float:
        return float(np.ptp(self.outline[:, 1]))

    @property
    def area(self) -> float:
        return float(geometry.area_and_moment(self.outline)[0])

    @property
    def base_width(self) -> float:
        x, z = self.outline.T
        return float(np.ptp(x[z == z.min()]))

    @property
    def at_rest(self) -> bool:
        return self.earth_pressure == "at rest" or (self.propped and not self.earth_pressure)

    @property
    def has_water(self) -> bool:
        """Whether water stands above the base on either side."""
        levels = (self.water_level, self.front_water_level)
        return any(z is not None and z > self.outline[:, 1].min() for z in levels)

    def _is_wet(self, level: float) -> bool:
        reach = level - self.base_width
        return any(z is not None and z > reach for z in (self.water_level, self.front_water_level))

    @property
    def wet_ground(self) -> bool:
        """Whether water stands in the ground that bears it, down to one base width."""
        return self._is_wet(self.outline[:, 1].min())

    def _strata(self, foundation: Foundation) -> tuple[Stratum, ...]:
        """The foundation's own soil, and each layer that starts at or under the base."""
        base, fill = float(self.outline[:, 1].min()), vars(self)["_backfill"]
        lower = (
            Stratum(foundation, self._is_wet(top), soil, max(base - top, 0.0))
            for top, soil in (fill.layers if fill else ())
            if top <= base + 1e-5 * self.height
        )
        return Stratum(foundation, self.wet_ground), *lower

    def check(self) -> WallResult:
        analysis = Analysis(self)
        result = analysis.result()
        if analysis.reinforced or (cut := without_projections(self.outline)) is None:
            return result

        def trimmed() -> WallResult:
            return Analysis(replace(self, outline=cut, reinforced=False)).result()

        return confirmed(result, trimmed, thin_projection("the wall"))

    def with_base_width(self, width: float, moving: sizing.Moving = "toe") -> "Wall":
        """With the corners over its "toe" or "heel" moved, or "all" scaled about the heel."""
        return replace(self, outline=sizing.widened(self.outline, width, moving))

    def least_base_width(self, moving: sizing.Moving = "toe") -> float | None:
        """The least width at which no check fails; None if there is none up to three heights."""
        return sizing.least_base_width(self, moving)

    @staticmethod
    def thickness_rules(
        height: float, soil: Soil, masonry: Masonry, earth_above: float = 0.0
    ) -> dict[str, float]:
        """First guesses at a retaining wall's mean thickness, by name. They prove nothing."""
        return sizing.thickness_rules(height, soil, masonry, earth_above)
