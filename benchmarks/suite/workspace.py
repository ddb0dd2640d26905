"""The benchmarks' data, made on demand in a scratch folder."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import qmc

#: The standard work's options, which make laGP's ``aGP(X, y, XX, d=list(start=2, mle=FALSE))``.
STANDARD = {
    "kernel": "gaussian",
    "theta": "2",
    "nugget": "1e-4",
    "mean": "zero",
    "process-variance": "local",
    "start": "6",
    "size": "50",
    "candidates": "1050",
}
STANDARD_ROWS = 100_000


def borehole(rows: int, seed: int) -> pd.DataFrame:
    """A Latin hypercube on the unit cube, with the borehole function's flow as ``y``."""
    unit = qmc.LatinHypercube(8, seed=seed).random(rows)
    low = [0.05, 100, 63_070, 990, 63.1, 700, 1_120, 9_855]
    high = [0.15, 50_000, 115_600, 1_110, 116, 820, 1_680, 12_045]
    well, reach, upper, upper_head, lower, lower_head, length, k = qmc.scale(unit, low, high).T
    log_ratio = np.log(reach / well)
    resistance = 1 + 2 * length * upper / (log_ratio * well**2 * k) + upper / lower
    frame = pd.DataFrame(unit, columns=[f"x{i}" for i in range(1, 9)])
    return frame.assign(y=2 * np.pi * upper * (upper_head - lower_head) / (log_ratio * resistance))


@dataclass(frozen=True)
class Workspace:
    folder: Path
    data: Path | None
    cases: Path | None
    release: Path | None
    pictures: Path

    def train(self, rows: int = STANDARD_ROWS, extension: str = "csv") -> Path:
        return self._borehole(f"train-{rows}.{extension}", rows, seed=1)

    def locations(self, rows: int, extension: str = "csv") -> Path:
        return self._borehole(f"locations-{rows}.{extension}", rows, seed=2)

    def _borehole(self, name: str, rows: int, seed: int) -> Path:
        path = self.folder / name
        if not path.exists():
            frame = borehole(rows, seed)
            (frame.to_csv if path.suffix == ".csv" else frame.to_parquet)(path, index=False)
        return path
