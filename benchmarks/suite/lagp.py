"""Runs the laGP that is already installed in R."""

import functools
import io
import shutil
import subprocess
from pathlib import Path

import pandas as pd

from suite.programs import on_cores, output_of


@functools.cache
def installed() -> bool:
    """Whether there is one; says once which, or that there is none."""
    script = 'cat("laGP", format(packageVersion("laGP")), "with", sessionInfo()$BLAS)'
    if shutil.which("Rscript"):
        done = subprocess.run(["Rscript", "-e", script], capture_output=True, check=False)
        if done.returncode == 0:
            print(done.stdout.decode(), end="\n\n")
            return True
    print("R has no laGP installed, so its figures and the ratios to them are left out.\n")
    return False


def predict(case: str, train: Path, at: Path, count: int, threads: int) -> pd.DataFrame:
    """Predict the first locations by one of the cases in ``lagp.R``."""
    script = Path(__file__).with_name("lagp.R")
    command = [*on_cores(threads), "Rscript", *map(str, (script, case, train, at, count, threads))]
    return pd.read_csv(io.StringIO(output_of(command)))


def milliseconds(result: pd.DataFrame) -> float:
    """The wall time per location, without reading the files."""
    return float(1000 * result["seconds"].iloc[0] / len(result))
