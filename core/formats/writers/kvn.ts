// The lines that all CCSDS messages share.
import { formatIso, type Instant } from '../../astro/time';

/** A value is one line of printable ASCII, and a line has at most 254 characters. */
export const plain = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/g, '_')
    .trim()
    .slice(0, 220);

export const entry = (key: string, value: string | number): string => `${key} = ${plain(String(value))}`;

export const comment = (text: string): string => `COMMENT ${plain(text)}`;

export const utc = (time: Instant): string => formatIso(time, 6).slice(0, -1);

export function heading(kind: 'OPM' | 'OEM' | 'OMM' | 'TDM', created: Date): string[] {
  return [
    entry(`CCSDS_${kind}_VERS`, '2.0'),
    entry('CREATION_DATE', created.toISOString().slice(0, 19)),
    entry('ORIGINATOR', 'STREAKLINK'),
  ];
}

export const message = (lines: readonly string[]): string => `${lines.join('\n')}\n`;
