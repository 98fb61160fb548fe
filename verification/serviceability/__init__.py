"""Deflection and sway of steel members, EN 1993-1-1 7.2."""

from verification.serviceability.limits import Limits, ServiceSettings
from verification.serviceability.verify import verify_serviceability

__all__ = ["Limits", "ServiceSettings", "verify_serviceability"]
