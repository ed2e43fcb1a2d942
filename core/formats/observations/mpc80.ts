// The Minor Planet Center's 80-column format. Columns, counted from 1: 1-5 number, 6-12 designation,
// 15 kind, 16-32 UTC date, 33-44 right ascension, 45-56 declination, 66-70 magnitude, 78-80 observatory.
import { DAY_S } from '../../astro/constants';
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { linesOf } from '../text';
import { checkedLatitude, checkedLongitude, readAngleDeg } from '../values/angles';
import { toNumber } from '../values/numbers';
import { toInstant } from '../values/times';

export const MPC_LINE = /^.{0,15}(?:19|20)\d\d \d\d \d\d\.[\d ]{6}\d\d \d\d/;

const HEADER_LINE = /^(?:#|(?:COD|CON|OBS|MEA|TEL|NET|BND|COM|NUM|ACK|AC2) )/;
const UNSUPPORTED_KINDS: Record<string, string | undefined> = {
  S: 'from a spacecraft',
  R: 'by radar',
  V: 'by a roving observer',
};

function readLine(text: string, line: number, draft: Draft): void {
  const kind = text.charAt(14).toUpperCase();
  if (text.length !== 80)
    throw new Fault(`The line has ${text.length} columns, not 80.`, 'Check for lost or added spaces.');
  if (UNSUPPORTED_KINDS[kind]) {
    throw new Fault(
      `Observations ${UNSUPPORTED_KINDS[kind]} are unsupported.`,
      'Only angles from a listed site on the ground are read.',
    );
  }
  if (kind === 'X') {
    draft.notes.add('Lines marked X, as replaced, are passed over.');
    return;
  }
  const date = /^(\d{4}) (\d\d) (\d\d)(\.\d+) *$/.exec(text.slice(15, 32));
  if (!date)
    throw new Fault(
      `The date ${quote(text.slice(15, 32))} is not of the form YYYY MM DD.dddddd.`,
      'Correct it.',
    );
  const [year, month, day, fraction] = date.slice(1).map(Number);
  if (date[4].length < 7)
    draft.notes.add('Some dates have fewer than six decimals; the fifth is 0.9 s, or 13″ on the sky.');
  const [ra, dec] = [text.slice(32, 44).trim(), text.slice(44, 56).trimEnd()];
  if (!/^\d\d \d\d/.test(ra) || !/^[+-]\d\d \d\d/.test(dec) || text[56] !== ' ') {
    throw new Fault(
      `The angles ${quote(text.slice(32, 57))} are not in their columns.`,
      'They fill columns 33 to 44 and 45 to 56.',
    );
  }
  draft.add(
    { site: text.slice(77), label: text.slice(0, 12).trim().replace(/ +/g, ' ') || undefined },
    {
      line,
      frame: 'j2000',
      time:
        toInstant({ year, month, day, hour: 0, minute: 0, second: 0 }, 'UTC', draft.context.leapSeconds) +
        fraction * DAY_S,
      raDeg: checkedLongitude(readAngleDeg(ra, 'right ascension', 'hours', 'hours')),
      decDeg: checkedLatitude(readAngleDeg(dec, 'declination', 'deg')),
      sigmaRaArcsec: NaN,
      sigmaDecArcsec: NaN,
      magnitude: toNumber(text.slice(65, 70)),
    },
  );
}

export function readMpc80(text: string, draft: Draft): void {
  draft.setFormat('MPC 80-column');
  draft.siteCodes = 'mpc';
  draft.fact('Time scale', 'UTC');
  for (const { line, text: content } of linesOf(text)) {
    if (HEADER_LINE.test(content) && !MPC_LINE.test(content)) draft.comment(content);
    else draft.attempt(line, () => readLine(content, line, draft));
  }
}
