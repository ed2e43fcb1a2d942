// The entry point from a file's bytes to tracks.
import type { Track } from '../astro/records';
import { readByContent } from './detect';
import { Draft } from './draft';
import { counted, Fault, InputError } from './errors';
import { assembleTracks } from './tracks/assemble';
import type { Problem, ReadContext, Reading, ReadOptions, SourceFile } from './types';

/** Reads as much as can be read. Bad input ends up in `problems`, and is never thrown. */
export async function inspectTracks(
  file: SourceFile,
  options: ReadOptions = {},
  context: ReadContext = {},
): Promise<Reading> {
  const draft = new Draft(options, context);
  const fatal: Problem[] = [];
  let tracks: Track[] = [];
  try {
    await readByContent(file.bytes, draft);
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
  return { tracks, understood: draft.understood, notes: [...draft.notes], problems };
}

/** Whether the reading can be used, given the analyst's choice about the lines with problems. */
export function isUsable({ tracks, problems }: Reading, options: ReadOptions): boolean {
  return tracks.length > 0 && problems.every(({ fatal }) => options.skipBadLines === true && !fatal);
}

/** All or nothing: throws an `InputError` on any problem, unless it is of a line and those may be skipped. */
export async function readTracks(
  file: SourceFile,
  options: ReadOptions = {},
  context: ReadContext = {},
): Promise<Reading> {
  const reading = await inspectTracks(file, options, context);
  const { problems, notes } = reading;
  if (!isUsable(reading, options)) throw new InputError(file.name, problems[0], problems.slice(1));
  if (problems.length > 0) {
    const lines = new Set(problems.map(({ line }) => line));
    notes.push(`Skipped ${counted(lines.size, 'line')} with problems.`);
  }
  return reading;
}
