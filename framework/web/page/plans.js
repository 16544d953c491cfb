// Two planners' answers to one query: asked for again whenever it would change them, and compared.

/** @import {Answer} from "./types.js" */
import { atLength, command, json } from "./api.js";
import { app, on, update } from "./app.js";
import { ANSWER_COLOURS, COLOURS } from "./colours.js";
import { byId, complain, download, make, sentence, swatch } from "./dom.js";
import { searchColour } from "./figures.js";
import { showTab } from "./panels.js";
import { optionsFor, plannerEntry } from "./stack.js";

/** `best` picks the figure to stress, where one is better than another. */
const FIGURES = [
  { key: "time_s", name: "Planning", unit: "ms", factor: 1000, digits: 1, best: Math.min },
  { key: "length_m", name: "Length", unit: "m", digits: 2, best: Math.min },
  { key: "duration_s", name: "Driving", unit: "s", digits: 1, best: Math.min },
  { key: "clearance_m", name: "Clearance", unit: "m", digits: 2, best: Math.max },
  { key: "curvature_per_m", name: "Turning", unit: "rad/m", digits: 2, best: Math.min },
  { key: "cusps", name: "Cusps", unit: "", digits: 0, best: Math.min },
];

const rival = byId("rival", HTMLSelectElement);

/** @param {string} name @param {HTMLElement[]} cells */
const row = (name, cells) => make("tr", {}, make("th", {}, name), ...cells);

/** @param {(typeof FIGURES)[number]} figure */
function figureRow({ key, name, unit, factor = 1, digits, best }) {
  const values = app.answers.map((answer) => Number((factor * /** @type {any} */ (answer)[key]).toFixed(digits)));
  const isContest = app.answers.every(({ status }) => status === "ok") && new Set(values).size > 1;
  const cells = values.map((value) =>
    make("td", { className: isContest && value === best(...values) ? "best" : "" }, isNaN(value) ? "–" : `${value.toFixed(digits)} ${unit}`),
  );
  return values.every(isNaN) ? [] : [row(name, cells)];
}

function showTable() {
  const { answers } = app;
  const names = answers.map(({ stack }, i) => {
    const cell = make("th", {}, stack);
    cell.style.color = ANSWER_COLOURS[i];
    return cell;
  });
  const counters = [...new Set(answers.flatMap((answer) => Object.keys(answer.counters ?? {})))].map((name) =>
    row(sentence(name.replaceAll("_", " ")), answers.map((answer) => make("td", {}, answer.counters?.[name]?.toLocaleString("en") ?? "–"))),
  );
  byId("answers").replaceChildren(...(answers.length ? [row("", names), ...FIGURES.flatMap(figureRow), ...counters] : []));
}

function showAnswers() {
  const { answers, dump, query } = app;
  showTable();
  const failures = answers.filter(({ status }) => status !== "ok");
  byId("failures").replaceChildren(...failures.map(({ stack, message }) => make("p", { className: "fault" }, `${stack}: ${message}`)));
  const parts = answers.flatMap(({ stack, drawing = [] }, i) => [
    make("li", {}, swatch(ANSWER_COLOURS[i]), `${stack}: ${dump && i === 0 ? "the dumped path" : "path"}`),
    ...drawing.map(({ name }, part) => make("li", {}, swatch(`${searchColour(i, part)}99`), `${stack}: ${name}`)),
  ]);
  byId("key").replaceChildren(...parts, make("li", {}, swatch(COLOURS.reverse), "Reversing"));
  byId("key-section").hidden = answers.length === 0;
  byId("no-plans").hidden = answers.length > 0;
  for (const id of ["save-dump", "clear-plans"]) byId(id, HTMLButtonElement).disabled = !query || Boolean(dump);
  byId("drive-plan", HTMLButtonElement).disabled = Boolean(dump) || answers[0]?.status !== "ok";
}

/** Each fetches one answer. A drive needs none, unless it is being compared. @returns {(() => Promise<Answer>)[]} */
function questions() {
  const { dump, query } = app;
  if (dump) {
    const again = () => json(atLength("POST", `replay?${new URLSearchParams({ planner: rival.value })}`, dump.file));
    return [async () => dump.plan, ...(rival.value ? [again] : [])];
  }
  if (!query || (app.mode === "drive" && !rival.value)) return [];
  // Both start where the robot is now, although it may have moved on by the second.
  const body = { ...query, start: query.start ?? app.state?.pose, drawing: true };
  const planners = [undefined, ...(rival.value ? [plannerEntry(rival.value)] : [])];
  return planners.map((planner) => () => json(atLength("POST", "plan", { ...body, planner })));
}

let isAsking = false;
let isOutdated = false;

/** However many changes come while it waits, it asks only once more. */
async function ask() {
  isOutdated = true;
  if (isAsking) return;
  isAsking = true;
  byId("answers").ariaBusy = "true";
  while (isOutdated) {
    isOutdated = false;
    /** @type {Answer[]} */
    const answers = [];
    try {
      for (const question of questions()) if (!isOutdated) answers.push(await question());
    } catch (problem) {
      complain(problem);
    }
    if (!isOutdated) update({ answers });
  }
  byId("answers").ariaBusy = "false";
  isAsking = false;
}

function drive() {
  if (!app.query) return;
  const { via, goal } = app.query;
  command("goal", { via, goal });
  update({ mode: "drive", start: undefined, query: null });
}

export function setUpPlans() {
  rival.onchange = ask;
  byId("drive-plan").onclick = drive;
  byId("clear-plans").onclick = () => update({ start: undefined, via: [], query: null });
  byId("save-dump").onclick = () => atLength("POST", "dump", app.query ?? {}).then((dump) => download("plan.wend", dump), complain);
  on("plugins", () => rival.replaceChildren(new Option("no other planner", ""), ...optionsFor("planner")));
  on("query dump", () => (app.dump || (app.query && app.mode === "plan")) && showTab("plans"));
  on("dump", () => {
    // Opening a file runs no planner until one is picked for it.
    rival.value = "";
    update({ answers: [] });
  });
  on("query dump mode", ask);
  on("settings zones", () => app.dump || ask());
  on("answers", showAnswers);
  showAnswers();
}
