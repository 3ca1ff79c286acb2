"""What every masonry check takes from the material of IFC or Arch elements."""

from dataclasses import replace
from typing import Any

from statique.core.assumed import Assumed
from statique_freecad.objects.analysis import Analysis
from statique_freecad.readers.substances import weight_and_strength

_OF_A_MATERIAL = ("UnitWeight", "Strength")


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
        """Where the sources differ, one of them may lie outside the usual range."""
        assumed = super().assumed(obj, *names)
        open_to_it = assumed.keys() & _OF_A_MATERIAL
        if open_to_it and len(_materials(obj)) > 1:
            assumed |= {name: replace(assumed[name], ends=None, checks=None) for name in open_to_it}
        return assumed


def _materials(obj: Any) -> set[tuple[float, float] | None]:
    return {weight_and_strength(source) for source in obj.Sources}
