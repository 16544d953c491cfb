// Appended to a report, this uses the page as a reader would, and leaves its findings in the title.
// The run is the one that .ci/steps/report makes.
"use strict";

(() => {
  /** @type {string[]} */
  const faults = [];

  /**
   * @param {string} behaviour
   * @param {boolean} holds
   */
  const check = (behaviour, holds) => holds || faults.push(behaviour);
  const all = (/** @type {string} */ selector) =>
    /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
  const texts = (/** @type {string} */ selector) => all(selector).map((one) => one.textContent ?? "");

  /**
   * @param {string} selector
   * @param {string} value
   */
  function enter(selector, value) {
    const field = Object.assign(all(selector)[0], { value });
    field.dispatchEvent(new Event("input"));
    field.dispatchEvent(new Event("change"));
  }

  /** @param {(red: number, green: number, blue: number) => boolean} matches */
  function secondCaseShows(matches) {
    const canvas = /** @type {HTMLCanvasElement} */ (all("#cases canvas")[1]);
    const bytes = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    return bytes.some((_, i) => i % 4 === 0 && matches(bytes[i], bytes[i + 1], bytes[i + 2]));
  }

  const name = '<img src=x onerror="alert(1)">; =1|';
  check("it counts the trials", texts("#scope")[0].startsWith("10000 plans"));
  check("it gives a verdict", /fewer trials in 100/.test(texts(".sentence")[0]));
  check("names stay text", texts(".sentence")[0].includes(name) && all("img").length === 0);
  check("it loads nothing else", performance.getEntriesByType("resource").length === 0);
  check("a large run makes a small page", all("*").length < 1000);

  all("#summary th button")[1].click();
  check("sorting puts the best first", texts("#summary tbody td")[0] === "grid_astar");
  all("#summary th button")[1].click();
  check("sorting again puts it last", texts("#summary tbody td")[0] === name);

  check("each contender has a curve", all("#solved path title").length === 2);
  enter("#measure", "1");
  check("the distribution follows the measure", texts("#distribution")[0].includes("length (m)"));
  check("the distribution counts failures", / \(\d+ failed\)/.test(texts("#distribution")[0]));

  check("the worst case is first", texts("#cases .id")[0] === "\x3c/script>\x3c!--blocked");
  check("a case shows its path", secondCaseShows((red, _, blue) => blue > red + 100));
  check("a case shows its map", secondCaseShows((red, _, blue) => red === 60 && blue === 60));
  all("#more")[0].click();
  check("more cases come on request", all("#cases article").length === 24);
  enter("#filter", "q998");
  check("a case can be found", texts("#cases .id").join() === "q998");

  const seconds = (performance.now() / 1000).toFixed(1);
  document.title = faults.length ? `FAILED: ${faults.join("; ")}` : `PASSED in ${seconds} s`;
})();
