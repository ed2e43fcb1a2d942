// Reading and writing, with options that are checked.
import { z } from 'zod';
import type { Track } from '../astro/records';
import * as formats from '../formats/index';
import type { ReadContext, Reading, ReadOptions, SourceFile } from '../formats/index';
import { writeObservations } from '../formats/writers/observations';
import { checked, checkTracks, file as source, readOptions } from './checks';

/** All or nothing, but for the lines that `skipBadLines` leaves out. */
export async function readTracks(
  file: SourceFile,
  options: ReadOptions = {},
  context: ReadContext = {},
): Promise<Reading> {
  return formats.readTracks(checked('file', source, file), checked('options', readOptions, options), context);
}

/** Reads as much as can be read, and lists what is wrong with the file in `problems`. */
export async function inspectTracks(
  file: SourceFile,
  options: ReadOptions = {},
  context: ReadContext = {},
): Promise<Reading> {
  return formats.inspectTracks(
    checked('file', source, file),
    checked('options', readOptions, options),
    context,
  );
}

/** The notes say what the format could not hold as it was. */
export function writeTracks(
  tracks: readonly Track[],
  format: 'csv' | 'votable' | 'tdm' = 'csv',
): { text: string; notes: string[] } {
  checkTracks(tracks, 0);
  return writeObservations(tracks, checked('format', z.enum(['csv', 'votable', 'tdm']), format), new Date());
}
