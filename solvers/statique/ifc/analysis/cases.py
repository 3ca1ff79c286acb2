"""The load cases and combinations that the frame is solved for: the file's, then what it lacks."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from statique.core.arrays import Bools, Floats
from statique.frames import Combination, CombinationFactors, LoadCase
from statique.frames.inputs.combinations import generate, guess_kind, is_weight, states_kind
from statique.ifc.analysis.actions import Forces, Run, spread
from statique.ifc.analysis.groups import FileCase, Groups
from statique.ifc.analysis.implied import in_service, lasting, permanent_alone
from statique.ifc.analysis.items import Items, Surface
from statique.ifc.analysis.loading import DOWN, Loading, target_of
from statique.ifc.analysis.skeleton import Skeleton
from statique.ifc.analysis.surfaces import Tributaries, covered, sampled
from statique.ifc.reading import causes
from statique.ifc.reading.doubts import Cause, Doubt
from statique.ifc.reading.findings import unique_name
from statique.ifc.reading.names import matching_name
from statique.ifc.reading.rules import frame_ranges, imposed_kind, is_timber

_ON_FLOORS = ("imposed", "storage", "traffic", "roof")
_SLIVER = 0.05  # of a slab, which may show round a smaller one above and be no roof


@dataclass(eq=False)
class Cases:
    """`foreign` holds the step ids of items that belong to other analysis models.

    `open` holds the cases whose kind nobody gave, each with whether it may be permanent.
    """

    items: Items
    skeleton: Skeleton
    tributaries: Tributaries
    groups: Groups
    foreign: Collection[int]
    loadings: list[Loading] = field(default_factory=list)
    kinds: dict[str, str] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    open: dict[str, bool] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._names = set(self.groups.names)
        self._may_be_stored = False
        self._materials = [member.substance.material for member in self.items.members.values()]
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
            self.items.model.case_names.add(case.name)
            if loading.loads:
                self.kinds[case.name] = self._kind_of(case, loading)

    def _kind_of(self, case: FileCase, loading: Loading) -> str:
        model, kind = self.items.model, case.kind
        if key := matching_name(case.name, model.settings.cases):
            return model.settings.cases[key]
        if kind is None:
            kind = guess_kind(case.name, loading.loads)
            if loading.weighs and not case.actions:
                kind = "permanent"
            elif kind != "prestress" and not states_kind(case.name):
                self.open[case.name] = True
            model.assume(f"The load case {case.name!r} is taken as {kind}.")
        elif kind == "variable":
            self.open[case.name] = False
        if case.name in self.open and model.end:
            if not model.favourable:
                return "variable"
            # Always there, it may steady the frame. Else no kind is milder than a roof's, which
            # is brief and never accompanies another.
            stays = self.open[case.name] and model.end_of(causes.CASES) == "heavy"
            return "permanent" if stays else "roof"
        return self._imposed() if kind == "imposed" and case.name not in self.open else kind

    def _imposed(self) -> str:
        self._may_be_stored = True
        return str(imposed_kind(self.items.model))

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
        slabs, finishes, finished = self._slabs, settings.finishes, self._slabs
        if finishes is None and self.items.model.assumed_finishes:
            finished = self._without("permanent")
            finishes = self.items.model.assumed_finishes * bool(finished)
        given = (
            ("Finishes", "permanent", finishes, None, finished),
            ("Imposed", "imposed", settings.imposed, settings.line_load, slabs),
            ("Snow", "snow", settings.snow, None, slabs),
        )
        for name, kind, pressure, line_load, loaded in given:
            if not (pressure or line_load):
                continue
            own = self._imposed() if kind == "imposed" else kind
            loading = self._new(unique_name(name, self._names), own)
            for slab in loaded if pressure else ():
                points, areas = sampled(slab.faces)
                if kind != "permanent":
                    areas = areas * (0, 0, 1)
                if kind == "snow":
                    areas[self._covered(points)] = 0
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

    @property
    def _slabs(self) -> list[Surface]:
        return [surface for surface in self.items.surfaces.values() if surface.kind == "slab"]

    def _covered(self, points: Floats) -> Bools:
        return covered(points, [face for slab in self._slabs for face in slab.faces])

    def _is_open(self, slab: Surface) -> bool:
        points, areas = sampled(slab.faces, 400)
        plan = np.abs(areas[:, 2])
        return bool(plan[~self._covered(points)].sum() > _SLIVER * plan.sum())

    def _without(self, *kinds: str) -> list[Surface]:
        """The frame's slabs that no such case of the file loads, on them or on all their beams."""
        known = (each for each in self.loadings if each.name not in self.open)
        own = (each for each in known if self.kinds.get(each.name) in kinds)
        pressed = {key for loading in own for key in loading.pressed}
        return [
            slab
            for slab in self._slabs
            if slab.entity.id() not in pressed
            and any(m and m.entity.id() not in pressed for m in self.tributaries.carrying(slab))
        ]

    def doubts(self) -> Iterator[Doubt]:
        """The loads that nobody gave, and the ranges of the kinds."""
        settings, cases = self.items.model.settings, self.load_cases()
        variable = {name for name, case in cases.items() if case.is_variable}
        if settings.imposed is None and self._without(*_ON_FLOORS):
            yield causes.NO_IMPOSED()
        if settings.snow is None and any(map(self._is_open, self._without("snow"))):
            yield causes.NO_SNOW()
        if settings.finishes is None and self._without("permanent"):
            yield causes.NO_FINISHES()
        combined = any(c.limit_state == "ultimate" for c in self.groups.combinations.values())
        accompanied = len(variable) > 1 and not combined
        yield from frame_ranges(settings, self._materials, self._may_be_stored, accompanied)
        if combined and not any(map(is_timber, self._materials)):
            return  # the file's factors are all that a kind would set
        pushing = {name for name, case in cases.items() if not all(map(is_weight, case.loads))}
        # The ends try them all permanent, and all brief. One alone might steady the frame too.
        mixed = sum(self.open.values()) > 1 and pushing and not combined
        for name, may_stay in self.open.items():
            doubt = causes.OPEN_CASE(name, target=name)
            yield doubt
            if may_stay and mixed:
                yield causes.MAY_STEADY(name, target=name)

    def _mildest(self, cases: dict[str, LoadCase]) -> list[Combination] | None:
        """At the favourable end, a case that may be permanent has that smaller factor."""
        names = {name for name in cases if self.open.get(name) and cases[name].is_variable}
        if not names or not self.items.model.favourable:
            return None
        usual = CombinationFactors()
        share = usual.permanent / usual.variable
        return [
            replace(c, factors={n: f * (share if n in names else 1) for n, f in c.factors.items()})
            if c.limit_state == "ultimate"
            else c
            for c in _generated(cases, cases)
        ]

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
            return self._mildest(cases)
        states = {combination.limit_state for combination in own}
        if "ultimate" not in states:
            self.items.model.assume("The file has no ultimate combination, so EN 1990's are added.")
            return own + list(_generated(cases, cases))
        if unfactored := in_service(own, cases):
            lacks = "has no serviceability combination, so its ultimate ones are"
            if "characteristic" in states:
                lacks = "leaves loads out of its serviceability combinations, so ultimate ones are"
            self.items.model.assume(f"The file {lacks} run unfactored too.")
            own += unfactored
        own += self._with_added(own, cases)
        used = {name for c in own if c.limit_state == "ultimate" for name in c.factors}
        own += self._perhaps_ultimate(own)
        own += permanent_alone(own, cases)
        if "quasi-permanent" not in states and any(map(is_timber, self._materials)):
            own += lasting(own, cases)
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
