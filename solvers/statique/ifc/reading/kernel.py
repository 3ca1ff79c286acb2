"""Keeps ifcopenshell's geometry kernel off standard output, which may be carrying JSON."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from statique.ifc.reading.opening import toolkit


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()
    with suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).fflush(None)


@contextmanager
def quiet_kernel() -> Iterator[None]:
    """Discards what the kernel prints on standard output, which it does below Python's level."""
    _flush()
    try:
        kept = os.dup(1)
    except OSError:  # a windowed program has no standard output
        yield
        return
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        _flush()
        os.dup2(kept, 1)
        os.close(kept)
        toolkit().get_log()
