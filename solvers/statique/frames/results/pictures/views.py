"""Whole drawings: of one state, of an envelope, and of a checked frame."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from statique.core import validate
from statique.core.arrays import Bools, Floats
from statique.core.checks import format_utilisation
from statique.core.drawing import Areas, Drawing, Item, Lines, Markers
from statique.core.roles import Role
from statique.core.units import Phrase
from statique.frames.analysis.envelope import FrameEnvelope
from statique.frames.analysis.solution import FrameSolution
from statique.frames.analysis.state import FrameState
from statique.frames.results.pictures import diagrams, symbols
from statique.frames.results.pictures.canvas import Canvas

DIAGRAMS = (*diagrams.KINDS, "Deflection", "Line of pressure")
_VERDICTS: dict[Role, str] = {
    "pass": "Passes",
    "unchecked": "Unchecked",
    "doubtful": "Would fail, on assumed values",
    "fail": "Fails",
}


class Judged(NamedTuple):
    """What the picture of a checked frame shows. Arrays have one row a member."""

    solution: FrameSolution
    envelope: FrameEnvelope | None
    deflected: str | None
    governing_load: str | None
    mechanism: Floats | None
    roles: NDArray[Any]
    utilisations: Floats
    words: NDArray[Any]  # before each utilisation; a member with none gets no label


def draw_state(state: FrameState, wanted: Any) -> Drawing:
    canvas = Canvas(state.field.system)
    items, caption = _of_state(canvas, state, _chosen(wanted))
    return _whole(canvas, items, [], caption)


def draw_envelope(envelope: FrameEnvelope, wanted: Any) -> Drawing:
    canvas = Canvas(envelope.solution.system)
    items, caption = _of_envelope(canvas, envelope, _chosen(wanted))
    return _whole(canvas, items, [], caption)


def draw_result(result: Judged, state: FrameState | None, wanted: Any) -> Drawing:
    """Of one state, or with None of the ultimate envelope."""
    solution, names = result.solution, _chosen(wanted)
    canvas = Canvas(solution.system)
    if state is not None:
        items, caption = _of_state(canvas, state, names)
    elif result.envelope is None:
        items, caption = symbols.loads(canvas, _given_cases(solution)), []
    else:
        items, caption = _of_envelope(canvas, result.envelope, names)
        for name, load in (
            ("Deflection", result.deflected),
            ("Line of pressure", result.governing_load),
        ):
            if name in names and load is not None:
                items += _shapes(canvas, solution[load], [name])
                caption.append((f"{title(name)}: ", load))
    if result.mechanism is not None and (state is None or state.stands):
        items += diagrams.mechanism(canvas, result.mechanism)
    return _whole(canvas, items, _verdicts(canvas, result), caption)


def title(diagram: str) -> str:
    """A diagram's name is a saved choice, and one of them is not the trade's."""
    return "Line of thrust" if diagram == DIAGRAMS[-1] else diagram


def _chosen(wanted: Any) -> list[str]:
    names = wanted if isinstance(wanted, list | tuple | set) else [wanted]
    return [validate.choice("Frame", "a diagram", name, DIAGRAMS) for name in names]


def _given_cases(solution: FrameSolution) -> Floats:
    """A factor of one on every case but the generated wind's, which would hide the others."""
    return 1.0 * (np.arange(len(solution)) < len(solution.frame.cases))


def _whole(
    canvas: Canvas, items: list[Item], colours: list[Item], caption: list[Phrase]
) -> Drawing:
    structure = canvas.structure
    member, side = np.nonzero(structure.offsets.any(axis=2))
    roots = structure.nodes[structure.ends[member, side]]
    arms = np.stack([roots, roots + structure.offsets[member, side]], axis=1)
    areas = [item for item in items if isinstance(item, Areas)]
    return Drawing(
        (
            *areas,
            _members(canvas, "outline", np.ones(len(structure.ends), dtype=bool)),
            Lines.of("guide", arms, legend="Rigid offset"),
            *colours,
            *symbols.supports(canvas),
            *(item for item in items if not isinstance(item, Areas)),
            *symbols.hinges(canvas),
        ),
        tuple(caption),
    )


