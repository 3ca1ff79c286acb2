"""The Check IFC commands."""

import FreeCAD
import FreeCADGui

from statique_freecad.commands.base import Command, reference
from statique_freecad.resources import tr


class CheckIfc(Command):
    """On the selection, else on the document's model, else on a file."""

    needs_document = False

    def run(self) -> None:
        from statique.ifc.reading.opening import toolkit
        from statique_freecad.objects import freshness
        from statique_freecad.objects.ifc_check import IfcCheck, model_objects
        from statique_freecad.panels.analysis import edit
        from statique_freecad.panels.ifc_files import ask_for_path
        from statique_freecad.views.camera import frame_model

        toolkit()
        of_file = self.name == "CheckIfcFile"
        document = FreeCAD.ActiveDocument
        selected = [] if of_file else FreeCADGui.Selection.getSelection()
        if selected and isinstance(getattr(selected[0], "Proxy", None), IfcCheck):
            edit(selected[0])
            return
        of_file = of_file or document is None or not model_objects(document, selected)
        source = f"[{', '.join(map(reference, selected))}]"
        if of_file:
            path = ask_for_path(self.text, "IFC (*.ifc *.ifczip *.IFC *.IFCZIP);;* (*)")
            if not path:
                return
            source = ascii(path)
        if document is None:
            FreeCADGui.doCommand("FreeCAD.newDocument()")
        FreeCAD.setActiveTransaction(self.text, True)
        FreeCADGui.doCommand("import statique_freecad")
        FreeCADGui.doCommand(f"statique_freecad.check_ifc({source})")
        FreeCADGui.Selection.clearSelection()
        edit(freshness.analyses(FreeCAD.ActiveDocument)[-1])
        if of_file:
            frame_model("corner")


COMMANDS = (
    CheckIfc(
        "CheckIfc",
        tr("Check IFC"),
        tr("Checks the selected IFC or Arch elements, or with nothing selected the whole model."),
        "model",
        10,
        "ifccheck",
    ),
    CheckIfc(
        "CheckIfcFile",
        tr("Check IFC file…"),
        tr("Select nothing. Checks an IFC file without importing it."),
        "model",
        11,
        "ifcfile",
    ),
)
