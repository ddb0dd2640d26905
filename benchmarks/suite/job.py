"""The whole job, from start-up to published Parquet."""

import functools
from collections.abc import Iterator

import pandas as pd

from suite import lagp
from suite.markdown import table
from suite.programs import Run, predict
from suite.workspace import STANDARD, STANDARD_ROWS, Workspace

LOCATIONS = 200_000
OPTIONS = {"response": "y", **STANDARD}

#: A search so small that ten million locations take minutes, and the rest of the job shows.
SMALL = {**OPTIONS, "size": "10", "candidates": "20"}


@functools.cache
def standard(workspace: Workspace, cores: int) -> Run:
    at = workspace.locations(LOCATIONS)
    return predict(workspace.folder, workspace.train(), at, OPTIONS, cores)


def beside_lagp(workspace: Workspace) -> None:
    one, two = standard(workspace, 1), standard(workspace, 2)
    table(
        ["Cores", "Whole job, s", "Predicting, s", "Locations a second"],
        (
            [
                run.record["cores"],
                f"{run.seconds:.1f}",
                f"{run.record['seconds']['predict']:.1f}",
                f"{LOCATIONS / run.seconds:,.0f}",
            ]
            for run in (one, two)
        ),
    )
    phase = one.record["seconds"]["predict"] / two.record["seconds"]["predict"]
    print(f"Two cores over one: {one.seconds / two.seconds:.2f}x, and {phase:.2f}x in predicting.")
    if lagp.installed():
        at = workspace.locations(LOCATIONS)
        theirs = lagp.predict("standard", workspace.train(), at, 600, cores=2)
        rate = 1000 / lagp.milliseconds(theirs)
        ratio = LOCATIONS / two.seconds / rate
        print(f"laGP on two cores: {rate:.1f} locations a second. The job is {ratio:.0f}x that.")
        ours = pd.read_parquet(two.out).head(len(theirs))
        for column in ("prediction", "prediction_variance"):
            gap = (ours[column] / theirs[column] - 1).abs().max()
            print(f"The largest relative difference from laGP's {column}: {gap:.1g}.")


def scale(workspace: Workspace) -> None:
    header = ["Training rows", "Locations", "Search", "Whole job, s", "Core ms a location"]
    table([*header, "Peak memory, GB"], _scale_rows(workspace))


def _scale_rows(workspace: Workspace) -> Iterator[list[str]]:
    yield _describe(standard(workspace, 2), "standard")
    for rows, locations, name, options in [
        (1_000_000, 1_000_000, "standard", OPTIONS),
        (10_000_000, 100_000, "standard", OPTIONS),
        (STANDARD_ROWS, 1_000_000, "10 of 20", SMALL),
        (STANDARD_ROWS, 10_000_000, "10 of 20", SMALL),
    ]:
        train, at = workspace.train(rows, "parquet"), workspace.locations(locations, "parquet")
        yield _describe(predict(workspace.folder, train, at, options), name)


def _describe(run: Run, search: str) -> list[str]:
    return [
        f"{run.record['training']['rows']:,}",
        f"{run.record['rows']:,}",
        search,
        f"{run.seconds:.0f}",
        f"{run.core_milliseconds():.3f}",
        f"{run.peak_bytes / 2**30:.2f}",
    ]
