"""Values and exact extremes of many polynomials on (-1, 1); coefficients are (..., order, k)."""

from typing import NamedTuple

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.frames.analysis.pieces import MemberPieces

_BRACKETS = 16


def evaluate(coefficients: Floats, x: Floats) -> Floats:
    """By Horner's rule; `x` broadcasts against (..., k)."""
    value = coefficients[..., -1, :] + 0 * x
    for power in range(coefficients.shape[-2] - 2, -1, -1):
        value *= x
        value += coefficients[..., power, :]
    return value


def _candidates(coefficients: Floats) -> Floats:
    """(4, pieces, k): both ends, and the stationary points with the least and greatest value."""
    order = coefficients.shape[1]
    slope = coefficients[:, 1:] * np.arange(1, order)[:, None]
    inner = _roots_of_quadratics(slope) if order == 4 else _best_roots(coefficients, slope)
    ends = np.ones(inner[:1].shape)
    return np.concatenate([-ends, ends, inner])


def _roots_of_quadratics(slope: Floats) -> Floats:
    c, b, a = slope.swapaxes(0, 1)
    q = -(b + np.copysign(np.sqrt(np.maximum(b * b - 4 * a * c, 0)), b)) / 2
    roots = np.full((2, *q.shape), -1.0)
    np.divide(c, q, out=roots[0], where=np.abs(c) < np.abs(q))
    np.divide(q, a, out=roots[1], where=np.abs(q) < np.abs(a))
    return roots


def _best_roots(coefficients: Floats, slope: Floats) -> Floats:
    grid = np.linspace(-1, 1, _BRACKETS + 1)
    signs = np.sign(np.vander(grid, slope.shape[1], increasing=True) @ slope)
    piece, cell, column = np.nonzero(signs[:, 1:] != signs[:, :-1])
    own, sign = slope[piece, :, column].T, signs[piece, cell, column]
    x, step = grid[cell] + 1 / _BRACKETS, 1 / _BRACKETS
    for _ in range(30):
        step /= 2
        x += np.where(np.sign(evaluate(own, x)) == sign, step, -step)
    order = np.argsort(evaluate(coefficients[piece, :, column].T, x))
    roots = np.full((2, len(slope), slope.shape[2]), -1.0)
    for root, rank in zip(roots, (order[::-1], order), strict=True):
        root[piece[rank], column[rank]] = x[rank]  # the last written wins
    return roots


def force_powers(pieces: MemberPieces, values: Floats) -> Floats:
    """Polynomials through section forces: cubics where every member is prismatic."""
    return pieces.powers(values)[:, : 4 if pieces.order == 6 else None]


class Places(NamedTuple):
    """Points on members. Naming the piece keeps the two sides of a point load apart."""

    piece: Ints
    x: Floats
    at: Floats

    @classmethod
    def of(cls, pieces: MemberPieces, members: Ints, at: Floats) -> "Places":
        piece = pieces.find(members, at)
        start, end = pieces.start[piece], pieces.end[piece]
        x = np.asarray((2 * at - start - end) / (end - start))
        return cls(piece, x, np.broadcast_to(at, x.shape))

    def read(self, coefficients: Floats) -> Floats:
        """(..., k): every polynomial at each place."""
        powers = np.vander(self.x.ravel(), coefficients.shape[1], increasing=True)
        values = powers[:, None] @ coefficients[self.piece.ravel()]
        return values.reshape(*self.x.shape, -1)


def peaks(pieces: MemberPieces, coefficients: Floats) -> tuple[Floats, Places]:
    """(2, members, k): the least and the greatest of each polynomial over each member."""
    x = _candidates(coefficients)
    signs = np.array([-1.0, 1.0])[:, None, None]
    values = evaluate(coefficients, x)
    best = np.stack([values.argmin(axis=0), values.argmax(axis=0)])
    value, x = signs * np.take_along_axis(values, best, 0), np.take_along_axis(x, best, 0)
    piece = np.broadcast_to(np.arange(value.shape[1])[:, None], value.shape)
    if len(pieces.first) < len(pieces.owner):
        peak = np.maximum.reduceat(value, pieces.first, axis=1)
        piece = np.where(value < peak[:, pieces.owner], len(pieces.owner) - 1, piece)
        piece = np.minimum.reduceat(piece, pieces.first, axis=1)
        value, x = peak, np.take_along_axis(x, piece, axis=1)
    at = (pieces.start[piece] * (1 - x) + pieces.end[piece] * (1 + x)) / 2
    return signs * value, Places(piece, x, at)
