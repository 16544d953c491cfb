// The panel that picks the planner, the optimizers and the controller, and tunes them.

/** @import {Form, Values} from "./forms.js" */
/** @import {Entry} from "./types.js" */
import { inTurn } from "./api.js";
import { app, on, pluginNamed } from "./app.js";
import { byId, complain, make, sentence } from "./dom.js";
import { formFor } from "./forms.js";
import { takesRegion } from "./zones.js";

/** What each section was last built for, so that typing in it is not interrupted. */
const built = /** @type {Map<string, {names: string, forms: Form[]}>} */ (new Map());

/** @param {Values} change */
const apply = (change) => inTurn("POST", "settings", change);

/** @param {string} kind */
export function optionsFor(kind) {
  return app.plugins
    .filter((plugin) => plugin.kind === kind)
    .map(({ name, fits, summary = "" }) => make("option", { value: name, disabled: !fits, title: summary }, fits ? name : `${name} (not for this robot)`));
}

/** Another planner, with the sampling region if it takes one. @param {string} plugin */
export function plannerEntry(plugin) {
  return { plugin, ...(takesRegion(plugin) && { sampling_polygon: app.settings?.planner.sampling_polygon ?? null }) };
}

/** @param {Values} values @param {Values} change @returns {Values} */
function merged(values, change) {
  const result = { ...values };
  for (const [key, value] of Object.entries(change)) {
    result[key] = value?.constructor === Object ? merged(values[key] ?? {}, value) : value;
  }
  return result;
}

/** @param {"planner" | "controller"} kind @param {Entry} entry */
function buildSlot(kind, entry) {
  const plugin = pluginNamed(kind, entry.plugin);
  const picker = make("select", { ariaLabel: sentence(kind) }, ...optionsFor(kind));
  picker.value = entry.plugin;
  picker.onchange = () =>
    apply({ [kind]: kind === "planner" ? plannerEntry(picker.value) : picker.value }).catch((problem) => {
      picker.value = entry.plugin;
      complain(problem);
    });
  const form = formFor(plugin?.parameters ?? [], (change) => apply({ [kind]: change }));
  const open = byId(kind).querySelector("details")?.open ?? false;
  byId(kind).replaceChildren(
    make("h2", {}, kind, picker),
    make("p", { className: "note" }, sentence(plugin?.summary ?? "")),
    make("details", { open }, make("summary", {}, "Parameters"), form.element),
  );
  return [form];
}

/** A list is replaced as a whole. @param {(list: Values[]) => unknown} edit Changes a copy in place. */
function editOptimizers(edit) {
  const optimizers = [...(app.settings?.optimizers ?? [])];
  edit(optimizers);
  return apply({ optimizers });
}

/** @param {string} text @param {string} title @param {(list: Values[]) => unknown} edit */
function listButton(text, title, edit) {
  return make("button", { title, ariaLabel: title, onclick: () => editOptimizers(edit).catch(complain) }, text);
}

/** @param {Entry[]} entries */
function buildOptimizers(entries) {
  const adder = make("select", { ariaLabel: "Add an optimizer" }, new Option("Add…", ""), ...optionsFor("optimizer"));
  adder.onchange = () => {
    editOptimizers((list) => list.push({ plugin: adder.value })).catch(complain);
    adder.value = "";
  };
  byId("optimizers").replaceChildren(make("h2", {}, "Optimizers", adder));
  return entries.map(({ plugin: name }, i) => {
    const plugin = pluginNamed("optimizer", name);
    const form = formFor(plugin?.parameters ?? [], (change) => editOptimizers((list) => (list[i] = merged(list[i], change))));
    const summary = make("summary", {}, name, listButton("×", `Remove ${name}`, (list) => list.splice(i, 1)));
    if (i > 0) summary.append(listButton("↑", `Run ${name} earlier`, (list) => list.splice(i - 1, 2, list[i], list[i - 1])));
    const note = make("p", { className: "note" }, sentence(plugin?.summary ?? ""));
    byId("optimizers").append(make("details", {}, summary, note, form.element));
    return form;
  });
}

/** @param {string} section @param {Entry[]} entries @param {() => Form[]} build */
function showSection(section, entries, build) {
  const names = entries.map(({ plugin }) => plugin).join();
  if (built.get(section)?.names !== names) built.set(section, { names, forms: build() });
  built.get(section)?.forms.forEach((form, i) => form.show(entries[i]));
}

export function setUpStack() {
  on("settings", () => {
    if (!app.settings) return;
    const { planner, optimizers, controller } = app.settings;
    showSection("planner", [planner], () => buildSlot("planner", planner));
    showSection("optimizers", optimizers, () => buildOptimizers(optimizers));
    showSection("controller", [controller], () => buildSlot("controller", controller));
  });
}
