import subprocess
import sys
import zipfile

import pytest

import localgp


def test_the_jar_is_found_from_any_folder(monkeypatch, tmp_path):
    monkeypatch.delenv("LOCALGP_JAR", raising=False)
    monkeypatch.chdir(tmp_path)
    with zipfile.ZipFile(localgp.find_jar()) as jar:
        assert "localgp/ml/LocalGPRegressor.class" in jar.namelist()


def test_the_variable_wins_and_is_checked(monkeypatch, tmp_path):
    jar = tmp_path / "my jars, old" / "other.jar"
    monkeypatch.setenv("LOCALGP_JAR", str(jar))
    with pytest.raises(FileNotFoundError, match="LOCALGP_JAR names"):
        localgp.find_jar()
    jar.parent.mkdir()
    jar.touch()
    assert localgp.find_jar() == jar
    assert localgp.spark_config()["spark.jars"].endswith("/my%20jars%2C%20old/other.jar")


def test_a_stage_without_a_session_names_the_remedy():
    command = [sys.executable, "-c", "import localgp; localgp.LocalGPRegressor()"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert "RuntimeError: localgp needs a Spark session" in result.stderr
    assert "spark_config()" in result.stderr
