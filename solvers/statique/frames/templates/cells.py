"""Culverts and silos, as strips one metre wide. Sizes are between centre lines, loads in Pa."""

from typing import Any

import numpy as np

from statique.core import validate
from statique.core.materials import Material
from statique.core.sections import Section
from statique.frames.inputs.combinations import LoadCase
from statique.frames.inputs.details import Bracing
from statique.frames.inputs.loads import LineLoad, OwnWeight
from statique.frames.inputs.supports import Support
from statique.frames.model import Frame
from statique.frames.templates.parts import Parts, chain, down, non_negative, permanent, positive


def box_culvert(
    span: float = 4.0,
    height: float = 3.0,
    thickness: float = 0.35,
    cover: float = 1.5,
    unit_weight: float = 19e3,
    earth_coefficient: float = 0.5,
    surcharge: float = 20e3,
    cells: int = 1,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """A buried box under `cover` metres of soil, on ground that pushes back evenly.

    The two supports only place it, and carry nothing.
    """
    owner = "Culvert"
    cells = validate.count(owner, "cells", cells, 1, 20)
    positive(owner, span=span, height=height, thickness=thickness)
    non_negative(
        owner,
        cover=cover,
        unit_weight=unit_weight,
        earth_coefficient=earth_coefficient,
        surcharge=surcharge,
    )
    material = validate.instance(owner, "material", material or Material.named("C30/37"), Material)
    grid, slab = np.arange(2 * cells + 2).reshape(2, -1), Section.rectangle(1.0, thickness)
    parts = Parts(raft=(chain(grid[0]), slab), roof=(chain(grid[1]), slab), wall=(grid.T, slab))

    def above(stress: float, own: float = 0.0) -> list[LineLoad]:
        return [down(parts["roof"], stress), down(parts["raft"], -stress - own)]

    def beside(top: float, bottom: float) -> list[LineLoad]:
        """From the vertical stress in the soil at the roof and at the raft."""
        inwards = earth_coefficient * np.array([[1, 0, 0], [-1, 0, 0]])
        return [LineLoad(parts["wall"][[0, -1]], bottom * inwards, top * inwards)]

    own = material.unit_weight * thickness * (2 + (cells + 1) * height / (cells * span))
    earth = beside(unit_weight * cover, unit_weight * (cover + height))
    # The push on the walls relieves the roof, so it must be able to act apart from the load on it.
    traffic = {"above": above(surcharge), "beside": beside(surcharge, surcharge)}
    traffic["all over"] = traffic["above"] + traffic["beside"]
    cases = {
        "Permanent": permanent(*above(unit_weight * cover, own)),
        "Earth pressure": LoadCase(earth, "permanent"),
        **{
            f"Surcharge {n}": LoadCase(loads, "traffic", "surcharge")
            for n, loads in traffic.items()
        },
    }
    level, line = np.divmod(grid.ravel(), cells + 1)
    held = Bracing(np.arange(3 * cells + 1), length_z=0, lateral_length=0)
    return parts.frame(
        np.c_[line * span, level * height],
        material,
        {0: "pinned", cells: "roller"},
        cases,
        [held],
        options,
        outwards=["raft", "wall"],
    )


def twin_culvert(
    span: float = 3.5,
    height: float = 3.0,
    thickness: float = 0.35,
    cover: float = 1.5,
    unit_weight: float = 19e3,
    earth_coefficient: float = 0.5,
    surcharge: float = 20e3,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """Two cells of `span` each that share a wall; otherwise as `box_culvert`."""
    soil = cover, unit_weight, earth_coefficient, surcharge
    return box_culvert(span, height, thickness, *soil, 2, material, **options)


def silo_cells(
    cells: int = 2,
    rows: int = 2,
    span: float = 4.0,
    width: float = 3.0,
    thickness: float = 0.25,
    pressure: float = 30e3,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """A level slice through rectangular cells, in the x-y plane. Each cell is full or empty.

    More than six cells are filled all together, chequerwise, or by alternate rows or columns.
    """
    owner = "Silo cells"
    cells, rows = (
        validate.count(owner, "cells", cells, 1, 30),
        validate.count(owner, "rows", rows, 1, 30),
    )
    positive(owner, span=span, width=width, thickness=thickness, pressure=pressure)
    grid, wall = (
        np.arange((rows + 1) * (cells + 1)).reshape(rows + 1, -1),
        Section.rectangle(thickness, 1.0),
    )
    parts = Parts(long_wall=(chain(grid), wall), cross_wall=(chain(grid.T), wall))
    long, cross = parts["long_wall"].reshape(-1, cells), parts["cross_wall"].reshape(-1, rows)
    row, column = np.divmod(np.arange(rows * cells), cells)
    walls = np.array(
        [long[row, column], long[row + 1, column], cross[column, row], cross[column + 1, row]]
    )
    outwards = pressure * np.array([(0, -1, 0), (0, 1, 0), (-1, 0, 0), (1, 0, 0)])

    def filled(full: Any, group: str = "") -> LoadCase:
        return LoadCase(
            [LineLoad(side[full], push) for side, push in zip(walls, outwards, strict=True)],
            "storage",
            group,
        )

    if len(row) <= 6:
        cases = {f"Cell {k + 1}": filled(k) for k in range(len(row))}
    else:
        patterns = {"Chequer": row + column, "Rows": row, "Columns": column}
        fills = {f"{name} {k + 1}": v % 2 == k for name, v in patterns.items() for k in (0, 1)}
        fills["All cells"] = row >= 0
        cases = {name: filled(full, "fill") for name, full in fills.items() if full.any()}
    # The walls' weight goes down the walls, and bends no slice.
    cases["Permanent"] = LoadCase([OwnWeight(0)], "permanent")
    y, x = np.divmod(grid.ravel(), cells + 1)
    return parts.frame(
        np.c_[x * span, y * width, 0 * x],
        material or Material.named("C30/37"),
        {0: "pinned", cells: Support(y=True, z=True)},
        cases,
        [Bracing(np.r_[long.ravel(), cross.ravel()], length_y=0, lateral_length=0)],
        options,
    )
