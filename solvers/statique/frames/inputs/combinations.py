"""Load cases, and their combinations by EN 1990 expressions 6.10, 6.14b, 6.15b and 6.16b.

Each variable case leads in turn, and each other one is present or absent, since any may relieve.
Permanent cases of one source are unfavourable or favourable together (Table A1.2(B), note 3), and
all the weights are one source. Where a support can lift, each case is also tried as the one that
overturns the frame and as the one that holds it down (Table A1.2(A)).
"""

import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from statique.core import validate
from statique.core.errors import InputError
from statique.frames.inputs.loads import (
    LackOfFit,
    LineLoad,
    Load,
    NodeLoad,
    OwnWeight,
    PointLoad,
    Pretension,
)
from statique.loads import en1990
from statique.loads.en1990 import PSI

LimitState = Literal["ultimate", "characteristic", "frequent", "quasi-permanent"]
LIMIT_STATES: tuple[LimitState, ...] = ("ultimate", "characteristic", "frequent", "quasi-permanent")

KINDS = ("permanent", "prestress", *PSI)
MOST_COMBINATIONS = 2000

_SYNONYMS = {"dead": "permanent", "ownweight": "permanent", "live": "imposed"}


@dataclass(frozen=True, eq=False)
class LoadCase:
    """Loads that act together.

    Variable cases of the same `group` exclude one another; permanent ones have the same source.
    """

    loads: Sequence[Load]
    kind: str = "variable"
    group: str = ""

    def __post_init__(self) -> None:
        loads = self.loads if isinstance(self.loads, list | tuple) else [self.loads]
        for load in loads:
            validate.instance("LoadCase", "a load", load, Load)
        validate.choice("LoadCase", "kind", self.kind, KINDS)
        validate.instance("LoadCase", "group", self.group, str)
        validate.store(self, loads=tuple(loads))

    @property
    def is_variable(self) -> bool:
        return self.kind in PSI


def _words(name: str) -> set[str]:
    # The weight of anything else may be that of a lorry.
    text = re.sub(r"(own|self)[ _-]*weight|^weight$", "ownweight", name.lower().strip())
    return {_SYNONYMS.get(word, word) for word in re.findall("[a-z]+", text)}


def states_kind(name: str) -> bool:
    """Whether a name is a kind and no more, as "dead load 2" is and "wind turbine" is not."""
    words = _words(name) - {"load", "loads", "case", "action", "actions"}
    return len(words) == 1 and words <= set(KINDS) - {"roof"}


def guess_kind(name: str, loads: Sequence[Load]) -> str:
    """The kind that a case's name or its loads leave no doubt about, or else "variable"."""
    named = _words(name).intersection(KINDS) - {"roof"}  # ψ0 = 0 is too much to read into a name
    if named:
        return named.pop() if len(named) == 1 else "variable"
    if loads and all(isinstance(load, OwnWeight) for load in loads):
        return "permanent"
    if loads and all(isinstance(load, Pretension | LackOfFit) for load in loads):
        return "prestress"
    return "variable"


@dataclass(frozen=True, eq=False)
class Combination:
    """A factor for each case that takes part."""

    name: str
    factors: Mapping[str, float]
    limit_state: LimitState = "ultimate"

    def __post_init__(self) -> None:
        owner = f"Combination {validate.instance('Combination', 'name', self.name, str)!r}"
        validate.choice(owner, "limit_state", self.limit_state, LIMIT_STATES)
        if not isinstance(self.factors, Mapping) or not self.factors:
            raise InputError(f"{owner} has no factors. Give a dict of case names and factors.")
        factors = {
            case: validate.finite(owner, f"the factor of {case!r}", factor)
            for case, factor in self.factors.items()
        }
        validate.store(self, factors=factors)


@dataclass(frozen=True, eq=False)
class CombinationFactors:
    """The recommended values of EN 1990 Annex A1. `psi` overrides (ψ0, ψ1, ψ2) by kind.

    `stabilising` and `destabilising` are the factors on permanent loads that hold a frame down
    and that overturn it, used where a support can lift.
    """

    permanent: float = en1990.PERMANENT
    favourable: float = en1990.FAVOURABLE
    variable: float = en1990.VARIABLE
    prestress: float = en1990.PRESTRESS
    stabilising: float = en1990.STABILISING
    psi: Mapping[str, tuple[float, float, float]] = field(default_factory=dict)
    destabilising: float = en1990.DESTABILISING

    def __post_init__(self) -> None:
        owner = "CombinationFactors"
        for name in (
            "permanent",
            "favourable",
            "variable",
            "prestress",
            "stabilising",
            "destabilising",
        ):
            validate.positive(owner, name, getattr(self, name))
        psi = dict(PSI)
        for kind, given in validate.instance(owner, "psi", self.psi, dict).items():
            validate.choice(owner, "a kind in psi", kind, PSI)
            values = validate.array(owner, f"psi[{kind!r}]", given, (3,))
            first, second, third = (validate.between(owner, "ψ", v, 0, 1) for v in values)
            psi[kind] = first, second, third
        validate.store(self, psi=psi)


