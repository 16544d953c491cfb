// The bar at the top: what the robot is doing and why, and the buttons that stop it.

/** @import {State} from "./types.js" */
import { command } from "./api.js";
import { app, on } from "./app.js";
import { byId, isTyping, make, sentence, setText } from "./dom.js";

const LOG = { lines: 4, milliseconds: 15000 };

/** @type {Record<string, string>} */
const TONES = { planning: "busy", driving: "busy", recovering: "wary", paused: "wary", arrived: "good", failed: "bad" };

/** @param {State | null} state */
const isBusy = (state) => Boolean(state?.goals.length);

/** A driver that crashed or faulted waits for the same release as an emergency stop. @param {State} state */
const awaitsRelease = (state) => state.emergency_stop || ["cancelled", "device_fault"].includes(state.vehicle.status);

/** @param {State | null} state @returns {[string, string, string]} The phase, its tone, and the reason. */
function headline(state) {
  if (!state) return ["No connection", "bad", "The robot carries on without this page. Trying again…"];
  if (state.emergency_stop) return ["Stopped", "bad", ""];
  if (state.status === "cancelled") return ["Cancelled", "", sentence(state.reason)];
  const isHeld = state.phase === "driving" && state.status !== "ok";
  return [isHeld ? "Waiting" : sentence(state.phase), isHeld ? "wary" : (TONES[state.phase] ?? ""), sentence(state.reason)];
}

function showState() {
  const { state } = app;
  const [phase, tone, reason] = headline(state);
  setText("phase", phase);
  setText("reason", reason);
  byId("phase").className = tone;
  byId("reason").title = reason;

  const speed = state && Math.hypot(state.velocity.speed, state.velocity.lateral_speed);
  setText("speed", speed?.toFixed(2) ?? "–");
  setText("distance", state && isBusy(state) ? state.distance_left.toFixed(1) : "–");
  setText("time-left", state && isBusy(state) ? (state.time_left?.toFixed(0) ?? "–") : "–");

  setText("pause", state?.phase === "paused" ? "Resume" : "Pause");
  for (const id of ["pause", "cancel"]) byId(id, HTMLButtonElement).disabled = !isBusy(state);
  byId("halted").hidden = !state || (!state.emergency_stop && state.vehicle.status === "ok");
  byId("release").hidden = !state || !awaitsRelease(state);
  setText("halted-text", state?.emergency_stop ? "The emergency stop is engaged" : sentence(state?.vehicle.reason ?? ""));
}

let linesSeen = 0;

/** @param {{lines: {number: number, level: string, text: string}[]}} news */
export function showLog({ lines }) {
  const log = byId("log");
  const newest = lines[lines.length - 1].number;
  // A lower number comes from a server that has been started again.
  for (const { level, text } of lines.filter(({ number }) => number > linesSeen || newest < linesSeen)) {
    const line = make("li", { className: level }, text);
    log.append(line);
    setTimeout(() => line.remove(), LOG.milliseconds);
  }
  while (log.childElementCount > LOG.lines) log.firstElementChild?.remove();
  linesSeen = newest;
}

export function setUpStatus() {
  // It acts on the press, and the click is for the keyboard. It never releases: a second press in
  // a panic must not undo the first.
  byId("stop").onpointerdown = () => command("emergency-stop");
  byId("stop").onclick = (event) => event.detail === 0 && command("emergency-stop");
  for (const type of /** @type {const} */ (["keydown", "keyup"])) {
    addEventListener(type, (event) => {
      if (event.key === "Enter" && type === "keydown" && event.target instanceof HTMLInputElement && event.target.type === "checkbox") event.target.click();
      if (event.key !== " " || isTyping(event)) return;
      event.preventDefault();
      if (type === "keydown" && !event.repeat) command("emergency-stop");
    });
  }
  byId("release").onclick = () => command("release");
  byId("cancel").onclick = () => command("cancel");
  byId("pause").onclick = () => command(app.state?.phase === "paused" ? "resume" : "pause");
  byId("clear-sensed").onclick = () => command("clear-sensed");
  on("state", showState);
}
