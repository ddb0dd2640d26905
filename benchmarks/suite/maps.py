"""Patches on massive maps and scattered locations, as whole jobs of models that are fitted once."""

import functools
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.ndimage import distance_transform_edt

from suite import map_peers, picture
from suite.markdown import table
from suite.programs import ROOT, Run, fit, java_table, predict_from, predict_with
from suite.real import interval_scores
from suite.workspace import STANDARD_ROWS, Workspace

PATCH = {"method": "patch"}
MEAN_MAP = {"mean-only": "", "format": "geotiff"}
SEARCH = {"method": "max-distance", "size": "100", "candidates": "1000"}
SEARCH_NAME = "`max-distance`, 100 of 1,000"

MAP = 4_000, 2_500
LARGE_MAP = 12_500, 8_000
LINE_POINTS = 2_000_001
SCATTERED = 2_000_000

#: The search would take hours at that size, so it gets about 20 s of locations.
COARSE_MAP = 304, 190
SEARCHED = 50_000

#: The RMSE of version 0.1.0 with no options, at the first of these for the second.
RELEASE_LOCATIONS, RELEASE_RMSE = 10_000, 0.0116

JOBS = ["Locations", "Whole job, s", "Predicting, s", "us a location", "Peak memory, GB"]
GOALS = ["Goal", "Measured", "Met"]


def _satellite(workspace: Workspace, part: str) -> Path:
    assert workspace.data
    return workspace.data / f"satellite-{part}.csv"


@functools.cache
def _satellite_model(workspace: Workspace, checkout: Path) -> Path:
    return fit(workspace.folder, _satellite(workspace, "train"), {"response": "temp"}, checkout)


@functools.cache
def _borehole_model(workspace: Workspace, checkout: Path) -> Path:
    train = workspace.train(STANDARD_ROWS, "parquet")
    return fit(workspace.folder, train, {"response": "y", **PATCH}, checkout)


@functools.cache
def _scattered(workspace: Workspace, checkout: Path) -> Run:
    model, at = _borehole_model(workspace, checkout), workspace.locations(SCATTERED, "parquet")
    return predict_with(checkout, workspace.folder, {"model": model, "at": at})


@functools.cache
def _extent(workspace: Workspace) -> pd.DataFrame:
    return pd.read_csv(_satellite(workspace, "train")).agg(["min", "max"])


def _on_satellite(
    workspace: Workspace, options: Mapping[str, str | Path], checkout: Path = ROOT
) -> Run:
    model = _satellite_model(workspace, checkout)
    return predict_with(checkout, workspace.folder, {"model": model, **options})


def _on_grid(
    workspace: Workspace, counts: tuple[int, int], method: Mapping[str, str], checkout: Path = ROOT
) -> Run:
    """The output is deleted, as it may be several gigabytes."""
    ends = _extent(workspace)
    axes = zip(("lon", "lat"), counts, strict=True)
    grid = ",".join(f"{name}={ends[name]['min']}:{ends[name]['max']}:{n}" for name, n in axes)
    run = _on_satellite(workspace, {"grid": grid, **method}, checkout)
    shutil.rmtree(run.out)
    return run


@functools.cache
def _map(workspace: Workspace) -> Run:
    return _on_grid(workspace, MAP, PATCH)


@functools.cache
def _large_maps(workspace: Workspace) -> tuple[Run, Run]:
    """With intervals, and the mean alone."""
    return _on_grid(workspace, LARGE_MAP, PATCH), _on_grid(workspace, LARGE_MAP, MEAN_MAP)


@functools.cache
def _test_cells(workspace: Workspace) -> Run:
    return _on_satellite(workspace, {"at": _satellite(workspace, "test")})


def whole_microseconds(run: Run) -> float:
    """Microseconds a location, from start-up to published Parquet."""
    return float(1e6 * run.seconds / run.record["rows"])


def _steady(run: Run) -> float:
    """Microseconds a location in the predict phase, which is what a large job would come to."""
    return float(1e6 * run.record["seconds"]["predict"] / run.record["rows"])


def job_row(name: str, run: Run, microseconds: float) -> list[str]:
    return [
        name,
        f"{run.record['rows']:,}",
        f"{run.seconds:.1f}",
        f"{run.record['seconds']['predict']:.1f}",
        f"{microseconds:.3g}",
        f"{run.peak_bytes / 2**30:.2f}",
    ]


