"""What every masonry check takes from the material of IFC or Arch elements."""

from dataclasses import replace
from typing import Any

from statique.core.assumed import Assumed
from statique.core.notes import Note
from statique.core.usual_values import MASONRY_WEIGHT
from statique.ifc.reading.material_names import is_unusual, read_name
from statique_freecad.objects.analysis import Analysis, Solution
from statique_freecad.readers.substances import material_name, weight_and_strength

_OF_A_MATERIAL = ("UnitWeight", "Strength")
_NO_MASONRY = {"timber", "glulam", "steel", "aluminium", "cast iron", "wrought iron", "iron"}


class MasonryAnalysis(Analysis):
    def read(self, obj: Any) -> dict[str, Any]:
        """Only where all the sources agree, since one masonry serves for them all."""
        first, *others = _materials(obj) or [None]
        if first is None or others:
            return {}
        from statique.ifc.physical.structures.walls import SAFETY

        values = first[0], first[1] / SAFETY
        return {name: value for name, value in zip(_OF_A_MATERIAL, values, strict=True) if value}

    def assumed(self, obj: Any, *names: str) -> dict[str, Assumed]:
        """The usual range is that of ordinary masonry, all of one kind."""
        assumed = super().assumed(obj, *names)
        open_to_it = assumed.keys() & _OF_A_MATERIAL
        if open_to_it and (len(_materials(obj)) > 1 or not all(map(_is_ordinary, _names(obj)))):
            assumed |= {name: replace(assumed[name], ends=None, checks=None) for name in open_to_it}
        return assumed

    def _guarded_solve(self, obj: Any) -> Solution:
        solution = super()._guarded_solve(obj)
        families = {read_name(name).family for name in _names(obj)}
        if not families or not families <= _NO_MASONRY:
            return solution
        cause = f"its material is {' and '.join(sorted(map(str, families)))}, and not masonry"
        note = Note("material", cause, remedy="check it as what it is, or change its material")
        result = solution.result.undermined_by(note)
        drawing = solution.drawing and result.coloured(solution.drawing)
        return replace(solution, result=result, drawing=drawing, badge="")


def _names(obj: Any) -> list[str]:
    return list(filter(None, map(material_name, obj.Sources)))


def _is_ordinary(name: str) -> bool:
    named = read_name(name)
    lightest = min(MASONRY_WEIGHT.ends or ())
    is_light = (named.unit_weight or lightest) < lightest
    return named.family in ("masonry", "concrete") and not (is_light or is_unusual(name))


def _materials(obj: Any) -> set[tuple[float, float] | None]:
    return {weight_and_strength(source) for source in obj.Sources}
