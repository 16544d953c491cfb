// The controls, the chart and the figures beside the scene.
"use strict";

const PHASES = ["idle", "planning", "driving", "recovering", "paused", "arrived", "failed"];

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const slider = /** @type {HTMLInputElement} */ (byId("time"));
const follow = /** @type {HTMLInputElement} */ (byId("follow"));
const rate = /** @type {HTMLSelectElement} */ (byId("rate"));
const sceneCanvas = /** @type {HTMLCanvasElement} */ (byId("scene"));
const chartCanvas = /** @type {HTMLCanvasElement} */ (byId("chart"));

const duration = drive.moments.at(-1)?.time ?? 0;
const player = { time: 0, scene: -1, view: { x: 0, y: 0, span: 1 }, frameRequest: 0 };

/**
 * The index of the last moment that is not later than a time.
 * @param {number} time
 */
function momentAt(time) {
  let [low, high] = [0, drive.moments.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = drive.moments[middle].time <= time ? [middle, high] : [low, middle - 1];
  }
  return low;
}

function drawChart() {
  const pen = freshPen(chartCanvas);
  const [width, height] = [chartCanvas.clientWidth, chartCanvas.clientHeight / 2];
  const across = width / (duration || 1);
  /** @type {["speed" | "turn", string][]} */
  const rows = [["speed", "m/s"], ["turn", "rad/s"]];
  rows.forEach(([key, unit], row) => {
    const most = drive.moments.reduce((sofar, moment) => Math.max(sofar, ...moment[key].map(Math.abs)), 0.01);
    const middle = (row + 0.5) * height;
    pen.fillStyle = "#dde2e9";
    pen.fillRect(0, middle, width, 1);
    for (const [series, colour] of /** @type {const} */ ([[1, "#a9c4ee"], [0, "#1565d8"]])) {
      pen.strokeStyle = colour;
      const points = drive.moments.flatMap((moment) => [
        moment.time * across,
        middle - (0.45 * height * moment[key][series]) / most,
      ]);
      pen.stroke(lineThrough(points));
    }
    Object.assign(pen, { fillStyle: "#5b6675", font: "11px system-ui, sans-serif" });
    pen.fillText(`${key}, ±${most.toFixed(2)} ${unit}`, 4, middle + 0.4 * height);
  });
  pen.fillStyle = "#1d2530";
  pen.fillRect(Math.min(player.time * across, width - 1), 0, 1, 2 * height);
}

/** @param {Moment} moment */
function showFigures(moment) {
  const [x, y, yaw] = drive.scenes[moment.scene].map.origin;
  const place = upright(moment, moment.pose);
  const heading = Math.atan2(Math.sin(yaw + moment.pose[2]), Math.cos(yaw + moment.pose[2]));
  /** @type {(pair: number[], unit: string) => string} */
  const withCommand = ([measured, commanded], unit) =>
    `${Number(measured).toFixed(2)} ${unit} (told ${Number(commanded).toFixed(2)})`;
  byId("phase").textContent = PHASES[moment.phase] ?? "unknown";
  byId("pose").textContent = [x + place.x, y + place.y, heading].map((value) => value.toFixed(2)).join(", ");
  byId("speed").textContent = withCommand(moment.speed, "m/s");
  byId("turn").textContent = withCommand(moment.turn, "rad/s");
  byId("reason").textContent = moment.reason;
  byId("clock").textContent = `${player.time.toFixed(2)} s of ${duration.toFixed(2)}`;
  drive.notes.forEach(({ time }, i) => byId("notes").children[i].classList.toggle("later", time > player.time));
}

function show(time = player.time) {
  player.time = Math.max(0, Math.min(time, duration));
  slider.value = String(player.time);
  const index = momentAt(player.time);
  const moment = drive.moments[index];
  if (moment.scene !== player.scene) player.view = wholeView(sceneCanvas, moment);
  player.scene = moment.scene;
  if (follow.checked) Object.assign(player.view, upright(moment, moment.truth));
  drawScene(sceneCanvas, player.view, index);
  drawChart();
  showFigures(moment);
}

function fit() {
  player.scene = -1;
  show();
}

function pause() {
  cancelAnimationFrame(player.frameRequest);
  player.frameRequest = 0;
  byId("play").textContent = "Play";
}

function play() {
  if (player.time >= duration) player.time = 0;
  let last = performance.now();
  const advance = () => {
    const now = performance.now();
    show(player.time + (Number(rate.value) * (now - last)) / 1000);
    last = now;
    if (player.time < duration) player.frameRequest = requestAnimationFrame(advance);
    else pause();
  };
  player.frameRequest = requestAnimationFrame(advance);
  byId("play").textContent = "Pause";
}

/** @param {number} time */
function seek(time) {
  pause();
  show(time);
}

/** @param {KeyboardEvent} event */
function stepByKey(event) {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  seek(drive.moments[momentAt(player.time) + step]?.time ?? player.time);
}

/** @param {PointerEvent} event */
function pan(event) {
  if (event.buttons !== 1) return;
  const pixel = player.view.span / sceneCanvas.clientWidth;
  follow.checked = false;
  player.view.x -= event.movementX * pixel;
  player.view.y += event.movementY * pixel;
  show();
}

/** @param {WheelEvent} event */
function zoom(event) {
  event.preventDefault();
  player.view.span *= 1.2 ** Math.sign(event.deltaY);
  show();
}

function connectControls() {
  Object.assign(slider, { max: String(duration), step: "any" });
  slider.addEventListener("input", () => seek(Number(slider.value)));
  slider.addEventListener("keydown", stepByKey);
  sceneCanvas.addEventListener("pointermove", pan);
  sceneCanvas.addEventListener("wheel", zoom);
  follow.addEventListener("change", () => show());
  addEventListener("resize", fit);
  byId("play").addEventListener("click", () => (player.frameRequest ? pause() : play()));
  byId("fit").addEventListener("click", () => {
    follow.checked = false;
    fit();
  });
  for (const { time, text } of drive.notes) {
    const note = document.createElement("button");
    note.textContent = `${Number(time).toFixed(2)} s: ${text}`;
    note.addEventListener("click", () => seek(time));
    byId("notes").append(note);
  }
}

document.title = byId("title").textContent = `Wend drive: ${drive.title}`;
byId("outcome").textContent =
  `After ${duration.toFixed(1)} s and ${Number(drive.length).toFixed(2)} m: ${drive.outcome}.` +
  (drive.isWhole ? "" : " The recording is cut short here.");
if (drive.moments.length > 0) {
  connectControls();
  // A link may end in "#SECONDS", and then opens at rest there.
  const linkedTime = parseFloat(location.hash.slice(1));
  show(linkedTime || 0);
  if (Number.isNaN(linkedTime) && !matchMedia("(prefers-reduced-motion)").matches) play();
}
