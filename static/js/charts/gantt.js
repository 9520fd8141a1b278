// A Gantt chart that scrolls like a page. It draws the part in view, with a margin, and redraws near that margin's edge.
import { element } from "../dom.js";
import { GanttTip } from "./gantt-tip.js";
import { ganttTraces } from "./gantt-traces.js";
import { byPerson, folded } from "./gantt-views.js";
import { draw, onThemeChange } from "./plot.js";
import { ChartTable } from "./table.js";
import { tiers } from "./timeline.js";

// All in pixels.
const ROW_HEIGHT = 26;
const BEFORE_START = 14;
const MARGIN = 500;
const WIDEST_DAY = 240;
const ZOOM_FACTOR = 1.6;

export class Gantt {
  #section;
  #scroller;
  #table;
  #tip;
  #steady;
  #source;
  #chart;
  #isByPerson = false;
  #selected;
  #startsFolded;
  #toggled = new Set();
  /** Called with the id of a row that is clicked. */
  onSelect = () => {};
  #length = 0;
  #chosenScale = null;
  #drawn = null;
  #frame = 0;

  /** A `steady` chart never shortens its axis, so that a schedule is seen to tighten. A `folded` one starts closed. */
  constructor(section, { steady = false, folded: startsFolded = false } = {}) {
    this.#startsFolded = startsFolded;
    this.#section = section;
    this.#steady = steady;
    this.#scroller = this.#part("scroll");
    this.#tip = new GanttTip(section);
    this.#table = new ChartTable(section, {
      Row: (row) => row.number,
      Task: (row) => "\u2003".repeat(row.level) + row.name,
      Start: (row) => row.dates[0],
      Finish: (row) => row.dates[1],
      Days: (row) => row.days,
      ...(steady && { "Moved by": (row) => row.moved || "" }),
      Slip: (row) => row.slip || "",
      Mode: (row) => row.mode,
      Resources: (row) => row.uses,
      Critical: (row) => (row.critical ? "Yes" : ""),
      Overloads: (row) => row.overloaded,
      ...(steady && { Float: (row) => row.float, Why: (row) => row.why }),
    });
    for (const button of section.querySelectorAll("[data-zoom]")) {
      button.addEventListener("click", () => this.#zoom(button.dataset.zoom));
    }
    for (const button of section.querySelectorAll("[data-view]")) button.addEventListener("click", () => this.#arrange(button));
    this.#part("body").addEventListener("click", ({ clientY }) => {
      this.onSelect(this.#chart.rows[Math.floor((clientY - this.#part("body").getBoundingClientRect().top) / ROW_HEIGHT)]?.id);
    });
    this.#scroller.addEventListener("scroll", () => this.#covers(this.#view(MARGIN / 3)) || this.#redraw());
    this.#part("labels").addEventListener("click", ({ target }) => this.#reveal(target.closest("[data-row]")?.dataset.row));
    new ResizeObserver(() => this.#redraw()).observe(this.#scroller);
    onThemeChange(() => this.#redraw());
  }

  show(chart) {
    this.#source = this.#chart = chart;
    this.#section.hidden = !chart;
    if (!chart) return;
    chart.rows.forEach((row, position) => (row.number = position + 1));
    const isClosed = (row) => this.#toggled.has(this.#keyOf(row)) !== (this.#startsFolded && !row.level);
    this.#chart = this.#isByPerson ? byPerson(chart) : folded(chart, isClosed);
    for (const key of this.#section.querySelectorAll("[data-shown-by]")) key.hidden = !chart.rows.some((row) => row[key.dataset.shownBy]);
    this.#length = Math.max(chart.timeline.length, this.#steady ? this.#length : 0);
    this.#table.show((this.#isByPerson ? this.#chart : chart).rows);
    this.#redraw();
  }

  select(id, reveals) {
    this.#selected = id;
    const position = this.#chart.rows.findIndex((row) => row.id === id);
    if (reveals && position >= 0) this.#scroller.scrollTop = position * ROW_HEIGHT - this.#scroller.clientHeight / 2;
    this.#redraw();
  }

  /** A portfolio's groups are numbered afresh with each answer, but keep their names. */
  #keyOf(row) {
    return this.#startsFolded ? row.name : row.id;
  }

  #arrange(chosen) {
    for (const button of chosen.parentNode.children) button.ariaPressed = String(button === chosen);
    this.#isByPerson = chosen.dataset.view === "people";
    this.show(this.#source);
  }

  #part(name) {
    return this.#section.querySelector(`.gantt-${name}`);
  }

  get #viewWidth() {
    return this.#scroller.clientWidth - this.#part("labels").offsetWidth;
  }

  /** Room for the text beside the last bar. */
  get #afterEnd() {
    return Math.min(90, this.#viewWidth / 10);
  }

  get #fittingScale() {
    return Math.min(WIDEST_DAY, Math.max(40, this.#viewWidth - BEFORE_START - this.#afterEnd - 1) / this.#length);
  }

  /** Pixels for a day. */
  get #scale() {
    return this.#chosenScale ?? this.#fittingScale;
  }

  #zoom(direction) {
    const { scrollLeft } = this.#scroller;
    const fixedPixel = scrollLeft ? this.#viewWidth / 2 : BEFORE_START;
    const fixedDay = (scrollLeft + fixedPixel - BEFORE_START) / this.#scale;
    const scale = this.#scale * { in: ZOOM_FACTOR, out: 1 / ZOOM_FACTOR, fit: 0 }[direction];
    this.#chosenScale = scale > this.#fittingScale * 1.01 ? Math.min(scale, WIDEST_DAY) : null;
    this.#resize();
    this.#scroller.scrollLeft = fixedDay * this.#scale + BEFORE_START - fixedPixel;
    this.#redraw();
  }

  #reveal(position) {
    const row = this.#chart.rows[position];
    if (row?.folds) {
      if (!this.#toggled.delete(this.#keyOf(row))) this.#toggled.add(this.#keyOf(row));
      return this.show(this.#source);
    }
    this.onSelect(row?.id);
    if (row) this.#scroller.scrollTo({ left: row.span[0] * this.#scale - this.#viewWidth / 4, behavior: "smooth" });
  }

  #size() {
    const width = Math.floor(Math.max(this.#viewWidth, BEFORE_START + this.#length * this.#scale + this.#afterEnd));
    return { width, height: Math.max(4, this.#chart.rows.length) * ROW_HEIGHT };
  }

  #resize() {
    const { width, height } = this.#size();
    this.#section.style.setProperty("--body-width", `${width}px`);
    this.#section.style.setProperty("--body-height", `${height}px`);
  }

  #view(margin) {
    const { scrollLeft, scrollTop, clientHeight } = this.#scroller;
    const { width, height } = this.#size();
    return {
      left: Math.max(0, Math.floor(scrollLeft - margin)),
      right: Math.min(width, Math.ceil(scrollLeft + this.#viewWidth + margin)),
      top: Math.max(0, Math.floor(scrollTop - margin)),
      bottom: Math.min(height, Math.ceil(scrollTop + clientHeight + margin)),
    };
  }

  #covers({ left, right, top, bottom }) {
    const drawn = this.#drawn;
    return drawn && drawn.left <= left && drawn.right >= right && drawn.top <= top && drawn.bottom >= bottom;
  }

  #redraw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#chart && this.#viewWidth > 0 && this.#draw());
  }

  async #draw() {
    this.#resize();
    const { left, right, top, bottom } = (this.#drawn = this.#view(MARGIN));
    const [chart, scale, plot] = [this.#chart, this.#scale, this.#part("plot")];
    const [from, to] = [left, right].map((pixel) => (pixel - BEFORE_START) / scale);
    const [first, last] = [Math.floor(top / ROW_HEIGHT), Math.ceil(bottom / ROW_HEIGHT)];
    const { upper, lower } = tiers(chart.timeline, from, to, scale);
    const ticks = Object.entries({ upper, lower }).flatMap(([tier, cells]) => cells.map((cell) => tick(cell, tier, scale)));
    this.#part("scale").replaceChildren(...ticks);
    this.#part("labels").replaceChildren(...chart.rows.slice(first, last).map((row, i) => label(row, first + i, this.#selected)));
    const [end, gridLines] = [(this.#size().width - BEFORE_START) / scale, lower.map((cell) => cell.begin)];
    const traces = ganttTraces(chart, { from, to, end, first, last, scale, gridLines });
    const layout = {
      width: right - left,
      height: bottom - top,
      margin: { l: 0, r: 0, t: 0, b: 0 },
      xaxis: { range: [from, to], visible: false, fixedrange: true, type: "linear" },
      yaxis: { range: [bottom / ROW_HEIGHT - 0.5, top / ROW_HEIGHT - 0.5], visible: false, fixedrange: true },
      barmode: "overlay",
      barcornerradius: 2,
      hovermode: "closest",
      dragmode: false,
    };
    await draw(plot, traces, layout, () => Object.assign(plot.style, { left: `${left}px`, top: `${top}px` }));
    this.#tip.follow(plot, chart.rows);
  }
}

function tick({ begin, end, label: text }, className, scale) {
  const left = Math.max(-1, BEFORE_START + begin * scale);
  const width = Math.max(0, BEFORE_START + end * scale - left);
  const letter = className === "upper" ? 10 : 7;
  const shown = [text, text.split(" ")[0]].find((option) => width >= letter * option.length + 3) ?? "";
  return element("div", { className, style: { left: `${left}px`, width: `${width}px` } }, element("span", {}, shown));
}

function label(row, position, selected) {
  const style = { top: `${position * ROW_HEIGHT}px`, "--level": row.level };
  const className = [row.kind, selected && row.id === selected && "selected", row.folds && "folds", row.closed && "closed"].filter(Boolean).join(" ");
  const node = element("div", { className, title: row.name, style }, [element("span", {}, String(row.number ?? "")), row.name]);
  node.dataset.row = position;
  return node;
}
