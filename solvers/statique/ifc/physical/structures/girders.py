"""A straight, level run of beams as a `Girder`, whose imposed load may stand on any parts."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from statique.core.arrays import Floats, Ints
from statique.core.solids import upright_plane
from statique.girders import Girder, GirderLoad
from statique.girders.check import check_girder
from statique.ifc.physical.loadpath.supports import Hold
from statique.ifc.physical.loadpath.takedown import CASES
from statique.ifc.physical.structures.framing import VARIABLE, Framing
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import Element, Findings, Structure
from statique.ifc.reading.rules import failing_modes

_STEEPEST = 0.1


def _along(framing: Framing) -> Floats:
    """The x of both ends of each bar, from the start of the run."""
    x = framing.ends @ framing.directions[0]
    return x - x.min()


def _cuts(framing: Framing, holds: Sequence[Hold]) -> tuple[Floats, list[str]]:
    """The x of each end of a span, and how it is held."""
    x, origin = _along(framing), (framing.ends @ framing.directions[0]).min()
    held = {float(h.stop.point @ framing.directions[0] - origin): h for h in holds}
    pin = {"given": "anchored"}
    kinds = {at: "clamped" if h.fixed else pin.get(h.source, "pinned") for at, h in held.items()}
    kinds |= {end: "free" for end in (0.0, x.max()) if min(abs(end - at) for at in held) > 1e-3}
    return np.array(sorted(kinds)), [kinds[at] for at in sorted(kinds)]


def _bar_of_span(framing: Framing, cuts: Floats) -> Ints:
    middles = _along(framing).mean(axis=1)
    return np.abs(middles - (cuts[:-1] + cuts[1:])[:, None] / 2).argmin(axis=1)


def is_girder(framing: Framing, holds: Sequence[Hold]) -> bool:
    """Straight, upright in section, and of one section from each support to the next."""
    direction, members = framing.directions[0], [part.line for part in framing.parts.values()]
    if abs(direction[2]) > _STEEPEST or framing.skeleton.links or not holds:
        return False
    side = upright_plane(framing.ends[0, 0], direction)[:3, 1]
    offsets = framing.ends - framing.ends[0, 0]
    depth = max(member.depth for member in members)
    in_line = (
        np.abs(offsets @ side).max() < 0.01
        and np.abs(framing.directions @ direction).min() > 0.9999
    )
    if not in_line or np.abs(np.cross(offsets, direction)).max() > depth / 2:
        return False
    turns = np.radians([member.section.principal_angle for member in members])
    if max(np.abs(np.sin(turns)).max(), *(np.abs(m.up @ side).max() for m in members)) > 0.01:
        return False
    cuts, x = _cuts(framing, holds)[0], _along(framing)
    if framing.lengths.sum() > x.max() + depth or np.diff(cuts).min() < 1e-2:
        return False
    span = np.searchsorted(cuts[1:-1], x.mean(axis=1))
    make = [(framing.parts[i].line.section, framing.materials[i]) for i in framing.owner]
    chosen = _bar_of_span(framing, cuts)[span]
    return all(
        np.allclose((a.area, a.inertia_y), (b.area, b.inertia_y), 1e-6, 0) and m is n
        for (a, m), (b, n) in zip(make, (make[bar] for bar in chosen), strict=True)
    )


def is_simple(framing: Framing, holds: Sequence[Hold]) -> bool:
    """One straight beam on two pins."""
    pins = len(holds) == 2 and not any(hold.fixed for hold in holds)
    return pins and len(framing.parts) == 1 and is_girder(framing, holds)


def simple_reactions(framing: Framing, holds: Sequence[Hold]) -> Floats:
    """(2, cases, 6), by statics. A floor has hundreds of such joists."""
    direction = framing.directions[0]
    first, second = (hold.stop.point @ direction for hold in holds)
    along = (framing.ends @ direction - first) / (second - first)
    found = np.zeros((2, len(CASES), 6))
    for case in range(len(CASES)):
        force, moment = framing.resultant(case, along)
        found[:, case, 2] = force - moment, moment
    return found


def _loads(framing: Framing, first: float, length: float, simple: bool) -> list[GirderLoad]:
    """A load on the bearing of a `simple` span bends nothing, so it needs no solve of its own."""
    x = _along(framing) - first
    loads: list[GirderLoad] = []
    for case in (0, VARIABLE):
        bars, at, forces = framing.points(case)
        places = (x[bars, 0] + at * (x[bars, 1] - x[bars, 0])).clip(0, length)
        places, same = np.unique(places, return_inverse=True)
        forces = np.bincount(same, forces, len(places)).astype(float)
        variable = (case > 0) & ~(simple & (np.minimum(places, length - places) < 1e-9))
        loads += map(GirderLoad.point, places, forces, variable.tolist())
        bars, fractions, intensities = framing.strips(case)
        stretches = (x[bars, :1] + fractions * np.diff(x[bars], axis=1)).clip(0, length)
        for ends in np.stack([stretches, intensities], axis=2).tolist():
            (start, near), (end, far) = sorted(ends)
            loads.append(GirderLoad.spread(start, end, near, far, case > 0))
    return loads


def girder_of(framing: Framing, holds: Sequence[Hold]) -> Girder:
    cuts, supports = _cuts(framing, holds)
    owners = framing.owner[_bar_of_span(framing, cuts)]
    spans = np.diff(cuts)
    hinged = np.array([(a.hinged, b.hinged) for a, b in framing.skeleton.bars])
    hinges = [
        cuts[np.abs(cuts - x).argmin()] if np.abs(cuts - x).min() < 0.5 else x
        for x in _along(framing)[hinged]
    ]
    restrained = [framing.is_restrained(index) for index in owners]
    return Girder(
        spans,
        supports=supports,
        hinges=np.unique(hinges) - cuts[0],
        loads=_loads(framing, cuts[0], spans.sum(), len(spans) == 1 and "free" not in supports),
        sections=[framing.sections[index] for index in owners],
        materials=[framing.materials[index] for index in owners],
        lateral_lengths=np.zeros(len(spans)) if all(restrained) else None,
        live_kind=framing.live_kind,
        rules=framing.rules,
    )


def lifting(name: str, holds: Sequence[Hold]) -> Doubt:
    """Lifting changes the forces of a continuous beam. One on two supports just falls."""
    return causes.LIFTS(name).having("either" if len(holds) > 2 else "worse")


def girder_findings(
    name: str,
    framing: Framing,
    holds: Sequence[Hold],
    assumptions: Sequence[str],
    doubts_of: Callable[[int, bool], Iterable[Doubt]],
) -> Findings:
    """Every beam of the run shares the verdict of the whole.

    `doubts_of` takes the index of a beam, and whether it fails.
    """
    result = check_girder(girder_of(framing, holds)).noting(*assumptions)
    lifts = [check for check in result.uplift.values() if check.verdict == "fail"]
    result = replace(result, checks=tuple(check for check in result.checks if check not in lifts))
    fails = result.provisional == "fail"
    doubts = [doubt for index in framing.parts for doubt in doubts_of(index, fails)]
    modes = set().union(*failing_modes(result.members).values())
    doubts += (doubt for index in framing.parts for doubt in framing.ranges(index, modes))
    doubts += [lifting(name, holds)] * bool(lifts)
    x, direction = _along(framing), framing.directions[0]
    placement = upright_plane(framing.ends.reshape(-1, 3)[x.argmin()], direction)
    placement[:3, 0], placement[:3, 2] = direction, np.cross(direction, placement[:3, 1])
    run = len(framing.parts) > 1 or len(holds) > 2
    elements = (
        Element.from_result(part.entity, "girder" if run else part.kind, result, name, doubts)
        for part in framing.parts.values()
    )
    return Findings(structures=(Structure(name, result, placement),), elements=tuple(elements))
