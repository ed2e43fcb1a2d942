// Reading the files that a command is given.
import { setFlagsFromString } from 'node:v8';
import { MIB } from '../formats/limits';
import { inspectTracks } from '../formats/read';
import type { ReadContext, ReadOptions, Reading, SourceFile } from '../formats/types';
import { Reader, type Inputs } from '../workflows/reading';
import { readOptionsFrom, type InputOptions } from './options/reading';
import { say } from './progress';

/** About half a million rows. */
const LARGE_FILE_BYTES = 32 * MIB;

/**
 * Left to itself, V8 answers a million long-lived rows with a young generation of 130 MB, and lets the old
 * one grow to four times what is in use. Linking wants the first back, for its speed.
 */
async function readLeanly(
  source: SourceFile,
  options?: ReadOptions,
  context?: ReadContext,
): Promise<Reading> {
  if (source.bytes.length < LARGE_FILE_BYTES) return inspectTracks(source, options, context);
  setFlagsFromString('--heap-growing-percent=60');
  setFlagsFromString('--semi-space-growth-factor=1');
  try {
    return await inspectTracks(source, options, context);
  } finally {
    setFlagsFromString('--semi-space-growth-factor=2');
  }
}

/** Announces whatever a reader assumed. */
export const reader = new Reader(say, readLeanly);

export const readInputs = (
  paths: readonly string[],
  given: InputOptions,
  stored: ReadContext = {},
): Promise<Inputs> => reader.tracks(paths, readOptionsFrom(given), given, stored);
