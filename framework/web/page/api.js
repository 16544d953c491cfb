// The only way in which the page speaks to the server. docs/api.md describes the calls.

import { complain } from "./dom.js";

const TOKEN = new URLSearchParams(location.search).get("token") ?? "";
const RETRY_MS = 1000;

/** The server sends the state at least once a second, so this long without a word means that it is gone. */
const SILENCE_MS = 3000;

/** @param {"GET" | "POST"} method @param {string} name @param {object} [body] A file, or JSON. */
async function send(method, name, body) {
  const response = await fetch(`api/v1/${name}`, {
    method,
    headers: { Authorization: `Bearer ${TOKEN}` },
    body: body instanceof Blob ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Error("the server cannot be reached");
  });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

/** Goes out at once, and reports its own failure. @param {string} name @param {object} [body] */
export function command(name, body) {
  return send("POST", name, body).catch(complain);
}

/**
 * A browser opens only six connections to one server, and a stop must never wait for one. So calls
 * that may take a while go one after another, in two lanes: changes, and planning.
 */
function lane() {
  let last = Promise.resolve();
  /** @param {"GET" | "POST"} method @param {string} name @param {object} [body] */
  return (method, name, body) => {
    const result = last.then(async () => (await send(method, name, body)).blob());
    last = result.then(() => {}, () => {});
    return result;
  };
}

export const inTurn = lane();
export const atLength = lane();

/** @param {Promise<Blob>} reply @returns {Promise<any>} */
export async function json(reply) {
  return JSON.parse(await (await reply).text());
}

/**
 * Keeps a stream of events open while the page is in view.
 * @param {() => Record<string, (data: any) => void>} listeners For the topics that are wanted now.
 * @param {() => void} onLoss
 * @returns {() => void} Opens it anew, for when other topics are wanted.
 */
export function subscribe(listeners, onLoss) {
  /** @type {EventSource | undefined} */
  let source;
  let timer = 0;

  /** @param {() => void} action @param {number} delay */
  function schedule(action, delay) {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  }
  function lose() {
    source?.close();
    onLoss();
    schedule(open, RETRY_MS);
  }
  function open() {
    source?.close();
    clearTimeout(timer);
    if (document.hidden) return;
    const wanted = listeners();
    const topics = Object.keys(wanted).join();
    source = new EventSource(`api/v1/events?${new URLSearchParams({ topics, token: TOKEN })}`);
    source.onerror = lose;
    for (const [topic, listener] of Object.entries(wanted)) {
      source.addEventListener(topic, (event) => {
        // If it was the page that stood still, the events that have piled up get their turn first.
        schedule(() => schedule(lose, RETRY_MS), SILENCE_MS);
        listener(JSON.parse(event.data));
      });
    }
  }
  document.addEventListener("visibilitychange", open);
  open();
  return open;
}

/** @param {string} base64 */
export function decodeBytes(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {string} base64 Pairs of a length and a value. @param {number} count */
export function decodeRuns(base64, count) {
  const runs = decodeBytes(base64);
  const values = new Uint8Array(count);
  for (let i = 0, at = 0; i < runs.length; at += runs[i], i += 2) values.fill(runs[i + 1], at, at + runs[i]);
  return values;
}
