"""The `statique` command. Exit status: 0 pass, 1 fail, 2 bad input, 3 unchecked."""

import argparse
import json
import os
import shutil
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NoReturn

from statique import __version__
from statique.core.checks import format_utilisation
from statique.core.errors import InputError, StatiqueError
from statique.core.notes import Note
from statique.core.progress import Progress, silent
from statique.core.tables import Table
from statique.core.units import SI, US, UnitSystem, format_number
from statique.ifc import IfcResult, IfcSettings, check_ifc, write_ifc
from statique.ifc.asking.form import refuse_existing, write_form
from statique.ifc.results.colours import standing
from statique.ifc.writing import refuse_overwriting
from statique.report import write_report

STATUS = {"pass": 0, "fail": 1, "unchecked": 3}
BAD_INPUT, INTERRUPTED = 2, 130
_UNITS = {"SI": SI, "US": US}
_ROWS = 25
"""Of any one list, unless --all is given."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See: {self.prog} --help")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="statique", description="Does it stand, by how much, and why?")
    parser.add_argument("--version", action="version", version=f"statique {__version__}")
    check = parser.add_subparsers(dest="command", required=True).add_parser(
        "check",
        help="check an IFC model",
        description="Checks an IFC model.",
        epilog="Exit status: 0 pass, 1 fail, 2 bad input, 3 unchecked.",
    )
    check.add_argument("model", metavar="MODEL.ifc", help="an .ifc or .ifczip file")
    check.add_argument("--settings", metavar="FILE.toml", help="loads, supports, soil, materials")
    check.add_argument(
        "--ask", metavar="OUT.toml", help="save the open questions as a new settings file"
    )
    check.add_argument("--json", action="store_true", help="print one JSON object, in SI")
    check.add_argument("--report", metavar="OUT.html", help="save a report")
    check.add_argument("--write", metavar="OUT.ifc", help="save a copy with results and colours")
    check.add_argument("--all", action="store_true", help="print every row of long lists")
    check.add_argument("--units", choices=_UNITS, default="SI", help="of the tables and the report")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, ValueError):
            stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        options = _parser().parse_args(arguments)
        result = _run(options)
        text = _printed(result, options)
    except StatiqueError as error:
        print(f"statique: {_one_line(str(error))}", file=sys.stderr)
        return BAD_INPUT
    except MemoryError:
        print("statique: out of memory. Export the structure alone.", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:  # Python's own status, 1, would read as "fail"
        cause = _one_line(f"{type(error).__name__}: {error}")
        print(f"statique: met a fault of its own ({cause}). Please report it.", file=sys.stderr)
        return STATUS["unchecked"]
    try:
        print(text, flush=True)
    except BrokenPipeError:  # the reader has seen enough, and Python must not flush again
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return STATUS[result.verdict]


def _printed(result: IfcResult, options: argparse.Namespace) -> str:
    if options.json:
        return json.dumps(result.as_dict(), allow_nan=False)
    return "\n".join(_summary(result, _UNITS[options.units], None if options.all else _ROWS))


def _run(options: argparse.Namespace) -> IfcResult:
    targets = options.write, options.report, options.ask
    for index, target in enumerate(targets):
        if target is not None:
            refuse_overwriting(target, options.model, options.settings, *targets[:index])
            if not os.path.isdir(os.path.dirname(target) or ".") or os.path.isdir(target or "."):
                raise InputError(
                    f"{target}: cannot be written. Give a file in a folder that exists."
                )
    if options.ask is not None:
        refuse_existing(options.ask)
    settings = IfcSettings() if options.settings is None else IfcSettings.read(options.settings)
    with _progress_bar() as progress:
        result = check_ifc(options.model, settings, progress=progress)
        if options.ask:
            write_form(options.ask, result.source, settings, result.questions)
        if options.write:
            progress(1.0, "Writing the copy")
            write_ifc(result, options.model, options.write)
        if options.report:
            progress(1.0, "Writing the report")
            title, parts = f"Calculation report: {result.source}", result.parts("The whole model")
            write_report(parts, options.report, title=title, units=options.units, progress=progress)
    return result


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    """On standard error, if that is a terminal. It leaves no trace."""
    if not sys.stderr.isatty():
        yield silent
        return
    width, shown = max(shutil.get_terminal_size().columns - 1, 40), ""

    def show(fraction: float, step: str) -> None:
        nonlocal shown
        line = f"[{'#' * round(24 * fraction):<24}] {fraction:4.0%} {_one_line(step)}"[:width]
        if line != shown:
            print(f"\r{line:<{len(shown)}}", end="", file=sys.stderr, flush=True)
            shown = line

    try:
        yield show
    finally:
        print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)


def _one_line(text: str) -> str:
    """Names come from the file, and must not carry a terminal's control codes."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _summary(result: IfcResult, units: UnitSystem, most: int | None) -> Iterator[str]:
    width = max(shutil.get_terminal_size((120, 24)).columns, 60)
    yield _one_line(f"{result.source} ({result.schema})")
    yield from _questions(result, units, most, width)
    names = Counter(element.name for element in result.elements)
    rows = [
        (
            standing(e)[0],
            format_utilisation(standing(e)[1]),
            e.kind,
            f"{_shortened(e.name, 18)} {e.global_id}"
            if names[e.name] > 1
            else _shortened(e.name, 40),
            e.reason,
        )
        for e in result.elements
    ]
    yield from _columns(("Verdict", "Used", "Kind", "Element", "Reason"), rows, most, width)
    for table in result.summary_tables():
        yield from _table(table, units, most, width)
    skipped = Counter(element.reason for element in result.skipped)
    for title, lines in (
        ("Skipped", [f"{count}: {reason}" for reason, count in skipped.most_common()]),
        ("Assumed", result.assumptions),
        ("Not checked", result.not_checked),
        ("Warnings", result.warnings),
        ("No setting settles", result.unsettled)
        if result.questions
        else ("Missing for a pass", result.missing),
    ):
        yield from ("", title) if lines else ()
        for line in lines[:most]:
            yield _wrapped(Note.of(line).text(units), "- ", width)
        yield from _rest(len(lines), most)
    yield ""
    yield f"Elements: {result.tally}"
    yield _one_line(result.headline)  # unwrapped, so that the last line holds the verdict


