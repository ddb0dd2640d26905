"use strict";

// The pieces that the page is built of. Text only ever becomes a text node.
const elements = (() => {
  const { percent } = charts;
  const pending = [];
  const drawn = [];
  window.addEventListener("resize", () => drawn.forEach((chart) => chart.resize()));

  function element(kind, ...children) {
    const [tag, ...classes] = kind.split(".");
    const node = document.createElement(tag);
    node.classList.add(...classes);
    node.append(...children.flat(Infinity).filter(Boolean));
    return node;
  }

  const section = (title, ...body) => element("section", element("h2", title), body);
  const tile = (label, value) => element("div.tile", element("strong", value), label);

  function table(headings, rows) {
    const row = (tag, cells) => element("tr", cells.map((cell) => element(tag, cell)));
    return element("table", headings && row("th", headings), rows.map((cells) => row("td", cells)));
  }

  function share(value) {
    const bar = element("span.bar");
    bar.style.width = `${130 * value}px`;
    return element("span.share", bar, value > 0 && value < 0.0005 ? "<0.1%" : percent(value));
  }

  function figure(caption, option, note) {
    const canvas = element("div.chart");
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", caption);
    pending.push(() => {
      const chart = echarts.init(canvas);
      chart.setOption(option);
      drawn.push(chart);
    });
    return element("figure", element("figcaption", caption), canvas, note && element("p", note));
  }

  /** Draws the figures, which must be in the document by now. */
  const draw = () => pending.splice(0).forEach((each) => each());
  const clear = () => drawn.splice(0).forEach((chart) => chart.dispose());

  return { element, section, tile, table, share, figure, draw, clear };
})();
