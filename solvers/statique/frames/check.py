"""The check of a frame: does it stand, is each member strong and stiff enough, does it buckle?

First-order forces hold while the elastic buckling factor is 10 or more (EN 1993-1-1, 5.2.1), and
the same bound is asked of every material. Below it nothing passes.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statique.core.checks import Check
from statique.core.notes import Note, Notes
from statique.core.progress import Progress, silent
from statique.core.units import Quantity
from statique.frames.analysis.actions import WEIGHT
from statique.frames.analysis.buckling import Buckling
from statique.frames.analysis.envelope import Enveloping, FrameEnvelope
from statique.frames.analysis.loaded import LoadedFrame
from statique.frames.analysis.solution import FrameSolution
from statique.frames.analysis.stability import describe
from statique.frames.analysis.state import FrameState
from statique.frames.analysis.system import TOLERANCE
from statique.frames.checks.anchorage import pulled_nodes
from statique.frames.checks.chords import unbraced_chords
from statique.frames.checks.imperfections import SWAY_IMPERFECTION
from statique.frames.checks.patterns import patterned
from statique.frames.checks.physical_members import Runs
from statique.frames.checks.strength import (
    Serviceability,
    Strength,
    beyond_the_rules,
    timber_members,
)
from statique.frames.inputs.axis import norm
from statique.frames.inputs.combinations import Combination, LoadCase
from statique.frames.inputs.details import Bracing
from statique.frames.inputs.loads import LineLoad, NodeLoad, OwnWeight, PointLoad, Pressure
from statique.frames.results.pictures import PAINTERS
from statique.frames.results.result import BUCKLING_RULE, FrameResult

FIRST_ORDER = 10.0
BRACED = "braced"
_NEARLY_CRITICAL = 1e-3


def check_frame(frame: LoadedFrame, progress: Progress = silent) -> FrameResult:
    """The frame just as it is modelled, for a caller that tries the assumed values itself.

    The cases act as they are given; if they pass, then also with imposed load on some bays only.
    """
    progress(0.0, "Solving the frame")
    solution = FrameSolution(frame, PAINTERS)
    runs = Runs(frame.structure)
    result = _check_as_given(solution, runs, lambda done, text: progress(0.7 * done, text))
    if result.verdict == "pass":
        for pattern, part in patterned(frame, runs):
            progress(0.85, "Trying patterns of imposed load")
            trial = _check_as_given(FrameSolution(part, PAINTERS), runs, silent, whole=False)
            if trial.verdict != "pass":
                found = _shortfall(trial).led_by(f"with the imposed load on {pattern} only, ")
                result = replace(result, unmet_pattern=pattern).noting(missing=(found,))
                break
    if result.verdict == "pass" and not frame.braced:
        result = _with_bare_chords(result, runs)
    progress(1.0, "Done")
    return result


def _with_bare_chords(result: FrameResult, runs: Runs) -> FrameResult:
    """A pass must not rest on bracing out of the plane that nothing shows."""
    assert result.envelope is not None
    frame, (joints, unbraced) = result.frame, unbraced_chords(result.envelope, runs)
    if not unbraced:
        return result
    bare = FrameSolution(replace(frame, details=(*frame.details, *unbraced)), PAINTERS)
    names = runs.structure.node_names.some(np.flatnonzero(joints))
    if _check_as_given(bare, runs, silent, whole=False).verdict == "pass":
        return result.noting(f"The compressed chord needs no bracing out of the plane at {names}.")
    cause = (
        "a compressed chord needs bracing out of the plane where no load shows a purlin or floor"
    )
    remedy = "say that it is braced at every joint, or give its buckling length"
    return result.noting(missing=(Note("restraint", cause, names, remedy, BRACED),))


def _shortfall(trial: FrameResult) -> Note:
    if trial.verdict != "fail":
        return Note.of(trial.missing[0])
    worst = max(trial.checks, key=lambda check: check.utilisation)
    return Note("load", f"the frame fails: {worst.name} is {worst.utilisation:.2f}", worst.location)


def _check_as_given(
    solution: FrameSolution, runs: Runs, progress: Progress, whole: bool = True
) -> FrameResult:
    """What concerns the `whole` load, the frame's buckling above all, is not asked of a pattern."""
    frame, notes = solution.frame, Notes()
    _note_stability(solution, notes)
    if whole:
        _note_loads(solution, notes)
    _note_model(solution, notes)
    ultimate = [c for c in solution.combinations if c.limit_state == "ultimate"]
    if not ultimate:
        return FrameResult(**notes.lists(), solution=solution)
    strength, service, envelope = (
        Strength(solution, runs),
        Serviceability(solution, runs),
        Enveloping(solution),
    )
    steps = [(combination, False) for combination in ultimate] + _service_steps(solution, notes)
    for index, (combination, quasi_permanent) in enumerate(steps):
        progress(0.1 + 0.6 * index / len(steps), "Checking the members")
        state = solution[combination.name]
        if state.mechanism is not None:
            where = f"{describe(frame.structure, state.mechanism)} under {state.name}"
            notes.checks.append(Check("Mechanism", 1.0, 0.0, where, "equilibrium"))
            return FrameResult(**notes.lists(), solution=solution, fallen=state.name)
        notes.missing += _one_way_doubts(state)
        if combination.limit_state == "ultimate":
            strength.add(combination, state)
            envelope.add(state)
        else:
            service.add(state, quasi_permanent)
    members, bounds = strength.finish(service, beyond_the_rules(solution)), envelope.result()
    progress(0.75, "Finding the buckling factor")
    buckles = whole and not solution.stability.mechanisms
    buckling = solution.buckling() if buckles else Buckling(np.nan)
    _note_buckling(solution, buckling, notes)
    _note_envelope(bounds, notes)
    notes.take(members)
    return FrameResult(
        **notes.lists(),
        solution=solution,
        members=members,
        envelope=bounds,
        buckling=buckling,
        deflected=service.worst,
    )


