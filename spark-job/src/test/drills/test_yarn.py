"""conf/yarn.conf under a real spark-submit, with the input and the output on HDFS."""

import contextlib
import json
import re
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest
from job import CHUNKS, GATHERED, ROWS, TEST_CLASSES, TRAIN, Job, record
from processes import PATIENCE_SECONDS, Words, run, started, wait_for
from standalone import NEWEST, OLDEST, VERSIONS, conf, on
from yarn import Hadoop

extended = pytest.mark.extended

CLIENT = ("--deploy-mode", "client")
DYING = conf(
    "spark.extraListeners=localgp.internal.drill.FirstDriverDies",
    f"spark.driver.extraClassPath={TEST_CLASSES}",
)


@dataclass(frozen=True)
class User:
    """One with a local folder, and a folder of the same name on HDFS."""

    yarn: Hadoop
    folder: Path

    @property
    def home(self) -> str:
        return f"/{self.folder.name}"

    @property
    def out(self) -> str:
        return f"{self.home}/out"

    def submit(self, version: str, job: Job, *options: str, more: Words = ()) -> Words:
        """The job's options are in a file that --files ships."""
        values = {
            "train": self.yarn.hdfs.put(TRAIN, f"{self.home}/train.csv"),
            "at": self.yarn.hdfs.put(job.locations, f"{self.home}/locations.parquet"),
            "out": self.out,
            "chunks": CHUNKS,
            **{name[2:]: word for name, word in zip(job.model[::2], job.model[1::2], strict=True)},
        }
        lines = [f"{name} = {value}\n" for name, value in values.items()]
        (self.folder / "job.properties").write_text("".join(lines))
        words = ["predict", "--config", "job.properties", *more]
        return self.yarn.submit(version, self.folder, words, "--files", "job.properties", *options)

    def result(self) -> Path:
        assert ".out.localgp" not in self.yarn.hdfs.names(self.home)
        return self.yarn.hdfs.download(self.out, self.folder / "out")


@pytest.fixture
def user(yarn: Hadoop, tmp_path: Path) -> User:
    return User(yarn, tmp_path)


@pytest.mark.parametrize("version", on(NEWEST))
def test_a_second_attempt_resumes(version: str, user: User, job: Job) -> None:
    """It needs no --resume for that."""
    midway = conf(f"spark.drill.work={user.home}/.out.localgp")
    printed = run(user.submit(version, job, *DYING, *midway), user.folder)
    first, second = user.yarn.drivers(printed)
    assert "Wrote" not in first
    assert f"Wrote {ROWS:,} predictions" in second
    assert "Warning" not in second
    out = user.result()
    job.check(out)
    assert 3 <= record(out)["resumed_chunks"] < CHUNKS
    assert (record(out)["versions"]["spark"], record(out)["application"]["attempt"]) == (version, 2)


@extended
def test_a_second_attempt_does_not_publish_again(user: User, job: Job) -> None:
    printed = run(user.submit(NEWEST, job, *DYING, more=["--overwrite", "--resume"]), user.folder)
    first, second = user.yarn.drivers(printed)
    assert f"Wrote {ROWS:,} predictions" in first
    assert "Nothing to do" in second
    out = user.result()
    job.check(out)
    assert record(out)["application"]["attempt"] == 1


@extended
@pytest.mark.parametrize("version", VERSIONS)
def test_client_mode_with_a_container_killed(version: str, user: User, job: Job) -> None:
    log, events = user.folder / "driver.log", user.folder / "events"
    events.mkdir()
    settings = ["spark.executor.cores=1", "spark.eventLog.enabled=true"]
    settings += [f"spark.eventLog.{name}=false" for name in ("compress", "rolling.enabled")]
    settings += [f"spark.eventLog.dir={events.as_uri()}"]
    with started(user.submit(version, job, *CLIENT, *conf(*settings)), log) as driver:
        wait_for(lambda: user.yarn.hdfs.finished_chunks(user.out) >= 2, driver, log)
        (executor,) = (c for c in user.yarn.containers() if "--executor-id" in c.cmdline())
        executor.kill()
        assert driver.wait(PATIENCE_SECONDS) == 0, log.read_text()
    logged = map(json.loads, next(events.glob("application_*")).read_text().splitlines())
    ends = [event for event in logged if event["Event"] == "SparkListenerTaskEnd"]
    assert {end["Task Info"]["Executor ID"] for end in ends} == {"1", "2"}
    out = user.result()
    job.check(out)
    assert f"Running on YARN as {record(out)['application']['id']}." in log.read_text()


@extended
@pytest.mark.parametrize(
    ("version", "mode", "mistake", "message"),
    [
        # This one is found before Spark starts, when YARN has not yet heard from the driver.
        (NEWEST, "cluster", "--level 2", "--level must be"),
        (NEWEST, "cluster", "--inputs x1,x3", "no column 'x3'"),
        (OLDEST, "cluster", "--inputs x1,x3", "no column 'x3'"),
        (NEWEST, "client", "--inputs x1,x3", "no column 'x3'"),
    ],
)
def test_spark_submit_shows_bad_input(
    version: str, mode: str, mistake: str, message: str, user: User, job: Job
) -> None:
    words = user.submit(version, job, "--deploy-mode", mode, more=mistake.split())
    printed = run(words, user.folder, status=2 if mode == "client" else 1)
    assert re.search(f"Error: .*{message}", printed)
    assert mode == "client" or "localgp exited with status 2" in printed


@extended
def test_a_config_file_that_was_not_shipped(user: User) -> None:
    (user.folder / "job.properties").touch()
    words = user.yarn.submit(NEWEST, user.folder, ["predict", "--config", "job.properties"])
    assert "ship it with --files" in run(words, user.folder, status=1)


def peaks(user: User, words: Words, status: int) -> tuple[dict[str, int], str]:
    """The most megabytes that the driver and an executor had in memory, and what was printed."""
    log, most = user.folder / "submit.log", {"driver": 0, "executor": 0}

    def ended() -> bool:
        for container in user.yarn.containers():
            with contextlib.suppress(psutil.NoSuchProcess):
                role = "executor" if "--executor-id" in container.cmdline() else "driver"
                most[role] = max(most[role], container.memory_info().rss >> 20)
        return submit.poll() is not None

    with started(words, log) as submit:
        wait_for(ended, submit, log)
    assert submit.returncode == status, log.read_text()[-5000:]
    return most, log.read_text()


def full_heap(role: str, megabytes: int) -> list[str]:
    """All of the heap is in memory from the start, as it comes to be in a long job."""
    return conf(
        f"spark.{role}.memory={megabytes}m",
        f"spark.{role}.defaultJavaOptions=-Xms{megabytes}m -XX:+AlwaysPreTouch",
    )


@extended
def test_the_memory_overhead_is_enough(user: User, patch_job: Job) -> None:
    heap = 2048
    options = [*full_heap("driver", heap), *full_heap("executor", heap), *conf(GATHERED)]
    most, printed = peaks(user, user.submit(NEWEST, patch_job, *options), status=0)
    print({role: f"{megabytes - heap} MB beyond the heap" for role, megabytes in most.items()})
    assert all(heap < megabytes < heap + 1024 for megabytes in most.values())
    assert len(user.yarn.drivers(printed)) == 1
    patch_job.check(user.result())


@extended
def test_a_container_over_its_memory_is_named(user: User, job: Job) -> None:
    options = [*CLIENT, *full_heap("executor", 1000), *conf("spark.executor.memoryOverhead=24m")]
    printed = run(user.submit(NEWEST, job, *options), user.folder, status=1)
    assert "spark.executor.memoryOverhead" in printed
