"""A widget for each kind of field. Each has `show_value`, and calls `changed` in SI."""

import re
from collections.abc import Callable
from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from statique.core.errors import InputError
from statique.core.units import Measure
from statique_freecad import preferences, quantities
from statique_freecad.objects.fields import Field
from statique_freecad.resources import tr

Changed = Callable[[Any], None]
Refused = Callable[[str], None]

# Enter applies a value; it must not reach the dialog, which would close.
_ENTER = (QtCore.Qt.Key_Return, QtCore.Qt.Key_Enter)


def _typed(name: str, text: str, measure: Measure) -> float:
    mark = QtCore.QLocale().groupSeparator()
    if found := re.search(rf"(?<![\d.,])([1-9]\d{{0,2}}){re.escape(mark)}(\d{{3}})(?!\d)", text):
        whole, part = found.groups()
        decimal = f"{whole}{QtCore.QLocale().decimalPoint()}{part}"
        message = tr("{} is {!r}, which can be read in two ways. Type {} or {}.")
        raise InputError(message.format(name, text, whole + part, decimal))
    return quantities.parse(name, text.strip() or "0", measure, preferences.units())


def _shown(value: float, measure: Measure) -> str:
    text = quantities.written(value, measure, preferences.units())
    return text.replace(".", QtCore.QLocale().decimalPoint())


class TextEditor(QtGui.QLineEdit):
    def __init__(self, field: Field, changed: Changed, refused: Refused) -> None:
        super().__init__()
        self._field, self._changed, self._refused = field, changed, refused
        self.setPlaceholderText(tr(field.zero) if field.zero else "")
        self.editingFinished.connect(self.commit)

    def show_value(self, value: Any) -> None:
        self._text = self._written(value)
        self.setText(self._text)
        self.setStyleSheet("")

    def commit(self) -> bool:
        """False where the text cannot be read."""
        # Typing the value that is already there still gives it.
        if self.text() == self._text and not self.isModified():
            return True
        try:
            value = self._read(self.text())
        except InputError as error:
            self.setStyleSheet("border: 2px solid #D55E00")
            self._refused(str(error))
            return False
        self.show_value(value)
        self._changed(value)
        return True

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in _ENTER:
            self.commit()
        else:
            super().keyPressEvent(event)

    def _written(self, value: Any) -> str:
        return str(value)

    def _read(self, text: str) -> Any:
        return text


class QuantityEditor(TextEditor):
    """Takes any unit; a bare number is in the unit shown.

    FreeCAD's own spin box would show a unit weight as 0.02 kg/(mm²·s²) and a moment in joules.
    """

    def _written(self, value: Any) -> str:
        if self._field.zero and not value:
            return ""
        return _shown(value, self._field.measure or "number")

    def _read(self, text: str) -> Any:
        return _typed(tr(self._field.label), text, self._field.measure or "number")


class _WheelGuard(QtCore.QObject):
    def eventFilter(self, _: Any, event: Any) -> bool:
        if event.type() != QtCore.QEvent.Wheel:
            return False
        event.ignore()
        return True


def guard_from_wheel(form: Any) -> None:
    """Scrolling a long panel must not change the values that pass under the pointer."""
    guard = _WheelGuard(form)
    for kind in (QtGui.QComboBox, QtGui.QSpinBox, QtGui.QSlider):
        for widget in form.findChildren(kind):
            widget.setFocusPolicy(QtCore.Qt.StrongFocus)
            widget.installEventFilter(guard)


class IntegerEditor(QtGui.QSpinBox):
    def __init__(self, field: Field, changed: Changed, refused: Refused) -> None:
        super().__init__()
        self.setRange(0, 1_000_000)
        self.setSpecialValueText(tr(field.zero) if field.zero else "")
        self.setKeyboardTracking(False)
        self.show_value = self.setValue
        self.valueChanged.connect(changed)

    def keyPressEvent(self, event: Any) -> None:
        super().keyPressEvent(event)
        if event.key() in _ENTER:
            event.accept()


class BooleanEditor(QtGui.QCheckBox):
    def __init__(self, field: Field, changed: Changed, refused: Refused) -> None:
        super().__init__()
        self.show_value = self.setChecked
        self.toggled.connect(changed)

    def hitButton(self, point: Any) -> bool:
        """It has no text of its own to click on."""
        return bool(self.rect().contains(point))


class ChoiceEditor(QtGui.QComboBox):
    def __init__(self, field: Field, changed: Changed, refused: Refused) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        groups = field.groups or ("",) * len(field.options)
        for place, (option, group) in enumerate(zip(field.options, groups, strict=True)):
            if place and group != groups[place - 1]:
                self.insertSeparator(self.count())
            self.addItem(f"{option} ({tr(group)})" if group not in option else tr(option), option)
        self._changed, self._moved = changed, False
        self.currentIndexChanged.connect(self._move)
        self.activated.connect(self._choose)

    def _move(self, index: int) -> None:
        self._changed(self.itemData(index))
        self._moved = True
        QtCore.QTimer.singleShot(0, lambda: setattr(self, "_moved", False))

    def _choose(self, index: int) -> None:
        """Choosing the entry that is already shown still gives it."""
        if not self._moved:
            self._changed(self.itemData(index))

    def show_value(self, value: str) -> None:
        self.setCurrentIndex(self.findData(value))


