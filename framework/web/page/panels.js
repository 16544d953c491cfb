// The side panel's tabs, its switches for the overlays, and its files.

import { atLength, inTurn, json } from "./api.js";
import { app, update } from "./app.js";
import { COLOURS, GROUND, SEARCH_COLOURS } from "./colours.js";
import { buttonsWith, byId, complain, download, make, setText, swatch } from "./dom.js";

const OVERLAYS = [
  ["costs", "Costs", COLOURS.costs],
  ["sensed", "Sensed obstacles", COLOURS.sensed],
  ["scan", "Scan", COLOURS.scan],
  ["particles", "Localizer’s particles", COLOURS.particles],
  ["footprint", "Footprint", COLOURS.robot],
  ["path", "Path", COLOURS.path],
  ["rollouts", "Controller’s rollouts", COLOURS.rollouts],
  ["search", "Planner’s drawing", SEARCH_COLOURS[0][0]],
];

/** @param {string} name */
export function showTab(name) {
  for (const { button, value } of buttonsWith("tab")) {
    button.ariaSelected = String(value === name);
    byId(`tab-${value}`).hidden = value !== name;
  }
}

/** @param {string[]} overlay */
function switchFor([name, text, colour]) {
  const box = make("input", { type: "checkbox", checked: true });
  box.onchange = () => {
    app.hidden[box.checked ? "delete" : "add"](name);
    update({ hidden: app.hidden });
  };
  return make("label", { className: "row" }, swatch(colour), make("span", {}, text), box);
}

function closeFile() {
  const viewer = byId("viewer", HTMLIFrameElement);
  Object.assign(viewer, { hidden: true, onload: null, src: "about:blank" });
  byId("opened").hidden = true;
  if (app.dump) update({ dump: null });
}

/** @param {File} file */
async function openFile(file) {
  const opened = await json(atLength("POST", "replay", file));
  closeFile();
  if (opened.kind === "plan") {
    update({ dump: { ...opened, file }, selected: -1 });
  } else {
    const viewer = byId("viewer", HTMLIFrameElement);
    viewer.onload = () => {
      viewer.onload = null;
      viewer.contentWindow?.postMessage(opened.page, "*");
    };
    Object.assign(viewer, { hidden: false, src: "viewer.html" });
  }
  setText("opened-text", `Showing ${file.name}`);
  byId("opened").hidden = false;
}

export function setUpPanels() {
  for (const { button, value } of buttonsWith("tab")) button.onclick = () => showTab(value);
  showTab("stack");
  byId("overlays").append(...OVERLAYS.map(switchFor));
  byId("terrain-key").append(...GROUND.map(({ name, colour }) => make("li", {}, swatch(colour), name)));

  for (const [id, name] of [["save-stack", "stack.yaml"], ["save-obstacles", "obstacles.yaml"]]) {
    byId(id).onclick = () => inTurn("GET", name).then((content) => download(name, content), complain);
  }
  const chooser = byId("file", HTMLInputElement);
  byId("open-file").onclick = () => chooser.click();
  byId("close-file").onclick = closeFile;
  chooser.onchange = () => {
    if (chooser.files?.length) openFile(chooser.files[0]).catch(complain);
    chooser.value = "";
  };
}
