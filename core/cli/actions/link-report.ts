// What `link` says on standard error when it is done.
import { counted } from '../../formats/errors';
import type { Outcome } from '../../workflows/result-files';
import { say } from '../progress';

export function reportRun({ tracks, objects, links, diagnostics }: Outcome, folder: string): void {
  for (const warning of diagnostics.warnings) say(`warning: ${warning}`);
  for (const cap of diagnostics.capsHit) say(`warning: ${cap}`);
  if (!diagnostics.converged) {
    say(
      `warning: the chains disagree on ${counted(diagnostics.unconverged.length, 'link')}, listed in run.json. Raise --sweeps.`,
    );
  }
  if (diagnostics.failedFits.length > 0) {
    say(
      `warning: ${counted(diagnostics.failedFits.length, 'fit')} failed, listed in run.json. That is no evidence against a link.`,
    );
  }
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
