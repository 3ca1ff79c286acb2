"""A wall's cross-section from a sketch, or the sections, legs and openings of a solid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.solids import UP, Solid, unit
from statique.core.tracing import trace
from statique.masonry.likeness import Likeness
from statique.masonry.reading import one_outline
from statique.masonry.wall.group import Section
from statique.masonry.wall.legs import NEAR
from statique.masonry.wall.reading import read_solid
from statique_freecad.readers.figure import read_figure
from statique_freecad.readers.plane import Plane, plane_through
from statique_freecad.readers.solids import Body, mid_plane, read_body, straight_share
from statique_freecad.resources import tr


@dataclass(frozen=True, eq=False)
class WallFigure:
    """The first of the `sections` lies in the plane. Pass the rest on to the result."""

    plane: Plane
    sections: tuple[Section, ...]
    notes: tuple[str, ...]
    missing: tuple[str, ...]
    compared: tuple[Likeness, ...] = ()
    closes_a_room: bool = False

    @property
    def outline(self) -> Floats:
        return self.sections[0].outline

    @property
    def length(self) -> float | None:
        return self.sections[0].length

    def flipped(self) -> "WallFigure":
        """Seen from the other end, so that the other face is the back."""
        turned = replace(self.plane, right=-self.plane.right)
        return replace(self, plane=turned, sections=tuple(s.flipped() for s in self.sections))


def read_wall(sources: Sequence[Any]) -> WallFigure:
    body = read_body(sources, fused=True)
    if not body.pieces:
        figure = read_figure(sources, "section")
        section = Section("", one_outline(figure.tracing))
        return WallFigure(figure.plane, (section,), figure.notes, figure.missing)
    along = _along(body.solid)
    if _is_prism(body.solid, along) and (prism := _of_prism(sources[0], body, along)):
        return prism
    plane = plane_through(sources[0], body.solid.vertices.mean(axis=0), along)
    read = read_solid(body.solid.placed(np.linalg.inv(plane.matrix)))
    model = read.model.placed(plane.matrix)
    excused = read.excused and read.excused.placed(plane.matrix)
    station = read.sections[0].placement
    back = np.linalg.inv(station)
    return WallFigure(
        replace(plane, origin=plane.origin + station[1, 3] * plane.away),
        tuple(replace(each, placement=back @ each.placement) for each in read.sections),
        (*plane.notes, *read.notes),
        (*plane.missing, *body.missing, *read.missing),
        (Likeness(model, body.solid, body.tolerance + NEAR, excused=excused),),
        read.closes_a_room,
    )


def _of_prism(source: Any, body: Body, along: Floats) -> WallFigure | None:
    """None where the cut is in pieces that stand apart, as parallel legs do."""
    middle = mid_plane(source, body, along)
    tracing, plane = trace(middle.edges), middle.plane
    if len(tracing.outlines) > 1:
        if len(body.pieces) > 1 and plane.up[2]:
            return None
        raise InputError(
            tr("its section is hollow, or in several leaves. Select one leaf, or sketch it.")
        )
    section = Section("", one_outline(tracing), middle.width)
    notes = (*plane.notes, f"The solid, {middle.width:.3g} m long, is cut across.")
    return WallFigure(plane, (section,), notes, (*plane.missing, *body.missing), (middle.likeness,))


def _is_prism(solid: Solid, direction: Floats) -> bool:
    """Whether every face lies along a direction, or at one of the two ends."""
    depths = solid.triangles @ direction
    at_end = (depths.max(axis=1) < depths.min() + NEAR) | (depths.min(axis=1) > depths.max() - NEAR)
    drift = np.abs(unit(solid.areas) @ direction) * np.ptp(depths)
    return bool((at_end | (drift < NEAR)).all())


def _along(solid: Solid) -> Floats:
    """The direction of the wall's length. In doubt, the wall is read the thinner way."""
    if not len(bearings := solid.bearings(0.9)):
        raise InputError(tr("it has no upright face. Sketch its cross-section."))
    across, points = bearings[0], solid.vertices
    along = np.array([-across[1], across[0], 0.0])
    if straight_share(solid, along) > 0.999:
        return along
    x, z, thickness = points @ along, points[:, 2], np.ptp(points @ across)
    in_plan = 2 * solid.volume / np.linalg.norm(solid.areas[:, :2], axis=1).sum()
    if _is_prism(solid, UP) and np.ptp(z) < min(thickness, 3 * in_plan):
        return UP  # a cross-section, padded from a flat sketch
    even_top = np.ptp(x[z > z.min() + 0.5 * np.ptp(z)]) > 0.9 * np.ptp(x)
    is_short = np.ptp(x) <= (3 if even_top else 6) * min(thickness, 3 * in_plan)
    return across if is_short and straight_share(solid, across) > 0.999 else along
