"""The nationally determined values of EN 1993-1-1 and EN 1993-1-5."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from analysis.model.annex import AnnexPart, AnnexTable
from verification.serviceability import Limits

Curve: TypeAlias = Literal["a0", "a", "b", "c", "d"]
Method: TypeAlias = Literal["A", "B"]
PartialFactor = Annotated[float, Field(ge=1, le=2)]


class LateralCurves(AnnexTable):
    """6.3.2.3 for one kind of section: `squat` is the curve up to h/b = 2, and `deep` the one beyond."""

    plateau: float = Field(ge=0.2, le=0.4)
    beta: float = Field(ge=0.75, le=1)
    squat: Curve
    deep: Curve


class LateralRules(AnnexTable):
    """Who may use 6.3.2.3: doubly symmetric I sections, and perhaps `hollow` ones, below `depth_ratio` in h/b.

    Hot-finished hollow sections count as rolled and cold-formed ones as welded. `modify` allows the factor f.
    """

    rolled: LateralCurves
    welded: LateralCurves
    hollow: bool
    depth_ratio: float = Field(ge=0)
    modify: bool


class SteelAnnex(AnnexPart):
    """`interaction` is the annex of EN 1993-1-1 that gives the factors k; `eta` holds up to S460."""

    gamma_M0: PartialFactor
    gamma_M1: PartialFactor
    gamma_M2: PartialFactor
    eta: float = Field(ge=1, le=1.2)
    interaction: Method
    ltb: LateralRules
    limits: Limits
