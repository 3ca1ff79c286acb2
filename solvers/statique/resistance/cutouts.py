"""Notches, copes, tenons and holes: where a member has less than its section."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from numbers import Real

import numpy as np

from statique.core import validate
from statique.core.errors import InputError
from statique.core.sections import Section
from statique.core.sections.net import NetSection, net_section

_THROUGH = (-math.inf, math.inf)
_NO_LENGTH = 1e-5  # m


@dataclass(frozen=True)
class Cutout:
    """A box cut out of a member, from `start` to `end` metres along it.

    y, z       its bounds from the centroid, in the section's principal axes; by default right
               through. A notch 50 mm deep under a joist of 200 has z=(-0.1, -0.05)
    enclosing  the real cut is smaller than the box, as a round hole is, so it shows no failure
    """

    start: float
    end: float
    y: tuple[float, float] = _THROUGH
    z: tuple[float, float] = _THROUGH
    enclosing: bool = False

    def __post_init__(self) -> None:
        validate.finite("Cutout", "start", self.start)
        validate.finite("Cutout", "end", self.end)
        validate.choice("Cutout", "enclosing", self.enclosing, (True, False))
        for name, pair in ("start and end", (self.start, self.end)), ("y", self.y), ("z", self.z):
            is_pair = isinstance(pair, tuple | list | np.ndarray) and len(pair) == 2
            if not (is_pair and all(isinstance(v, Real) for v in pair) and pair[0] < pair[1]):
                raise InputError(f"Cutout: {name} is {pair!r}. Give two numbers, the lesser first.")
        validate.store(self, y=tuple(map(float, self.y)), z=tuple(map(float, self.z)))


def checked_cutouts(owner: str, given: object) -> tuple[Cutout, ...]:
    """From one, or a list."""
    listed = given if isinstance(given, list | tuple) else [given]
    return tuple(validate.instance(owner, "a cutout", each, Cutout) for each in listed)


def refuse_beyond(owner: str, cutouts: Iterable[Cutout], length: float) -> None:
    for each in cutouts:
        if each.end <= 0 or each.start >= length:
            raise InputError(
                f"{owner}: a cutout from {each.start:g} to {each.end:g} m lies beyond its length "
                f"of {length:g} m. Give metres from its start."
            )


def between(cutouts: Iterable[Cutout], start: float, end: float) -> tuple[Cutout, ...]:
    """What lies on a part of the member, measured from where that part starts."""
    clipped = ((each, max(each.start, start), min(each.end, end)) for each in cutouts)
    return tuple(
        replace(each, start=first - start, end=last - start)
        for each, first, last in clipped
        if last - first > _NO_LENGTH
    )


@dataclass(frozen=True, eq=False)
class Stretch:
    """A length of a member over which the same `cutouts` leave the same `net` section."""

    start: float
    end: float
    cutouts: tuple[Cutout, ...]
    net: NetSection

    @property
    def extent(self) -> tuple[float, float]:
        """Of all its cutouts, which may run on beyond it."""
        return min(c.start for c in self.cutouts), max(c.end for c in self.cutouts)


def stretches_of(section: Section, cutouts: Sequence[Cutout]) -> list[Stretch]:
    """In order along the member. A box that misses the section makes none."""
    places, found = sorted({x for each in cutouts for x in (each.start, each.end)}), []
    for start, end in pairwise(places):
        here = tuple(each for each in cutouts if each.start <= start and end <= each.end)
        if here and end - start > _NO_LENGTH:
            net = net_section(section, tuple((each.y, each.z) for each in here))
            if net.area < (1 - 1e-6) * net_section(section, ()).area:
                found.append(Stretch(start, end, here, net))
    return found
