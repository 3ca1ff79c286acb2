"""Every table of some results as the rows of one sheet, for CSV files and spreadsheets."""

import csv
import math
from collections.abc import Iterator

from statique.core.files import replacing
from statique.core.notes import spelled
from statique.core.tables import Column, Table
from statique.core.units import UnitSystem, format_number
from statique.report import ranking
from statique.report.ranking import Destination, Results, Units

Row = tuple[str | float, ...]

_FORMULA_STARTS = tuple("=+-@")


def blocks(results: Results, units: UnitSystem) -> Iterator[list[Row]]:
    """For each table: its title, its headings, then its rows. Numbers in them are finite."""
    ranked = ranking.worst_first(results)
    yield _block("", ranking.summary(ranked), units)
    for name, result in ranked:
        left_out = Column("Not checked", spelled((*result.missing, *result.not_checked), units))
        asked = Column("Question", [each.spelled(units) for each in result.questions])
        for table in (
            ranking.checks_table(result, units),
            *result.full_tables(),
            *[Table("Questions", (asked,))] * bool(result.questions),
            Table("Limits", (left_out,)),
        ):
            yield _block(f"{name}: ", table, units)


def _block(owner: str, table: Table, units: UnitSystem) -> list[Row]:
    columns = (
        [
            c if isinstance(c, str) or math.isfinite(c) else format_number(c)
            for c in column.cells(units)
        ]
        for column in table.columns
    )
    headings = tuple(column.title(units) for column in table.columns)
    return [(owner + table.title,), headings, *zip(*columns, strict=True)]


def write_csv(results: Results, path: Destination, *, units: Units = "SI") -> None:
    """Writes the tables one under another, with a blank line between them.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.
    """
    system = ranking.unit_system(units)
    # The byte-order mark makes Excel read the file as UTF-8.
    with (
        replacing(path) as scratch,
        scratch.open("w", newline="", encoding="utf-8-sig", errors="replace") as file,
    ):
        writer = csv.writer(file)
        for block in blocks(results, system):
            writer.writerows([*([_cell(cell) for cell in row] for row in block), []])


def _cell(cell: str | float) -> str:
    if not isinstance(cell, str):
        return f"{cell:.9g}"
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
