// The text field that lies over a cell while it is edited. It is outside the table, so redrawing cannot disturb it.
import { element } from "../dom.js";

const NARROWEST = 160;

export class CellEditor {
  #host;
  #input = element("input", { className: "cell-editor", hidden: true, autocomplete: "off", spellcheck: false });
  #onFinish = null;
  #arrowsLeave = false;

  constructor(host) {
    this.#host = host;
    host.append(this.#input);
    this.#input.addEventListener("keydown", (event) => this.#onKey(event));
    this.#input.addEventListener("pointerdown", () => (this.#arrowsLeave = false));
    this.#input.addEventListener("blur", () => document.hasFocus() && this.commit());
  }

  get isOpen() {
    return this.#onFinish !== null;
  }

  /** `onFinish` gets the text, or null if cancelled, and the key that ended the editing, if one did. */
  open(cell, { label, text, typedOver }, onFinish) {
    [this.#onFinish, this.#arrowsLeave] = [onFinish, typedOver];
    Object.assign(this.#input, { value: text, hidden: false, ariaLabel: label });
    this.moveTo(cell);
    this.#input.focus({ preventScroll: true });
  }

  moveTo(cell) {
    const [box, host] = [cell.getBoundingClientRect(), this.#host.getBoundingClientRect()];
    const width = Math.min(Math.max(box.width, NARROWEST), host.width);
    const left = Math.max(0, Math.min(box.left - host.left, host.width - width));
    const top = Math.max(0, Math.min(box.top - host.top, host.height - box.height));
    Object.assign(this.#input.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${box.height || 28}px` });
  }

  commit(event) {
    this.#finish(this.#input.value.trim(), event);
  }

  #finish(text, event) {
    const onFinish = this.#onFinish;
    this.#onFinish = null;
    this.#input.hidden = true;
    onFinish?.(text, event);
  }

  #onKey(event) {
    if (event.isComposing) return;
    const isArrow = /^Arrow(Up|Down)/.test(event.key) || (this.#arrowsLeave && event.key.startsWith("Arrow") && !event.shiftKey);
    if (event.key === "Escape") this.#finish(null, event);
    else if (event.key === "Enter" || event.key === "Tab" || isArrow) this.commit(event);
    else return;
    event.preventDefault();
  }
}
