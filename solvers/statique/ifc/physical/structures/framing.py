"""One connected set of beams and columns as a `Frame`, with the loads that have reached it."""

from collections.abc import Callable, Collection, Iterator
from functools import cached_property
from itertools import combinations

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.errors import InputError
from statique.core.graphs import components
from statique.core.materials import Material
from statique.core.sections import Section
from statique.core.solids import UP, unit
from statique.core.usual_values import IFC_LINE_RESTRAINT
from statique.frames import (
    Bracing,
    Frame,
    Hinge,
    LineLoad,
    LoadCase,
    Offset,
    OwnWeight,
    PointLoad,
    Release,
    Rigid,
)
from statique.frames.inputs.axis import main_angle
from statique.frames.inputs.details import Detail
from statique.ifc.physical.loadpath.strips import strips_of
from statique.ifc.physical.loadpath.supports import Hold, support_of
from statique.ifc.physical.loadpath.takedown import CASES, Takedown
from statique.ifc.physical.topology.kinds import is_bracing
from statique.ifc.physical.topology.parts import Part
from statique.ifc.physical.topology.skeleton import Skeleton, Stop
from statique.ifc.reading import causes, rules
from statique.ifc.reading.doubts import Doubt

VARIABLE = len(CASES)
"""In place of a case: all but self-weight, together."""

_STAND_IN = 30e9  # Pa, for a member of unknown material, so that the rest can be solved
_LINK = Section.round(0.3, name="link"), Material(210e9, strength=1e15, name="link")


