"""Many low-degree polynomials at once. The first axis holds the coefficients, constant first."""

import numpy as np
from numpy.typing import ArrayLike

from statique.core.arrays import Floats

_MOST_ITERATIONS = 60


def evaluate(coefficients: Floats, t: ArrayLike) -> Floats:
    value = coefficients[-1] * t
    for coefficient in coefficients[-2:0:-1]:
        value += coefficient
        value *= t
    value += coefficients[0]
    return value


def _ranks(count: int, like: Floats) -> Floats:
    return np.arange(1.0, count + 1).reshape(-1, *[1] * (like.ndim - 1))


def derivative(coefficients: Floats) -> Floats:
    return coefficients[1:] * _ranks(len(coefficients) - 1, coefficients)


def integral(coefficients: Floats) -> Floats:
    """The antiderivative that vanishes at zero."""
    raised = coefficients / _ranks(len(coefficients), coefficients)
    return np.concatenate([np.zeros_like(raised[:1]), raised])


def shift(coefficients: Floats, t: Floats) -> Floats:
    """Moves each polynomial's origin to `t`, in place."""
    degree = len(coefficients) - 1
    for lowest in range(degree):
        for power in range(degree - 1, lowest - 1, -1):
            coefficients[power] += t * coefficients[power + 1]
    return coefficients


def sign_changes(coefficients: Floats, widths: Floats) -> Floats:
    """Rising points from 0 to the width, both included, between which the sign is constant.

    There are degree + 2 of them, so some repeat, or lie where the sign does not change.
    """
    points = np.empty((len(coefficients) + 1, *widths.shape))
    points[0], points[-1] = 0.0, widths
    if len(coefficients) == 3:
        points[1], points[2] = _quadratic_roots(coefficients, widths)
        return points
    turns = turning_points(coefficients, widths)
    values = evaluate(coefficients, turns)
    values[np.abs(values) <= 1e-13 * np.abs(values).max(axis=0)] = 0.0
    points[1:-1] = turns[:-1]
    crossed = np.nonzero(np.sign(values[:-1]) * np.sign(values[1:]) < 0)
    points[1:-1][crossed] = _bracketed_roots(
        np.array([coefficient[crossed[1:]] for coefficient in coefficients]),
        (turns[:-1][crossed], turns[1:][crossed]),
        (values[:-1][crossed], values[1:][crossed]),
    )
    return points


def turning_points(coefficients: Floats, widths: Floats) -> Floats:
    """Rising points from 0 to the width, both included, between which it is monotonic."""
    return sign_changes(derivative(coefficients), widths)


def _quadratic_roots(coefficients: Floats, widths: Floats) -> tuple[Floats, Floats]:
    """In the form that survives a vanishing square term; fmax turns "no root" into 0."""
    c, b, a = coefficients
    with np.errstate(all="ignore"):
        q = -0.5 * (b + np.copysign(np.sqrt(b * b - 4 * a * c), b))
        one, other = (np.minimum(np.fmax(root, 0.0), widths) for root in (q / a, c / q))
    return np.minimum(one, other), np.maximum(one, other)


def _bracketed_roots(
    coefficients: Floats, bracket: tuple[Floats, Floats], values: tuple[Floats, Floats]
) -> Floats:
    """Newton's method, which bisects whenever it would leave the bracket."""
    low, high = bracket
    close_enough = 1e-8 * (high - low)
    slope, rising = derivative(coefficients), values[1] > 0
    t = low + (high - low) * values[0] / (values[0] - values[1])
    with np.errstate(all="ignore"):
        for _ in range(_MOST_ITERATIONS):
            value = evaluate(coefficients, t)
            beyond = (value > 0) == rising
            low, high = np.where(beyond, low, t), np.where(beyond, t, high)
            guess = t - value / evaluate(slope, t)
            before, t = t, np.where((guess >= low) & (guess <= high), guess, (low + high) / 2)
            if (np.abs(t - before) <= close_enough).all():
                break
    return t
