"""What a tower's check found."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats
from statique.core.drawing import Drawing
from statique.core.result import Facts, Result
from statique.core.roles import Role
from statique.core.tables import Column, Table
from statique.core.units import Quantity
from statique.masonry.courses import Courses, bed_name
from statique.masonry.facts import given
from statique.masonry.revolved import section_of
from statique.masonry.tower.picture import picture
from statique.masonry.tower.ring import Hoops

if TYPE_CHECKING:
    from statique.masonry.tower.model import Tower


@dataclass(frozen=True, eq=False)
class TowerBeds:
    """The beds from the base up: their radii, unfactored forces, least kern and peak stress."""

    levels: Floats
    outer: Floats
    inner: Floats
    normal: Floats
    shear: Floats
    moment: Floats
    kern: Floats
    max_stress: Floats

    @property
    def eccentricity(self) -> Floats:
        return self.moment / self.normal


@dataclass(frozen=True, eq=False, kw_only=True)
class TowerResult(Result):
    """`allowed` is each bed's greatest eccentricity, and `roles` the colour of each course."""

    tower: "Tower"
    courses: Courses
    roles: tuple[Role, ...]
    beds: TowerBeds
    allowed: Floats
    hoops: Hoops | None
    ground_level: float

    @property
    def overturning_factor(self) -> float:
        """The least of any bed."""
        reach = float(np.max(self.beds.eccentricity / self.beds.outer))
        return 1 / reach if reach > 0 else math.inf

    def inputs(self) -> Facts:
        tower = self.tower
        sizes = given(
            ("Height", tower.height, "length"),
            ("Outer radius at the base", self.beds.outer[0], "length"),
            ("Inner radius at the base", self.beds.inner[0], "length"),
            ("Load on the top", tower.top_load, "force"),
            ("Acceleration, in g", tower.acceleration, "number"),
            ("Pressure from outside", tower.outside_pressure, "pressure"),
        )
        levels = ("Ground", self.ground_level if tower.soil else None), ("Water", tower.water_level)
        return (
            ("Plan", f"{tower.sides} sides" if tower.sides else "round"),
            *sizes,
            *tower.masonry.inputs(),
            *([("Soil", tower.soil.description())] if tower.soil else []),
            *((f"{name}, at z", Quantity(z, "length")) for name, z in levels if z is not None),
            *(tower.wind.facts() if tower.wind else ()),
        )

    def findings(self) -> Facts:
        beds = self.beds
        return given(
            ("Weight on the base", beds.normal[0], "force"),
            ("Shear on the base", beds.shear[0], "force"),
            ("Moment on the base", beds.moment[0], "moment"),
            ("Eccentricity at the base", beds.eccentricity[0], "length"),
            ("Kern at the base", beds.kern[0], "length"),
            ("Max stress", beds.max_stress.max(), "stress"),
            ("Factor against overturning", self.overturning_factor, "number"),
            ("Max hoop stress", self.hoops.stresses.max() if self.hoops else None, "stress"),
        )

    def drawing(self) -> Drawing:
        return self.coloured(picture(self))

    def figures(self) -> tuple[tuple[str, Drawing], ...]:
        return (("Section through the axis", section_of(self.drawing())),)

    def tables(self) -> tuple[Table, ...]:
        beds, z = self.beds, self.courses.levels
        columns = (
            Column("Bed", [bed_name(index) for index in range(len(beds.levels))]),
            Column("z", beds.levels, "length"),
            Column("Outer radius", beds.outer, "length"),
            Column("Inner radius", beds.inner, "length"),
            Column("N", beds.normal, "force"),
            Column("T", beds.shear, "force"),
            Column("M", beds.moment, "moment"),
            Column("Eccentricity e", beds.eccentricity, "small length"),
            Column("Kern", beds.kern, "small length"),
            Column("Peak stress", beds.max_stress, "stress"),
        )
        if self.hoops is None:
            return (Table("Beds", columns),)
        rings = (
            Column("Course", [str(number) for number in range(1, len(z))]),
            Column("From z", z[:-1], "length"),
            Column("Load per radian", self.hoops.loads, "force"),
            Column("Hoop force", self.hoops.forces, "force"),
            Column("Hoop stress", self.hoops.stresses, "stress"),
        )
        return Table("Beds", columns), Table("Courses as rings", rings)
