"""Force diagrams, the deflected shape, the line of thrust and the mechanism."""

from typing import NamedTuple

import numpy as np

from statique.core.arrays import Bools, Floats, Ints
from statique.core.drawing import Areas, Item, Label, Lines, Markers
from statique.core.graphs import ranks
from statique.core.roles import Role
from statique.core.units import Measure, Quantity, format_number
from statique.frames.analysis.state import FrameState
from statique.frames.inputs.axis import carried, cross, dot, norm
from statique.frames.results.pictures.canvas import Canvas


class Kind(NamedTuple):
    columns: tuple[int, ...]
    measure: Measure
    positive: str
    negative: str


KINDS = {
    "Moment": Kind(
        (4, 5),
        "moment",
        "Positive moment, on the tension side",
        "Negative moment, on the tension side",
    ),
    "Shear": Kind((1, 2), "force", "Shear: positive", "Shear: negative"),
    "Axial force": Kind((0,), "force", "Tension", "Compression"),
    "Torsion": Kind((3,), "moment", "Torque: positive", "Torque: negative"),
}


class Forces(NamedTuple):
    """The least and the greatest section forces, which for one state are the same curves."""

    curves: Floats  # (2, pieces, stations, 6)
    peaks: Floats  # (2, m, 6)
    peaks_at: Floats


def _direction(canvas: Canvas, axes: Floats, column: int) -> Floats:
    """Where a positive value is drawn."""
    y, z = axes[..., 1, :], axes[..., 2, :]
    if column in (0, 3):
        flat = canvas.system.normal is not None and (np.abs(z @ canvas.normal) > 1e-6).any()
        return canvas.beside(axes[..., 0, :]) if flat else z
    return {1: y, 2: z, 4: -z, 5: -y}[column]


def force_diagram(canvas: Canvas, name: str, forces: Forces) -> list[Item]:
    """Nothing where the force is nil throughout."""
    kind = KINDS[name]
    sizes = np.abs(forces.peaks).max(axis=(0, 1))
    noise = 1e-7 * (sizes / np.repeat([1, canvas.structure.usual_length], 3)).max()
    peak = sizes[list(kind.columns)].max()
    if not peak > noise * (canvas.structure.usual_length if kind.measure == "moment" else 1):
        return []
    columns = [column for column in kind.columns if sizes[column] > 1e-3 * peak]
    astride = name == "Axial force"  # it acts on neither side
    scale = canvas.reach / peak * (0.4 if astride else 1)
    twisted = canvas.structure.axis.curved[canvas.pieces.member] & (canvas.system.normal is None)
    items: list[Item] = []
    sides: tuple[tuple[Role, int], ...] = ("negative", -1), ("positive", 1)
    for curves, (role, sign) in zip(forces.curves, sides, strict=True):
        for column in columns:
            heights = sign * scale * curves[..., column] - 1e-6 * canvas.reach
            outwards = sign * _direction(canvas, canvas.axes, column)
            legend = getattr(kind, role) if column == columns[0] else ""
            base = canvas.points - astride / 2 * outwards * np.maximum(heights, 0)[..., None]
            points, counts = _lobes(base, outwards, heights, twisted)
            items.append(Areas(role, points, name, legend, sizes=counts))
    return items + _peak_labels(canvas, name, forces, columns, scale)


def _lobes(base: Floats, outwards: Floats, heights: Floats, twisted: Bools) -> tuple[Floats, Ints]:
    """One polygon for each stretch of a piece on which the height is positive."""
    before, after = heights[:, :-1], heights[:, 1:]
    shown = (before > 0) | (after > 0)
    opens = shown & ((before <= 0) | twisted[:, None] | (np.arange(shown.shape[1]) == 0))
    piece, step = np.nonzero(shown)
    first = np.flatnonzero(opens[shown])
    steps = np.diff(np.r_[first, len(piece)])
    lobe, rank = ranks(2 * steps + 2)
    returning = rank > steps[lobe]
    station = step[first][lobe] + np.where(returning, 2 * steps[lobe] + 1 - rank, rank)
    piece, opening = piece[first][lobe], station == step[first][lobe]
    point, height = base[piece, station], heights[piece, station]
    # An end station beyond the zero crossing moves in to it, and is then needed only once.
    out = height <= 0
    inner = piece[out], station[out] + np.where(opening[out], 1, -1)
    point[out] += (base[inner] - point[out]) * (height[out] / (height[out] - heights[inner]))[
        :, None
    ]
    point += outwards[piece, station] * (np.maximum(height, 0) * returning)[:, None]
    kept = ~(out & returning)
    return point[kept], np.bincount(lobe[kept], minlength=len(first))


