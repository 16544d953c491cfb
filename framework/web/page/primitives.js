// The motions that a lattice planner builds its paths from, drawn again as its parameters change.

/** @import {Path} from "./types.js" */
import { atLength, json } from "./api.js";
import { app, on } from "./app.js";
import { Camera, outOf } from "./camera.js";
import { COLOURS } from "./colours.js";
import { byId, complain, setText } from "./dom.js";
import { Pen } from "./pen.js";

/** @type {Record<string, string>} */
const KIND_COLOURS = { forward: COLOURS.path, reverse: COLOURS.reverse, lateral: COLOURS.particles, pivot: COLOURS.goal };
const SIZE = { width: 288, height: 216, margin: 14, arrowhead: 7 };

const canvas = byId("primitive-view", HTMLCanvasElement);
const heading = byId("primitive-heading", HTMLInputElement);

let lattice = { spacing: 0, headings: 0, primitives: /** @type {{kind: string, start_heading: number, path: Path}[]} */ ([]) };

/** @param {Pen} pen */
function drawSites(pen) {
  const count = Math.floor(SIZE.width / 2 / pen.camera.scale / lattice.spacing);
  const steps = count > 40 ? [] : Array.from({ length: 2 * count + 1 }, (_, i) => (i - count) * lattice.spacing);
  pen.dots(steps.flatMap((x) => steps.map((y) => [x, y])), COLOURS.edge, 2);
}

/** Its track, and an arrowhead for the heading that it ends in. @param {Pen} pen @param {string} kind @param {Path} path */
function drawPrimitive(pen, kind, path) {
  const head = SIZE.arrowhead / pen.camera.scale;
  const [x, y, yaw] = path[path.length - 1];
  // A turn on the spot has no track, so it gets a shaft to show.
  const tip = { ...outOf({ x, y, yaw }, kind === "pivot" ? 4 * head : 0, 0), yaw };
  const barbs = [[-head, head / 2.5], [0, 0], [-head, -head / 2.5]].map(([along, across]) => outOf(tip, along, across));
  const stroke = { colour: KIND_COLOURS[kind], opacity: 0.9 };
  pen.stroke(pen.line([...path, [tip.x, tip.y]]), stroke);
  pen.stroke(pen.line(barbs.map((barb) => [barb.x, barb.y])), stroke);
}

function draw() {
  const shown = lattice.primitives.filter((primitive) => primitive.start_heading === heading.valueAsNumber);
  const reach = lattice.primitives.reduce((most, { path }) => Math.max(most, ...path.map(([x, y]) => Math.hypot(x, y))), lattice.spacing);
  Object.assign(canvas, { width: SIZE.width * devicePixelRatio, height: SIZE.height * devicePixelRatio });
  const camera = Object.assign(new Camera(), { width: SIZE.width, height: SIZE.height, scale: (SIZE.height / 2 - SIZE.margin) / reach });
  const pen = new Pen(/** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")), camera);
  pen.context.scale(devicePixelRatio, devicePixelRatio);
  drawSites(pen);
  for (const { kind, path } of shown) drawPrimitive(pen, kind, path);
  setText("primitive-count", `${shown.length} of ${lattice.primitives.length}, on ${Number(lattice.spacing.toPrecision(3))} m`);
}

let fetchedFor = "";

async function refresh() {
  const subject = JSON.stringify([app.settings?.planner, app.map?.resolution]);
  if (!app.settings || !app.map || subject === fetchedFor) return;
  fetchedFor = subject;
  lattice = await json(atLength("GET", "primitives"));
  heading.max = String(lattice.headings - 1);
  byId("primitives").hidden = lattice.primitives.length === 0;
  if (lattice.primitives.length) draw();
}

export function setUpPrimitives() {
  heading.oninput = draw;
  on("settings map", () => refresh().catch(complain));
}
