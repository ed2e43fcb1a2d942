// The calls that concern the desktop and not a catalogue's content. The menus use them too.
import { extname } from 'node:path';
import { nativeTheme } from 'electron';
import { z } from 'zod';
import { writeWhole } from '../../core/workflows/files';
import type { PickedFile, ShellCalls } from '../bridge';
import { CATALOG_EXTENSION, looksLikeCatalog } from '../documents/files';
import { Refusal } from '../refusal';
import { SAMPLES } from '../documents/samples';
import type { Shell } from './shell';

type ShellHandlers = {
  [Name in keyof ShellCalls]: {
    args: z.ZodType<Parameters<ShellCalls[Name]>[0]>;
    run(
      shell: Shell,
      ...args: Parameters<ShellCalls[Name]>
    ): ReturnType<ShellCalls[Name]> | Promise<ReturnType<ShellCalls[Name]>>;
  };
};

const CATALOG_FILTERS = [{ name: 'Streaklink catalogue', extensions: [CATALOG_EXTENSION] }];

const none = z.undefined();
const phrase = z.string().max(300);
const ofPath = z.strictObject({ path: z.string() });

export const SHELL_HANDLERS: ShellHandlers = {
  'shell.state': { args: none, run: (shell) => shell.state() },
  'shell.theme': {
    args: z.strictObject({ theme: z.enum(['system', 'light', 'dark']) }),
    run(shell, { theme }) {
      nativeTheme.themeSource = theme;
      shell.preferences.update({ theme });
      shell.announce();
    },
  },
  'document.new': {
    args: none,
    async run({ dialogs, documents }) {
      const suggestedName = `Catalogue.${CATALOG_EXTENSION}`;
      const path = await dialogs.save({ title: 'New catalogue', suggestedName, filters: CATALOG_FILTERS });
      return path ? documents.create(path) : null;
    },
  },
  'document.open': {
    args: none,
    async run({ dialogs, documents }) {
      const [path] = await dialogs.open({ title: 'Open a catalogue', filters: CATALOG_FILTERS });
      return path ? documents.open(path) : null;
    },
  },
  'document.openRecent': {
    args: ofPath,
    run({ documents, preferences }, { path }) {
      if (!preferences.values.recent.includes(path)) {
        throw new Refusal('That is not among the recent catalogues. Use Open to pick it.');
      }
      return documents.open(path);
    },
  },
  'document.forgetRecent': { args: ofPath, run: ({ documents }, { path }) => documents.forget([path]) },
  'document.openSample': {
    args: z.strictObject({ id: phrase }),
    run({ documents }, { id }) {
      const sample = SAMPLES.find((each) => each.id === id);
      if (!sample) throw new Refusal('There is no such sample.');
      return documents.openSample(sample);
    },
  },
  'document.backUp': {
    args: none,
    async run({ documents, pickSavePath }) {
      const session = documents.session();
      const minute = new Date().toISOString().slice(0, 16).replace(':', '');
      const suggestedName = `${documents.current?.name} ${minute}Z.${CATALOG_EXTENSION}`;
      const path = await pickSavePath({ suggestedName, filters: CATALOG_FILTERS });
      if (!path) return null;
      await session.backUp(path);
      return { path };
    },
  },
  'document.close': { args: none, run: ({ documents }) => documents.close() },
  'files.pick': {
    args: z.strictObject({
      title: phrase,
      filters: z.array(z.strictObject({ name: phrase, extensions: z.array(phrase) })).optional(),
      multiple: z.boolean().optional(),
    }),
    run: async ({ dialogs, picked }, options) =>
      (await dialogs.open(options)).map((path) => picked.add(path)),
  },
  'files.save': {
    args: z.strictObject({ suggestedName: phrase, data: z.union([z.string(), z.instanceof(Uint8Array)]) }),
    async run({ pickSavePath }, { suggestedName, data }) {
      const ending = extname(suggestedName).slice(1);
      const filters = ending ? [{ name: `${ending.toUpperCase()} file`, extensions: [ending] }] : [];
      const path = await pickSavePath({ suggestedName, filters });
      if (!path) return null;
      writeWhole(path, data);
      return { path };
    },
  },
};

/** Opens a dropped catalogue, and gives the other files back for import. */
export async function receiveDrop({ documents, picked }: Shell, paths: string[]): Promise<PickedFile[]> {
  const catalogs = paths.filter(looksLikeCatalog);
  if (catalogs.length > 1) throw new Refusal('Only one catalogue can be open. Drop one at a time.');
  const files = paths.filter((path) => !catalogs.includes(path)).map((path) => picked.add(path));
  if (catalogs.length === 1) await documents.open(catalogs[0]);
  return files;
}
