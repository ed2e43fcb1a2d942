import { counted } from '../errors';
import { list } from '../listing';
import { openFile } from '../tables/containers';
import type { Listing, ListOptions, SourceFile } from '../types';
import type { ElementSet } from './element-set';
import { readOmm, WANTED_OF_ELEMENTS } from './omm';
import { readTle } from './tle';

const NO_SET = { cause: 'The file holds no SGP4 element set.', remedy: 'Give a TLE or OMM file.' };

/** A catalogue of known objects, as TLE or OMM. All or nothing, but for the sets that the analyst chose to skip. */
export async function readElementSets(
  file: SourceFile,
  options: ListOptions = {},
): Promise<Omit<Listing<ElementSet>, 'items'> & { sets: ElementSet[] }> {
  const { items, ...rest } = await list({ file, options, context: {} }, NO_SET, async (draft) => {
    const content = await openFile(file.bytes, WANTED_OF_ELEMENTS, draft);
    const isTle = typeof content === 'string' && !/MEAN[_ -]?MOTION/i.test(content.slice(0, 100_000));
    const { sets, foreign } = isTle ? readTle(content, draft) : await readOmm(content, draft);
    if (foreign > 0)
      draft.notes.add(
        `Left out, not being SGP4 elements about the Earth in TEME and UTC: ${counted(foreign, 'element set')}.`,
      );
    return { items: sets };
  });
  return { sets: items, ...rest };
}
