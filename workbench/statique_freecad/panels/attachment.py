"""The panel of a support, hinge, section or load. It shows its frame's verdict as it is edited."""

from typing import Any

from PySide import QtGui

from statique import InputError
from statique_freecad.objects.attachment import attach, frame_of
from statique_freecad.objects.fields import Field
from statique_freecad.panels import editors
from statique_freecad.panels.analysis import AnalysisPanel
from statique_freecad.resources import tr
from statique_freecad.selection import selected_picks


class Panel(AnalysisPanel):
    def __init__(self, obj: Any) -> None:
        frame = frame_of(obj)
        if frame is None:
            raise InputError(
                tr("{} belongs to no frame. Add it to a frame's Attachments.").format(obj.Label)
            )
        super().__init__(obj, frame)

    def controls(self) -> Any:
        widget = QtGui.QWidget()
        layout = QtGui.QHBoxLayout(widget)
        self.picked, button = editors.plain_label(), QtGui.QPushButton(tr("Use the selection"))
        button.setObjectName("PickAgain")
        button.setToolTip(tr("Moves it to the vertices and edges that are now selected."))
        button.clicked.connect(self._pick_again)
        layout.addWidget(self.picked, 1)
        layout.addWidget(button)
        return widget

    def applies(self, field: Field) -> bool:
        return bool(self.obj.Proxy.reads(self.obj.Proxy.values(self.obj), field.name))

    def refreshed(self) -> None:
        self.picked.setText(tr("On: {}").format(self.obj.Picked))

    def _record(self) -> None:
        """What was typed for another kind would be refused when the macro runs."""
        self._edited = {name: each for name, each in self._edited.items() if self.applies(each)}
        super()._record()

    def _pick_again(self) -> None:
        try:
            attach(self.obj, selected_picks())
        except InputError as error:
            self.say(str(error))
        else:
            self.recompute()
