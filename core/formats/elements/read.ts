import { counted, Fault, InputError } from '../errors';
import { decodeText } from '../text';
import type { SourceFile } from '../types';
import type { ElementSet } from './element-set';
import { readOmm } from './omm';
import { readTle } from './tle';

/** A catalogue of known objects, as TLE or OMM. All or nothing. */
export async function readElementSets(file: SourceFile): Promise<{ sets: ElementSet[]; notes: string[] }> {
  try {
    const { text, guessed } = decodeText(file.bytes);
    const { sets, foreign } = /MEAN_MOTION/i.test(text.slice(0, 100_000))
      ? await readOmm(text)
      : readTle(text);
    const notes =
      foreign > 0
        ? [`Left out, not being SGP4 elements in TEME and UTC: ${counted(foreign, 'element set')}.`]
        : [];
    if (guessed) notes.push('The file is not UTF-8, so its names are read as Windows-1252.');
    if (sets.length === 0) throw new Fault('The file holds no SGP4 element set.', 'Give a TLE or OMM file.');
    return { sets, notes };
  } catch (error) {
    throw error instanceof Fault ? new InputError(file.name, error.problem) : error;
  }
}
