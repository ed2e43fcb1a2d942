// When a hidden window is shown. On Wayland a hidden window may never be drawn, and so never be
// "ready to show" (github.com/electron/electron/issues/48859).

interface Emitter<Event> {
  once(event: Event, listener: () => void): unknown;
}

/** Elsewhere the first drawing follows the page's load within this time. */
const AFTER_LOAD_MS = 300;
/** For a page that does not load either. */
const AT_LATEST_MS = 4000;

/** Calls `reveal` once: when the page is drawn, soon after it has loaded, or in any case after a few seconds. */
export function whenPresentable(
  window: Emitter<'ready-to-show'>,
  page: Emitter<'did-finish-load'>,
  reveal: () => void,
): void {
  let revealed = false;
  const once = (): void => {
    if (!revealed) reveal();
    revealed = true;
  };
  window.once('ready-to-show', once);
  page.once('did-finish-load', () => setTimeout(once, AFTER_LOAD_MS));
  setTimeout(once, AT_LATEST_MS);
}
