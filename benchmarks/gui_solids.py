"""Masonry solids in FreeCAD: what the comparison adds to reading, and how both grow."""

import os
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from functools import partial
from typing import Any

import FreeCAD
import Mesh
import numpy as np
import Part
from FreeCAD import Vector
from PySide import QtCore


def chimney(sides: int, courses: int) -> Any:
    rise = np.linspace(0, 1, courses + 1)
    r, z = np.r_[2000 - 800 * rise, 800 + 0 * rise], 30_000 * np.r_[rise, rise[::-1]]
    turn = 2 * np.pi * np.arange(sides)[:, None] / sides
    a = np.stack([r * np.cos(turn), r * np.sin(turn), z + 0 * turn], axis=-1)
    b, d = np.roll(a, -1, axis=0), np.roll(a, -1, axis=1)
    corners = np.stack([a, b, np.roll(b, -1, axis=1), a, np.roll(b, -1, axis=1), d], axis=2)
    return Mesh.Mesh(corners.reshape(-1, 3).tolist())


def source(doc: Any, body: Any) -> Any:
    is_shape = isinstance(body, Part.Shape)
    obj = doc.addObject("Part::Feature" if is_shape else "Mesh::Feature")
    setattr(obj, "Shape" if is_shape else "Mesh", body)
    return obj


def measure() -> None:
    from timing import best_times, show

    import statique as st
    from statique_freecad.readers.figure import read_figure
    from statique_freecad.readers.revolution import read_revolution
    from statique_freecad.readers.wall import read_wall

    def compare(figure: Any) -> None:
        for each in figure.compared:
            replace(each).applied(st.Result())  # a copy remembers nothing

    doc, turned = FreeCAD.newDocument(), partial(read_revolution, whole=None, beside_axis=True)
    room = Part.makeBox(6000, 8000, 3000).cut(Part.makeBox(5400, 7400, 3000, Vector(300, 300)))
    windows = Part.makeBox(1000, 8000, 1000, Vector(2000, 0, 1000))
    drums = [Part.makeCylinder(r, 6000, Vector(), Vector(0, 1), 180) for r in (4500, 4000)]
    caps = [Part.makeSphere(r, Vector(), Vector(0, 0, 1), 0, 90) for r in (8600, 7400)]
    subjects = (
        ("Barrel vault", read_figure, drums[0].cut(drums[1])),
        ("Room with two windows", read_wall, room.cut(windows)),
        ("Dome", turned, caps[0].cut(caps[1])),
        ("Chimney of 1,600 triangles", turned, chimney(40, 9)),
        ("Chimney of 16,000 triangles", turned, chimney(100, 39)),
    )
    totals = []
    for name, reader, body in subjects:
        read = partial(reader, [source(doc, body)])
        reading, comparing = best_times(read, partial(compare, read()), repeats=3)
        detail = f"{comparing * 1e3:.0f} ms against {reading * 1e3:.0f} ms"
        show(f"{name}: comparison over reading", comparing / reading, "<= 0.33", detail)
        totals.append(reading + comparing)
    show("Ten times the triangles, time", totals[-1] / totals[-2], "<= 15", f"{totals[-1]:.2f} s")


def main() -> None:
    try:
        with redirect_stdout(sys.__stdout__):
            measure()
    finally:
        os._exit(0)


QtCore.QTimer.singleShot(0, main)
