"""Bar areas of least volume, and of equal resistance (Lévy 1888, Note I §7-19 and §631).

The programme is plastic: it asks only for equilibrium and strength. For several load cases the
elastic forces may differ from its own, so they are found again and the bars resized until none is
overstressed. Buckling, joints and robustness are left out: this is a bound, not a design.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statique.core import validate
from statique.core.arrays import Floats
from statique.core.drawing import Areas, Drawing
from statique.core.errors import InputError, SolveError
from statique.core.notes import Note
from statique.core.progress import Progress, silent
from statique.core.result import Facts, Study
from statique.core.sections import Section
from statique.core.tables import Column, Table
from statique.core.units import Quantity
from statique.frames.analysis.solution import FrameSolution
from statique.frames.inputs.details import Tie
from statique.frames.inputs.loads import NodeLoad
from statique.frames.model import Frame
from statique.frames.trusses.pictures import bar_labels, signed_lines
from statique.frames.trusses.programme import Programme
from statique.frames.trusses.statics import joint_forces, load_names, pin_jointed

_OWNER = "Least volume"
_MOST_FORCES = 40_000  # bars times load cases
_LEVY = {True: "possible", False: "impossible", None: "Lévy's test needs one load case"}
_MOST_PASSES = 40
_SETTLED = 1e-4
_THINNEST = 1e-4  # of the largest area: resizing starves a redundant bar, but never quite to zero


@dataclass(frozen=True, eq=False, kw_only=True)
class TrussSizing(Study):
    """Areas are one a bar, and zero for a bar that is not needed.

    areas, forces     of least volume, and the forces (cases, bars) that the programme found
    stresses          (cases, bars) in those areas, from an elastic solve
    elastic_areas     resized until no elastic stress exceeds its limit
    equal_resistance  Lévy's test: whether every drawn bar can work at its limit at once;
                      None for several cases, where it does not apply
    mechanisms        of the bars that are kept; the loads drive none of them
    """

    frame: Frame
    cases: tuple[str, ...]
    strengths: tuple[float, float]
    areas: Floats
    forces: Floats
    stresses: Floats
    elastic_areas: Floats
    equal_resistance: bool | None
    mechanisms: int

    @property
    def volume(self) -> float:
        return float(self.areas @ self.frame.lengths)

    @property
    def elastic_volume(self) -> float:
        return float(self.elastic_areas @ self.frame.lengths)

    @property
    def elastic_utilisation(self) -> float:
        """The largest elastic stress over its limit, in the areas of least volume."""
        return float(_usage(self.stresses, self.strengths).max())

    def inputs(self) -> Facts:
        tension, compression = (Quantity(limit, "stress") for limit in self.strengths)
        return ("Loads", ", ".join(self.cases)), ("Tension", tension), ("Compression", compression)

    def findings(self) -> Facts:
        drawn = self.frame.structure.catalogue.section("area") @ self.frame.lengths
        return (
            ("Least volume", Quantity(self.volume, "volume")),
            ("Its elastic utilisation", Quantity(self.elastic_utilisation)),
            ("Volume within elastic limits", Quantity(self.elastic_volume, "volume")),
            ("Volume as drawn", Quantity(float(drawn), "volume")),
            ("Bars kept", f"{np.count_nonzero(self.areas)} of {len(self.areas)}"),
            ("Equal resistance of all bars", _LEVY[self.equal_resistance]),
        )

    def drawing(self) -> Drawing:
        """Each bar as wide as its elastic area, in the colour of its largest force."""
        frame, areas = self.frame, self.elastic_areas
        segments = frame.nodes[frame.members]
        largest = np.take_along_axis(self.forces, np.abs(self.forces).argmax(0)[None], 0)[0]
        normal = frame.plane_normal
        across = frame.axes[:, 2] if normal is None else np.cross(normal, frame.axes[:, 0])
        half = 0.05 * np.median(frame.lengths) * across * (areas / areas.max())[:, None]
        strips = segments[:, [0, 1, 1, 0]] + half[:, None] * np.array([[1], [1], [-1], [-1]])
        items = (
            Areas.of("positive", strips[largest > 0]),
            Areas.of("negative", strips[largest < 0]),
            *signed_lines(segments, largest, "Carries nothing"),
            *bar_labels(segments, areas, "section area", "Areas"),
        )
        least, elastic = (Quantity(v, "volume") for v in (self.volume, self.elastic_volume))
        volumes = ("Least volume ", least, "; within elastic limits ", elastic)
        return Drawing(items, (volumes, f"Equal resistance: {_LEVY[self.equal_resistance]}"))

    def tables(self) -> tuple[Table, ...]:
        columns = (
            Column("Bar", self.frame.structure.member_names.each(range(len(self.areas)))),
            Column("Least area", self.areas, "section area"),
            Column("Max force", self.forces.max(axis=0), "force"),
            Column("Min force", self.forces.min(axis=0), "force"),
            Column("Elastic utilisation", _usage(self.stresses, self.strengths), "number"),
            Column("Elastic area", self.elastic_areas, "section area"),
        )
        return (Table("Bars", columns),)


def least_volume(
    frame: Frame,
    strength: float,
    compressive_strength: float | None = None,
    cases: str | Sequence[str] | None = None,
    least_area: float = 0.0,
    progress: Progress = silent,
) -> TrussSizing:
    """The least volume that carries each of `cases`, by default the ultimate combinations.

    `strength` is the stress allowed, in compression too unless that is given.
    """
    strengths = _strengths(strength, compressive_strength)
    least_area = validate.non_negative(_OWNER, "least_area", least_area)
    names, loads = _loads(frame, cases)
    progress(0.1, "Solving the programme")
    areas, forces = Programme(frame).least_volume(loads, *strengths, least_area)
    stresses, kept = _elastic(frame, loads, areas)
    mechanisms = kept.stability.mechanisms
    levy = None if len(names) > 1 else _equal_resistance(frame, loads[0], strengths) is not None
    warning = "The bars that are kept form a mechanism under other loads. Give a least area."
    return TrussSizing(
        frame=frame,
        cases=tuple(names),
        strengths=strengths,
        areas=areas,
        forces=forces,
        stresses=stresses,
        elastic_areas=_resized(frame, loads, areas, stresses, strengths, least_area, progress),
        equal_resistance=levy,
        mechanisms=mechanisms,
        assumptions=("Loads act on the joints, and self-weight stays that of the bars as drawn.",),
        not_checked=("Joints, deflection, temperature, settlement and lack of fit.",),
        missing=(
            Note(
                "rule",
                "a least volume leaves out buckling",
                remedy="give the truss real sections and check it",
            ),
        ),
        warnings=(warning,) if mechanisms else (),
    )


def equal_resistance_areas(
    frame: Frame, case: str, strength: float, compressive_strength: float | None = None
) -> Floats | None:
    """Lévy's test: areas with which every bar works at its limit under one case, or None."""
    strengths = _strengths(strength, compressive_strength)
    return _equal_resistance(frame, _loads(frame, [case])[1][0], strengths)


