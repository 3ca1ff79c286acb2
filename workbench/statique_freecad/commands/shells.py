"""The Wind and Shell commands, and those that make forms."""

from typing import Any

from statique_freecad.commands.base import CheckCommand, Command
from statique_freecad.objects.form import RECIPES, Recipe
from statique_freecad.resources import tr
from statique_freecad.selection import selected_picks


class FaceCommand(CheckCommand):
    """Where faces of one object were picked, only they are taken."""

    def call(self, selected: list[Any]) -> str:
        picked = selected_picks()
        names = [name for name in picked[0][1] if name.startswith("Face")]
        call = super().call(selected)
        return f"{call[:-1]}, Faces={' '.join(names)!r})" if names and len(picked) == 1 else call


class FormCommand(Command):
    """`call` is the console call that makes the form, up to its keywords."""

    def __init__(self, recipe: Recipe, tip: str, order: int, call: str = "") -> None:
        tip = f"{tr('Select nothing.')} {tip}"
        super().__init__(recipe.name, recipe.title, tip, "form", order)
        self._recipe = recipe
        self._call = call or f"statique_freecad.add_form({recipe.name!r}, "

    def run(self) -> None:
        from statique_freecad.panels.form import FormPanel

        FormPanel(self._recipe, self._call).show()


_TIPS = {
    "MomentFreeArch": tr("Sketches the arch that carries given loads, wind too, without bending."),
    "RibaucourProfile": tr("Sketches a parabola, catenary, circle, cycloid or a curve between."),
    "TranslationSurface": tr("Makes a shell's surface by sliding one such profile along another."),
    "RankProfiles": tr("Compares those profiles at one span and rise, and sketches the best."),
    "LeastPressureMeridian": tr("Sketches the dome that a historical wind law presses least."),
}

COMMANDS = (
    FaceCommand(
        "Shell",
        tr("Shell"),
        tr("Select a sketch of a barrel's profile or a dome's meridian, or a curved face."),
        "structures",
        80,
    ),
    FaceCommand(
        "Wind", tr("Wind"), tr("Select a sketch, faces, a solid or a mesh."), "structures", 90
    ),
    *(FormCommand(each, _TIPS[each.name], 10 * n) for n, each in enumerate(RECIPES, 1)),
)
