"""The open questions of an IFC check, most useful first, each with the controls that answer it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape
from typing import Any

from PySide import QtCore, QtGui

from statique.core.errors import InputError
from statique.ifc.results.asks import Ask, Blank
from statique_freecad import preferences
from statique_freecad.objects.fields import Field
from statique_freecad.panels import editors
from statique_freecad.resources import tr

Answer = Callable[[Mapping[Blank, Any]], None]


class _Quantity(editors.QuantityEditor):
    """Blank until it is answered; zero is an answer."""

    def _written(self, value: Any) -> str:
        return "" if value is None else super()._written(value)

    def commit(self) -> bool:
        if not self.text().strip():
            self.show_value(self._value)
            return True
        return super().commit()

    def show_value(self, value: Any) -> None:
        self._value = value
        super().show_value(value)


class QuestionList(QtGui.QWidget):
    """`editors` are by each question's key, and those of a material or soil by "key.value".

    A control is empty until it is answered, so that a usual value never looks like a given one.
    """

    def __init__(
        self, answer: Answer, accept: Callable[[], None], refused: editors.Refused
    ) -> None:
        super().__init__()
        self._answer, self._refused = answer, refused
        self._asks: Sequence[Ask] = ()
        self._given: dict[Ask, dict[Blank, Any]] = {}
        self.editors: dict[str, Any] = {}
        self.texts: dict[str, Any] = {}
        self.unsettled = editors.plain_label()
        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._search)
        self.accept_button = QtGui.QPushButton(tr("Accept the usual values"))
        self.accept_button.setObjectName("AcceptAssumed")
        self.accept_button.setToolTip(tr("Takes them as given. The report lists them."))
        self.accept_button.clicked.connect(lambda: accept())
        self.search_button = QtGui.QPushButton(tr("Find what passes"))
        self.search_button.clicked.connect(lambda: self._timer.start(0))
        self._rows, buttons = QtGui.QWidget(), QtGui.QHBoxLayout()
        buttons.addWidget(self.accept_button)
        buttons.addWidget(self.search_button)
        layout = QtGui.QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addLayout(buttons)
        layout.addWidget(self._rows)
        layout.addWidget(self.unsettled)
        layout.addStretch()

    def ask(self, asks: Sequence[Ask], unsettled: Sequence[str] = ()) -> None:
        self.stop()
        for editor in self.editors.values():
            editor.blockSignals(True)
        self._asks, self._given, self.editors, self.texts = asks, {}, {}, {}
        old, self._rows = self._rows, QtGui.QWidget()
        grid = QtGui.QGridLayout(self._rows)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for each in asks:
            self._add(grid, each)
        if not asks:
            grid.addWidget(editors.plain_label(tr("There is no open question.")), 0, 0, 1, 2)
        editors.guard_from_wheel(self._rows)
        self.layout().replaceWidget(old, self._rows)
        old.hide()
        old.setParent(None)
        old.deleteLater()
        lines = [tr("No setting settles:"), *(f"• {text}" for text in unsettled)]
        self.unsettled.setText("\n".join(lines) if unsettled else "")
        self.accept_button.setVisible(any(each.proposed for each in asks))
        self._show_texts()

    def stop(self) -> None:
        self._timer.stop()

    def _add(self, grid: Any, ask: Ask) -> None:
        text = self.texts[ask.key] = editors.plain_label()
        text.setToolTip(f"<p>{escape(ask.why)}</p>")
        text.setContentsMargins(0, 6, 0, 0)
        grid.addWidget(text, grid.rowCount(), 0, 1, 2)
        for blank in ask.blanks:
            name = f"{ask.key}.{blank.paths[0][-1]}" if len(ask.blanks) > 1 else ask.key
            editor = self.editors[name] = self._editor(ask, blank)
            editor.setObjectName(f"Answer {name}")
            row = grid.rowCount()
            if blank.label:
                grid.addWidget(QtGui.QLabel(tr(blank.label)), row, 0)
            grid.addWidget(editor, *((row, 1) if blank.label else (row, 0, 1, 2)))

    def _editor(self, ask: Ask, blank: Blank) -> Any:
        give = partial(self._give, ask, blank)
        if blank.measure:
            editor = _Quantity(
                Field(blank.label or ask.what, blank.measure, 0, ""), give, self._refused
            )
            editor.setPlaceholderText(preferences.units()[blank.measure][0])
            editor.show_value(None)
            return editor
        box, values = QtGui.QComboBox(), list(blank.choices)
        box.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        box.addItems([tr(words) for words in blank.choices.values()])
        box.setCurrentIndex(-1)
        box.currentIndexChanged.connect(lambda index: give(values[index]))
        return box

    def _give(self, ask: Ask, blank: Blank, value: Any) -> None:
        """Values that count only together, as those of a soil, wait here for one another."""
        given = self._given.setdefault(ask, {})
        given[blank] = value
        try:
            self._answer(given)
        except InputError as error:
            self._refused(str(error))

    def _waiting(self) -> list[Any]:
        return [each.search for each in self._asks if each.search and not each.search.done]

    def _show_texts(self) -> None:
        for number, each in enumerate(self._asks, 1):
            text = each.spelled(preferences.units(), wait=False)
            self.texts[each.key].setText(f"{number}. {text}")
        self.search_button.setVisible(bool(self._waiting()))

    def _search(self) -> None:
        if waiting := self._waiting():
            waiting[0].step()
            self._show_texts()
            self._timer.start(0)
