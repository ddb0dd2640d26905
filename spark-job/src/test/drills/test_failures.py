"""A driver that dies, and a destination that takes no more."""

import os
import re
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.dataset
import pytest
from job import (
    CHUNKS,
    GATHERED,
    LAUNCHER,
    TEST_CLASSES,
    Job,
    contents,
    finished_chunks,
    record,
    work_folder,
)
from processes import Words, run, started, wait_for
from standalone import NEWEST, Spark, distribution

KILLED = 137


def die_before(change: str, scheme: str, job: Job, out: Path, *more: str) -> None:
    """Runs on a file system of the tests, which halts the JVM before the change that matches."""
    system = f"localgp.internal.publish.Faults${scheme.title()}"
    words = job.words(f"{scheme}://{out}", "--resume", *more)
    env = {
        "LOCALGP_CLASSPATH": str(TEST_CLASSES),
        "LOCALGP_JAVA_OPTIONS": f"-Dfaults.halt={change}",
    }
    setting = f"spark.hadoop.fs.{scheme}.impl={system}"
    run([LAUNCHER, *words, "--conf", setting], out.parent, env, status=KILLED)
    print(f"died before {change}")


def kill_midway(job: Job, out: Path) -> dict[str, int]:
    """Returns the inode of each finished chunk's file, which tells it from one made again."""
    log = out.parent / "driver.log"
    with started([LAUNCHER, *job.words(out, "--overwrite")], log) as driver:
        wait_for(lambda: len(finished_chunks(out)) >= 4, driver, log)
    done = finished_chunks(out)
    print(f"killed the driver after {len(done)} of {CHUNKS} chunks")
    assert len(done) < CHUNKS
    files = work_folder(out).glob("run-*/parts/chunk-*[0-9a-f]")
    return {f.name.split("-")[1]: f.stat().st_ino for f in files if f.name.split("-")[1] in done}


def test_driver_killed_while_predicting_and_publishing(job: Job, earlier: Path) -> None:
    old = contents(earlier)
    kept = kill_midway(job, earlier)
    assert contents(earlier) == old

    die_before("rename.*part-00005", "disk", job, earlier)
    assert contents(earlier) == old

    # Between the swap's two renames there is no --out, and both results are in the work folder.
    die_before("rename.*/new\\s", "disk", job, earlier)
    (draft,) = work_folder(earlier).glob("run-*")
    assert not earlier.exists()
    assert contents(draft / "old") == old
    job.check(draft / "new")

    die_before("delete.*plan.json", "disk", job, earlier)
    job.check(earlier)

    new = contents(earlier)
    assert "Nothing to do" in run([LAUNCHER, *job.words(earlier, "--resume")], earlier.parent)
    assert contents(earlier) == new
    assert not work_folder(earlier).exists()
    assert record(earlier)["resumed_chunks"] == len(kept)
    for chunk, inode in kept.items():
        assert next(earlier.glob(f"part-{int(chunk):05d}-*")).stat().st_ino == inode
    print(f"{len(kept)} finished chunks were not done again")


def test_driver_killed_while_gathering_patches(patch_job: Job, tmp_path: Path) -> None:
    out = tmp_path / "out"
    die_before("create.*chunk-7-", "disk", patch_job, out, "--conf", GATHERED)
    done = finished_chunks(out)
    run([LAUNCHER, *patch_job.words(out, "--resume")], tmp_path)
    patch_job.check(out)
    assert 0 < record(out)["resumed_chunks"] == len(done) < CHUNKS


@pytest.mark.extended
def test_driver_killed_while_publishing_without_atomic_renames(job: Job, earlier: Path) -> None:
    old = contents(earlier)
    del old["_SUCCESS"]
    kill_midway(job, earlier)

    die_before("write.*/out/part-00005", "store", job, earlier)
    now = contents(earlier)
    assert old.items() <= now.items()
    assert "_SUCCESS" not in now
    assert "part--incomplete.parquet" in now

    die_before("delete.*incomplete", "store", job, earlier)
    assert {file["name"] for file in record(earlier)["files"]} <= set(contents(earlier))

    run([LAUNCHER, *job.words(earlier, "--resume")], earlier.parent)
    job.check(earlier)


