"""The loads on a frame, in SI. Positions are fractions of a member, from its start.

A value may be one for all the members or nodes picked, or one row each.
"""

from dataclasses import dataclass
from typing import Any, Literal

from statique.core import validate
from statique.core.errors import InputError
from statique.frames.inputs import arguments
from statique.frames.inputs.details import OnMembers

_NONE = (0.0, 0.0, 0.0)


class Load:
    """Base of the loads."""


def _clean_nodal(load: Any, *names: str) -> None:
    owner = type(load).__name__
    nodes = arguments.indices(owner, "nodes", load.nodes)
    values = {
        name: arguments.vectors(owner, name, getattr(load, name), len(nodes)) for name in names
    }
    validate.store(load, nodes=nodes, **values)


def _clean_optional_members(load: Any) -> None:
    if load.members is not None:
        validate.store(
            load, members=arguments.indices(type(load).__name__, "members", load.members)
        )


@dataclass(frozen=True, eq=False)
class OwnWeight(Load):
    """The weight of the members (all, by default), from their area and unit weight."""

    factor: float = 1.0
    members: Any = None
    direction: Any = (0.0, 0.0, -1.0)

    def __post_init__(self) -> None:
        validate.finite("OwnWeight", "factor", self.factor)
        validate.store(
            self, direction=arguments.direction("OwnWeight", "direction", self.direction)
        )
        _clean_optional_members(self)


@dataclass(frozen=True, eq=False)
class NodeLoad(Load):
    """A force and a moment on nodes, in global axes."""

    nodes: Any
    force: Any = _NONE
    moment: Any = _NONE

    def __post_init__(self) -> None:
        _clean_nodal(self, "force", "moment")


@dataclass(frozen=True, eq=False)
class Settlement(Load):
    """A movement of the ground under supports, in global axes; `rotation` is in radians."""

    nodes: Any
    displacement: Any = _NONE
    rotation: Any = _NONE

    def __post_init__(self) -> None:
        _clean_nodal(self, "displacement", "rotation")


@dataclass(frozen=True, eq=False)
class PointLoad(OnMembers, Load):
    """A force and a couple at one point of each member."""

    force: Any = _NONE
    moment: Any = _NONE
    at: Any = 0.5
    axes: Literal["global", "local"] = "global"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.vectors, "force", "moment")
        self._clean(arguments.fractions, "at")
        validate.choice("PointLoad", "axes", self.axes, ("global", "local"))


@dataclass(frozen=True, eq=False)
class LineLoad(OnMembers, Load):
    """N/m, varying linearly from `force` at `start` to `end_force` at `end`.

    A "projected" load is global, and per metre measured at right angles to itself, as snow is.
    """

    force: Any
    end_force: Any = None
    start: Any = 0.0
    end: Any = 1.0
    axes: Literal["global", "local", "projected"] = "global"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.vectors, "force")
        if self.end_force is not None:
            self._clean(arguments.vectors, "end_force")
        self._clean(arguments.fractions, "start", "end")
        validate.choice("LineLoad", "axes", self.axes, ("global", "local", "projected"))
        empty = self.end <= self.start
        if empty.any():
            raise InputError(
                f"LineLoad on member {self.members[empty][0]} covers no length. "
                "Give an end beyond its start."
            )


@dataclass(frozen=True, eq=False)
class Pressure(OnMembers, Load):
    """Pa over a `width`, pushing on the +z face, or on the convex face of a curved member."""

    pressure: Any
    width: Any = 1.0
    end_pressure: Any = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.numbers, "pressure", "width")
        validate.positive("Pressure", "width", self.width.min())
        if self.end_pressure is not None:
            self._clean(arguments.numbers, "end_pressure")


@dataclass(frozen=True, eq=False)
class Temperature(OnMembers, Load):
    """A uniform `change` (K) and gradients (K/m), positive where the +z or +y face is warmer."""

    change: Any = 0.0
    gradient: Any = 0.0
    gradient_y: Any = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.numbers, "change", "gradient", "gradient_y")


@dataclass(frozen=True, eq=False)
class LackOfFit(OnMembers, Load):
    """Members made `extra_length` too long (negative: too short)."""

    extra_length: Any

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.numbers, "extra_length")


@dataclass(frozen=True, eq=False)
class Pretension(OnMembers, Load):
    """The lack of fit that would give the tension `force` if the member's ends did not move."""

    force: Any

    def __post_init__(self) -> None:
        super().__post_init__()
        self._clean(arguments.numbers, "force")


@dataclass(frozen=True, eq=False)
class Spin(Load):
    """The centrifugal load of the members' own mass, at `speed` rad/s about an axis."""

    speed: float
    centre: Any = _NONE
    axis: Any = (0.0, 1.0, 0.0)
    members: Any = None

    def __post_init__(self) -> None:
        validate.finite("Spin", "speed", self.speed)
        centre = validate.array("Spin", "centre", self.centre, (3,))
        validate.store(self, centre=centre, axis=arguments.direction("Spin", "axis", self.axis))
        _clean_optional_members(self)
