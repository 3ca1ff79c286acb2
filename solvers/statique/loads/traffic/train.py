"""A row of axles with the lane load that goes with it.

Loads are characteristic, in N and N/m, positive downward, for the whole width that the structure
carries. Distances are in metres.
"""

import math
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.result import Facts
from statique.core.units import Quantity
from statique.loads.traffic.lanes import Lanes

MOST_AXLES = 100


@dataclass(frozen=True, eq=False)
class Train:
    """Axle `loads` at `offsets` from the first axle. It may stand anywhere, or be absent.

    lane          a line load that acts with the axles, wherever it is unfavourable
    clearance     the lane load stays this far from the outer axles; None: it runs under them
    stretch       (axle, extra): the gap ahead of that axle may grow by up to `extra`, even inf
    relieving     whether axles that relieve the effect are counted
    reversible    whether it also runs turned round; if not, the first axle is the leftmost
    over_piers    it applies only to hogging near inner supports, and to their reactions
    alternatives  other trains of the same load model; the worst of all governs
    factor        the partial factor that goes with the load model
    lanes         how the loads are shared across a road, for a structure that tries its strips
    """

    loads: Floats
    offsets: Floats
    _: KW_ONLY
    lane: float = 0.0
    clearance: float | None = None
    stretch: tuple[int, float] | None = None
    relieving: bool = True
    reversible: bool = True
    over_piers: bool = False
    alternatives: tuple["Train", ...] = ()
    factor: float = 1.35
    name: str = "Axles"
    assumptions: tuple[str, ...] = ()
    lanes: Lanes | None = None

    def __post_init__(self) -> None:
        loads, offsets = _axles(self.loads, self.offsets)
        validate.store(
            self,
            loads=loads,
            offsets=offsets,
            lane=validate.non_negative("Train", "lane", self.lane),
            factor=validate.positive("Train", "factor", self.factor),
            alternatives=tuple(
                variant
                for other in self.alternatives
                for variant in validate.instance("Train", "an alternative", other, Train).variants
            ),
        )
        if self.lanes is not None:
            validate.instance("Train", "lanes", self.lanes, Lanes)
        if self.clearance is not None:
            validate.non_negative("Train", "clearance", self.clearance)
        if self.stretch is not None:
            validate.store(self, stretch=_stretch(self.stretch, len(loads)))
        if self.stretch is not None and self.clearance is not None:
            raise InputError(
                "Train: it has both a clearance and a stretch. Give each spacing as an alternative."
            )

    @property
    def length(self) -> float:
        """From the first axle to the last, with no stretch."""
        return float(self.offsets[-1])

    @property
    def variants(self) -> tuple["Train", ...]:
        """This train and each of its alternatives, one by one."""
        return (
            (replace(self, alternatives=()), *self.alternatives) if self.alternatives else (self,)
        )

    def scaled(self, share: float) -> "Train":
        """With every load times `share`: a girder's part of a lane, or a dynamic factor."""
        share = validate.positive("Train", "share", share)
        others = tuple(other.scaled(share) for other in self.alternatives)
        return replace(self, loads=share * self.loads, lane=share * self.lane, alternatives=others)

    def stretched(self, extra: float) -> "Train":
        """The rigid train whose variable gap has grown by `extra`."""
        if self.stretch is None:
            return self
        moved = np.arange(len(self.loads)) >= self.stretch[0]
        return replace(self, offsets=self.offsets + extra * moved, stretch=None, alternatives=())

    def directions(self) -> tuple["Train", ...]:
        """The train as given and, where that differs, turned round; without alternatives."""
        ahead = self.variants[0]
        loads, offsets = self.loads[::-1], self.length - self.offsets[::-1]
        stretch = self.stretch and (len(loads) - self.stretch[0], self.stretch[1])
        if not self.reversible or (
            stretch == self.stretch
            and np.array_equal(loads, self.loads)
            and np.abs(offsets - self.offsets).max() <= 1e-14 * self.length
        ):
            return (ahead,)
        return ahead, replace(ahead, loads=loads, offsets=offsets, stretch=stretch)

    def arrangements(self, step: float = 1.0, reach: float = 30.0) -> tuple["Train", ...]:
        """Rigid trains for a solver that steps: every variant, both ways.

        A variable gap grows in steps of at most `step`, by `reach` at the most.
        """
        found: list[Train] = []
        for variant in self.variants:
            most = min(variant.stretch[1], reach) if variant.stretch else 0.0
            for extra in np.linspace(0, most, math.ceil(most / step) + 1):
                found += variant.stretched(extra).directions()
        return tuple(found)

    def facts(self) -> Facts:
        """Rows for a result's `inputs()`."""
        return tuple((variant.name, variant._description()) for variant in self.variants)

    def _description(self) -> tuple[str | Quantity, ...]:
        words: list[str | Quantity] = []
        for load, offset in zip(self.loads, self.offsets, strict=True):
            words += [", ", Quantity(load, "force"), " at ", Quantity(offset, "length")]
        if self.stretch:
            axle, extra = self.stretch
            words += [f"; gap {axle} grows by up to ", Quantity(extra, "length")]
        if self.lane:
            words += ["; lane load ", Quantity(self.lane, "line load")]
        return tuple(words[1:])


def _axles(raw_loads: Any, raw_offsets: Any) -> tuple[Floats, Floats]:
    loads = validate.array("Train", "loads", raw_loads, (None,))
    offsets = validate.array("Train", "offsets", raw_offsets, (None,))
    if len(loads) != len(offsets):
        raise InputError(
            f"Train: it has {len(loads)} loads and {len(offsets)} offsets. "
            "Give one offset for each axle, measured from the first, whose offset is 0."
        )
    validate.count("Train", "the number of axles", len(loads), 1, MOST_AXLES)
    if loads.min() < 0:
        raise InputError(
            f"Train: an axle load is {loads.min():g}. Give loads as positive downward."
        )
    if (np.diff(offsets) < 0).any():
        raise InputError(
            "Train: the offsets do not rise. Give each axle's distance from the first axle, "
            "not from the one before."
        )
    return loads, validate.array("Train", "offsets", offsets - offsets[0], (None,))


def _stretch(stretch: Any, axles: int) -> tuple[int, float]:
    if not isinstance(stretch, tuple | list) or len(stretch) != 2 or axles < 2:
        raise InputError(
            f"Train: stretch is {stretch!r}. Give (axle, extra length), for two axles or more."
        )
    axle = validate.count("Train", "the axle of stretch", stretch[0], 1, axles - 1)
    if stretch[1] == math.inf:
        return axle, math.inf
    return axle, validate.non_negative("Train", "the extra length of stretch", stretch[1])
