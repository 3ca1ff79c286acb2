"""Wind on the members of a frame: bare, or through the walls and roof that a plane frame carries.

A bare member takes q·cf·b·sin φ per length, square to itself, where φ is its angle to the wind.
No member shelters another.
"""

from dataclasses import replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.geometry import lengths
from statique.core.notes import Note, Notes
from statique.loads.wind import eurocode, laws
from statique.loads.wind.loading import SENSES, WindCase, WindLoading
from statique.loads.wind.sections import outer_skin, section_cases
from statique.loads.wind.site import Site


def on_members(site: Site, members: Floats, widths: Floats) -> WindLoading:
    """`members` is (m, 2, 3)."""
    notes = site.notes(np.ptp(members[..., 2]))
    axis = _plane_axis(members.reshape(-1, 3))
    if axis is None:
        if site.clad_width:
            notes.missing.append(
                Note(
                    "wind",
                    "wind on cladding is known for a frame in one vertical plane only",
                    remedy="give this frame its wind as a load case",
                )
            )
        axes = {"x": np.array([1.0, 0, 0]), "y": np.array([0, 1.0, 0])}
        return WindLoading.of(_bare_cases(site, members, widths, axes, notes), notes)
    notes.not_checked.append("Wind across the plane of the frame.")
    name = "x" if abs(axis[0]) >= abs(axis[1]) else "y"
    if site.clad_width:
        return WindLoading.of(_clad_cases(site, members, axis, name, site.clad_width, notes), notes)
    return WindLoading.of(_bare_cases(site, members, widths, {name: axis}, notes), notes)


def _plane_axis(points: Floats) -> Floats | None:
    """The level direction of the one vertical plane that holds the points, if there is one."""
    plan = points[:, :2] - points[0, :2]
    farthest = plan[np.argmax(lengths(plan))]
    tolerance = 1e-6 * np.ptp(points, axis=0).max()
    if np.hypot(*farthest) <= tolerance:
        return None
    x, y = farthest / np.hypot(*farthest) * np.sign(farthest[np.argmax(np.abs(farthest))])
    return np.array([x, y, 0.0]) if np.abs(plan @ (-y, x)).max() <= tolerance else None


def _bare_cases(
    site: Site, members: Floats, widths: Floats, axes: dict[str, Floats], notes: Notes
) -> list[WindCase]:
    steps = members[:, 1] - members[:, 0]
    length = np.linalg.norm(steps, axis=1)
    along = steps / length[:, None]
    peak = site.outside(members[..., 2].max(axis=1) - members[..., 2].min())
    coefficient = site.force_coefficient or eurocode.LARGEST_SECTION_COEFFICIENT
    notes.assumptions.append("The wind meets bare members: no cladding, and no shelter.")
    if not site.historical:
        source = "as given" if site.force_coefficient else "the largest of Figure 7.23"
        notes.assumptions.append(f"Wind force coefficient {coefficient:g} on members ({source}).")
    cases = []
    for name, axis in axes.items():
        for sense, sign in SENSES:
            wind = site.heading(sense * axis)
            square = wind - along * (along @ wind)[:, None]
            sine = np.linalg.norm(square, axis=1)
            if site.historical:
                pressures = peak * (1 + site.lee_suction) * laws.share(site.law, sine)
            else:
                pressures = peak * coefficient * sine
            forces = (pressures * widths * length / np.maximum(sine, 1e-12))[:, None] * square
            cases.append(WindCase(f"Wind {sign}{name}", wind, pressures, forces, members.mean(1)))
    return cases


def _clad_cases(
    site: Site, members: Floats, axis: Floats, name: str, width: float, notes: Notes
) -> list[WindCase]:
    notes.assumptions.append(
        f"The frame's outer members carry the wind on {width:g} m of walls and roof, "
        "each as its mean over the member."
    )
    plane = np.stack([members @ axis, members[..., 2]], axis=-1)
    owner, skin, walls = outer_skin(plane)
    covered = lengths(skin[:, 1] - skin[:, 0]) / lengths(plane[owner, 1] - plane[owner, 0])
    cases = []
    for case in section_cases(site, skin, walls, width, notes):
        forces = np.zeros((len(members), 3))
        np.add.at(forces, owner, np.outer(case.forces[:, 0], axis) + case.forces * (0, 0, 1))
        cases.append(
            replace(
                case,
                name=case.name.replace("x", name, 1),
                direction=site.heading(np.sign(case.direction[0]) * axis),
                pressures=np.bincount(owner, case.pressures * covered, len(members)).astype(float),
                forces=forces,
                points=members.mean(axis=1),
            )
        )
    return cases
