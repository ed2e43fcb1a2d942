// Exports of objects that are given with their tracks, whether those come from a catalogue or from files.
import { DAY_S } from '../../astro/constants';
import { writeCsv, type Cell } from '../../formats/csv-writer';
import { counted, InputError } from '../../formats/errors';
import { combineOmms } from '../../formats/writers/omm-forms';
import { writeVoTable } from '../../formats/writers/votable';
import type { OrbitModel, Progress } from '../../inference/types';
import type { ExportedObject } from '../../jobs/export-orbits';
import type { JobRunner } from '../../jobs/table';
import { endingOf, isOnePerObject, type Exported, type ExportSettings } from '../../formats/export-kinds';
import { withDistinctNumbers } from './numbering';
import { ORBIT_HEADER, orbitCells } from './orbit-columns';

export type { Exported };

export interface Watcher {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** An export is made in memory, which this many lines of about 300 characters keep well within. */
const MOST_LINES = 1_000_000;
const LISTED_NOTES = 10;
const JOINED_OMMS =
  'The standard allows one object in an OMM file, and some programs read only the first. For those, choose XML, CSV, JSON or a file for each (--omm).';

export function oneFile(settings: ExportSettings, text: string, summary: string): Exported {
  return { files: [{ name: `${settings.kind}.${endingOf(settings)}`, text }], summary, notes: [] };
}

export function tableFile(settings: ExportSettings, header: string[], rows: Cell[][]): Exported {
  const text =
    settings.tableFormat === 'csv' ? writeCsv(header, rows) : writeVoTable(settings.kind, header, rows);
  return oneFile(settings, text, counted(rows.length, 'row'));
}

export async function exportObjects(
  jobs: JobRunner,
  subject: { objects: ExportedObject[]; model: OrbitModel; seed: number },
  settings: ExportSettings & Watcher,
): Promise<Exported> {
  const { onProgress, signal, ...plain } = settings;
  const { kind, samples, days, stepS, ommForm = 'kvn' } = settings;
  const lines =
    subject.objects.length *
    Math.ceil(kind === 'oem' ? (days * DAY_S) / stepS : kind === 'samples' ? samples : 1);
  if (lines > MOST_LINES) {
    throw new InputError('Export', {
      cause: `It would have ${counted(lines, 'line')}, and the limit is ${MOST_LINES.toLocaleString('en-GB')}.`,
      remedy: 'Choose fewer objects or samples, fewer days or a longer step.',
    });
  }
  const { objects, notes: renumbered } =
    kind === 'tle' || kind === 'omm'
      ? withDistinctNumbers(subject.objects, kind)
      : { objects: subject.objects, notes: [] };
  const all = await jobs.run(
    'exportOrbits',
    { ...subject, objects, ...plain, created: new Date() },
    { onProgress, signal },
  );
  const written = all.filter(({ text, draws }) => text ?? draws);
  const left = all
    .filter((each) => !(each.text ?? each.draws))
    .map(({ identifier, note }) => `${identifier} is left out: ${note}`);
  if (written.length === 0)
    throw new InputError('Export', {
      cause: left[0] ?? 'No object has an orbit.',
      remedy: 'Choose other tracks or objects.',
    });
  const notes = [
    ...(kind === 'omm' && ommForm === 'kvn' && written.length > 1 ? [JOINED_OMMS] : []),
    ...left,
    ...renumbered,
    ...written.flatMap(({ identifier, note }) => (note ? `${identifier}: ${note}.` : [])),
  ];
  if (notes.length > LISTED_NOTES) notes.push(`And ${notes.splice(LISTED_NOTES).length} more such notes.`);
  const worstKm = written.reduce((worst, { fitErrorKm = 0 }) => Math.max(worst, fitErrorKm), 0);
  const summary =
    counted(written.length, 'object') +
    (worstKm > 0 ? `, fitted to within ${worstKm} km over ${days} days` : '');
  let { files } = oneFile(
    settings,
    written.map(({ text }) => text).join(kind === 'omm' ? '\n' : ''),
    summary,
  );
  if (kind === 'samples')
    files = tableFile(
      settings,
      ['object_id', ...ORBIT_HEADER],
      written.flatMap(({ identifier, draws = [] }) => draws.map((draw) => [identifier, ...orbitCells(draw)])),
    ).files;
  if (kind === 'omm' && ommForm !== 'kvn' && ommForm !== 'files') {
    const omms = all.flatMap(({ identifier, text }, at) =>
      text ? { text, name: objects[at].name || identifier } : [],
    );
    files = oneFile(settings, combineOmms(omms, ommForm), summary).files;
  }
  if (isOnePerObject(settings))
    files = written.map(({ identifier, text = '' }) => ({ name: `${identifier}.${kind}`, text }));
  return { files, summary, notes };
}
