"""A frame in the making: its framework, and what supports, hinges, sections and loads add."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

import statique as st
from statique.core.arrays import Bools, Ints
from statique.core.doubts import Variables
from statique.frames.kinds import OpenLoads
from statique_freecad.readers.anchors import Pick
from statique_freecad.readers.framework import Framework
from statique_freecad.resources import tr

SECTION, MATERIAL, STRENGTH, RESTRAINT = range(4)


class Action(NamedTuple):
    """The Action of one Load object, and the loads whose kind it sets."""

    key: str
    label: str
    loads: OpenLoads
    is_assumed: bool


@dataclass
class Draft:
    """`sections` and `materials` hold one a member; `settled` (m, 4) marks those whose section,
    material, strength and lateral restraint, in that order, the user or the source has given.

    `placed` holds the case of each addition of loads, and their places in it.
    """

    framework: Framework
    sections: list[st.Section]
    materials: list[st.Material]
    settled: Any
    roll: Any
    supports: dict[int, st.Support] = field(default_factory=dict)
    details: list[Any] = field(default_factory=list)
    cases: dict[str, st.LoadCase] = field(default_factory=dict)

    doubts: Variables = field(default_factory=dict)
    actions: list[Action] = field(default_factory=list)
    placed: list[tuple[str, range]] = field(default_factory=list)

    def members_of(self, picks: list[Pick]) -> Ints:
        if any(pick.point is not None for pick in picks):
            raise st.InputError(tr("it needs members, and is on a vertex. Pick edges."))
        return np.unique(np.hstack([self.framework.stretches(pick).members for pick in picks]))

    def nodes_of(self, picks: list[Pick]) -> Ints:
        """At the picked vertices, and all along the picked edges."""
        framework = self.framework
        nodes = [
            framework.members[framework.stretches(pick).members].ravel()
            if pick.point is None
            else framework.node_of(pick)
            for pick in picks
        ]
        return np.unique(np.hstack(nodes))

    def add_loads(self, name: str, case: st.LoadCase) -> None:
        held = self.cases.get(name, st.LoadCase((), case.kind, case.group))
        if (held.kind, held.group) != (case.kind, case.group):
            raise st.InputError(
                tr(
                    'the case "{}" already has another Action or ExclusiveGroup. Match it, or '
                    "name another Case."
                ).format(name)
            )
        self.placed.append((name, range(len(held.loads), len(held.loads) + len(case.loads))))
        self.cases[name] = st.LoadCase((*held.loads, *case.loads), case.kind, case.group)


def hinges(ends: Bools, stiffness: float = 0.0) -> list[st.Hinge]:
    """At the marked starts and ends, (m, 2)."""
    sides: tuple[Any, ...] = ("start", "end")
    marked = zip(sides, map(np.flatnonzero, ends.T), strict=True)
    return [st.Hinge(members, at, stiffness) for at, members in marked if len(members)]
