"""The tables and the figure of Sung, Gramacy and Haaland, beside their figures."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from suite.markdown import table
from suite.programs import java_table
from suite.workspace import Workspace

STAGES = (10, 15, 20, 25, 30)
FEATURE_METHODS = ("no LSH", "LSH")

# The paper's figures by example and method, at those stages.
SECONDS = {
    ("2-D", "exhaustive"): (11, 19, 30, 44, 61),
    ("2-D", "no k-d tree"): (3, 5, 9, 14, 21),
    ("2-D", "k-d tree"): (2, 4, 7, 12, 18),
    ("2-D", "no LSH"): (3, 5, 8, 10, 13),
    ("2-D", "LSH"): (2, 4, 6, 8, 11),
    ("6-D", "exhaustive"): (488, 953, 1601, 2423, 3423),
    ("6-D", "no k-d tree"): (24, 50, 93, 154, 240),
    ("6-D", "k-d tree"): (10, 28, 62, 115, 193),
    ("6-D", "no LSH"): (74, 126, 199, 296, 435),
    ("6-D", "LSH"): (26, 45, 76, 121, 189),
}
PERCENT_OF_ROWS = {
    ("2-D", "k-d tree"): (22.78, 28.04, 32.68, 36.10, 39.15),
    ("2-D", "no LSH"): (2.69, 3.31, 7.57, 6.41, 5.88),
    ("2-D", "LSH"): (1.98, 2.90, 5.56, 5.66, 6.65),
    ("6-D", "k-d tree"): (2.77, 4.27, 5.84, 7.34, 8.62),
    ("6-D", "no LSH"): (1.71, 3.34, 4.77, 5.28, 6.70),
    ("6-D", "LSH"): (1.7, 3.68, 5.16, 5.21, 6.38),
}
PERCENT_MORE_VARIANCE = {
    ("2-D", "no LSH"): (19.2, 34.8, 17.1, 1.1, 4.6),
    ("2-D", "LSH"): (16.8, 14.0, 6.6, -12.4, 1.4),
    ("6-D", "no LSH"): (4.9, 3.0, 2.3, 1.7, 1.6),
    ("6-D", "LSH"): (4.7, 3.2, 2.2, 1.7, 1.6),
}


def run(workspace: Workspace) -> None:
    results = java_table("PaperTables").set_index(["example", "method", "stage"]).sort_index()
    print("The paper's figures are in brackets.\n")
    for example in ("2-D", "6-D"):
        table([example, *(f"Stage {s}" for s in STAGES)], rows(example, results.loc[example]))
    header = ["Example", "Kernel captured", "Set-up, s", "Rows of the set that LSH spares"]
    table([*header, "LSH's recall"], (hashing(e, results.loc[e, "LSH"]) for e in ("2-D", "6-D")))
    region = java_table("PaperRegion").set_index("stage")
    change = region["feature_variance"][30] / region["variance"][30] - 1
    print(f"With 500 features at (0.216, 0.303), stage 30 has {change:+.1%} variance.")
    path = workspace.pictures / "search-region.png"
    draw(region, path)
    print(f"The picture is {path}.")


def rows(example: str, results: pd.DataFrame) -> Iterator[list[str]]:
    def row(name: str, ours: pd.Series, style: str, theirs: Sequence[float]) -> list[str]:
        return [name, *(f"{ours[s]:{style}} ({t})" for s, t in zip(STAGES, theirs, strict=True))]

    for (name, method), seconds in SECONDS.items():
        if name == example:
            yield row(f"Seconds: {method}", results.loc[method]["seconds"], ".3f", seconds)
    exact, theorem = results.loc["k-d tree"], PERCENT_OF_ROWS[example, "k-d tree"]
    yield row("% of rows in Theorem 1's set", 100 * exact["theorem1"], ".2f", theorem)
    yield ["% scored: max-distance", *(f"{100 * exact['scored'][s]:.1f}" for s in STAGES)]
    for method in FEATURE_METHODS:
        scored = 100 * results.loc[method]["scored"]
        yield row(f"% scored: {method}", scored, ".1f", PERCENT_OF_ROWS[example, method])
    for method in FEATURE_METHODS:
        more = 100 * (results.loc[method]["variance"] / exact["variance"] - 1)
        yield row(f"% more variance: {method}", more, ".1f", PERCENT_MORE_VARIANCE[example, method])


def hashing(example: str, stages: pd.DataFrame) -> list[str]:
    """Over all the stages."""
    total = stages.sum()
    return [
        example,
        f"{stages['captured'].iloc[0]:.1%}",
        f"{stages['setup_seconds'].iloc[0]:.1f}",
        f"{1 - total['retrieved'] / total['in_set']:.0%}",
        f"{total['retrieved_in_cone'] / total['in_cone']:.1%}",
    ]


def draw(region: pd.DataFrame, path: Path) -> None:
    ticks, location, theta = np.linspace(-10, 10, 50), np.array([0.216, 0.303]), 3
    grid = np.column_stack([np.tile(ticks, 50), np.repeat(ticks, 50)])
    figure = Figure(figsize=(11, 4.3), layout="constrained")
    for axes, stage in zip(figure.subplots(1, 3), (3, 16, 29), strict=True):
        chosen = grid[region["row"].loc[:stage]]
        gaps = grid[:, None] - np.vstack([chosen, location])
        searched = np.linalg.norm(gaps, axis=2).min(axis=1) <= region["radius"][stage] * theta**0.5
        cone = grid[[int(row) for row in region["feature_rows"][stage].split()]]
        axes.scatter(*grid[searched].T, s=26, marker="s", c="#ffe9a0", label="Maximum distance set")
        axes.scatter(*grid.T, s=0.6, c="#8fb4d9")
        axes.scatter(*cone.T, s=26, marker="+", c="#1b8a4b", lw=1, label="Cone, 500 features")
        axes.scatter(*chosen.T, s=14, c="#444444", label="Sub-design")
        axes.scatter(*grid[region["row"][stage + 1]], s=24, c="#d62728", label="Next row")
        axes.scatter(*location, s=30, marker="x", c="#1f4fd6", label="Location")
        title = f"Stage {stage}: {region['candidates'][stage]:,} rows, {len(cone)} in the cone"
        axes.set(title=title, aspect="equal", xticks=[-10, 0, 10], yticks=[-10, 0, 10])
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=5)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100)
