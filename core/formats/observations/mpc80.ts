// The Minor Planet Center's 80-column format, with Find_Orb's extensions. Columns, counted from 1: 1-5 number,
// 6-12 designation, 15 kind, 16-32 UTC date, 33-44 right ascension, 45-56 declination, 66-70 magnitude,
// 78-80 observatory.
import { DAY_S } from '../../astro/constants';
import { instantFromMjd, type Instant } from '../../astro/time';
import type { Draft } from '../draft';
import { counted, Fault, quote } from '../errors';
import { JD_MINUS_MJD } from '../tables/time-origins';
import { checkedLatitude, checkedLongitude, readAngleDeg } from '../values/angles';
import { toNumber } from '../values/numbers';
import { toInstant } from '../values/times';
import { Directives, readErrors, type Errors } from './find-orb';
import { readRecords, type FixedFormat } from './records';

/** The 17 columns of the date: as the MPC writes it, and as Find_Orb also does, by century, JD or MJD. */
const DATE = /(?:19|20)\d\d [ \d]\d [ \d]\d\.[\d ]{6}|(?:[JK]\d{6}[.:]|(?:24|M0)\d{5}\.)\d[\d ]{8}/.source;
const FROM_DATE = new RegExp(`(?:${DATE})\\d.{44}\\S{3}$`);

export const MPC: FixedFormat = {
  line: "a line of the MPC's 80-column format",
  record: new RegExp(`^(?=.{76})(?:.{0,15}(?:${DATE})\\d\\d|.{14}[SsRrVv](?:${DATE}))`),
  squeezed:
    /^.{1,15}(?:(?:19|20)\d\d \d\d \d\d\.|[JK]\d{6}[.:])\d+ ?\d\d \d\d \d\d[\d.]* ?[+-]\d\d \d\d .* \w{3}$/,
  /** A line that was indented, or stripped of its indentation, still ends in its own last 65 columns. */
  realign(text) {
    if ((text.length === 80 && !text.startsWith('>')) || !FROM_DATE.test(text.slice(-65))) return undefined;
    const head = text.slice(0, -65).replace(/^[\s>]+/, '');
    const isShifted = text.length < 80 && text.startsWith(' ');
    return head.length > 15 || isShifted ? undefined : head.padStart(15) + text.slice(-65);
  },
};

const HEADER_LINE = /^(?:COD|CON|OBS|MEA|TEL|NET|BND|COM|NUM|ACK|AC2) (?!.*\d\d \d\d\.\d{5})/;
const UNSUPPORTED_KINDS: Record<string, string | undefined> = {
  S: 'from a spacecraft',
  R: 'by radar',
  V: 'by a roving observer',
};
/** A number, a packed provisional designation or a satellite's designator. Any other name is the observer's own. */
const LASTING_NAME =
  /^(?:[\dA-Za-z~]\d{4}\b|(?:[A-Z] ?)?[I-K]\d\d[A-Y]\w\d\w$|\d{4}-\d{3}[A-Z]|\d{5}[A-Z]{1,3}$)/;

function readDate(field: string, draft: Draft): Instant {
  const { leapSeconds } = draft.context;
  const text = field
    .trimEnd()
    .replace(
      /^([JK])(\d\d)(\d\d)/,
      (_, century, year, month) => `${century === 'J' ? 19 : 20}${year} ${month} `,
    );
  const clock = /^(\d{4}) (\d\d) (\d\d):(\d\d)(\d\d)(\d\d)(\d*)$/.exec(text);
  if (clock) {
    const [year, month, day, hour, minute] = clock.slice(1).map(Number);
    draft.writtenTo('timeS', 0);
    return toInstant(
      { year, month, day, hour, minute, second: Number(`${clock[6]}.${clock[7]}`) },
      'UTC',
      leapSeconds,
    );
  }
  const [, whole = '', decimals = ''] = /^(\d{4} [ \d]\d [ \d]\d|[M\d]\d{6})(\.\d+)$/.exec(text) ?? [];
  if (!whole)
    throw new Fault(`The date ${quote(field)} is not of the form YYYY MM DD.dddddd.`, 'Correct it.');
  const stepS = DAY_S / 10 ** (decimals.length - 1);
  draft.writtenTo('timeS', stepS > 5 ? stepS : 0);
  if (stepS > 0.5)
    draft.notes.add('Some dates have fewer than six decimals; the fifth is 0.9 s, or 13″ on the sky.');
  if (whole.includes(' ')) {
    const [year, month, day] = whole.split(/ +/).map(Number);
    return (
      toInstant({ year, month, day, hour: 0, minute: 0, second: 0 }, 'UTC', leapSeconds) +
      Number(decimals) * DAY_S
    );
  }
  const day = whole.startsWith('M') ? Number(whole.slice(1)) : Number(whole) - JD_MINUS_MJD;
  return instantFromMjd(day, Number(decimals), 'UTC', leapSeconds);
}