def goal_row(words: str, value: float, low: float = -np.inf, high: float = np.inf) -> list[str]:
    return [words, f"{value:.4g}", "yes" if low <= value <= high else "NO"]


def _rmse(run: Run, response: str) -> float:
    result = pd.read_parquet(run.out, columns=[response, "prediction"])
    return float(np.sqrt(np.square(result["prediction"] - result[response]).mean()))


def _has_data(workspace: Workspace) -> bool:
    if not workspace.data:
        print("No --data was given, so the satellite data is left out.\n")
    return workspace.data is not None


def _largest_step(workspace: Workspace) -> float:
    """Between neighbouring points of the map's diagonal."""
    ends, path = _extent(workspace), workspace.folder / "line.parquet"
    line = {n: np.linspace(ends[n]["min"], ends[n]["max"], LINE_POINTS) for n in ("lon", "lat")}
    pd.DataFrame(line).to_parquet(path, index=False)
    run = _on_satellite(workspace, {"at": path, **PATCH})
    return float(pd.read_parquet(run.out)["prediction"].diff().abs().max())


def _largest_change_in_gaps(observed: pd.DataFrame, predicted: pd.DataFrame) -> float:
    """Of the deviation, between neighbouring cells that are ten or more from every row."""
    cells = pd.concat([observed.assign(seen=1), predicted.drop(columns="temp")])
    grids = cells.pivot(index="lat", columns="lon", values=["seen", "prediction_variance"])
    far = distance_transform_edt(grids["seen"].isna()) >= 10
    logs = np.where(far, np.log(grids["prediction_variance"].to_numpy(float)) / 2, np.nan)
    return float(np.expm1(max(np.nanmax(np.abs(np.diff(logs, axis=axis))) for axis in (0, 1))))


def satellite(workspace: Workspace) -> None:
    if not _has_data(workspace):
        return
    ours, search = _map(workspace), _on_grid(workspace, COARSE_MAP, SEARCH)
    jobs = [
        job_row("`patch`", ours, whole_microseconds(ours)),
        job_row(SEARCH_NAME, search, _steady(search)),
    ]
    table(["Satellite map", *JOBS], jobs)
    test = _test_cells(workspace)
    cells = pd.read_parquet(test.out)
    ends = cells["prediction_lower"], cells["prediction_upper"]
    coverage, score = interval_scores(*ends, cells["temp"])
    observed = pd.read_csv(_satellite(workspace, "train"))
    change = _largest_change_in_gaps(observed, cells)
    chosen = f"with no options (`{test.record['options']['method']}`)"
    goals = [
        goal_row("At least 60 times faster", _steady(search) / whole_microseconds(ours), low=60),
        goal_row(f"Test RMSE at most 1.45, {chosen}", _rmse(test, "temp"), high=1.45),
        goal_row("Coverage from 0.93 to 0.97", coverage, 0.93, 0.97),
        goal_row("Interval score at most 6.6", score, high=6.6),
        goal_row("Deep in gaps, the deviation changes by at most 8% a cell", change, high=0.08),
        goal_row(
            f"No step above 0.01 in {LINE_POINTS:,} points", _largest_step(workspace), high=0.01
        ),
    ]
    table(GOALS, goals)
    path = workspace.pictures / "satellite.png"
    picture.draw(observed, cells, path)
    print(f"The picture is {path}.")


def borehole(workspace: Workspace) -> None:
    folder, train = workspace.folder, workspace.train(STANDARD_ROWS, "parquet")

    def at(rows: int, model: Path, method: Mapping[str, str]) -> Run:
        return predict_from(folder, model, {"at": workspace.locations(rows, "parquet"), **method})

    ours = _scattered(workspace, ROOT)
    search = at(SEARCHED, _borehole_model(workspace, ROOT), SEARCH)
    timed = [("`patch`", ours, whole_microseconds(ours)), (SEARCH_NAME, search, _steady(search))]
    table(["Borehole", *JOBS, "RMSE"], ([*job_row(*t), f"{_rmse(t[1], 'y'):.3g}"] for t in timed))
    plain = at(RELEASE_LOCATIONS, fit(folder, train, {"response": "y"}), {})
    chosen = f"with no options (`{plain.record['options']['method']}`)"
    goals = [
        goal_row("At least 20 times faster", _steady(search) / whole_microseconds(ours), low=20),
        goal_row("RMSE at most 0.0145", _rmse(ours, "y"), high=0.0145),
        goal_row(f"RMSE at most {RELEASE_RMSE}, {chosen}", _rmse(plain, "y"), high=RELEASE_RMSE),
    ]
    table(GOALS, goals)


