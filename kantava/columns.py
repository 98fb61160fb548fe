"""The methods for a slender concrete column, side by side."""

from collections.abc import Sequence

from verification.en1992 import MethodResult
from verification.sheets.units import KN, MM2

HEADINGS = (
    "Method",
    "From",
    "l0 m",
    "λ",
    "M0Ed kNm",
    "Span kNm",
    "As mm²",
    "End kNm",
    "MEd kNm",
    "As,req mm²",
    "Util.",
)


def column_table(rows: Sequence[MethodResult]) -> list[tuple[str, ...]]:
    """The cells under `HEADINGS`."""
    return [_cells(row) for row in rows]


def _cells(row: MethodResult) -> tuple[str, ...]:
    values = row.check.values
    return (
        row.method.removeprefix("nominal-"),
        row.basis,
        f"{values['l_0_m']:.2f}",
        f"{values['lambda']:.0f}",
        f"{row.M_0Ed / KN:.1f}",
        f"{row.M_span / KN:.1f}",
        f"{row.A_span / MM2:.0f}",
        f"{values['M_02_kNm']:.1f}",
        f"{values['M_Ed_kNm']:.1f}",
        f"{values['A_s_req_mm2']:.0f}",
        f"{row.check.utilisation:.2f}",
    )


def column_remarks(rows: Sequence[MethodResult]) -> list[str]:
    """What the table has no column for."""
    first = rows[0].check
    values = first.values
    remarks = [
        f"{first.combination}: NEd {values['N_Ed_kN']:.0f} kN, {values['bracing']} about {values['axis']}. "
        f"Rebars: {values['bars']}. As is for the span's moment alone, and As,req for the whole column."
    ]
    if "M_Rd_kNm" not in values:
        remarks.append("With no known rebars, the utilisation is As,req over As,max.")
    for row in rows:
        if "failure" in row.check.values:
            factor, cause = row.check.values["load_factor"], row.check.values["failure"]
            failure = "the material fails" if cause == "material" else "the column loses its stability"
            remarks.append(f"By the general method {failure} at {factor:.2f} times the design load.")
        remarks += [f"{row.method}: {reason}" for reason in row.unverified]
    return remarks
