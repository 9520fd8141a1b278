// Follows a run of any kind: asks for news until it ends, and shows its status.
import { byId, counted, csrfHeader, pageData } from "../dom.js";
import { assemble, heldDigests } from "./parts.js";

const PAUSE_MS = { waiting: 150, running: 400, settled: 1000, offline: 2000 };
const LONG_WAIT_MS = 4000;
const SETTLED_SECONDS = 10;
const LABELS = { queued: "Waiting", running: "Searching", done: "Done", stopped: "Stopped", failed: "Failed" };

const points = [];
let version = 0;

function tell(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: !text });
}

function noteOn(news) {
  if (news.no_worker) return "";
  if (news.status === "queued" && performance.now() > LONG_WAIT_MS) {
    return "The workers are busy or starting. This run will begin by itself, and you can close this page meanwhile.";
  }
  if (news.status === "running" && points.length && !version) return "No plan within every limit has been found yet.";
  return news.status === "stopped" && !version && !news.error ? "This run was stopped before it had an answer." : "";
}

function showStatus(news, noun) {
  const last = points.at(-1);
  byId("status").textContent = news.active && news.stopping ? "Stopping" : LABELS[news.status];
  byId("status").dataset.status = news.status;
  Object.assign(byId("elapsed"), { value: last?.seconds ?? 0, hidden: !news.active });
  const helped = news.active && last?.workers > 1 ? `, with ${counted(last.workers - 1, "more worker")}` : "";
  tell("effort", last ? `${counted(last.evaluations, noun)} in ${last.seconds.toFixed(1)} s${helped}` : "");
  if (news.active) byId("no-worker")?.toggleAttribute("hidden", !news.no_worker);
  tell("run-error", news.error);
  tell("run-note", noteOn(news));
  byId("stop")?.toggleAttribute("hidden", !news.active);
  const moments = { ended: !news.active, answered: version, final: version && !news.active };
  for (const part of document.querySelectorAll("[data-when]")) part.hidden = !moments[part.dataset.when];
  for (const [name, html] of Object.entries(news.fragments ?? {})) {
    document.querySelector(`[data-fragment="${name}"]`).innerHTML = html; // From a template, which escapes users' text.
  }
}

/** `onPoints` gets all the progress so far; `onAnswer` gets news that holds a new answer. `noun` is what it counts. */
export function follow({ noun, onPoints, onAnswer }) {
  function show(news) {
    points.push(...news.points);
    version = news.version;
    showStatus(news, noun);
    if (news.points.length) onPoints(points);
    if (news.fragments) onAnswer(news);
    if (news.active) setTimeout(ask, PAUSE_MS[!points.length ? "waiting" : points.at(-1).seconds > SETTLED_SECONDS ? "settled" : "running"]);
  }

  async function ask() {
    let news;
    try {
      const response = await fetch(`${byId("run").dataset.live}&points=${points.length}&version=${version}&held=${heldDigests()}`);
      if (response.redirected || response.status === 404) return window.location.reload();
      if (!response.ok) throw new Error(response.statusText);
      news = await response.json();
    } catch {
      tell("run-note", "The site does not answer. The run is safe, and this page will catch up when it can.");
      return setTimeout(ask, PAUSE_MS.offline);
    }
    show(news.parts ? { ...news, ...assemble(news) } : news);
  }

  byId("stop")?.addEventListener("submit", (event) => {
    event.preventDefault();
    byId("status").textContent = "Stopping";
    fetch(event.target.action, { method: "POST", headers: { ...csrfHeader(), Accept: "application/json" } }).catch(() =>
      tell("run-error", "The site did not answer, so the run was not stopped."),
    );
  });
  show(pageData());
}
