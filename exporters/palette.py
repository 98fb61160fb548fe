"""The colours of the report, the snapshots and the coloured model.

Passing members darken from pale blue with their utilisation, so that the order survives without colour vision.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Band:
    """A class of the legend. `colour` is six hexadecimal digits."""

    label: str
    colour: str

    @property
    def rgb(self) -> tuple[int, int, int]:
        red, green, blue = bytes.fromhex(self.colour)
        return red, green, blue


PASSING = {0.5: Band("up to 0.5", "B5D4EA"), 0.8: Band("0.5 to 0.8", "5E9FD0"), 1.0: Band("0.8 to 1.0", "1C5A9C")}
FAILING = Band("fails", "D7301F")
UNVERIFIED = Band("unverified", "F2B632")
OUTSIDE = Band("not part of the verdict", "C9CDD2")
BANDS = (*PASSING.values(), FAILING, UNVERIFIED, OUTSIDE)


def band_of(status: str | None, utilisation: float | None) -> Band:
    """The status decides first: an unverified member never takes the colour of a passing one."""
    if status == "pass":
        return next(band for limit, band in PASSING.items() if (utilisation or 0.0) <= limit)
    return {"fail": FAILING, "unverified": UNVERIFIED}.get(status or "", OUTSIDE)
