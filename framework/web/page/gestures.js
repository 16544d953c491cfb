// What a press on the map does, by tool. Each gesture follows the pointer until it is let go.

/** @import {Outline, Pose, ZoneKind} from "./types.js" */
import { command, inTurn } from "./api.js";
import { app, update } from "./app.js";
import { complain } from "./dom.js";
import { camera, cameraMoved, follow, hasRelief, pick, redraw } from "./stage.js";
import { addZone, saveZones, shownZones, zoneAt } from "./zones.js";

/** @typedef {{move: (pixel: number[]) => void, end?: (pixel: number[]) => void}} Gesture */

/** A press that moves less than this is a click, and one this near to a corner takes hold of it. */
const SLACK_PIXELS = 8;

/** @param {number[]} a @param {number[]} b */
const isNear = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) < SLACK_PIXELS;

/** @param {number} value */
const rounded = (value) => Math.round(1000 * value) / 1000;

/** @param {number[]} pixel */
function cornerAt(pixel) {
  const { x, y } = camera.unproject(pixel);
  return [rounded(x), rounded(y)];
}

/** @param {number[]} from @param {boolean} orbits @returns {Gesture} */
export function lookAround(from, orbits) {
  let last = from;
  return {
    move(pixel) {
      camera[orbits ? "orbit" : "pan"](pixel[0] - last[0], pixel[1] - last[1]);
      if (!orbits) follow(false);
      last = pixel;
      cameraMoved();
    },
  };
}

/** @param {Pose} pose */
function usePose(pose) {
  const drives = app.mode === "drive";
  if (app.tool === "waypoint") {
    update({ via: [...app.via, pose] });
  } else if (app.tool === "goal") {
    if (drives) command("goal", { via: app.via, goal: pose });
    update({ query: { start: app.start, via: app.via, goal: pose }, via: [] });
  } else if (drives) {
    inTurn("POST", "pose", { pose: { yaw: app.state?.pose.yaw, ...pose } }).catch(complain);
  } else {
    const start = { yaw: 0, ...pose };
    update({ start, query: app.query && { ...app.query, start } });
  }
}

/** The press gives the place, and a drag the heading. @param {number[]} from @returns {Gesture | null} */
export function setPose(from) {
  const place = pick(from);
  if (!place) return null;
  const spot = { x: rounded(place.x), y: rounded(place.y), ...(hasRelief() && { z: rounded(place.z) }) };
  /** @param {number[]} pixel @returns {Pose} */
  const poseFor = (pixel) => {
    const { x, y } = camera.unproject(pixel, place.z);
    return isNear(from, pixel) ? spot : { ...spot, yaw: rounded(Math.atan2(y - place.y, x - place.x)) };
  };
  update({ aim: spot });
  return {
    move: (pixel) => update({ aim: poseFor(pixel) }),
    end(pixel) {
      update({ aim: null });
      usePose(poseFor(pixel));
    },
  };
}

/** The last corner of a draft is the one that follows the pointer. @param {number[]} pixel */
export function stretchDraft(pixel) {
  if (app.draft) update({ draft: { ...app.draft, outline: [...app.draft.outline.slice(0, -1), cornerAt(pixel)] } });
}

export function finishDraft() {
  const { draft } = app;
  update({ draft: null });
  if (draft && draft.outline.length > 3) addZone(draft.kind, draft.outline.slice(0, -1));
}

/** A click on the first corner, or a second on the last, closes it. @param {ZoneKind} kind @param {number[]} pixel */
function addCorner(kind, pixel) {
  const fixed = app.draft?.outline.slice(0, -1) ?? [];
  const ends = fixed.length ? [fixed[0], fixed[fixed.length - 1]] : [];
  if (ends.some(([x, y]) => isNear(camera.project(x, y), pixel))) finishDraft();
  else update({ draft: { kind, outline: [...fixed, cornerAt(pixel), cornerAt(pixel)] }, selected: -1 });
}

/** A drag makes a rectangle, and clicks make a polygon. @param {number[]} from @param {ZoneKind} kind @returns {Gesture} */
export function drawZone(from, kind) {
  if (app.draft) return { move: stretchDraft, end: (pixel) => addCorner(kind, pixel) };
  const [left, top] = cornerAt(from);
  /** @param {number[]} pixel @returns {Outline} */
  const rectangleTo = (pixel) => {
    const [right, bottom] = cornerAt(pixel);
    return [[left, top], [right, top], [right, bottom], [left, bottom]];
  };
  return {
    move: (pixel) => update({ draft: { kind, outline: rectangleTo(pixel) }, selected: -1 }),
    end(pixel) {
      update({ draft: null });
      if (isNear(from, pixel)) addCorner(kind, from);
      else addZone(kind, rectangleTo(pixel));
    },
  };
}

/** Takes hold of a corner of the selected zone, or of any whole zone. @param {number[]} from @returns {Gesture | null} */
export function moveZone(from) {
  const held = shownZones()[app.selected]?.outline.findIndex(([x, y]) => isNear(camera.project(x, y), from)) ?? -1;
  const index = held >= 0 ? app.selected : zoneAt(camera.unproject(from));
  const wasSelected = index === app.selected;
  update({ selected: index });
  const zone = shownZones()[index];
  // A region covers most of the map, so the first press on it only selects it, and pans.
  if (!zone || (zone.kind === "region" && !wasSelected)) return null;

  const before = structuredClone(zone.outline);
  const [fromX, fromY] = cornerAt(from);
  let hasMoved = false;
  return {
    move(pixel) {
      hasMoved ||= !isNear(from, pixel);
      const [x, y] = hasMoved ? cornerAt(pixel) : [fromX, fromY];
      const outline = shownZones()[index]?.outline ?? [];
      before.forEach((corner, i) => {
        if (held < 0 || held === i) outline[i] = [rounded(corner[0] + x - fromX), rounded(corner[1] + y - fromY)];
      });
      redraw("figures");
    },
    end(pixel) {
      this.move(pixel);
      if (hasMoved) saveZones(zone.kind);
    },
  };
}
