// Bytes to text and text to lines: the one place that knows about encodings and line endings.
import { Fault, quote } from './errors';
import { MAX_FILE_BYTES, MAX_LINE_CHARACTERS, MIB } from './limits';

export interface Decoded {
  text: string;
  encoding: string;
  /** The bytes are not all valid UTF-8 and nothing names their encoding, so letters beyond ASCII may be wrong. */
  guessed: boolean;
}

export interface Line {
  line: number;
  text: string;
}

export function checkFileSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new Fault(
    `The file has ${Math.ceil(bytes / MIB)} MiB, and the limit is ${MAX_FILE_BYTES / MIB} MiB.`,
    'Split it, for example by night.',
  );
}

export function startsWith(bytes: Uint8Array, mark: readonly number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

/** From a byte-order mark, or from the zero bytes that ASCII letters have in a wide encoding. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, [0xef, 0xbb, 0xbf])) return 'utf-8';
  if (startsWith(bytes, [0xff, 0xfe, 0, 0])) return 'utf-32le';
  if (startsWith(bytes, [0, 0, 0xfe, 0xff])) return 'utf-32be';
  if (startsWith(bytes, [0xff, 0xfe])) return 'utf-16le';
  if (startsWith(bytes, [0xfe, 0xff])) return 'utf-16be';
  const head = bytes.subarray(0, 400);
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > head.length / 4 && zeros[0] === 0) return 'utf-16le';
  if (zeros[0] > head.length / 4 && zeros[1] === 0) return 'utf-16be';
  return undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const letters: string[] = [];
  for (let at = 4; at < bytes.length; at += 4)
    letters.push(String.fromCodePoint(view.getUint32(at, littleEndian)));
  return letters.join('');
}

function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding.endsWith('le'));
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeAny(bytes: Uint8Array, chosen: string | undefined): Decoded {
  const stated = markedEncoding(bytes) ?? chosen;
  if (stated) {
    const text = decodeAs(bytes, stated);
    if (text !== undefined) return { text, encoding: stated, guessed: false };
    throw new Fault(
      `The file is not valid ${quote(stated)} text.`,
      'Name its encoding, or save it as UTF-8.',
      {
        option: 'encoding',
      },
    );
  }
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = /^<\?xml[^>]*encoding=["']((?!utf)[\w-]+)/i.exec(head)?.[1];
  for (const encoding of declared ? [declared, 'utf-8'] : ['utf-8']) {
    const text = decodeAs(bytes, encoding);
    if (text !== undefined) return { text, encoding, guessed: false };
  }
  // Text in a code page hardly ever forms a letter of UTF-8, so a file with more letters than faults is UTF-8.
  const text = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, '').length;
  if (count(/[^\p{ASCII}\uFFFD]/gu) > 2 * count(/\uFFFD/g)) return { text, encoding: 'utf-8', guessed: true };
  return { text: new TextDecoder('windows-1252').decode(bytes), encoding: 'windows-1252', guessed: true };
}

/** Every line ending becomes a line feed. */
export function decodeText(bytes: Uint8Array, encoding?: string): Decoded {
  checkFileSize(bytes.length);
  if (startsWith(bytes, [0x1f, 0x8b]))
    throw new Fault('The file is compressed with gzip.', 'Unpack it first.');
  if (startsWith(bytes, [0xd0, 0xcf, 0x11, 0xe0])) {
    throw new Fault(
      'This is an old or encrypted Excel workbook.',
      'Save it as xlsx or CSV, with no password.',
    );
  }
  const decoded = decodeAny(bytes, encoding);
  if (decoded.text.includes('\0')) {
    throw new Fault(
      'The file holds binary data, not text in a known format.',
      'Check that it is the right file.',
    );
  }
  // Joined files keep their byte-order marks, and DOS programs end a file with Ctrl-Z.
  let text = decoded.text.replaceAll('\uFEFF', '');
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  // What is copied from a terminal's log keeps its colours.
  if (text.includes('\x1b')) text = text.replace(/\p{Cc}\[[\d;]*m/gu, '');
  if (text.includes('\r')) text = text.replace(/\r+\n|\r/g, '\n');
  if (!/\S/.test(text)) throw new Fault('The file is empty.', 'Check that it was written completely.');
  return { ...decoded, text };
}

export function lineTooLong(line: number): Fault {
  return new Fault(
    `The line is longer than the limit of ${MAX_LINE_CHARACTERS.toLocaleString('en-GB')} characters.`,
    'Check that it is the right file, and that its quotes are closed.',
    { line },
  );
}

/** The lines that are not blank, without their trailing spaces. */
export function* linesOf(text: string): Generator<Line> {
  for (let at = 0, line = 1; at < text.length; line++) {
    const feed = text.indexOf('\n', at);
    const end = feed < 0 ? text.length : feed;
    if (end - at > MAX_LINE_CHARACTERS) throw lineTooLong(line);
    const content = text.slice(at, end).trimEnd();
    if (content) yield { line, text: content };
    at = end + 1;
  }
}

export function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const first: T[] = [];
  for (const item of items) if (first.push(item) >= count) break;
  return first;
}

/**
 * Whether a line is words or a rule, such as a banner, a greeting or a footer. A damaged or shortened
 * record is mostly digits, and must not be passed over as one of those.
 */
export function isProse(text: string): boolean {
  if (/^\s*[A-Za-z][\w-]*: /.test(text)) return true;
  const digits = text.replace(/\D/g, '').length;
  return digits < 5 || (digits < 20 && digits < 0.4 * text.replace(/\s/g, '').length);
}

const ENTITIES: Record<string, string> = { nbsp: ' ', lt: '<', gt: '>', quot: '"', amp: '&' };

/** What a saved web page shows between its pre tags, on the lines where it stands. Undefined if it has none. */
export function preformatted(html: string): string | undefined {
  const parts = html.split(/<\/?pre\b[^<>]*>/i);
  if (parts.length < 2) return undefined;
  return parts
    .map((part, at) => (at % 2 === 0 ? part.replace(/[^\n]+/g, '') : part.replace(/<[^<>\n]*>/g, '')))
    .join('')
    .replace(/&(nbsp|lt|gt|quot|amp);/g, (_, name: string) => ENTITIES[name]);
}
