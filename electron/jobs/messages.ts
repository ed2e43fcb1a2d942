// What passes between the main process and a job process, which works on one job at a time.
import { InputError } from '../../core/formats/errors';
import type { Progress } from '../../core/inference/types';
import type { JobName } from '../../core/jobs/table';

export interface JobRequest {
  name: JobName;
  input: unknown;
  resume?: Uint8Array;
}

export type PlainError = { name: string; message: string } & Record<string, unknown>;

export type JobMessage =
  | { type: 'progress'; report: Progress }
  | { type: 'checkpoint'; state: Uint8Array }
  | { type: 'done'; output: unknown }
  | { type: 'failed'; error: PlainError };

/** A structured clone would drop an error's name and its own fields. */
export function flattenError(thrown: unknown): PlainError {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const fields = Object.entries(error).filter(([, value]) => Object(value) !== value);
  return { ...Object.fromEntries(fields), name: error.name, message: error.message, stack: error.stack };
}

/** Bad input gets its class back, because callers tell it from a fault of ours by that. */
export function reviveError(plain: PlainError): Error {
  const error = Object.assign(new Error(), plain);
  return plain.name === 'InputError' ? Object.setPrototypeOf(error, InputError.prototype) : error;
}
