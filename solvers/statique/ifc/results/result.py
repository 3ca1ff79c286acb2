"""The result for a whole IFC model."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from statique.core.checks import Verdict, format_utilisation, worst_verdict
from statique.core.drawing import Drawing
from statique.core.result import Facts, Result
from statique.core.tables import Column, Table
from statique.core.units import Measure, Quantity
from statique.ifc.reading.findings import (
    Case,
    Comparison,
    Element,
    LoadAccount,
    Skipped,
    Solved,
    Structure,
    unique_name,
)
from statique.ifc.results import pictures
from statique.ifc.results.asks import Ask

_IN_FULL = 8


@dataclass(frozen=True, eq=False, kw_only=True)
class IfcResult(Result):
    """The verdict on a model. It passes only if every element that bears load does.

    elements     every structural element, worst first
    skipped      the elements that bear no load
    structures   each solver's own result, worst first
    cases        the reactions of each load case and combination, in world axes
    accounts     where the loads of an analysis model went
    comparisons  our results beside those that the file stores
    unsettled    by cause, what keeps elements unchecked however the questions are answered
    solved       the displacements and forces that `write_ifc` adds to an analysis model
    """

    source: str = ""
    schema: str = ""
    settings_text: str = ""
    elements: tuple[Element, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    structures: tuple[Structure, ...] = ()
    cases: tuple[Case, ...] = ()
    accounts: tuple[LoadAccount, ...] = ()
    comparisons: tuple[Comparison, ...] = ()
    solved: tuple[Solved, ...] = ()
    details: tuple[Table, ...] = ()
    unsettled: tuple[str, ...] = ()
    _asked: tuple[Ask, ...] = ()
    _incomplete: bool = False

    @property
    def verdict(self) -> Verdict:
        """Its checks and its `missing` are those that the elements have earned."""
        return super().provisional

    @property
    def provisional(self) -> Verdict:
        """That of its elements on the usual values."""
        if self.verdict != "unchecked":
            return self.verdict
        found = worst_verdict(element.provisional for element in self.elements)
        return "unchecked" if found == "pass" and self._incomplete else found

    @property
    def questions(self) -> tuple[Ask, ...]:
        """The settings to give, by how many elements hang on each; also where another fails."""
        return self._asked

    @property
    def counts(self) -> dict[Verdict, int]:
        found = Counter(element.verdict for element in self.elements)
        return {"fail": found["fail"], "unchecked": found["unchecked"], "pass": found["pass"]}

    @property
    def reason(self) -> str:
        """A model may lack hundreds of things, so only the first few are named."""
        if self.verdict != "unchecked":
            return super().reason
        more = len(self.missing) - 2
        causes = "; ".join(self.missing[:2]) + f"; and {more} more" * (more > 0)
        if self.provisional == "unchecked":
            return causes or super().reason
        return f"Would {self.provisional} on the usual values, but {causes}"

    @property
    def provisional_utilisation(self) -> float:
        """The largest on the usual values, of the elements that have a verdict on them."""
        decided = (e for e in self.elements if e.provisional != "unchecked")
        return max((element.provisional_utilisation for element in decided), default=math.nan)

    @property
    def headline(self) -> str:
        """Where there is a way forward, it says that and not what is wrong."""
        if self.verdict != "unchecked" or not (count := len(self.questions)):
            return super().headline
        asked = f"{count} question{'s are' if count > 1 else ' is'} open"
        if self.provisional == "unchecked":
            return f"UNCHECKED: {asked}, first the {self.questions[0].what}"
        used = format_utilisation(self.provisional_utilisation)
        return f"UNCHECKED: Would {self.provisional} ({used}) on the usual values; {asked}"

    @property
    def tally(self) -> str:
        return ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items())

    def element(self, global_id: str) -> Element:
        return {element.global_id: element for element in self.elements}[global_id]

    def case(self, name: str) -> Case:
        return {case.name: case for case in self.cases}[name]

    def parts(self, name: str) -> dict[str, Result]:
        """The whole, which lists every element; then the worst structures, and the worst of each
        kind.
        """
        first = {type(s.result): s for s in reversed(self.structures)}.values()
        chosen = (s for i, s in enumerate(self.structures) if i < _IN_FULL or s in first)
        taken: set[str] = set()
        parts = [(s.name, s.result) for s in chosen]
        return {unique_name(n, taken): r for n, r in ((name, self), *parts)}

    def inputs(self) -> Facts:
        tables = (table.splitlines() for table in self.settings_text.split("\n\n") if table)
        given = [(f"Settings {title}", "; ".join(lines)) for title, *lines in tables]
        return ("File", self.source), ("Schema", self.schema), *(given or [("Settings", "none")])

    def findings(self) -> Facts:
        totals = (
            (f"Vertical reaction, {case.name}", Quantity(case.total[2], "force"))
            for case in self.cases[:4]
            if case.reactions
        )
        given = f"{len(self.structures)}, of which a report works {len(self.parts('')) - 1} in full"
        return (
            ("Elements", self.tally),
            ("Bearing no load", str(len(self.skipped))),
            ("Structures", given),
            *totals,
        )

    def drawing(self) -> Drawing:
        """The pictures of all structures, each in its place."""
        return pictures.diagrams(self.structures)

    def figures(self) -> tuple[tuple[str, Drawing], ...]:
        """Where the structures are. Their diagrams are in their own parts."""
        title = "The structures by verdict. Walls and arches are shown by the cut that is checked."
        return ((title, pictures.overview(self.structures)),)

    def tables(self) -> tuple[Table, ...]:
        kinds = Counter((skipped.ifc_class, skipped.reason) for skipped in self.skipped)
        rows = [(ifc_class, str(count), why) for (ifc_class, why), count in kinds.items()]
        skipped = _tables("Bearing no load", ("Class", "Count", "Reason"), rows)
        return (*self._elements_table(2), *self.summary_tables(), *self.details, *skipped)

    def full_tables(self) -> tuple[Table, ...]:
        """A row for every element, skipped ones too, with its whole reason."""
        rows = [(s.name, s.global_id, s.ifc_class, s.reason) for s in self.skipped]
        skipped = _tables("Bearing no load", ("Name", "GlobalId", "Class", "Reason"), rows)
        return (*self._elements_table(None), *self.summary_tables(), *self.details, *skipped)

    def _elements_table(self, causes: int | None) -> tuple[Table, ...]:
        return _tables(
            "Elements",
            ("Name", "GlobalId", "Kind", "Verdict", ("Utilisation", "number"), "Reason"),
            [
                (e.name, e.global_id, e.kind, e.verdict, e.utilisation, e.worded(causes))
                for e in self.elements
            ],
        )

    def summary_tables(self) -> tuple[Table, ...]:
        """The sums of the reactions, the account of the loads, and the stored results."""
        named = (case for case in self.cases if not case.generated)
        totals = [(case.name, *case.total) for case in named if case.reactions]
        stored = [(c.case, c.quantity, 100 * c.difference, c.explanation) for c in self.comparisons]
        return (
            *_tables("Sum of the reactions", ("Case", *_FORCES), totals),
            *_tables("Account of the loads", ("Case", "Part", *_FORCES), self._account_rows()),
            *_tables(
                "Results stored in the file",
                ("Case", "Quantity", ("Difference (%)", "number"), "Explanation"),
                stored,
            ),
        )

    def _account_rows(self) -> list[tuple[Any, ...]]:
        return [
            (account.case, part, *force)
            for account in self.accounts
            for part, force in (
                ("in the file", account.total),
                ("applied", account.applied),
                *((f"left out: {why}", force) for why, force in account.left_out),
            )
        ]

    def as_dict(self) -> dict[str, Any]:
        """What `statique check --json` prints: SI, world axes, and null for a number not finite."""
        structures = [
            {key: getattr(s.result, key) for key in ("verdict", "utilisation", "reason")}
            | {"name": s.name}
            for s in self.structures
        ]
        keys = ["source", "schema", "verdict", "provisional", "utilisation", "reason", "counts"]
        keys += ["assumptions", "not_checked", "missing", "unsettled", "warnings"]
        whole: dict[str, Any] = {
            "questions": [_picked(q, "key", "text", "elements") for q in self.questions]
        }
        whole |= _picked(self, *keys)
        whole["elements"] = [_picked(element, *_OF_AN_ELEMENT) for element in self.elements]
        whole["skipped"] = list(self.skipped)
        whole["cases"] = [_picked(case, "name", "reactions") for case in self.cases]
        whole["structures"] = structures
        whole["loads"] = [
            vars(a) | {"left_out": [{"reason": why, "force": f} for why, f in a.left_out]}
            for a in self.accounts
        ]
        whole["stored_results"] = [vars(c) | {"difference": c.difference} for c in self.comparisons]
        return dict(_plain(whole))


_FORCES: tuple[tuple[str, Measure], ...] = (("Fx", "force"), ("Fy", "force"), ("Fz", "force"))


_OF_AN_ELEMENT = (
    "global_id", "name", "ifc_class", "kind", "verdict", "provisional", "utilisation",
    "provisional_utilisation", "reason", "structure",
)  # fmt: skip


def _picked(value: object, *names: str) -> dict[str, Any]:
    return {name: getattr(value, name) for name in names}


def _tables(
    title: str, headings: tuple[str | tuple[str, Measure], ...], rows: list[tuple[Any, ...]]
) -> tuple[Table, ...]:
    """One table, or none if there are no rows."""
    columns = (
        Column(heading, values)
        if isinstance(heading, str)
        else Column(heading[0], values, heading[1])
        for heading, values in zip(headings, zip(*rows, strict=True), strict=False)
    )
    return (Table(title, tuple(columns)),) if rows else ()


def _plain(value: Any) -> Any:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, int) or value is None:
        return value
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    if isinstance(value, np.ndarray):
        return _plain(value.tolist())
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return {key: _plain(item) for key, item in getattr(value, "__dict__", value).items()}
