"""The supports that have to hold a frame down."""

import numpy as np

from statique.core.arrays import Bools
from statique.frames.analysis.envelope import FrameEnvelope

_NOTICED = 1e-4  # of the greatest force in a member


def pulled_nodes(envelope: FrameEnvelope) -> Bools:
    forces = np.abs([envelope.forces.least[:, :3], envelope.forces.greatest[:, :3]]).max()
    return envelope.reactions.least[:, 2] < -_NOTICED * forces


def unanchored_nodes(envelope: FrameEnvelope) -> Bools:
    """Those that pull, and may only rest on their bearings. One that holds a moment is anchored."""
    frame = envelope.solution.frame
    ground, pulled = frame.structure.ground, pulled_nodes(envelope)
    normal = envelope.solution.system.normal
    bending = (
        np.array([False, True, False]) if normal is None else np.abs(ground.axes @ normal) > 0.5
    )
    clamped = ((ground.stiffness[:, 3:] > 0) & bending).any(axis=1)
    pulled[ground.nodes[clamped | ground.one_way]] = False
    return pulled
