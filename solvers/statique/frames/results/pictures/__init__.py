"""Drawings of a frame. Each holds a few items, however many members there are."""

from statique.frames.results.pictures.views import DIAGRAMS, draw_envelope, draw_result, draw_state

__all__ = ["DIAGRAMS", "draw_envelope", "draw_result", "draw_state"]