def _service_steps(solution: FrameSolution, notes: Notes) -> list[tuple[Combination, bool]]:
    """The combinations that meet the deflection limits, and those under which timber creeps."""
    service = [c for c in solution.combinations if c.limit_state != "ultimate"]
    if not service:
        notes.missing.append(
            Note(
                "load",
                "no serviceability combination is given, so deflection is not checked",
                remedy="add one",
                key="combinations",
            )
        )
    steps = [(c, False) for c in service if c.limit_state == "characteristic"]
    steps = steps or [(c, False) for c in service]
    if timber_members(solution.frame.structure).any():
        steps += [(c, True) for c in service if c.limit_state == "quasi-permanent"]
    return steps


def _note_stability(solution: FrameSolution, notes: Notes) -> None:
    system = solution.system
    if solution.stability.mechanisms:
        notes.missing.append(
            Note("stability", f"the frame is unstable: {solution.stability.explanation}")
        )
    elif system.structure.bars.all():
        softest = system.kinematics.search().softest
        if softest < _NEARLY_CRITICAL:
            cause = (
                f"the truss is so slender, or so near a critical form, that some loads cause bar "
                f"forces {1 / softest:.0f} times their own size"
            )
            remedy = "deepen it, or add a bar or a support"
            notes.missing.append(Note("stability", cause, "", remedy, "nodes"))
    if system.loose.spins:
        notes.assumptions.append(
            "Members that nothing keeps from spinning about their own axes are taken as held "
            "against twist at their ends."
        )


def _can_be_weight(case: LoadCase) -> bool:
    forces = NodeLoad | PointLoad | LineLoad | Pressure
    return case.kind == "permanent" and any(isinstance(load, forces) for load in case.loads)


