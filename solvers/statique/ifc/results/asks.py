"""A question about a model, with the blanks in the settings that answer it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from statique.core.questions import Question
from statique.core.units import Measure, Phrase, Quantity
from statique.ifc.reading.settings import Entry


@dataclass(frozen=True, eq=False)
class Blank:
    """One value to give: a quantity of some `measure`, or one of the `choices`.

    paths   where it goes in the settings; several where it is said of several elements
    usual   what is proposed, in SI; None where nothing is
    listed  the names that a yes adds to the list at its path
    kept    what a wildcard gave the same material, and its own entry would otherwise hide
    """

    label: str
    paths: tuple[tuple[str, ...], ...]
    usual: Any = None
    measure: Measure | None = None
    choices: Mapping[Any, str] = field(default_factory=dict)
    listed: tuple[str, ...] = ()
    kept: tuple[Entry, ...] = ()

    def entries(self, value: Any) -> list[Entry]:
        return [(path, list(self.listed) if self.listed else value) for path in self.paths]

    def shown(self, value: Any) -> str | Quantity:
        return Quantity(value, self.measure) if self.measure else self.choices[value]


@dataclass(frozen=True, eq=False, kw_only=True)
class Ask(Question):
    """`why` says what the usual values stand for."""

    blanks: tuple[Blank, ...]
    why: str = ""

    @property
    def proposed(self) -> dict[Blank, Any]:
        return {blank: blank.usual for blank in self.blanks if blank.usual is not None}


def entries_of(answers: Iterable[tuple[Blank, Any]]) -> list[Entry]:
    """What some answers write into the settings."""
    given = list(answers)
    kept = (entry for blank, _ in given for entry in blank.kept)
    return [*kept, *(entry for blank, value in given for entry in blank.entries(value))]


def in_words(answers: Mapping[Blank, Any], labelled: bool) -> Phrase:
    words: list[str | Quantity] = []
    for blank, value in answers.items():
        words += [", " * bool(words) + f"{blank.label.lower()} " * labelled, blank.shown(value)]
    return tuple(words)
