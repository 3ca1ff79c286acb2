"""Opens an IFC file in the STEP encoding (ISO 10303-21), plain or zipped, or says why not."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np

from statique.core.errors import InputError
from statique.ifc.reading.findings import FAULTS, Entity
from statique.ifc.reading.text import decode, megabytes, read_bytes

MAX_BYTES = 1_000_000_000
"""Of the file, and of its content once unzipped."""

MAX_BRACKETS = 32
"""Lists within lists. The schemas need 4."""

MAX_NESTING = 1000
"""Placements on placements, mapped items in mapped items, cuts of cuts, groups in groups."""

_EXPORT_AGAIN = "Export the model again."
_STRINGS_AND_COMMENTS = re.compile(r"'[^']*'|/\*.*?\*/", re.DOTALL)
_START = re.compile(r"(?:\s|/\*(?:(?!\*/).)*\*/)*+ISO-10303-21\s*;", re.DOTALL | re.IGNORECASE)
_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'[^;]*;", re.IGNORECASE)
_DATA = re.compile(r"ENDSEC\s*;(?:\s|/\*(?:(?!\*/).)*\*/)*+DATA\s*;", re.DOTALL | re.IGNORECASE)
_APPEARANCE = re.compile(
    r"#\d+\s*=\s*IFC\w*(?:STYLE|PRESENTATIONLAYER|COLOUR)[^;]*;", re.IGNORECASE
)
_VIEW = re.compile(r"ViewDefinition ?\[[\w ,.-]*\]")
_PLAIN_HEADER = (
    "ISO-10303-21;HEADER;FILE_DESCRIPTION(('{}'),'2;1');"
    "FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('{}'));"
)


@dataclass(frozen=True, eq=False)
class Opened:
    """A parsed file, with what was assumed to read it and what could not be read."""

    file: Any
    assumptions: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    code_page_guessed: bool = False


def toolkit() -> ModuleType:
    """ifcopenshell, or an `InputError` that says how to get it."""
    try:
        import ifcopenshell
    except ImportError as error:
        raise InputError(
            f"Reading IFC needs ifcopenshell 0.8.2 or later, which cannot be imported ({error}). "
            f'Install it with: python -m pip install ifcopenshell "numpy=={np.__version__}"'
        ) from error
    return ifcopenshell


def open_ifc(path: str | os.PathLike[str]) -> Opened:
    """Reads a file by its content, whatever its extension."""
    toolkit()
    data = read_bytes(path, MAX_BYTES)
    text, guessed = decode(_unzipped(path, data) if data.startswith(b"PK") else data)
    del data
    bare = _checked_outline(path, text)
    file, assumptions = _parsed(path, _escaped(text))
    if guessed:
        assumptions.append("The file is not in a Unicode encoding; names are read as Windows-1252.")
    check_nesting(str(path), file)
    return Opened(file, tuple(assumptions), _damage(file, bare), guessed)


def _unzipped(path: object, data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            models = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc")
                and not entry.filename.startswith("__MACOSX/")
            ]
            if len(models) != 1:
                raise InputError(
                    f"{path}: the archive holds {len(models)} .ifc files. Zip exactly one."
                )
            if models[0].file_size > MAX_BYTES:
                raise InputError(
                    f"{path}: unzips to {megabytes(models[0].file_size)}, over the limit of "
                    f"{megabytes(MAX_BYTES)}. Export the structure alone."
                )
            if models[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{path}: an .ifczip must use deflate. Unzip it first.")
            with archive.open(models[0]) as content:
                return content.read(models[0].file_size)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(
            f"{path}: the archive is truncated, damaged or locked ({error}). Fetch it again."
        ) from error


def _checked_outline(path: object, text: str) -> str:
    """Refuses what is not a whole STEP file. Returns it without strings and comments."""
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty. {_EXPORT_AGAIN}")
    if not _START.match(text):
        fix = "Export it as .ifc, not as XML." if text.lstrip()[:1] == "<" else "Give an IFC file."
        raise InputError(f"{path}: not an IFC file, as it does not begin with ISO-10303-21. {fix}")
    bare = _STRINGS_AND_COMMENTS.sub("", text) if "END-ISO-10303-21" in text else ""
    if "END-ISO-10303-21" not in bare:
        raise InputError(
            f"{path}: the file is truncated, or a quotation mark is not closed: "
            f"it does not end with END-ISO-10303-21. {_EXPORT_AGAIN}"
        )
    codes = np.frombuffer(bare.encode("ascii", "replace"), np.uint8)
    places = np.flatnonzero((codes == ord("(")) | (codes == ord(")")) | (codes == ord(";")))
    marks = codes[places]
    depth = np.cumsum((marks == ord("(")).astype(np.int8) - (marks == ord(")")), dtype=np.int32)
    if depth.max(initial=0) > MAX_BRACKETS:
        raise InputError(
            f"{path}: brackets are nested {depth.max()} deep, over the limit of {MAX_BRACKETS}. "
            f"{_EXPORT_AGAIN}"
        )
    unmatched = places[(depth < 0) | ((marks == ord(";")) & (depth != 0))]
    if len(unmatched):
        statement = bare[bare.rfind(";", 0, unmatched[0]) + 1 :][:80].split("(")[0].strip()
        raise InputError(f"{path}: the brackets of {statement} do not match. {_EXPORT_AGAIN}")
    return bare


def _line_numbers(bare: str) -> tuple[np.ndarray, np.ndarray]:
    """Every #number that is defined (before "="), and every one that is referred to."""
    codes = np.frombuffer(bare.encode("ascii", "replace"), np.uint8)
    codes = np.append(codes[codes > ord(" ")], np.uint8(0))
    at = np.flatnonzero(codes == ord("#")) + 1
    numbers = np.zeros(len(at), np.int64)
    for _ in range(18):
        digit = codes[at] - np.uint8(ord("0"))
        more = digit < 10
        if not more.any():
            break
        numbers = np.where(more, numbers * 10 + digit, numbers)
        at += more
    defines = codes[at] == ord("=")
    return numbers[defines], numbers[~defines]


