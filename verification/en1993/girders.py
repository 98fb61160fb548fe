"""Runs the checks of webs on the bars that need them: slender, welded, pierced or borne on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.materials import ultimate_strength
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.notes import Note
from verification.en1993 import stiffeners, webs
from verification.en1993.bearings import ASSUMED_LENGTH, FlangeLoad, bearing_sites, force_through
from verification.en1993.cross_section import ROOT_3
from verification.en1993.openings import WebOpening, holes_of, opening_checks
from verification.en1993.panels import StiffenedWeb, web_of
from verification.en1993.sheets import Values
from verification.en1993.stations import search
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame, greatest_of_each

LEAST_THROAT = 0.003


@dataclass(frozen=True, eq=False)
class Girders:
    """By bar: whether its web is `slender` or `welded`, its `webs`, the `sites` where forces bear, its `holes`."""

    steel: SteelFrame
    slender: Bools
    welded: Bools
    webs: dict[int, StiffenedWeb]
    sites: dict[int, list[FlangeLoad]]
    holes: dict[int, list[WebOpening | None]]

    @classmethod
    def of(cls, steel: SteelFrame) -> "Girders":
        bars, first = steel.solved.frame.bars, steel.solved.response.first
        checked = np.isin(np.arange(len(bars)), steel.bars) & ~steel.tension_only
        slender = checked & (np.add.reduceat(steel.properties.slender_web, first[:-1]) > 0)
        webbed = checked & np.array([b.line.section.shape in ("I", "channel") and b.role != "column" for b in bars])
        welded = checked & np.array(
            [(b.line.section.shape, b.line.section.fabrication) == ("I", "welded") for b in bars]
        )
        sites = bearing_sites(steel, webbed, slender)
        wanted = sorted({*sites, *np.flatnonzero(slender).tolist()})
        found = stiffeners.stiffeners_of(steel, [bar for bar in wanted if bars[bar].line.section.shape != "rhs"])
        return cls(
            steel, slender, welded, {bar: web_of(steel, bar, found[bar]) for bar in wanted}, sites, holes_of(steel)
        )

    def assumptions(self) -> Iterator[Note]:
        bars, of = self.steel.solved.frame.bars, self.steel.settings.of
        bare = [
            bar for bar, sites in self.sites.items() for s in sites if not s.length and self.webs[bar].under(s) is None
        ]
        if bare:
            message = (
                f"Supports and point loads bear on {1e3 * ASSUMED_LENGTH:g} mm of flange where no stiffener stands."
            )
            yield from self.steel.assumed(message, "bearing_length_mm = 200", bare)
        if guessed := [bar for bar in np.flatnonzero(self.welded).tolist() if not of(bars[bar].element).weld_throat]:
            message = "A welded I section has double fillet welds, as strong as its web is in shear."
            yield from self.steel.assumed(message, "weld_throat_mm = 4", guessed)

    def checks(self, batch: Batch, profile: Floats) -> Iterator[BarCheck]:
        bars = batch.bars.tolist()
        found = [*self._welds(batch, profile), *self._patch_loads(batch, bars), *self._stiffeners(batch, bars)]
        found += opening_checks(batch, self.holes)
        if self.slender[bars].any():
            found += self._slender_webs(batch, profile)
        return ((bar, check) for bar, check in found if check.utilisation > 0)

    def _slender_webs(self, batch: Batch, profile: Floats) -> Iterator[BarCheck]:
        steel, bars = self.steel, batch.bars[self.slender[batch.bars]]
        rows = np.flatnonzero(self.slender[steel.owner[batch.stations]])
        a, rigid, panel = (
            np.concatenate([getattr(self.webs[bar], name) for bar in bars]) for name in ("a", "rigid", "panel")
        )
        p, forces, gamma = batch.properties[rows], batch.forces[rows], steel.annex.gamma_M0
        starts = np.flatnonzero(np.diff(panel, prepend=-1) | np.diff(steel.owner[batch.stations[rows]], prepend=-1))
        moments = np.maximum.reduceat(np.abs(forces[:, :, 4]), starts)[
            np.searchsorted(starts, np.arange(len(rows)), "right") - 1
        ]

        def web(own: Ints) -> Values:
            return webs.web_values(p[own], a[own], rigid[own], steel.annex.gamma_M1)

        def buckling(at: Ints, combinations: Ints) -> Values:
            own = np.searchsorted(rows, at)
            return webs.shear_buckling_values(
                p[own], web(own), forces[own, combinations], moments[own, combinations], gamma
            )

        def with_bending(at: Ints, combinations: Ints) -> Values:
            own = np.searchsorted(rows, at)
            return webs.bending_shear_values(p[own], web(own), forces[own, combinations], gamma)

        def flange_induced(at: Ints, combinations: Ints) -> Values:
            return webs.flange_induced_values(batch.properties[at], batch.forces[at, combinations, 4])

        share = np.abs(forces[:, :, 2]) / web(np.arange(len(rows)))["V_bw_Rd_kN"][:, None]
        yield from search(batch, rows, share, buckling, webs.shear_buckling_sheet, profile)
        yield from search(
            batch, rows, np.where(share > 0.5, np.inf, 0), with_bending, webs.bending_shear_sheet, profile
        )
        most_bent = np.abs(forces[:, :, 4]).argmax(axis=1)
        values = flange_induced(rows, most_bent)
        worst = greatest_of_each(steel.owner[batch.stations[rows]], values["utilisation"])
        values = flange_induced(rows[worst], most_bent[worst])
        yield from steel.record(
            values, lambda _: webs.FLANGE_INDUCED_SHEET, most_bent[worst], batch.stations[rows[worst]]
        )

    def _welds(self, batch: Batch, profile: Floats) -> Iterator[BarCheck]:
        steel, owner = self.steel, self.steel.owner[batch.stations]
        rows = np.flatnonzero(self.welded[owner])
        given, strength = np.zeros((2, len(steel.solved.frame.bars)))
        for index in np.unique(owner[rows]).tolist():
            bar = steel.solved.frame.bars[index]
            given[index] = steel.settings.of(bar.element).weld_throat or 0.0
            ultimate = ultimate_strength(bar.material, bar.line.section.tf)
            strength[index] = ultimate / (
                ROOT_3 * webs.correlation_factor(bar.material.strength) * steel.annex.gamma_M2
            )

        def values(at: Ints, combinations: Ints) -> Values:
            p = batch.properties[at]
            full = p.eta * p.fy * p.tw / (2 * ROOT_3 * strength[owner[at]])
            throat = np.where(given[owner[at]] > 0, given[owner[at]], np.maximum(full, LEAST_THROAT))
            return webs.weld_values(p, batch.forces[at, combinations, 2], throat, strength[owner[at]])

        exact = values(rows[:, None], np.arange(batch.forces.shape[1]))["utilisation"]
        return search(batch, rows, exact, values, lambda _: webs.WELD_SHEET, profile)

    def _force(self, batch: Batch, site: FlangeLoad) -> Floats:
        """For each combination, how hard the site presses into the web."""
        before, after = (
            0.0 if s is None else batch.forces[np.searchsorted(batch.stations, s), :, 2]
            for s in (site.before, site.after)
        )
        rising, through = before - after, force_through(self.steel, site)
        if not site.on_top:
            return np.maximum(through + rising, 0)
        return np.maximum(-rising if site.through is None else through, 0)

    def _patch_loads(self, batch: Batch, bars: Sequence[int]) -> Iterator[BarCheck]:
        sites = [site for bar in bars for site in self.sites.get(bar, ()) if self.webs[bar].under(site) is None]
        if not sites:
            return iter(())
        stations = np.array([site.after if site.before is None else site.before for site in sites], np.intp)
        rows, annex = batch.rows(stations), self.steel.annex
        p, s = batch.properties[rows[:, None]], np.array([[site.length or ASSUMED_LENGTH] for site in sites])
        a = np.array([[self.webs[site.bar].panel_length(site.at)] for site in sites])
        c = np.maximum(np.array([[self.webs[site.bar].to_open_end(site.at)] for site in sites]) - s / 2, 0)
        kind = np.where(c < p.hw / 2, "c", [["a" if site.through is None else "b"] for site in sites]).astype(object)
        on_top = np.array([[site.on_top] for site in sites])
        resistance = webs.patch_resistance(p, on_top, kind, s, np.minimum(c, p.hw), a, annex.gamma_M1)
        force = np.array([self._force(batch, site) for site in sites])
        return self.steel.record_worst(
            webs.patch_values(p, resistance, force, batch.forces[rows], annex.gamma_M0), webs.patch_sheet, stations
        )

    def _stiffeners(self, batch: Batch, bars: Sequence[int]) -> Iterator[BarCheck]:
        for bar in bars:
            web = self.webs.get(bar)
            if web is None or not web.stiffeners:
                continue
            rows, gamma = batch.rows(web.stations), self.steel.annex.gamma_M1
            p = batch.properties[rows[:, None]]
            slenderness = webs.web_values(p, web.longer_panels[:, None], np.array(True), gamma)["lambda_bar_w"]
            force = (
                stiffeners.tension_field_force(p, batch.forces[rows, :, 2], slenderness, gamma)
                * web.intermediate[:, None]
            )
            borne = np.zeros_like(force)
            for site in self.sites.get(bar, ()):
                if (under := web.under(site)) is not None:
                    borne[under] = np.maximum(borne[under], self._force(batch, site))
            strut = stiffeners.strut_values(p, web.sizes[..., None], web.room[..., None], gamma)
            yield from self.steel.record_worst(
                stiffeners.stiffener_values(strut, force + borne), lambda _: stiffeners.STIFFENER_SHEET, web.stations
            )
