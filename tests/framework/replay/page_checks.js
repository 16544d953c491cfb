// Runs at the end of a drive's page in a browser, and leaves its verdict in the title. The drive is
// the one in .ci/steps/replay-page.
"use strict";

(() => {
  /** @type {string[]} */
  const faults = [];
  /** @type {(what: string, holds: boolean) => void} */
  const check = (what, holds) => void (holds || faults.push(what));
  /** @type {(id: string) => any} */
  const part = (id) => document.getElementById(id);

  /** @param {number} time */
  function slideTo(time) {
    part("time").value = String(time);
    part("time").dispatchEvent(new Event("input"));
  }

  /**
   * How far across the scene the pixels of a colour lie on average, from 0 to 1; NaN without any.
   * @param {number} colour
   */
  function placeOf(colour) {
    const { width, height } = part("scene");
    const { data } = part("scene").getContext("2d").getImageData(0, 0, width, height);
    let [sum, count] = [0, 0];
    for (let i = 0; i < width * height; i++) {
      if (((data[4 * i] << 16) | (data[4 * i + 1] << 8) | data[4 * i + 2]) !== colour) continue;
      sum += (i % width) / width;
      count++;
    }
    return sum / count;
  }

  const [ROBOT, RETURNS, WALL, TRUE_WORLD] = [0xffd43b, 0xe8590c, 0x2b3440, 0x8a5cd0];
  check("names stay text", part("title").textContent.includes("<img src=x") && !document.images.length);
  check("it loads nothing else", performance.getEntriesByType("resource").length === 0);
  check("it tells the outcome", part("outcome").textContent.includes("arrived"));
  check("it starts to play", part("play").textContent === "Pause");

  slideTo(0);
  check("the slider stops the play", part("play").textContent === "Play");
  check("the robot starts on the left", placeOf(ROBOT) < 0.4);
  check("its pose is in the map frame", part("pose").textContent.startsWith("1000001.00, 2.00"));
  check("the map is drawn", placeOf(WALL) > 0);
  check("the true world is drawn, in the middle", Math.abs(placeOf(TRUE_WORLD) - 0.5) < 0.03);
  part("time").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
  check("an arrow key steps one cycle", part("clock").textContent.startsWith("0.05 s"));

  part("notes").firstChild.click();
  check("an event leads to its time", part("phase").textContent === "driving");
  check("sensor returns are drawn", placeOf(RETURNS) > 0);

  slideTo(1e6);
  check("the robot ends on the right", placeOf(ROBOT) > 0.6);
  check("it has arrived", part("phase").textContent === "arrived");
  part("follow").click();
  check("the view can follow it", Math.abs(placeOf(ROBOT) - 0.5) < 0.02);

  // The browser's own frames may never come without a screen.
  const began = performance.now();
  /** @type {FrameRequestCallback[]} */
  const frames = [];
  window.requestAnimationFrame = (callback) => frames.push(callback);
  performance.now = () => began;
  part("play").click();
  performance.now = () => began + 1500;
  frames[0](0);
  check("it plays from the start in real time", part("clock").textContent.startsWith("1.50 s"));

  document.title = faults.length ? `FAILED: ${faults.join("; ")}` : "PASSED";
})();
