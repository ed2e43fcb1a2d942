import { dialog, type BrowserWindow } from 'electron';
import { describeError } from '../refusal';

/** For work that the page did not ask for, such as a menu's, and so cannot report on. */
export async function reportFailure(
  window: BrowserWindow,
  heading: string,
  work: () => unknown,
): Promise<void> {
  try {
    await work();
  } catch (error) {
    const detail = describeError(error).message;
    if (!window.isDestroyed())
      void dialog.showMessageBox(window, { type: 'error', message: heading, detail });
  }
}
