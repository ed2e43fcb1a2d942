// Reading and writing the analyst's files, with faults put into words.
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { StorageError } from '../catalog/errors';
import { checkWritable } from '../catalog/file/place';
import { inFile, InputError } from '../formats/errors';
import { checkFileSize } from '../formats/text';
import type { SourceFile } from '../formats/types';

const PATH_FAULTS: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ['There is no such file or folder.', 'Check the path.'],
  ENOTDIR: ['Part of the path is a file, not a folder.', 'Check the path.'],
  EEXIST: ['This is a file, not a folder.', 'Choose another name.'],
  EISDIR: ['This is a folder, not a file.', 'Name a file.'],
  EACCES: ['Permission is denied.', 'Check the permissions, or choose another place.'],
  EPERM: ['Permission is denied.', 'Check the permissions, or choose another place.'],
  EROFS: ['The disk is read-only.', 'Choose another place.'],
};

function onFile<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? String(error.code) : '';
    if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)) {
      throw new StorageError(`${path}: The disk is full. Free some space and try again.`, { cause: error });
    }
    if (!(code in PATH_FAULTS)) throw error;
    const [cause, remedy] = PATH_FAULTS[code];
    throw new InputError(path, { cause, remedy });
  }
}

export function readSource(path: string): SourceFile {
  return onFile(path, () => {
    inFile(path, () => checkFileSize(statSync(path).size));
    return { name: path, bytes: readFileSync(path) };
  });
}

export function makeFolder(path: string): void {
  onFile(path, () => mkdirSync(path, { recursive: true }));
}

/** Whatever is at `path` stays until the new content is whole. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  onFile(path, () => {
    const found = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if (found && (!found.isFile() || path.startsWith('/dev/'))) return writeFileSync(path, content);
    if (found && (path.endsWith('.streaklink') || existsSync(`${path}-wal`))) {
      throw new InputError(path, {
        cause: 'This would overwrite a catalogue.',
        remedy: 'Choose another name.',
      });
    }
    checkWritable(path);
    const target = found ? realpathSync(path) : path;
    const partial = `${target}.${process.pid}.partial`;
    try {
      writeFileSync(partial, content);
      renameSync(partial, target);
    } finally {
      rmSync(partial, { force: true });
    }
  });
}
