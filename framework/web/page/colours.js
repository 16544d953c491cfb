// One meaning for each colour, on the map and in the keys beside it.

export const COLOURS = {
  floor: "#161e2c",
  edge: "#2b384e",
  wall: "#a3b4cf",
  wallFill: "#3a4964",
  costs: "#5468f0",
  sensed: "#ffb84d",
  scan: "#ff5d7d",
  particles: "#c39bff",
  robot: "#ffffff",
  path: "#3fd4ff",
  reverse: "#ff9a3d",
  rollouts: "#ffe36e",
  goal: "#52e0a0",
  start: "#a3b4cf",
  shadow: "#0a0e15",
};

/** The first and the second planner's paths, and the parts of their drawings. */
export const ANSWER_COLOURS = ["#52e0a0", "#ff7ad1"];
export const SEARCH_COLOURS = [
  ["#2fbf9b", "#a6d95b", "#4fa8d8"],
  ["#e070c8", "#a583f2", "#f29585"],
];

export const ZONES = {
  obstacle: { name: "Obstacle", colour: "#e4ebf5" },
  keepout: { name: "Keep-out zone", colour: "#ff6673" },
  speed: { name: "Speed zone", colour: "#ffb84d" },
  region: { name: "Sampling region", colour: "#a583f2" },
};

/** By the kind of a patch. */
export const GROUND = [
  { name: "Traversable", colour: "#3f9f86" },
  { name: "Obstacle: a wall, a brink or too steep", colour: "#d9626b" },
  { name: "Unknown: too little was seen", colour: "#8672c9" },
  { name: "Frontier: beside unseen ground", colour: "#d9b85c" },
];

/** Red, green and blue, from 0 to 255. @param {string} colour As #rrggbb. */
export function channels(colour) {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}
