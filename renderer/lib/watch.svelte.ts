import { untrack } from 'svelte';

/** Calls `react` when what `read` gives changes, but not at first. Call it while a component initialises. */
export function onChange<Value>(read: () => Value, react: (value: Value) => void): void {
  let last = untrack(read);
  $effect(() => {
    const value = read();
    if (value === last) return;
    last = value;
    untrack(() => react(value));
  });
}
