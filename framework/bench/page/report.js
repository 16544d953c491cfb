// Fills the page in from the data that page.c wrote.
"use strict";

/**
 * Places are in thousandths of a metre from the origin of the case's map.
 * @typedef {[x: number, y: number, yaw: number | null]} End
 * @typedef {{id: string, map: number, seed: number, start: End, goal: End, paths: number[][]}} Case
 * @typedef {{origin: number[], cell_m: number, width: number, height: number, cells: string,
 *   shapes: string}} Scenery
 * @typedef {{name: string, unit: string, moreIsBetter: boolean, values: (number | null)[]}} Measure
 * @typedef {{heading: string, moreIsBetter: boolean,
 *   cells: {text: string, value: number | null}[]}} Column
 * @typedef {{name: string, unit: string, leaning: string, isRatio: boolean, pairs: number,
 *   estimate: number, low: number, high: number}} Difference  a ratio is given as its logarithm
 * @typedef {{name: string, config: string, plugins: Record<string, string>[]}} Contender
 */

/**
 * Statuses and values go case by case, then seed by seed, then contender by contender. A trial that
 * has not run has an empty status. The first measure is the time, and the second the length.
 * @type {{suite: string, drives: boolean, timeLimit: number, seeds: number, regression: string,
 *   machines: Record<string, string | number>[], contenders: Contender[], maps: Scenery[],
 *   verdicts: {sentence: string, contender: number, differences: Difference[]}[],
 *   columns: Column[], statuses: string[], measures: Measure[], cases: Case[]}}
 */
const run = JSON.parse(byId("data").textContent ?? "");
const [times, lengths] = run.measures;
const CASES_AT_ONCE = 12;

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
function chosenIn(id) {
  return /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(id)).value;
}

/** @param {number} trial */
function hasFailed(trial) {
  return run.statuses[trial] !== "ok" && run.statuses[trial] !== "";
}

/**
 * @param {number} count
 * @param {string} noun
 */
