"""The Frame and Truss commands, and those that add to them."""

from typing import Any

import FreeCAD
import FreeCADGui

from statique.core.errors import InputError
from statique_freecad.commands.base import CheckCommand, Command, reference
from statique_freecad.resources import tr
from statique_freecad.selection import selected_picks


class FrameCommand(CheckCommand):
    def call(self, selected: list[Any]) -> str:
        """One picked edge is how an object is clicked; several, of a Part shape, are meant."""
        from statique_freecad.readers.sources import role

        sources = []
        for obj, names in selected_picks():
            edges = [name for name in names if "Edge" in name]
            whole = len(edges) < 2 or role(obj) or obj.isDerivedFrom("Part::Part2DObject")
            sources.append(reference(obj) if whole else f"({reference(obj)}, {edges!r})")
        return f"statique_freecad.add_{self.name.lower()}([{', '.join(sources)}])"


class AttachCommand(Command):
    """Calls `statique_freecad.add_<name>` on the picks, for the frame that is drawn on them."""

    def run(self) -> None:
        from statique_freecad.objects.attachment import is_frame
        from statique_freecad.panels.analysis import edit

        selected = selected_picks()
        picks = [(obj, names) for obj, names in selected if not is_frame(obj)]
        if len(picks) == 1 and getattr(getattr(picks[0][0], "Proxy", 0), "kind", "") == self.name:
            edit(picks[0][0])
            return
        if not picks:
            raise InputError(f"{self.text}: {tr('nothing is selected.')} {self.tip}")
        chosen = [obj for obj, _ in selected if is_frame(obj)]
        frame = self._frame(chosen, [obj for obj, _ in picks])
        listed = ", ".join(f"({reference(obj)}, {names!r})" for obj, names in picks)
        FreeCAD.setActiveTransaction(self.text, True)
        FreeCADGui.doCommand("import statique_freecad")
        FreeCADGui.doCommand(
            f"statique_freecad.add_{self.name.lower()}({reference(frame)}, [{listed}])"
        )
        FreeCADGui.Selection.clearSelection()
        edit(frame.Attachments[-1])

    def _frame(self, chosen: list[Any], picked: list[Any]) -> Any:
        """The one selected, or else the one drawn on the picks, or else the only one."""
        from statique_freecad.objects.attachment import is_frame
        from statique_freecad.readers.sources import expanded

        frames = chosen or [obj for obj in FreeCAD.ActiveDocument.Objects if is_frame(obj)]
        drawn_on = [each for each in frames if {*expanded(each.Sources)} & {*expanded(picked)}]
        frames = drawn_on or frames
        frames = [each for each in frames if each.Visibility] or frames
        if len(frames) != 1:
            several = tr("several frames fit. Select the one that is meant as well.")
            none = tr("there is no frame yet. Select the sketch and click Frame or Truss first.")
            raise InputError(f"{self.text}: {several if frames else none}")
        return frames[0]


_SOURCES = tr("Select a sketch, lines, edges, or beams and columns.")

COMMANDS = (
    FrameCommand("Frame", tr("Frame"), f"{_SOURCES} {tr('Joints are rigid.')}", "structures", 70),
    FrameCommand("Truss", tr("Truss"), f"{_SOURCES} {tr('Joints are pins.')}", "structures", 75),
    AttachCommand(
        "Support", tr("Support"), tr("Select vertices of a frame's sketch."), "frame", 10
    ),
    AttachCommand(
        "Hinge",
        tr("Hinge"),
        tr("Select vertices, or edges, or both to hinge those edges at those vertices."),
        "frame",
        20,
    ),
    AttachCommand("Section", tr("Section"), tr("Select edges of a frame's sketch."), "frame", 30),
    AttachCommand(
        "Load", tr("Load"), tr("Select edges or vertices of a frame's sketch."), "frame", 40
    ),
)
