// Tells a file's format by its content.
import type { Draft } from './draft';
import { Fault, quote } from './errors';
import { isAdesHeader, readAdesPsv, readAdesXml } from './observations/ades';
import { B3, readB3 } from './observations/b3';
import { IOD, readIod } from './observations/iod';
import { MPC, readMpc80 } from './observations/mpc80';
import { isSqueezed, recordOn } from './observations/records';
import { readTdmKvn, readTdmXml } from './observations/tdm';
import { isMovingDirective, speaksOfClock, speaksOfFrame } from './remarks';
import { openFile, tableOfText, xmlRoot } from './tables/containers';
import { ECSV_MARK } from './tables/ecsv';
import { readMeasurements, wantedColumns } from './tables/measurements';
import { HEADER_SEARCH_ROWS } from './tables/table';
import { firstOf, linesOf } from './text';
import { OPTION_FLAGS, type ReadOptions } from './types';

/** The options that the field's formats have no use for, each with the formats that do. */
const TABLE_OPTIONS: Partial<Record<keyof ReadOptions, RegExp | null>> = {
  timeScale: null,
  utcOffsetHours: null,
  timeTag: null,
  exposureS: null,
  dateOrder: null,
  angleUnit: null,
  sigmaUnit: null,
  frame: /TDM|B3/,
};

const FIXED_FORMATS = [
  { format: IOD, read: readIod },
  { format: MPC, read: readMpc80 },
  { format: B3, read: readB3 },
];

const holdsOrbits = (): Fault =>
  new Fault(
    'The file holds orbits, not observations.',
    'To name objects from TLE or OMM, load it as known objects (--known FILE).',
  );

async function readXml(text: string, draft: Draft): Promise<void> {
  const root = xmlRoot(text);
  if (root === 'tdm') await readTdmXml(text, draft);
  else if (root === 'ades') await readAdesXml(text, draft);
  else if (root === 'omm') throw holdsOrbits();
  else
    throw new Fault(
      'The file is XML or HTML, but no TDM, ADES or VOTable.',
      'Check that it is the right file.',
    );
}

function readPlainText(text: string, draft: Draft): void {
  const head = firstOf(linesOf(text), HEADER_SEARCH_ROWS).map((line) => line.text);
  const has = (pattern: RegExp): boolean => head.some((line) => pattern.test(line));
  const readTable = (): void =>
    readMeasurements(tableOfText(text, wantedColumns(draft.options.columns)), draft);
  if (has(ECSV_MARK)) return readTable();
  if (has(/^[\s>]*CCSDS_O[EMP]M_VERS/)) throw holdsOrbits();
  if (has(/^[\s>]*(?:CCSDS_TDM_VERS|META_START)\b/i)) return readTdmKvn(text, draft);
  if (head.some(isAdesHeader)) return readAdesPsv(text, draft);
  const lines = head.filter((line) => !line.startsWith('#'));
  const fixed =
    FIXED_FORMATS.find(({ format }) => lines.some((line) => recordOn(line, format))) ??
    FIXED_FORMATS.find(({ format }) => lines.some((line) => isSqueezed(line, format)));
  if (fixed) fixed.read(text, draft);
  else if (has(/^\s*1 .{5}[A-Z ] .{8} \d{5}\.\d{8}/)) throw holdsOrbits();
  else readTable();
}

/** What was asked for, or said in passing, and has no effect on one of the field's formats. */
function noteUnheeded(draft: Draft): void {
  const { format, comments } = draft.understood;
  for (const [name, formats] of Object.entries(TABLE_OPTIONS) as [keyof ReadOptions, RegExp | null][]) {
    if (draft.options[name] === undefined || formats?.test(format)) continue;
    if (name === 'angleUnit' && draft.overruledUnit) continue;
    draft.notes.add(
      `${OPTION_FLAGS[name].split(' ')[0]} is not used, since ${format} settles the matter itself.`,
    );
  }
  const remark = comments.find(speaksOfClock);
  if (remark && !format.includes('TDM'))
    draft.warn(
      `A comment speaks of a time scale (${quote(remark)}), but the times are read as UTC, as ${format} demands.`,
    );
  const directive = comments.find(isMovingDirective);
  if (directive && !format.startsWith('MPC'))
    throw new Fault(
      `Find_Orb's directive ${quote(directive)} is obeyed only among 80-column lines.`,
      'Apply it to the measurements, and remove it.',
    );
  const frame = comments.find(speaksOfFrame);
  if (frame && /^(?:MPC|ADES)/.test(format) && !comments.some((text) => /^coord epoch/i.test(text)))
    draft.warn(
      `A comment speaks of a frame (${quote(frame)}), but the angles are read as J2000, as ${format} demands.`,
    );
}

export async function readByContent(bytes: Uint8Array, draft: Draft): Promise<void> {
  const content = await openFile(bytes, wantedColumns(draft.options.columns), draft);
  if (typeof content !== 'string') readMeasurements(content, draft);
  else if (/^\s*</.test(content)) await readXml(content.trimStart(), draft);
  else readPlainText(content, draft);
  if (draft.understood.columns.length === 0) noteUnheeded(draft);
}
