// Puts together the parts that the window's requests and the menus act on.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { app, type BrowserWindow } from 'electron';
import type { Host } from '../../core/api/context';
import type { JobRunner } from '../../core/jobs/table';
import type { AppEvents, ShellState } from '../bridge';
import { CHANNELS } from '../channels';
import { nativeDialogs, type Dialogs } from './dialogs';
import { catalogFile, Documents } from '../documents/documents';
import { belongsToCatalog } from '../documents/files';
import { PickedFiles } from './picked-files';
import type { Preferences } from '../preferences';
import { Refusal } from '../refusal';
import { SAMPLES } from '../documents/samples';

export interface Shell extends Pick<Host, 'pickSavePath'> {
  window: BrowserWindow;
  preferences: Preferences;
  dialogs: Dialogs;
  documents: Documents;
  picked: PickedFiles;
  state(): ShellState;
  emit<Name extends keyof AppEvents>(name: Name, payload: AppEvents[Name]): void;
  /** Tells the window and the menus that `state` has changed. */
  announce(): void;
}

interface ShellParts {
  window: BrowserWindow;
  preferences: Preferences;
  jobs: JobRunner;
  onChange(): void;
}

export function createShell({ window, preferences, jobs, onChange }: ShellParts): Shell {
  const dialogs = nativeDialogs(window, preferences);
  const picked = new PickedFiles();

  function emit(name: string, payload: unknown): void {
    if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, name, payload);
  }

  function state(): ShellState {
    return {
      document: documents.current,
      recent: preferences.values.recent.map((path) => ({ ...catalogFile(path), missing: !existsSync(path) })),
      samples: SAMPLES.map(({ id, title, description }) => ({ id, title, description })),
      theme: preferences.values.theme,
      version: app.getVersion(),
    };
  }

  function announce(): void {
    if (window.isDestroyed()) return;
    emit('shell.changed', state());
    onChange();
  }

  const pickSavePath: Host['pickSavePath'] = async (options) => {
    const path = await dialogs.save(options);
    if (path && belongsToCatalog(path)) {
      throw new Refusal(`${path} is a catalogue or its log, and was left as it is. Choose another name.`);
    }
    return path;
  };

  const documents = new Documents({
    host: { jobs, emit, pickSavePath, pickedPath: (token) => picked.pathOf(token) },
    preferences,
    samplesFolder: join(app.getPath('userData'), 'samples'),
    onChange: announce,
  });

  return { window, preferences, dialogs, documents, picked, state, emit, announce, pickSavePath };
}
