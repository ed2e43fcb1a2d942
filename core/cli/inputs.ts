// Reading the files that a command is given.
import type { Command } from 'commander';
import type { Track } from '../astro/records';
import type { ReadContext, ReadOptions, Reading } from '../formats/types';
import { say } from './progress';
import { addReadOptions, readOptionsFrom } from './options/reading';

export type InputOptions = Parameters<typeof readOptionsFrom>[0] & {
  sites?: string[];
  eop?: string;
  leapSeconds?: string;
};

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addInputOptions(command: Command): Command {
  command
    .optionsGroup('Reading files:')
    .option('--sites <file>', 'site list: CSV (site,lat_deg,lon_deg,height_m), ObsCodes or sattools', collect)
    .option('--eop <file>', 'Earth orientation: IERS finals or CelesTrak')
    .option('--leap-seconds <file>', 'a newer list of leap seconds than the built-in one');
  addReadOptions(command);
  return command.optionsGroup('Options:');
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
  const formats = await import('../formats/index');
  const { describeProblem } = await import('../formats/errors');
  const { readSource } = await import('../workflows/files');
  const { sha256 } = await import('../workflows/provenance');

  const options = readOptionsFrom(given);
  const context: ReadContext = {
    leapSeconds:
      given.leapSeconds === undefined
        ? stored.leapSeconds
        : formats.readLeapSeconds(readSource(given.leapSeconds)),
    sites: [
      ...(stored.sites ?? []),
      ...(given.sites ?? []).flatMap((path) => formats.readSites(readSource(path))),
    ],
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
    const reading = await formats.readTracks(source, options, context);
    for (const note of reading.notes) say(`note: ${name}: ${note}`);
    for (const problem of reading.problems) say(`skipped: ${describeProblem(name, problem)}`);
    files.push({ name, sha256: digest, reading });
  }
  const tracks = formats.combineTracks(files.map(({ name, reading }) => ({ name, tracks: reading.tracks })));
  return { files, tracks, options, context };
}
