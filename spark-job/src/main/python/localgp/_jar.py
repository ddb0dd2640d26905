"""Finds localgp.jar, and gets it to Spark."""

import os
from pathlib import Path
from typing import Any

VECTOR_MODULE = "--add-modules=jdk.incubator.vector"


def find_jar() -> Path:
    """The jar that LOCALGP_JAR names, or else the one installed or built with this package."""
    if given := os.environ.get("LOCALGP_JAR"):
        if not Path(given).is_file():
            raise FileNotFoundError(f"LOCALGP_JAR names {given}, which is not a file.")
        return Path(given).resolve()
    package = Path(__file__).resolve().parent
    for folder in (package, (package / "../../../../target").resolve()):
        if (folder / "localgp.jar").is_file():
            return folder / "localgp.jar"
    raise FileNotFoundError(
        "There is no localgp.jar. Install the package with pip, build the jar with "
        "`mvn package`, or set LOCALGP_JAR."
    )


def spark_config() -> dict[str, Any]:
    """Settings for ``SparkSession.builder.config(map=...)``: the jar and vector instructions."""
    return {
        "spark.jars": find_jar().as_uri(),
        "spark.driver.extraJavaOptions": VECTOR_MODULE,
        "spark.executor.extraJavaOptions": VECTOR_MODULE,
    }


def require_jar() -> None:
    """Names the remedy where Py4J would say that "'JavaPackage' object is not callable"."""
    from py4j.java_gateway import JavaClass
    from pyspark.sql import SparkSession

    jvm = SparkSession.active()._jvm if SparkSession._instantiatedSession else None
    if jvm is None or not isinstance(jvm.localgp.ml.LocalGPRegressor, JavaClass):
        raise RuntimeError(
            "localgp needs a Spark session that was started with its jar. In a new process, run "
            "SparkSession.builder.config(map=localgp.spark_config()).getOrCreate() first, "
            "or give Spark the file localgp.find_jar() with --jars."
        )
