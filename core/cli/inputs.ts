// Reading the files that a command is given.
import { setFlagsFromString } from 'node:v8';
import type { Track, Visit } from '../astro/records';
import { counted, describeProblem, InputError } from '../formats/errors';
import * as formats from '../formats/index';
import { MIB } from '../formats/limits';
import { accepted, columnsUsed, isBarren } from '../formats/read';
import type {
  ListedSite,
  Listing,
  ListOptions,
  Problem,
  ReadContext,
  ReadOptions,
  Reading,
  SourceFile,
} from '../formats/types';
import { readSource } from '../workflows/files';
import { sha256 } from '../workflows/provenance';
import { readOptionsFrom, type InputOptions } from './options/reading';
import { say } from './progress';

/** About half a million rows. */
const LARGE_FILE_BYTES = 32 * MIB;

type Told = Omit<Listing<unknown>, 'items'> & { warnings?: string[] };

/** Says which columns of a file were used, what was assumed, and what was left out. */
function announce(name: string, { columns, notes, warnings = [], problems }: Told): void {
  const used = Object.entries(columns).map(([role, column]) => `${role}=${column}`);
  if (used.length > 0) say(`${name}: columns ${used.join(', ')}`);
  for (const note of notes) say(`${warnings.includes(note) ? 'warning' : 'note'}: ${name}: ${note}`);
  for (const problem of problems) say(`skipped: ${describeProblem(name, problem)}`);
}

async function readLists<Item>(
  paths: readonly string[],
  read: (file: SourceFile) => Promise<Listing<Item>>,
): Promise<Item[]> {
  const lists: Item[][] = [];
  for (const path of paths) {
    const listing = await read(readSource(path));
    announce(path, listing);
    lists.push(listing.items);
  }
  return lists.flat();
}

export const readSiteLists = (paths: readonly string[] = [], options?: ListOptions): Promise<ListedSite[]> =>
  readLists(paths, (file) => formats.readSiteList(file, options));

export const readKnown = (
  paths: readonly string[] = [],
  options?: ListOptions,
): Promise<formats.ElementSet[]> =>
  readLists(paths, async (file) => {
    const { sets, ...told } = await formats.readElementSets(file, options);
    return { items: sets, ...told };
  });

/** A pointing that stands in two files counts once. */
export async function readPointings(
  paths: readonly string[],
  options: ListOptions,
  context: ReadContext,
): Promise<Visit[]> {
  const visits = await readLists(paths, (file) => formats.readVisitList(file, options, context));
  const keyOf = ({ site, start, raDeg, decDeg }: Visit): string => [site.code, start, raDeg, decDeg].join();
  return [...new Map(visits.map((visit) => [keyOf(visit), visit])).values()];
}

/**
 * Left to itself, V8 answers a million long-lived rows with a young generation of 130 MB, and lets the old
 * one grow to four times what is in use. Linking wants the first back, for its speed.
 */
async function readLeanly(source: SourceFile, options: ReadOptions, context: ReadContext): Promise<Reading> {
  if (source.bytes.length < LARGE_FILE_BYTES) return formats.inspectTracks(source, options, context);
  setFlagsFromString('--heap-growing-percent=60');
  setFlagsFromString('--semi-space-growth-factor=1');
  try {
    return await formats.inspectTracks(source, options, context);
  } finally {
    setFlagsFromString('--semi-space-growth-factor=2');
  }
}

export interface Inputs {
  files: { name: string; sha256: string; reading: Reading }[];
  /** The files of a batch that gave nothing, and were left out on request. */
  skipped: { name: string; problem: Problem }[];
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
    sites: [...(stored.sites ?? []), ...(await readSiteLists(given.sites, options))],
    eop: given.eop === undefined ? stored.eop : formats.readEarthOrientation(readSource(given.eop)),
  };
  const files: Inputs['files'] = [];
  const skipped: Inputs['skipped'] = [];
  for (const name of paths) {
    const source = readSource(name);
    const digest = sha256(source.bytes);
    const twin = files.find((file) => file.sha256 === digest);
    if (twin) {
      say(`note: ${name} has the same content as ${twin.name}, and is read once.`);
      continue;
    }
    const found = await readLeanly(source, options, context);
    if (options.skipBadLines && paths.length > 1 && isBarren(found)) {
      const [first, ...others] = found.problems;
      say(
        `skipped: the whole of ${describeProblem(name, first)}${others.length > 0 ? ` It has ${counted(others.length, 'more problem')}.` : ''}`,
      );
      skipped.push({ name, problem: first });
      continue;
    }
    const reading = accepted(name, found, options);
    announce(name, { ...reading, columns: columnsUsed(reading) });
    files.push({ name, sha256: digest, reading });
  }
  if (files.length === 0 && skipped.length > 0)
    throw new InputError(paths.join(', '), {
      cause: 'None of the files gives a track.',
      remedy: 'Mend what is listed above.',
    });
  const tracks = formats.combineTracks(files.map(({ name, reading }) => ({ name, tracks: reading.tracks })));
  return { files, skipped, tracks, options, context };
}
