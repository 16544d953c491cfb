// Draws things that have a place on the map, with lines that are as wide at any zoom.

/** @import {Camera} from "./camera.js" */
/** @import {Path, Pose, Robot} from "./types.js" */
import { outOf } from "./camera.js";
import { COLOURS } from "./colours.js";

/** @typedef {{colour: string, width?: number, opacity?: number, dashes?: number[]}} Stroke */

/** A robot that would be smaller than this on the screen gets a ring, so that it can be found. */
const LEAST_ROBOT_PIXELS = 9;

/** @type {Map<string, CanvasPattern | string>} */
const STRIPES = new Map();

/** @param {string} colour */
function stripeTile(colour) {
  const side = 9;
  const tile = new OffscreenCanvas(side, side);
  const context = Object.assign(/** @type {OffscreenCanvasRenderingContext2D} */ (tile.getContext("2d")), { fillStyle: colour });
  for (let at = 0; at < side; at++) context.fillRect(at, side - 1 - at, 1, 1);
  return tile;
}

export class Pen {
  /** @param {CanvasRenderingContext2D} context @param {Camera} camera */
  constructor(context, camera) {
    this.context = context;
    this.camera = camera;
  }

  /** @param {Path2D} shape @param {Stroke} stroke */
  stroke(shape, { colour, width = 1.5, opacity = 1, dashes = [] }) {
    const { context } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
    // Round ends are dear, and on a hairline nobody sees them.
    context.lineCap = width > 1 ? "round" : "butt";
    context.lineJoin = "round";
    context.setLineDash(dashes);
    context.stroke(shape);
  }

