// Starts "wend serve" and a headless Chromium, and works the page as a user would.

import { spawn, execFileSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const WEND = `${process.env.WEND_BUILD ?? "build"}/framework/wend`;

/** Generous, since a shared machine may be slow. Nothing waits this long when all is well. */
const PATIENCE_MS = 90000;

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

export class Workbench {
  /** Whatever the page has thrown, logged as an error, or tried to load from elsewhere. */
  faults = [];

  static async open(browser, words, options = {}) {
    const self = new Workbench();
    self.server = spawn(WEND, ["serve", ...words, "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
    self.ended = once(self.server, "exit");
    process.on("exit", () => self.server.kill());
    const [address] = await Promise.race([once(createInterface(self.server.stdout), "line"), self.ended]);
    self.url = new URL(address);

    const page = (self.page = await browser.newPage({ viewport: { width: 1280, height: 760 }, ...options }));
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => self.faults.push(error.stack));
    page.on("console", (message) => message.type() === "error" && self.faults.push(message.text()));
    page.on("request", (request) => request.url().includes(self.url.origin) || self.faults.push(request.url()));
    await page.goto(address);
    await self.until(({ map, state }) => map && state);
    return self;
  }

  /** Answers the server's exit status. */
  async close() {
    await this.page.close();
    this.server.kill();
    return (await this.ended)[0];
  }

  async get(name) {
    return (await fetch(new URL(`/api/${name}${this.url.search}`, this.url))).json();
  }

  /** Waits for a condition on what the page knows. */
  async until(condition, argument) {
    const app = await this.page.evaluateHandle(async () => (await import("./app.js")).app);
    const test = await this.page.evaluateHandle(`(${condition})`);
    await this.page.waitForFunction(([test, app, argument]) => Boolean(test(app, argument)), [test, app, argument], { polling: 50 });
  }

  phase(text) {
    return this.page.locator("#phase", { hasText: text }).waitFor();
  }

  tool(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** Where in the window a place on the map is shown. */
  pixelOf(place) {
    return this.page.evaluate(async (place) => {
      const [x, y] = (await import("./stage.js")).camera.project(...place);
      const corner = document.getElementById("figures").getBoundingClientRect();
      return [corner.left + x, corner.top + y];
    }, place);
  }

  async click(place) {
    await this.page.mouse.click(...(await this.pixelOf(place)));
  }

  async drag(from, to) {
    const [start, end] = [await this.pixelOf(from), await this.pixelOf(to)];
    await this.page.mouse.move(...start);
    await this.page.mouse.down();
    await this.page.mouse.move(...end, { steps: 2 });
    await this.page.mouse.up();
  }
}
