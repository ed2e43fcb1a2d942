// Excel workbooks (ECMA-376). The sheets' XML is read directly, so that the unpacked size is known
// beforehand, times keep their milliseconds and problems have their row numbers.
import { strToU8, unzipSync } from 'fflate';
import { Fault } from '../errors';
import { MAX_UNPACKED_BYTES, MIB, tooLargeUnpacked } from '../limits';
import { childNamed, walkXml, type XmlElement } from '../xml';
import { footerOf, HEADER_SEARCH_ROWS, tableFromRows, type HeaderScore, type Row, type Table } from './table';

type Parts = Record<string, Uint8Array | undefined>;
type Shown = 'date' | 'clock' | 'number';

interface Workbook {
  strings: string[];
  styles: Shown[];
  /** The serial number of 1970-01-01. */
  unixSerial: number;
}

const DAY_MS = 86_400_000;
const WIDEST_ROW = 1024;

function unpack(bytes: Uint8Array): Parts {
  let total = 0;
  try {
    return unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        const wanted =
          /^xl\/(?:workbook|styles|sharedStrings|worksheets\/[^/]+|_rels\/workbook\.xml)\.(?:xml|rels)$/.test(
            name,
          );
        if (wanted && (total += originalSize) > MAX_UNPACKED_BYTES) throw tooLargeUnpacked();
        return wanted;
      },
    });
  } catch (error) {
    if (error instanceof Fault) throw error;
    throw new Fault('The workbook is damaged or cut short.', 'Save it again.');
  }
}

/** A workbook may lack a part, such as its shared strings, which then reads as empty. */
function* chunksOf(bytes: Uint8Array = strToU8('<absent/>')): Generator<string> {
  const decoder = new TextDecoder();
  for (let at = 0; at < bytes.length; at += MIB)
    yield decoder.decode(bytes.subarray(at, at + MIB), { stream: true });
}

/** Rich text comes in runs. Phonetic guides (rPh) are no part of it. */
const textOf = (element: XmlElement): string =>
  element.name === 't'
    ? element.text
    : element.children
        .filter(({ name }) => name !== 'rPh')
        .map(textOf)
        .join('');

function shownAs(id: number, picture: string | undefined): Shown {
  if (picture !== undefined) {
    const letters = picture.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]/gi, '');
    if (/[dy]/i.test(letters)) return 'date';
    return /[hs]/i.test(letters) ? 'clock' : 'number';
  }
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return 'clock';
  return (id >= 14 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number';
}

function readStyles(part: Uint8Array | undefined): Shown[] {
  const pictures = new Map<number, string | undefined>();
  let styles: Shown[] = [];
  walkXml(chunksOf(part), {
    numFmt: ({ attributes }) => pictures.set(Number(attributes.numFmtId), attributes.formatCode),
    cellXfs: ({ children }) => {
      styles = children
        .map(({ attributes }) => Number(attributes.numFmtId))
        .map((id) => shownAs(id, pictures.get(id)));
    },
  });
  return styles;
}

function cellText(cell: XmlElement, book: Workbook): string {
  const { t: type = 'n', s: style = '0' } = cell.attributes;
  const value = childNamed(cell, 'v')?.text ?? '';
  if (type === 'inlineStr') return textOf(cell);
  if (type === 's') return book.strings[Number(value)] ?? '';
  if (type !== 'n' || !value) return value;
  const serial = Number(value);
  const shown = book.styles.at(Number(style)) ?? 'number';
  if (shown === 'number' || !(serial >= 0 && serial < 100_000)) return String(serial);
  // Excel shows a whole timestamp as mm:ss.0 by default, so the size of the number decides, not the picture.
  if (serial > 1000)
    return new Date(Math.round((serial - book.unixSerial) * DAY_MS)).toISOString().slice(0, -1);
  const ms = Math.round(serial * DAY_MS);
  return `${Math.floor(ms / 3_600_000)}${new Date(ms).toISOString().slice(13, -1)}`;
}

function readRows(part: Uint8Array | undefined, book: Workbook): Row[] {
  const rows: Row[] = [];
  let line = 0;
  walkXml(chunksOf(part), {
    row: ({ attributes, children }) => {
      line = Number(attributes.r ?? line + 1);
      const cells: string[] = [];
      for (const cell of children) {
        const letters = /^[A-Z]+/.exec(cell.attributes.r ?? '')?.[0];
        const column = letters
          ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
          : cells.length;
        if (column >= WIDEST_ROW) continue;
        while (cells.length < column) cells.push('');
        cells[column] = cellText(cell, book).trim();
      }
      if (cells.some(Boolean)) rows.push({ line, cells });
    },
  });
  return rows;
}

function tableOf(name: string, rows: Row[], score: HeaderScore): Table {
  const scores = rows.slice(0, HEADER_SEARCH_ROWS).map(({ cells }) => score(cells));
  const header = scores.indexOf(Math.max(...scores));
  const comments = rows.splice(0, header).map(({ cells }) => cells.filter(Boolean).join(' '));
  const tail = rows.slice(Math.max(1, rows.length - HEADER_SEARCH_ROWS));
  comments.push(...footerOf(tail.map(({ cells }) => cells.filter(Boolean).join(' '))));
  // A sheet stores no trailing empty cells.
  for (const { cells } of rows) while (cells.length < rows[0].cells.length) cells.push('');
  return tableFromRows(rows, { format: 'Excel workbook', comments, facts: { Sheet: name } });
}

/** One table for each sheet that is not empty. */
export function readXlsx(bytes: Uint8Array, score: HeaderScore): Table[] {
  const parts = unpack(bytes);
  if (!parts['xl/workbook.xml'])
    throw new Fault(
      'The file is a ZIP archive, and no xlsx workbook.',
      'Unpack it, or save the sheet as xlsx or CSV.',
    );
  const book: Workbook = { strings: [], styles: readStyles(parts['xl/styles.xml']), unixSerial: 25_569 };
  const targets = new Map<string | undefined, string>();
  const sheets: XmlElement['attributes'][] = [];
  walkXml(chunksOf(parts['xl/sharedStrings.xml']), { si: (item) => book.strings.push(textOf(item)) });
  walkXml(chunksOf(parts['xl/_rels/workbook.xml.rels']), {
    Relationship: ({ attributes }) =>
      targets.set(attributes.Id, `xl/${attributes.Target?.replace(/^\/?xl\//, '')}`),
  });
  walkXml(chunksOf(parts['xl/workbook.xml']), {
    sheet: ({ attributes }) => sheets.push(attributes),
    workbookPr: ({ attributes }) => {
      if (attributes.date1904 === '1' || attributes.date1904 === 'true') book.unixSerial = 24_107;
    },
  });
  return sheets.flatMap(({ name = '', id }) => {
    const path = targets.get(id) ?? '';
    const rows = readRows(parts[path], book);
    delete parts[path];
    return rows.length > 0 ? tableOf(name, rows, score) : [];
  });
}
