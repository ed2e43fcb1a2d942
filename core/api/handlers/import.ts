import { basename } from 'node:path';
import { z } from 'zod';
import { loadImportChoices, loadReadContext, saveImportChoices } from '../../catalog/references';
import { InputError } from '../../formats/errors';
import { readOptionsSchema } from '../../formats/options-schema';
import type { SourceFile } from '../../formats/types';
import { readSource } from '../../workflows/files';
import { sha256 } from '../../workflows/provenance';
import { importTracks } from '../../workflows/store-import';
import type { CallContext, Handlers } from '../context';
import type { ImportCalls } from '../calls/exchange';
import { shortText } from './schemas';

export function pickedFile(context: CallContext, token: string): SourceFile {
  const path = context.pickedPath(token);
  return { ...readSource(path), name: basename(path) };
}

export const importHandlers: Handlers<ImportCalls> = {
  'import.preview': {
    args: z.object({ token: shortText, options: readOptionsSchema.optional() }),
    async run(context, { token, options }) {
      const { catalog, jobs, closing } = context;
      const file = pickedFile(context, token);
      const request = {
        file,
        options,
        context: loadReadContext(catalog),
        choices: loadImportChoices(catalog),
      };
      return { ...(await jobs.run('previewFile', request, { signal: closing })), sha256: sha256(file.bytes) };
    },
  },
  'import.commit': {
    args: z.object({
      files: z
        .array(z.object({ token: shortText, sha256: shortText, options: readOptionsSchema }))
        .min(1)
        .max(10_000),
    }),
    async run(context, { files }) {
      const { catalog, jobs, closing, emit } = context;
      const requests = files.map(({ token, options, sha256: previewed }) => {
        const file = pickedFile(context, token);
        if (sha256(file.bytes) === previewed) return { file, options };
        throw new InputError(file.name, {
          cause: 'The file has changed since its preview.',
          remedy: 'Look at it again.',
        });
      });
      const readings = await jobs.run(
        'readFiles',
        { requests, context: loadReadContext(catalog) },
        { signal: closing },
      );
      const { added, skipped } = catalog.write(() => {
        const imported = readings.map(({ tracks, understood: { format, signature } }, at) => {
          const { options: choices, sha256: digest } = files[at];
          // Skipping lines is decided for each file, with its problems in view.
          saveImportChoices(catalog, signature, { ...choices, skipBadLines: undefined });
          return { fileName: requests[at].file.name, format, sha256: digest, choices, tracks };
        });
        return importTracks(catalog, imported);
      });
      emit('catalog.changed', { cause: 'import' });
      return { added, skipped };
    },
  },
};
