// Each case's paths over its map.
"use strict";

const STEPS_PER_METRE = 1000;
const PICTURE = { width: 800, height: 520 };

/** Greys by letter: free, unknown, eight heights, solid. */
const SHADES = [255, 218, 240, 226, 212, 196, 180, 162, 144, 124, 60];

/** @type {Map<Scenery, HTMLCanvasElement>} */
const paintedCells = new Map();

/** @param {HTMLCanvasElement} canvas */
function penOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/** @param {Scenery} map */
function paintCells(map) {
  const image = new ImageData(map.width, map.height);
  const pixels = new Uint32Array(image.data.buffer);
  let at = 0;
  for (const [, letter, count] of map.cells.matchAll(/([a-z])(\d+)/g)) {
    const grey = SHADES[letter.charCodeAt(0) - "a".charCodeAt(0)];
    pixels.fill(0xff000000 + grey * 0x010101, at, (at += Number(count)));
  }
  const canvas = Object.assign(element("canvas", ""), { width: map.width, height: map.height });
  penOf(canvas).putImageData(image, 0, 0);
  paintedCells.set(map, canvas);
  return canvas;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Scenery} map
 */
function drawMap(pen, map) {
  pen.save();
  pen.rotate(map.origin[2]);
  pen.scale(STEPS_PER_METRE, STEPS_PER_METRE);
  const { a, b } = pen.getTransform();
  pen.imageSmoothingEnabled = Math.hypot(a, b) * map.cell_m < 1;
  const cells = paintedCells.get(map) ?? paintCells(map);
  pen.drawImage(cells, 0, 0, map.width * map.cell_m, map.height * map.cell_m);
  pen.fillStyle = "#3c3c3c";
  // One at a time, since shapes that overlap and wind opposite ways would cancel.
  for (const outline of map.shapes.split("z")) pen.fill(new Path2D(outline));
  pen.restore();
}

/**
 * Fits the view round the ends and the paths, with y up.
 * @param {CanvasRenderingContext2D} pen
 * @param {Case} query
 * @returns {number} the size of a pixel
 */
function frame(pen, query) {
  const numbers = [query.start[0], query.start[1], query.goal[0], query.goal[1]].concat(...query.paths);
  const [x, y] = [0, 1].map((axis) => {
    const values = numbers.filter((_, i) => i % 2 === axis);
    const least = values.reduce((a, b) => Math.min(a, b));
    const most = values.reduce((a, b) => Math.max(a, b));
    return { middle: (least + most) / 2, span: 1.15 * (most - least) + 3 * STEPS_PER_METRE };
  });
  const pixel = Math.max(x.span / PICTURE.width, y.span / PICTURE.height);
  pen.translate(PICTURE.width / 2, PICTURE.height / 2);
  pen.scale(1 / pixel, -1 / pixel);
  pen.translate(-x.middle, -y.middle);
  return pixel;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {End} end
 * @param {number} pixel
 * @param {string} fill
 */
function drawEnd(pen, [x, y, yaw], pixel, fill) {
  Object.assign(pen, { strokeStyle: "#111", fillStyle: fill, lineWidth: 3 * pixel, globalAlpha: 1 });
  if (yaw !== null) {
    pen.stroke(new Path2D(`M${x} ${y}l${26 * pixel * Math.cos(yaw)} ${26 * pixel * Math.sin(yaw)}`));
  }
  pen.beginPath();
  pen.arc(x, y, 8 * pixel, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

/**
 * @param {Case} query
 * @param {Scenery} map
 */
function drawCase(query, map) {
  const canvas = Object.assign(element("canvas", ""), PICTURE);
  const pen = penOf(canvas);
  pen.fillStyle = "#dadada";
  pen.fillRect(0, 0, PICTURE.width, PICTURE.height);
  const pixel = frame(pen, query);
  drawMap(pen, map);
  Object.assign(pen, { lineWidth: 4 * pixel, lineJoin: "round", globalAlpha: 0.85 });
  query.paths.forEach((path, contender) => {
    pen.strokeStyle = colourOf(contender);
    if (path.length > 0) pen.stroke(new Path2D(`M${path.join(" ")}`));
  });
  drawEnd(pen, query.start, pixel, "#fff");
  drawEnd(pen, query.goal, pixel, "#111");
  return canvas;
}
