// Sends the sheet to the server after each change, one request at a time, and tries again if that fails.
import { csrfHeader } from "../dom.js";
import { merge } from "./merge.js";
import { Store } from "./store.js";

const PAUSE_MS = 10;
const RETRY_MS = 3000;

export class Saver {
  #url;
  #revision;
  #store;
  #listener;
  #saved;
  #unanswered = null;
  #timer;
  #sending = null;
  #rivalRevision = null;

  /** `listener` has `onState(text, isBad)`, `onOutcome(outcome)` and `onConflict()`. */
  constructor(url, revision, store, listener) {
    [this.#url, this.#revision, this.#store, this.#listener] = [url, revision, store, listener];
    this.#saved = store.sheet;
    store.addEventListener("change", () => this.#later(PAUSE_MS, "Saving…"));
  }

  get isSaved() {
    return this.#saved === this.#store.sheet;
  }

  /** Resolves once the latest change has been saved, or has failed to be. */
  async flush() {
    clearTimeout(this.#timer);
    while (this.#sending) await this.#sending;
    if (this.#rivalRevision !== null || (this.isSaved && !this.#unanswered)) return this.#sayIfSaved();
    this.#sending = this.#send().finally(() => (this.#sending = null));
    if (await this.#sending) await this.flush();
  }

  overwrite() {
    [this.#revision, this.#rivalRevision] = [this.#rivalRevision, null];
    this.flush();
  }

  /** Saves this window's edits into the other version. True if that worked; the page must then be loaded afresh. */
  async keepBoth() {
    this.#listener.onState("Saving…", false);
    try {
      const page = new DOMParser().parseFromString(await (await fetch(window.location.href)).text(), "text/html");
      const { revision, sheet: theirs } = JSON.parse(page.getElementById("data").textContent);
      const sheet = merge(...[this.#saved, this.#store.sheet, theirs].map((each) => new Store(structuredClone(each)).filled));
      const response = await this.#post(JSON.stringify({ revision, sheet }));
      if (response.ok && !response.redirected) return true;
    } catch {
      // The edits are still here, and the choice is offered again.
    }
    this.#listener.onState("Not saved. Try again.", true);
    this.#listener.onConflict();
    return false;
  }

  #post(body) {
    return fetch(this.#url, { method: "POST", body, headers: { ...csrfHeader(), "Content-Type": "application/json" } });
  }

  #sayIfSaved() {
    this.#listener.onState(this.isSaved ? "Saved" : "Not saved", !this.isSaved);
  }

  #later(delay, state, isBad = false) {
    this.#listener.onState(state, isBad);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.flush(), delay);
  }

  /** True if the server took the sheet. */
  async #send() {
    // A request with no answer may have arrived. Repeating it finds that out, where a new one would look like a conflict.
    this.#unanswered ??= { sheet: this.#store.sheet, body: JSON.stringify({ revision: this.#revision, sheet: this.#store.filled }) };
    const { sheet, body } = this.#unanswered;
    let response, reply;
    try {
      response = await this.#post(body);
      reply = await response.json();
    } catch {
      this.#later(RETRY_MS, `Not saved: ${whyUnanswered(response)}`, true);
      return false;
    }
    if (response.status === 429 || response.status >= 500) {
      this.#later(RETRY_MS, `Not saved yet. ${reply.detail}`, true);
      return false;
    }
    this.#unanswered = null;
    if (response.ok) {
      [this.#saved, this.#revision] = [sheet, reply.revision];
      this.#listener.onOutcome(reply.outcome);
    } else if (response.status === 409) {
      this.#rivalRevision = reply.revision;
      this.#listener.onState("Not saved", true);
      this.#listener.onConflict();
    } else {
      this.#listener.onState(`Not saved. ${reply.detail}`, true);
    }
    return response.ok;
  }
}

function whyUnanswered(response) {
  if (response?.redirected) return "you are signed out. Sign in again in another tab.";
  if (response?.status === 403) return "you are signed out, or no longer an editor. Your edits stay in this window.";
  return response?.status === 404 ? "this project has been deleted, or is no longer shared with you." : "the site does not answer. Trying again…";
}
