// Cumulative cash, with its lowest point.
import { figure } from "../dom.js";
import { axis, colour, draw, onThemeChange } from "./plot.js";
import { ChartTable } from "./table.js";
import { plotted, timeAxis } from "./timeline.js";

export class Cash {
  #section;
  #table;
  #redraw = () => {};

  constructor(section) {
    this.#section = section;
    this.#table = new ChartTable(section, { By: (day) => day.label, "As paid": (day) => figure(day.plain), Discounted: (day) => figure(day.discounted) });
    onThemeChange(() => this.#redraw());
  }

  show(chart, timeline) {
    this.#redraw = () => this.show(chart, timeline);
    this.#section.hidden = !chart;
    if (!chart) return;
    const { days, lowest, isDiscounted, caption } = chart;
    this.#table.show(days);
    this.#section.querySelector(".caption").textContent = caption;
    this.#section.querySelector(".legend").hidden = !isDiscounted;
    const trace = (name, points, field, style) => ({
      name,
      x: points.map((day) => plotted(timeline, day.place)),
      y: points.map((day) => day[field]),
      hovertemplate: "%{y:,.0f}",
      mode: "lines",
      ...style,
    });
    const traces = [
      trace("As paid", isDiscounted ? days : [], "plain", { line: { color: colour("muted"), width: 1.25 } }),
      trace(isDiscounted ? "Discounted" : "Cash", days, "discounted", { line: { color: colour("accent"), width: 2.25 } }),
      trace("Lowest", [days[lowest]], "discounted", { mode: "markers", marker: { color: colour("bad"), size: 8 } }),
    ];
    draw(this.#section.querySelector(".figure"), traces, {
      margin: { l: 52, r: 18, t: 14, b: 36 },
      hovermode: "x unified",
      xaxis: axis(timeAxis(timeline)),
      yaxis: axis({ nticks: 6, zeroline: true, zerolinecolor: colour("edge") }),
    });
  }
}
