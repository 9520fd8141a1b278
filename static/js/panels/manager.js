// The manager's pages. While a round is open, the parts marked `data-live` follow the answers.
import "../charts/ranges.js";
import { byId } from "../dom.js";
import { enablePicker } from "../picker.js";

const PAUSE_MS = 2000;
const shown = new Map([...document.querySelectorAll("[data-live]")].map((part) => [part.id, ""]));

async function refresh() {
  const response = await fetch(window.location.href);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (response.status >= 500) return;
  if (page.getElementById("round")?.dataset.round !== byId("round").dataset.round) return window.location.reload();
  for (const [id, html] of shown) {
    const fresh = page.getElementById(id).innerHTML; // From a template, which escapes users' text.
    if (fresh === html || byId(id).contains(document.activeElement)) continue;
    byId(id).innerHTML = fresh;
    shown.set(id, fresh);
  }
}

async function keepRefreshing() {
  if (!document.hidden) await refresh().catch(() => {});
  setTimeout(keepRefreshing, PAUSE_MS);
}

document.querySelectorAll(".picker").forEach(enablePicker);
if (byId("round")?.dataset.round.endsWith("open")) setTimeout(keepRefreshing, PAUSE_MS);
