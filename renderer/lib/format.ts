// Numbers as an analyst reads them: with their unit, and with no more digits than are known.
import { formatIso, type Instant } from '../../core/astro/time';

export const MISSING = '–';

const formatters = new Map<number, Intl.NumberFormat>();

/** Degree, minute, second and per cent signs sit against the number; other units stand apart. */
function withUnit(text: string, unit = ''): string {
  return unit === '' || /^[°′″%]/.test(unit) ? text + unit : `${text}\u00a0${unit}`;
}

/** Negative `decimals` round to tens, hundreds and so on. */
export function formatNumber(value: number | null | undefined, decimals: number, unit?: string): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return MISSING;
  const digits = Math.min(12, Math.max(0, decimals));
  let formatter = formatters.get(digits);
  if (!formatter) {
    formatter = new Intl.NumberFormat('en-GB', {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
      signDisplay: 'negative',
    });
    formatters.set(digits, formatter);
  }
  const rounded = decimals < 0 ? Math.round(value * 10 ** decimals) / 10 ** decimals : value;
  return withUnit(formatter.format(rounded).replace('-', '−'), unit);
}

export function formatCount(count: number): string {
  return formatNumber(count, 0);
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

/** The decimal places that show two significant digits of an uncertainty. */
export function decimalsFor(uncertainty: number): number {
  if (!(uncertainty > 0 && Number.isFinite(uncertainty))) return 3;
  return 1 - Math.floor(Math.log10(Number(uncertainty.toPrecision(2))));
}

/** For instance "42,180 ± 25 km". An uncertainty that is cut to `mostDecimals` is rounded up. */
export function formatEstimate(
  estimate: { mean: number; sd: number } | null | undefined,
  unit?: string,
  mostDecimals = Infinity,
): string {
  if (!estimate) return MISSING;
  const isCut = decimalsFor(estimate.sd) > mostDecimals;
  const decimals = isCut ? mostDecimals : decimalsFor(estimate.sd);
  const sd = isCut ? Math.ceil(estimate.sd * 10 ** decimals) / 10 ** decimals : estimate.sd;
  return `${formatNumber(estimate.mean, decimals)} ± ${formatNumber(sd, decimals, unit)}`;
}

/** For instance "42,139 to 42,221 km". */
export function formatInterval({ low, high }: { low: number; high: number }, unit?: string): string {
  const decimals = decimalsFor((high - low) / 2);
  return `${formatNumber(low, decimals)} to ${formatNumber(high, decimals, unit)}`;
}

/** Never rounds a doubt up to 1 or a chance down to 0. */
export function formatProbability(probability: number | null | undefined): string {
  if (probability === null || probability === undefined) return MISSING;
  if (probability > 0.999) return '>0.999';
  if (probability < 0.001) return '<0.001';
  return probability.toFixed(probability > 0.99 || probability < 0.01 ? 3 : 2);
}

/** A probability and its Monte Carlo error, to the same decimal place. */
export function formatSampledProbability({
  probability,
  error,
}: {
  probability: number;
  error: number;
}): Record<'probability' | 'error', string> {
  const isFine = error < 0.0095;
  const isExtreme = probability > 0.999 || probability < 0.001;
  return {
    probability: isFine && !isExtreme ? probability.toFixed(3) : formatProbability(probability),
    error: error < 0.0005 ? '<0.001' : error.toFixed(isFine ? 3 : 2),
  };
}

/** In whole per cent. Like a probability, it is never rounded to a certainty. */
export function formatChance(chance: number): string {
  if (chance > 0.99 && chance < 1 - 1e-9) return '>99%';
  return chance > 1e-9 && chance < 0.01 ? '<1%' : formatNumber(100 * chance, 0, '%');
}

export function formatDuration(seconds: number): string {
  const size = Math.abs(seconds);
  if (size < 90) return formatNumber(seconds, 0, 's');
  if (size < 90 * 60) return formatNumber(seconds / 60, 0, 'min');
  if (size < 48 * 3600) return formatNumber(seconds / 3600, 1, 'h');
  return formatNumber(seconds / 86400, 1, 'days');
}

/** An angle on the sky, in the unit that suits its size. */
export function formatAngle(arcsec: number): string {
  const size = Math.abs(arcsec);
  if (size < 120) return formatNumber(arcsec, size < 10 ? 1 : 0, '″');
  if (size < 3600) return formatNumber(arcsec / 60, 1, '′');
  return formatNumber(arcsec / 3600, 1, '°');
}

/** UTC date and time to the second. The caller says "UTC", once, in a heading or after it. */
export function formatTime(time: Instant): string {
  return formatIso(time).slice(0, 19).replace('T', ' ');
}

/** The same to the millisecond, for a measurement. */
export function formatExactTime(time: Instant): string {
  return formatIso(time).slice(0, -1).replace('T', ' ');
}

/** The UTC time of day. */
export function formatClock(time: Instant): string {
  return formatTime(time).slice(11);
}

const LOCAL_TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** When something was done, in the analyst's own time zone. */
export function formatLocalTime(iso: string): string {
  const date = new Date(iso);
  return Number.isNaN(date.getTime()) ? MISSING : LOCAL_TIME.format(date);
}
