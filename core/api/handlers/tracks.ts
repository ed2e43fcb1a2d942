import { z } from 'zod';
import { listLinks } from '../../catalog/links';
import { populationData, skyData } from '../../catalog/plots';
import { listTracks, trackDetail, trackRows } from '../../catalog/tracks';
import { writeCsv } from '../../formats/csv-writer';
import { fitTracks } from '../../workflows/evidence';
import { writeWhole } from '../../workflows/files';
import { residualsTable, storedTable, type Table } from '../../workflows/tables';
import type { CallContext, Handlers } from '../context';
import { key, keys, linkQuery, none, objectQuery, trackQuery } from './schemas';
import type { TableCalls, TableRequest } from '../calls/workbench';

async function wholeTable(context: CallContext, request: TableRequest): Promise<Table> {
  if (request.table !== 'residuals') return storedTable(context.catalog, request);
  const fit = await fitTracks(context, request);
  if (fit.status !== 'ok') throw context.catalog.refuse('These tracks have no residuals.', fit.reason);
  return residualsTable(context.catalog, fit.residuals);
}

export const tableHandlers: Handlers<TableCalls> = {
  'links.list': { args: linkQuery, run: ({ catalog }, query) => listLinks(catalog, query) },
  'tracks.list': { args: trackQuery, run: ({ catalog }, query) => listTracks(catalog, query) },
  'tracks.get': {
    args: z.object({ trackId: key }),
    run: ({ catalog }, { trackId }) => trackDetail(catalog, trackRows(catalog, [trackId])[0]),
  },
  'plots.sky': { args: none, run: ({ catalog }) => skyData(catalog) },
  'plots.population': { args: none, run: ({ catalog }) => populationData(catalog) },
  'tables.export': {
    args: z.discriminatedUnion('table', [
      z.object({ table: z.literal('links'), query: linkQuery.optional() }),
      z.object({ table: z.literal('objects'), query: objectQuery.optional() }),
      z.object({ table: z.literal('tracks'), query: trackQuery.optional() }),
      z.object({ table: z.literal('residuals'), trackIds: keys.min(1) }),
      z.object({ table: z.enum(['runs', 'history', 'decisions', 'imports']) }),
    ]),
    async run(context, request) {
      const filters = [{ name: 'CSV table', extensions: ['csv'] }];
      const path = await context.pickSavePath({ suggestedName: `${request.table}.csv`, filters });
      if (path === null) return null;
      const { header, rows } = await wholeTable(context, request);
      writeWhole(path, writeCsv(header, rows));
      return { path, rows: rows.length };
    },
  },
};
