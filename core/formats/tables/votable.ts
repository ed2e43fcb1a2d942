// IVOA VOTable, in its TABLEDATA, BINARY and BINARY2 forms.
import { Fault, quote } from '../errors';
import { MAX_ROWS, tooManyRows } from '../limits';
import { readNumber } from '../values/numbers';
import { childNamed, walkXml, type XmlElement } from '../xml';
import type { Column, Row, Table } from './table';
import { JD_MINUS_MJD } from './time-origins';

type Attributes = XmlElement['attributes'];

const ALIASES: [RegExp, string][] = [
  [/^pos\.eq\.ra\b/, 'ra'],
  [/^pos\.eq\.dec\b/, 'dec'],
  [/^stat\.error;pos\.eq\.ra\b/, 'sigma_ra'],
  [/^stat\.error;pos\.eq\.dec\b/, 'sigma_dec'],
  [/^time\.epoch\b/, 'epoch'],
  [/^time\.start\b/, 'start'],
  [/^time\.end\b/, 'end'],
  [/^time\.duration;obs\.exposure\b/, 'exposure'],
  [/^phot\.mag\b/, 'mag'],
];

/** By datatype: the bytes of one value, and how it reads. All are big-endian. */
const PRIMITIVES: Record<string, [number, (view: DataView, at: number) => string] | undefined> = {
  char: [1, (view, at) => String.fromCharCode(view.getUint8(at))],
  unicodeChar: [2, (view, at) => String.fromCharCode(view.getUint16(at))],
  boolean: [1, (view, at) => String.fromCharCode(view.getUint8(at))],
  bit: [1, (view, at) => (view.getUint8(at) ? '1' : '0')],
  unsignedByte: [1, (view, at) => String(view.getUint8(at))],
  short: [2, (view, at) => String(view.getInt16(at))],
  int: [4, (view, at) => String(view.getInt32(at))],
  long: [8, (view, at) => String(view.getBigInt64(at))],
  float: [4, (view, at) => String(view.getFloat32(at))],
  double: [8, (view, at) => String(view.getFloat64(at))],
};

function binaryRows(binary: XmlElement, fields: readonly Attributes[]): Row[] {
  const stream = childNamed(binary, 'STREAM');
  if (stream?.attributes.encoding !== 'base64' || stream.attributes.href || fields.length === 0) {
    throw new Fault(
      'The table keeps its data elsewhere, or in an unknown encoding.',
      'Save it as TABLEDATA.',
      { line: binary.line },
    );
  }
  const bytes = Buffer.from(stream.text, 'base64');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const flagBytes = binary.name === 'BINARY2' ? Math.ceil(fields.length / 8) : 0;
  const rows: Row[] = [];
  let at = 0;
  const take = (count: number): number => {
    if (count >= 0 && at + count <= bytes.length) return (at += count) - count;
    throw new Fault(
      `The binary data are cut short in row ${rows.length + 1}.`,
      'Check that the file was written completely.',
    );
  };
  while (at < bytes.length) {
    const flags = take(flagBytes);
    const cells = fields.map(({ datatype = '', arraysize = '1' }, column) => {
      const primitive = PRIMITIVES[datatype];
      if (
        !Array.isArray(primitive) ||
        !/^(?:\d+|\d*\*)$/.test(arraysize) ||
        (datatype === 'bit' && arraysize !== '1')
      ) {
        throw new Fault(
          `Binary columns of type ${quote(`${datatype}[${arraysize}]`)} are unsupported.`,
          'Save the table as TABLEDATA.',
        );
      }
      const [size, read] = primitive;
      const count = arraysize.endsWith('*') ? view.getInt32(take(4)) : Number(arraysize);
      const start = take(count * size);
      if (flagBytes > 0 && bytes[flags + (column >> 3)] & (0x80 >> (column % 8))) return '';
      const values = Array.from({ length: count }, (_, index) => read(view, start + index * size));
      return values
        .join(/char/i.test(datatype) ? '' : ' ')
        .split('\0')[0]
        .trim();
    });
    if (rows.push({ line: rows.length + 1, cells }) > MAX_ROWS) throw tooManyRows();
  }
  return rows;
}

