"""The panel of a frame, truss or template: switches for the case and the diagram."""

from typing import Any

from PySide import QtCore, QtGui

from statique.frames.results.result import ENVELOPE
from statique_freecad.objects.fields import Field
from statique_freecad.objects.wind_fields import wind_applies
from statique_freecad.panels import editors
from statique_freecad.panels.analysis import AnalysisPanel
from statique_freecad.readers.profiles import SHAPES, profile_names
from statique_freecad.resources import tr

_SWITCHED = ("Case", "Diagram", "Attachments", "PickedEdges")


def offer_profiles(panel: AnalysisPanel) -> None:
    """Completes what is typed in each section field from FreeCAD's list."""
    for name, editor in panel.editors.items():
        if name.endswith("Section"):
            names = [f"{shape} " for shape in SHAPES] + profile_names()
            completer = QtGui.QCompleter(names, editor)
            completer.setCaseSensitivity(QtCore.Qt.CaseInsensitive)
            editor.setCompleter(completer)
            editor.setPlaceholderText("IPE300, rectangle 100x200")


class Panel(AnalysisPanel):
    def __init__(self, obj: Any) -> None:
        super().__init__(obj)
        offer_profiles(self)

    def controls(self) -> Any:
        widget = QtGui.QWidget()
        layout = QtGui.QFormLayout(widget)
        field = next(each for each in self.obj.Proxy.fields if each.name == "Diagram")
        self.diagram = editors.editor(field, lambda name: self.set("Diagram", name), self.say)
        self.diagram.setObjectName("DiagramSwitch")
        self.case = QtGui.QComboBox()
        self.case.setObjectName("CaseSwitch")
        self.case.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.case.currentIndexChanged.connect(lambda _: self.set("Case", self.case.currentText()))
        layout.addRow(tr("Case"), self.case)
        layout.addRow(tr("Diagram"), self.diagram)
        return widget

    def refreshed(self) -> None:
        result = self.result()
        views = [ENVELOPE] if result is None else list(result.views)
        for switch in (self.case, self.diagram):
            switch.blockSignals(True)
        if views != [self.case.itemText(index) for index in range(self.case.count())]:
            self.case.clear()
            self.case.addItems(views)
        self.case.setCurrentIndex(max(self.case.findText(self.obj.Case), 0))
        self.diagram.show_value(self.obj.Diagram)
        for switch in (self.case, self.diagram):
            switch.blockSignals(False)

    def applies(self, field: Field) -> bool:
        return field.name not in _SWITCHED and wind_applies(self.obj.Proxy.values(self.obj), field)
