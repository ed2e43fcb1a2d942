// Apache Parquet. Only the columns that have a use are unpacked.
import { parquetMetadata, parquetRead, parquetSchema, type SchemaElement, type SchemaTree } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { Fault } from '../errors';
import { MAX_ROWS, MAX_UNPACKED_BYTES, tooLargeUnpacked, tooManyRows } from '../limits';
import { metaLines, withAstropyMetadata } from './ecsv';
import type { Column, Row, Table } from './table';

/** The library's own dates stop at milliseconds. */
function isoOfMicroseconds(micros: bigint): string {
  const seconds = new Date(Number(micros / 1_000_000n) * 1000).toISOString().slice(0, 19);
  return `${seconds}.${String(micros % 1_000_000n).padStart(6, '0')}`;
}

const UTF8 = new TextDecoder('utf-8', { fatal: true });
const TICKS_A_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

/** Text that is padded with zeros, or else hexadecimal, which keeps binary identifiers distinct. */
function bytesText(bytes: Uint8Array): string {
  try {
    const text = UTF8.decode(bytes).replace(/\0+$/, '');
    if (!/\p{Cc}/u.test(text)) return text.trim();
  } catch {
    // Not text.
  }
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function cellText(value: unknown): string {
  if (value instanceof Date) return value.toISOString().slice(0, 10);
  if (value instanceof Uint8Array) return bytesText(value);
  return ['string', 'number', 'bigint'].includes(typeof value) ? String(value).trim() : '';
}

/** The library leaves a time of day as a count since midnight, which could pass for hhmmss. */
function cellWriter({
  logical_type: type,
  converted_type: older,
}: SchemaElement): (value: unknown) => string {
  const olderUnit = older === 'TIME_MILLIS' ? 'MILLIS' : older === 'TIME_MICROS' ? 'MICROS' : undefined;
  const unit = type?.type === 'TIME' ? type.unit : olderUnit;
  if (!unit) return cellText;
  return (value) =>
    value === null || value === undefined
      ? ''
      : isoOfMicroseconds(BigInt(Math.floor((Number(value) * 1e6) / TICKS_A_SECOND[unit]))).slice(11);
}

/** A column, or a field of a column of structures, under a dotted name. Lists and maps stay whole. */
function leavesOf(tree: SchemaTree): SchemaTree[] {
  const { converted_type: older, logical_type: type } = tree.element;
  return tree.children.length === 0 || older || type ? [tree] : tree.children.flatMap(leavesOf);
}

const fieldOf = (value: unknown, path: readonly string[]): unknown =>
  path.reduce((inner, key) => (inner as Record<string, unknown> | null | undefined)?.[key], value);

async function readTable(file: ArrayBuffer, isWanted: (column: Column) => boolean): Promise<Table> {
  const metadata = parquetMetadata(file);
  const count = Number(metadata.num_rows);
  if (count > MAX_ROWS) throw tooManyRows();
  const leaves = parquetSchema(metadata).children.flatMap(leavesOf);
  const elements = leaves.map(({ element }) => element);
  const said = new Map(metadata.key_value_metadata?.map(({ key, value = '' }) => [key, value]));
  const yaml = said.get('table_meta_yaml') ?? '';
  const columns = withAstropyMetadata(
    leaves.map(({ path, element: { type: stored, logical_type: type } }): Column => {
      const name = path.join('.');
      const inUtc = type?.type === 'TIMESTAMP' && type.isAdjustedToUTC && !/tai|tt|gps/i.test(name);
      // The quivr tables of THOR and adam_core keep the scale of a time under such a key.
      const timeScale = inUtc ? 'UTC' : said.get([...path.slice(0, -1), 'scale'].join('.'));
      return { name, timeScale, singlePrecision: stored === 'FLOAT' };
    }),
    yaml,
  );
  for (const element of elements) {
    // The library scales only decimals that are also marked in the older way.
    if (element.logical_type?.type === 'DECIMAL')
      Object.assign(element, { converted_type: 'DECIMAL', scale: element.logical_type.scale });
  }
  const used = [...new Set(leaves.filter((_, at) => isWanted(columns[at])).map(({ path }) => path[0]))];
  const chunks = metadata.row_groups.flatMap((group) =>
    group.columns.flatMap(({ meta_data: chunk }) => chunk ?? []),
  );
  const sizes = chunks
    .filter((chunk) => used.includes(chunk.path_in_schema[0]))
    .map((chunk) => Number(chunk.total_uncompressed_size));
  if (sizes.reduce((sum, size) => sum + size, 0) > MAX_UNPACKED_BYTES) throw tooLargeUnpacked();

  const values = new Map(used.map((name) => [name, new Array<unknown>(count)]));
  await parquetRead({
    file,
    metadata,
    compressors,
    columns: used,
    utf8: false,
    parsers: {
      timestampFromMilliseconds: (millis) => isoOfMicroseconds(millis * 1000n),
      timestampFromMicroseconds: isoOfMicroseconds,
      timestampFromNanoseconds: (nanos) => isoOfMicroseconds(nanos / 1000n),
    },
    onChunk: ({ columnName, columnData, rowStart }) => {
      const column = values.get(columnName) ?? [];
      for (let at = 0; at < columnData.length; at++) column[rowStart + at] = columnData[at];
    },
  });
  const cellReaders = leaves.map(({ element, path: [name, ...inner] }) => {
    const [write, column = []] = [cellWriter(element), values.get(name)];
    return (at: number): string => write(fieldOf(column[at], inner));
  });
  const remarks = [...said].flatMap(([key, value]) =>
    value.length < 200 && !key.includes('::') ? `${key} = ${value}` : [],
  );
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      for (let at = 0; at < count; at++)
        yield { line: at + 1, cells: cellReaders.map((cellAt) => cellAt(at)) };
    },
  };
  return { format: 'Parquet', columns, comments: [...metaLines(yaml), ...remarks], facts: {}, rows };
}

export async function readParquet(bytes: Uint8Array, isWanted: (column: Column) => boolean): Promise<Table> {
  try {
    return await readTable(new Uint8Array(bytes).buffer, isWanted);
  } catch (error) {
    if (error instanceof Fault) throw error;
    throw new Fault(
      `The Parquet file is damaged or cut short (${(error as Error).message}).`,
      'Write it again.',
    );
  }
}
