"""The wind at a site: its pressure by height, its law, and the coefficients given for it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.notes import Note, Notes
from statique.core.result import Facts
from statique.core.units import Phrase, Quantity
from statique.loads.wind import eurocode, laws

LAWS = ("en", *laws.HISTORICAL_LAWS)

_OPTIONAL = (
    "speed",
    "pressure",
    "force_coefficient",
    "structural_factor",
    "roughness",
)
_TOO_TALL = Note(
    "wind",
    "EN 1991-1-4 gives no wind above 200 m",
    remedy="give the peak pressure",
    key="wind.pressure",
)
_HISTORICAL = Note(
    "wind",
    "a historical wind law misses uplift and is for comparison only",
    remedy="choose EN 1991-1-4",
    key="wind.law",
)
_MAY_SWAY = Note(
    "wind",
    "the wind's structural factor cs·cd is needed from 15 m up (EN 1991-1-4, 6)",
    remedy="give it",
    key="wind.structural_factor",
)


def _coefficients(name: str, given: Any, size: int | None) -> tuple[float, ...]:
    values = validate.array("Wind", name, [given] if np.isscalar(given) else given, (size,))
    return tuple(validate.between("Wind", name, value, -10, 10) for value in values)


@dataclass(frozen=True, eq=False, kw_only=True)
class Site:
    """The data of a `Wind`, which documents them."""

    speed: float | None = None
    terrain: str = "II"
    pressure: float | None = None
    law: str = "en"
    base_height: float = 0.0
    internal: tuple[float, ...] = (0.2, -0.3)
    coefficients: tuple[float, ...] | None = None
    wall_coefficients: tuple[float, ...] | None = None
    force_coefficient: float | None = None
    structural_factor: float | None = None
    roughness: float | None = None
    wall_zone: str = "A"
    clad_width: float | None = None
    orography: float = 1.0
    turbulence: float = 1.0
    air_density: float = 1.25
    dip: float = 0.0
    skew: float = 0.0
    lee_suction: float = 0.0

    def __post_init__(self) -> None:
        if (self.speed is None) == (self.pressure is None):
            raise InputError(
                "Wind: its strength is given twice or not at all. "
                "Give either the basic speed or the peak pressure."
            )
        given = [name for name in _OPTIONAL if getattr(self, name) is not None]
        for name in (*given, "orography", "turbulence", "air_density"):
            validate.store(self, **{name: validate.positive("Wind", name, getattr(self, name))})
        if self.clad_width is not None:
            width = validate.non_negative("Wind", "clad_width", self.clad_width)
            validate.store(self, clad_width=width)
        for name, size in (("coefficients", 3), ("wall_coefficients", 2)):
            if getattr(self, name) is not None:
                validate.store(self, **{name: _coefficients(name, getattr(self, name), size)})
        validate.store(
            self,
            terrain=validate.choice("Wind", "terrain", self.terrain, eurocode.TERRAINS),
            law=validate.choice("Wind", "law", self.law, LAWS),
            base_height=validate.non_negative("Wind", "base_height", self.base_height),
            internal=tuple(dict.fromkeys(_coefficients("internal", self.internal, None))) or (0.0,),
            wall_zone=validate.choice("Wind", "wall_zone", self.wall_zone, tuple("ABCD")),
            dip=validate.between("Wind", "dip", self.dip, -89, 89),
            skew=validate.between("Wind", "skew", self.skew, -90, 90),
            lee_suction=validate.between("Wind", "lee_suction", self.lee_suction, 0, 1),
        )
        if not self.historical and (self.dip or self.skew or self.lee_suction):
            raise InputError(
                "Wind: dip, skew and lee_suction belong to the historical laws, and EN 1991-1-4 "
                "has no use for them. Leave them at 0, or choose another law."
            )

    @property
    def historical(self) -> bool:
        return self.law != "en"

    def peak_pressure(self, height: ArrayLike) -> Floats:
        """The peak velocity pressure at heights above the ground."""
        if self.speed is None:
            return np.full(np.shape(height), self.pressure)
        return eurocode.peak_pressure(
            height, self.speed, self.terrain, self.orography, self.turbulence, self.air_density
        )

    def heading(self, direction: ArrayLike) -> Floats:
        """The unit vector `direction`, turned anticlockwise by the skew and down by the dip."""
        x, y, z = np.asarray(direction, dtype=float)
        if not (self.skew or self.dip):
            return np.array([x, y, z])
        bearing = math.atan2(y, x) + math.radians(self.skew)
        slope = math.atan2(z, math.hypot(x, y)) - math.radians(self.dip)
        level = math.cos(slope)
        return np.array([level * math.cos(bearing), level * math.sin(bearing), math.sin(slope)])

    def outside(self, height: ArrayLike) -> Floats:
        """The pressure that outer coefficients multiply, at heights above the structure's foot."""
        factor = self.structural_factor or 1.0
        return factor * self.peak_pressure(self.base_height + np.asarray(height, dtype=float))

    def inside(self, height: float, notes: Notes) -> list[tuple[str, float]]:
        """Each internal pressure to try under a roof of that height, after its part of a name."""
        if self.historical:
            return [("", 0.0)]
        listed = " and ".join(f"{value:+g}" for value in self.internal)
        notes.assumptions.append(
            f"Internal pressure coefficient {listed}; a large opening needs more."
        )
        peak = float(self.peak_pressure(self.base_height + height))
        return [(f", cpi {value:+g}", value * peak) for value in self.internal]

    def notes(self, height: float) -> Notes:
        """What must be said of this wind on any structure of that height."""
        top, notes = self.base_height + height, Notes()
        source = (
            "as given"
            if self.speed is None
            else f"by EN 1991-1-4 (4.8) from {self.speed:g} m/s over terrain {self.terrain}"
        )
        notes.assumptions.append(
            f"Peak wind pressure {self.peak_pressure(top) / 1e3:.3g} kPa at the top, "
            f"{top:.3g} m above the ground, {source}."
        )
        if self.speed is not None and self.orography == 1:
            notes.assumptions.append("Flat ground: the orography factor is 1. A hill needs more.")
        notes.not_checked.append("Wind: local peaks on cladding, friction and vortex shedding.")
        if self.speed is not None and top > eurocode.GREATEST_HEIGHT:
            notes.missing.append(_TOO_TALL)
        if self.historical:
            notes.assumptions.append(f"Wind by {laws.statement(self.law)}.")
            notes.missing.append(_HISTORICAL)
        elif self.structural_factor is None:
            notes.assumptions.append("Structural factor cs·cd = 1 for wind.")
            if top >= eurocode.RIGID_HEIGHT:
                notes.missing.append(_MAY_SWAY)
        return notes

    def facts(self) -> Facts:
        """Rows for a report's inputs."""
        law = laws.statement(self.law) if self.historical else "EN 1991-1-4"
        rows: list[tuple[str, Phrase]] = [("Wind law", law)]
        if self.speed is not None:
            rows += [("Basic wind speed", Quantity(self.speed, "speed")), ("Terrain", self.terrain)]
        if self.pressure is not None:
            rows.append(("Peak wind pressure", Quantity(self.pressure, "pressure")))
        changed: tuple[tuple[str, float | None, Any], ...] = (
            ("Foot above the ground", self.base_height, "length"),
            ("Structural factor", self.structural_factor, "number"),
            ("Orography factor", self.orography if self.orography != 1 else None, "number"),
            ("Wind dip", self.dip, "angle"),
            ("Wind skew", self.skew, "angle"),
            ("Lee suction", self.lee_suction, "number"),
        )
        return (*rows, *((name, Quantity(value, of)) for name, value, of in changed if value))
