// One orthographic view for flat and 3D maps alike: a flat map is simply seen from straight above.

/** @import {Pose} from "./types.js" */

export const FROM_ABOVE = Math.PI / 2;
const LOWEST_PITCH = 0.12;
const SCALES = { least: 0.02, most: 2000 };

/** What the tools and the footer cover, in pixels. */
const MARGIN = { left: 76, right: 24, top: 64, bottom: 48 };

/** @param {number} value @param {number} low @param {number} high */
function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

export class Camera {
  /** The place in the middle of the screen. */
  centre = { x: 0, y: 0, z: 0 };
  /** Pixels a metre. */
  scale = 20;
  yaw = 0;
  pitch = FROM_ABOVE;
  width = 1;
  height = 1;

  /** Pixels from the top left. @param {number} x @param {number} y @returns {[number, number]} */
  project(x, y, z = this.centre.z) {
    const east = x - this.centre.x;
    const north = y - this.centre.y;
    const right = east * Math.cos(this.yaw) + north * Math.sin(this.yaw);
    const away = north * Math.cos(this.yaw) - east * Math.sin(this.yaw);
    const up = away * Math.sin(this.pitch) + (z - this.centre.z) * Math.cos(this.pitch);
    return [this.width / 2 + right * this.scale, this.height / 2 - up * this.scale];
  }

  /** The place at height `z` that a pixel shows. @param {number[]} pixel */
  unproject([column, row], z = this.centre.z) {
    const right = (column - this.width / 2) / this.scale;
    const up = (this.height / 2 - row) / this.scale;
    const away = (up - (z - this.centre.z) * Math.cos(this.pitch)) / Math.sin(this.pitch);
    return {
      x: this.centre.x + right * Math.cos(this.yaw) - away * Math.sin(this.yaw),
      y: this.centre.y + right * Math.sin(this.yaw) + away * Math.cos(this.yaw),
      z,
    };
  }

  /** From a pose's own frame, in units of `size` metres, to pixels. @param {Pose} pose */
  frameOf(pose, size = 1) {
    const turn = (pose.yaw ?? 0) - this.yaw;
    const cos = Math.cos(turn) * this.scale * size;
    const sin = Math.sin(turn) * this.scale * size;
    const tilt = Math.sin(this.pitch);
    return new DOMMatrix([cos, -sin * tilt, -sin, -cos * tilt, ...this.project(pose.x, pose.y, pose.z)]);
  }

  /** Moves the map by some pixels. @param {number} right @param {number} down */
  pan(right, down) {
    const [across, along] = [right / this.scale, down / this.scale];
    const away = along * Math.sin(this.pitch);
    this.centre.x -= across * Math.cos(this.yaw) + away * Math.sin(this.yaw);
    this.centre.y += away * Math.cos(this.yaw) - across * Math.sin(this.yaw);
    this.centre.z += along * Math.cos(this.pitch);
  }

  /** What lies under the pixel stays there. @param {number} factor @param {number[]} pixel */
  zoom(factor, pixel) {
    const fixed = this.unproject(pixel);
    this.scale = clamp(this.scale * factor, SCALES.least, SCALES.most);
    const [column, row] = this.project(fixed.x, fixed.y, fixed.z);
    this.pan(pixel[0] - column, pixel[1] - row);
  }

  /** @param {number} right @param {number} down */
  orbit(right, down) {
    const radiansAPixel = 0.006;
    this.yaw -= right * radiansAPixel;
    this.pitch = clamp(this.pitch + down * radiansAPixel, LOWEST_PITCH, FROM_ABOVE);
  }

  /** Shows all of some places, as large as will fit. @param {Required<Omit<Pose, "yaw">>[]} places */
  fit(places) {
    /** @param {"x" | "y" | "z"} axis */
    const mean = (axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length;
    this.centre = { x: mean("x"), y: mean("y"), z: mean("z") };
    const pixels = places.map(({ x, y, z }) => this.project(x, y, z));
    const [across, along] = [0, 1].map((axis) => {
      const values = pixels.map((pixel) => pixel[axis]);
      return Math.max(...values) - Math.min(...values);
    });
    const room = Math.min(
      (this.width - MARGIN.left - MARGIN.right) / across,
      (this.height - MARGIN.top - MARGIN.bottom) / along,
    );
    this.scale = clamp(this.scale * room, SCALES.least, SCALES.most);
    this.pan((MARGIN.left - MARGIN.right) / 2, (MARGIN.top - MARGIN.bottom) / 2);
  }
}

/** A point of a pose's own frame, in the map's. @param {Pose} pose @param {number} x @param {number} y */
export function outOf(pose, x, y) {
  const [cos, sin] = [Math.cos(pose.yaw ?? 0), Math.sin(pose.yaw ?? 0)];
  return { x: pose.x + x * cos - y * sin, y: pose.y + x * sin + y * cos };
}

/** The reverse. @param {Pose} pose @param {{x: number, y: number}} point */
export function into(pose, point) {
  return outOf({ x: 0, y: 0, yaw: -(pose.yaw ?? 0) }, point.x - pose.x, point.y - pose.y);
}