def _equal_resistance(frame: Frame, loads: Floats, strengths: tuple[float, float]) -> Floats | None:
    tension, compression = strengths
    modulus = frame.structure.catalogue.material("elastic_modulus")
    forces = Programme(frame).fully_stressed(loads, tension / modulus, compression / modulus)
    if forces is None:
        return None
    areas = np.maximum(forces / tension, -forces / compression)
    # The test takes the supports as rigid; on springs only an elastic solve can confirm it.
    usage = _usage(_elastic(frame, loads[None], areas)[0], strengths)
    return areas if np.abs(usage - 1).max() < _SETTLED else None


def _strengths(tension: float, compression: float | None) -> tuple[float, float]:
    tension = validate.positive(_OWNER, "strength", tension)
    compression = tension if compression is None else compression
    return tension, validate.positive(_OWNER, "compressive_strength", compression)


def _loads(frame: Frame, cases: str | Sequence[str] | None) -> tuple[list[str], Floats]:
    """The joint loads (cases, n, 3), without a case that is only a fraction of another."""
    solution = pin_jointed(_OWNER, frame, _MOST_FORCES).solve()
    found = {
        name: joint_forces(_OWNER, solution, name)[1]
        for name in load_names(_OWNER, solution, cases)
    }
    kept: dict[str, Floats] = {}
    for name in sorted(found, key=lambda name: -np.linalg.norm(found[name])):
        size = np.linalg.norm(found[name])
        if size and not any(
            np.linalg.norm(found[name] / size - other / np.linalg.norm(other)) < 1e-7
            for other in kept.values()
        ):
            kept[name] = found[name]
    if not kept:
        raise InputError(f"{_OWNER}: no force acts on the joints. Give the truss a load.")
    size_name = "the number of bars times load cases"
    validate.count(_OWNER, size_name, len(kept) * len(frame.members), 1, _MOST_FORCES)
    names = [name for name in found if name in kept]
    return names, np.array([kept[name] for name in names])


