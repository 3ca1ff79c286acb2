"""Frames, trusses, elastic arches and rings."""

from statique.frames import templates as frame_templates
from statique.frames.inputs.combinations import Combination, CombinationFactors, LoadCase
from statique.frames.inputs.details import (
    Arc,
    Bar,
    Bracing,
    Haunch,
    Hinge,
    Offset,
    Parabola,
    Reduced,
    Release,
    Rigid,
    RigidEnds,
    Tie,
)
from statique.frames.inputs.loads import (
    LackOfFit,
    LineLoad,
    NodeLoad,
    OwnWeight,
    PointLoad,
    Pressure,
    Pretension,
    Settlement,
    Spin,
    Temperature,
)
from statique.frames.inputs.supports import Support
from statique.frames.model import Frame
from statique.frames.results.pictures import DIAGRAMS as DIAGRAMS
from statique.frames.results.result import FrameResult

__all__ = [
    "Arc",
    "Bar",
    "Bracing",
    "Combination",
    "CombinationFactors",
    "Frame",
    "FrameResult",
    "Haunch",
    "Hinge",
    "LackOfFit",
    "LineLoad",
    "LoadCase",
    "NodeLoad",
    "Offset",
    "OwnWeight",
    "Parabola",
    "PointLoad",
    "Pressure",
    "Pretension",
    "Reduced",
    "Release",
    "Rigid",
    "RigidEnds",
    "Settlement",
    "Spin",
    "Support",
    "Temperature",
    "Tie",
    "frame_templates",
]
