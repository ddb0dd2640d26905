"""Runs under spark-submit, and does what the numbered requests in a folder ask. See lake.py."""

import itertools
import json
import sys
import threading
import time
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
folder = Path(sys.argv[1])


def localgp(words: list[str]) -> dict[str, Any]:
    """One command line, in this session."""
    jvm = spark._jvm
    array = spark.sparkContext._gateway.new_array(jvm.String, len(words))
    for at, word in enumerate(words):
        array[at] = word
    printed = jvm.java.io.ByteArrayOutputStream()
    stream = jvm.java.io.PrintStream(printed, True)
    console = jvm.localgp.internal.command.Console(stream, stream, False)
    status = jvm.localgp.internal.cli.Program.run(array, console)
    return {"status": status, "printed": printed.toString()}


def answer(request: dict[str, Any]) -> dict[str, Any]:
    try:
        if "sql" in request:
            return {"rows": [list(row) for row in spark.sql(request["sql"]).collect()]}
        return localgp(request["words"])
    except Exception as failure:
        return {"failure": str(failure)[:3000]}


def cancel_midway(work: Path, done: threading.Event) -> None:
    while not done.wait(0.01):
        if len(list(work.glob("run-*/parts/*.receipt"))) >= 4:
            spark.sparkContext.cancelAllJobs()


for number in itertools.count():
    asked = folder / f"{number}.request"
    while not asked.exists():
        time.sleep(0.02)
    request, done = json.loads(asked.read_text()), threading.Event()
    if "interrupt" in request:
        threading.Thread(target=cancel_midway, args=(Path(request["interrupt"]), done)).start()
    (folder / "draft").write_text(json.dumps(answer(request), default=str))
    done.set()
    (folder / "draft").rename(asked.with_suffix(".reply"))
