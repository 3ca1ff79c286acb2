"""Values in a settings file: a number in SI, or text with a unit such as "2.5 kN/m2"."""

import re
import unicodedata
from typing import Any

from statique.core import validate
from statique.core.errors import InputError
from statique.core.units import Measure
from statique.ifc.reading.units import GRAVITY

_FOOT, _INCH, _POUND = 0.3048, 0.0254, 4.4482216152605
_FORCES = {"N": 1, "daN": 10, "kN": 1e3, "MN": 1e6, "kg": GRAVITY, "t": 1e3 * GRAVITY}
_FORCES |= {"lb": _POUND, "lbf": _POUND, "kip": 1e3 * _POUND}
_LENGTHS = {"m": 1, "cm": 1e-2, "mm": 1e-3, "ft": _FOOT, "in": _INCH}


def _per_length(power: int) -> dict[str, float]:
    return {
        f"{force}/{length}{power if power > 1 else ''}": newtons / metres**power
        for force, newtons in _FORCES.items()
        for length, metres in _LENGTHS.items()
    }


_PRESSURES = _per_length(2) | {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9}
_PRESSURES |= {"psf": _POUND / _FOOT**2, "ksf": 1e3 * _POUND / _FOOT**2}
_PRESSURES |= {"psi": _POUND / _INCH**2, "ksi": 1e3 * _POUND / _INCH**2}

# For each measure: its units, the usual one, and the least believable value other than zero.
# That floor catches "imposed = 2.5", which would be 2.5 Pa and pass anything.
_MEASURES: dict[Measure, tuple[dict[str, float], str, float]] = {
    "length": (_LENGTHS, "m", 0),
    "number": ({"": 1}, "", 0),
    "angle": ({"°": 1, "deg": 1}, "deg", 0),
    "pressure": (_PRESSURES, "kN/m2", 50),
    "stress": (_PRESSURES, "MPa", 1e4),
    "line load": (
        _per_length(1) | {"plf": _POUND / _FOOT, "klf": 1e3 * _POUND / _FOOT},
        "kN/m",
        50,
    ),
    "unit weight": (_per_length(3) | {"pcf": _POUND / _FOOT**3}, "kN/m3", 100),
}

_TEXT = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(.*)")


def quantity(owner: str, name: str, value: Any, measure: Measure, signed: bool = False) -> float:
    """The value in SI (angles in degrees), which is zero or more unless `signed`."""
    units, usual, least = _MEASURES[measure]
    unit = ""
    if isinstance(value, str):
        text = re.sub(r"[\s^]", "", unicodedata.normalize("NFKC", value)).replace("−", "-")
        found = _TEXT.fullmatch(text)
        if found is None or (found[2] and found[2] not in units):
            point = ", with a decimal point" if "," in text else ""
            raise InputError(
                f'{owner}: {name} is {value!r}, not a {measure}. Write it as "2.5 {usual}"{point}.'
            )
        unit = found[2]
        value = float(found[1]) * units.get(unit, 1)
    number = (validate.finite if signed else validate.non_negative)(owner, name, value)
    if not unit and 0 < number < least:
        raise InputError(
            f"{owner}: {name} is {number:g}, which in SI units is next to nothing. "
            f'Write it with its unit, as "{number:g} {usual}".'
        )
    return number


def usual_unit(measure: Measure) -> str:
    return _MEASURES[measure][1]


def written(value: float, measure: Measure, exact: bool = False) -> str:
    """The text that `quantity` reads back."""
    units, usual, _ = _MEASURES[measure]
    if exact:
        return f"{float(value)!r} {next(name for name in units if units[name] == 1)}".strip()
    return f"{value / units[usual]:.12g} {usual}".strip()
