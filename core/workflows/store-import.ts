// Adding files of tracks to a catalogue, and taking them out of use.
import type { Visit } from '../astro/records';
import type { Catalog } from '../catalog/catalog';
import { recordEdit } from '../catalog/history';
import {
  findImport,
  insertImport,
  listImports,
  liveTrackWith,
  trackDigests,
  type ImportedFile,
} from '../catalog/imports';
import type { Change } from '../catalog/journal';
import { saveVisits } from '../catalog/visits';
import { counted, InputError } from '../formats/errors';
import { edit } from './deciding/edits';
import type { EditOutcome } from './records';
import { inWords } from './deciding/refusal';

export type { ImportedFile };

export interface ImportOutcome {
  /** Of the files that added something. */
  importIds: number[];
  /** Tracks that were added, and tracks that the catalogue held already. */
  added: number;
  skipped: number;
}

/** All or nothing, and one step of the history. */
export function importTracks(
  catalog: Catalog,
  files: readonly ImportedFile[],
  { visits = [] }: { visits?: readonly Visit[] } = {},
): ImportOutcome {
  return catalog.write(() => {
    const outcome: ImportOutcome = { importIds: [], added: 0, skipped: 0 };
    const names: string[] = [];
    for (const file of files) {
      const digests = trackDigests(file.tracks);
      const fresh = digests.filter((digest) => liveTrackWith(catalog, digest) === undefined).length;
      outcome.added += fresh;
      outcome.skipped += digests.length - fresh;
      if (fresh === 0) continue;
      const earlier = findImport(catalog, file.sha256);
      if (earlier !== undefined) {
        // Read with another time scale, say, each track would stand twice and compete with itself.
        throw new InputError(file.fileName, {
          cause: `This file is in the catalogue already as import ${earlier}, read with other options or sites.`,
          remedy: `To read it afresh, withdraw that import first, in the app or with "streaklink catalog withdraw".`,
        });
      }
      outcome.importIds.push(insertImport(catalog, file, digests));
      names.push(file.fileName);
    }
    saveVisits(catalog, visits);
    if (outcome.added > 0) {
      const facts = outcome.importIds.map((id): Change => ({
        table: 'imports',
        key: [id],
        before: { withdrawn: 1 },
        after: { withdrawn: 0 },
      }));
      const summary = `Imported ${counted(outcome.added, 'track')} from ${inWords(names, 3)}`;
      recordEdit(catalog, { kind: 'import', summary }, { facts, posterior: [] });
    }
    return outcome;
  });
}

/** The observations stay stored, and importing the file again brings its tracks back with their decisions. */
export function withdrawImport(catalog: Catalog, request: { importId: number; note?: string }): EditOutcome {
  return edit(catalog, (writer) => {
    const found = listImports(catalog).find(({ id }) => id === request.importId);
    if (!found) throw catalog.refuse(`There is no import ${request.importId}.`, 'Choose one from the list.');
    writer.put('imports', [found.id], { withdrawn: 1 });
    return { kind: 'withdraw', summary: `Withdrew ${found.fileName}`, note: request.note };
  });
}
