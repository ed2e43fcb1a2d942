// Earth-orientation files (IERS finals, CelesTrak's text and CSV) and leap-second files.
import { earthOrientationAt } from '../astro/frames';
import type { EarthOrientation, Track } from '../astro/records';
import { formatIso, instantFromMjd, type LeapSeconds } from '../astro/time';
import { counted, Fault, inFile, onLine } from './errors';
import { tableOfText } from './tables/containers';
import { findNamedColumns, wantedNames } from './tables/named-columns';
import { decodeText, firstOf, linesOf } from './text';
import type { SourceFile } from './types';
import { readBetween } from './values/numbers';

/** The line, then as text: MJD, x and y of the pole in arcseconds, and UT1 − UTC in seconds. */
type Day = [line: number, mjd: string, xp: string, yp: string, ut1MinusUtc: string];

const FINALS_LINE = /^[ \d]{6} \d{5}\.00(?: |$)/;
const CELESTRAK_LINE = /^\d{4} \d\d \d\d \d{5} /;
const COLUMNS = { mjd: /^mjd$/, x: /^x(?:pole)?$/, y: /^y(?:pole)?$/, 'UT1-UTC': /^ut1utc$/ };
/** Leap seconds are to end by 2035, and with them the bound of 0.9 s. This is a century's drift. */
const LARGEST_UT1_S = 100;
const FASTEST_UT1_S_PER_DAY = 0.02;
/** The MJD of 1900-01-01, from which the NTP list counts seconds. */
const NTP_MJD = 15_020;

/** The columns of Bulletin A. The last lines of the file have a date and no values yet. */
function* finalsDays(text: string): Generator<Day> {
  for (const { line, text: entry } of linesOf(text)) {
    if (entry.startsWith('#') || (FINALS_LINE.test(entry) && entry.length <= 15)) continue;
    if (!FINALS_LINE.test(entry) || entry.length < 68) {
      throw new Fault('This is not a whole line of an IERS finals file.', 'Fetch the file again.', { line });
    }
    yield [line, entry.slice(7, 15), entry.slice(18, 27), entry.slice(37, 46), entry.slice(58, 68)];
  }
}

function* celestrakDays(text: string): Generator<Day> {
  for (const { line, text: entry } of linesOf(text)) {
    if (!/^\d/.test(entry)) continue;
    const [, , , mjd = '', xp = '', yp = '', ut1 = ''] = entry.split(/\s+/);
    yield [line, mjd, xp, yp, ut1];
  }
}

function* tableDays(text: string): Generator<Day> {
  const table = tableOfText(text, wantedNames(COLUMNS));
  const index = findNamedColumns(table, COLUMNS, {
    keys: ['mjd', 'x', 'y', 'UT1-UTC'],
    example: 'MJD,X,Y,UT1-UTC; or give an IERS finals or CelesTrak file as it was published',
  });
  for (const { line, cells } of table.rows) {
    const [mjd = '', xp = '', yp = '', ut1 = ''] = [index.mjd, index.x, index.y, index['UT1-UTC']].map((at) =>
      cells.at(at),
    );
    if (xp || ut1) yield [line, mjd, xp, yp, ut1];
  }
}

/** Milliseconds could pass for seconds by their size, but not by their change from day to day. */
function checkUt1Step({ mjd, ut1MinusUtcS: values }: EarthOrientation): void {
  const last = values.length - 1;
  if (last === 0 || Math.abs(values[last]) <= 1) return;
  const stepS = values[last] - values[last - 1];
  const allowedS = FASTEST_UT1_S_PER_DAY * (mjd[last] - mjd[last - 1]);
  if (Math.min(Math.abs(stepS), Math.abs(Math.abs(stepS) - 1)) <= allowedS) return;
  throw new Fault(
    `UT1-UTC changes by ${stepS.toPrecision(2)} s since the line before, faster than the Earth can.`,
    'Check that it is in seconds.',
  );
}

export const dateOfMjd = (mjd: number): string => formatIso(instantFromMjd(mjd), 0).slice(0, 10);

export const uncoveredTracks = (tracks: readonly Track[], eop: EarthOrientation | undefined): number =>
  tracks.filter(({ observations: [{ time }] }) => !earthOrientationAt(time, eop)).length;