function originMjd({ timeorigin: origin }: Attributes): number | undefined {
  if (origin === undefined) return undefined;
  if (origin === 'MJD-origin') return 0;
  return (origin === 'JD-origin' ? 0 : readNumber(origin, 'timeorigin')) - JD_MINUS_MJD;
}

/** `unclaimed` is a TIMESYS that no column refers to. Its scale is asked about; its origin can mean only one thing. */
function columnOf(field: Attributes, systems: Map<string, Attributes>, unclaimed: Attributes = {}): Column {
  const system = systems.get(field.ref ?? '') ?? {};
  const name = field.name ?? field.ID ?? '';
  const clock = system.timescale ? system : unclaimed;
  const frame = system.system ?? 'ICRS';
  const j2000 = frame === 'ICRS' || (frame.endsWith('FK5') && (system.equinox ?? '2000').includes('2000'));
  return {
    name: frame.endsWith('FK4') ? `${name} (B1950)` : name,
    unit: field.unit?.replaceAll('"', ''),
    description: field.description,
    otherFrame: j2000 ? undefined : `${frame} ${system.equinox ?? ''}`.trim(),
    alias: ALIASES.find(([ucd]) => ucd.test(field.ucd?.toLowerCase() ?? ''))?.[1],
    timeScale: system.timescale,
    timeOriginMjd: originMjd(clock),
    timePlace: /BARY|HELIO/.test(clock.refposition ?? '') ? clock.refposition : undefined,
    singlePrecision: field.datatype === 'float' && field.serialisation === 'binary',
  };
}

export function readVoTables(text: string): Table[] {
  const tables: { name: string; fields: Attributes[]; rows: Row[] }[] = [];
  const systems = new Map<string, Attributes>();
  const comments: string[] = [];
  const remarks: string[] = [];
  let fields: Attributes[] = [];
  let rows: Row[] = [];
  const keepSystem = ({ attributes }: XmlElement): void => void systems.set(attributes.ID ?? '?', attributes);
  const keepBinary = (binary: XmlElement): void => {
    fields = fields.map((field) => ({ ...field, serialisation: 'binary' }));
    rows = binaryRows(binary, fields);
  };
  walkXml([text], {
    COOSYS: keepSystem,
    TIMESYS: keepSystem,
    FIELD: (field) =>
      fields.push({ ...field.attributes, description: childNamed(field, 'DESCRIPTION')?.text.trim() }),
    PARAM: ({ attributes }) => remarks.push(`${attributes.name ?? ''} = ${attributes.value ?? ''}`),
    INFO: ({ attributes, text: words }) =>
      remarks.push(`${attributes.name ?? ''} = ${attributes.value ?? ''} ${words}`.trim()),
    RESOURCE: (resource) => remarks.push(childNamed(resource, 'DESCRIPTION')?.text.trim() ?? ''),
    TR: ({ line, children }) => rows.push({ line, cells: children.map((cell) => cell.text.trim()) }),
    BINARY: keepBinary,
    BINARY2: keepBinary,
    TABLE: (table) => {
      comments.push(childNamed(table, 'DESCRIPTION')?.text.trim() ?? '');
      tables.push({ name: table.attributes.name ?? `Table ${tables.length + 1}`, fields, rows });
      [fields, rows] = [[], []];
    },
  });
  // Writers often declare a system and forget to refer to it.
  const referred = new Set(tables.flatMap((table) => table.fields.map(({ ref }) => ref)));
  for (const [id, { timescale, system }] of systems) {
    if (!referred.has(id))
      remarks.push(`Declared for no column: ${timescale ?? system?.replace('_', ' ') ?? id}`);
  }
  const unclaimed = [...systems].find(([id, { timescale }]) => timescale && !referred.has(id))?.[1];
  return tables.map((table, at) => ({
    format: 'VOTable',
    columns: table.fields.map((field) => columnOf(field, systems, unclaimed)),
    comments: [comments[at], ...remarks].filter(Boolean),
    facts: { Sheet: table.name },
    rows: table.rows,
  }));
}
