// Cells as spreadsheets put them on the clipboard: tabs between columns, and quotes around awkward cells.

const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/gy;

export function parseCells(text) {
  const rows = [[]];
  for (const [, quoted, bare, ending] of text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").matchAll(CELL)) {
    // Spreadsheets quote only cells with these characters. Any other quotation marks are the user's own.
    const cell = quoted === undefined ? bare : /[\t\n"]/.test(quoted) ? quoted.replaceAll('""', '"') : `"${quoted}"`;
    rows.at(-1).push(cell.replace(/[\t\n\u00a0]/g, " ").replace(/^'(?= *[=+@-])/, ""));
    if (ending === "\n") rows.push([]);
    if (!ending) break;
  }
  return rows;
}

export function writeCells(rows) {
  const write = (cell) => {
    const text = /^ *[=+@-]/.test(cell) ? `'${cell}` : cell; // Or a spreadsheet would run it as a formula.
    return /[\t\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return rows.map((row) => row.map(write).join("\t")).join("\n");
}
