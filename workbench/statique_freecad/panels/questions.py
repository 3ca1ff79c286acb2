"""The open questions of a check, under its verdict: a field for each, and Accept for all."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide import QtCore, QtGui

from statique.core.errors import StatiqueError
from statique.core.questions import Question
from statique_freecad import preferences
from statique_freecad.objects import accepting
from statique_freecad.objects.fields import Field
from statique_freecad.panels import editors
from statique_freecad.resources import tr

_SETTLING = 250  # ms without an edit before thresholds are looked for
_UNNOTICED = 0.15  # s that one trial may hold up the panel


def mark_as_assumed(caption: Any, label: str, assumed: bool) -> None:
    caption.setText(f"? {label}" if assumed else label)
    caption.setStyleSheet("font-weight: bold" if assumed else "")


class QuestionBox(QtGui.QGroupBox):
    """`editors` and `texts` are by each question's key.

    Thresholds are found after the picture is up, one trial check between two events. A check that
    is too slow for that gets a button.
    """

    def __init__(
        self,
        checked: Any,
        answer: Callable[[Any, Field, Any], None],
        accept: Callable[[], None],
        refused: editors.Refused,
    ) -> None:
        super().__init__(tr("To settle the verdict"))
        self._checked, self._answer, self._refused = checked, answer, refused
        self._questions: Sequence[Question] = ()
        self._insisting = False
        self._rows: dict[str, Any] = {}
        self.editors: dict[str, Any] = {}
        self.texts: dict[str, Any] = {}
        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._search)
        self.accept_button = QtGui.QPushButton(tr("Accept"))
        self.accept_button.setObjectName("AcceptAssumed")
        self.accept_button.setToolTip(tr("Takes these values as given. The report lists them."))
        self.accept_button.clicked.connect(lambda: accept())
        self.search_button = QtGui.QPushButton(tr("Find what passes"))
        self.search_button.clicked.connect(lambda: self._insist())
        self._list, buttons = QtGui.QVBoxLayout(), QtGui.QHBoxLayout()
        buttons.addWidget(self.accept_button)
        buttons.addWidget(self.search_button)
        layout = QtGui.QVBoxLayout(self)
        layout.addLayout(buttons)
        layout.addLayout(self._list)

    def ask(self, questions: Sequence[Question]) -> None:
        """A row that is still asked stays as it is, so that typing in it is not disturbed."""
        self._questions = questions
        for key in self._rows.keys() - {each.key for each in questions}:
            self.texts.pop(key)
            if editor := self.editors.pop(key, None):
                editor.blockSignals(True)
            self._list.removeWidget(row := self._rows.pop(key))
            row.hide()
            row.deleteLater()
        for place, question in enumerate(questions):
            if question.key not in self._rows:
                self._rows[question.key] = self._row(question)
            if self._list.indexOf(self._rows[question.key]) != place:
                self._list.insertWidget(place, self._rows[question.key])
            self._show_value(question)
        self.accept_button.setVisible(
            any(accepting.can_accept(self._checked, q) for q in questions)
        )
        self.setVisible(bool(questions))
        self.stop()
        if self._checked.Proxy.quick:
            self._timer.start(_SETTLING)
        self._show_texts()

    def stop(self) -> None:
        self._timer.stop()
        self._insisting = False

    def _row(self, question: Question) -> Any:
        row = QtGui.QWidget()
        grid = QtGui.QGridLayout(row)
        grid.setContentsMargins(0, 0, 0, 2)
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(1, 1)
        if found := accepting.asked_field(self._checked, question):
            owner, field = found
            editor = editors.editor(field, partial(self._answer, owner, field), self._refused)
            editor.setObjectName(f"Answer {question.key}")
            caption = editors.plain_label()
            caption.setWordWrap(False)
            lead = "" if owner is self._checked else f"{owner.Label}: "
            mark_as_assumed(caption, lead + tr(field.label), True)
            grid.addWidget(caption, 0, 0)
            grid.addWidget(editor, *((1, 0, 1, 2) if field.kind == "rows" else (0, 1)))
            self.editors[question.key] = editor
        self.texts[question.key] = editors.plain_label()
        grid.addWidget(self.texts[question.key], 2, 0, 1, 2)
        editors.guard_from_wheel(row)
        return row

    def _show_value(self, question: Question) -> None:
        if found := accepting.asked_field(self._checked, question):
            owner, field = found
            editor = self.editors[question.key]
            editor.blockSignals(True)
            try:
                editor.show_value(field.read(owner) if question.usual is None else question.usual)
            except StatiqueError:
                editor.show_value([])
            editor.blockSignals(False)

    def _waiting(self) -> list[Any]:
        return [each.search for each in self._questions if each.search and not each.search.done]

    def _show_texts(self) -> None:
        for question in self._questions:
            label, units = self.texts[question.key], preferences.units()
            whole = question.spelled(units, wait=False)
            # Beside its own field, the request goes without saying.
            is_plain = question.key in self.editors and question.usual is not None
            label.setText(question.stakes(units, wait=False) if is_plain else whole)
        self.search_button.setVisible(bool(self._waiting()) and not self._timer.isActive())

    def _insist(self) -> None:
        self._insisting = True
        self._search()

    def _search(self) -> None:
        if waiting := self._waiting():
            start = time.monotonic()
            waiting[0].step()
            if self._insisting or time.monotonic() - start < _UNNOTICED:
                self._timer.start(0)
            self._show_texts()
