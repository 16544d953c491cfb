// A flat map and the costs over it. Cells are painted once, as they arrive, onto canvases of their
// own, so that panning and zooming only has to copy those.

/** @import {Camera} from "./camera.js" */
/** @import {MapData} from "./types.js" */
import { decodeRuns } from "./api.js";
import { app } from "./app.js";
import { COLOURS, channels } from "./colours.js";

const TILE_SIDE = 64;
const SHEET_SIDE = 1024;
const OCCUPIED = 100;
const COST = { padding: 253, lethal: 254 };
const UNKNOWN = 255;

/** @param {(value: number) => [string, number]} shade The colour and opacity of each value. */
function palette(shade) {
  const bytes = new Uint8ClampedArray(4 * 256);
  for (let value = 0; value < 256; value++) {
    const [colour, opacity] = shade(value);
    bytes.set([...channels(colour), 255 * opacity], 4 * value);
  }
  return new Uint32Array(bytes.buffer);
}

const MAP_PALETTE = palette((value) =>
  value === UNKNOWN ? [COLOURS.wallFill, 0.6] : [COLOURS.wall, Math.min(value / OCCUPIED, 1)],
);
const COST_PALETTE = palette((value) => [
  COLOURS.costs,
  value === UNKNOWN ? 0 : value >= COST.padding ? 0.36 : 0.28 * (value / COST.padding) ** 0.8,
]);
const SENSED_PALETTE = palette((value) => [COLOURS.sensed, value ? 1 : 0]);

/** Cells as a picture of any size, made of sheets that a browser can cope with. */
class Raster {
  /** @type {Map<string, {x: number, y: number, context: CanvasRenderingContext2D}>} */
  sheets = new Map();

  /** @param {Uint32Array} colours */
  constructor(colours) {
    this.colours = colours;
  }

  /**
   * Paints a square, which lies within one sheet.
   * @param {number} x @param {number} y @param {number} side
   * @param {(row: number) => Uint8Array} rowOf
   */
  paint(x, y, side, rowOf) {
    const image = new ImageData(side, side);
    const pixels = new Uint32Array(image.data.buffer);
    for (let row = 0; row < side; row++) {
      const values = rowOf(row);
      for (let i = 0; i < values.length; i++) pixels[row * side + i] = this.colours[values[i]];
    }
    const corner = { x: x - (x % SHEET_SIDE), y: y - (y % SHEET_SIDE) };
    const key = `${corner.x} ${corner.y}`;
    if (!this.sheets.has(key) && pixels.some((pixel) => pixel >>> 24)) {
      const canvas = Object.assign(document.createElement("canvas"), { width: SHEET_SIDE, height: SHEET_SIDE });
      this.sheets.set(key, { ...corner, context: /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")) });
    }
    this.sheets.get(key)?.context.putImageData(image, x - corner.x, y - corner.y);
  }

  /** @param {CanvasRenderingContext2D} context In units of cells. */
  draw(context) {
    for (const sheet of this.sheets.values()) context.drawImage(sheet.context.canvas, sheet.x, sheet.y);
  }
}

const live = { revision: 0, costs: new Raster(COST_PALETTE), sensed: new Raster(SENSED_PALETTE) };

/** @param {number} revision Of the map that the next costs belong to. */
export function forgetCosts(revision = 0) {
  live.revision = revision;
  live.costs.sheets.clear();
  live.sensed.sheets.clear();
}

/** @param {{map_revision: number, tiles: {x: number, y: number, costs: string, sensed: string}[]}} news */
export function takeCosts(news) {
  if (news.map_revision !== live.revision) forgetCosts(news.map_revision);
  for (const tile of news.tiles) {
    for (const plane of /** @type {const} */ (["costs", "sensed"])) {
      const values = decodeRuns(tile[plane], TILE_SIDE * TILE_SIDE);
      live[plane].paint(tile.x, tile.y, TILE_SIDE, (row) => values.subarray(row * TILE_SIDE, (row + 1) * TILE_SIDE));
    }
  }
}

export class FlatMap {
  cells = new Raster(MAP_PALETTE);

  /** @param {MapData} map */
  constructor(map) {
    this.map = map;
    const { width, height } = map;
    const values = map.cells === null ? null : decodeRuns(map.cells, width * height);
    for (let y = 0; values && y < height; y += SHEET_SIDE) {
      for (let x = 0; x < width; x += SHEET_SIDE) {
        const end = Math.min(x + SHEET_SIDE, width);
        this.cells.paint(x, y, SHEET_SIDE, (row) => values.subarray((y + row) * width + x, (y + row) * width + end));
      }
    }
  }

  /** @param {CanvasRenderingContext2D} context @param {Camera} camera */
  draw(context, camera) {
    const { map } = this;
    const grid = camera.frameOf(map.origin, map.resolution);
    const pixelsACell = camera.scale * map.resolution;
    const isLive = map.revision === live.revision;
    context.save();
    context.transform(grid.a, grid.b, grid.c, grid.d, grid.e, grid.f);
    context.fillStyle = COLOURS.floor;
    context.fillRect(0, 0, map.width, map.height);
    context.strokeStyle = COLOURS.edge;
    context.lineWidth = 2 / pixelsACell;
    context.strokeRect(0, 0, map.width, map.height);
    // Shrunk, a thin wall must be averaged in and not skipped. Enlarged, a cell is a crisp square.
    context.imageSmoothingQuality = pixelsACell < 0.6 ? "medium" : "low";
    if (isLive && !app.hidden.has("costs")) live.costs.draw(context);
    context.imageSmoothingEnabled = pixelsACell < 3;
    this.cells.draw(context);
    if (isLive && !app.hidden.has("sensed")) live.sensed.draw(context);
    context.restore();
    this.drawShapes(context, camera);
  }

  /** @param {CanvasRenderingContext2D} context @param {Camera} camera */
  drawShapes(context, camera) {
    context.fillStyle = COLOURS.wallFill;
    context.strokeStyle = COLOURS.wall;
    context.lineWidth = 1.25;
    context.lineJoin = "round";
    for (const outline of this.map.obstacles) {
      context.beginPath();
      for (const [x, y] of outline) context.lineTo(...camera.project(x, y));
      context.closePath();
      context.fill();
      context.stroke();
    }
    context.beginPath();
    for (const [x, y, radius] of this.map.circles) {
      const [column, row] = camera.project(x, y);
      const pixels = Math.max(radius * camera.scale, 0.5);
      context.moveTo(column + pixels, row);
      context.arc(column, row, pixels, 0, 2 * Math.PI);
    }
    context.fill();
    context.stroke();
  }
}
