"""What every checked structure is in a document: inputs, a verdict and its last drawing."""

import math
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, TypeVar

import FreeCAD

from statique.core import earning
from statique.core.assumed import Assumed
from statique.core.checks import format_utilisation
from statique.core.drawing import Drawing
from statique.core.errors import InputError, SolveError, StatiqueError
from statique.core.notes import Note
from statique.core.result import Result, Study
from statique.core.roles import Role
from statique_freecad.objects import freshness, origins, stored_drawing
from statique_freecad.objects.defaults import user_default
from statique_freecad.objects.proxy import HIDDEN, NEWER, OUTPUT, READ_ONLY, Proxy, add_property
from statique_freecad.objects.reading import M, Reading, varied
from statique_freecad.objects.stored_drawing import Picture
from statique_freecad.objects.wind_fields import WIND_PROPERTIES
from statique_freecad.readers.shapes import container_placement
from statique_freecad.resources import tr

R = TypeVar("R", bound=Result)

_OUTPUTS = (
    ("String", "Verdict", "pass, fail or unchecked."),
    ("String", "Provisional", "The verdict on the usual values of what is assumed."),
    ("StringList", "Questions", "What would settle an unchecked verdict."),
    ("Float", "Utilisation", "The largest ratio of demand to capacity."),
    ("String", "Reason", "Why the verdict is what it is."),
    ("StringList", "Assumptions", "Every default or guess that was used."),
    ("StringList", "NotChecked", "What lies outside the model."),
    ("StringList", "Warnings", "What deserves a second look."),
)
_KEPT = (
    ("StringList", "ToggledLayers", "Layers switched by the user."),
    ("String", "DrawingData", "The last drawing."),
)


@dataclass(frozen=True, eq=False)
class Solution:
    """A result and where it stands. `placement` takes its coordinates to global ones.

    `meanings` says, by property, what a value now stands for where it does not say so itself.
    The other fields replace the result's own drawing, and the colour and words of its verdict.
    """

    result: Result
    placement: Any = field(default_factory=FreeCAD.Placement)
    drawing: Drawing | None = None
    role: Role | None = None
    badge: str = ""
    headline: str = ""
    meanings: Mapping[str, str] = field(default_factory=dict)


