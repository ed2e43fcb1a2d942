// What the subcommands of `catalog` do.
import { formatIso } from '../../astro/time';
import { backUp } from '../../catalog/file/backup';
import type { Catalog } from '../../catalog/catalog';
import { checkCatalog } from '../../catalog/file/check';
import type { LinkState } from '../../catalog/records';
import { pruneRuns } from '../../catalog/runs';
import { summarise } from '../../catalog/summary';
import { writeCsv } from '../../formats/csv-writer';
import { counted } from '../../formats/errors';
import { decide, type Why } from '../../workflows/deciding/decide';
import { redo, undo } from '../../workflows/deciding/edits';
import type { EditOutcome } from '../../workflows/records';
import { snakeCased } from '../../workflows/linking/result-files';
import { withdrawImport } from '../../workflows/store-import';
import { storedTable, type StoredTable } from '../../workflows/exporting/tables';
import { catalogTrackKeys } from '../chosen-tracks';
import { CommandFailed } from '../failure';
import { printAnswer, writeResult } from '../output';
import { say } from '../progress';
import { withCatalog } from '../with-catalog';

export function info(path: string, options: { json?: boolean }): Promise<void> {
  return withCatalog(path, (catalog) => {
    const { queue, span, currentRun, latestRun, ...summary } = summarise(catalog);
    const { observations, tracks, newTracks, objects, linkedObjects, confirmedObjects } = summary;
    const facts = snakeCased({
      ...{ observations, tracks, newTracks, objects, linkedObjects, confirmedObjects },
      firstSeen: span && formatIso(span.start, 0),
      lastSeen: span && formatIso(span.end, 0),
      uncertainLinks: queue.open.uncertain,
      accepted: queue.accepted.all,
      rejected: queue.rejected.all,
      deferred: queue.deferred.all,
      currentRun: currentRun?.id ?? null,
      latestRunStatus: latestRun?.status ?? null,
    });
    const lines = Object.entries(facts).map(([name, value]): [string, string] => [
      name.replaceAll('_', ' '),
      String(value ?? '-'),
    ]);
    printAnswer({ lines, json: facts }, options);
  });
}

export function table(path: string, name: StoredTable['table'] | 'queue'): Promise<void> {
  return withCatalog(path, (catalog) => {
    const { header, rows } = storedTable(
      catalog,
      name === 'queue'
        ? { table: 'links', query: { neighbours: true, state: 'open', band: 'uncertain' } }
        : { table: name },
    );
    writeResult(writeCsv(header, rows));
  });
}

function announce(catalog: Catalog, outcome: EditOutcome): void {
  if (outcome.status === 'unchanged') return say('Nothing changed.');
  if (outcome.status === 'done') {
    return say(`${outcome.entry.state === 'undone' ? 'Undone: ' : ''}${outcome.entry.summary}.`);
  }
  if (outcome.cause === 'failed') throw new CommandFailed(outcome.reason);
  throw catalog.refuse(
    outcome.reason,
    outcome.conflicts.length > 0 ? 'Add --replace to overrule.' : 'Nothing changed.',
  );
}

export function decideLink(
  path: string,
  options: Why & { tracks: string[]; verdict: LinkState },
): Promise<void> {
  return withCatalog(path, async (catalog) => {
    if (options.tracks.length > 2)
      throw catalog.refuse('A link has two tracks.', 'Decide on one link at a time.');
    const [a, b] = await catalogTrackKeys(catalog, options.tracks);
    announce(catalog, decide(catalog, { ...options, a, b }));
  });
}

export function undoEdit(path: string): Promise<void> {
  return withCatalog(path, (catalog) => announce(catalog, undo(catalog)));
}

export function redoEdit(path: string): Promise<void> {
  return withCatalog(path, (catalog) => announce(catalog, redo(catalog)));
}

export function withdraw(path: string, options: { import: number }): Promise<void> {
  return withCatalog(path, (catalog) =>
    announce(catalog, withdrawImport(catalog, { importId: options.import })),
  );
}

export function backup(path: string, options: { out: string }): Promise<void> {
  return withCatalog(path, (catalog) => backUp(catalog, options.out));
}

export function prune(path: string, options: { keep: number }): Promise<void> {
  return withCatalog(path, (catalog) => say(`Pruned ${counted(pruneRuns(catalog, options.keep), 'run')}.`));
}

export function check(path: string): Promise<void> {
  return withCatalog(path, (catalog) => {
    checkCatalog(catalog);
    say('The catalogue is sound.');
  });
}
