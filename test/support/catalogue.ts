// Small catalogues made by our own simulator, and a way to compare two states of one.
import type { Track } from '../../core/astro/records';
import type { Catalog } from '../../core/catalog/catalog';
import { listLinks } from '../../core/catalog/links';
import { DEFAULT_LINK_SETTINGS, type LinkProblem, type LinkSettings } from '../../core/inference/types';
import { inProcessRunner } from '../../core/jobs/in-process';
import type { JobRunner } from '../../core/jobs/table';
import { DEFAULT_SURVEY, populationWithDebris } from '../../core/survey/presets';
import { simulateSurvey } from '../../core/survey/simulate';
import { digestOf } from '../../core/workflows/provenance';
import { startRun } from '../../core/workflows/linking/run';
import { importTracks } from '../../core/workflows/store-import';

export const SETTINGS: LinkSettings = { ...DEFAULT_LINK_SETTINGS, dynamics: 'two-body' };
export const jobs = inProcessRunner();

let night: Track[] | undefined;

/** Two faint fields seen three times, in time order; some of their links are truly uncertain. */
export function smallNight(): Track[] {
  night ??= simulateSurvey({
    seed: 2,
    dynamics: 'two-body',
    population: populationWithDebris(20000),
    detector: { sigmaArcsec: 4, detectionRate: 0.5, falseTracksPerVisit: 0.2 },
    cadence: {
      ...DEFAULT_SURVEY.cadence,
      revisitGapsMin: [40, 50],
      revisit: 'belt',
      blockColumns: 2,
      blockRows: 1,
      blocksPerNight: 1,
    },
  }).tracks.sort((x, y) => x.observations[0].time - y.observations[0].time);
  return night;
}

export function asFile(fileName: string, tracks: Track[]) {
  return { fileName, format: 'Simulated', sha256: digestOf(tracks), choices: {}, tracks };
}

export async function link(catalog: Catalog, settings: Partial<LinkSettings> = {}) {
  const run = await startRun(catalog, { settings: { ...SETTINGS, ...settings } }, { jobs }).ended;
  if (run.status !== 'finished') throw new Error(run.error ?? run.status);
  return run;
}

/** The real linker, with a say in what happens before it and at its checkpoints. */
export function watched(hooks: {
  before?(problem: LinkProblem, resume?: Uint8Array): void;
  checkpoint?(): void;
}): JobRunner {
  return {
    close: jobs.close,
    async run(name, input, options = {}) {
      hooks.before?.(input as LinkProblem, options.resume);
      const onCheckpoint = (state: Uint8Array) => {
        options.onCheckpoint?.(state);
        hooks.checkpoint?.();
      };
      return jobs.run(name, input, { ...options, onCheckpoint });
    },
  };
}

export async function importAndLink(catalog: Catalog, tracks: Track[]) {
  importTracks(catalog, [asFile('night.csv', tracks)]);
  return link(catalog);
}

export const FACT_TABLES = ['decisions', 'exclusions', 'object_labels', 'imports', 'tracks', 'observations'];
const POSTERIOR_TABLES = ['links', 'objects', 'memberships', 'lineage', 'hypotheses', 'hypothesis_tracks'];

export function dump(catalog: Catalog, tables = [...FACT_TABLES, ...POSTERIOR_TABLES]) {
  const rows = (table: string) => catalog.db.prepare(`SELECT * FROM ${table}`).raw().all();
  return Object.fromEntries(tables.map((table) => [table, JSON.stringify(rows(table))]));
}

export function openLinks(catalog: Catalog, band?: 'uncertain' | 'likely' | 'unlikely') {
  return listLinks(catalog, { neighbours: true, state: 'open', band, limit: Infinity }).rows;
}
