// `link --catalog`: import, run or resume, and read the whole catalogue back.
import { basename } from 'node:path';
import type { Visit } from '../astro/records';
import type { Catalog } from '../catalog/catalog';
import { loadEop, saveEop } from '../catalog/earth-orientation';
import { counted } from '../formats/errors';
import type { ReadContext } from '../formats/types';
import type { JobRunner } from '../jobs/table';
import { presentOutcome } from '../workflows/present-outcome';
import type { Outcome } from '../workflows/result-files';
import { startRun, upToDateRun, type RunRequest } from '../workflows/run';
import { importTracks } from '../workflows/store-import';
import { CommandFailed } from './failure';
import type { Inputs } from './inputs';
import { progressReporter, say } from './progress';

/** What the catalogue knows that helps to read a file. */
export function storedContext(catalog: Catalog): ReadContext {
  return { eop: loadEop(catalog) };
}

export function storeInputs(
  catalog: Catalog,
  { files, options, context }: Inputs,
  visits: Visit[] | undefined,
): void {
  const imported = files.map(({ name, sha256, reading }) => ({
    fileName: basename(name),
    format: reading.understood.format,
    sha256,
    choices: options,
    tracks: reading.tracks,
  }));
  const { added, skipped } = catalog.write(() => {
    if (context.eop) saveEop(catalog, context.eop);
    return importTracks(catalog, imported, { visits });
  });
  if (added > 0) say(`Imported ${counted(added, 'track')}.`);
  if (skipped > 0) say(`note: the catalogue already holds ${counted(skipped, 'track')} of the input.`);
}

export async function linkCatalog(catalog: Catalog, request: RunRequest, jobs: JobRunner): Promise<Outcome> {
  const finished = upToDateRun(catalog, request);
  if (finished) {
    say(`Nothing has changed since run ${finished.id}; writing its results again.`);
    return presentOutcome(catalog);
  }
  const onProgress = progressReporter();
  const { run, resumed, ended } = startRun(catalog, request, { jobs, onProgress });
  if (resumed) say(`Resuming run ${run.id} from its checkpoint.`);
  else if (run.earlierRunId !== null) say(`Run ${run.id} builds on run ${run.earlierRunId}.`);
  const { status, error } = await ended;
  onProgress.done();
  if (status !== 'finished') throw new CommandFailed(`Run ${run.id} failed: ${error}`);
  return presentOutcome(catalog);
}
