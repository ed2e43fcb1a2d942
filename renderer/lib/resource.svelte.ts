import { errorMessage } from './errors';

export interface Resource<Value> {
  /** The latest answer. It stays while the next is awaited, so that nothing flickers. */
  readonly value: Value | undefined;
  readonly error: string | undefined;
  readonly loading: boolean;
}

/**
 * Runs `load` now and whenever the state that it reads before its first `await` changes.
 * An answer that was overtaken is dropped. Call it while a component initialises.
 */
export function resource<Value>(load: () => Promise<Value> | undefined): Resource<Value> {
  let value = $state.raw<Value>();
  let error = $state<string>();
  let loading = $state(true);

  $effect(() => {
    let current = true;
    const settle = (answer: Value | undefined, problem?: string): void => {
      if (!current) return;
      value = answer;
      error = problem;
      loading = false;
    };
    loading = true;
    Promise.resolve(load()).then(settle, (cause: unknown) => settle(undefined, errorMessage(cause)));
    return () => {
      current = false;
    };
  });

  return {
    get value() {
      return value;
    },
    get error() {
      return error;
    },
    get loading() {
      return loading;
    },
  };
}
