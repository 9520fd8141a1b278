// The form for the plan's name, start, working week and holidays.
import { element } from "../dom.js";

export class CalendarForm {
  #form;
  #store;
  #page;

  constructor(form, store, page) {
    [this.#form, this.#store, this.#page] = [form, store, page];
    form.addEventListener("change", () => this.commit());
    form.addEventListener("submit", (event) => event.preventDefault());
    store.addEventListener("change", () => this.#fill());
    this.#fill();
  }

  commit() {
    const values = new FormData(this.#form);
    const settings = { ...Object.fromEntries(values), weekdays: values.getAll("weekdays") };
    const differs = ([name, value]) => String([value].flat().sort()) !== String([this.#store.sheet.settings[name]].flat().sort());
    const changes = Object.entries(settings).filter(differs);
    if (changes.length) this.#store.edit((sheet) => Object.assign(sheet.settings, Object.fromEntries(changes)));
  }

  refresh() {
    for (const note of this.#form.querySelectorAll(".field-error")) note.remove();
    for (const field of this.#form.querySelectorAll(".field")) {
      const input = field.querySelector("[name]");
      const error = this.#page.errorAt("settings", "", input.name);
      input.ariaInvalid = String(Boolean(error));
      if (error) field.append(element("p", { className: "field-error" }, error));
    }
  }

  goTo(name) {
    this.#form.querySelector(`[name="${name}"]`).focus();
  }

  #fill() {
    const { settings } = this.#store.sheet;
    for (const input of this.#form.querySelectorAll("[name]")) {
      if (input.type === "checkbox") input.checked = settings.weekdays.includes(input.value);
      else if (input.value !== settings[input.name]) input.value = settings[input.name];
    }
  }
}
