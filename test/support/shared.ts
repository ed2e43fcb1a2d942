import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** Reference data lies beside the checkout; it belongs to other people and is not in the repository. */
export const sharedPath = (...parts: string[]): string => resolve(process.cwd(), '..', 'shared', ...parts);

export const hasShared = existsSync(sharedPath('data'));
