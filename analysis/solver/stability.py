"""Which combinations the frame cannot carry, and which need a second-order analysis (EN 1993-1-1 5.2.1)."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from analysis.solver.buckling import STEPS, WORK_SHARE, Buckling
from analysis.solver.constraints import whole_parts
from analysis.solver.geometric import Axial
from analysis.solver.shapes import TERMS
from analysis.solver.sparse import ROUND_OFF_TERM, batches
from analysis.solver.threads import in_threads

FIRST_ORDER_LIMIT = 10.0
"""αcr from which second-order effects may be neglected, EN 1993-1-1 (5.1)."""
MOST_PIECES_TIMES_COMBINATIONS, FEWEST_EXAMINED = 300_000, 8
"""Beyond the first, only this many of the most critical combinations get an αcr. For run time."""
BATCH_VALUES, WIDEST_BATCH = 24_000_000, 32
"""The most numbers in the Lanczos vectors that are kept at a time, and the most combinations. For memory."""
MOST_INSTABILITIES = 12
"""A frame with more is not worth searching on. For run time."""
MOVING_SHARE = 0.05
"""A bar depends on a mode if it moves by this part of the mode's largest movement. Judgement."""


@dataclass(frozen=True, eq=False)
class Instability:
    """A mode with a factor of at most 1 in one `column`: the bars that drive it, and those that move with it.

    `abandoned` are the bars of a part of the frame in which the search for more such modes was given up.
    """

    column: int
    factor: float
    driving: Bools
    carried: Bools
    abandoned: Bools


def batch_size(buckling: Buckling) -> int:
    """How many eigenproblems are solved together."""
    return int(np.clip(BATCH_VALUES // (STEPS * buckling.system.size), FEWEST_EXAMINED, WIDEST_BATCH))


def affordable(axial: Axial, columns: Ints) -> bool:
    """Whether αcr can be worked out for each of these columns."""
    return len(columns) <= FEWEST_EXAMINED or len(columns) * len(axial.mean) <= MOST_PIECES_TIMES_COMBINATIONS


def critical_factors(buckling: Buckling, axial: Axial, columns: Ints) -> tuple[Floats, Bools]:
    """αcr of these columns, NaN where it was spared, and whether it may be under 10.

    The factor of the envelope of their compression is a lower bound for those spared.
    """
    factors, bound, examined = np.full(len(columns), np.nan), np.inf, np.arange(len(columns))
    if not affordable(axial, columns):
        envelope = buckling.critical(axial[columns].envelope())
        bound, examined = envelope.factor[0], _by_work(buckling, axial[columns], envelope.reduced)[:FEWEST_EXAMINED]

    def examine(batch: Ints) -> None:
        factors[batch] = buckling.critical(axial[columns[batch]]).factor

    in_threads(examine, batches(examined, batch_size(buckling)), buckling.system.size)
    return factors, np.where(np.isnan(factors), bound, factors) < FIRST_ORDER_LIMIT


def find_instabilities(buckling: Buckling, axial: Axial, pending: Ints) -> list[Instability]:
    """The modes of any kind with factors of at most 1, in the `pending` columns.

    The compression that drives each is left out of the next search. After `MOST_INSTABILITIES` modes, each further one
    gives up the connected part of the frame that it is in.
    """
    mesh = buckling.system.structure.mesh
    instabilities: list[Instability] = []
    while len(pending := _doubtful(buckling, axial, pending)):
        envelope = buckling.lowest(buckling.geometry.stress(axial[pending].envelope()))
        batch = pending[_by_work(buckling, axial[pending], envelope.all_vectors(0)[:, :1])[: batch_size(buckling)]]
        spectrum = buckling.lowest(buckling.geometry.stress(axial[batch]))
        pending = np.setdiff1d(pending, batch[spectrum.values[:, 0] < 1])
        worst = int(spectrum.values[:, 0].argmax())
        if spectrum.values[worst, 0] >= 1:
            shapes = buckling.system.expand(spectrum.all_vectors(worst)[:, spectrum.values[worst] >= 1])
            driving, carried = involved(buckling, axial[batch[[worst] * shapes.shape[1]]], shapes)
            abandoned = whole_parts(mesh, driving & (len(instabilities) + 1 >= MOST_INSTABILITIES))
            factor = 1 / spectrum.values[worst, 0]
            instabilities.append(Instability(int(batch[worst]), factor, driving, carried | abandoned, abandoned))
            axial = axial.relieved((driving | abandoned)[mesh.pieces.bar])
    return instabilities


def _doubtful(buckling: Buckling, axial: Axial, columns: Ints) -> Ints:
    """Those of the columns that are not plainly stable, either all together by their envelope or each by itself."""
    stress = buckling.geometry.stress
    if not len(columns) or buckling.is_stable(stress(axial[columns].envelope()))[0]:
        return columns[:0]
    parts = batches(columns, WIDEST_BATCH)
    stable = in_threads(lambda batch: buckling.is_stable(stress(axial[batch])), parts, buckling.system.size)
    return columns[~np.concatenate(stable)]


def involved(buckling: Buckling, axial: Axial, shapes: Floats) -> tuple[Bools, Bools]:
    """The bars whose compression drives any of these shapes, given as coordinates, and the bars that move in any."""
    structure = buckling.system.structure
    work = buckling.work(buckling.geometry.stress(axial), shapes).sum(axis=0)
    driving = (work > WORK_SHARE * np.maximum(work.max(axis=0), 0)).any(axis=1)
    ends = np.abs(structure.ends @ shapes).reshape(-1, 4, 3, shapes.shape[1]).max(axis=2)
    movement = np.maximum(ends[:, ::2].max(axis=1), ends[:, 1::2].max(axis=1) * MOVING_SHARE)
    moved = (movement > MOVING_SHARE * movement.max(axis=0) + ROUND_OFF_TERM).any(axis=1)
    return np.asarray(driving), np.bincount(structure.mesh.pieces.bar, moved) > 0


def _by_work(buckling: Buckling, axial: Axial, shape: Floats) -> Ints:
    """The columns in falling order of the work that their compression does in one shape."""
    slopes = buckling.geometry.slopes @ buckling.system.expand(shape)
    return np.argsort((slopes**2).reshape(2 * TERMS, -1).sum(axis=0) @ axial.mean, kind="stable")
