// Adds a country's public holidays to a calendar.

import { counted, element } from "../dom.js";

const DAYS_IN_A_YEAR = 365;
const [SPARE_YEARS, MOST_YEARS] = [2, 20];

function options(select, first, names) {
  const sorted = names.toSorted(([, one], [, other]) => one.localeCompare(other));
  select.replaceChildren(...[["", first], ...sorted].map(([value, name]) => element("option", { value }, name)));
}

export class HolidayPicker {
  #host;
  #regions;

  /** `calendarIn` finds the cells of the calendar that is shown. */
  constructor(host, store, page, calendarIn) {
    this.#host = host;
    Object.assign(this, { store, page, calendarIn });
    [this.country, this.region] = host.querySelectorAll("select");
    this.country.addEventListener("change", () => this.#offerRegions());
    host.querySelector("button").addEventListener("click", () => this.#add());
  }

  async load() {
    if (this.#regions || this.store.isReadOnly) return;
    this.#regions = {};
    this.#regions = await this.#ask({});
    const names = new Intl.DisplayNames("en", { type: "region" });
    options(this.country, "Country…", Object.keys(this.#regions ?? {}).map((code) => [code, names.of(code)]));
  }

  #offerRegions() {
    const regions = Object.entries(this.#regions[this.country.value] ?? {});
    options(this.region, "The whole country", regions);
    this.region.hidden = !regions.length;
  }

  async #add() {
    const years = Math.ceil((this.page.outcome.gantt?.timeline.length ?? 0) / DAYS_IN_A_YEAR) + SPARE_YEARS;
    const place = { country: this.country.value, region: this.region.value };
    const reply = await this.#ask({ ...place, first_year: this.store.sheet.settings.start.slice(0, 4), years: Math.min(years, MOST_YEARS) });
    if (!reply) return;
    this.store.edit((sheet) => {
      const cells = this.calendarIn(sheet);
      const fresh = reply.dates.filter((date) => !cells.holidays.includes(date));
      cells.holidays = [cells.holidays.trim(), ...fresh].filter(Boolean).join("\n");
      this.#say(fresh.length ? `Added ${counted(fresh.length, "day")}, up to ${fresh.at(-1)}.` : "They are all there already.");
    });
  }

  async #ask(query) {
    try {
      const reply = await (await fetch(`${this.#host.dataset.url}?${new URLSearchParams(query)}`)).json();
      return reply.detail ? this.#say(reply.detail) : reply;
    } catch {
      return this.#say("The site does not answer. Try again.");
    }
  }

  #say(text) {
    this.#host.querySelector("[role=status]").textContent = text;
  }
}
