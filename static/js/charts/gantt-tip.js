// The details of the row under the pointer. Not plotly's label, which is dropped when it is taller than the chart.
import { counted, element } from "../dom.js";

const GAP = 14;

export class GanttTip {
  #node = element("div", { className: "gantt-tip", role: "tooltip", hidden: true });
  #rows = [];
  #position;
  #listens = false;

  constructor(section) {
    section.append(this.#node);
    // A finger never leaves a bar, as a mouse does.
    for (const type of ["scroll", "touchstart"]) document.addEventListener(type, () => this.#hide(), { capture: true, passive: true });
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.#hide());
  }

  /** Called after each drawing. */
  follow(plot, rows) {
    this.#rows = rows;
    if (!this.#node.hidden) this.#fill();
    if (this.#listens) return;
    this.#listens = true;
    for (const type of ["plotly_hover", "plotly_click"]) plot.on(type, (event) => this.#show(event));
    plot.on("plotly_unhover", () => this.#hide());
    plot.addEventListener("mouseleave", () => this.#hide());
  }

  #hide() {
    this.#node.hidden = true;
  }

  #fill() {
    const row = this.#rows[this.#position];
    this.#node.hidden = !row;
    if (row) this.#node.replaceChildren(...describe(row).map((line) => element("div", {}, line)));
  }

  #show({ points: [{ data, pointNumber }], event: { clientX, clientY } }) {
    this.#position = data.y[pointNumber];
    this.#fill();
    const { offsetWidth: width, offsetHeight: height, style } = this.#node;
    const { clientWidth, clientHeight } = document.documentElement;
    style.left = `${Math.max(0, Math.min(clientX + GAP, clientWidth - width - GAP))}px`;
    style.top = `${clientY + GAP + height < clientHeight ? clientY + GAP : Math.max(0, clientY - GAP - height)}px`;
  }
}

function describe(row) {
  const period = ([start, finish]) => (start === finish ? start : `${start} to ${finish}`);
  const length = row.kind === "milestone" || !row.days ? "" : `, ${row.days} working day${row.days === "1" ? "" : "s"}`;
  const shift = row.moved ? `: starts ${counted(Math.abs(row.moved), "day")} ${row.moved > 0 ? "later" : "sooner"}` : "";
  const details = [
    period(row.dates) + length,
    row.range && `Could end from ${period(row.rangeDates)}`,
    row.mode && `Mode: ${row.mode}`,
    row.uses,
    row.was && `Was ${period(row.was)}${shift}`,
    row.left && (row.left === "0" ? "Finished" : `Started; ${counted(Number(row.left), "day")} left`),
    row.slip && `Ends ${counted(Math.abs(row.slip), "day")} ${row.slip > 0 ? "after" : "before"} its baseline`,
    row.critical && "Critical: it sets the finish",
    row.why,
    row.overloaded && `Overloads ${row.overloaded}`,
    "deadline" in row && (row.late ? "Misses its deadline" : "Meets its deadline"),
  ];
  return [row.name, ...details.filter(Boolean)];
}
