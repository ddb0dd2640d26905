"""This checkout beside one of an earlier release, taking turns."""

import statistics
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from suite.markdown import table
from suite.programs import ROOT, Run, predict_with
from suite.workspace import STANDARD, Workspace

TURNS = 3
LOCATIONS = 30_000


def _row(
    workspace: Workspace,
    earlier: Path,
    options: Mapping[str, str | Path],
    time: Callable[[Run], float],
) -> list[str]:
    turns = [
        [time(predict_with(checkout, workspace.folder, options)) for checkout in (earlier, ROOT)]
        for _ in range(TURNS)
    ]
    before, now = (statistics.median(times) for times in zip(*turns, strict=True))
    return [f"{before:.1f}", f"{now:.1f}", f"{now / before:.2f}"]


def _rows(workspace: Workspace, earlier: Path) -> Iterator[list[str]]:
    samples = ROOT / "data-samples"
    first: dict[str, str | Path] = {
        "train": samples / "surface-train.csv",
        "response": "y",
        "at": samples / "surface-locations.csv",
    }
    yield ["The README's first command", *_row(workspace, earlier, first, lambda run: run.seconds)]
    standard: dict[str, str | Path] = {
        "train": workspace.train(),
        "response": "y",
        "at": workspace.locations(LOCATIONS),
        **STANDARD,
    }
    phase = _row(workspace, earlier, standard, lambda run: run.record["seconds"]["predict"])
    yield [f"Predicting the standard work at {LOCATIONS:,} locations", *phase]


def run(workspace: Workspace) -> None:
    if workspace.release is None:
        print("No --release was given, so there is nothing to compare.\n")
        return
    table(
        [f"Median of {TURNS}", "Release, s", "Now, s", "Ratio"], _rows(workspace, workspace.release)
    )
