"""Imposed load is free to stand on some bays and not on others (EN 1991-1-1, 6.2.1).

The bays lie between the lines of supports and columns, along each main direction of the plan, and
an overhang is a bay too. Alternate bays give the worst sagging, and two in three the worst hogging.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statique.core.arrays import Floats
from statique.frames.analysis.loaded import LoadedFrame
from statique.frames.checks.physical_members import Runs
from statique.frames.inputs.axis import main_angle
from statique.frames.inputs.combinations import LoadCase, is_weight
from statique.frames.inputs.loads import LineLoad, Load, NodeLoad, PointLoad, Pressure

_FREE_KINDS = ("imposed", "storage", "traffic", "roof")
_SIZES = {
    NodeLoad: ("force", "moment"),
    PointLoad: ("force", "moment"),
    LineLoad: ("force", "end_force"),
    Pressure: ("pressure", "end_pressure"),
}
_PATTERNS = {
    "odd bays": (1, 0),
    "even bays": (0, 1),
    "bays 1, 2, 4, 5...": (1, 1, 0),
    "bays 2, 3, 5, 6...": (0, 1, 1),
    "bays 1, 3, 4, 6...": (1, 0, 1),
}
_ONE_LINE = 0.01  # of the longest run: supports that stand closer than this make no bay


def _is_free(case: LoadCase) -> bool:
    """A case with a group is already one arrangement among others."""
    presses = case.kind == "variable" and all(map(is_weight, case.loads))
    return not case.group and (presses or case.kind in _FREE_KINDS)


def patterned(frame: LoadedFrame, runs: Runs) -> Iterator[tuple[str, LoadedFrame]]:
    """Each pattern that differs from the whole load: its name, and the frame under it."""
    free = {name: case for name, case in frame.load_cases.items() if _is_free(case)}
    loads = [load for case in free.values() for load in case.loads if type(load) in _SIZES]
    if not loads or not runs.carried.any():
        return
    places = [_places(frame, load) for load in loads]
    cuts = np.cumsum([len(each) for each in places])[:-1]
    combinations = [
        c
        for c in frame.load_combinations
        if c.limit_state != "ultimate" or any(map(c.factors.get, free))
    ]
    if not any(c.limit_state == "ultimate" for c in combinations):
        return
    for pattern, shares in _shares(np.vstack(places), runs):
        parts = dict(zip(loads, map(scaled_load, loads, np.split(shares, cuts)), strict=True))
        cases = {
            name: replace(case, loads=[parts.get(load, load) for load in case.loads])
            for name, case in free.items()
        }
        cases = frame.load_cases | cases
        yield pattern, replace(frame, cases=cases, wind=None, combinations=combinations)


def _places(frame: LoadedFrame, load: Load) -> Floats:
    """(k, 2) in plan."""
    if isinstance(load, NodeLoad):
        return frame.nodes[load.nodes, :2]
    assert isinstance(load, PointLoad | LineLoad | Pressure)
    return frame.nodes[frame.members[load.members], :2].mean(axis=1)


def _shares(places: Floats, runs: Runs) -> Iterator[tuple[str, Floats]]:
    """How much of the load at each place each pattern keeps: half, on the line between two bays."""
    structure, near = runs.structure, _ONE_LINE * runs.length.max()
    chords = np.diff(structure.nodes[structure.ends, :2], axis=1)[:, 0] @ [1, 1j]
    turn = main_angle(chords)
    seen = {np.ones(len(places)).tobytes(), np.zeros(len(places)).tobytes()}
    for angle in turn, turn + np.pi / 2:
        along = np.array([np.cos(angle), np.sin(angle)])
        lines, at = np.sort(structure.nodes[runs.carried, :2] @ along), places @ along
        lines = lines[np.diff(lines, prepend=-np.inf) > near]
        lines = lines[(lines > at.min() + near) & (lines < at.max() - near)]
        bays = np.searchsorted(lines, [at - near, at + near])
        for name, loaded in list(_PATTERNS.items())[: 5 if len(lines) > 1 else 2]:
            shares = np.take(loaded, bays, mode="wrap").mean(axis=0)
            if shares.tobytes() not in seen:
                seen.add(shares.tobytes())
                yield name, shares


def scaled_load(load: Load, shares: Floats | float) -> Load:
    sizes = {name: getattr(load, name) for name in _SIZES[type(load)]}
    scaled = {name: (size.T * shares).T for name, size in sizes.items() if size is not None}
    return replace(load, **scaled)  # type: ignore[type-var]
