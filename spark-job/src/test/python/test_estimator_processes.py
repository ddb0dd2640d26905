"""The estimator beside workers, forks, signals, Spark, and a Java that does not serve."""

import os
import subprocess
import sys

import numpy as np
import pytest
from sklearn.model_selection import GridSearchCV

from localgp import LocalGP, LocalGPRegressionModel, _java

START = """
import os, sys
import numpy as np
from localgp import LocalGP

x = np.random.default_rng(1).random((200, 2))
y = np.sin(5 * x[:, 0])
model = LocalGP(kernel="gaussian", theta=0.2, nugget=0.01, process_variance=1, size=10)
"""


def run(script, **variables):
    """Runs it in a new Python. What it asserts is the test."""
    done = subprocess.run(
        [sys.executable, "-c", script],
        env={**os.environ, **variables},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_importing_loads_neither_pyspark_nor_scikit_learn():
    run("import sys, localgp; assert not {'jpype', 'pyspark', 'sklearn'} & set(sys.modules)")


def test_a_grid_search_in_worker_processes_scores_as_it_does_here():
    x = np.random.default_rng(1).random((200, 2))
    model = LocalGP(kernel="gaussian", nugget=0.01, process_variance=1, size=10)
    here, workers = (
        GridSearchCV(model, {"theta": [1e-9, 0.2]}, cv=2, n_jobs=jobs).fit(x, np.sin(5 * x[:, 0]))
        for jobs in (1, 2)
    )
    assert workers.best_params_ == {"theta": 0.2} and workers.best_score_ > 0.99
    assert list(workers.cv_results_["mean_test_score"]) == list(here.cv_results_["mean_test_score"])


def test_java_starts_late_survives_a_fork_and_ctrl_c_and_lets_spark_start():
    script = """
import gc, pickle, signal, threading, time
import jpype

# A shell's background job starts with SIGINT ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
model = pickle.loads(pickle.dumps(model))
assert not jpype.isJVMStarted()
expected = model.fit(x, y).predict(x)
assert "pyspark" not in sys.modules

if os.fork() == 0:
    assert (model.predict(x) == expected).all()
    assert (model.fit(x, -y).predict(x) == -expected).all()
    gc.collect()
    try:
        model.predict_interval(x, level=2)
    except ValueError:
        sys.exit(7)
    sys.exit(1)
assert os.waitstatus_to_exitcode(os.wait()[1]) == 7

def workers():
    threads = jpype.JClass("java.lang.Thread").getAllStackTraces().keySet()
    return [t for t in threads if "Task$Worker" in str(t.getClass().getName())]

def interrupted(work):
    threading.Timer(1.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        work()
    except KeyboardInterrupt:
        while workers():
            time.sleep(0.05)
    else:
        raise AssertionError("It ran to its end.")

# Left alone, either would take hours.
big = np.random.default_rng(2).random((20_000, 8))
slow = LocalGP(theta=1, nugget=0.01, kernel="gaussian", process_variance=1, method="exhaustive")
slow.fit(big, big[:, 0]).set_params(candidates="all")
interrupted(lambda: slow.predict(np.tile(big, (50, 1))))
interrupted(lambda: LocalGP().fit(big, np.sin(big @ np.ones((8, 100)))))
assert (model.predict(x) == expected).all()

import localgp
from pyspark.sql import SparkSession

builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
spark = builder.config(map=localgp.spark_config()).getOrCreate()
assert spark.sparkContext.parallelize([1, 2], 1).sum() == 3
assert (model.predict(x) == expected).all()
spark.stop()
print("done")
"""
    assert run(START + script) == "done\n"


def test_java_starts_beside_a_running_spark_and_another_librarys_jvm():
    script = """
import jpype
from pyspark import SparkConf, SparkContext

spark = SparkContext(conf=SparkConf().setMaster("local[1]").set("spark.ui.enabled", "false"))
if os.fork() == 0:
    jpype.startJVM()
    os._exit(0 if model.fit(x, y).score(x, y) > 0.99 else 1)
assert os.wait()[1] == 0
assert model.fit(x, y).score(x, y) > 0.99
assert spark.parallelize([1, 2], 1).sum() == 3
try:
    LocalGP(theta=1, size=2000, candidates="all").fit(np.arange(1e6)[:, None], np.arange(1e6))
except ValueError as error:
    print(error)
"""
    assert "Set LOCALGP_MEMORY=" in run(START + script, LOCALGP_MEMORY="600m")


def test_a_saved_estimator_is_a_spark_ml_model(spark, tmp_path):
    x = np.random.default_rng(1).random((50, 2))
    model = LocalGP(kernel="gaussian", theta=0.2, nugget=0.01, size=10).fit(x, x[:, 0] ** 2)
    model.save(tmp_path / "model")
    stage = LocalGPRegressionModel.load(str(tmp_path / "model"))
    rows = stage.transform(spark.createDataFrame(x.tolist(), ["x1", "x2"])).collect()
    assert [row.prediction for row in rows] == list(model.predict(x))


@pytest.mark.parametrize(
    ("said", "reason"),
    [
        (None, "which has no bin/java"),
        ('java version "1.8.0_402"', "bin/java is Java 8"),
        ('openjdk version "11.0.2" 2019-01-15', "bin/java is Java 11"),
        ("Unable to locate a Java Runtime.", r"does not run \(Unable to locate a Java Runtime"),
    ],
)
def test_a_missing_or_old_java_gets_one_message(said, reason, tmp_path, monkeypatch):
    if said:
        (tmp_path / "bin").mkdir()
        (tmp_path / "bin/java").write_text(f"#!/bin/sh\necho '{said}' >&2\n")
        (tmp_path / "bin/java").chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(RuntimeError, match=f"needs Java 17 or later, but .*{reason}") as raised:
        _java.find_java()
    command = subprocess.run([sys.executable, "-m", "localgp"], capture_output=True, text=True)
    assert (command.returncode, command.stderr) == (1, f"Error: {raised.value}\n")


def test_python_outlives_a_java_that_cannot_start_and_may_try_again():
    script = """
faults = {"JAVA_HOME": "/absent", "LOCALGP_MEMORY": "1", "LOCALGP_JAVA_OPTIONS": "-Xno"}
for name, value in faults.items():
    before = dict(os.environ)
    os.environ[name] = value
    try:
        model.fit(x, y)
    except (RuntimeError, ValueError) as error:
        print(error)
    del os.environ[name]
    os.environ.update(before)
# A thread that starts Java and then ends must not keep Python from exiting.
from concurrent.futures import ThreadPoolExecutor

with ThreadPoolExecutor(2) as pool:
    assert pool.submit(model.fit, x, y).result().score(x, y) > 0.99
    assert min(pool.map(model.score, [x] * 4, [y] * 4)) > 0.99
"""
    said = run(START + script)
    assert "needs Java 17" in said and "from 600m" in said and "Unrecognized option: -Xno" in said
