"""Another value for any field or argument, and a way to tell whether anything changed."""

from dataclasses import fields, is_dataclass
from hashlib import sha256

import numpy as np

_SAMPLES = {
    "length": 0.8,
    "small length": 0.01,
    "angle": 12.0,
    "force": 9e3,
    "moment": 9e3,
    "line load": 2e3,
    "pressure": 2e3,
    "stress": 3e6,
    "unit weight": 20e3,
    "speed": 20.0,
    "number": 1.0,
}


def other_values(field, value):
    """Values for a `Field` that now holds `value`. Links and free text have none."""
    if field.kind == "choice":
        return [option for option in field.options if option != value][:3]
    if field.kind == "boolean":
        return [not value]
    if field.kind == "integer":
        return [value + 5]
    if field.kind == "rows":
        columns = enumerate(measure for _, measure in field.columns)
        row = [_SAMPLES.get(kind, 1.0) * (1 + i * (kind == "length")) for i, kind in columns]
        return [[*value, row]]
    return [1.1 * value or _SAMPLES.get(field.kind, 1.0)] if field.measure else []


def fingerprint(value):
    """Alike for two models or results with the same content, to seven figures."""
    return sha256(repr(_content(value)).encode()).hexdigest()


def _content(value):
    if is_dataclass(value):
        public = (each.name for each in fields(value) if not each.name.startswith("_"))
        return [(name, _content(getattr(value, name))) for name in public]
    if isinstance(value, dict):
        return [(key, _content(each)) for key, each in value.items()]
    if isinstance(value, np.ndarray) and value.dtype != object:
        return value.shape, (value.astype(np.float32) if value.dtype == float else value).tobytes()
    if isinstance(value, list | tuple | np.ndarray):
        return [_content(each) for each in value]
    if isinstance(value, float | int):
        return f"{value:.7g}"
    return value if isinstance(value, str | None) else type(value).__name__
