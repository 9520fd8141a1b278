// What the two grids show, and how their edits reach the sheet.
import { RESOURCE_COMMANDS, TASK_COMMANDS } from "./commands.js";
import { paste } from "./pasting.js";
import { describeOutline, isBlank, modeInUse, newRow } from "./rows.js";

class Table {
  /** `page` has the server's latest `outcome`, its `errorAt(table, key, field)`, and `tell(note)`. */
  constructor(store, page) {
    Object.assign(this, { store, page });
  }

  write(cells) {
    this.store.edit((sheet) => cells.forEach(([position, field, text]) => (sheet[this.name][position][field] = text)));
  }

  paste(matrix, position, fields) {
    this.page.tell(this.store.edit((sheet, settled) => paste(sheet, settled, this.name, { matrix, position, fields })));
  }

  cellsOf(row) {
    const cell = (field) => ({ text: row[field] ?? "", error: this.page.errorAt(this.name, row.key, field) });
    return Object.fromEntries(this.columns.map(({ field }) => [field, cell(field)]));
  }
}

const derived = (shown, more) => ({ shown, classes: ["derived"], ...more });

/** The column of each quantity that a panel can estimate. */
const ESTIMATED = { duration: "duration", use: "uses" };

/** A panel's mean is kept exactly, and shown short. */
const shortened = (digits) => String(Number(Number(digits).toFixed(digits < 1 ? 2 : 1)) || digits);
const rounded = (text) => (text.includes("/") ? text.replace(/\d+\.\d{3,}/g, shortened) : text);

export class TaskTable extends Table {
  name = "tasks";
  commands = TASK_COMMANDS;
  columns = [
    { field: "name", title: "Task", minWidth: 210, widthGrow: 3 },
    { field: "duration", title: "Duration", width: 128 },
    { field: "after", title: "Predecessors", minWidth: 116, widthGrow: 1 },
    { field: "uses", title: "Resources", minWidth: 200, widthGrow: 3 },
    { field: "not_before", title: "Not before", width: 102 },
    { field: "deadline", title: "Deadline", width: 102 },
    { field: "start", title: "Start", width: 148 },
    { field: "finish", title: "Finish", width: 148 },
    { field: "notes", title: "Notes", minWidth: 110, widthGrow: 1 },
  ];

  rows() {
    const bars = new Map(this.page.outcome.gantt?.rows.map((bar) => [bar.id, bar]));
    const sources = new Map(this.page.outcome.sources.map((source) => [`${source.mode} ${source.quantity} ${source.activity}`, source]));
    return describeOutline(this.store.sheet.tasks).map((entry) => {
      const cells = this.#rowOf(entry, bars.get(entry.row.key));
      const place = entry.task ? [entry.task.modes.indexOf(entry.row), entry.task.row.key] : [entry.modes?.length ? -1 : 0, entry.row.key];
      for (const [quantity, field] of Object.entries(ESTIMATED)) {
        cells[field].source = sources.get(`${place[0]} ${quantity} ${place[1]}`)?.url;
        cells[field].shown = rounded(cells[field].shown ?? cells[field].text);
      }
      return cells;
    });
  }

  choose(position) {
    this.store.edit(({ tasks }) => {
      for (const mode of describeOutline(tasks)[position].task.modes) mode.in_use = mode === tasks[position];
    });
  }

  #rowOf(entry, bar) {
    const { row, task, number = "" } = entry;
    const cells = this.cellsOf(row);
    const set = (field, values) => Object.assign(cells[field], values);
    set("name", { indent: row.level + row.is_mode });
    ["start", "finish"].forEach((field, end) => set(field, derived(number && bar ? bar.dates[end] : "", { locked: true })));
    if (task) {
      set("name", { classes: ["mode"], chosen: row === modeInUse(task) });
      for (const field of ["after", "not_before", "deadline", "notes"]) set(field, { locked: !row[field] });
    } else if (entry.isGroup) {
      set("name", { classes: ["group"] });
      set("duration", derived(bar?.days ?? "", { locked: true, hint: "From its first task to its last" }));
    } else if (entry.modes?.length) {
      const hint = "From the mode in use, below";
      for (const field of ["duration", "uses"]) set(field, derived(modeInUse(entry)[field], { locked: true, hint }));
    } else if (number && !row.duration) {
      set("duration", derived("1", { hint: "One day, until you say otherwise" }));
    }
    if (number && bar?.overloaded) set("uses", { classes: ["overloaded"], hint: `Overloads ${bar.overloaded}` });
    if (number && bar?.late) set("deadline", { classes: ["overloaded"], hint: "The plan as it stands misses this" });
    return { number, ...cells };
  }
}

const RESOURCE_DEFAULTS = { capacity: "1", kind: "at a time", level: "yes" };

export class ResourceTable extends Table {
  name = "resources";
  commands = RESOURCE_COMMANDS;
  columns = [
    { field: "name", title: "Resource", minWidth: 180, widthGrow: 2 },
    { field: "capacity", title: "Capacity", width: 96 },
    { field: "kind", title: "Kind", width: 100 },
    { field: "changes", title: "Capacity changes", minWidth: 180, widthGrow: 2 },
    { field: "days_off", title: "Days off", minWidth: 200, widthGrow: 3 },
    { field: "level", title: "Levelled", width: 90 },
  ];

  rows() {
    let count = 0;
    return this.store.sheet.resources.map((row) => {
      const cells = this.cellsOf(row);
      if (isBlank(row)) return { number: "", ...cells };
      for (const [field, text] of Object.entries(RESOURCE_DEFAULTS)) if (!row[field]) Object.assign(cells[field], derived(text));
      return { number: ++count, ...cells };
    });
  }

  /** Each is a name and a capacity. */
  add(resources) {
    this.store.edit((sheet) => {
      const known = new Set(sheet.resources.map((row) => row.name.toLowerCase()));
      const fresh = resources.filter(([name]) => !known.has(name.toLowerCase()) && known.add(name.toLowerCase()));
      const rows = fresh.map(([name, capacity]) => newRow(this.name, { name, capacity: String(capacity) }));
      sheet.resources.splice(sheet.resources.findLastIndex((row) => !isBlank(row)) + 1, 0, ...rows);
    });
  }
}
