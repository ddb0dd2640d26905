"""Runs the peers that are already installed in R."""

import functools
import io
import shutil
import subprocess
from pathlib import Path

import pandas as pd

from suite.programs import on_cores, output_of


@functools.cache
def has(package: str) -> bool:
    """Whether R has the package; says once which version, or that there is none."""
    script = f'cat("{package}", format(packageVersion("{package}")), "with", sessionInfo()$BLAS)'
    if shutil.which("Rscript"):
        done = subprocess.run(["Rscript", "-e", script], capture_output=True, check=False)
        if done.returncode == 0:
            print(done.stdout.decode(), end="\n\n")
            return True
    print(f"R has no {package} installed, so its figures and the ratios to them are left out.\n")
    return False


def run(script: str, cores: int, *arguments: object) -> pd.DataFrame:
    """The table that a script beside this file prints."""
    words = map(str, (Path(__file__).with_name(script), *arguments))
    return pd.read_csv(io.StringIO(output_of([*on_cores(cores), "Rscript", *words])))
