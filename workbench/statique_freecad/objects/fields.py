"""An object's inputs, declared once for its properties, its console keywords and its panel."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any, Literal, cast, get_args

from statique.core import validate
from statique.core.assumed import Assumed
from statique.core.errors import InputError
from statique.core.units import Measure, Quantity
from statique_freecad import quantities
from statique_freecad.resources import tr

Kind = Measure | Literal["integer", "boolean", "choice", "text", "link", "links", "rows"]

# Distance, not Length, which would silently turn a negative value into zero.
_PROPERTY_TYPES: dict[Kind, str] = {
    "number": "Float",
    "integer": "Integer",
    "boolean": "Bool",
    "choice": "Enumeration",
    "text": "String",
    "link": "LinkGlobal",
    "links": "LinkListGlobal",
    "rows": "StringList",
    "angle": "Angle",
    "length": "Distance",
    "small length": "Distance",
    "force": "Force",
    "pressure": "Pressure",
    "stress": "Pressure",
}


@dataclass(frozen=True)
class Field:
    """One property. Values, `default` included, are in SI.

    options  the entries of a "choice"; saved files hold them as text
    groups   the family of each option, which the panel shows beside it
    columns  the heading and measure of each column of "rows", which are saved as "1 m; 10 kN"
    zero     what a value of zero stands for, such as "unlimited"
    assumed  what its default stands for, until the user gives or accepts a value
    """

    name: str
    kind: Kind
    default: Any
    tip: str
    group: str = "Structure"
    options: tuple[str, ...] = ()
    columns: tuple[tuple[str, Measure], ...] = ()
    zero: str = ""
    assumed: Assumed | None = None
    groups: tuple[str, ...] = ()

    @classmethod
    def usual(cls, name: str, assumed: Assumed, tip: str, group: str, zero: str = "") -> "Field":
        """A number whose default is that of the table of usual values."""
        kind = assumed.measure or "number"
        return cls(name, kind, assumed.usual, tip, group, zero=zero, assumed=assumed)

    @property
    def label(self) -> str:
        """The name in words. Symbols, as in "Spring X" and "Gamma M0", keep their capital."""
        first, *others = re.split(r"(?<=[a-z])(?=[A-Z])", self.name)
        return " ".join([first, *(word if word.isupper() else word.lower() for word in others)])

    @property
    def measure(self) -> Measure | None:
        return cast(Measure, self.kind) if self.kind in get_args(Measure) else None

    def assumed_at(self, value: Any) -> Assumed | None:
        """What a value that nobody gave stands for. A zero for "none" stands for nothing."""
        if self.assumed is None:
            return None
        if value or not self.zero or self.assumed.usual == value:
            return self.assumed.at(tuple(value) if self.kind == "rows" else value)
        # A preference for "unlimited" lies in no range.
        unlimited = replace(self.assumed, usual=value, ends=None, choices={value: self.zero})
        return unlimited if self.default else None

    def install(self, obj: Any) -> None:
        """Adds the property if it is missing, and restores what a saved file does not keep."""
        fresh = self.name not in obj.PropertiesList
        if fresh:
            kind = _PROPERTY_TYPES.get(self.kind, "Quantity")
            tip = f"{self.tip} Zero: {self.zero}." if self.zero else self.tip
            obj.addProperty(f"App::Property{kind}", self.name, self.group, tip)
        if self.measure and self.kind not in _PROPERTY_TYPES:
            setattr(obj, self.name, quantities.as_quantity(1, self.measure).Unit)
        if self.kind == "choice" and obj.getEnumerationsOfProperty(self.name) != list(self.options):
            chosen = getattr(obj, self.name)
            setattr(obj, self.name, list(dict.fromkeys((*self.options, *filter(None, [chosen])))))
            setattr(obj, self.name, chosen or self.default)
        if fresh and self.default is not None:
            self.write(obj, self.default)

    def holds(self, obj: Any, value: Any) -> bool:
        """Is this already the property's value?"""
        if self.kind == "rows":
            return bool(getattr(obj, self.name) == self.as_typed(value))
        return (
            math.isclose(value, self.read(obj)) if self.measure else bool(value == self.read(obj))
        )

    def read(self, obj: Any) -> Any:
        value = getattr(obj, self.name)
        if self.kind == "rows":
            return self.parse([row for row in value if row.strip()])
        if self.measure and self.kind != "number":
            return quantities.in_si(value, self.measure)
        return value

    def write(self, obj: Any, value: Any) -> None:
        if self.kind == "rows":
            value = self.as_typed(value)
        elif self.measure and self.kind != "number":
            value = quantities.as_quantity(value, self.measure)
        setattr(obj, self.name, value)

    def as_typed(self, value: Any) -> Any:
        """A value as it would be given in the console."""
        if self.kind == "rows":
            return [
                "; ".join(
                    quantities.written(cell, measure, digits=12)
                    for cell, (_, measure) in zip(row, self.columns, strict=True)
                )
                for row in value
            ]
        if self.measure and self.kind != "number":
            return quantities.written(value, self.measure, digits=12)
        return value

    def shown(self, value: Any) -> str | Quantity:
        """A value as a report gives it."""
        if self.zero and not value:
            return self.zero
        if self.measure:
            return Quantity(value, self.measure)
        if self.kind == "boolean":
            return tr("yes") if value else tr("no")
        return " / ".join(self.as_typed(value)) if self.kind == "rows" else str(value)

    def parse(self, value: Any) -> Any:
        """A value as given in the console, checked and in SI."""
        if self.measure:
            return (
                0.0
                if value is None and self.zero
                else quantities.parse(self.name, value, self.measure)
            )
        if self.kind == "integer":
            return validate.count("", self.name, value, -(2**31), 2**31 - 1)
        if self.kind == "choice":
            matches = [each for each in self.options if each.lower() == str(value).lower()]
            return matches[0] if matches else validate.choice("", self.name, value, self.options)
        if self.kind == "boolean":
            return validate.choice("", self.name, value, (True, False))
        if self.kind == "text":
            return validate.instance("", self.name, value, str)
        if self.kind == "rows":
            rows = value if isinstance(value, list | tuple) else [value]
            return [self._row(row) for row in rows]
        linked = value if self.kind == "links" and isinstance(value, list | tuple) else [value]
        if not all(each is None or hasattr(each, "TypeId") for each in linked):
            raise InputError(
                tr("{} is {!r}. Give an object of the document.").format(self.name, value)
            )
        return [each for each in linked if each] if self.kind == "links" else value

    def _row(self, row: Any) -> tuple[float, ...]:
        cells = row.split(";") if isinstance(row, str) else row
        if not isinstance(cells, list | tuple) or len(cells) != len(self.columns):
            wanted = "; ".join(heading for heading, _ in self.columns)
            raise InputError(
                tr('{} has the row {!r}. Give each row as "{}".').format(self.name, row, wanted)
            )
        return tuple(
            quantities.parse(f"{self.name}, {heading.lower()}", cell, measure)
            for cell, (heading, measure) in zip(cells, self.columns, strict=True)
        )
