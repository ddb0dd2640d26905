"""Updates, and suggested runs beside a Latin hypercube and SMT's EGO."""

import json
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats import qmc

from suite.markdown import table
from suite.programs import ROOT, fit, on_cores, output_of, python_with
from suite.workspace import Workspace

Floats = NDArray[np.float64]
SEEDS = 10


def _ripple(unit: Floats) -> Any:
    """Gramacy and Lee's (2008): a peak and a pit in one corner of a plain."""
    a, b = 8 * unit.T - 2
    return a * np.exp(-(a**2) - b**2)


def _bump(unit: Floats) -> Any:
    slope = unit[:, 0] + unit[:, 1] * unit[:, 2] + unit[:, 3]
    return np.exp(-((unit - 0.3) ** 2).sum(axis=1) / 0.045) + 0.2 * slope


def _smooth(unit: Floats) -> Any:
    a, b, c = unit.T
    return np.sin(3 * a + b) + np.cos(4 * b) * c + c**2


def _branin(unit: Floats) -> Any:
    """Less its minimum, as is the next."""
    a, b = 15 * unit[:, 0] - 5, 15 * unit[:, 1]
    valley = b - 5.1 * (a / (2 * np.pi)) ** 2 + 5 * a / np.pi - 6
    return valley**2 + 10 * (1 - 1 / (8 * np.pi)) * np.cos(a) + 10 - 5 / (4 * np.pi)


def _hartmann(unit: Floats) -> Any:
    rates = [
        [10, 3, 17, 3.5, 1.7, 8],
        [0.05, 10, 17, 0.1, 8, 14],
        [3, 3.5, 1.7, 10, 17, 8],
        [17, 8, 0.05, 10, 0.1, 14],
    ]
    centres = [
        [1312, 1696, 5569, 124, 8283, 5886],
        [2329, 4135, 8307, 3736, 1004, 9991],
        [2348, 1451, 3522, 2883, 3047, 6650],
        [4047, 8828, 8732, 5743, 1091, 381],
    ]
    distances = (np.array(rates) * (unit[:, None] - np.array(centres) / 1e4) ** 2).sum(axis=2)
    return 3.322368 - np.exp(-distances) @ [1, 1.2, 3, 3.2]


@dataclass(frozen=True)
class Problem:
    """A function on the unit cube, with a first design and then rounds of suggested runs."""

    function: Callable[[Floats], Any]
    inputs: int
    first: int
    rounds: int
    batch: int = 1

    def design(self, seed: int, runs: int | None = None) -> Any:
        return qmc.LatinHypercube(self.inputs, seed=seed).random(runs or self.first)

    def runs(self) -> int:
        return self.first + self.rounds * self.batch


MAPS = {
    "A peak and a pit, 2 inputs": Problem(_ripple, 2, 30, 5, 10),
    "A bump on a slope, 4 inputs": Problem(_bump, 4, 60, 4, 30),
    "Smooth, 3 inputs": Problem(_smooth, 3, 20, 4, 10),
}
MINIMA = {"Branin": Problem(_branin, 2, 10, 20), "Hartmann-6": Problem(_hartmann, 6, 30, 30)}


def _fitted(problem: Problem, x: Floats) -> Any:
    from localgp import LocalGP

    return LocalGP().fit(x, problem.function(x))


def _looped(problem: Problem, seed: int, goal: str) -> Any:
    x = problem.design(seed)
    for _ in range(problem.rounds):
        batch = _fitted(problem, x).suggest(problem.batch, goal=goal)
        x = np.vstack([x, batch.iloc[:, : problem.inputs]])
    return x


def _map_ratio(problem: Problem, seed: int) -> float:
    test = problem.design(1_000, 5_000)
    ours, plain = (
        np.linalg.norm(_fitted(problem, x).predict(test) - problem.function(test))
        for x in (_looped(problem, seed, "map"), problem.design(seed, problem.runs()))
    )
    return float(ours / plain)


def _ego(problem: Problem, seed: int) -> float:
    from smt.applications import EGO
    from smt.design_space import DesignSpace
    from smt.surrogate_models import KRG

    space = DesignSpace(np.array([[0.0, 1.0]] * problem.inputs), seed=seed)
    model = KRG(design_space=space, print_global=False)
    ego = EGO(n_iter=problem.rounds, xdoe=problem.design(seed), surrogate=model, seed=seed)
    return float(np.min(ego.optimize(fun=lambda x: problem.function(x)[:, None])[1]))


def _measure(side: str, name: str, seed: int) -> float:
    if side == "map":
        return _map_ratio(MAPS[name], seed)
    problem = MINIMA[name]
    if side == "ego":
        return _ego(problem, seed)
    return float(problem.function(_looped(problem, seed, "minimum")).min())


def _median(workspace: Workspace, side: str, name: str) -> str:
    command = [*python_with(ROOT, workspace.folder), "-m", "suite.loop", side, name]
    values = json.loads(output_of(command).splitlines()[-1])
    return f"{statistics.median(values):.3g} ({min(values):.2g} to {max(values):.2g})"


def quality(workspace: Workspace) -> None:
    table(
        ["Function", "Runs", f"RMSE over a Latin hypercube's: median of {SEEDS} (range)"],
        ([name, p.runs(), _median(workspace, "map", name)] for name, p in MAPS.items()),
    )
    table(
        ["Function", "Runs", "The best run above the minimum: localgp", "SMT's EGO"],
        (
            [name, p.runs(), *(_median(workspace, side, name) for side in ("minimum", "ego"))]
            for name, p in MINIMA.items()
        ),
    )


def field(folder: Path, rows: int, seed: int) -> Path:
    """Scattered, noisy rows of a surface with waves of many lengths."""
    waves = np.random.default_rng(0).standard_normal((40, 2)) * np.geomspace(3, 300, 40)[:, None]
    random = np.random.default_rng(seed)
    x = random.random((rows, 2))
    y = sum(np.sin(x @ wave + k) / np.hypot(*wave) ** 0.7 for k, wave in enumerate(waves))
    path = folder / f"field-{seed}.parquet"
    frame = pd.DataFrame(x, columns=["a", "b"])
    frame.assign(y=y + 0.02 * random.standard_normal(rows)).to_parquet(path)
    return path


def speed(workspace: Workspace) -> None:
    folder = workspace.folder

    def seconds(*words: str | Path) -> float:
        start = time.perf_counter()
        output_of([*on_cores(2), ROOT / "scripts/localgp", *words])
        return time.perf_counter() - start

    def row(job: str, rows: int, *words: str | Path) -> list[str]:
        model = folder / f"model-{rows}"
        train = field(folder, rows, rows)
        fitting = seconds("fit", "--train", train, "--response", "y", "--out", model)
        own = seconds(*words, "--model", model)
        return [job, f"{own:.1f}", f"{fitting:.1f}", f"{own / fitting:.2f}"]

    # The launcher prepares itself on its first job.
    fit(folder, field(folder, 100, 3), {"response": "y"})
    update = ["--train", str(field(folder, 10_000, 1)), "--out", str(folder / "updated")]
    suggest = ["--at", str(field(folder, 1_000_000, 2)), "--count", "1000"]
    table(
        ["Whole process, two cores", "Seconds", "The model's fit, s", "Ratio"],
        [
            row("`update`: 10^4 rows added to 10^6", 10**6, "update", *update),
            row("`suggest`: 1,000 of 10^6 candidates, 10^5 rows", 10**5, "suggest", *suggest),
        ],
    )


if __name__ == "__main__":
    print(json.dumps([_measure(sys.argv[1], sys.argv[2], seed) for seed in range(SEEDS)]))