class Analysis(Proxy):
    """The proxy of a checked structure. A subclass lists its `fields` and writes `solve`."""

    needs_source: ClassVar[bool] = True
    properties_of: ClassVar[Mapping[str, str]] = {"outline": "Sources"}
    """The property that gives each argument of the solver, where their names differ."""
    result_type: ClassVar[type[Result]] = Result

    error: StatiqueError | None = None
    _solved: tuple[str, Solution] | None = None

    @property
    def is_study(self) -> bool:
        return issubclass(self.result_type, Study)

    def solve(self, obj: Any) -> Solution:
        """Reads `obj.Sources` and `self.values(obj)`, and checks the model. Alters nothing."""
        raise NotImplementedError

    def suggest(self, obj: Any) -> dict[str, Any]:
        """First values, in SI, that suit the source. They count as assumed."""
        return {}

    def read(self, obj: Any) -> dict[str, Any]:
        """The values, in SI, that the source now states. What the user gave overrules them."""
        return {}

    def view_provider(self) -> Any:
        from statique_freecad.views.analysis import AnalysisView

        return AnalysisView()

    def starting_values(self, obj: Any) -> list[dict[str, Any]]:
        preferred = {each.name: user_default(self.kind, each) for each in self.fields}
        try:
            suggested = self.suggest(obj)
        except StatiqueError:  # its source is gone or broken
            suggested = {}
        return [*super().starting_values(obj), preferred, suggested]

    def earned(
        self,
        obj: Any,
        assumed: Mapping[str, Assumed],
        check: Callable[[Any], R],
        probe: Callable[[Any], Result] | None = None,
    ) -> R:
        """`check` on the object's values, with a verdict that holds over all that is `assumed`.

        `probe` is a cheaper check for the ends, if there is one. Both take the values, with the
        assumed ones changed, and may be called later: they must not read the document.
        """
        given = self.values(obj)

        def with_changes(changes: Mapping[str, Any]) -> Result:
            return (probe or check)(varied(given, assumed, changes))

        as_held = (
            key
            for key, each in assumed.items()
            if not each.is_guess and each.usual == getattr(given, key, None)
        )
        usual = check(varied(given, assumed, {})).noting(*self.defaults_used(obj, *as_held))
        return earning.earned(usual, assumed, with_changes)

    def checked_reading(
        self,
        obj: Any,
        reading: Reading[M],
        check: Callable[[M], R],
        probe: Callable[[M], Result] | None = None,
    ) -> R:
        """As `earned`, with functions of the model."""

        def as_read(run: Callable[[M], Any], given: Any) -> Any:
            result = run(reading.build(given)).undermined_by(*reading.missing)
            for each in reading.compared:
                result = each.applied(result)
            return result.doubting(*reading.left_out)

        checks = partial(as_read, check), partial(as_read, probe or check)
        result: R = self.earned(obj, reading.assumed, *checks)
        return result.noting(*reading.notes)

    def defaults_used(self, obj: Any, *names: str) -> list[str]:
        """An assumption for each of the named fields that nobody gave."""
        return [
            f"{each.label} {each.as_typed(each.read(obj))} is the default."
            for each in self.fields
            if each.name in names and origins.is_assumed(obj, each.name)
        ]

    def install(self, obj: Any) -> None:
        tip = "The sketches or objects checked."
        add_property(obj, "LinkListGlobal", "Sources", "Structure", tip)
        super().install(obj)
        for kind, name, tip in _OUTPUTS:
            add_property(obj, kind, name, "Result", tip, READ_ONLY | OUTPUT)
        for kind, name, tip in _KEPT:
            add_property(obj, kind, name, "Result", tip, HIDDEN | OUTPUT)
        obj.setEditorMode("Placement", 2)
        freshness.watch()

    def restored(self, obj: Any) -> None:
        parts = (obj, *getattr(obj, "Attachments", ()))
        if any(each.Schema > getattr(each.Proxy, "schema", 0) for each in parts):
            self.withdraw(obj, NEWER)
        elif any(each.Proxy.migrated for each in parts):
            self.execute(obj)  # FreeCAD forgets a touch that is given while a document opens
        if FreeCAD.GuiUp:
            from statique_freecad.views import watching

            watching.watch()
            watching.refresh_soon()

    def execute(self, obj: Any) -> None:
        try:
            solution = self._guarded_solve(obj)
            self._publish(obj, solution)
            self.error = None
        except Exception as error:
            self.error = explained(error, obj)
            self.withdraw(obj, str(self.error))
            FreeCAD.Console.PrintWarning(f"{self.error}\n")

    def solution(self, obj: Any) -> Solution:
        """The solution of the object as it now stands; raises the error that prevents one."""
        if freshness.is_stale(obj):
            freshness.recompute(obj.Document, [obj])
        if reason := freshness.blocked(obj):
            raise explained(InputError(reason), obj)
        if self._solved is None or self._solved[0] != obj.DrawingData:
            try:
                self._solved = obj.DrawingData, self._guarded_solve(obj)
            except Exception as error:
                raise explained(error, obj) from None
            # The saved verdict may be that of another release, which has since been corrected.
            if self._solved[1].result.verdict != obj.Verdict:
                self._publish(obj, self._solved[1])
                obj.purgeTouched()
        return self._solved[1]

    def withdraw(self, obj: Any, reason: str) -> None:
        """Leaves no verdict and no colours."""
        self._solved = None
        obj.Verdict, obj.Utilisation, obj.Reason = "unchecked", math.nan, reason
        obj.Provisional = "unchecked"
        obj.Questions = obj.Assumptions = obj.NotChecked = obj.Warnings = []
        headline = f"{tr('UNCHECKED')}: {reason.removeprefix(obj.Label + ': ')}"
        picture = Picture(Drawing(), "unchecked", tr("UNCHECKED"), headline)
        obj.Shape = stored_drawing.line_work(picture.drawing)
        obj.DrawingData = stored_drawing.encode(picture)

    def _guarded_solve(self, obj: Any) -> Solution:
        self.refuse_newer(obj)
        if self.needs_source and not obj.Sources:
            raise InputError(tr("its source is gone. Undo the deletion, or set Sources again."))
        if broken := freshness.broken_source(obj):
            raise InputError(broken)
        self._follow_source(obj)
        solution = self.solve(obj)
        solution = replace(solution, result=solution.result.rekeyed(self._property_of))
        if own := tuple(_accepted(obj, solution.meanings)):
            accepted = tuple(dict.fromkeys((*own, *solution.result.accepted)))
            return replace(solution, result=replace(solution.result, accepted=accepted))
        return solution

    def _follow_source(self, obj: Any) -> None:
        """What was read changes with the source, and is assumed again once that is silent."""
        stated = self.read(obj)
        for each in self.fields:
            held = origins.origin(obj, each.name)
            if each.name in stated and held in ("read", "assumed"):
                if held == "assumed" or not each.holds(obj, stated[each.name]):
                    origins.write(obj, each, stated[each.name], "read")
            elif held == "read":
                origins.write(obj, each, user_default(self.kind, each), "assumed")

    def _property_of(self, key: str) -> str:
        """The solver asks for "top_load", and the user types TopLoad."""
        name = "".join(word[:1].upper() + word[1:] for word in key.split("_"))
        found = any(each.name == name for each in self.fields)
        return self.properties_of.get(key, name if found else WIND_PROPERTIES.get(key, key))

    def _publish(self, obj: Any, solution: Solution) -> None:
        found = solution.result
        drawing = found.drawing() if solution.drawing is None else solution.drawing
        picture = Picture(
            drawing,
            "unchecked" if found.verdict == "unchecked" else solution.role or found.verdict,
            solution.badge or badge(found.verdict, found.provisional, found.utilisation),
            solution.headline or found.headline,
        )
        obj.Verdict, obj.Utilisation, obj.Reason = found.verdict, found.utilisation, found.reason
        obj.Provisional = found.provisional
        obj.Questions = [f"{each.key}: {each.spelled(wait=False)}" for each in found.questions]
        obj.Assumptions, obj.Warnings = list(found.assumptions), list(found.warnings)
        obj.NotChecked = [*found.missing, *found.not_checked]
        obj.Shape = stored_drawing.line_work(drawing.without(hidden_layers(obj, drawing)))
        obj.Placement = container_placement(obj).inverse().multiply(solution.placement)
        obj.DrawingData = stored_drawing.encode(picture)
        self._solved = obj.DrawingData, solution


