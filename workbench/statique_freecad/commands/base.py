"""What every command shares: its place in the menus, and errors shown as plain messages."""

import traceback
from typing import Any, ClassVar, Literal

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from statique.core.errors import Cancelled, InputError, StatiqueError
from statique_freecad.resources import icon, tr
from statique_freecad.selection import selected_picks

Group = Literal["structures", "frame", "model", "export", "form", "examples", "ready frames"]


def tell(title: str, message: str) -> None:
    """Shows a message without blocking, so that macros and tests run on."""
    FreeCAD.Console.PrintWarning(f"{message}\n")
    for old in FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox, "StatiqueMessage"):
        old.close()
    box = QtGui.QMessageBox(FreeCADGui.getMainWindow())
    box.setObjectName("StatiqueMessage")
    box.setIcon(QtGui.QMessageBox.Warning)
    box.setWindowTitle(title)
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setText(message)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.setModal(False)
    box.show()


class Command:
    """Registered as "Statique_" + `name`, with the icon of that name in lower case.

    `tip` says what to select. Commands stand by `group`, and within it by `order`.
    """

    needs_document: ClassVar[bool] = True

    def __init__(
        self, name: str, text: str, tip: str, group: Group, order: int = 50, icon_name: str = ""
    ) -> None:
        self.name, self.text, self.tip, self.group, self.order = name, text, tip, group, order
        self.icon = icon(icon_name or name.lower())

    def run(self) -> None:
        raise NotImplementedError

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.text, "ToolTip": self.tip, "Pixmap": self.icon}

    def IsActive(self) -> bool:
        has_document = FreeCAD.ActiveDocument is not None or not self.needs_document
        return has_document and not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        try:
            self.run()
        except Exception as error:
            FreeCAD.closeActiveTransaction(True)
            if isinstance(error, Cancelled):
                return
            message = str(error)
            if not isinstance(error, StatiqueError):
                FreeCAD.Console.PrintLog(traceback.format_exc())
                cause = tr("Statique met a fault of its own. Please report it with this document")
                message = f"{cause} ({type(error).__name__}: {error})."
            tell(self.text, message)


def reference(obj: Any) -> str:
    """An object as a macro names it."""
    return f"FreeCAD.ActiveDocument.getObject({obj.Name!r})"


class CheckCommand(Command):
    """Calls `statique_freecad.add_<name>` on the selection and opens the new object's panel."""

    needs_selection: ClassVar[bool] = True

    def run(self) -> None:
        from statique_freecad.objects import freshness
        from statique_freecad.panels.analysis import edit
        from statique_freecad.views.camera import bring_into_view

        selected = [obj for obj, _ in selected_picks()]
        if (
            len(selected) == 1
            and getattr(getattr(selected[0], "Proxy", None), "kind", "") == self.name
        ):
            edit(selected[0])
            return
        if self.needs_selection and not selected:
            raise InputError(f"{self.text}: {tr('nothing is selected.')} {self.tip}")
        FreeCAD.setActiveTransaction(self.text, True)
        FreeCADGui.doCommand("import statique_freecad")
        FreeCADGui.doCommand(self.call(selected))
        FreeCADGui.Selection.clearSelection()
        edit(made := freshness.analyses(FreeCAD.ActiveDocument)[-1])
        bring_into_view(made)

    def call(self, selected: list[Any]) -> str:
        sources = ", ".join(map(reference, selected))
        return f"statique_freecad.add_{self.name.lower()}([{sources}])"
