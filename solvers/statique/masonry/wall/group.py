"""A wall of several sections, each checked as a long wall of its own, with one verdict.

If each stands alone, so does the whole. The converse does not hold: a weak stretch may lean on
its neighbours, and a leg on its returns. Such a failure rules out a pass and is no failure.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace

import numpy as np

from statique.core.arrays import Floats
from statique.core.checks import format_utilisation, severity
from statique.core.drawing import Drawing, Label
from statique.core.errors import InputError
from statique.core.notes import Note, Notes
from statique.masonry.wall.model import Wall
from statique.masonry.wall.openings import Opening
from statique.masonry.wall.picture import picture
from statique.masonry.wall.result import WallResult

_HALF_TURN = np.diag([-1.0, -1.0, 1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Section:
    """A cross-section (x, z) of a leg, which `placement` puts in the axes of the whole.

    length, openings   those of its leg
    is_main            whether it stands for its leg, so that its failure is the leg's
    is_helped          whether returns or buttresses may hold its leg against side loads
    recesses           the rectangles in which it is thinner than the main one
    """

    name: str
    outline: Floats
    length: float | None = None
    openings: tuple[Opening, ...] = ()
    placement: Floats = field(default_factory=lambda: np.eye(4))
    leg: int = 1
    is_main: bool = True
    is_helped: bool = False
    recesses: tuple[Opening, ...] = ()

    def shifted(self, x: float) -> "Section":
        """In the same place, with `x` added to its coordinates."""
        placement = self.placement.copy()
        placement[:3, 3] -= x * placement[:3, 0]
        return replace(self, outline=np.add(self.outline, (x, 0)), placement=placement)

    def flipped(self) -> "Section":
        """As it is in a whole that is seen from the other end."""
        placement = _HALF_TURN @ self.placement @ _HALF_TURN
        return replace(self, outline=self.outline * (-1, 1), placement=placement)

    def reversed(self, main: "Section") -> "Section":
        """In the same place, with its other face as the back."""
        x = main.outline[:, 0]
        turned = replace(
            self, outline=self.outline * (-1, 1), placement=self.placement @ _HALF_TURN
        )
        name = f"{self.name}, from behind"
        return replace(turned.shifted(x.min() + x.max()), name=name, leg=-self.leg, is_main=False)

    def fitted(self, openings: Sequence[Opening]) -> list[Opening]:
        """As much of some openings as lies within its height."""
        height = float(np.ptp(self.outline[:, 1]))
        low = (each for each in openings if each.sill < 0.999 * height)
        return [replace(each, height=min(each.height, height - each.sill)) for each in low]


@dataclass(frozen=True, eq=False, kw_only=True)
class WallGroupResult(WallResult):
    """The checks are those of all the `sections`; the figures, those of the worst, given first."""

    sections: tuple[tuple[Section, WallResult], ...]

    def drawing(self) -> Drawing:
        """Only the worst section has its figures written by it."""
        worst, *others = (picture(one).placed(section.placement) for section, one in self.sections)
        more = (item for each in others for item in each.items if not isinstance(item, Label))
        return self.coloured(worst.adding(more))

    def figures(self) -> tuple[tuple[str, Drawing], ...]:
        return tuple((s.name.capitalize(), self.coloured(picture(r))) for s, r in self.sections)


class WallGroup:
    """`like` is the first section's wall. The others have its materials, loads and ground."""

    def __init__(self, like: Wall, sections: Sequence[Section]) -> None:
        self.like, self.sections = like, sections

    def check(self) -> WallResult:
        first = self.sections[0]
        is_plain = first.is_main and not first.is_helped and np.allclose(first.placement, np.eye(4))
        if is_plain and len(self.sections) == 1:
            return self.like.check()
        notes, found = Notes(), dict[Section, WallResult | InputError]()
        for leg in dict.fromkeys(section.leg for section in self.sections):
            found |= self._leg([each for each in self.sections if each.leg == leg], notes)
        ranked = []
        for section, result in found.items():
            if isinstance(result, InputError):
                cause = f"a section cannot be checked: {str(result).removeprefix('Wall: ')}"
                notes.missing.append(Note("geometry", cause.rstrip("."), section.name))
                continue
            kept = result
            if result.provisional == "fail" and not _is_sure(section, result.wall):
                notes.missing.append(_would_fail(section, result))
                kept = replace(
                    result, checks=tuple(c for c in result.checks if c.verdict != "fail")
                )
            lead = f"{section.name}: " * bool(section.name)
            notes.take(
                replace(
                    kept, checks=tuple(replace(c, location=lead + c.location) for c in kept.checks)
                )
            )
            ranked.append(
                (
                    (kept.provisional != "fail", *severity(result.provisional, result.utilisation)),
                    section,
                    result,
                )
            )
        parts = tuple(
            (section, result) for _, section, result in sorted(ranked, key=lambda r: r[0])
        )
        if len(parts) > 1:
            where = parts[0][0].name or "the main one"
            each_alone = f"{len(parts)} sections are checked, each alone."
            notes.assumptions.append(f"{each_alone} The figures are of the worst: {where}.")
        doubts = {each.key: each for _, result in parts for each in result.doubts}
        worst = {each.name: getattr(parts[0][1], each.name) for each in fields(WallResult)}
        worst |= notes.lists() | {"doubts": tuple(doubts.values())}
        return WallGroupResult(**worst, sections=parts)

    def _leg(self, sections: list[Section], notes: Notes) -> dict[Section, WallResult | InputError]:
        """A recess too weak for its share may be taken as an opening, if it holds nothing back."""
        found = {each: self._tried(each, ()) for each in sections}
        weak = [each for each in sections if each.recesses and not _stands(found[each])]
        if not weak or self.like.soil or self.like.has_water:
            return found
        holes = [hole for each in weak for hole in each.recesses]
        without = {each: self._tried(each, holes) for each in sections if each not in weak}
        if not all(map(_stands, without.values())):
            return found
        notes.assumptions.append("A recess too thin to carry its share is taken as an opening.")
        notes.not_checked.append("The thin back of a recess, under side loads.")
        return without

    def _tried(self, section: Section, holes: Sequence[Opening]) -> WallResult | InputError:
        first, like = self.sections[0], self.like
        if section is first and not holes:
            return like.check()
        given = like.openings[len(first.fitted(first.openings)) :] if abs(section.leg) == 1 else ()
        openings = section.fitted([*section.openings, *given, *holes])
        try:
            return replace(
                like, outline=section.outline, length=section.length, openings=openings
            ).check()
        except InputError as error:
            return error


def _stands(result: WallResult | InputError) -> bool:
    return isinstance(result, WallResult) and result.provisional != "fail"


def _is_sure(section: Section, wall: Wall) -> bool:
    if not (section.is_main and section.is_helped):
        return section.is_main
    sheltered = replace(
        wall,
        soil=None,
        ground=None,
        ground_level=None,
        layers=(),
        surcharges=(),
        water_level=None,
        front_water_level=None,
        side_pressure=0.0,
        wind=None,
        acceleration=0.0,
    )
    return sheltered.check().provisional == "fail"


def _would_fail(section: Section, result: WallResult) -> Note:
    helper = "its returns or buttresses" if section.is_main else "the wall beside it"
    used = format_utilisation(result.utilisation)
    cause = (
        f"a section fails alone ({used}: {result.reason}), and help from {helper} is not counted"
    )
    return Note("rule", cause, section.name, "thicken it, or sketch it to check it alone")
