// Draws one moment of a drive. Places are in metres, in the local frame of the moment's map.
"use strict";

/**
 * @typedef {[number, number, number]} Pose
 * @typedef {{origin: Pose, cell_m: number, width: number, height: number, cells: string,
 *            shapes: string}} Scenery
 * @typedef {object} Moment
 * @property {number} time
 * @property {Pose} pose as the robot believes it
 * @property {Pose} truth
 * @property {[number, number]} speed measured, and commanded
 * @property {[number, number]} turn likewise
 * @property {number} phase
 * @property {string} reason
 * @property {number} scene an index, as the next two are; -1 for none
 * @property {number} route
 * @property {number} mission
 * @property {number[]} returns x and y of each, in centimetres
 * @typedef {object} Drive
 * @property {string} title
 * @property {string} outcome
 * @property {number} length
 * @property {boolean} isWhole
 * @property {{outline: number[], disc: [number, number, number]}} robot
 * @property {{map: Scenery, world: Scenery | null}[]} scenes
 * @property {number[][]} routes x and y of each point
 * @property {{pose: Pose, hasHeading: boolean}[][]} missions
 * @property {Moment[]} moments
 * @property {{time: number, text: string}[]} notes
 * @typedef {{x: number, y: number, span: number}} View its middle, and the metres that it spans
 * @typedef {CanvasRenderingContext2D} Pen
 */

/** @type {Drive} */
const drive = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** The opacity of each letter of a map's cells: free, unknown, eight heights, solid. */
const OPACITIES = [0, 45, 20, 40, 60, 80, 100, 120, 140, 160, 255];

/** Returns are bright for this long, and then stay faintly for as many moments as this. */
const FRESH_S = 0.25;
const REMEMBERED_MOMENTS = 200;

/** @type {Map<Scenery, {cells: HTMLCanvasElement, shapes: Path2D[]}>} */
const paintings = new Map();

/**
 * Sizes a canvas to its box and clears it. The pen works in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
function freshPen(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

/**
 * @param {Scenery} map
 * @param {string} colour
 */
function paint(map, colour) {
  const image = new ImageData(map.width, map.height);
  const pixels = new Uint32Array(image.data.buffer);
  let at = 0;
  for (const [, letter, count] of map.cells.matchAll(/([a-z])(\d+)/g)) {
    pixels.fill(OPACITIES[letter.charCodeAt(0) - "a".charCodeAt(0)] << 24, at, (at += Number(count)));
  }
  const cells = Object.assign(document.createElement("canvas"), { width: map.width, height: map.height });
  const pen = /** @type {Pen} */ (cells.getContext("2d"));
  pen.putImageData(image, 0, 0);
  Object.assign(pen, { globalCompositeOperation: "source-in", fillStyle: colour });
  pen.fillRect(0, 0, map.width, map.height);
  const painting = { cells, shapes: map.shapes.split("z").map((outline) => new Path2D(outline)) };
  paintings.set(map, painting);
  return painting;
}

/**
 * @param {Pen} pen
 * @param {Scenery} map
 * @param {Pose} origin of the frame that the pen is in
 * @param {string} colour
 */
function drawMap(pen, map, origin, colour) {
  const { cells, shapes } = paintings.get(map) ?? paint(map, colour);
  pen.save();
  pen.rotate(-origin[2]);
  pen.translate(map.origin[0] - origin[0], map.origin[1] - origin[1]);
  pen.rotate(map.origin[2]);
  const { a, b } = pen.getTransform();
  pen.imageSmoothingEnabled = Math.hypot(a, b) * map.cell_m < 1;
  pen.drawImage(cells, 0, 0, map.width * map.cell_m, map.height * map.cell_m);
  pen.fillStyle = colour;
  for (const shape of shapes) pen.fill(shape);
  pen.restore();
}

/** @param {number[]} points x and y of each */
function lineThrough(points) {
  const line = new Path2D();
  for (let i = 0; i < points.length; i += 2) line.lineTo(points[i], points[i + 1]);
  return line;
}

/**
 * The robot's outline at a pose, with a stroke for its heading if it has one.
 * @param {Pose} pose
 * @param {number} pixel
 */