def _members(canvas: Canvas, role: Role, which: Bools, layer: str = "", legend: str = "") -> Lines:
    points = canvas.points[which[canvas.pieces.member]]
    return Lines.of(
        role, points if canvas.structure.axis.curved.any() else points[:, [0, -1]], layer, legend
    )


def _verdicts(canvas: Canvas, result: Judged) -> list[Item]:
    layer, roles, used = "Utilisation", result.roles, result.utilisations
    items: list[Item] = [
        _members(canvas, role, roles == role, layer, legend) for role, legend in _VERDICTS.items()
    ]
    rated = np.flatnonzero(np.isfinite(used) & (result.words != ""))
    points, axes = canvas.locate(rated, np.full(len(rated), 0.4))

    def text(index: int) -> str:
        return f"{result.words[rated[index]]} {format_utilisation(used[rated[index]])}"

    return items + canvas.labels("note", layer, points, axes[:, 2], used[rated], text, 8, 1.7)


def _shapes(canvas: Canvas, state: FrameState, names: list[str]) -> list[Item]:
    shapes = {"Deflection": diagrams.deflected_shape, "Line of pressure": diagrams.pressure_line}
    return [item for name in names if name in shapes for item in shapes[name](canvas, state)]


def _forces(
    canvas: Canvas, forces: diagrams.Forces, names: list[str]
) -> tuple[list[Item], list[Phrase]]:
    drawn = {n: diagrams.force_diagram(canvas, n, forces) for n in names if n in diagrams.KINDS}
    caption: list[Phrase] = [f"{name}: nil throughout" for name in drawn if not drawn[name]]
    return [item for items in drawn.values() for item in items], caption


def _of_state(
    canvas: Canvas, state: FrameState, names: list[str]
) -> tuple[list[Item], list[Phrase]]:
    loads = symbols.loads(canvas, state.field.factors)
    if state.mechanism is not None:
        return loads + diagrams.mechanism(canvas, state.mechanism), [
            state.name,
            "It does not stand.",
        ]
    found, curve = state.extremes, canvas.sample(state.field.forces)
    peaks, peaks_at = np.array([[found.least, found.greatest], [found.least_at, found.greatest_at]])
    items, caption = _forces(
        canvas, diagrams.Forces(np.array([curve, curve]), peaks, peaks_at), names
    )
    slack = np.isin(canvas.pieces.members, state.slack)
    items += [
        *_shapes(canvas, state, names),
        *loads,
        *symbols.reactions(canvas, state.reactions, state.reactions, peaks),
        _members(canvas, "limit", slack, legend="Slack tie"),
        Markers(
            "limit",
            canvas.structure.nodes[state.lifted],
            "Supports",
            "Lifted support",
            symbol="cross",
        ),
    ]
    return items, [state.name, *caption]


def _of_envelope(
    canvas: Canvas, envelope: FrameEnvelope, names: list[str]
) -> tuple[list[Item], list[Phrase]]:
    loads = symbols.loads(canvas, _given_cases(envelope.solution))
    peaks = np.array([envelope.forces.least, envelope.forces.greatest])
    if np.isnan(peaks).any():
        return loads, ["It does not stand in every combination."]
    forces = diagrams.Forces(envelope.curves[:, :, canvas.stations], peaks, envelope.peaks_at)
    items, caption = _forces(canvas, forces, names)
    items += loads + symbols.reactions(
        canvas, envelope.reactions.least, envelope.reactions.greatest, peaks
    )
    return items, [
        f"Envelope of {len(envelope.names)} combinations; loads are shown unfactored",
        *caption,
    ]
