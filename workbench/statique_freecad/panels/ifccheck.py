"""The IFC check's panel: the open questions, the elements worst first, and every setting."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import FreeCADGui
import numpy as np
from PySide import QtGui

from statique.core.errors import InputError, StatiqueError
from statique.core.notes import spelled
from statique.ifc.asking.blanks import material_choices
from statique.ifc.reading.findings import Element
from statique.ifc.reading.meshes import Mesh
from statique.ifc.reading.settings import KINDS, Settings
from statique.ifc.results.asks import Blank
from statique.ifc.writing import refuse_overwriting, write_ifc
from statique_freecad import preferences
from statique_freecad.objects import ifc_answers
from statique_freecad.objects.fields import Field
from statique_freecad.objects.ifc_check import skipped_rows
from statique_freecad.objects.ifc_settings import fields_of, settings_of
from statique_freecad.objects.ifc_solids import add_solid
from statique_freecad.panels import editors
from statique_freecad.panels.analysis import AnalysisPanel
from statique_freecad.panels.ifc_files import ask_for_path
from statique_freecad.panels.ifc_questions import QuestionList
from statique_freecad.panels.ifc_table import ElementTable
from statique_freecad.readers import ifc
from statique_freecad.resources import tr
from statique_freecad.views.ifc_check import zoom_to

_TOML = "TOML (*.toml *.TOML)"


class Panel(AnalysisPanel):
    solution: Any = None

    def __init__(self, obj: Any) -> None:
        self._view = obj.ViewObject.Proxy
        self.table, self.more = ElementTable(), QtGui.QPlainTextEdit()
        self.detail = editors.plain_label()
        super().__init__(obj)
        self._questions_page = QtGui.QScrollArea()
        self._questions_page.setWidgetResizable(True)
        self._questions_page.setWidget(self.questions)
        self.tabs.insertTab(0, self._questions_page, tr("Questions"))
        self.tabs.insertTab(1, self._elements_page(), tr("Elements"))
        self.tabs.insertTab(3, self._settings_page(), tr("More"))
        self.tabs.setCurrentIndex(0 if obj.Questions else 1)

    @property
    def rows(self) -> list[Element]:
        return self.table.rows

    def question_box(self) -> Any:
        return QuestionList(self._give, self._accept_usual, self.say)

    def _give(self, answers: Mapping[Blank, Any]) -> None:
        for name, value in ifc_answers.answered(self.obj, answers.items()).items():
            self.set(name, value)
        for blank in answers:
            ifc_answers.forget(self.obj, blank)
        self._show_more()

    def _accept_usual(self) -> None:
        """What has been typed is given first, and stays."""
        if all(e.commit() for e in self.questions.editors.values() if hasattr(e, "commit")):
            super()._accept_usual()
            self._show_more()
            self._lead_on()

    def recompute(self) -> None:
        super().recompute()
        self._lead_on()

    def _lead_on(self) -> None:
        if self.tabs.currentIndex() == 0 and self.solution and not self.obj.Questions:
            self.tabs.setCurrentIndex(1)

    def _show_more(self) -> None:
        self.more.blockSignals(True)
        self.more.setPlainText(self.obj.MoreSettings)
        self.more.blockSignals(False)

    def _show_questions(self) -> None:
        self.solution = None
        if self.obj.Proxy.error is None:
            with suppress(StatiqueError):
                self.solution = self.obj.Proxy.solution(self.obj)
        if self.solution is not None:  # else a wrong answer stays within reach
            result = self.solution.result
            self.questions.ask(result.questions, spelled(result.unsettled, preferences.units()))

    def applies(self, field: Field) -> bool:
        unused = "Only" if self.obj.File else "File"
        return field.name not in (unused, "MoreSettings")

    def refreshed(self) -> None:
        result = self.solution and self.solution.result
        # What was skipped is listed last, so that the user can give it a kind.
        self.table.show_elements([*result.elements, *skipped_rows(result)] if result else [])
        self.detail.setText(tr("Click a row to find its element."))

    def closed(self) -> None:
        self._view.mark([])

    def _elements_page(self) -> Any:
        self.table.itemSelectionChanged.connect(self._find)
        page, layout, filters = QtGui.QWidget(), QtGui.QFormLayout(), QtGui.QHBoxLayout()
        filters.addWidget(self.table.state)
        filters.addWidget(self.table.search, 1)
        around = QtGui.QVBoxLayout(page)
        around.setContentsMargins(2, 2, 2, 2)
        around.addLayout(filters)
        around.addWidget(self.table)
        around.addLayout(layout)
        around.addStretch()
        layout.addRow(self.detail)
        for name, key, options in (
            ("Kind", "kinds", dict(zip(KINDS, KINDS, strict=True))),
            ("Material", "materials", material_choices()),
        ):
            box = QtGui.QComboBox()
            box.setObjectName(name)
            box.addItem(tr("Set for the selected rows"))
            for value, words in options.items():
                box.addItem(words, value)
            box.currentIndexChanged.connect(partial(self._force, box, key))
            layout.addRow(tr(name), box)
        layout.addRow(self._button("AddSolids", tr("Add the selected rows as solids"), self._add))
        layout.addRow(
            self._button("SaveCopy", tr("Save an IFC copy with results…"), self._save_copy)
        )
        return page

    def _settings_page(self) -> Any:
        page = QtGui.QWidget()
        layout = QtGui.QVBoxLayout(page)
        self.more.setPlainText(self.obj.MoreSettings)
        self.more.setPlaceholderText('[materials]\nHolz = "C24"\n\n[kinds]\n"Arch*" = "arch"')
        self.more.setFixedHeight(220)
        self.more.textChanged.connect(lambda: self.set("MoreSettings", self.more.toPlainText()))
        layout.addWidget(editors.plain_label(tr("Materials, kinds and supports, in TOML.")))
        layout.addWidget(self.more)
        layout.addWidget(self._button("LoadSettings", tr("Load settings…"), self._load))
        layout.addWidget(self._button("SaveSettings", tr("Save all settings…"), self._save))
        layout.addStretch()
        return page

    def _button(self, name: str, text: str, action: Callable[[], None]) -> Any:
        button = QtGui.QPushButton(text)
        button.setObjectName(name)
        button.clicked.connect(lambda: self._attempt(action))
        return button

    def _attempt(self, action: Callable[[], None]) -> None:
        try:
            action()
        except StatiqueError as error:
            self.say(str(error))

    def _bodies(self, elements: list[Element]) -> dict[str, Mesh]:
        return self.solution.bodies.of(e.global_id for e in elements) if elements else {}

    def _find(self) -> None:
        """Selects the elements of the chosen rows, and zooms to them."""
        chosen = self.table.chosen()
        bodies = list(self._bodies(chosen).values())
        self._view.mark(bodies)
        if not chosen:
            return
        self.detail.setText(f"{chosen[0].name}: {chosen[0].reason}")
        FreeCADGui.Selection.clearSelection()
        for element in chosen:
            owner = self.document.getObject(self.solution.owners.get(element.global_id, ""))
            if owner is not None:
                FreeCADGui.Selection.addSelection(owner)
        view = FreeCADGui.getDocument(self.document.Name).ActiveView
        if bodies and hasattr(view, "getCameraNode"):
            zoom_to(view, np.vstack([body.vertices for body in bodies]))

    def _force(self, box: Any, table: str, index: int) -> None:
        def write() -> None:
            more = Settings.from_toml(self.obj.MoreSettings)
            forced = {element.global_id: box.itemData(index) for element in self.table.chosen()}
            changed: dict[str, Any] = {table: {**getattr(more, table), **forced}}
            self.more.setPlainText(replace(more, **changed).to_toml())

        if index > 0:
            box.setCurrentIndex(0)
            if self.table.chosen():
                self._attempt(write)

    def _add(self) -> None:
        """So that elements of a file that FreeCAD has not imported can feed the other commands."""
        chosen = self.table.chosen()
        bodies = {key: body for key, body in self._bodies(chosen).items() if len(body.faces)}
        if not bodies:
            raise InputError(tr("No selected row has a body. Select beams, walls or arches."))
        for element in chosen:
            if element.global_id in bodies:
                model = self.solution.bodies.model
                substance = model.material(model.file.by_guid(element.global_id))
                add_solid(self.document, element.name, bodies[element.global_id], substance)

    def _load(self) -> None:
        if path := ask_for_path(tr("Load settings"), _TOML):
            for name, value in fields_of(Settings.read(path)).items():
                self.set(name, value)
            self.more.setPlainText(self.obj.MoreSettings)

    def _save(self) -> None:
        settings = settings_of(self.obj.Proxy.values(self.obj))
        if path := ask_for_path(tr("Save settings"), _TOML, "toml"):
            settings.write(path)

    def _save_copy(self) -> None:
        self.recompute()
        if self.solution is None:
            raise InputError(self.obj.Reason)
        if path := ask_for_path(tr("Save a copy"), "IFC (*.ifc *.ifczip)", "ifc"):
            projects = (ifc.project_of(each) for each in self.obj.Sources if ifc.is_native(each))
            refuse_overwriting(path, *(project.IfcFilePath or None for project in projects))
            write_ifc(self.solution.result, self.solution.source, path)
