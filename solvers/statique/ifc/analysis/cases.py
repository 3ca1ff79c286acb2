"""The load cases and combinations that the frame is solved for: the file's, then what it lacks."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from statique.frames import Combination, CombinationFactors, LoadCase
from statique.frames.inputs.combinations import generate, guess_kind
from statique.ifc.analysis.actions import Forces, Run, spread
from statique.ifc.analysis.groups import Groups
from statique.ifc.analysis.items import Items
from statique.ifc.analysis.loading import DOWN, Loading, target_of
from statique.ifc.analysis.skeleton import Skeleton
from statique.ifc.analysis.surfaces import Tributaries, covered, sampled
from statique.ifc.reading.doubts import Cause
from statique.ifc.reading.findings import unique_name


@dataclass(eq=False)
class Cases:
    """`foreign` holds the step ids of items that belong to other analysis models."""

    items: Items
    skeleton: Skeleton
    tributaries: Tributaries
    groups: Groups
    foreign: Collection[int]
    loadings: list[Loading] = field(default_factory=list)
    kinds: dict[str, str] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._names = set(self.groups.names)
        self._read_file()
        self._add_own_weight()
        self._add_given()

    def _new(self, name: str, kind: str | None) -> Loading:
        self.loadings.append(Loading(name, self.items, self.skeleton, self.tributaries))
        if kind is not None:
            self.kinds[name] = kind
        return self.loadings[-1]

    def _weigh(self, loading: Loading, gravity: np.ndarray) -> None:
        loading.add_weight(gravity, self.items.members.values(), self.items.surfaces.values())

    def _read_file(self) -> None:
        for case in self.groups.cases:
            loading = self._new(case.name, case.kind)
            if any(case.gravity):
                self._weigh(loading, self.items.topology.axes @ case.gravity)
            for action, factor in case.actions.items():
                target = target_of(action)
                if target is None or target.id() not in self.foreign:
                    loading.add_action(action, factor)
            if case.kind is None and loading.loads:
                weight_alone = loading.weighs and not case.actions
                kind = "permanent" if weight_alone else guess_kind(case.name, loading.loads)
                self.kinds[case.name] = kind
                self.items.model.assume(f"The load case {case.name!r} is taken as {kind}.")

    def _add_own_weight(self) -> None:
        if any(loading.weighs for loading in self.loadings):
            return
        made_of = [member.substance for member in self.items.members.values()]
        loaded = any(loading.loads for loading in self.loadings)
        if loaded and all(substance.unit_weight is None for substance in made_of):
            return  # each material already says that its weight is missing
        self._weigh(self._new(unique_name("Own weight", self._names), "permanent"), DOWN)
        self.items.model.assume("No load case of the file holds the self-weight, so it is added.")

    def _add_given(self) -> None:
        settings = self.items.model.settings
        slabs = [surface for surface in self.items.surfaces.values() if surface.kind == "slab"]
        given = (
            ("Finishes", "permanent", settings.finishes, None),
            ("Imposed", "imposed", settings.imposed, settings.line_load),
            ("Snow", "snow", settings.snow, None),
        )
        for name, kind, pressure, line_load in given:
            if not (pressure or line_load):
                continue
            loading = self._new(unique_name(name, self._names), kind)
            for slab in slabs if pressure else ():
                points, areas = sampled(slab.faces)
                if kind != "permanent":
                    areas = areas * (0, 0, 1)
                if kind == "snow":
                    areas[covered(points, [face for other in slabs for face in other.faces])] = 0
                loading.add_forces(spread(points, areas, DOWN * (pressure or 0.0)), slab.entity)
            busy = {member for slab in slabs for member in self.tributaries.carrying(slab)}
            for member in self.items.members.values() if line_load else ():
                if member.kind == "beam" and member not in busy:
                    each = DOWN * (line_load or 0.0)
                    run = Run(0.0, member.path.length, each, each)
                    loading.add_forces(Forces(runs=(run,), path=member.path), member.entity)
            if not loading.total.any():
                self.missing.append(
                    f"the {name.lower()} load of the settings has no slab to act on"
                )
        if settings.wind:
            self.missing.append("the wind of the settings is not applied to an analysis model")

    def load_cases(self) -> dict[str, LoadCase]:
        return {
            loading.name: LoadCase(loading.loads, self.kinds[loading.name])
            for loading in self.loadings
            if loading.loads
        }

    def combinations(self, cases: dict[str, LoadCase]) -> list[Combination] | None:
        """The file's own, and what is needed to leave no case or limit state unchecked."""
        self.missing += [f"the combination {n!r} has no factors" for n in self.groups.unread]
        if self.groups.rests_on_order:
            cause = "only the order of the file says which load case each factor belongs to"
            fix = "number the cases 1, 2, 3... in their Description"
            self.missing.append(Cause("load", "either", cause, fix)())
        own = [
            Combination(c.name, factors, c.limit_state)
            for c in self.groups.combinations.values()
            if (factors := {name: f for name, f in c.factors.items() if name in cases})
        ]
        if not own:
            return None
        states = {combination.limit_state for combination in own}
        if "ultimate" not in states:
            self.items.model.assume("The file has no ultimate combination, so EN 1990's are added.")
            return own + list(_generated(cases, cases))
        if "characteristic" not in states:
            self.items.model.assume(
                "The file has no serviceability combination, so its ultimate ones are run "
                "unfactored too."
            )
            sets = {tuple((k, np.sign(f)) for k, f in c.factors.items()): c.name for c in own}
            own += [Combination(f"SLS: {n}", dict(s), "characteristic") for s, n in sets.items()]
        own += self._with_added(own, cases)
        used = {name for c in own if c.limit_state == "ultimate" for name in c.factors}
        own += self._perhaps_ultimate(own)
        permanent = [name for name in cases if name in used and not cases[name].is_variable]
        for name in (name for name in cases if name not in used):
            self.missing.append(f"the load case {name!r} is in no ultimate combination of the file")
            found = _generated(cases, [*permanent, name])
            own += [c for c in found if name in c.factors and c.limit_state == "ultimate"]
        return own

    def _perhaps_ultimate(self, own: list[Combination]) -> list[Combination]:
        """0.9 G + W has no factor above 1, yet is for strength; nor may service break anything."""
        ultimate = [c.factors for c in own if c.limit_state == "ultimate"]

        def is_covered(factors: Mapping[str, float]) -> bool:
            return any(
                other.keys() == factors.keys()
                and all(other[k] / f >= 1 for k, f in factors.items())
                for other in ultimate
            )

        return [
            Combination(f"ULS: {c.name}", c.factors, "ultimate")
            for c in own
            if c.limit_state != "ultimate" and not is_covered(c.factors)
        ]

    def _with_added(self, own: list[Combination], cases: dict[str, LoadCase]) -> list[Combination]:
        """The file's combinations again, with the cases that the file lacks at their full value."""
        added, usual = [n for n in cases if n not in self.groups.names], CombinationFactors()
        if not added:
            return []
        self.items.model.assume(
            f"Each combination of the file is also run with {', '.join(added)}, factored by "
            f"{usual.permanent:g} if permanent and {usual.variable:g} if variable."
        )
        factors = {n: usual.variable if cases[n].is_variable else usual.permanent for n in added}
        return [
            Combination(
                f"{c.name} + {' + '.join(added)}",
                {
                    **c.factors,
                    **(factors if c.limit_state == "ultimate" else dict.fromkeys(added, 1)),
                },
                c.limit_state,
            )
            for c in own
        ]


def _generated(cases: dict[str, LoadCase], names: Collection[str]) -> tuple[Combination, ...]:
    return generate({name: cases[name] for name in names}, CombinationFactors())
