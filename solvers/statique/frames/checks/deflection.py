"""What is measured against the deflection limits.

A run deflects from the line between its ends, and a cantilever from its root. That misses the sag
of a truss, or of a girder that carries other beams, so each joint is also measured from the nearest
supports or columns on either side of it. An overhang that lifts as the span behind it sags is no
fault, so only its own bending counts. Columns drift, and so does the top of any tall frame.
"""

import numpy as np
from scipy.spatial import cKDTree

from statique.core.arrays import Bools, Floats, Ints
from statique.frames.analysis.pieces import MemberPieces
from statique.frames.analysis.polynomials import peaks
from statique.frames.analysis.state import FrameState
from statique.frames.checks.physical_members import Runs
from statique.frames.inputs.axis import UPRIGHT, cross, dot, norm, to_local

_NEIGHBOURS = 24
_ACROSS = np.array([[0, 1, 0], [0, 0, 1], [0, 1, 1], [0, 1, -1.0]]).T


class Gauges:
    """`sag_spans` (n,) and `heights` (m,) are infinite where no limit applies."""

    def __init__(self, runs: Runs, pieces: MemberPieces) -> None:
        self.runs, self.pieces, structure = runs, pieces, runs.structure
        member = pieces.member
        reach = (structure.axis.start - structure.nodes[runs.ends[:, 0]])[member, None]
        self._reach = reach + pieces.point
        square = np.where(runs.free, np.inf, np.maximum(dot(runs.chord, runs.chord), 1e-30))
        self._share = dot(self._reach, (runs.chord / square[:, None])[member, None])
        self.spans = np.where(structure.ties, np.inf, runs.span)
        column = np.abs(runs.chord[:, 2]) > UPRIGHT * runs.length
        # The end posts of a truss lean with its sag, which has its own limit.
        column &= runs.carried[runs.ends].all(axis=1) & ~structure.ties & ~structure.bars.all()
        self.heights = np.where(column, runs.length, np.inf)
        self._drifting = runs.ends.copy()
        if len(structure.ground.nodes):
            self._find_tops(~column & ~runs.free & ~structure.ties)
        count = len(structure.nodes)
        self.sag_spans = np.full(count, np.inf)
        self._supporting = np.repeat(np.arange(count)[:, None], 2, axis=1)
        self._weights = np.full((count, 2), 0.5)
        self._overhangs = runs.free & (np.abs(runs.chord[:, 2]) < UPRIGHT * runs.length)
        measured = np.isin(
            np.arange(count), np.r_[structure.ends[~runs.free].ravel(), runs.ends[:, 0]]
        )
        if runs.carried.any() and len(joints := np.flatnonzero(measured & ~runs.carried)):
            self._find_supporting(joints)

    def _find_tops(self, among: Bools) -> None:
        """A lattice mast or a frame on raking legs has no columns: it sways from its supports."""
        structure = self.runs.structure
        nodes, bases = structure.nodes, structure.ground.nodes
        nearest = bases[cKDTree(nodes[bases]).query(nodes)[1]]
        rise = np.abs(nodes[:, 2] - nodes[nearest, 2])
        tall = rise > max(0.9 * rise.max(), np.ptp(nodes[:, :2], axis=0).max() / 3)
        top = structure.ends[np.arange(len(among)), rise[structure.ends].argmax(axis=1)]
        climbs = np.ptp(rise[structure.ends], axis=1) > 1e-6 * structure.size
        picked = (
            among & climbs & tall[top] & ~np.isin(top, self.runs.ends[np.isfinite(self.heights)])
        )
        self._drifting[picked] = np.c_[nearest[top], top][picked]
        self.heights[picked] = rise[top[picked]]

    def _find_supporting(self, joints: Ints) -> None:
        nodes, carried = self.runs.structure.nodes, np.flatnonzero(self.runs.carried)
        bases = np.unique(np.round(nodes[carried, :2], 3), axis=0)
        ranks = np.arange(min(_NEIGHBOURS, len(bases))) + 1
        distance, base = cKDTree(bases).query(nodes[joints, :2], ranks)
        towards = bases[base] - nodes[joints, None, :2]
        opposite = dot(towards, towards[:, :1]) < -0.5 * distance * distance[:, :1]
        # With nothing opposite, the nearest serves twice: a cantilever of twice its reach.
        pair = np.c_[np.zeros(len(joints), dtype=int), opposite.argmax(axis=1)]
        distance, base = (np.take_along_axis(a, pair, axis=1) for a in (distance, base))
        level = np.broadcast_to(nodes[joints, None, 2:], (len(joints), 2, 1))
        in_plan_first = np.array([1e3, 1e3, 1])
        wanted = np.concatenate([bases[base], level], axis=2) * in_plan_first
        supporting = carried[cKDTree(nodes[carried] * in_plan_first).query(wanted)[1]]
        span, height = distance.sum(axis=1), np.abs(nodes[supporting[:, 0], 2] - nodes[joints, 2])
        self._supporting[joints] = supporting
        self._weights[joints] = (distance[:, ::-1] + 1e-30) / (span[:, None] + 2e-30)
        shortest = (self.runs.span / (1 + self.runs.free)).min()
        self.sag_spans[joints] = np.maximum(np.maximum(span, height), shortest)

    def bending(self, state: FrameState) -> Floats:
        """(m,): the greatest deflection across each member."""
        pieces = self.pieces
        first, last = state.displacements[self.runs.ends[pieces.member].T, None, :3]
        moved = state.field.moved - first - self._share[..., None] * (last - first)
        lifts = np.flatnonzero(self._overhangs[pieces.member] & (last > first)[:, 0, 2])
        root = state.displacements[self.runs.ends[pieces.member[lifts], 0], None, 3:]
        moved[lifts] -= cross(root, self._reach[lifts])
        across = pieces.powers(to_local(pieces.axes, moved) @ _ACROSS)
        plane = state.field.system.normal is not None
        places = peaks(pieces, across[..., :2] if plane else across)[1]
        return norm(places.read(across[..., :2])).max(axis=(0, 2))

    def sag(self, state: FrameState) -> Floats:
        """(n,): the vertical movement of each node from the nodes that support it."""
        level = state.displacements[:, 2]
        sag = dot(level[self._supporting], self._weights) - level
        return np.where(
            self._supporting[:, 0] == self._supporting[:, 1], np.maximum(sag, 0), np.abs(sag)
        )

    def drift(self, state: FrameState) -> Floats:
        """(m,): the horizontal movement of a column's head, or of a tall frame's top."""
        first, last = state.displacements[self._drifting.T, :2]
        return norm(last - first)
