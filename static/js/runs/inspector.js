// Says why the chosen task is where it is, and offers to pin it.
import { element } from "../dom.js";

export class Inspector {
  #form;
  #gantt;
  #tasks = new Map();

  constructor(form, gantt) {
    [this.#form, this.#gantt] = [form, gantt];
    const { activity, start, has_start: hasStart, mode, has_mode: hasMode } = form.elements;
    activity.addEventListener("change", () => this.#choose(activity.value, true));
    start.addEventListener("input", () => (hasStart.checked = true));
    mode.addEventListener("input", () => (hasMode.checked = true));
    gantt.onSelect = (id) => this.#choose(id, false);
    document.addEventListener("click", ({ target }) => {
      if (!target.dataset.task) return;
      this.#choose(target.dataset.task, true);
      form.scrollIntoView({ block: "end", behavior: "smooth" });
    });
  }

  show(tasks, timeline) {
    this.#tasks = new Map(tasks.filter((task) => task.why).map((task) => [task.id, task]));
    this.#form.hidden = !this.#tasks.size;
    if (this.#form.hidden) return;
    const { activity, start } = this.#form.elements;
    start.type = timeline.origin ? "date" : "text";
    activity.replaceChildren(...tasks.map(({ id, name, number }) => element("option", { value: id }, `${number} ${name}`)));
    this.#choose((tasks.find((task) => task.moved) ?? tasks[0]).id, false);
  }

  #choose(id, reveals) {
    const task = this.#tasks.get(id);
    if (!task) return;
    const { activity, start, has_start: hasStart, mode, has_mode: hasMode } = this.#form.elements;
    const part = (name) => this.#form.querySelector(`[data-part="${name}"]`);
    part("why").textContent = task.why;
    part("float").textContent = task.float === "0" ? "It has no float." : `It can slip by ${task.float} working day${task.float === "1" ? "" : "s"}.`;
    mode.replaceChildren(...task.pin.modes.map((title, position) => element("option", { value: position + 1 }, title)));
    [activity.value, start.value, mode.value] = [id, task.pin.start, task.genes[1]];
    [hasStart.checked, hasMode.checked] = [task.pin.hasStart, task.pin.hasMode];
    part("mode").hidden = mode.hidden = task.pin.modes.length < 2;
    this.#gantt.select(id, reveals);
  }
}
