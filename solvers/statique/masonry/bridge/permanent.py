"""The bridge under its permanent loads alone. The fill has not moved, so it pushes on nothing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Check
from statique.masonry.bridge.assembly import Assembly, Part
from statique.masonry.bridge.struts import tied_spans
from statique.masonry.joints import JointStates, joint_checks
from statique.masonry.material import Masonry
from statique.masonry.programme import Programme
from statique.masonry.wall.foundation import BEARING_CAPACITY, BEARING_PRESSURE, SLIDING, Stratum
from statique.masonry.worst import worst_check, worst_of_each

BEARING_FACTOR = 3.0
"""On the ground's ultimate bearing capacity, against unfactored loads."""


@dataclass(frozen=True, eq=False)
class Permanent:
    """The state of most margin under the heavy permanent loads, where one presses every joint.

    `ties` is the least force that each tied span needs.
    """

    stands: bool
    checks: tuple[Check, ...]
    unknowns: Floats | None = None
    states: JointStates | None = None
    ties: tuple[tuple[int, float], ...] = ()


def stands(assembly: Assembly, passive: bool = False) -> bool:
    """Only the limits of strength stay put when all weights grow, so the heavy case decides."""
    if any(moved is None for _, moved in assembly.spreads):
        return False
    programme = assembly.programme(assembly.bridge.factors.permanent, passive=passive)
    return programme.minimise(np.zeros(programme.statics.normal.shape[1] - 1)) is not None


def check_permanent(assembly: Assembly) -> Permanent:
    bridge, upright = assembly.bridge, stands(assembly)
    for span, moved in assembly.spreads:
        if moved is None:
            rule = "Three hinges must still span the wider gap"
            return Permanent(False, (_lost("Spread of the supports", f"span {span + 1}", rule),))
    programme = assembly.programme(bridge.factors.permanent)
    firmer = None if upright else _on_firmer_ground(assembly, programme)
    zones = assembly.zones if upright else np.ones(len(assembly.joints))
    unknowns = _best_state(firmer or programme, zones, upright)
    if unknowns is None:
        rule = "No state of equilibrium presses on every joint (Lévy 1888, §552)"
        return Permanent(False, (_lost("Compression in every joint", "whole bridge", rule),))
    states = assembly.states(unknowns, bridge.factors.permanent * assembly.dead)
    checks = worst_of_each(
        check for part in assembly.parts for check in _checks(assembly, part, states, zones)
    )
    if not upright and all(check.verdict == "pass" for check in checks):
        checks += (_lost("Equilibrium", "whole bridge", "No state meets every joint's limits"),)
    ties = tuple(_tie_forces(assembly, programme)) if upright else ()
    return Permanent(upright, checks, unknowns, states, ties)


def _on_firmer_ground(assembly: Assembly, programme: Programme) -> Programme | None:
    """Where only the ground is too weak: the bridge on about the weakest that would bear it.

    The least utilisation of all joints together would share the blame with sound masonry.
    """
    ground = assembly.by_joint([part.kind == "ground" for part in assembly.parts])
    strength = assembly.strength(assembly.bridge.factors.permanent)

    def firmer(powers: Floats) -> Programme:
        """With the ground's strength and friction each doubled so many times."""
        harder, rougher = 2 ** np.outer(powers, ground)
        limits = harder * strength, rougher * assembly.friction
        return Programme(programme.statics, assembly.bridge.masonry, *limits)

    def bears(powers: Floats) -> bool:
        return firmer(powers).minimise(np.zeros(assembly.still)) is not None

    low, high = 0.0, 10.0
    ways = np.array([(1, 0), (0, 1), (1, 1)]) if ground.any() else ()
    if (way := next((way for way in ways if bears(high * way)), None)) is None:
        return None
    while high - low > 0.02:
        middle = (low + high) / 2
        low, high = (low, middle) if bears(middle * way) else (middle, high)
    return firmer((high + 0.02) * way)


def _lost(name: str, location: str, rule: str) -> Check:
    return Check(name, math.inf, 1.0, location, rule)


