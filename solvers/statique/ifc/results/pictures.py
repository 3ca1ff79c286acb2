"""The pictures of all the structures of a model as one, each in its place."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from statique.core.checks import format_utilisation
from statique.core.drawing import Areas, Drawing, Item, Label, Lines
from statique.core.roles import VERDICT_ROLES
from statique.ifc.reading.findings import Structure

_SHOWN = (
    "", "Moment", "Hinges", "Supports", "Utilisation", "Ground", "Pressure",
    "Masonry", "Thrust zone",
)  # fmt: skip
"""The layers that a model of several structures shows at first, beside its lines of thrust."""

_FABRIC = ("", "Voussoirs", "Courses", "Masonry", "Utilisation")
_LABELLED = 6
"""Beyond so many structures, only the labels of the worst are drawn."""

_VERDICTS = {
    "pass": "Passes",
    "caution": "Passes",
    "fail": "Fails",
    "unchecked": "Unchecked",
    "doubtful": "Would fail, on assumed values",
}


def _placed(structure: Structure) -> Drawing:
    result = structure.result
    return result.coloured(result.drawing()).placed(structure.placement)


def diagrams(structures: Sequence[Structure]) -> Drawing:
    """`structures` are worst first."""
    if len(structures) == 1:
        return _placed(structures[0])
    items: list[Item] = []
    for rank, structure in enumerate(structures):
        crowded = rank > 0 and len(structures) > _LABELLED
        items += [i for i in _placed(structure).items if not (crowded and isinstance(i, Label))]
    drawing = Drawing(_merged(items))
    shown = {*_SHOWN, *(item.layer for item in drawing.items if item.role == "thrust")}
    return replace(drawing, optional=tuple(name for name in drawing.layers if name not in shown))


def overview(structures: Sequence[Structure]) -> Drawing:
    """Each structure in the colour of its verdict, and the first few named."""
    items: list[Item] = []
    for rank, structure in reversed(list(enumerate(structures))):
        fabric = list(_fabric(structure))
        items += fabric
        if fabric and rank < _LABELLED:
            points, result = np.vstack([item.points for item in fabric]), structure.result
            name = structure.name if len(structure.name) < 30 else f"…{structure.name[-28:]}"
            text = f"{name}: {format_utilisation(result.utilisation)}"
            top = (*points.mean(axis=0)[:2], points[:, 2].max())
            items.append(Label(result.verdict, np.array(top), text=text, priority=-rank))
    return Drawing(_merged(items))


def _fabric(structure: Structure) -> Iterator[Item]:
    """Members keep their own verdicts. Masonry takes that of the whole."""
    items = [item for item in _placed(structure).items if item.layer in _FABRIC]
    verdict = structure.result.verdict
    for item in items:
        if isinstance(item, Lines) and item.role in VERDICT_ROLES:
            yield replace(item, layer="", legend=_VERDICTS[item.role])
        elif isinstance(item, Areas) and item.role in (*VERDICT_ROLES, "body"):
            yield replace(item, role=verdict, layer="", legend=_VERDICTS[verdict])


def _merged(items: list[Item]) -> tuple[Item, ...]:
    """Like items as one, so that hundreds of walls stay a few items with one legend."""
    alike: dict[object, list[Any]] = {}
    for item in items:
        style = type(item), item.role, item.layer, item.legend, getattr(item, "symbol", None)
        joinable = hasattr(item, "sizes") or hasattr(item, "symbol")
        alike.setdefault(style if joinable else id(item), []).append(item)
    merged = []
    for first, *others in alike.values():
        names = [name for name in ("points", "sizes") if others and hasattr(first, name)]
        arrays = {n: np.concatenate([getattr(i, n) for i in (first, *others)]) for n in names}
        merged.append(replace(first, **arrays))
    return tuple(merged)
