// Sets the parts of the workbench up, and feeds them what the server says.

/** @import {Info} from "./types.js" */
import { inTurn, json, subscribe } from "./api.js";
import { app, on, update } from "./app.js";
import { byId, complain, setText } from "./dom.js";
import { forgetCosts, takeCosts } from "./flat.js";
import { setUpPanels } from "./panels.js";
import { setUpPlans } from "./plans.js";
import { setUpPrimitives } from "./primitives.js";
import { setUpStack } from "./stack.js";
import { hasRelief, redraw, setUpStage } from "./stage.js";
import { setUpStatus, showLog } from "./status.js";
import { setUpTools } from "./tools.js";
import { setUpZones, takeZones } from "./zones.js";

const maps = byId("maps", HTMLSelectElement);

/** The map that was last announced. A revision of 0 has it fetched again. */
let announced = { name: "", revision: 0 };

/** @param {typeof announced} news */
async function takeMap(news) {
  if (news.revision === announced.revision) return;
  if (news.name !== announced.name) update({ start: undefined, via: [], query: null, selected: -1 });
  announced = news;
  maps.value = news.name;
  update({ map: await json(inTurn("GET", "map")) });
}

/** The robot gathers nothing for an overlay that is switched off. */
function listeners() {
  /** @type {Record<string, (data: any) => void>} */
  const all = {
    map: (news) => takeMap(news).catch(complain),
    settings: (settings) => update({ settings }),
    zones: takeZones,
    log: showLog,
    route: ({ path }) => update({ route: path }),
    state: (state) => update({ state }),
    scan: ({ points }) => update({ scan: points }),
    rollouts: ({ drawing }) => update({ rollouts: drawing }),
    particles: ({ drawing }) => update({ particles: drawing }),
    costs(news) {
      takeCosts(news);
      if (!hasRelief()) redraw("map");
    },
  };
  for (const name of ["scan", "rollouts", "particles"]) if (app.hidden.has(name)) delete all[name];
  if (app.hidden.has("costs") && app.hidden.has("sensed")) delete all.costs;
  return all;
}

/** What answers next may be a server that has been started again. */
function loseServer() {
  announced.revision = 0;
  forgetCosts();
  update({ state: null });
}

/** @param {Info} info */
function showInfo(info) {
  document.title = `${info.stack} – Wend`;
  setText("stack-name", info.stack);
  setText("vehicle", info.simulated ? "simulated" : "real robot");
  byId("vehicle").classList.toggle("real", !info.simulated);
  maps.append(...info.maps.map((name) => new Option(name)));
  maps.onchange = () =>
    inTurn("POST", "map", { name: maps.value }).catch((problem) => {
      maps.value = announced.name;
      complain(problem);
    });
}

async function connect() {
  /** @type {Info} */
  const info = await json(inTurn("GET", "info"));
  const { plugins } = await json(inTurn("GET", "plugins"));
  showInfo(info);
  // A stray click must not set a real robot moving.
  update({ info, plugins, mode: info.simulated ? "drive" : "plan" });
  on("hidden", subscribe(listeners, loseServer));
}

for (const setUp of [setUpStatus, setUpStage, setUpTools, setUpZones, setUpPanels, setUpStack, setUpPrimitives, setUpPlans]) setUp();
connect().catch((problem) => {
  setText("phase", "No connection");
  setText("reason", `Open the whole address that “wend serve” printed: ${problem.message}`);
  byId("phase").className = "bad";
});
