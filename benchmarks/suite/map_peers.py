"""Other programs on the satellite test cells, on two cores. Only their predicting is timed."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from suite import lagp, rscript, vecchia

#: Each peer gets about 15 s of work: laGP a random subset, and gstat every cell several times.
LAGP_CELLS = 1_500
GSTAT_COPIES = 8


@dataclass(frozen=True)
class Peer:
    """Its wall time for a location, and its predictions by the rows of the test file."""

    name: str
    microseconds: float
    predictions: pd.Series


def installed(folder: Path, train_file: Path, test_file: Path) -> Iterator[Peer]:
    """Says now which peers R has, and runs each as it is asked for."""
    with_lagp, with_gstat = lagp.installed(), rscript.has("gstat")
    train, test = pd.read_csv(train_file), pd.read_csv(test_file)

    def run() -> Iterator[Peer]:
        if with_lagp:
            yield _lagp(folder, train, test)
        if with_gstat:
            yield _gstat(folder, train_file, test)
        predictions, seconds = vecchia.time_prediction(train, test, "temp", 0.5)
        name = f"GPBoost, Vecchia, {vecchia.PREDICTION_NEIGHBORS} neighbours"
        yield Peer(name, 1e6 * seconds / len(test), predictions)

    return run()


def _lagp(folder: Path, train: pd.DataFrame, test: pd.DataFrame) -> Peer:
    """Its process has a mean of zero, so the response is centred for it."""
    centre, cells = train["temp"].mean(), test.sample(LAGP_CELLS, random_state=1)
    centred, at = folder / "lagp-train.csv", folder / "lagp-at.csv"
    train.assign(temp=train["temp"] - centre).to_csv(centred, index=False)
    cells.to_csv(at, index=False)
    result = lagp.predict("default", centred, at, len(cells), cores=2)
    predictions = result["prediction"].set_axis(cells.index) + centre
    return Peer("laGP, default `aGP`", 1000 * lagp.milliseconds(result), predictions)


def _gstat(folder: Path, train_file: Path, test: pd.DataFrame) -> Peer:
    at = folder / "gstat-at.csv"
    pd.concat([test] * GSTAT_COPIES).to_csv(at, index=False)
    result = rscript.run("gstat.R", 2, train_file, at, 2)
    microseconds = 1e6 * result["seconds"].iloc[0] / len(result)
    return Peer("gstat, 30 neighbours", microseconds, result["prediction"].head(len(test)))
