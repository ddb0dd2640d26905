"""Runs the laGP that is already installed in R."""

from pathlib import Path

import pandas as pd

from suite import rscript


def installed() -> bool:
    return rscript.has("laGP")


def predict(case: str, train: Path, at: Path, count: int, cores: int) -> pd.DataFrame:
    """Predict the first locations by one of the cases in ``lagp.R``."""
    return rscript.run("lagp.R", cores, case, train, at, count, cores)


def milliseconds(result: pd.DataFrame) -> float:
    """The wall time per location, without reading the files."""
    return float(1000 * result["seconds"].iloc[0] / len(result))
