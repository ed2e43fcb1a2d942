// Reading the files that a command is given.
import { setFlagsFromString } from 'node:v8';
import type { Track } from '../astro/records';
import { describeProblem } from '../formats/errors';
import * as formats from '../formats/index';
import { MIB } from '../formats/limits';
import type { ListedSite, ReadContext, ReadOptions, Reading, SourceFile } from '../formats/types';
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

/**
 * Left to itself, V8 answers a million long-lived rows with a young generation of 130 MB, and lets the old
 * one grow to four times what is in use. Linking wants the first back, for its speed.
 */
async function readLeanly(source: SourceFile, options: ReadOptions, context: ReadContext): Promise<Reading> {
  if (source.bytes.length < LARGE_FILE_BYTES) return formats.readTracks(source, options, context);
  setFlagsFromString('--heap-growing-percent=60');
  setFlagsFromString('--semi-space-growth-factor=1');
  try {
    return await formats.readTracks(source, options, context);
  } finally {
    setFlagsFromString('--semi-space-growth-factor=2');
  }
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
    const digest = sha256(source.bytes);
    const twin = files.find((file) => file.sha256 === digest);
    if (twin) {
      say(`note: ${name} has the same content as ${twin.name}, and is read once.`);
      continue;
    }
    const reading = await readLeanly(source, options, context);
    for (const note of reading.notes) say(`note: ${name}: ${note}`);
    for (const problem of reading.problems) say(`skipped: ${describeProblem(name, problem)}`);
    files.push({ name, sha256: digest, reading });
  }
  const tracks = formats.combineTracks(files.map(({ name, reading }) => ({ name, tracks: reading.tracks })));
  return { files, tracks, options, context };
}