class Framing:
    """Bars come first in the frame, in the skeleton's order, and then the links.

    `restrained` is whether a slab holds the beams under it sideways.
    """

    def __init__(self, skeleton: Skeleton, parts: dict[int, Part], takedown: Takedown) -> None:
        if not skeleton.bars:
            raise InputError("it is no longer than its own joints")
        self.skeleton, self.parts, self.takedown = skeleton, parts, takedown
        self.settings = takedown.model.settings
        self.restrained = bool(self.settings.lateral_restraint)
        self.rules, self.live_kind = (
            rules.rules_of(takedown.model),
            rules.imposed_kind(takedown.model),
        )
        sections = rules.as_made((part.line.section for part in parts.values()), takedown.model)
        self.sections = dict(zip(parts, sections, strict=True))
        self.owner = skeleton.owner
        self.stations = np.array([(a.station, b.station) for a, b in skeleton.bars])
        self.lengths = np.diff(self.stations, axis=1)[:, 0]
        self.ends = np.array([(a.point, b.point) for a, b in skeleton.bars])
        self.directions = unit(self.ends[:, 1] - self.ends[:, 0])
        self.materials = {index: _material(part) for index, part in parts.items()}
        self.weights = np.array(
            [self.materials[i].unit_weight * parts[i].line.section.area for i in self.owner]
        )

    def frame(self, holds: list[Hold], patterns: bool = False) -> Frame:
        """On these supports, with every case that has a load; `patterns` adds alternate spans."""
        skeleton, links = self.skeleton, self.skeleton.links
        pairs = skeleton.pairs.tolist() + [link[:2] for link in links]
        used, renumbered = np.unique(pairs, return_inverse=True)
        self.number = dict(zip(used.tolist(), range(len(used)), strict=True))
        names = [self.parts[index].name for index in self.owner]
        return Frame(
            skeleton.nodes[used],
            renumbered.reshape(-1, 2),
            [self.sections[index] for index in self.owner] + [_LINK[0]] * len(links),
            [self.materials[index] for index in self.owner] + [_LINK[1]] * len(links),
            supports={self.number[hold.stop.node]: support_of(hold, skeleton) for hold in holds},
            cases=self._cases(holds if patterns else None),
            details=self._details(),
            up=np.array([*skeleton.up, *(unit(link[2]) for link in links)]),
            member_names=names + [self._seat(link[1]) for link in links],
            rules=self.rules,
        )

    def _seat(self, node: int) -> str:
        return f"the seat of {self._carried[node]}"

    @cached_property
    def _carried(self) -> dict[int, str]:
        stops = (stop for own in self.skeleton.stops.values() for stop in own if stop.linked)
        return {stop.node: self.parts[stop.member].name for stop in stops}

    def _details(self) -> list[Detail]:
        skeleton = self.skeleton
        details: list[Detail] = []
        start, end = skeleton.arms(0), skeleton.arms(1)
        if len(armed := np.flatnonzero(start.any(axis=1) | end.any(axis=1))):
            details.append(Offset(armed, start[armed], end[armed]))
        for side in (0, 1):
            if hinged := [i for i, bar in enumerate(skeleton.bars) if bar[side].hinged]:
                details.append(Hinge(hinged, "end" if side else "start"))
        if skeleton.links:
            links = len(skeleton.bars) + np.arange(len(skeleton.links))
            details += [Rigid(links), Release(links, "end", ry=0)]
        details += self._held_at_joints(lambda stop: stop.linked)
        if held := [i for i, index in enumerate(self.owner) if self.is_restrained(index)]:
            details.append(Bracing(held, length_z=0, lateral_length=0))
        if any(map(self._is_held_by_slab, self.parts)):
            details += self._held_at_joints(lambda stop: self.parts[stop.member].line.upright)
        return details

    def _held_at_joints(self, chosen: Callable[[Stop], bool]) -> Iterator[Bracing]:
        """A link or a slab restrains a member laterally at a joint, which the frame cannot see."""
        for index, stops in self.skeleton.stops.items():
            if any(map(chosen, stops)):
                held = np.array([s.station for s in stops if s.neighbours or s.bearings] or [0.0])
                free = np.r_[2 * held[0], np.diff(held), 2 * (stops[-1].station - held[-1])]
                for bar in np.flatnonzero(self.owner == index):
                    length = free[np.searchsorted(held, self.stations[bar].mean())]
                    yield Bracing(bar, lateral_length=max(length, self.lengths[bar]))

    def carries_slab(self, index: int) -> bool:
        return any(part.kind == "slab" for part in self.takedown.carries.get(self.parts[index], ()))

    def is_restrained(self, index: int) -> bool:
        held = rules.taken(
            self.settings.line_load_restraint, IFC_LINE_RESTRAINT, self.takedown.model
        )
        return self._is_held_by_slab(index) or (held and self._has_line_load(index))

    def _has_line_load(self, index: int) -> bool:
        return bool(self.settings.line_load) and index in self.idle

    def ranges(self, index: int, modes: Collection[str]) -> list[Doubt]:
        """What its check assumes. `modes` are the ways in which the member fails."""
        given, section = self.settings, self.parts[index].line.section
        found = [*self._ranges, *rules.member_ranges(given, section, self.materials[index], modes)]
        unsaid = given.line_load_restraint is None and rules.buckling(modes)
        return found + [causes.FREE_UNDER_LINE()] * (unsaid and self._has_line_load(index))

    @cached_property
    def _ranges(self) -> list[Doubt]:
        _, imposed, snow = map(bool, self.own_total + self.received().sum(axis=(0, 1)))
        return list(rules.frame_ranges(self.settings, self.materials.values(), imposed, snow))

    def _is_held_by_slab(self, index: int) -> bool:
        upright = self.parts[index].line.upright
        return self.restrained and not upright and self.carries_slab(index)

    @cached_property
    def idle(self) -> list[int]:
        """The beams that carry no slab, and on which no other beam lands."""
        members = self.skeleton.members

        def is_idle(index: int) -> bool:
            if members[index].upright or index in self.takedown.layout.under_slabs:
                return False
            for stop in self.skeleton.stops[index]:
                for other, seated in stop.neighbours if stop.through else ():
                    lands = other.point[2] > stop.point[2] if seated else not other.through
                    if lands and not members[other.member].upright:
                        return False
            return not is_bracing(self.parts[index].entity)

        return [index for index in members if is_idle(index)]

    @cached_property
    def line_loads(self) -> Floats:
        """The imposed load of the settings on each bar, per metre."""
        if not self.settings.line_load:
            return np.zeros(len(self.owner))
        return self.settings.line_load * np.isin(self.owner, self.idle)

    @cached_property
    def stubs(self) -> tuple[Ints, Floats, Floats]:
        """The weight of what stands out beyond a member's last joint: bar, fraction and force."""
        first = np.flatnonzero(np.r_[True, np.diff(self.owner) != 0])
        last = np.r_[first[1:], len(self.owner)] - 1
        whole = np.array([self.parts[index].line.length for index in self.owner[last]])
        beyond = np.r_[self.stations[first, 0], whole - self.stations[last, 1]]
        bars, kept = np.r_[first, last], beyond > 1e-6
        return (
            bars[kept],
            np.repeat([0.0, 1.0], len(first))[kept],
            (beyond * self.weights[bars])[kept],
        )

    @property
    def own_total(self) -> Floats:
        """What the members weigh and the line load on them, for each of `CASES`."""
        weight = self.weights @ self.lengths + self.stubs[2].sum()
        return np.array([weight, self.line_loads @ self.lengths, 0.0])

    @cached_property
    def _probes(self) -> tuple[Ints, Ints, Floats]:
        """The probes on these members, each with its nearest bar and the fraction along that."""
        probes = self.takedown.probes
        if probes is None:
            return np.empty(0, int), np.empty(0, int), np.empty(0)
        probe = np.flatnonzero(np.isin(probes.owner, list(self.parts)))
        stride = 10 * np.abs(probes.station).max() + 100
        keys = self.owner * stride + self.stations[:, 0]
        bar = (
            np.searchsorted(keys, probes.owner[probe] * stride + probes.station[probe], "right") - 1
        )
        first = np.searchsorted(self.owner, probes.owner[probe]).clip(max=len(keys) - 1)
        bar = np.maximum(bar, first)
        return probe, bar, (probes.station[probe] - self.stations[bar, 0]) / self.lengths[bar]

    def received(self) -> Floats:
        """The loads from above, (2, p, 3): concentrated, then spread."""
        return self.takedown.on_probes[:, self._probes[0]]

    def _received(self, case: int) -> Floats:
        found = self.received()
        return found[..., 1:].sum(axis=2) if case == VARIABLE else found[..., case]

    def resultant(self, case: int, along: Floats) -> tuple[float, float]:
        """All the load of a case, and its moment about x = 0, given the x (b, 2) of the bars."""
        bars, at, forces = self.points(case)
        places = along[bars, 0] + at * np.diff(along)[bars, 0]
        bars, fractions, intensities = self.strips(case)
        # A trapezoid is two triangles, each acting a third of the way from its high end.
        halves = intensities * np.diff(fractions) * self.lengths[bars, None] / 2
        thirds = along[bars, :1] + (fractions @ [[2, 1], [1, 2]]) / 3 * np.diff(along)[bars]
        forces = np.r_[forces, halves.ravel(), self.weights * self.lengths * (case == 0)]
        return float(forces.sum()), float(forces @ np.r_[places, thirds.ravel(), along.mean(1)])

    def points(self, case: int) -> tuple[Ints, Floats, Floats]:
        """Concentrated loads: bar, fraction and force. Load beyond the last joint acts at it."""
        _, bar, at = self._probes
        alone, spread = self._received(case)
        force = alone + spread * self._lumped
        bars, fractions, forces = bar[force != 0], at[force != 0].clip(0, 1), force[force != 0]
        if case == 0:
            bars, fractions, forces = map(
                np.concatenate, zip((bars, fractions, forces), self.stubs, strict=True)
            )
        return bars, fractions, forces

    @cached_property
    def _lumped(self) -> Floats:
        _, bar, at = self._probes
        return (at < 0) | (at > 1) | (np.abs(self.directions[bar, 2]) > 0.9)

    def strips(self, case: int) -> tuple[Ints, Floats, Floats]:
        """Spread loads: bar, fractions (k, 2) and intensities (k, 2), a few to a bar."""
        _, bar, at = self._probes
        force = self._received(case)[1] * ~self._lumped
        bars, fractions, intensity = strips_of(bar, at, force, self.lengths)
        if case in (1, VARIABLE) and len(loaded := np.flatnonzero(self.line_loads)):
            bars, fractions = np.r_[bars, loaded], np.vstack([fractions, [[0, 1]] * len(loaded)])
            intensity = np.vstack([intensity, np.outer(self.line_loads[loaded], [1, 1])])
        return bars, fractions, intensity

    def _cases(self, holds: list[Hold] | None) -> dict[str, LoadCase]:
        everywhere = np.ones(len(self.owner), bool)
        cases = {CASES[0]: LoadCase([OwnWeight(), *self._loads(0, everywhere)], "permanent")}
        for case, kind in ((1, self.live_kind), (2, "snow")):
            if loads := self._loads(case, everywhere):
                cases[CASES[case]] = LoadCase(loads, kind, kind)
        if holds is not None and CASES[1] in cases:
            for name, chosen in self._alternate(holds).items():
                if not chosen.all() and (loads := self._loads(1, chosen)):
                    cases[f"{CASES[1]} on {name} spans"] = LoadCase(
                        loads, self.live_kind, self.live_kind
                    )
        return cases

    def _loads(self, case: int, chosen: Bools) -> list[PointLoad | LineLoad]:
        loads: list[PointLoad | LineLoad] = []
        bars, at, force = self.points(case)
        if (kept := chosen[bars]).any():
            loads.append(PointLoad(bars[kept], np.outer(force[kept], -UP), at=at[kept]))
        bars, fractions, intensity = self.strips(case)
        if (kept := chosen[bars]).any():
            first, last = (np.outer(column, -UP) for column in intensity[kept].T)
            loads.append(LineLoad(bars[kept], first, last, *fractions[kept].T))
        return loads

    def _alternate(self, holds: list[Hold]) -> dict[str, Bools]:
        """The odd and the even spans of each line of beams; a line of one span is in both.

        A span ends where something holds it up. Parallel lines are counted from the same end.
        Where lines cross, the odd spans of one way also go with the even ones of the other.
        """
        held, members = {hold.stop for hold in holds}, self.skeleton.members
        at_node: dict[int, list[tuple[int, bool]]] = {}
        for index, bar in enumerate(self.skeleton.bars):
            for stop in () if members[bar[0].member].upright else bar:
                propped = stop in held or any(
                    members[other.member].upright
                    or (
                        other.point[2] < stop.point[2]
                        if seated
                        else other.through and not stop.through
                    )
                    for other, seated in stop.neighbours
                )
                at_node.setdefault(stop.node, []).append((index, propped))
        count, pairs = len(self.owner), [(0, 0)]
        for meeting in at_node.values():
            for (one, first), (other, second) in combinations(meeting, 2):
                if abs(self.directions[one] @ self.directions[other]) > 0.95:
                    flip = count * (first or second)
                    pairs += [(one, other + flip), (one + count, other + count - flip)]
        label, opposite = components(2 * count, np.array(pairs)).reshape(2, count)
        line, several = np.minimum(label, opposite), np.isin(opposite, label)
        across, places = _counted(self.ends, line, several)
        order = np.argsort(places)
        firsts = order[np.unique(line[order], return_index=True)[1]]
        odd = np.isin(label, label[firsts])
        even = ~odd | ~several
        found = {"odd": odd, "even": even}
        if across[several].any() and not across[several].all():
            found["odd by even"] = np.where(across, even, odd)
            found["even by odd"] = np.where(across, odd, even)
        return found


