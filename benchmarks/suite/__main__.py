"""Measure localgp. Run it on an otherwise idle Linux machine with at least two cores."""

import argparse
import os
import platform
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from suite import (
    accuracy,
    cases,
    estimator,
    families,
    job,
    loop,
    maps,
    outputs,
    paper,
    rasters,
    real,
    regions,
    release,
    seeds,
    speed,
    zoo,
)
from suite.programs import java
from suite.workspace import Workspace

PARTS: dict[str, Callable[[Workspace], None]] = {
    "speed": speed.run,
    "job": job.beside_lagp,
    "scale": job.scale,
    "maps-satellite": maps.satellite,
    "maps-borehole": maps.borehole,
    "maps-peers": maps.peers,
    "maps-scale": maps.scale,
    "maps-release": maps.beside_release,
    "draws": outputs.draws,
    "responses": outputs.responses,
    "rasters": rasters.run,
    "regions-fill": regions.fill,
    "regions-scattered": regions.scattered,
    "regions-compared": regions.compared,
    "estimator": estimator.run,
    "loop-quality": loop.quality,
    "loop-speed": loop.speed,
    "outcomes": families.outcomes,
    "sources": families.sources,
    "forecast": families.forecast,
    "accuracy": accuracy.run,
    "real": real.run,
    "seeds": seeds.run,
    "cases": cases.run,
    "zoo": zoo.run,
    "release": release.run,
    "paper": paper.run,
    "tradeoff": lambda _: print(java("Tradeoff")),
}
GROUPS = {
    **{g: [n for n in PARTS if n.startswith(f"{g}-")] for g in ("maps", "regions", "loop")},
    "all": list(PARTS),
}


def machine() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{name[1] if name else platform.machine()}, {len(os.sched_getaffinity(0))} cores"


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("parts", nargs="+", choices=[*PARTS, *GROUPS])
    parser.add_argument("--data", type=Path, help="the folder of real data sets")
    parser.add_argument("--cases", type=Path, help="the folder of synthetic cases")
    parser.add_argument("--release", type=Path, help="a checkout of an earlier release")
    parser.add_argument("--pictures", type=Path, default=Path(), help="the folder for pictures")
    arguments = parser.parse_args()
    for part in ("train", "test") if arguments.data else ():
        if not (arguments.data / f"satellite-{part}.csv").is_file():
            parser.error(f"{arguments.data} has no satellite-{part}.csv")
    print(machine())
    with tempfile.TemporaryDirectory(prefix="localgp-benchmarks-") as folder:
        workspace = Workspace(
            Path(folder), arguments.data, arguments.cases, arguments.release, arguments.pictures
        )
        for name in dict.fromkeys(n for part in arguments.parts for n in GROUPS.get(part, [part])):
            print(f"\n## {name}\n", flush=True)
            PARTS[name](workspace)
            sys.stdout.flush()


main()
