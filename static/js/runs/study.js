// A part of the page that is worked out on request, by a job of its own.
import { csrfHeader } from "../dom.js";

const PAUSE_MS = 700;

export function followStudy(section) {
  const body = section.lastElementChild;
  async function load(options) {
    const response = await fetch(section.dataset.address, options).catch(() => null);
    if (response?.redirected || response?.status === 404) return;
    if (response?.ok) body.innerHTML = await response.text(); // From a template, which escapes users' text.
    if (!response?.ok || body.querySelector("[data-active]")) setTimeout(load, PAUSE_MS);
  }
  body.addEventListener("click", ({ target }) => target.matches("button") && load({ method: "POST", headers: csrfHeader() }));
  load();
}
