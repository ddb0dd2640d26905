"""The README's picture: the satellite image as observed, filled in, and with its uncertainty."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure


def draw(observed: pd.DataFrame, predicted: pd.DataFrame, path: Path) -> None:
    """The two tables are of cells of one grid. The true values under the clouds are not drawn."""
    cells = pd.concat(
        [
            observed.assign(filled=observed["temp"]),
            predicted[["lon", "lat"]].assign(
                filled=predicted["prediction"],
                deviation=np.sqrt(predicted["prediction_variance"]),
            ),
        ]
    )
    low, high = observed["temp"].quantile([0.002, 0.998])
    panels = [
        ("Observed, °C", "temp", "RdYlBu_r", low, high),
        ("With the clouds filled in, °C", "filled", "RdYlBu_r", low, high),
        ("Standard deviation, °C", "deviation", "YlOrBr", 0, None),
    ]
    figure = Figure(figsize=(14, 3), layout="constrained")
    for place, (title, column, colours, least, most) in enumerate(panels, start=1):
        grid = cells.pivot(index="lat", columns="lon", values=column)
        axis = figure.add_subplot(1, len(panels), place, title=title)
        mesh = axis.pcolormesh(grid.columns, grid.index, grid, cmap=colours, vmin=least, vmax=most)
        figure.colorbar(mesh)
    figure.savefig(path, dpi=90)
