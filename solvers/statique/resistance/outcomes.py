"""What the rules found, kept as one worst case for each member and rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from statique.core.arrays import Bools, Floats, Ints
from statique.core.checks import ROUND_OFF, Check
from statique.core.notes import Note
from statique.core.result import Result
from statique.core.tables import Column, Table
from statique.core.units import Measure, Quantity
from statique.resistance.loaded import Mode, Ratio


@dataclass(frozen=True, eq=False)
class Outcome:
    """One rule, where it governs on each of some members."""

    name: str
    rule: str
    formula: str
    measure: Measure
    symbols: tuple[tuple[str, Measure], ...]
    members: Ints
    combinations: NDArray[np.object_]
    values: Floats  # rows: utilisation, demand, capacity, station (or NaN), then each symbol
    mode: Mode = "section"

    @classmethod
    def of(
        cls, ratio: Ratio, members: Ints, combinations: Sequence[str], stations: ArrayLike
    ) -> "Outcome":
        """`stations` count only for a ratio that varies along the members."""
        demand, capacity = np.broadcast_arrays(ratio.demand, ratio.capacity)
        with np.errstate(divide="ignore", invalid="ignore"):
            used = np.where(demand <= 0, 0.0, demand / capacity)
        index = np.arange(len(members))
        combination = used.max(axis=2).argmax(axis=0)
        worst = (combination, index, used[combination, index].argmax(axis=1))
        rows = [used, demand, capacity, stations if used.shape[2] > 1 else np.nan]
        rows += [value for value, _ in ratio.terms.values()]
        values = np.array([np.broadcast_to(row, used.shape)[worst] for row in rows], dtype=float)
        symbols = tuple((symbol, measure) for symbol, (_, measure) in ratio.terms.items())
        names = np.array(combinations, dtype=object)[combination]
        found = cls(
            ratio.name,
            ratio.rule,
            ratio.formula,
            ratio.measure,
            symbols,
            members,
            names,
            values,
            ratio.mode,
        )
        return found.only(values[0] != 0)

    @property
    def utilisations(self) -> Floats:
        return self.values[0]

    def only(self, kept: Bools) -> "Outcome":
        return replace(
            self,
            members=self.members[kept],
            combinations=self.combinations[kept],
            values=self.values[:, kept],
        )

    def check(self, row: int, names: Sequence[str]) -> Check:
        _, demand, capacity, station, *values = map(float, self.values[:, row])
        along = "" if np.isnan(station) else f" at {station:.0%} of its length"
        location = f"{names[self.members[row]]}{along}, {self.combinations[row]}"
        terms = tuple(
            (symbol, Quantity(value, measure))
            for (symbol, measure), value in zip(self.symbols, values, strict=True)
        )
        return Check(
            self.name, demand, capacity, location, self.rule, self.measure, self.formula, terms
        )


def worst_checks(outcomes: Sequence[Outcome], names: Sequence[str]) -> tuple[Check, ...]:
    """Each rule once, at the member where it governs."""
    worst: dict[tuple[str, str], Outcome] = {}
    for outcome in outcomes:
        held = worst.setdefault((outcome.name, outcome.rule), outcome)
        if outcome.utilisations.max() > held.utilisations.max():
            worst[outcome.name, outcome.rule] = outcome
    return tuple(o.check(int(o.utilisations.argmax()), names) for o in worst.values())


@dataclass(frozen=True, eq=False, kw_only=True)
class MemberChecks(Result):
    """The checks of many members. One that is unchecked may still have a utilisation."""

    names: tuple[str, ...]
    sections: tuple[str, ...]
    materials: tuple[str, ...]
    outcomes: tuple[Outcome, ...]
    gaps: tuple[tuple[Note, Ints], ...]  # a reason, and the members that it keeps from passing

    @cached_property
    def _governing(self) -> tuple[Floats, NDArray[np.object_], NDArray[np.object_]]:
        used = np.full(len(self.names), np.nan)
        rules, combinations = np.full((2, len(self.names)), "", dtype=object)
        for outcome in self.outcomes:
            worse = ~(used[outcome.members] >= outcome.utilisations)
            members = outcome.members[worse]
            used[members], rules[members] = outcome.utilisations[worse], outcome.name
            combinations[members] = outcome.combinations[worse]
        return used, rules, combinations

    @property
    def utilisations(self) -> Floats:
        return self._governing[0]

    @property
    def combinations(self) -> tuple[str, ...]:
        return tuple(self._governing[2])

    @cached_property
    def verdicts(self) -> NDArray[np.str_]:
        verdicts = np.where(np.isnan(self.utilisations), "unchecked", "pass")
        for _, members in self.gaps:
            verdicts[members] = "unchecked"
        verdicts[self.utilisations > 1 + ROUND_OFF] = "fail"
        return verdicts

    @cached_property
    def reasons(self) -> tuple[str, ...]:
        """The governing rule of each member, or why it is unchecked."""
        reasons = self._governing[1].copy()
        for reason, members in reversed(self.gaps):
            reasons[members[self.verdicts[members] == "unchecked"]] = reason
        return tuple(reasons)

    def member(self, index: int) -> Result:
        """Every check of one member."""
        index = range(len(self.names))[index]
        return Result(
            checks=tuple(
                outcome.check(int(row), self.names)
                for outcome in self.outcomes
                for row in np.flatnonzero(outcome.members == index)
            ),
            assumptions=self.assumptions,
            not_checked=self.not_checked,
            missing=tuple(reason for reason, members in self.gaps if index in members),
        )

    def tables(self) -> tuple[Table, ...]:
        columns = (
            Column("Member", self.names),
            Column("Section", self.sections),
            Column("Material", self.materials),
            Column("Verdict", self.verdicts.tolist()),
            Column("Utilisation", self.utilisations, "number"),
            Column("Reason", self.reasons),
            Column("Combination", self.combinations),
        )
        return (Table("Members", columns),)


def overloaded(checks: MemberChecks | None, among: Bools | bool, *modes: Mode) -> tuple[str, ...]:
    """The names of the rules, of these modes or of any, that one of the marked members fails."""
    if checks is None:
        return ()
    marked = np.broadcast_to(among, len(checks.names))
    return tuple(
        dict.fromkeys(
            outcome.name
            for outcome in checks.outcomes
            if (not modes or outcome.mode in modes)
            and (outcome.utilisations[marked[outcome.members]] > 1 + ROUND_OFF).any()
        )
    )
