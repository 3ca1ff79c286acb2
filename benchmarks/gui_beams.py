"""What comparing a member with its FreeCAD solid adds to the time of reading it."""

import os
import sys
import traceback
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import Part
from FreeCAD import Vector
from PySide import QtCore

sys.path.insert(0, os.path.abspath("benchmarks"))
from timing import best_times


def shapes() -> Iterator[tuple[str, Any]]:
    joist = Part.makeBox(4000, 100, 200)
    sides = [Part.makeBox(6000, 71.5, 278, Vector(0, y, 11)) for y in (0, 78.5)]
    beam = Part.makeBox(6000, 150, 300).cut(sides)
    bolts = [Part.makeCylinder(9, 150, Vector(60, 0, z), Vector(0, 1, 0)) for z in (60, 120)]
    yield "Joist", joist
    yield "I beam", beam
    yield "Tube", Part.makeCylinder(50, 3000).cut(Part.makeCylinder(45, 3000))
    yield "Notched joist", joist.cut(Part.makeBox(100, 100, 50))
    yield "Coped, bolted I", beam.cut([Part.makeBox(250, 150, 100, Vector(0, 0, 200)), *bolts])


def measure(name: str, shape: Any) -> None:
    from statique_freecad.readers.solid_members import solid_member

    read = solid_member.__wrapped__  # which remembers nothing
    mismatch = read(shape).mismatch

    def compare() -> object:
        model, source = replace(mismatch.model), replace(mismatch.source)
        return replace(mismatch, model=model, source=source).lacking

    whole, compared = best_times(lambda: read(shape).missing, compare)
    share = compared / (whole - compared)
    line = f"{name}: {1e3 * whole:.1f} ms; the comparison adds {share:.2f} (goal: 0.33 or less)"
    print(line, file=sys.__stdout__, flush=True)


def main() -> None:
    try:
        for name, shape in shapes():
            measure(name, shape)
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
    finally:
        os._exit(0)


QtCore.QTimer.singleShot(0, main)
