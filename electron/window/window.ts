import { join } from 'node:path';
import { app, BrowserWindow, dialog, Menu, screen, type Rectangle } from 'electron';
import type { Preferences } from '../preferences';
import { whenPresentable } from './reveal';

const FIRST_SIZE = { width: 1440, height: 900 };

/** A page that dies again this soon after a reload would only do so for ever. */
const CRASH_LOOP_MS = 10_000;

/** The remembered place, moved and shrunk to fit a screen that is there today. */
function startingBounds(saved: Rectangle | null): Partial<Rectangle> {
  const area = (saved ? screen.getDisplayMatching(saved) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min((saved ?? FIRST_SIZE).width, area.width);
  const height = Math.min((saved ?? FIRST_SIZE).height, area.height);
  if (!saved) return { width, height };
  const x = Math.max(area.x, Math.min(saved.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(saved.y, area.y + area.height - height));
  return { x, y, width, height };
}

function reloadAfterCrash(window: BrowserWindow): void {
  let lastCrashMs = -Infinity;
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    const isLooping = performance.now() - lastCrashMs < CRASH_LOOP_MS;
    lastCrashMs = performance.now();
    if (!isLooping) return window.reload();
    dialog.showErrorBox(
      `The window keeps failing (${reason}).`,
      'Your decisions are stored. Start Streaklink again; if this goes on, try it with --disable-gpu.',
    );
    app.quit();
  });
}

function offerTextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (!isEditable && !selectionText) return;
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
    Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
}

/** Hidden until its page is drawn, so that a dark theme never starts with a white flash. */
export function createWindow(preferences: Preferences): BrowserWindow {
  const window = new BrowserWindow({
    ...startingBounds(preferences.values.bounds),
    minWidth: 960,
    minHeight: 600,
    show: false,
    icon: join(import.meta.dirname, 'icon.png'),
    webPreferences: {
      preload: join(import.meta.dirname, 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  whenPresentable(window, window.webContents, () => {
    if (window.isDestroyed()) return;
    if (preferences.values.maximised) window.maximize();
    window.show();
  });
  window.on('close', () =>
    preferences.update({ bounds: window.getNormalBounds(), maximised: window.isMaximized() }),
  );
  // The title names the catalogue, and is set by the main process.
  window.on('page-title-updated', (event) => event.preventDefault());
  reloadAfterCrash(window);
  offerTextMenu(window);
  return window;
}
