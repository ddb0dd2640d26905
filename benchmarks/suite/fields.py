"""Random problems whose best answer is known: Gaussian fields, seen in the layouts of real data."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
from scipy.linalg import cho_factor, cho_solve
from scipy.spatial.distance import cdist

Array = npt.NDArray[np.float64]
Random = np.random.Generator
LOCATIONS = 500


@dataclass(frozen=True)
class Layout:
    """Rows and locations in the unit cube, and by input the shortest scale that the rows show."""

    rows: Array
    at: Array
    finest: Array


def _cross(first: Array, second: Array) -> Array:
    """Every row of the first beside every value of the second."""
    return np.column_stack([np.repeat(first, len(second), axis=0), np.tile(second, len(first))])


def scattered(random: Random, count: int) -> Layout:
    inputs = int(random.integers(1, 9))
    points = random.random((count + LOCATIONS, inputs))
    return Layout(points[:count], points[count:], np.full(inputs, 2 / count ** (1 / inputs)))


def one_fast_input(random: Random, count: int) -> Layout:
    points = random.random((count + LOCATIONS, 4))
    return Layout(points[:count], points[count:], random.permutation([15 / count, 1.5, 1.5, 1.5]))


def towns(random: Random, count: int) -> Layout:
    rows = random.choice(random.random((60, 2)), count) + random.normal(0, 0.01, (count, 2))
    return Layout(rows, random.random((LOCATIONS, 2)), np.full(2, 0.13))


def survey(random: Random, count: int) -> Layout:
    rows = _cross(np.linspace(0, 1, 16)[:, None], np.linspace(0, 1, count // 16))
    rows[:, 0] += 0.01 * np.sin(9 * rows[:, 1] + 40 * rows[:, 0])
    return Layout(rows, random.random((LOCATIONS, 2)), np.full(2, 0.07))


def gauges(random: Random, count: int) -> Layout:
    days = np.linspace(0, 1, count // 30)
    at = np.column_stack([random.random((LOCATIONS, 2)), random.choice(days, LOCATIONS)])
    return Layout(_cross(random.random((30, 2)), days), at, np.array([0.4, 0.4, 0.4 / len(days)]))


def factorial(random: Random, count: int) -> Layout:
    inputs = int(random.integers(2, 6))
    levels = np.linspace(0, 1, int(count ** (1 / inputs)))
    rows = np.stack(np.meshgrid(*[levels] * inputs), axis=-1).reshape(-1, inputs)
    return Layout(rows, random.random((LOCATIONS, inputs)), np.full(inputs, 2 / len(levels)))


def cloudy_image(random: Random, count: int) -> Layout:
    side = np.linspace(0, 1, int((1.3 * count) ** 0.5))
    pixels = _cross(side[:, None], side)
    hidden = cdist(pixels, random.random((10, 2))).min(axis=1) < 0.1
    at = random.permutation(pixels[hidden])[:LOCATIONS]
    return Layout(pixels[~hidden], at, np.full(2, 3 / len(side)))


LAYOUTS: list[Callable[[Random, int], Layout]] = [
    scattered,
    one_fast_input,
    towns,
    survey,
    gauges,
    factorial,
    cloudy_image,
]


def _kernel(random: Random, scaled: Array) -> Array:
    """Matern's, of a random smoothness."""
    order = random.integers(3)
    s = np.sqrt(2 * order + 1) * cdist(scaled, scaled)
    return np.asarray(np.exp(-s) * (1 + (order > 0) * s + (order > 1) * s * s / 3))


def _covariance(random: Random, points: Array, finest: Array) -> Array:
    """A third of the fields are turned, a third have a wider kernel too, and a fifth a trend."""
    inputs = len(finest)
    turn = np.eye(inputs)
    if np.ptp(finest) == 0 and random.random() < 1 / 3:
        turn = np.linalg.qr(random.normal(size=(inputs, inputs)))[0]
    total = _kernel(random, points @ turn / (finest * 5 ** random.random(inputs)))
    if random.random() < 1 / 3:
        total += 2 * _kernel(random, points / (8 * finest * 5 ** random.random(inputs)))
    return total + (random.random() < 1 / 5) * 8 * (points - 0.5) @ (points - 0.5).T


@dataclass(frozen=True)
class Problem:
    """The last three are at the locations. The oracle is the dense process that knows the truth."""

    layout: Layout
    responses: Array
    truth: Array
    observed: Array
    oracle: Array


def problem(seed: int) -> Problem:
    """The layouts take turns."""
    random = np.random.default_rng(seed)
    layout = LAYOUTS[seed % len(LAYOUTS)](random, int(500 * 6 ** random.random()))
    count = len(layout.rows)
    covariance = _covariance(random, np.vstack([layout.rows, layout.at]), layout.finest)
    noise = random.choice([1e-4, 0.03, 0.1, 0.3])
    root = np.linalg.cholesky(covariance + 1e-9 * np.eye(len(covariance)))
    field = root @ random.normal(size=len(root))
    seen = field + random.normal(0, noise, len(field))
    weights = cho_solve(
        cho_factor(covariance[:count, :count] + noise**2 * np.eye(count)), seen[:count]
    )
    oracle = covariance[count:, :count] @ weights
    return Problem(layout, seen[:count], field[count:], seen[count:], oracle)
