"""Derives the analytical frame from the solids: who meets whom, in what role, by what joint, on what support.

`derive` runs the stages. `skeleton` makes nodes, bars and supports by `connectivity` and `supports`. Then `roles` and
`releases` complete the frame, and `review` writes its notes.
"""

from analysis.derivation.derive import derive_frame
from analysis.derivation.overrides import apply_settings
from analysis.derivation.releases.eccentricities import with_eccentricities
from analysis.derivation.roles.assign import assign_roles
from analysis.derivation.settings import ContactRule, FrameSettings, JointRule, SupportRule

__all__ = [
    "ContactRule",
    "FrameSettings",
    "JointRule",
    "SupportRule",
    "apply_settings",
    "assign_roles",
    "derive_frame",
    "with_eccentricities",
]
