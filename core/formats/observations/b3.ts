// The US Space Surveillance Network's B3 archive format. Columns, counted from 1: 2-6 satellite,
// 7-9 sensor, 10-23 UTC as YYDDDHHMMSSsss, 24-29 declination or elevation, 31-37 right ascension or
// azimuth, 75 kind of observation, 76 equinox.
import type { Instant } from '../../astro/time';
import type { Draft, Frame } from '../draft';
import { counted, Fault, quote } from '../errors';
import { checkedLatitude, checkedLongitude, readAngleDeg } from '../values/angles';
import { dateOfYearDay, fullYear, toInstant } from '../values/times';
import { readRecords, type FixedFormat } from './records';

export const B3: FixedFormat = {
  line: 'a B3 line',
  record: /^[A-Z ][0-9A-Z]\d{4}\d{3}\d{14}.{6} (?!\d{7} \d\d?$)/,
  squeezed: /^[A-Z]?[0-9A-Z]\d{21}[^ ]{6} \d{7} /,
};

/** Right ascension is rounded to 1.5″. */
const SIGMA_ARCSEC = 2;

/** A minus is overpunched on the first digit: J to R are −1 to −9. */
function readSigned(field: string): number {
  const match = /^([-+ }\dJ-R])(\d{5})$/.exec(field);
  if (!match)
    throw new Fault(`The angle ${quote(field)} is not of the form DDdddd.`, 'Check columns 24 to 29.');
  const punched = '}JKLMNOPQR'.indexOf(match[1].replace('-', '}'));
  const size = Number(`${punched >= 0 ? punched : match[1]}${match[2]}`) / 1e4;
  return punched >= 0 ? -size : size;
}

function frameOf(code: string, yearStart: Instant, draft: Draft): Frame {
  if (draft.options.frame) return draft.options.frame;
  if (code === ' ') draft.notes.add('Where column 76 names no equinox, the angles are taken as TEME.');
  const frames: Record<string, Frame | undefined> = {
    ' ': 'teme',
    0: 'teme',
    1: { equinox: yearStart - 86_400 },
    2: 'j2000',
    3: 'b1950',
  };
  const frame = frames[code];
  if (frame) return frame;
  throw new Fault(`The equinox code ${quote(code)} is not known.`, 'Column 76 must hold 0 to 3.', {
    option: 'frame',
  });
}

function readLine(text: string, line: number, draft: Draft): void {
  if (!/\d/.test(text[74])) {
    throw new Fault(
      'This is not a whole B3 line.',
      'Check its columns; the kind of observation belongs in column 75.',
    );
  }
  if (text[74] > '6')
    throw new Fault(
      `Observations of kind ${text[74]} are unsupported.`,
      'Only angles from the ground (kinds 1 to 5) are read.',
    );
  const at = (from: number, to: number): number => Number(text.slice(from, to));
  const date = dateOfYearDay(fullYear(at(9, 11)), at(11, 14));
  const first = text.slice(30, 37);
  if (!/^\d{7}$/.test(first) || text[37] !== ' ')
    throw new Fault(`The angle ${quote(text.slice(30, 38))} is not seven digits.`, 'Check columns 31 to 37.');
  const equatorial = text[74] === '5';
  const yearStart = toInstant({ ...date, month: 1, day: 1, hour: 0, minute: 0, second: 0 }, 'UTC');
  const firstDeg = equatorial
    ? readAngleDeg(first.replace(/(..)(..)(..)/, '$1h$2m$3.'), 'right ascension', 'hours')
    : Number(first) / 1e4;
  draft.add(
    { site: text.slice(6, 9), label: text.slice(1, 6), aberration: equatorial ? 'astrometric' : 'removed' },
    {
      line,
      frame: equatorial ? frameOf(text[75], yearStart, draft) : 'horizontal',
      time: toInstant(
        { ...date, hour: at(14, 16), minute: at(16, 18), second: at(18, 23) / 1000 },
        'UTC',
        draft.context.leapSeconds,
      ),
      raDeg: checkedLongitude(firstDeg),
      decDeg: checkedLatitude(readSigned(text.slice(23, 29))),
      sigmaRaArcsec: NaN,
      sigmaDecArcsec: NaN,
    },
  );
}

export function readB3(text: string, draft: Draft): void {
  draft.setFormat('B3');
  draft.siteCodes = 'own';
  draft.defaultSigmaArcsec = SIGMA_ARCSEC;
  draft.fact('Time scale', 'UTC');
  let ranges = 0;
  readRecords(text, B3, draft, {
    read(record, line) {
      if (/[06]/.test(record.charAt(74))) ranges++;
      else readLine(record.padEnd(76), line, draft);
    },
  });
  if (ranges > 0)
    draft.notes.add(`Passed over, having only a range or its rate: ${counted(ranges, 'line')}.`);
}
