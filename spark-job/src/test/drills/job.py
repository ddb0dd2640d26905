"""The job that every drill runs, and how its result is checked."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from processes import Words

HOME = Path(__file__).resolve().parents[4]
TARGET = HOME / "spark-job/target"
LAUNCHER = HOME / "scripts/localgp"
TRAIN = HOME / "data-samples/surface-train.csv"

# The tests' file system that behaves like an object store, for addresses that start with store://.
TEST_CLASSES = TARGET / "test-classes"
STORE = "spark.hadoop.fs.store.impl=localgp.internal.publish.Faults$Store"

COPIES = 6
ROWS = 2000 * COPIES
CHUNKS = 12
STATUSES = {"ok": ROWS - 5, "extrapolated": 2, "missing_input": 3}
KERNEL = [
    *("--response", "y", "--kernel", "matern52", "--theta", "2", "--nugget", "1e-8"),
    *("--process-variance", "local"),
]
MODEL = (*KERNEL, "--size", "50", "--candidates", "1000")
PATCHES = (*KERNEL, "--method", "patch", "--size", "60", "--candidates", "300")
REGIONS = (*PATCHES, "--design", "partitioned", "--region-rows", "500", "--draws", "2")
GATHERED = "spark.localgp.gather=always"


def write_locations(path: Path) -> None:
    """Test points with their true response, of which three lack an input and two are far off."""
    points = np.loadtxt(HOME / "data-samples/surface-locations.csv", delimiter=",", skiprows=1)
    x1, x2, y = np.tile(points, (COPIES, 1)).T.copy()
    x1[[7, 5000, ROWS - 1]] = np.nan
    x2[[11, 9000]] = 1000
    names = [f"{row:06d}" for row in range(ROWS)]
    pq.write_table(pa.table({"name": names, "x1": x1, "x2": x2, "y": y}), path)


def record(out: Path) -> dict[str, Any]:
    return dict(json.loads((out / "_run.json").read_text()))


def work_folder(out: Path) -> Path:
    return out.with_name(f".{out.name}.localgp")


def finished_chunks(out: Path) -> set[str]:
    """The chunks of an unfinished run that have a complete receipt."""
    receipts = work_folder(out).glob("run-*/parts/*.receipt")
    return {path.name.split("-")[1] for path in receipts if path.stat().st_size > 0}


def contents(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@dataclass(frozen=True)
class Job:
    """The locations, the model, and the result of an undisturbed local run."""

    locations: Path
    reference: Path
    model: tuple[str, ...]

    def words(self, out: Path | str, *more: str) -> Words:
        data: Words = ["--train", TRAIN, "--at", self.locations, "--out", out]
        return ["predict", *data, *self.model, "--chunks", str(CHUNKS), *more]

    def check(self, out: Path) -> None:
        """Requires every row once, in order, equal to the reference bit for bit."""
        table, run = pq.read_table(out), record(out)
        assert table["row_index"].to_pylist() == list(range(ROWS))
        # The input that is missing is NaN, which equals nothing.
        assert table.drop_columns("x1").equals(pq.read_table(self.reference).drop_columns("x1"))
        assert (run["rows"], run["status_counts"], run["vector_path"]) == (ROWS, STATUSES, True)
        assert set(contents(out)) == {"_SUCCESS", "_run.json", *(f["name"] for f in run["files"])}
        print(f"{ROWS} identical rows, Spark {run['versions']['spark']}, {run['status_counts']}")
