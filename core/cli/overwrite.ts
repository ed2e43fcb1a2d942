// Keeps a slip of --out from replacing the analyst's own files.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../formats/errors';

/** The same for every path to one file. Null for anything else, such as a pipe, whose writer will say what is wrong. */
function identity(path: string): string | null {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : null;
  } catch {
    return null;
  }
}

/** `namesInFolder` are the files that the command writes where --out is a folder. */
export function refuseToOverwriteInputs(command: Command, namesInFolder?: readonly string[]): void {
  const values = command.opts<Record<string, string | string[] | undefined>>();
  const { out } = values;
  const takesFolder = command.options.some(({ flags }) => flags === '--out <dir>');
  if (typeof out !== 'string' || (takesFolder && !namesInFolder)) return;
  const named = command.options
    .filter(({ flags, long }) => flags.endsWith('<file>') && long !== '--out')
    .flatMap((option) => values[option.attributeName()] ?? []);
  const inputs = new Set([...command.args, ...named].flatMap((path) => identity(path) ?? []));
  const clash = (namesInFolder?.map((name) => join(out, name)) ?? [out]).find((path) =>
    inputs.has(identity(path) ?? ''),
  );
  if (clash === undefined) return;
  throw new InputError(clash, {
    cause: 'The command reads this file, and would write over it.',
    remedy: 'Give --out another place.',
  });
}

/** A tracks.csv that Streaklink made up has `companion` beside it. Any other may be real observations. */
export function refuseToOverwriteTracks(folder: string, companion: string): void {
  const tracks = join(folder, 'tracks.csv');
  if (!existsSync(tracks) || existsSync(join(folder, companion))) return;
  throw new InputError(tracks, {
    cause: `With no ${companion} beside it, this is not from an earlier run of the command, and would be written over.`,
    remedy: 'Give --out another folder.',
  });
}
