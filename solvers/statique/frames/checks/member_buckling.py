"""A straight member that is drawn in pieces buckles as one, under its whole moment diagram."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.frames.checks.physical_members import Runs
from statique.frames.inputs.axis import dot, norm
from statique.resistance.loaded import BUCKLING
from statique.resistance.members import MemberChecks, Members
from statique.resistance.outcomes import Outcome


class _Group(NamedTuple):
    """Runs of equally many pieces. Arrays are (runs, pieces), in order along each run."""

    pieces: Ints
    senses: Floats  # (runs, pieces, 3): ±1 for each local axis, against those of the run
    members: Members


class WholeMembers:
    """The runs whose pieces are alike, in line, and braced at none of the nodes between them."""

    def __init__(self, runs: Runs, members: Members) -> None:
        self._each, self._groups = members, list(_groups(runs, members))

    def rechecked(
        self,
        found: MemberChecks,
        forces: Floats,
        stations: Floats,
        names: Sequence[str],
        durations: Sequence[str],
    ) -> MemberChecks:
        """`found` piece by piece, with the buckling of each whole in place of its pieces'."""
        if not self._groups:
            return found
        joined = np.concatenate([group.pieces.ravel() for group in self._groups])
        outcomes = [
            o.only(~np.isin(o.members, joined)) if o.mode in BUCKLING else o for o in found.outcomes
        ]
        gaps, assumptions = list(found.gaps), list(found.assumptions)
        for group in self._groups:
            whole = group.members.check(*self._along(group, forces, stations), names, durations)
            outcomes += [_shared(o, group.pieces) for o in whole.outcomes if o.mode in BUCKLING]
            gaps += [(reason, np.sort(group.pieces[which], None)) for reason, which in whole.gaps]
            assumptions += whole.assumptions
        kept = tuple(outcome for outcome in outcomes if len(outcome.members))
        return replace(found, outcomes=kept, gaps=tuple(gaps), assumptions=tuple(assumptions))

    def _along(self, group: _Group, forces: Floats, stations: Floats) -> tuple[Floats, Floats]:
        """The pieces' forces end to end, and their places along the run."""
        x, y, z = np.moveaxis(group.senses, -1, 0)
        signs = np.stack([x * x, x * y, x * z, x * x, z, y], axis=-1)
        backwards = x[..., None] < 0
        values, at = forces[:, group.pieces] * signs[:, :, None], stations[:, group.pieces]
        values = np.where(backwards[..., None], values[..., ::-1, :], values)
        at = np.where(backwards, 1 - at[..., ::-1], at)
        share = (self._each.lengths[group.pieces] / group.members.lengths[:, None])[..., None]
        at = np.clip(share.cumsum(axis=1) - share * (1 - at), 0, 1).reshape(*at.shape[:2], -1)
        return values.reshape(*at.shape, 6), np.maximum.accumulate(at, axis=-1)


def _groups(runs: Runs, members: Members) -> Iterator[_Group]:
    structure, run, axis = runs.structure, runs.run_of, runs.structure.axis
    counts = np.bincount(run)
    if counts.max() == 1:
        return
    first = np.unique(run, return_index=True)[1][run]
    senses = dot(axis.axes, axis.axes[first])
    lengths = np.c_[members.buckling_lengths, members.lateral_lengths]
    kinds = members.kinds
    alike = (kinds == kinds[first]) & np.isclose(lengths, lengths[first]).all(axis=1)
    alike &= (np.abs(senses) > 1 - 1e-4).all(axis=1) & ~axis.curved & (structure.haunch_of < 0)
    alike &= ((lengths == 0) | (lengths > 0.99 * runs.length[:, None])).all(axis=1)
    alike &= (norm(structure.offsets) == 0).all(axis=1) & ~structure.ties
    counts[np.bincount(run, ~alike) > 0] = 1
    order = np.lexsort((dot(structure.nodes[structure.ends].sum(axis=1), axis.axes[first, 0]), run))
    for count in np.unique(counts[counts > 1]):
        pieces = order[counts[run[order]] == count].reshape(-1, count)
        one = pieces[:, 0]
        wholes = Members(
            [members.sections[i] for i in one],
            [members.materials[i] for i in one],
            members.lengths[pieces].sum(axis=1),
            lengths[one, :2],
            lengths[one, 2],
            rules=members.rules,
        )
        yield _Group(pieces, np.sign(senses[pieces]), wholes)


def _shared(outcome: Outcome, pieces: Ints) -> Outcome:
    """The outcome of each run, for every one of its pieces."""
    count = pieces.shape[1]
    values = np.repeat(outcome.values, count, axis=1)
    values[3] = np.nan  # the station is the run's, and means nothing on a piece
    combinations = np.repeat(outcome.combinations, count)
    members = pieces[outcome.members].ravel()
    return replace(outcome, members=members, combinations=combinations, values=values)