def _questions(result: IfcResult, units: UnitSystem, most: int | None, width: int) -> Iterator[str]:
    if not result.questions:
        return
    yield from ("", "Questions (--ask OUT.toml writes them as settings to fill in)")
    for number, question in enumerate(result.questions[:most], 1):
        yield _wrapped(f"{question.key}: {question.spelled(units)}", f"{number}. ", width)
    yield from _rest(len(result.questions), most)


def _wrapped(text: str, lead: str, width: int) -> str:
    indent = " " * len(lead)
    return textwrap.fill(_one_line(text), width, initial_indent=lead, subsequent_indent=indent)


def _shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def _rest(count: int, most: int | None) -> list[str]:
    return [f"... and {count - most} more (--all shows them)"] if most and count > most else []


def _table(table: Table, units: UnitSystem, most: int | None, width: int) -> Iterator[str]:
    headings, cells = [], []
    for column in table.columns:
        symbol, size = units[column.measure or "number"]
        headings.append(f"{column.heading} ({symbol})" if symbol else column.heading)
        cells.append(
            [
                _shortened(v, 72) if isinstance(v, str) else format_number(round(v / size, 3), 4)
                for v in column.values
            ]
        )
    yield from ("", table.title)
    yield from list(_columns(headings, list(zip(*cells, strict=True)), most, width))[1:]


def _columns(
    headings: Sequence[str], rows: Sequence[Sequence[str]], most: int | None, width: int
) -> Iterator[str]:
    """A blank line and a table, whose last column is cut to the width unless all is asked for."""
    if not rows:
        return
    shown = [headings, *([_one_line(cell) for cell in row] for row in rows[:most])]
    sizes = [max(map(len, column)) for column in zip(*shown, strict=True)]
    yield ""
    for row in shown:
        start = "".join(f"{cell:<{size + 2}}" for cell, size in zip(row[:-1], sizes, strict=False))
        yield (
            start + (_shortened(row[-1], max(width - len(start), 24)) if most else row[-1])
        ).rstrip()
    yield from _rest(len(rows), most)
