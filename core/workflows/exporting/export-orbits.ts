// Exports of objects that are given with their tracks, whether those come from a catalogue or from files.
import { DAY_S } from '../../astro/constants';
import { writeCsv, type Cell } from '../../formats/csv-writer';
import { counted, InputError } from '../../formats/errors';
import { writeVoTable } from '../../formats/writers/votable';
import type { OrbitModel, Progress } from '../../inference/types';
import type { ExportedObject } from '../../jobs/export-orbits';
import type { JobRunner } from '../../jobs/table';
import { endingOf, isOnePerObject, type ExportSettings } from '../../formats/export-kinds';
import { ORBIT_HEADER, orbitCells } from './orbit-columns';

export interface Exported {
  files: { name: string; text: string }[];
  /** What was written, such as "12 objects". */
  summary: string;
  notes: string[];
}

export interface Watcher {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** An export is made in memory, which this many lines of about 300 characters keep well within. */
const MOST_LINES = 1_000_000;
const LISTED_NOTES = 10;

export function oneFile(settings: ExportSettings, text: string, summary: string): Exported {
  return { files: [{ name: `${settings.kind}.${endingOf(settings)}`, text }], summary, notes: [] };
}

export function tableFile(settings: ExportSettings, header: string[], rows: Cell[][]): Exported {
  const text =
    settings.tableFormat === 'csv' ? writeCsv(header, rows) : writeVoTable(settings.kind, header, rows);
  return oneFile(settings, text, counted(rows.length, 'row'));
}

/** Numbers for objects without a name, from the ranges that are set aside for analysts' own objects. */
export function analystNumber(objectId: number): string {
  return String(objectId < 10_000 ? 80_000 + objectId : 270_000 + (objectId % 70_000));
}

export async function exportObjects(
  jobs: JobRunner,
  subject: { objects: ExportedObject[]; model: OrbitModel; seed: number },
  settings: ExportSettings & Watcher,
): Promise<Exported> {
  const { onProgress, signal, ...plain } = settings;
  const { kind, samples, days, stepS } = settings;
  const lines =
    subject.objects.length *
    Math.ceil(kind === 'oem' ? (days * DAY_S) / stepS : kind === 'samples' ? samples : 1);
  if (lines > MOST_LINES) {
    throw new InputError('Export', {
      cause: `It would have ${counted(lines, 'line')}, and the limit is ${MOST_LINES.toLocaleString('en-GB')}.`,
      remedy: 'Choose fewer objects or samples, fewer days or a longer step.',
    });
  }
  const all = await jobs.run(
    'exportOrbits',
    { ...subject, ...plain, created: new Date() },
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
    ...left,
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
  if (isOnePerObject(kind))
    files = written.map(({ identifier, text = '' }) => ({ name: `${identifier}.${kind}`, text }));
  return { files, summary, notes };
}
