"""The property set in which an exported analysis view says what IFC has no attribute for."""

PSET = "Kantava_Analysis"
"""On the model itself it says that every connection is stated, so that none is to be inferred."""

ROLE = "Role"
STIFFNESS_FACTOR = "StiffnessFactor"
DIAPHRAGM_STIFFNESS = "DiaphragmStiffness"
ACTION = "Action"
GROUP = "ExclusiveGroup"
LIMIT_STATE = "LimitState"
TILT = ("TiltX", "TiltY")
TIPPING = "TippingFactor"
REMOVED = "RemovedMembers"
HEIGHT = "LoadHeight"
