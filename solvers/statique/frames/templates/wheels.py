"""Rings and wheels of exact arcs, centred on the origin. Rim nodes run clockwise from the top."""

from typing import Any

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.errors import InputError
from statique.core.materials import Material
from statique.core.sections import Section
from statique.frames.inputs.combinations import LoadCase
from statique.frames.inputs.details import Arc, Offset, Tie
from statique.frames.inputs.loads import NodeLoad, Pressure, Pretension, Spin
from statique.frames.inputs.supports import Support
from statique.frames.model import Frame
from statique.frames.templates.parts import Parts, chain, non_negative, permanent, positive


def _around(radius: float, count: int, turn: Any = 0.0) -> Floats:
    """Points on a circle, moved on by `turn` of their spacing."""
    angle = 2 * np.pi * (np.arange(count) + turn) / count
    return np.round(np.c_[np.sin(angle), 0 * angle, np.cos(angle)], 15) * radius


def _rim(radius: float, count: int) -> tuple[Any, Arc]:
    """The members of a rim, which must come first, and their arcs."""
    return chain(np.arange(count + 1) % count), Arc(np.arange(count), _around(radius, count, 0.5))


def _radii(owner: str, radius: float, hub_radius: float) -> None:
    positive(owner, radius=radius, hub_radius=hub_radius)
    if hub_radius >= radius:
        raise InputError(f"{owner}: hub_radius is not less than radius. Give a smaller hub.")


def ring(
    radius: float = 1.5,
    load: float = 20e3,
    pressure: float = 0.0,
    section: Section | None = None,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """A ring pinched by a `load` at its top, under an outside `pressure` (Pa) on its width."""
    positive("Ring", radius=radius)
    validate.finite("Ring", "load", load)
    section = validate.instance("Ring", "section", section or Section.rectangle(0.2, 0.08), Section)
    members, arcs = _rim(radius, 4)
    cases = {"Permanent": permanent(), "Load": LoadCase([NodeLoad(0, (0, 0, -load))], "imposed")}
    if validate.finite("Ring", "pressure", pressure):
        cases["Pressure"] = LoadCase(
            [Pressure(range(4), pressure, section.width or 1.0)], "storage"
        )
    return Parts(rim=(members, section)).frame(
        _around(radius, 4),
        material or Material.named("S355"),
        {2: "pinned", 0: Support(x=True)},
        cases,
        [arcs],
        options,
        outwards=["rim"],
    )


def spoked_wheel(
    radius: float = 1.5,
    hub_radius: float = 0.25,
    spokes: int = 16,
    pretension: float = 12e3,
    load: float = 10e3,
    rim: Section | None = None,
    spoke: Section | None = None,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """A rim on tension spokes from a held hub, pushed up by the road with `load`.

    The spokes lean alternately each way, so that the rim cannot turn.
    """
    owner = "Spoked wheel"
    count = validate.count(owner, "spokes", spokes, 6, 400)
    if count % 2:
        raise InputError(f"{owner}: spokes is {count}. Give an even number, as they lean in pairs.")
    _radii(owner, radius, hub_radius)
    non_negative(owner, pretension=pretension, load=load)
    every, (members, arcs) = np.arange(count), _rim(radius, count)
    parts = Parts(
        rim=(members, rim or Section.box(0.12, 0.08, 0.006)),
        spoke=(np.c_[np.full(count, count), every], spoke or Section.round(0.012)),
    )
    cases = {
        "Permanent": permanent(),
        "Pretension": LoadCase([Pretension(parts["spoke"], pretension)], "prestress"),
        "Road": LoadCase([NodeLoad(count // 2, (0, 0, load))], "traffic"),
    }
    hub = Offset(parts["spoke"], _around(hub_radius, count, (-1.0) ** every * count / 6))
    return parts.frame(
        np.vstack([_around(radius, count), (0, 0, 0)]),
        material or Material.named("S355"),
        {count: "fixed"},
        cases,
        [arcs, hub, Tie(parts["spoke"])],
        options,
        outwards=["rim"],
    )


def flywheel(
    radius: float = 1.5,
    hub_radius: float = 0.3,
    arms: int = 6,
    speed: float = 30.0,
    rim: Section | None = None,
    arm: Section | None = None,
    material: Material | None = None,
    **options: Any,
) -> Frame:
    """A rim rigidly joined to the arms of a held hub, turning at `speed` rad/s."""
    count = validate.count("Flywheel", "arms", arms, 2, 100)
    _radii("Flywheel", radius, hub_radius)
    non_negative("Flywheel", speed=speed)
    every, (members, arcs) = np.arange(count), _rim(radius, count)
    parts = Parts(
        rim=(members, rim or Section.rectangle(0.2, 0.12)),
        arm=(np.c_[np.full(count, count), every], arm or Section.rectangle(0.06, 0.1)),
    )
    return parts.frame(
        np.vstack([_around(radius, count), (0, 0, 0)]),
        material or Material.named("S235"),
        {count: "fixed"},
        {"Permanent": permanent(), "Spin": LoadCase([Spin(speed)], "storage")},
        [arcs, Offset(parts["arm"], _around(hub_radius, count))],
        options,
        outwards=["rim"],
    )
