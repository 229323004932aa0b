// One chart: its title, labels and legend as HTML, which wraps, around an SVG picture.

import { drawAxes, geometry } from "./axes.js";
import { describe } from "./describe.js";
import { html, lettered, refill, svg } from "./dom.js";
import { readout } from "./readout.js";
import { drawLayers, sample } from "./shapes.js";

function unpacked(sent, array) {
  const layers = sent.layers.map(({ look, x, ys }) => ({
    ...look,
    x: array(x),
    ys: ys.map(array),
  }));
  return { ...sent, layers, bars: layers.filter(({ kind }) => kind === "bar") };
}

export function chartView() {
  const part = (name) => html("div", { class: `srgm-${name}` });
  const [title, ylabel, names, xlabel, legend] = "title ylabel names xlabel legend"
    .split(" ")
    .map(part);
  const [axes, data] = [svg("g"), svg("svg", { class: "srgm-data" })];
  const picture = svg("svg", { class: "srgm-picture", role: "img" }, axes, data);
  const plot = html("div", { class: "srgm-plot", tabindex: 0, role: "group" }, picture);
  plot.setAttribute("aria-label", "A chart. The arrow keys read its values.");
  const element = html("div", { class: "srgm-chart" }, title, ylabel, names, plot, xlabel, legend);
  const updateReadout = readout(plot);
  let chart, size, frame, describing;

  function draw() {
    if (!chart || !size?.width) return;
    refill(axes, [chart.x, chart.y, chart.bars.length, size.width, size.height], () => {
      frame = geometry(chart, size.width, size.height);
      // An inner <svg> clips the data to the frame.
      const { left: x, top: y } = frame;
      const [width, height] = [Math.max(frame.right - x, 0), Math.max(frame.bottom - y, 0)];
      const box = { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` };
      for (const [name, value] of Object.entries(box)) data.setAttribute(name, value);
      return drawAxes(frame);
    });
    drawLayers(data, chart, frame);
    updateReadout(chart, frame);
  }

  const observer = new ResizeObserver((entries) => {
    size = entries.at(-1).contentRect;
    draw();
  });
  observer.observe(plot);

  function show(sent, array) {
    chart = unpacked(sent, array);
    const words = [
      [title, chart.title],
      [xlabel, chart.x.label],
      [ylabel, chart.y.label],
    ];
    for (const [place, runs] of words) refill(place, runs, () => [lettered(runs)]);
    const labels = chart.bars.map((bar) => bar.label);
    refill(names, labels, () => labels.map((label) => html("div", {}, lettered(label))));
    const entries = sent.layers.map(({ look }) => look).filter((look) => look.named);
    if (sent.paleKey) entries.push(sent.paleKey);
    refill(legend, entries, () =>
      entries.map((look) => html("span", {}, sample(look), lettered(look.label))),
    );
    plot.style.minHeight = `${13 * labels.length + 28}px`; // a line of text for each bar
    draw();
    clearTimeout(describing); // the words can wait until a drag pauses
    describing = setTimeout(() => picture.setAttribute("aria-label", describe(chart)), 100);
  }

  return { element, show, close: () => observer.disconnect() };
}
