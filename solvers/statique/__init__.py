"""Statique: does it stand, by how much, and why?

Build a model, call its `check()`, read the result. Units are SI (m, N, Pa, N/m³), public angles
are in degrees, and z is up. The names in `__all__` are public; the modules they come from are not.
"""

from statique import frames, girders, ifc, loads, masonry, report, resistance, shells
from statique.core.checks import Check
from statique.core.drawing import Drawing
from statique.core.errors import Cancelled, InputError, SolveError, StatiqueError
from statique.core.notes import Note
from statique.core.questions import Question
from statique.core.result import Result
from statique.core.version import VERSION as _VERSION
from statique.frames import *
from statique.frames.trusses import *
from statique.girders import *
from statique.ifc import *
from statique.loads.earth import *
from statique.loads.traffic import *
from statique.loads.wind import *
from statique.masonry.bridge import *
from statique.masonry.dome import *
from statique.masonry.material import Masonry
from statique.masonry.tower import *
from statique.masonry.vault import *
from statique.masonry.wall import *
from statique.report import *
from statique.resistance import *
from statique.shells import *

__version__ = _VERSION

_FAMILIES = (
    *(masonry.vault, masonry.bridge, masonry.wall, masonry.tower, masonry.dome),
    *(frames, frames.trusses, girders, shells, resistance, ifc, report),
    *(loads.earth, loads.traffic, loads.wind),
)
__all__ = [
    "Cancelled",
    "Check",
    "Drawing",
    "InputError",
    "Masonry",
    "Note",
    "Question",
    "Result",
    "SolveError",
    "StatiqueError",
]
__all__ += [name for family in _FAMILIES for name in family.__all__]
