// CCSDS Orbit Mean-Elements Messages, in KVN and XML and in the JSON and CSV that the catalogues serve.
import { Fault, onLine, quote } from '../errors';
import { kvnEntries, withoutUnit } from '../kvn';
import { readDelimited } from '../tables/delimited';
import { checkWidth } from '../tables/table';
import { readNumber } from '../values/numbers';
import { readStandardTime } from '../values/times';
import { catalogueNumber, checkedElements, type ElementSet } from './element-set';

/** `line` is the position in the list for JSON, which has no lines to speak of. */
interface Message {
  line: number;
  fields: Map<string, string>;
}

function kvnMessages(text: string): Message[] {
  const messages: Message[] = [];
  for (const { line, key, value } of kvnEntries(text)) {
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
        fields: new Map(leavesOf(element).map((leaf) => [leaf.name, leaf.text.trim()])),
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
    return { line: at + 1, fields: new Map(plain.map(([key, value]) => [key, String(value)])) };
  });
}

function csvMessages(text: string): Message[] {
  const { columns, rows } = readDelimited(text, (cells) =>
    cells.some((cell) => /^MEAN_MOTION$/i.test(cell)) ? 2 : 0,
  );
  return [...rows].map((row) => {
    onLine(row.line, () => checkWidth(row, columns.length));
    return {
      line: row.line,
      fields: new Map(columns.map(({ name }, at) => [name.toUpperCase(), row.cells[at]])),
    };
  });
}

function isForSgp4({ fields }: Message): boolean {
  const says = (key: string, pattern: RegExp): boolean =>
    !fields.get(key) || pattern.test(fields.get(key) ?? '');
  return (
    says('MEAN_ELEMENT_THEORY', /^(?:SGP\/)?S[GD]P4$/i) &&
    says('EPHEMERIS_TYPE', /^[0-3]$/) &&
    says('REF_FRAME', /^TEME$/i) &&
    says('TIME_SYSTEM', /^UTC$/i)
  );
}

function readSet({ fields }: Message): ElementSet {
  const text = (key: string): string => fields.get(key) ?? '';
  const number = (key: string): number => readNumber(withoutUnit(text(key)), key);
  const knownId = catalogueNumber(text('NORAD_CAT_ID'));
  if (!knownId)
    throw new Fault(
      `NORAD_CAT_ID ${quote(text('NORAD_CAT_ID'))} is not a catalogue number.`,
      'Give each object one.',
    );
  return checkedElements({
    knownId,
    name: text('OBJECT_NAME'),
    designator: /^\d{4}-/.test(text('OBJECT_ID')) ? text('OBJECT_ID') : '',
    epoch: readStandardTime(text('EPOCH'), 'UTC'),
    revolutionsPerDay: number('MEAN_MOTION'),
    e: number('ECCENTRICITY'),
    iDeg: number('INCLINATION'),
    nodeDeg: number('RA_OF_ASC_NODE'),
    perigeeDeg: number('ARG_OF_PERICENTER'),
    meanAnomalyDeg: number('MEAN_ANOMALY'),
    bstar: text('BSTAR') ? number('BSTAR') : 0,
  });
}

export async function readOmm(text: string): Promise<{ sets: ElementSet[]; foreign: number }> {
  let messages: Message[];
  if (/^\s*</.test(text)) messages = await xmlMessages(text);
  else if (/^\s*[[{]/.test(text)) messages = jsonMessages(text);
  else
    messages = /^\s*CCSDS_OMM_VERS *=/m.test(text.slice(0, 10_000)) ? kvnMessages(text) : csvMessages(text);
  const sets = messages.filter(isForSgp4).map((message) => onLine(message.line, () => readSet(message)));
  return { sets, foreign: messages.length - sets.length };
}
