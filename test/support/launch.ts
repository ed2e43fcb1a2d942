// Starts the real app under Playwright, with a data folder of its own. For tests and benchmarks alike.
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { ROOT, runNode } from '../../build/checkout.mjs';
import { electronRuntime, type Runtime } from '../../build/runtime/electron';
import type { AppCalls, Bridge } from '../../electron/bridge';
import { startDisplay } from './display';

export interface LaunchOptions {
  /** A catalogue to name on the command line. */
  open?: string;
  /** Of the page; null leaves the window as the app made it. */
  size?: { width: number; height: number } | null;
}

/** Kept in the main process, where it stands in for the analyst at the native dialogs. */
interface DialogScript {
  open: string[][];
  save: (string | null)[];
  shown: { kind: 'open' | 'save' | 'message'; message?: string; detail?: string; defaultPath?: string }[];
}

declare const dialogScript: DialogScript;
declare const streaklink: Bridge;

// Passed as text: tsx would add calls to a helper of its own, which the main process does not have.
const SCRIPT_DIALOGS = `({ dialog }) => {
  const script = (globalThis.dialogScript = { open: [], save: [], shown: [] });
  dialog.showOpenDialog = async (_window, options) => {
    script.shown.push({ kind: 'open', ...options });
    const filePaths = script.open.shift() ?? [];
    return { canceled: filePaths.length === 0, filePaths };
  };
  dialog.showSaveDialog = async (_window, options) => {
    script.shown.push({ kind: 'save', ...options });
    const filePath = script.save.shift() ?? '';
    return { canceled: !filePath, filePath };
  };
  dialog.showMessageBox = async (_window, options) => {
    script.shown.push({ kind: 'message', ...options });
    return { response: 0 };
  };
}`;

/**
 * The inspector breaks into whatever the main process is running. Code from a test would then act in the
 * middle of a transaction, and its result could be collected before it is read, so it waits for its turn.
 */
function evaluateInTurn(electron: ElectronApplication) {
  const evaluate = electron.evaluate.bind(electron);
  electron.evaluate = (code: unknown, arg?: unknown) =>
    evaluate(
      new Function(`return (...args) => new Promise(setImmediate).then(() => (${code})(...args))`)(),
      arg,
    );
}

let prepared: Promise<Runtime> | undefined;

/** Builds what is stale, once in a process. */
function prepare() {
  prepared ??= (async () => {
    if (runNode(['build/tasks.ts', 'build', 'app', 'window']) !== 0) throw new Error('The build failed.');
    return electronRuntime();
  })();
  return prepared;
}

export class App {
  /** A temporary folder for this test's files. */
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'streaklink-test-')));
  /** Exceptions that the page did not catch. */
  readonly pageErrors: string[] = [];
  /** Both are replaced by a restart. */
  electron!: ElectronApplication;
  page!: Page;

  constructor(
    private readonly runtime: Runtime,
    private readonly display: Awaited<ReturnType<typeof startDisplay>>,
  ) {}

  /** How the app is started, for a test that starts a second instance. */
  get command() {
    return {
      executablePath: this.runtime.executable,
      args: [...this.runtime.args, ROOT],
      env: { ...this.display.env, STREAKLINK_DATA_DIR: join(this.folder, 'data') },
    };
  }

  async start({ open, size = { width: 1280, height: 720 } }: LaunchOptions = {}) {
    const { args, ...command } = this.command;
    this.electron = await _electron.launch({
      ...command,
      args: open ? [...args, open] : args,
      colorScheme: null,
      chromiumSandbox: !args.includes('--no-sandbox'),
      timeout: 90_000,
    });
    evaluateInTurn(this.electron);
    await this.electron.evaluate(new Function(`return ${SCRIPT_DIALOGS}`)());
    this.page = await this.electron.firstWindow({ timeout: 90_000 });
    this.page.on('pageerror', (error) => this.pageErrors.push(error.stack ?? error.message));
    await this.page.waitForURL('app://streaklink/**');
    if (size) await this.resize(size);
  }

  async resize(size: { width: number; height: number }) {
    await this.electron.evaluate(({ BrowserWindow }, { width, height }) => {
      BrowserWindow.getAllWindows()[0].setContentSize(width, height);
    }, size);
  }

  /** A call as the page makes it, with its reply as it comes. */
  reply(name: string, args?: unknown) {
    return this.page.evaluate(
      ([name, args]) => streaklink.call(name as 'shell.theme', args as never),
      [name, args],
    );
  }

  async call<Name extends keyof AppCalls>(name: Name, ...args: Parameters<AppCalls[Name]>) {
    const reply = await this.reply(name, args[0]);
    if (!reply.ok) throw new Error(`${name}: ${reply.error.message}`);
    return reply.value as ReturnType<AppCalls[Name]>;
  }

  /** Answers the next open dialog. A dialog with no answer waiting is cancelled. */
  async answerOpen(...paths: string[]) {
    await this.electron.evaluate((_, paths) => dialogScript.open.push(paths), paths);
  }

  async answerSave(path: string | null) {
    await this.electron.evaluate((_, path) => dialogScript.save.push(path), path);
  }

  /** The native dialogs and message boxes shown since the last start. */
  dialogsShown() {
    return this.electron.evaluate(() => dialogScript.shown);
  }

  /** Creates and opens an empty catalogue, and returns its path. */
  async newCatalog(name = 'Test') {
    const path = join(this.folder, `${name}.streaklink`);
    await this.answerSave(path);
    await this.call('document.new');
    return path;
  }

  /** Chooses an item of the native menus by its id in electron/shell/menu.ts. */
  async menu(id: string) {
    await this.electron.evaluate(({ Menu }, id) => {
      const item = Menu.getApplicationMenu()?.getMenuItemById(id);
      if (!item?.enabled) throw new Error(`The menu item ${id} is missing or disabled.`);
      item.click();
    }, id);
  }

  /** Drags real files onto the middle of the window. */
  async drop(...files: string[]) {
    const devtools = await this.page.context().newCDPSession(this.page);
    const middle = await this.page.evaluate(() => ({ x: innerWidth / 2, y: innerHeight / 2 }));
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await devtools.send('Input.dispatchDragEvent', { type, ...middle, data });
    }
    await devtools.detach();
  }

  async restart(options?: LaunchOptions) {
    await this.electron.close();
    await this.start(options);
  }

  /** Ends the main process with no chance to tidy up. */
  async kill() {
    const main = this.electron.process();
    const exited = once(main, 'exit');
    main.kill('SIGKILL');
    await exited;
  }

  async killAndRestart(options?: LaunchOptions) {
    await this.kill();
    await this.start(options);
  }

  async close() {
    try {
      await this.electron?.close();
    } finally {
      this.display.stop();
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
    }
  }
}

export async function launchApp(options?: LaunchOptions) {
  const app = new App(await prepare(), await startDisplay());
  try {
    await app.start(options);
  } catch (error) {
    await app.close();
    throw error;
  }
  return app;
}
