"""The Load object: one load of one case, on picked vertices or edges.

Directions are in the frame's axes. Positions are fractions of each picked edge, from its start.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

import statique as st
from statique.core.arrays import Floats
from statique.core.doubts import Variable, Variables
from statique.core.usual_values import LOAD, SNOW_ON_PLAN, WIND_DIRECTION
from statique.frames.checks.patterns import scaled_load
from statique.frames.inputs.combinations import KINDS
from statique.frames.kinds import OpenLoads
from statique.frames.results.result import ENVELOPE
from statique_freecad.objects import origins
from statique_freecad.objects.attachment import Attachment, add_attachment
from statique_freecad.objects.fields import Field
from statique_freecad.objects.frame_draft import Action, Draft
from statique_freecad.objects.member_doubts import guess, unless_given
from statique_freecad.objects.unused import Unused, unused_if
from statique_freecad.readers.anchors import Pick
from statique_freecad.resources import tr

_SPREAD = ("Varying", "Start", "End")
_FIELDS_OF_KIND = {
    "Line load": ("Intensity", "EndIntensity", "Direction", "Angle", "Projected", *_SPREAD),
    "Force": ("Force", "Direction", "Angle", "Position"),
    "Couple": ("Moment", "Axis", "Position"),
    "Pressure": ("Pressure", "Width"),
    "Temperature": ("TemperatureChange", "TemperatureDifference"),
    "Settlement": ("Displacement", "Direction", "Angle"),
    "Lack of fit": ("ExtraLength",),
    "Pretension": ("Force",),
    "Spin": ("Speed", "Axis"),
}
"""The fields that each kind reads. The first is its size."""

_ACTIONS = {
    "Temperature": "Temperature",
    "Settlement": "Permanent",
    "Lack of fit": "Prestress",
    "Pretension": "Prestress",
}
_USUAL_ACTION = "Imposed"
_SCALING = ("Line load", "Force", "Couple", "Pressure")
_SQUARE = "Square to the member"
_EVEN = "it is not Varying"
_DIRECTIONS = {
    "Down": (0, 0, -1),
    "Up": (0, 0, 1),
    "+X": (1, 0, 0),
    "-X": (-1, 0, 0),
    "+Y": (0, 1, 0),
    "-Y": (0, -1, 0),
    _SQUARE: (0, 0, -1),
}
_AXES = {"Y": (0.0, 1.0, 0.0), "X": (1.0, 0.0, 0.0), "Z": (0.0, 0.0, 1.0)}
_LOAD, _CASE = "Load", "Case"


class Load(Attachment):
    kind = "Load"
    sizes = ("EndIntensity", "TemperatureDifference", *(n[0] for n in _FIELDS_OF_KIND.values()))
    fields = (
        Field("Kind", "choice", "Line load", "What acts.", _LOAD, options=tuple(_FIELDS_OF_KIND)),
        Field("Intensity", "line load", 10e3, "Per length of the member.", _LOAD),
        Field("Varying", "boolean", False, "Linear from Intensity to EndIntensity.", _LOAD),
        Field("EndIntensity", "line load", 0, "At the end of a varying load.", _LOAD),
        Field("Force", "force", 10e3, "On each picked vertex or edge.", _LOAD),
        Field("Moment", "moment", 10e3, "About Y, it is clockwise in a drawing.", _LOAD),
        Field("Pressure", "pressure", 1e3, "On the upper face, or a curve's outer one.", _LOAD),
        Field("Width", "length", 1, "That the pressure acts on.", _LOAD),
        Field("TemperatureChange", "temperature change", 20, "Of the whole section.", _LOAD),
        Field("TemperatureDifference", "temperature change", 0, "Top less bottom face.", _LOAD),
        Field("Displacement", "small length", 0.01, "Of the ground under a support.", _LOAD),
        Field("ExtraLength", "small length", 0.002, "By which each edge is made too long.", _LOAD),
        Field("Speed", "number", 100, "Turns a minute, about the middle of the picks.", _LOAD),
        Field("Direction", "choice", "Down", "In the frame's axes.", _LOAD, tuple(_DIRECTIONS)),
        Field("Angle", "angle", 0, "Turns the direction anticlockwise, from x to z.", _LOAD),
        Field("Axis", "choice", "Y", "Y is square to a plane drawing.", _LOAD, tuple(_AXES)),
        Field("Projected", "boolean", False, "Per length of the projection, as snow is.", _LOAD),
        Field("Position", "number", 0.5, "Along a picked edge, from 0 to 1.", _LOAD),
        Field("Start", "number", 0, "Along a picked edge, from 0 to 1.", _LOAD),
        Field("End", "number", 1, "Along a picked edge, from 0 to 1.", _LOAD),
        Field(
            "Action",
            "choice",
            "Imposed",
            "Sets the factors of its case in the combinations (EN 1990).",
            _CASE,
            options=tuple(kind.capitalize() for kind in KINDS),
        ),
        Field("Case", "text", "", "Loads of one case act together. Empty: as its Action.", _CASE),
        Field("ExclusiveGroup", "text", "", "Cases of one group never act together.", _CASE),
    )

    def suggest(self, picks: list[Pick], properties: dict[str, Any]) -> dict[str, Any]:
        sized = (kind for kind, (size, *_) in _FIELDS_OF_KIND.items() if size in properties)
        usual = "Line load" if all(pick.point is None for pick in picks) else "Force"
        if "TemperatureDifference" in properties:
            usual = "Temperature"
        kind = str(properties.get("Kind") or next(sized, usual)).capitalize()
        suggested: dict[str, Any] = {"Kind": kind, "Action": usual_action(kind)}
        if "EndIntensity" in properties:
            suggested["Varying"] = True
        if "TemperatureDifference" in properties:
            suggested["TemperatureChange"] = "0 K"
        return suggested

    def reads(self, given: Any, name: str) -> bool:
        if name == "EndIntensity" and not given.Varying:
            return False
        return name in ("Kind", "Action", "Case", "ExclusiveGroup", *_FIELDS_OF_KIND[given.Kind])

    def unused(self, given: Any, picks: list[Pick]) -> Unused:
        on_vertices = all(pick.point is not None for pick in picks)
        return (
            unused_if(on_vertices, "it is on a vertex", "Position")
            | unused_if(given.Direction == _SQUARE, "it is square to the member", "Projected")
            | super().unused(given, picks)
            | unused_if(given.Kind == "Line load" and not given.Varying, _EVEN, "EndIntensity")
        )

    def onChanged(self, obj: Any, name: str) -> None:
        """A load of another kind replaces the one before, whose sizes are then no request."""
        super().onChanged(obj, name)
        if name in ("Kind", "Varying") and not self._installing and origins.is_users_edit(obj):
            now = SimpleNamespace(Kind=obj.Kind, Varying=obj.Varying)
            for each in self.fields:
                if not self.reads(now, each.name):
                    origins.mark(obj, each.name, "assumed")

    def apply(self, given: Any, picks: list[Pick], draft: Draft) -> None:
        for name in {"Position", "Start", "End"}.intersection(_FIELDS_OF_KIND[given.Kind]):
            if not 0 <= getattr(given, name) <= 1:
                raise st.InputError(
                    tr("{} is off the edge. Give a fraction from 0 to 1.").format(name)
                )
        if given.Case.strip() == ENVELOPE:
            raise st.InputError(
                tr('"{}" is the name of a view. Give the Case another.').format(ENVELOPE)
            )
        loads = list(_loads(given, picks, draft))
        case = st.LoadCase(loads, given.Action.lower(), given.ExclusiveGroup.strip())
        draft.add_loads(given.Case.strip() or given.Action, case)

    def following(self, obj: Any, changed: str) -> dict[str, Any]:
        return {"Action": usual_action(obj.Kind)} if changed == "Kind" else {}

    def starting_values(self, obj: Any) -> list[dict[str, Any]]:
        return [*super().starting_values(obj), {"Action": usual_action(obj.Kind)}]

    def note_origins(self, obj: Any, picks: list[Pick], draft: Draft) -> None:
        given, (case, places) = self.values(obj), draft.placed[-1]
        # The action of some kinds follows from what they are.
        untold = origins.is_assumed(obj, "Action") and given.Action != _ACTIONS.get(given.Kind)
        loads = OpenLoads(case, None if given.Case.strip() else places)
        draft.actions.append(Action(f"{obj.Name}.Action", obj.Label, loads, untold))
        size = _FIELDS_OF_KIND[given.Kind][0]
        facts = [size, *["Width"] * (given.Kind == "Pressure")]
        if given.Kind in ("Force", "Couple") and any(pick.point is None for pick in picks):
            facts.append("Position")
        if varies := given.Kind == "Line load" and given.Varying:
            facts += ["EndIntensity"]
        scales = given.Kind in _SCALING and not varies
        for each in self.fields:
            usual = getattr(given, each.name)
            if each.name in facts and (usual or varies) and origins.is_assumed(obj, each.name):
                assumed = LOAD.called(f'{each.label.lower()} of "{obj.Label}"', each.measure)
                draft.doubts[f"{obj.Name}.{each.name}"] = (
                    Variable(assumed.at(usual), partial(_resized, case, places, usual))
                    if scales and each.name != "Position"
                    else guess(assumed, usual)
                )
        ways: Variables = {}
        if given.Action == "Wind" and self.reads(given, "Direction") and not given.Angle:
            ways["Direction"] = guess(WIND_DIRECTION, given.Direction)
        if given.Action == "Snow" and self.reads(given, "Projected"):
            ways["Projected"] = Variable(SNOW_ON_PLAN, partial(_on_plan, case, places))
        draft.doubts |= {f"{obj.Name}.{key}": each for key, each in unless_given(obj, ways).items()}


def _on_plan(name: str, places: range, frame: st.Frame, _: bool) -> list[st.Frame]:
    def projected(load: Any) -> Any:
        return replace(load, axes="projected") if load.axes == "global" else load

    return _changed(name, places, frame, projected)


def _changed(
    name: str, places: range, frame: st.Frame, change: Callable[[Any], Any]
) -> list[st.Frame]:
    case = frame.load_cases[name]
    loads = [change(load) if place in places else load for place, load in enumerate(case.loads)]
    return [replace(frame, cases={**frame.cases, name: replace(case, loads=loads)})]


def _resized(
    name: str, places: range, usual: float, frame: st.Frame, size: float
) -> list[st.Frame]:
    return _changed(name, places, frame, lambda load: scaled_load(load, size / usual))


def usual_action(kind: str) -> str:
    return _ACTIONS.get(kind, _USUAL_ACTION)


def _loads(given: Any, picks: list[Pick], draft: Draft) -> Iterator[Any]:
    framework = draft.framework
    if given.Kind in ("Force", "Couple"):
        yield from _concentrated(given, picks, draft)
        return
    if given.Kind == "Settlement":
        yield st.Settlement(draft.nodes_of(picks), given.Displacement * _direction(given, False))
        return
    members, fractions = _stretches(picks, draft)
    match given.Kind:
        case "Line load":
            yield _line_load(given, members, fractions)
        case "Pressure":
            yield st.Pressure(members, given.Pressure, given.Width)
        case "Temperature":
            depths = np.array([draft.sections[member].depth for member in members])
            yield st.Temperature(
                members, given.TemperatureChange, given.TemperatureDifference / depths
            )
        case "Lack of fit":
            yield st.LackOfFit(members, given.ExtraLength * np.ptp(fractions, axis=1))
        case "Pretension":
            yield st.Pretension(members, given.Force)
        case "Spin":
            points = np.vstack(
                [*framework.nodes[framework.members[members]], framework.middles[members]]
            )
            centre = (points.min(axis=0) + points.max(axis=0)) / 2
            yield st.Spin(given.Speed * math.pi / 30, centre, _AXES[given.Axis], members)


def _stretches(picks: list[Pick], draft: Draft) -> tuple[Any, Floats]:
    """Each picked member once, and the fractions of its edge that it covers."""
    draft.members_of(picks)
    found = [draft.framework.stretches(pick) for pick in picks]
    members, first = np.unique(np.hstack([each.members for each in found]), return_index=True)
    return members, np.vstack([each.fractions for each in found])[first]


def _direction(given: Any, on_member: bool) -> Floats:
    if given.Direction == _SQUARE and not on_member:
        raise st.InputError(tr("a vertex has no member to be square to. Choose another Direction."))
    cos, sin = math.cos(math.radians(given.Angle)), math.sin(math.radians(given.Angle))
    turn = np.array([(cos, 0, -sin), (0, 1, 0), (sin, 0, cos)])
    return (turn @ np.array(_DIRECTIONS[given.Direction], dtype=float)).round(15)


def _concentrated(given: Any, picks: list[Pick], draft: Draft) -> Iterator[Any]:
    def action(on_member: bool) -> dict[str, Any]:
        if given.Kind == "Couple":
            return {"moment": given.Moment * np.array(_AXES[given.Axis])}
        local = {"axes": "local"} if given.Direction == _SQUARE else {}
        return {"force": given.Force * _direction(given, on_member), **local}

    if vertices := [pick for pick in picks if pick.point is not None]:
        yield st.NodeLoad(draft.nodes_of(vertices), **action(False))
    if edges := [pick for pick in picks if pick.point is None]:
        members, fractions = _stretches(edges, draft)
        # Half-open stretches, so that a load at a node between two of them counts once.
        at = min(given.Position, 1 - 1e-12)
        low, high = np.sort(fractions.round(12), axis=1).T
        holding = (low <= at) & (at < high)
        if not holding.any():
            raise st.InputError(
                tr("its Position lies within a joint. Put it on the vertex instead.")
            )
        share = (given.Position - fractions[:, 0]) / np.diff(fractions)[:, 0]
        yield st.PointLoad(members[holding], at=share[holding].clip(0, 1), **action(True))


def _line_load(given: Any, members: Any, fractions: Floats) -> st.LineLoad:
    covered = fractions.clip(given.Start, given.End)
    loaded = np.ptp(covered, axis=1) > 1e-9
    if given.End <= given.Start or not loaded.any():
        raise st.InputError(tr("it covers no length. Give an End beyond its Start."))
    covered, fractions = covered[loaded], fractions[loaded]
    last = given.EndIntensity if given.Varying else given.Intensity
    sizes = np.interp(covered, (given.Start, given.End), (given.Intensity, last))
    first_force, last_force = sizes.T[..., None] * _direction(given, True)
    start, end = ((covered - fractions[:, :1]) / np.diff(fractions)).clip(0, 1).T
    axes: Any = (
        "local" if given.Direction == _SQUARE else "projected" if given.Projected else "global"
    )
    return st.LineLoad(members[loaded], first_force, last_force, start, end, axes)


def add_load(frame: Any, picks: Any, **properties: Any) -> Any:
    """`picks` is "Edge1", (object, ["Vertex1", "Edge2"]), an object, or a list of those."""
    return add_attachment(Load(), frame, picks, properties)
