"""Opens reports in headless Chromium. Screenshots go to spark-job/target/screenshots."""

import shutil

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]

# With these the variogram is the only check of the fit that is drawn.
PLAIN = "--transform", "none", "--varying-noise", "off"

# How many pixels of each chart have a colour, which axes and labels do not.
COLOURED_PIXELS = """() => [...document.querySelectorAll("canvas")].map((canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 50).length;
})"""


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "These tests need chromium on the PATH."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def report(spark, browser, root, tmp_path, request):
    """Predicts, reports, and opens the page, which must not log, fail or fetch."""

    def localgp(*words):
        array = spark.sparkContext._gateway.new_array(spark._jvm.String, len(words))
        array[:] = list(map(str, words))
        spark._jvm.localgp.cli.Main.main(array)

    page, file = browser.new_page(viewport={"width": 1200, "height": 800}), tmp_path / "report.html"
    events = []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda what: events.append(str(what)))
    page.on("request", lambda what: events.append(what.url))

    def open_page(*job, charts):
        localgp("predict", *job, "--out", tmp_path / "out")
        localgp("report", "--predictions", tmp_path / "out", "--out", file)
        page.goto(file.as_uri())
        shot = root / "spark-job/target/screenshots" / f"{request.node.name}.png"
        page.screenshot(path=shot, full_page=True)
        assert [pixels > 50 for pixels in page.evaluate(COLOURED_PIXELS)] == [True] * charts
        for chart in page.locator(".chart").all():
            chart.hover()
        assert events == [file.as_uri()]
        return page

    yield open_page
    page.close()


def sample(samples, name):
    train, at = (samples / f"{name}-{part}.csv" for part in ("train", "locations"))
    return "--train", train, "--response", "y", "--at", at, "--size", 30


def test_two_inputs(report, samples, tmp_path):
    page = report(*sample(samples, "surface"), *PLAIN, charts=5 + 1)

    rows = pd.read_parquet(tmp_path / "out")
    rmse, mae, *_, coverage = page.locator(".tile strong").all_inner_texts()
    assert float(rmse) == pytest.approx(np.sqrt(((rows.y - rows.prediction) ** 2).mean()), 1e-3)
    assert float(mae) == pytest.approx((rows.y - rows.prediction).abs().mean(), 1e-3)
    inside = rows.y.between(rows.prediction_lower, rows.prediction_upper).mean()
    assert float(coverage.rstrip("%")) == pytest.approx(100 * inside, abs=0.051)


def test_eight_inputs(report, samples):
    page = report(*sample(samples, "borehole"), *PLAIN, "--format", "arrow", charts=6 + 8 + 3 + 1)

    # The borehole's radius has by far the largest effect on the flow.
    assert (
        page.locator("section", has_text="Which inputs matter").locator("td").first.inner_text()
        == "rw"
    )


def test_dates_and_markup_in_names(report, samples, tmp_path):
    date, response = "<img src=x onerror=alert(1)>", "</script>{a|b} &amp;"
    data = tmp_path / "co2.csv"
    pd.read_csv(samples / "mauna-loa-co2.csv", header=0, names=[date, response]).to_csv(
        data, index=False
    )

    job = "--train", data, "--response", response, "--inputs", date, "--at", data
    page = report(*job, "--size", 10, *PLAIN, "--format", "csv", charts=5 + 1)

    assert page.inner_text("h1") == f"Predictions of {response}"
    assert {date, "1958-03-29 to 2001-12-29"} <= set(page.locator("td").all_inner_texts())
    assert page.locator("img").count() == 0


def test_the_checks_of_a_rich_model(report, root):
    model = root / "spark-job/src/test/resources/models/format-2"
    at = model.with_name("format-2-locations.csv")

    page = report("--model", model, "--at", at, charts=6 + 3 + 3 + 4)

    assert "degrees on the sphere" in page.locator("section", has_text="fit chose").inner_text()
    assert {"Variogram", "Noise across the region", "Training values of log(y)"} <= set(
        page.locator("figcaption").all_inner_texts()
    )
    rows = page.locator("section", has=page.get_by_role("heading", name="Discounted rows"))
    assert rows.locator("td").first.inner_text() == "20"


def test_a_list_chooses_among_responses(report, samples, tmp_path):
    data = tmp_path / "runs.csv"
    rows = pd.read_csv(samples / "surface-locations.csv").head(300)
    rows.assign(**{"<b>z</b>": 1000 * rows.y}).to_csv(data, index=False)

    job = "--train", data, "--responses", "y,<b>z</b>", "--at", data, "--theta", 1, "--size", 10
    page = report(*job, charts=5 + 1)
    first = float(page.locator(".tile strong").first.inner_text())
    page.select_option("select", index=1)

    assert page.inner_text("h1") == "Predictions of <b>z</b>"
    second = float(page.locator(".tile strong").first.inner_text())
    assert second == pytest.approx(1000 * first, rel=0.01)
    assert [pixels > 50 for pixels in page.evaluate(COLOURED_PIXELS)] == [True] * 6
