// The table behind a chart. It is built only while it is open.
import { element } from "../dom.js";

export class ChartTable {
  #details;
  #columns;
  #records = [];

  /** `columns` maps each title to a function from a record and its position to the cell's text. */
  constructor(section, columns) {
    this.#details = section.querySelector("details.behind");
    this.#columns = Object.entries(columns);
    this.#details.addEventListener("toggle", () => this.show(this.#records));
  }

  show(records) {
    this.#records = records;
    if (!this.#details.open) return;
    const columns = this.#columns.filter(([, read]) => records.some((record, position) => (read(record, position) ?? "") !== ""));
    const head = element("tr", {}, columns.map(([title]) => element("th", { scope: "col" }, title)));
    const rows = records.map((record, position) =>
      element("tr", {}, columns.map(([, read]) => element("td", {}, String(read(record, position) ?? "")))),
    );
    const table = element("table", {}, [element("thead", {}, head), element("tbody", {}, rows)]);
    this.#details.querySelector(".table-scroll").replaceChildren(table);
  }
}