def peers(workspace: Workspace) -> None:
    if not _has_data(workspace):
        return
    train, test = _satellite(workspace, "train"), _satellite(workspace, "test")
    others = map_peers.installed(workspace.folder, train, test)
    errors = ["Test cells", "RMSE", "localgp's on those"]
    table(["Satellite", "us a location", "Over `patch`", *errors], _peer_rows(workspace, others))


def _peer_rows(workspace: Workspace, others: Iterator[map_peers.Peer]) -> Iterator[list[str]]:
    pace = whole_microseconds(_map(workspace))
    cells = pd.read_parquet(_test_cells(workspace).out)

    def row(name: str, microseconds: float, predictions: pd.Series) -> list[str]:
        same = cells.loc[predictions.index]
        errors = (predictions - same["temp"], same["prediction"] - same["temp"])
        timing = [name, f"{microseconds:,.1f}", f"{microseconds / pace:,.1f}x", f"{len(same):,}"]
        return [*timing, *(f"{np.sqrt(np.square(error).mean()):.3f}" for error in errors)]

    yield row("localgp, the whole job of the map", pace, cells["prediction"])
    search = _on_satellite(workspace, {"at": _satellite(workspace, "test"), **SEARCH})
    yield row(SEARCH_NAME, _steady(search), pd.read_parquet(search.out)["prediction"])
    for peer in others:
        yield row(peer.name, peer.microseconds, peer.predictions)


def scale(workspace: Workspace) -> None:
    if not _has_data(workspace):
        return
    small, (large, mean) = _map(workspace), _large_maps(workspace)
    runs = {"Smaller grid": small, "Larger grid": large, "Its mean alone, as GeoTIFF": mean}
    table(
        ["Two cores, 4 GB", *JOBS], (job_row(n, r, whole_microseconds(r)) for n, r in runs.items())
    )
    work = java_table("PatchWork", str(_satellite(workspace, "train"))).iloc[0]
    print(f"A location blends {work['patches']:.2f} patches of {work['rows']:.0f} rows.\n")
    limit = java_table("VectorLimits").iloc[0]["multiply_adds_per_second"]

    def share(operations: float, run: Run) -> float:
        return float(1e3 * operations / run.core_milliseconds() / limit)

    both = work["mean_operations"] + work["variance_operations"]
    goals = [
        goal_row(
            "Ten times the cells in at most 11 times the time",
            large.seconds / small.seconds,
            high=11,
        ),
        goal_row("Share of the arithmetic limit, with intervals", share(both, large)),
        goal_row("And with the mean alone", share(work["mean_operations"], mean)),
    ]
    table(GOALS, goals)


def beside_release(workspace: Workspace) -> None:
    """Each checkout predicts from the model that it fitted itself."""
    if not _has_data(workspace):
        return
    if workspace.release is None:
        print("No --release was given, so there is nothing to compare.\n")
        return
    large, mean = _large_maps(workspace)
    earlier = _on_grid(workspace, LARGE_MAP, PATCH, workspace.release)
    before, now = (_scattered(workspace, checkout) for checkout in (workspace.release, ROOT))
    runs = {"Larger grid, release": earlier, "Borehole, release": before, "Borehole, now": now}
    table(
        ["Two cores, 4 GB", *JOBS], (job_row(n, r, whole_microseconds(r)) for n, r in runs.items())
    )
    goals = [
        goal_row(
            "With intervals, at least 2.5 times faster", earlier.seconds / large.seconds, low=2.5
        ),
        goal_row("The mean alone, at least 5 times faster", earlier.seconds / mean.seconds, low=5),
        goal_row("Scattered locations no slower", before.seconds / now.seconds, low=1),
        goal_row("Their RMSE over the release's", _rmse(now, "y") / _rmse(before, "y")),
    ]
    table(GOALS, goals)
