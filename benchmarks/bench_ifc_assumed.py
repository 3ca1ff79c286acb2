"""A whole check of an IFC model over one plain check, which tries no range and no usual value.

usage: scripts/benchmark ifc_assumed      The public models are in STATIQUE_SHARED, or in ../shared.
"""

import os
import sys
import time
from pathlib import Path

from timing import show

import statique as st
from statique.ifc.checking import FURTHER

ROOT = Path(__file__).resolve().parent.parent


def times(path: Path, settings: Path | None) -> tuple[float, float]:
    """Until the further solves begin, and until the end. Both are of one run."""
    start, marks = time.process_time(), []

    def note(_: float, step: str) -> None:
        if step == FURTHER:
            marks.append(time.process_time())

    st.check_ifc(path, settings, progress=note)
    return marks[0] - start, time.process_time() - start


def main() -> None:
    folder = Path(os.environ.get("STATIQUE_SHARED", ROOT.parent / "shared")) / "ifc"
    settings = sorted(folder.rglob("*.toml"))
    if not settings:
        sys.exit(f"no models with settings in {folder}; set STATIQUE_SHARED")
    st.check_ifc(ROOT / "examples" / "yard.ifc")  # so that no import is timed
    for own in settings:
        (path,) = own.parent.glob(f"{own.stem}.ifc*")
        for given in (None, own):
            plain, whole = times(path, given)
            name = f"{path.stem}, {'with' if given else 'no'} settings"
            show(name, whole / plain, "<= 3", f"{whole:.2f} s against {plain:.2f} s")


if __name__ == "__main__":
    main()
