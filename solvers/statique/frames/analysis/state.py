"""The forces and movements of a frame under one case or combination.

Section forces are N, Vy, Vz, T, My, Mz in local axes. N is positive in tension. My is positive
where it stretches the -z side (sagging) and Mz the -y side; Vz = dMy/ds and Vy = dMz/ds. T is
right-handed about x on the face towards the end.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.drawing import Drawing
from statique.frames.analysis.polynomials import Places, force_powers, peaks
from statique.frames.analysis.system import TOLERANCE, Response, System
from statique.frames.inputs import arguments
from statique.frames.inputs.axis import carried, cross, dot, to_global

if TYPE_CHECKING:
    from statique.frames.analysis.buckling import Buckling
    from statique.frames.analysis.solution import FrameSolution

FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
SIGNS = np.array([1.0, -1.0, -1.0, 1.0, -1.0, 1.0])
"""From right-handed components on the face towards the end, to section forces."""


@dataclass(frozen=True, eq=False)
class Extremes:
    """(m, 6) each: the exact least and greatest section forces, and their positions."""

    least: Floats
    greatest: Floats
    least_at: Floats
    greatest_at: Floats


def positions(system: System, members: Any, at: Any) -> tuple[Ints, Floats]:
    """A caller's members (None: all) and positions, checked and broadcast to members x at."""
    count = len(system.structure.ends)
    members = np.arange(count) if members is None else members
    picked = arguments.existing(
        "A result", "member", arguments.indices("A result", "members", members), count
    )
    where = arguments.fractions("A result", "at", np.ravel(at), np.size(at)).reshape(np.shape(at))
    picked = picked.reshape(np.shape(members) + (1,) * where.ndim)
    picked, where = np.broadcast_arrays(picked, where)
    return picked, where


class Field:
    """One response, continued between the nodes. `factors` are those of the cases' loads."""

    def __init__(self, system: System, response: Response, factors: Floats) -> None:
        self.system, self.response, self.factors = system, response, factors

    @cached_property
    def sampled(self) -> Floats:
        """The right-handed section forces at the points of the pieces."""
        pieces = self.system.pieces
        tip = np.einsum("md,mdi->mi", self.response.basic, self.system.elements.basis)
        forces = pieces.load(self.factors, tip)[0]
        forces[self.system.structure.ties[pieces.member], :, 1:] = 0
        return forces

    @cached_property
    def forces(self) -> Floats:
        """Polynomials of the section forces on each piece."""
        return force_powers(self.system.pieces, self.sampled * SIGNS)

    @cached_property
    def movements(self) -> Floats:
        """Polynomials of the global displacement on each piece."""
        return self.system.pieces.powers(self.moved)

    @cached_property
    def moved(self) -> Floats:
        """The global displacements of the points of the pieces."""
        system, response = self.system, self.response
        pieces, elements, structure = system.pieces, system.elements, system.structure
        strain = pieces.compliance * self.sampled + pieces.free_strain(self.factors)
        moved, tip = pieces.deform(strain)
        joints = carried(
            system.kinematics.in_space(response.movement)[structure.ends], structure.offsets
        )
        strained = system.deformations(response.movement[..., None])[..., 0] - response.deformation
        if elements.padding is not None:
            strained += dot(elements.padding, response.basic[:, None])
        holding = response.end_forces[:, :6] - dot(elements.statics[:, :6], response.basic[:, None])
        start = elements.start_movement(joints[:, 0], strained, holding)
        moved += carried(start[pieces.member, None], pieces.point)
        slack = (joints[:, 1] - carried(start, structure.axis.chord) - tip) * structure.ties[
            :, None
        ]
        return moved[..., :3] + pieces.at[..., None] * slack[pieces.member, None, :3]

    def read(self, coefficients: Floats, members: Ints, at: Floats) -> Floats:
        return Places.of(self.system.pieces, members, at).read(coefficients)


