"""The moment-free arch: the funicular of loads that follow its own shape (after Lamson, 1942).

The funicular polygon through both springings with the given rise is drawn again and again, each
time for the loads on the last one. It is free of moment for that one set of loads only.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import lengths, running_sum
from statique.core.units import Quantity
from statique.loads.wind import Wind
from statique.shells.forms.form import Form

_OWNER = "Moment-free arch"
_SEGMENTS, _ROUNDS = 400, 300


@dataclass(frozen=True, eq=False, kw_only=True)
class MomentFreeArch(Form):
    """The axis of the arch, the `compression` in each segment, and the two `reactions` (x, z)."""

    compression: Floats
    reactions: Floats


def moment_free_arch(
    span: float,
    rise: float,
    weight: float = 0.0,
    load: float = 0.0,
    fill: float = 0.0,
    point_loads: Any = (),
    wind: Wind | None = None,
) -> MomentFreeArch:
    """For a slice 1 m wide, with x from mid-span and the wind's first case, towards +x.

    `weight` is per length of arch and `load` per length of span. `fill` is the unit weight of
    spandrels level with the crown. `point_loads` are pairs of x and a downward force.
    """
    span = validate.positive(_OWNER, "span", span)
    rise = validate.between(_OWNER, "rise", rise, 1e-3 * span, 10 * span)
    given = {"weight": weight, "load": load, "fill": fill}
    weight, load, fill = (validate.non_negative(_OWNER, *pair) for pair in given.items())
    if wind is not None:
        validate.instance(_OWNER, "wind", wind, Wind)
    x, fixed, corners = _stations(span, point_loads)
    if not (weight or load or fill or fixed.any()):
        raise InputError(f"{_OWNER}: nothing weighs on it. Give a weight, a load or a fill.")

    points = np.stack([x, rise * (1 - (2 * x / span) ** 2)], axis=1)
    for _ in range(_ROUNDS):
        steps, depth = np.diff(points, axis=0), rise - (points[:-1, 1] + points[1:, 1]) / 2
        spread = np.outer(weight * lengths(steps) + (load + fill * depth) * steps[:, 0], (0, -1))
        if wind is not None:
            spread += wind.on_vault(points).cases[0].forces[:, ::2]
        loads = fixed + (np.pad(spread, ((1, 0), (0, 0))) + np.pad(spread, ((0, 1), (0, 0)))) / 2
        heights, forces = _funicular(x, loads, rise)
        moved = heights - points[:, 1]
        points[:, 1] += moved if (settled := np.abs(moved).max() < 1e-9 * rise) else 0.7 * moved
        if settled:
            break
    else:
        raise _no_arch()
    reactions = np.array([forces[0] - loads[0], -forces[-1] - loads[-1]])
    notes = ["The curve is the axis of the arch, and is free of moment under these loads only."]
    if wind is not None:
        loading = wind.on_vault(points)
        notes.append(f"It suits '{loading.cases[0].name}'. Wind from the other side bends it.")
        notes += [f"Unconfirmed: {entry}." for entry in loading.missing]
    return MomentFreeArch(
        name=_OWNER,
        points=points,
        corners=corners,
        compression=lengths(forces),
        reactions=reactions,
        notes=tuple(notes),
        facts=(
            ("Thrust at the left", Quantity(reactions[0, 0], "force")),
            ("Thrust at the right", Quantity(-reactions[1, 0], "force")),
            ("Max compression", Quantity(lengths(reactions).max(), "force")),
            ("Crown from mid-span", Quantity(x[np.argmax(points[:, 1])], "length")),
        ),
    )


def _stations(span: float, point_loads: Any) -> tuple[Floats, Floats, tuple[int, ...]]:
    """Places along the span that include the point loads; those loads; and their indices."""
    empty = isinstance(point_loads, list | tuple) and not point_loads
    pairs = validate.array(
        _OWNER, "point_loads", np.empty((0, 2)) if empty else point_loads, (None, 2)
    )
    if (np.abs(pairs[:, 0]) >= 0.4999 * span).any() or len(pairs) > 1000:
        raise InputError(
            f"{_OWNER}: a point load is outside the span, or there are over 1000. "
            f"Give each an x between {-span / 2:g} and {span / 2:g} m."
        )
    x = -span / 2 * np.cos(np.linspace(0, np.pi, _SEGMENTS + 1))
    clear = np.abs(x[:, None] - pairs[:, 0]).min(axis=1, initial=span) > 2e-5 * span
    x = np.unique(np.r_[x[clear], pairs[:, 0]])
    at, fixed = np.searchsorted(x, pairs[:, 0]), np.zeros((len(x), 2))
    np.subtract.at(fixed[:, 1], at, pairs[:, 1])
    return x, fixed, tuple(np.unique(at).tolist())


def _funicular(x: Floats, loads: Floats, rise: float) -> tuple[Floats, Floats]:
    """The heights of the polygon for loads at its points, and the force along each segment."""
    gathered, steps = running_sum(loads[1:-1]), np.diff(x)
    gathered[:, 0] -= gathered[:, 0].min()

    def drawn(least_thrust: float) -> tuple[Floats, Floats]:
        run = steps / (least_thrust + gathered[:, 0])
        forces = gathered + np.array([least_thrust, -(run @ gathered[:, 1]) / run.sum()])
        return running_sum(run * forces[:, 1]), forces

    scale = np.abs(loads).sum() * (x[-1] - x[0]) / rise
    if drawn(1e-9 * scale)[0].max() <= rise:
        raise _no_arch()
    exponent = brentq(
        lambda e: drawn(scale * np.exp(e))[0].max() - rise, np.log(1e-9), 2, xtol=1e-13
    )
    heights, forces = drawn(scale * np.exp(exponent))
    if heights.min() < -1e-6 * rise:
        raise _no_arch()
    return heights, forces


def _no_arch() -> InputError:
    return InputError(
        f"{_OWNER}: no arch of this span and rise carries these loads in compression alone. "
        "Give more weight, less wind or a lower rise."
    )
