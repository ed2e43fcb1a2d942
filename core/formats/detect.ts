import type { Draft } from './draft';
import { headerScore } from './tables/columns';
import { readDelimited } from './tables/delimited';
import { readMeasurements } from './tables/measurements';
import { decodeText } from './text';

export async function readByContent(bytes: Uint8Array, draft: Draft): Promise<void> {
  const { text } = await Promise.resolve(decodeText(bytes, draft.options.encoding));
  readMeasurements(readDelimited(text, headerScore(draft.options.columns)), draft);
}
