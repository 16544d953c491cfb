// A 3D map: a column for each patch of its surface, drawn with WebGL and picked by the mouse.

/** @import {Camera} from "./camera.js" */
/** @import {MapData, Path} from "./types.js" */
import { decodeBytes } from "./api.js";
import { into, outOf } from "./camera.js";
import { GROUND, channels } from "./colours.js";

/** The numbers of one patch, in the grid's own frame. */
const PATCH = { x: 0, y: 1, z: 2, bottom: 3, riseX: 4, riseY: 5, kind: 6, length: 7 };

/** A path is laid over the ground as a row of small tiles. */
const RIBBON = { width: 0.14, leastPixels: 3, lift: 0.08, kind: GROUND.length };

/** A deck that was seen only from above is drawn this thick. */
const THINNEST_M = 0.18;

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec4 corner; // x and y from -0.5 to 0.5, whether on top, and the light on its face
layout(location = 1) in vec4 place;  // x, y, z and bottom
layout(location = 2) in vec3 slope;  // rise along x and y, and the kind
uniform mat4 view;
uniform vec2 facing, heights;
uniform float side, cut;
uniform vec3 palette[${GROUND.length + 1}];
out vec3 colour;
out vec3 within;

const vec3 CONCRETE = vec3(0.42, 0.48, 0.6), SUN = normalize(vec3(-0.5, -0.35, 0.8));

