"""What sets a member apart from a straight, prismatic, rigidly joined beam.

`members` is one index or several. Where two details set the same thing, the later one holds.
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from statique.core import validate
from statique.core.errors import InputError
from statique.frames.inputs import arguments
from statique.frames.inputs.supports import FREEDOMS
from statique.resistance.cutouts import checked_cutouts

End = Literal["both", "start", "end"]
_ENDS = ("both", "start", "end")


@dataclass(frozen=True, eq=False)
class OnMembers:
    """Anything that applies to some members."""

    members: Any

    def __post_init__(self) -> None:
        validate.store(self, members=arguments.indices(self.title, "members", self.members))

    @property
    def title(self) -> str:
        return type(self).__name__

    def _clean(self, reader: Any, *names: str) -> None:
        for name in names:
            value = reader(self.title, name, getattr(self, name), len(self.members))
            validate.store(self, **{name: value})


class Detail(OnMembers):
    """Base of the member details."""


@dataclass(frozen=True, eq=False)
class Hinge(Detail):
    """Frees both bending moments, or with `stiffness` (N·m/rad) makes the end semi-rigid."""

    at: End = "both"
    stiffness: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        validate.choice("Hinge", "at", self.at, _ENDS)
        validate.non_negative("Hinge", "stiffness", self.stiffness)


@dataclass(frozen=True, eq=False)
class Release(Detail):
    """Each local degree of freedom is joined (None), free (0) or sprung (its stiffness)."""

    at: End = "both"
    x: float | None = None
    y: float | None = None
    z: float | None = None
    rx: float | None = None
    ry: float | None = None
    rz: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        validate.choice("Release", "at", self.at, _ENDS)
        for name in FREEDOMS:
            if getattr(self, name) is not None:
                validate.non_negative("Release", f"the stiffness {name}", getattr(self, name))


class Bar(Detail):
    """Pin-ended: the ends pass on no moment and no torque."""


class Tie(Bar):
    """A pin-ended tie or spoke, which goes slack in compression."""


@dataclass(frozen=True, eq=False)
class Rigid(Detail):
    """Does not deform at all, or with `axial_only` does not stretch."""

    axial_only: bool = False


@dataclass(frozen=True, eq=False)
class RigidEnds(Detail):
    """The first `start` and last `end` metres of the member do not deform."""

    start: Any = 0.0
    end: Any = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.numbers, "start", "end")
        validate.non_negative("RigidEnds", "a length", min(self.start.min(), self.end.min()))


@dataclass(frozen=True, eq=False)
class Offset(Detail):
    """Rigid arms, as global vectors from the nodes to the ends of the member's centroid line."""

    start: Any = (0.0, 0.0, 0.0)
    end: Any = (0.0, 0.0, 0.0)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.vectors, "start", "end")


@dataclass(frozen=True, eq=False)
class Arc(Detail):
    """The circular arc from the start `through` a third point to the end, in any plane."""

    through: Any

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.vectors, "through")


@dataclass(frozen=True, eq=False)
class Parabola(Detail):
    """A parabola with `rise` at mid-chord along local z. Positions are fractions of the chord.

    With `secant`, the inertia is the section's divided by the cosine of the slope.
    """

    rise: Any
    secant: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.numbers, "rise")


@dataclass(frozen=True, eq=False)
class Haunch(Detail):
    """The section stretched in depth: `depths` is (position, ratio) pairs, linear between."""

    depths: Any

    def __post_init__(self) -> None:
        super().__post_init__()
        depths = validate.array("Haunch", "depths", self.depths, (None, 2))
        at, ratio = depths.T
        if not len(at) or at[0] < 0 or at[-1] > 1 or (np.diff(at) <= 0).any():
            raise InputError("Haunch: the positions are out of order. Let them rise from 0 to 1.")
        for extreme in ratio.min(), ratio.max():
            validate.between("Haunch", "a depth ratio", extreme, 0.05, 20)
        validate.store(self, depths=depths)


@dataclass(frozen=True, eq=False)
class Reduced(Detail):
    """Notches, copes, tenons and holes: one `Cutout` or a list. Those of several details add up."""

    cutouts: Any

    def __post_init__(self) -> None:
        super().__post_init__()
        validate.store(self, cutouts=checked_cutouts("Reduced", self.cutouts))


@dataclass(frozen=True, eq=False)
class Bracing(Detail):
    """Buckling lengths about y and z, and between lateral-torsional restraints. 0: held."""

    length_y: float | None = None
    length_z: float | None = None
    lateral_length: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in "length_y", "length_z", "lateral_length":
            if getattr(self, name) is not None:
                validate.non_negative("Bracing", name, getattr(self, name))
