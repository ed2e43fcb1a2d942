import { z } from 'zod';
import { listHistory } from '../../catalog/history';
import { listImports } from '../../catalog/imports';
import { summarise } from '../../catalog/summary';
import { redo, undo } from '../../workflows/deciding/edits';
import { withdrawImport } from '../../workflows/store-import';
import type { Handlers } from '../context';
import { editing } from './editing';
import { key, none, note, paging } from './schemas';
import type { CatalogCalls } from '../calls/workbench';

export const catalogHandlers: Handlers<CatalogCalls> = {
  'catalog.summary': { args: none, run: ({ catalog }) => summarise(catalog) },
  'imports.list': { args: none, run: ({ catalog }) => listImports(catalog) },
  'imports.withdraw': {
    args: z.object({ importId: key, note: note.optional() }),
    run: editing(withdrawImport),
  },
  'history.list': { args: paging, run: ({ catalog }, args) => listHistory(catalog, args) },
  'history.undo': { args: none, run: editing(undo) },
  'history.redo': { args: none, run: editing(redo) },
};
