// The header-and-data units of a FITS file (FITS Standard 4.0, sections 3 and 4).
import { Fault } from '../errors';

const BLOCK_BYTES = 2880;
const CARD_BYTES = 80;

export interface FitsUnit {
  /** Values as they are written, without the quotes of a string. */
  keywords: Map<string, string>;
  /** The text of its COMMENT cards. */
  comments: string[];
  data: Uint8Array;
}

export const damagedFits = (): Fault =>
  new Fault('The FITS file is damaged or cut short.', 'Write or fetch it again.');

/** Fortran writes a double's exponent with D. */
export const fitsNumber = (text: string): number => Number(text.replace(/d/i, 'e'));

export function numberOf({ keywords }: Pick<FitsUnit, 'keywords'>, key: string): number | undefined {
  const text = keywords.get(key);
  if (!text) return undefined;
  const value = fitsNumber(text);
  if (Number.isFinite(value)) return value;
  throw new Fault(`The FITS keyword ${key} is not a number.`, 'Correct it.');
}

function dataBytes(header: Pick<FitsUnit, 'keywords'>): number {
  const count = (key: string, otherwise = 0): number => numberOf(header, key) ?? otherwise;
  const axes = Math.min(count('NAXIS'), 999);
  let values = axes > 0 ? 1 : 0;
  for (let axis = 1; axis <= axes; axis++) values *= count(`NAXIS${axis}`);
  return (Math.abs(count('BITPIX')) / 8) * count('GCOUNT', 1) * (count('PCOUNT') + values);
}

export function fitsUnits(bytes: Uint8Array): FitsUnit[] {
  const text = new TextDecoder('latin1');
  const padded = (length: number): number => Math.ceil(length / BLOCK_BYTES) * BLOCK_BYTES;
  const cardAt = (at: number): string => text.decode(bytes.subarray(at, at + CARD_BYTES));
  const units: FitsUnit[] = [];
  for (let at = 0; /^(?:SIMPLE {2}|XTENSION)=/.test(cardAt(at));) {
    const [keywords, comments] = [new Map<string, string>(), [] as string[]];
    for (let card = ''; card.trimEnd() !== 'END'; at += CARD_BYTES) {
      if (at + CARD_BYTES > bytes.length) throw damagedFits();
      card = cardAt(at);
      if (card.startsWith('COMMENT ')) comments.push(card.slice(8).trimEnd());
      if (card[8] !== '=') continue;
      const quoted = /^ *'((?:[^']|'')*)'/.exec(card.slice(9))?.[1].replaceAll("''", "'");
      keywords.set(card.slice(0, 8).trim(), (quoted ?? card.slice(9).split('/')[0]).trim());
    }
    const [start, size] = [padded(at), dataBytes({ keywords })];
    if (!Number.isInteger(size) || size < 0 || start + size > bytes.length) throw damagedFits();
    units.push({ keywords, comments, data: bytes.subarray(start, start + size) });
    at = start + padded(size);
  }
  return units;
}
