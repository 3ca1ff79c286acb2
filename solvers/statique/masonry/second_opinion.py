"""A pass that leans on something doubtful is tried again without it."""

from collections.abc import Callable
from typing import TypeVar

from statique.core.errors import InputError, SolveError
from statique.core.notes import Note
from statique.core.result import Result

R = TypeVar("R", bound=Result)

FEW_BLOCKS = 12
"""With fewer, a line of thrust can leave the masonry between two joints by a telling amount."""


def confirmed(result: R, without: Callable[[], Result], note: Note) -> R:
    """`result`, unless it passes and the check `without` that help does not.

    The help may be real, so that is no failure: the result lacks what `note` asks for.
    """
    if result.provisional != "pass":
        return result
    try:
        if without().provisional == "pass":
            return result
    except (InputError, SolveError):
        pass
    return result.noting(missing=(note,))


def splits(blocks: int) -> int:
    """Into how many each of so many blocks is cut, to see between their joints."""
    return 1 if blocks >= FEW_BLOCKS else -(-3 * FEW_BLOCKS // blocks)


def uncracked_blocks(what: str) -> Note:
    """`what` is both their name and the argument that counts them."""
    cause = f"it passes only if its few {what} never crack between their joints"
    return Note("geometry", cause, remedy=f"give {FEW_BLOCKS} or more", key=what)