def badge(verdict: str, provisional: str, utilisation: float) -> str:
    """The verdict in a word or two."""
    if provisional == "unchecked":
        return tr("UNCHECKED")
    word = tr(verdict) if verdict != "unchecked" else tr("would {}").format(tr(provisional))
    return f"{word.upper()} {format_utilisation(utilisation)}"


def _accepted(obj: Any, meanings: Mapping[str, str]) -> Iterator[Note]:
    """Its own accepted values, and those of the loads, supports and checks that it is made of."""
    parts = (each for each in obj.OutList if isinstance(getattr(each, "Proxy", None), Proxy))
    for owner in dict.fromkeys((obj, *parts)):
        lead = "" if owner is obj else f'"{owner.Label}", '
        for each in owner.Proxy.fields:
            meaning = meanings.get(each.name) if owner is obj else None
            if origins.is_accepted_as(owner, each.name, meaning):
                shown = meaning or each.shown(each.read(owner))
                yield Note("other", (f"{lead}{each.label}: ", shown))


def hidden_layers(obj: Any, drawing: Drawing) -> set[str]:
    return set(drawing.optional) ^ set(obj.ToggledLayers)


def explained(error: Exception, obj: Any) -> StatiqueError:
    """Any error as one for the user, under the names of the object and its sources."""
    names = ", ".join(f'"{source.Label}"' for source in obj.Sources[:3])
    owner = f"{obj.Label} of {names}" if names else obj.Label
    if not isinstance(error, StatiqueError):
        FreeCAD.Console.PrintLog("".join(traceback.format_exception(error)))
        cause = tr("Statique met a fault of its own. Please report it with this document")
        error, fault = SolveError(f"{cause} ({type(error).__name__}: {error})."), error
        error.__cause__ = fault
    message = str(error).removeprefix(f"{owner}: ").removeprefix(obj.Proxy.kind + ": ")
    named = type(error)(f"{owner}: {message.removeprefix(': ')}")
    named.__cause__ = error.__cause__
    return named


def result(obj: Any) -> Any:
    """The solver's result behind a Statique object, recomputed first if it is out of date."""
    if not freshness.is_analysis(obj):
        name = getattr(obj, "Label", repr(obj))
        raise InputError(
            tr("{} is no Statique check. Give one that add_vault or its like made.").format(name)
        )
    return obj.Proxy.solution(obj).result
