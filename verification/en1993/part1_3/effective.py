"""The effective section of a cold-formed member, with local and distortional buckling; EN 1993-1-3 5.5."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.model.arrays import Floats
from verification.en1993.part1_1.classification import epsilon
from verification.en1993.part1_3 import distortional
from verification.en1993.part1_3.layout import ZINC_M, Flat, Fold, FoldedSection
from verification.en1993.part1_5 import effective_widths
from verification.sheets import Term, found, given, let, maximum, sqrt
from verification.sheets.terms import ONE, mm

PASSES = 3
"""Of the iteration of 5.5.3.2(10), after which χd changes by less than 0.1 %."""
UNIFORM_RATIO, NO_STRESS_SHARE = 0.999, 1e-6
"""A greater ψ is 1, and a smaller share of the greatest stress is none. Round-off."""


class Strip(NamedTuple):
    """What is left of a flat beside the point `corner`, with this `share` of the thickness."""

    corner: int
    start: Floats
    end: Floats
    share: float = 1.0


class StripProperties(NamedTuple):
    """`inertia` is the matrix of ∫ y² dA, ∫ y z dA and ∫ z² dA about the `centroid`."""

    area: float
    centroid: Floats
    inertia: Floats

    def about(self, normal: Floats) -> float:
        """The second moment about the axis that is square to `normal`."""
        return float(normal @ self.inertia @ normal)


def strip_properties(strips: Iterable[Strip], t: float) -> StripProperties:
    _, start, end, share = map(np.array, zip(*strips, strict=True))
    along = end - start
    widths = np.hypot(*along.T)
    areas, across = widths * share * t, along[:, ::-1] * (-1, 1) * (share * t / np.maximum(widths, 1e-12))[:, None]
    centroid = areas @ (start + end) / 2 / areas.sum()
    arms = (start + end) / 2 - centroid
    inertia = (areas * arms.T) @ arms + ((areas * along.T) @ along + (areas * across.T) @ across) / 12
    return StripProperties(float(areas.sum()), centroid, inertia)


def gross_strips(section: FoldedSection, flats: Iterable[Flat]) -> list[Strip]:
    return [Strip(flat.root, section.line.points[flat.root], section.line.points[flat.tip]) for flat in flats]


def core_thickness(section: FoldedSection) -> Term:
    return let("t_mm", given("t_nom_mm", section.line.t) - mm(1e3 * ZINC_M), "EN 1993-1-3 3.2.4(3)")


class _Widths(NamedTuple):
    """The effective shares of a flat's width at its root and at its tip."""

    at_root: float
    at_tip: float
    rho: Term


@dataclass(frozen=True, eq=False)
class Reduced:
    """What buckling leaves of a section: its `strips`, and the `factors` ρ and χd that gave them."""

    strips: list[Strip]
    factors: list[Term]