def _usage(stresses: Floats, strengths: tuple[float, float]) -> Floats:
    return np.maximum(stresses / strengths[0], -stresses / strengths[1]).max(axis=0)


def _elastic(frame: Frame, loads: Floats, areas: Floats) -> tuple[Floats, FrameSolution]:
    """The stresses (cases, bars) in the truss that these areas leave, and its solution."""
    kept, catalogue = np.flatnonzero(areas), frame.structure.catalogue
    if not len(kept):
        raise InputError(f"{_OWNER}: the loads stand on the supports. Load another joint.")
    nodes, members = np.unique(frame.members[kept], return_inverse=True)
    number = {int(node): index for index, node in enumerate(nodes)}
    ties = np.flatnonzero(frame.structure.ties[kept])
    solution = Frame.truss(
        frame.nodes[nodes],
        members.reshape(-1, 2),
        [Section(area) for area in areas[kept]],
        [catalogue.materials[index] for index in catalogue.material_of[kept]],
        {number[node]: support for node, support in frame.supports.items() if node in number},
        {
            str(i): [NodeLoad(np.arange(len(nodes)), force=each[nodes])]
            for i, each in enumerate(loads)
        },
        details=[Tie(ties)] if len(ties) else [],
        combinations=[],
        plane=frame.plane,
    ).solve()
    stresses = np.zeros((len(loads), len(areas)))
    stresses[:, kept] = [state.axial_forces / areas[kept] for state in solution.values()]
    if np.isnan(stresses).any():
        raise SolveError(f"{_OWNER}: the bars that are kept do not stand. Give a least area.")
    return stresses, solution


def _resized(
    frame: Frame,
    loads: Floats,
    areas: Floats,
    stresses: Floats,
    strengths: tuple[float, float],
    least_area: float,
    progress: Progress,
) -> Floats:
    """Fully stressed design: each area times its usage, again and again; the lightest is kept.

    Growing all bars alike changes no force on rigid supports, which makes every pass admissible.
    """
    floor = np.where(areas > 0, max(least_area, _THINNEST * areas.max()), 0.0)
    usage = _usage(stresses, strengths)
    if usage.max() < 1 + 1e-7:
        return areas
    best = areas * usage.max()
    for done in range(_MOST_PASSES):
        progress(0.3 + 0.7 * done / _MOST_PASSES, "Resizing")
        before, areas = areas, np.maximum(areas * usage, floor)
        usage = _usage(_elastic(frame, loads, areas)[0], strengths)
        best = min(best, areas * max(usage.max(), 1.0), key=lambda each: each @ frame.lengths)
        if np.abs(areas - before).max() < _SETTLED * areas.max():
            break
    for _ in range(_MOST_PASSES):  # on springs, stiffer bars do draw other forces
        worst = _usage(_elastic(frame, loads, best)[0], strengths).max()
        if worst < 1 + 1e-7:
            return best
        best = best * worst
    raise SolveError(f"{_OWNER}: the elastic stresses have not settled. Stiffen the supports.")
