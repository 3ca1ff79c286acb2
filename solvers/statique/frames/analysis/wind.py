"""The wind on a frame, as load cases that exclude one another."""

from dataclasses import replace

import numpy as np

from statique.core.graphs import ranks
from statique.core.notes import Note
from statique.frames.inputs.axis import UPRIGHT
from statique.frames.inputs.combinations import LoadCase
from statique.frames.inputs.loads import LineLoad
from statique.frames.inputs.structure import Structure
from statique.loads.wind import Wind, WindLoading

_CHORDS = 16  # of a curved member
_PANELS = 4  # of a clad rafter, on which pressure and suction must not cancel


def wind_cases(wind: Wind, structure: Structure) -> tuple[dict[str, LoadCase], WindLoading]:
    """The cases, and the loading that says what they assume."""
    axis, catalogue = structure.axis, structure.catalogue
    rafters = bool(wind.clad_width) & (np.abs(axis.axes[:, 0, 2]) < UPRIGHT)
    parts = np.where(axis.curved, _CHORDS, np.where(rafters, _PANELS, 1))
    member, step = ranks(parts)
    start, end = step / parts[member], (step + 1) / parts[member]
    middle = (start + end) / 2
    # From node to node, so that offsets leave no gaps in the cladding.
    ends = []
    for at in start, end:
        arm = (
            structure.offsets[member, 0] * (1 - at[:, None])
            + structure.offsets[member, 1] * at[:, None]
        )
        ends.append(axis.start[member] + axis.locate(member, at)[0] - arm)
    depth = catalogue.section("depth")[member] * structure.depth_ratio(member, middle)
    widths = np.maximum(catalogue.section("width")[member], depth)
    loading = wind.on_members(ends[0], ends[1], widths)
    if not (widths.all() or wind.clad_width):
        unknown = structure.member_names.some(np.unique(member[widths == 0]))
        note = Note(
            "wind", f"the wind on {unknown} is left out, as the size of the section is not known"
        )
        loading = replace(loading, missing=(*loading.missing, note))
    length = (axis.locate(member, middle)[2] * (end - start))[:, None]
    cases = {
        case.name: LoadCase(
            [LineLoad(member, case.forces / length, start=start, end=end)], "wind", "wind"
        )
        for case in loading.cases
    }
    return cases, loading
