// `link --catalog`: import, run or resume, and report.
import type { Catalog } from '../../catalog/catalog';
import { loadElementSets } from '../../catalog/references';
import { currentRun } from '../../catalog/runs';
import { counted } from '../../formats/errors';
import type { JobRunner } from '../../jobs/table';
import { acceptLabels } from '../../workflows/deciding/labels';
import { presentOutcome } from '../../workflows/linking/present-outcome';
import { startRun, upToDateRun, type RunRequest } from '../../workflows/linking/run';
import { storeInputs } from '../../workflows/store-import';
import { CommandFailed } from '../failure';
import { progressReporter, say } from '../progress';
import type { LinkInputs } from './link';
import { warnOf, writeResults } from './link-report';

function store(catalog: Catalog, inputs: LinkInputs): void {
  const { added, skipped } = storeInputs(catalog, inputs, say);
  if (added > 0) say(`Imported ${counted(added, 'track')}.`);
  if (skipped > 0) say(`note: the catalogue already holds ${counted(skipped, 'track')} of the input.`);
}

async function runIfDue(catalog: Catalog, request: RunRequest, jobs: JobRunner): Promise<void> {
  const finished = upToDateRun(catalog, request);
  if (finished) return say(`Nothing has changed since run ${finished.id}.`);
  const onProgress = progressReporter();
  const { run, resumed, ended } = startRun(catalog, request, { jobs, onProgress });
  if (resumed) say(`Resuming run ${run.id} from its checkpoint.`);
  else if (run.earlierRunId !== null) say(`Run ${run.id} builds on run ${run.earlierRunId}.`);
  const { status, error } = await ended;
  onProgress.done();
  if (status !== 'finished') throw new CommandFailed(`Run ${run.id} failed: ${error}`);
}

/** Reads no links, so unlike the result files it costs no more as the catalogue grows. */
function reportStoredRun(catalog: Catalog): void {
  const run = currentRun(catalog);
  if (!run) return;
  if (run.diagnostics) warnOf(run.diagnostics, 'the run.json that --out writes');
  say(
    `Run ${run.id}, of ${counted(run.trackCount, 'track')}: ${counted(run.linkedObjects ?? 0, 'linked object')}, ` +
      `${counted(run.uncertainLinks ?? 0, 'uncertain link')}.`,
  );
}

export async function linkInCatalog(
  catalog: Catalog,
  request: { inputs: LinkInputs; jobs: JobRunner; out?: string; fresh?: boolean; trustLabels?: boolean },
): Promise<void> {
  store(catalog, request.inputs);
  await runIfDue(catalog, { settings: request.inputs.settings, fresh: request.fresh }, request.jobs);
  if (request.trustLabels) {
    const accepted = acceptLabels(catalog);
    if (accepted.status === 'refused') {
      throw catalog.refuse(`The labels cannot all be right. ${accepted.reason}`, 'Leave out --trust-labels.');
    }
  }
  if (request.out === undefined) return reportStoredRun(catalog);
  await writeResults(request.out, presentOutcome(catalog), {
    ...request.inputs,
    elementSets: loadElementSets(catalog),
  });
}
