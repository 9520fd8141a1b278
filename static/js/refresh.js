// Keeps the parts of a page that are marked `data-live` up to date, by fetching the page again.
import { byId } from "./dom.js";

const PAUSE_MS = 2000;

/** `needsReload` gets the fresh page, and says whether more has changed than those parts. */
export function keepFresh(needsReload = () => false) {
  const shown = new Map([...document.querySelectorAll("[data-live]")].map((part) => [part.id, ""]));

  async function refresh() {
    const response = await fetch(window.location.href);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (response.status >= 500 || response.status === 429) return;
    if (response.redirected || !response.ok || needsReload(page)) return window.location.reload();
    for (const [id, html] of shown) {
      const fresh = page.getElementById(id).innerHTML; // From a template, which escapes users' text.
      const content = fresh.replaceAll(/name="csrfmiddlewaretoken" value="\w+"/g, "");
      if (content === html || byId(id).contains(document.activeElement)) continue;
      byId(id).innerHTML = fresh;
      shown.set(id, content);
    }
  }

  async function repeat() {
    if (!document.hidden) await refresh().catch(() => {});
    setTimeout(repeat, PAUSE_MS);
  }

  setTimeout(repeat, PAUSE_MS);
}