def _peak_labels(
    canvas: Canvas, name: str, forces: Forces, columns: list[int], scale: float
) -> list[Label]:
    members = np.arange(forces.peaks.shape[1])
    points, offsets, values = [], [], []
    for column in columns:
        value = forces.peaks[..., column]
        # A force that hardly changes along a member is labelled at its middle.
        curves, first = forces.curves[..., column], canvas.pieces.first
        change = np.abs(curves - value[:, canvas.pieces.member, None]).max(axis=2)
        even = np.maximum.reduceat(change, first, axis=1) <= 0.1 * np.abs(value)
        point, axes = canvas.locate(members, np.where(even, 0.5, forces.peaks_at[..., column]))
        offset = _direction(canvas, axes, column) * (scale * value)[..., None]
        shown = value * [[-1], [1]] * scale > 0.04 * canvas.reach
        points.append((point + offset * (column != 0))[shown])
        offsets.append(offset[shown])
        values.append(value[shown])
    found, measure = np.concatenate(values), KINDS[name].measure
    return canvas.labels(
        "note",
        name,
        np.vstack(points),
        np.vstack(offsets),
        found,
        lambda i: Quantity(found[i], measure),
        priority=2,
    )


def deflected_shape(canvas: Canvas, state: FrameState) -> list[Item]:
    layer, moved = "Deflection", canvas.sample(state.field.movements)
    size = norm(moved).ravel()
    if not size.max() > 1e-12 * canvas.structure.size:
        return []
    scale = 0.6 * canvas.reach / size.max()
    shape, worst = canvas.points + scale * moved, size.argmax(keepdims=True)
    where, outwards = shape.reshape(-1, 3)[worst], moved.reshape(-1, 3)[worst]
    text = Quantity(size.max(), "small length")
    return [
        Lines.of("displaced", shape, layer, f"Deflected shape, × {format_number(scale, 2)}"),
        *canvas.labels(
            "displaced", layer, where, outwards, size[worst], lambda _: text, priority=2
        ),
    ]


def pressure_line(canvas: Canvas, state: FrameState) -> list[Item]:
    """In the compressed members (only the curved ones, if any), as far as it stays near."""
    line = state.pressure_line(at=(at := np.linspace(0, 1, 49)))
    base = canvas.locate(canvas.pieces.members[:, None], at)[0]
    shown = (state.forces(at=at)[..., 0] < 0) & (norm(line - base) < 0.3 * canvas.structure.size)
    curved = canvas.structure.axis.curved
    shown &= (curved | ~curved.any())[:, None]
    opens = shown & ~np.c_[np.zeros(len(shown), dtype=bool), shown[:, :-1]]
    run = np.cumsum(opens[shown]) - 1
    sizes = np.bincount(run)
    points = line[shown][sizes[run] > 1]
    return [Lines("thrust", points, "Line of pressure", "Line of thrust", sizes=sizes[sizes > 1])]


def mechanism(canvas: Canvas, mode: Floats) -> list[Item]:
    """The frame as it moves, with an arrow on each node that moves far."""
    layer, structure, pieces = "Mechanism", canvas.structure, canvas.pieces
    first, last = np.moveaxis(carried(mode[structure.ends], structure.offsets), 1, 0)
    axis, member = structure.axis, pieces.member[:, None]
    # Each member turns with its chord, and a curve about its chord too.
    turn = cross(axis.chord, last[:, :3] - first[:, :3]) / axis.span[:, None] ** 2
    turn += axis.axes[:, 0] * dot(first[:, 3:], axis.axes[:, 0])[:, None]
    moved = first[member, :3] + cross(turn[member], canvas.points - axis.start[member])
    size, shifts = norm(moved).max(), norm(mode[:, :3])
    if size < 1e-5 * structure.usual_length * norm(mode[:, 3:]).max():
        spins = norm(mode[:, 3:])
        nodes = structure.nodes[spins > 0.01 * spins.max()]
        return [Markers("displaced", nodes, layer, "Mechanism: these nodes spin", symbol="cross")]
    scale, far = 0.8 * canvas.reach / size, shifts > 0.2 * size
    tails = structure.nodes[far]
    return [
        Lines.of("displaced", canvas.points + scale * moved, layer, "Mechanism"),
        canvas.arrows("displaced", tails, tails + scale * mode[far, :3], layer),
    ]
