"""The traffic load models of EN 1991-2 and of the AASHTO LRFD specifications, as trains.

Each gives the vertical load of one carriageway, track or design lane. Partial factors are those
of EN 1990 Table A2.4(B) and of AASHTO's Strength I. The figures were confirmed in the secondary
sources that docs/girder.md lists, not in the standards themselves.
"""

import inspect
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from statique.core import validate
from statique.core.errors import InputError
from statique.loads.traffic.lanes import Lanes
from statique.loads.traffic.train import Train

_LANES = Lanes(3.0, axles=(300e3, 200e3, 100e3), pressures=(9e3, 2.5e3))
_LARGEST_DYNAMIC_FACTOR = 2.0


def _lm1(width: float = _LANES.width, axle_factor: float = 1.0, lane_factor: float = 1.0) -> Train:
    """EN 1991-2, 4.2.3 and 4.3.2: the tandems of all notional lanes, side by side."""
    width = validate.between("LM1", "width", width, _LANES.width, 100)
    axle_factor = validate.positive("LM1", "axle_factor", axle_factor)
    lane_factor = validate.positive("LM1", "lane_factor", lane_factor)
    lanes = _LANES.count(width)
    return Train(
        loads=np.full(2, axle_factor * _LANES.axle(width)),
        offsets=np.array([0, 1.2]),
        lane=lane_factor * _LANES.line_load(width),
        lanes=_LANES,
        name="LM1",
        assumptions=(
            f"EN 1991-2 LM1 on a carriageway {width:g} m wide ({lanes} notional "
            f"lane{'s' * (lanes > 1)}), with αQ = {axle_factor:g} and αq = {lane_factor:g}",
        ),
    )


def _lm2(axle_factor: float = 1.0) -> Train:
    """EN 1991-2, 4.3.3."""
    axle_factor = validate.positive("LM2", "axle_factor", axle_factor)
    return Train(
        loads=np.array([400e3 * axle_factor]),
        offsets=np.zeros(1),
        name="LM2",
        assumptions=(f"EN 1991-2 LM2 with βQ = {axle_factor:g}, away from expansion joints",),
    )


def _lm71(
    classification: float = 1.0, length: float | None = None, dynamic_factor: float | None = None
) -> Train:
    """EN 1991-2, 6.3.2, times Φ₃ of 6.4.5.2 for the determinant `length`."""
    classification = validate.positive("LM71", "classification", classification)
    if dynamic_factor is not None:
        dynamic, why = validate.between("LM71", "dynamic_factor", dynamic_factor, 1, 5), "as given"
    elif length is None:
        dynamic, why = _LARGEST_DYNAMIC_FACTOR, "the largest Φ₃, as no determinant length is given"
    else:
        root = math.sqrt(max(validate.positive("LM71", "length", length), 1.0))
        dynamic = min(max(2.16 / (root - 0.2) + 0.73, 1.0), _LARGEST_DYNAMIC_FACTOR)
        why = f"Φ₃ for a determinant length of {length:.3g} m"
    return Train(
        loads=np.full(4, 250e3),
        offsets=1.6 * np.arange(4),
        lane=80e3,
        clearance=0.8,
        relieving=False,
        factor=1.45,
        name="LM71",
        assumptions=(
            f"EN 1991-2 LM71 on one track, with α = {classification:g} and a dynamic factor of "
            f"{dynamic:.3g} ({why}); SW/0 and resonance are not covered",
        ),
    ).scaled(classification * dynamic)


def _hl93(dynamic_allowance: float = 0.33) -> Train:
    """AASHTO LRFD 3.6.1.2 and 3.6.1.3.1, in its SI figures; the allowance is on axles alone."""
    impact = 1 + validate.between("HL-93", "dynamic_allowance", dynamic_allowance, 0, 1)
    truck = Train(
        loads=impact * np.array([35e3, 145e3, 145e3]),
        offsets=np.array([0, 4.3, 8.6]),
        stretch=(2, 9.0 - 4.3),
        lane=9.3e3,
        relieving=False,
        factor=1.75,
        name="HL-93 truck",
    )
    tandem = replace(
        truck,
        loads=np.full(2, impact * 110e3),
        offsets=np.array([0, 1.2]),
        stretch=None,
        name="HL-93 tandem",
    )
    pair = replace(
        truck,
        loads=np.tile(truck.loads, 2),
        offsets=np.r_[truck.offsets, truck.length + 15.0 + truck.offsets],
        stretch=(3, math.inf),
        over_piers=True,
        name="HL-93 two trucks",
    )
    note = (
        f"AASHTO HL-93 on one design lane, with a dynamic allowance of {dynamic_allowance:.0%} "
        "and no multiple presence factor"
    )
    return replace(truck, alternatives=(tandem, pair.scaled(0.9)), assumptions=(note,))


_MODELS: dict[str, Callable[..., Train]] = {"LM1": _lm1, "LM2": _lm2, "LM71": _lm71, "HL-93": _hl93}

TRAFFIC_MODELS = tuple(_MODELS)


def traffic(model: str, **options: float | None) -> Train:
    """A code's load model by name, with its options.

    "LM1"    width (of the carriageway, 3 m), axle_factor (αQ), lane_factor (αq)
    "LM2"    axle_factor (βQ)
    "LM71"   classification (α), length (determinant, for Φ₃) or dynamic_factor
    "HL-93"  dynamic_allowance (0.33)
    """
    build = _MODELS[validate.choice("Traffic", "model", model, TRAFFIC_MODELS)]
    known = inspect.signature(build).parameters
    for name in options:
        if name not in known:
            raise InputError(f"{model}: it has no option {name!r}. Use {', '.join(known)}.")
    return build(**options)