  /** @param {Path2D} shape @param {string} colour */
  fill(shape, colour, opacity = 1) {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: opacity }).fill(shape);
  }

  /** @param {number[][]} rows Of x and y, and perhaps yaw and z. */
  line(rows, isClosed = false) {
    const shape = new Path2D();
    for (const [x, y, , z] of rows) shape.lineTo(...this.camera.project(x, y, z));
    if (isClosed) shape.closePath();
    return shape;
  }

  /** @param {number[]} pixel @param {number} radius */
  disc([column, row], radius) {
    const shape = new Path2D();
    shape.arc(column, row, radius, 0, 2 * Math.PI);
    return shape;
  }

  /** @param {number[][]} points Of x, y and z. @param {string} colour @param {number} side */
  dots(points, colour, side, opacity = 1) {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: opacity });
    for (const [x, y, z] of points) {
      const [column, row] = this.camera.project(x, y, z);
      this.context.fillRect(column - side / 2, row - side / 2, side, side);
    }
  }

  /** One of no length is a dot. @param {number[]} ends @param {Stroke} stroke @param {number} [z] */
  segments(ends, stroke, z) {
    // A path with thousands of crossings takes far longer to draw than its parts do.
    const numbersAPath = 4 * 32;
    const points = [];
    for (let first = 0; first < ends.length; first += numbersAPath) {
      const shape = new Path2D();
      for (let at = first; at < Math.min(first + numbersAPath, ends.length); at += 4) {
        const [x, y, endX, endY] = ends.slice(at, at + 4);
        if (x === endX && y === endY) points.push(z === undefined ? [x, y] : [x, y, z]);
        shape.moveTo(...this.camera.project(x, y, z));
        shape.lineTo(...this.camera.project(endX, endY, z));
      }
      this.stroke(shape, stroke);
    }
    this.dots(points, stroke.colour, 1.5, stroke.opacity);
  }

  /** A glowing line, in another colour where the robot reverses. @param {Path} path @param {string} colour */
  path(path, colour) {
    const reverse = new Path2D();
    for (let i = 1; i < path.length; i++) {
      const [[x, y, yaw, z], [nextX, nextY, , nextZ]] = [path[i - 1], path[i]];
      const step = Math.hypot(nextX - x, nextY - y);
      if (step > 0.005 && (nextX - x) * Math.cos(yaw) + (nextY - y) * Math.sin(yaw) < -0.7 * step) {
        reverse.moveTo(...this.camera.project(x, y, z));
        reverse.lineTo(...this.camera.project(nextX, nextY, nextZ));
      }
    }
    const whole = this.line(path);
    this.stroke(whole, { colour, width: 10, opacity: 0.16 });
    this.stroke(whole, { colour, width: 3 });
    this.stroke(reverse, { colour: COLOURS.reverse, width: 3 });
  }

  /** The robot's outline, and an arrowhead inside it. @param {Robot} robot @param {Pose} pose */
  body(robot, pose) {
    const sides = 24;
    const [centreX, centreY, radius] = robot.disc ?? [0, 0, 0];
    const corners = robot.disc
      ? Array.from({ length: sides }, (_, i) => (2 * Math.PI * i) / sides).map((angle) => [
          centreX + radius * Math.cos(angle),
          centreY + radius * Math.sin(angle),
        ])
      : robot.footprint;
    const xs = corners.map(([x]) => x);
    const [back, front] = [Math.min(...xs), Math.max(...xs)];
    const size = 0.55 * Math.min(Math.max(...corners.map(([, y]) => Math.abs(y))), (front - back) / 2);
    const middle = (front + back) / 2;
    const arrow = [[middle + 1.2 * size, 0], [middle - size, size], [middle - size / 2, 0], [middle - size, -size]];
    /** @param {number[][]} points */
    const placed = (points) =>
      this.line(points.map(([x, y]) => outOf(pose, x, y)).map(({ x, y }) => [x, y, 0, pose.z ?? this.camera.centre.z]), true);
    return { outline: placed(corners), arrow: placed(arrow), isTiny: (front - back) * this.camera.scale < LEAST_ROBOT_PIXELS };
  }

  /** @param {Robot} robot @param {Pose} pose */
  robot(robot, pose) {
    const { outline, arrow, isTiny } = this.body(robot, pose);
    this.stroke(outline, { colour: COLOURS.path, width: 10, opacity: 0.22 });
    this.fill(outline, COLOURS.robot);
    this.stroke(outline, { colour: COLOURS.robot, width: 2 });
    this.fill(arrow, COLOURS.shadow);
    if (isTiny) this.stroke(this.disc(this.camera.project(pose.x, pose.y, pose.z), 11), { colour: COLOURS.robot });
  }

  /** Where the robot is to stand. @param {Robot} robot @param {Pose} pose @param {string} colour @param {string} text */
  marker(robot, pose, colour, text) {
    const pixel = this.camera.project(pose.x, pose.y, pose.z);
    const { outline, arrow, isTiny } = this.body(robot, pose);
    if (pose.yaw === undefined || isTiny) {
      this.fill(this.disc(pixel, 9), colour, 0.2);
      this.stroke(this.disc(pixel, 9), { colour });
      this.fill(this.disc(pixel, 3), colour);
      const tip = outOf(pose, (pose.yaw === undefined ? 0 : 15) / this.camera.scale, 0);
      const z = pose.z ?? this.camera.centre.z;
      this.stroke(this.line([[pose.x, pose.y, 0, z], [tip.x, tip.y, 0, z]]), { colour, width: 2 });
    } else {
      this.fill(outline, COLOURS.shadow, 0.6);
      this.stroke(outline, { colour, width: 2 });
      this.fill(arrow, colour);
    }
    const reach = Math.max(...robot.footprint.map(([x, y]) => Math.hypot(x, y)), robot.disc?.[2] ?? 0);
    this.label(text, [pixel[0], pixel[1] - Math.max(reach * this.camera.scale, 10) - 14], colour);
  }

  /** @param {string} text @param {number[]} pixel Its middle. @param {string} colour */
  label(text, [column, row], colour) {
    const { context } = this;
    Object.assign(context, { font: "600 11px Inter, system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
    const width = context.measureText(text).width + 14;
    const plate = new Path2D();
    plate.roundRect(column - width / 2, row - 10, width, 20, 10);
    this.fill(plate, COLOURS.shadow, 0.85);
    Object.assign(context, { fillStyle: colour, globalAlpha: 1 }).fillText(text, column, row + 0.5);
  }

  /** @param {Path2D} shape @param {string} colour */
  hatch(shape, colour) {
    if (!STRIPES.has(colour)) STRIPES.set(colour, this.context.createPattern(stripeTile(colour), "repeat") ?? colour);
    Object.assign(this.context, { fillStyle: STRIPES.get(colour), globalAlpha: 0.5 }).fill(shape);
  }
}
