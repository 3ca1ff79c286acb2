"""Half the section of a tower or a dome, from a sketch or from a solid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.solids import Solid
from statique.core.tracing import Tracing, trace
from statique.masonry.likeness import Likeness
from statique.masonry.reading import beyond, half_of
from statique.masonry.regular import regular_plan
from statique.masonry.revolved import revolved_moments
from statique_freecad.readers.figure import read_figure
from statique_freecad.readers.plane import Plane
from statique_freecad.readers.solids import Body, read_body
from statique_freecad.resources import tr

DRAWN = {"Automatic": None, "Half": False, "Whole": True}
"""Whether both halves are sketched, by the names that the user chooses from."""

_X, _Y, _Z = np.eye(3)
_LEVELS = (0.0713, 0.4713, 0.8713)  # of the height; a doorway may spoil the first plan
_EVEN, _UNEVEN = 2e-3, 0.15  # shares of the volume


@dataclass(frozen=True, eq=False)
class Revolution:
    """`tracing` is in (r, z), and the plane's origin is on the axis.

    `sides` is a solid's: 0 where it is round. A sketch has None.
    """

    plane: Plane
    tracing: Tracing
    notes: tuple[str, ...]
    missing: tuple[str, ...]
    sides: int | None = None
    compared: tuple[Likeness, ...] = ()


def read_revolution(sources: Sequence[Any], whole: bool | None, beside_axis: bool) -> Revolution:
    """`whole` says whether both halves are sketched.

    Where it is None, `beside_axis` takes one outline on one side of the axis for a half, though it
    be symmetric in itself.
    """
    if (body := read_body(sources, fused=True)).pieces:
        return _of_solid(body)
    figure = read_figure(sources)
    if whole is None and beside_axis and len(loops := figure.tracing.outlines) == 1:
        x = loops[0][:, 0]
        whole = None if min(-x.min(), x.max()) > 1e-4 * np.ptp(x) else False
    half = half_of(figure.tracing, whole)
    plane = replace(figure.plane, origin=figure.plane.origin + half.axis * figure.plane.right)
    return Revolution(plane, half.tracing, (*figure.notes, half.note), figure.missing)


def _of_solid(body: Body) -> Revolution:
    """About the vertical, or else about the Y of a solid turned from a flat sketch."""
    upright = _about(body, _Z)
    if upright is None or upright[1] > _EVEN:
        lying = _about(body, _Y)
        if lying and lying[1] < _EVEN:
            return lying[0]
    if upright and upright[1] < _UNEVEN:
        return upright[0]
    raise InputError(
        tr(
            "the solid is neither round nor a regular polygon about an upright axis. "
            "Sketch half its section; a rectangular pier can be checked as a wall."
        )
    )


def _about(body: Body, up: Floats) -> tuple[Revolution, float] | None:
    """The reading about an axis along `up`, and the share of the volume that it gets wrong."""
    heights, axes = body.solid.vertices @ up, np.array([_X, np.cross(up, _X)])
    floors = (Plane(up * (heights.min() + s * np.ptp(heights)), *axes) for s in _LEVELS)
    plans = (regular_plan(np.vstack(edges)) for floor in floors if (edges := body.cut(floor)))
    if (plan := next(filter(None, plans), None)) is None:
        return None
    volume, found = sum(piece.volume for piece in body.pieces), []
    for towards in plan.flats:
        plane = Plane(plan.centre @ axes, towards @ axes, up)
        edges = body.cut(plane)
        half = beyond(trace(edges) if edges else Tracing((), (), (), (), (), ()), 0.0, 1)
        turned = plan.turn * sum(abs(revolved_moments(loop)[0]) for loop in half.outlines)
        found.append((turned, plane, half))
        if turned > (1 - _EVEN) * volume:  # so this cut meets no opening
            break
    turned, plane, half = max(found, key=lambda each: each[0])
    if not half.outlines:
        return None
    # Facets that stand for a round face may lie anywhere between their corners and their middles.
    thickness = 2 * volume / float(np.linalg.norm(body.solid.areas, axis=1).sum())
    tolerance = body.tolerance + min(2 * plan.sag, 0.02 * thickness)
    model = Solid.joined([plan.solid(loop, tolerance) for loop in half.outlines])
    likeness = Likeness(model.placed(plane.matrix), body.solid, tolerance)
    notes: tuple[str, ...] = ("The solid is cut through its axis.",)
    notes += ("It lies on its side, so the global Y is taken as up.",) * (not up[2])
    reading = Revolution(plane, half, notes, body.missing, plan.sides, (likeness,))
    return reading, abs(turned / volume - 1)
