/** Threads that help the calling one. Each answers its calls in the order in which they were made. */
export interface WorkerPool {
  readonly helpers: number;
  call(helper: number, method: string, input: unknown): Promise<unknown>;
  close(): Promise<void>;
}

export interface Call {
  method: string;
  input: unknown;
}

export type Answer = { output: unknown } | { error: Error };
