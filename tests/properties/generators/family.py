"""A family of random structures, and the search that brings each one to its limit."""

import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from random import Random

import pytest

_HALVINGS = 6


def seeds(usual):
    """STATIQUE_SEEDS=40 runs forty of each test, and 17:18 runs seed 17 alone."""
    given = os.environ.get("STATIQUE_SEEDS")
    return range(*map(int, given.split(":"))) if given else range(usual)


def times(factor, *names):
    """A change that scales those of the named values that are set."""
    return lambda p: {name: p[name] * factor for name in names if p[name]}


def to(**values):
    return lambda p: values


@dataclass(frozen=True, eq=False)
class Family:
    """A structure is a dict of plain values, so that a failure can print it.

    draw       makes one from a `Random`, which gives the same numbers on every numpy
    build      makes the model from those values
    size       the value that is searched for the limit, and the least and most that it may be
    worse      changes that never help. Each gives the values to replace, if any
    harmless   changes that never cure a failure of the structure itself, such as a plinth
    count      how many seeds the short run takes
    graded     whether the utilisation too can only grow as things get worse
    """

    name: str
    draw: Callable
    build: Callable
    size: tuple[str, float, float]
    worse: Mapping[str, Callable]
    count: int
    harmless: Mapping[str, Callable] = field(default_factory=dict)
    graded: bool = True


@dataclass(frozen=True, eq=False)
class Sample:
    family: Family
    seed: int
    values: dict

    def __repr__(self):
        return f"{self.family.name}, seed {self.seed}: build(**{self.values})"

    @cached_property
    def model(self):
        return self.family.build(**self.values)

    @cached_property
    def result(self):
        return self.model.check()

    def changed(self, **values):
        return Sample(self.family, self.seed, self.values | values)

    def resized(self, factor):
        name = self.family.size[0]
        return self.changed(**{name: self.values[name] * factor})

    def variants(self, changes):
        for name, change in changes.items():
            values = change(self.values)
            if any(self.values[key] != value for key, value in values.items()):
                yield name, self.changed(**values)


@cache
def at_the_limit(family, seed, **fixed):
    """Two structures that differ by a few per cent in size: as a rule only the second passes."""
    drawn = Sample(family, seed, family.draw(Random(f"{family.name} {seed}")) | fixed)
    name, *ends = family.size
    small, large = (drawn.changed(**{name: end}) for end in ends)
    for _ in range(_HALVINGS):
        middle = drawn.changed(**{name: math.sqrt(small.values[name] * large.values[name])})
        small, large = (small, middle) if middle.result.verdict == "pass" else (middle, large)
    return small, large


def each_seed(families):
    """Runs a test with each `family` and `seed`."""
    cases = [
        pytest.param(family, seed, id=f"{family.name}-{seed}")
        for family in families
        for seed in seeds(family.count)
    ]
    return pytest.mark.parametrize(("family", "seed"), cases)
