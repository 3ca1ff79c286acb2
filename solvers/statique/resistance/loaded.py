"""What the rules of every material start from, and what they give back.

Rules see members of one section and one material at a time. Arrays are (combinations, members,
stations), with length one along any axis on which they do not vary.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from statique.core.arrays import Bools, Floats, Ints
from statique.core.materials import Material
from statique.core.notes import Kind, Note
from statique.core.sections import Section
from statique.core.units import Measure
from statique.resistance.rules import DesignRules

Y, Z = 0, 1
AXES = "yz"
DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")

Terms = Mapping[str, tuple[ArrayLike, Measure]]
Mode = Literal[
    "section",  # the resistance of a cross-section
    "flexural",  # buckling of a strut
    "lateral",  # lateral-torsional buckling, alone or together with flexural
    "deflection",
]
"""What a rule guards against."""
BUCKLING: tuple[Mode, ...] = ("flexural", "lateral")

_ROUND_OFF_STRAIN = 1e-9
_STIFFEST = 250e9  # Pa: a modulus that stands for "rigid" must not hide real forces


@dataclass(frozen=True, eq=False)
class Ratio:
    """One rule applied everywhere. It counts only for members on which it makes a demand."""

    name: str
    rule: str
    formula: str
    demand: Floats
    capacity: ArrayLike = 1.0
    measure: Measure = "number"
    terms: Terms = field(default_factory=dict)
    mode: Mode = "section"


@dataclass(frozen=True, eq=False)
class Gap:
    """Why the members that are marked anywhere cannot pass."""

    kind: Kind
    reason: str
    where: Bools | bool = True
    remedy: str = ""
    key: str = ""

    @property
    def note(self) -> Note:
        return Note(self.kind, self.reason, remedy=self.remedy, key=self.key)


Finding = Ratio | Gap | str
"""A plain text is an assumption."""


@dataclass(frozen=True, eq=False)
class Loaded:
    """Members and their design forces. Pairs are indexed by `Y` and `Z`."""

    section: Section
    material: Material
    rules: DesignRules
    forces: Floats  # (6, combinations, members, stations): N, Vy, Vz, T, My, Mz
    stations: Floats  # rising fractions of the length
    lengths: Floats  # (4, members, 1): own, buckling about y, about z, between lateral restraints
    durations: Ints  # (combinations, 1, 1), into DURATIONS
    envelope: bool

    def only(self, members: Bools, material: Material) -> "Loaded":
        """Some of the members, in another material."""
        return replace(
            self,
            material=material,
            forces=self.forces[:, :, members],
            stations=self.stations[:, members],
            lengths=self.lengths[:, members],
        )

    @property
    def axial(self) -> Floats:
        """Positive in tension."""
        return self.forces[0]

    @property
    def length(self) -> Floats:
        return self.lengths[0]

    @property
    def buckling_lengths(self) -> Floats:
        return self.lengths[1:3]

    @property
    def lateral_length(self) -> Floats:
        return self.lengths[3]

    @property
    def inertias(self) -> tuple[float, float]:
        return self.section.inertia_y, self.section.inertia_z

    @cached_property
    def shears(self) -> Floats:
        return np.abs(self.forces[1:3])

    @cached_property
    def torque(self) -> Floats:
        return np.abs(self.forces[3])

    @cached_property
    def moments(self) -> Floats:
        return np.abs(self.forces[4:6])

    @cached_property
    def peak_moments(self) -> Floats:
        peaks = self.moments.max(axis=-1, keepdims=True)
        return np.where(self.bends(peaks), peaks, 0.0)

    @cached_property
    def compression(self) -> Floats:
        """The greatest along each member, or zero."""
        greatest = -self.axial.min(axis=-1, keepdims=True)
        return np.where(self.acts(greatest), greatest, 0.0)

    def acts(self, force: Floats) -> Bools:
        """Where a force is more than the round-off of a solution."""
        modulus = min(self.material.elastic_modulus, _STIFFEST)
        return force > _ROUND_OFF_STRAIN * modulus * self.section.area

    def bends(self, moment: Floats) -> Bools:
        return self.acts(moment / self.section.area**0.5)
