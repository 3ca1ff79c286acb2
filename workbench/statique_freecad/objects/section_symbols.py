"""Each member's section, drawn at full size on the member, and one name for each kind."""

import numpy as np
from numpy.typing import ArrayLike

from statique.core.arrays import Floats
from statique.core.drawing import Item, Label, Lines, Side
from statique.core.sections import Section
from statique.frames.results.result import FrameResult

_LAYER = "Sections"
_PLACE = 0.72  # of the length: clear of the labels at the middle and the ends
_MOST_OUTLINES, _MOST_NAMES = 200, 12


def section_symbols(result: FrameResult, shown: ArrayLike) -> list[Item]:
    """In an upright plane frame they are turned into the plane, as on a drawing."""
    structure = result.frame.structure
    members = np.flatnonzero(np.broadcast_to(shown, len(structure.ends)))
    if not len(members):
        return []
    catalogue = structure.catalogue
    kinds = np.c_[catalogue.section_of, catalogue.material_of][members]
    names = {}
    for index in np.unique(kinds, axis=0, return_index=True)[1].tolist():
        section, material = (
            catalogue.sections[kinds[index, 0]],
            catalogue.materials[kinds[index, 1]],
        )
        names[f"{section.label}, {material.label}"] = index
    points, axes, _ = structure.axis.locate(members, np.full(len(members), _PLACE))
    points = points + structure.axis.start[members]
    labels = [
        _label(name, catalogue.sections[kinds[index, 0]], points[index], axes[index, 0])
        for name, index in list(names.items())[:_MOST_NAMES]
    ]
    if np.ptp(structure.nodes[:, 1]) < 1e-6:
        axes = axes + axes[..., 1:2] * (axes[:, :1] - (0, 1, 0))
    outlines = []
    for index in range(len(members)) if len(members) <= _MOST_OUTLINES else names.values():
        section = catalogue.sections[kinds[index, 0]]
        # A circle would read as a hinge, and a strip of wall would cover the diagrams.
        is_strip = 6 * section.width > structure.axis.length[members[index]]
        if section.outline is None or section.shape in ("round", "tube") or is_strip:
            continue
        for loop in (section.outline, *section.holes):
            outlines.append(points[index] + np.vstack([loop, loop[:1]]) @ axes[index, 1:])
    return [Lines.of("outline", outlines, _LAYER), *labels]


def _label(name: str, section: Section, point: Floats, along: Floats) -> Label:
    """Beside the outline: to the right of a column, and below a beam."""
    side: Side = "right" if abs(along[2]) > 0.7 else "below"
    away = np.array((1, 0, 0) if side == "right" else (0, 0, -1)) * section.depth / 2
    return Label("note", point + away, _LAYER, text=name, side=side, priority=1.2)
