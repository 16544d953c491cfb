// What the page knows, and a way for its parts to hear when some of it has changed.

/** @import {Answer, Drawing, Info, MapData, Outline, Path, Plugin, Pose, Query, Robot, Settings, State, Zone, ZoneKind} from "./types.js" */

export const app = {
  // From the server.
  info: /** @type {Info | null} */ (null),
  plugins: /** @type {Plugin[]} */ ([]),
  map: /** @type {MapData | null} */ (null),
  settings: /** @type {Settings | null} */ (null),
  zones: /** @type {Zone[]} */ ([]),
  state: /** @type {State | null} */ (null),
  route: /** @type {Path} */ ([]),
  scan: /** @type {number[][]} */ ([]),
  rollouts: /** @type {Drawing} */ ([]),
  particles: /** @type {Drawing} */ ([]),
  answers: /** @type {Answer[]} */ ([]),

  // From the user.
  mode: "plan",
  tool: "goal",
  hidden: /** @type {Set<string>} */ (new Set()),
  start: /** @type {Pose | undefined} */ (undefined),
  via: /** @type {Pose[]} */ ([]),
  query: /** @type {Query | null} */ (null),
  aim: /** @type {Pose | null} */ (null),
  draft: /** @type {{kind: ZoneKind, outline: Outline} | null} */ (null),
  selected: -1,

  /** A dump that is shown in place of the robot's own surroundings. */
  dump: /** @type {{file: File, map: MapData, robot: Robot, start: Pose, goals: Pose[], plan: Answer} | null} */ (null),
};

const bus = new EventTarget();

/** @param {string} names With spaces between. @param {() => void} listener */
export function on(names, listener) {
  for (const name of names.split(" ")) bus.addEventListener(name, listener);
}

/** Sets parts of `app`, and tells those who listen for them. @param {Partial<typeof app>} parts */
export function update(parts) {
  Object.assign(app, parts);
  for (const name of Object.keys(parts)) bus.dispatchEvent(new Event(name));
}

/** @param {string} kind @param {string} name */
export function pluginNamed(kind, name) {
  return app.plugins.find((plugin) => plugin.kind === kind && plugin.name === name);
}