def _escaped(text: str) -> str:
    """The text in ASCII, with STEP's own escapes, which every ifcopenshell reads alike."""
    if text.isascii():
        return text

    def escape(run: re.Match[str]) -> str:
        return "\\X4\\" + run[0].encode("utf-32-be").hex().upper() + "\\X0\\"

    return re.sub(r"[^\x00-\x7f]+", escape, text)


def _nearest_schema(name: str) -> str | None:
    for start, known in (("IFC4X", "IFC4X3_ADD2"), ("IFC4", "IFC4"), ("IFC2X", "IFC2X3")):
        if name.upper().startswith(start):
            return known
    return None


def _parsed(path: object, text: str) -> tuple[Any, list[str]]:
    """Under the nearest known schema and a plain header, since an odd one can crash the parser."""
    declared, body = _SCHEMA.search(text), _DATA.search(text)
    if declared is None or body is None:
        raise InputError(f"{path}: the file has no FILE_SCHEMA or no DATA section. {_EXPORT_AGAIN}")
    name = declared[1].strip()
    nearest = _nearest_schema(name)
    if nearest is None:
        raise InputError(
            f"{path}: a STEP file of the schema {name!r}, not IFC. Give IFC2X3, IFC4 or IFC4X3."
        )
    view = _VIEW.search(text, 0, body.start())
    file = _from_string(
        _PLAIN_HEADER.format(view[0] if view else "", nearest) + text[body.start() :]
    )
    if file is None:
        raise InputError(f"{path}: no entity in the file could be read. {_EXPORT_AGAIN}")
    return file, [] if name.upper() == nearest else [f"The schema {name} is read as {nearest}."]


def _from_string(text: str) -> Any:
    ifcopenshell = toolkit()
    try:
        file = ifcopenshell.file.from_string(text)
        return file if file.by_type("IfcRoot") else None
    except (*FAULTS, ifcopenshell.Error):
        return None
    finally:
        ifcopenshell.get_log()  # empties it


def _damage(file: Any, bare: str) -> tuple[str, ...]:
    """The parser drops what it cannot read without a word, and a dropped load must not pass."""
    defined, used = _line_numbers(bare)
    read = np.array(getattr(file, "wrapped_data", file).entity_names())
    named = np.concatenate([defined, used])
    numbers, counts = np.unique(defined, return_counts=True)
    lost = np.union1d(named[~np.isin(named, read)], numbers[counts > 1]).tolist()
    if lost:
        needed = np.concatenate(_line_numbers(_APPEARANCE.sub("", bare)))
        lost = np.intersect1d(lost, needed).tolist()
    if not lost:
        return ()
    listed = ", ".join(f"#{number}" for number in lost[:5]) + (" and others" * (len(lost) > 5))
    return (f"the file is damaged: {listed} missing, unreadable or defined twice",)


def _inner_shapes(item: Entity) -> Iterable[Entity]:
    if item.is_a("IfcMappedItem"):
        return item.MappingSource.MappedRepresentation.Items
    return (item.FirstOperand, item.SecondOperand) if item.is_a("IfcBooleanResult") else ()


def _inner_groups(group: Entity) -> Iterable[Entity]:
    relations = group.IsGroupedBy or ()
    relations = relations if isinstance(relations, tuple) else (relations,)
    return (o for r in relations for o in r.RelatedObjects if o.is_a("IfcStructuralLoadGroup"))


def check_nesting(label: str, file: Any) -> None:
    """Refuses chains that are circular or so long that they would overflow the kernel's stack."""
    chains: tuple[tuple[str, tuple[str, ...], Callable[[Entity], Iterable[Entity]]], ...] = (
        ("placements", ("IfcLocalPlacement",), lambda placement: (placement.PlacementRelTo,)),
        ("shapes", ("IfcMappedItem", "IfcBooleanResult"), _inner_shapes),
        ("load groups", ("IfcStructuralLoadGroup",), _inner_groups),
    )
    for what, classes, inner in chains:
        links = {}
        for entity in (entity for name in classes for entity in file.by_type(name)):
            try:
                links[entity.id()] = [e.id() for e in inner(entity) if e is not None]
            except FAULTS:
                continue  # its own element will report it
        for _ in range(MAX_NESTING):
            deeper = {k: v for k, v in links.items() if not links.keys().isdisjoint(v)}
            settled, links = len(deeper) == len(links), deeper
            if settled:
                break
        if links:
            raise InputError(
                f"{label}: {what} at #{min(links)} refer to themselves or are nested more than "
                f"{MAX_NESTING} deep. {_EXPORT_AGAIN}"
            )
