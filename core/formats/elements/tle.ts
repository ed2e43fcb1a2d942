// Two-line element sets, with or without a line for the name.
import { DAY_S } from '../../astro/constants';
import { toCalendar, toDayAndSeconds } from '../../astro/time';
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { linesOf, type Line } from '../text';
import { readNumber } from '../values/numbers';
import { dateOfYearDay, fullYear, toInstant } from '../values/times';
import { catalogueNumber, checkedElements, toAlpha5, type ElementSet } from './element-set';

const FIRST_LINE = /^1 .{5}[A-Z ] .{8} \d\d[ \d]{3}\.\d{8} .{10} .{8} [ +-][ \d]{5}[ +-]\d . .{4}\d?$/;
const SECOND_LINE =
  /^2 .{5} [ \d]{3}\.\d{4} [ \d]{3}\.\d{4} [ \d]{7} [ \d]{3}\.\d{4} [ \d]{3}\.\d{4} [ \d]{2}\.\d{8}.{5}\d?$/;

/** Digits count as themselves, and a minus as 1. */
const checksum = (line: string): number =>
  [...line.slice(0, 68)].reduce((sum, letter) => sum + (letter === '-' ? 1 : Number(letter) || 0), 0) % 10;

function checkLine({ line, text }: Line, pattern: RegExp): void {
  if (!pattern.test(text.padEnd(68)))
    throw new Fault(
      'The columns of this TLE line are wrong.',
      'Check for lost spaces, or fetch the file again.',
      { line },
    );
  if (text.length === 69 && Number(text[68]) !== checksum(text)) {
    throw new Fault(
      `The checksum is ${text[68]}, and the line adds up to ${checksum(text)}.`,
      'The line is damaged: fetch it again.',
      { line },
    );
  }
}

export function readTleLines(name: string, first: string, second: string): ElementSet {
  const knownId = catalogueNumber(first.slice(2, 7).trim());
  if (!knownId || knownId !== catalogueNumber(second.slice(2, 7).trim())) {
    throw new Fault(
      `The catalogue numbers ${quote(first.slice(2, 7))} and ${quote(second.slice(2, 7))} are not one number.`,
      'Check for a lost line.',
    );
  }
  const field = (from: number, to: number): number => readNumber(second.slice(from, to).trim(), 'element');
  const date = dateOfYearDay(fullYear(Number(first.slice(18, 20))), Number(first.slice(20, 23)));
  const launch = /^(\d\d)(\d{3})([A-Z]+) *$/.exec(first.slice(9, 17));
  return checkedElements({
    knownId,
    name: name.replace(/^0 /, '').trim(),
    designator: launch ? `${fullYear(Number(launch[1]))}-${launch[2]}${launch[3]}` : '',
    epoch: toInstant({ ...date, hour: 0, minute: 0, second: 0 }, 'UTC') + Number(first.slice(23, 32)) * DAY_S,
    revolutionsPerDay: field(52, 63),
    e: Number(second.slice(26, 33)) / 1e7,
    iDeg: field(8, 16),
    nodeDeg: field(17, 25),
    perigeeDeg: field(34, 42),
    meanAnomalyDeg: field(43, 51),
    bstar: Number(
      `${first[53].trim()}0.${first.slice(54, 59).replaceAll(' ', '0')}e${first.slice(59, 61).trim()}`,
    ),
  });
}

/** Sets made for another theory than SGP4, such as SGP4-XP (type 4), are counted and left out. */
export function readTle(text: string, draft: Draft): { sets: ElementSet[]; foreign: number } {
  const sets: ElementSet[] = [];
  let foreign = 0;
  let name = '';
  let first: Line | undefined;
  const lacks = ({ line }: Line, has: string, other: string): void =>
    draft.report({
      line,
      cause: `This ${has} line of a TLE has no ${other} line.`,
      remedy: 'Check that the file is complete.',
    });
  const readPair = (one: Line, two: Line): void => {
    checkLine(one, FIRST_LINE);
    checkLine(two, SECOND_LINE);
    if (/[ 0-3]/.test(one.text.charAt(62) || ' ')) sets.push(readTleLines(name, one.text, two.text));
    else foreign++;
  };
  for (const { line, text: written } of linesOf(text)) {
    const each = { line, text: written.replaceAll('\u00A0', ' ').replace(/^[\s>]+/, '') };
    const number = /^[12]\s/.test(each.text) && each.text.length > 30 ? each.text[0] : undefined;
    const opened = first;
    first = number === '1' ? each : undefined;
    if (number === '2' && opened) draft.attempt(opened.line, () => readPair(opened, each));
    else if (number === '2') lacks(each, 'second', 'first');
    else if (opened) lacks(opened, 'first', 'second');
    if (opened ?? number === '2') name = '';
    if (!number && !each.text.startsWith('#')) name = each.text;
  }
  if (first) lacks(first, 'first', 'second');
  return { sets, foreign };
}

function exponential(value: number): string {
  if (Math.abs(value) < 1e-10) return ' 00000-0';
  const [mantissa, power] = Math.abs(value).toExponential(4).split('e');
  const exponent = Number(power) + 1;
  return `${value < 0 ? '-' : ' '}${mantissa.replace('.', '')}${exponent > 0 ? '+' : '-'}${Math.abs(exponent)}`;
}

/** The two lines, without a name. */
export function writeTleLines(set: ElementSet): [string, string] {
  const number = toAlpha5(set.knownId) ?? '99999';
  const { year } = toCalendar(set.epoch);
  const { day, seconds } = toDayAndSeconds(set.epoch);
  const dayOfYear = day - (Date.UTC(year, 0, 0) / 86_400_000 + 40_587) + seconds / DAY_S;
  const epoch = String(year).slice(2) + dayOfYear.toFixed(8).padStart(12, '0');
  const angle = (deg: number): string => deg.toFixed(4).replace(/^360/, '0').padStart(8);
  const e = Math.round(set.e * 1e7)
    .toString()
    .padStart(7, '0');
  const designator = /^\d{4}-\d{3}[A-Z]{1,3}$/.test(set.designator)
    ? set.designator.slice(2).replace('-', '')
    : '';
  const first = `1 ${number}U ${designator.padEnd(8)} ${epoch}  .00000000  00000-0 ${exponential(set.bstar)} 0  999`;
  const angles = `${angle(set.iDeg)} ${angle(set.nodeDeg)} ${e} ${angle(set.perigeeDeg)} ${angle(set.meanAnomalyDeg)}`;
  const second = `2 ${number} ${angles} ${set.revolutionsPerDay.toFixed(8).padStart(11)}    0`;
  return [first + checksum(first), second + checksum(second)];
}
