"""The Results page of a panel: findings, checks, plots, tables, and what was assumed."""

from typing import Any

from PySide import QtGui

from statique.core.checks import format_utilisation
from statique.core.notes import spelled
from statique.core.result import Result
from statique.core.tables import Table
from statique.core.units import Quantity, spell
from statique_freecad import preferences
from statique_freecad.panels.editors import plain_label
from statique_freecad.panels.plot import PlotWidget
from statique_freecad.resources import tr
from statique_freecad.views.painting import marked

_MOST_CHECKS, _MOST_ROWS, _MOST_NOTES = 12, 500, 40


def results_page(result: Result) -> Any:
    page, units = QtGui.QWidget(), preferences.units()
    layout = QtGui.QVBoxLayout(page)
    layout.setSpacing(5)

    def section(title: str, *widgets: Any) -> None:
        heading = plain_label(title)
        heading.setStyleSheet("font-weight: bold; margin-top: 6px")
        for widget in (heading, *widgets):
            layout.addWidget(widget)

    def notes(title: str, lines: list[str]) -> None:
        more = (
            [tr("and {} more").format(len(lines) - _MOST_NOTES)] if len(lines) > _MOST_NOTES else []
        )
        if lines:
            section(title, *map(plain_label, [*lines[:_MOST_NOTES], *more]))

    def listed(title: str, entries: tuple[str, ...]) -> None:
        notes(title, [f"• {text}" for text in spelled(entries, units)])

    notes(tr("Findings"), [f"{name}: {spell(value, units)}" for name, value in result.findings()])
    worst = sorted(result.checks, key=lambda check: -check.utilisation)[:_MOST_CHECKS]
    notes(
        tr("Checks"),
        [
            marked(
                result.shown_verdict(check),
                f"{format_utilisation(check.utilisation)}  {check.name}, {check.location}: ",
            )
            + spell(
                (
                    Quantity(check.demand, check.measure),
                    " / ",
                    Quantity(check.capacity, check.measure),
                ),
                units,
            )
            for check in worst
        ],
    )
    listed(tr("Warnings"), result.warnings)
    for plot in result.plots():
        layout.addWidget(PlotWidget(plot))
    for table in result.tables():
        section(table.title, table_widget(table))
    listed(tr("Accepted"), result.accepted)
    listed(tr("Assumptions"), result.assumptions)
    listed(tr("Not checked"), (*result.missing, *result.not_checked))
    layout.addStretch()
    return page


def table_widget(table: Table) -> Any:
    headings, rows = table.as_text(preferences.units(), _MOST_ROWS)
    widget = QtGui.QTableWidget(len(rows), len(headings))
    widget.setHorizontalHeaderLabels(headings)
    widget.verticalHeader().hide()
    widget.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            widget.setItem(row, column, QtGui.QTableWidgetItem(cell))
    widget.resizeColumnsToContents()
    widget.resizeRowsToContents()
    widget.setFixedHeight(50 + widget.rowHeight(0) * min(len(rows), 8))
    return widget
