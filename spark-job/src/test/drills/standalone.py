"""Spark's own distributions, and a standalone cluster of one of them."""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest
from job import HOME, STORE, TARGET, TEST_CLASSES
from processes import LOOPBACK, Words, free_port, started, wait_for

VERSIONS = OLDEST, MIDDLE, NEWEST = "3.5.10", "4.0.5", "4.3.0"

# Two names for loopback, as Spark runs a speculative copy of a task only on another host.
WORKER_HOSTS = (LOOPBACK, "localhost")

KRYO = ("--conf", "spark.serializer=org.apache.spark.serializer.KryoSerializer")


def on(*quick: str) -> list[object]:
    """Every version, of which only some are tried without --all."""
    return [pytest.param(v, marks=() if v in quick else pytest.mark.extended) for v in VERSIONS]


def conf(*settings: str) -> list[str]:
    return [word for setting in settings for word in ("--conf", setting)]


def stalling(stall: Path) -> list[str]:
    """The first task to write a receipt on store:// hangs just after it, and says so in a file."""
    return conf(
        STORE,
        f"spark.driver.extraClassPath={TEST_CLASSES}",
        f"spark.executor.extraClassPath={TEST_CLASSES}",
        f"spark.executor.extraJavaOptions=-Dfaults.stall={stall}",
    )


def commands(text: str) -> list[str]:
    """The commands for Spark 4 and for Spark 3.5, each as far as its properties file."""
    lines = re.sub(r"(?m)^#   ", "", text)
    return re.findall(r"(?m)^(?:awk .*\n)?spark-submit .*--properties-file \S+", lines)


def installed(requirement: str, name: str, *options: str, part: str = "") -> Path:
    """A folder of the cache with what pip installs, or a part of that."""
    home = Path(os.environ["LOCALGP_CACHE"]).resolve() / name
    if not home.exists():
        home.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=home.parent) as scratch:
            install = [sys.executable, "-m", "pip", "install", "-q", "--no-compile", *options]
            subprocess.run([*install, "--target", f"{scratch}/all", requirement], check=True)
            Path(scratch, "all", part).rename(home)
    return home


def distribution(version: str) -> Path:
    """The pyspark package holds Spark's jars and launch scripts."""
    return installed(f"pyspark=={version}", f"spark/{version}", "--no-deps", part="pyspark")


@dataclass(frozen=True)
class Spark:
    home: Path
    master: str = "local[2]"
    workers: tuple[int, ...] = ()

    @property
    def env(self) -> dict[str, str]:
        scala = next(self.home.glob("jars/scala-library-*.jar")).name.split("-")[2][:4]
        return {"SPARK_HOME": str(self.home), "SPARK_SCALA_VERSION": scala}

    def submit(self, job: Words, *options: str) -> Words:
        """With the documented template, cut down to this machine."""
        settings = [
            "spark.driver.memory=1g",
            "spark.executor.memory=600m",
            "spark.executor.cores=1",
            "spark.ui.enabled=false",
            f"spark.driver.host={LOOPBACK}",
        ]
        return [
            *(self.home / "bin/spark-submit", "--master", self.master),
            *("--properties-file", HOME / "conf/standalone.conf"),
            *(word for setting in settings for word in ("--conf", setting)),
            *options,
            TARGET / "localgp.jar",
            *job,
        ]

    def executors(self) -> list[psutil.Process]:
        children = (child for pid in self.workers for child in psutil.Process(pid).children())
        living = (child for child in children if child.status() != psutil.STATUS_ZOMBIE)
        return [child for child in living if "--executor-id" in child.cmdline()]


@contextlib.contextmanager
def cluster(version: str, folder: Path) -> Iterator[Spark]:
    """A master and two workers, each with room for one executor or driver."""
    local, port = Spark(distribution(version)), free_port()
    master = f"spark://{LOOPBACK}:{port}"
    env = {
        **local.env,
        "SPARK_DAEMON_MEMORY": "300m",
        "SPARK_DAEMON_JAVA_OPTS": "-XX:TieredStopAtLevel=1 -Dspark.master.rest.enabled=false",
        "SPARK_LOCAL_DIRS": str(folder / "scratch"),
    }
    with contextlib.ExitStack() as running:

        def start(role: str, host: str, name: str, ready: str, *options: str) -> int:
            log = folder / f"{name}.log"
            main = f"org.apache.spark.deploy.{role.lower()}.{role}"
            words: Words = [local.home / "bin/spark-class", main, "--host", host]
            process = running.enter_context(
                started([*words, "--webui-port", "0", *options], log, env)
            )
            wait_for(lambda: ready in log.read_text(), process, log)
            return process.pid

        start("Master", LOOPBACK, "master", "ALIVE", "--port", str(port))
        workers = tuple(
            start(
                *("Worker", host, f"worker-{number}", "Successfully registered"),
                *("--cores", "2", "--memory", "1100m", "--work-dir", str(folder / f"{number}")),
                master,
            )
            for number, host in enumerate(WORKER_HOSTS)
        )
        yield Spark(local.home, master, workers)
