"""The two faces of a ring laid along a curve, mitred where the curve has a kink."""

import math
from itertools import pairwise

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError
from statique.core.geometry import cross, left_normal, lengths, place, turning_angles
from statique.masonry.survey import faired

_FAN = 12  # points that prolong a face past a kink


def kinks(curve: Floats) -> Ints:
    """The points where a polyline turns sharply, or far more than it does on either side."""
    turn = np.degrees(np.abs(turning_angles(curve)))
    beside = np.minimum(np.r_[turn[1:], np.inf], np.r_[np.inf, turn[:-1]])
    return 1 + np.flatnonzero((turn > 12) | ((turn > 1.5) & (turn > 8 * beside)))


def tangents(curve: Floats) -> Floats:
    """Unit tangents at the points of a smooth polyline; exact where they lie on a circle."""
    steps = np.diff(curve, axis=0)
    size = lengths(steps)[:, None]
    along = steps / size
    if len(steps) == 1:
        return np.vstack([along, along])
    inner = along[:-1] * size[1:] + along[1:] * size[:-1]
    # A chord far longer than its neighbour is a straight run that a curve joins.
    inner = np.where(size[:-1] > 8 * size[1:], along[:-1], inner)
    inner = np.where(size[1:] > 8 * size[:-1], along[1:], inner)
    inner /= lengths(inner)[:, None]
    first, last = (2 * (inner[i] @ along[i]) * along[i] - inner[i] for i in (0, -1))
    return np.vstack([first, inner, last])


def faces(curve: Floats, offsets: tuple[Floats, Floats]) -> tuple[Floats, Floats, Ints, Ints]:
    """Two faces at the given offsets to the left of each point, paired point for point.

    Also returns the curve's point behind each pair, and the pairs that are mitres.
    The faces of a surveyed curve have its every bump, laid off square to its general run.
    """
    if (smooth := faired(curve)) is None:
        return _faces(curve, offsets)
    inner, outer, source, mitres = _faces(smooth, offsets)
    for face in (inner, outer):
        steps = lengths(np.diff(face, axis=0)) > 0
        free = np.r_[True, steps] & np.r_[steps, True]  # not gathered into a mitre
        face[free] += (curve - smooth)[source[free]]
    return inner, outer, source, mitres


def _faces(curve: Floats, offsets: tuple[Floats, Floats]) -> tuple[Floats, Floats, Ints, Ints]:
    ends = [0, *kinks(curve), len(curve) - 1]
    runs = [np.arange(first, last + 1) for first, last in pairwise(ends)]
    normals = [left_normal(tangents(curve[run])) for run in runs]
    source = [runs[0]]
    for run in runs[1:]:
        source += [np.full(2 * _FAN + 1, run[0]), run]
    starts = np.cumsum([len(part) for part in source])
    inner, outer = (_face(curve, runs, normals, offset) for offset in offsets)
    return inner, outer, np.concatenate(source), starts[:-1:2] + _FAN


def _face(curve: Floats, runs: list[Ints], normals: list[Floats], offset: Floats) -> Floats:
    pieces = [
        curve[run] + offset[run, None] * normal for run, normal in zip(runs, normals, strict=True)
    ]
    parts = [pieces[0]]
    for index, run in enumerate(runs[1:]):
        # Where the thickness varies, a face does not run parallel to the curve.
        arriving, leaving = tangents(pieces[index][-3:])[-1], tangents(pieces[index + 1][:3])[0]
        turn = math.atan2(abs(float(cross(arriving, leaving))), arriving @ leaving)
        opening = float(lengths(pieces[index + 1][0] - pieces[index][-1]))
        reach = 1.5 * opening / max(math.cos(turn / 2), 0.07)
        before = np.vstack([parts.pop(), _prolonged(pieces[index], arriving, reach)])
        after = np.vstack(
            [_prolonged(pieces[index + 1][::-1], -leaving, reach)[::-1], pieces[index + 1]]
        )
        mitre = _trim(before, after, curve[run[0]], reach + abs(offset[run[0]]))
        parts += [before, mitre[None], after]
    return np.vstack(parts)


def _prolonged(piece: Floats, heading: Floats, reach: float) -> Floats:
    """Points that carry a piece on from its end, at the curvature it has there."""
    chord = piece[-1] - piece[-2]
    curvature = 2 * float(cross(chord, heading)) / (chord @ chord) if chord.any() else 0.0
    along = np.linspace(0, reach, _FAN + 1)[1:]
    swing = np.clip(curvature * along, -math.pi / 2, math.pi / 2) / 2
    directions = np.cos(swing)[:, None] * heading + np.sin(swing)[:, None] * left_normal(heading)
    return piece[-1] + (along * np.sinc(swing / math.pi))[:, None] * directions


def _trim(before: Floats, after: Floats, kink: Floats, reach: float) -> Floats:
    """Collapses, in place, what two pieces have beyond their crossing, and returns that point."""
    if reach == 0:
        return kink
    near = [
        np.flatnonzero(np.minimum(lengths(p[:-1] - kink), lengths(p[1:] - kink)) <= 1.01 * reach)
        for p in (before, after)
    ]
    first, second = np.diff(before, axis=0)[near[0], None], np.diff(after, axis=0)[None, near[1]]
    gap = after[None, near[1]] - before[near[0], None]
    with np.errstate(divide="ignore", invalid="ignore"):
        along_first, along_second = (cross(gap, v) / cross(first, second) for v in (second, first))
    hits = np.argwhere(np.maximum(np.abs(along_first - 0.5), np.abs(along_second - 0.5)) <= 0.5001)
    if not len(hits):
        raise InputError(
            f"Vault: the ring is too thick to turn the corner at {place(kink)}. "
            "Reduce the thickness, or draw both faces."
        )
    i, j = hits[0]
    mitre = before[near[0][i]] + along_first[i, j] * first[i, 0]
    before[near[0][i] + 1 :], after[: near[1][j] + 1] = mitre, mitre
    return mitre