function several(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function showScope() {
  const present = run.statuses.filter(Boolean).length;
  byId("title").textContent = document.title = `Wend comparison: ${run.suite}`;
  byId("scope").textContent =
    `${several(present, run.drives ? "drive" : "plan")}: ${several(run.cases.length, "case")}, ` +
    `${several(run.seeds, "seed")}, ${several(run.contenders.length, "contender")}, ` +
    `at most ${run.timeLimit} s each.`;
  const missing = run.statuses.length - present;
  const gap = missing ? `This is part of a run: it lacks ${several(missing, "trial")}. ` : "";
  byId("alarm").textContent = gap + run.regression;
}

/** @param {Difference} difference */
function differenceCard(difference) {
  const { name, unit, leaning, isRatio, pairs, estimate, low, high } = difference;
  const show = (/** @type {number} */ value) =>
    isRatio ? showNumber(Math.exp(value)) : (value > 0 ? "+" : "") + showNumber(value);
  const amount = isRatio ? `\u00d7 ${show(estimate)}` : `${show(estimate)} ${unit}`;
  const range = element("div", "unclear", `${show(low)} to ${show(high)}`);
  const card = element("div", `difference ${leaning}`, name, element("b", "", amount));
  card.title = `${leaning}, from ${pairs} pairs`;
  card.append(plotInterval(difference), range);
  return card;
}

function showVerdicts() {
  for (const { sentence, contender, differences } of run.verdicts) {
    byId("verdicts").append(
      element("p", "sentence", labelOf(contender, sentence)),
      element("div", "differences", ...differences.map(differenceCard)),
    );
  }
  if (run.verdicts.length === 0) {
    byId("verdicts").textContent = "A verdict takes a second contender, or a baseline.";
  }
}

/**
 * Lower is better, and a cell without a value is the worst.
 * @param {Column} column
 * @param {number} contender
 */
function badness({ cells, moreIsBetter }, contender) {
  const { value } = cells[contender];
  return value === null ? Number.MAX_VALUE : moreIsBetter ? -value : value;
}

/** @param {number} contender */
function summaryRow(contender) {
  const cells = run.columns.map((column) => {
    const gaps = run.contenders.map((_, i) => badness(column, i) - badness(column, contender));
    const isBest = gaps.every((gap) => gap >= 0) && gaps.some((gap) => gap > 0);
    return element("td", isBest ? "best" : "", column.cells[contender].text);
  });
  const name = element("td", "", labelOf(contender, run.contenders[contender].name));
  return element("tr", "", name, ...cells);
}

/**
 * The first choice of a heading puts the best on top, and the second the worst.
 * @param {Column | undefined} column  none for the names
 * @param {(contenders: number[]) => void} show
 */
function sortingHeading(column, show) {
  const button = element("button", "", column?.heading ?? "stack");
  const heading = element("th", "", button);
  const [natural, reversed] = column?.moreIsBetter
    ? ["descending", "ascending"]
    : ["ascending", "descending"];
  button.onclick = () => {
    const reverses = heading.getAttribute("aria-sort") === natural;
    for (const other of byId("summary").querySelectorAll("th")) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", reverses ? reversed : natural);
    const order = [...run.contenders.keys()].sort((a, b) =>
      column
        ? badness(column, a) - badness(column, b)
        : run.contenders[a].name.localeCompare(run.contenders[b].name, "en", { numeric: true }),
    );
    show(reverses ? order.reverse() : order);
  };
  return heading;
}

function showSummary() {
  const rows = run.contenders.map((_, contender) => summaryRow(contender));
  const body = element("tbody", "", ...rows);
  const show = (/** @type {number[]} */ order) => body.append(...order.map((i) => rows[i]));
  const headings = [undefined, ...run.columns].map((column) => sortingHeading(column, show));
  byId("summary").append(element("thead", "", element("tr", "", ...headings)), body);
}

/**
 * @param {Measure} measure
 * @param {boolean} onlySolved  whether even a failure that has a value counts as having none
 * @returns {Series[]}
 */
function seriesOf({ values }, onlySolved) {
  return run.contenders.map(({ name }, contender) => {
    const sorted = [];
    let failures = 0;
    for (let trial = contender; trial < values.length; trial += run.contenders.length) {
      const value = values[trial];
      if (hasFailed(trial) && (onlySolved || value === null)) failures++;
      else if (value !== null) sorted.push(value);
    }
    return { name, sorted: sorted.sort((a, b) => a - b), failures };
  });
}

/** @param {Measure} measure */
function titleOf({ name, unit }) {
  return unit ? `${name} (${unit})` : name;
}

function showDistribution() {
  const measure = run.measures[Number(chosenIn("measure"))];
  const plot = plotDistribution(seriesOf(measure, false), titleOf(measure), measure.moreIsBetter);
  byId("distribution").replaceChildren(plot);
}

function showPlots() {
  const legend = element("div", "legend", ...run.contenders.map(({ name }, i) => labelOf(i, name)));
  byId("solved").append(plotSolved(seriesOf(times, true), titleOf(times)), legend);
  byId("measure").append(...run.measures.map(({ name }, i) => new Option(name, String(i))));
  byId("measure").onchange = showDistribution;
  showDistribution();
}

/**
 * A case with the trials of the seed that is drawn, and what it may be ordered by.
 * @param {Case} query
 * @param {number} index
 */
function rankCase(query, index) {
  const count = run.contenders.length;
  const first = index * run.seeds * count;
  const trials = run.contenders.map((_, contender) => first + query.seed * count + contender);
  const known = (/** @type {Measure} */ { values }) => trials.flatMap((trial) => values[trial] ?? []);
  const gapIn = (/** @type {Measure} */ measure) =>
    Math.max(0, ...known(measure)) / Math.min(...known(measure)) || 0;
  let failures = 0;
  for (let trial = first; trial < first + run.seeds * count; trial++) failures += +hasFailed(trial);
  const slowest = Math.max(0, ...known(times));
  return { query, index, trials, failures, slowest, time: gapIn(times), length: gapIn(lengths) };
}

/** @typedef {ReturnType<typeof rankCase>} RankedCase */

/** @type {Record<string, (a: RankedCase, b: RankedCase) => number>} */
const ORDERS = {
  worst: (a, b) => b.failures - a.failures || b.slowest - a.slowest,
  time: (a, b) => b.time - a.time,
  length: (a, b) => b.length - a.length,
  suite: (a, b) => a.index - b.index,
};

/**
 * @param {number} trial
 * @param {number} contender
 */
function trialRow(trial, contender) {
  const name = element("td", "", labelOf(contender, run.contenders[contender].name));
  if (run.statuses[trial] !== "ok") {
    const failure = element("td", "worse", run.statuses[trial] || "not run");
    return element("tr", "", name, Object.assign(failure, { colSpan: 2 }));
  }
  const figures = [times, lengths].map(({ values, unit }) =>
    element("td", "", `${showNumber(values[trial] ?? NaN)} ${unit}`),
  );
  return element("tr", "", name, ...figures);
}

/** @param {RankedCase} ranked */
function caseCard({ query, trials, failures }) {
  const note = ` seed ${query.seed}${failures ? `; ${several(failures, "failure")} in all` : ""}`;
  return element(
    "article",
    "",
    element("h3", "", element("span", "id", query.id), element("span", "note", note)),
    drawCase(query, run.maps[query.map]),
    element("table", "", ...trials.map(trialRow)),
  );
}

// Cases are drawn only as they are asked for, which keeps a large run quick.
function showCases() {
  const ranked = run.cases.map(rankCase);
  /** @type {RankedCase[]} */
  let waiting = [];
  const showMore = () => {
    byId("cases").append(...waiting.splice(0, CASES_AT_ONCE).map(caseCard));
    byId("more").textContent = `Show more (${waiting.length} left)`;
    byId("more").hidden = waiting.length === 0;
  };
  const restart = () => {
    waiting = ranked.filter(({ query }) => query.id.includes(chosenIn("filter")));
    waiting.sort(ORDERS[chosenIn("order")]);
    byId("cases").replaceChildren();
    showMore();
  };
  byId("more").onclick = showMore;
  byId("order").onchange = byId("filter").oninput = restart;
  restart();
}

function showSetup() {
  /**
   * @param {Node | string} title
   * @param {string[]} lines
   */
  const add = (title, lines) =>
    byId("setup").append(
      element("details", "", element("summary", "", title), element("pre", "", lines.join("\n"))),
    );
  run.contenders.forEach(({ name, config, plugins }, contender) => {
    const builds = plugins.map((p) => `# ${p.kind} ${p.name} ${p.version}, ${p.digest}, ${p.file}`);
    add(labelOf(contender, name), [`# resolved/${contender + 1}.yaml`, ...builds, config]);
  });
  for (const machine of run.machines) {
    const facts = Object.entries(machine).map(([key, value]) => `${key}: ${value}`);
    add(`${machine.host}, ${machine.started_utc} UTC`, facts);
  }
}

showScope();
showVerdicts();
showSummary();
showPlots();
showCases();
showSetup();
