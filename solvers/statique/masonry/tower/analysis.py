"""A tower's check from its loads to its result."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import ROUND_OFF, Check
from statique.core.errors import SolveError
from statique.core.notes import Note
from statique.core.roles import Role
from statique.core.units import Measure
from statique.loads.earth import Backfill
from statique.loads.earth.water import water_pressure
from statique.loads.wind import WindLoading, eurocode
from statique.loads.wind.uprights import ON_THE_DIAGONAL
from statique.masonry import slender
from statique.masonry.courses import Courses, bed_name, from_the_top
from statique.masonry.material import needs_strength
from statique.masonry.revolved import revolved_moments
from statique.masonry.tower.plan import Plan
from statique.masonry.tower.result import TowerBeds, TowerResult
from statique.masonry.tower.ring import Hoops, hoops
from statique.masonry.worst import worst_check

if TYPE_CHECKING:
    from statique.masonry.tower.model import Tower

_SHAPES = {None: "round", 4: "rectangular"} | {n: s for s, (n, _) in eurocode.POLYGONS.items()}
_THINNEST_RING = 20.0  # radius over thickness; such a ring buckles at about four times its limit

Terms = Mapping[str, tuple[Floats | float, Measure]]


@dataclass(frozen=True, eq=False)
class _Rule:
    name: str
    values: tuple[Floats, Floats | float, Measure]
    source: str
    formula: str
    terms: Terms
    colour: Role = "fail"


class Analysis:
    def __init__(self, tower: "Tower", courses: Courses) -> None:
        self.tower, self.courses, self.levels = tower, courses, courses.levels
        self.plans = [Plan(tower.sides), *([Plan(tower.sides, True)] if tower.sides else [])]
        top_bed = tower.top_load > 0 and np.ptp(courses.contact[-1]) > 0
        self.count = len(courses) + bool(top_bed)
        self.inner, self.outer = np.maximum(courses.contact[: self.count].T, 0.0)
        self.area = self.plans[0].area * (self.outer**2 - self.inner**2)
        volumes = 2 * self.plans[0].area * revolved_moments(courses.pieces)
        whole = 2 * self.plans[0].area * revolved_moments(tower.outline)
        if abs(volumes[:, 0].sum() / whole[0] - 1) > 1e-7:
            raise SolveError("Tower: its courses do not add up to its weight.")
        weight, _, by_z = from_the_top(tower.masonry.unit_weight * volumes).T
        self.normal = weight + tower.top_load
        self.mass_moment = by_z + tower.top_load * self.levels[-1] - self.normal * self.levels

    @property
    def ground(self) -> float:
        tower = self.tower
        if tower.soil is None:
            return float(self.levels[0])
        return float(self.levels[-1] if tower.ground_level is None else tower.ground_level)

    @cached_property
    def exposed(self) -> int:
        """The first course above the ground."""
        return int(np.searchsorted(self.levels, self.ground - 2e-5 * self.tower.height))

    @cached_property
    def wind(self) -> WindLoading | None:
        if self.tower.wind is None or self.exposed >= len(self.courses):
            return None
        radius, z = self.courses.right[self.exposed :].reshape(-1, 2).T
        if self._across_corners:
            radius = radius * self.plans[1].near
        return self.tower.wind.on_tower(z, 2 * radius, _SHAPES.get(self.tower.sides, "round"))

    @property
    def _across_corners(self) -> bool:
        """Whether a polygon has a force coefficient given, which is for its greatest width."""
        wind = self.tower.wind
        given = wind is not None and wind.force_coefficient and not wind.historical
        return bool(given) and self.tower.sides not in (None, 4)

    def _side_loads(self) -> Iterator[tuple[str, Floats, Floats]]:
        """Each load's name, and its shear and moment at every level."""
        if self.wind is not None:
            # Every second band is the ledge, of no height, between two courses.
            case, rows = self.wind.cases[0], np.zeros((len(self.courses), 2))
            rows[self.exposed :, 0] = np.abs(case.forces[::2, 0])
            rows[self.exposed :, 1] = rows[self.exposed :, 0] * case.points[::2, 2]
            shear, by_z = from_the_top(rows).T
            yield "wind", shear, by_z - shear * self.levels
        if share := self.tower.acceleration:
            yield "earthquake", share * self.normal, share * self.mass_moment

    @cached_property
    def beds(self) -> TowerBeds:
        """Wind and earthquake never act together, so each bed takes the worse."""
        loads = list(self._side_loads())
        rows = np.array([np.zeros((2, len(self.levels))), *(load[1:] for load in loads)])
        shear, moment = rows.max(axis=0)[:, : self.count]
        normal, sizes = self.normal[: self.count], (self.outer, self.inner)
        block = self.tower.masonry.stress_block
        return TowerBeds(
            self.levels[: self.count],
            *sizes,
            normal,
            shear,
            moment,
            np.min([plan.kern(*sizes) for plan in self.plans], axis=0),
            normal * np.max([p.stress(*sizes, moment / normal, block) for p in self.plans], axis=0),
        )

    @cached_property
    def allowed(self) -> Floats:
        """The greatest eccentricity on each bed."""
        if not self.tower.cracking:
            return self.beds.kern
        return np.min([plan.half_open(self.outer, self.inner) for plan in self.plans], axis=0)

    def _rules(self) -> Iterator[_Rule]:
        beds, masonry, factor = self.beds, self.tower.masonry, self.tower.overturning
        terms: Terms = {
            "M": (beds.moment, "moment"),
            "N": (beds.normal, "force"),
            "R": (beds.outer, "length"),
            "r": (beds.inner, "length"),
        }
        name, formula = "Thrust within the kern", "e = M/N ≤ I/(A·y), y to the furthest fibre"
        if self.tower.cracking:
            name, formula = "Crack short of the centre", "e = M/N ≤ e with half the bed pressed"
        values = beds.eccentricity, self.allowed
        source = "No tension in the bed (Lévy 1888, §611)"
        yield _Rule(name, (*values, "small length"), source, formula, terms, "caution")
        values, source = (beds.moment, beds.normal * beds.outer / factor), "About the nearest edge"
        more: Terms = {**terms, "F": (factor, "number")}
        yield _Rule("Overturning", (*values, "moment"), source, "M ≤ N·R/F", more)
        if masonry.friction is not None:
            more = {"T": (beds.shear, "force"), "N": (beds.normal, "force")}
            slant = beds.shear / beds.normal
            yield _Rule("Sliding", (slant, masonry.friction, "number"), "Friction", "T/N ≤ μ", more)
        if masonry.strength is not None and np.isfinite(beds.max_stress).all():
            source = f"{masonry.stress_block.capitalize()} stress over the part that is pressed"
            formula = "σ = N/A + M·y/I within the kern; beyond it, from the cracked section"
            more = {**terms, "A": (self.area, "area")}
            yield _Rule(
                "Crushing", (beds.max_stress, masonry.strength, "stress"), source, formula, more
            )
            if self.slender:
                yield self._buckling(masonry.strength)

    @cached_property
    def depths(self) -> Floats:
        """Of the solid rectangle that has each bed's radius of gyration."""
        plan = self.plans[0]
        return np.sqrt(12 * plan.inertia / plan.area * (self.outer**2 + self.inner**2))

    @cached_property
    def parts(self) -> slender.Parts:
        """The depth a third of the way up each stands for a tapered shaft."""
        z, feet = (
            self.levels[: self.count],
            slender.feet((self.area * self.depths**2)[: len(self.courses)]),
        )
        heights = self.levels[-1] - z[feet]
        share = (z - z[feet, None]) / heights[:, None]
        thickness = np.interp(z[feet] + heights / 3, z, self.depths)
        parts = slender.Parts(feet, 2 * heights, thickness, (share >= 0) & (share <= 0.2 + 1e-9))
        return parts.only(parts.slenderness > slender.STOCKY)

    @property
    def slender(self) -> bool:
        return len(self.parts.feet) > 0

    def _buckling(self, strength: float) -> _Rule:
        beds, low = self.beds, self.parts.middle
        # The rule is for rectangles, so the eccentricity keeps its ratio to the section's reach.
        eccentricity = beds.eccentricity / beds.outer * self.depths / 2
        terms = self.parts.least_reduction(eccentricity, self.depths, low)
        values = low.any(axis=0) * beds.normal, terms["Φ"][0] * self.area * strength
        source = f"{slender.RULE}, on the rectangle of equal radius of gyration"
        terms |= {"A": (self.area, "area"), "f": (strength, "stress")}
        return _Rule("Buckling", (*values, "force"), source, slender.FORMULA, terms)

    @cached_property
    def hoops(self) -> Hoops | None:
        tower, levels = self.tower, self.levels
        if not tower.pressed:
            return None
        water = water_pressure(tower.water_level, (levels[:-1] + levels[1:]) / 2)
        push = (water + tower.outside_pressure) * np.diff(levels)
        if tower.soil is not None and self.exposed:
            z = np.r_[self.ground, levels[: self.exposed][::-1]]
            fill = Backfill(tower.soil, water_level=tower.water_level)
            push += np.diff(fill.at_rest(np.c_[0 * z, z]).above_levels(levels)[:, 0])
        return hoops(self.courses, tower.masonry, push * self.courses.right[..., 0].mean(axis=1))

    def _hoop_check(self, ring: Hoops, strength: float) -> Check:
        return worst_check(
            "Hoop stress",
            (ring.stresses, strength / 2, "stress"),
            lambda index: f"course {index + 1}",
            "A round wall pressed from outside (Lévy 1888, §574)",
            "(P − P')/(h·t) ≤ f/2, where P' is the share of a sector standing alone",
            {
                "P": (ring.loads, "force"),
                "P'": (ring.loads - ring.forces, "force"),
                "h·t": (self.courses.areas_and_moments[0], "area"),
            },
        )

    def result(self) -> TowerResult:
        checks, strength = [], self.tower.masonry.strength
        ranks = np.zeros(len(self.levels), int)
        for rule in self._rules():
            checks.append(
                worst_check(rule.name, rule.values, bed_name, rule.source, rule.formula, rule.terms)
            )
            over = np.flatnonzero(rule.values[0] > rule.values[1] * (1 + ROUND_OFF))
            ranks[over] = np.maximum(ranks[over], 1 if rule.colour == "caution" else 2)
        ranks = np.maximum(ranks[:-1], ranks[1:])
        if self.hoops is not None and strength is not None:
            checks.append(self._hoop_check(self.hoops, strength))
            ranks[self.hoops.stresses > strength / 2 * (1 + ROUND_OFF)] = 2
        colours: tuple[Role, ...] = ("pass", "caution", "fail")
        wind = self.wind or WindLoading((), (), (), ())
        # The corners are checked here, with the force that the wind has on a face.
        left_out = (text for text in wind.not_checked if text != ON_THE_DIAGONAL)
        return TowerResult(
            checks=tuple(checks),
            assumptions=(*self._assumed(), *wind.assumptions),
            not_checked=(*self._not_checked(), *left_out),
            missing=(*self._missing(), *wind.missing),
            warnings=tuple(self._unused()),
            tower=self.tower,
            courses=self.courses,
            roles=tuple(colours[rank] for rank in ranks),
            beds=self.beds,
            allowed=self.allowed,
            hoops=self.hoops,
            ground_level=self.ground,
        )

    def _assumed(self) -> Iterator[str]:
        tower = self.tower
        yield "The beds carry no tension and have no cohesion; they are checked without factors."
        if tower.sides:
            yield "The side load is tried towards a face and towards a corner, at the same size."
        if self._across_corners:
            yield "The wind force coefficient acts on the width across the corners."
        if tower.acceleration:
            yield "The earthquake is a static force, the same share of the weight at every height."
        if self.slender and tower.masonry.strength:
            yield slender.ASSUMED
        if tower.pressed:
            yield "The shaft is empty, and the pressure is the same all round it."
        if tower.soil:
            yield "The earth is at rest, K0 = 1 − sin φ, and gives no help against side loads."

    def _not_checked(self) -> Iterator[str]:
        yield from self.tower.masonry.not_checked()
        yield "The foundation, any lean, openings, heat, and swaying."
        if self.tower.wind is None and self.exposed < len(self.courses):
            yield "Wind, as none was given."
        if self.tower.water_level is not None:
            yield "Floating, the floor of the shaft, and water in its beds."

    def _unused(self) -> Iterator[Note]:
        if self.tower.soil and self.tower.soil.wall_friction is not None:
            cause = "The soil's wall friction is not used: the earth is at rest."
            yield Note("other", cause, key="soil.wall_friction")

    def _missing(self) -> Iterator[Note]:
        tower, strength = self.tower, self.tower.masonry.strength
        if not (self.wind or tower.acceleration or tower.top_load or tower.pressed):
            cause = "no load but the tower's self-weight is given"
            yield Note("load", cause, remedy="give the wind, or another load", key="wind")
        unlisted = tower.sides not in _SHAPES and tower.wind and not tower.wind.force_coefficient
        if self.wind and unlisted:
            cause = f"the wind force coefficient of {tower.sides} sides is unknown"
            yield Note("wind", cause, remedy="give it", key="force_coefficient")
        if tower.top_load and self.count == len(self.courses):
            remedy = "draw the width that it bears on"
            yield Note("geometry", "the top load stands on a point", remedy=remedy, key="outline")
        if (self.parts.slenderness > slender.MOST_SLENDER).any():
            yield Note("stability", "so slender a tower needs a second-order analysis")
        elif self.slender and tower.top_load and strength is None:
            yield needs_strength("buckling")
        if self.hoops is not None and self.hoops.forces.any():
            if strength is None:
                yield needs_strength("the hoop stress")
            pressed = np.flatnonzero(self.hoops.forces)
            thinness = np.max((self.outer / (self.outer - self.inner))[pressed])
            if thinness > _THINNEST_RING:
                yield Note("stability", "so thin a ring may buckle, which is not checked")
