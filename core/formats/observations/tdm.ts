// The structure of a CCSDS Tracking Data Message, in either notation.
import type { Draft } from '../draft';
import { Fault, quote } from '../errors';
import { kvnEntries, withUnit } from '../kvn';
import { ORIGINATOR, unescaped } from '../writers/kvn';
import { readSegment, type Segment } from './tdm-segment';

const NEXT_MARKER: Record<string, string> = {
  META_START: 'META_STOP',
  META_STOP: 'DATA_START',
  DATA_START: 'DATA_STOP',
  DATA_STOP: 'META_START',
};

/** Free text cannot be relied on to mean yes or no, so it is shown and the choice is the analyst's. */
function takeComment(text: string, draft: Draft): void {
  draft.comment(text);
  if (!/aberration/i.test(text) || draft.options.aberration || text === ASTROMETRIC_COMMENT) return;
  draft.notes.add(
    `A comment speaks of aberration: ${quote(text)}. Comments are not acted on: if it was already removed, say so (--aberration removed).`,
  );
}

/** What our own messages say of their angles. It agrees with how they are read, so it needs no note. */
export const ASTROMETRIC_COMMENT = 'Angles are astrometric: annual aberration has not been removed.';

export function readTdmKvn(text: string, draft: Draft): void {
  draft.setFormat('CCSDS TDM (KVN)');
  let expected = 'META_START';
  let segment: Segment = { line: 0, meta: new Map(), data: [] };
  let lastLine = 0;
  let ours = false;
  for (const entry of kvnEntries(text, (line) => draft.passOver(line))) {
    const { line, key, value } = entry;
    lastLine = line;
    if (key === 'COMMENT') takeComment(value, draft);
    else if (key === expected) {
      expected = NEXT_MARKER[key];
      if (key === 'META_START') segment = { line, meta: new Map(), data: [] };
      if (key === 'DATA_STOP') draft.attempt(segment.line, () => readSegment(segment, segment.line, draft));
    } else if (
      key in NEXT_MARKER ||
      expected === 'DATA_START' ||
      (expected !== 'DATA_STOP' && /^ANGLE_\d/.test(key))
    ) {
      throw new Fault(`${key} stands where ${expected} was expected.`, `Add the missing ${expected}.`, {
        line,
      });
    } else if (expected === 'META_STOP')
      segment.meta.set(key, ours ? { ...entry, value: unescaped(value) } : entry);
    else if (expected === 'DATA_STOP') {
      const [epoch, ...rest] = value.split(/\s+/);
      segment.data.push({ line, key, epoch, value: rest.join(' ') });
    } else if (key === 'ORIGINATOR') {
      draft.understood.signature = `CCSDS TDM from ${value}`;
      ours = value === ORIGINATOR;
    }
  }
  if (expected === 'META_START') return;
  throw new Fault(
    `The file is cut short: it ends before ${expected}.`,
    'It was truncated; fetch or write it again.',
    { line: lastLine },
  );
}

export async function readTdmXml(text: string, draft: Draft): Promise<void> {
  const { childNamed, walkXml } = await import('../xml');
  draft.setFormat('CCSDS TDM (XML)');
  let data: Segment['data'] = [];
  let count = 0;
  walkXml([text], {
    COMMENT: (element) => takeComment(element.text.trim(), draft),
    ORIGINATOR: (element) => (draft.understood.signature = `CCSDS TDM from ${element.text.trim()}`),
    observation: (element) => {
      const epoch = childNamed(element, 'EPOCH')?.text.trim() ?? '';
      for (const { line, name, text: value, attributes } of element.children) {
        if (name !== 'EPOCH') data.push({ line, key: name, epoch, value: withUnit(value, attributes.units) });
      }
    },
    segment: (element) => {
      const entries = childNamed(element, 'metadata')?.children ?? [];
      const meta = new Map(
        entries.map(({ line, name, text: value, attributes }) => [
          name,
          { line, key: name, value: withUnit(value, attributes.units) },
        ]),
      );
      draft.attempt(element.line, () => readSegment({ line: element.line, meta, data }, count++, draft));
      data = [];
    },
  });
}
