"""A concrete column by itself, with no frame round it."""

import numpy as np

from kantava.annex import load_annex
from verification.en1992.columns.model import Column, EffectiveLength, loading_of
from verification.en1992.settings import ConcreteSettings
from verification.sheets import given

FI, EN = load_annex("FI").concrete, load_annex("EN").concrete


def isolated(section, strengths, l_0, N, moments, *, sideways=(0, 0), sway=False, creep=0.0, theta_0=0.005, **settings):
    """`moments` about y, and `sideways` about z, are evenly spaced along it. It is short about z if it has none."""
    x = np.linspace(0, 1, 11)
    diagrams = [np.interp(x, np.linspace(0, 1, len(values)), values) for values in (moments, sideways)]
    loads = np.array([np.full(len(x), float(N)), *diagrams])[..., None]
    lengths = [EffectiveLength(given("l_0_m", length), sway) for length in (l_0, l_0 if any(sideways) else 0.001)]
    loading, phi_ef = loading_of(x, loads, loads, loads), given("phi_ef", creep)
    return Column(section, strengths, lengths, loading, phi_ef, given("theta_0", theta_0), ConcreteSettings(**settings))
