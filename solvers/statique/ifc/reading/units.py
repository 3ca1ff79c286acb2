"""A file's units as factors to SI.

A quantity takes its own unit, else the project's unit of its type, else one built from the
project's force and length. ifcopenshell's helper is not used: it gives masses in grams, squares
the prefix of every area, and answers 1 for a unit that is missing.
"""

import math
from typing import Any

from statique.core.errors import InputError
from statique.ifc.reading.findings import Entity

GRAVITY = 9.80665

_PREFIXES = {
    None: 1.0, "EXA": 1e18, "PETA": 1e15, "TERA": 1e12, "GIGA": 1e9, "MEGA": 1e6, "KILO": 1e3,
    "HECTO": 1e2, "DECA": 1e1, "DECI": 1e-1, "CENTI": 1e-2, "MILLI": 1e-3, "MICRO": 1e-6,
    "NANO": 1e-9, "PICO": 1e-12, "FEMTO": 1e-15, "ATTO": 1e-18,
}  # fmt: skip

# For each measure: the unit types that declare it, best first, and its powers of force and length.
_MEASURES: dict[str, tuple[tuple[str, ...], int, int]] = {
    "length": (("LENGTHUNIT",), 0, 1),
    "area": (("AREAUNIT",), 0, 2),
    "volume": (("VOLUMEUNIT",), 0, 3),
    "inertia": (("MOMENTOFINERTIAUNIT",), 0, 4),
    "force": (("FORCEUNIT",), 1, 0),
    "moment": (("TORQUEUNIT",), 1, 1),
    "line load": (("LINEARFORCEUNIT",), 1, -1),
    "line moment": (("LINEARMOMENTUNIT",), 1, 0),
    "area load": (("PLANARFORCEUNIT",), 1, -2),
    "pressure": (("PRESSUREUNIT",), 1, -2),
    "modulus": (("MODULUSOFELASTICITYUNIT", "PRESSUREUNIT"), 1, -2),
    "shear modulus": (("SHEARMODULUSUNIT", "MODULUSOFELASTICITYUNIT", "PRESSUREUNIT"), 1, -2),
    "spring": (("LINEARSTIFFNESSUNIT",), 1, -1),
    "rotational spring": (("ROTATIONALSTIFFNESSUNIT",), 1, 1),
    "line spring": (("MODULUSOFLINEARSUBGRADEREACTIONUNIT",), 1, -2),
    "rotational line spring": (("MODULUSOFROTATIONALSUBGRADEREACTIONUNIT",), 1, 0),
    "mass": (("MASSUNIT",), 1, 0),
    "density": (("MASSDENSITYUNIT",), 1, -3),
    "expansion": (("THERMALEXPANSIONCOEFFICIENTUNIT",), 0, 0),
    "angle": (("PLANEANGLEUNIT",), 0, 0),
    "temperature": (("THERMODYNAMICTEMPERATUREUNIT",), 0, 0),
}


def _size(unit: Entity, depth: int = 0) -> float:
    """One unit in SI."""
    if depth > 16:
        raise InputError(f"The unit #{unit.id()} is defined by itself. Export the model again.")
    if unit.is_a("IfcSIUnit"):
        prefix = _PREFIXES[unit.Prefix]
        power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
        # Nobody measures in square micrometres: MICRO SQUARE_METRE is written for mm².
        size = prefix if prefix < 1e-3 else prefix**power
        return size / 1000 if unit.Name == "GRAM" else size
    if unit.is_a("IfcDerivedUnit"):
        return math.prod(_size(e.Unit, depth + 1) ** e.Exponent for e in unit.Elements)
    factor = unit.ConversionFactor
    return float(number_in(factor.ValueComponent) or 0) * _size(factor.UnitComponent, depth + 1)


def _holds_mass(unit: Entity) -> bool:
    parts = {e.Unit.UnitType for e in unit.Elements} if unit.is_a("IfcDerivedUnit") else set()
    return "MASSUNIT" in parts and "TIMEUNIT" not in parts


def plain(value: Any) -> Any:
    """The Python value inside a typed one, or inside the tuple that an unknown type becomes."""
    value = getattr(value, "wrappedValue", value)
    return value[0] if isinstance(value, tuple) and len(value) == 1 else value


def number_in(value: Any) -> float | None:
    """A finite number, or None for anything else."""
    value = plain(value)
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(value) if is_number and math.isfinite(value) else None


class Units:
    """`length` is in metres and `angle` in radians, for one unit of the file."""

    def __init__(self, file: Any) -> None:
        projects = file.by_type("IfcProject")
        assignment = projects[0].UnitsInContext if projects else None
        assignment = assignment or next(iter(file.by_type("IfcUnitAssignment")), None)
        units = assignment.Units or () if assignment else ()
        self._declared = {u.UnitType: u for u in units if hasattr(u, "UnitType")}
        self._scales: dict[str, float] = {}
        self.length = self._base("LENGTHUNIT")
        self.force = self._base("FORCEUNIT")
        self.angle = self._base("PLANEANGLEUNIT")

    def _base(self, unit_type: str) -> float:
        size = _size(self._declared[unit_type]) if unit_type in self._declared else 1.0
        if not 1e-12 < size < 1e12:
            raise InputError(f"The file's {unit_type} is {size:g} in SI. Mend its units.")
        return size

    def declares(self, measure: str) -> bool:
        return any(unit_type in self._declared for unit_type in _MEASURES[measure][0])

    def scale(self, measure: str, unit: Entity = None) -> float:
        """The factor to SI of a measure, in the given unit or the project's."""
        if unit is None and measure in self._scales:
            return self._scales[measure]
        types, force, length = _MEASURES[measure]
        found = unit or next((self._declared[t] for t in types if t in self._declared), None)
        if found is None:
            size = self.force**force * self.length**length
            if measure == "density" and "MASSUNIT" in self._declared:
                size = self.scale("mass") / self.scale("volume")
        else:
            size = _size(found)
            # A pound or a kilogram written where its weight is meant.
            size *= GRAVITY if force and measure != "density" and _holds_mass(found) else 1.0
        if unit is None:
            self._scales[measure] = size
        return size

    def value(self, holder: Entity, measure: str) -> float | None:
        """A property's or a quantity's value in SI, or None where it holds no number."""
        number = number_in(holder[3] if holder.is_a("IfcPhysicalSimpleQuantity") else holder[2])
        return None if number is None else number * self.scale(measure, holder.Unit)
