// A table of values as shades.
import { axis, colour, draw, onThemeChange, plain } from "./plot.js";
import { ChartTable } from "./table.js";

const shortened = (text, most) => (text.length > most ? `${text.slice(0, most / 2 - 1)}…${text.slice(-most / 2)}` : text);

export class Heat {
  #section;
  #format;
  #table;
  #grid;

  /** `titles` are those of the rows, the columns and the values. `format` is plotly's, for the values. */
  constructor(section, titles, format) {
    [this.#section, this.#format] = [section, format];
    this.#table = new ChartTable(section, Object.fromEntries(titles.map((title, i) => [title, (record) => record[i]])));
    onThemeChange(() => this.#grid && this.show(this.#grid));
  }

  show(grid) {
    const { rows, columns, values } = (this.#grid = grid);
    this.#section.hidden = !columns.length;
    if (!columns.length) return;
    this.#table.show(rows.flatMap((row, i) => columns.map((column, j) => [row, column, values[i][j]])).filter((record) => record[2]));
    const [node, positions] = [this.#section.querySelector(".figure"), rows.map((_, i) => i)];
    node.style.height = `${50 + rows.length * (rows.length > 12 ? 15 : 30)}px`;
    const trace = {
      type: "heatmap",
      x: columns,
      y: positions,
      z: values,
      zmin: 0,
      ygap: 2,
      colorscale: [[0, colour("shade")], [1, colour("accent")]],
      showscale: false,
      hovertemplate: `%{x}: %{z:${this.#format}}<extra></extra>`,
    };
    const ticktext = rows.map((row) => plain(shortened(row, node.clientWidth < 600 ? 24 : 60)));
    draw(node, [trace], {
      margin: { l: 10, r: 16, t: 12, b: 26 },
      xaxis: axis({ showgrid: false }),
      yaxis: axis({ tickvals: positions, ticktext, ticks: "", ticklabelstandoff: 6, autorange: "reversed", showgrid: false, fixedrange: true }),
    });
  }
}
