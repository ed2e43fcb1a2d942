import { closeSync, existsSync, fsyncSync, openSync, realpathSync, renameSync, rmSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { InputError } from '../../formats/errors';
import { explain } from '../errors';
import { checkWritable } from './place';

/** Writes a compact, consistent copy. Whatever is at `target` stays until the copy is whole. */
export function backUp(source: { db: Database; path: string }, target: string): void {
  const isItself = existsSync(target) && realpathSync(target) === realpathSync(source.path);
  // A log beside the target belongs to the file that is there now, and would corrupt the copy.
  if (isItself || existsSync(`${target}-wal`)) {
    throw new InputError(target, {
      cause: 'A backup cannot replace a catalogue that is in use.',
      remedy: 'Choose another name.',
    });
  }
  checkWritable(target);
  const partial = `${target}.${process.pid}.partial`;
  try {
    source.db.prepare('VACUUM INTO ?').run(partial);
    const file = openSync(partial, 'r+');
    try {
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(partial, target);
  } catch (error) {
    rmSync(partial, { force: true });
    throw explain(error, target);
  }
}
