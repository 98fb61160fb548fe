"""The nationally determined values that joints need."""

from pydantic import Field

from analysis.model.annex import AnnexPart


class JointsAnnex(AnnexPart):
    """EN 1993-1-8 table 2.1, and the factors of EN 1992-1-1 for the concrete under a base plate."""

    gamma_M0: float = Field(ge=1, le=2)
    gamma_M1: float = Field(ge=1, le=2)
    gamma_M2: float = Field(ge=1, le=2)
    gamma_M5: float = Field(ge=1, le=2)
    gamma_c: float = Field(ge=1, le=2)
    alpha_cc: float = Field(ge=0.8, le=1)
