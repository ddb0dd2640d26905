"use strict";

// ECharts options for each kind of figure. Tooltips are HTML, so they hold only numbers: users'
// names appear as axis names, which are drawn on the canvas.
const charts = (() => {
  const BLUE = "#2b6cb0";
  const GREY = "#9aa5b1";
  const VIRIDIS = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"];
  const WARM = ["#ffe9a8", "#fdb863", "#f07c3c", "#c4383d", "#5e1244"];
  const BLUES = ["#b5d0ec", "#5b9bd5", "#1f5fa8", "#0b2a55"];

  const present = (values) => values.filter((value) => value !== null);
  const extent = (values) => {
    const sorted = present(values).sort((a, b) => a - b);
    return [sorted[0], sorted[sorted.length - 1]];
  };
  const centre = (axis, bin) => axis.low + ((bin + 0.5) * (axis.high - axis.low)) / axis.bins;
  const count = (value) => value.toLocaleString("en-US");
  const percent = (share) => `${(100 * share).toFixed(1)}%`;

  /** Four digits, and more where values within the span would otherwise look alike. */
  function number(value, span = Math.abs(value), digits = 4) {
    const shared = span > 0 && value !== 0 ? Math.log10(Math.abs(value) / span) : 0;
    const rounded = Number(value.toPrecision(Math.min(15, digits + Math.max(0, Math.ceil(shared)))));
    const size = Math.abs(rounded);
    return size !== 0 && (size < 1e-3 || size >= 1e10) ? rounded.toExponential() : String(rounded);
  }

  /** Its ends are seldom round numbers, so they go without labels. */
  function valueAxis(name, low, high, upright) {
    return {
      type: "value",
      name: name.length > 40 ? `${name.slice(0, 39)}…` : name,
      nameLocation: "middle",
      nameGap: upright ? Math.max(44, 14 + 7 * number(high, high - low, 2).length) : 26,
      position: upright ? "left" : "bottom",
      min: low,
      max: high,
      splitNumber: 4,
      axisLine: { show: true, onZero: false },
      axisLabel: {
        formatter: (value) => number(value, 0, 12),
        showMinLabel: low === 0,
        showMaxLabel: false,
        hideOverlap: true,
      },
      splitLine: { lineStyle: { color: "#eef1f4" } },
    };
  }

  const dated = new Set();

  /** A value of a binned axis. Times are counted in days since 1970. */
  function place(axis, value, digits) {
    const span = axis.high - axis.low;
    return dated.has(axis.name)
      ? new Date(value * 864e5).toISOString().slice(0, span < 10 ? 16 : 10).replace("T", " ")
      : number(value, span, digits);
  }

  function binAxis(axis, upright) {
    const option = valueAxis(axis.name, axis.low, axis.high, upright);
    if (dated.has(axis.name)) {
      option.axisLabel.formatter = (value) => place(axis, value);
      option.nameGap = upright ? 14 + 7 * place(axis, axis.low).length : option.nameGap;
    }
    return option;
  }

  function frame(xAxis, yAxis, series, tip, right = 16) {
    return {
      animation: false,
      grid: { left: [yAxis].flat()[0].nameGap + 18, right, top: 12, bottom: 46 },
      tooltip: { confine: true, formatter: tip },
      xAxis,
      yAxis,
      series,
    };
  }

  function diagonal(low, high) {
    const lineStyle = { color: GREY, type: "dashed", width: 1 };
    const data = [low, high].map((end) => [end, end]);
    return { type: "line", data, symbol: "none", silent: true, lineStyle, z: 3 };
  }

  /** A heatmap needs category axes. They are hidden, and value axes are drawn over them. */
  function heatmap(cells, values, [min, top], colors, label) {
    const { x, y } = cells;
    const data = values
      .map((value, cell) => [cell % x.bins, Math.floor(cell / x.bins), value])
      .filter((cell) => cell[2] !== null);
    const max = top > min ? top : min + Math.max(1, Math.abs(min));
    const show = label ?? ((value) => number(value, max - min, 3));
    const hidden = (axis) => ({ type: "category", show: false, data: [...Array(axis.bins).keys()] });
    const at = (axis, bin) => place(axis, centre(axis, bin), 3);
    const option = frame(
      [binAxis(x, false), hidden(x)],
      [binAxis(y, true), hidden(y)],
      [{ type: "heatmap", xAxisIndex: 1, yAxisIndex: 1, data, progressive: 0 }],
      ({ value }) => `<b>${show(value[2])}</b> at ${at(x, value[0])}, ${at(y, value[1])}`,
      Math.max(52, 20 + 7 * Math.max(show(min).length, show(max).length)),
    );
    option.visualMap = {
      seriesIndex: 0,
      min,
      max,
      text: [show(max), show(min)],
      formatter: show,
      right: 0,
      top: "middle",
      itemWidth: 14,
      itemHeight: 200,
      inRange: { color: colors },
    };
    return option;
  }

  function along(cells, values) {
    return values
      .map((value, bin) => [centre(cells.x, bin), value])
      .filter((point) => point[1] !== null);
  }

  function curve(cells, values, yAxis, behind = []) {
    const data = along(cells, values);
    const [low, high] = extent(values);
    // Without a zlevel, ECharts logs a warning when the pointer reaches the line.
    const line = { type: "line", data, color: BLUE, showSymbol: data.length < 3, z: 3, zlevel: 0 };
    const option = frame(binAxis(cells.x, false), yAxis, [line, ...behind], ([{ value }]) =>
      number(value[1], high - low),
    );
    option.tooltip.trigger = "axis";
    return option;
  }

  function band(cells) {
    const outline = [...along(cells, cells.lower), ...along(cells, cells.upper).reverse()];
    const renderItem = (_, api) => ({
      type: "polygon",
      shape: { points: outline.map((point) => api.coord(point)) },
      style: { fill: "#b5d0ec" },
    });
    return { type: "custom", renderItem, data: [outline[0]], silent: true, tooltip: { show: false } };
  }

  return {
    dated,
    place,
    number,
    count,
    percent,

    /** On the scale that all the maps share. */
    prediction: (cells, all) =>
      heatmap(cells, cells.prediction, extent(all.flatMap((each) => each.prediction)), VIRIDIS),

    /** On a shared log scale, as a few cells at the edges would otherwise take all the colours. */
    deviation(cells, all) {
      const top = extent(all.flatMap((each) => each.deviation))[1];
      if (top === 0) {
        return heatmap(cells, cells.deviation, [0, 0], WARM);
      }
      const logs = (each) =>
        each.deviation.map((value) => (value === null ? null : Math.log10(Math.max(value, top / 1e6))));
      const label = (log) => number(10 ** log, 0, 3);
      return heatmap(cells, logs(cells), extent(all.flatMap(logs)), WARM, label);
    },

    /** On the scale that all the profiles share. */
    profile(cells, all, response) {
      const [low, high] = extent(all.flatMap((each) => [...each.lower, ...each.upper]));
      const margin = (high - low) / 20 || 1;
      const yAxis = valueAxis(response, low - margin, high + margin, true);
      const option = curve(cells, cells.prediction, yAxis, [band(cells)]);
      option.xAxis.splitNumber = all.length > 1 ? 3 : 4;
      return option;
    },

    deviationProfile(cells) {
      const top = extent(cells.deviation)[1] || 1;
      return curve(cells, cells.deviation, valueAxis("standard deviation", 0, 1.05 * top, true));
    },

    /** Each row is its place on the two axes, its number and its response. */
    withDiscounted(option, rows) {
      option.series.push({
        type: "scatter",
        data: rows,
        symbol: "diamond",
        symbolSize: 11,
        itemStyle: { color: "#e11d2e", borderColor: "#fff", borderWidth: 1, opacity: 1 },
        z: 4,
        tooltip: { trigger: "item", formatter: ({ value }) => `row ${value[2]}: ${number(value[3])}` },
      });
      return option;
    },

    noise: (cells) => heatmap(cells, cells.deviation, extent(cells.deviation), WARM),

    histogram(cells) {
      const yAxis = valueAxis("share of the rows", 0, 1.05 * Math.max(...cells.share), true);
      const bars = { type: "bar", data: along(cells, cells.share), color: BLUE, barWidth: "90%" };
      return frame(binAxis(cells.x, false), yAxis, [bars], ({ value }) => percent(value[1]));
    },

    /** Each bin is a distance, the empirical and fitted semivariances, and a count of pairs. */
    variogram(bins) {
      const axis = (name, values, upright) => {
        const [least, greatest] = extent(values).map(Math.log10);
        const [low, high] = [10 ** Math.floor(least), 10 ** (Math.floor(greatest) + 1)];
        const axisLabel = { formatter: (value) => number(value) };
        return { ...valueAxis(name, low, high, upright), type: "log", axisLabel };
      };
      const fitted = bins.map(([distance, , expected]) => [distance, expected]);
      return frame(
        axis("distance in lengthscales", bins.map(([distance]) => distance), false),
        axis("half the squared difference", bins.flatMap((bin) => bin.slice(1, 3)), true),
        [
          { type: "line", data: fitted, color: "#f07c3c", symbol: "none", silent: true },
          { type: "scatter", data: bins, color: BLUE, symbolSize: 8 },
        ],
        ({ value }) => `${count(value[3])} pairs: ${number(value[1])} against ${number(value[2])}`,
      );
    },

    density(cells) {
      const logs = cells.count.map((rows) => (rows > 0 ? Math.log10(rows) : null));
      const option = heatmap(cells, logs, extent(logs), BLUES, (log) => count(Math.round(10 ** log)));
      option.series.push(diagonal(cells.x.low, cells.x.high));
      return option;
    },

    calibration(points, across = "level of the interval", up = "observations inside it") {
      const axis = (name, upright) => ({
        ...valueAxis(name, 0, 1, upright),
        interval: 0.2,
        axisLabel: { formatter: (share) => `${Math.round(100 * share)}%` },
      });
      return frame(
        axis(across, false),
        axis(up, true),
        [diagonal(0, 1), { type: "line", data: points, color: BLUE, symbol: "circle", symbolSize: 7 }],
        ({ value }) => `${across}: ${percent(value[0])}; ${up}: ${percent(value[1])}`,
      );
    },

    errors(groups) {
      const data = groups.count
        .map((rows, at) => [groups.deviation[at], groups.error[at], rows])
        .filter(([, error]) => error > 0);
      const most = Math.max(...groups.count);
      const [least, greatest] = extent(data.flatMap((group) => group.slice(0, 2)));
      const wide = greatest > 10 * least;
      const low = wide ? 10 ** Math.floor(Math.log10(least)) : 0;
      const high = wide ? 10 ** Math.ceil(Math.log10(greatest)) : 1.08 * greatest;
      const axis = (name, upright) => ({
        ...valueAxis(name, low, high, upright),
        ...(wide && { type: "log", axisLabel: { formatter: (value) => number(value) } }),
      });
      const symbolSize = (group) => 5 + 15 * Math.sqrt(group[2] / most);
      return frame(
        axis("predicted standard deviation", false),
        axis("root mean squared error", true),
        [diagonal(low, high), { type: "scatter", data, color: BLUE, symbolSize }],
        ({ value }) => `${count(value[2])} rows: ${number(value[1])} against ${number(value[0])}`,
      );
    },
  };
})();
