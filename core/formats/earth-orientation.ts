// Earth-orientation files (IERS finals, CelesTrak's text and CSV) and leap-second files.
import type { EarthOrientation } from '../astro/records';
import type { LeapSeconds } from '../astro/time';
import { Fault, inFile, onLine } from './errors';
import { readNamedColumns } from './tables/named-columns';
import { decodeText, firstOf, linesOf } from './text';
import type { SourceFile } from './types';
import { readBetween } from './values/numbers';

/** The line, then as text: MJD, x and y of the pole in arcseconds, and UT1 − UTC in seconds. */
type Day = [line: number, mjd: string, xp: string, yp: string, ut1MinusUtc: string];

const FINALS_LINE = /^[ \d]{6} \d{5}\.00(?: |$)/;
const CELESTRAK_LINE = /^\d{4} \d\d \d\d \d{5} /;
const COLUMNS = { mjd: /^mjd$/, x: /^x(?:pole)?$/, y: /^y(?:pole)?$/, 'UT1-UTC': /^ut1utc$/ };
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
  const { table, index } = readNamedColumns(text, COLUMNS, {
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
        eop.ut1MinusUtcS.push(readBetween(ut1, 'UT1-UTC in seconds', -1, 1));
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
