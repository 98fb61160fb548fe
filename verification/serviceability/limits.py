"""Limits of deflection and sway, each as the n of length / n."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from analysis.model.annex import AnnexTable

Ratio = Annotated[float, Field(ge=10, le=5000)]
Criterion: TypeAlias = Literal["span", "absolute"]


class Limits(AnnexTable):
    """EN 1993-1-1 7.2, under the characteristic combinations. A low building has one or two storeys."""

    roof: Ratio
    floor: Ratio
    cantilever: Ratio
    purlin: Ratio
    rail: Ratio
    sway_low: Ratio
    sway_tall: Ratio


@dataclass(frozen=True)
class ServiceSettings:
    """`limits` replace the annex's by name. `ratios` and `precambers` are by element.

    The "absolute" criterion sets each member's whole displacement against its own length, columns included.
    """

    criterion: Criterion = "span"
    limits: Mapping[str, float] = field(default_factory=dict)
    ratios: Mapping[int, float] = field(default_factory=dict)
    precambers: Mapping[int, float] = field(default_factory=dict)
