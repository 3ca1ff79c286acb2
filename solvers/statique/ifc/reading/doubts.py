"""What stands between an element and a verdict, and which way it could move that verdict."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from statique.core.notes import Kind, Note

Effect = Literal[
    "worse",  # the truth can only be worse: no pass, but a failure stands
    "better",  # the truth can only be better: no failure, but a pass stands
    "either",  # neither
    "weight",  # a permanent load is left out: worse for what carries it, but it steadies masonry
    "grade",  # no pass, and a failure must hold in the best grade too
    "range",  # either verdict must hold at both ends of a range
]


class Doubt(Note):
    """A note whose `key` is the setting that settles it, if one does.

    topic      the same for all doubts of one cause, whichever elements they name
    target     the GlobalId that an answer must name, where the setting names elements
    stands_in  a usual value stands in for the answer, so there is a provisional verdict
    decides    it is a range whose ends were found to give different verdicts
    """

    effect: Effect
    topic: str
    target: str
    stands_in: bool
    decides: bool = False

    @classmethod
    def of(cls, entry: str, effect: Effect = "worse") -> "Doubt":
        """A solver's note names that solver's arguments, which are no settings."""
        if isinstance(entry, Doubt):
            return entry
        note = Note.of(entry)
        doubt = cls(note.kind, note.cause, note.subject)
        topic = Note(note.kind, note.cause)
        vars(doubt).update(effect=effect, topic=str(topic), target="", stands_in=False)
        return doubt

    def having(self, effect: Effect) -> "Doubt":
        doubt = Doubt(self.kind, self.cause, self.subject, self.remedy, self.key)
        vars(doubt).update(vars(self), effect=effect)
        return doubt

    def deciding(self) -> "Doubt":
        """A range whose ends give different verdicts."""
        doubt = self.having("either")
        doubt.stands_in = doubt.decides = True
        return doubt

    @property
    def bars_pass(self) -> bool:
        return self.effect not in ("better", "range")

    @property
    def bars_failure(self) -> bool:
        return self.effect in ("better", "either")

    @property
    def is_ranged(self) -> bool:
        return self.effect in ("range", "grade")


@dataclass(frozen=True)
class Cause:
    """Calling it with the names that fill the braces of its `text` makes a doubt."""

    kind: Kind
    effect: Effect
    text: str
    remedy: str = ""
    key: str = ""
    stands_in: bool = False

    def __call__(self, *names: object, key: str | None = None, target: str = "") -> Doubt:
        key = self.key if key is None else key
        doubt = Doubt(self.kind, self.text.format(*names), "", self.remedy, key)
        vars(doubt).update(
            effect=self.effect, topic=self.text, target=target, stands_in=self.stands_in
        )
        return doubt


def one_of_each(doubts: Iterable[Doubt]) -> list[Doubt]:
    """The first of each cause."""
    found: dict[str, Doubt] = {}
    for doubt in doubts:
        found.setdefault(doubt.topic, doubt)
    return list(found.values())


def relieving_none(doubts: Iterable[Doubt]) -> list[Doubt]:
    """The same doubts, for an element whose failure they cannot relieve."""
    return [d.having("worse") if d.bars_failure else d for d in doubts if d.effect != "better"]


def steadying(doubts: Iterable[Doubt]) -> list[Doubt]:
    """The same doubts, for an element that a weight may help."""
    return [d.having("either") if d.effect == "weight" else d for d in doubts]
