"""The methods for a slender concrete column, side by side."""

from collections.abc import Sequence

from verification.en1992 import MethodResult
from verification.sheets.units import KN, MM2


def column_cells(row: MethodResult) -> dict[str, str]:
    """One method's line of the table, by the headings."""
    values = row.check.values
    return {
        "Method": row.method.removeprefix("nominal-"),
        "From": row.basis,
        "l0 m": f"{values['l_0_m']:.2f}",
        "λ": f"{values['lambda']:.0f}",
        "M0Ed kNm": f"{row.M_0Ed / KN:.1f}",
        "Span kNm": f"{row.M_span / KN:.1f}",
        "As mm²": f"{row.A_span / MM2:.0f}",
        "End kNm": f"{values['M_02_kNm']:.1f}",
        "MEd kNm": f"{values['M_Ed_kNm']:.1f}",
        "As,req mm²": f"{values['A_s_req_mm2']:.0f}",
        "Util.": f"{row.check.utilisation:.2f}",
    }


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
