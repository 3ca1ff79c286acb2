"""Drawings of a frame. Each holds a few items, however many members there are."""

from statique.frames.analysis.solution import Painters
from statique.frames.results.pictures.views import (
    DIAGRAMS,
    Judged,
    draw_envelope,
    draw_result,
    draw_state,
    title,
)

PAINTERS = Painters(draw_state, draw_envelope)

__all__ = ["DIAGRAMS", "PAINTERS", "Judged", "draw_result", "title"]
