"""Hands the envelope at a girder's cutouts to `statique.resistance`, span by span."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from statique.core.arrays import Floats
from statique.girders.analysis.beam import Grid
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.envelopes.envelope import FORCES, Stations, combined
from statique.girders.envelopes.factors import Weights
from statique.girders.envelopes.moving import moving_limits
from statique.resistance.cutouts import between
from statique.resistance.families import Assessment
from statique.resistance.loaded import DURATIONS
from statique.resistance.members import MemberChecks, Members
from statique.resistance.outcomes import worst_checks
from statique.resistance.weakened import MODES, Weakened, too_soft


def with_cutouts(
    checks: MemberChecks,
    girder: LoadedGirder,
    members: Members,
    stretches: Grid,
    factors: Sequence[Weights],
    rows: tuple[Sequence[str], Sequence[str]],
) -> MemberChecks:
    """`rows` are the names and durations of the sagging and hogging under each of the `factors`."""
    found, softening = Assessment(), np.zeros(len(MODES))
    ranks = np.array(list(map(DURATIONS.index, rows[1])))
    for span, (start, end) in enumerate(pairwise(girder.positions.tolist())):
        first = int(np.searchsorted(stretches.span, span))
        each = Weakened(members, first, end - start, between(girder.cutouts, start, end))
        if each.stretches:
            x = start + each.places
            forces = _forces(girder, x, factors)
            owners = np.searchsorted(stretches.edges, x[1:].mean(axis=1)) - 1
            found.extend(each.assess(forces, rows[0], ranks, owners))
            softening = np.maximum(softening, each.softening(forces))
    outcomes = (*checks.outcomes, *found.outcomes)
    soft = too_soft(outcomes, np.tile(softening, (len(checks.names), 1)))
    gaps = [(reason, which) for reason, which in (*found.gaps, soft) if len(which)]
    first_places = {reason: checks.names[which[0]] for reason, which in reversed(gaps)}
    return replace(
        checks,
        outcomes=outcomes,
        checks=worst_checks(outcomes, checks.names),
        gaps=(*checks.gaps, *gaps),
        missing=(*checks.missing, *(note.about(name) for note, name in first_places.items())),
        assumptions=tuple(dict.fromkeys((*checks.assumptions, *found.assumptions))),
    )


def _forces(girder: LoadedGirder, x: Floats, factors: Sequence[Weights]) -> Floats:
    stations = Stations(x.ravel(), np.zeros(x.size, dtype=bool))
    moving = moving_limits(girder, stations.x, stations.left, FORCES[:2])
    forces = np.zeros((len(factors), 2, x.size, 6))
    for pair, weights in zip(forces, factors, strict=True):
        moment, shear = (combined(girder, stations, e, moving[e], weights) for e in FORCES[:2])
        pair[..., 4], pair[..., 2] = moment, np.abs(shear).max(axis=0)
    return forces.reshape(-1, *x.shape, 6)
