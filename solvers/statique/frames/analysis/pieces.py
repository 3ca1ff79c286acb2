"""Forces and movements along members, by Gauss collocation on smooth pieces.

Members are cut wherever a load or the section changes abruptly, and curves into short arcs. Six
points a piece hold a straight prismatic member exactly; twelve hold the others to round-off.
Each member is a cantilever from its start, so the force at a section is all that acts beyond it.
Section forces and strains here are right-handed in local axes, on the face towards the end.
"""

from dataclasses import replace
from functools import cache, cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from statique.core.arrays import Floats, Ints
from statique.core.graphs import pair_keys, ranges, ranks
from statique.frames.analysis.actions import LOCAL, PROJECTED, WEIGHT, Actions, rows
from statique.frames.inputs.axis import carried, cross, dot, norm, shifted, to_global, to_local
from statique.frames.inputs.structure import Structure, sum_by

_GRID = 2**36  # positions closer than its inverse are one
_LARGEST_TURN = 0.35  # radians in a piece
_LARGEST_GROWTH = 1.3  # of a haunch's depth in a piece


@cache
def _rule(order: int) -> tuple[Floats, Floats, Floats, Floats]:
    """On (-1, 1): points, weights, the integral up to each point, and values to powers of x."""
    points, weights = legendre.leggauss(order)
    to_series = np.linalg.inv(legendre.legvander(points, order - 1))
    integral = legendre.legvander(points, order) @ legendre.legint(to_series, lbnd=-1)
    return points, weights, integral, np.linalg.inv(np.vander(points, increasing=True))


def _key(members: Ints, at: Floats) -> Ints:
    return pair_keys(members, np.rint(at * _GRID), 2 * _GRID)


