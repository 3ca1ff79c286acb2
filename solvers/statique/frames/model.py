"""Frames, trusses, elastic arches and rings, in space or in a plane.

The method is direct stiffness: linear, elastic and first order. Units are SI, angles are in
degrees, and z is up. A member's local x runs from its start to its end, and its local z, the depth
of its section, points up in its vertical plane. A vertical member has y along global y, or along
the normal of the vertical plane that holds the whole model. `analysis/state.py` gives the signs.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from statique.core.progress import Progress, silent
from statique.frames.analysis.influence import FrameInfluence, influence_line
from statique.frames.analysis.loaded import LoadedFrame, checked_members, checked_nodes, listed
from statique.frames.analysis.solution import FrameSolution
from statique.frames.check import check_frame
from statique.frames.doubts import earned
from statique.frames.inputs.details import Bar, Detail
from statique.frames.results.pictures import PAINTERS
from statique.frames.results.result import FrameResult
from statique.frames.results.secondary import SecondaryStresses, secondary_stresses
from statique.frames.results.vierendeel import VierendeelEstimate, engesser


@dataclass(frozen=True, eq=False)
class Frame(LoadedFrame):
    """Members between nodes.

    nodes, members       (n, 3), or (n, 2) as x and z; and (m, 2) indices of nodes
    sections, materials  one, or one a member
    supports             by node: "fixed", "pinned", "roller" or a `Support`
    cases                by name: a `LoadCase`, or a list of loads whose kind is then guessed
                         and decides nothing
    details              hinges, ties, curves, offsets and the like
    up, roll             the direction wanted for local z, then a turn about local x
    plane                whether a model that lies in one plane is taken as held in it
    combinations         by default those of EN 1990, with `factors`
    sway_limit           a column's height over the drift allowed; None leaves drift unchecked
    exempt_struts        whether a pin-ended bar's own buckling, which its member check covers,
                         is left out of the frame's buckling factor
    anchored             whether pins and rollers can hold it down; asked where one has to
    braced               whether a compressed chord is held out of the plane at every joint; asked
                         where it has to be, and no load shows a purlin or a floor
    """

    @classmethod
    def truss(cls, nodes: Any, members: Any, *others: Any, **named: Any) -> "Frame":
        """A frame whose members are all pin-ended."""
        every = np.arange(len(checked_members(members, len(checked_nodes(nodes)))))
        details = (Bar(every), *listed("details", named.pop("details", ()), Detail))
        return cls(nodes, members, *others, details=details, **named)

    def solve(self) -> FrameSolution:
        """Forces and movements of every case, unfactored."""
        return FrameSolution(self, PAINTERS)

    def check(self, progress: Progress = silent) -> FrameResult:
        """Every member in every combination, the deflections, and the frame's stability."""
        return earned(check_frame(self, progress))

    def secondary_stresses(self, load: str) -> SecondaryStresses:
        """What rigid joints add to a truss's stresses, under a case or combination."""
        return secondary_stresses(self, load)

    def vierendeel_estimate(self, load: str) -> VierendeelEstimate:
        """Engesser's rigid-post forces beside the full solution, under a case or combination."""
        solution = self.solve()
        return engesser(solution[solution.names([load])[0]])

    def influence_line(
        self,
        result: str | dict[str, float],
        *,
        member: int | None = None,
        at: float = 0.5,
        node: int | None = None,
        direction: Any = (0.0, 0.0, -1.0),
    ) -> FrameInfluence:
        """Of a section force ("N", "Vy", "Vz", "T", "My", "Mz") `at` a place on a `member`, or of
        a `node`'s displacement ("ux" to "rz") or reaction ("Rx" to "RMz").

        A dict weights several section forces, as a fibre stress does: {"N": 1/A, "My": 1/W}.
        """
        return influence_line(self.structure, self.plane, result, member, at, node, direction)