/** Undefined without Earth orientation, and where it covers every track. */
export function coverageWarning(
  tracks: readonly Track[],
  eop: EarthOrientation | undefined,
): string | undefined {
  const missed = eop ? uncoveredTracks(tracks, eop) : 0;
  if (!eop || missed === 0) return undefined;
  return (
    `The Earth orientation runs from ${dateOfMjd(eop.mjd[0])} to ${dateOfMjd(eop.mjd[eop.mjd.length - 1])}, and does not cover ` +
    `${missed} of ${counted(tracks.length, 'track')}: for those, UT1 = UTC and no polar motion are assumed. Fetch a file that covers them.`
  );
}

export function readEarthOrientation(file: SourceFile): EarthOrientation {
  return inFile(file.name, () => {
    const { text } = decodeText(file.bytes);
    const has = (pattern: RegExp): boolean =>
      firstOf(linesOf(text), 100).some((each) => pattern.test(each.text));
    let days = tableDays;
    if (has(FINALS_LINE)) days = finalsDays;
    else if (has(CELESTRAK_LINE)) days = celestrakDays;
    const eop: EarthOrientation = { mjd: [], ut1MinusUtcS: [], xpArcsec: [], ypArcsec: [] };
    for (const [line, mjd, xp, yp, ut1] of days(text)) {
      onLine(line, () => {
        const day = readBetween(mjd, 'MJD', 30_000, 99_999);
        if (day <= (eop.mjd.at(-1) ?? 0))
          throw new Fault(`MJD ${day} is out of order.`, 'The days must ascend.');
        eop.mjd.push(day);
        eop.xpArcsec.push(readBetween(xp, "pole's x in arcseconds", -1, 1));
        eop.ypArcsec.push(readBetween(yp, "pole's y in arcseconds", -1, 1));
        eop.ut1MinusUtcS.push(readBetween(ut1, 'UT1-UTC in seconds', -LARGEST_UT1_S, LARGEST_UT1_S));
        checkUt1Step(eop);
      });
    }
    if (eop.mjd.length < 2)
      throw new Fault('The file has fewer than two days of values.', 'Fetch the whole file.');
    return eop;
  });
}

function leapSecondOf(entry: string): LeapSeconds[number] | undefined {
  const iers = /^\s*(\d{5})\.0\s+\d+\s+\d+\s+\d{4}\s+(\d+)$/.exec(entry);
  if (iers) return { mjd: Number(iers[1]), taiMinusUtcS: Number(iers[2]) };
  const ntp = /^(\d{10})\s+(\d+)\s*(?:#|$)/.exec(entry);
  if (ntp) return { mjd: Number(ntp[1]) / 86_400 + NTP_MJD, taiMinusUtcS: Number(ntp[2]) };
  const usno = /=JD (\d{7}\.5)\s+TAI-UTC=\s*([\d.]+)/.exec(entry);
  return usno ? { mjd: Number(usno[1]) - 2_400_000.5, taiMinusUtcS: Number(usno[2]) } : undefined;
}

/** The IERS's Leap_Second.dat, the NTP leap-seconds.list, or the USNO's tai-utc.dat from 1972 on. */
export function readLeapSeconds(file: SourceFile): LeapSeconds {
  return inFile(file.name, () => {
    const leaps: LeapSeconds[number][] = [];
    for (const { line, text } of linesOf(decodeText(file.bytes).text)) {
      if (text.startsWith('#')) continue;
      const leap = leapSecondOf(text);
      if (leap && !Number.isInteger(leap.taiMinusUtcS)) continue;
      const last = leaps.at(-1);
      if (
        !leap ||
        (last && (leap.mjd <= last.mjd || Math.abs(leap.taiMinusUtcS - last.taiMinusUtcS) !== 1))
      ) {
        throw new Fault(
          'This line does not continue a list of leap seconds.',
          'Fetch Leap_Second.dat from the IERS again.',
          { line },
        );
      }
      leaps.push(leap);
    }
    // A list that stops early would silently shift every later time.
    if (leaps[0]?.taiMinusUtcS !== 10 || (leaps.at(-1)?.mjd ?? 0) < 57_754) {
      throw new Fault(
        'The list does not run from 1972 to the leap second of 2017.',
        'Fetch Leap_Second.dat from the IERS again.',
      );
    }
    return leaps;
  });
}
