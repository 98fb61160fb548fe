"""Buckling stresses by pycufsm's finite strips, in millimetres and megapascals.

pycufsm 0.2.0 looks a material up in a way that NumPy 2.4 refuses, so its own element routines are called one by one.
"""

import numpy as np
from pycufsm.solve import analysis_p as cufsm
from scipy.linalg import eigh

STEEL = {"E_x": 210e3, "E_y": 210e3, "nu_x": 0.3, "nu_y": 0.3, "G_bulk": 210e3 / 2.6}


def signature_curve(points, t, stresses, half_waves):
    """The least load factor at each half-wavelength, for these stresses at the corners, compression positive."""
    corners = np.column_stack([points, stresses])
    counts = np.where(np.hypot(*np.diff(points, axis=0).T) > 45, 4, 2)
    pieces = [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(corners, corners[1:], counts, strict=False)]
    nodes = np.vstack([*pieces, corners[-1]])

    def factor(length):
        K, K_g = np.zeros((2, 4 * len(nodes), 4 * len(nodes)))
        for i, (dy, dz, _) in enumerate(np.diff(nodes, axis=0)):
            forces = {"Ty_1": nodes[i, 2] * t, "Ty_2": nodes[i + 1, 2] * t}
            strip = {"thick": t, "length": length, "b_strip": np.hypot(dy, dz), "B_C": "S-S", "m_a": np.ones(1)}
            turn = cufsm.trans(np.arctan2(dz, dy), 1)
            k, k_g = (turn @ local @ turn.T for local in cufsm.k_kg_local(**STEEL, **forces, **strip))
            K, K_g = cufsm.assemble(K, K_g, k, k_g, i, i + 1, len(nodes), np.ones(1))
        return 1 / eigh(K_g, K, eigvals_only=True)[-1]

    return np.array([factor(length) for length in half_waves])
