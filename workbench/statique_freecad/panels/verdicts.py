"""The verdicts of a whole document, worst first. A click on a row selects that check and zooms."""

from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from statique_freecad.objects.analysis import badge
from statique_freecad.reporting import worst_first
from statique_freecad.resources import icon, tr
from statique_freecad.views import painting
from statique_freecad.views.camera import bring_into_view


class VerdictsPanel:
    def __init__(self, document: Any) -> None:
        self._document = document.Name
        self.form = QtGui.QListWidget()
        self.form.setObjectName("StatiqueVerdicts")
        self.form.setWindowTitle(tr("Verdicts"))
        self.form.setWindowIcon(QtGui.QIcon(icon("checkall")))
        self.form.setWordWrap(True)
        self.form.setSpacing(2)
        self.form.setMinimumHeight(420)
        self.form.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        for obj in worst_first(document):
            verdict = badge(obj.Verdict, obj.Provisional, obj.Utilisation)
            verdict = tr("study").upper() if obj.Proxy.is_study else verdict
            text = painting.marked(obj.Verdict, f"{verdict}  {obj.Label}\n{obj.Reason}")
            row = QtGui.QListWidgetItem(text, self.form)
            row.setData(QtCore.Qt.UserRole, obj.Name)
            row.setBackground(painting.tint(obj.Verdict))
            row.setForeground(QtGui.QColor("black"))
        self.form.currentItemChanged.connect(self._show)

    def _show(self, row: Any, _: Any) -> None:
        FreeCADGui.Selection.clearSelection()
        document = FreeCAD.listDocuments().get(self._document)
        if row and document and (obj := document.getObject(row.data(QtCore.Qt.UserRole))):
            FreeCADGui.Selection.addSelection(obj)
            bring_into_view(obj, always=True)

    def getStandardButtons(self) -> Any:
        close = QtGui.QDialogButtonBox.Close
        return int(getattr(close, "value", close))

    def reject(self) -> bool:
        FreeCADGui.Selection.clearSelection()  # or Report would take the last row alone
        FreeCADGui.Control.closeDialog()
        return True