class FrameState:
    """One case or combination. Where it does not `stand`, every force and movement is NaN."""

    def __init__(
        self,
        solution: "FrameSolution",
        name: str,
        field: Field,
        opened: Bools,
        runaway: Floats | None,
    ) -> None:
        self.solution, self.name, self.field = solution, name, field
        self._opened, self._runaway = opened, runaway

    def __repr__(self) -> str:
        return f"<FrameState {self.name!r}>"

    @cached_property
    def _uncarried(self) -> Floats | None:
        system = self.field.system
        pinned = system.loose.pins.any() or system.kinematics.idle.any()
        return system.leans_on_pins(self.field.response) if pinned else None

    @property
    def stands(self) -> bool:
        """False where the load drives a mechanism."""
        return self._runaway is None and self._uncarried is None

    @cached_property
    def mechanism(self) -> Floats | None:
        """(n, 6): how the nodes move if the frame does not stand, to no particular scale."""
        kinematics = self.field.system.kinematics
        moved = self._runaway if self._uncarried is None else kinematics.driven(self._uncarried)
        if moved is None:
            return None
        return kinematics.in_space(moved / np.abs(moved * kinematics.units).max())

    def _known(self, values: Floats) -> Floats:
        return values if self.stands else np.full(values.shape, np.nan)

    @cached_property
    def displacements(self) -> Floats:
        """(n, 6) global, in metres and radians."""
        return self._known(self.field.system.kinematics.in_space(self.field.response.movement))

    @cached_property
    def reactions(self) -> Floats:
        """(n, 6) global: what the supports exert on the frame."""
        kinematics = self.field.system.kinematics
        return self._known(kinematics.in_space(self.field.response.reaction * kinematics.supported))

    @property
    def end_forces(self) -> Floats:
        """(m, 12) local and right-handed: what the nodes exert on each member's start and end."""
        return self._known(self.field.response.end_forces)

    @property
    def axial_forces(self) -> Floats:
        """(m,): the mean of N at the two ends."""
        ends = self.end_forces
        return (ends[:, 6] - ends[:, 0]) / 2

    @property
    def slack(self) -> Ints:
        """The ties that have gone slack."""
        one_way = self.solution.one_way
        return np.zeros(0, dtype=int) if one_way is None else one_way.split(self._opened)[0]

    @property
    def lifted(self) -> Ints:
        """The nodes that have left their compression-only supports."""
        one_way = self.solution.one_way
        return np.zeros(0, dtype=int) if one_way is None else one_way.split(self._opened)[1]

    def forces(self, members: Any = None, at: Any = 0.5) -> Floats:
        """N, Vy, Vz, T, My, Mz: (members, positions, 6), less the axis of a single one.

        Under a point load it gives the value just after it.
        """
        field = self.field
        return self._known(field.read(field.forces, *positions(field.system, members, at)))

    def deflections(self, members: Any = None, at: Any = 0.5) -> Floats:
        """Global displacements: (members, positions, 3), less the axis of a single one."""
        field = self.field
        moved = field.read(field.movements, *positions(field.system, members, at))
        return self._known(moved)

    @cached_property
    def extremes(self) -> Extremes:
        values, places = peaks(self.field.system.pieces, self.field.forces)
        return Extremes(*self._known(values), *self._known(places.at))

    def pressure_line(self, members: Any = None, at: Any = None) -> Floats:
        """Points where the force in each section crosses its plane; NaN where N is next to nil."""
        at = np.linspace(0, 1, 33) if at is None else at
        axis = self.field.system.structure.axis
        picked, where = positions(self.field.system, members, at)
        point, axes, _ = axis.locate(picked.ravel(), where.ravel())
        forces = self.forces(members, at).reshape(-1, 6) * SIGNS
        axial = forces[:, :1]
        real = np.abs(axial) > TOLERANCE * self.field.response.scale
        offset = cross(np.array([1.0, 0.0, 0.0]), forces[:, 3:]) / np.where(real, axial, np.nan)
        line = axis.start[picked.ravel()] + point + to_global(axes, offset)
        return line.reshape(*picked.shape, 3)

    def buckling(self) -> "Buckling":
        """The lowest factor on this load at which the frame buckles elastically."""
        return self.solution.buckling([self])

    def drawing(self, diagrams: Any = ("Moment",)) -> Drawing:
        return self.solution.painters.state(self, diagrams)