/** Two digits before the first space or point are hours of right ascension, and three are degrees. */
function readAngles(text: string): { raDeg: number; decDeg: number } {
  const [ra, dec] = [text.slice(32, 44), text.slice(44, 56)].map((field) =>
    field.trimEnd().replace(/^([+-]?\d\d)(\d\d)(\d\d)(\d+)$/, '$1 $2 $3.$4'),
  );
  if (
    !/^\d{2,3}(?: \d\d|\.\d)/.test(ra) ||
    !/^[+-]\d\d(?: \d\d|\.\d)/.test(dec) ||
    (text[56] !== ' ' && !errorsOnLine(text))
  ) {
    throw new Fault(
      `The angles ${quote(text.slice(32, 57))} are not in their columns.`,
      'They fill columns 33 to 44 and 45 to 56.',
    );
  }
  const unit = /^\d{3}/.test(ra) ? 'deg' : 'hours';
  return {
    raDeg: checkedLongitude(readAngleDeg(ra, 'right ascension', unit, unit)),
    decDeg: checkedLatitude(readAngleDeg(dec, 'declination', 'deg')),
  };
}

/** Find_Orb takes two errors from columns 57 to 65, or from 81 to 92. */
function errorsOnLine(text: string): Errors | undefined {
  const [within, beyond] = [text.slice(56, 65), text.slice(80)];
  if (/^ *[\d.]+ +[\d.]+[um'd]?$/.test(within)) return readErrors(within.trim());
  if (/^[ \d]\d\.\d{3}[ \d]\d\.\d{3}$/.test(beyond))
    return readErrors(`${beyond.slice(0, 6)} ${beyond.slice(6)}`.trim());
  return undefined;
}

function readLine(text: string, line: number, directives: Directives, draft: Draft): void {
  const { time, ...stated } = { ...directives.standing, ...directives.once };
  directives.once = {};
  const kind = text.charAt(14).toUpperCase();
  const errors = errorsOnLine(text);
  if (text.length !== 80 && !(text.length === 92 && errors))
    throw new Fault(`The line has ${text.length} columns, not 80.`, 'Check for lost or added spaces.');
  if (UNSUPPORTED_KINDS[kind]) {
    throw new Fault(
      `Observations ${UNSUPPORTED_KINDS[kind]} are unsupported.`,
      'Only angles from a listed site on the ground are read.',
    );
  }
  if (kind === 'X' || text[64] === 'x') {
    draft.notes.add('Lines marked X, as replaced or excluded, are passed over.');
    return;
  }
  const label = text.slice(0, 12).trim().replace(/ +/g, ' ') || undefined;
  draft.add(
    { site: text.slice(77, 80), label, batch: label && !LASTING_NAME.test(label) ? '' : undefined },
    {
      line,
      frame: directives.frame,
      time: (time ?? readDate(text.slice(15, 32), draft)) + directives.timeOffsetS,
      ...readAngles(text),
      sigmaRaArcsec: NaN,
      sigmaDecArcsec: NaN,
      magnitude: toNumber(text.slice(65, 70)),
      ...stated,
      ...errors,
    },
  );
}

export function readMpc80(text: string, draft: Draft): void {
  draft.setFormat('MPC 80-column');
  draft.siteCodes = 'mpc';
  draft.fact('Time scale', 'UTC');
  const directives = new Directives(draft);
  let suppressed = 0;
  readRecords(text, MPC, draft, {
    take(content, line) {
      if (directives.take(content, line)) return true;
      if (HEADER_LINE.test(content)) draft.comment(content);
      return HEADER_LINE.test(content);
    },
    read(record, line) {
      if (!directives.suppressed) return readLine(record, line, directives, draft);
      directives.once = {};
      suppressed++;
    },
  });
  if (suppressed > 0)
    draft.notes.add(`Passed over, as the file's directives ask: ${counted(suppressed, 'line')}.`);
}
