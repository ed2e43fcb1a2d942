// The few tracks that `compare` and `orbit` work on, from files or from a catalogue.
import { InvalidArgumentError, type Command } from 'commander';
import type { Track } from '../astro/records';
import type { Catalog } from '../catalog/catalog';
import { InputError, quote } from '../formats/errors';
import { OPTION_FLAGS, type ReadOptions } from '../formats/types';
import type { OrbitModel } from '../inference/types';
import { addJobsOption, addModelOptions, type ModelOptions } from './options/model';
import { addInputOptions, readOptionsFrom, type InputOptions } from './options/reading';
import { say } from './progress';
import { withCatalog } from './with-catalog';

export type ChosenOptions = InputOptions &
  ModelOptions & { tracks: string[]; catalog?: string; jobs: number };

/** As in a row of CSV, a name in double quotes may hold commas. So may one that has a backslash before each. */
function splitNames(text: string): string[] {
  return Array.from(
    `${text},`.matchAll(/\s*"((?:[^"]|"")*)"\s*,|((?:\\,|[^,])*),/g),
    (match: (string | undefined)[]) =>
      match[1] === undefined
        ? (match[2] ?? '').replaceAll('\\,', ',').trim()
        : match[1].replaceAll('""', '"'),
  );
}

export function trackNames(least: number): (text: string) => string[] {
  return (text) => {
    const names = splitNames(text);
    if (names.length < least || names.includes('')) {
      throw new InvalidArgumentError(
        `Name at least ${least} track${least > 1 ? 's' : ''}, with commas between.`,
      );
    }
    if (new Set(names).size < names.length) throw new InvalidArgumentError('A track is named twice.');
    return names;
  };
}

export function addChosenOptions(command: Command): Command {
  command.option('--catalog <file>', 'take the tracks from this catalogue, with what its last run learned');
  return addInputOptions(addJobsOption(addModelOptions(command)));
}

function noSuchTrack(source: string, name: string, examples: readonly string[]): InputError {
  return new InputError(source, {
    cause: `There is no track named ${quote(name)}.`,
    remedy: `Give --tracks the identifiers as they stand there, such as ${examples.slice(0, 3).map(quote).join(', ')}. One that holds a comma goes in double quotes, as in --tracks '"A,1",B'.`,
  });
}

export interface Chosen {
  /** In time order. */
  tracks: Track[];
  model: OrbitModel;
}

async function fromFiles(paths: string[], options: ChosenOptions): Promise<Chosen> {
  const { readInputs } = await import('./inputs');
  const inputs = await readInputs(paths, options);
  const byName = new Map(inputs.tracks.map((track) => [track.id, track]));
  const tracks = options.tracks.map((name) => {
    const track = byName.get(name);
    if (!track) throw noSuchTrack(paths.join(', '), name, [...byName.keys()]);
    return track;
  });
  return {
    tracks,
    model: { dynamics: options.dynamics, orbitPrior: options.orbitPrior, eop: inputs.context.eop },
  };
}

export async function catalogTrackKeys(catalog: Catalog, names: readonly string[]): Promise<number[]> {
  const { findTrack, listTracks } = await import('../catalog/tracks');
  return names.map((name) => {
    const id = findTrack(catalog, name);
    if (id !== undefined) return id;
    throw noSuchTrack(
      catalog.path,
      name,
      listTracks(catalog, { limit: 3 }).rows.map((row) => row.name),
    );
  });
}

function fromCatalog(path: string, options: ChosenOptions, command: Command): Promise<Chosen> {
  return withCatalog(path, async (catalog) => {
    const { loadTracks } = await import('../catalog/tracks');
    const { currentModel } = await import('../catalog/runs');
    const { readInputs } = await import('./inputs');
    for (const name of Object.keys(readOptionsFrom(options)) as (keyof ReadOptions)[]) {
      // These two also serve the lists that are read beside the catalogue.
      if (name === 'skipBadLines' || name === 'encoding') continue;
      const [flag] = OPTION_FLAGS[name].split(' ');
      say(`warning: ${flag} is not used: the catalogue's tracks stay as they were imported.`);
    }
    const learned = currentModel(catalog);
    const given = (name: keyof ModelOptions): boolean => command.getOptionValueSource(name) !== 'default';
    const { context } = await readInputs([], options, { eop: learned.eop });
    return {
      tracks: loadTracks(catalog, await catalogTrackKeys(catalog, options.tracks)),
      model: {
        ...learned,
        eop: context.eop,
        dynamics: given('dynamics') ? options.dynamics : learned.dynamics,
        orbitPrior: given('orbitPrior') ? options.orbitPrior : learned.orbitPrior,
      },
    };
  });
}

export async function chooseTracks(
  paths: string[],
  options: ChosenOptions,
  command: Command,
): Promise<Chosen> {
  if (paths.length > 0 === (options.catalog !== undefined)) {
    command.error('error: give either files of tracks or --catalog');
  }
  const { tracks, model } = await (options.catalog === undefined
    ? fromFiles(paths, options)
    : fromCatalog(options.catalog, options, command));
  return { tracks: tracks.sort((x, y) => x.observations[0].time - y.observations[0].time), model };
}
