// The lines of a format with fixed columns, as they come in mail and from web pages.
import type { Draft } from '../draft';
import { Fault } from '../errors';
import { isProse, linesOf } from '../text';

export interface FixedFormat {
  /** With its article, as in "an IOD line". */
  line: string;
  /** Matches a record that starts in the first column. */
  record: RegExp;
  /** Matches a record whose runs of spaces were closed up. */
  squeezed: RegExp;
  /** Mends what only this format can. */
  realign?(text: string): string | undefined;
}

/** The record on a line, without the indentation or the quoting marks before it. Undefined if there is none. */
export function recordOn(line: string, format: FixedFormat): string | undefined {
  const text = line.replaceAll('\u00A0', ' ');
  const realigned = format.realign?.(text);
  if (realigned !== undefined) return realigned;
  const margin = Math.min(text.search(/[^\s>]/), 80);
  for (let from = 0; from <= margin; from++)
    if (format.record.test(text.slice(from))) return text.slice(from);
  return undefined;
}

export const isSqueezed = (line: string, format: FixedFormat): boolean =>
  format.squeezed.test(line.replace(/^[\s>]+/, '').replace(/\s+/g, ' '));

/** A report's lines about the site and the camera may be mostly digits. No record has a word and such punctuation. */
const isSentence = (text: string): boolean => /^\p{L}{3,}[ :]/u.test(text) && /[,:] /.test(text);

/**
 * Gives each record to `read`. Comments and words are passed over, and any other line is a problem.
 * `take` sees every line first, and says whether it has dealt with it.
 */
export function readRecords(
  text: string,
  format: FixedFormat,
  draft: Draft,
  { read, take }: { read(record: string, line: number): void; take?(text: string, line: number): boolean },
): void {
  for (const each of linesOf(text)) {
    const { line, text: content } = each;
    const bare = content.replace(/^[\s>]+/, '');
    if (take?.(bare, line)) continue;
    if (bare.startsWith('#')) {
      draft.comment(bare.replace(/^#+\s*/, ''));
      continue;
    }
    const record = recordOn(content, format);
    if (record === undefined && (isProse(content) || isSentence(bare))) draft.passOver(each);
    else {
      draft.attempt(line, () => {
        if (record !== undefined) return read(record, line);
        if (!isSqueezed(content, format))
          throw new Fault(
            `This is not ${format.line}.`,
            'Check its columns, or start it with # to make it a comment.',
          );
        throw new Fault(
          `This is ${format.line} that has lost spaces, as happens when text is copied from a web page, and its fields are told by their columns.`,
          'Save the original as plain text, or restore the spaces.',
        );
      });
    }
  }
}
