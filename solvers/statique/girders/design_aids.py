"""Design aids, after Bresse (1865, preface and arts. 62-65), for the girder's own loads.

Each works on the unfactored moment envelope.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, sparse

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError, SolveError
from statique.core.geometry import running_sum
from statique.core.progress import Progress, silent
from statique.girders.analysis.beam import M_A, M_B, UNKNOWNS
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.envelopes.envelope import Stations, envelope_at
from statique.girders.envelopes.factors import weights
from statique.girders.envelopes.peaks import through_peaks
from statique.girders.inputs import StiffnessProfile

G = TypeVar("G", bound=LoadedGirder)

_RATIOS = np.arange(0.3, 1.31, 0.1)
_REDESIGN_DIVISIONS = 40
_REDESIGN_TOLERANCE = 1e-5
_MOST_PASSES = 200
_MOST_SPANS_TO_LEVEL = 500


class SpanRatio(NamedTuple):
    """End span over inner span, the spans that this gives, and their peak moment."""

    ratio: float
    spans: Floats
    moment: float


class Sensitivity(NamedTuple):
    """Row i holds the change at every support per metre that support i settles."""

    moments: Floats
    reactions: Floats


def _moments(girder: LoadedGirder, divisions: int) -> tuple[Floats, Floats]:
    """Sections that include every peak, and the limits of the moment there."""
    factors = weights(girder, factored=False)
    found = through_peaks(girder, Stations.along(girder, divisions), {"moment": factors})
    if not found.limits["moment"].any():
        raise InputError("Girder: it has no bending moment to improve. Give it a load.")
    return found.stations.x, found.limits["moment"]


def best_span_ratio(girder: LoadedGirder) -> SpanRatio:
    count = len(girder.spans)
    placed = girder.loads or len(girder.hinges) or isinstance(girder.stiffness, StiffnessProfile)
    if count < 3 or placed:
        raise InputError(
            "Girder: the best span ratio needs three spans or more, and nothing tied to a place. "
            "Leave out hinges, fixed loads and a stiffness profile."
        )

    def spans(ratio: float) -> Floats:
        return np.r_[ratio, np.ones(count - 2), ratio] * girder.length / (count - 2 + 2 * ratio)

    def peak(ratio: float) -> float:
        return float(np.abs(_moments(replace(girder, spans=spans(ratio)), 20)[1]).max())

    near = min(_RATIOS, key=peak)
    best = optimize.minimize_scalar(
        peak, bounds=(near - 0.1, near + 0.1), method="bounded", options={"xatol": 1e-5}
    )
    return SpanRatio(float(best.x), spans(best.x), float(best.fun))


def levelling(girder: LoadedGirder, moments: ArrayLike | None) -> Floats:
    """The three-moment equations read backwards, with both ends kept level."""
    beam, count = girder.beam, len(girder.spans)
    if count < 2 or len(girder.hinges) or (beam.springs != (np.inf, 0)).any():
        raise InputError(
            "Girder: levelling needs two spans or more on pinned supports, with no hinge. "
            "For other girders use settlement_sensitivity()."
        )
    beam.require_stiffness("its levelling")
    level = replace(girder, settlement=0.0)
    if moments is None:
        change = _best_moment_change(level)
    else:
        wanted = validate.array("Girder", "moments", moments, (count + 1,))
        if wanted[0] or wanted[-1]:
            raise InputError("Girder: a pinned end has no moment. Give 0 as the first and last.")
        change = wanted - level.solve().support_moments
    f_aa, f_ab, f_bb = beam.flexibility
    kinks = f_ab[:-1] * change[:-2] + (f_bb[:-1] + f_aa[1:]) * change[1:-1] + f_ab[1:] * change[2:]
    levels = running_sum(-running_sum(kinks) * girder.spans)
    return levels - levels[-1] * girder.positions / girder.positions[-1]


def _best_moment_change(girder: LoadedGirder) -> Floats:
    """The least change of the support moments that makes the envelope's peak least."""
    count = len(girder.spans)
    validate.count("Girder", "the number of spans to level", count, 2, _MOST_SPANS_TO_LEVEL)
    x, limits = _moments(girder, 200)
    scale = np.abs(limits).max()
    span = np.searchsorted(girder.positions[1:-1], x)
    share = (x - girder.positions[span]) / girder.spans[span]
    places = (np.tile(np.arange(len(x)), 2), np.r_[span, span + 1])
    added = sparse.csc_matrix((np.r_[1 - share, share], places))[:, 1:-1]
    peak = -np.ones((len(x), 1))
    greatest, least = limits / scale
    solved = optimize.linprog(
        np.r_[np.full(2 * (count - 1), 1e-5 / count), 1.0],
        A_ub=sparse.bmat([[added, -added, peak], [-added, added, peak]]),
        b_ub=np.r_[-greatest, least],
    )
    if not solved.success:
        raise SolveError(f"Girder: the levelling was not found ({solved.message}).")
    more, less = solved.x[:-1].reshape(2, -1)
    return scale * np.r_[0.0, more - less, 0.0]


def settlement_sensitivity(girder: LoadedGirder) -> Sensitivity:
    beam, size = girder.beam, len(girder.spans) + 1
    validate.count("Girder", "the number of spans to settle one by one", size - 1, 1, 1000)
    beam.require_stiffness("the effect of settlement")
    unknowns = beam.solve(np.zeros((UNKNOWNS * size, size)), np.eye(size))
    m_a, m_b = unknowns[M_A::UNKNOWNS][:-1].T, unknowns[M_B::UNKNOWNS][:-1].T
    reactions = np.diff((m_b - m_a) / girder.spans, prepend=0.0, append=0.0)
    return Sensitivity(np.c_[m_a, m_b[:, -1]], reactions)


def equal_resistance(girder: G, floor: float, progress: Progress) -> tuple[G, Floats]:
    """At a fixed depth I goes with the moment. The stiffest section keeps the greatest EI.

    Stiffer haunches draw more moment, so stopping at the first sizing is unsafe at the piers.
    """
    floor = validate.between("Girder", "floor", floor, 0.01, 1)
    x = np.unique(Stations.along(girder, _REDESIGN_DIVISIONS).x)
    given = girder.beam.stiffness
    stiffest = (given.stiffness if isinstance(given, StiffnessProfile) else given).max()
    shares, peaks = np.zeros(len(x)), []
    for done in range(_MOST_PASSES):
        progress(done / (done + 8), "Resizing")
        envelope = envelope_at(girder, Stations.at(girder, x, "both"), False, silent)
        sizes = np.maximum(envelope.moment_max, -envelope.moment_min)
        if not sizes.any():
            raise InputError("Girder: it has no bending moment to size for. Give it a load.")
        peaks.append(sizes.max())
        before, shares = shares, np.maximum(sizes / sizes.max(), floor)
        if np.abs(shares - before).max() < _REDESIGN_TOLERANCE:
            return girder, np.array(peaks)
        girder = replace(girder, stiffness=StiffnessProfile(x, stiffest * shares))
    raise SolveError(f"Girder: the redesign has not settled in {_MOST_PASSES} passes. Raise floor.")
