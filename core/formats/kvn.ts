// The CCSDS "keyword = value" notation.
import { Fault, quote } from './errors';
import { isProse, linesOf, type Line } from './text';

export interface Entry {
  line: number;
  /** In capitals. */
  key: string;
  /** Empty for a marker such as META_START. */
  value: string;
}

/** Words among the entries, such as a banner or a footer, go to `onProse`. */
export function* kvnEntries(text: string, onProse: (line: Line) => void): Generator<Entry> {
  for (const { line, text: written } of linesOf(text)) {
    const content = written.replace(/^[\s>]+/, '');
    const match = /^\s*(COMMENT)\b\s*(.*)$/is.exec(content) ?? /^\s*(\w+)\s*(?:=\s*(.*))?$/s.exec(content);
    // A keyword that has lost its equals sign is a damaged entry.
    if (!match && isProse(content) && !/^[A-Z]+_\w+\s/.test(content)) {
      onProse({ line, text: content });
      continue;
    }
    if (!match)
      throw new Fault(
        `${quote(content)} is not of the form KEYWORD = value.`,
        'Correct it, or start it with COMMENT.',
        { line },
      );
    yield { line, key: match[1].toUpperCase(), value: match.at(2) ?? '' };
  }
}

export const withoutUnit = (value: string): string => value.replace(/\[[^[\]]*\]$/, '').trim();

/** In lower case. */
export const unitOf = (value: string): string | undefined =>
  /\[([^[\]]*)\]$/.exec(value)?.[1].trim().toLowerCase();

/** A value of XML with its attribute, as it would be written here. */
export const withUnit = (value: string, unit: string | undefined): string =>
  unit ? `${value.trim()} [${unit}]` : value.trim();