def _counted(ends: Floats, line: Ints, several: Bools) -> tuple[Bools, Floats]:
    """Which of the plan's two main ways each bar's `line` runs, and the bar's place along that.

    The lines of `several` spans set both ways and their senses, so the file's axes play no part.
    """
    plan = ends[..., :2] @ [1, 1j]
    chords, middles = plan[:, 1] - plan[:, 0], plan.mean(axis=1)
    if not (weights := np.abs(chords) * several).any():
        return several, np.zeros(len(line))
    turn = np.exp(-1j * main_angle(chords[several]))
    across = np.bincount(line, ((chords * turn) ** 2).real)[line] < 0
    middles = (middles - np.average(middles, weights=weights)) * turn
    x, y = (at if weights @ at**3 >= 0 else -at for at in (middles.real, middles.imag))
    return across, np.where(across, y, x)


def _material(part: Part) -> Material:
    substance = part.substance
    if substance.material is None:
        part.doubt(part.of_its_material(causes.NO_MATERIAL))
        weight = substance.unit_weight or 0.0
        return Material(_STAND_IN, unit_weight=weight, name="its unknown material")
    # Its weight and stiffness reach the other members too; its strength is its own affair.
    part.doubt(*(doubt for doubt in substance.doubts if doubt.effect != "grade"))
    return substance.material
