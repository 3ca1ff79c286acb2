"""A barrel vault or arch of rigid voussoirs on rigid abutments (Lévy 1888, §552-567).

Joints carry no tension. Statics leaves three unknowns, and which state the real arch is in depends
on how it was built, so the answer is a range of lines and never "the" line. Units are SI, forces
are on the whole `width`, x runs to the right from mid-span and z is up. Joints are numbered from 0
at the left springing. Eccentricity is positive towards the extrados.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cache, cached_property, partial
from typing import Any, Literal

import numpy as np

from statique.core import earning, validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.usual_values import THICKNESS
from statique.loads.wind import Wind
from statique.loads.wind.loading import WindLoading
from statique.masonry import profiles
from statique.masonry.fill import Fill
from statique.masonry.material import Masonry
from statique.masonry.programme import Programme
from statique.masonry.ring import MOST_VOUSSOIRS, Reference, Ring, clean_curve
from statique.masonry.vault import levy, sizing, stability
from statique.masonry.vault.case import Case
from statique.masonry.vault.collapse import Collapse, collapse
from statique.masonry.vault.loads import VaultLoad, Weights, blown, carried
from statique.masonry.vault.result import VaultResult, check_vault, judge_vault
from statique.masonry.vault.thickness import least_factor

Thickness = float | Sequence[float] | None

_SPANS = (0.05, 1000.0)
_SEGMENTS = 720


@dataclass(frozen=True, eq=False)
class Vault:
    """A `ring` of `masonry` and what it carries.

    The named shapes take the span and rise of the intrados, and as further keywords any field
    below and the options of `Ring.along`. Where no thickness is given, Perronet's stands in, and
    the verdict is provisional.

    loads         point and distributed loads, which act together
    acceleration  horizontal, in g; `check` tries it both ways
    wind          tried from both sides, times `wind_factor`, and without the acceleration
    zone          the share of each joint that the thrust must keep within
    joints        "radial" keeps the ring's own joints; "vertical" cuts it in strips
    """

    ring: Ring
    _: KW_ONLY
    masonry: Masonry = field(default_factory=Masonry)
    fill: Fill | None = None
    loads: Sequence[VaultLoad] = ()
    acceleration: float = 0.0
    wind: Wind | None = None
    wind_factor: float = 1.5
    width: float = 1.0
    zone: float = 1 / 3
    joints: Literal["radial", "vertical"] = "radial"
    _guessed_ring: Callable[[float], Ring] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        validate.instance("Vault", "ring", self.ring, Ring)
        validate.instance("Vault", "masonry", self.masonry, Masonry)
        if self.fill is not None:
            validate.instance("Vault", "fill", self.fill, Fill)
        if self.wind is not None:
            validate.instance("Vault", "wind", self.wind, Wind)
        loads = self.loads if isinstance(self.loads, list | tuple) else [self.loads]
        validate.store(
            self,
            loads=tuple(validate.instance("Vault", "a load", load, VaultLoad) for load in loads),
            acceleration=validate.between("Vault", "acceleration", self.acceleration, -5, 5),
            wind_factor=validate.positive("Vault", "wind_factor", self.wind_factor),
            width=validate.positive("Vault", "width", self.width),
            zone=self._zone(self.zone),
        )
        validate.choice("Vault", "joints", self.joints, ("radial", "vertical"))
        _refuse_odd_span(self.ring.span)
        if not self.weights.force.any():
            raise InputError("Vault: it has no weight and no load. Give the masonry a unit weight.")

    @classmethod
    def along(
        cls,
        curve: Any,
        thickness: Thickness = None,
        voussoirs: int = 40,
        *,
        reference: Reference = "intrados",
        springing_thickness: float | None = None,
        **fields: Any,
    ) -> "Vault":
        """On any curve of (x, z) points."""
        points = clean_curve("the curve", curve)
        _refuse_odd_span(points[-1, 0] - points[0, 0])
        ring = partial(
            Ring.along,
            points,
            voussoirs=voussoirs,
            reference=reference,
            springing_thickness=springing_thickness,
        )
        if thickness is None:
            return cls(ring(sizing.default_thickness(points)), _guessed_ring=ring, **fields)
        return cls(ring(thickness), **fields)

    @classmethod
    def circular(
        cls, span: float, rise: float, thickness: Thickness = None, voussoirs: int = 40, **more: Any
    ) -> "Vault":
        """Segmental, semicircular (rise = span/2) or horseshoe (a greater rise)."""
        return cls._shaped(profiles.circular, (span, rise), thickness, voussoirs, more)

    @classmethod
    def elliptical(
        cls, span: float, rise: float, thickness: Thickness = None, voussoirs: int = 40, **more: Any
    ) -> "Vault":
        return cls._shaped(profiles.elliptical, (span, rise), thickness, voussoirs, more)

    @classmethod
    def basket_handle(
        cls, span: float, rise: float, thickness: Thickness = None, voussoirs: int = 40, **more: Any
    ) -> "Vault":
        """Three-centred."""
        return cls._shaped(profiles.basket_handle, (span, rise), thickness, voussoirs, more)

    @classmethod
    def pointed(
        cls, span: float, rise: float, thickness: Thickness = None, voussoirs: int = 40, **more: Any
    ) -> "Vault":
        """Two-centred. An odd number of voussoirs gives it a keystone."""
        return cls._shaped(profiles.pointed, (span, rise), thickness, voussoirs, more)

    @classmethod
    def parabolic(
        cls, span: float, rise: float, thickness: Thickness = None, voussoirs: int = 40, **more: Any
    ) -> "Vault":
        return cls._shaped(profiles.parabolic, (span, rise), thickness, voussoirs, more)

    @classmethod
    def rampant(
        cls,
        span: float,
        rise: float,
        step: float,
        thickness: Thickness = None,
        voussoirs: int = 40,
        **more: Any,
    ) -> "Vault":
        """Its right springing is `step` above its left; the rise is measured from their chord."""
        return cls._shaped(profiles.rampant, (span, rise, step), thickness, voussoirs, more)

    @classmethod
    def flat(
        cls, span: float, thickness: float, voussoirs: int = 10, skew: float = 30, **fields: Any
    ) -> "Vault":
        """Its joints converge on one point; those at the ends lean `skew` degrees from upright."""
        half = validate.positive("Vault", "span", span) / 2
        depth = validate.positive("Vault", "thickness", thickness)
        top = half + depth * math.tan(math.radians(validate.between("Vault", "skew", skew, 0, 60)))
        count = validate.count("Vault", "voussoirs", voussoirs, 2, MOST_VOUSSOIRS)
        inner = np.linspace((-half, 0), (half, 0), count + 1)
        outer = np.linspace((-top, depth), (top, depth), count + 1)
        return cls(Ring(inner, outer, np.arange(count + 1)), **fields)

    @classmethod
    def _shaped(
        cls,
        profile: Callable[..., Floats],
        sizes: tuple[float, ...],
        thickness: Thickness,
        voussoirs: int,
        more: dict[str, Any],
    ) -> "Vault":
        count = validate.count("Vault", "voussoirs", voussoirs, 2, MOST_VOUSSOIRS)
        # Joints then fall on points of the true curve, and one point is at the crown.
        step = math.lcm(count, 4)
        curve = profile(*sizes, step * math.ceil(_SEGMENTS / step))
        return cls.along(curve, thickness, count, **more)

    @cached_property
    def blocks(self) -> Ring:
        """The ring as it is cut for the analysis."""
        return self.ring.with_vertical_joints() if self.joints == "vertical" else self.ring

    @cached_property
    def weights(self) -> Weights:
        """Own weight, fill and loads on each voussoir."""
        ring = self.blocks
        solids = [(self.masonry.unit_weight, ring.areas_and_moments)]
        if self.fill is not None:
            solids.append((self.fill.unit_weight, self.fill.areas_and_moments(ring)))
        parts = [Weights(*(v * weight * self.width for v in sums)) for weight, sums in solids]
        parts += [carried(load, ring, self.fill) for load in self.loads]
        return sum(parts[1:], parts[0])

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        """What `check` tries. The first is the vault as given; the others reverse what can turn."""
        shaken = dict.fromkeys((self.acceleration, -self.acceleration, 0.0))
        cases = [self._case(acceleration) for acceleration in shaken]
        if self._blown is not None:
            still, (loading, loads) = cases[-1], self._blown
            cases += [
                replace(still, name=case.name, loads=still.loads + self.wind_factor * load)
                for case, load in zip(loading.cases, loads, strict=True)
            ]
        return tuple(cases)

    @cached_property
    def _blown(self) -> tuple[WindLoading, list[Floats]] | None:
        return None if self.wind is None else blown(self.wind, self.blocks, self.fill, self.width)

    def check(self) -> VaultResult:
        """Does a line of thrust fit the required zone, without sliding or crushing?"""
        result, ring = check_vault(self), self._guessed_ring
        if ring is None:
            return result
        guess = self.ring.thickness
        return earning.earned(
            result.noting(sizing.guess_note(guess)),
            {"thickness": THICKNESS.at(guess)},
            lambda given: judge_vault(replace(self, ring=ring(given.get("thickness", guess)))),
        )

    def thrust_range(self, zone: float | None = None) -> tuple[float, float] | None:
        """The least and greatest horizontal thrust, or None where no line fits the zone.

        The greatest is infinite where a straight line fits and the strength is unlimited.
        """
        found = self.cases[0].thrust_range(self._zone(zone))
        return None if found is None else found.thrusts

    def collapse(self, x: float, length: float = 0.0, zone: float = 1.0) -> Collapse:
        """The mechanism under one more load, spread over `length` about `x` from mid-span.

        Passive pressure needs movement, so it helps only where the zone is the whole ring, and
        not under an acceleration, which moves the fill with the arch.
        """
        unit = carried(VaultLoad(x, 1.0, length), self.blocks, self.fill).downward()
        share, passive = self._zone(zone), None
        if self.fill is not None and share == 1 and not self.acceleration:
            passive = self.width * self.fill.resistance(self.blocks)
        found = (collapse(case, unit, share, passive) for case in self.cases)
        return min(found, key=lambda each: each.value)

    def collapse_load(self, x: float, length: float = 0.0, zone: float = 1.0) -> float:
        """The greatest further load at `x`, in N."""
        return self.collapse(x, length, zone).value

    def sideways_collapse(self, zone: float = 1.0) -> Collapse:
        """The mechanism under a horizontal acceleration, in g, the weaker way."""
        level, sideways = self._case(0.0), self.weights.sideways()
        found = (collapse(level, way * sideways, self._zone(zone)) for way in (1, -1))
        return min(found, key=lambda each: each.value)

    def collapse_tilt(self, zone: float = 1.0) -> float:
        """The tilt of the ground, in degrees, that matches that acceleration."""
        return math.degrees(math.atan(self.sideways_collapse(zone).value))

    def least_thickness(self, zone: float | None = None, tolerance: float = 1e-6) -> float | None:
        """The thickness at which a line just fits, the whole ring growing in proportion.

        The curve that the ring was laid on stays put. None where no thickness is enough.
        """
        share = self._zone(zone)

        last: dict[str, Programme] = {}

        @cache
        def shortfall(factor: float) -> float:
            cases = replace(self, ring=self.ring.thickened(factor)).cases
            worst = max(case.programme.shortfall(share, last.get(case.name)) for case in cases)
            last.update({case.name: case.programme for case in cases})
            return worst

        thickness = self.ring.thickness
        guess = min(max(1 + shortfall(1.0) / share, 0.3), 3.0)
        size = np.ptp(self.ring.intrados, axis=0).max()
        tolerance = validate.between("Vault", "tolerance", tolerance, 1e-12, 0.1)
        factor = least_factor(shortfall, guess, max(size / thickness, 1.0), tolerance)
        return None if factor is None else factor * thickness

    def limit_lines(self) -> tuple[levy.LimitLine, ...]:
        """Lévy's hand constructions for this shape, for comparison."""
        return levy.limit_lines(self.cases[0], self.blocks)

    def stability_area(self, zone: float = 1.0) -> stability.StabilityArea | None:
        """Durand-Claye's area, or None where no line fits."""
        return stability.stability_area(self.cases[0], self.blocks.crown, self._zone(zone))

    def _case(self, acceleration: float) -> Case:
        loads = self.weights.downward() + acceleration * self.weights.sideways()
        side = "right" if acceleration > 0 else "left"
        name = f"{abs(acceleration):g} g to the {side}" if acceleration else ""
        return Case(name, self.blocks.joints(self.width), loads, self.masonry)

    def _zone(self, zone: float | None) -> float:
        return self.zone if zone is None else validate.between("Vault", "zone", zone, 0.01, 1)


def _refuse_odd_span(span: float) -> None:
    if not _SPANS[0] <= span <= _SPANS[1]:
        size = f"{span * 1e3:.3g} mm" if span < 1 else f"{span:.0f} m"
        raise InputError(
            f"Vault: the span is {size}, which is no masonry arch. Check the units, and give a "
            f"span from {_SPANS[0] * 1e3:g} mm to {_SPANS[1]:g} m."
        )
