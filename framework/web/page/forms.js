// A form for any plugin, made from the parameters that it declares.

/** @import {Parameter} from "./types.js" */
import { make, sentence } from "./dom.js";

/** @typedef {Record<string, any>} Values */
/** @typedef {{element: HTMLElement, show: (values: Values | undefined) => void}} Form */
/** @typedef {{input: HTMLInputElement | HTMLSelectElement, read: () => unknown, write: (value: any) => void}} Control */

/** @param {unknown} value */
const isTrue = (value) => /^(true|yes|on|1)$/i.test(String(value));

/** The server reads what is not JSON, such as 90deg, or says what is wrong with it. @param {string} text */
function valueOf(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim() || null;
  }
}

/** @param {Parameter} parameter @returns {Control} */
function controlFor(parameter) {
  const { type, list, choices = [], min, max } = parameter;
  if (type === "bool" && !list) {
    const input = make("input", { type: "checkbox" });
    return { input, read: () => input.checked, write: (value) => (input.checked = isTrue(value ?? parameter.default)) };
  }
  if (type === "choice" && !list) {
    const input = make("select", {}, ...choices.map((choice) => new Option(choice)));
    return { input, read: () => input.value, write: (value) => (input.value = value ?? parameter.default ?? choices[0]) };
  }
  const input = make("input", { placeholder: parameter.default ?? "", disabled: type === "path", spellcheck: false });
  if (!list && (type === "integer" || (type === "real" && parameter.unit !== "rad"))) {
    Object.assign(input, { type: "number", step: type === "integer" ? "1" : "any", min: min ?? "", max: max ?? "" });
  }
  return {
    input,
    read: () => (type === "text" && !list ? input.value || null : valueOf(input.value)),
    write: (value) => (input.value = typeof value === "object" && value ? JSON.stringify(value) : String(value ?? input.placeholder)),
  };
}

/** @param {Parameter} parameter */
function rangeOf({ min, above_min, max }) {
  if (min === undefined) return "";
  if (above_min) return max === undefined ? ` Above ${min}.` : ` Above ${min}, and at most ${max}.`;
  return max === undefined ? ` From ${min} up.` : ` From ${min} to ${max}.`;
}

/** @param {Parameter} parameter */
function helpFor(parameter) {
  return `${sentence(parameter.help ?? "")}.${parameter.type === "path" ? " Only the stack file can name a file." : rangeOf(parameter)}`;
}

/** @param {Parameter} parameter @param {(change: Values) => Promise<unknown>} apply @returns {Form} */
function fieldFor(parameter, apply) {
  const { name, unit = "" } = parameter;
  const { input, read, write } = controlFor(parameter);
  const fault = make("p", { className: "fault", hidden: true });
  const parts = [make("span", { className: "name" }, name), make("span", { className: "unit" }, unit), input];
  const label = make("label", { className: "row", title: helpFor(parameter) }, ...parts);
  const element = make("div", { className: "field" }, label, make("p", { className: "note" }, helpFor(parameter)), fault);
  input.name = name;

  /** @param {string} problem */
  function blame(problem) {
    fault.textContent = problem && `Not applied: ${problem}`;
    fault.hidden = !problem;
    input.ariaInvalid = String(Boolean(problem));
  }
  input.onchange = () => {
    if (input.validity.badInput) blame("this is not a number");
    else apply({ [name]: read() }).then(() => blame(""), (problem) => blame(problem.message));
  };
  input.onblur = () => input.value === "" && fault.hidden && write(null);
  return {
    element,
    show(values) {
      const value = values?.[name] ?? null;
      element.classList.toggle("given", value !== null);
      if (document.activeElement !== input && fault.hidden) write(value);
    },
  };
}

/**
 * @param {Parameter[]} parameters
 * @param {(change: Values) => Promise<unknown>} apply Gets just what changed; null restores a default.
 * @returns {Form}
 */
export function formFor(parameters, apply) {
  /** @type {Form[]} */
  const fields = parameters.map((parameter) => {
    const { name } = parameter;
    if (!parameter.parameters || parameter.list) return fieldFor(parameter, apply);
    const group = formFor(parameter.parameters, (change) => apply({ [name]: change }));
    return { element: make("fieldset", {}, make("legend", {}, name), group.element), show: (values) => group.show(values?.[name]) };
  });
  return {
    element: make("div", {}, ...fields.map(({ element }) => element)),
    show: (values) => fields.forEach(({ show }) => show(values)),
  };
}
