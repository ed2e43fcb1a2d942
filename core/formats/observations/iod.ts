// The Interactive Orbit Determination format of amateur satellite observers. Columns, counted from 1:
// 1-5 number, 7-15 designator, 17-20 station, 24-40 time, 42-43 its error, 45 angle format, 46 equinox,
// 48-61 angles, 63-64 their error, 67-70 magnitude.
import { DAY_S } from '../../astro/constants';
import type { CalendarTime } from '../../astro/time';
import type { Draft, Frame } from '../draft';
import { counted, Fault, quote } from '../errors';
import { besselian } from '../tracks/frames';
import { checkedLatitude, checkedLongitude } from '../values/angles';
import { fullYear, toInstant } from '../values/times';
import { readRecords, type FixedFormat } from './records';

export const IOD: FixedFormat = {
  line: 'an IOD line',
  record: /^[0-9A-Z ]{5} .{9} \S{4} [A-Z ] (?:19|20)\d{6}/,
  squeezed: /^(?:[0-9A-Z]+ ){1,4}\d{4} (?:[A-Z] )?(?:19|20)\d{10,15} (?:\d\d )?\d\d? \d{4,7} ?[+-]\d/,
};

/** By angle format: the pictures of the two angles, and the unit of the error in arcseconds. */
const FORMATS: Record<string, [string, string, number] | undefined> = {
  1: ['HHMMSSs', 'DDMMSS', 1],
  2: ['HHMMmmm', 'DDMMmm', 60],
  3: ['HHMMmmm', 'DDdddd', 3600],
  4: ['DDDMMSS', 'DDMMSS', 1],
  5: ['DDDMMmm', 'DDMMmm', 60],
  6: ['DDDdddd', 'DDdddd', 3600],
  7: ['HHMMSSs', 'DDdddd', 3600],
};
const EQUINOXES: Record<string, Frame | undefined> = {
  ' ': 'of-date',
  0: 'of-date',
  1: { equinox: besselian(1855) },
  2: { equinox: besselian(1875) },
  3: { equinox: besselian(1900) },
  4: 'b1950',
  5: 'j2000',
  6: { equinox: 50 * 31_557_600 },
};
const VISUAL_SIGMA_ARCSEC = 30;

/** Trailing digits may be blank, for a less precise angle. */
function readAngle(field: string, picture: string, draft: Draft): number {
  if (!/^\d{2,} *$/.test(field))
    throw new Fault(
      `The angle ${quote(field)} is not of the form ${picture}.`,
      'Check the columns of the line.',
    );
  const digits = field.replaceAll(' ', '0');
  const part = (letter: string): number => {
    const [from, to] = [picture.indexOf(letter), picture.lastIndexOf(letter) + 1];
    const decimals = picture.split(letter.toLowerCase()).length - 1;
    return from < 0 ? 0 : Number(digits.slice(from, to + decimals)) / 10 ** decimals;
  };
  const [minutes, seconds] = [part('M'), part('S')];
  if (seconds > 60 || minutes > 60) {
    // The format's own test lines end a shortened angle in 99 minutes, so that much is let through, aloud.
    if (!field.endsWith(' '))
      throw new Fault(
        `The angle ${quote(field)} has minutes or seconds above 60.`,
        `Check that its format is ${picture}.`,
      );
    draft.notes.add(
      `The shortened angle ${quote(field.trim())} has minutes or seconds above 60, which were carried over.`,
    );
  }
  return (part(picture[0]) + minutes / 60 + seconds / 3600) * (picture[0] === 'H' ? 15 : 1);
}

/** MX stands for M × 10^(X − 8). */
const readError = (field: string): number =>
  /^[1-9]\d$/.test(field) ? Number(`${field[0]}e${Number(field[1]) - 8}`) : NaN;

function checkColumns(text: string): void {
  const filled = [41, 44, 47, 62, 65].find((column) => text[column - 1] !== ' ');
  if (filled === undefined) return;
  throw new Fault(
    `Column ${filled} of an IOD line must be blank: the ${filled > 47 ? 'angle' : 'time'} field before it is too wide, or shifted.`,
    'The time fills columns 24 to 40, and the angles 48 to 61.',
  );
}

