"""Derives the analytical frame from the solids: who meets whom, in what role, by what joint, on what support.

`derive` runs the stages. `skeleton` turns `sticks` into nodes, bars and supports, through `proximity`, `contacts` and
`junctions` for the members and `prisms`, `stacking` and `seats` for what they rest on. `roles`, `joints`, `floors` and
`stiffening` complete the frame; `review`, `missing_columns`, `sway` and `assumptions` write its notes.
"""

from analysis.derivation.derive import derive_frame
from analysis.derivation.overrides import apply_settings
from analysis.derivation.roles import assign_roles
from analysis.derivation.settings import FrameSettings, JointRule, SupportRule

__all__ = ["FrameSettings", "JointRule", "SupportRule", "apply_settings", "assign_roles", "derive_frame"]
