"""From the shapes of a model to a verdict or a reason for each of its elements."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from statique.core.checks import Check
from statique.core.progress import Progress, silent
from statique.core.units import Quantity
from statique.core.usual_values import IFC_FINISHES
from statique.ifc.physical.loadpath.spreading import spread_doubts
from statique.ifc.physical.loadpath.takedown import CASES, Loads, Takedown
from statique.ifc.physical.loadpath.unfavourable import BEARS_OFF_FACE, slab_surplus
from statique.ifc.physical.structures.arches import ArchCheck, arches_of
from statique.ifc.physical.structures.assemblies import Assembly
from statique.ifc.physical.structures.bridges import arch_checks
from statique.ifc.physical.structures.framing import Framing
from statique.ifc.physical.structures.walls import wall_findings
from statique.ifc.physical.topology.contacts import GAP, Block
from statique.ifc.physical.topology.kinds import WEIGHT
from statique.ifc.physical.topology.layout import Layout
from statique.ifc.physical.topology.notes import kilonewtons, some
from statique.ifc.physical.topology.parts import Part
from statique.ifc.physical.topology.survey import Survey
from statique.ifc.reading import causes
from statique.ifc.reading.findings import (
    FAULTS,
    Case,
    Element,
    Entity,
    Findings,
    Skipped,
    Structure,
    fault_text,
    global_id,
    part_of,
    unchecked,
    worst,
)
from statique.ifc.reading.materials import OTHER_END
from statique.ifc.reading.model import Model
from statique.ifc.results.continuity import ALLOWED_FOR, RUNS_ON
from statique.ifc.results.frame_findings import agreed, has_pass, withhold

_MOST_ROUNDS = 60
_UNREAD = "its shape was not read"

_ASSUMPTIONS = {
    "slab": "Each point of a slab loads the nearest beam, wall or column, as if the slab were cut "
    "over each; what stands on it is shared by the lever rule. Slabs give the frame no stiffness, "
    "and beams no composite action.",
    "wall": "A wall sends its load straight down, and round its openings by the lever rule.",
}
_NOT_CHECKED = (
    "Connections, base plates and bearings",
    "Wind on frames, earthquake, temperature, traffic, and the stability of the whole building",
    "Earth and water against walls that are not retaining walls",
    "The weight of doors, windows, light coverings and services, beyond the finishes given",
)


class PhysicalCheck:
    """Reads the shapes once, and checks them under any variant of the model."""

    def __init__(self, model: Model, products: Sequence[Entity], progress: Progress) -> None:
        self._survey = Survey(model, products, progress)

    def __call__(
        self, model: Model, wanted: Collection[str] | None = None, progress: Progress = silent
    ) -> Findings:
        """Every product comes back as an element or as skipped.

        Given the `wanted` GlobalIds, only their structures are checked.
        """
        layout, parts = self._survey.layout(model), self._survey.parts
        takedown = Takedown(layout)
        assemblies = list(_assemblies(layout, takedown))
        _take_down(takedown, assemblies, part_of(progress, 0.0, 0.3))
        _mark_partitions(takedown)
        arches = [ArchCheck(arch, takedown) for arch in arches_of([b.part for b in layout.blocks])]
        for arch in arches:
            arch.doubt_abutments()
        spread_doubts(takedown.carries, [assembly.parts for assembly in assemblies])

        jobs = _jobs(takedown, assemblies, arches)
        taken = {part for job in jobs for part in job.parts}
        found = list(_run(_among(jobs, wanted), part_of(progress, 0.3, 0.8)))
        if model.end in OTHER_END:
            found = _with_own_weight_crossed(found, takedown, assemblies, arches, wanted)
        general = _the_rest([p for p in parts if p not in taken], takedown), _general(takedown)
        if any(map(has_pass, found)):
            last = part_of(progress, 0.8, 1.0)
            found = _with_unfavourable(found, takedown, assemblies, arches, wanted, last)
        whole = Findings.joined([*found, *general])
        return replace(whole, elements=_once_each(whole.elements), structures=_partial_named(whole))


def _partial_named(whole: Findings) -> tuple[Structure, ...]:
    """A frame's patterns and combinations are its own, and must not read as the whole model's."""
    standing = [s for s in whole.structures if any(case.reactions for case in s.cases)]
    if len(standing) + bool(whole.cases) < 2:
        return whole.structures

    def named(structure: Structure) -> Iterator[Case]:
        for case in structure.cases:
            if case.name in CASES:
                yield case
            elif case.reactions:
                yield replace(case, name=f"{case.name} ({structure.name} only)")

    return tuple(replace(s, cases=tuple(named(s))) for s in whole.structures)


@dataclass(frozen=True)
class _Job:
    """The check of one structure. A frame or girder has its `assembly`."""

    parts: Sequence[Part]
    check: Callable[[Progress], Findings]
    assembly: Assembly | None = None


def _jobs(takedown: Takedown, assemblies: list[Assembly], arches: list[ArchCheck]) -> list[_Job]:
    rows = arch_checks(arches, takedown)
    in_rows = {part for row in rows for part in row.parts}
    uprights = (block for block in takedown.blocks if block.upright and not block.part.fault)
    return [
        *(_Job(assembly.parts, assembly.findings, assembly) for assembly in assemblies),
        *(_guarded(row.parts, row.findings, takedown, "Checking arches") for row in rows),
        *(
            _guarded(
                [wall.part], partial(wall_findings, wall, takedown), takedown, "Checking walls"
            )
            for wall in uprights
            if wall.part not in in_rows
        ),
    ]


def _among(jobs: list[_Job], wanted: Collection[str] | None) -> list[_Job]:
    if wanted is None:
        return jobs
    return [job for job in jobs if any(global_id(part.entity) in wanted for part in job.parts)]


def _run(jobs: Sequence[_Job], progress: Progress) -> Iterator[Findings]:
    steps = np.cumsum([0] + [len(job.parts) for job in jobs])
    for job, shares in zip(jobs, pairwise(steps / max(steps[-1], 1)), strict=True):
        yield job.check(part_of(progress, *shares))


def _with_own_weight_crossed(
    found: list[Findings],
    takedown: Takedown,
    assemblies: list[Assembly],
    arches: list[ArchCheck],
    wanted: Collection[str] | None,
) -> list[Findings]:
    """Masonry may be light under a heavy load, and the reverse: its verdict must hold then too."""
    model = takedown.model
    other = model.varied(model.settings, model.end and OTHER_END[model.end], model.favourable)
    masonry = [block.part for block in takedown.blocks if block.upright or block.part.arch]
    own = {part: part.substance for part in masonry if _is_crossed(part)}
    if not own:
        return found
    for part in own:
        part.substance = other.material(part.entity)
    kept = list(found)
    for index, job in enumerate(_among(_jobs(takedown, assemblies, arches), wanted)):
        if not own.keys().isdisjoint(job.parts):
            kept[index] = agreed(found[index], job.check(silent))
    for part, substance in own.items():
        part.substance = substance
    return kept


def _is_crossed(part: Part) -> bool:
    """Whether its own weight and one that it carries have ranges of their own."""
    own = {doubt.key for doubt in part.substance.ranged if doubt.kind == "weight"}
    return bool(own) and any(doubt.is_ranged and doubt.key not in own for doubt in part.doubts)


def _with_unfavourable(
    found: list[Findings],
    takedown: Takedown,
    assemblies: list[Assembly],
    arches: list[ArchCheck],
    wanted: Collection[str] | None,
    progress: Progress,
) -> list[Findings]:
    """A pass must also hold with slabs that run on, and with pins off the columns' faces.

    This uses up the takedown and the assemblies.
    """
    takedown.run_on(slab_surplus(takedown) if takedown.model.settings.continuous_slabs else {})
    _pass_all_on(takedown, assemblies, part_of(progress, 0.0, 0.3))
    jobs = _jobs(takedown, assemblies, [ArchCheck(each.arch, takedown) for each in arches])
    jobs = _among(jobs, wanted)
    conditions: dict[int, tuple[str, str]] = {}
    for index, (job, first) in enumerate(zip(jobs, found, strict=True)):
        if has_pass(first):
            runs_on = not takedown.loaded.isdisjoint(job.parts)
            texts = [BEARS_OFF_FACE] * bool(job.assembly and job.assembly.bear_off_faces())
            if texts := texts + [RUNS_ON] * runs_on:
                conditions[index] = " and ".join(texts), causes.CONTINUOUS * runs_on
    again = _run([jobs[index] for index in conditions], part_of(progress, 0.3, 1.0))
    kept = list(found)
    for (index, condition), second in zip(conditions.items(), again, strict=True):
        kept[index] = withhold(found[index], second, *condition)
    return kept


def _once_each(elements: Sequence[Element]) -> tuple[Element, ...]:
    """A pier may stand in two rows of arches, and a file may use a GlobalId twice."""
    verdicts: dict[str, list[Element]] = {}
    for element in elements:
        verdicts.setdefault(element.global_id, []).append(element)
    return tuple(found[0] if len(found) == 1 else worst(found) for found in verdicts.values())


def _assemblies(layout: Layout, takedown: Takedown) -> Iterator[Assembly]:
    frames = 0
    for parts in layout.connected():
        frames += len(parts) > 1
        name = f"Frame {frames}" if len(parts) > 1 else next(iter(parts.values())).name
        try:
            yield Assembly(name, Framing(layout.skeleton(parts), parts, takedown))
        except FAULTS as error:
            takedown.lost += parts
            for part in parts.values():
                part.fault = fault_text(error)


def _take_down(takedown: Takedown, assemblies: list[Assembly], progress: Progress) -> None:
    _pass_all_on(takedown, assemblies, progress)
    takedown.finish()
    for assembly in assemblies:
        assembly.close()


def _pass_all_on(takedown: Takedown, assemblies: list[Assembly], progress: Progress) -> None:
    for number in range(_MOST_ROUNDS):
        takedown.sweep()
        for index, assembly in enumerate(assemblies):
            progress(1 - 0.5**number * (1 - 0.5 * index / len(assemblies)), "Taking the loads down")
            assembly.pass_on()
        if not takedown.in_transit:
            break


def _mark_partitions(takedown: Takedown) -> None:
    """A wall marked as bearing no load is weight alone, unless structure rests on it."""
    walls = [block.part for block in takedown.blocks if block.part.kind == "wall"]
    idle = {part for part in walls if part.sort.marked is False}
    marked = len(idle)
    for part in sorted(idle, key=lambda part: -part.bounds[0, 2]):
        senders = takedown.carries.get(part, ())
        if any(sender.kind != WEIGHT and sender not in idle for sender in senders):
            idle.remove(part)
    if len(idle) < marked:
        takedown.model.assume(
            "Walls marked as bearing no load are checked where structure rests on them."
        )
    if marked == len(walls) and len(idle) < 0.75 * marked:
        takedown.model.assume("Every wall is marked as bearing no load: the mark is ignored.")
        return
    for part in idle:
        part.become(WEIGHT, "the file marks it as bearing no load")


def _guarded(
    parts: Sequence[Part], check: Callable[[], Findings], takedown: Takedown, step: str
) -> _Job:
    def guarded(progress: Progress) -> Findings:
        progress(0.0, step)
        try:
            return check()
        except FAULTS as error:
            why = fault_text(error)
        elements = [unchecked(part.entity, part.kind, why) for part in parts]
        if elements[0].caveats[0].key:  # once that is answered, the loads will be wanted too
            elements = [element.doubting(*parts[0].doubts) for element in elements]
        return Findings(elements=tuple(elements))

    return _Job(parts, guarded)


def _the_rest(parts: Sequence[Part], takedown: Takedown) -> Findings:
    """What is skipped, what could not be read, and what only passes load on."""
    blocks = {block.part: block for block in takedown.blocks}
    elements, skipped = [], []
    for part in parts:
        block = blocks.get(part)
        if part.kind in ("skip", WEIGHT, "fill") and (block or part.kind != "fill"):
            why = "fill is load, not structure" if part.kind == "fill" else part.sort.why
            weight = takedown.own[block].total[0] if block else 0.0
            taken = f"; its weight of {kilonewtons(weight)} is in the load account" * bool(weight)
            skipped.append(Skipped.of(part.entity, why + taken))
        elif part.fault or block is None:
            elements.append(unchecked(part.entity, part.kind, part.fault or _UNREAD))
        elif part.kind == "footing":
            elements.append(_footing(block, takedown))
        else:
            elements.append(_slab(block, takedown))
    return Findings(elements=tuple(elements), skipped=tuple(skipped))


def _slab(block: Block, takedown: Takedown) -> Element:
    part = block.part
    load = Loads.joined([takedown.own[block], *takedown.received[block]]).total.sum()
    supports = [carrier.name for carrier, senders in takedown.carries.items() if part in senders]
    where = f"goes to {some(supports)}" if supports else "reaches no other element"
    amount = f"its load of {kilonewtons(load)}" if load else "its load, which is not known,"
    finding = f"{amount} {where}"
    return Element.of(part.entity, part.kind, reason=finding).doubting(causes.SLAB())


def _footing(block: Block, takedown: Takedown) -> Element:
    """A mean pressure above that allowed is a failure, though a lower one proves nothing."""
    part, settings = block.part, takedown.model.settings
    load = Loads.joined(takedown.received[block]).total.sum()
    weight = (part.substance.unit_weight or 0.0) * part.body.volume
    pressure = (load + weight) / block.area[block.topmost].sum()
    text = f"it carries {kilonewtons(load)}, and presses on the ground with a mean "
    text += Quantity(pressure, "pressure").text()
    element = partial(Element.of, part.entity, "footing", reason=text)
    if part.entity.is_a("IfcPile"):
        return element().doubting(causes.FOOTING().having("either"))
    doubts = [causes.FOOTING(), *part.doubts]
    doubts += (doubt for doubt in part.substance.ranged if doubt.kind == "weight")
    for other in (b.part for b in takedown.blocks if b.part.kind == "footing" and b is not block):
        if (other.bounds[0] < part.bounds[1] + GAP).all() and (
            other.bounds[1] > part.bounds[0] - GAP
        ).all():
            doubts.append(causes.SHARED_FOOTING(other.name))
            break
    if not (settings.soil and settings.soil.allowable_pressure):
        return element().doubting(*doubts, causes.NO_GROUND())
    check = Check("Bearing", pressure, settings.soil.allowable_pressure, part.name, "")
    if check.verdict == "fail":
        return element("fail", check.utilisation).doubting(*doubts)
    return element().doubting(*doubts)


def _general(takedown: Takedown) -> Findings:
    layout = takedown.layout
    kinds = Counter(block.part.kind for block in layout.blocks)
    assumptions = [text for kind, text in _ASSUMPTIONS.items() if kinds[kind]]
    if kinds["slab"] and takedown.model.settings.finishes is None:
        most = Quantity(max(IFC_FINISHES.ends or ()), "pressure").text()
        assumptions.append(
            "No finishes are given, so slabs carry none beyond their own layers. A verdict must "
            f"also hold with {most}."
        )
    if kinds["slab"] and takedown.model.settings.continuous_slabs:
        assumptions.append(ALLOWED_FOR)
    if layout.members and takedown.model.settings.joints == "pinned":
        assumptions.append(f"A pass must also hold if {BEARS_OFF_FACE}.")
    return Findings(
        assumptions=(*assumptions, *layout.join_summary()),
        not_checked=_NOT_CHECKED if layout.members or layout.blocks else (),
        missing=tuple(layout.missing),
        tables=layout.join_tables(),
        accounts=takedown.accounts(),
        cases=takedown.cases(),
    )
