"""Members as an engineer sees them: runs between joints, however many nodes divide them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.graphs import components, ranges
from statique.frames.checks.restraint import branches, propped, triangulated
from statique.frames.inputs.axis import UPRIGHT, dot, norm
from statique.frames.inputs.details import Bracing, Detail
from statique.frames.inputs.structure import Structure

_IN_LINE = np.cos(np.radians(20))
_BUSIEST_JOINT = 32  # a hub has too many pairs of members to try, and ends every run
_ARCH_LENGTH = 0.6  # of the developed length: above that of two- and three-hinged arches
_OWN_PLANE = np.cos(np.radians(8.1))  # a curve bends about an axis this near to its plane's normal
_FREE_END = 2  # the buckling length of a cantilever over its length (Euler's first case)
_SIDEWAYS = np.sin(np.radians(17.5))
"""A member that meets a beam within 17.5° of the plane of its web gives no lateral restraint: it
has under a tenth (sin²) of its axial stiffness that way. The limit is judgement, not a code's."""


class Runs:
    """A run continues through an unsupported node where two members meet within 20° of a line.

    A bracket or any other branch with a free end holds nothing, and so makes no joint. Arrays have
    one row a member, and describe the run that it is part of.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self._node = structure.ends.ravel()  # of each member end
        self._away = (structure.axis.end_axes[:, :, 0] * [[1.0], [-1.0]]).reshape(-1, 3)
        self._supported = propped(structure)
        roots, self._beyond = branches(structure, self._supported)
        self._root, self.free = roots.ravel(), roots.any(axis=1)
        through = self._through()
        self.run_of, self.length = self._joined(through)

        outer = np.ones(len(self._node), dtype=bool)
        outer[self._meetings[0][through]] = False
        # A closed run has no outer ends, and starts and ends at any one node.
        ends = np.zeros((self.run_of.max() + 1, 2), dtype=int)
        ends[self.run_of] = structure.ends[:, :1]
        found = np.flatnonzero(outer)
        found = found[np.argsort(~self._root[found], kind="stable")]
        ends[self.run_of[found // 2], 1] = self._node[found]
        ends[self.run_of[found[::-1] // 2], 0] = self._node[found[::-1]]
        self.ends = ends[self.run_of]  # (m, 2) nodes; a cantilever's root comes first
        self.chord = structure.nodes[self.ends[:, 1]] - structure.nodes[self.ends[:, 0]]

    @cached_property
    def _meetings(self) -> tuple[Ints, Ints]:
        """Every ordered pair of member ends at one node."""
        degree, order = self.structure.degree, np.argsort(self._node, kind="stable")
        counts = np.where(degree <= _BUSIEST_JOINT, degree, 0)
        one, other = ranges((np.cumsum(degree) - degree)[self._node], counts[self._node])
        distinct = one != order[other]
        return one[distinct], order[other][distinct]

    @cached_property
    def _in_line(self) -> Bools:
        one, other = self._meetings
        return dot(self._away[one], self._away[other]) < -_IN_LINE

    @cached_property
    def _alone(self) -> Bools:
        """The meetings of the only two members that hold their node."""
        one, other = self._meetings
        holders = np.bincount(self._node[~self._root], minlength=len(self._supported))
        return (holders[self._node[one]] == 2) & ~self._root[one] & ~self._root[other]

    def _through(self) -> Bools:
        """The meetings at which a run goes on."""
        one, other = self._meetings
        node = self._node[one]
        outwards = self.free[one // 2] & self.free[other // 2]
        outwards &= self._root[one] != self._root[other]
        through = self._in_line & (self._alone | outwards) & ~self._supported[node]
        forks = np.bincount(node[through], minlength=len(self._supported)) > 2
        return through & ~forks[node]

    def _joined(self, through: Bools) -> tuple[Ints, Floats]:
        """The run of each member, and its length."""
        structure, pairs = self.structure, np.c_[self._meetings][through] // 2
        run = components(len(structure.ends), pairs)
        arms = np.abs(dot(structure.offsets, structure.axis.end_axes[:, :, 0])).ravel()
        inner = np.bincount(self._meetings[0][through], minlength=len(arms)) > 0
        length = structure.axis.length + (arms * inner).reshape(-1, 2).sum(axis=1)
        return run, np.bincount(run, length)[run].astype(float)

    @cached_property
    def _upright(self) -> Bools:
        axis = self.structure.axis
        return (np.abs(axis.axes[:, 0, 2]) > UPRIGHT) & ~axis.curved

    @cached_property
    def carried(self) -> Bools:
        """The nodes that stand on a support, or on columns that do."""
        structure, ground = self.structure, self.structure.ground
        stack = components(len(structure.nodes), structure.ends[self._upright])
        bears = ((ground.stiffness[:, :3] > 0) & (np.abs(ground.axes[:, :, 2]) > 0.1)).any(axis=1)
        return np.isin(stack, stack[ground.nodes[bears]])

    @cached_property
    def span(self) -> Floats:
        """What the deflection limit divides: twice a cantilever, and the diameter of a ring."""
        return np.maximum(norm(self.chord), self.length / np.pi) * (1 + self.free)

    def chord_joints(self, compressed: Bools) -> Bools:
        """The unsupported nodes at which two `compressed` runs meet in line, off the columns."""
        one, other = self._meetings
        meet = self._in_line & ~self._through() & compressed[one // 2] & compressed[other // 2]
        found = np.bincount(self._node[one[meet]], minlength=len(self._supported)) > 0
        return found & ~self._supported & ~self.carried

    def chords(self, compressed: Bools, unheld: Bools) -> tuple[Ints, Floats]:
        """The chord of each member and its length, as runs go on through the `unheld` joints."""
        one, other = self._meetings
        meet = self._in_line & compressed[one // 2] & compressed[other // 2]
        return self._joined(self._through() | (meet & unheld[self._node[one]]))

    def buckling_lengths(self, details: Sequence[Detail], plane: bool) -> Floats:
        """(m, 3): about y, about z, and between lateral-torsional restraints."""
        axis = self.structure.axis
        lengths = np.repeat((self.length * (1 + self.free))[:, None], 3, axis=1)
        lengths[:, 2] += 2 * self._beyond[self.ends[:, 1]] * self.free
        lengths[:, 2] = np.max([lengths[:, 2], self._hanging(), self._on_one_support()], axis=0)
        if not plane:
            lengths[:, 2] = np.maximum(lengths[:, 2], self._unrestrained())
        in_own_plane = np.abs(dot(axis.axes[:, :0:-1], axis.bulge[:, None])) > _OWN_PLANE
        lengths[:, :2] *= np.where(in_own_plane & ~self.free[:, None], _ARCH_LENGTH, 1)
        for detail in details:
            if isinstance(detail, Bracing):
                for column, given in enumerate(
                    (detail.length_y, detail.length_z, detail.lateral_length)
                ):
                    if given is not None:
                        lengths[detail.members, column] = given
        return lengths

    def _hanging(self) -> Floats:
        """Twice the length of a jib: even in a plane, one pin-ended member does not hold a tip."""
        (one, other), structure = self._meetings, self.structure
        pinned = structure.bars | structure.ties
        tip = self._alone & ~self._in_line & pinned[other // 2] & ~pinned[one // 2]
        tip &= ~(self._supported | self.carried)[self._node[one]]
        return 2 * self.length * np.isin(self.run_of, self.run_of[one[tip] // 2])

    def _on_one_support(self) -> Floats:
        """A frame on one support is a cantilever as a whole, though knee braces close loops."""
        structure = self.structure
        if self._supported.sum() != 1:
            return np.zeros(len(self.free))
        reach = norm(structure.nodes - structure.nodes[self._supported]).max()
        return 2 * reach * ~(self.free | structure.bars | structure.ties)

    def _unrestrained(self) -> Floats:
        """The length between the lateral restraints of a space frame.

        M_cr takes the length between points that are held sideways and against twist
        (EN 1993-1-1, 6.3.2.2; EN 1995-1-1, 6.3.3). Which joints are such points is judgement:
        1. A length runs on through a joint that does not restrain it, into a member in line, or
           round a corner where just two unrestrained members meet.
        2. It counts twice where it ends in the air, or at a joint that neither restrains it nor
           carries its moment on: an end that hangs from a tie, or is pinned to its like.
        """
        (one, other), unheld = self._meetings, ~self._held_sideways()
        round_a_corner = self._alone & unheld[other]
        through = unheld[one] & (self._in_line | round_a_corner)
        run, length = self._joined(through)
        moment_goes_on = self._stiff[one] & self._stiff[other] & ~self.free[other // 2]
        loose = unheld & (np.bincount(one, through | moment_goes_on, minlength=len(unheld)) == 0)
        loose &= self.structure.degree[self._node] <= _BUSIEST_JOINT
        ends_free = np.bincount(run, self.free | loose.reshape(-1, 2).any(axis=1)) > 0
        return length * np.where(ends_free[run], _FREE_END, 1)

    @cached_property
    def _stiff(self) -> Bools:
        """The member ends that carry moment about both axes."""
        return (self.structure.joints.reshape(-1, 6)[:, 4:] > 0).all(axis=1)

    def _held_sideways(self) -> Bools:
        """The member ends that are restrained against lateral-torsional buckling.

        A restraint must resist both sideways movement and twist (EN 1993-1-1, 6.3.5.2). Taken
        as one are:
        1. A support.
        2. A member that comes from the side, is rigidly joined, and is no cantilever.
        3. A rigidly joined column under a beam, even where the column is a cantilever.
        4. A pin-ended member from the side, if axial forces tie it to a support or a column. Two
           beams that it merely links buckle together.
        """
        structure, (one, other) = self.structure, self._meetings
        axes, node = structure.axis.end_axes.reshape(-1, 3, 3), self._node
        upright = np.repeat(structure.rigidity[:, 4] >= structure.rigidity[:, 5], 2)
        side = np.where(upright[:, None], axes[:, 1], axes[:, 2])
        holds = ~self._in_line & ~self.free[other // 2]
        beside = holds & (np.abs(dot(side[one], self._away[other])) > _SIDEWAYS)
        column = self._upright[other // 2] & ~self._upright[one // 2] & ~self._root[other]
        column &= self.carried[node[one]]
        held = np.bincount(one, (beside | column) & self._stiff[other], minlength=len(side)) > 0
        held |= self._supported[node]
        linked = np.unique(one[beside & ~held[one]])
        if len(linked):
            firm = self._supported | self.carried
            held[linked] = triangulated(structure, firm, node[linked], side[linked])
        return held
