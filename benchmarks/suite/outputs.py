"""What draws and further responses cost, as whole jobs."""

import shutil
from collections.abc import Mapping

import numpy as np
import pandas as pd

from suite.markdown import table
from suite.programs import Run, fit, predict, predict_from
from suite.workspace import STANDARD_ROWS, Workspace, borehole

SIDE = 1_000
DRAWS = 100
RESPONSES = 20
LOCATIONS = 50_000
MOST_RATIO = 3

JOBS = ["Whole job, s", "Fit, s", "Predicting, s", "Peak memory, GB"]


def _job(name: str, run: Run) -> list[str]:
    """The output is deleted, as it may be a gigabyte."""
    shutil.rmtree(run.out)
    phases = (run.seconds, run.record["seconds"]["fit"], run.record["seconds"]["predict"])
    return [name, *(f"{seconds:.1f}" for seconds in phases), f"{run.peak_bytes / 2**30:.2f}"]


def _rough_field(rows: int) -> pd.DataFrame:
    """Waves of all scales on the unit square, with noise."""
    random = np.random.default_rng(1)
    points = random.random((rows, 2))
    y = 0.05 * random.standard_normal(rows)
    for frequency in np.geomspace(3, 600, 300):
        angle, phase = 2 * np.pi * random.random(2)
        along = points @ [np.cos(angle), np.sin(angle)]
        y += 0.3 * np.cos(frequency * along + phase) / np.sqrt(frequency)
    return pd.DataFrame({"x1": points[:, 0], "x2": points[:, 1], "y": y})


def draws(workspace: Workspace) -> None:
    train = workspace.folder / "rough.parquet"
    _rough_field(STANDARD_ROWS).to_parquet(train)
    model = fit(workspace.folder, train, {"response": "y", "method": "patch"})
    grid = f"x1=0:1:{SIDE},x2=0:1:{SIDE}"
    outputs: Mapping[str, Mapping[str, str]] = {
        "The interval": {},
        "Two quantiles and an exceedance": {"quantiles": "0.1,0.9", "above": "0"},
        "The gradient": {"gradient": ""},
        f"{DRAWS} draws": {"draws": str(DRAWS)},
    }
    table(
        [f"{SIDE**2:,} cells, with", *JOBS],
        (
            _job(name, predict_from(workspace.folder, model, {"grid": grid, **options}))
            for name, options in outputs.items()
        ),
    )


def responses(workspace: Workspace) -> None:
    """The responses are powers of the borehole's flow, each with a trend of its own."""
    frame = borehole(STANDARD_ROWS, seed=1)
    flow = frame.pop("y")
    names = [f"y{number}" for number in range(RESPONSES)]
    inputs = list(frame.columns)
    for number, name in enumerate(names):
        frame[name] = flow ** (1 - number / 40) * (1 + number / 100 * frame[inputs[number % 8]])
    train = workspace.folder / "responses.parquet"
    frame.to_parquet(train)
    at = workspace.locations(LOCATIONS, "parquet")
    search = {"method": "max-distance", "inputs": ",".join(inputs)}
    shared = {"responses": ",".join(names), "shared-kernel": ""}
    one = predict(workspace.folder, train, at, {"response": names[0], **search})
    several = predict(workspace.folder, train, at, {**shared, **search})
    table(
        [f"{LOCATIONS:,} locations", *JOBS],
        [_job("One response", one), _job(f"{RESPONSES} with `--shared-kernel`", several)],
    )
    phase = several.record["seconds"]["predict"] / one.record["seconds"]["predict"]
    print(
        f"{RESPONSES} over one: {several.seconds / one.seconds:.2f}x, and {phase:.2f}x in"
        f" predicting. The goal is at most {MOST_RATIO}x."
    )