class MemberPieces:
    """Some `members` (sorted), cut into the smooth lengths over which they are integrated.

    Arrays of values are (pieces, points, 6).
    """

    def __init__(self, structure: Structure, actions: Actions, members: Ints) -> None:
        self.structure, self.members = structure, members
        self.actions = actions = _only(actions, members, len(structure.ends))
        keys = np.unique(np.concatenate(_cuts(structure, actions, members)))
        opens = keys[:-1] // (2 * _GRID) == keys[1:] // (2 * _GRID)
        self._keys = keys[:-1][opens]
        self.member = self._keys // (2 * _GRID)
        self.owner = np.searchsorted(members, self.member)
        self.first = np.searchsorted(self.member, members)
        self.start, self.end = (k[opens] % (2 * _GRID) / _GRID for k in (keys[:-1], keys[1:]))
        self.order = 6 if structure.prismatic[members].all() else 12
        points, weights = _rule(self.order)[:2]
        half = (self.end - self.start)[:, None] / 2
        self.at = self.start[:, None] + half * (1 + points)
        self.point, self.axes, pace = structure.axis.locate(self.member[:, None], self.at)
        if not structure.axis.curved[members].any():
            self.axes = structure.axis.axes[self.member, None]  # one turn serves a whole piece
        self._pace = pace * half
        self.weights = self._pace * weights
        first = self.first[self.owner]
        later, earlier = ranges(first, np.arange(len(first)) - first)
        self._before = sparse.csr_matrix(
            (np.ones(len(later)), (later, earlier)), shape=(len(first),) * 2
        )

    @cached_property
    def softness(self) -> Floats:
        """The compliance at each point over that of the member's section."""
        structure, member = self.structure, self.member[:, None]
        zones = structure.zones[member]
        deforms = (self.at > zones[..., 0]) & (self.at < zones[..., 1])
        ratio = structure.depth_ratio(member, self.at)
        softness = np.repeat((deforms / ratio)[..., None], 6, axis=-1)
        softness[..., 4] /= ratio**2
        cos = dot(self.axes[:, :, 0], structure.axis.axes[member, 0])
        softness[..., 4] *= np.where(structure.secant[member], cos, 1)
        return softness

    @cached_property
    def compliance(self) -> Floats:
        return self.softness * self.structure.compliance[self.member, None]

    def find(self, members: Ints, at: Floats) -> Ints:
        """The piece that holds each position; at a cut, the one that starts there."""
        return np.searchsorted(self._keys, _key(members, at), side="right") - 1

    def powers(self, values: Floats) -> Floats:
        """(pieces, order, k): coefficients of the powers of x, which runs from -1 to 1."""
        return _rule(self.order)[3] @ values

    def _so_far(self, density: Floats) -> tuple[Floats, Floats]:
        """The integral from the start of each piece to its points, and over the piece."""
        _, weights, integral, _ = _rule(self.order)
        scaled = density * self._pace[..., None]
        return integral @ scaled, weights @ scaled

    def resist(self, density: Floats, lumps: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """Section forces from global loads per metre, and their global total about the start.

        `lumps` (pieces, 6) act at the ends of pieces, and are reduced to the member's start.
        """
        partial, whole = self._so_far(shifted(density, self.point))
        whole = whole + lumps
        beyond = (whole + self._before.T @ whole)[:, None] - partial
        total = np.add.reduceat(whole, self.first)
        return to_local(self.axes, shifted(beyond, -self.point)), total

    def from_tip(self, wrench: Floats) -> Floats:
        """Section forces from a global force and moment (members, 6) on each member's end."""
        arm = self.structure.axis.chord[self.member, None] - self.point
        return to_local(self.axes, shifted(wrench[self.owner, None], arm))

    def deform(self, strain: Floats) -> tuple[Floats, Floats]:
        """The global movement of the points and of each member's end, with its start held."""
        partial, whole = self._so_far(carried(to_global(self.axes, strain), -self.point))
        moved = carried((self._before @ whole)[:, None] + partial, self.point)
        chord = self.structure.axis.chord[self.members]
        return moved, carried(np.add.reduceat(whole, self.first), chord)

    def load(self, factors: Floats, tip: Floats | None = None) -> tuple[Floats, Floats]:
        """`resist` for the cases, each times its factor, and any global load on the ends."""
        density = np.zeros((*self.at.shape, 6))
        density[..., :3] = self._line_loads(factors) + self._centrifugal(factors)
        points = rows(self.actions.points, factors[self.actions.points.case] != 0)
        arm = self.structure.axis.locate(points.member, points.at)[0]
        wrench = shifted(points.wrench * factors[points.case, None], arm)
        key = _key(points.member, points.at)
        inside = key % (2 * _GRID) > 0
        piece = np.searchsorted(self._keys, key[inside]) - 1
        lumps = sum_by(piece, wrench[inside], len(self.member))
        if tip is not None:
            lumps[np.r_[self.first[1:], 0] - 1] += shifted(
                tip, self.structure.axis.chord[self.members]
            )
        forces, total = self.resist(density, lumps)
        at_start = np.searchsorted(self.members, points.member[~inside])
        return forces, total + sum_by(at_start, wrench[~inside], len(total))

    def free_strain(self, factors: Floats) -> Floats:
        """(pieces, 1, 6) from temperature and lack of fit."""
        case, member, strain = self.actions.strains
        count = len(self.structure.ends)
        return sum_by(member, strain * factors[case, None], count)[self.member, None]

    def _covered(self, members: Ints, start: Floats, end: Floats) -> tuple[Ints, Ints]:
        first, last = (np.searchsorted(self._keys, _key(members, at)) for at in (start, end))
        return ranges(first, last - first)

    def _line_loads(self, factors: Floats) -> Floats:
        spread = rows(self.actions.spread, factors[self.actions.spread.case] != 0)
        row, piece = self._covered(spread.member, spread.start, spread.end)
        case, member, mode, start, end, first, last = rows(spread, row)
        share = (self.at[piece] - start[:, None]) / (end - start)[:, None]
        force = first[:, None] + share[..., None] * (last - first)[:, None]
        local, projected, weight = mode == LOCAL, mode == PROJECTED, mode == WEIGHT
        force[local] = to_global(self.axes[piece[local]], force[local])
        force[projected] *= projection(force[projected], self.axes[piece[projected], :, 0])
        if self.structure.haunches:
            ratio = self.structure.depth_ratio(member[weight, None], self.at[piece[weight]])
            force[weight] *= ratio[..., None]
        return sum_by(piece, force * factors[case, None, None], len(self.member))

    def _centrifugal(self, factors: Floats) -> Floats:
        spins = self.actions.spins
        row, piece = self._covered(spins.member, np.array(0.0), np.array(1.0))
        case, member, intensity, centre, axis = rows(spins, row)
        reach = (self.structure.axis.start[member] - centre)[:, None] + self.point[piece]
        reach -= dot(reach, axis[:, None])[..., None] * axis[:, None]
        ratio = self.structure.depth_ratio(member[:, None], self.at[piece])
        force = (ratio * (intensity * factors[case])[:, None])[..., None] * reach
        return sum_by(piece, force, len(self.member))


def projection(force: Floats, tangent: Floats) -> Floats:
    """(..., 1): a member's length at right angles to a force, over its true length."""
    return (norm(cross(force, tangent)) / np.maximum(norm(force), 1e-300))[..., None]


def _only(actions: Actions, members: Ints, count: int) -> Actions:
    if len(members) == count:
        return actions
    wanted = np.zeros(count, dtype=bool)
    wanted[members] = True
    tables = {name: getattr(actions, name) for name in ("spread", "points", "strains", "spins")}
    return replace(actions, **{name: rows(t, wanted[t.member]) for name, t in tables.items()})


def _cuts(structure: Structure, actions: Actions, members: Ints) -> list[Ints]:
    axis, spread = structure.axis, actions.spread
    turn = (2 * axis.half_angle + 8 * axis.rise / axis.span)[members]
    parts = np.maximum(np.ceil(turn / _LARGEST_TURN), 1).astype(int)
    owner, step = ranks(parts + 1)
    slanted = rows(spread, (spread.mode == PROJECTED) & axis.curved[spread.member])
    kinks = axis.where_parallel(slanted.member, slanted.first + slanted.last)
    cuts = [
        _key(members[owner], step / parts[owner]),
        _key(members[:, None], structure.zones[members]),
        _key(spread.member, spread.start),
        _key(spread.member, spread.end),
        _key(actions.points.member, actions.points.at),
        _key(slanted.member[:, None], np.clip(kinks, 0, 1)),
    ]
    for index, depths in enumerate(structure.haunches):
        haunched = members[structure.haunch_of[members] == index]
        cuts.append(_key(haunched[:, None], _haunch_cuts(depths)))
    return [keys.ravel() for keys in cuts]


def _haunch_cuts(depths: Floats) -> Floats:
    cuts = [depths[:, 0]]
    for (start, first), (end, last) in pairwise(depths):
        parts = int(np.ceil(abs(np.log(last / first)) / np.log(_LARGEST_GROWTH)))
        if parts > 1:
            share = (np.geomspace(first, last, parts + 1)[1:-1] - first) / (last - first)
            cuts.append(start + share * (end - start))
    return np.concatenate(cuts)
