// Bounds on input, so that a wrong or hostile file is refused quickly instead of exhausting memory.
import { Fault } from './errors';

export const MIB = 1024 * 1024;

export const MAX_FILE_BYTES = 256 * MIB;
export const MAX_LINE_CHARACTERS = 65_536;
export const MAX_XML_DEPTH = 32;
export const MAX_UNPACKED_BYTES = 512 * MIB;
export const MAX_ROWS = 5_000_000;
/** Beyond this the file as a whole is wrong, and no one would read the list. */
export const MAX_PROBLEMS = 10_000;

export const tooManyRows = (): Fault =>
  new Fault(
    `The file has more than the limit of ${MAX_ROWS.toLocaleString('en-GB')} rows.`,
    'Split it, for example by night.',
  );

export const tooLargeUnpacked = (): Fault =>
  new Fault(
    `The file unpacks to more than the limit of ${MAX_UNPACKED_BYTES / MIB} MiB.`,
    'Split it, or save it as CSV.',
  );
