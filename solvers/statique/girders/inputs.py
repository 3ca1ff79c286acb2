"""What a girder is described with: supports, loads, varying stiffness and partial factors."""

import math
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.loads import en1990


@dataclass(frozen=True)
class GirderSupport:
    """Springs in N/m and N·m/rad, from 0 (free) to inf (rigid). `anchored`: it may pull."""

    stiffness: float = math.inf
    rotational_stiffness: float = 0.0
    anchored: bool = False

    def __post_init__(self) -> None:
        for name in ("stiffness", "rotational_stiffness"):
            if getattr(self, name) != math.inf:
                validate.non_negative("Girder support", name, getattr(self, name))


SUPPORTS = {
    "pinned": GirderSupport(),
    "anchored": GirderSupport(anchored=True),
    "clamped": GirderSupport(rotational_stiffness=math.inf),
    "free": GirderSupport(stiffness=0.0),
}


@dataclass(frozen=True)
class GirderLoad:
    """A downward load in a fixed place; make one with `point` or `spread`.

    A `variable` load counts only where it is unfavourable, each span's part of it on its own.
    """

    start: float
    end: float
    force: float = 0.0
    intensity: float = 0.0
    end_intensity: float = 0.0
    variable: bool = False

    def __post_init__(self) -> None:
        for name in ("start", "end", "force", "intensity", "end_intensity"):
            validate.finite("Girder load", name, getattr(self, name))
        if (self.intensity or self.end_intensity) and self.end <= self.start:
            raise InputError(
                f"Girder load: it runs from {self.start:g} to {self.end:g} m. "
                "Give an end beyond its start, or use a point load."
            )

    @classmethod
    def point(cls, x: float, force: float, variable: bool = False) -> Self:
        return cls(x, x, force=force, variable=variable)

    @classmethod
    def spread(
        cls,
        start: float,
        end: float,
        intensity: float,
        end_intensity: float | None = None,
        variable: bool = False,
    ) -> Self:
        """In N/m: uniform, or varying linearly to `end_intensity`."""
        last = intensity if end_intensity is None else end_intensity
        return cls(start, end, intensity=intensity, end_intensity=last, variable=variable)

    @property
    def gradient(self) -> float:
        """The change of intensity per metre."""
        change = self.end_intensity - self.intensity
        return change / (self.end - self.start) if change else 0.0

    def cut_at(self, places: Floats) -> tuple["GirderLoad", ...]:
        """The same load, in parts that meet at the given places."""
        inside = places[(places > self.start) & (places < self.end)]
        x = np.r_[self.start, inside, self.end]
        q = self.intensity + self.gradient * (x - self.start)
        return tuple(
            GirderLoad(x[i], x[i + 1], 0.0 if i else self.force, q[i], q[i + 1], self.variable)
            for i in range(len(x) - 1)
        )


@dataclass(frozen=True, eq=False)
class StiffnessProfile:
    """EI at points `x` from the girder's left end; an x given twice makes a step.

    Between the points the `power`-th root of EI is linear: 3 suits a rectangle whose depth
    tapers, 2 the flanges of an I-section. Beyond the outer points EI is constant.
    """

    x: Floats
    stiffness: Floats
    power: float = 1.0

    def __post_init__(self) -> None:
        owner = "Stiffness profile"
        x = validate.array(owner, "x", self.x, (None,))
        validate.count(owner, "the number of points", len(x), 1, 50_000)
        stiffness = validate.array(owner, "stiffness", self.stiffness, (len(x),))
        validate.positive(owner, "the least stiffness", stiffness.min())
        if (np.diff(x) < 0).any():
            raise InputError(f"{owner}: x does not rise. List the points from left to right.")
        power = validate.between(owner, "power", self.power, 1, 4)
        validate.store(self, x=x, stiffness=stiffness, power=power)

    def at(self, x: Floats) -> Floats:
        return np.interp(x, self.x, self.stiffness ** (1 / self.power)) ** self.power


@dataclass(frozen=True)
class GirderFactors:
    """Partial factors, by default those of EN 1990, expression 6.10.

    permanent, favourable       on all permanent load, by the sign of its total effect;
                                settlement takes `permanent`, or nothing where it is favourable
    variable                    on live load, variable loads and temperature
    traffic                     on the train and its lane load; None: the train's own factor
    destabilising, stabilising  on the parts of the permanent load that lift or hold a support
    """

    permanent: float = en1990.PERMANENT
    favourable: float = en1990.FAVOURABLE
    variable: float = en1990.VARIABLE
    traffic: float | None = None
    destabilising: float = en1990.DESTABILISING
    stabilising: float = en1990.STABILISING

    def __post_init__(self) -> None:
        for field in fields(self):
            if field.name != "traffic" or self.traffic is not None:
                validate.positive("Girder factors", field.name, getattr(self, field.name))
        for lower, upper in (("favourable", "permanent"), ("stabilising", "destabilising")):
            if getattr(self, lower) > getattr(self, upper):
                raise InputError(f"Girder factors: {lower} exceeds {upper}. Swap them.")
