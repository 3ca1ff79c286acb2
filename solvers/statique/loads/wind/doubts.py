"""A failure must not rest on coefficients that only stand in for the shape's own."""

from dataclasses import replace

from statique.core.doubts import Variable, Variables
from statique.core.notes import Note
from statique.core.result import Result
from statique.core.usual_values import WIND_COEFFICIENTS

_STOOD_IN = ("wind.coefficients", "wind.base_height")


def stand_in_doubts(usual: Result) -> Variables:
    """For a model with a `wind`. A pass is already withheld, by what the wind lacks."""
    keys = [note.key for note in map(Note.of, usual.missing) if note.key in _STOOD_IN]
    if not keys or usual.provisional != "fail":
        return {}
    return {keys[0]: Variable(WIND_COEFFICIENTS, lambda model, _: [replace(model, wind=None)])}
