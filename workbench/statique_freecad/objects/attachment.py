"""What a support, hinge, section or load is in a document: inputs, and the picks that it is on.

It links to its sources and its frame links to it, so an edit of either recomputes the frame.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any, ClassVar

import FreeCAD

from statique import InputError
from statique_freecad.objects import origins
from statique_freecad.objects.creation import assign, undo_step
from statique_freecad.objects.frame_draft import Draft
from statique_freecad.objects.freshness import upstream
from statique_freecad.objects.proxy import HIDDEN, OUTPUT, READ_ONLY, Proxy, add_property
from statique_freecad.objects.unused import Unused
from statique_freecad.readers.anchors import Anchor, Outline, Pick
from statique_freecad.readers.sources import expanded, listed
from statique_freecad.resources import tr

_NOT_LISTED = 2


class Outlines(dict[str, Outline]):
    """Each source is read once for all that is attached to it."""

    def of(self, source: Any) -> Outline:
        if source.Name not in self:
            self[source.Name] = Outline(source)
        return self[source.Name]


class Attachment(Proxy):
    """The proxy. A subclass lists its `fields` and writes `apply`; lower `order` applies first."""

    order: ClassVar[int] = 1
    sizes: ClassVar[tuple[str, ...]] = ()
    """The fields that rule out a pass where they are typed and do not act."""

    def apply(self, given: Any, picks: list[Pick], draft: Draft) -> None:
        raise NotImplementedError

    def note_origins(self, obj: Any, picks: list[Pick], draft: Draft) -> None:
        """Called after `apply`, to tell the draft what of it was given and what is assumed."""

    def suggest(self, picks: list[Pick], properties: dict[str, Any]) -> dict[str, Any]:
        """First values, as typed in the console. What the user gave overrules them."""
        return {}

    def reads(self, given: Any, name: str) -> bool:
        """Whether a field counts, with the others as they are."""
        return True

    def unused(self, given: Any, picks: list[Pick]) -> Unused:
        unread = (each.name for each in self.fields if not self.reads(given, each.name))
        return dict.fromkeys(unread, "its Kind has no use for it")

    def refuse_unread(self, obj: Any, changes: dict[str, Any]) -> None:
        """A value that would be ignored must not look as if it acted. A load may be cleared."""
        given = SimpleNamespace(**vars(self.values(obj)) | changes)
        asked = (name for name, value in changes.items() if value or name not in self.sizes)
        if unread := [name for name in asked if not self.reads(given, name)]:
            raise InputError(
                tr(
                    "with Kind {!r} as it is set, {} would be ignored. Change Kind, or add "
                    "another {}."
                ).format(given.Kind, ", ".join(unread), self.kind.lower())
            )

    def picks(self, obj: Any, outlines: Outlines) -> list[Pick]:
        """Where it now lies. Raises if any part of it has come loose."""
        self.refuse_newer(obj)
        followed = list(_followed(obj, outlines))
        if not followed or not all(now for _, _, now in followed):
            raise InputError(
                tr("it came loose: what it was on is gone. Open it and pick again, or delete it.")
            )
        return [outlines.of(source).pick(each) for source, _, now in followed for each in now]

    def install(self, obj: Any) -> None:
        for kind, name, tip, mode in (
            ("LinkListGlobal", "Sources", "The objects that it is on.", READ_ONLY),
            ("String", "Picked", "The edges and vertices that it is on.", READ_ONLY | OUTPUT),
            ("String", "Anchors", "How they are found again after an edit.", HIDDEN | OUTPUT),
        ):
            add_property(obj, kind, name, "Attachment", tip, mode)
        super().install(obj)

    def execute(self, obj: Any) -> None:
        """Brings the anchors up to date, and lists only the properties that count.

        A loose anchor is kept, so that undo can mend it.
        """
        if obj.Schema > self.schema:
            return
        anchors, names = [], []
        for source, old, now in _followed(obj, Outlines()):
            anchors += now or [old]
            names += [_name(source, each) for each in now] or [tr("loose")]
        given = self.values(obj)
        for each in self.fields:
            obj.setEditorMode(each.name, 0 if self.reads(given, each.name) else _NOT_LISTED)
        obj.Anchors = json.dumps(anchors)
        obj.Picked = tr("loose") if tr("loose") in names else listed(names)

    def restored(self, obj: Any) -> None:
        self.execute(obj)  # the Sketcher's tags are new each time that FreeCAD starts
        if obj.Document.Importing:
            _join_its_frames(obj)


def _join_its_frames(pasted: Any) -> None:
    """A load that is pasted alone would otherwise lie on a frame and not act on it."""
    frames = list(filter(is_frame, pasted.Document.Objects))
    if not any(pasted in frame.Attachments for frame in frames):
        for frame in frames:
            if {*pasted.Sources} & {*expanded(frame.Sources)}:
                frame.Attachments = [*frame.Attachments, pasted]


def _followed(obj: Any, outlines: Outlines) -> Iterator[tuple[Any, Anchor, list[Anchor]]]:
    """Each anchor with its source, and what it has become."""
    anchors = json.loads(obj.Anchors or "[]")
    names = list(dict.fromkeys(anchor["source"] for anchor in anchors))
    sources = {source.Name: source for source in obj.Sources}
    if len(names) == len(sources):  # pasted objects have new names, in the same order
        sources = dict(zip(names, obj.Sources, strict=True))
    for anchor in anchors:
        source = sources.get(anchor["source"])
        now = [] if source is None else outlines.of(source).follow(anchor)
        yield source, anchor, [each | {"source": source.Name} for each in now if source]


def _name(source: Any, anchor: Anchor) -> str:
    if "edges" not in anchor:
        return str(source.Label)
    number, _, _, end = anchor["edges"][0]
    place = "" if end is None else tr("end of ") if end else tr("start of ")
    return f"{place}{source.Label}.Edge{number + 1}"


def is_frame(obj: Any) -> bool:
    return "Attachments" in getattr(obj, "PropertiesList", ()) and hasattr(obj, "DrawingData")


def frame_of(obj: Any) -> Any:
    """The frame or truss that an attachment belongs to, or None."""
    return next((each for each in obj.InList if is_frame(each) and obj in each.Attachments), None)


def _pairs(frame: Any, picks: Any) -> Iterator[tuple[Any, str]]:
    """From "Edge1", an object, (object, "Edge1"), (object, [names]), or a list of those."""
    if isinstance(picks, str):
        yield expanded(frame.Sources)[0], picks
    elif hasattr(picks, "TypeId"):
        yield from ((each, "") for each in expanded([picks]))
    elif isinstance(picks, tuple) and len(picks) == 2 and isinstance(picks[1], str | list | tuple):
        source, names = picks if hasattr(picks[0], "TypeId") else (None, ())
        if source is None or not names:
            yield from _pairs(frame, list(picks) if source is None else source)
        for name in [names] if isinstance(names, str) and names else names:
            yield source, str(name)
    elif isinstance(picks, list | tuple):
        for each in picks:
            yield from _pairs(frame, each)
    else:
        raise InputError(
            tr('{!r} is no pick. Give "Edge1", or (object, ["Vertex1", "Edge2"]).').format(picks)
        )


def attach(obj: Any, picks: Any) -> None:
    """Puts a support, hinge, section or load on other edges or vertices."""
    frame, outlines = frame_of(obj), Outlines()
    if frame is None:
        raise InputError(
            tr("{} belongs to no frame. Add it to a frame's Attachments.").format(obj.Label)
        )
    pairs = list(_pairs(frame, picks))
    if not pairs:
        raise InputError(tr("nothing is picked. Pick vertices or edges of the frame's sketch."))
    if any(each is frame or frame in upstream(each) for each, _ in pairs):
        raise InputError(tr("the frame itself is picked. Pick vertices or edges of its sketch."))
    anchors = [outlines.of(source).anchor(name) for source, name in pairs]
    obj.Sources = list({source.Name: source for source, _ in pairs}.values())
    obj.Anchors = json.dumps(anchors)
    obj.touch()


def add_attachment(proxy: Attachment, frame: Any, picks: Any, properties: dict[str, Any]) -> Any:
    """Adds one to a frame or truss and recomputes it, in one undo step."""
    if not is_frame(frame) or not frame.Sources:
        name = getattr(frame, "Label", repr(frame))
        raise InputError(
            tr("{}: {} is no drawn frame. Give a Frame or a Truss first.").format(proxy.kind, name)
        )
    document = frame.Document
    document.recompute([frame])
    was_sound = frame.Proxy.error is None
    with undo_step(document, proxy.kind):
        obj = document.addObject("App::FeaturePython", proxy.kind)
        obj.Proxy = proxy
        proxy.install(obj)
        frame.Attachments = [*frame.Attachments, obj]
        try:
            attach(obj, picks)
            suggested = proxy.suggest(proxy.picks(obj, Outlines()), properties)
            assign(obj, suggested | properties)
            for name in suggested.keys() - properties.keys():
                origins.mark(obj, name, "assumed")
            given = vars(proxy.values(obj))
            proxy.refuse_unread(obj, {name: given[name] for name in properties if name in given})
        except InputError as error:
            raise InputError(f"{proxy.kind}: {error}") from None
        if FreeCAD.GuiUp:
            from statique_freecad.views.attachment import AttachmentView

            obj.ViewObject.Proxy = AttachmentView()
        document.recompute([frame])
        if frame.Proxy.error is not None and (was_sound or _blames(frame.Proxy.error, obj)):
            raise frame.Proxy.error
    return obj


class _FaultError(InputError):
    """The cause of a frame's error where one attachment, whose Name it holds, is at fault."""


@contextmanager
def blaming(obj: Any) -> Iterator[None]:
    """An error within is the attachment's, and names it."""
    try:
        yield
    except InputError as error:
        raise InputError(f'"{obj.Label}": {error}') from _FaultError(obj.Name)


def _blames(error: Exception, obj: Any) -> bool:
    return isinstance(error.__cause__, _FaultError) and error.__cause__.args == (obj.Name,)
