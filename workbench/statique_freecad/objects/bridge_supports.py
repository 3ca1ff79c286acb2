"""What a Bridge stands on: its piers with their properties, its buttresses, and Wall checks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import statique as st
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.geometry import nearest_on, place
from statique.core.notes import Note
from statique.masonry.bridge.elevation import Elevation
from statique.masonry.bridge.inputs import support_name
from statique_freecad.objects.masonry_fields import masonry_of
from statique_freecad.objects.reading import Part
from statique_freecad.readers.figure import read_figure
from statique_freecad.readers.plane import Plane, own_axes
from statique_freecad.readers.shapes import global_shape
from statique_freecad.resources import tr


def kind_of(obj: Any) -> str:
    return str(getattr(getattr(obj, "Proxy", None), "kind", ""))


def sort_walls(walls: Sequence[Any], sources: Sequence[Any]) -> dict[str, Any]:
    """Two walls go to the ends that they are drawn nearer to. One wall serves for both."""
    if len(walls) > 2:
        raise InputError(tr("Bridge: more than two walls are selected. Select one for each end."))
    if len(walls) == 2 and sources:
        along = own_axes(sources[0])[1][0]
        walls = sorted(
            walls,
            key=lambda w: (
                along @ tuple(global_shape(w.Sources[0]).BoundBox.Center) if w.Sources else 0
            ),
        )
    return {"LeftWall": walls[0], "RightWall": walls[-1]} if walls else {}


Walls = Sequence[Part | None]


def walls_of(given: Any) -> Walls:
    """The Wall check at each end, where there is one."""
    found = []
    for side in ("Left", "Right"):
        choice, link = getattr(given, f"{side}End"), getattr(given, f"{side}Wall")
        if (choice == "Wall" or link) and (choice, kind_of(link)) != ("Wall", "Wall"):
            raise InputError(
                tr(
                    "{0}End and {0}Wall disagree. Choose Wall and link a Wall check, or do neither."
                ).format(side)
            )
        found.append(_main_section(link) if link else None)
    return found


def _main_section(wall: Any) -> Part:
    part = Part.of(wall)
    if len(getattr(wall.Proxy.solution(wall).result, "sections", ())) < 2:
        return part
    cause = f'"{wall.Label}" has several sections, and only one stands under the arch'
    note = Note("geometry", cause, remedy="sketch that one, and check it as the wall")
    return replace(part, missing=(*part.missing, note))


def ends_of(given: Any, drawn: Sequence[Any], walls: Walls) -> list[Any]:
    """What stands at the two ends."""
    ends = zip((given.LeftEnd, given.RightEnd), drawn, walls, strict=True)
    return [
        None if choice == "Rigid" else wall.model(given) if wall else pier
        for choice, pier, wall in ends
    ]


def loose_ends(given: Any, read: Elevation) -> Iterator[Note]:
    for side, loose in zip(("Left", "Right"), read.loose_ends, strict=True):
        if loose and getattr(given, f"{side}End") == "As drawn":
            cause = f"half an arch beyond the {side.lower()} end is left out"
            yield Note("geometry", cause, key=f"{side}End")


def buttresses_of(given: Any, plane: Plane) -> Sequence[Floats]:
    if not given.Buttresses:
        return ()
    drawn = read_figure([given.Buttresses], plane=plane).tracing
    if drawn.curves:
        where = place(drawn.curves[0][0])
        raise InputError(tr("a buttress is open at {}. Close its outline.").format(where))
    return drawn.outlines


def supports_of(
    given: Any, read: Elevation, buttresses: Sequence[Floats], walls: Walls
) -> list[Any]:
    """Each support of the model."""
    masonry = (
        replace(masonry_of(given), strength=given.PierStrength) if given.PierStrength else None
    )
    ground = None
    if given.AllowablePressure:
        ground = st.Foundation(given.AllowablePressure, friction=given.BaseFriction or None)
    piers = [
        pier
        and replace(pier, masonry=masonry, width=given.PierWidth or pier.width, foundation=ground)
        for pier in read.supports
    ]
    for end, loose in zip((0, -1), read.loose_ends, strict=True):
        if pier := piers[end]:
            piers[end] = replace(pier, retains=given.Retains and not loose)
    _add_buttresses(piers, buttresses, given.ButtressWidth)
    first, last = ends_of(given, (piers[0], piers[-1]), walls)
    return [first, *piers[1:-1], last]


def _add_buttresses(piers: list[st.Pier | None], outlines: Sequence[Floats], width: float) -> None:
    for outline in outlines:
        gaps = {
            index: nearest_on(np.vstack([pier.outline, pier.outline[:1]]), outline)[1].min()
            for index, pier in enumerate(piers)
            if pier is not None
        }
        index = min(gaps, key=gaps.__getitem__, default=0)
        pier, name = piers[index], support_name(index, len(piers) - 1)
        if pier is None or pier.buttress is not None:
            cause = tr("the buttress at {} has no support of its own at {}. Draw one against each.")
            raise InputError(cause.format(place(outline[0]), name))
        piers[index] = replace(pier, buttress=outline, buttress_width=width)
