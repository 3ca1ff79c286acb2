"""A load has the plain panel of an attachment."""

from statique_freecad.panels.attachment import Panel

__all__ = ["Panel"]
