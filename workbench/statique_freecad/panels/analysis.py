"""The task panel of a check. Edits apply at once; OK keeps them as one undo step."""

from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from statique.core.errors import Cancelled, StatiqueError
from statique.core.notes import Note
from statique.core.roles import Role
from statique_freecad.objects import accepting, stored_drawing
from statique_freecad.objects.analysis import hidden_layers
from statique_freecad.objects.fields import Field
from statique_freecad.panels import editors
from statique_freecad.panels.questions import QuestionBox, mark_as_assumed
from statique_freecad.panels.results import results_page
from statique_freecad.resources import icon, tr
from statique_freecad.views import painting


class AnalysisPanel:
    """Built from the object's fields. A subclass named `Panel`, in the module named for the kind,
    may add `controls`, keep them current in `refreshed`, and hide fields by `applies`.
    """

    current: "AnalysisPanel | None" = None

    def __init__(self, obj: Any, checked: Any = None) -> None:
        """Where `obj` is only a part of a check, such as a load, `checked` is that check."""
        self.obj, self.checked, self.document = obj, checked or obj, obj.Document
        self.editors: dict[str, Any] = {}
        self._captions: dict[str, Any] = {}
        self._edited: dict[str, Field] = {}
        self._answered: dict[tuple[str, str], Field] = {}
        self._accepted = 0
        self._layer_names: tuple[str, ...] = ()
        self.form = QtGui.QWidget()
        self.form.setWindowTitle(obj.Label)
        self.form.setWindowIcon(QtGui.QIcon(icon(obj.Proxy.kind.lower())))
        self.banner, self.tabs = editors.plain_label(), QtGui.QTabWidget()
        self._results, self._layers = QtGui.QScrollArea(), QtGui.QWidget()
        self._results.setWidgetResizable(True)
        self._results.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self._apply = QtGui.QPushButton(tr("Check again"))
        self._apply.clicked.connect(self.recompute)
        self._apply.setVisible(False)
        layout = QtGui.QVBoxLayout(self.form)
        layout.setContentsMargins(0, 0, 0, 0)
        self.questions = self.question_box()
        for widget in (self.banner, self._apply, self.questions, self.controls(), self.tabs):
            if widget is not None:
                layout.addWidget(widget)
        QtGui.QVBoxLayout(self._layers).setAlignment(QtCore.Qt.AlignTop)
        self.tabs.addTab(self._inputs_page(), tr("Inputs"))
        self.tabs.addTab(self._results, tr("Results"))
        self.tabs.addTab(self._layers, tr("Show"))
        self.tabs.currentChanged.connect(lambda _: self._show_results())
        editors.guard_from_wheel(self.form)
        self.refresh()

    def question_box(self) -> Any:
        """What stands under the verdict and asks the open questions."""
        return QuestionBox(self.checked, self._answer, self._accept_usual, self.say)

    def controls(self) -> Any:
        """A widget of sliders and the like, shown under the verdict."""
        return None

    def refreshed(self) -> None:
        """Called after every recompute."""

    def applies(self, field: Field) -> bool:
        return True

    def closed(self) -> None:
        """Called once, however the panel ends."""

    def result(self) -> Any:
        """The solver's result, or None where the inputs give none."""
        if self._cancelled():
            return None  # asking for it would start the check again
        try:
            return self.checked.Proxy.solution(self.checked).result
        except StatiqueError:
            return None

    def _cancelled(self) -> bool:
        return isinstance(self.checked.Proxy.error, Cancelled)

    def set(self, name: str, value: Any) -> None:
        """Changes a field, in SI, as typing it would."""
        field = next(each for each in self.obj.Proxy.fields if each.name == name)
        self._edit(field, value)
        self._show_value(field)

    def recompute(self) -> None:
        if self._cancelled():
            self.checked.touch()
        self.document.recompute([self.checked])
        self.refresh()

    def refresh(self) -> None:
        self._apply.setVisible(self._cancelled())
        picture = stored_drawing.decode(self.checked.DrawingData)
        if picture is not None:
            self.say(picture.headline, picture.role)
            self._show_layers(picture)
        self._show_applicable()
        self._show_questions()
        self._show_results()
        self.refreshed()

    def say(self, text: str, role: Role = "unchecked") -> None:
        self.banner.setText(painting.marked(role, text))
        colour = painting.tint(role).name()
        self.banner.setStyleSheet(
            f"background: {colour}; color: black; font-weight: bold; padding: 5px"
        )

    def _edit(self, field: Field, value: Any) -> None:
        field.write(self.obj, value)
        self._edited[field.name] = field
        for each in self.obj.Proxy.fields:
            if each.name in self.obj.Proxy.following(self.obj, field.name):
                self._show_value(each)
        self._inputs_changed()

    def _answer(self, owner: Any, field: Field, value: Any) -> None:
        """The answer may belong to another object, such as one of a frame's loads."""
        if owner is self.obj:
            self.set(field.name, value)
        else:
            field.write(owner, value)
            self._answered[owner.Name, field.name] = field
            self._inputs_changed()

    def _accept_usual(self) -> None:
        try:
            accepting.accept(self.checked)
        except StatiqueError as error:
            self.say(str(error))
            return
        self._accepted += 1
        for field in self.obj.Proxy.fields:
            self._show_value(field)
        self.refresh()

    def _show_questions(self) -> None:
        result = self.result() if self.checked.Questions else None
        questions = () if result is None else result.questions
        self.questions.ask(questions)
        asked = (accepting.asked_field(self.checked, each) for each in questions)
        names = {field.name for owner, field in filter(None, asked) if owner is self.obj}
        for field in self.obj.Proxy.fields:
            mark_as_assumed(self._captions[field.name], tr(field.label), field.name in names)

    def _inputs_changed(self) -> None:
        if self.checked.Proxy.quick:
            self.recompute()
        else:
            self.say(tr("The inputs have changed."))
            self._apply.setVisible(True)
            self._show_applicable()

    def _inputs_page(self) -> Any:
        page, forms = QtGui.QWidget(), {}
        layout = QtGui.QVBoxLayout(page)
        layout.setContentsMargins(2, 2, 2, 2)
        for field in self.obj.Proxy.fields:
            if field.group not in forms:
                box = QtGui.QGroupBox(tr(field.group))
                # A form layout would keep the spacing of its hidden rows.
                forms[field.group] = QtGui.QGridLayout(box)
                forms[field.group].setColumnStretch(1, 1)
                forms[field.group].setVerticalSpacing(2)
                layout.addWidget(box)
            editor = editors.editor(field, partial(self._edit, field), self.say)
            caption = QtGui.QLabel(tr(field.label))
            caption.setToolTip(editor.toolTip())
            self.editors[field.name], self._captions[field.name] = editor, caption
            grid, row = forms[field.group], forms[field.group].rowCount()
            if field.kind == "rows":
                grid.addWidget(caption, row, 0, 1, 2)
                grid.addWidget(editor, row + 1, 0, 1, 2)
            else:
                grid.addWidget(caption, row, 0)
                grid.addWidget(editor, row, 1)
            self._show_value(field)
        layout.addStretch()
        return page

    def _show_value(self, field: Field) -> None:
        editor = self.editors[field.name]
        editor.blockSignals(True)
        try:
            editor.show_value(field.read(self.obj))
        except StatiqueError:  # rows typed wrongly in the property view; the banner names them
            editor.show_value([])
        editor.blockSignals(False)

    def _show_applicable(self) -> None:
        used: dict[Any, bool] = {}
        in_the_way = self._in_the_way()
        for field in self.obj.Proxy.fields:
            editor = self.editors[field.name]
            try:
                applies = self.applies(field) or field.name in in_the_way
            except StatiqueError:  # unreadable inputs must stay within reach
                applies = True
            editor.setVisible(applies)
            self._captions[field.name].setVisible(applies)
            used[editor.parent()] = used.get(editor.parent(), False) or applies
        for box, applies in used.items():
            box.setVisible(applies)

    def _in_the_way(self) -> frozenset[str]:
        """A load that does not act rules out a pass, so it stays within reach to be cleared."""
        owner = "" if self.obj is self.checked else self.obj.Name
        keys = (Note.of(entry).key for entry in getattr(self.result(), "missing", ()))
        return frozenset(name for of, _, name in (k.rpartition(".") for k in keys) if of == owner)

    def _show_results(self) -> None:
        if self.tabs.currentWidget() is self._results:
            result = self.result()
            self._results.setWidget(QtGui.QWidget() if result is None else results_page(result))

    def _show_layers(self, picture: stored_drawing.Picture) -> None:
        hidden = hidden_layers(self.checked, picture.drawing)
        for layer in picture.drawing.layers:
            if layer not in self._layer_names:
                box = QtGui.QCheckBox(layer)
                box.setObjectName(f"Show {layer}")
                box.setChecked(layer not in hidden)
                box.toggled.connect(partial(self._toggle, layer))
                self._layers.layout().addWidget(box)
                self._layer_names += (layer,)

    def _toggle(self, layer: str, _: bool) -> None:
        self.checked.ToggledLayers = sorted({*self.checked.ToggledLayers} ^ {layer})

    def accept(self) -> bool:
        pending = (*self.questions.editors.values(), *self.editors.values())
        if not all(each.commit() for each in pending if hasattr(each, "commit")):
            return False
        self.document.recompute([self.checked])
        self._record()
        self._close(abort=False)
        return True

    def reject(self) -> bool:
        self._close(abort=True)
        return True

    def _record(self) -> None:
        """Repeats the edits as console lines, for a macro that is being recorded."""
        typed: dict[str, dict[str, Any]] = {}
        edited = {(self.obj.Name, name): field for name, field in self._edited.items()}
        for (owner, name), field in (edited | self._answered).items():
            if field.kind not in ("link", "links"):
                value = field.read(self.document.getObject(owner))
                typed.setdefault(owner, {})[name] = field.as_typed(value)
        target = "FreeCAD.ActiveDocument.getObject({!r})".format
        lines = [f"change({target(owner)}, **{values!r})" for owner, values in typed.items()]
        lines += [f"accept({target(self.checked.Name)})"] * self._accepted
        if lines:
            FreeCAD.setActiveDocument(self.document.Name)
            FreeCADGui.doCommand("import statique_freecad")
        for line in lines:
            FreeCADGui.doCommand(f"statique_freecad.{line}")

    def _close(self, abort: bool) -> None:
        if AnalysisPanel.current is self:
            self.checked.ViewObject.Proxy.preview(None)
            self._let_go()
            FreeCAD.closeActiveTransaction(abort)
            if abort:
                self.document.recompute()

    def _let_go(self) -> None:
        AnalysisPanel.current = None
        FreeCAD.removeDocumentObserver(self._observer)
        self.questions.stop()
        for editor in (*self.questions.editors.values(), *self.editors.values()):
            editor.blockSignals(True)
        self.closed()
        FreeCADGui.Control.closeDialog()

    def show(self) -> None:
        AnalysisPanel.current, self._observer = self, _Observer(self)
        FreeCAD.addDocumentObserver(self._observer)
        FreeCADGui.Control.showDialog(self)
        _make_room(self.form)


