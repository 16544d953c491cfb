// Works the workbench with mouse and keys, as a user would. .ci/steps/workbench runs it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, test } from "node:test";
import { WEND, Workbench, launch } from "./browser.mjs";

const PATIENT = ["--set", "guard={control_timeout: 100, sensor_timeout: 100, pose_timeout: 100}"];
const AWKWARD_NAME = "<img src=x onerror=alert(1)>";

const browser = await launch();
const folder = mkdtempSync(`${tmpdir()}/wend-`);
const floor = `${folder}/${AWKWARD_NAME}.yaml`;
writeFileSync(floor, "bounds: [0, 0, 14, 8]\n");
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

function scenario(name, words, act) {
  test(name, async () => {
    const bench = await Workbench.open(browser, [...words, ...PATIENT]);
    try {
      await act(bench, bench.page);
      assert.deepEqual(bench.faults, []);
    } finally {
      assert.equal(await bench.close(), 0);
    }
  });
}

function assertNear(value, expected, tolerance) {
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not within ${tolerance} of ${expected}`);
}

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.locator(button).click()]);
  const path = `${folder}/${file.suggestedFilename()}`;
  await file.saveAs(path);
  return path;
}

/** Red, green and blue of what a canvas shows at a place on the map. */
async function colourAt(bench, canvas, place) {
  return bench.page.evaluate(([id, [x, y]]) => {
    const element = document.getElementById(id);
    const corner = element.getBoundingClientRect();
    return [...element.getContext("2d").getImageData(x - corner.left, y - corner.top, 1, 1).data].slice(0, 3);
  }, [canvas, await bench.pixelOf(place)]);
}

const ON_THE_FLOOR = ["differential", "--map", floor, "--map", "demo", "--start", "2,4,0"];

scenario("the robot goes round a wall that is drawn across its path", ON_THE_FLOOR, async (bench, page) => {
  await page.evaluate(async () => {
    const { app, on } = await import("./app.js");
    window.trace = [];
    on("state", () => app.state && window.trace.push(app.state.pose));
    // Paused as soon as it sets off, it is short of the wall however slowly this machine draws.
    on("state", () => {
      if (app.state?.phase === "driving" && !window.hasPaused) document.getElementById("pause").click();
      window.hasPaused ||= app.state?.phase === "driving";
    });
  });
  await bench.drag([11, 4], [11, 6]);
  await bench.until(({ route }) => route.length > 0 && route.every(([, y]) => Math.abs(y - 4) < 1));
  await bench.phase("Paused");
  await bench.tool("Obstacle");
  await bench.drag([8, 0], [8.4, 6]);
  await bench.until(({ zones }) => zones.length === 1);
  await page.click("#pause");
  await bench.until(({ route }) => route.some(([, y]) => y > 6.2));
  await bench.phase("Arrived");

  const { pose } = await bench.get("state");
  assertNear(pose.x, 11, 0.15);
  assertNear(pose.y, 4, 0.15);
  assertNear(pose.yaw, Math.PI / 2, 0.25);
  const beside = (await page.evaluate(() => window.trace)).filter(({ x }) => x > 7.7 && x < 8.7);
  assert.ok(beside.length > 0 && beside.every(({ y }) => y > 6), "it passed beyond the wall's end");
  assert.deepEqual(await colourAt(bench, "figures", [pose.x, pose.y - 0.22]), [255, 255, 255]);
  assert.notDeepEqual(await colourAt(bench, "ground", [7.8, 3]), await colourAt(bench, "ground", [5, 3]));

  await page.getByLabel("Planner", { exact: true }).selectOption("rrt_connect");
  await bench.until(({ settings }) => settings.planner.plugin === "rrt_connect");
  await bench.tool("Goal");
  await bench.click([2, 2]);
  await bench.until(({ state }) => Math.abs(state.velocity.speed) > 0.1);
  await page.click("#stop");
  await bench.phase("Stopped");
  await bench.until(({ state }) => state.velocity.speed === 0 && state.phase === "failed");
  await page.click("#release");
  await bench.phase("Cancelled");
  await page.keyboard.press("Space");
  await bench.phase("Stopped");

  await page.setViewportSize({ width: 380, height: 640 });
  const stop = await page.locator("#stop").boundingBox();
  assert.ok(stop.x >= 0 && stop.x + stop.width <= 380 && stop.y + stop.height <= 640, "the stop is in view on a phone");
});

scenario("two planners are compared, tuned and saved", ON_THE_FLOOR, async (bench, page) => {
  assert.equal(await page.locator("#maps option").first().textContent(), AWKWARD_NAME);
  await bench.tool("Keep-out zone");
  for (const corner of [[6, 2], [8, 2], [7, 6], [6, 2]]) await bench.click(corner);
  await bench.tool("Move");
  await bench.drag([7, 3], [8, 3]);
  await bench.drag([8, 6], [8, 6.5]);
  await bench.tool("Speed zone");
  await bench.drag([1, 6], [3, 7]);
  await page.keyboard.press("Delete");

  await bench.tool("Plan only");
  await bench.tool("Start");
  await bench.drag([2, 3], [4, 3]);
  await bench.tool("Waypoint");
  await bench.click([4, 5]);
  await bench.tool("Goal");
  await bench.click([12, 4]);
  await page.selectOption("#rival", "rrt_connect");
  await bench.until(({ answers }) => answers.length === 2 && answers.every(({ path }) => path?.some(([x, y]) => Math.hypot(x - 4, y - 5) < 0.2)));
  assert.match(await page.textContent("#answers"), /hybrid_astarrrt_connect.*Length\d+\.\d+ m\d+\.\d+ m/);
  assert.equal((await bench.get("state")).phase, "idle");
  const { zones } = await bench.get("zones");
  assert.equal(zones.length, 1);
  zones[0].outline.flat().forEach((value, i) => assertNear(value, [7, 2, 9, 2, 8, 6.5][i], 0.05));
  const dump = await download(page, "#save-dump");

  await page.getByRole("tab", { name: "Stack" }).click();
  await page.getByLabel("Planner", { exact: true }).selectOption("ara_star");
  const count = await page.locator("#primitive-count", { hasText: "of" }).textContent();
  await page.click("#planner summary");
  await page.fill("#planner [name=headings]", "32");
  await page.keyboard.press("Enter");
  await page.locator("#primitive-count", { hasNotText: count }).waitFor();

  await page.getByLabel("Planner", { exact: true }).selectOption("rrt_connect");
  await bench.until(({ settings }) => settings.planner.plugin === "rrt_connect");
  await bench.tool("Sampling region");
  await bench.drag([0.5, 0.5], [13, 7.5]);
  await page.getByLabel("Remove shortcut").click();
  await bench.until(({ settings }) => settings.optimizers.length === 2);
  await page.getByRole("tab", { name: "Files" }).click();
  const stack = await download(page, "#save-stack");
  assert.match(readFileSync(stack, "utf8"), /plugin: keepout[^]*plugin: rrt_connect[^]*sampling_polygon: \[\[/);
  execFileSync(WEND, ["drive", stack, "--map", floor, "--start", "2,4,0", "--goal", "3,4", "--record", `${folder}/drive.wend`]);

  await page.setInputFiles("#file", `${folder}/drive.wend`);
  await page.frameLocator("#viewer").getByText("A recorded drive").first().waitFor();
  await page.selectOption("#maps", "demo");
  await bench.until(({ map, zones }) => map.width === 600 && zones.length === 0);
  await page.setInputFiles("#file", dump);
  await bench.until(({ dump, answers }) => dump?.map.width === 280 && answers[0]?.stack === "hybrid_astar");
  await page.selectOption("#rival", "grid_astar");
  await bench.until(({ answers }) => answers[1]?.status === "ok");
  await page.click("#close-file");
  await bench.until(({ dump, answers }) => !dump && answers.length === 0);
});

const IN_THE_GARAGE = ["rover", "--map", "garage", "--start", "x=3,y=2,z=0", "--set", "planner.first_solution=true"];

scenario("a start and a goal are picked on different storeys", IN_THE_GARAGE, async (bench, page) => {
  await bench.tool("Plan only");
  await bench.click([9, 3, 2.5]);
  await page.locator("#cut-height").evaluate((slider) => {
    slider.value = 1.5;
    slider.dispatchEvent(new Event("input"));
  });
  const before = await bench.pixelOf([9, 3, 0]);
  await page.mouse.down({ button: "right" });
  await page.mouse.move(before[0] + 40, before[1]);
  await page.mouse.up({ button: "right" });
  assert.notDeepEqual(await bench.pixelOf([9, 3, 0]), before);
  await bench.tool("Start");
  await bench.click([9, 3, 0]);
  await bench.until(({ answers }) => {
    const path = answers[0]?.path;
    return path && Math.hypot(path[0][0] - 9, path[0][1] - 3, path[0][3]) < 0.2 && Math.abs(path.at(-1)[3] - 2.5) < 0.1;
  });
});