def generate(
    cases: Mapping[str, LoadCase], factors: CombinationFactors, can_lift: bool = False
) -> tuple[Combination, ...]:
    """Every distinct ultimate and serviceability combination."""
    groups: dict[tuple[str, str], list[str | None]] = {}
    for name, case in cases.items():
        if case.is_variable:
            groups.setdefault((case.group, "" if case.group else name), [None]).append(name)
    patterns = math.prod(map(len, groups.values()))
    leading = sum(patterns * (len(group) - 1) // len(group) for group in groups.values())
    permanents = _permanent_factors(cases, factors, can_lift)
    if len(permanents) * leading > MOST_COMBINATIONS:
        raise InputError(
            f"Frame: its cases make more than {MOST_COMBINATIONS} ultimate combinations. "
            "Give cases that never act together the same group, or give your own combinations."
        )
    together = [[name for name in names if name] for names in itertools.product(*groups.values())]
    found: dict[tuple[str, frozenset[tuple[str, float]]], Combination] = {}
    names = set(cases)
    for state in LIMIT_STATES:
        for terms in _terms(cases, factors, state, together, permanents):
            used = {name: round(factor, 12) for name, factor in terms.items() if factor}
            key = state, frozenset(used.items())
            if used and key not in found:
                name = _spelt(state, used)
                while name in names:
                    name += "′"
                names.add(name)
                found[key] = Combination(name, used, state)
    return tuple(found.values())


def is_weight(load: Load) -> bool:
    """Whether a load can only push straight down."""
    if isinstance(load, OwnWeight):
        forces = load.factor * load.direction[None]
    elif isinstance(load, LineLoad) and load.axes != "local":
        forces = np.vstack([load.force, load.force if load.end_force is None else load.end_force])
    elif isinstance(load, NodeLoad | PointLoad) and getattr(load, "axes", "") != "local":
        forces = load.force
    else:
        return False
    return bool((np.abs(forces[:, :2]) <= -1e-6 * forces[:, 2:]).all())


def _permanent_factors(
    cases: Mapping[str, LoadCase], factors: CombinationFactors, can_lift: bool
) -> list[dict[str, float]]:
    """Each set of ultimate factors on the permanent cases."""
    permanent = {name: case for name, case in cases.items() if case.kind == "permanent"}
    sources = {
        name: (case.group, "" if case.group or all(map(is_weight, case.loads)) else name)
        for name, case in permanent.items()
    }
    found = _high_and_low(sources, factors.permanent, factors.favourable)
    if can_lift:
        apart = {name: (c.group, "" if c.group else name) for name, c in permanent.items()}
        found += _high_and_low(apart, factors.destabilising, factors.stabilising)[1:]
    return found


def _high_and_low(
    sources: Mapping[str, tuple[str, str]], high: float, low: float
) -> list[dict[str, float]]:
    """All high, all low, and each source against the rest: for up to three, every choice."""
    every = dict.fromkeys(sources.values())
    raised = [frozenset(every), frozenset()]
    for source in every:
        raised += [frozenset([source]), frozenset(every) - {source}]
    return [
        {name: high if source in some else low for name, source in sources.items()}
        for some in dict.fromkeys(raised)
    ]


def _terms(
    cases: Mapping[str, LoadCase],
    factors: CombinationFactors,
    state: LimitState,
    together: list[list[str]],
    permanents: list[dict[str, float]],
) -> Iterator[dict[str, float]]:
    ultimate = state == "ultimate"
    variable = factors.variable if ultimate else 1.0
    # Places in (1, ψ0, ψ1, ψ2) of the leading case's factor and the others'.
    lead, other = {"frequent": (2, 3), "quasi-permanent": (3, 3)}.get(state, (0, 1))
    psi = {name: (1.0, *factors.psi[c.kind]) for name, c in cases.items() if c.is_variable}
    prestress = factors.prestress if ultimate else 1.0
    for given in permanents if ultimate else [dict.fromkeys(permanents[0], 1.0)]:
        base = {name: given.get(name, prestress) for name, c in cases.items() if not c.is_variable}
        yield base
        for names in together:
            for first in names:
                rest = {name: variable * psi[name][other] for name in names if name != first}
                yield {**base, first: variable * psi[first][lead], **rest}


def _spelt(state: LimitState, factors: Mapping[str, float]) -> str:
    prefix = {"ultimate": "ULS", "characteristic": "SLS"}.get(state, f"SLS {state}")
    terms = (name if factor == 1 else f"{factor:g} {name}" for name, factor in factors.items())
    return f"{prefix}: {' + '.join(terms)}"
