import { join } from 'node:path';
import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { parseIso, type Instant } from '../../astro/time';
import type { ElementSet } from '../../formats/index';
import type { JobRunner } from '../../jobs/table';
import {
  DEFAULT_EXPORT,
  EXPORT_KIND_NAMES,
  EXPORT_KINDS,
  EXPORT_RANGES,
  isOnePerObject,
  isOrbitKind,
  type ExportKind,
  type ExportSettings,
} from '../../formats/export-kinds';
import type { Exported, Watcher } from '../../workflows/export-orbits';
import { addChosenOptions, chooseTracks, trackNames, type ChosenOptions } from '../chosen-tracks';
import { positiveNumber, wholeNumber } from '../options/values';
import { progressReporter, say } from '../progress';
import { withCatalog } from '../with-catalog';
import { withJobs } from '../workers';

type Options = Omit<ChosenOptions, 'tracks'> & {
  tracks?: string[];
  objects?: number[];
  uncorrelated?: boolean;
  known?: string;
  out?: string;
  to: ExportSettings['tableFormat'];
  epoch?: Instant;
  days: number;
  step: number;
  samples: number;
};

interface Task {
  paths: string[];
  options: Options;
  command: Command;
  settings: ExportSettings & Watcher;
}

function objectKeys(text: string): number[] {
  return text.split(',').map((name) => {
    const digits = /^\s*(?:SL-)?(\d{1,9})\s*$/i.exec(name)?.[1];
    if (!digits) throw new InvalidArgumentError('Name objects as SL-000042, with commas between.');
    return Number(digits);
  });
}

function instant(text: string): Instant {
  try {
    return parseIso(text);
  } catch {
    throw new InvalidArgumentError('Give a UTC time such as 2025-09-01T06:00:00Z.');
  }
}

function days(text: string): number {
  const [least, most] = EXPORT_RANGES.days;
  const value = positiveNumber(text);
  if (value >= least && value <= most) return value;
  throw new InvalidArgumentError(`Give from ${least} to ${most} days.`);
}

async function knownSets(path: string | undefined): Promise<ElementSet[]> {
  if (path === undefined) return [];
  const { readElementSets } = await import('../../formats/index');
  const { readSource } = await import('../../workflows/files');
  const { sets, notes } = await readElementSets(readSource(path));
  for (const note of notes) say(`note: ${path}: ${note}`);
  return sets;
}

async function ofTracks(
  jobs: JobRunner,
  { paths, options, command, settings }: Task,
  names: string[],
): Promise<Exported> {
  if (!isOrbitKind(settings.kind))
    command.error('error: --tracks goes with opm, oem, tle, omm and samples; for measurements, use convert');
  const { analystNumber, exportObjects } = await import('../../workflows/export-orbits');
  const { identifyObjects } = await import('../../identify/index');
  const { tracks, model } = await chooseTracks(paths, { ...options, tracks: names }, command);
  const [known] = identifyObjects({
    tracks,
    objects: [{ tracks: [...tracks.keys()] }],
    sets: await knownSets(options.known),
    eop: model.eop,
  });
  const { knownId = analystNumber(0), name = '', designator = '' } = known ?? {};
  const object = { identifier: known?.knownId ?? 'OBJECT', knownId, name, designator, tracks, orbit: null };
  return exportObjects(jobs, { objects: [object], model, seed: options.seed }, settings);
}

async function ofCatalog(jobs: JobRunner, { paths, options, command, settings }: Task): Promise<Exported> {
  if (options.catalog === undefined || paths.length > 0)
    return command.error('error: give --catalog, or files with --tracks');
  const { exportCatalog } = await import('../../workflows/export');
  const { getObject } = await import('../../catalog/objects');
  const sets = await knownSets(options.known);
  return withCatalog(options.catalog, (catalog) => {
    const retired = options.objects
      ?.map((id) => getObject(catalog, id))
      .find(({ trackCount }) => trackCount === 0);
    if (retired)
      throw catalog.refuse(
        `${retired.designation} has no tracks any more.`,
        'Its lineage in the app says where they went.',
      );
    return exportCatalog(
      { catalog, jobs },
      { ...settings, objectIds: options.objects, uncorrelated: options.uncorrelated },
      sets,
    );
  });
}

async function exportFiles(
  kind: ExportKind,
  paths: string[],
  options: Options,
  command: Command,
): Promise<void> {
  const { makeFolder, writeWhole } = await import('../../workflows/files');
  const { out, tracks, to: tableFormat, epoch, step: stepS, samples } = options;
  const toFolder = isOnePerObject(kind) && !tracks && options.objects?.length !== 1;
  if (toFolder && out === undefined)
    command.error('error: each object makes a file, so give a folder with --out');
  const onProgress = progressReporter();
  const task = {
    paths,
    options,
    command,
    settings: { kind, tableFormat, epoch, days: options.days, stepS, samples, onProgress },
  };
  const { files, summary, notes } = await withJobs(1, (jobs) =>
    tracks ? ofTracks(jobs, task, tracks) : ofCatalog(jobs, task),
  ).finally(onProgress.done);
  if (out === undefined) process.stdout.write(files[0].text);
  else if (toFolder) {
    makeFolder(out);
    for (const { name, text } of files) writeWhole(join(out, name), text);
  } else writeWhole(out, files[0].text);
  for (const note of notes) say(`note: ${note}`);
  say(`Wrote ${summary}.`);
}

export function register(program: Command): void {
  const kinds = EXPORT_KIND_NAMES.map((kind) => `  ${kind.padEnd(14)}${EXPORT_KINDS[kind].about}`);
  const command = program
    .command('export')
    .summary('write orbits, measurements or tables in the formats of the field')
    .description('Exports from a catalogue, or the orbit of some tracks taken as one object.')
    .addArgument(new Argument('<kind>', 'what to write').choices(EXPORT_KIND_NAMES))
    .argument('[files...]', 'files of tracks, with --tracks')
    .option('--out <path>', 'file (default: standard output); a folder for the opm or oem of several objects')
    .addOption(
      new Option('--objects <ids>', 'these objects (default: all; for orbits, all of two or more tracks)')
        .argParser(objectKeys)
        .conflicts('tracks'),
    )
    .option('--tracks <a,...>', 'take these tracks as one object', trackNames(1))
    .addOption(
      new Option('--uncorrelated', 'only objects that are none of the known ones').conflicts('tracks'),
    )
    .option('--known <file>', "TLE or OMM of known objects, besides the catalogue's own")
    .addOption(
      new Option('--to <format>', 'the format of a table')
        .choices(['csv', 'votable'])
        .default(DEFAULT_EXPORT.tableFormat),
    )
    .option('--epoch <time>', "of an orbit, in UTC (default: the object's last observation)", instant)
    .option('--days <n>', 'span of an ephemeris, or of the fit of a TLE or OMM', days, DEFAULT_EXPORT.days)
    .option('--step <seconds>', 'of an ephemeris', wholeNumber(...EXPORT_RANGES.stepS), DEFAULT_EXPORT.stepS)
    .option(
      '--samples <n>',
      'for each object, also behind a covariance',
      wholeNumber(...EXPORT_RANGES.samples),
      DEFAULT_EXPORT.samples,
    );
  addChosenOptions(command)
    .addHelpText(
      'after',
      `\nKinds:\n${kinds.join('\n')}\n\nExample:\n  streaklink export tle --catalog survey.streaklink --uncorrelated --out new.tle`,
    )
    .action(exportFiles);
}
