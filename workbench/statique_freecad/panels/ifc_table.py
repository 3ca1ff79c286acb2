"""The elements of an IFC check as a table that sorts and filters."""

import math
from collections.abc import Sequence
from html import escape
from typing import Any

from PySide import QtCore, QtGui

from statique.core.checks import format_utilisation
from statique.ifc.reading.findings import Element
from statique.ifc.results.colours import band_of, standing
from statique_freecad.resources import tr
from statique_freecad.views import painting

_ROWS = 20  # on show at least
_SHOWN = ("all", "fail", "would fail", "unchecked", "would pass", "pass", "skipped")


def _state(element: Element) -> str:
    return standing(element)[0] if element.kind else "skipped"


class ElementTable(QtGui.QTableWidget):
    """`rows` are the elements on show, in their order. `search` and `state` filter them."""

    def __init__(self) -> None:
        super().__init__(0, 5)
        self.rows: list[Element] = []
        self._elements: Sequence[Element] = ()
        self.search, self.state = QtGui.QLineEdit(), QtGui.QComboBox()
        self.search.setObjectName("Filter")
        self.search.setPlaceholderText(tr("Name, kind or reason"))
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._fill)
        self.search.installEventFilter(self)
        self.state.setObjectName("Shown")
        for state in _SHOWN:
            self.state.addItem(tr(state), state)
        self.state.currentIndexChanged.connect(self._fill)
        self.setObjectName("Elements")
        headings = tr("Verdict"), tr("Used"), tr("Element"), tr("Reason"), tr("Kind")
        self.setHorizontalHeaderLabels(list(headings))
        header, height = self.horizontalHeader(), self.fontMetrics().height() + 5
        header.setSortIndicatorShown(True)
        header.setSortIndicator(0, QtCore.Qt.AscendingOrder)
        header.sortIndicatorChanged.connect(self._fill)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(height)
        self.setColumnWidth(2, 110)
        self.setColumnWidth(3, 320)
        self.setHorizontalScrollMode(QtGui.QAbstractItemView.ScrollPerPixel)
        self.setWordWrap(False)
        self.setSelectionBehavior(QtGui.QAbstractItemView.SelectRows)
        self.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)
        self.setMinimumSize(400, (_ROWS + 2) * height)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        """Enter in the filter must not close the dialog."""
        if watched is self.search and event.type() == QtCore.QEvent.KeyPress:
            return event.key() in (QtCore.Qt.Key_Return, QtCore.Qt.Key_Enter)
        return bool(super().eventFilter(watched, event))

    def show_elements(self, elements: Sequence[Element]) -> None:
        """They come worst first."""
        self._elements = elements
        self._fill()

    def chosen(self) -> list[Element]:
        return [self.rows[index.row()] for index in self.selectionModel().selectedRows()]

    def _is_shown(self, element: Element) -> bool:
        state = self.state.itemData(self.state.currentIndex())
        own = (_state(element), element.verdict if element.kind else "")
        text = f"{element.name} {element.kind} {element.reason} {element.global_id}".casefold()
        words = self.search.text().casefold().split()
        return state in ("all", *own) and all(word in text for word in words)

    def _fill(self, *_: Any) -> None:
        header = self.horizontalHeader()
        keys: tuple[Any, ...] = (
            lambda e: _SHOWN.index(_state(e)),
            lambda e: -1.0 if math.isnan(standing(e)[1]) else standing(e)[1],
            lambda e: e.name.casefold(),
            lambda e: e.reason.casefold(),
            lambda e: e.kind,
        )
        self.clearSelection()
        self.rows = sorted(
            filter(self._is_shown, self._elements),
            key=keys[header.sortIndicatorSection()],
            reverse=header.sortIndicatorOrder() == QtCore.Qt.DescendingOrder,
        )
        self.setRowCount(len(self.rows))
        for row, element in enumerate(self.rows):
            self._show_row(row, element)
        for column in (0, 1, 4):
            self.resizeColumnToContents(column)

    def _show_row(self, row: int, element: Element) -> None:
        state = tr(_state(element))
        verdict = painting.marked(element.verdict, state) if element.kind else state
        used = format_utilisation(standing(element)[1])
        cells = verdict, used, element.name, element.worded(2) or element.reason, element.kind
        for column, text in enumerate(cells):
            self.setItem(row, column, QtGui.QTableWidgetItem(text))
        self.item(row, 2).setToolTip(f"<p>{escape(element.name)}</p>")
        self.item(row, 3).setToolTip(f"<p>{escape(element.reason)}</p>")
        if element.kind:
            self.item(row, 0).setBackground(painting.tint(band_of(element)))
            self.item(row, 0).setForeground(QtGui.QColor("black"))
