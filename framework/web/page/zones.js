// Drawn polygons. Most are the server's zones; a sampling region is a parameter of the planner.

/** @import {Outline, Zone, ZoneKind} from "./types.js" */
import { inTurn, json } from "./api.js";
import { app, on, pluginNamed, update } from "./app.js";
import { ZONES } from "./colours.js";
import { byId, complain, setText } from "./dom.js";

/** What a new speed zone allows, as a share of the robot's top speed. */
const FIRST_LIMIT = 0.3;

/** @param {string} planner */
export function takesRegion(planner) {
  return Boolean(pluginNamed("planner", planner)?.parameters.some(({ name, type }) => name === "sampling_polygon" && type === "polygon"));
}

/** The region comes first, so that it lies beneath the rest. @returns {Zone[]} */
export function shownZones() {
  const outline = app.settings?.planner.sampling_polygon;
  return Array.isArray(outline) ? [{ kind: "region", outline }, ...app.zones] : app.zones;
}

/** The index of the topmost zone that holds a place, or -1. @param {{x: number, y: number}} place */
export function zoneAt({ x, y }) {
  /** @param {Zone} zone */
  const holds = ({ outline }) =>
    outline.filter(([fromX, fromY], i) => {
      const [toX, toY] = outline[(i + 1) % outline.length];
      return fromY > y !== toY > y && x < fromX + ((toX - fromX) * (y - fromY)) / (toY - fromY);
    }).length % 2 === 1;
  return shownZones().map(holds).lastIndexOf(true);
}

let savesUnderWay = 0;

/** While edits are on their way, what the server says of the zones is older than they are. @param {{zones: Zone[]}} news */
export function takeZones({ zones }) {
  if (savesUnderWay === 0) update({ zones });
}

/** Sends the zones of a kind as they are shown. If that is refused, they go back to how they were. @param {ZoneKind} kind */
export async function saveZones(kind) {
  const name = kind === "region" ? "settings" : "zones";
  const body = kind === "region" ? { planner: { sampling_polygon: app.settings?.planner.sampling_polygon ?? null } } : { zones: app.zones };
  savesUnderWay++;
  const kept = await json(inTurn("POST", name, structuredClone(body))).catch((problem) => {
    complain(problem);
    update({ selected: -1 });
    return json(inTurn("GET", name)).catch(() => null);
  });
  savesUnderWay--;
  if (kept && kind === "region") update({ settings: kept });
  else if (kept) takeZones(kept);
}

/** @param {ZoneKind} kind @param {Outline} outline */
export function addZone(kind, outline) {
  if (!app.settings || !app.info) return;
  if (kind === "region") {
    app.settings.planner.sampling_polygon = outline;
  } else {
    const limit = Math.max(Math.round(20 * FIRST_LIMIT * app.info.robot.max_speed), 1) / 20;
    app.zones.push({ kind, outline, ...(kind === "speed" && { max_speed: limit }) });
  }
  update({ selected: kind === "region" ? 0 : shownZones().length - 1 });
  saveZones(kind);
}

export function deleteSelected() {
  const zone = shownZones()[app.selected];
  if (!zone || !app.settings) return;
  if (zone.kind === "region") delete app.settings.planner.sampling_polygon;
  app.zones = app.zones.filter((other) => other !== zone);
  update({ selected: -1 });
  saveZones(zone.kind);
}

export function setUpZones() {
  const limit = byId("zone-speed", HTMLInputElement);
  on("selected zones settings", () => {
    const zone = shownZones()[app.selected];
    byId("selection").hidden = !zone;
    if (!zone) return;
    setText("selection-name", ZONES[zone.kind].name);
    byId("selection-limit").hidden = zone.kind !== "speed";
    limit.value = String(zone.max_speed ?? "");
  });
  limit.onchange = () => {
    const zone = shownZones()[app.selected];
    if (zone?.kind !== "speed") return;
    zone.max_speed = limit.valueAsNumber;
    saveZones(zone.kind);
  };
  byId("delete-zone").onclick = deleteSelected;
}