def _note_loads(solution: FrameSolution, notes: Notes) -> None:
    frame = solution.frame
    cases, combinations = frame.load_cases, solution.combinations
    loads = [load for case in cases.values() for load in case.loads]
    weighed = [isinstance(load, OwnWeight) for load in loads]
    if all(weighed):
        cause = "no load but self-weight is given" if loads else "no load is given"
        notes.missing.append(
            Note("load", cause, remedy="add the loads that it carries", key="cases")
        )
    elif not any(weighed) and any(map(_can_be_weight, cases.values())):
        notes.assumptions.append("The permanent loads include the members' self-weight.")
    elif not any(weighed):
        notes.missing.append(
            Note(
                "weight",
                "self-weight is left out",
                remedy="add OwnWeight to a permanent case",
                key="cases.OwnWeight",
            )
        )
    spread = frame.actions.spread
    with_weight = np.unique(spread.member[spread.mode == WEIGHT])
    if any(weighed) and len(others := np.setdiff1d(range(len(frame.members)), with_weight)):
        names = frame.structure.member_names.some(others)
        notes.assumptions.append(f"The permanent loads include the self-weight of {names}.")
    weightless = with_weight[frame.structure.weight[with_weight] == 0]
    weightless = weightless[np.isfinite(frame.structure.rigidity[weightless, 4])]
    if len(weightless):
        names = frame.structure.member_names.some(weightless)
        notes.missing.append(
            Note(
                "weight",
                "the material has no unit weight, so self-weight is left out",
                names,
                "give one",
                "materials.unit_weight",
            )
        )
    notes.assumptions += [
        f"Case {name!r} is taken as a {cases[name].kind} load"
        + (", with ψ = 1." if cases[name].kind == "variable" else ".")
        for name, given in frame.cases.items()
        if not isinstance(given, LoadCase)
    ]
    if frame.combinations is None:
        factors = frame.factors
        notes.assumptions.append(
            f"Combinations follow EN 1990 (6.10): {factors.permanent:g} or {factors.favourable:g} "
            f"on permanent loads, all the weights together, and {factors.variable:g} on variable "
            "ones. A counterweight needs its own case."
        )
    else:
        ultimate = (c.factors for c in combinations if c.limit_state == "ultimate")
        used = {name for given in ultimate for name, factor in given.items() if factor}
        notes.missing += [
            Note(
                "load",
                f"case {name!r} is in no ultimate combination",
                "",
                "add it to one",
                "combinations",
            )
            for name, case in cases.items()
            if case.loads and name not in used
        ]
    if any(case.is_variable for case in cases.values()):
        notes.assumptions.append(
            "The results are those of each case acting whole. To pass, the frame must also carry "
            "an imposed case that has no group on alternate bays, and on two bays in three."
        )
    notes.take(frame.wind_loading)


def _note_model(solution: FrameSolution, notes: Notes) -> None:
    frame, structure = solution.frame, solution.frame.structure
    if solution.system.normal is not None:
        notes.assumptions.append("The frame is plane, and held out of its plane at every joint.")
    notes.assumptions.append(
        "Unless Bracing says otherwise, a member buckles over its length between joints, and a "
        "cantilever over twice its length."
    )
    if any(isinstance(d, Bracing) and d.lateral_length is not None for d in frame.details):
        notes.assumptions.append(
            "Lateral restraints hold the compressed flange: the lower under hogging or uplift."
        )
    if any(isinstance(d, Bracing) and d.length_z is not None for d in frame.details):
        notes.assumptions.append("Braces hold a member sideways as often as its Bracing says.")
    springs = structure.ground.stiffness[:, :3]
    if ((springs > 0) & np.isfinite(springs)).any():
        notes.assumptions.append(
            "A spring support restrains its members against lateral-torsional buckling, however "
            "soft it is. Where it does not, give their unrestrained length."
        )
    if not frame.shear_strain:
        notes.assumptions.append("Shear deformation is left out.")
    elif np.isinf(structure.rigidity[np.isfinite(structure.rigidity[:, 4]), 1:3]).any():
        notes.assumptions.append("Shear deformation is left out where a section has no shear area.")
    if structure.ties.any():
        notes.assumptions.append("Ties stay straight and carry tension only.")
    if frame.exempt_struts and structure.bars.any():
        notes.assumptions.append(
            "A pin-ended bar's own buckling is left to its member check, and is not counted in "
            "the frame's buckling factor."
        )
    notes.assumptions.append(
        f"The forces are those of a plumb frame. To pass, a member must also have room for what "
        f"a sway imperfection of 1/{1 / SWAY_IMPERFECTION:g} adds (EN 1993-1-1, 5.3.2)."
    )
    notes.not_checked.append("Second-order effects, and the foundations.")
    if solution.system.normal is None or abs(solution.system.normal[2]) > 0.5:
        notes.not_checked.append("Sideways deflection of the joints of a level truss or grid.")
    if frame.sway_limit is None:
        notes.not_checked.append("Sway.")
    if structure.axis.curved.any():
        notes.not_checked.append(
            "Snap-through, pressure that turns as a ring buckles, and the cross-bending of "
            "flanges: a curved member is checked as a straight one under the same forces."
        )


