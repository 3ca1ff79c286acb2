"""A whole check against what ifcopenshell needs to open and mesh the same file.

usage: scripts/benchmark ifc      The public models are in STATIQUE_SHARED, or in ../shared.
"""

import os
import resource
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
from timing import best_times, show

import statique as st
from statique.ifc.asking.earning import FURTHER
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


def plain_and_whole(path: Path, settings: Path | None) -> tuple[float, float]:
    """The time of one run until it starts to try what is assumed, and until its end."""
    start, marks = time.process_time(), {}
    st.check_ifc(path, settings, progress=lambda _, s: marks.setdefault(s, time.process_time()))
    return marks[FURTHER] - start, time.process_time() - start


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
    print("A whole check over a plain one, of each building that comes with settings.")
    for own in sorted(folder.rglob("*.toml")):
        (path,) = own.parent.glob(f"{own.stem}.ifc*")
        for given in (None, own):
            plain, whole = plain_and_whole(path, given)
            name = f"{path.stem}, {'with' if given else 'no'} settings"
            show(name, whole / plain, "<= 3", f"{whole:.2f} s against {plain:.2f} s")


if __name__ == "__main__":
    main()
