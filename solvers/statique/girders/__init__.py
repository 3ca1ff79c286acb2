"""Continuous girders: exact envelopes for live load and moving vehicles."""

from statique.girders.inputs import GirderFactors, GirderLoad, GirderSupport, StiffnessProfile
from statique.girders.model import Girder
from statique.girders.result import GirderResult

__all__ = [
    "Girder",
    "GirderFactors",
    "GirderLoad",
    "GirderResult",
    "GirderSupport",
    "StiffnessProfile",
]
