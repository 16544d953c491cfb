// The three canvases, and when each is drawn again. The map is dear and seldom changes; the figures
// over it are cheap and change all the time.

/** @import {MapData} from "./types.js" */
import { app, on } from "./app.js";
import { Camera, FROM_ABOVE, outOf } from "./camera.js";
import { byId, complain, setText } from "./dom.js";
import { drawFigures, drawSearches, shownPaths } from "./figures.js";
import { FlatMap } from "./flat.js";
import { Pen } from "./pen.js";
import { Painter, Terrain } from "./terrain.js";

const SLANT = { yaw: -0.5, pitch: 0.55 };

/** Where a flat map is slow to draw, as without a GPU, its last picture is moved along for a while. */
const SLOW_FRAME_MS = 30;
const FRAMES_STOOD_IN = 6;
const LONGEST_STAND_IN_MS = 1000;

export const camera = new Camera();

const canvases = {
  relief: byId("relief", HTMLCanvasElement),
  ground: byId("ground", HTMLCanvasElement),
  figures: byId("figures", HTMLCanvasElement),
};
const searches = document.createElement("canvas");
const cut = byId("cut-height", HTMLInputElement);

/** @type {FlatMap | Terrain | null} */
let scene = null;
/** @type {Painter | undefined} */
let painter;
let follows = false;
const due = { searches: false, map: false, figures: false };
const drawn = { frame: new DOMMatrix(), standsInUntil: 0 };

/** Blank, as large as the stage, and in units of its pixels. @param {HTMLCanvasElement} canvas */
function penFor(canvas) {
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.reset();
  context.scale(canvas.width / camera.width, canvas.height / camera.height);
  return new Pen(context, camera);
}

function drawScale() {
  const metres = 110 / camera.scale;
  const power = 10 ** Math.floor(Math.log10(metres));
  const length = power * ([5, 2].find((factor) => factor * power <= metres) ?? 1);
  setText("scale", `${Number(length.toPrecision(1))} m`);
  byId("scale").style.width = `${length * camera.scale}px`;
}

function drawMap() {
  const began = performance.now();
  if (due.searches) drawSearches(penFor(searches));
  const { context } = penFor(canvases.ground);
  if (scene instanceof Terrain) {
    scene.draw(camera, shownPaths());
  } else if (scene) {
    scene.draw(context, camera);
    if (app.answers.length) context.drawImage(searches, 0, 0, camera.width, camera.height);
    drawn.frame = camera.frameOf(scene.map.origin);
  }
  canvases.ground.style.transform = "";
  due.searches = due.map = false;
  // The browser does the real work after this function, and before the next frame.
  requestAnimationFrame(() => {
    const took = performance.now() - began;
    drawn.standsInUntil = took > SLOW_FRAME_MS ? began + Math.min(FRAMES_STOOD_IN * took, LONGEST_STAND_IN_MS) : 0;
  });
}

function drawFrame() {
  if (due.map && scene instanceof FlatMap && performance.now() < drawn.standsInUntil) {
    canvases.ground.style.transform = String(camera.frameOf(scene.map.origin).multiply(drawn.frame.inverse()));
  } else if (due.map) {
    drawMap();
  }
  drawScale();
  drawFigures(penFor(canvases.figures), scene instanceof Terrain ? scene : null);
  due.figures = false;
  if (due.map) redraw("map");
}

/** Has a layer drawn again in the next frame, with those above it. @param {keyof typeof due} layer */
export function redraw(layer) {
  if (!due.figures) requestAnimationFrame(drawFrame);
  due.searches ||= layer === "searches";
  due.map ||= layer !== "figures";
  due.figures = true;
}

export function cameraMoved() {
  redraw("searches");
}

export function hasRelief() {
  return scene instanceof Terrain;
}

/** The place on the map that a pixel shows, if any. @param {number[]} pixel */
export function pick(pixel) {
  return scene instanceof Terrain ? scene.pick(camera, pixel) : camera.unproject(pixel);
}

/** @param {boolean} isOn */
export function follow(isOn) {
  follows = isOn;
  byId("follow").ariaPressed = String(isOn);
}

export function showWholeMap() {
  if (!scene) return;
  const { origin, width, height, resolution } = scene.map;
  const heights = scene instanceof Terrain ? [scene.lowest, Math.min(scene.highest, scene.cut)] : [origin.z];
  const corners = [[0, 0], [width, 0], [width, height], [0, height]];
  // A 3D map is turned so that its longer side lies across the screen.
  const yaw = origin.yaw + SLANT.yaw + (height > width ? Math.PI / 2 : 0);
  Object.assign(camera, scene instanceof Terrain ? { ...SLANT, yaw } : { yaw: 0, pitch: FROM_ABOVE });
  camera.fit(heights.flatMap((z) => corners.map(([x, y]) => ({ ...outOf(origin, x * resolution, y * resolution), z }))));
  follow(false);
  cameraMoved();
}

function applyCut() {
  if (!(scene instanceof Terrain)) return;
  const isWhole = cut.valueAsNumber > scene.highest;
  scene.cut = isWhole ? Infinity : cut.valueAsNumber;
  setText("cut-text", isWhole ? "none" : `${scene.cut.toFixed(1)} m`);
  redraw("map");
}

/** @param {MapData} map */
function makeScene(map) {
  if (map.surface === null) return new FlatMap(map);
  const terrain = new Terrain(map, (painter ??= new Painter(canvases.relief)));
  const margin = 0.3;
  Object.assign(cut, { min: terrain.lowest + margin, max: terrain.highest + margin });
  cut.value = cut.max;
  return terrain;
}

function showMap() {
  const map = app.dump?.map ?? app.map;
  if (!map || map === scene?.map) return;
  const isSamePlace = scene?.map.width === map.width && scene.map.height === map.height && scene.map.origin.x === map.origin.x;
  try {
    scene = makeScene(map);
  } catch (problem) {
    scene = null;
    complain(problem);
  }
  for (const id of ["relief", "cut", "terrain-section"]) byId(id).hidden = !hasRelief();
  drawn.standsInUntil = 0;
  applyCut();
  if (!isSamePlace) showWholeMap();
  cameraMoved();
}

function keepUpWithRobot() {
  const { x, y, z = 0 } = app.state?.pose ?? camera.centre;
  if (!follows || app.dump || (x === camera.centre.x && y === camera.centre.y)) return;
  camera.centre = { x, y, z };
  cameraMoved();
}

function resize() {
  const stage = byId("stage");
  Object.assign(camera, { width: stage.clientWidth, height: stage.clientHeight });
  for (const canvas of [...Object.values(canvases), searches]) {
    canvas.width = Math.max(Math.round(camera.width * devicePixelRatio), 1);
    canvas.height = Math.max(Math.round(camera.height * devicePixelRatio), 1);
  }
  drawn.standsInUntil = 0;
  cameraMoved();
}

export function setUpStage() {
  resize();
  new ResizeObserver(resize).observe(byId("stage"));
  cut.oninput = applyCut;
  byId("fit").onclick = showWholeMap;
  byId("follow").onclick = () => follow(!follows);
  on("map dump", showMap);
  on("answers hidden", () => redraw("searches"));
  on("route", () => redraw(hasRelief() ? "map" : "figures"));
  on("state", keepUpWithRobot);
  on("state scan rollouts particles zones settings start via query aim draft selected", () => redraw("figures"));
}