void main() {
  int kind = int(slope.z);
  bool isRibbon = kind == ${RIBBON.kind}, isCut = place.z > cut, isTop = corner.w == 1.0;
  vec2 offset = corner.xy * facing * side;
  float top = isCut ? cut : place.z + clamp(dot(slope.xy, offset), -side, side);
  float z = corner.z > 0.5 ? top : isRibbon ? top - 0.03 : min(place.w, top - ${THINNEST_M});
  gl_Position = place.w > cut ? vec4(2, 2, 2, 1) : view * vec4(place.xy + offset, z, 1);

  // Lower storeys are darker, which tells one from the next.
  float depth = mix(0.62, 1.08, clamp((z - heights.x) / max(min(cut, heights.y) - heights.x, 1.0), 0.0, 1.0));
  float sun = 0.25 + 0.94 * max(dot(normalize(vec3(-slope.xy, 1)), SUN), 0.0);
  colour = isRibbon ? palette[kind] : depth * (isTop && !isCut ? palette[kind] * sun : CONCRETE * corner.w);
  within = vec3(corner.xy, isTop && !isRibbon);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision mediump float;
in vec3 colour;
in vec3 within;
out vec4 pixel;

void main() {
  vec2 step = fwidth(within.xy), pixelsIn = (0.5 - abs(within.xy)) / step;
  float seam = (1.0 - min(min(pixelsIn.x, pixelsIn.y), 1.0)) * (1.0 - smoothstep(0.12, 0.3, max(step.x, step.y)));
  pixel = vec4(colour * (1.0 - 0.16 * clamp(seam, 0.0, 1.0) * within.z), 1);
}`;

/** The top of a column, and the two sides that can face the camera, as triangles. */
const COLUMN = [
  { light: 1, corners: [[-1, -1, 1], [1, -1, 1], [1, 1, 1], [-1, 1, 1]] },
  { light: 0.8, corners: [[1, -1, 0], [1, 1, 0], [1, 1, 1], [1, -1, 1]] },
  { light: 0.58, corners: [[-1, 1, 0], [1, 1, 0], [1, 1, 1], [-1, 1, 1]] },
].flatMap(({ light, corners }) =>
  [0, 1, 2, 0, 2, 3].flatMap((at) => [corners[at][0] / 2, corners[at][1] / 2, corners[at][2], light]),
);

/** The one WebGL context, with a buffer for the ground and one for paths. */
export class Painter {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    const gl = canvas.getContext("webgl2");
    if (!gl) throw new Error("a 3D map needs WebGL 2, which this browser does not offer");
    this.gl = gl;
    this.program = gl.createProgram();
    for (const [type, source] of /** @type {const} */ ([[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]])) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(type));
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    gl.enable(gl.DEPTH_TEST);
    this.fill(gl.createBuffer(), new Float32Array(COLUMN));
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    for (const attribute of [0, 1, 2]) {
      gl.enableVertexAttribArray(attribute);
      gl.vertexAttribDivisor(attribute, Number(attribute > 0));
    }
    this.ground = gl.createBuffer();
    this.ribbon = gl.createBuffer();
  }

  /** @param {WebGLBuffer} buffer @param {Float32Array} numbers */
  fill(buffer, numbers) {
    this.gl.bindBuffer(this.gl.ARRAY_BUFFER, buffer);
    this.gl.bufferData(this.gl.ARRAY_BUFFER, numbers, this.gl.STATIC_DRAW);
  }

  /** @param {string} name */
  uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }

  /** @param {WebGLBuffer} buffer @param {number} count @param {number} side */
  drawColumns(buffer, count, side) {
    const { gl } = this;
    const bytes = Float32Array.BYTES_PER_ELEMENT;
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.vertexAttribPointer(1, 4, gl.FLOAT, false, PATCH.length * bytes, 0);
    gl.vertexAttribPointer(2, 3, gl.FLOAT, false, PATCH.length * bytes, PATCH.riseX * bytes);
    gl.uniform1f(this.uniform("side"), side);
    gl.drawArraysInstanced(gl.TRIANGLES, 0, COLUMN.length / 4, count);
  }
}

export class Terrain {
  /** @param {MapData} map @param {Painter} painter */
  constructor(map, painter) {
    this.map = map;
    this.painter = painter;
    this.patches = new Float32Array(decodeBytes(map.surface ?? "").buffer);
    let [lowest, highest] = [Infinity, -Infinity];
    for (let at = PATCH.z; at < this.patches.length; at += PATCH.length) {
      lowest = Math.min(lowest, this.patches[at]);
      highest = Math.max(highest, this.patches[at]);
    }
    /** Heights in the map frame. Nothing above the cut is shown or picked. */
    this.lowest = map.origin.z + (this.patches.length ? lowest : 0);
    this.highest = map.origin.z + (this.patches.length ? highest : 0);
    this.cut = Infinity;
    painter.fill(painter.ground, this.patches);

    /** Patches come cell by cell. Those of cell c start at first[c], and end at first[c + 1]. */
    this.first = new Uint32Array(map.width * map.height + 1);
    for (let at = 0; at < this.patches.length; at += PATCH.length) {
      this.first[this.cellAt(this.patches[at + PATCH.x], this.patches[at + PATCH.y]) + 1] += PATCH.length;
    }
    for (let cell = 1; cell < this.first.length; cell++) this.first[cell] += this.first[cell - 1];
  }

  /** -1 off the map. @param {number} x @param {number} y In the grid's frame. */
  cellAt(x, y) {
    const { width, height, resolution } = this.map;
    const [column, row] = [Math.floor(x / resolution), Math.floor(y / resolution)];
    return column >= 0 && column < width && row >= 0 && row < height ? row * width + column : -1;
  }

  /** From the grid's frame to WebGL's cube, by columns. @param {Camera} camera */
  viewFrom(camera) {
    const { origin, width, height, resolution } = this.map;
    const frame = camera.frameOf(origin);
    const [across, down] = [2 / camera.width, -2 / camera.height];
    const range = 2 * (Math.hypot(width, height) * resolution + Math.abs(this.highest - origin.z) + Math.abs(this.lowest - origin.z));
    const turn = origin.yaw - camera.yaw;
    const level = Math.cos(camera.pitch);
    return [
      [frame.a * across, frame.b * down, (Math.sin(turn) * level) / range, 0],
      [frame.c * across, frame.d * down, (Math.cos(turn) * level) / range, 0],
      [0, -level * camera.scale * down, -Math.sin(camera.pitch) / range, 0],
      [frame.e * across - 1, frame.f * down + 1, 0, 1],
    ].flat();
  }

  /** @param {Camera} camera @param {{path: Path, colour: string}[]} ribbons */
  draw(camera, ribbons) {
    const { painter, map } = this;
    const { gl } = painter;
    const view = this.viewFrom(camera);
    /** @param {string} colour */
    const usePalette = (colour) => {
      const colours = [...GROUND.map((kind) => kind.colour), colour];
      gl.uniform3fv(painter.uniform("palette"), colours.flatMap(channels).map((value) => value / 255));
    };
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix4fv(painter.uniform("view"), false, view);
    gl.uniform2f(painter.uniform("facing"), view[2] > 0 ? -1 : 1, view[6] > 0 ? -1 : 1);
    gl.uniform2f(painter.uniform("heights"), this.lowest - map.origin.z, this.highest - map.origin.z);
    gl.uniform1f(painter.uniform("cut"), Math.min(this.cut, this.highest + 1) - map.origin.z);
    usePalette(GROUND[0].colour);
    painter.drawColumns(painter.ground, this.patches.length / PATCH.length, map.resolution);

    for (const { path, colour } of ribbons) {
      const tiles = path.flatMap(([x, y, , z]) => {
        const place = into(map.origin, { x, y });
        const height = z - map.origin.z + RIBBON.lift;
        return [place.x, place.y, height, height, 0, 0, RIBBON.kind];
      });
      usePalette(colour);
      painter.fill(painter.ribbon, new Float32Array(tiles));
      painter.drawColumns(painter.ribbon, path.length, Math.max(RIBBON.width, RIBBON.leastPixels / camera.scale));
    }
  }

  /**
   * Follows a pixel's ray down from the cut, half a cell at a time, to the first column that it meets.
   * @param {Camera} camera @param {number[]} pixel @param {number} floor The height at which to give up.
   * @returns {{x: number, y: number, z: number} | null} A place on top of that column.
   */
  pick(camera, pixel, floor = this.lowest - RIBBON.lift) {
    const { patches, first } = this;
    const { origin, resolution } = this.map;
    const [foot, above] = [0, 1].map((z) => into(origin, camera.unproject(pixel, origin.z + z)));
    const lean = { x: above.x - foot.x, y: above.y - foot.y };
    const fall = Math.min(resolution / 2 / Math.hypot(lean.x, lean.y), resolution);
    const cut = Math.min(this.cut, this.highest + RIBBON.lift) - origin.z;
    for (let high = cut; high > floor - origin.z; high -= fall) {
      const cell = this.cellAt(foot.x + lean.x * (high - fall / 2), foot.y + lean.y * (high - fall / 2));
      for (let at = first[cell + 1] - PATCH.length; cell >= 0 && at >= first[cell]; at -= PATCH.length) {
        const top = patches[at + PATCH.z];
        const bottom = Math.min(patches[at + PATCH.bottom], top - THINNEST_M);
        if (top < high - fall || bottom > high || patches[at + PATCH.bottom] > cut) continue;
        const z = Math.min(top, high);
        return { ...outOf(origin, foot.x + lean.x * z, foot.y + lean.y * z), z: origin.z + top };
      }
    }
    return null;
  }

  /** Whether a place is cut away, or lies behind something. @param {Camera} camera @param {number[]} place */
  hides(camera, [x, y, z]) {
    // So that what lies on a wall or on the ground is not hidden by that itself.
    const clearance = 2 * this.map.resolution;
    return z > this.cut || this.pick(camera, camera.project(x, y, z), z + clearance) !== null;
  }
}
