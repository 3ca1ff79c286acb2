"""A second look at what has passed, under what the first model leaves out and could flatter it.

Slabs then run on over their inner supports, and a pinned beam bears on a column off its axis.
"""

from collections.abc import Hashable, Iterator

import numpy as np

from statique.core.arrays import Floats
from statique.core.solids import unit
from statique.ifc.physical.loadpath.takedown import Takedown
from statique.ifc.physical.topology.contacts import Block
from statique.ifc.physical.topology.parts import Part
from statique.ifc.physical.topology.routes import plan_direction, spans_both_ways, supports_of
from statique.ifc.physical.topology.skeleton import Skeleton, Stop
from statique.ifc.results.continuity import Bays

OFF_FACE = 0.1
"""Metres from a column's outline to the reaction of a pinned beam."""

BEARS_OFF_FACE = f"pinned beams bear {1e3 * OFF_FACE:g} mm off the faces of their columns"

_SAMPLES = 4000  # of a slab
_STEEPEST = 0.5  # the sine of a beam's slope; a steeper one is a brace


def slab_surplus(takedown: Takedown) -> dict[Block, Floats]:
    """For each slab with an inner support, what each of its outlets gains, as a fraction."""
    bays, keys = Bays(), dict[Block, list[Hashable]]()
    for slab, route in takedown.routes.items():
        if route is None or route.places is None or slab.part.kind != "slab":
            continue
        parts, support = supports_of(route, takedown.blocks, takedown.members, takedown.probes)
        # Cast concrete may be drawn bay by bay, and still be one slab.
        pour = None if spans_both_ways(slab.part) else slab
        keys[slab] = [(parts[index], pour) for index in support]
        along = np.array([plan_direction(part) for part in parts])[support]
        some = np.random.default_rng(0).permutation(len(slab.at))[:_SAMPLES]
        areas = slab.area[some] * len(slab.at) / len(some)
        bays.add(slab.at[some], areas, route.places.data, along, keys[slab])
    surplus = bays.surplus()
    found = {slab: np.array([surplus.get(key, 0.0) for key in own]) for slab, own in keys.items()}
    return {slab: gains for slab, gains in found.items() if gains.any()}


def move_pins_to_faces(skeleton: Skeleton, parts: dict[int, Part]) -> bool:
    """Moves each hinge along its beam, leaving an arm on the column. False if there is none."""
    moves = list(_pins(skeleton, parts))
    for stop, station in moves:
        stop.station = station
        stop.point = skeleton.members[stop.member].at(np.array([station]))[0]
    return bool(moves)


def _pins(skeleton: Skeleton, parts: dict[int, Part]) -> Iterator[tuple[Stop, float]]:
    for start, end in skeleton.bars:
        along = unit(end.point - start.point)
        for stop, way in ((start, 1), (end, -1)) if abs(along[2]) < _STEEPEST else ():
            columns = [
                other
                for other, seated in stop.neighbours
                if parts[other.member].line.upright and not (seated or other.hinged)
            ]
            if stop.hinged and not stop.bearings and columns:
                reach = max(_reach(skeleton, column, way * along) for column in columns) + OFF_FACE
                yield stop, stop.station + way * min(reach, 0.4 * (end.station - start.station))


def _reach(skeleton: Skeleton, stop: Stop, way: Floats) -> float:
    """From a column's axis to its outline."""
    column = skeleton.members[stop.member]
    up = column.up[column.piece_at(np.array(stop.station)) if len(column.up) > 1 else 0]
    heading = np.array([np.cross(up, column.direction), up]) @ way
    return float((column.box * heading).max(axis=0).sum())
