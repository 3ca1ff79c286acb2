"""Hands the forces at the members' cutouts to `statique.resistance`."""

from collections.abc import Sequence

import numpy as np

from statique.core.arrays import Floats
from statique.frames.analysis.pieces import MemberPieces
from statique.frames.analysis.polynomials import Places
from statique.frames.inputs.details import Detail, Reduced
from statique.frames.inputs.structure import Structure
from statique.resistance.cutouts import Cutout, between, refuse_beyond
from statique.resistance.families import Assessment
from statique.resistance.loaded import DURATIONS
from statique.resistance.members import Members
from statique.resistance.weakened import MODES, Weakened


class Cutouts:
    """`softening` (members, MODES) grows with each batch that is assessed."""

    def __init__(self, details: Sequence[Detail], structure: Structure, members: Members) -> None:
        cut: dict[int, list[Cutout]] = {}
        for detail in (each for each in details if isinstance(each, Reduced)):
            for member in detail.members.tolist():
                name, length = structure.member_names[member], members.lengths[member]
                refuse_beyond(f"Frame: {name}", detail.cutouts, length)
                cut.setdefault(member, []).extend(between(detail.cutouts, 0, length))
        self._each = [Weakened(members, i, members.lengths[i], cut[i]) for i in cut]
        self._ends = structure.ends
        self._waiting: list[list[Floats]] = []
        self.softening = np.zeros((len(members.lengths), len(MODES)))

    def add(self, pieces: MemberPieces, powers: Floats) -> None:
        """The forces of one combination, as polynomials."""
        places = (
            Places.of(pieces, np.array([[each.index]]), each.places / each.length)
            for each in self._each
        )
        self._waiting.append([at.read(powers) for at in places])

    def assess(self, names: Sequence[str], durations: Sequence[str]) -> Assessment:
        found, ranks = Assessment(), np.array(list(map(DURATIONS.index, durations)))
        waiting, self._waiting = self._waiting, []
        for number, each in enumerate(self._each):
            forces = np.array([row[number] for row in waiting])
            if np.isfinite(forces).all():  # or else the member is unchecked already
                found.extend(each.assess(forces, names, ranks))
                self._soften(each.index, each.softening(forces))
        return found

    def _soften(self, member: int, shares: Floats) -> None:
        """The moment that it sheds goes to the members that meet it."""
        meeting = np.isin(self._ends, self._ends[member]).any(axis=1)
        self.softening[meeting] = np.maximum(self.softening[meeting], shares[0])
        self.softening[member] = np.maximum(self.softening[member], shares)
