import { Fault, quote } from '../errors';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const MISSING = /^(?:|-+|nan|n\/?a|#n\/a|null|none)$/i;

/** The ways in which tables say that a cell has no value. */
export const isMissing = (text: string): boolean => text.length <= 4 && MISSING.test(text);

/** Word processors turn a minus into a dash. */
export const withAsciiMinus = (text: string): string => text.replace(/[\u2010-\u2015\u2212]/g, '-');

/**
 * NaN unless the whole text is a finite number. A lone comma is a decimal comma: no quantity that is
 * read here is both large enough to be grouped in thousands and whole.
 */
export function toNumber(text: string): number {
  let plain = text;
  if (!PLAIN.test(plain)) {
    plain = withAsciiMinus(text.normalize('NFKC')).trim();
    const grouped = /^[+-]?\d{1,3}([,.' ])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+$/.exec(plain);
    if (grouped) plain = plain.replaceAll(grouped[1], '');
    plain = plain.replace(',', '.');
    if (!PLAIN.test(plain)) return NaN;
  }
  const value = Number(plain);
  return Number.isFinite(value) ? value : NaN;
}

/** `what` names the quantity in a message, such as "latitude". */
export function readNumber(text: string, what: string): number {
  const value = toNumber(text);
  if (!Number.isNaN(value)) return value;
  if (isMissing(text)) throw new Fault(`The ${what} is missing.`, 'Fill it in.');
  throw new Fault(`The ${what} ${quote(text)} is not a number.`, 'Correct it.');
}

export function readBetween(text: string, what: string, low: number, high: number): number {
  const value = readNumber(text, what);
  if (value >= low && value <= high) return value;
  throw new Fault(`The ${what} ${quote(text)} is out of range.`, `It must lie between ${low} and ${high}.`);
}

/** The decimal places that a number is written to, in plain or in scientific notation. */
export function decimalsOf(text: string): number {
  const [digits, exponent = '0'] = text.toLowerCase().split('e');
  return (/[.,](\d+)\D*$/.exec(digits)?.[1].length ?? 0) - (Number(exponent) || 0);
}
