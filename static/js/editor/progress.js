// The bar above the Progress table: the status date, and the baseline.

import { fill, markErrors } from "./fields.js";

const today = () => new Date().toLocaleDateString("en-CA", { year: "numeric", month: "2-digit", day: "2-digit" });

export class ProgressBar {
  #bar;
  #store;
  #page;

  /** `page.settled()` resolves once the latest edit is saved. */
  constructor(bar, store, page) {
    [this.#bar, this.#store, this.#page] = [bar, store, page];
    this.input = bar.querySelector("[name=status_date]");
    this.input.disabled = store.isReadOnly;
    this.input.addEventListener("change", () => this.#setStatus(this.input.value));
    const actions = {
      today: () => this.#setStatus(today()),
      asPlanned: () => this.#fillIn("progress"),
      save: () => this.#fillIn("baseline"),
      clear: () => store.edit(({ tasks }) => tasks.forEach((row) => Object.assign(row, { baseline_start: "", baseline_finish: "" }))),
    };
    bar.addEventListener("click", ({ target }) => actions[target.dataset.action]?.());
  }

  refresh() {
    const { settings, tasks } = this.#store.sheet;
    fill(this.input, settings.status_date, Boolean(settings.start));
    markErrors(this.#bar, ({ name }) => this.#page.errorAt("settings", "", name));
    const shown = { today: settings.start, asPlanned: settings.status_date, save: this.#page.outcome.gantt, clear: tasks.some((row) => row.baseline_finish) };
    for (const button of this.#bar.querySelectorAll("[data-action]")) button.hidden = this.#store.isReadOnly || !shown[button.dataset.action];
  }

  #setStatus(text) {
    this.#store.edit(({ settings }) => (settings.status_date = text));
  }

  async #fillIn(part) {
    await this.#page.settled();
    try {
      const reply = await (await fetch(this.#bar.dataset.asPlanned)).json();
      if (reply.detail) this.#page.tell(reply.detail);
      else this.#store.edit(({ tasks }) => tasks.forEach((row) => Object.assign(row, Object.hasOwn(reply[part], row.key) && reply[part][row.key])));
    } catch {
      this.#page.tell("The site does not answer. Try again.");
    }
  }
}
