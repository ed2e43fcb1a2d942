import { app, dialog, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand, MenuView, Theme } from '../bridge';
import { reportFailure } from './report-failure';
import type { Shell } from './shell';
import { SHELL_HANDLERS as CALLS } from './calls';

const IS_MAC = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };

const VIEWS: [MenuView, string][] = [
  ['review', 'Review'],
  ['objects', 'Objects'],
  ['tracks', 'Tracks'],
  ['sky', 'Sky'],
  ['runs', 'Runs'],
  ['history', 'History'],
];

const THEMES: [Theme, string][] = [
  ['system', 'Follow the System'],
  ['light', 'Light'],
  ['dark', 'Dark'],
];

/** A menu item that the page acts on. */
function command(shell: Shell, id: MenuCommand, item: Item): Item {
  return { id, click: () => shell.emit('shell.command', id), ...item };
}

function fileMenu(shell: Shell): Item {
  const { document, recent, samples } = shell.state();
  const enabled = document !== null;
  const attempt = (verb: string, work: () => unknown) => (): void =>
    void reportFailure(shell.window, `The catalogue could not be ${verb}.`, work);
  const recentItems = recent.map(({ path, missing }, index): Item => ({
    id: `recent.${index}`,
    // A lone ampersand would mark an access key.
    label: path.replaceAll('&', '&&'),
    enabled: !missing,
    click: attempt('opened', () => CALLS['document.openRecent'].run(shell, { path })),
  }));
  const clearRecent = (): void => shell.documents.forget(recent.map(({ path }) => path));
  return {
    label: '&File',
    submenu: [
      {
        id: 'new',
        label: '&New Catalogue…',
        accelerator: 'CmdOrCtrl+N',
        click: attempt('created', () => CALLS['document.new'].run(shell)),
      },
      {
        id: 'open',
        label: '&Open Catalogue…',
        accelerator: 'CmdOrCtrl+O',
        click: attempt('opened', () => CALLS['document.open'].run(shell)),
      },
      {
        label: 'Open &Recent',
        enabled: recent.length > 0,
        submenu: [
          ...recentItems,
          SEPARATOR,
          { id: 'clear-recent', label: 'Clear the List', click: clearRecent },
        ],
      },
      {
        label: 'Open &Sample',
        submenu: samples.map(({ id, title }) => ({
          id: `sample.${id}`,
          label: title,
          click: attempt('opened', () => CALLS['document.openSample'].run(shell, { id })),
        })),
      },
      SEPARATOR,
      command(shell, 'import', { label: '&Import Tracks…', accelerator: 'CmdOrCtrl+I', enabled }),
      command(shell, 'link', { label: '&Link Tracks…', accelerator: 'CmdOrCtrl+L', enabled }),
      SEPARATOR,
      { id: 'back-up', label: '&Back Up…', enabled, click: attempt('backed up', () => backUp(shell)) },
      {
        id: 'close',
        label: '&Close Catalogue',
        accelerator: 'CmdOrCtrl+W',
        enabled,
        click: attempt('closed', () => CALLS['document.close'].run(shell)),
      },
      ...(IS_MAC ? [] : [SEPARATOR, { role: 'quit' } satisfies Item]),
    ],
  };
}

async function backUp(shell: Shell): Promise<void> {
  const backup = await CALLS['document.backUp'].run(shell);
  if (backup)
    void dialog.showMessageBox(shell.window, { message: 'The catalogue is backed up.', detail: backup.path });
}

function editMenu(shell: Shell): Item {
  return {
    label: '&Edit',
    submenu: [
      command(shell, 'undo', { label: '&Undo', accelerator: 'CmdOrCtrl+Z' }),
      command(shell, 'redo', { label: '&Redo', accelerator: 'CmdOrCtrl+Shift+Z' }),
      SEPARATOR,
      { role: 'cut' },
      { role: 'copy' },
      { role: 'paste' },
      { role: 'selectAll' },
    ],
  };
}

function viewMenu(shell: Shell): Item {
  const enabled = shell.documents.current !== null;
  return {
    label: '&View',
    submenu: [
      ...VIEWS.map(([view, label], index) =>
        command(shell, `view.${view}`, { label, accelerator: `CmdOrCtrl+${index + 1}`, enabled }),
      ),
      SEPARATOR,
      {
        label: '&Theme',
        submenu: THEMES.map(([theme, label]) => ({
          id: `theme.${theme}`,
          label,
          type: 'radio',
          checked: shell.preferences.values.theme === theme,
          click: () => void CALLS['shell.theme'].run(shell, { theme }),
        })),
      },
      { role: 'zoomIn' },
      { role: 'zoomOut' },
      { role: 'resetZoom' },
      { role: 'togglefullscreen' },
      ...(app.isPackaged ? [] : [SEPARATOR, { role: 'toggleDevTools' } satisfies Item]),
    ],
  };
}

function helpMenu(shell: Shell): Item {
  const { electron, node } = process.versions;
  const about = {
    message: `${app.name} ${app.getVersion()}`,
    detail: `Links telescope tracks of near-geosynchronous objects.\n\nElectron ${electron}, Node ${node}\nMIT licence`,
  };
  return {
    role: 'help',
    label: '&Help',
    submenu: [
      command(shell, 'shortcuts', { label: '&Keyboard Shortcuts', accelerator: 'F1' }),
      {
        id: 'about',
        label: `&About ${app.name}`,
        click: () => void dialog.showMessageBox(shell.window, about),
      },
    ],
  };
}

/** Builds the menus afresh from the shell's state. */
export function showMenus(shell: Shell): void {
  const menus = [fileMenu(shell), editMenu(shell), viewMenu(shell)];
  const all: Item[] = IS_MAC ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }] : menus;
  Menu.setApplicationMenu(Menu.buildFromTemplate([...all, helpMenu(shell)]));
}