def _one_way_doubts(state: FrameState) -> Iterator[Note]:
    one_way, response = state.solution.one_way, state.field.response
    if one_way is None:
        return
    if one_way.runs_free(one_way.idle(response)):
        yield Note(
            "stability",
            "the frame is unstable: it can move freely as ties slacken or supports lift",
        )
    structure, lifted = one_way.system.structure, state.lifted
    held = norm(state.reactions[lifted] / np.repeat([1, structure.usual_length], 3))
    if len(gripped := lifted[held > 10 * TOLERANCE * response.scale]):
        yield Note(
            "support",
            "a support lifts, yet is relied on sideways",
            structure.node_names.some(gripped),
        )


def _note_buckling(solution: FrameSolution, buckling: Buckling, notes: Notes) -> None:
    if buckling.member is None:
        return
    factor, structure = buckling.factor, solution.frame.structure
    name = structure.member_names[buckling.member]
    # With slack ties left out the factor is a lower bound, which cannot show a failure.
    if factor >= 1 or not len(solution[buckling.load].slack):
        notes.checks.append(
            Check(
                "Buckling of the frame",
                1.0,
                factor,
                f"{name}, {buckling.load}",
                BUCKLING_RULE,
                formula="1 ≤ α_cr",
                terms=(("α_cr", Quantity(factor)),),
            )
        )
    if factor < FIRST_ORDER:
        strut = structure.bars[buckling.member] and not solution.frame.exempt_struts
        cause = (
            f"the buckling factor is {np.floor(100 * factor) / 100:g} ({name}), under "
            f"{FIRST_ORDER:g}, so first-order results cannot pass"
        )
        remedy = "exempt_struts leaves a pin-ended bar to its member check" * bool(strut)
        notes.missing.append(Note("stability", cause, "", remedy, "exempt_struts" * bool(strut)))


def _note_envelope(envelope: FrameEnvelope, notes: Notes) -> None:
    structure = envelope.solution.frame.structure
    forces = np.abs([envelope.forces.least, envelope.forces.greatest]).max(axis=0)
    if not forces.any():
        notes.missing.append(Note("load", "no load reaches any member"))
    if (pulled := pulled_nodes(envelope)).any():
        names = structure.node_names.some(np.flatnonzero(pulled))
        notes.warnings.append(f"Uplift: the supports must hold down {names}.")
    unheld = (structure.joints[:, [3, 9]] == 0).all(axis=1)
    twisted = unheld & (forces[:, 3] > TOLERANCE * structure.usual_length * forces[:, :3].max())
    if twisted.any():
        names = structure.member_names.some(np.flatnonzero(twisted))
        notes.missing.append(
            Note("restraint", "a torque acts on a member that is free to twist", names)
        )
