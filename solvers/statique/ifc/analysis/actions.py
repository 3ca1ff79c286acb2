"""The forces of an IfcStructuralAction: in SI, in world directions and for each true metre.

Nothing here knows the frame, so these totals are the file's own.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import moved
from statique.ifc.analysis.items import Items
from statique.ifc.analysis.surfaces import plane_of, sampled
from statique.ifc.analysis.topology import TOLERANCE, Path
from statique.ifc.reading.findings import Entity
from statique.ifc.reading.model import Model
from statique.ifc.reading.placements import axis_matrix, point_of
from statique.ifc.reading.units import number_in

_SHAPES = {"SINUS": lambda t: np.sin(np.pi * t), "PARABOLA": lambda t: 4 * t * (1 - t)}


@dataclass(frozen=True, eq=False)
class Run:
    """A force for each metre, varying linearly between two stations of the loaded line."""

    start: float
    end: float
    first: Floats
    last: Floats

    @property
    def total(self) -> Floats:
        return (self.first + self.last) / 2 * (self.end - self.start)

    def at(self, station: float) -> Floats:
        share = (station - self.start) / (self.end - self.start)
        return self.first + share * (self.last - self.first)


@dataclass(frozen=True, eq=False)
class Forces:
    """`wrenches` (n, 6) are forces and moments at `points` (n, 3); `runs` lie on `path`."""

    points: Floats = field(default_factory=lambda: np.empty((0, 3)))
    wrenches: Floats = field(default_factory=lambda: np.empty((0, 6)))
    runs: tuple[Run, ...] = ()
    path: Path | None = None

    @property
    def total(self) -> Floats:
        return sum((run.total for run in self.runs), self.wrenches[:, :3].sum(axis=0))


def components(model: Model, load: Entity, *measures: str) -> Floats:
    """Three values of an IfcStructuralLoad for each measure. Those unset are zero."""
    scales = np.repeat([model.units.scale(measure) for measure in measures], 3)
    return np.array([load[1 + i] or 0.0 for i in range(len(scales))], dtype=float) * scales


def turned(axes: Floats, six: Floats) -> Floats:
    """Two vectors, given along the columns of `axes`, in world directions."""
    return (six.reshape(2, 3) @ axes.T).ravel()


def is_local(action: Entity) -> bool:
    return bool(action.GlobalOrLocal == "LOCAL_COORDS")


def _is_projected(action: Entity) -> bool:
    return getattr(action, "ProjectedOrTrue", None) == "PROJECTED_LENGTH" and not is_local(action)


def forces_of(items: Items, action: Entity, target: Entity) -> Forces:
    """Raises `InputError` for a load that is not understood."""
    load = action.AppliedLoad
    first = load.Values[0] if load.is_a("IfcStructuralLoadConfiguration") else load
    if first.is_a("IfcStructuralLoadPlanarForce"):
        return _on_area(items, action, target)
    if load.is_a("IfcStructuralLoadSingleForce"):
        return _at_point(items, action, target)
    if first.is_a("IfcStructuralLoadLinearForce") or first.is_a("IfcStructuralLoadSingleForce"):
        return _on_line(items, action, target)
    raise InputError(f"an {first.is_a()} is not understood")


def _directions(items: Items, action: Entity, target: Entity, point: Floats) -> Floats:
    """The directions of the action's x, y and z at a point, as columns."""
    if not is_local(action):
        return items.topology.axes
    key = target.id() if target else None
    if key in items.members:
        member = items.members[key]
        return member.axes(member.path.nearest(point)[0])
    if key in items.nodes:
        own = axis_matrix(getattr(target, "ConditionCoordinateSystem", None), 1.0)
        return (items.topology.placement(target) @ own)[:3, :3]
    if key in items.surfaces:
        planes = [p for p in target.file.traverse(target.Representation, 4) if p.is_a("IfcPlane")]
        if not planes:
            return plane_of(items.surfaces[key].faces[0])[1].T
        return (items.topology.placement(target) @ axis_matrix(planes[0].Position, 1.0))[:3, :3]
    raise InputError("its local axes are not known")


def _at_point(items: Items, action: Entity, target: Entity) -> Forces:
    key = target.id() if target else None
    point = items.nodes[key].point if key in items.nodes else items.topology.point(action)
    if point is None and action.ObjectPlacement is not None:
        point = items.model.placement(action)[:3, 3]
        if key in items.members:
            point = _placed_on(items.model, items.members[key].path, action, point)
    point = np.full(3, np.nan) if point is None else point
    wrench = components(items.model, action.AppliedLoad, "force", "moment")
    return Forces(point[None], turned(_directions(items, action, target, point), wrench)[None])


def _placed_on(model: Model, path: Path, action: Entity, world: Floats) -> Floats:
    """Some exporters place a point load by its distance along the member."""
    along, *across = axis_matrix(action.ObjectPlacement[1], model.units.length)[:3, 3]
    if any(across) or not 0 <= along <= path.length + TOLERANCE:
        return world
    if path.nearest(world)[1] <= TOLERANCE and model.file.schema != "IFC2X3":
        return world
    model.assume("A point load placed at (x, 0, 0) is taken as x along its member.")
    return path.at(along)


