// Elements and plots. Text only ever enters the page as text nodes.
"use strict";

// Okabe and Ito's colours, which people with colour blindness can tell apart.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5195"];
const PLOT = { width: 580, left: 40, right: 24, top: 8, bottom: 36 };

/** @param {number} contender */
function colourOf(contender) {
  const goldenAngle = 137.5;
  return COLOURS[contender] ?? `hsl(${contender * goldenAngle} 55% 42%)`;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * A contender's name behind its colour.
 * @param {number} contender
 * @param {string} name
 */
function labelOf(contender, name) {
  const swatch = element("span", "swatch");
  swatch.style.background = colourOf(contender);
  return element("span", "", swatch, name);
}

/** @param {number} value */
function showNumber(value) {
  return String(Number(value.toPrecision(3)));
}

/** @typedef {{ticks: number[], place: (value: number) => number}} Axis */

/**
 * An axis that is logarithmic if the values span enough to need it.
 * @param {number[]} values
 * @returns {Axis}
 */
function axisFor(values) {
  const least = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const most = values.reduce((a, b) => Math.max(a, b), least);
  const isLogarithmic = least > 0 && most > 30 * least;
  const warp = isLogarithmic ? Math.log10 : (/** @type {number} */ value) => value;
  const span = most - least || most || 1;
  const decade = 10 ** Math.floor(Math.log10(span));
  const step = isLogarithmic ? 1 : decade * (span < 2 * decade ? 0.2 : span < 5 * decade ? 0.5 : 1);
  const first = Math.floor(warp(least) / step);
  const count = Math.max(Math.ceil(warp(most) / step) - first, 1);
  const ticks = Array.from({ length: count + 1 }, (_, i) => (first + i) * step);
  const width = PLOT.width - PLOT.left - PLOT.right;
  return {
    ticks: isLogarithmic ? ticks.map((power) => 10 ** power) : ticks,
    place: (value) => PLOT.left + (width * (warp(value) / step - first)) / count,
  };
}

/**
 * @param {Axis} axis
 * @param {number} floor  how far down the axis lies
 * @param {string} title
 */
function emptyPlot(axis, floor, title) {
  const viewBox = `0 0 ${PLOT.width} ${floor + PLOT.bottom}`;
  const plot = shape("svg", { viewBox, role: "img", "aria-label": title });
  for (const tick of axis.ticks) {
    const x = axis.place(tick);
    plot.append(
      shape("path", { class: "rule", d: `M${x} ${PLOT.top}V${floor}` }),
      shape("text", { x, y: floor + 14, "text-anchor": "middle" }, showNumber(tick)),
    );
  }
  plot.append(shape("text", { x: PLOT.width / 2, y: floor + 31, "text-anchor": "middle" }, title));
  return plot;
}

/**
 * One contender's values of one measure. Failures have no value, but count in the total.
 * @typedef {{name: string, sorted: number[], failures: number}} Series
 */

/**
 * @param {Series[]} series
 * @param {string} title
 */
function plotSolved(series, title) {
  const floor = 200;
  const axis = axisFor(series.flatMap(({ sorted }) => sorted));
  const plot = emptyPlot(axis, floor, title);
  const heightOf = (/** @type {number} */ share) => floor - share * (floor - PLOT.top);
  const end = PLOT.width - PLOT.right;
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    const y = heightOf(share);
    plot.append(
      shape("path", { class: "rule", d: `M${PLOT.left} ${y}H${end}` }),
      shape("text", { x: PLOT.left - 5, y: y + 4, "text-anchor": "end" }, `${100 * share}%`),
    );
  }
  series.forEach(({ name, sorted, failures }, contender) => {
    const total = sorted.length + failures;
    const steps = sorted.map(
      (time, i) => `H${axis.place(time).toFixed(1)}V${heightOf((i + 1) / total).toFixed(1)}`,
    );
    const d = `M${PLOT.left} ${floor}${steps.join("")}H${end}`;
    const look = { fill: "none", stroke: colourOf(contender), "stroke-width": 2 };
    plot.append(shape("path", { d, ...look }, shape("title", {}, name)));
  });
  return plot;
}

/**
 * Failures lie beyond the bad end of the axis, so a quantile that falls on one is drawn at that end.
 * @param {Series} series
 * @param {Axis} axis
 * @param {boolean} moreIsBetter
 * @param {number} share
 */
function placeQuantile({ sorted, failures }, axis, moreIsBetter, share) {
  const rank = Math.round(share * (sorted.length + failures - 1)) - (moreIsBetter ? failures : 0);
  if (rank < 0) return PLOT.left;
  return rank < sorted.length ? axis.place(sorted[rank]) : PLOT.width - PLOT.right;
}

/**
 * @param {Series[]} series
 * @param {string} title
 * @param {boolean} moreIsBetter
 */
function plotDistribution(series, title, moreIsBetter) {
  const mostDots = 400;
  const rowHeight = Math.max(192 / series.length, 40);
  const axis = axisFor(series.flatMap(({ sorted }) => sorted));
  const plot = emptyPlot(axis, PLOT.top + rowHeight * series.length, title);
  series.forEach((one, contender) => {
    const middle = PLOT.top + rowHeight * (contender + 0.5) + 7;
    const label = one.failures ? `${one.name} (${one.failures} failed)` : one.name;
    plot.append(shape("text", { x: PLOT.left + 4, y: middle - 14 }, label));
    if (one.sorted.length === 0) return;

    const stride = Math.ceil(one.sorted.length / mostDots);
    const scatter = (/** @type {number} */ i) => 18 * (((i * 0.618) % 1) - 0.5);
    const dots = one.sorted
      .filter((_, i) => i % stride === 0 || i === one.sorted.length - 1)
      .map((value, i) => `M${axis.place(value)} ${middle + scatter(i)}h0`);
    const [low, lower, median, upper, high] = [0.05, 0.25, 0.5, 0.75, 0.95].map((share) =>
      placeQuantile(one, axis, moreIsBetter, share),
    );
    const box = `M${lower} ${middle - 9}H${upper}v18H${lower}z`;
    const whiskers = `M${low} ${middle}H${lower}M${upper} ${middle}H${high}`;
    const pen = { fill: "none", stroke: colourOf(contender), "stroke-linecap": "round" };
    plot.append(
      shape("path", { ...pen, d: dots.join(""), "stroke-width": 3.5, opacity: 0.35 }),
      shape("path", { ...pen, d: box + whiskers, "stroke-width": 1.5 }),
      shape("path", { ...pen, d: `M${median} ${middle - 9}v18`, "stroke-width": 3.5 }),
    );
  });
  return plot;
}

/**
 * An interval against the mark of no difference, which is in the middle.
 * @param {Difference} difference
 */
function plotInterval({ estimate, low, high }) {
  const reach = Math.max(Math.abs(low), Math.abs(high)) || 1;
  const place = (/** @type {number} */ value) => 90 + (85 * value) / reach;
  return shape(
    "svg",
    { viewBox: "0 0 180 12", "aria-hidden": "true" },
    shape("path", { d: "M0 6H180M90 0V12", stroke: "#b6bec9" }),
    shape("path", { d: `M${place(low)} 6H${place(high)}`, stroke: "currentColor", "stroke-width": 3 }),
    shape("circle", { cx: place(estimate), cy: 6, r: 4, fill: "currentColor" }),
  );
}
