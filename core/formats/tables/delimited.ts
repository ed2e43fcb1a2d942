// CSV and its kin. The splitter is our own because it is the hot loop of a large import.
import { Fault } from '../errors';
import { MAX_LINE_CHARACTERS } from '../limits';
import { firstOf, isProse, linesOf, lineTooLong } from '../text';
import { footerOf, HEADER_SEARCH_ROWS, tableFromRows, type HeaderScore, type Row, type Table } from './table';

/** A space stands for any run of white space. */
const SEPARATORS = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'bar', ' ': 'spaces' };
export type Separator = keyof typeof SEPARATORS;

const FOOTER_CHARACTERS = 4000;

/** Undefined while a quoted cell is still open. A quote within a cell, as in 12'34", is an ordinary letter. */
function splitQuoted(text: string, separator: Separator): string[] | undefined {
  const cells: string[] = [];
  for (let at = 0; at <= text.length; at++) {
    while (text[at] === ' ') at++;
    let cell = '';
    while (text[at] === '"') {
      const close = text.indexOf('"', at + 1);
      if (close < 0) return undefined;
      cell += text.slice(at + 1, text[close + 1] === '"' ? close + 1 : close);
      at = close + 1;
    }
    const found = text.indexOf(separator, at);
    const end = found < 0 ? text.length : found;
    cells.push((cell + text.slice(at, end)).trim());
    at = end;
  }
  return cells;
}

function splitCells(line: string, separator: Separator): string[] | undefined {
  const text = separator === ' ' ? line.trim().replaceAll('\t', ' ') : line;
  if (text.includes('"')) return splitQuoted(text, separator);
  const cells = text.split(separator === ' ' ? / +/ : separator);
  for (let index = 0; index < cells.length; index++) cells[index] = cells[index].trim();
  return cells;
}

/** The rows from line `first` on. Later lines that start with # go to `onComment` instead. */
export function* delimitedRows(
  text: string,
  separator: Separator,
  first: number,
  onComment?: (text: string) => void,
): Generator<Row> {
  let open: { line: number; text: string } | undefined;
  for (let at = 0, line = 1; at < text.length; line++) {
    const feed = text.indexOf('\n', at);
    const end = feed < 0 ? text.length : feed;
    let content = text.slice(at, end);
    at = end + 1;
    if (line < first) continue;
    if (open) content = `${open.text}\n${content}`;
    else if (line === first) content = content.replace(/^\s*#+/, '');
    else if (content.startsWith('#')) {
      onComment?.(content);
      continue;
    }
    const start = open?.line ?? line;
    if (content.length > MAX_LINE_CHARACTERS) throw lineTooLong(start);
    const cells = splitCells(content, separator);
    open = cells ? undefined : { line: start, text: content };
    if (cells?.some(Boolean)) yield { line: start, cells };
  }
  if (open) throw new Fault('A quoted cell is never closed.', 'Add the closing quote.', { line: open.line });
}

/** The header is the first row with the best score, or failing any, the first with the most cells. */
export function readDelimited(text: string, score: HeaderScore): Table {
  const head = firstOf(linesOf(text), HEADER_SEARCH_ROWS);
  let best = { line: 1, separator: ',' as Separator, rank: -1 };
  for (const { line, text: content } of head) {
    for (const separator of Object.keys(SEPARATORS) as Separator[]) {
      const cells = splitCells(content.replace(/^\s*#+/, ''), separator) ?? [];
      // A sentence about "time, RA and Dec" is no header: the rows below one have as many cells.
      const next = head.find((later) => later.line > line && !later.text.startsWith('#'));
      const below = next && splitCells(next.text, separator)?.length;
      if (separator === ' ' && below !== cells.length) continue;
      const recognised = cells.length > 1 ? score(cells) : 0;
      const rank =
        recognised > 1
          ? recognised + (content.startsWith('#') ? 0 : 0.5)
          : Math.min(separator === ' ' ? 0 : cells.length, 99) / 100;
      if (rank > best.rank) best = { line, separator, rank };
    }
  }
  const { line, separator } = best;
  const comments = head
    .filter((each) => each.line < line)
    .map((each) => each.text.replace(/^#+\s*|[,;\t]+$/g, ''));
  // A remark on the times or the frame counts wherever it stands.
  const below = firstOf(text.matchAll(/^#+[ \t]*(.*)/gm), 5 * HEADER_SEARCH_ROWS).map((match) => match[1]);
  comments.push(
    ...below.filter(
      (each) => isProse(each) && !comments.includes(each) && score(splitCells(each, separator) ?? []) < 3,
    ),
  );
  const tail = text.slice(-FOOTER_CHARACTERS).split('\n').slice(1);
  comments.push(
    ...footerOf(tail.map((each) => each.trim().replace(/[,;\t]+$/, ''))).filter(
      (each) => !each.startsWith('#') && !comments.includes(each),
    ),
  );
  const facts: Table['facts'] = { Separator: SEPARATORS[separator] };
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      let commentedRows = 0;
      yield* delimitedRows(text, separator, line, (comment) => {
        if (comment.split(separator).length > 2) facts[COMMENTED_ROWS] = String(++commentedRows);
      });
    },
  };
  const format = { ',': 'CSV', ';': 'CSV', '\t': 'TSV', '|': 'Text table', ' ': 'Text table' }[separator];
  return tableFromRows(rows, { format, comments: comments.filter(Boolean), facts });
}

/** The fact that counts the rows which a leading # made comments. */
export const COMMENTED_ROWS = 'Rows commented out';