def _on_line(items: Items, action: Entity, target: Entity) -> Forces:
    model, key = items.model, target.id() if target else None
    own = items.topology.path(action)
    path = items.members[key].path if key in items.members else own
    path = path or (items.topology.path(target) if target else None)
    if path is None:
        raise InputError("it has no line to act on")
    extent = own or path
    loads, places = _spaced(items, action, extent)
    if max(places) > extent.length * 1.001 + TOLERANCE or min(places) < -TOLERANCE:
        raise InputError(f"it reaches {max(places):.4g} m along a line of {extent.length:.4g} m")
    stations = [path.nearest(extent.at(place))[0] for place in places] if own else places
    stations = np.clip(stations, 0, path.length).tolist()
    if loads[0].is_a("IfcStructuralLoadLinearForce"):
        drawn, covered = np.ptp(places), np.ptp(stations)
        if covered < 0.99 * drawn - TOLERANCE:
            raise InputError(f"only {covered:.4g} m of its {drawn:.4g} m lie along its member")

    def directed(six: Floats, station: float) -> Floats:
        axes = _directions(items, action, target, path.at(station))
        if _is_projected(action):
            six = six * np.tile(np.sqrt(np.maximum(1 - (path.tangent(station) @ axes) ** 2, 0)), 2)
        return turned(axes, six)

    if loads[0].is_a("IfcStructuralLoadSingleForce"):
        wrenches = [
            turned(
                _directions(items, action, target, path.at(station)),
                components(model, load, "force", "moment"),
            )
            for load, station in zip(loads, stations, strict=True)
        ]
        return Forces(path.at(stations), np.array(wrenches))
    values = np.array([components(model, load, "line load", "line moment") for load in loads])
    if shape := _SHAPES.get(getattr(action, "PredefinedType", None) or ""):
        steps = np.linspace(0, 1, 65)
        stations = (stations[0] + steps * (stations[-1] - stations[0])).tolist()
        values = np.outer(shape(steps), values[0])
    runs, points, couples = [], [], []
    for (a, first), (b, last) in pairwise(zip(stations, values, strict=True)):
        whole = Run(a, b, first, last) if a < b else Run(b, a, last, first)
        inner = path.stations[(path.stations > whole.start) & (path.stations < whole.end)]
        # A moment for each metre becomes a row of couples.
        even = np.linspace(whole.start, whole.end, 17 if values[:, 3:].any() else 2)
        for start, end in pairwise(np.union1d(even, inner).tolist()):
            middle = (start + end) / 2
            ends = [directed(whole.at(station), middle) for station in (start, end)]
            runs.append(Run(start, end, ends[0][:3], ends[1][:3]))
            if values[:, 3:].any():
                points.append(path.at(middle))
                couples.append(np.r_[0, 0, 0, (ends[0] + ends[1])[3:] / 2 * (end - start)])
    return Forces(np.reshape(points, (-1, 3)), np.reshape(couples, (-1, 6)), tuple(runs), path)


def _spaced(items: Items, action: Entity, extent: Path) -> tuple[list[Entity], list[float]]:
    """The values of a line load, and their distances along its own extent."""
    load, scale = action.AppliedLoad, items.model.units.length
    places: list[float] = []
    if load.is_a("IfcStructuralLoadConfiguration"):
        loads = list(load.Values)
        places = [location[0] * scale for location in load.Locations or ()]
    else:
        loads = [load, *getattr(action, "SubsequentAppliedLoads", ())]
        if aspect := getattr(action, "VaryingAppliedLoadLocation", None):
            marks = [item for shape in aspect.ShapeRepresentations for item in shape.Items]
            places = _marked(items, action, marks, extent)
    if len(loads) == 1 and loads[0].is_a("IfcStructuralLoadLinearForce"):
        return loads * 2, [0.0, extent.length]
    if places and len(places) != len(loads):
        raise InputError(f"it has {len(loads)} values for {len(places)} locations")
    return loads, places or np.linspace(0, extent.length, len(loads)).tolist()


def _marked(items: Items, action: Entity, marks: list[Entity], extent: Path) -> list[float]:
    scale = items.model.units.length
    if all(mark.is_a("IfcPointOnCurve") for mark in marks):
        given = [number_in(mark.PointParameter) or 0.0 for mark in marks]
        return [p * (extent.length if max(given) <= 1 else scale) for p in given]
    points = (point_of(getattr(mark, "VertexGeometry", mark), scale) for mark in marks)
    return [extent.nearest(moved(p, items.topology.placement(action)))[0] for p in points]


def _on_area(items: Items, action: Entity, target: Entity) -> Forces:
    faces = items.topology.faces(action) or (items.topology.faces(target) if target else [])
    if not faces:
        raise InputError("it has no area to act on")
    load = action.AppliedLoad
    loads = getattr(load, "Values", None) or (load, *getattr(action, "SubsequentAppliedLoads", ()))
    values = np.array([components(items.model, one, "area load") for one in loads])
    if (values != values[0]).any():
        most = np.abs(values).max()
        raise InputError(f"it varies over its surface, up to {most / 1e3:.3g} kPa")
    points, areas = sampled(faces)
    axes = _directions(items, action, target, points[0])
    sizes = np.abs(areas @ axes) if _is_projected(action) else _norms(areas)
    return Forces(points, np.pad((sizes * values[0]) @ axes.T, ((0, 0), (0, 3))))


def _norms(areas: Floats) -> Floats:
    return np.linalg.norm(areas, axis=1, keepdims=True)


def spread(points: Floats, areas: Floats, pressure: Floats) -> Forces:
    """A uniform load on sampled areas."""
    return Forces(points, np.pad(_norms(areas) * pressure, ((0, 0), (0, 3))))


def lumped(forces: Forces) -> tuple[Floats, Floats]:
    """Everything as forces at points."""
    points, lumps = [forces.points], [forces.wrenches[:, :3]]
    for run in forces.runs:
        assert forces.path is not None
        count = min(math.ceil((run.end - run.start) / 0.05), 400)
        size = (run.end - run.start) / count
        stations = run.start + (np.arange(count) + 0.5) * size
        points.append(forces.path.at(stations))
        lumps.append(np.array([run.at(station) for station in stations]) * size)
    return np.vstack(points), np.vstack(lumps)
