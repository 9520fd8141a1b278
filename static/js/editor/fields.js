// Form fields that stand for cells of the sheet.

import { element } from "../dom.js";

/** `errorOf` gives the message for an input, if it has one. */
export function markErrors(container, errorOf) {
  for (const note of container.querySelectorAll(".field-error")) note.remove();
  for (const field of container.querySelectorAll(".field:has([name])")) {
    const input = field.querySelector("[name]");
    const error = errorOf(input);
    input.ariaInvalid = String(Boolean(error));
    if (error) field.append(element("p", { className: "field-error" }, error));
  }
}

/** A date picker shows only plain dates, so anything else is given a text box. */
export function fill(input, text, mayPick = false) {
  const type = mayPick && /^(\d{4}-\d\d-\d\d)?$/.test(text) ? "date" : "text";
  if (input.dataset.picks && input.type !== type) input.type = type;
  if (input.value !== text) input.value = text;
}
