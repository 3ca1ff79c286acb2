"""What the templates share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Ints
from statique.core.drawing import in_space
from statique.core.materials import Material
from statique.core.sections import Section
from statique.frames.inputs.combinations import LoadCase
from statique.frames.inputs.details import Detail
from statique.frames.inputs.loads import LineLoad, OwnWeight
from statique.frames.model import Frame


def positive(owner: str, **values: Any) -> None:
    for name, value in values.items():
        validate.positive(owner, name, value)


def non_negative(owner: str, **values: Any) -> None:
    for name, value in values.items():
        validate.non_negative(owner, name, value)


def chain(nodes: Any) -> Ints:
    """Members from each node to the next."""
    nodes = np.asarray(nodes)
    return np.c_[nodes[..., :-1].ravel(), nodes[..., 1:].ravel()]


def down(members: Any, load: float) -> LineLoad:
    """A load per metre of plan."""
    return LineLoad(members, (0, 0, -load), axes="projected")


def permanent(*loads: Any) -> LoadCase:
    return LoadCase([OwnWeight(), *loads], "permanent")


class Parts:
    """Members in named groups, each of one section. `parts[name]` gives a group's indices."""

    def __init__(self, **groups: tuple[Any, Section]) -> None:
        self._groups: dict[str, Ints] = {}
        self._pairs, self._sections, self._names = list[Ints](), list[Section](), list[str]()
        for name, (pairs, section) in groups.items():
            pairs = np.reshape(pairs, (-1, 2))
            self._groups[name] = len(self._names) + np.arange(len(pairs))
            self._pairs.append(pairs)
            self._sections += [section] * len(pairs)
            self._names += [f"{name.replace('_', ' ')} {k + 1}" for k in range(len(pairs))]

    def __getitem__(self, name: str) -> Ints:
        return self._groups[name]

    def frame(
        self,
        nodes: Any,
        material: Material,
        supports: Mapping[Any, Any],
        cases: Mapping[str, LoadCase],
        details: Sequence[Detail],
        options: Mapping[str, Any],
        outwards: Sequence[str] = (),
    ) -> Frame:
        """`options` override these arguments, but their details and cases add to them.

        The groups named `outwards` get their local z away from the middle of the frame, so that
        a positive moment stretches the inside all round.
        """
        nodes, pairs = in_space(nodes), np.vstack(self._pairs)
        up = np.zeros((len(pairs), 3))
        for picked in map(self.__getitem__, outwards):
            first, last = nodes[pairs[picked].T]
            across = np.cross(last - first, (0, 1, 0))
            away = (first + last) / 2 - nodes.mean(axis=0)
            up[picked] = np.where(np.sum(across * away, axis=1, keepdims=True) < 0, -across, across)
        given = {
            "materials": material,
            "supports": supports,
            "member_names": self._names,
            **options,
        }
        given["details"] = [*details, *options.get("details", ())]
        given["cases"] = {**cases, **options.get("cases", {})}
        return Frame(nodes, pairs, self._sections, **{"up": up, **given})