class LinkEditor(QtGui.QPushButton):
    """Takes the selection when clicked; with nothing selected it lets go."""

    def __init__(self, field: Field, changed: Changed, refused: Refused) -> None:
        super().__init__()
        self._several, self._changed = field.kind == "links", changed
        self.clicked.connect(self._take_selection)

    def _take_selection(self) -> None:
        selected = FreeCADGui.Selection.getSelection()
        value = selected if self._several else next(iter(selected), None)
        self.show_value(value)
        self._changed(value)

    def show_value(self, value: Any) -> None:
        names = [each.Label for each in (value if self._several else [value]) if each]
        self.setText(", ".join(names).replace("&", "&&")[:30] or tr("Use the selection"))


class RowsEditor(QtGui.QTableWidget):
    """A table that always ends in a blank row to type in. Emptying a row removes it."""

    def __init__(self, field: Field, changed: Changed, refused: Refused) -> None:
        super().__init__(0, len(field.columns))
        self._field, self._changed, self._refused = field, changed, refused
        self.setHorizontalHeaderLabels([tr(heading) for heading, _ in field.columns])
        self.horizontalHeader().setSectionResizeMode(QtGui.QHeaderView.Stretch)
        self.verticalHeader().hide()
        self.itemChanged.connect(lambda _: self.commit(finished=False))

    def keyPressEvent(self, event: Any) -> None:
        super().keyPressEvent(event)
        if event.key() in _ENTER:
            event.accept()

    def show_value(self, rows: list[tuple[float, ...]]) -> None:
        was_blocked = self.blockSignals(True)
        self._rows = rows
        self.setRowCount(len(rows) + 1)
        for row in range(len(rows) + 1):
            for column, (_, measure) in enumerate(self._field.columns):
                text = _shown(rows[row][column], measure) if row < len(rows) else ""
                if self.item(row, column) is None:
                    self.setItem(row, column, QtGui.QTableWidgetItem())
                self.item(row, column).setText(text)
        self.blockSignals(was_blocked)
        self.setFixedHeight(
            self.horizontalHeader().sizeHint().height()
            + self.rowHeight(0) * min(len(rows) + 1, 6)
            + 4
        )

    def commit(self, finished: bool = True) -> bool:
        """False where a cell cannot be read, or a row is only partly filled."""
        rows = []
        for row in range(self.rowCount()):
            cells = [self.item(row, column).text().strip() for column in range(self.columnCount())]
            if not any(cells):
                continue
            try:
                if not all(cells):
                    raise InputError(
                        tr("Row {} is not complete. Fill it in, or empty it.").format(row + 1)
                    )
                pairs = zip(cells, self._field.columns, strict=True)
                rows.append(
                    tuple(_typed(tr(name), cell, measure) for cell, (name, measure) in pairs)
                )
            except InputError as error:
                self._refused(f"{tr(self._field.label)}: {error}")
                return False
        if not finished:
            self.show_value(rows)
            self._changed(rows)
        return True


_EDITORS: dict[str, Any] = {
    "integer": IntegerEditor,
    "boolean": BooleanEditor,
    "choice": ChoiceEditor,
    "text": TextEditor,
    "link": LinkEditor,
    "links": LinkEditor,
    "rows": RowsEditor,
}


def editor(field: Field, changed: Changed, refused: Refused) -> Any:
    widget = _EDITORS.get(field.kind, QuantityEditor)(field, changed, refused)
    widget.setObjectName(field.name)
    widget.setToolTip(tr(field.tip))
    return widget


def plain_label(text: str = "") -> Any:
    """A label that never reads a user's name as markup."""
    label = QtGui.QLabel(text)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    return label


def slider(name: str, moved: Callable[[float], None], position: float = 0.5) -> Any:
    """Reports its position from 0 to 1, skipping positions while a slow `moved` is at work."""
    widget = QtGui.QSlider(QtCore.Qt.Horizontal)
    widget.setObjectName(name)
    widget.setRange(0, 200)
    widget.setValue(round(position * 200))
    timer = QtCore.QTimer(widget)
    timer.setSingleShot(True)
    timer.timeout.connect(lambda: moved(widget.value() / 200))
    widget.valueChanged.connect(lambda _: timer.start(0))
    return widget


def place_slider(widget: Any, position: float) -> None:
    """Moves a `slider` without its reporting the move."""
    was_blocked = widget.blockSignals(True)
    widget.setValue(round(min(max(position, 0), 1) * widget.maximum()))
    widget.blockSignals(was_blocked)
