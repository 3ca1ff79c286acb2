"""Checks a whole IFC model, by its analysis model if it has one and else by its shapes."""

import math
import os
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import Any

from statique.core import validate
from statique.core.checks import Check
from statique.core.errors import InputError
from statique.core.progress import Progress, silent
from statique.core.result import Result
from statique.frames import FrameResult
from statique.ifc.analysis import check_analysis, has_usable_model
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
    severity,
)
from statique.ifc.reading.model import Model
from statique.ifc.reading.opening import check_nesting, toolkit
from statique.ifc.reading.settings import Settings
from statique.ifc.results.result import IfcResult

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
    try:
        found = _read(model, products, progress)
    except FAULTS as error:
        found = Findings(missing=(f"the model cannot be solved: {fault_text(error)}",))
    found = _completed(found, products)
    if only is not None:
        found = _selected(found, with_parts(model, [only] if isinstance(only, str) else only))
    progress(1.0, "Done")
    return _result(model, found, whole=only is None)


def _read(model: Model, products: list[Entity], progress: Progress) -> Findings:
    choice, has_members = model.settings.model, bool(model.file.by_type("IfcStructuralMember"))
    if choice == "analysis" and not has_members:
        return Findings(missing=("the settings ask for the analysis model, and there is none",))
    if choice == "analysis" or (choice == "auto" and has_usable_model(model)):
        return check_analysis(model, products, progress)
    if has_members:
        why = "as the settings say" if choice == "physical" else "as it has no support and no load"
        model.assume(f"The analysis model is set aside, {why}.")
    from statique.ifc.physical import check_physical

    return check_physical(model, products, progress)


def _completed(found: Findings, products: list[Entity]) -> Findings:
    """No element may go unmentioned."""
    seen = {item.global_id for item in found.elements} | {s.global_id for s in found.skipped}
    reason = found.missing[0] if found.missing else "it was not recognised"
    rest = (Element.of(product, "element", reason=reason) for product in products)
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


def _result(model: Model, found: Findings, whole: bool) -> IfcResult:
    unmatched = model.unmatched_keys()
    model.missing += tuple(
        f"the settings name {key!r}, which is not in the file, and one of the two files is not in "
        "Unicode: save it as UTF-8"
        for key in unmatched
        if model.code_page_guessed and not key.isascii()
    )
    judged = (_without_pass(element, model.missing) for element in found.elements)
    elements = sorted(judged, key=severity, reverse=True)
    rank = {e.structure: index for index, e in reversed(list(enumerate(elements)))}
    structures = sorted(found.structures, key=lambda s: rank.get(s.name, math.inf))
    open_points = {e.structure: e.reason for e in reversed(elements) if e.verdict != "pass"}
    structures = [_held_back(s, model.missing, open_points.get(s.name)) for s in structures]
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
            f"{s.name if name == 'warnings' else _family(s.result)}: " * (len(structures) > 1)
            + text
            for s in structures
            for text in getattr(s.result, name)
            if text not in general
        )
        return tuple(general | dict.fromkeys(inner))

    return IfcResult(
        checks=checks,
        assumptions=gathered("assumptions", *model.assumptions),
        not_checked=gathered("not_checked"),
        missing=_missing(model, found, elements, checks),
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


def _without_pass(element: Element, damage: tuple[str, ...]) -> Element:
    """What a damaged file has lost may be a load on any element."""
    if damage and element.verdict == "pass":
        return replace(element, verdict="unchecked", reason=damage[0])
    return element


def _held_back(structure: Structure, damage: tuple[str, ...], reason: str | None) -> Structure:
    """A structure does not pass while one of its elements does not."""
    if reason is not None and structure.result.verdict == "pass":
        damage = damage or (reason,)
    return (
        replace(structure, result=structure.result.noting(missing=damage)) if damage else structure
    )


def _checks(elements: list[Element], structures: list[Structure], whole: bool) -> tuple[Check, ...]:
    """The governing check of each structure; of a selection, that of its worst element."""
    governing = {s.name: check for s in structures if (check := s.result.governing) is not None}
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


def _missing(
    model: Model, found: Findings, elements: list[Element], checks: tuple[Check, ...]
) -> tuple[str, ...]:
    """Each cause once, with how many elements it concerns, the commonest first."""
    whole = tuple(dict.fromkeys((*model.missing, *found.missing)))
    inner = {structure.name: structure.result.missing for structure in found.structures}
    causes: Counter[str] = Counter()
    for element in (e for e in elements if e.verdict == "unchecked"):
        known = [text for text in (*whole, *inner.get(element.structure, ())) if text]
        listed = [text for text in dict.fromkeys(known) if text in element.reason]
        is_listed = element.reason.startswith(tuple(listed))
        causes.update(listed if is_listed else [element.reason.split("; ")[0], *listed])
    general = [text for text in whole if text not in causes]
    general += (f"{text} ({n} element{'s' * (n > 1)})" for text, n in causes.most_common())
    others = dict.fromkeys(text for texts in inner.values() for text in texts)
    # A solver adds its places in brackets.
    general += (t for t in others if t not in causes and t.split(" (")[0] not in causes)
    if not any(check.verdict == "fail" for check in checks):
        failing = (s.name for s in found.structures if s.result.verdict == "fail")
        general += (f"{name} fails outside the selection" for name in failing)
    return tuple(general) if elements or general else ("no element bears load",)


def _merged(cases: list[Case]) -> tuple[Case, ...]:
    reactions: dict[str, list[Reaction]] = defaultdict(list)
    for case in cases:
        reactions[case.name] += case.reactions
    return tuple(Case(name, tuple(found)) for name, found in reactions.items())
