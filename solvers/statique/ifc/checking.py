"""Checks a whole IFC model, by its analysis model if it has one and else by its shapes."""

import math
import os
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from typing import Any

from statique.core import validate
from statique.core.checks import Check
from statique.core.errors import InputError
from statique.core.notes import Note
from statique.core.progress import Progress, silent
from statique.core.result import Result
from statique.frames import FrameResult
from statique.ifc.analysis import check_analysis, has_usable_model
from statique.ifc.asking.earning import FURTHER, Earned, Solve, earned
from statique.ifc.reading.doubts import Doubt, one_of_each
from statique.ifc.reading.findings import (
    FAULTS,
    Case,
    Element,
    Entity,
    Findings,
    Reaction,
    Structure,
    fault_text,
    name_of,
    part_of,
    unchecked,
    worst_first,
)
from statique.ifc.reading.model import Model
from statique.ifc.reading.opening import check_nesting, toolkit
from statique.ifc.reading.settings import Settings
from statique.ifc.results.result import IfcResult
from statique.ifc.results.structures import as_earned

PathLike = str | os.PathLike[str]


def check_ifc(
    source: PathLike | Any,
    settings: Settings | PathLike | None = None,
    *,
    only: Collection[str] | None = None,
    progress: Progress = silent,
) -> IfcResult:
    """Checks an IFC file, given by its path or as an `ifcopenshell.file`, which is not changed.

    `settings` may be the path of a TOML file. `only` holds the GlobalIds to report on; the whole
    model is still solved, since loads come from above.
    """
    progress(0.0, "Opening the file")
    model = open_model(source, settings)
    return check_model(model, only=only, progress=part_of(progress, 0.1, 1.0))


def open_model(source: PathLike | Any, settings: Settings | PathLike | None = None) -> Model:
    if isinstance(settings, str | os.PathLike):
        settings = Settings.read(settings)
    if settings is not None:
        validate.instance("check_ifc", "settings", settings, Settings)
    if isinstance(source, str | os.PathLike):
        return Model.open(source, settings)
    if not isinstance(source, toolkit().file):
        raise InputError(f"check_ifc: the source is {source!r}. Give the path of an IFC file.")
    check_nesting("The model", source)
    return Model(source, settings)


def check_model(
    model: Model, *, only: Collection[str] | None = None, progress: Progress = silent
) -> IfcResult:
    products = [e for e in model.file.by_type("IfcElement") if not e.is_a("IfcFeatureElement")]
    wanted = None if only is None else with_parts(model, [only] if isinstance(only, str) else only)
    solve = _guarded(model, products, part_of(progress, 0.0, 0.35))
    found = _completed(solve(model, None, part_of(progress, 0.35, 0.65)), products)
    if wanted is not None:
        found = _selected(found, wanted)
    unmatched = model.unmatched_keys()
    model.missing += tuple(
        f"the settings name {key!r}, which is not in the file, and one of the two files is not in "
        "Unicode: save it as UTF-8"
        for key in unmatched
        if model.code_page_guessed and not key.isascii()
    )
    progress(0.65, FURTHER)
    judged = earned(_damaged(found, model).elements, model, solve, part_of(progress, 0.65, 1.0))
    progress(1.0, "Done")
    return _result(model, found, judged, unmatched, whole=only is None)


def _guarded(model: Model, products: list[Entity], progress: Progress) -> Solve:
    """A model that cannot be read or solved is a finding."""

    def unsolved(error: Exception) -> Findings:
        return Findings(missing=(f"the model cannot be solved: {fault_text(error)}",))

    try:
        solve = _solver(model, products, progress)
    except FAULTS as error:
        found = unsolved(error)
        return lambda *_: found

    def guarded(variant: Model, wanted: Collection[str] | None, report: Progress) -> Findings:
        try:
            return _damaged(solve(variant, wanted, report), model)
        except FAULTS as error:
            return unsolved(error)

    return guarded


