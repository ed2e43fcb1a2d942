// The main process: it owns the catalogue, the window and the job processes.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { app, dialog, nativeTheme } from 'electron';
import { looksLikeCatalog } from './documents/files';
import { serveWindow } from './window/ipc';
import { processRunner } from './jobs/process-runner';
import { startUtilityProcess } from './jobs/utility-process';
import { showMenus } from './shell/menu';
import { loadPreferences } from './preferences';
import { reportFailure } from './shell/report-failure';
import { ORIGIN, restrictContents, restrictSession, servePage } from './window/security';
import { createShell, type Shell } from './shell/shell';
import { createWindow } from './window/window';

function catalogAmong(argv: string[], workingFolder: string): string | undefined {
  return argv
    .slice(1)
    .filter((arg) => !arg.startsWith('-'))
    .map((arg) => resolve(workingFolder, arg))
    .find(looksLikeCatalog);
}

function openCatalog({ window, documents }: Shell, path: string): Promise<void> {
  return reportFailure(window, 'The catalogue could not be opened.', () => documents.open(path));
}

function showState(shell: Shell): void {
  const { current } = shell.documents;
  shell.window.setTitle(current ? `${current.name} – ${app.name}` : app.name);
  shell.window.setRepresentedFilename(current?.path ?? '');
  showMenus(shell);
}

/** An AppImage's launcher turns the sandbox off, unasked, where the system has no user namespaces for it. */
function warnIfUnconfined({ window }: Shell): void {
  if (!process.env.APPIMAGE || !app.commandLine.hasSwitch('no-sandbox')) return;
  void dialog.showMessageBox(window, {
    type: 'warning',
    message: "Streaklink is running without Chromium's sandbox.",
    detail: 'An AppImage cannot start it on a system that restricts user namespaces. The .deb can.',
  });
}

async function start(): Promise<Shell> {
  await app.whenReady();
  restrictSession();
  servePage(join(import.meta.dirname, '../renderer'));
  const preferences = loadPreferences(join(app.getPath('userData'), 'preferences.json'));
  nativeTheme.themeSource = preferences.values.theme;

  const window = createWindow(preferences);
  const jobs = processRunner(startUtilityProcess);
  const shell: Shell = createShell({ window, preferences, jobs, onChange: () => showState(shell) });
  serveWindow(shell);
  showState(shell);

  // The catalogue closes first, so that a run in progress is recorded as one that can be resumed.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void shell.documents
      .shutDown()
      .finally(() => jobs.close())
      .finally(() => app.exit());
  });

  const { lastOpen } = preferences.values;
  const first = catalogAmong(process.argv, process.cwd()) ?? (lastOpen && existsSync(lastOpen) && lastOpen);
  if (first) {
    // Forgotten until it has opened, so that a file that brings the app down does so only once.
    preferences.update({ lastOpen: null });
    void openCatalog(shell, first);
  }
  window.once('show', () => warnIfUnconfined(shell));
  void window.loadURL(`${ORIGIN}/index.html`);
  return shell;
}

function bringForward({ window }: Shell): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

if (process.env.STREAKLINK_DATA_DIR) app.setPath('userData', resolve(process.env.STREAKLINK_DATA_DIR));

if (app.requestSingleInstanceLock()) {
  restrictContents();
  const started = start();
  started.catch((error) => {
    dialog.showErrorBox('Streaklink could not start.', String(error));
    app.exit(1);
  });
  const handOver = async (path: string | undefined): Promise<void> => {
    const shell = await started;
    if (shell.window.isDestroyed()) return;
    bringForward(shell);
    if (path) await openCatalog(shell, path);
  };
  app.on('second-instance', (_event, argv, folder) => void handOver(catalogAmong(argv, folder)));
  // How macOS passes on a file that was opened in the Finder.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void handOver(path);
  });
  app.on('window-all-closed', () => app.quit());
} else {
  app.quit();
}
