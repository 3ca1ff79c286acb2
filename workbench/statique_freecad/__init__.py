"""Statique in FreeCAD's console, with or without the GUI.

    import statique_freecad as sf
    vault = sf.add_vault(doc.Sketch, Thickness="0.6 m")
    vault.Verdict, sf.result(vault).geometric_factor

FreeCAD imports this package at launch, so each call is loaded only when first used.
"""

from importlib import import_module as _import_module
from typing import Any as _Any

_ADDED = (
    *("vault", "bridge", "wall", "tower", "dome", "girder", "shell", "wind"),
    *("frame", "truss", "frame_template", "support", "hinge", "section", "load"),
    *("form", "truss_form", "force_diagram", "least_volume", "self_stress"),
)
_HOMES = {f"add_{kind}": f"objects.{kind}" for kind in _ADDED} | {
    "result": "objects.analysis",
    "report": "reporting",
    "check_all": "reporting",
    "export_csv": "reporting",
    "add_spreadsheet": "reporting",
    "change": "objects.creation",
    "accept": "objects.accepting",
    "check_ifc": "objects.ifc_check",
    "open_example": "examples",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> _Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
