// The bar above the Progress table: the status date, and the baseline.

import { fill, markErrors } from "./fields.js";

const today = () => new Date().toLocaleDateString("en-CA", { year: "numeric", month: "2-digit", day: "2-digit" });

export class ProgressBar {
  #bar;
  #store;
  #page;

  /** `page.settled()` resolves once the outcome is that of the latest edit. */
  constructor(bar, store, page) {
    [this.#bar, this.#store, this.#page] = [bar, store, page];
    this.input = bar.querySelector("[name=status_date]");
    this.input.disabled = store.isReadOnly;
    this.input.addEventListener("change", () => this.#setStatus(this.input.value));
    const actions = {
      today: () => this.#setStatus(today()),
      asPlanned: () => this.#fillAsPlanned(),
      save: () => this.#setBaseline(true),
      clear: () => this.#setBaseline(false),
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

  async #fillAsPlanned() {
    await this.#page.settled();
    try {
      const { progress, detail } = await (await fetch(this.#bar.dataset.asPlanned)).json();
      if (detail) return this.#page.tell(detail);
      return this.#store.edit(({ tasks }) => tasks.forEach((row) => Object.assign(row, progress[row.key])));
    } catch {
      return this.#page.tell("The site does not answer. Try again.");
    }
  }

  async #setBaseline(isKept) {
    await this.#page.settled();
    const moments = isKept ? this.#page.outcome.moments : {};
    this.#store.edit(({ tasks }) => {
      for (const row of tasks) [row.baseline_start, row.baseline_finish] = moments[row.key] ?? ["", ""];
    });
  }
}
