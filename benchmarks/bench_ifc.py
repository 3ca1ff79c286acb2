"""A whole check against what ifcopenshell needs to open and mesh the same file.

usage: scripts/benchmark ifc      The public models are in STATIQUE_SHARED, or in ../shared.
"""

import os
import resource
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
from timing import best_times, show

import statique as st
from statique.ifc.reading.kernel import quiet_kernel

ROOT = Path(__file__).resolve().parent.parent
SETTINGS = st.IfcSettings(imposed="2 kN/m2", snow="0.75 kN/m2")


def open_and_mesh(path: Path) -> None:
    """Every product, on one thread, with the default settings."""
    with quiet_kernel(), suppress(ifcopenshell.Error, RuntimeError):
        file = ifcopenshell.open(str(path))
        shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), file, 1)
        more = shapes.initialize()
        while more:
            shapes.get()
            more = shapes.next()


def main() -> None:
    folder = Path(os.environ.get("STATIQUE_SHARED", ROOT.parent / "shared")) / "ifc"
    paths = sorted(folder.glob("*.ifc*"))
    if not paths:
        sys.exit(f"no models in {folder}; set STATIQUE_SHARED")
    print(
        "Processor time of a whole check with imposed load and snow, over that of ifcopenshell "
        f"{ifcopenshell.version}\nto open and mesh the same file; the better of two runs. "
        "The goal holds where the latter takes over 1 s."
    )
    for path in paths:
        jobs = partial(st.check_ifc, path, SETTINGS), partial(open_and_mesh, path)
        ours, theirs = best_times(*jobs, repeats=1)
        if theirs > 0.3:
            ours, theirs = map(min, (ours, theirs), best_times(*jobs, repeats=1))
            goal = "<= 1.5" if theirs > 1 else "none"
            show(path.name, ours / theirs, goal, f"{ours:.2f} s against {theirs:.2f} s")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    show(f"peak memory of the process over all {len(paths)} files, GB", peak, "< 1")


if __name__ == "__main__":
    main()
