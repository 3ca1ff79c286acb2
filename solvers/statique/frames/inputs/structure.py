"""A frame without its loads, as arrays with one row a member or node."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from statique.core.arrays import Bools, Floats, Ints
from statique.core.graphs import components
from statique.core.materials import Material
from statique.core.sections import Section
from statique.frames.inputs.axis import Axis, rolled


@dataclass(frozen=True, eq=False)
class Names:
    """What messages call the members or the nodes."""

    kind: str
    given: Sequence[str] | None

    def __getitem__(self, index: int | np.integer) -> str:
        return f"{self.kind} {index}" if self.given is None else self.given[int(index)]

    def each(self, indices: Iterable[int]) -> list[str]:
        return [self[index] for index in indices]

    def some(self, indices: Ints, most: int = 4) -> str:
        """The first few by name, and how many more there are."""
        listed = ", ".join(self.each(indices[:most]))
        return listed if len(indices) <= most else f"{listed} and {len(indices) - most} more"


@dataclass(frozen=True, eq=False)
class Ground:
    """The supports, one row each. `stiffness` (s, 6) is in their `axes`, and infinite if held."""

    nodes: Ints
    stiffness: Floats
    axes: Floats
    one_way: Bools


@dataclass(frozen=True, eq=False)
class Catalogue:
    """The distinct sections and materials, and which of them each member has."""

    sections: tuple[Section, ...]
    materials: tuple[Material, ...]
    section_of: Ints
    material_of: Ints

    def section(self, name: str) -> Floats:
        """A property of every member's section; NaN where it is None."""
        return np.array([getattr(s, name) for s in self.sections], dtype=float)[self.section_of]

    def material(self, name: str) -> Floats:
        return np.array([getattr(m, name) for m in self.materials], dtype=float)[self.material_of]


@dataclass(frozen=True, eq=False)
class Structure:
    """Six-column arrays follow the local freedoms: x, y, z, rx, ry, rz."""

    nodes: Floats
    ends: Ints  # (m, 2) nodes
    offsets: Floats  # (m, 2, 3) from the nodes to the member's ends
    axis: Axis
    catalogue: Catalogue
    rigidity: Floats  # (m, 6) EA, GAy, GAz, GJ, EIy, EIz; infinite where the strain is left out
    joints: Floats  # (m, 12) stiffness between the ends and the nodes; infinite where joined
    bars: Bools
    ties: Bools
    zones: Floats  # (m, 2) the positions between which the member deforms
    secant: Bools
    haunches: tuple[Floats, ...]
    haunch_of: Ints  # into `haunches`, or -1
    ground: Ground
    member_names: Names
    node_names: Names

    @cached_property
    def size(self) -> float:
        """The largest dimension of the model."""
        return float(max(np.ptp(self.nodes, axis=0).max(), self.axis.length.max()))

    @cached_property
    def usual_length(self) -> float:
        return float(np.median(self.axis.length))

    @cached_property
    def part_of(self) -> Ints:
        """For each node, the number of the connected part that it is in."""
        return components(len(self.nodes), self.ends)

    @cached_property
    def degree(self) -> Ints:
        """The number of members at each node."""
        return np.bincount(self.ends.ravel(), minlength=len(self.nodes))

    @cached_property
    def compliance(self) -> Floats:
        """Strain for a unit force. A bar with no inertia, and a tie, are taken to stay straight."""
        stiff = self.rigidity > 0
        stiff[self.ties, 1:] = False
        return np.divide(1, self.rigidity, out=np.zeros(stiff.shape), where=stiff)

    @cached_property
    def prismatic(self) -> Bools:
        """Straight, and the same all along."""
        whole = (self.zones[:, 0] == 0) & (self.zones[:, 1] == 1)
        return ~self.axis.curved & (self.haunch_of < 0) & whole

    @cached_property
    def weight(self) -> Floats:
        """Per metre."""
        return self.catalogue.section("area") * self.catalogue.material("unit_weight")

    @cached_property
    def drawn_axes(self) -> Floats:
        """(m, 3, 3): the axes in which a skew section was drawn, in terms of its principal ones."""
        angle = -np.radians(self.catalogue.section("principal_angle"))
        return rolled(np.broadcast_to(np.eye(3), (len(angle), 3, 3)), angle)

    def depth_ratio(self, members: Ints, at: Floats) -> Floats:
        """The depth at positions on members, over that of their sections."""
        which, at = np.broadcast_arrays(self.haunch_of[members], at)
        ratio = np.ones(at.shape)
        for index, depths in enumerate(self.haunches):
            ratio[which == index] = np.interp(at[which == index], depths[:, 0], depths[:, 1])
        return ratio


def sum_by(index: Ints, values: Floats, count: int) -> Floats:
    """The rows of `values` added into `count` rows; far quicker than `np.add.at`."""
    size = len(index)
    columns = np.ones(size), index.astype(np.int32), np.arange(size + 1, dtype=np.int32)
    adder = sparse.csc_matrix(columns, shape=(count, size))
    width = math.prod(values.shape[1:])
    return (adder @ values.reshape(size, width)).reshape(count, *values.shape[1:])
