// `link --catalog`: import, run or resume, and read the whole catalogue back.
import { basename } from 'node:path';
import type { Catalog } from '../../catalog/catalog';
import { saveEop } from '../../catalog/earth-orientation';
import { loadElementSets, saveElementSets, saveLeapSeconds, saveSiteList } from '../../catalog/references';
import { counted } from '../../formats/errors';
import type { JobRunner } from '../../jobs/table';
import { acceptLabels } from '../../workflows/labels';
import { presentOutcome } from '../../workflows/present-outcome';
import { startRun, upToDateRun, type RunRequest } from '../../workflows/run';
import { importTracks } from '../../workflows/store-import';
import { CommandFailed } from '../failure';
import type { Linked, LinkInputs } from './link';
import { progressReporter, say } from '../progress';

function store(catalog: Catalog, { files, options, context, visits, elementSets }: LinkInputs): void {
  const imported = files.map(({ name, sha256, reading }) => ({
    fileName: basename(name),
    format: reading.understood.format,
    sha256,
    choices: options,
    tracks: reading.tracks,
  }));
  const { added, skipped } = catalog.write(() => {
    if (context.eop) saveEop(catalog, context.eop);
    if (context.leapSeconds) saveLeapSeconds(catalog, context.leapSeconds);
    saveSiteList(catalog, context.sites ?? []);
    saveElementSets(catalog, elementSets);
    return importTracks(catalog, imported, { visits });
  });
  if (added > 0) say(`Imported ${counted(added, 'track')}.`);
  if (skipped > 0) say(`note: the catalogue already holds ${counted(skipped, 'track')} of the input.`);
}

async function runIfDue(catalog: Catalog, request: RunRequest, jobs: JobRunner): Promise<void> {
  const finished = upToDateRun(catalog, request);
  if (finished) return say(`Nothing has changed since run ${finished.id}; writing its results again.`);
  const onProgress = progressReporter();
  const { run, resumed, ended } = startRun(catalog, request, { jobs, onProgress });
  if (resumed) say(`Resuming run ${run.id} from its checkpoint.`);
  else if (run.earlierRunId !== null) say(`Run ${run.id} builds on run ${run.earlierRunId}.`);
  const { status, error } = await ended;
  onProgress.done();
  if (status !== 'finished') throw new CommandFailed(`Run ${run.id} failed: ${error}`);
}

export async function linkInCatalog(
  catalog: Catalog,
  request: { inputs: LinkInputs; jobs: JobRunner; fresh?: boolean; trustLabels?: boolean },
): Promise<Linked> {
  store(catalog, request.inputs);
  await runIfDue(catalog, { settings: request.inputs.settings, fresh: request.fresh }, request.jobs);
  if (request.trustLabels) {
    const accepted = acceptLabels(catalog);
    if (accepted.status === 'refused') {
      throw catalog.refuse(`The labels cannot all be right. ${accepted.reason}`, 'Leave out --trust-labels.');
    }
  }
  return { outcome: presentOutcome(catalog), elementSets: loadElementSets(catalog) };
}
