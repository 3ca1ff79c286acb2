"""Keeps what was read from a shape, so that editing a load meshes nothing."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar

from statique import InputError
from statique_freecad.readers.shapes import as_array

T = TypeVar("T")


def remembered(most: int) -> Callable[[Callable[..., T]], Callable[..., T]]:
    """By the corners, edges and faces of the first argument, and the values of the others."""

    def decorate(read: Callable[..., T]) -> Callable[..., T]:
        known: dict[Hashable, T | str] = {}

        @wraps(read)
        def remembering(shape: Any, *others: Hashable) -> T:
            corners = as_array(vertex.Point for vertex in shape.Vertexes).tobytes()
            if (key := (corners, shape.Length, shape.Area, *others)) not in known:
                if len(known) > most:
                    known.clear()
                try:
                    known[key] = read(shape, *others)
                except InputError as error:
                    known[key] = str(error)
            if isinstance(found := known[key], str):
                raise InputError(found)
            return found

        return remembering

    return decorate
