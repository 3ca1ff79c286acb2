"""A structure as it was read from a document, with its assumed values still free to vary."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import SimpleNamespace
from typing import Any, Generic, Self, TypeVar

from statique.core.assumed import Assumed
from statique.core.notes import Note
from statique.core.questions import Question
from statique.masonry.likeness import Likeness

M = TypeVar("M")


@dataclass(frozen=True, eq=False)
class Reading(Generic[M]):
    """`build` makes the solver's model from the object's values, and reads no document.

    `missing` is what the model may lack of the drawing, which could help or harm. `left_out` can
    only harm.
    `unused` gives the reason for each field that has no effect.
    `compared` sets the model beside its source, where that is a solid.
    """

    given: Any
    assumed: Mapping[str, Assumed]
    build: Callable[[Any], M]
    placement: Any
    notes: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    unused: Mapping[str, str] = field(default_factory=dict)
    left_out: Sequence[Question] = ()
    compared: tuple[Likeness, ...] = ()

    def model(self, changes: Mapping[str, Any]) -> M:
        return self.build(varied(self.given, self.assumed, changes))

    def with_parts(self, parts: Iterable["Part | None"]) -> Self:
        """Also with what is assumed, or missing, in the checks that it is made of."""
        assumed, missing = dict(self.assumed), list(self.missing)
        for part in filter(None, parts):
            assumed |= {f"{part.name}.{key}": each for key, each in part.assumed.items()}
            missing += part.missing
        return replace(self, assumed=assumed, missing=tuple(dict.fromkeys(missing)))


@dataclass(frozen=True, eq=False)
class Part:
    """A check that another one is made of, such as a Wall under a Bridge, by its object's name."""

    name: str
    reading: Reading[Any]
    assumed: Mapping[str, Assumed]
    missing: tuple[str, ...]

    @classmethod
    def of(cls, obj: Any, **options: Any) -> Self:
        lacking = obj.Proxy.solution(obj).result.missing
        read, label = obj.Proxy.reading(obj, **options), f'"{obj.Label}"'
        # Which checks a value enters in the whole is not what it enters in the part.
        assumed = {
            key: replace(each, what=f"{each.what} of {label}", checks=None)
            for key, each in read.assumed.items()
        }
        # A wall that has no load of its own gets one from the whole.
        notes = (
            note.led_by(f"{label}: ").asking(note.key and f"{obj.Name}.{note.key}")
            for note in map(Note.of, lacking)
            if note.key != "TopLoad"
        )
        return cls(obj.Name, read, assumed, tuple(notes))

    def model(self, values: Any) -> Any:
        """`values` are those of the whole, which holds the part's as "Wall.Strength"."""
        own = {key: getattr(values, f"{self.name}.{key}", None) for key in self.assumed}
        return self.reading.model({key: value for key, value in own.items() if value is not None})


def varied(given: Any, assumed: Mapping[str, Assumed], changes: Mapping[str, Any]) -> Any:
    """An object's values, with each assumed one at its usual value unless it is changed."""
    usual = {key: each.usual for key, each in assumed.items() if each.usual is not None}
    return SimpleNamespace(**{**vars(given), **usual, **changes})
