// The entry point from a file's bytes to tracks.
import { readByContent } from './detect';
import { Draft } from './draft';
import { counted, Fault, InputError } from './errors';
import { assembleTracks } from './tracks/assemble';
import type { FileTrack, Problem, ReadContext, Reading, ReadOptions, SourceFile } from './types';

async function readInto(draft: Draft, file: SourceFile): Promise<Reading> {
  const fatal: Problem[] = [];
  let tracks: FileTrack[] = [];
  try {
    await readByContent(file.bytes, draft);
    draft.noteProse();
    if (draft.series.size > 0) tracks = assembleTracks(draft);
    if (tracks.length === 0 && draft.problems.length === 0) {
      throw new Fault(
        'The file holds no measurement of angles.',
        'Check that it is the right file, and complete.',
      );
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    fatal.push({ ...error.problem, fatal: true });
  }
  const problems = fatal.concat(draft.problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  return {
    tracks,
    understood: draft.understood,
    notes: [...draft.notes],
    warnings: [...draft.warnings],
    problems,
  };
}

/** Reads as much as can be read. Bad input ends up in `problems`, and is never thrown. */
export async function inspectTracks(
  file: SourceFile,
  options: ReadOptions = {},
  context: ReadContext = {},
): Promise<Reading> {
  const reading = await readInto(new Draft(options, context), file);
  // The unit may be meant for the tables of a batch, so a format that prescribes degrees gets it only on failing.
  const failed = reading.problems.some(({ fatal }) => fatal) && /TDM|ADES/.test(reading.understood.format);
  if (!failed || !options.angleUnit) return reading;
  const again = await readInto(
    Object.assign(new Draft(options, context), { overruledUnit: options.angleUnit }),
    file,
  );
  return again.tracks.length > 0 ? again : reading;
}

/** Whether the reading can be used, given the analyst's choice about the lines with problems. */
export function isUsable({ tracks, problems }: Reading, options: ReadOptions): boolean {
  return tracks.length > 0 && problems.every(({ fatal }) => options.skipBadLines === true && !fatal);
}

/** Whether a file gives no track and asks no question, so that a batch can do without it. */
export const isBarren = ({ tracks, problems }: Reading): boolean =>
  tracks.length === 0 && problems.every(({ fatal, option, barren }) => !fatal || !option || barren);

export function skippedNote(problems: readonly Problem[]): string[] {
  const lines = new Set(problems.map(({ line }) => line));
  return lines.size > 0 ? [`Skipped ${counted(lines.size, 'line')} with problems.`] : [];
}

/** Throws an `InputError` on any problem, unless it is of a line and those may be skipped. */
export function accepted(name: string, reading: Reading, options: ReadOptions): Reading {
  const { problems, notes } = reading;
  if (!isUsable(reading, options)) throw new InputError(name, problems[0], problems.slice(1));
  return { ...reading, notes: [...notes, ...skippedNote(problems)] };
}

/** All or nothing, but for the lines that the analyst chose to skip. */
export async function readTracks(
  file: SourceFile,
  options: ReadOptions = {},
  context: ReadContext = {},
): Promise<Reading> {
  return accepted(file.name, await inspectTracks(file, options, context), options);
}

/** Of a table: the name of the column that fills each role. */
export const columnsUsed = ({ understood }: Reading): Record<string, string> =>
  Object.fromEntries(understood.columns.flatMap(({ name, role }) => (role ? [[role, name]] : [])));
