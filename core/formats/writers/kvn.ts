// The lines that all CCSDS messages share.
import { formatIso, type Instant } from '../../astro/time';

export const ORIGINATOR = 'STREAKLINK';

/** A line has at most 254 characters. */
const LONGEST_VALUE = 220;

const percentEncoded = (text: string): string =>
  Array.from(
    new TextEncoder().encode(text),
    (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
  ).join('');

/** A value is one line of printable ASCII. Letters lose their accents, and other signs are percent-encoded. */
export const plain = (text: string): string =>
  text
    .replace(
      /\P{ASCII}\p{M}*/gu,
      (letter) => /^([ -~]*)\p{M}*$/u.exec(letter.normalize('NFKD'))?.[1] ?? letter,
    )
    .replace(/[^ -~]+/g, percentEncoded)
    .trim()
    .slice(0, LONGEST_VALUE);

/** For the identifiers of one message. Each gets a spelling of its own, which `unescaped` undoes unless it was cut. */
export function identifierSpeller(): { spell(name: string): string; changed: Map<string, string> } {
  const changed = new Map<string, string>();
  const spell = (name: string): string => {
    let spelled = changed.get(name) ?? name.replace(/[^ -~]+|^ | $|%(?=[0-9A-F]{2})/g, percentEncoded);
    if (spelled.length > LONGEST_VALUE)
      spelled = `${spelled.slice(0, LONGEST_VALUE - 10)}~${changed.size + 1}`;
    if (spelled !== name) changed.set(name, spelled);
    return spelled;
  };
  return { spell, changed };
}

export function unescaped(value: string): string {
  const decoded = (run: string): string =>
    new TextDecoder().decode(Uint8Array.from(run.split('%').slice(1), (hex) => Number.parseInt(hex, 16)));
  return value.replace(/(?:%[0-9A-F]{2})+/g, decoded);
}

export const entry = (key: string, value: string | number): string => `${key} = ${plain(String(value))}`;

export const comment = (text: string): string => `COMMENT ${plain(text)}`;

export const utc = (time: Instant): string => formatIso(time, 6).slice(0, -1);

export function heading(kind: 'OPM' | 'OEM' | 'OMM' | 'TDM', created: Date): string[] {
  return [
    entry(`CCSDS_${kind}_VERS`, '2.0'),
    entry('CREATION_DATE', created.toISOString().slice(0, 19)),
    entry('ORIGINATOR', ORIGINATOR),
  ];
}

export const message = (lines: readonly string[]): string => `${lines.join('\n')}\n`;
