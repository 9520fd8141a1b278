// The best and mean fitness over a run.
import { axis, colour, draw, onThemeChange } from "./plot.js";
import { ChartTable } from "./table.js";

export class Curve {
  #section;
  #table;
  #redraw = () => {};

  constructor(section) {
    this.#section = section;
    this.#table = new ChartTable(section, {
      Seconds: (point) => point.seconds.toFixed(2),
      Best: (point) => point.best.toFixed(4),
      Mean: (point) => point.mean.toFixed(4),
    });
    onThemeChange(() => this.#redraw());
  }

  show(points, seconds) {
    this.#redraw = () => this.show(points, seconds);
    this.#section.hidden = false;
    this.#table.show(points);
    const trace = (name, field, line) => ({
      name,
      x: points.map((point) => point.seconds),
      y: points.map((point) => point[field]),
      mode: "lines+markers",
      line,
      marker: { size: points.map((_, position) => (position === points.length - 1 ? 7 : 0)), opacity: 1, line: { width: 0 } },
      cliponaxis: false,
      hovertemplate: "%{y:.4f}",
    });
    const traces = [
      trace("Mean", "mean", { color: colour("muted"), width: 1.25 }),
      trace("Best", "best", { color: colour("accent"), width: 2.5, shape: "hv" }),
    ];
    draw(this.#section.querySelector(".curve-plot"), traces, {
      margin: { l: 44, r: 18, t: 14, b: 30 },
      hovermode: "x unified",
      xaxis: axis({ ticksuffix: " s", hoverformat: ".2f", autorangeoptions: { minallowed: 0, maxallowed: seconds || 0.01 } }),
      yaxis: axis({ nticks: 6 }),
    });
  }
}
