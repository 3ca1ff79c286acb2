"""IFC curves as polylines in metres. Arcs get a point every `STEP`."""

import math

import numpy as np
from numpy.typing import ArrayLike

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import moved
from statique.ifc.reading.findings import Entity
from statique.ifc.reading.placements import axis_matrix, direction_of, point_of
from statique.ifc.reading.units import Units, number_in, plain

STEP = math.radians(3.75)


def curve_points(curve: Entity, units: Units) -> Floats:
    """The points (n, 2) of a plane curve or (n, 3) of a spatial one."""
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return np.array([point[0] for point in curve[0]], dtype=float) * units.length
    if kind == "IfcIndexedPolyCurve":
        return _indexed(curve, units)
    if kind == "IfcTrimmedCurve":
        return _trimmed(curve, units)
    if curve.is_a("IfcConic"):
        return _conic(curve, units, 0.0, 2 * math.pi)
    if curve.is_a("IfcBSplineCurve") and hasattr(curve, "Knots"):
        return _spline(curve, units)
    if curve.is_a("IfcCompositeCurve") and all(hasattr(s, "SameSense") for s in curve.Segments):
        runs = [curve_points(s.ParentCurve, units)[:: 1 if s.SameSense else -1] for s in curve[0]]
        return chained(runs)
    raise InputError(f"a curve of the class {kind} is not understood")


def chained(runs: list[Floats]) -> Floats:
    """Runs of points joined end to end, each turned round where it was written backwards."""
    joined = runs[0]
    if len(runs) > 1:
        gaps = np.linalg.norm(joined[[0, -1], None] - runs[1][[0, -1]], axis=2).min(axis=1)
        joined = joined[::-1] if gaps[0] < gaps[1] - 1e-6 else joined
    parts = [joined]
    for run in runs[1:]:
        first, last = np.linalg.norm(run[[0, -1]] - parts[-1][-1], axis=1)
        run = run[::-1] if last < first - 1e-6 else run
        parts.append(run[1:] if min(first, last) < 1e-6 and len(run) > 1 else run)
    return np.vstack(parts)


def _angles(start: float, sweep: float) -> Floats:
    return start + np.linspace(0, sweep, max(2, math.ceil(abs(sweep) / STEP - 1e-6)) + 1)


def arc_through(start: ArrayLike, middle: ArrayLike, end: ArrayLike) -> Floats:
    """The circular arc through three points, or the straight line where they lie on one."""
    a, b, c = np.array([start, middle, end], dtype=float)
    chords = np.array([b - a, c - a])
    gram = chords @ chords.T
    if np.linalg.det(gram) <= 1e-12 * gram[0, 0] * gram[1, 1]:
        return np.array([a, c])
    centre = a + np.linalg.solve(gram, np.diag(gram) / 2) @ chords
    x = a - centre
    y = max(chords - np.outer(chords @ x, x) / (x @ x), key=lambda side: side @ side)
    y = y * math.sqrt((x @ x) / (y @ y))
    to_b, to_c = (math.atan2((p - centre) @ y, (p - centre) @ x) % math.tau for p in (b, c))
    angles = _angles(0.0, to_c if to_b < to_c else to_c - math.tau)
    return centre + np.outer(np.cos(angles), x) + np.outer(np.sin(angles), y)


def _indexed(curve: Entity, units: Units) -> Floats:
    points = np.array(curve.Points.CoordList, dtype=float) * units.length
    if not curve.Segments:
        return points
    runs = []
    for segment in curve.Segments:
        run = points[np.array(plain(segment)) - 1]
        runs.append(arc_through(*run) if segment.is_a("IfcArcIndex") else run)
    return chained(runs)


def _radii(conic: Entity, units: Units) -> Floats:
    return np.array([conic[1], conic[len(conic) - 1]]) * units.length


def _conic(conic: Entity, units: Units, start: float, sweep: float) -> Floats:
    angles = _angles(start, sweep)
    flat = np.column_stack([np.cos(angles), np.sin(angles)]) * _radii(conic, units)
    points = moved(np.pad(flat, ((0, 0), (0, 1))), axis_matrix(conic.Position, units.length))
    return points[:, : len(conic.Position.Location[0])]


def _trim(curve: Entity, trims: tuple[Entity, ...], units: Units) -> Floats | float:
    """One end of a trimmed curve: a point where there is one, as its units are beyond doubt."""
    points = [point_of(t, units.length) for t in trims if t.is_a("IfcCartesianPoint")]
    parameters = [p for t in trims if not t.id() and (p := number_in(t)) is not None]
    if not (points or parameters):
        raise InputError(f"the curve #{curve.id()} has no trim")
    return points[0] if points else parameters[0]


def _trimmed(curve: Entity, units: Units) -> Floats:
    basis = curve.BasisCurve
    ends = [_trim(curve, trims, units) for trims in (curve.Trim1, curve.Trim2)]
    if basis.is_a("IfcLine"):
        step = direction_of(basis.Dir.Orientation) * basis.Dir.Magnitude * units.length
        origin = point_of(basis.Pnt, units.length)
        points = [origin + end * step if isinstance(end, float) else end for end in ends]
        return np.array(points)[:, : len(basis.Pnt[0])]
    if not basis.is_a("IfcConic"):
        raise InputError(f"a trimmed {basis.is_a()} is not understood")
    inverse = np.linalg.inv(axis_matrix(basis.Position, units.length))

    def angle(end: Floats | float) -> float:
        if isinstance(end, float):
            return end * units.angle
        x, y = moved(end, inverse)[:2] / _radii(basis, units)
        return math.atan2(y, x)

    start, stop = map(angle, ends)
    sense = 1 if curve.SenseAgreement else -1
    sweep = (sense * (stop - start)) % math.tau
    return _conic(basis, units, start, sense * (sweep if sweep > 1e-9 else math.tau))


def _spline(curve: Entity, units: Units) -> Floats:
    from scipy.interpolate import BSpline

    points = np.array([point[0] for point in curve.ControlPointsList]) * units.length
    weights = np.array(getattr(curve, "WeightsData", None) or np.ones(len(points)))[:, None]
    knots, degree = np.repeat(curve.Knots, curve.KnotMultiplicities), curve.Degree
    spline = BSpline(knots, np.hstack([points * weights, weights]), degree)
    found = spline(np.linspace(knots[degree], knots[-degree - 1], 8 * len(points) + 1))
    return found[:, :-1] / found[:, -1:]
