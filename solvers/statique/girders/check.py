"""Checks a girder: its sections stretch by stretch, as members of a frame are, and uplift."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import Check
from statique.core.doubts import Variable, Variables
from statique.core.notes import Note
from statique.core.progress import Progress, silent
from statique.core.units import Quantity
from statique.core.usual_values import LATERAL_RESTRAINT
from statique.girders.analysis.beam import Grid
from statique.girders.analysis.influence import blocks
from statique.girders.analysis.loaded import LIVE_KINDS, Kind, LoadedGirder
from statique.girders.analysis.response import Effect
from statique.girders.cutouts import with_cutouts
from statique.girders.envelopes.envelope import FORCES, Envelope, Stations, combined
from statique.girders.envelopes.factors import Weights, weights
from statique.girders.envelopes.peaks import Sampled, through_peaks
from statique.girders.inputs import StiffnessProfile
from statique.girders.result import GirderResult, span_name
from statique.loads.en1990 import PSI
from statique.resistance.members import MemberChecks, Members
from statique.resistance.outcomes import overloaded

_DIVISIONS = 40
_STRETCHES = 20  # a span, each with a verdict of its own

_UPRIGHT = 0.5  # degrees

_NOT_CHECKED = (
    "Bearings, piers and foundations, and the anchors of an anchored support.",
    "Horizontal forces, torsion, and how load spreads across a deck.",
    "Cracking, creep and stages of construction, which redistribute the moments.",
)


def restraint_doubts(usual: GirderResult, key: str) -> Variables:
    """Unrestrained is the unfavourable end, so there is a doubt only where the girder buckles."""
    buckling = overloaded(usual.members, usual.girder.lateral_lengths is None, "lateral")
    held = Variable(
        LATERAL_RESTRAINT.called("lateral restraint").bearing_on(*buckling),
        lambda girder, _: [replace(girder, lateral_lengths=0.0)],
    )
    return {key: held} if buckling else {}


def check_girder(girder: LoadedGirder, progress: Progress = silent) -> GirderResult:
    """The girder just as it is modelled, for a caller that tries the assumed values itself."""
    design = weights(girder, factored=True)
    service = _without(weights(girder, factored=False), "settlement")
    wanted: dict[Effect, Weights] = dict.fromkeys(FORCES, design)
    if girder.has_stiffness:
        wanted["deflection"] = service
    sampled = through_peaks(girder, Stations.along(girder, _DIVISIONS), wanted, progress)
    stretches = Grid(girder.positions, Stations.along(girder, _STRETCHES).x)
    progress(1.0, "Checking the sections")
    members = None if girder.sections is None else _check_sections(girder, sampled, stretches)
    uplift = _uplift(girder, sampled)
    worst = max(uplift.values(), key=lambda check: check.utilisation, default=None)
    return GirderResult(
        girder=girder,
        design=Envelope.of(girder, sampled.stations, True, sampled.moving),
        characteristic=Envelope.of(girder, sampled.stations, False, sampled.moving),
        deflections=sampled.limits.get("deflection"),
        stretches=stretches.edges,
        members=members,
        uplift=uplift,
        checks=(*(members.checks if members else ()), *([worst] if worst else ())),
        assumptions=(*_assumptions(girder), *(members.assumptions if members else ())),
        not_checked=(*_NOT_CHECKED, *(members.not_checked if members else ())),
        missing=(*_missing(girder), *(members.missing if members else ())),
        model_is_complete=not _missing(girder),
        warnings=_warnings(girder, sampled),
    )


def _without(factors: Weights, *kinds: Kind) -> Weights:
    return factors._replace(kinds=factors.kinds | dict.fromkeys(kinds, (0.0, 0.0)))


def _clear_lengths(girder: LoadedGirder) -> Floats:
    """For each span, the length between the supports that hold it; twice that of an overhang."""
    held = girder.positions[girder.beam.springs[:, 0] > 0]
    lengths = np.r_[2 * held[0], np.diff(held), 2 * (girder.positions[-1] - held[-1])]
    return lengths[np.searchsorted(held, girder.positions[:-1], side="right")]


def _check_sections(girder: LoadedGirder, sampled: Sampled, stretches: Grid) -> MemberChecks:
    stations, span = sampled.stations, stretches.span
    at_support = stretches.at_support(stations.x)
    sides = [np.where(at_support, stations.left, side) for side in (True, False)]
    owners = [stretches.locate(stations.x, side)[0] for side in sides]

    def largest(limits: Floats) -> Floats:
        found = np.zeros(len(span))
        for owner in owners:
            np.maximum.at(found, owner, limits.max(axis=0))
        return found

    design = weights(girder, factored=True)
    permanent = _without(design, "temperature", "variable")._replace(live=0.0, traffic=0.0)
    forces = np.zeros((2, 2, len(span), 2, 6))
    for rows, factors in zip(forces, (design, permanent), strict=True):
        moment, shear = (
            combined(girder, stations, effect, sampled.moving[effect], factors)
            for effect in FORCES[:2]
        )
        rows[0, :, :, 4], rows[1, :, :, 4] = largest(moment)[:, None], -largest(-moment)[:, None]
        rows[:, :, :, 2] = largest(np.abs(shear))[:, None]

    clear = _clear_lengths(girder)
    lateral = clear if girder.lateral_lengths is None else girder.lateral_lengths
    duration, share = LIVE_KINDS[girder.live_kind]
    kinds: dict[Kind, tuple[float, float]] = {"permanent": (1.0, 1.0), "variable": (share, 0.0)}
    creeping = _without(Weights(kinds, share, PSI["traffic"][2]), "settlement", "temperature")
    creep = combined(girder, stations, "deflection", sampled.moving["deflection"], creeping)
    ends = zip(span.tolist(), stretches.starts.tolist(), stretches.edges[1:].tolist(), strict=True)
    members = Members(
        [girder.sections[i] for i in span],
        [girder.materials[i] for i in span],
        lengths=clear[span],
        lateral_lengths=lateral[span],
        names=[span_name(*each) for each in ends],
        rules=girder.rules,
    )
    names = ["sagging", "hogging", "permanent sagging", "permanent hogging"]
    durations = 2 * [duration] + 2 * ["permanent"]
    checks = members.check(
        forces.reshape(4, len(span), 2, 6),
        combinations=names,
        durations=durations,
        envelope=True,
        deflections=[largest(np.abs(sampled.limits["deflection"]))],
        service=["characteristic"],
        permanent_deflections=largest(np.abs(creep)),
    )
    if not girder.cutouts:
        return checks
    return with_cutouts(checks, girder, members, stretches, (design, permanent), (names, durations))


def _permanent_parts(girder: LoadedGirder) -> Floats:
    """The reactions from the permanent load that presses on each support, and that lifts it."""
    parts = np.zeros((2, len(girder.positions)))
    for kind, response in girder.actions:
        if kind != "permanent":
            continue
        moments = response.load_moments()
        for block in blocks(girder.beam):
            each = np.einsum(
                "ksg,kg->sg", block.reaction_lines().cubics, moments[:, block.segments]
            )
            parts[:, block.supports] = each.clip(0).sum(axis=1), (-each).clip(0).sum(axis=1)
    return parts


def _uplift(girder: LoadedGirder, sampled: Sampled) -> dict[int, Check]:
    """Static equilibrium, in which the weight that holds down and the weight that lifts differ."""
    factors, holding, lifting = girder.factors, *_permanent_parts(girder)
    others = _without(weights(girder, factored=True), "permanent")
    pull = -combined(girder, sampled.stations, "reaction", sampled.moving["reaction"], others)[1]
    demand = factors.destabilising * lifting + pull
    demand[demand < 1e-9 * np.abs(sampled.limits["reaction"]).max()] = 0.0
    return {
        index: Check(
            "Uplift",
            float(demand[index]),
            float(factors.stabilising * holding[index]),
            f"support {index} at {girder.positions[index]:.4g} m",
            "EN 1990, 6.4.2 (static equilibrium)",
            "force",
            f"{factors.destabilising:g} G_dst + Q_d ≤ {factors.stabilising:g} G_stb",
            (
                ("G_dst", Quantity(float(lifting[index]), "force")),
                ("Q_d", Quantity(float(pull[index]), "force")),
                ("G_stb", Quantity(float(holding[index]), "force")),
            ),
        )
        for index, support in enumerate(girder.supports)
        if support.stiffness and not support.anchored
    }


def _missing(girder: LoadedGirder) -> tuple[Note, ...]:
    notes = []
    if girder.sections is None:
        notes.append(
            Note(
                "section",
                "no section and material are given, so the resistance is unknown",
                remedy="give them",
                key="sections",
            )
        )
    elif isinstance(girder.stiffness, StiffnessProfile):
        grid = girder.beam.grid
        inside = grid.starts[:, None] + grid.widths[:, None] * [1e-4, 1 - 1e-4]
        if (girder.stiffness.at(inside) < 0.999 * girder.section_stiffness[grid.span, None]).any():
            notes.append(
                Note(
                    "section",
                    "the girder is less stiff than its section in places, and unknown there",
                )
            )
    if any(abs(section.principal_angle) > _UPRIGHT for section in girder.sections or ()):
        notes.append(
            Note(
                "section",
                "a section is not upright, so the girder also bends sideways",
                remedy="use a frame",
            )
        )
    if not (girder.dead.any() or girder.live or girder.train or girder.loads):
        notes.append(
            Note(
                "load",
                "no load is given besides the girder's self-weight",
                remedy="give the loads that it carries",
                key="dead",
            )
        )
    if girder.live and girder.live_on == "whole spans":
        notes.append(
            Note(
                "load",
                "loading whole spans misses the worst moments and shears",
                remedy="use any parts",
                key="live_on",
            )
        )
    return tuple(notes)


def _assumptions(girder: LoadedGirder) -> tuple[str, ...]:
    factors, design = girder.factors, weights(girder, factored=True)
    notes = [
        "Linear elastic bending on knife-edge supports, with no shear deformation.",
        f"Permanent load takes {factors.permanent:g} or {factors.favourable:g} as a whole, and "
        f"variable load {factors.variable:g}. All variable loads act together, unreduced.",
    ]
    if girder.train is not None:
        ways = "both ways" if girder.train.reversible else "one way"
        notes.append(f"Traffic runs {ways}, with a partial factor of {design.traffic:g}.")
        notes += [f"{note}." for note in girder.train.assumptions]
    if any(load.variable for load in girder.loads):
        notes.append("Each span's part of a fixed variable load is wholly there, or absent.")
    if not girder.has_stiffness:
        notes.append("The stiffness is the same throughout.")
    if girder.settlement.any():
        notes.append(
            "Settlement is not counted where it is favourable, nor in the deflection check."
        )
    if girder.sections is None or not girder.own_weight:
        notes.append("The girder's self-weight is taken as part of the dead load given.")
    if girder.sections is not None:
        notes.append("The greatest moment and shear of each stretch are taken to act together.")
        if girder.lateral_lengths is None:
            notes.append(
                "The girder is held against lateral-torsional buckling at its supports only."
            )
        else:
            notes.append("Lateral restraints hold the compressed flange: the lower where it hogs.")
        if any(material.family in ("timber", "glulam") for material in girder.materials):
            duration, share = LIVE_KINDS[girder.live_kind]
            notes.append(
                f"Variable load is taken as {girder.live_kind}: for timber it is {duration}-term, "
                f"and {share:.0%} of it creeps."
            )
        if girder.stiffness is not None:
            notes.append("Moments and deflections follow the stiffness given, not the section's.")
    return tuple(notes)


def _warnings(girder: LoadedGirder, sampled: Sampled) -> tuple[str, ...]:
    greatest, least = sampled.limits["reaction"]
    anchored = np.array([support.anchored for support in girder.supports])
    pulling = np.flatnonzero(anchored & (least < -1e-9 * np.abs(greatest).max()))
    listed = ", ".join(map(str, pulling[:10])) + " and others" * (len(pulling) > 10)
    return (f"The anchors must pull at support {listed}.",) if len(pulling) else ()
