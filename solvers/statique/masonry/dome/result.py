"""A dome's check, and what it found."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Check
from statique.core.drawing import Drawing
from statique.core.notes import Note
from statique.core.result import Facts, Result
from statique.core.tables import Column, Plot, Series, Table
from statique.core.units import Quantity
from statique.masonry.dome.levy import LevyEddyLine
from statique.masonry.dome.lune import Lune
from statique.masonry.dome.picture import picture
from statique.masonry.dome.search import DomeState, Search
from statique.masonry.dome.wind import wind_checks
from statique.masonry.facts import given
from statique.masonry.joints import joint_checks, zone_name
from statique.masonry.revolved import section_of
from statique.masonry.worst import worst_check, worst_of_each

if TYPE_CHECKING:
    from statique.masonry.dome.model import Dome

_THINNEST = 200.0  # radius over thickness, beyond which buckling may come before crushing


@dataclass(frozen=True, eq=False, kw_only=True)
class DomeResult(Result):
    """Forces are per radian and unfactored.

    geometric_factor  the thickness over that of the thinnest shell within it that would stand
    line              the state that the verdict rests on; None if none presses on every joint
    settled           the state of least thrust, which a dome takes as its supports yield
    thrust_range      least and greatest; like `settled`, within the zone `range_zone`
    tie_force         the least that a ring at the springing must carry to keep to that zone
    """

    dome: "Dome"
    lune: Lune
    geometric_factor: float
    line: DomeState | None
    settled: DomeState | None
    thrust_range: tuple[float, float] | None
    range_zone: float
    tie_force: float
    levy_eddy_line: LevyEddyLine | None

    @property
    def weight(self) -> float:
        """Per radian, on the springing."""
        return float(self.lune.loads[: self.lune.courses, 0].sum())

    @property
    def shown(self) -> DomeState | None:
        """The state whose hoops and cracks are reported."""
        return self.settled or self.line

    @property
    def neutral_joint(self) -> int | None:
        return self.shown.neutral_joint if self.shown else None

    @property
    def neutral_angle(self) -> float:
        """Of the neutral joint from the vertical, in degrees: on a sphere, its colatitude."""
        if self.neutral_joint is None:
            return math.nan
        return math.degrees(math.atan2(*self.lune.ring.joints().direction[self.neutral_joint]))

    @property
    def hoop_forces(self) -> Floats:
        """In each course, from the top."""
        return self.shown.hoop_forces if self.shown else np.full(self.lune.courses, np.nan)

    def inputs(self) -> Facts:
        dome, ring, drum = self.dome, self.lune.ring, self.dome.drum
        depths = ring.joints().depth
        sizes = given(
            ("Inner radius at the springing", ring.intrados[-1, 0], "length"),
            ("Inner height", ring.intrados[0, 1] - ring.intrados[-1, 1], "length"),
            ("Thickness at the top", depths[0], "length"),
            ("Thickness at the springing", depths[-1], "length"),
            ("Radius of the oculus", ring.intrados[0, 0], "length"),
            ("Weight of the lantern", dome.lantern, "force"),
            ("Radius of the lantern", dome.lantern and self.lune.lantern_point[0], "length"),
            ("Width of the lantern", dome.lantern_size and dome.lantern_size[0], "length"),
            ("Height of the lantern", dome.lantern_size and dome.lantern_size[1], "length"),
            ("Load on plan", dome.plan_load, "pressure"),
            ("Height of the drum", drum.height if drum else None, "length"),
            ("Thickness of the drum", drum.thickness if drum else None, "length"),
            ("Capacity of the tie", dome.tie_capacity, "force"),
        )
        courses = ("Courses", str(self.lune.courses)), ("Zone", zone_name(dome.zone))
        return (*sizes, *courses, *dome.masonry.inputs(), *(dome.wind.facts() if dome.wind else ()))

    def findings(self) -> Facts:
        least, greatest = self.thrust_range or (math.nan, math.nan)
        zone, hand = zone_name(self.range_zone), self.levy_eddy_line
        springing = self.lune.ring.joints().middle[-1, 0]
        figures = given(
            ("Whole weight on the springing", 2 * math.pi * self.weight, "force"),
            (f"Min thrust per radian, {zone}", least, "force"),
            (f"Max thrust per radian, {zone}", greatest, "force"),
            ("Min thrust per metre of support", least / springing, "line load"),
            ("Force that a tie ring must carry", self.tie_force, "force"),
            ("Neutral joint, from the vertical", self.neutral_angle, "angle"),
            ("Max hoop stress", self.shown.hoop_stresses.max() if self.shown else 0, "stress"),
        )
        found: Facts = (("Geometric factor", Quantity(self.geometric_factor)), *figures)
        if hand is None:
            return found
        fits = ", fits" if hand.fits else ", leaves the zone"
        return (*found, ("Thrust of the Lévy-Eddy line", (Quantity(hand.thrust, "force"), fits)))

    def drawing(self) -> Drawing:
        return self.coloured(picture(self))

    def figures(self) -> tuple[tuple[str, Drawing], ...]:
        return (("Section through the axis", section_of(self.drawing())),)

    def tables(self) -> tuple[Table, ...]:
        if self.line is None or self.shown is None:
            return ()
        lune = self.lune
        r, z = lune.joints.middle.T
        joints = (
            Column("Joint", [_joint_name(lune, index) for index in range(len(r))]),
            Column("r", r, "length"),
            Column("z", z, "length"),
            *self.line.joints.columns(),
        )
        hoops = (
            Column("Course", [str(number + 1) for number in range(lune.courses)]),
            Column("Load per radian", lune.loads[: lune.courses, 0], "force"),
            Column("Hoop force", self.line.hoop_forces, "force"),
            Column("Hoop stress", self.line.hoop_stresses, "stress"),
            Column("Hoop force at least thrust", self.shown.hoop_forces, "force"),
        )
        return Table("Joints, per radian", joints), Table("Courses", hoops)

    def plots(self) -> tuple[Plot, ...]:
        if self.shown is None:
            return ()
        radii = self.lune.ring.joints().middle[:, 0]
        thrust = np.c_[radii, np.r_[0.0, np.cumsum(self.shown.hoop_forces)]]
        series = (Series("Least thrust", thrust, "thrust"),)
        title = "How the hoops build up the thrust"
        return (Plot(title, ("Radius", "length"), ("Thrust per radian", "force"), series),)


def _joint_name(lune: Lune, index: int) -> str:
    if index >= lune.courses:
        bed = len(lune.joints) - 1 - index
        return f"drum bed {bed}" if bed else "foot of the drum"
    return "springing" if index == lune.courses - 1 else f"joint {index + 1}"


def check_dome(dome: "Dome", search: Search) -> DomeResult:
    lune, zone, checks = search.lune, dome.zone, []
    needed = search.least_tie(zone) if dome.tie_capacity is not None else None
    if needed is not None and dome.tie_capacity is not None:
        rule = "The least force that keeps the thrust in its zone"
        checks.append(
            Check("Tie ring", needed, dome.tie_capacity, "springing", rule, "force", "T ≤ T_R")
        )
    # A tie that is too weak has failed; the rest is then shown as if it held.
    weak = any(check.verdict == "fail" for check in checks)
    held = replace(search, tie_limit=math.inf) if weak else search
    line, narrowest = held.deciding(zone)
    if weak:
        narrowest = search.deciding(zone)[1]
    range_zone = zone if narrowest <= zone or weak else 1.0
    settled, greatest = held.extremes(range_zone) or (None, math.nan)
    if needed is None and dome.drum:
        needed = search.least_tie(zone)
    elif needed is None and settled is not None:
        needed = settled.thrust
    in_wind, loadings = (
        wind_checks(lune, dome.wind, dome.masonry.friction, dome.lantern_size)
        if dome.wind
        else ([], [])
    )
    lists = {
        name: tuple(dict.fromkeys((*own(dome), *(t for w in loadings for t in getattr(w, name)))))
        for name, own in (
            ("assumptions", _assumed),
            ("not_checked", _left_out),
            ("missing", _missing),
        )
    }
    lists["missing"] += tuple(_on_the_slip(dome, line))
    return DomeResult(
        checks=(*_state_checks(dome, lune, line), *checks, *in_wind),
        **lists,
        dome=dome,
        lune=lune,
        geometric_factor=1 / narrowest if narrowest else math.inf,
        line=line,
        settled=settled,
        thrust_range=(settled.thrust, greatest) if settled else None,
        range_zone=range_zone,
        tie_force=math.nan if needed is None else needed,
        levy_eddy_line=dome.levy_eddy_line(),
    )


def worse_of(loaded: DomeResult, bare: DomeResult) -> DomeResult:
    """A load on plan can steady a dome, and may be snow. The state that fails is the one shown."""
    shown = bare if bare.verdict == "fail" != loaded.verdict else loaded
    which = "without" if shown is bare else "with"
    note = f"The dome is checked with its load on plan and without. The state shown is {which} it."
    lighter = (replace(c, location=f"{c.location}, with no load on plan") for c in bare.checks)
    return replace(
        shown,
        dome=loaded.dome,
        checks=worst_of_each((*loaded.checks, *lighter)),
        geometric_factor=min(loaded.geometric_factor, bare.geometric_factor),
        assumptions=(*loaded.assumptions, note),
        missing=tuple(dict.fromkeys((*loaded.missing, *bare.missing))),
    )


def _state_checks(dome: "Dome", lune: Lune, line: DomeState | None) -> Iterator[Check]:
    if line is None:
        rule = "No state without hoop tension presses on every joint"
        yield Check("Equilibrium", math.inf, 1.0, "whole dome", rule)
        return
    yield from joint_checks(line.joints, dome.masonry, dome.zone, lambda i: _joint_name(lune, i))
    if (strength := dome.masonry.strength) is not None:
        yield worst_check(
            "Hoop stress",
            (line.hoop_stresses, strength / 2, "stress"),
            lambda index: f"course {index + 1}",
            "Half the strength, as the hoop force may be off centre (Lévy 1888, §572)",
            "ΔH/A ≤ f/2",
            {
                "ΔH": (line.hoop_forces, "force"),
                "A": (lune.areas, "area"),
                "f": (strength, "stress"),
            },
        )


def _assumed(dome: "Dome") -> Iterator[str]:
    yield "Joints carry no tension, and courses no hoop tension; loads are unfactored."
    yield "Loads are the same all round, and forces are for one radian."
    if dome.drum:
        yield "The drum has no hoop strength: each of its sectors stands alone."
    elif dome.tie_capacity is None:
        yield "The supports do not yield, and can take the thrust."
    if dome.lantern and dome.lantern_radius is None:
        open_top = dome.meridian.ring.extrados[0, 0] > 1e-6 * dome.meridian.thickness
        yield f"The lantern stands on the {'rim of the oculus' if open_top else 'axis'}."
    if dome.wind and dome.lantern_size:
        yield "The lantern takes the wind as a closed square tower, on a foot as wide as itself."


def _left_out(dome: "Dome") -> Iterator[str]:
    yield from dome.masonry.not_checked()
    yield "One-sided loads, earthquake, buckling, ribs and windows."
    yield "What lies under the drum." if dome.drum else "What lies under the springing."
    if dome.wind and dome.lantern_size:
        yield "The lantern's posts and roof, and the stresses that its wind causes in the shell."
    if dome.wind is None:
        yield "Wind, as none was given."


def _missing(dome: "Dome") -> Iterator[str]:
    joints = dome.meridian.ring.joints()
    (radius, foot), crown = joints.middle[-1], joints.middle[0, 1]
    rise = max(crown - foot, 1e-9 * radius)
    if max((radius**2 + rise**2) / (2 * rise), radius) > _THINNEST * joints.depth.min():
        yield Note("stability", "so thin or flat a shell may buckle, which is not checked")
    if dome.wind and dome.lantern and dome.lantern_size is None:
        cause, remedy = "the wind on the lantern is left out", "give its width and height"
        yield Note("wind", cause, remedy=remedy, key="lantern_size")


def _on_the_slip(dome: "Dome", line: DomeState | None) -> Iterator[Note]:
    friction = dome.masonry.friction
    if line and friction and abs(line.joints.slant.max() / friction - 1) < 1e-3:
        cause = "it needs all of the friction, for which the safe theorem is not strict"
        yield Note("joint", cause, key="friction")
