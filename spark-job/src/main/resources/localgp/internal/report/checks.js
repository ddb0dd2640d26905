"use strict";

// The sections about the fit: what it chose, and the figures to check it by. A result of the first
// release has none of their data.
const checks = (() => {
  const { count, number, percent } = charts;
  const { element, section, table, figure } = elements;
  const LISTED = 20;

  function warnings({ findings }) {
    return (findings ?? [])
      .filter(({ warning }) => warning)
      .map(({ words, option }) => element("p.warning", `Warning: ${words} (see --${option}).`));
  }

  function choices({ findings }) {
    const rows = (findings ?? [])
      .filter(({ warning }) => !warning)
      .map(({ words, gain, option }) => [words, gain > 0 && `${percent(gain)} lower`, `--${option}`]);
    return (
      rows.length > 0 &&
      section("What the fit chose", table(["Choice", "Held-out error", "Option"], rows))
    );
  }

  function noiseFigure(noise, modelled) {
    const note = `The standard deviation of the training rows' noise, in units of ${modelled}.`;
    return noise.y
      ? figure("Noise across the region", charts.noise(noise), note)
      : figure(`Noise along ${noise.x.name}`, charts.deviationProfile(noise), note);
  }

  function warp({ transform, low, high }, response, modelled) {
    return [
      transform === "none"
        ? `The model is of ${response} as it is.`
        : `The model is of ${modelled}; predictions are of ${response}.`,
      low !== undefined && ` No prediction is below ${number(low)}.`,
      high !== undefined && ` No prediction is above ${number(high)}.`,
    ];
  }

  function figures({ summaries, distribution, response }) {
    if (!summaries) {
      return null;
    }
    const { variogram, noise, histograms } = summaries;
    const { transform } = distribution;
    const modelled = transform === "none" ? response : `${transform}(${response})`;
    const bins = variogram.filter(([, empirical, fitted]) => empirical > 0 && fitted > 0);
    const [even] = noise.deviation;
    return section(
      "Checks of the fit",
      element(
        "p",
        warp(distribution, response, modelled),
        !noise.x && even !== null && ` The noise is even, with a standard deviation of ${number(even)}.`,
      ),
      element(
        "div.columns.two",
        bins.length > 1 &&
          figure(
            "Variogram",
            charts.variogram(bins),
            "Dots are pairs of training rows, and the line is what the model expects of them. " +
              "They should agree at short distances, which decide the predictions.",
          ),
        noise.x && noiseFigure(noise, modelled),
        histograms.map((cells) => figure(`Training values of ${cells.x.name}`, charts.histogram(cells))),
      ),
    );
  }

  function discounted({ summaries, discounted: all, inputs, response }) {
    if (all === 0) {
      return null;
    }
    const shown = [...inputs.keys()]
      .sort((a, b) => inputs[b].relevance - inputs[a].relevance)
      .slice(0, 4);
    const value = (at, code) =>
      inputs[at].levels?.[code] ?? (inputs[at].dates ? charts.place(inputs[at], code) : number(code, 0, 7));
    const rows = summaries.discounted
      .slice(0, LISTED)
      .map((row) => [String(row.row), number(row.response, 0, 7), ...shown.map((at) => value(at, row.inputs[at]))]);
    return section(
      "Discounted rows",
      element(
        "p",
        `Training rows that their neighbours plainly contradict have no weight: ${count(all)} in all.`,
        all > rows.length && " Some are below, and discounted_rows in _run.json lists every one.",
      ),
      table(["Row, from 0", response, ...shown.map((at) => inputs[at].name)], rows),
    );
  }

  return { warnings, choices, figures, discounted };
})();
