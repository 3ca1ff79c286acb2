"""How the ground holds a node."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from statique.core import validate
from statique.core.arrays import Floats, Ints
from statique.core.errors import InputError

FREEDOMS = ("x", "y", "z", "rx", "ry", "rz")
_NAMED = {"fixed": FREEDOMS, "pinned": FREEDOMS[:3], "roller": ("z",)}


@dataclass(frozen=True, eq=False)
class Support:
    """Each degree of freedom is held (True), free (False) or sprung (N/m or N·m/rad).

    An inclined support has its own `axes` (rows x, y, z), or is turned by `angle` degrees from x
    towards z. With `compression_only` it can push along its own +z but not pull.
    """

    x: bool | float = False
    y: bool | float = False
    z: bool | float = False
    rx: bool | float = False
    ry: bool | float = False
    rz: bool | float = False
    axes: ArrayLike | None = None
    angle: float = 0.0
    compression_only: bool = False

    def __post_init__(self) -> None:
        for name in FREEDOMS:
            value = getattr(self, name)
            if isinstance(value, bool | np.bool_):
                validate.store(self, **{name: bool(value)})
            elif validate.non_negative("Support", f"the stiffness {name}", value) == 1:
                raise InputError(
                    f"Support: the stiffness {name} is 1, which holds next to nothing. "
                    "Give True to hold it, or a real stiffness."
                )
        validate.finite("Support", "angle", self.angle)
        if self.axes is not None:
            axes = validate.array("Support", "axes", self.axes, (3, 3))
            if not np.allclose(axes @ axes.T, np.eye(3), atol=1e-5):
                raise InputError(
                    "Support: axes are not at right angles. Give three perpendicular unit rows."
                )
            validate.store(self, axes=axes)
        if self.compression_only and not self.z:
            raise InputError("Support: compression_only acts along z, which is free. Hold z.")

    @classmethod
    def of(cls, kind: str, **changes: Any) -> "Support":
        """A "fixed", "pinned" or "roller" support; a roller holds z alone."""
        held = _NAMED[validate.choice("Support", "the kind", kind, _NAMED)]
        return cls(**{**dict.fromkeys(held, True), **changes})

    @property
    def stiffness(self) -> Floats:
        """The six stiffnesses in the support's own axes; infinite where held."""
        values = (getattr(self, name) for name in FREEDOMS)
        return np.array([math.inf if value is True else float(value) for value in values])

    @property
    def orientation(self) -> Floats:
        """The support's own x, y and z, as rows."""
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        turn = np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])
        if self.axes is None:
            return turn
        left, _, right = np.linalg.svd(np.asarray(self.axes, dtype=float))
        return turn @ left @ right


def lowest_nodes(nodes: ArrayLike) -> Ints:
    """The nodes within a thousandth of the model's size of its lowest point."""
    points = np.asarray(nodes, dtype=float)
    heights = points[:, -1]
    return np.flatnonzero(heights <= heights.min() + 1e-3 * np.ptp(points, axis=0).max())