/**
 * sattools numbers every unknown 99999. STVID numbers those of each image from 90000, under a designator
 * made of the night's day of the year plus 500, or in older versions of 500 alone. The lasting numbers that
 * analysts give from that range have the designator of an earlier day, that of the discovery.
 */
function isStandIn(number: string, designator: string, { year, month, day }: CalendarTime): boolean {
  if (/^(?:99999|90000|0*)$/.test(number)) return true;
  const made = /^(\d\d) ([5-8]\d\d)/.exec(designator);
  if (!/^900\d\d$/.test(number) || !made) return false;
  const apartMs =
    Date.UTC(year, month - 1, day) - Date.UTC(fullYear(Number(made[1])), 0, Number(made[2]) - 500);
  return made[2] === '500' || Math.abs(apartMs) <= 1000 * DAY_S;
}

function readLine(text: string, line: number, draft: Draft): void {
  const format = FORMATS[text[44]];
  if (!format)
    throw new Fault(`The angle format ${quote(text[44])} is not known.`, 'Column 45 must hold 1 to 7.');
  const [firstPicture, secondPicture, errorUnitArcsec] = format;
  const frame = firstPicture[0] === 'H' ? EQUINOXES[text[45]] : 'horizontal';
  if (!frame)
    throw new Fault(`The equinox code ${quote(text[45])} is not known.`, 'Column 46 must hold 0 to 6.');
  if (!'+-'.includes(text[54]))
    throw new Fault('The second angle has no sign in column 55.', 'Check the columns of the line.');
  const stamp = text.slice(23, 40).trimEnd();
  if (!/^\d+$/.test(stamp))
    throw new Fault(`The time ${quote(stamp)} is not of the form YYYYMMDDHHMMSSsss.`, 'Correct it.');
  draft.writtenTo('timeS', stamp.length < 14 ? 60 : 0);
  if (stamp.length < 14)
    draft.notes.add('Some times stop short of the seconds, and one second is 15″ on the sky.');
  const at = (from: number, to: number): number => Number(stamp.padEnd(17, '0').slice(from, to));
  const calendar = {
    year: at(0, 4),
    month: at(4, 6),
    day: at(6, 8),
    hour: at(8, 10),
    minute: at(10, 12),
    second: at(12, 17) / 1000,
  };
  const sigmaArcsec = readError(text.slice(62, 64)) * errorUnitArcsec;
  const [number, designator] = [text.slice(0, 5).trim(), text.slice(6, 15).trim()];
  const magnitude = /^[+-]\d\d[\d ]$/.test(text.slice(66, 70))
    ? Number(text.slice(66, 70).replace(' ', '0')) / 10
    : NaN;
  draft.add(
    {
      site: text.slice(16, 20),
      label:
        (isStandIn(number, designator, calendar) ? `${number} ${designator}`.trim() : number) || undefined,
      aberration: frame === 'horizontal' ? 'removed' : 'astrometric',
    },
    {
      line,
      frame,
      time: toInstant(calendar, 'UTC', draft.context.leapSeconds),
      raDeg: checkedLongitude(readAngle(text.slice(47, 54), firstPicture, draft)),
      decDeg:
        checkedLatitude(readAngle(text.slice(55, 61), secondPicture, draft)) * (text[54] === '-' ? -1 : 1),
      sigmaRaArcsec: sigmaArcsec,
      sigmaDecArcsec: sigmaArcsec,
      magnitude,
      sigmaTimeS: readError(text.slice(41, 43)),
    },
  );
}

export function readIod(text: string, draft: Draft): void {
  draft.setFormat('IOD');
  draft.siteCodes = 'cospar';
  draft.defaultSigmaArcsec = VISUAL_SIGMA_ARCSEC;
  draft.fact('Time scale', 'UTC');
  let reports = 0;
  readRecords(text, IOD, draft, {
    read(record, line) {
      const padded = record.padEnd(80);
      checkColumns(padded);
      if (record.length > 44 && record.length < 61) {
        throw new Fault('The line is cut short within its angles.', 'Fetch the report again.');
      }
      if (padded.slice(44, 61).trim()) readLine(padded, line, draft);
      else reports++;
    },
  });
  if (reports > 0) draft.notes.add(`Passed over, having no position: ${counted(reports, 'line')}.`);
}
