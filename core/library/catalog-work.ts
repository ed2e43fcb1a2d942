// The two long tasks of a catalogue: importing and linking.
import { z } from 'zod';
import type { Catalog } from '../catalog/catalog';
import type { RunRow } from '../catalog/records';
import { loadReadContext } from '../catalog/references';
import { linkSettings } from '../catalog/values';
import { inProcessRunner } from '../jobs/in-process';
import { startRun, upToDateRun } from '../workflows/linking/run';
import { Reader } from '../workflows/reading';
import { storeInputs } from '../workflows/store-import';
import type { FileOrPath, Imported, ImportOptions, RunOptions } from './catalog-types';
import * as checks from './checks';
import { workerFile } from './threads';

const source = z.union([z.string(), checks.file], {
  error: 'Give a path, or { name, bytes }',
});
const sources = z.preprocess((given) => [given ?? []].flat(), z.array(source));

const importOptions = checks.readOptions.extend({
  fieldRadiusDeg: z.number().min(0.001).max(90).optional(),
  sites: sources.optional(),
  visits: sources.optional(),
  known: sources.optional(),
  eop: source.optional(),
  leapSeconds: source.optional(),
});

export async function importFiles(
  catalog: Catalog,
  files: FileOrPath | FileOrPath[],
  given: ImportOptions,
): Promise<Imported> {
  const { sites, visits, known, eop, leapSeconds, fieldRadiusDeg, ...options } = checks.checked(
    'options',
    importOptions,
    given,
  );
  const messages: string[] = [];
  const reader = new Reader((line) => messages.push(line));
  const inputs = await reader.tracks(
    checks.checked('files', sources, files),
    options,
    { sites, eop, leapSeconds },
    loadReadContext(catalog),
  );
  const outcome = storeInputs(
    catalog,
    {
      ...inputs,
      visits: visits && (await reader.pointings(visits, { ...options, fieldRadiusDeg }, inputs.context)),
      elementSets: await reader.known(known, options),
    },
    (line) => messages.push(line),
  );
  return { ...outcome, messages };
}

const runOptions = checks.settings.extend({ jobs: checks.jobs, fresh: z.boolean().optional() });

export async function linkCatalog(catalog: Catalog, options: RunOptions): Promise<RunRow> {
  const { jobs: threads, fresh, ...chosen } = checks.checked('options', runOptions, options);
  // A catalogue must be able to read back what it stores.
  const request = { settings: checks.checked('options', linkSettings, chosen), fresh };
  const finished = upToDateRun(catalog, request);
  if (finished) return finished;
  const { signal } = options;
  const jobs = inProcessRunner({ workerFile: workerFile(), jobs: threads });
  try {
    const run = await startRun(catalog, request, {
      jobs,
      signal,
      onProgress: (progress) => options.onProgress?.(progress),
    }).ended;
    if (run.status === 'finished') return run;
    signal?.throwIfAborted();
    throw new Error(`${catalog.path}: Run ${run.id} failed: ${run.error}`);
  } finally {
    await jobs.close();
  }
}
