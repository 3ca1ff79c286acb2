"""Where beams and columns rest on the solids of the model, or where the user says they do."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.ifc.physical.topology.contacts import GAP, Block, Probes, resting
from statique.ifc.physical.topology.joining import Joins, Segments
from statique.ifc.physical.topology.kinds import WEIGHT
from statique.ifc.physical.topology.parts import Part

_LONGEST_PITCH = 1.5  # m between the supports that stand for a continuous bed
_POINT_REACH = 0.5  # m from a given support to the member that it holds


@dataclass(frozen=True, eq=False)
class Bearing:
    """A support of a `member` at a `station`. It is `on` a block, or else given by the user."""

    member: int
    station: float
    on: Block | None = None
    fixity: str = ""
    reach: float = 0.0  # of the contact, to either side

    @property
    def trusted(self) -> bool:
        """Whether what it rests on is known to bear load."""
        if self.on is None:
            return True
        part = self.on.part
        return bool(part.sort.marked) if part.kind == "wall" else part.kind not in (WEIGHT, "fill")


def touched_blocks(parts: Sequence[Part], probes: Probes, blocks: Sequence[Block]) -> Ints:
    """For each probe, the block that the member rests on there, or -1."""
    under = np.column_stack([probes.points[:, :2], probes.under])
    asked = ~probes.upright
    for index, part in enumerate(parts):
        if part.line.upright:
            end = 0 if part.line.direction[2] > 0 else -1
            foot = np.arange(probes.bounds[index], probes.bounds[index + 1])[end]
            under[foot], asked[foot] = part.line.points[end], True
    found = np.full(len(under), -1)
    found[asked] = resting(blocks, under[asked], np.full(asked.sum(), -1))
    # A base plate and its grout leave more air under a column than there is under a beam.
    again = asked & probes.upright & (found < 0)
    found[again] = resting(blocks, under[again], np.full(again.sum(), -1), 3 * GAP)
    return found


def slab_reach(parts: Sequence[Part], probes: Probes, blocks: Sequence[Block], on: Ints) -> Floats:
    """How far (m, 2) to look past each end: a column on a floor goes on to the one below it."""
    reach = np.zeros((len(parts), 2))
    for probe in np.flatnonzero((on >= 0) & probes.upright):
        if (block := blocks[on[probe]]).part.kind == "slab":
            stretch = block.stretch_at(probes.points[probe, None])[0]
            end = int(probes.station[probe] > 0)
            reach[probes.owner[probe], end] = block.high[stretch] - block.low[stretch]
    return reach


def find_bearings(
    parts: Sequence[Part], probes: Probes, blocks: Sequence[Block], on: Ints, joins: Joins
) -> list[Bearing]:
    """One support in the middle of each short contact, and a row of them along each long one."""
    change = np.flatnonzero((np.diff(on) != 0) | (np.diff(probes.owner) != 0)) + 1
    firsts, lasts = np.r_[0, change], np.r_[change, len(on)] - 1
    found = []
    for first, last in zip(firsts[on[firsts] >= 0], lasts[on[firsts] >= 0], strict=True):
        index, block = int(probes.owner[first]), blocks[on[first]]
        member, joined = parts[index].line, joins.stations[joins.members == index]
        near = member.depth + probes.spacing
        ends = probes.station[[first, last]] + probes.spacing * np.array([-0.5, 0.5])
        start, end = np.clip(ends, 0, member.length)
        if probes.upright[first] and block.part.kind == "slab" and _has(joined, start, near + 0.5):
            continue
        bearing = Bearing(index, (start + end) / 2, block, reach=(end - start) / 2)
        holding = joins.stations[
            (joins.members == index) & ~(joins.seated[:, None] & [False, True])
        ]
        framed = _has(holding, 0, near) and _has(holding, member.length, near)
        if framed and not bearing.trusted:
            continue  # the wall fills the frame, and does not hold it up
        if end - start <= max(1.0, 3 * member.depth):
            found.append(bearing)
        else:
            found += [Bearing(index, s, block) for s in _bed(start, end, joined, member.depth)]
    return found


def _has(stations: Floats, at: float, near: float) -> bool:
    return bool((np.abs(stations - at) < near).any())


def _bed(start: float, end: float, joined: Floats, depth: float) -> list[float]:
    """Supports under each member that lands on a bedded one, and at an even pitch between."""
    stations = [start + depth / 4]
    for target in [*np.sort(joined[(joined > start) & (joined < end)]), end - depth / 4]:
        if target - stations[-1] > depth:
            count = int(np.ceil((target - stations[-1]) / _LONGEST_PITCH))
            stations += np.linspace(stations[-1], target, count + 1)[1:].tolist()
    return stations


def given_bearings(
    parts: Sequence[Part], points: Sequence[tuple[Sequence[float], str]]
) -> tuple[list[Bearing], list[str]]:
    """The user's supports, each on the nearest member, and a line for each that is near none."""
    pieces = Segments([part.line for part in parts])
    found, astray = [], []
    for point, fixity in points:
        offsets = np.asarray(point) - pieces.start
        along = np.clip(np.sum(offsets * pieces.axes[:, 0], axis=1), 0, pieces.length)
        apart = np.linalg.norm(offsets - along[:, None] * pieces.axes[:, 0], axis=1)
        piece = int(np.argmin(apart))
        if apart[piece] <= _POINT_REACH + pieces.depth[piece] / 2:
            station = float(pieces.station[piece] + along[piece])
            found.append(Bearing(int(pieces.owner[piece]), station, fixity=fixity))
        else:
            astray.append(f"the support at {tuple(point)} is near no beam or column")
    return found, astray
