"""A frame's data, checked, and turned into the arrays that the solver holds."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.materials import Material
from statique.core.sections import Section
from statique.frames.analysis.actions import Actions, gather
from statique.frames.analysis.assembly import Layout, build
from statique.frames.analysis.plane import find_plane
from statique.frames.analysis.unilateral import refuse_too_many
from statique.frames.analysis.wind import wind_cases
from statique.frames.inputs import arguments
from statique.frames.inputs.combinations import (
    Combination,
    CombinationFactors,
    LoadCase,
    generate,
    guess_kind,
)
from statique.frames.inputs.details import Detail
from statique.frames.inputs.loads import Load
from statique.frames.inputs.structure import Structure
from statique.frames.inputs.supports import Support
from statique.loads.wind import Wind, WindLoading
from statique.resistance import DesignRules

MOST_NODES, MOST_MEMBERS = 100_000, 300_000
MOST_RESULTS = 10_000_000
"""Members times load cases."""


@dataclass(frozen=True, eq=False)
class LoadedFrame:
    """The data of a `Frame`, which documents them. It can neither solve nor check itself."""

    nodes: Any
    members: Any
    sections: Section | Sequence[Section]
    materials: Material | Sequence[Material]
    supports: Mapping[int, str | Support] = field(default_factory=dict)
    cases: Mapping[str, LoadCase | Sequence[Load]] = field(default_factory=dict)
    _: KW_ONLY
    details: Sequence[Detail] = ()
    up: Any = None
    roll: Any = 0.0
    shear_strain: bool = False
    plane: bool = True
    wind: Wind | None = None
    combinations: Sequence[Combination] | None = None
    factors: CombinationFactors = field(default_factory=CombinationFactors)
    rules: DesignRules = field(default_factory=DesignRules)
    sway_limit: float | None = 150.0
    exempt_struts: bool = False
    anchored: bool = False
    braced: bool = False
    member_names: Sequence[str] | None = None
    node_names: Sequence[str] | None = None

    def __post_init__(self) -> None:
        nodes = checked_nodes(self.nodes)
        validate.store(self, nodes=nodes, members=checked_members(self.members, len(nodes)))
        for name in "supports", "cases":
            if not isinstance(getattr(self, name), Mapping):
                raise InputError(f"Frame: {name} is not a dict. Give one, by node or by name.")
            validate.store(self, **{name: dict(getattr(self, name))})
        validate.store(self, details=listed("details", self.details, Detail))
        for detail in self.details:
            arguments.existing(
                f"Frame: a {detail.title}", "member", detail.members, len(self.members)
            )
        for name in "shear_strain", "plane", "exempt_struts", "anchored", "braced":
            validate.instance("Frame", name, getattr(self, name), bool)
        validate.instance("Frame", "factors", self.factors, CombinationFactors)
        validate.instance("Frame", "rules", self.rules, DesignRules)
        if self.sway_limit is not None:
            validate.positive("Frame", "sway_limit", self.sway_limit)
        refuse_too_many(int(self.structure.ties.sum() + self.structure.ground.one_way.sum()))
        if len(self.members) * len(self.load_cases) > MOST_RESULTS:
            raise InputError(
                f"Frame: members times cases exceeds {MOST_RESULTS}. Solve fewer cases at a time."
            )
        _ = self.actions  # refuses a load on nothing now, not at the first solve
        if self.combinations is not None:
            validate.store(self, combinations=_combinations(self.combinations, self.load_cases))

    @cached_property
    def structure(self) -> Structure:
        """The model as the solver holds it."""
        return build(Layout(*(getattr(self, name) for name in Layout._fields)))

    @cached_property
    def _wind(self) -> tuple[dict[str, LoadCase], WindLoading | None]:
        if self.wind is None:
            return {}, None
        return wind_cases(validate.instance("Frame", "wind", self.wind, Wind), self.structure)

    @property
    def wind_loading(self) -> WindLoading | None:
        return self._wind[1]

    @cached_property
    def load_cases(self) -> dict[str, LoadCase]:
        """Every case with its kind, those of the wind included."""
        cases = {}
        for name, given in self.cases.items():
            validate.instance("Frame", "the name of a case", name, str)
            if not isinstance(given, LoadCase):
                loads = listed(f"case {name!r}", given, Load)
                given = LoadCase(loads, guess_kind(name, loads))
            cases[name] = given
        for name, case in self._wind[0].items():
            if cases.setdefault(name, case) is not case:
                raise InputError(f"Frame: the wind has a case named {name!r} too. Rename yours.")
        return cases

    @cached_property
    def actions(self) -> Actions:
        """The loads as the solver holds them."""
        return gather(self.structure, {name: c.loads for name, c in self.load_cases.items()})

    @cached_property
    def load_combinations(self) -> tuple[Combination, ...]:
        """Those given, or else those of EN 1990."""
        if self.combinations is not None:
            return tuple(self.combinations)
        return generate(self.load_cases, self.factors, bool(self.structure.ground.one_way.any()))

    @property
    def lengths(self) -> Floats:
        """(m,) along the members."""
        return self.structure.axis.length

    @property
    def axes(self) -> Floats:
        """(m, 3, 3): local x, y and z as rows; for a curve, those of its chord."""
        return self.structure.axis.axes

    @cached_property
    def plane_normal(self) -> Floats | None:
        """The normal of the plane in which the frame is solved; None in space."""
        return find_plane(self.structure, self.actions) if self.plane else None


def checked_nodes(given: Any) -> Floats:
    try:
        width = 2 if np.shape(given)[1:] == (2,) else 3
    except ValueError:
        width = 3
    nodes = validate.array("Frame", "nodes", given, (None, width))
    validate.count("Frame", "the number of nodes", len(nodes), 2, MOST_NODES)
    nodes = np.insert(nodes, 1, 0.0, axis=1) if width == 2 else nodes
    nodes.flags.writeable = False
    return nodes


def checked_members(given: Any, nodes: int) -> Any:
    pairs = validate.array("Frame", "members", given, (None, 2))
    validate.count("Frame", "the number of members", len(pairs), 1, MOST_MEMBERS)
    bad = (pairs < 0) | (pairs >= nodes) | (pairs != np.rint(pairs))
    if bad.any():
        raise InputError(
            f"Frame: member {np.argwhere(bad)[0, 0]} ends at node {pairs[bad][0]:g}, which does "
            f"not exist. Give nodes from 0 to {nodes - 1}."
        )
    members = pairs.astype(np.intp)
    members.flags.writeable = False
    return members


def listed(name: str, given: Any, kind: type) -> tuple[Any, ...]:
    items = given if isinstance(given, list | tuple) else [given]
    return tuple(validate.instance("Frame", f"an entry of {name}", item, kind) for item in items)


def _combinations(given: Any, cases: Mapping[str, LoadCase]) -> tuple[Combination, ...]:
    combinations, names = listed("combinations", given, Combination), set(cases)
    for combination in combinations:
        owner = f"Frame: combination {combination.name!r}"
        if combination.name in names:
            raise InputError(f"{owner} has the name of a case or another combination. Rename it.")
        names.add(combination.name)
        for case in combination.factors:
            validate.choice(owner, "a case", case, cases)
    return combinations
