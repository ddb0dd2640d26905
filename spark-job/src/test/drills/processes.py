"""Starts, watches and kills the processes of a drill. They listen on loopback only."""

import contextlib
import os
import random
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

LOOPBACK = "127.0.0.1"

# It only ends a drill that hangs.
PATIENCE_SECONDS = 600

_PORTS = iter(random.sample(range(20000, 32000), 12000))

Words = Sequence[str | Path]


def environment(extra: Mapping[str, str] | None) -> dict[str, str]:
    """The caller's, less whatever would point Spark or the AWS libraries somewhere else."""
    ignored = ("AWS_", "SPARK_", "HADOOP_", "YARN_", "LOCALGP_")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(ignored)}
    fixed = {
        "SPARK_LOCAL_IP": LOOPBACK,
        "AWS_EC2_METADATA_DISABLED": "true",
        "LOCALGP_MEMORY": "1g",
        "LOCALGP_CORES": "2",
    }
    return {**kept, **fixed, **(extra or {})}


@contextlib.contextmanager
def started(
    words: Words, log: Path, env: Mapping[str, str] | None = None
) -> Iterator[subprocess.Popen[bytes]]:
    """A process in a group of its own, which is killed on leaving."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            [str(word) for word in words],
            cwd=log.parent,
            env=environment(env),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    try:
        yield process
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def run(words: Words, folder: Path, env: Mapping[str, str] | None = None, status: int = 0) -> str:
    """Runs a command in a folder, requires its exit status, and returns all that it printed."""
    log = folder / "command.log"
    with started(words, log, env) as process:
        found = process.wait(PATIENCE_SECONDS)
    printed = log.read_text()
    assert found == status, f"exit status {found}:\n{printed[-5000:]}"
    return printed


def wait_for(condition: Callable[[], object], process: subprocess.Popen[bytes], log: Path) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline, log.read_text()[-5000:]
        time.sleep(0.02)


def free_port() -> int:
    """One below those that Linux hands out, which another server could get before it is used."""
    for port in _PORTS:
        with socket.socket() as probe, contextlib.suppress(OSError):
            probe.bind((LOOPBACK, port))
            return port
    raise OSError("No port is free.")