function bodyAt([x, y, yaw], pixel, hasHeading = true) {
  const { outline, disc } = drive.robot;
  const body = lineThrough(hasHeading ? outline : []);
  const radius = Math.max(disc[2], 5 * pixel);
  if (!hasHeading) body.arc(0, 0, radius, 0, 2 * Math.PI);
  else if (outline.length === 0) body.arc(disc[0], disc[1], radius, 0, 2 * Math.PI);
  body.closePath();
  if (hasHeading) {
    body.moveTo(0, 0);
    body.lineTo(Math.max(disc[0] + radius, ...outline.filter((_, i) => i % 2 === 0)), 0);
  }
  const placed = new Path2D();
  placed.addPath(body, new DOMMatrix().translate(x, y).rotate((yaw * 180) / Math.PI));
  return placed;
}

/**
 * @param {Pen} pen
 * @param {Moment[]} past
 * @param {number} pixel
 */
function drawReturns(pen, past, pixel) {
  const now = past[past.length - 1].time;
  for (const { time, returns } of past.slice(-REMEMBERED_MOMENTS)) {
    const isFresh = time > now - FRESH_S;
    const size = (isFresh ? 3 : 2) * pixel;
    pen.fillStyle = isFresh ? "#e8590c" : "#f3c3a6";
    for (let i = 0; i < returns.length; i += 2) {
      pen.fillRect(returns[i] / 100 - size / 2, returns[i + 1] / 100 - size / 2, size, size);
    }
  }
}

/**
 * A place, with the axes turned upright as in the map frame.
 * @param {Moment} moment
 * @param {number[]} place
 */
function upright(moment, [x, y]) {
  const yaw = drive.scenes[moment.scene].map.origin[2];
  return { x: x * Math.cos(yaw) - y * Math.sin(yaw), y: x * Math.sin(yaw) + y * Math.cos(yaw) };
}

/**
 * The view that holds the track and the goals on a moment's map.
 * @param {HTMLCanvasElement} canvas
 * @param {Moment} moment
 * @returns {View}
 */
function wholeView(canvas, moment) {
  const marginMetres = 5;
  const places = drive.moments
    .filter(({ scene }) => scene === moment.scene)
    .flatMap(({ truth, mission }) => [truth, ...(drive.missions[mission] ?? []).map(({ pose }) => pose)])
    .map((place) => upright(moment, place));
  const [across, up] = [places.map(({ x }) => x), places.map(({ y }) => y)].map((values) => {
    const least = values.reduce((a, b) => Math.min(a, b));
    const most = values.reduce((a, b) => Math.max(a, b));
    return { middle: (least + most) / 2, span: 1.1 * (most - least) + marginMetres };
  });
  const span = Math.max(across.span, (up.span * canvas.clientWidth) / canvas.clientHeight);
  return { x: across.middle, y: up.middle, span };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {View} view
 * @param {number} index of the moment
 */
function drawScene(canvas, view, index) {
  const moment = drive.moments[index];
  const past = drive.moments.slice(0, index + 1).filter(({ scene }) => scene === moment.scene);
  const { map, world } = drive.scenes[moment.scene];
  const pen = freshPen(canvas);
  const pixel = view.span / canvas.clientWidth;
  pen.fillStyle = "#d5d9de";
  pen.fillRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  pen.translate(canvas.clientWidth / 2, canvas.clientHeight / 2);
  pen.scale(1 / pixel, -1 / pixel);
  pen.translate(-view.x, -view.y);
  pen.rotate(map.origin[2]);

  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, map.width * map.cell_m, map.height * map.cell_m);
  if (world) drawMap(pen, world, map.origin, "#8a5cd0");
  drawMap(pen, map, map.origin, "#2b3440");
  drawReturns(pen, past, pixel);

  Object.assign(pen, { lineWidth: 2 * pixel, lineJoin: "round", strokeStyle: "#1565d8" });
  pen.stroke(lineThrough(drive.routes[moment.route] ?? []));
  pen.strokeStyle = "#13a05a";
  pen.stroke(lineThrough(past.flatMap(({ truth }) => truth.slice(0, 2))));
  pen.strokeStyle = "#d8293c";
  for (const goal of drive.missions[moment.mission] ?? []) pen.stroke(bodyAt(goal.pose, pixel, goal.hasHeading));

  Object.assign(pen, { fillStyle: "#ffd43b", strokeStyle: "#1d2530", lineWidth: 1.5 * pixel });
  pen.fill(bodyAt(moment.truth, pixel));
  pen.stroke(bodyAt(moment.truth, pixel));
  pen.setLineDash([4 * pixel, 3 * pixel]);
  pen.stroke(bodyAt(moment.pose, pixel));
}
