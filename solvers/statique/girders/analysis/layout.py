"""Cleans a girder's spans, supports and hinges, and refuses a mechanism."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import running_sum
from statique.girders.analysis.beam import Grid
from statique.girders.analysis.response import on_girder
from statique.girders.inputs import SUPPORTS, GirderSupport

T = TypeVar("T")

MOST_SPANS = 5000
_SHORTEST = 1e-7  # of the whole length


def spans(raw: Any) -> Floats:
    lengths = validate.array("Girder", "spans", [raw] if np.isscalar(raw) else raw, (None,))
    validate.count("Girder", "the number of spans", len(lengths), 1, MOST_SPANS)
    shortest = int(lengths.argmin())
    if lengths[shortest] <= _SHORTEST * np.abs(lengths).sum():
        raise InputError(
            f"Girder: span {shortest + 1} is {lengths[shortest]:g} m long. "
            "Give it a length, or remove it."
        )
    return lengths


def numbers(name: str, raw: Any, count: int) -> Floats:
    """One number for all, or `count` of them."""
    if np.isscalar(raw):
        filled = np.full(count, validate.finite("Girder", name, raw))
        filled.flags.writeable = False
        return filled
    return validate.array("Girder", name, raw, (count,))


def items(name: str, raw: Any, kind: type[T]) -> tuple[T, ...]:
    listed = raw if isinstance(raw, Iterable) and not isinstance(raw, str) else [raw]
    return tuple(validate.instance("Girder", f"an entry of {name}", one, kind) for one in listed)


def one_a_span(name: str, raw: Any, kind: type[T], count: int) -> tuple[T, ...] | None:
    if raw is None or isinstance(raw, kind):
        return None if raw is None else (raw,) * count
    found = items(name, raw, kind)
    if len(found) != count:
        raise InputError(
            f"Girder: it has {count} spans and {len(found)} {name}. Give one, or one a span."
        )
    return found


def supports(raw: Any, count: int) -> tuple[GirderSupport, ...]:
    def named(one: Any) -> GirderSupport:
        if isinstance(one, GirderSupport):
            return one
        return SUPPORTS[validate.choice("Girder", "a support", one, SUPPORTS)]

    if isinstance(raw, str) or not isinstance(raw, Iterable):
        return (named("pinned" if raw is None else raw),) * (count + 1)
    found = tuple(map(named, raw))
    if len(found) != count + 1:
        raise InputError(
            f"Girder: it has {count} spans and {len(found)} supports. "
            f'Give {count + 1}, with "free" for the tip of an overhang.'
        )
    return found


def hinges(raw: Any, lengths: Floats, held: tuple[GirderSupport, ...]) -> Floats:
    """In order, and moved onto a support that they all but touch."""
    positions = running_sum(lengths)
    places = on_girder("a hinge", raw, positions[-1])
    if len(places):
        grid = Grid(positions, places)
        places = np.unique(grid.edges[np.searchsorted(grid.edges, places - 2 * grid.tolerance)])
    for place in np.intersect1d(places, positions) if len(places) else ():
        index = int(np.searchsorted(positions, place))
        if index in (0, len(lengths)) or held[index].rotational_stiffness:
            raise InputError(
                f"Girder: the hinge at {place:g} m is on an end or on a support that resists "
                'rotation. Remove it, and make that support "pinned" if it is to turn freely.'
            )
    _refuse_mechanism(positions, held, places)
    return places


def _refuse_mechanism(positions: Floats, held: tuple[GirderSupport, ...], hinges: Floats) -> None:
    """Each part between hinges can sink and turn, so it needs two restraints.

    The part before gives one if it stands alone. A part with only one must lean on the next.
    """
    ends = [0.0, *hinges.tolist(), float(positions[-1])]
    places = positions.tolist()
    node, stands = 0, False
    for start, end in pairwise(ends):
        points, turns = ({start} if stands else set()), True
        while node < len(places) and places[node] <= end:
            points |= {places[node]} if held[node].stiffness else set()
            turns = turns and not held[node].rotational_stiffness
            node += 1
        node -= places[node - 1] == end  # a support under a hinge holds both parts
        restraints = len(points) + (not turns)
        stands = restraints >= 2 and bool(points)
        if not stands and (restraints == 0 or end in points or end == ends[-1]):
            raise InputError(
                f"Girder: it is a mechanism, as the part from {start:g} to {end:g} m can move "
                "freely. Add a support there, clamp one, or remove a hinge."
            )