@pytest.mark.extended
def test_readers_stop_at_half_replaced_csv(job: Job, tmp_path: Path) -> None:
    out, script = tmp_path / "out", tmp_path / "read.py"
    die_before("write.*/out/part-00005", "store", job, out, "--format", "csv")
    with pytest.raises(pa.ArrowInvalid):
        pa.dataset.dataset(out, format="csv").to_table()
    for query in ("*", "count(*)"):
        with pytest.raises(duckdb.Error):
            duckdb.sql(f"select {query} from '{out}/*.csv'").fetchall()
    script.write_text(
        "from pyspark.sql import SparkSession\n"
        "spark = SparkSession.builder.getOrCreate()\n"
        "for path in ('out', 'out/*.csv'):\n"
        "    try: print('counted', spark.read.csv(path, header=True).count())\n"
        "    except Exception as e: print('stopped', 'part--incomplete' in str(e))\n"
    )
    spark = Spark(distribution(NEWEST))
    words: Words = [spark.home / "bin/spark-submit", "--conf", "spark.ui.enabled=false", script]
    printed = run(words, tmp_path, {**spark.env, "PYSPARK_PYTHON": sys.executable})
    assert printed.count("stopped True") == 2


def test_posix_acls_are_kept(job: Job, earlier: Path, tmp_path: Path) -> None:
    """The ACL u::rwx, u:4321:r-x, g::---, m::r-x, o::---, as Linux stores it."""
    entries = [(1, 7, -1), (2, 5, 4321), (4, 0, -1), (16, 5, -1), (32, 0, -1)]
    acl = struct.pack("<i", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    access, default = "system.posix_acl_access", "system.posix_acl_default"
    try:
        os.setxattr(earlier, access, acl)
        os.setxattr(earlier, default, acl)
    except OSError:
        pytest.skip("this file system has no ACLs")
    run([LAUNCHER, *job.words(earlier, "--overwrite")], tmp_path)
    job.check(earlier)
    assert os.getxattr(earlier, access) == os.getxattr(earlier, default) == acl
    for file in earlier.iterdir():
        assert struct.pack("<HHi", *entries[1]) in os.getxattr(file, access)


def test_full_disk(job: Job, earlier: Path, tmp_path: Path) -> None:
    """A small disk is mounted where only the drill's processes see it, and then enlarged."""
    private = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or subprocess.run([*private, "true"], check=False).returncode:
        pytest.skip("this system does not let a process mount a disk of its own")
    script = """
        set -e
        mkdir disk
        mount -t tmpfs -o size=400k small disk
        cp -r out disk/out
        "$@" --overwrite >full.log 2>&1 || echo $? >status
        cp -r disk/out after
        mount -o remount,size=20m disk
        "$@" --resume
        cp -r disk/out resumed
    """
    run([*private, "sh", "-c", script, "sh", LAUNCHER, *job.words("disk/out")], tmp_path)
    message = (tmp_path / "full.log").read_text()
    print(message[message.index("Error") :])
    assert (tmp_path / "status").read_text() == "1\n"
    assert "No space left on device" in message
    assert "--resume" in message
    assert "\tat " not in message
    assert contents(tmp_path / "after") == contents(earlier)
    job.check(tmp_path / "resumed")
    assert record(tmp_path / "resumed")["resumed_chunks"] > 0


@pytest.mark.parametrize("folder", ["locked", "locked/out"])
def test_unwritable_destination(folder: str, job: Job, small_result: Path, tmp_path: Path) -> None:
    out = Path(shutil.copytree(small_result, tmp_path / "locked/out"))
    as_user: Words = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    (tmp_path / folder).chmod(0o555)
    printed = run([*as_user, LAUNCHER, *job.words(out, "--overwrite")], tmp_path, status=2)
    (tmp_path / folder).chmod(0o755)
    print(printed[printed.index("Error") :])
    assert re.search(f"Cannot write to (--out )?{re.escape(str(tmp_path / folder))}[,.]", printed)
    assert contents(out) == contents(small_result)
