import { join } from 'node:path';
import type { Command } from 'commander';
import type { Instant } from '../../astro/time';
import { getObject } from '../../catalog/objects';
import {
  isOnePerObject,
  isOrbitKind,
  type ExportKind,
  type ExportSettings,
} from '../../formats/export-kinds';
import { identifyObjects, stalenessNote } from '../../identify/index';
import type { JobRunner } from '../../jobs/table';
import { exportCatalog } from '../../workflows/exporting/export';
import { exportObjects, type Exported, type Watcher } from '../../workflows/exporting/export-orbits';
import { analystNumber } from '../../workflows/exporting/numbering';
import { makeFolder, writeWhole } from '../../workflows/files';
import { chooseTracks, type ChosenOptions } from '../chosen-tracks';
import { reader } from '../inputs';
import { readOptionsFrom } from '../options/reading';
import { writeResult } from '../output';
import { progressReporter, say } from '../progress';
import { withCatalog } from '../with-catalog';
import { withJobs } from '../workers';

type Options = Omit<ChosenOptions, 'tracks'> & {
  tracks?: string[];
  objects?: number[];
  uncorrelated?: boolean;
  known?: string[];
  out?: string;
  to: ExportSettings['tableFormat'];
  omm?: ExportSettings['ommForm'];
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

async function ofTracks(
  jobs: JobRunner,
  { paths, options, command, settings }: Task,
  names: string[],
): Promise<Exported> {
  if (!isOrbitKind(settings.kind))
    command.error('error: --tracks goes with opm, oem, tle, omm and samples; for measurements, use convert');
  const { tracks, model } = await chooseTracks(paths, { ...options, tracks: names }, command);
  const sets = await reader.known(options.known, readOptionsFrom(options));
  const stale = sets.length > 0 && stalenessNote({ tracks, sets });
  if (stale) say(`warning: ${stale}`);
  const [known] = identifyObjects({
    tracks,
    objects: [{ tracks: [...tracks.keys()] }],
    sets,
    eop: model.eop,
  });
  const { knownId = analystNumber(0), name = '', designator = '' } = known ?? {};
  const object = { identifier: known?.knownId ?? 'OBJECT', knownId, name, designator, tracks, orbit: null };
  return exportObjects(jobs, { objects: [object], model, seed: options.seed }, settings);
}

async function ofCatalog(jobs: JobRunner, { paths, options, command, settings }: Task): Promise<Exported> {
  if (options.catalog === undefined || paths.length > 0)
    return command.error('error: give --catalog, or files with --tracks');
  const sets = await reader.known(options.known, readOptionsFrom(options));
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

export async function exportFiles(
  kind: ExportKind,
  paths: string[],
  options: Options,
  command: Command,
): Promise<void> {
  const { out, tracks, to: tableFormat, omm: ommForm, epoch, step: stepS, samples } = options;
  if (ommForm && kind !== 'omm') command.error('error: --omm goes with the kind omm');
  const toFolder = isOnePerObject({ kind, ommForm }) && !tracks && options.objects?.length !== 1;
  if (toFolder && out === undefined)
    command.error('error: each object makes a file, so give a folder with --out');
  const onProgress = progressReporter();
  const task = {
    paths,
    options,
    command,
    settings: { kind, tableFormat, ommForm, epoch, days: options.days, stepS, samples, onProgress },
  };
  const { files, summary, notes } = await withJobs(1, (jobs) =>
    tracks ? ofTracks(jobs, task, tracks) : ofCatalog(jobs, task),
  ).finally(onProgress.done);
  if (toFolder && out !== undefined) {
    makeFolder(out);
    for (const { name, text } of files) writeWhole(join(out, name), text);
  } else writeResult(files[0].text, out);
  for (const note of notes) say(`note: ${note}`);
  say(`Wrote ${summary}.`);
}