def _solver(model: Model, products: list[Entity], progress: Progress) -> Solve:
    choice, has_members = model.settings.model, bool(model.file.by_type("IfcStructuralMember"))
    if choice == "analysis" and not has_members:
        lacking = "the settings ask for the analysis model, and there is none"
        return lambda *_: Findings(missing=(lacking,))
    if choice == "analysis" or (choice == "auto" and has_usable_model(model)):
        return lambda variant, _, report: check_analysis(variant, products, report)
    if has_members:
        why = "as the settings say" if choice == "physical" else "as it has no support and no load"
        model.assume(f"The analysis model is set aside, {why}.")
    from statique.ifc.physical import PhysicalCheck

    return PhysicalCheck(model, products, progress)


def _damaged(found: Findings, model: Model) -> Findings:
    """What a damaged file has lost may be a load on any element, or its support."""
    damage = [Doubt.of(text, "either") for text in model.missing]
    elements = (e.doubting(*damage) if damage else e for e in found.elements)
    return replace(found, elements=tuple(elements))


def _completed(found: Findings, products: list[Entity]) -> Findings:
    """No element may go unmentioned."""
    seen = {item.global_id for item in found.elements} | {s.global_id for s in found.skipped}
    reason = found.missing[0] if found.missing else "it was not recognised"
    rest = (unchecked(product, "element", reason) for product in products)
    return replace(found, elements=(*found.elements, *(e for e in rest if e.global_id not in seen)))


def with_parts(model: Model, global_ids: Iterable[str]) -> set[str]:
    """A storey or an assembly stands for all that it holds."""
    from ifcopenshell.util.element import get_decomposition

    found = set()
    for global_id in global_ids:
        try:
            entity = model.file.by_guid(global_id)
        except FAULTS:
            raise InputError(
                f"check_ifc: the model has no GlobalId {global_id!r}. Select its elements."
            ) from None
        found |= {global_id, *(part[0] for part in get_decomposition(entity))}
    return found


def _selected(found: Findings, wanted: set[str]) -> Findings:
    elements = tuple(e for e in found.elements if e.global_id in wanted)
    names = {element.structure for element in elements}
    structures = tuple(s for s in found.structures if s.name in names)
    return replace(
        found,
        elements=elements,
        skipped=tuple(s for s in found.skipped if s.global_id in wanted),
        structures=structures,
        cases=found.cases if len(structures) == len(found.structures) else (),
        not_checked=(*found.not_checked, "Elements outside the selection"),
    )


def _result(
    model: Model, found: Findings, judged: Earned, unmatched: list[str], whole: bool
) -> IfcResult:
    elements = sorted(judged.elements, key=worst_first)
    own: dict[str, list[Element]] = defaultdict(list)
    for element in elements:
        own[element.structure].append(element)
    rank = {name: index for index, name in enumerate(own)}
    structures = sorted(found.structures, key=lambda s: rank.get(s.name, math.inf))
    structures = [as_earned(s, own.get(s.name, ())) for s in structures]
    checks = _checks(elements, structures, whole)
    unused = (
        f"The settings name {key!r}, which is not in the file."
        + " If that is garbled, save the settings as UTF-8." * (not key.isascii())
        for key in unmatched
    )

    def gathered(name: str, *first: str) -> tuple[str, ...]:
        """Among several structures, a note says which it is of: a warning by name."""
        general = dict.fromkeys((*first, *getattr(found, name)))
        inner = (
            Note.of(text).led_by(
                f"{s.name if name == 'warnings' else _family(s.result)}: " * (len(structures) > 1)
            )
            for s in structures
            for text in getattr(s.result, name)
            if text not in general
        )
        return tuple(general | dict.fromkeys(inner))

    return IfcResult(
        checks=checks,
        assumptions=gathered("assumptions", *model.assumptions),
        not_checked=gathered("not_checked"),
        missing=_missing(model, found, elements, structures),
        _asked=judged.questions,
        _incomplete=bool(model.missing or found.missing),
        unsettled=tuple(_by_cause(judged.answered, lambda doubt: not doubt.key)),
        warnings=gathered("warnings", *unused, *_shared_ids(model)),
        source=model.name,
        schema=model.file.schema_identifier,
        settings_text=model.settings.to_toml(),
        elements=tuple(elements),
        skipped=found.skipped,
        structures=tuple(structures),
        cases=_merged([*(c for s in found.structures for c in s.cases), *found.cases]),
        accounts=found.accounts,
        comparisons=found.comparisons,
        solved=found.solved,
        details=found.tables,
    )


