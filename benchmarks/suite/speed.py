"""One core in a steady state, by JMH, beside laGP."""

import json
import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from suite import lagp
from suite.markdown import table
from suite.programs import VECTOR_MODULE, java, java_table, launcher_options
from suite.workspace import STANDARD, Workspace

#: As many as the job sorts into spatial order at once.
LOCATIONS = 16_384


@dataclass(frozen=True)
class Timing:
    milliseconds: float
    deviation: float
    bytes_allocated: float

    def __str__(self) -> str:
        return f"{self.milliseconds:.3g} ± {self.deviation:.2g}"


def measure(workspace: Workspace, options: Mapping[str, str], jvm: Sequence[str]) -> Timing:
    result = workspace.folder / "jmh.json"
    parameters = {
        "options": " ".join(map("=".join, options.items())),
        "train": workspace.train(),
        "locations": workspace.locations(LOCATIONS),
    }
    java(
        "org.openjdk.jmh.Main",
        "SearchBenchmark",
        *("-foe", "true", "-prof", "gc", "-rf", "json", "-rff", str(result)),
        *("-jvmArgs", " ".join(jvm)),
        *(word for name, value in parameters.items() for word in ("-p", f"{name}={value}")),
    )
    (figures,) = json.loads(result.read_text())
    time = figures["primaryMetric"]
    allocated = figures["secondaryMetrics"]["gc.alloc.rate.norm"]["score"]
    return Timing(time["score"], statistics.stdev(time["rawData"][0]), allocated)


def run(workspace: Workspace) -> None:
    lagp.installed()
    timings: list[Timing] = []
    header = ["Work", "localgp, ms", "laGP, ms", "Ratio", "Bytes allocated"]
    table(header, beside_lagp(workspace, timings))
    table(["Limit", "Standard work", "This core", "Share"], limits(timings[0]))
    table(["6-D example", "exhaustive, ms", "max-distance, ms", "Ratio"], bound())


def beside_lagp(workspace: Workspace, timings: list[Timing]) -> Iterator[list[str]]:
    jvm = launcher_options()
    scalar = [option for option in jvm if option != VECTOR_MODULE]
    avx2 = [*jvm, "-XX:+IgnoreUnrecognizedVMOptions", "-XX:UseAVX=2"]
    standard = [
        ("Standard", STANDARD, jvm),
        ("Standard, at most AVX2", STANDARD, avx2),
        ("Standard, with only the vector module added to the JVM", STANDARD, [VECTOR_MODULE]),
        ("Standard, scalar", STANDARD, scalar),
    ]
    mle = {**STANDARD, "local-mle": "isotropic"}
    every_row = {**STANDARD, "candidates": "all"}
    for case, count, variants in [
        ("standard", 300, standard),
        ("default", 300, [("Isotropic local MLE, beside the default `aGP`", mle, jvm)]),
        ("all", 4, [("`--candidates all`, beside `close=N`", every_row, jvm)]),
    ]:
        theirs = None
        if lagp.installed():
            at = workspace.locations(LOCATIONS)
            theirs = lagp.milliseconds(lagp.predict(case, workspace.train(), at, count, 1))
        for name, options, flags in variants:
            ours = measure(workspace, options, flags)
            timings.append(ours)
            peer = [f"{theirs:.1f}", f"{theirs / ours.milliseconds:.0f}x"] if theirs else ["", ""]
            yield [name, str(ours), *peer, f"{ours.bytes_allocated:.0f}"]


def limits(standard: Timing) -> Iterator[list[str]]:
    """Counts only what the search must do; the neighbour query adds time, and no credit."""
    size, candidates, inputs = int(STANDARD["size"]), int(STANDARD["candidates"]), 8
    pairs = size * candidates
    columns = (size - 1) / 2
    exponential, conditioning = 15, 5
    operations = pairs * (columns + 2 * inputs + exponential + conditioning)
    streamed = pairs * 8 * (columns + inputs + 4)
    core = java_table("VectorLimits").iloc[0]
    for name, amount, limit in [
        ("Arithmetic, 10^9 operations a second", operations, core["multiply_adds_per_second"]),
        ("Second-level cache, GB a second", streamed, core["bytes_per_second"]),
    ]:
        rate = amount / standard.milliseconds * 1000
        yield [name, f"{rate / 1e9:.1f}", f"{limit / 1e9:.1f}", f"{rate / limit:.0%}"]


def bound() -> Iterator[list[str]]:
    for theta, exhaustive, bounded in java_table("BoundGain").itertuples(index=False):
        yield [
            f"theta {theta:g}",
            f"{exhaustive:.2f}",
            f"{bounded:.2f}",
            f"{exhaustive / bounded:.2f}x",
        ]
