// A row of small line charts, each with one point picked out.
import { element, figure } from "../dom.js";
import { axis, colour, draw, onThemeChange } from "./plot.js";
import { ChartTable } from "./table.js";

/** Each chart has a `name`, `points` as pairs, and the `level` to pick out. `titles` are for the table. */
export function showSmallCharts(section, charts, titles, { sharesScale = false } = {}) {
  section.hidden = !charts.length;
  if (!charts.length) return;
  const records = charts.flatMap(({ name, points }) => points.map(([x, y]) => [name, x, figure(y)]));
  new ChartTable(section, Object.fromEntries(titles.map((title, column) => [title, (record) => record[column]]))).show(records);
  const plots = charts.map(() => element("div", { className: "load-plot" }));
  const cards = charts.map(({ name }, i) => element("div", { className: "load" }, [element("h3", { title: name }, name), plots[i]]));
  section.querySelector(".load-grid").replaceChildren(...cards);
  const include = sharesScale ? charts.flatMap(({ points }) => points.map(([, y]) => y)) : undefined;
  const drawAll = () => charts.forEach((chart, i) => drawOne(plots[i], chart, include));
  onThemeChange(drawAll);
  drawAll();
}

function drawOne(node, { points, level }, include) {
  const trace = {
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    mode: "lines+markers",
    line: { color: colour("bar"), width: 2 },
    marker: { size: points.map(([x]) => (x === level ? 11 : 5)), color: points.map(([x]) => colour(x === level ? "accent" : "bar")), opacity: 1 },
    hovertemplate: "%{x}: %{y:,.2f}<extra></extra>",
    cliponaxis: false,
  };
  draw(node, [trace], {
    margin: { l: 40, r: 10, t: 8, b: 24 },
    dragmode: false,
    xaxis: axis(typeof level === "string" ? { type: "category", showgrid: false } : { showgrid: false, tickformat: "d", nticks: Math.min(6, points.length) }),
    yaxis: axis({ nticks: 4, autorangeoptions: { include } }),
  });
}
