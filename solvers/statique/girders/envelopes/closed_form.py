"""The envelope of a plain girder in closed form, from its focal ratios (Bresse 1865, arts. 9-29).

Plain means prismatic spans on rigid supports, under a uniform dead and live load. This is the
common case, and needs no influence lines: each span's load reaches another span as one end
moment, and two sweeps gather the extremes of these. Bresse's whole-span result is completed by
the part of the span's own influence line that changes sign outside the foci.
"""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from statique.core.arrays import Bools, Floats
from statique.core.errors import SolveError
from statique.girders.analysis.beam import Grid
from statique.girders.analysis.loaded import LoadedGirder
from statique.girders.inputs import StiffnessProfile


def is_plain(girder: LoadedGirder) -> bool:
    ends, inner = (girder.supports[0], girder.supports[-1]), girder.supports[1:-1]
    return not (
        girder.train
        or girder.loads
        or len(girder.hinges)
        or girder.live_on != "any parts"
        or isinstance(girder.stiffness, StiffnessProfile)
        or any(support.stiffness < math.inf for support in girder.supports)
        or any(support.rotational_stiffness for support in inner)
        or any(0 < support.rotational_stiffness < math.inf for support in ends)
        or girder.settlement.any()
        or girder.temperature_gradient.any()
        or np.ptp(girder.permanent_line_load)
    )


def unit_limits(girder: LoadedGirder, x: Floats, left: Bools) -> tuple[Floats, Floats, Floats]:
    """The greatest and least moment, shear and reaction under 1 N/m on any parts."""
    spans, count = girder.spans, len(girder.spans)
    stiffness = girder.section_stiffness if girder.stiffness is None else girder.stiffness
    clamped = [girder.supports[end].rotational_stiffness > 0 for end in (0, -1)]
    flexibility = (spans / stiffness).tolist()
    beta, gamma = _ratios(flexibility, clamped[0]), _ratios(flexibility[::-1], clamped[1])[::-1]
    own = spans**2 / (4 * (1 - beta * gamma))
    from_left = _gathered(-own * gamma * (1 - beta), gamma)
    from_right = _gathered((-own * beta * (1 - gamma))[::-1], beta[::-1])[:, ::-1]

    span, t = Grid(girder.positions, x[:0]).locate(x, left)
    every = np.arange(count)
    span = np.concatenate([span, every, every])
    xi = np.concatenate([t / spans[span[: len(x)]], np.zeros(count), np.ones(count)])
    data = np.array([spans, beta, gamma, *from_left, *from_right]).take(span, axis=1)
    moment, shear = _limits(xi, data[0], data[1], data[2], data[3:5], data[5:])
    reaction = np.zeros((2, count + 1))
    reaction[:, :-1] = shear[:, len(x) : -count]
    reaction[:, 1:] -= shear[::-1, -count:]
    if not abs(reaction.sum() / girder.length - 1) < 1e-6:
        raise SolveError("Girder: the reactions do not balance the load. Check its stiffness.")
    return moment[:, : len(x)], shear[:, : len(x)], reaction


def _ratios(flexibility: list[float], clamped: bool) -> Floats:
    """Each span's near end moment over its far one, in size, when only later spans are loaded."""
    ratios = [0.5 if clamped else 0.0]
    for before, here in pairwise(flexibility):
        ratios.append(here / (2 * (before + here) - before * ratios[-1]))
    return np.array(ratios)


def _gathered(own: Floats, carried: Floats) -> Floats:
    """The greatest and least moment that all earlier spans put on each span's near end."""
    found = [(0.0, 0.0)]
    for moment, ratio in zip(own[:-1].tolist(), carried[:-1].tolist(), strict=True):
        greatest, least = found[-1]
        found.append((-ratio * least, moment - ratio * greatest))
    return np.array(found).T


def _limits(
    xi: Floats, length: Floats, beta: Floats, gamma: Floats, from_left: Floats, from_right: Floats
) -> tuple[Floats, Floats]:
    """A unit load at q gives (Mb - Ma)/L = q(1 - q)(e0 + e1 q), and Ma/L = -q(1 - q)(a0 + a1 q)."""
    scale, rest = 1 / (1 - beta * gamma), 1 - xi
    a0, a1 = scale * beta * (2 - gamma), -scale * beta * (1 + gamma)
    e0, e1 = a0 - scale * gamma * (1 - 2 * beta), a1 - scale * gamma * (1 + beta)

    def hump(c0: Floats, c1: Floats, q: Floats) -> Floats:
        return q * q * (c0 / 2 + q * ((c1 - c0) / 3 - q * c1 / 4))

    before = hump(e0, e1, xi) - xi**2 / 2
    after = e0 / 6 + e1 / 12 - hump(e0, e1, xi) + rest**2 / 2
    shear = ((1 + beta) * from_right - (1 + gamma) * from_left[::-1]) / length
    shear += length * np.array([after, before])

    c0, c1 = a0 - xi * e0, a1 - xi * e1
    whole = xi * rest / 2 - c0 / 6 - c1 / 12
    of_left, of_right = rest - gamma * xi, xi - beta * rest  # each is zero at a focus
    negative = _negative_area(of_right < 0, xi, c0, c1)
    negative += _negative_area(of_left < 0, rest, c0 + c1, -c1)
    moment = length**2 * np.array([whole - negative, negative])
    for share, end in ((of_left, from_left), (of_right, from_right)):
        moment += share * np.where(share > 0, end, end[::-1])
    return moment, shear


def _negative_area(dips: Bools, xi: Floats, c0: Floats, c1: Floats) -> Floats:
    """Beyond the section the line is (1 - q)(ξ - c0 q - c1 q²), which `dips` outside the focus."""
    area = np.zeros(len(xi))
    xi, c0, c1 = xi[dips], c0[dips], c1[dips]
    root = 2 * xi / (c0 + np.sqrt(np.maximum(c0**2 + 4 * c1 * xi, 0.0)))
    u = 1 - root
    area[dips] = u * u * ((xi - c0 - c1) / 2 + u * ((c0 + 2 * c1) / 3 - u * c1 / 4))
    return area
