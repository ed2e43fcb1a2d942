// CCSDS Orbit Mean-Elements Messages, in KVN and XML and in the JSON and CSV that the catalogues serve.
import type { Instant } from '../../astro/time';
import { unguard } from '../csv-writer';
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { kvnEntries, unitOf, withoutUnit, withUnit } from '../kvn';
import { speaksOfClock } from '../remarks';
import { recognise, type FoundColumn } from '../tables/columns';
import { tableOfText, type Wanted } from '../tables/containers';
import { checkWidth, type Table } from '../tables/table';
import { timeReader } from '../tables/time-column';
import { readNumber } from '../values/numbers';
import { readStandardTime } from '../values/times';
import { catalogueNumber, checkedElements, type ElementSet } from './element-set';

/** `line` is the position in the list for JSON, which has no lines to speak of. */
interface Message {
  line: number;
  fields: Map<string, string>;
  /** Of a table's row, which may spell it in any way that a table of tracks may. */
  epoch?: () => Instant;
}

const keyOf = (name: string): string =>
  name
    .replace(/ *[[(].*/, '')
    .trim()
    .toUpperCase()
    .replace(/[ -]/g, '_');

export const WANTED_OF_ELEMENTS: Wanted = {
  score: (cells) => (cells.some((cell) => keyOf(cell) === 'MEAN_MOTION') ? 2 : 0),
};

const UNITS: Record<string, RegExp | undefined> = {
  MEAN_MOTION: /^revs?\/d(?:ay)?$/,
  INCLINATION: /^deg/,
  RA_OF_ASC_NODE: /^deg/,
  ARG_OF_PERICENTER: /^deg/,
  MEAN_ANOMALY: /^deg/,
};

function kvnMessages(text: string, draft: Draft): Message[] {
  const messages: Message[] = [];
  for (const { line, key, value } of kvnEntries(text, (each) => draft.passOver(each))) {
    if (key === 'CCSDS_OMM_VERS') messages.push({ line, fields: new Map() });
    messages.at(-1)?.fields.set(key, value);
  }
  return messages;
}

async function xmlMessages(text: string): Promise<Message[]> {
  const { leavesOf, walkXml } = await import('../xml');
  const messages: Message[] = [];
  walkXml([text.trimStart()], {
    omm: (element) =>
      messages.push({
        line: element.line,
        fields: new Map(
          leavesOf(element).map((leaf) => [leaf.name, withUnit(leaf.text, leaf.attributes.units)]),
        ),
      }),
  });
  return messages;
}

function jsonMessages(text: string): Message[] {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw new Fault('The JSON is malformed or cut short.', 'Fetch the file again.');
  }
  return (Array.isArray(parsed) ? parsed : [parsed]).map((item: unknown, at) => {
    const plain = Object.entries(item ?? {}).filter(([, value]) => typeof value !== 'object');
    return { line: at + 1, fields: new Map(plain.map(([key, value]) => [keyOf(key), String(value)])) };
  });
}

/** Epochs are in UTC, unless the table says otherwise. */
function epochColumn(index: number, { columns, comments, timeScale }: Table): FoundColumn {
  const stated = recognise(columns[index])?.meaning.scale ?? timeScale;
  return {
    index,
    name: columns[index].name,
    scale: stated ?? (comments.some(speaksOfClock) ? undefined : 'UTC'),
  };
}

function tableMessages(table: Table, draft: Draft): Message[] {
  const { columns } = table;
  const messages: Message[] = [];
  const keys = columns.map(({ name }) => keyOf(name));
  const units = columns.map(({ name, unit }, at) =>
    UNITS[keys[at]] ? unit || /[[(](.*)[\])]/.exec(name)?.[1] : undefined,
  );
  const index = keys.indexOf('EPOCH');
  const readEpoch = index < 0 ? undefined : timeReader(epochColumn(index, table), undefined, table, draft);
  for (const row of table.rows) {
    draft.attempt(row.line, () => {
      checkWidth(row, columns.length);
      messages.push({
        line: row.line,
        epoch: readEpoch && ((): Instant => readEpoch(row.cells)),
        fields: new Map(keys.map((key, at) => [key, withUnit(unguard(row.cells[at]), units[at])])),
      });
    });
  }
  table.prose?.forEach((line) => draft.passOver(line));
  return messages;
}

function isForSgp4({ fields }: Message): boolean {
  const says = (key: string, pattern: RegExp): boolean =>
    !fields.get(key) || pattern.test(fields.get(key) ?? '');
  return (
    says('MEAN_ELEMENT_THEORY', /^(?:SGP\/)?S[GD]P4$/i) &&
    says('EPHEMERIS_TYPE', /^[0-3](?:[.,]0)?$/) &&
    says('CENTER_NAME', /^EARTH$/i) &&
    says('REF_FRAME', /^TEME$/i) &&
    says('TIME_SYSTEM', /^UTC$/i)
  );
}

function readSet({ fields, epoch }: Message): ElementSet {
  const text = (key: string): string => fields.get(key) ?? '';
  const number = (key: string): number => {
    const unit = unitOf(text(key));
    if (!unit || (UNITS[key]?.test(unit) ?? true)) return readNumber(withoutUnit(text(key)), key);
    throw new Fault(
      `${key} is given in ${quote(unit)}.`,
      'Give angles in deg, and the mean motion in rev/day.',
    );
  };
  const knownId = catalogueNumber(text('NORAD_CAT_ID').replace(/\.0$/, ''));
  if (!knownId)
    throw new Fault(
      `NORAD_CAT_ID ${quote(text('NORAD_CAT_ID'))} is not a catalogue number.`,
      'Give each object one.',
    );
  return checkedElements({
    knownId,
    name: text('OBJECT_NAME'),
    designator: /^\d{4}-/.test(text('OBJECT_ID')) ? text('OBJECT_ID') : '',
    epoch: epoch?.() ?? readStandardTime(text('EPOCH'), 'UTC'),
    revolutionsPerDay: number('MEAN_MOTION'),
    e: number('ECCENTRICITY'),
    iDeg: number('INCLINATION'),
    nodeDeg: number('RA_OF_ASC_NODE'),
    perigeeDeg: number('ARG_OF_PERICENTER'),
    meanAnomalyDeg: number('MEAN_ANOMALY'),
    bstar: text('BSTAR') ? number('BSTAR') : 0,
  });
}

async function messagesOf(content: string | Table, draft: Draft): Promise<Message[]> {
  if (typeof content !== 'string') return tableMessages(content, draft);
  if (/^\s*</.test(content)) return xmlMessages(content);
  if (/^\s*[[{]/.test(content)) return jsonMessages(content);
  if (/^[\s>]*CCSDS_OMM_VERS *=/im.test(content.slice(0, 10_000))) return kvnMessages(content, draft);
  return tableMessages(tableOfText(content, WANTED_OF_ELEMENTS), draft);
}

export async function readOmm(
  content: string | Table,
  draft: Draft,
): Promise<{ sets: ElementSet[]; foreign: number }> {
  const messages = await messagesOf(content, draft);
  const ours = messages.filter(isForSgp4);
  const sets: ElementSet[] = [];
  for (const message of ours) draft.attempt(message.line, () => sets.push(readSet(message)));
  return { sets, foreign: messages.length - ours.length };
}
