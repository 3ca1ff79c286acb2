"""What a wall's check found."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats
from statique.core.drawing import Drawing
from statique.core.result import Facts, Result
from statique.core.roles import Role
from statique.core.tables import Column, Table
from statique.core.units import Phrase, Quantity
from statique.loads.earth import Backfill
from statique.loads.earth.thrust import EarthThrust
from statique.masonry.courses import Courses, bed_name
from statique.masonry.facts import given
from statique.masonry.joints import JointState, JointStates, zone_name
from statique.masonry.wall.beds import Beds
from statique.masonry.wall.factors import combinations
from statique.masonry.wall.picture import picture

if TYPE_CHECKING:
    from statique.masonry.wall.model import Wall


@dataclass(frozen=True, eq=False, kw_only=True)
class WallResult(Result):
    """Forces are unfactored and for one metre, with all loads in place and no earthquake.

    earth               the earth's thrust down to the base, on the back or, if `on_vertical`,
                        on the vertical through the heel
    overturning_factor, sliding_factor   the least over the situations with no earthquake
    stem                the greatest design moment and shear on each bed of a reinforced wall
    side_pressure       of wind and given pressure together, where it is greatest
    roles               the colour of each course
    """

    wall: "Wall"
    courses: Courses
    roles: tuple[Role, ...]
    forces: Beds
    earth: EarthThrust | None
    backfill: Backfill | None
    on_vertical: bool
    overturning_factor: float
    sliding_factor: float
    stem: Floats | None
    side_pressure: float

    @cached_property
    def situations(self) -> dict[str, JointStates]:
        """The beds, from the base up, in each unfactored situation."""
        names = (one.name or "all loads" for one in self.forces.situations)
        return {name: self.forces.pick(np.s_[index]) for index, name in enumerate(names)}

    @property
    def beds(self) -> JointStates:
        """From the base up; `levels` gives their heights."""
        return next(iter(self.situations.values()))

    @property
    def levels(self) -> Floats:
        return self.forces.joints.middle[:, 1]

    @property
    def base(self) -> JointState:
        return self.beds[0]

    @property
    def earth_thrust(self) -> float:
        """The size of the earth's resultant, without water pressure."""
        return self.earth.total if self.earth else 0.0

    @property
    def uplift(self) -> float:
        """Under the base."""
        return float(self.forces.above[0, 0, 1] - self.forces.loads[0, 0, 1])

    @property
    def crack_length(self) -> float:
        """How far water at full head reaches into the base."""
        return float(self.forces.cracks[0, 0])

    @property
    def prop_force(self) -> float:
        """The greatest force that holds the top of a propped wall."""
        return float(np.abs(self.forces.props).max())

    @property
    def stem_moment(self) -> float:
        """The design value in a reinforced wall."""
        return math.nan if self.stem is None else float(self.stem[0].max())

    @property
    def stem_shear(self) -> float:
        return math.nan if self.stem is None else float(self.stem[1].max())

    def inputs(self) -> Facts:
        wall = self.wall
        sizes = given(
            ("Height", wall.height, "length"),
            ("Base width", wall.base_width, "length"),
            ("Area of the section", wall.area, "area"),
            ("Length", wall.length, "length"),
            ("Effective height", wall.effective_height, "length"),
        )
        loads = given(
            ("Permanent load on the top", wall.top_load, "line load"),
            ("Imposed load on the top", wall.top_imposed, "line load"),
            ("Eccentricity of the top load", wall.top_eccentricity, "small length"),
            ("Side pressure", wall.side_pressure, "pressure"),
            ("Acceleration, in g", wall.acceleration, "number"),
            ("Moment capacity of the stem", wall.moment_capacity, "moment"),
            ("Shear capacity of the stem", wall.shear_capacity, "force"),
        )
        sets = (f for f in combinations(wall.factors) if wall.acceleration or not f.seismic)
        return (
            *sizes,
            *wall.masonry.inputs(),
            ("Zone", zone_name(wall.zone)),
            ("Top", "propped" if wall.propped else "free"),
            *self._retained(),
            *loads,
            *self._placed(),
            *(wall.wind.facts() if wall.wind else ()),
            *(wall.foundation.inputs() if wall.foundation else ()),
            *((f"Factors: {f.name}" + ", earthquake" * f.seismic, f.description()) for f in sets),
        )

    def _retained(self) -> Iterator[tuple[str, Phrase]]:
        if (fill := self.backfill) is not None:
            yield "Soil", fill.soil.description()
            yield "Ground meets the wall at z", Quantity(float(fill.ground[0, 1]), "length")
            yield "Slope of the far ground", Quantity(fill.far_slope, "angle")
            for number, (top, soil) in enumerate(fill.layers, 2):
                yield (
                    f"Layer {number}",
                    ("from z = ", Quantity(top, "length"), ": ", *soil.description()),
                )
            for number, load in enumerate(fill.surcharges, 1):
                yield f"Surcharge {number}", load.description()
        for side, level in (
            ("behind", self.wall.water_level),
            ("in front", self.wall.front_water_level),
        ):
            if level is not None:
                yield f"Water {side}, at z", Quantity(level, "length")

    def _placed(self) -> Iterator[tuple[str, Phrase]]:
        for number, (x, z, fx, fz) in enumerate(self.wall.forces, 1):
            force = ("(", Quantity(fx, "line load"), ", ", Quantity(fz, "line load"), ")")
            point = (" at (", Quantity(x, "length"), ", ", Quantity(z, "length"), ")")
            yield f"Force {number}", (*force, *point)
        for number, one in enumerate(self.wall.openings, 1):
            start, width, sill, height = (Quantity(v, "length") for v in vars(one).values())
            yield f"Opening {number}", (width, " by ", height, " from ", start, ", sill ", sill)

    def findings(self) -> Facts:
        base, earth = self.base, self.earth
        return given(
            ("Earth thrust", self.earth_thrust, "line load"),
            ("Its height above the base", earth.height if earth else None, "length"),
            ("Normal force on the base", base.normal, "line load"),
            ("Shear on the base", abs(base.shear), "line load"),
            ("Eccentricity at the base", abs(base.eccentricity), "length"),
            ("Max pressure on the base", base.max_stress, "pressure"),
            ("Uplift", self.uplift, "line load"),
            ("Crack in the base", self.crack_length, "length"),
            ("Factor against overturning", self.overturning_factor, "number"),
            ("Factor against sliding", self.sliding_factor, "number"),
            ("Force on the prop", self.prop_force, "line load"),
            ("Design moment of the stem, per metre", self.stem_moment, "moment"),
            ("Design shear of the stem", self.stem_shear, "line load"),
        )

    def drawing(self) -> Drawing:
        return self.coloured(picture(self))

    def tables(self) -> tuple[Table, ...]:
        names = [bed_name(index) for index in range(len(self.levels))]
        places = Column("Bed", names), Column("z", self.levels, "length")
        bases = self.forces.pick(np.s_[:, 0])
        found = [
            Table(
                "The base in each situation",
                (Column("Situation", list(self.situations)), *bases.columns()),
            )
        ]
        if self.stem is None:
            title = f"Beds, {next(iter(self.situations))}"
            found.append(Table(title, (*places, *self.beds.columns())))
        else:
            values = Column("M", self.stem[0], "moment"), Column("T", self.stem[1], "force")
            found.append(Table("Design forces in the stem, per metre", (*places, *values)))
        if self.earth is not None:
            z = self.earth.stations[:, 1]
            bands = Column("From z", z[:-1], "length"), Column("To z", z[1:], "length")
            pressures = Column("Horizontal pressure", self.earth.pressures, "pressure")
            found.append(Table("Earth pressure", (*bands, pressures)))
        return tuple(found)
