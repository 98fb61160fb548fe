"""Steel members by EN 1993-1-1 and EN 1993-1-5."""

from verification.en1993.annex import SteelAnnex
from verification.en1993.part1_3.held import with_held_purlins
from verification.en1993.settings import SteelSettings
from verification.en1993.verify import verify_steel

__all__ = ["SteelAnnex", "SteelSettings", "verify_steel", "with_held_purlins"]
