"""Validation of what a load or detail picks (members or nodes) and of its values for each."""

from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError


def indices(owner: str, name: str, value: Any) -> Ints:
    """One index or several, as a read-only array."""
    try:
        found = np.atleast_1d(np.array(sorted(value) if isinstance(value, set) else value))
    except (TypeError, ValueError):
        found = np.array([None])
    if found.size == 0:
        raise InputError(f"{owner}: {name} is empty, so it acts on nothing. Give one or more.")
    if found.ndim != 1 or found.dtype.kind not in "iu" or found.min() < 0:
        raise InputError(f"{owner}: {name} is not a list of indices. Give whole numbers from 0.")
    found = found.astype(np.intp, copy=False)
    found.flags.writeable = False
    return found


def existing(owner: str, kind: str, picked: Ints, count: int) -> Ints:
    """Indices that the model has; `kind` is "member" or "node"."""
    if picked.max() >= count:
        raise InputError(
            f"{owner} refers to {kind} {picked.max()}, which does not exist. "
            f"Give {kind}s from 0 to {count - 1}."
        )
    return picked


def _each(owner: str, name: str, value: Any, count: int, shape: tuple[int, ...]) -> Floats:
    try:
        shared = np.ndim(value) <= len(shape)
    except ValueError:
        shared = True
    full = (count, *shape)
    return np.broadcast_to(validate.array(owner, name, value, shape if shared else full), full)


def numbers(owner: str, name: str, value: Any, count: int) -> Floats:
    """One number for all, or one each: (count,)."""
    if value is None or isinstance(value, float | int | str):
        return np.full(count, validate.finite(owner, name, value))
    return _each(owner, name, value, count, ())


def vectors(owner: str, name: str, value: Any, count: int) -> Floats:
    """One vector for all, or one each: (count, 3)."""
    return _each(owner, name, value, count, (3,))


def fractions(owner: str, name: str, value: Any, count: int) -> Floats:
    """Positions along members, from 0 to 1."""
    found = numbers(owner, name, value, count)
    outside = np.abs(found - 0.5) > 0.5 + 1e-9
    if outside.any():
        raise InputError(
            f"{owner}: {name} is {found[outside][0]:g}, which is off the member. "
            "Give a fraction of its length, from 0 to 1."
        )
    return np.clip(found, 0, 1)


def direction(owner: str, name: str, value: Any) -> Floats:
    """A unit vector."""
    found = validate.array(owner, name, value, (3,))
    if not found.any():
        raise InputError(f"{owner}: {name} is zero. Give a direction.")
    return found / np.linalg.norm(found)
