"""What reaches the carriers equals pressure times area, in force and in moment."""

import numpy as np
import pytest
import shapely
from shapely import affinity

from analysis.load_paths.carriers import with_column_strips
from analysis.load_paths.cells import Carriers
from analysis.load_paths.shares import distribute
from analysis.load_paths.tributary import cells_of


def lines(ends):
    ends = np.array(ends, float)
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    return Carriers.along(ends, np.arange(len(ends)), np.outer(lengths, [0, 1]))


def received(shares, starts, headings):
    """The force, and its moments about the axes, by Simpson's rule along each target."""
    total = np.zeros(3)
    (first, last), middle = shares.values.T, shares.values.mean(axis=1)
    for at, force in ((shares.start, first), ((shares.start + shares.end) / 2, 4 * middle), (shares.end, last)):
        points = starts[shares.target] + at[:, None] * headings[shares.target]
        total += force @ np.c_[np.ones(len(at)), points] / 6
    return total


def applied(polygon, pressure):
    """The same of a linear pressure, from the mid-sides of triangles, which is exact for it."""
    total = np.zeros(3)
    for triangle in shapely.get_parts(shapely.constrained_delaunay_triangles(polygon)):
        corners = shapely.get_coordinates(triangle)
        points = np.c_[np.ones(3), (corners[:-1] + corners[1:]) / 2]
        total += triangle.area / 3 * (points @ pressure) @ points
    return total


def random_grid(rng):
    """Grid points, a little out of square, and a floor with overhangs and a hole; all turned by any angle."""
    x, y = (np.cumsum(rng.uniform(2.5, 7, rng.integers(3, 6))) for _ in range(2))
    points = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1)
    points += rng.choice([0, 0.3]) * rng.uniform(-1, 1, points.shape)
    out = rng.uniform(0, 0.8, 4)
    floor = shapely.box(x[0] - out[0], y[0] - out[1], x[-1] + out[2], y[-1] + out[3])
    floor = floor.difference(shapely.Point(x[1] + 1, y[1] + 1).buffer(0.7, 2))
    angle = rng.uniform(0, 2 * np.pi)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    return points @ turn, affinity.rotate(floor, angle, (0, 0), use_radians=True), turn


def random_load(rng, floor):
    patch = shapely.Point(shapely.get_coordinates(floor.centroid)[0] + rng.uniform(-2, 2, 2)).buffer(
        rng.uniform(3, 25), 2
    )
    return patch, np.array([[60.0, *rng.uniform(-1, 1, 2)]])


@pytest.mark.parametrize("seed", range(24))
def test_beams_receive_the_force_and_the_moment(seed):
    rng = np.random.default_rng(seed)
    points, floor, turn = random_grid(rng)
    ends = [np.stack([points[:-1], points[1:]], axis=2).reshape(-1, 2, 2)]
    if seed % 4:
        ends.append(np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 2))
    carriers = lines(np.concatenate(ends))
    patch, pressure = random_load(rng, floor)
    shares = distribute(cells_of(floor, carriers, turn[1] if seed % 3 == 0 else None), np.array([patch]), pressure)
    headings = (carriers.ends[:, 1] - carriers.ends[:, 0]) / carriers.at[:, 1:]
    found = received(shares, carriers.ends[:, 0], headings)
    assert found == pytest.approx(applied(floor.intersection(patch), pressure[0]), rel=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_the_columns_of_a_flat_slab_receive_the_force_and_the_moment(seed):
    rng = np.random.default_rng(seed)
    points, floor, _ = random_grid(rng)
    heads = points.reshape(-1, 2)
    carriers = with_column_strips(Carriers.joined([]), heads, np.arange(len(heads)), np.zeros(len(heads)))
    patch, pressure = random_load(rng, floor)
    shares = distribute(cells_of(floor, carriers), np.array([patch]), pressure)
    assert received(shares, heads, 0 * heads) == pytest.approx(
        applied(floor.intersection(patch), pressure[0]), rel=1e-6
    )


def totals(floor, carriers, **options):
    shares = distribute(cells_of(floor, carriers, **options), np.array([floor]))
    return np.bincount(shares.target, shares.force, len(carriers)), shares


RING = [[(0, 0), (6, 0)], [(0, 4), (6, 4)], [(0, 0), (0, 4)], [(6, 0), (6, 4)]]


def test_a_squarish_bay_gives_trapezia_and_triangles():
    forces, shares = totals(shapely.box(0, 0, 6, 4), lines(RING))
    assert forces == pytest.approx([8, 8, 4, 4])
    rising = shares.only((shares.target == 2) & (shares.start < 1))
    assert rising.values.sum(axis=0) / 2 == pytest.approx([0, 2], abs=1e-9)


def test_a_given_span_holds_even_the_long_way():
    assert totals(shapely.box(0, 0, 6, 4), lines(RING), span=np.array([1.0, 0]))[0] == pytest.approx([0, 0, 12, 12])


def test_a_long_bay_spans_the_short_way():
    ring = lines(np.array(RING) * [2, 1])
    assert totals(shapely.box(0, 0, 12, 4), ring)[0] == pytest.approx([24, 24, 0, 0])


def test_an_overhang_levers_on_the_beam_behind():
    assert totals(shapely.box(0, 0, 6, 6), lines(RING[:2]))[0] == pytest.approx([9, 27])


def test_what_is_out_of_reach_is_left_out():
    forces, _ = totals(shapely.box(0, 0, 6, 30), lines(RING[:1]))
    assert 6 * 4 <= forces[0] <= 6 * 7
