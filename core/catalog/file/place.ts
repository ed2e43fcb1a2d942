// What kind of place a file is in: one that can be written to, or one across a network.
import { execFileSync } from 'node:child_process';
import { accessSync, constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../formats/errors';

const NETWORK_TYPES =
  /^(?:nfs4?|cifs|smb3|smbfs|afpfs|webdav|davfs|afs|9p|lustre|gpfs|beegfs|ceph|panfs|wekafs|fuse\.(?:sshfs|glusterfs|ceph-fuse|rclone|s3fs|gvfsd-fuse))$/;

export function mayWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Throws unless a file or a folder can be made, or replaced, at `path`. A device or a pipe is left to its writer. */
export function checkWritable(path: string): void {
  let nearest = resolve(path);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  const found = statSync(nearest, { throwIfNoEntry: false });
  const isFile = found?.isFile() === true && nearest === resolve(path) && !nearest.startsWith('/dev/');
  // A file is replaced by renaming another over it.
  const needed = isFile ? [nearest, dirname(realpathSync(nearest))] : found?.isDirectory() ? [nearest] : [];
  const barred = needed.find((each) => !mayWrite(each));
  if (barred === undefined) return;
  throw new InputError(path, {
    cause: isFile && barred === nearest ? 'This file is read-only.' : `The folder ${barred} is read-only.`,
    remedy: 'Choose another place, or change the permissions.',
  });
}

/** `mounts` is Linux's /proc/self/mounts, or what macOS's mount prints. Of two mounts on a path, the later is on top. */
export function networkTypeAt(path: string, mounts: string): string | undefined {
  let deepest = { point: '', type: '' };
  for (const line of mounts.split('\n')) {
    const [, spelled = '', type = ''] =
      / on (\/.*) \(([^,)]+)/.exec(line) ?? /^\S+ (\/\S*) (\S+)/.exec(line) ?? [];
    const point = spelled.replace(/\\(\d{3})/g, (_, octal: string) =>
      String.fromCharCode(Number.parseInt(octal, 8)),
    );
    const holds = point !== '' && path.startsWith(point.replace(/\/?$/, '/'));
    if (holds && point.length >= deepest.point.length) deepest = { point, type };
  }
  return NETWORK_TYPES.test(deepest.type) ? deepest.type : undefined;
}

/** The type of the network file system that holds a file. Undefined on a local disk, and where it cannot be told. */
export function networkTypeOf(file: string): string | undefined {
  try {
    // Windows resolves a mapped drive to its share.
    const path = realpathSync.native(file);
    if (process.platform === 'win32') return /^\\\\(?![?.]\\[A-Z]:)/i.test(path) ? 'a share' : undefined;
    const mounts =
      process.platform === 'darwin'
        ? execFileSync('/sbin/mount', { encoding: 'utf8' })
        : readFileSync('/proc/self/mounts', 'utf8');
    return networkTypeAt(path, mounts);
  } catch {
    return undefined;
  }
}
