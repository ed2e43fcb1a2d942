// A stamp records the size and date of each file that went into a build or came out of it.
import { existsSync, mkdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readJson, ROOT } from './checkout.mjs';

/** @type {(target: string) => string} */
const stampFile = (target) => join(ROOT, 'dist/.stamps', `${target}.json`);

/** @type {(path: string, unchangedSinceMs?: number) => string} */
function signature(path, unchangedSinceMs = Infinity) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats) return 'absent';
  return stats.ctimeMs > unchangedSinceMs ? 'edited during the build' : `${stats.size} ${stats.mtimeMs}`;
}

/** @type {(target: string) => boolean} */
export function isFresh(target) {
  if (!existsSync(stampFile(target))) return false;
  const stamp = /** @type {[string, string][]} */ (readJson(stampFile(target)));
  return stamp.every(([path, recorded]) => signature(path) === recorded);
}

/**
 * @param {string} target
 * @param {{ inputs: string[], outputs: string[], startedMs: number }} build Paths are from the root.
 * @returns {void}
 */
export function writeStamp(target, { inputs, outputs, startedMs }) {
  const stamp = [
    ...inputs.map((path) => [path, signature(path, startedMs)]),
    ...outputs.map((path) => [path, signature(path)]),
  ];
  writeWhole(stampFile(target), JSON.stringify(stamp));
}

/**
 * A program that starts meanwhile reads the old file or the new one, never half of either.
 * @type {(path: string, contents: string | Uint8Array) => void}
 */
export function writeWhole(path, contents) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.partial`, contents);
  renameSync(`${path}.partial`, path);
}
