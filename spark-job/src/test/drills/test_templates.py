"""The commands that the templates and the manual give keep the cluster's own settings."""

from pathlib import Path

import pytest
from job import HOME, STORE, TARGET, TEST_CLASSES, Job
from processes import LOOPBACK, Words, run
from standalone import MIDDLE, NEWEST, OLDEST, Spark, commands, distribution, on


def test_every_template_and_the_manual_give_the_same_commands() -> None:
    manual = commands((HOME / "docs/clusters.md").read_text())
    assert len(manual) == 2
    for template in (HOME / "conf").glob("*.conf"):
        expected = [command.replace("standalone.conf", template.name) for command in manual]
        assert commands(template.read_text()) == expected


def submit(command: str, version: str, job: Job, folder: Path, status: int = 0) -> str:
    """Only the cluster's defaults know the store's connector. Their last line has no line end."""
    spark, defaults = Spark(distribution(version)), folder / "cluster/spark-defaults.conf"
    defaults.parent.mkdir()
    settings = [f"spark.driver.host={LOOPBACK}", "spark.ui.enabled=false"]
    # The template's memory must win over this, with which Spark does not start.
    settings += ["spark.driver.memory=100m", f"spark.driver.extraClassPath={TEST_CLASSES}", STORE]
    defaults.write_text("\n".join(settings))
    (folder / "conf").symlink_to(HOME / "conf")
    script = f'set -e; PATH="$SPARK_HOME/bin:$PATH"; {command} "$@"'
    words: Words = [
        *("bash", "-c", script, "bash", "--master", "local[2]", "--conf", "spark.ui.enabled=false"),
        TARGET / "localgp.jar",
        *job.words(f"store://{folder}/out"),
    ]
    return run(words, folder, {**spark.env, "SPARK_CONF_DIR": str(defaults.parent)}, status)


@pytest.mark.parametrize("version", on(OLDEST, MIDDLE))
def test_the_clusters_connector_is_kept(version: str, job: Job, tmp_path: Path) -> None:
    flag, joined = commands((HOME / "conf/standalone.conf").read_text())
    submit(joined if version == OLDEST else flag, version, job, tmp_path)
    job.check(tmp_path / "out")


@pytest.mark.extended
@pytest.mark.parametrize("version", [OLDEST, NEWEST])
def test_the_template_alone_loses_it(version: str, job: Job, tmp_path: Path) -> None:
    alone = "spark-submit --properties-file conf/standalone.conf"
    printed = submit(alone, version, job, tmp_path, status=2)
    print(printed[printed.index("Error") :])
    assert "store" in printed[printed.index("Error") :]
