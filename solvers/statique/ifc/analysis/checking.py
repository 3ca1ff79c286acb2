"""From the analysis models of a file to verdicts on their members and on the physical elements."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from statique.core.progress import Progress
from statique.core.units import Quantity
from statique.frames import Frame, FrameResult, OwnWeight
from statique.frames.check import check_frame
from statique.ifc.analysis.cases import Cases
from statique.ifc.analysis.groups import Groups, grouped
from statique.ifc.analysis.items import Items
from statique.ifc.analysis.skeleton import Skeleton
from statique.ifc.analysis.stored import AGREEMENT, compare_stored, to_store
from statique.ifc.analysis.surfaces import Tributaries
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Doubt
from statique.ifc.reading.findings import (
    FAULTS,
    Element,
    Entity,
    Findings,
    LoadAccount,
    Skipped,
    fault_text,
    name_of,
    part_of,
    unchecked,
    unique_name,
    worst,
    worst_first,
)
from statique.ifc.reading.model import Model
from statique.ifc.reading.rules import failing_modes, member_ranges, rules_of
from statique.ifc.results.continuity import ALLOWED_FOR, RUNS_ON
from statique.ifc.results.frame_findings import frame_findings, has_pass, withhold

_BEARING = (
    "IfcBeam", "IfcColumn", "IfcMember", "IfcWall", "IfcSlab", "IfcFooting", "IfcPile", "IfcRoof",
    "IfcPlate", "IfcStairFlight", "IfcRampFlight",
)  # fmt: skip


def has_usable_model(model: Model) -> bool:
    """Whether there are analysis members, with a support, a load or no physical model instead."""
    file = model.file
    return bool(file.by_type("IfcStructuralMember")) and bool(
        file.by_type("IfcStructuralAction")
        or any(node.AppliedCondition for node in file.by_type("IfcStructuralConnection"))
        or not any(element.Representation for element in file.by_type("IfcElement"))
    )


def check_analysis(model: Model, products: Sequence[Entity], progress: Progress) -> Findings:
    """`products` are the physical elements, which take the verdicts of their analysis members."""
    groups, parts, names = Groups(model), [], set()  # type: ignore[var-annotated]
    models = _models(model)
    everything = {entity.id() for _, entities in models for entity in entities}
    for number, (owner, entities) in enumerate(models):
        name = unique_name(owner.Name if owner and owner.Name else "Analysis model", names)
        foreign = everything - {entity.id() for entity in entities}
        report = part_of(progress, number / len(models), (number + 1) / len(models))
        try:
            items = Items(model, owner, entities)
            parts.append(_check(name, items, groups, foreign, report))
        except FAULTS as error:
            parts.append(Findings(missing=(f"{name} cannot be solved: {fault_text(error)}",)))
        parts.append(_remaining(entities, parts[-1]))
    found = Findings.joined(parts)
    return Findings.joined([found, _physical(model, products, found.elements)])


def _models(model: Model) -> list[tuple[Entity, list[Entity]]]:
    """Each analysis model with its items. Items of no model join the first."""
    found = [
        (owner, [item for item, _ in grouped(owner) if item.is_a("IfcStructuralItem")])
        for owner in model.file.by_type("IfcStructuralAnalysisModel")
    ]
    found = [pair for pair in found if pair[1]] or found[:1] or [(None, [])]
    for _, items in found:
        ends = (r.RelatedStructuralConnection for i in items for r in getattr(i, "ConnectedBy", ()))
        items += [end for end in ends if end is not None]
    listed = {item for _, items in found for item in items}
    found[0][1].extend(i for i in model.file.by_type("IfcStructuralItem") if i not in listed)
    return [(owner, sorted(set(items), key=lambda item: item.id())) for owner, items in found]


def _check(
    name: str, items: Items, groups: Groups, foreign: Collection[int], progress: Progress
) -> Findings:
    progress(0.0, "Joining members")
    skeleton = Skeleton(items)
    tributaries = Tributaries(items, skeleton)
    progress(0.1, "Applying loads")
    cases = Cases(items, skeleton, tributaries, groups, foreign)
    aside = Findings(
        elements=tuple(_outside(name, items, skeleton, tributaries)),
        warnings=tuple(skeleton.warnings),
    )
    if not skeleton.pieces or not cases.load_cases():
        accounts = tuple(loading.account(np.empty(0)) for loading in cases.loadings)
        return replace(aside, missing=(_unsolvable(name, items, skeleton),), accounts=accounts)
    frame = _frame(skeleton, cases)
    accounts = tuple(loading.account(frame.lengths) for loading in cases.loadings)
    owners = [(piece.member.entity, piece.member.kind) for piece in skeleton.pieces]
    result = check_frame(frame, part_of(progress, 0.2, 0.8)).noting(
        *_SURFACES * bool(items.surfaces)
    )
    general = list(dict.fromkeys(_doubts(items, skeleton, tributaries, cases, result)))
    general += (Doubt.of(text, "weight") for text in _left_out(accounts))
    modes: dict[int, set[str]] = defaultdict(set)
    for index, own in failing_modes(result.members).items():
        modes[owners[index][0].id()] |= own

    def doubts_of(entity: Entity) -> list[Doubt]:
        member = items.members[entity.id()]
        own = [*member.substance.missing, *(Doubt.of(text, "either") for text in member.missing)]
        if items.model.settings.lateral_restraint is None and member.is_upright_beam:
            own.append(causes.FREE_BEAMS())
        settings, material = items.model.settings, member.substance.material
        own += member_ranges(settings, member.section, material, modes[entity.id()])
        return [*general, *own]

    node_ids = [node.entity[0] if node.entity else "" for node in skeleton.nodes]
    found = frame_findings(name, result, owners, doubts_of, node_ids, groups.names)
    if has_pass(found) and items.model.settings.continuous_slabs and tributaries.run_on():
        items.model.assume(ALLOWED_FOR)
        heavier = _frame(skeleton, Cases(items, skeleton, tributaries, groups, foreign))
        again = frame_findings(
            name, check_frame(heavier, part_of(progress, 0.8, 1.0)), owners, doubts_of
        )
        found = withhold(found, again, RUNS_ON, causes.CONTINUOUS)
    solution = result.solution
    comparisons = compare_stored(items, skeleton, groups, frame, solution)
    differing = tuple(
        f"The stored {c.quantity} of {c.case!r} differ by {c.difference:.1%}; {c.explanation}."
        for c in comparisons
        if c.difference > AGREEMENT
    )
    notes = Findings(
        accounts=accounts,
        comparisons=tuple(comparisons),
        warnings=differing,
        solved=tuple(to_store(items, skeleton, groups, frame, solution)),
    )
    return Findings.joined([found, aside, notes])


def _frame(skeleton: Skeleton, cases: Cases) -> Frame:
    load_cases = cases.load_cases()
    return Frame(
        **skeleton.frame_arguments(),
        cases=load_cases,
        combinations=cases.combinations(load_cases),
        exempt_struts=True,
        rules=rules_of(skeleton.model),
    )


_SURFACES = (
    "Each part of a slab loads the nearest member that carries it, and a wall loads what it "
    "stands on. Neither adds stiffness.",
)


def _doubts(
    items: Items, skeleton: Skeleton, tributaries: Tributaries, cases: Cases, result: FrameResult
) -> Iterator[Doubt]:
    """What the whole frame lacks or guesses."""
    yield from items.left_out()
    if kinds := sorted({surface.kind for surface in tributaries.decisive}):
        yield causes.SURFACES_LEFT_OUT("s and ".join(kinds))
    if items.surfaces and result.fallen is not None:
        yield causes.SLABS_MAY_HOLD()
    yield from (Doubt.of(text, "either") for text in skeleton.missing)
    yield from map(Doubt.of, cases.missing)
    yield from cases.doubts()
    if all(isinstance(load, OwnWeight) for each in cases.loadings for load in each.loads):
        beams = [name_of(m.entity) for m in items.members.values() if m.kind == "beam"]
        asked = beams and items.model.settings.line_load is None
        yield causes.BARE_BEAM(beams[0]) if asked else causes.WEIGHT_ALONE()
    for member in items.members.values():
        yield from (doubt for doubt in member.substance.doubts if doubt.effect != "grade")
    for surface in items.surfaces.values():
        yield from (doubt for doubt in surface.substance.doubts if doubt.kind == "weight")


def _left_out(accounts: Sequence[LoadAccount]) -> Iterator[str]:
    for account in accounts:
        rest = account.total - account.applied
        for why, force in account.left_out:
            rest = rest - force
            size = float(np.linalg.norm(force))
            amount = f" of {Quantity(size, 'force').text()}" if size else ":"
            yield f"{account.case!r} leaves out a load{amount} {why}"
        if np.linalg.norm(rest) > 2e-3 * np.linalg.norm(account.total) + 1e-3:
            yield f"the loads of {account.case!r} on the frame do not add up to the file's"


def _unsolvable(name: str, items: Items, skeleton: Skeleton) -> str:
    if not items.members:
        return f"{name} has no curve member that can be read"
    if skeleton.pieces:
        return f"{name} has no load that reaches its members"
    apart = f", and its members form {skeleton.parts} separate parts" * (skeleton.parts > 1)
    return f"{name} cannot be solved as it stands: no member has a support{apart}"


def _outside(
    name: str, items: Items, skeleton: Skeleton, tributaries: Tributaries
) -> Iterator[Element]:
    """The members and surfaces that are not in the frame."""
    for member in items.members.values():
        if member in skeleton.loose:
            reason = "no chain of members joins it to a support"
            yield unchecked(member.entity, member.kind, reason, name)
    for surface in items.surfaces.values():
        passed_on = any(tributaries.carrying(surface))
        finding = "its loads go to the frame" * passed_on
        element = Element.of(surface.entity, surface.kind, reason=finding, structure=name)
        yield element.doubting(causes.SURFACE())
    for key, reason in items.faults.items():
        entity = items.model.file.by_id(key)
        kind = "member" if entity.is_a("IfcStructuralMember") else "support"
        yield unchecked(entity, kind, reason, name)


def _remaining(entities: Sequence[Entity], found: Findings) -> Findings:
    seen = {element.global_id for element in found.elements}
    members = (e for e in entities if e.is_a("IfcStructuralMember") and e[0] not in seen)
    first, *others = (Doubt.of(t, "either") for t in found.missing or ("it is not in the frame",))
    elements = (unchecked(member, "member", first).doubting(*others) for member in members)
    return Findings(elements=tuple(elements))


def _physical(model: Model, products: Sequence[Entity], members: Sequence[Element]) -> Findings:
    """Physical elements are not solved beside their analysis model, which would double them."""
    verdicts = {member.global_id: member for member in sorted(members, key=worst_first)[::-1]}
    links = [
        (r.RelatingProduct, item)
        for r in model.file.by_type("IfcRelAssignsToProduct")
        for item in r.RelatedObjects or ()
    ]
    if model.file.schema == "IFC2X3":
        relations = model.file.by_type("IfcRelConnectsStructuralElement")
        links += [(r.RelatingElement, r.RelatedStructuralMember) for r in relations]
    parts: dict[Entity, list[Element]] = defaultdict(list)
    for product, item in links:
        if item is not None and item[0] in verdicts:
            parts[product].append(verdicts[item[0]])
    elements, skipped = [], []
    for product in products:
        forced, bearing = model.forced_kind(product), model.property(product, "LoadBearing")
        if product in parts:
            own = worst(parts[product])
            elements.append(
                replace(own, global_id=product[0], name=name_of(product), ifc_class=product.is_a())
            )
        elif forced in ("skip", "partition"):
            skipped.append(Skipped.of(product, "the settings skip it"))
        elif forced or bearing or (bearing is None and any(map(product.is_a, _BEARING))):
            kind = forced or product.is_a().removeprefix("Ifc").removesuffix("StandardCase").lower()
            elements.append(unchecked(product, kind, causes.NOT_ANALYSED()))
        else:
            skipped.append(Skipped.of(product, "it bears no load in the analysis model"))
    return Findings(elements=tuple(elements), skipped=tuple(skipped))
