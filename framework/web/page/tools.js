// The toolbar, and the pointer and the keys on the map.

/** @import {Gesture} from "./gestures.js" */
/** @import {ZoneKind} from "./types.js" */
import { app, on, update } from "./app.js";
import { ZONES } from "./colours.js";
import { buttonsWith, byId, complain, setText } from "./dom.js";
import { drawZone, finishDraft, lookAround, moveZone, setPose, stretchDraft } from "./gestures.js";
import { camera, cameraMoved, hasRelief, pick, showWholeMap } from "./stage.js";
import { deleteSelected, takesRegion } from "./zones.js";

const ZOOM_A_WHEEL_PIXEL = 0.0015;
const PIXELS_A_WHEEL_LINE = 30;

const surface = byId("figures");

/** @type {Gesture | null} */
let gesture = null;

function hint() {
  const drives = app.mode === "drive";
  const looking = hasRelief() ? "Right-drag orbits, Shift-drag pans." : "Right-drag pans.";
  if (app.dump || (app.tool === "move" && hasRelief())) return hasRelief() ? "Drag to orbit, Shift-drag to pan." : "Drag to pan.";
  if (app.tool === "move") return "Drag to pan, or drag a zone or one of its corners.";
  if (app.tool === "goal") return `Click where to ${drives ? "drive" : "plan"} to, and drag for a heading. ${looking}`;
  if (app.tool === "waypoint") return "Click places to pass in order, then set the goal. Esc forgets them.";
  if (app.tool !== "start") return "Drag a rectangle, or click corners and then the first again. Esc gives up.";
  if (!drives) return "Click where plans start, and drag for a heading. The robot stays where it is.";
  return `Click and drag to ${app.info?.simulated ? "put the robot down" : "say where the robot stands"}.`;
}

function showChoices() {
  for (const { button, value } of buttonsWith("tool")) button.ariaPressed = String(value === app.tool);
  for (const { button, value } of buttonsWith("mode")) button.ariaPressed = String(value === app.mode);
  for (const element of document.querySelectorAll(".draws")) element.toggleAttribute("hidden", !app.info?.takes_zones);
  byId("modes").hidden = Boolean(app.dump);
  surface.classList.toggle("moves", app.tool === "move" || Boolean(app.dump));
  setText("hint", hint());
}

/** @param {string} tool */
function chooseTool(tool) {
  const planner = app.settings?.planner.plugin ?? "";
  if (tool === "region" && !takesRegion(planner)) {
    const others = app.plugins.map(({ name }) => name).filter(takesRegion);
    complain(`the planner ${planner} takes no sampling region; ${others.join(" and ")} do`);
    return;
  }
  update({ tool, draft: null, ...(tool !== "move" && { selected: -1 }) });
}

/** @param {PointerEvent} event */
function begin(event) {
  const pixel = [event.offsetX, event.offsetY];
  const orbits = hasRelief() && !event.shiftKey && event.button !== 1;
  if (event.button !== 0 || event.shiftKey || app.dump) return lookAround(pixel, orbits);
  if (app.tool in ZONES) return drawZone(pixel, /** @type {ZoneKind} */ (app.tool));
  return (app.tool === "move" ? moveZone(pixel) : setPose(pixel)) ?? lookAround(pixel, orbits);
}

/** @param {number[]} pixel */
function hover(pixel) {
  const place = pick(pixel);
  const numbers = place ? [place.x, place.y, ...(hasRelief() ? [place.z] : [])] : [];
  setText("pointer", numbers.map((value) => value.toFixed(2)).join(", "));
  stretchDraft(pixel);
}

function giveUp() {
  gesture = null;
  update({ aim: null, draft: null });
}

/** Where each pointer that is down is now. @type {Map<number, number[]>} */
const fingers = new Map();

/** Two fingers pan and zoom. @param {PointerEvent} event */
function pinch(event) {
  const measure = () => {
    const [[x, y], [otherX, otherY]] = fingers.values();
    return { middle: [(x + otherX) / 2, (y + otherY) / 2], span: Math.hypot(otherX - x, otherY - y) || 1 };
  };
  const before = measure();
  fingers.set(event.pointerId, [event.offsetX, event.offsetY]);
  const { middle, span } = measure();
  camera.pan(middle[0] - before.middle[0], middle[1] - before.middle[1]);
  camera.zoom(span / before.span, middle);
  cameraMoved();
}

function listenToPointer() {
  surface.oncontextmenu = (event) => event.preventDefault();
  surface.onpointerdown = (event) => {
    fingers.set(event.pointerId, [event.offsetX, event.offsetY]);
    surface.setPointerCapture(event.pointerId);
    if (fingers.size > 1) giveUp();
    else gesture = begin(event);
  };
  surface.onpointermove = (event) => {
    const pixel = [event.offsetX, event.offsetY];
    if (fingers.size > 1) return pinch(event);
    if (fingers.has(event.pointerId)) fingers.set(event.pointerId, pixel);
    (gesture?.move ?? hover)(pixel);
  };
  surface.onpointerup = (event) => {
    gesture?.end?.([event.offsetX, event.offsetY]);
    gesture = null;
    fingers.delete(event.pointerId);
  };
  surface.onpointercancel = () => {
    fingers.clear();
    giveUp();
  };
  surface.onpointerleave = () => setText("pointer", "");
  surface.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? PIXELS_A_WHEEL_LINE : 1);
    camera.zoom(Math.exp(-pixels * ZOOM_A_WHEEL_PIXEL), [event.offsetX, event.offsetY]);
    cameraMoved();
  };
}

/** @param {KeyboardEvent} event */
function takeKey(event) {
  const isInField = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  if (isInField || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape") {
    giveUp();
    update({ via: [], selected: -1 });
  } else if (event.key === "Enter" && app.draft) {
    event.preventDefault();
    finishDraft();
  } else if (event.key === "Delete" || event.key === "Backspace") {
    deleteSelected();
  } else if (event.key === "f") {
    showWholeMap();
  } else {
    buttonsWith("key").find(({ button, value }) => value === event.key && !button.hidden)?.button.click();
  }
}

export function setUpTools() {
  for (const { button, value } of buttonsWith("tool")) {
    button.title = `${button.ariaLabel} (${button.dataset.key?.toUpperCase()})`;
    button.onclick = () => chooseTool(value);
  }
  for (const { button, value } of buttonsWith("mode")) {
    button.onclick = () => update({ mode: value, ...(value === "drive" && { start: undefined, query: null }) });
  }
  listenToPointer();
  addEventListener("keydown", takeKey);
  on("tool mode info map dump", showChoices);
}
