"""Makes the real FreeCAD importable in this interpreter. Import it before FreeCAD itself."""

import os
import sys
from pathlib import Path

import pytest

FOLDERS = (
    os.environ.get("FREECAD_LIB", ""),
    "/usr/lib/freecad-python3/lib",
    "/usr/lib/freecad/lib",
)

if "FreeCAD" not in sys.modules:
    sys.path += [folder for folder in FOLDERS if folder and Path(folder, "FreeCAD.so").exists()][:1]

FreeCAD = pytest.importorskip("FreeCAD", reason="FreeCAD is not installed; see scripts/test")

# Debian keeps Draft and Arch where FreeCAD looks only when it is started as a program.
SHARED = Path(FreeCAD.getResourceDir())
sys.path += [
    str(p)
    for p in (SHARED / "Ext", SHARED / "Mod", *SHARED.glob("Mod/*"))
    if str(p) not in sys.path
]

VERSION = tuple(int(part) for part in FreeCAD.Version()[:2])


def close_documents():
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)
