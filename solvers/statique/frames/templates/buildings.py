"""Portals and building frames. Beam loads are N/m of plan, and `wind_load` is N/m on a column."""

from dataclasses import replace
from typing import Any

import numpy as np

from statique.core import validate
from statique.core.materials import Material
from statique.core.sections import Section
from statique.frames.inputs.combinations import LoadCase
from statique.frames.inputs.details import Bracing, Tie
from statique.frames.inputs.loads import LineLoad
from statique.frames.model import Frame
from statique.frames.templates.parts import Parts, chain, down, non_negative, permanent, positive


def _column() -> Section:
    return Section.i(0.26, 0.26, 0.010, 0.0175, 0.024)


def _beam() -> Section:
    return Section.i(0.18, 0.40, 0.0086, 0.0135, 0.021)


def _wind(load: float, left: Any, right: Any) -> dict[str, LoadCase]:
    sides = {"Wind from the left": (left, load), "Wind from the right": (right, -load)}
    return {
        name: LoadCase([LineLoad(members, (force, 0, 0))], "wind", "wind")
        for name, (members, force) in sides.items()
        if load
    }


def multi_storey(
    bays: int = 3,
    storeys: int = 3,
    span: float = 6.0,
    height: float = 3.5,
    dead: float = 18e3,
    live: float = 12e3,
    wind_load: float = 3e3,
    feet: str = "fixed",
    column: Section | None = None,
    beam: Section | None = None,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """Equal bays and storeys, with the live load on odd bays, even bays or both.

    The floors hold the beams sideways.
    """
    owner = "Multi-storey frame"
    bays, storeys = (
        validate.count(owner, "bays", bays, 1, 200),
        validate.count(owner, "storeys", storeys, 1, 200),
    )
    positive(owner, span=span, height=height)
    non_negative(owner, dead=dead, live=live, wind_load=wind_load)
    grid = np.arange((storeys + 1) * (bays + 1)).reshape(storeys + 1, -1)
    level, line = np.divmod(grid.ravel(), bays + 1)
    parts = Parts(
        column=(chain(grid.T), column or _column()), beam=(chain(grid[1:]), beam or _beam())
    )
    beams, columns = parts["beam"].reshape(storeys, bays), parts["column"].reshape(-1, storeys)
    patterns = {"Imposed, odd bays": beams[:, ::2], "Imposed, even bays": beams[:, 1::2]}
    patterns = patterns if bays > 1 else {"Imposed": beams}
    cases = {
        "Permanent": permanent(down(parts["beam"], dead)),
        **{n: LoadCase([down(b.ravel(), live)], "imposed") for n, b in patterns.items() if live},
        **_wind(wind_load, columns[0], columns[-1]),
    }
    if bays > 1 and live:  # the patterns are one action: in full together, never one reduced
        cases["Imposed, all bays"] = LoadCase([down(parts["beam"], live)], "imposed")
        cases = {
            n: replace(c, group="imposed") if c.kind == "imposed" else c for n, c in cases.items()
        }
    return parts.frame(
        np.c_[line * span, level * height],
        material or Material.named("S355"),
        dict.fromkeys(range(bays + 1), feet),
        cases,
        [Bracing(parts["beam"], length_z=0, lateral_length=0)],
        options,
        outwards=["column"] * (bays == 1),
    )


def portal(
    span: float = 8.0,
    height: float = 4.0,
    dead: float = 10e3,
    live: float = 8e3,
    wind_load: float = 3e3,
    feet: str = "pinned",
    column: Section | None = None,
    beam: Section | None = None,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """Two columns and a beam, which the roof holds sideways."""
    positive("Portal", span=span, height=height)
    non_negative("Portal", dead=dead, live=live, wind_load=wind_load)
    return multi_storey(
        1, 1, span, height, dead, live, wind_load, feet, column, beam, material, **options
    )


def gable(
    span: float = 12.0,
    height: float = 4.0,
    rise: float = 2.5,
    dead: float = 4e3,
    snow: float = 5e3,
    wind_load: float = 3e3,
    purlin_spacing: float = 1.8,
    feet: str = "pinned",
    column: Section | None = None,
    rafter: Section | None = None,
    tie: Section | None = None,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """A pitched portal with a tie between its eaves. Purlins hold the rafters sideways."""
    positive("Gable", span=span, height=height, rise=rise, purlin_spacing=purlin_spacing)
    non_negative("Gable", dead=dead, snow=snow, wind_load=wind_load)
    parts = Parts(
        column=([(0, 1), (3, 4)], column or _column()),
        rafter=(chain([1, 2, 3]), rafter or Section.i(0.15, 0.30, 0.0071, 0.0107, 0.015)),
        tie=([(1, 3)], tie or Section.round(0.03)),
    )
    rafters = parts["rafter"]
    cases = {
        "Permanent": permanent(LineLoad(rafters, (0, 0, -dead))),
        "Snow": LoadCase([down(rafters, snow)], "snow"),
        **_wind(wind_load, *parts["column"]),
    }
    return parts.frame(
        [(0, 0), (0, height), (span / 2, height + rise), (span, height), (span, 0)],
        material or Material.named("S355"),
        {0: feet, 4: feet},
        cases,
        [
            Tie(parts["tie"]),
            Bracing(rafters, length_z=purlin_spacing, lateral_length=purlin_spacing),
        ],
        options,
    )
