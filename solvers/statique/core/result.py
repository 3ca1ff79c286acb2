"""The one shape of every result."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

from statique.core.checks import Check, Verdict, format_utilisation, worst_verdict
from statique.core.drawing import Drawing
from statique.core.notes import Note
from statique.core.questions import Question
from statique.core.roles import Role
from statique.core.tables import Plot, Table
from statique.core.units import Phrase

Facts = tuple[tuple[str, Phrase], ...]
"""Named values, in the order they are best read."""

_WITHHELD: dict[Role, tuple[Role, str]] = {
    "pass": ("unchecked", "No fault found, but not fully checked"),
    "caution": ("doubtful", "Would fail, on assumed values"),
    "fail": ("doubtful", "Would fail, on assumed values"),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """What a `check()` found. The verdict is derived here and nowhere else.

    checks       every rule applied, at the place where it governs
    assumptions  every default or guess that was used
    not_checked  what lies outside the model
    missing      what a pass would need and the model lacks; any entry rules a pass out
    warnings     what deserves a second look, though it changes no verdict
    doubts       the assumed values that leave a check open; see `earning.py`
    accepted     the usual values that the user took as their own, without typing them

    An entry of a list may be a `Note`, which is a string that also holds its parts.
    """

    checks: tuple[Check, ...] = ()
    assumptions: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    doubts: tuple[Question, ...] = ()
    accepted: tuple[str, ...] = ()

    @property
    def provisional(self) -> Verdict:
        """The verdict on the usual values of what is assumed."""
        found = worst_verdict(check.verdict for check in self.checks)
        return "unchecked" if found == "pass" and self.missing else found

    @property
    def verdict(self) -> Verdict:
        if not self.doubts:
            return self.provisional
        return "fail" if self._sure_failures() else "unchecked"

    def _is_open(self, check: Check) -> bool:
        return any(doubt.leaves_open(check.name) for doubt in self.doubts)

    def _sure_failures(self) -> list[Check]:
        return [c for c in self.checks if c.verdict == "fail" and not self._is_open(c)]

    @property
    def _deciding(self) -> Check | None:
        """The worst failure that is sure, or else the governing check."""
        return max(self._sure_failures(), key=lambda c: c.utilisation, default=self.governing)

    @property
    def questions(self) -> tuple[Question, ...]:
        """What would settle an unchecked verdict, the most useful first."""
        if self.verdict != "unchecked":
            return ()
        lacking = (note for note in map(Note.of, self.missing) if note.key)
        asked: dict[str, Question] = {}
        for question in (*self.doubts, *map(Question.from_note, lacking)):
            asked.setdefault(question.key, question)
        return tuple(asked.values())

    def shown_verdict(self, check: Check) -> Verdict:
        """A check that is met proves nothing while anything is open; one in doubt fails nothing."""
        if check.verdict == "pass":
            is_open = self.missing or self.verdict == "unchecked" or self._is_open(check)
            return "unchecked" if is_open else "pass"
        return "unchecked" if self._is_open(check) else check.verdict

    def shown_role(self, role: Role) -> Role:
        """No green and no red while unchecked. Every picture takes its colours through here."""
        return _WITHHELD[role][0] if role in _WITHHELD and self.verdict == "unchecked" else role

    def coloured(self, drawing: Drawing) -> Drawing:
        """A drawing of the checks on the usual values, in the colours that the verdict allows."""
        if self.verdict != "unchecked":
            return drawing
        items = (
            replace(i, role=self.shown_role(i.role), legend=i.legend and _WITHHELD[i.role][1])
            if i.role in _WITHHELD
            else i
            for i in drawing.items
        )
        return replace(drawing, items=tuple(items))

    @property
    def governing(self) -> Check | None:
        """The check with the largest utilisation."""
        known = [check for check in self.checks if not math.isnan(check.utilisation)]
        return max(known, key=lambda check: check.utilisation, default=None)

    @property
    def utilisation(self) -> float:
        """The largest of the checks; NaN where there is none."""
        governing = self.governing
        return math.nan if governing is None else governing.utilisation

    @property
    def reason(self) -> str:
        """Why the verdict is what it is, in one line."""
        if self.verdict != "unchecked" and (check := self._deciding) is not None:
            return f"{check.name}, {check.location}"
        names = list(dict.fromkeys(doubt.what for doubt in self.doubts if doubt.what))
        if names and self.provisional != "unchecked":
            used = format_utilisation(self.utilisation)
            values = f"{len(names)} assumed value{'s' * (len(names) > 1)}"
            which = f": {'; '.join(names)}" if len(names) <= 2 else ""
            return f"Would {self.provisional} ({used}), on {values}{which}"
        open_checks = (f"{c.name} has no value" for c in self.checks if c.verdict == "unchecked")
        return "; ".join((*self.missing, *open_checks)) or "no check applies"

    @property
    def headline(self) -> str:
        """The verdict as a label reads it."""
        if self.verdict == "unchecked":
            return f"UNCHECKED: {self.reason}"
        used = format_utilisation(self.utilisation)
        return f"{self.verdict.upper()}: utilisation {used} ({self.reason})"

    def noting(self, *assumptions: str, missing: tuple[str, ...] = ()) -> Self:
        """A copy that also lists what the caller assumed, or could not supply, for the model."""
        return replace(
            self,
            assumptions=tuple(dict.fromkeys((*assumptions, *self.assumptions))),
            missing=tuple(dict.fromkeys((*missing, *self.missing))),
        )

    def doubting(self, *questions: Question) -> Self:
        """A copy in which these assumed values are open too."""
        return replace(self, doubts=(*self.doubts, *questions)) if questions else self

    def undermined_by(self, *lacking: str) -> Self:
        """A copy that lacks something which might help or harm, and so neither passes nor fails."""
        doubts = (Question.from_note(Note.of(entry)) for entry in lacking)
        return self.noting(missing=lacking).doubting(*doubts)

    def rekeyed(self, new_key: Callable[[str], str]) -> Self:
        """A copy whose questions name the caller's own inputs."""
        notes = [Note.of(entry) for entry in self.missing]
        keys = {each.key for each in self.doubts} | {note.key for note in notes if note.key}
        if all(new_key(key) == key for key in keys):
            return self
        return replace(
            self,
            doubts=tuple(replace(each, key=new_key(each.key)) for each in self.doubts),
            missing=tuple(note.asking(note.key and new_key(note.key)) for note in notes),
        )

    def inputs(self) -> Facts:
        """The data of the model, for the report."""
        return ()

    def findings(self) -> Facts:
        """The few figures that an engineer reads first."""
        return ()

    def drawing(self) -> Drawing:
        """The picture, in the model's coordinates. Renderers add the headline themselves."""
        return Drawing()

    def parts(self, name: str) -> "Mapping[str, Result]":
        """What a report lists for this result: itself, and any structures that it gathers."""
        return {name: self}

    def figures(self) -> tuple[tuple[str, Drawing], ...]:
        """The drawings that a report shows, each under its title."""
        return (("", self.drawing()),)

    def tables(self) -> tuple[Table, ...]:
        return ()

    def full_tables(self) -> tuple[Table, ...]:
        """For a spreadsheet: the tables with nothing shortened or summed up to fit a page."""
        return self.tables()

    def plots(self) -> tuple[Plot, ...]:
        return ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Study(Result):
    """A load or a design aid. It judges no structure, so a report leaves it out of its verdict."""
