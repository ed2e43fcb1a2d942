// Apache Parquet. Only the columns that have a use are unpacked.
import { parquetMetadata, parquetRead, parquetSchema, type SchemaElement } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { Fault } from '../errors';
import { MAX_ROWS, MAX_UNPACKED_BYTES, tooLargeUnpacked, tooManyRows } from '../limits';
import type { ReadOptions } from '../types';
import { findLayout } from './columns';
import { withAstropyMetadata } from './ecsv';
import type { Row, Table } from './table';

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

async function readTable(file: ArrayBuffer, chosen: ReadOptions['columns']): Promise<Table> {
  const metadata = parquetMetadata(file);
  const count = Number(metadata.num_rows);
  if (count > MAX_ROWS) throw tooManyRows();
  const elements = parquetSchema(metadata).children.map(({ element }) => element);
  const yaml = metadata.key_value_metadata?.find(({ key }) => key === 'table_meta_yaml')?.value ?? '';
  const columns = withAstropyMetadata(elements, yaml);
  elements.forEach(({ type: stored, logical_type: type }, at) => {
    columns[at].singlePrecision = stored === 'FLOAT';
    if (type?.type === 'TIMESTAMP' && type.isAdjustedToUTC && !/tai|tt|gps/i.test(columns[at].name))
      columns[at].timeScale = 'UTC';
  });
  for (const element of elements) {
    // The library scales only decimals that are also marked in the older way.
    if (element.logical_type?.type === 'DECIMAL')
      Object.assign(element, { converted_type: 'DECIMAL', scale: element.logical_type.scale });
  }
  const used = Object.values(findLayout(columns, chosen)).map(({ name }) => name);
  const chunks = metadata.row_groups.flatMap((group) =>
    group.columns.flatMap(({ meta_data: chunk }) => chunk ?? []),
  );
  const sizes = chunks
    .filter((chunk) => used.includes(chunk.path_in_schema[0]))
    .map((chunk) => Number(chunk.total_uncompressed_size));
  if (sizes.reduce((sum, size) => sum + size, 0) > MAX_UNPACKED_BYTES) throw tooLargeUnpacked();

  const values = columns.map(({ name }) => (used.includes(name) ? new Array<unknown>(count) : []));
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
      const column = values[columns.findIndex(({ name }) => name === columnName)];
      for (let at = 0; at < columnData.length; at++) column[rowStart + at] = columnData[at];
    },
  });
  const writers = elements.map(cellWriter);
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      for (let at = 0; at < count; at++)
        yield { line: at + 1, cells: values.map((column, index) => writers[index](column[at])) };
    },
  };
  return { format: 'Parquet', columns, comments: [], facts: {}, rows };
}

export async function readParquet(bytes: Uint8Array, chosen: ReadOptions['columns']): Promise<Table> {
  try {
    return await readTable(new Uint8Array(bytes).buffer, chosen);
  } catch (error) {
    if (error instanceof Fault) throw error;
    throw new Fault(
      `The Parquet file is damaged or cut short (${(error as Error).message}).`,
      'Write it again.',
    );
  }
}