class _Stressed:
    """A section under these `stresses` at its points, compression positive. The greatest is taken to be fyb."""

    def __init__(self, section: FoldedSection, stresses: Floats, f_yb: Term, E: Term, action: str) -> None:
        self.section, self.points, self.f_yb, self.E, self.action = section, section.line.points, f_yb, E, action
        self.stresses, self.t, self.epsilon = stresses / stresses.max(), core_thickness(section), epsilon(f_yb)
        self.stiffeners = [fold for fold in section.stiffeners if self._level(fold) > NO_STRESS_SHARE]

    def _level(self, fold: Fold) -> float:
        return float(self.stresses[list(fold.corners)].max())

    def _reduction(self, flat: Flat, ratio: float, tip_governs: bool, chi_d: float) -> Term:
        """ρ, at the stress χd fyb."""
        subscript, clause = f"{flat.name}_{self.action}", "EN 1993-1-5 4.4"
        b_p = given(f"b_p_{flat.name}_mm", self.section.developed(flat.root, flat.tip))
        psi = ONE if ratio > UNIFORM_RATIO else found(f"psi_{subscript}", ratio, "from the elastic stresses", clause)
        psi = psi if psi > -3 else maximum(psi, -3)
        if flat.support == "lip":
            factor = distortional.lip_buckling_factor(b_p / given(f"b_{flat.name}_mm", flat.flange))
        elif flat.support == "outstand":
            factor = effective_widths.outstand_buckling_factor(psi, tip_governs)
        else:
            factor = 4.0 if psi is ONE else effective_widths.internal_buckling_factor(psi)
        slenderness = b_p / self.t / (28.4 * self.epsilon * sqrt(let(f"k_sigma_{subscript}", factor, clause)))
        lambda_p = let(f"lambda_bar_p_{subscript}", slenderness * sqrt(chi_d) if chi_d < 1 else slenderness, clause)
        if flat.support == "internal":
            return let(f"rho_{subscript}", effective_widths.internal_reduction(lambda_p, psi), clause)
        return let(f"rho_{subscript}", effective_widths.outstand_reduction(lambda_p), clause)

    def _widths(self, flat: Flat, chi_d: float) -> _Widths:
        """EN 1993-1-5 tables 4.1 and 4.2. A lip is taken as uniformly compressed, 5.5.3.2(5)."""
        root, tip = self.stresses[[flat.root, flat.tip]].tolist()
        if max(root, tip) < NO_STRESS_SHARE:
            return _Widths(0.5, 0.5, ONE)
        if flat.support == "ignored":
            return _Widths(0.0, 0.0, ONE)
        psi = 1.0 if flat.support == "lip" else min(root, tip) / max(root, tip)
        rho, compressed = self._reduction(flat, psi, tip >= root, chi_d), 1 / (1 - min(psi, 0))
        kept, pulled = float(rho) * compressed, 1 - compressed
        if flat.support != "internal":
            return _Widths(kept + pulled, 0.0, rho) if tip >= root else _Widths(kept, pulled, rho)
        b_e1 = kept * (2 / (5 - psi) if psi >= 0 else 0.4)
        rest = kept - b_e1 + pulled
        return _Widths(rest, b_e1, rho) if tip >= root else _Widths(b_e1, rest, rho)

    def _strips(self, flats: Iterable[Flat], chi_d: Mapping[int, float]) -> Reduced:
        """After local buckling alone. The strips at a stiffener's corners bear only its stress."""
        strips, factors = [], []
        for flat in flats:
            root, tip = self.points[[flat.root, flat.tip]]
            levels = chi_d.get(flat.root, 1.0), chi_d.get(flat.tip, 1.0)
            widths = {level: self._widths(flat, level) for level in set(levels)}
            strips.append(Strip(flat.root, root, root + widths[levels[0]].at_root * (tip - root)))
            strips.append(Strip(flat.tip, tip, tip + widths[levels[1]].at_tip * (root - tip)))
            factors.append(widths[max(levels)].rho)
        return Reduced(strips, [rho for rho in factors if rho < 1])

    def _sizes(self, fold: Fold, strips: list[Strip]) -> tuple[Term, Term, Term]:
        """As, Is, and how far along its wall the stiffener's centroid lies."""
        own = strip_properties((strip for strip in strips if strip.corner in fold.corners), self.section.t)
        root, tip = self.points[list(fold.wall)]
        along, subscript = (tip - root) / np.hypot(*(tip - root)), f"{fold.name}_{self.action}"
        folded_in = self.section.developed(*fold.wall) / np.hypot(*(tip - root))
        sizes = {
            f"A_{subscript}_mm2": own.area,
            f"I_{subscript}_mm4": own.about(along[::-1] * (-1, 1)),
            f"b_{subscript}_mm": (own.centroid - root) @ along * folded_in,
        }
        A_s, I_s, b = (
            found(*size, "from the stiffener's effective flats", "EN 1993-1-3 5.5.3") for size in sizes.items()
        )
        return A_s, I_s, b

    def critical_stresses(self, strips: list[Strip]) -> dict[Fold, Term]:
        """σcr,s of each compressed stiffener. Those that bend the same wall buckle together."""
        sizes, stresses = {fold: self._sizes(fold, strips) for fold in self.stiffeners}, {}
        for fold, (A_s, I_s, b_1) in sizes.items():
            subscript, others = f"{fold.name}_{self.action}", []
            for other, (A_2, _, b_2) in sizes.items():
                if other != fold and other.at_edge == fold.at_edge and (fold.at_edge or other.wall == fold.wall):
                    k_f = float(A_2 / A_s) * min(self._level(other) / self._level(fold), 1)
                    others.append((b_2, found(f"k_f_{subscript}", k_f, "from the forces in the two stiffeners")))
            if fold.at_edge:
                h_w = given("s_w_mm", self.section.developed(*self.section.base))
                spring = distortional.edge_spring(E=self.E, t=self.t, b_1=b_1, h_w=h_w, other=next(iter(others), None))
            else:
                b = given(f"s_{fold.name}_mm", self.section.developed(*fold.wall))
                spring = distortional.intermediate_spring(E=self.E, t=self.t, b=b, b_1=b_1, others=others)
            K = let(f"K_{subscript}_MPa", spring, "EN 1993-1-3 5.5.3.1")
            stress = distortional.critical_stress(K=K, E=self.E, I_s=I_s, A_s=A_s)
            stresses[fold] = let(f"sigma_cr_{subscript}_MPa", stress, "EN 1993-1-3 (5.15)")
        return self._coupled(stresses)

    def _coupled(self, stresses: dict[Fold, Term]) -> dict[Fold, Term]:
        """Where both lips are compressed, the folds of the web between them buckle in one mode with them."""
        lips = [stress for fold, stress in stresses.items() if fold.at_edge]
        folds = [stress for fold, stress in stresses.items() if fold.wall == self.section.base]
        if len(lips) < 2 or not folds:
            return stresses
        together = distortional.coupled_stress(min(lips, key=float), min(folds, key=float))
        return dict.fromkeys(stresses, let(f"sigma_cr_{self.action}_MPa", together, "Dunkerley's bound"))

    def reduced(self, flats: list[Flat], passes: int) -> Reduced:
        """A stiffener keeps χd of its thickness, or more where its stress is below the greatest, (5.17)."""
        chi_d: dict[Fold, Term] = {}
        for _ in range(passes if self.stiffeners else 1):
            local = self._strips(flats, {corner: float(chi) for fold, chi in chi_d.items() for corner in fold.corners})
            for fold, stress in self.critical_stresses(local.strips).items():
                subscript = f"{fold.name}_{self.action}"
                chi_d[fold] = distortional.distortional_reduction(
                    f_yb=self.f_yb, sigma_cr_s=stress, subscript=subscript
                )
        shares = {at: min(float(chi) / self._level(fold), 1) for fold, chi in chi_d.items() for at in fold.corners}
        strips = [strip._replace(share=shares.get(strip.corner, 1.0)) for strip in local.strips]
        return Reduced(strips, [*local.factors, *chi_d.values()])


def in_compression(section: FoldedSection, f_yb: Term, E: Term, passes: int = PASSES) -> Reduced:
    return _Stressed(section, np.ones(len(section.line.points)), f_yb, E, "N").reduced(list(section.flats), passes)


def in_bending(
    section: FoldedSection, normal: Floats, f_yb: Term, E: Term, action: str, passes: int = PASSES
) -> Reduced:
    """The side that `normal` points to is compressed.

    The flats that cross the neutral axis take their ψ from the section in which the others are reduced, 5.5.2(3).
    """

    def stressed(strips: list[Strip]) -> _Stressed:
        heights = (section.line.points - strip_properties(strips, section.t).centroid) @ normal
        return _Stressed(section, heights, f_yb, E, action)

    first = stressed(gross_strips(section, section.flats))
    stiffened = {corner for fold in first.stiffeners for corner in fold.corners}
    crossing = (flat for flat in section.flats if first.stresses[flat.root] * first.stresses[flat.tip] < 0)
    webs = [flat for flat in crossing if not stiffened & {flat.root, flat.tip}]
    flanges = first.reduced([flat for flat in section.flats if flat not in webs], passes)
    return stressed(flanges.strips + gross_strips(section, webs)).reduced(list(section.flats), passes)
