const NOT_TYPED_INTO = ['checkbox', 'radio', 'range', 'button'];

export function isTyping(target: EventTarget | null): boolean {
  if (target instanceof HTMLInputElement) return !NOT_TYPED_INTO.includes(target.type);
  return target instanceof HTMLTextAreaElement || target instanceof HTMLSelectElement;
}

/**
 * A `keydown` handler for single-key shortcuts, named as `a`, `Shift+a`, `?` or `Escape`.
 * It stands aside while text is typed or a dialog is open.
 */
export function shortcuts(
  bindings: Record<string, (event: KeyboardEvent) => unknown>,
): (event: KeyboardEvent) => void {
  return (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (isTyping(event.target) || document.querySelector('dialog[open], :popover-open')) return;
    // Letters go by the Shift key and not by case, so that Caps Lock cannot turn one decision into a bulk one.
    const isLetter = /^[a-z]$/i.test(event.key);
    const action =
      bindings[isLetter ? (event.shiftKey ? 'Shift+' : '') + event.key.toLowerCase() : event.key];
    if (!action) return;
    event.preventDefault();
    action(event);
  };
}
