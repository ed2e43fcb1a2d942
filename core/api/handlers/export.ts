import type { Catalog } from '../../catalog/catalog';
import { exportCatalog } from '../../workflows/exporting/export';
import { endingOf, EXPORT_KINDS, isOnePerObject } from '../../formats/export-kinds';
import type { Exported } from '../../workflows/exporting/export-orbits';
import { writeWhole } from '../../workflows/files';
import { JobCancelled } from '../../jobs/types';
import type { Handlers } from '../context';
import type { ExportCalls } from '../calls/exchange';
import { exportRequest, none } from './schemas';

const underWay = new WeakMap<Catalog, AbortController>();

async function zipped(files: Exported['files']): Promise<Uint8Array> {
  const { strToU8, zipSync } = await import('fflate');
  return zipSync(Object.fromEntries(files.map(({ name, text }) => [name, strToU8(text)])), { level: 1 });
}

export const exportHandlers: Handlers<ExportCalls> = {
  'export.write': {
    args: exportRequest,
    async run(context, request) {
      const packed = isOnePerObject(request) && request.objectIds?.length !== 1;
      const ending = packed ? 'zip' : endingOf(request);
      const filters = [{ name: EXPORT_KINDS[request.kind].label, extensions: [ending] }];
      const path = await context.pickSavePath({ suggestedName: `${request.kind}.${ending}`, filters });
      if (path === null) return null;
      const stopper = new AbortController();
      underWay.set(context.catalog, stopper);
      try {
        const { files, summary, notes } = await exportCatalog(context, {
          ...request,
          signal: AbortSignal.any([context.closing, stopper.signal]),
          onProgress: (progress) => context.emit('export.progress', progress),
        });
        writeWhole(path, packed ? await zipped(files) : files[0].text);
        return { path, summary, notes };
      } catch (error) {
        if (error instanceof JobCancelled) return null;
        throw error;
      }
    },
  },
  'export.cancel': { args: none, run: ({ catalog }) => underWay.get(catalog)?.abort() },
};
