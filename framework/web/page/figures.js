// All that is drawn over the map: searches, zones, paths, what the robot senses, and the robot.

/** @import {Pen} from "./pen.js" */
/** @import {Terrain} from "./terrain.js" */
/** @import {Pose, Robot, Zone} from "./types.js" */
import { app } from "./app.js";
import { ANSWER_COLOURS, COLOURS, SEARCH_COLOURS, ZONES } from "./colours.js";
import { shownZones } from "./zones.js";

/** @param {string} overlay */
const shows = (overlay) => !app.hidden.has(overlay);

/** @param {number} answer @param {number} part */
export function searchColour(answer, part) {
  return SEARCH_COLOURS[answer][part % SEARCH_COLOURS[answer].length];
}

/** The planners' own drawings, which are large and seldom change. @param {Pen} pen */
export function drawSearches(pen) {
  if (!shows("search")) return;
  app.answers.forEach(({ drawing = [] }, answer) => {
    drawing.forEach(({ segments }, part) => {
      const opacity = Math.min(Math.max(40 / Math.sqrt(segments.length), 0.25), 0.6);
      pen.segments(segments, { colour: searchColour(answer, part), width: 1, opacity });
    });
  });
}

/** The paths to show, the topmost last. */
export function shownPaths() {
  const answers = app.answers.map(({ path = [] }, i) => ({ path, colour: ANSWER_COLOURS[i] })).reverse();
  return shows("path") ? [...answers, { path: app.dump ? [] : app.route, colour: COLOURS.path }] : [];
}

/** @param {Pen} pen @param {Zone} zone @param {boolean} isSelected */
function drawZone(pen, { kind, outline, max_speed }, isSelected) {
  const { colour } = ZONES[kind];
  const shape = pen.line(outline, true);
  const pixels = outline.map(([x, y]) => pen.camera.project(x, y));
  if (kind === "obstacle") pen.fill(shape, "#66779a");
  else pen.fill(shape, colour, kind === "region" ? 0.05 : 0.12);
  if (kind === "keepout") pen.hatch(shape, colour);
  pen.stroke(shape, { colour, dashes: kind === "region" || kind === "speed" ? [6, 5] : [] });
  const middle = [0, 1].map((axis) => pixels.reduce((sum, pixel) => sum + pixel[axis], 0) / pixels.length);
  if (max_speed) pen.label(`${max_speed} m/s`, middle, colour);
  for (const pixel of isSelected ? pixels : []) {
    pen.fill(pen.disc(pixel, 4.5), COLOURS.shadow);
    pen.stroke(pen.disc(pixel, 4.5), { colour, width: 2 });
  }
}

/** On a 3D map the paths lie on the ground, and here they only show through it. @param {Pen} pen @param {boolean} isFlat */
function drawPaths(pen, isFlat) {
  for (const { path, colour } of shownPaths()) {
    const passed = path === app.route ? (app.state?.route_index ?? 0) : 0;
    if (isFlat) {
      pen.stroke(pen.line(path.slice(0, passed + 1)), { colour, width: 2, opacity: 0.3 });
      pen.path(path.slice(passed), colour);
    } else {
      pen.stroke(pen.line(path), { colour, opacity: 0.5, dashes: [2, 5] });
    }
  }
}

/** @param {Pen} pen @param {Pose} pose @param {Terrain | null} terrain */
function drawSenses(pen, pose, terrain) {
  const returns = shows("scan") ? app.scan.filter((point) => !terrain?.hides(pen.camera, point)) : [];
  pen.dots(returns, COLOURS.scan, pen.camera.scale < 20 ? 1.75 : 2.5);
  for (const { segments } of shows("particles") ? app.particles : []) {
    pen.segments(segments, { colour: COLOURS.particles, width: 1, opacity: 0.6 }, pose.z);
  }
  for (const { name, segments } of shows("rollouts") ? app.rollouts : []) {
    const emphasis = name === "chosen" ? { width: 2 } : { width: 1, opacity: 0.4 };
    pen.segments(segments, { colour: COLOURS.rollouts, ...emphasis }, pose.z);
  }
}

/** @param {Pen} pen @param {Robot} robot @param {Pose[]} goals The last is the goal itself. */
function drawGoals(pen, robot, goals) {
  goals.forEach((pose, i) => pen.marker(robot, pose, COLOURS.goal, i + 1 < goals.length ? `${i + 1}` : "Goal"));
}

/** @param {Pen} pen @param {Robot} robot */
function drawIntentions(pen, robot) {
  const { query, start, via, aim } = app;
  const driven = app.state?.goals ?? [];
  if (start) pen.marker(robot, start, COLOURS.start, "Start");
  if (query && app.answers.length) drawGoals(pen, robot, [...query.via, query.goal]);
  drawGoals(pen, robot, driven);
  via.forEach((pose, i) => pen.marker(robot, pose, COLOURS.path, `${i + 1}`));
  if (aim) {
    const degrees = aim.yaw === undefined ? "Drag for a heading" : `${Math.round((aim.yaw * 180) / Math.PI)}°`;
    pen.marker(robot, aim, COLOURS.robot, degrees);
  }
}

/** Under a deck, it shows through as an outline. @param {Pen} pen @param {Robot} robot @param {Pose} pose @param {Terrain | null} terrain */
function drawRobot(pen, robot, pose, terrain) {
  if (terrain?.hides(pen.camera, [pose.x, pose.y, pose.z ?? 0])) pen.marker(robot, pose, COLOURS.robot, `Robot, at ${pose.z?.toFixed(1)} m`);
  else pen.robot(robot, pose);
}

/** @param {Pen} pen @param {Terrain | null} terrain */
export function drawFigures(pen, terrain) {
  const { dump, info, state } = app;
  if (dump) {
    drawPaths(pen, !terrain);
    pen.marker(dump.robot, dump.start, COLOURS.start, "Start");
    drawGoals(pen, dump.robot, dump.goals);
  } else if (info) {
    shownZones().forEach((zone, i) => drawZone(pen, zone, i === app.selected));
    if (app.draft) drawZone(pen, app.draft, true);
    drawPaths(pen, !terrain);
    if (state) drawSenses(pen, state.pose, terrain);
    drawIntentions(pen, info.robot);
    if (state && shows("footprint")) drawRobot(pen, info.robot, state.pose, terrain);
  }
}
