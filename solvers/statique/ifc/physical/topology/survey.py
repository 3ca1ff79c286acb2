"""The shapes of a model, read once and handed out afresh for each check of it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from statique.core.progress import Progress
from statique.ifc.physical.topology.kinds import WEIGHT, sort_of
from statique.ifc.physical.topology.layout import Layout
from statique.ifc.physical.topology.parts import Part, read_parts
from statique.ifc.reading.findings import Entity, part_of
from statique.ifc.reading.model import Model

_State = list[dict[str, Any]]


class Survey:
    """A check marks the parts with its doubts and faults, so each starts from a saved state."""

    def __init__(self, model: Model, products: Sequence[Entity], progress: Progress) -> None:
        self.parts = read_parts(model, products, part_of(progress, 0.0, 0.8))
        self._settings, self._as_read = model.settings, self._saved()
        self._made_of = [part for part in self.parts if part.substance.name]
        progress(0.8, "Finding what rests on what")
        self._layout = Layout(model, self.parts)
        self._laid_out = self._saved()

    def layout(self, model: Model) -> Layout:
        """What rests on what is found again only if the settings change the kind of a part."""
        self._restore(self._as_read)
        changed = self._sorted_anew(model)
        if not changed:
            self._restore(self._laid_out)
        for part in self._made_of:
            part.substance = model.material(part.entity)
        if changed:
            return Layout(model, self.parts, self._layout.blocks)
        self._layout.model = model
        return self._layout

    def _sorted_anew(self, model: Model) -> bool:
        """Walls may be given a kind, and given finishes stand for the coverings."""
        given, before, changed = model.settings, self._settings, False
        for part in self.parts:
            if part.kind == "wall" and given.kinds != before.kinds:
                forced = model.forced_kind(part.entity) == "wall" and not part.sort.forced
                if forced:
                    part.sort, changed = replace(part.sort, forced=True, marked=True), True
            elif part.kind == WEIGHT and given.finishes != before.finishes:
                sort = sort_of(model, part.entity, True)
                if sort.kind == "skip":
                    part.sort, part.solid, changed = sort, None, True
        return changed

    def _saved(self) -> _State:
        return [_own(part) for part in self.parts]

    def _restore(self, state: _State) -> None:
        for part, saved in zip(self.parts, state, strict=True):
            vars(part).update(saved, doubts=dict(saved["doubts"]), shared={})


def _own(part: Part) -> dict[str, Any]:
    return {**vars(part), "doubts": dict(part.doubts)}
