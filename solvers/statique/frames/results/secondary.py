"""Secondary stresses: a truss solved with pins, and again with rigid joints."""

from dataclasses import dataclass, replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.tables import Column, Table
from statique.frames.analysis.loaded import LoadedFrame
from statique.frames.analysis.solution import FrameSolution
from statique.frames.inputs.details import Bar, Hinge, Release, Tie
from statique.frames.inputs.structure import Names
from statique.frames.results.pictures import PAINTERS


@dataclass(frozen=True, eq=False)
class SecondaryStresses:
    """One value a member, in Pa; NaN where a modulus is unknown or the truss does not stand.

    primary    N/A with pinned joints, tension positive
    axial      N/A with rigid joints
    secondary  the bending stress at the worse end, with rigid joints
    """

    load: str
    names: Names
    primary: Floats
    axial: Floats
    secondary: Floats

    @property
    def ratio(self) -> Floats:
        """Secondary over primary; NaN in a bar that carries nothing."""
        primary = np.abs(self.primary)
        return self.secondary / np.where(primary > 1e-9 * primary.max(), primary, np.nan)

    def table(self) -> Table:
        columns = (
            Column("Member", self.names.each(range(len(self.primary)))),
            Column("N/A, pinned", self.primary, "stress"),
            Column("N/A, rigid", self.axial, "stress"),
            Column("M/W, rigid", self.secondary, "stress"),
            Column("Secondary over primary", self.ratio, "number"),
        )
        return Table(f"Secondary stresses if the joints are rigid, {self.load}", columns)


def secondary_stresses(frame: LoadedFrame, load: str) -> SecondaryStresses:
    """Ties stay as they are."""
    kept = [
        d for d in frame.details if isinstance(d, Tie) or not isinstance(d, Bar | Hinge | Release)
    ]
    others = np.flatnonzero(~frame.structure.ties)
    pins = [Bar(others)] if len(others) else []
    solutions = (
        FrameSolution(replace(frame, details=details), PAINTERS) for details in (kept + pins, kept)
    )
    pinned, rigid = (solution[solution.names([load])[0]] for solution in solutions)
    section = frame.structure.catalogue.section
    moments = np.abs(rigid.end_forces.reshape(-1, 2, 6)[..., 4:])
    moduli = np.c_[section("modulus_y"), section("modulus_z")][:, None]
    stresses = np.where(moments <= 1e-9 * moments.max(), 0, moments / moduli)
    return SecondaryStresses(
        load,
        frame.structure.member_names,
        pinned.axial_forces / section("area"),
        rigid.axial_forces / section("area"),
        stresses.sum(axis=2).max(axis=1),
    )
