"use strict";

// Builds the page from its data, for one response at a time.
(function show(pages, chosen) {
  const data = pages[chosen];
  const { count, number, percent } = charts;
  const { element, section, tile, table, share, figure } = elements;
  data.inputs.filter((input) => input.dates).forEach((input) => charts.dated.add(input.name));

  const MEANINGS = {
    ok: "An ordinary prediction.",
    extrapolated: "Far outside the training data, or a level that it lacks.",
    singular: "The search stopped early, as further rows added nothing.",
    mle_failed: "The local estimate failed, so the global theta was kept.",
    missing_input: "An input is missing or infinite. No prediction.",
    observed: "The location has its own value, which was kept.",
    among_failures: "The training rows about it have no response, or a code for failure.",
  };

  function range(input) {
    if (input.levels) {
      return `trained on ${input.levels.join(", ")}`;
    }
    const ends = input.low === undefined ? [] : [...new Set([input.low, input.high])];
    return ends.map((end) => charts.place(input, end, 3)).join(" to ");
  }

  /** Adds the discounted training rows to a figure over one or two inputs. */
  function marked(cells, option) {
    const at = (row, axis) => row.inputs[data.inputs.findIndex(({ name }) => name === axis.name)];
    const rows = (data.summaries?.discounted ?? []).map((row) => [
      at(row, cells.x),
      at(row, cells.y) ?? option.yAxis.min,
      row.row,
      row.response,
    ]);
    return charts.withDiscounted(option, rows);
  }

  function maps({ varying, surfaces, profiles }) {
    const pairs = surfaces.map((cells) => {
      const over = varying > 2 ? ` over ${cells.x.name} and ${cells.y.name}` : "";
      return [
        figure(`Prediction${over}`, marked(cells, charts.prediction(cells, surfaces))),
        figure(`Standard deviation${over} (log scale)`, charts.deviation(cells, surfaces)),
      ];
    });
    const profile = (cells) => marked(cells, charts.profile(cells, profiles, data.response));
    const held = data.inputs
      .filter((input) => input.low !== undefined && input.low === input.high)
      .map((input) => `${input.name} = ${range(input)}`);
    if (varying === 0) {
      return section("Prediction and uncertainty", element("p", "Too few locations for a map."));
    }
    if (varying === 1) {
      pairs.push(
        figure(`Prediction and ${data.level} interval`, profile(profiles[0])),
        figure("Standard deviation", charts.deviationProfile(profiles[0])),
      );
    }
    const how =
      varying > 2
        ? "Projections on the inputs that matter most: each cell averages its locations, " +
          "whatever their other inputs."
        : "Each cell averages its locations.";
    return [
      section(
        "Prediction and uncertainty",
        varying > 1 && element("p", `${how} A white cell has none.`),
        data.inputs.some((input) => input.levels) &&
          element("p", "Locations of every level of a category are averaged together."),
        data.discounted > 0 && element("p", "Red diamonds mark discounted training rows."),
        held.length > 0 && element("p", `This is the slice at ${held.join(", ")}.`),
        element("div.columns.two", pairs),
      ),
      varying > 2 &&
        section(
          "Along each input",
          element(
            "p",
            `The average prediction and ${data.level} interval of the locations at each value.`,
            varying > profiles.length && ` These are the ${profiles.length} that matter most.`,
          ),
          element("div.columns.four", profiles.map((cells) => figure(cells.x.name, profile(cells)))),
        ),
    ];
  }

  function accuracy(scores) {
    if (!scores) {
      const advice = `The locations have no values of ${data.response}, so nothing is scored. `;
      return section("Accuracy", element("p", advice, "localgp evaluate scores by leave-one-out."));
    }
    return section(
      "Accuracy",
      element(
        "p",
        `Against the ${count(scores.rows)} observed values of ${data.response}. Lower scores are better.`,
        data.latent && " The intervals are of the noise-free function, so noisy values fall outside.",
      ),
      element(
        "div.columns.tiles",
        "brier" in scores && tile("Brier score", number(scores.brier)),
        "auc" in scores && tile("AUC (higher is better)", number(scores.auc)),
        "deviance" in scores && tile("mean deviance", number(scores.deviance)),
        tile("RMSE", number(scores.rmse)),
        tile("MAE", number(scores.mae)),
        "crps" in scores && tile("CRPS", number(scores.crps)),
        tile("interval score", number(scores.interval_score)),
        tile(`inside the ${data.level} interval`, percent(scores.coverage)),
      ),
      element(
        "div.columns.three",
        figure("Observed against predicted", charts.density(scores.density), "Colour counts the rows."),
        scores.calibration.length > 0 &&
          figure(
            "Calibration",
            charts.calibration(scores.calibration),
            "Below the line, the intervals are too narrow.",
          ),
        scores.reliability &&
          figure(
            "Reliability",
            charts.calibration(scores.reliability, "predicted probability", "share that were yes"),
            "Rows grouped by their probability. On the line, the probabilities are right.",
          ),
        scores.groups.error.some((error) => error > 0) &&
          figure(
            "Error against uncertainty",
            charts.errors(scores.groups),
            "Rows grouped by their standard deviation; a larger dot is more rows. " +
              "Above the line, the model is too confident.",
          ),
      ),
    );
  }

  function inputs() {
    const rows = [...data.inputs]
      .sort((a, b) => b.relevance - a.relevance)
      .map((input) => [input.name, share(input.relevance), input.lengthscale, range(input)]);
    return section(
      "Which inputs matter",
      element("p", "Relevance ranks how fast the response changes across an input's spread."),
      table(["Input", "Relevance", "Lengthscale (√theta)", "Range of the locations"], rows),
    );
  }

  function statuses() {
    const rows = Object.entries(data.statuses)
      .filter(([, rows]) => rows > 0)
      .map(([word, rows]) => [word, share(rows / data.rows), count(rows), MEANINGS[word] ?? ""]);
    return rows.length > 0 && section("Status", table(["Status", "Share", "Rows", "Meaning"], rows));
  }

  const facts = (title, pairs) => section(title, table(null, Object.entries(pairs)));

  function chooser() {
    const list = element("select", pages.map((page) => element("option", page.response)));
    list.selectedIndex = chosen;
    list.addEventListener("change", () => {
      elements.clear();
      show(pages, list.selectedIndex);
      document.querySelector("select").focus();
    });
    return element("p", element("label", `One of ${pages.length} responses: `, list));
  }

  document.title = `${data.response} · localgp report`;
  document.querySelector("main").replaceWith(
    element(
      "main",
      element("h1", `Predictions of ${data.response}`),
      pages.length > 1 && chooser(),
      element("p", data.summary),
      checks.warnings(data),
      maps(data.maps),
      accuracy(data.accuracy),
      checks.choices(data),
      checks.figures(data),
      checks.discounted(data),
      inputs(),
      statuses(),
      element("div.columns.two", facts("What was fitted", data.model), facts("What was run", data.run)),
      element(
        "details",
        element("summary", "The run's record"),
        element("pre", JSON.stringify(data.record, null, 2)),
      ),
    ),
  );
  elements.draw();
})(
  [JSON.parse(document.getElementById("data").textContent)].flatMap((all) => all.responses ?? all),
  0,
);
