"""What the user has selected. A click on a link means the link, and not its original."""

from typing import Any

import FreeCADGui


def selected_picks() -> list[tuple[Any, list[str]]]:
    """Each object, with the names of its picked faces, edges and vertices."""
    from statique_freecad.readers.links import picked

    found: dict[Any, list[str]] = {}
    for each in FreeCADGui.Selection.getSelectionEx("", 0):
        for path in each.SubElementNames or ("",):
            obj, name = picked(each.Object, path)
            found.setdefault(obj, []).extend([name] if name else [])
    return list(found.items())
