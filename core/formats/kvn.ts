// The CCSDS "keyword = value" notation.
import { Fault, quote } from './errors';
import { linesOf } from './text';

export interface Entry {
  line: number;
  /** In capitals. */
  key: string;
  /** Empty for a marker such as META_START. */
  value: string;
}

export function* kvnEntries(text: string): Generator<Entry> {
  for (const { line, text: content } of linesOf(text)) {
    const match = /^\s*(COMMENT)\b\s*(.*)$/is.exec(content) ?? /^\s*(\w+)\s*(?:=\s*(.*))?$/s.exec(content);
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
