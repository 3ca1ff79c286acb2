"""A check with its materials and ground assumed, against the same check with all of them given."""

import os
import sys
import traceback
from contextlib import redirect_stdout
from functools import partial
from typing import Any

import FreeCAD
from PySide import QtCore

EXAMPLES = ("Vault", "ThinVault", "GravityWall", "Chimney", "Dome", "Bridge", "Portal", "Girder")


def with_ranges_assumed(obj: Any) -> Any:
    """A copy that keeps its sizes and loads, which have no ends to try."""
    copy = obj.Document.copyObject(obj)
    ranged = {each.name for each in obj.Proxy.fields if each.assumed and not each.assumed.is_guess}
    copy.Origins = {name: origin for name, origin in obj.Origins.items() if name not in ranged}
    return copy


def solved(obj: Any) -> None:
    vars(obj.Proxy).pop("_last", None)  # a frame keeps its last solve
    obj.Proxy.solve(obj)


def main() -> None:
    from timing import best_times, show

    import statique_freecad as sf
    from statique_freecad.objects.freshness import analyses

    for name in EXAMPLES:
        document = sf.open_example(name)
        given = analyses(document)[0]
        jobs = partial(solved, given), partial(solved, with_ranges_assumed(given))
        plain, tried = best_times(*jobs, repeats=3 if name == "Bridge" else 7)
        show(f"{name}: assumed over given", tried / plain, "<= 3", f"{plain * 1e3:.0f} ms given")
        FreeCAD.closeDocument(document.Name)


def run() -> None:
    sys.path.append(os.path.join(os.getcwd(), "benchmarks"))
    try:
        with redirect_stdout(sys.__stdout__):
            main()
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
    finally:
        os._exit(0)


QtCore.QTimer.singleShot(0, run)
