import { z } from 'zod';
import { loadImportChoices, loadReadContext, saveImportChoices } from '../catalog/references';
import { InputError } from '../formats/errors';
import { readOptionsSchema } from '../formats/options-schema';
import type { ReadOptions } from '../formats/types';
import { importTracks, type ImportedFile } from '../workflows/store-import';
import type { Handlers } from './call';
import type { ImportCalls } from './exchange-calls';
import { shortText } from './schemas';

export const importHandlers: Handlers<ImportCalls> = {
  'import.preview': {
    args: z.object({ token: shortText, options: readOptionsSchema.optional() }),
    run: ({ catalog, jobs, pickedPath, closing }, { token, options }) =>
      jobs.run(
        'previewFile',
        {
          path: pickedPath(token),
          options,
          context: loadReadContext(catalog),
          choices: loadImportChoices(catalog),
        },
        { signal: closing },
      ),
  },
  'import.commit': {
    args: z.object({
      files: z
        .array(z.object({ token: shortText, sha256: shortText, options: readOptionsSchema }))
        .min(1)
        .max(10_000),
    }),
    async run({ catalog, jobs, pickedPath, closing, emit }, { files }) {
      const context = loadReadContext(catalog);
      const requests = files.map(({ token, options }) => ({ path: pickedPath(token), options }));
      const read = await jobs.run('readFiles', { requests, context }, { signal: closing });
      const changed = read.find(({ sha256 }, at) => sha256 !== files[at].sha256);
      if (changed)
        throw new InputError(changed.fileName, {
          cause: 'The file has changed since its preview.',
          remedy: 'Look at it again.',
        });
      const imported = read.map(({ understood, ...file }, at): ImportedFile => ({
        ...file,
        format: understood.format,
        choices: files[at].options,
      }));
      const { added, skipped } = catalog.write(() => {
        // Skipping lines is decided for each file, with its problems in view.
        const lasting = (options: ReadOptions): ReadOptions => ({ ...options, skipBadLines: undefined });
        read.forEach(({ understood }, at) =>
          saveImportChoices(catalog, understood.signature, lasting(files[at].options)),
        );
        return importTracks(catalog, imported);
      });
      emit('catalog.changed', { cause: 'import' });
      return { added, skipped };
    },
  },
};
