// Shows each weight as its share of the whole.
import { byId } from "./dom.js";

const { form } = byId("weights");
const sliders = [...byId("weights").querySelectorAll("input")];

function refresh() {
  const total = sliders.reduce((sum, slider) => sum + slider.valueAsNumber, 0);
  for (const slider of sliders) slider.nextElementSibling.value = `${Math.round((100 * slider.value) / (total || 1))}%`;
  const { makespan, late_penalty: penalty, due } = form.elements;
  byId("no-hurry").hidden = makespan.valueAsNumber > 0 || Boolean(due.value && /[1-9]/.test(penalty.value));
}

form.addEventListener("input", refresh);
refresh();
