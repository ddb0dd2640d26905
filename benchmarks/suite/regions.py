"""Partitioned designs: a Sentinel-2 tile's clouds, 10^8 clustered rows, and against broadcast."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import rasterio

from suite import terrain
from suite.maps import GOALS, goal_row
from suite.markdown import table
from suite.programs import ROOT, Run, predict_with
from suite.workspace import Workspace

#: Divides every generated size, for a quick trial of these scripts.
SHRINK = int(os.environ.get("LOCALGP_BENCHMARK_SHRINK", "1"))

TILE_CELLS = 10_980**2 // SHRINK
MANY_ROWS = 10**8 // SHRINK
COMPARED_ROWS = 4 * 10**6 // SHRINK
MAP_SIDE = round(2_000 / SHRINK**0.5)
TEST_ROWS = 50_000 // SHRINK

#: The real sets are cut into about so many regions.
REAL, REAL_REGIONS = ("satellite", "magnetic", "temperature"), 32

PARTITIONED = {"design": "partitioned"}
JOB = ["Training rows", "Regions", "Halos add", "Whole job, s", "Fit and shuffle, s"]
JOB += ["Predicting, s", "Peak memory, GB", "Method", "RMSE"]


def _predict(workspace: Workspace, **options: str | Path) -> Run:
    return predict_with(ROOT, workspace.folder, options)


def _job_row(run: Run, error: float) -> list[str]:
    training, seconds = run.record["training"], run.record["seconds"]
    return [
        f"{training['rows']:,}",
        f"{training['regions']:,}",
        f"{training['rows_with_halos'] / training['rows'] - 1:.0%}",
        *(f"{value:.0f}" for value in (run.seconds, seconds["fit"], seconds["predict"])),
        f"{run.peak_bytes / 2**30:.2f}",
        run.record["options"]["method"],
        f"{error:.4f}",
    ]


def _error_under_clouds(vrt: Path, image: Path) -> float:
    """It also requires every observed cell to be as it was."""
    squares, count = 0.0, 0
    with rasterio.open(vrt) as filled, rasterio.open(image) as observed:
        for window, x, y in terrain.strips(observed.width):
            values, kept = filled.read(1, window=window), observed.read(1, window=window)
            gaps = np.isnan(kept)
            if not np.array_equal(values[~gaps], kept[~gaps]):
                raise SystemExit(f"{vrt} has changed an observed cell.")
            squares += np.square(values[gaps] - terrain.height(x[gaps], y[gaps])).sum()
            count += gaps.sum()
    return float(np.sqrt(squares / count))


def _fill(workspace: Workspace, cells: int) -> tuple[Run, float]:
    image = workspace.folder / f"image-{cells}.tif"
    terrain.write_clouded(image, round(cells**0.5))
    run = _predict(
        workspace, train=image, at=image, response="z", fill="", format="geotiff", **PARTITIONED
    )
    error = _error_under_clouds(run.out / "map.vrt", image)
    shutil.rmtree(run.out)
    return run, error


def fill(workspace: Workspace) -> None:
    tenth, whole = _fill(workspace, TILE_CELLS // 10), _fill(workspace, TILE_CELLS)
    rows = ([f"{run.record['rows']:,}", *_job_row(run, error)] for run, error in (tenth, whole))
    table(["Cells", *JOB], rows)
    ratio = whole[0].seconds / tenth[0].seconds
    table(GOALS, [goal_row("Ten times the cells in at most 12 times the time", ratio, high=12)])


def scattered(workspace: Workspace) -> None:
    train = workspace.folder / "clustered.parquet"
    terrain.write_clustered(train, MANY_ROWS, seed=1)
    axis = f"0:{terrain.CLUSTERED_SIDE}:{MAP_SIDE}"
    run = _predict(workspace, train=train, response="z", grid=f"x={axis},y={axis}", **PARTITIONED)
    result = pd.read_parquet(run.out, columns=["x", "y", "prediction"])
    errors = result["prediction"] - terrain.height(result["x"].to_numpy(), result["y"].to_numpy())
    row = _job_row(run, float(np.sqrt(np.mean(np.square(errors)))))
    table(["Map cells", *JOB], [[f"{run.record['rows']:,}", *row]])
    train.unlink()


def _sets(workspace: Workspace) -> Iterator[tuple[str, Path, Path, str, int]]:
    """Each set's name, files, response and rows to a region."""
    train, test = (workspace.folder / f"compared-{part}.parquet" for part in ("train", "test"))
    terrain.write_clustered(train, COMPARED_ROWS, seed=1)
    terrain.write_clustered(test, TEST_ROWS, seed=2)
    yield "clustered", train, test, "z", COMPARED_ROWS // 16
    for name in REAL:
        for train in workspace.data.glob(f"{name}-train.csv*") if workspace.data else ():
            rows = pd.read_csv(train)
            test = train.with_name(train.name.replace("-train", "-test"))
            yield name, train, test, rows.columns[-1], len(rows) // REAL_REGIONS


def _scores(run: Run, response: str) -> tuple[float, float]:
    result = pd.read_parquet(run.out)
    y = result[response]
    covered = (result["prediction_lower"] <= y) & (y <= result["prediction_upper"])
    return float(np.sqrt(np.mean(np.square(result["prediction"] - y)))), float(covered.mean())


def compared(workspace: Workspace) -> None:
    rows, goals = [], []
    for name, train, test, response, region_rows in _sets(workspace):
        job: dict[str, str | Path] = {"train": train, "at": test, "response": response}
        whole = _predict(workspace, **job, design="broadcast")
        cut = _predict(workspace, **job, **PARTITIONED, **{"region-rows": str(region_rows)})
        scores = [_scores(run, response) for run in (whole, cut)]
        for run, (error, coverage) in zip((whole, cut), scores, strict=True):
            regions = run.record["training"].get("regions", "broadcast")
            figures = [f"{error:.4g}", f"{coverage:.3f}", f"{run.seconds:.0f}"]
            rows.append([name, regions, run.record["options"]["method"], *figures])
        (error, coverage), (cut_error, cut_coverage) = scores
        goals.append(goal_row(f"{name}: RMSE within 2%", cut_error / error, high=1.02))
        gap = abs(cut_coverage - coverage)
        goals.append(goal_row(f"{name}: coverage within 0.01", gap, high=0.01))
        if name not in REAL:
            ratio = cut.seconds / whole.seconds
            goals.append(goal_row(f"{name}: at most twice the time", ratio, high=2))
    table(["Set", "Regions", "Method", "RMSE", "Coverage", "Whole job, s"], rows)
    table(GOALS, goals)