def _shared_ids(model: Model) -> Iterator[str]:
    sharing: dict[str, list[Entity]] = defaultdict(list)
    for product in (*model.file.by_type("IfcElement"), *model.file.by_type("IfcStructuralMember")):
        sharing[product[0]].append(product)
    for global_id, products in sharing.items():
        if global_id and len(products) > 1:
            yield (
                f"{' and '.join(map(name_of, products))} share the GlobalId {global_id}, so they "
                "may be listed as one, with the worst verdict."
            )


def _family(result: Result) -> str:
    name = "Frame" if isinstance(result, FrameResult) else type(result).__name__
    return re.sub(r"\B([A-Z])", r" \1", name.removesuffix("Result")).capitalize() or "Structure"


def _checks(elements: list[Element], structures: list[Structure], whole: bool) -> tuple[Check, ...]:
    """The governing check of each structure; of a selection, that of its worst element."""
    failures = {(e.structure, e.utilisation) for e in elements if e.verdict == "fail"}
    governing = {
        s.name: check
        for s in structures
        if (check := s.result.governing) is not None
        if check.verdict != "fail" or (s.name, check.utilisation) in failures
    }
    checks = {
        name: replace(check, location=f"{name}: {check.location}")
        for name, check in governing.items()
    }
    found = dict(checks) if whole else {}
    for element in elements:
        name, used = element.structure, element.utilisation
        if element.verdict == "fail" and not used > 1:
            used = math.inf
        elif math.isnan(used) or (element.verdict == "unchecked" and used > 1):
            continue
        if name in found and found[name].utilisation >= used * (1 - 1e-9):
            continue
        if name in checks and math.isclose(checks[name].utilisation, used):
            found[name] = checks[name]
        else:
            what = element.reason if element.verdict != "unchecked" else "Largest utilisation"
            found[name] = Check(what, used, 1.0, element.name, "the checks of its structure")
    return tuple(found.values())


def _by_cause(elements: Iterable[Element], chosen: Callable[[Doubt], bool]) -> Iterator[Note]:
    """Each cause once, by one example and with how many elements it bars, the commonest first."""
    examples: dict[str, Doubt] = {}
    counts: Counter[str] = Counter()
    for element in (e for e in elements if e.verdict == "unchecked"):
        for doubt in one_of_each(filter(chosen, element.bars)):
            counts[examples.setdefault(doubt.topic, doubt).topic] += 1
    for topic, count in counts.most_common():
        doubt = examples[topic]
        yield Note(doubt.kind, doubt.cause, f"{count} element{'s' * (count > 1)}", doubt.remedy)


def _missing(
    model: Model, found: Findings, elements: list[Element], structures: list[Structure]
) -> tuple[str, ...]:
    barring = {doubt for e in elements if e.verdict == "unchecked" for doubt in e.bars}
    general = [text for text in (*model.missing, *found.missing) if text not in barring]
    general += _by_cause(elements, lambda _: True)
    if not general and all(element.verdict == "pass" for element in elements):
        # What lies outside a selection, and what belongs to no element.
        for structure in structures:
            fails = structure.result.verdict == "fail"
            general += [f"{structure.name} fails outside the selection"] * fails
            general += structure.result.missing
    return tuple(dict.fromkeys(general)) if elements or general else ("no element bears load",)


def _merged(cases: list[Case]) -> tuple[Case, ...]:
    reactions: dict[str, list[Reaction]] = defaultdict(list)
    for case in cases:
        reactions[case.name] += case.reactions
    generated = {case.name for case in cases if case.generated}
    return tuple(Case(name, tuple(found), name in generated) for name, found in reactions.items())
