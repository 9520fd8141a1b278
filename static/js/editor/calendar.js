// The form for the plan's name and start, and for its calendars, one at a time.

import { element } from "../dom.js";
import { fill, markErrors } from "./fields.js";
import { HolidayPicker } from "./holidays.js";
import { newKey } from "./rows.js";

export class CalendarForm {
  #form;
  #store;
  #page;
  /** Of the calendar that is shown. Empty for the plan's own. */
  #key = "";

  constructor(form, store, page) {
    [this.#form, this.#store, this.#page] = [form, store, page];
    this.holidays = new HolidayPicker(this.#part("public"), store, page, (sheet) => this.#calendarIn(sheet));
    form.addEventListener("change", ({ target }) => (target === this.#part("chooser") ? this.#show(target.value) : this.commit()));
    form.addEventListener("submit", (event) => event.preventDefault());
    this.#part("add").addEventListener("click", () => this.#add());
    this.#part("remove").addEventListener("click", () => this.#remove());
    store.addEventListener("change", () => this.#fill());
    for (const control of store.isReadOnly ? form.elements : []) control.disabled = control.dataset.part !== "chooser";
    this.#fill();
  }

  commit() {
    const weekdays = this.#inputs.filter((input) => input.checked).map((input) => input.value);
    this.#store.edit((sheet) => {
      for (const input of this.#inputs) {
        const cells = this.#cellsOf(input, sheet);
        if (input.type !== "checkbox") cells[input.name] = input.value;
        else if (String(cells.weekdays.toSorted()) !== String(weekdays.toSorted())) cells.weekdays = weekdays;
      }
    });
  }

  refresh() {
    this.holidays.load();
    markErrors(this.#form, (input) => {
      const { key = "" } = this.#cellsOf(input, this.#store.sheet);
      return this.#page.errorAt(key ? "calendars" : "settings", key, input.name);
    });
  }

  goTo(key, name) {
    this.#show(key);
    this.#inputs.findLast((input) => input.name === name).focus();
  }

  get #inputs() {
    return [...this.#form.querySelectorAll("[name]")].filter((input) => this.#key || input !== this.#part("name"));
  }

  #part(name) {
    return this.#form.querySelector(`[data-part="${name}"]`);
  }

  #calendarIn(sheet) {
    return sheet.calendars.find(({ key }) => key === this.#key) ?? sheet.settings;
  }

  #cellsOf(input, sheet) {
    return this.#part("calendar").contains(input) ? this.#calendarIn(sheet) : sheet.settings;
  }

  #show(key) {
    this.#key = key;
    this.#fill();
    this.refresh();
  }

  /** As a copy of the one that is shown. */
  #add() {
    const key = newKey("calendars");
    this.#store.edit((sheet) => {
      const { weekdays, hours_per_day, hours, holidays, special } = this.#calendarIn(sheet);
      const name = `Calendar ${sheet.calendars.length + 2}`;
      sheet.calendars.push({ key, name, weekdays: [...weekdays], hours_per_day, hours, holidays, special });
    });
    this.goTo(key, "name");
    this.#part("name").select();
  }

  #remove() {
    this.#store.edit((sheet) => (sheet.calendars = sheet.calendars.filter(({ key }) => key !== this.#key)));
  }

  #fill() {
    const { sheet } = this.#store;
    this.#key = this.#calendarIn(sheet).key ?? "";
    const choices = [{ key: "", name: "The plan’s own" }, ...sheet.calendars];
    this.#part("chooser").replaceChildren(...choices.map(({ key, name }) => element("option", { value: key, selected: key === this.#key }, name)));
    this.#part("remove").hidden = this.#part("name").parentNode.hidden = !this.#key;
    for (const input of this.#inputs) {
      const cells = this.#cellsOf(input, sheet);
      if (input.type === "checkbox") input.checked = cells.weekdays.includes(input.value);
      else fill(input, cells[input.name]);
    }
  }
}
