// What a result depends on besides its inputs.
import { createHash } from 'node:crypto';
import { version } from '../../package.json';

export const VERSION: string = version;

/** The last bits of `Math.sin` and its kin differ between engines, and a chain magnifies them. */
export const RUNTIME = [
  process.versions['electron'] ? `Electron ${process.versions['electron']}` : `Node ${process.versions.node}`,
  `V8 ${process.versions.v8}`,
  `${process.platform} ${process.arch}`,
].join(', ');

export function sha256(data: Uint8Array | string): string {
  return createHash('sha256').update(data).digest('hex');
}

/** Of plain data, and of this version of the program. */
export const digestOf = (...parts: unknown[]): string => sha256(JSON.stringify([VERSION, ...parts]));
