"""The nationally determined values of EN 1992-1-1."""

from pydantic import Field

from analysis.model.annex import AnnexPart, AnnexTable


class ShearValues(AnnexTable):
    """6.2.2(1) and 6.2.3(2). CRd,c is `c_factor` over γc, and vmin is `v_min_factor` times k^1.5 √fck."""

    c_factor: float = Field(gt=0, le=1)
    k_1: float = Field(ge=0, le=1)
    v_min_factor: float = Field(ge=0, le=1)
    cot_theta_max: float = Field(ge=1, le=3)


class ColumnValues(AnnexTable):
    """9.5.2 and 9.5.3. Steel ratios are of the gross area, outside laps."""

    least_bar_mm: float = Field(ge=4, le=25)
    least_force_share: float = Field(ge=0, le=1)
    least_ratio: float = Field(gt=0, le=0.02)
    greatest_ratio: float = Field(ge=0.02, le=0.12)
    link_spacing_bars: float = Field(ge=5, le=30)
    link_spacing_mm: float = Field(ge=100, le=1000)


class BeamValues(AnnexTable):
    """9.2.1.1 and 9.2.2. The greatest ratio is for one face, and the link spacing is over d."""

    least_tension_factor: float = Field(ge=0, le=1)
    least_ratio: float = Field(gt=0, le=0.02)
    greatest_ratio: float = Field(ge=0.01, le=0.12)
    least_link_factor: float = Field(gt=0, le=1)
    link_spacing_depths: float = Field(gt=0, le=1)


class SpanDepthValues(AnnexTable):
    """K of table 7.4N."""

    simply_supported: float = Field(gt=0, le=2)
    end_span: float = Field(gt=0, le=2)
    interior_span: float = Field(gt=0, le=2)
    cantilever: float = Field(gt=0, le=2)


class ConcreteAnnex(AnnexPart):
    """The table `[concrete]` of an annex file. `gamma_sliding` is γR,h of EN 1997-1, for pads."""

    alpha_cc: float = Field(ge=0.5, le=1)
    alpha_ct: float = Field(ge=0.5, le=1)
    gamma_c: float = Field(ge=1, le=2)
    gamma_s: float = Field(ge=1, le=2)
    gamma_c_accidental: float = Field(ge=1, le=2)
    gamma_s_accidental: float = Field(ge=1, le=2)
    gamma_cE: float = Field(ge=1, le=2)
    theta_0: float = Field(gt=0, le=0.02)
    gamma_sliding: float = Field(ge=1, le=2)
    shear: ShearValues
    column: ColumnValues
    beam: BeamValues
    span_depth: SpanDepthValues
