"""The Support object: how the ground holds picked vertices, or every node of picked edges."""

from typing import Any

import statique as st
from statique_freecad.objects.attachment import Attachment, add_attachment
from statique_freecad.objects.fields import Field
from statique_freecad.objects.frame_draft import Draft
from statique_freecad.objects.unused import Unused
from statique_freecad.readers.anchors import Pick

_FREEDOMS = {"x": "X", "y": "Y", "z": "Z", "rx": "RotationX", "ry": "RotationY", "rz": "RotationZ"}
_HOLDS = tuple(f"Hold{name}" for name in _FREEDOMS.values())


class Support(Attachment):
    kind = "Support"
    fields = (
        Field(
            "Kind",
            "choice",
            "Pinned",
            "A roller holds z alone. Custom holds what is ticked.",
            "Support",
            options=("Pinned", "Fixed", "Roller", "Custom"),
        ),
        *(Field(name, "boolean", "Rotation" not in name, "Held.", "Support") for name in _HOLDS),
        Field("Angle", "angle", 0, "Turns the support anticlockwise, from x to z.", "Support"),
        Field("CompressionOnly", "boolean", False, "It can push along z, but not pull.", "Support"),
        *(
            Field(
                f"Spring{name}",
                "rotational stiffness" if "Rotation" in name else "spring stiffness",
                0,
                "A spring in place of this degree of freedom.",
                "Springs",
                zero="no spring",
            )
            for name in _FREEDOMS.values()
        ),
    )

    def suggest(self, picks: list[Pick], properties: dict[str, Any]) -> dict[str, Any]:
        return {"Kind": "Custom"} if properties.keys() & _HOLDS else {}

    def reads(self, given: Any, name: str) -> bool:
        return name not in _HOLDS or given.Kind == "Custom"

    def unused(self, given: Any, picks: list[Pick]) -> Unused:
        sprung = (name for name in _FREEDOMS.values() if getattr(given, f"Spring{name}"))
        replaced = {f"Hold{name}": "a spring takes its place" for name in sprung}
        return replaced | super().unused(given, picks)

    def apply(self, given: Any, picks: list[Pick], draft: Draft) -> None:
        values = {"angle": given.Angle, "compression_only": given.CompressionOnly}
        for freedom, name in _FREEDOMS.items():
            if spring := getattr(given, f"Spring{name}"):
                values[freedom] = spring
            elif given.Kind == "Custom":
                values[freedom] = getattr(given, f"Hold{name}")
        custom = given.Kind == "Custom"
        support = st.Support(**values) if custom else st.Support.of(given.Kind.lower(), **values)
        draft.supports |= dict.fromkeys(draft.nodes_of(picks).tolist(), support)


def add_support(frame: Any, picks: Any, **properties: Any) -> Any:
    """`picks` is "Vertex1", (object, ["Vertex1", "Edge2"]), an object, or a list of those."""
    return add_attachment(Support(), frame, picks, properties)
