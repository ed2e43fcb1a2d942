// The native file dialogs. Every path that the app reads or writes on the window's word comes from here.
import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow } from 'electron';
import type { FileFilter } from '../../core/api/context';
import type { Preferences } from '../preferences';
import { Refusal } from '../refusal';

export interface Dialogs {
  open(options: { title: string; filters?: FileFilter[]; multiple?: boolean }): Promise<string[]>;
  /** Null if the analyst cancels. */
  save(options: { title?: string; suggestedName: string; filters: FileFilter[] }): Promise<string | null>;
}

/** A suggested name may hold a track's name, which must not steer the dialog to another folder. */
const asFileName = (name: string): string => name.replace(/[\p{Cc}/\\:*?"<>|]/gu, '-').replace(/^\.+/, '');

/** Linux dialogs add no ending to a name typed without one. */
function withEnding(path: string, filters: FileFilter[]): string {
  const ending = filters[0]?.extensions[0];
  if (extname(path) || !ending || !/^\w+$/.test(ending)) return path;
  const named = `${path}.${ending}`;
  // The dialog asked about replacing the name as typed, and not about this one.
  if (existsSync(named))
    throw new Refusal(`${named} exists already. Choose another name, or type this one in full.`);
  return named;
}

export function nativeDialogs(window: BrowserWindow, preferences: Preferences): Dialogs {
  const folder = (): string => preferences.values.lastFolder ?? app.getPath('documents');
  return {
    async open({ title, filters, multiple }) {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        title,
        defaultPath: folder(),
        filters: filters?.length ? [...filters, { name: 'All files', extensions: ['*'] }] : undefined,
        properties: multiple ? ['openFile', 'multiSelections'] : ['openFile'],
      });
      if (canceled || filePaths.length === 0) return [];
      preferences.update({ lastFolder: dirname(filePaths[0]) });
      return filePaths;
    },
    async save({ title, suggestedName, filters }) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title,
        defaultPath: join(folder(), asFileName(suggestedName)),
        filters,
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      if (canceled || !filePath) return null;
      preferences.update({ lastFolder: dirname(filePath) });
      return withEnding(filePath, filters);
    },
  };
}
