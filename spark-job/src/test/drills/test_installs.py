"""The main job, away from this checkout."""

from pathlib import Path

from job import HOME, TARGET, Job
from processes import run


def test_unpacked_archive(job: Job, tmp_path: Path) -> None:
    archive = max(TARGET.glob("localgp-*.tar"), key=lambda path: path.stat().st_mtime)
    home = tmp_path / "with space"
    home.mkdir()
    run(["tar", "-xf", archive, "-C", home, "--strip-components=1"], tmp_path)
    (tmp_path / "link").symlink_to(home / "scripts/localgp")
    printed = run([tmp_path / "link", *job.words("out")], tmp_path, {"LOCALGP_CLASS_DATA": "off"})
    assert "Building" not in printed
    job.check(tmp_path / "out")


def test_clone_of_the_last_commit(job: Job, tmp_path: Path) -> None:
    run(["git", "clone", "-q", HOME.as_uri(), "clone"], tmp_path)
    printed = run([tmp_path / "clone/scripts/localgp", *job.words("out")], tmp_path)
    assert "Building localgp" in printed
    job.check(tmp_path / "out")
