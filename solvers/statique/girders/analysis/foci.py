"""The foci (Bresse 1865, arts. 9 and 13): where an unloaded span has no moment.

With all load to its right a span has Ma = -β Mb, and with all load to its left Mb = -γ Ma.
Two sweeps give every ratio; they are the elimination of the three-moment equations.
"""

import math

import numpy as np

from statique.core.arrays import Floats
from statique.girders.analysis.beam import Beam


def foci(beam: Beam) -> Floats:
    """The left and right focus of each span from the girder's left end, (spans, 2).

    NaN where there is none: in an overhang or a suspended span, or on supports that can sink.
    """
    vertical, rotational = beam.springs.T
    if not (np.isinf(vertical[1:-1]).all() and np.isin(vertical[[0, -1]], (0, math.inf)).all()):
        return np.full((beam.count, 2), math.nan)
    supports, lengths = beam.grid.supports, beam.grid.span_lengths
    hinges = beam.hinges / lengths[:, None]
    at_support = hinges[:, 0] == 0
    hinges[hinges == 0] = math.nan
    held = (vertical[:-1] > 0) & (vertical[1:] > 0)
    f_aa, f_ab, f_bb = beam.flexibility
    left = _sweep(np.array([f_aa, f_ab, f_bb, rotational[:-1], held, at_support]).T, hinges)
    mirrored = np.array([f_bb, f_ab, f_aa, rotational[1:], held, np.r_[at_support[1:], False]])
    right = _sweep(mirrored.T[::-1], 1 - hinges[::-1])[::-1]
    return np.c_[supports[:-1] + left * lengths, supports[1:] - right * lengths]


def _sweep(spans: Floats, hinges: Floats) -> Floats:
    """The near focus of each span as a fraction of its length."""
    found = np.full(len(spans), math.nan)
    restraint = 0.0  # moment per radian, offered by all that lies behind
    for index, (near, mixed, far, spring, held, released) in enumerate(spans.tolist()):
        restraint = 0.0 if released else restraint + spring
        inner = hinges[index][~np.isnan(hinges[index])]
        if not held or len(inner) > 1 or (len(inner) and not restraint):
            restraint = 0.0
            continue
        behind = 1 / restraint if restraint else math.inf
        ratio = inner[0] / (1 - inner[0]) if len(inner) else mixed / (near + behind)
        found[index] = ratio / (1 + ratio)
        restraint = 1 / (far - 2 * ratio * mixed + (ratio**2 * (near + behind) if ratio else 0.0))
    return found
