import { join } from 'node:path';

/** The helper threads' script, which is bundled beside the library's entries. */
export const workerFile = (): string => join(import.meta.dirname, 'library-worker.cjs');
