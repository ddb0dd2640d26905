"""Finds Java and Spark's jars, and chooses the JVM's options as scripts/localgp does."""

import importlib.util
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from localgp._jar import VECTOR_MODULE, find_jar

_LEAST_VERSION = 17
_LEAST_HEAP_MEGABYTES = 600


@dataclass(frozen=True)
class Java:
    """An installation that is new enough."""

    program: str
    home: Path
    version: int

    def library(self) -> Path:
        """The JVM as a shared library."""
        for name in ("lib/server/libjvm.so", "lib/server/libjvm.dylib", "bin/server/jvm.dll"):
            if (self.home / name).is_file():
                return self.home / name
        raise unusable(f"{self.home} has no server JVM library")

    def options(self) -> list[str]:
        """Those of conf/jvm.options that suit it, and what the environment variables ask for."""
        package = Path(__file__).resolve().parent
        file = package / "jvm.options"
        text = (file if file.is_file() else package.parents[4] / "conf/jvm.options").read_text()
        options = [line for line in text.splitlines() if line.startswith("-")]
        if self._lacks_vectors():
            options.remove(VECTOR_MODULE)
        if self.version >= 23:
            options.append("--sun-misc-unsafe-memory-access=allow")
        if self.version >= 24:
            options = [option for option in options if "/sun.security.action=" not in option]
        return [*options, *_heap(), *_cores(), *os.environ.get("LOCALGP_JAVA_OPTIONS", "").split()]

    def _lacks_vectors(self) -> bool:
        """A trimmed runtime would not start with the module. Without it, the core warns."""
        release = self.home / "release"
        text = release.read_text(errors="replace") if release.is_file() else ""
        return "MODULES=" in text and "jdk.incubator.vector" not in text

    def try_out(self, options: list[str]) -> None:
        """Refuses options with which Java does not start."""
        trial = _run([self.program, *options, "-version"])
        if trial.returncode != 0:
            raise ValueError(
                f"Java does not start with LOCALGP_JAVA_OPTIONS and LOCALGP_MEMORY as they are: "
                f"{trial.stdout.strip()}"
            )


def unusable(reason: str) -> RuntimeError:
    return RuntimeError(
        f"localgp needs Java {_LEAST_VERSION} or later, but {reason}. Install it, as with "
        "`conda install openjdk` or `apt install default-jre-headless`, or set JAVA_HOME."
    )


def _run(command: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        check=False,
    )


def find_java() -> Java:
    """That of JAVA_HOME, or else on the path. It is asked for its home, as it may be a shim."""
    given = os.environ.get("JAVA_HOME")
    program = shutil.which("java", path=os.path.join(given, "bin") if given else None)
    if program is None:
        raise unusable(
            f"JAVA_HOME is {given}, which has no bin/java" if given else "there is none on the PATH"
        )
    try:
        said = _run([program, "-XshowSettings:properties", "-version"]).stdout
    except OSError as error:
        raise unusable(f"{program} does not run ({error.strerror})") from None
    version = re.search(r' version "(?:1\.)?(\d+)', said)
    home = re.search(r"java\.home = (.+)", said)
    if version and int(version[1]) < _LEAST_VERSION:
        raise unusable(f"{program} is Java {version[1]}")
    if not (version and home):
        raise unusable(f"{program} does not run ({' '.join(said.split())[:200]})")
    return Java(program, Path(home[1].strip()), int(version[1]))


def class_path() -> list[str]:
    """localgp.jar, Spark's jars, and any of LOCALGP_CLASSPATH. It does not import PySpark."""
    pyspark = importlib.util.find_spec("pyspark")
    homes = [Path(pyspark.origin).parent] if pyspark and pyspark.origin else []
    homes += [Path(home) for home in [os.environ.get("SPARK_HOME")] if home]
    for home in homes:
        if any(home.glob("jars/spark-core_*.jar")):
            further = os.environ.get("LOCALGP_CLASSPATH", "").split(os.pathsep)
            return [str(find_jar()), str(home / "jars" / "*"), *filter(None, further)]
    if pyspark:
        raise RuntimeError(
            "This needs a classic Spark session's jars, but the installed PySpark is only a client "
            "of Spark Connect. Use localgp.LocalGPRegressor there, or install pyspark in its place."
        )
    raise RuntimeError(
        "localgp runs on Spark's jars, but has none. Run `pip install pyspark`, or set SPARK_HOME."
    )


def _heap() -> list[str]:
    """A young generation of fixed size keeps the footprint flat however long the work runs."""
    given = os.environ.get("LOCALGP_MEMORY")
    if not given:
        return ["-XX:+UseParallelGC", "-XX:MaxRAMPercentage=70", "-Xmn256m"]
    size = re.fullmatch(r"([1-9][0-9]*)([mg])b?", given.lower())
    megabytes = int(size[1]) * (1024 if size[2] == "g" else 1) if size else 0
    if megabytes < _LEAST_HEAP_MEGABYTES:
        raise ValueError(f"LOCALGP_MEMORY must be a size from 600m, such as 4g, but is {given!r}.")
    return ["-XX:+UseParallelGC", f"-Xmx{megabytes}m", f"-Xmn{min(256, megabytes // 8)}m"]


def _cores() -> list[str]:
    given = os.environ.get("LOCALGP_CORES")
    if not given:
        return []
    if not re.fullmatch(r"[1-9][0-9]{0,3}", given):
        raise ValueError(f"LOCALGP_CORES must be a whole number from 1, but is {given!r}.")
    return [
        f"-XX:ActiveProcessorCount={given}",
        f"-Djava.util.concurrent.ForkJoinPool.common.parallelism={int(given) - 1}",
    ]
