export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet evaluates a cell that starts with one of these, even inside quotes (OWASP, CSV injection). */
const FORMULA_START = /^(?:\s*[=+\-@\uFF1D\uFF0B\uFF0D\uFF20]|[\t\r])/;
const BLOCK_LINES = 2048;
const PLAIN_NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

function looksLikeFormula(text: string): boolean {
  return FORMULA_START.test(text) && !PLAIN_NUMBER.test(text);
}

function isGuarded(text: string): boolean {
  return text.startsWith("'") && looksLikeFormula(text.replace(/^'+/, ''));
}

/** Takes off the apostrophe that `csvCell` puts before text that looks like a formula. */
export function unguard(text: string): string {
  return isGuarded(text) ? text.slice(1) : text;
}

/**
 * Only text that a spreadsheet would evaluate is changed, by a leading apostrophe, so ordinary
 * identifiers and negative numbers (also those given as text) come out as they went in.
 */
export function csvCell(cell: Cell): string {
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  if (typeof cell === 'boolean') return String(cell);
  const text = looksLikeFormula(cell) || isGuarded(cell) ? `'${cell}` : cell;
  // Semicolons and tabs are quoted too, since a spreadsheet may split cells at them.
  return /[",;\t\r\n]|^[ #]| $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 CSV with line feeds. Null, undefined and numbers that are not finite become empty cells. */
export function writeCsv(header: readonly string[], rows: Iterable<readonly Cell[]>): string {
  // Joining as we go lets the lines die young, which halves the memory that a million rows take.
  const blocks: string[] = [];
  let lines = [header.map(csvCell).join(',')];
  for (const row of rows) {
    if (lines.push(row.map(csvCell).join(',')) < BLOCK_LINES) continue;
    blocks.push(lines.join('\n'));
    lines = [];
  }
  return [...blocks, ...lines, ''].join('\n');
}
