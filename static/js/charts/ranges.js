// <range-chart>: triangles on one axis. It is plain SVG, since an expert's phone may draw hundreds.
import { figure } from "../dom.js";

const AXIS_HEIGHT = 16;
const SIDE = 14;
const PIXELS_PER_TICK = 64;

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** Round figures that take in every value. */
function ticksFor(values, most) {
  const [least, greatest] = [Math.min(...values), Math.max(...values)];
  const rough = (greatest - least || Math.abs(least) || 1) / most;
  const step = [1, 2, 5, 10].map((times) => times * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
  const first = Math.floor(least / step);
  return Array.from({ length: Math.max(2, Math.ceil(greatest / step) - first + 1) }, (_, i) => (first + i) * step);
}

const watcher = new ResizeObserver((entries) => entries.forEach(({ target, contentRect }) => target.draw(contentRect)));

class RangeChart extends HTMLElement {
  #chart;
  #size;

  connectedCallback() {
    watcher.observe(this);
  }

  disconnectedCallback() {
    watcher.unobserve(this);
  }

  /** Any of `mean`, `own`, and `answers`, each with a `value` and perhaps a `name`. */
  show(chart) {
    this.#chart = chart;
    if (this.#size) this.draw(this.#size);
  }

  get triangles() {
    const { mean, own, answers = [] } = this.#chart ?? JSON.parse(this.dataset.chart ?? "{}");
    return [
      { kind: "mean", name: "Mean", value: mean },
      ...answers.map(({ name, value }) => ({ kind: "answer", name: name || "An expert", value })),
      { kind: "own", name: "You", value: own },
    ].filter(({ value }) => value);
  }

  draw({ width, height }) {
    this.#size = { width, height };
    const { triangles } = this;
    if (!width || !triangles.length) return this.replaceChildren();
    const peers = "sharesAxis" in this.dataset ? [...document.querySelectorAll("range-chart[data-shares-axis]")] : [this];
    const values = peers.flatMap((peer) => peer.triangles.flatMap(({ value }) => value));
    const ticks = ticksFor(values, Math.max(2, width / PIXELS_PER_TICK - 1));
    const x = (value) => SIDE + ((value - ticks[0]) / (ticks.at(-1) - ticks[0])) * (width - 2 * SIDE);
    const floor = height - AXIS_HEIGHT;
    const describe = ({ name, value }) => `${name}: ${value.map(figure).join(" / ")}`;
    const outline = ([low, likely, high]) => `${x(low)},${floor} ${x(likely)},2 ${x(high)},${floor}`;
    const svg = shape(
      "svg",
      { width, height, role: "img", "aria-label": triangles.map(describe).join("; ") },
      shape("path", { class: "axis", d: `M0,${floor}H${width}${ticks.map((tick) => `M${x(tick)},${floor}v3`).join("")}` }),
      ...ticks.map((tick) => shape("text", { x: x(tick), y: height - 1 }, figure(tick))),
      ...triangles.map((each) => shape("polyline", { class: each.kind, points: outline(each.value) }, shape("title", {}, describe(each)))),
    );
    this.replaceChildren(svg);
  }
}

customElements.define("range-chart", RangeChart);