def _best_state(programme: Programme, zones: Floats, upright: bool) -> Floats | None:
    count, zone = programme.statics.normal.shape[1] - 1, zones.max()
    centred = programme.centre(limited=False)
    if centred is None:
        return None
    start = centred.unknowns
    if start is None:
        # The margin grows without end with the thrust, so any good state will do to start from.
        free = Programme(programme.statics, Masonry())
        share = (centred.ratio + zone) / 2 if centred.ratio < zone else 1.001 * centred.ratio
        start = getattr(free.minimise(np.arange(count) % 3 == 0, share), "unknowns", None)
    if start is None or centred.ratio >= 1:
        return start
    best = programme.balance(zones, start).unknowns
    found = start if best is None else best
    if upright and (programme.states(found).offset > zones).any():
        # Where the zone cannot be kept, show a state that does at least stand.
        found = _nearest_to_zones(programme, zones)
    return start if found is None else found


def _nearest_to_zones(programme: Programme, zones: Floats) -> Floats | None:
    """A state within every limit of strength and friction, in about the narrowest zones."""
    if np.ptp(zones) == 0:
        return getattr(programme.centre(), "unknowns", None)
    nothing, low, high = np.zeros(programme.statics.normal.shape[1] - 1), 1.0, 1 / zones.min()
    found = programme.minimise(nothing)
    while high > 1.002 * low:
        middle = math.sqrt(low * high)
        if (state := programme.minimise(nothing, np.minimum(middle * zones, 0.9999))) is None:
            low = middle
        else:
            found, high = state, middle
    return None if found is None else found.unknowns


def _checks(assembly: Assembly, part: Part, states: JointStates, zones: Floats) -> Iterator[Check]:
    bridge, at = assembly.bridge, part.joints
    forces = np.array([states.normal[at], states.shear[at], states.moment[at]])
    if part.kind == "ground":
        forces /= bridge.factors.permanent
    own = JointStates(*forces, states.depth[at], np.asarray(states.width)[at], states.stress_block)  # type: ignore[call-arg]
    found = joint_checks(
        own, part.masonry, zones[at].max(), lambda j: f"{part.name_of(j)}, self-weight"
    )
    if len(held := np.flatnonzero(zones[at] < zones[at].max())):
        beds = JointStates(*forces[:, held], own.depth[held])  # type: ignore[call-arg]
        names = [f"{part.name_of(bed)}, self-weight" for bed in held]
        yield joint_checks(beds, Masonry(), zones[at].min(), names.__getitem__)[0]
    if part.kind != "ground":
        yield from found
        return
    renamed = {"Sliding": SLIDING, "Crushing": BEARING_PRESSURE}
    for check in found[1:]:
        measure = "pressure" if check.measure == "stress" else check.measure
        yield replace(check, name=renamed[check.name], measure=measure)
    pier = bridge.piers[part.index]
    if pier and (ground := pier.pier.foundation):
        wall = pier.pier._wall
        factor = max(BEARING_FACTOR, wall.bearing if wall else 0)
        for stratum in wall.strata if wall else [Stratum(ground, wet=False)]:
            if stratum.is_known:
                yield _bearing_capacity(stratum, factor, own, found[0].location)


def _bearing_capacity(stratum: Stratum, factor: float, base: JointStates, location: str) -> Check:
    normal, shear = base.normal / base.width, base.shear / base.width
    width = np.maximum(base.depth - 2 * np.abs(base.eccentricity), 0.0)
    ultimate, terms = stratum.capacity(normal, shear, width, 1.0)
    terms = {"T": (shear, "line load"), "F": (factor, "number"), **terms}
    values = np.abs(normal), ultimate / factor
    return worst_check(
        BEARING_CAPACITY,
        (*values, "line load"),
        lambda _: location,
        stratum.rule,
        stratum.formula,
        terms,
    )


def _tie_forces(assembly: Assembly, programme: Programme) -> Iterator[tuple[int, float]]:
    for column, span in enumerate(tied_spans(assembly), assembly.redundants):
        force = np.arange(assembly.still) == column
        least = programme.minimise(force, assembly.zones) or programme.minimise(force)
        if least is not None:
            yield span, max(least.value, 0.0)
