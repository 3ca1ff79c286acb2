"""What a result says besides its checks, as values that logic can read without reading English."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, Self

from statique.core.checks import Check
from statique.core.units import SI, Phrase, UnitSystem, pieces, spell

Kind = Literal[
    "geometry",  # the model may not be the drawing
    "section",
    "material",
    "weight",  # self-weight, or what an element passes down
    "load",
    "wind",
    "support",
    "restraint",  # against buckling
    "joint",
    "ground",
    "stability",  # a mechanism, or a buckling factor
    "rule",  # no design rule covers it
    "file",
    "other",
]


class Note(str):
    """One entry of a result's lists. As a string it reads "cause (subject): remedy", in SI.

    kind     what it is about
    subject  the members, nodes or elements concerned
    key      the argument, property or setting that the remedy names, if there is one
    """

    kind: Kind
    cause: Phrase
    subject: str
    remedy: str
    key: str

    def __new__(
        cls, kind: Kind, cause: Phrase, subject: str = "", remedy: str = "", key: str = ""
    ) -> Self:
        note = super().__new__(cls, _worded(cause, subject, remedy, SI))
        vars(note).update(kind=kind, cause=cause, subject=subject, remedy=remedy, key=key)
        return note

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.kind, self.cause, self.subject, self.remedy, self.key

    @classmethod
    def of(cls, entry: str) -> "Note":
        """Plain text is a note of no particular kind."""
        return entry if isinstance(entry, Note) else cls("other", entry)

    def about(self, subject: str) -> "Note":
        return Note(self.kind, self.cause, subject, self.remedy, self.key)

    def asking(self, key: str) -> "Note":
        return Note(self.kind, self.cause, self.subject, self.remedy, key)

    def led_by(self, lead: str) -> "Note":
        """The same note behind a few words, such as the name of its structure."""
        return Note(self.kind, (lead, *pieces(self.cause)), self.subject, self.remedy, self.key)

    def text(self, units: UnitSystem = SI) -> str:
        return _worded(self.cause, self.subject, self.remedy, units)


def _worded(cause: Phrase, subject: str, remedy: str, units: UnitSystem) -> str:
    return spell(cause, units) + f" ({subject})" * bool(subject) + f": {remedy}" * bool(remedy)


def spelled(entries: Iterable[str], units: UnitSystem) -> list[str]:
    """A list of a result, in the reader's units."""
    return [Note.of(entry).text(units) for entry in entries]


@dataclass
class Notes:
    """Gathers the lists of a result while it is worked out."""

    checks: list[Check] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def take(self, other: object) -> None:
        """Adds whichever of the lists another result, or a load, has."""
        for name, entries in vars(self).items():
            entries += getattr(other, name, ())

    def lists(self, *names: str) -> dict[str, Any]:
        """All the lists, or the named ones, each entry once: keywords for a result."""
        return {name: tuple(dict.fromkeys(getattr(self, name))) for name in names or vars(self)}