def _make_room(form: Any) -> None:
    """Widens a task dock that would cut the panel off: it has no sideways scroll bar."""
    window, wanted = FreeCADGui.getMainWindow(), form.minimumSizeHint().width() + 110
    for dock in window.findChildren(QtGui.QDockWidget):
        if dock.isAncestorOf(form) and dock.width() < wanted:
            window.resizeDocks([dock], [min(wanted, window.width() // 3)], QtCore.Qt.Horizontal)


class _Observer:
    """Closes a panel whose object is gone, and keeps its verdict current meanwhile."""

    def __init__(self, panel: AnalysisPanel) -> None:
        self._panel = panel

    def slotDeletedObject(self, obj: Any) -> None:
        if obj in (self._panel.obj, self._panel.checked):
            self._panel._let_go()

    def slotDeletedDocument(self, document: Any) -> None:
        if document is self._panel.document:
            self._panel._let_go()

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if obj is self._panel.checked and name == "DrawingData":
            picture = stored_drawing.decode(obj.DrawingData)
            if picture is not None:
                self._panel.say(picture.headline, picture.role)


def edit(obj: Any) -> None:
    """Opens an object's panel, within the undo step that is open or else a new one."""
    if FreeCADGui.Control.activeDialog():
        FreeCAD.Console.PrintWarning(tr("Close the open task first.") + "\n")
        return
    home = f"{__package__}.{obj.Proxy.kind.lower()}"
    panel = (import_module(home).Panel if find_spec(home) else AnalysisPanel)(obj)
    if not obj.Document.HasPendingTransaction:
        FreeCAD.setActiveTransaction(tr("Edit {}").format(obj.Label), True)
    panel.show()
