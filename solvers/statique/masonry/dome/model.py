"""A masonry dome of revolution under loads that are the same all round (Lévy 1888, §568-573).

The courses can be pressed round their rings but never stretched. One radian of the dome, a lune,
is solved by the equilibrium programme. Units are SI and forces are per radian, so the thrust equals
the force in a tie ring. Points are (r, z), with z up. Joints are numbered from 1 under the top
course. Compression is positive, and so is eccentricity towards the outside.
"""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from statique.core import validate
from statique.loads.wind import Wind
from statique.masonry.dome.levy import LevyEddyLine, levy_eddy_line
from statique.masonry.dome.lune import Drum, Lune
from statique.masonry.dome.meridian import MOST_COURSES, Meridian
from statique.masonry.dome.result import DomeResult, check_dome, worse_of
from statique.masonry.dome.search import Search
from statique.masonry.material import Masonry
from statique.masonry.ring import Reference
from statique.masonry.second_opinion import confirmed, splits, uncracked_blocks
from statique.masonry.vault.thickness import least_factor

_SEGMENTS = 360


@dataclass(frozen=True, eq=False)
class Dome:
    """Build one with `spherical`, `along` or `from_outline`, which also take these keywords.

    lantern         its whole weight, N,
    lantern_radius  standing at this radius; by default on the rim of the oculus, or on the axis
    lantern_size    its (width, height) over all, which the wind needs
    plan_load       Pa of plan area, all over: roofing, or snow; the dome must also stand without
    drum            the wall below, which has no hoop strength
    tie_capacity    N, of a ring at the springing; with none, the supports or the drum hold it
    wind            is checked on the dome as one body
    zone            the share of each joint that the thrust must keep within
    """

    meridian: Meridian
    _: KW_ONLY
    masonry: Masonry = field(default_factory=Masonry)
    lantern: float = 0.0
    lantern_radius: float | None = None
    lantern_size: tuple[float, float] | None = None
    plan_load: float = 0.0
    drum: Drum | None = None
    tie_capacity: float | None = None
    wind: Wind | None = None
    zone: float = 1 / 3

    def __post_init__(self) -> None:
        validate.instance("Dome", "meridian", self.meridian, Meridian)
        validate.instance("Dome", "masonry", self.masonry, Masonry)
        validate.positive("Dome", "the masonry's unit_weight", self.masonry.unit_weight)
        for name, kind in (("drum", Drum), ("wind", Wind)):
            if (value := getattr(self, name)) is not None:
                validate.instance("Dome", name, value, kind)
        for name in ("lantern", "plan_load"):
            validate.non_negative("Dome", name, getattr(self, name))
        for name in ("lantern_radius", "tie_capacity"):
            if (value := getattr(self, name)) is not None:
                validate.non_negative("Dome", name, value)
        if self.lantern_size is not None:
            sizes = validate.array("Dome", "lantern_size", self.lantern_size, (2,))
            names = "the lantern's width", "the lantern's height"
            kept = (validate.positive("Dome", *pair) for pair in zip(names, sizes, strict=True))
            validate.store(self, lantern_size=tuple(kept))
        _zone(self.zone)
        _ = self._lune.loads  # refuses a lantern or a drum that misses the shell

    @classmethod
    def along(
        cls,
        meridian: Any,
        thickness: float | Sequence[float],
        courses: int = 40,
        *,
        reference: Reference = "centre line",
        oculus: float = 0.0,
        **fields: Any,
    ) -> Self:
        """On a curve (r, z), its "centre line" or its "intrados", less an `oculus` of that radius.

        Several thicknesses stand at equal distances from the crown to the springing.
        """
        return cls(Meridian.along(meridian, thickness, courses, reference, oculus), **fields)

    @classmethod
    def spherical(
        cls,
        radius: float,
        thickness: float | Sequence[float],
        half_angle: float = 90,
        courses: int = 40,
        **more: Any,
    ) -> Self:
        """`radius` is to the middle of the shell, and `half_angle` from crown to springing."""
        radius = validate.positive("Dome", "radius", radius)
        half = math.radians(validate.between("Dome", "half_angle", half_angle, 1, 150))
        count = validate.count("Dome", "courses", courses, 2, MOST_COURSES)
        angles = np.linspace(0, half, count * math.ceil(_SEGMENTS / count) + 1)
        curve = radius * np.c_[np.sin(angles), np.cos(angles) - math.cos(half)]
        return cls.along(curve, thickness, count, **more)

    @classmethod
    def from_outline(
        cls, outline: Any, courses: int = 40, *, oculus: float = 0.0, **fields: Any
    ) -> Self:
        """From the closed outline (r, z) of half its section."""
        return cls(Meridian.from_outline(outline, courses, oculus), **fields)

    @cached_property
    def _lune(self) -> Lune:
        loads = self.lantern, self.lantern_radius, self.plan_load
        return Lune(self.meridian.ring, self.masonry.unit_weight, *loads, self.drum)

    @property
    def _search(self) -> Search:
        untied = 0.0 if self.drum else math.inf
        limit = untied if self.tie_capacity is None else self.tie_capacity
        return Search(self._lune, self.masonry, limit)

    def check(self) -> DomeResult:
        result, meridian = self._check(), self.meridian
        if (parts := splits(meridian.ring.voussoirs)) == 1:
            return result

        def finer() -> DomeResult:
            cut = replace(meridian, laid=meridian.laid.split(parts))
            return replace(self, meridian=cut)._check()

        return confirmed(result, finer, uncracked_blocks("courses"))

    def _check(self) -> DomeResult:
        loaded = check_dome(self, self._search)
        if not self.plan_load:
            return loaded
        bare = replace(self, plan_load=0.0)
        return worse_of(loaded, check_dome(bare, bare._search))

    def thrust_range(self, zone: float | None = None) -> tuple[float, float] | None:
        """The least and greatest thrust per radian, or None where no state fits.

        The greatest is that of supports that squeeze the lowest ring. Only friction and strength
        bound it; without them it grows with the number of courses.
        """
        found = self._search.extremes(self.zone if zone is None else _zone(zone))
        return (found[0].thrust, found[1]) if found else None

    def least_thickness(self, zone: float | None = None) -> float | None:
        """At the crown, with all the shell scaled alike; None where no thickness will do."""
        share = self.zone if zone is None else _zone(zone)

        def shortfall(factor: float) -> float:
            thick = replace(self, meridian=self.meridian.thickened(factor))
            loads = {self.plan_load, 0.0}
            return max(replace(thick, plan_load=load)._search.shortfall(share) for load in loads)

        thickness = self.meridian.thickness
        factor = least_factor(
            shortfall, 1.0, self.meridian.ring.intrados[:, 0].max() / thickness, 1e-5
        )
        return None if factor is None else factor * thickness

    def levy_eddy_line(self, zone: float | None = None) -> LevyEddyLine | None:
        """The hand construction, for the shell alone."""
        return levy_eddy_line(self._lune, self.zone if zone is None else _zone(zone))


def _zone(zone: float) -> float:
    return validate.between("Dome", "zone", zone, 0.01, 1)
