// The directives that Find_Orb reads among 80-column lines. Each holds for the lines that follow it.
import type { Instant } from '../../astro/time';
import type { Draft, Frame } from '../draft';
import { Fault, onLine, quote } from '../errors';
import { checkedErrorArcsec } from '../tables/angle-columns';
import { readNumber } from '../values/numbers';
import { readStandardTime, readTimeErrorS } from '../values/times';

const YEAR_S = 31_557_600;
const ARCSEC_PER: Record<string, number | undefined> = { u: 1e-6, m: 1e-3, "'": 60, d: 3600 };

export interface Errors {
  sigmaRaArcsec: number;
  sigmaDecArcsec: number;
}

/** Such as "0.3", "0.3 0.4", "0.3x0.4" or "30 40m". An ellipse with an angle is taken as the circle round it. */
export function readErrors(text: string): Errors {
  const match = /^([\d.]+)(?:[ x,]+([\d.]+))?([um'd]?)(?:,-?[\d.]+| +(-?[\d.]+))?$/.exec(text) as
    (string | undefined)[] | null;
  if (!match)
    throw new Fault(`The error ${quote(text)} is not understood.`, 'Write one or two numbers of arcseconds.');
  const [, first = '', second = first, unit = '', angle] = match;
  const [a, b] = [first, second].map((each) =>
    checkedErrorArcsec(readNumber(each, 'error') * (ARCSEC_PER[unit] ?? 1)),
  );
  return angle
    ? { sigmaRaArcsec: Math.max(a, b), sigmaDecArcsec: Math.max(a, b) }
    : { sigmaRaArcsec: a, sigmaDecArcsec: b };
}

function readEquinox(text: string): Frame {
  if (/^a/i.test(text)) {
    throw new Fault(
      'The directive "#coord epoch" gives apparent places, which are unsupported.',
      'Convert them to J2000.',
    );
  }
  const year = readNumber(text, 'epoch of the coordinates');
  if (year === 0) return 'mean-of-date';
  if (year >= 1800 && year <= 2200) return year === 2000 ? 'j2000' : { equinox: (year - 2000) * YEAR_S };
  throw new Fault(`The epoch of the coordinates, ${quote(text)}, is not a year.`, 'Correct it.');
}

export class Directives {
  frame: Frame = 'j2000';
  timeOffsetS = 0;
  suppressed = false;
  standing: Partial<Errors> & { sigmaTimeS?: number } = {};
  /** For the next observation alone. */
  once: Directives['standing'] & { time?: Instant } = {};
  private readonly draft: Draft;

  constructor(draft: Draft) {
    this.draft = draft;
  }

  /** Whether the line is a directive. One that cannot be obeyed stops the reading, as it bears on other lines. */
  take(text: string, line: number): boolean {
    const words = /^(?:#|COM )\s*(.*)$/.exec(text)?.[1] ?? '';
    if (!onLine(line, () => this.obey(words, text.startsWith('COM')))) return false;
    this.draft.comment(words);
    this.draft.fact('Directives obeyed', words.slice(0, 40));
    return true;
  }

  private obey(words: string, isComment: boolean): boolean {
    const after = (name: RegExp): string | undefined =>
      name
        .exec(words)?.[1]
        .replace(/^[ =:]+|(?<=\d) ?(?:"|arcsec\w*|s|secs?|seconds?)$/g, '')
        .trim();
    // An observer's own comment may open with the same words, and go on in prose.
    const numberAfter = (name: RegExp): string | undefined => {
      const rest = after(name);
      return isComment && /^[a-z]/i.test(rest ?? '') ? undefined : rest;
    };
    const epoch = after(/^coord epoch(.*)/i);
    const position = numberAfter(/^Posn sigma(.*)/i);
    const weight = after(/^Weight +([\d.]+)$/i);
    const timeError = numberAfter(/^Time sigma(.*)/i);
    const sigmas = /^Sigmas +([\d.].*)/i.exec(words)?.[1];
    const offset = after(/^toffset(.*)/i);
    const time = after(/^time +(\d{4}.*|\d\d?[ ./-]\w+[ ./-]\d{4}.*)/);
    if (epoch !== undefined) this.frame = readEquinox(epoch);
    else if (position !== undefined) Object.assign(this.standing, readErrors(position));
    else if (weight !== undefined) Object.assign(this.standing, readErrors((1 / Number(weight)).toFixed(6)));
    else if (timeError !== undefined) this.standing.sigmaTimeS = readTimeErrorS(timeError);
    else if (sigmas !== undefined) {
      Object.assign(this.once, readErrors(sigmas.split(' ')[0]));
      const seconds = /\bt:(\S+)/.exec(sigmas)?.[1];
      if (seconds) this.once.sigmaTimeS = readTimeErrorS(seconds);
    } else if (offset !== undefined) this.timeOffsetS = readNumber(offset, 'offset of the times');
    else if (time !== undefined)
      this.once.time = readStandardTime(time, 'UTC', this.draft.context.leapSeconds);
    else if (/^(?:override|default)_(?:weight|sigma)/i.test(words)) this.standing = {};
    else if (/^(?:suppress_obs|ignore obs)/i.test(words)) this.suppressed = true;
    else if (/^(?:include_obs|end ignore obs)/i.test(words)) this.suppressed = false;
    else return false;
    return true;
  }
}
