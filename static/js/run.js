// The page of one run: asks for news until the run ends.
import { Curve } from "./charts/curve.js";
import { Gantt } from "./charts/gantt.js";
import { Loads } from "./charts/loads.js";
import { byId, counted, csrfHeader, pageData } from "./dom.js";

const PAUSE_MS = { waiting: 150, running: 400, offline: 2000 };
const LONG_WAIT_MS = 4000;
const LABELS = { queued: "Waiting", running: "Searching", done: "Done", stopped: "Stopped", failed: "Failed" };

const curve = new Curve(byId("curve"));
const gantt = new Gantt(byId("gantt"), { steady: true });
const loads = new Loads(byId("loads"));
const points = [];
let version = 0;

function tell(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: !text });
}

function noteOn(news) {
  if (news.status === "queued" && performance.now() > LONG_WAIT_MS) {
    return "The worker is busy or starting. This run will begin by itself, and you can close this page meanwhile.";
  }
  if (news.status === "running" && points.length && !version) return "No plan within every limit has been found yet.";
  return news.status === "stopped" && !version && !news.error ? "This run was stopped before it had a schedule." : "";
}

function show(news) {
  points.push(...news.points);
  version = news.version;
  const last = points.at(-1);
  byId("status").textContent = news.active && news.stopping ? "Stopping" : LABELS[news.status];
  byId("status").dataset.status = news.status;
  Object.assign(byId("elapsed"), { value: last?.seconds ?? 0, hidden: !news.active });
  tell("effort", last ? `${counted(last.evaluations, "schedule")} tried in ${last.seconds.toFixed(1)} s` : "");
  tell("run-error", news.error);
  tell("run-note", noteOn(news));
  byId("stop").hidden = !news.active;
  byId("again").hidden = news.active;
  byId("downloads").hidden = !version;
  if (points.length) curve.show(points, news.active ? news.seconds : last.seconds);
  if (news.headline) {
    byId("headline").innerHTML = news.headline; // From a template, which escapes users' text.
    gantt.show(news.gantt);
    loads.show(news.loads, news.gantt.timeline);
  }
  if (news.active) setTimeout(ask, points.length ? PAUSE_MS.running : PAUSE_MS.waiting);
}

async function ask() {
  let news;
  try {
    const response = await fetch(`${byId("run").dataset.live}?points=${points.length}&version=${version}`);
    if (response.redirected || response.status === 404) return window.location.reload();
    news = await response.json();
  } catch {
    tell("run-note", "The site does not answer. The run is safe, and this page will catch up when it can.");
    return setTimeout(ask, PAUSE_MS.offline);
  }
  show(news);
}

byId("stop").addEventListener("submit", (event) => {
  event.preventDefault();
  byId("status").textContent = "Stopping";
  fetch(event.target.action, { method: "POST", headers: { ...csrfHeader(), Accept: "application/json" } }).catch(() =>
    tell("run-error", "The site did not answer, so the run was not stopped."),
  );
});

show(pageData());
