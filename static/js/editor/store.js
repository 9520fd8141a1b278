// The sheet, and its history for undo.
import { followCalendars, followNames, followRows } from "./references.js";
import { isBlank, newRow, tidy } from "./rows.js";

const MOST_UNDONE = 100;

const TABLES = ["tasks", "resources"];

function copyOf({ tasks, resources, ...rest }) {
  return { ...structuredClone(rest), tasks: tasks.map((row) => ({ ...row })), resources: resources.map((row) => ({ ...row })) };
}

/** Unchanged rows become the old objects again, so that the history is small. True if anything has changed. */
function shareUnchanged(draft, old) {
  let hasChanged = JSON.stringify([draft.settings, draft.calendars]) !== JSON.stringify([old.settings, old.calendars]);
  for (const table of TABLES) {
    const olds = new Map(old[table].map((row) => [row.key, row]));
    draft[table] = draft[table].map((row) => (isSame(row, olds.get(row.key)) ? olds.get(row.key) : row));
    hasChanged ||= draft[table].length !== old[table].length || draft[table].some((row, position) => row !== old[table][position]);
  }
  return hasChanged;
}

function isSame(row, other) {
  for (const field in row) if (row[field] !== other?.[field]) return false;
  return true;
}

export class Store extends EventTarget {
  #past = [];
  #future = [];

  constructor(sheet, isReadOnly) {
    super();
    [this.sheet, this.isReadOnly] = [tidy({ ...sheet, tasks: sheet.tasks.map((row) => newRow("tasks", row)) }), isReadOnly];
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** The sheet as the server takes it. */
  get filled() {
    const { tasks, resources } = this.sheet;
    return { ...this.sheet, tasks: tasks.filter((row) => !isBlank(row)), resources: resources.filter((row) => !isBlank(row)) };
  }

  /**
   * One step of undo. `change` edits a copy of the sheet. It adds to its second argument the keys of rows whose
   * predecessors it has written with the rows' new numbers.
   */
  edit(change) {
    if (this.isReadOnly) return undefined;
    const [draft, settled] = [copyOf(this.sheet), new Set()];
    const outcome = change(draft, settled);
    tidy(draft);
    followRows(this.sheet, draft, settled);
    followNames(this.sheet, draft);
    followCalendars(this.sheet, draft);
    if (shareUnchanged(draft, this.sheet)) {
      this.#past = [...this.#past.slice(1 - MOST_UNDONE), this.sheet];
      this.#future = [];
      this.#become(draft);
    }
    return outcome;
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.sheet);
    this.#become(from.pop());
  }

  #become(sheet) {
    this.sheet = sheet;
    this.dispatchEvent(new Event("change"));
  }
}
