"""The manual's links lead somewhere, and the guide runs as it is written.

In a page of the guide, each sh or python block is run in turn, and each line of a text block must
be part of what the block before it printed. With --draw, the pictures replace those in docs/images.
"""

import contextlib
import io
import re
import shutil
import subprocess
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).resolve().parents[4]
GUIDE = sorted((ROOT / "docs/guide").glob("*.md"))
PAGES = [ROOT / "README.md", *ROOT.glob("*/README.md"), *(ROOT / "docs").rglob("*.md")]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def shell(script):
    done = subprocess.run(
        ["bash", "-ec", script],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


def python(script, names):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(script, names)
    return printed.getvalue()


@pytest.mark.filterwarnings("ignore:.*(-9999|discounted)")
@pytest.mark.parametrize("page", GUIDE, ids=lambda page: page.stem)
def test_a_page_of_the_guide_prints_and_draws_what_it_shows(page, request, tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    Path("data-samples").symlink_to(ROOT / "data-samples")
    text, names, printed, absent = page.read_text(), {}, "", []
    for language, block in BLOCK.findall(text):
        if language == "text":
            absent += [line for line in block.splitlines() if line not in printed]
        # The package is installed already, and test_installs.py covers that.
        elif not block.startswith("pip install"):
            printed = python(block, names) if language == "python" else shell(block)
            print(printed)

    shown = re.findall(r"\(\.\./images/(.+?)\)", text)
    assert sorted(shown) == sorted(picture.name for picture in tmp_path.glob("*.png"))
    for picture in shown if request.config.getoption("--draw") else []:
        shutil.copy(picture, ROOT / "docs/images")
    assert absent == []


def test_the_guide_names_only_real_options():
    def options(page):
        return set(re.findall(r"`(?:\w+ )?(--[a-z][a-z-]*)", page.read_text()))

    named = set().union(*map(options, GUIDE))
    assert named - options(ROOT / "docs/options.md") == {"--driver-java-options"}


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", page.read_text()))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in PAGES:
        links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text()))
        for name, anchor in links:
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
