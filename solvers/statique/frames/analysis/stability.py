"""Redundancy, mechanisms and critical forms, by the count of Maxwell and Calladine.

Self-stress states less mechanisms equals unknown forces less free movements. A form is critical
where it has mechanisms that the same members, in a slightly different geometry, would not have.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import linalg

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.frames.analysis.system import System
from statique.frames.inputs.axis import norm
from statique.frames.inputs.structure import Structure

_MOST_BARS = 3000


@dataclass(frozen=True, eq=False)
class Stability:
    """Ties and compression-only supports count as working.

    redundancy  the number of independent self-stress states
    mechanisms  the number of independent movements that strain nothing; a truss joint's free
                rotation is none, nor is the spin of a straight member about its own axis
    modes       (k, n, 6): the mechanisms, or the first 128 of them
    """

    redundancy: int
    mechanisms: int
    critical: bool
    modes: Floats
    _system: System = field(repr=False)

    @property
    def count(self) -> int:
        """Maxwell's count, which is all that counting members can tell."""
        return self.redundancy - self.mechanisms

    @property
    def explanation(self) -> str:
        if not self.mechanisms:
            degree = f"indeterminate to degree {self.redundancy}"
            return f"stable and statically {degree if self.redundancy else 'determinate'}"
        structure = self._system.structure
        if not len(structure.ground.nodes):
            return "it has no supports, so it moves as a whole"
        many = "a mechanism:" if self.mechanisms == 1 else f"{self.mechanisms} mechanisms; in one,"
        critical = ". This is a critical form: its geometry is at fault, not its count of members"
        return f"{many} {describe(structure, self.modes[0])}{critical if self.critical else ''}"

    def self_stresses(self) -> Floats:
        """(redundancy, m): an orthonormal basis of the bar forces that need no load."""
        structure, kinematics = self._system.structure, self._system.kinematics
        if not structure.bars.all() or len(structure.bars) > _MOST_BARS:
            raise InputError(
                f"Frame: self-stress states are listed for trusses of up to {_MOST_BARS} bars. "
                "Make every member a Bar, or read `redundancy`."
            )
        axial = kinematics.spread(kinematics.blocks[:, :1]).toarray()
        balance = np.vstack([axial[:, ~kinematics.supported.ravel()].T, np.zeros(len(axial))])
        return linalg.null_space(balance, rcond=1e-7).T


def stability_of(system: System, nearby: Callable[[], System]) -> Stability:
    """`nearby` gives the same frame with its nodes slightly moved."""
    elements, kinematics, loose = system.elements, system.kinematics, system.loose
    count, size = elements.basis.shape[:2]
    freed = size * len(elements.released) - round(np.einsum("kii->", elements.passing))
    movements = int((~(kinematics.supported | kinematics.idle | loose.pins)).sum())
    redundancy = count * size - freed - movements
    critical = (
        bool(redundancy and loose.mechanisms) and nearby().loose.mechanisms < loose.mechanisms
    )
    modes = np.einsum("ndk,ndi->kni", loose.modes[..., : loose.mechanisms], kinematics.basis)
    return Stability(redundancy, loose.mechanisms, critical, modes, system)


def describe(structure: Structure, mode: Floats) -> str:
    """Which nodes move in a mode (n, 6), most first, and how."""
    turns = norm(mode[:, :3]).max() < 1e-5 * structure.usual_length * norm(mode[:, 3:]).max()
    vectors = mode[:, 3:] if turns else mode[:, :3]
    size = np.round(norm(vectors) / norm(vectors).max(), 6)
    moving = np.argsort(-size, kind="stable")[: int((size > 0.01).sum())]
    direction = vectors[moving[0]] / norm(vectors[moving[0]])
    main = int(np.argmax(np.abs(direction)))
    way = "xyz"[main]
    if abs(direction[main]) < 0.999:
        way = "({:.2f}, {:.2f}, {:.2f})".format(*np.round(direction, 2) + 0.0)
    verb, towards = ("turn", "about") if turns else ("move", "along")
    names = structure.node_names
    if len(moving) == 1:
        return f"{names[moving[0]]} {verb}s {towards} {way}"
    alike = (np.abs(vectors[moving] @ direction) > 0.999 * norm(vectors[moving])).all()
    listed = names.some(moving)
    if len(moving) <= 4:
        listed = f"{names.some(moving[:-1])} and {names[moving[-1]]}"
    return f"{listed} {verb}{'' if alike else ', the first'} {towards} {way}"
