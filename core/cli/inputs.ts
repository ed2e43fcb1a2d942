// Reading the files that a command is given.
import { setFlagsFromString } from 'node:v8';
import type { Track } from '../astro/records';
import { describeProblem } from '../formats/errors';
import * as formats from '../formats/index';
import { MIB } from '../formats/limits';
import type { ListedSite, ReadContext, ReadOptions, Reading } from '../formats/types';
import { readSource } from '../workflows/files';
import { sha256 } from '../workflows/provenance';
import { readOptionsFrom, type InputOptions } from './options/reading';
import { say } from './progress';

/** About half a million rows. */
const LARGE_FILE_BYTES = 32 * MIB;

export const readSiteLists = (paths: readonly string[] = []): ListedSite[] =>
  paths.flatMap((path) => formats.readSites(readSource(path)));

export async function readKnown(paths: readonly string[] = []): Promise<formats.ElementSet[]> {
  const lists: formats.ElementSet[][] = [];
  for (const path of paths) {
    const { sets, notes } = await formats.readElementSets(readSource(path));
    for (const note of notes) say(`note: ${path}: ${note}`);
    lists.push(sets);
  }
  return lists.flat();
}

export interface Inputs {
  files: { name: string; sha256: string; reading: Reading }[];
  /** Of all files, with identifiers made distinct. */
  tracks: Track[];
  options: ReadOptions;
  context: ReadContext;
}

/** Announces whatever a reader assumed. The options count for more than `stored`, a catalogue's own data. */
export async function readInputs(
  paths: readonly string[],
  given: InputOptions,
  stored: ReadContext = {},
): Promise<Inputs> {
  const options = readOptionsFrom(given);
  const context: ReadContext = {
    leapSeconds:
      given.leapSeconds === undefined
        ? stored.leapSeconds
        : formats.readLeapSeconds(readSource(given.leapSeconds)),
    sites: [...(stored.sites ?? []), ...readSiteLists(given.sites)],
    eop: given.eop === undefined ? stored.eop : formats.readEarthOrientation(readSource(given.eop)),
  };
  const files: Inputs['files'] = [];
  for (const name of paths) {
    const source = readSource(name);
    // Left to itself, V8 lets the heap grow to four times what is in use before it collects.
    if (source.bytes.length > LARGE_FILE_BYTES) setFlagsFromString('--heap-growing-percent=20');
    const digest = sha256(source.bytes);
    const twin = files.find((file) => file.sha256 === digest);
    if (twin) {
      say(`note: ${name} has the same content as ${twin.name}, and is read once.`);
      continue;
    }
    const reading = await formats.readTracks(source, options, context);
    for (const note of reading.notes) say(`note: ${name}: ${note}`);
    for (const problem of reading.problems) say(`skipped: ${describeProblem(name, problem)}`);
    files.push({ name, sha256: digest, reading });
  }
  const tracks = formats.combineTracks(files.map(({ name, reading }) => ({ name, tracks: reading.tracks })));
  return { files, tracks, options, context };
}
