// Parsers of the options' values.
import { InvalidArgumentError } from 'commander';
import { parseIso, type Instant } from '../../astro/time';

/** `Number` takes blank text for 0. */
const toNumber = (text: string): number => (text.trim() === '' ? NaN : Number(text));

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

export function positiveNumber(text: string): number {
  const [top, bottom = 1, ...rest] = text.split('/').map(Number);
  const value = top / bottom;
  if (rest.length === 0 && value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Give a number above 0, such as 0.5, 5e-5 or 1/20000.');
}

export function numberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
  };
}

export function utcTime(text: string): Instant {
  try {
    return parseIso(text === 'now' ? new Date().toISOString() : text);
  } catch {
    throw new InvalidArgumentError('Give a UTC time such as 2025-09-02T03:30Z, or "now".');
  }
}

export function objectKey(text: string): number {
  const digits = /^\s*(?:SL-)?(\d{1,9})\s*$/i.exec(text)?.[1];
  if (digits === undefined) throw new InvalidArgumentError('Give a designation such as SL-000042.');
  return Number(digits);
}

/** For an option that may be given several times. Without it, the last would silently stand for all. */
export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];
