"""How the bars of a frame support and restrain one another: one model for steel and concrete."""

from verification.restraints.chains import Chain
from verification.restraints.model import FrameRestraints, read_restraints

__all__ = ["Chain", "FrameRestraints", "read_restraints"]
