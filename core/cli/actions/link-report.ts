// What `link` writes and says when it is done.
import { coverageWarning } from '../../formats/earth-orientation';
import { counted } from '../../formats/errors';
import { columnsUsed } from '../../formats/read';
import type { RunDiagnostics } from '../../inference/types';
import { writeResultFiles, type Extras, type Outcome } from '../../workflows/linking/result-files';
import { say } from '../progress';
import type { LinkInputs } from './link';

/** `listedIn` is where the links and fits in question can be looked up. */
export function warnOf(diagnostics: RunDiagnostics, listedIn: string): void {
  for (const warning of diagnostics.warnings) say(`warning: ${warning}`);
  for (const cap of diagnostics.capsHit) say(`warning: ${cap}`);
  if (!diagnostics.converged) {
    say(
      `warning: the chains disagree on ${counted(diagnostics.unconverged.length, 'link')}, listed in ${listedIn}. Raise --sweeps.`,
    );
  }
  if (diagnostics.failedFits.length > 0) {
    say(
      `warning: ${counted(diagnostics.failedFits.length, 'fit')} failed, listed in ${listedIn}. That is no evidence against a link.`,
    );
  }
}

async function identify(
  { tracks, objects, model }: Outcome,
  sets: LinkInputs['elementSets'],
): Promise<Extras['known']> {
  if (sets.length === 0) return undefined;
  const { identifyObjects, stalenessNote } = await import('../../identify/index');
  const stale = stalenessNote({ tracks, sets });
  if (stale) say(`warning: ${stale}`);
  return identifyObjects({ tracks, objects, sets, eop: model.eop });
}

export async function writeResults(
  folder: string,
  outcome: Outcome,
  { files, skipped, elementSets }: LinkInputs,
): Promise<void> {
  writeResultFiles(folder, outcome, {
    known: await identify(outcome, elementSets),
    inputs: files.map(({ name, sha256, reading }) => ({
      file: name,
      format: reading.understood.format,
      sha256,
      tracks: reading.tracks.length,
      columns: columnsUsed(reading),
      notes: reading.notes,
    })),
    skippedFiles: skipped.map(({ name, problem }) => ({ file: name, cause: problem.cause })),
  });
  const { tracks, objects, links, diagnostics } = outcome;
  // A file's own tracks were warned of as it was read.
  const uncovered = files.length === 0 && coverageWarning(tracks, outcome.model.eop);
  if (uncovered) say(`warning: ${uncovered}`);
  warnOf(diagnostics, 'run.json');
  const linked = objects.filter((object) => object.tracks.length > 1).length;
  const uncertain = links.filter(
    ({ probability, adjacentProbability }) => adjacentProbability > 0.01 && probability < 0.99,
  ).length;
  say(
    `${counted(tracks.length, 'track')}: ${counted(linked, 'linked object')}, ` +
      `${counted(objects.length - linked, 'single track')}, ${counted(uncertain, 'uncertain link')}. ` +
      `The results are in ${folder}.`,
  );
}
