"""From a sketch edit to the redrawn view, against the same edit with no check on the sketch."""

import os
import sys
import time
from typing import Any

import FreeCAD
import FreeCADGui
import Sketcher
from PySide import QtCore


def edit_time(sketch: Any) -> float:
    times = []
    for step in range(20):
        start = time.perf_counter()
        sketch.setDatum(0, FreeCAD.Units.Quantity(f"{6250 + step} mm"))
        sketch.Document.recompute()
        FreeCADGui.updateGui()
        FreeCADGui.ActiveDocument.ActiveView.redraw()
        FreeCADGui.updateGui()
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    import statique_freecad as sf
    from statique_freecad.sketching import add_arch, upright_sketch
    from statique_freecad.views.camera import frame_model

    try:
        sketch = upright_sketch(FreeCAD.newDocument())
        sketch.addConstraint(Sketcher.Constraint("Radius", add_arch(sketch, 10, 2.5), 6250))
        bare = edit_time(sketch)
        vault = sf.add_vault(sketch, Voussoirs=60, FillDepth="0.5 m")
        frame_model("front")
        for thickness in (None, "0.6 m", "0.1 m"):
            sf.change(vault, **{"Thickness": thickness} if thickness else {})
            took = edit_time(sketch)
            line = f"sketch edit to redrawn view, {vault.Verdict}: {took * 1e3:.0f} ms"
            print(f"{line}, {took / bare:.1f} times the bare edit", file=sys.__stdout__, flush=True)
    finally:
        os._exit(0)


QtCore.QTimer.singleShot(0, main)
