"""Starts and times localgp's programs."""

import functools
import io
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

ROOT = Path(__file__).resolve().parents[2]
VECTOR_MODULE = "--add-modules=jdk.incubator.vector"


def launcher_options() -> list[str]:
    """The options that bear on speed, of the JVM that ``scripts/localgp`` starts."""
    lines = (ROOT / "conf/jvm.options").read_text().splitlines()
    return [VECTOR_MODULE, "-XX:+UseParallelGC", *(o for o in lines if o.startswith("-XX:"))]


def on_cores(count: int) -> list[str]:
    """The prefix that confines a command to so many cores."""
    return ["taskset", "-c", ",".join(map(str, sorted(os.sched_getaffinity(0))[:count]))]


def output_of(command: Sequence[str | Path]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{done.stdout}{done.stderr}Failed: {' '.join(map(str, command))}")
    return done.stdout


def java(main: str, *arguments: str) -> str:
    """Run a class of the benchmarks, or one named in full, and return what it prints."""
    target = ROOT / "benchmarks/target"
    path = f"{target / 'classes'}:{(target / 'classpath').read_text()}"
    name = main if "." in main else f"localgp.benchmarks.{main}"
    return output_of(["java", *launcher_options(), "-cp", path, name, *arguments])


def python_with(checkout: Path, folder: Path) -> list[str]:
    """A Python that imports a checkout's estimator, and runs it on the launcher's jars."""
    spark = Path(tempfile.mkdtemp(dir=folder))
    (spark / "jars").symlink_to(checkout.resolve() / "spark-job/target/spark")
    path = f"{checkout.resolve()}/spark-job/src/main/python:{ROOT}/benchmarks"
    return ["env", f"PYTHONPATH={path}", f"SPARK_HOME={spark}", "LOCALGP_MEMORY=4g", sys.executable]


def java_table(main: str, *arguments: str) -> pd.DataFrame:
    return pd.read_csv(io.StringIO(java(main, *arguments)))


@dataclass(frozen=True)
class Run:
    """A finished command: its folder, ``_run.json``, wall time and peak resident memory."""

    out: Path
    record: Any
    seconds: float
    peak_bytes: int

    def core_milliseconds(self) -> float:
        """The predict phase's time per location, times the cores."""
        phase = self.record["seconds"]["predict"]
        return float(1000 * phase * self.record["cores"] / self.record["rows"])


@functools.cache
def _prepare_launcher(folder: Path) -> None:
    """The first job builds the jar and its class-data archive, which no later one pays for."""
    sample = ROOT / "data-samples/surface-train.csv"
    model = {"response": "y", "kernel": "gaussian", "theta": "1", "nugget": "1e-4", "size": "5"}
    _launch(folder, "predict", {"train": sample, "at": sample, **model}, cores=2)


def predict(folder: Path, train: Path, at: Path, options: Mapping[str, str], cores: int = 2) -> Run:
    """Run the whole job in a 4 GB heap."""
    _prepare_launcher(folder)
    return _launch(folder, "predict", {"train": train, "at": at, **options}, cores)


def fit(folder: Path, train: Path, options: Mapping[str, str], checkout: Path = ROOT) -> Path:
    """The folder of a saved model."""
    _prepare_launcher(folder)
    return _launch(folder, "fit", {"train": train, **options}, cores=2, checkout=checkout).out


def predict_from(folder: Path, model: Path, options: Mapping[str, str | Path]) -> Run:
    """Run the whole job of a model from ``fit``, on two cores in a 4 GB heap."""
    return _launch(folder, "predict", {"model": model, **options}, cores=2)


def predict_with(checkout: Path, folder: Path, options: Mapping[str, str | Path]) -> Run:
    """Run the whole job of a checkout whose launcher has run before, or of this one."""
    _prepare_launcher(folder)
    return _launch(folder, "predict", options, cores=2, checkout=checkout)


def _launch(
    folder: Path, verb: str, options: Mapping[str, str | Path], cores: int, checkout: Path = ROOT
) -> Run:
    scratch = Path(tempfile.mkdtemp(dir=folder))
    out, peak = scratch / "out", scratch / "peak"
    command = [*on_cores(cores), f"{checkout}/scripts/localgp", verb, f"--out={out}"]
    # An empty value stands for a flag.
    command += [f"--{name}={value}" if value else f"--{name}" for name, value in options.items()]
    start = time.perf_counter()
    # A child's peak memory counts its parent's, so a small program stands between.
    output_of(["time", "--format=%M", "-o", peak, "env", "LOCALGP_MEMORY=4g", *command])
    seconds = time.perf_counter() - start
    record = json.loads((out / "_run.json").read_text())
    return Run(out, record, seconds, 1024 * int(peak.read_text()))
