// Adding files of tracks to a catalogue, and taking them out of use.
import { basename } from 'node:path';
import type { Visit } from '../astro/records';
import type { Catalog } from '../catalog/catalog';
import { saveEop } from '../catalog/earth-orientation';
import { recordEdit } from '../catalog/history';
import {
  findImport,
  insertImport,
  isOlderReading,
  listImports,
  liveTrackWith,
  trackDigests,
  type ImportedFile,
} from '../catalog/imports';
import type { Change } from '../catalog/journal';
import { saveElementSets, saveLeapSeconds, saveSiteList } from '../catalog/references';
import { saveVisits } from '../catalog/visits';
import type { ElementSet } from '../formats/elements/element-set';
import { counted, InputError } from '../formats/errors';
import { edit } from './deciding/edits';
import type { Inputs } from './reading';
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

const WITHDRAW = `To read it afresh, withdraw that import first, in the app or with "streaklink catalog withdraw".`;

/**
 * All or nothing, and one step of the history. Given `warn`, a file that an earlier release read differently
 * stays as it was, with its decisions, so that the command which imported it can be repeated.
 */
export function importTracks(
  catalog: Catalog,
  files: readonly ImportedFile[],
  { visits = [], warn }: { visits?: readonly Visit[]; warn?: (text: string) => void } = {},
): ImportOutcome {
  return catalog.write(() => {
    const outcome: ImportOutcome = { importIds: [], added: 0, skipped: 0 };
    const names: string[] = [];
    for (const file of files) {
      const digests = trackDigests(file.tracks);
      const fresh = digests.filter((digest) => liveTrackWith(catalog, digest) === undefined).length;
      const earlier = fresh > 0 ? findImport(catalog, file.sha256) : undefined;
      if (earlier !== undefined && warn && isOlderReading(catalog, earlier, file)) {
        warn(
          `${file.fileName}: An earlier release read this file differently, as import ${earlier}, and the catalogue keeps those tracks. ${WITHDRAW}`,
        );
        continue;
      }
      outcome.added += fresh;
      outcome.skipped += digests.length - fresh;
      if (fresh === 0) continue;
      if (earlier !== undefined) {
        // Read with another time scale, say, each track would stand twice and compete with itself.
        throw new InputError(file.fileName, {
          cause: `This file is in the catalogue already as import ${earlier}, read with other options or sites.`,
          remedy: WITHDRAW,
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

/** All or nothing: the tracks, and the lists that were read with them, which need not be given again. */
export function storeInputs(
  catalog: Catalog,
  {
    files,
    options,
    context,
    visits,
    elementSets,
  }: Inputs & { visits: Visit[] | undefined; elementSets: ElementSet[] },
  tell: (line: string) => void,
): ImportOutcome {
  const imported = files.map(({ name, sha256, reading }) => ({
    fileName: basename(name),
    format: reading.understood.format,
    sha256,
    choices: options,
    tracks: reading.tracks,
  }));
  return catalog.write(() => {
    if (context.eop) saveEop(catalog, context.eop);
    if (context.leapSeconds) saveLeapSeconds(catalog, context.leapSeconds);
    saveSiteList(catalog, context.sites ?? []);
    saveElementSets(catalog, elementSets);
    return importTracks(catalog, imported, { visits, warn: (text) => tell(`warning: ${text}`) });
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
