"""Write the synthetic samples beside this file. Needs only the standard library."""

import math
import random
from collections.abc import Callable, Sequence
from pathlib import Path

Ranges = dict[str, tuple[float, float]]

SURFACE: Ranges = {"x1": (-2, 2), "x2": (-2, 2)}
BOREHOLE: Ranges = {
    "rw": (0.05, 0.15),
    "r": (100, 50_000),
    "tu": (63_070, 115_600),
    "hu": (990, 1_110),
    "tl": (63.1, 116),
    "hl": (700, 820),
    "length": (1_120, 1_680),
    "kw": (9_855, 12_045),
}


def surface(point: Sequence[float]) -> float:
    """A product of two bumpy profiles, with ripples on them."""
    return -math.prod(
        math.exp(-((x - 1) ** 2)) + math.exp(-0.8 * (x + 1) ** 2) - 0.05 * math.sin(8 * (x + 0.1))
        for x in point
    )


def borehole(point: Sequence[float]) -> float:
    """The flow of water through a borehole, in cubic metres a year."""
    rw, r, tu, hu, tl, hl, length, kw = point
    log_ratio = math.log(r / rw)
    resistance = 1 + 2 * length * tu / (log_ratio * rw**2 * kw) + tu / tl
    return 2 * math.pi * tu * (hu - hl) / (log_ratio * resistance)


def latin_hypercube(ranges: Ranges, rows: int, source: random.Random) -> list[tuple[float, ...]]:
    """Points rounded to the six digits that are written, so that y is exact for them."""
    columns = []
    for low, high in ranges.values():
        strata = sorted(range(rows), key=lambda _: source.random())
        shares = [(stratum + source.random()) / rows for stratum in strata]
        columns.append([float(f"{low + (high - low) * s:.6g}") for s in shares])
    return list(zip(*columns, strict=True))


def write(name: str, ranges: Ranges, function: Callable[[Sequence[float]], float]) -> None:
    source = random.Random(1)
    for part, rows in (("train", 4_000), ("locations", 2_000)):
        lines = [",".join([*ranges, "y"])]
        for point in latin_hypercube(ranges, rows, source):
            lines.append(",".join(f"{v:.10g}" for v in (*point, function(point))))
        path = Path(__file__).with_name(f"{name}-{part}.csv")
        path.write_text("\n".join(lines) + "\n", newline="\n")


if __name__ == "__main__":
    write("surface", SURFACE, surface)
    write("borehole", BOREHOLE, borehole)
