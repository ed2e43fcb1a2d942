// A run is a generator that asks for work and is handed the answers, so it knows nothing of threads.
import type { NightWorker } from './worker';

export type Method = keyof NightWorker;
type Input<M extends Method> = Parameters<NightWorker[M]>[0];
type Output<M extends Method> = ReturnType<NightWorker[M]>;

export type Request =
  | { kind: 'each'; method: Method; inputs: unknown[] }
  | { kind: 'all'; method: Method; input: unknown }
  | { kind: 'stage'; stage: string; from: number; to: number }
  | { kind: 'checkpoint'; encode(): Uint8Array };

export type Steps<Result> = Generator<Request, Result, unknown[]>;

/** Runs a method once for each input, on any threads. The answers come in the inputs' order. */
export function* each<M extends Method>(method: M, inputs: Input<M>[]): Steps<Output<M>[]> {
  return (inputs.length > 0 ? yield { kind: 'each', method, inputs } : []) as Output<M>[];
}

/** Runs a method on every thread. */
export function* tellAll<M extends Method>(method: M, input: Input<M>): Steps<void> {
  yield { kind: 'all', method, input };
}

/** Names what follows, and the part of the whole run that it is expected to take. */
export function* stage(name: string, from: number, to: number): Steps<void> {
  yield { kind: 'stage', stage: name, from, to };
}

export function* checkpoint(encode: () => Uint8Array): Steps<void> {
  yield { kind: 'checkpoint', encode };
}

export function batches<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}
