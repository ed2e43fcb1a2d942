const NOT_TYPED_INTO = ['checkbox', 'radio', 'range', 'button'];

export function isTyping(target: EventTarget | null): boolean {
  if (target instanceof HTMLInputElement) return !NOT_TYPED_INTO.includes(target.type);
  // Letters choose among a list's options, unless it is marked `data-passes-keys`.
  if (target instanceof HTMLSelectElement) return !('passesKeys' in target.dataset);
  return target instanceof HTMLTextAreaElement;
}

/** Letters go by the Shift key and not by case, so that Caps Lock cannot turn one decision into a bulk one. */
export function keyName({ key, code, shiftKey }: Pick<KeyboardEvent, 'key' | 'code' | 'shiftKey'>): string {
  // A keyboard of another alphabet has no Latin letters, so the key's place stands for one.
  const letter = /^(?!\p{Script=Latin})\p{L}$/u.test(key) ? code.replace('Key', '') : key;
  return /^[a-z]$/i.test(letter) ? (shiftKey ? 'Shift+' : '') + letter.toLowerCase() : key;
}

/**
 * A `keydown` handler for single-key shortcuts, named as `a`, `Shift+a`, `?` or `Escape`.
 * It stands aside while text is typed or a dialog is open. A key that is held down acts once,
 * unless it is `repeating`.
 */
export function shortcuts(
  bindings: Record<string, (event: KeyboardEvent) => unknown>,
  { repeating = [] }: { repeating?: string[] } = {},
): (event: KeyboardEvent) => void {
  return (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (isTyping(event.target) || document.querySelector('dialog[open], :popover-open')) return;
    const name = keyName(event);
    if (!Object.hasOwn(bindings, name)) return;
    event.preventDefault();
    if (!event.repeat || repeating.includes(name)) bindings[name](event);
  };
}
