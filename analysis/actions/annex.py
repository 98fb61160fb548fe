"""The nationally determined values of EN 1990 and EN 1991."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from analysis.actions.settings import Exposure, Terrain, Traffic
from analysis.load_paths.deck import Category
from analysis.model.annex import AnnexPart, AnnexTable

Factor = Annotated[float, Field(ge=0, le=3)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Pressure = Annotated[float, Field(ge=0, le=50)]
Positive = Annotated[float, Field(gt=0, le=2000)]
Psi = tuple[Fraction, Fraction, Fraction]
ConsequenceClass = Literal["CC1", "CC2", "CC3"]
Variable = Literal["A", "B", "C", "D", "E", "F", "G", "H", "snow", "wind"]


class Expression(AnnexTable):
    """The factors of one expression of EN 1990 table A1.2. A `gamma_Q` of zero leaves the variable actions out."""

    gamma_G_sup: Factor
    gamma_G_inf: Factor
    gamma_Q: Factor
    has_leading_action: bool = True


class CombinationValues(AnnexTable):
    """`psi` holds ψ0, ψ1 and ψ2. In an accident, an action of `accidental_psi_1` leads with ψ1 and others with ψ2."""

    K_FI: dict[ConsequenceClass, Factor]
    STR: Annotated[tuple[Expression, ...], Field(min_length=1)]
    EQU: Expression
    psi: dict[Variable, Psi]
    psi_heavy_snow: Psi
    heavy_snow_kN_m2: Pressure
    psi_temperature: Psi = (0.6, 0.5, 0.0)
    accidental_psi_1: tuple[Variable, ...]
    initial_sway: Annotated[float, Field(gt=0, le=0.02)]


class SnowValues(AnnexTable):
    """`mu_w_max` pairs areas of the lower roof, in m², with the limit; it varies linearly between them."""

    C_e: dict[Exposure, Factor]
    windswept_side_max_m: Positive
    weight_kN_m3: Positive
    mu_w_min: Factor
    mu_w_max: Annotated[tuple[tuple[Positive, Positive], ...], Field(min_length=1)]
    mu_parapet_max: Factor
    mu_barrel_max: Factor = 2.0
    drift_length_m: tuple[Positive, Positive]


class TerrainValues(AnnexTable):
    """EN 1991-1-4 table 4.1. `k_r` replaces expression (4.5)."""

    z_0_m: Positive
    z_min_m: Positive
    k_r: Factor | None = None


class WindValues(AnnexTable):
    """`c_f_0` pairs d/b with the force coefficient of a rectangle, and `psi_lambda` a slenderness with ψλ."""

    air_density_kg_m3: Factor
    k_I: Factor
    probability_K: Fraction
    probability_n: Fraction
    terrain: dict[Terrain, TerrainValues]
    c_pi: tuple[float, float]
    c_f_0: Annotated[tuple[tuple[Positive, Factor], ...], Field(min_length=1)]
    psi_lambda: Annotated[tuple[tuple[Positive, Fraction], ...], Field(min_length=1)]
    c_f_sharp_member: Factor
    c_f_round_member: Factor
    c_f_fascia: Factor
    canopy_edge_zone: Annotated[float, Field(gt=0, lt=0.5)]


class ReductionValues(AnnexTable):
    """Of αA, (6.1). Only the categories that have a least value are reduced, by αA or by αn."""

    A_0_m2: Positive = 10.0
    least_alpha_A: dict[Literal["A", "B", "C", "D", "E"], Fraction] = Field(default_factory=dict)


class Screening(AnnexTable):
    """What is assumed where the project does not say."""

    snow_kN_m2: Pressure
    wind_m_s: Annotated[float, Field(gt=0, le=100)]
    terrain: Terrain
    roof_kN_m2: Pressure
    floor_kN_m2: Pressure
    deck_kN_m2: Pressure
    grating_kN_m2: Pressure = 0.5
    category: Category


class ActionsAnnex(AnnexPart):
    """`impact_kN` has the force along the traffic and that across it."""

    combinations: CombinationValues
    imposed_kN_m2: dict[Category, Pressure]
    balcony_kN_m2: dict[Category, Pressure] = Field(default_factory=dict)
    stairs_kN_m2: dict[Category, Pressure] = Field(default_factory=dict)
    concentrated_kN: dict[Category, Positive] = Field(default_factory=dict)
    reductions: ReductionValues = ReductionValues()
    snow: SnowValues
    wind: WindValues
    impact_kN: dict[Traffic, tuple[Positive, Positive]]
    screening: Screening

    @model_validator(mode="after")
    def _has_every_row(self) -> Self:
        tables = (
            ("combinations.K_FI", self.combinations.K_FI, ConsequenceClass),
            ("combinations.psi", self.combinations.psi, Variable),
            ("imposed_kN_m2", self.imposed_kN_m2, Category),
            ("snow.C_e", self.snow.C_e, Exposure),
            ("wind.terrain", self.wind.terrain, Terrain),
            ("impact_kN", self.impact_kN, Traffic),
        )
        for name, table, keys in tables:
            if missing := [key for key in get_args(keys) if key not in table]:
                raise ValueError(f"{name} lacks {', '.join(missing)}")
        return self
