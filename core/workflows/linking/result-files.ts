// The files that `link` writes.
import { join } from 'node:path';
import type { Track } from '../../astro/records';
import { formatIso } from '../../astro/time';
import { designation } from '../../catalog/designation';
import { writeCsv, type Cell } from '../../formats/csv-writer';
import { coverageWarning, uncoveredTracks } from '../../formats/earth-orientation';
import { SMALLEST_LINK, type LinkedObject, type LinkResult, type LinkSettings } from '../../inference/types';
import { writeWhole } from '../files';
import { SUMMARY_HEADER, summaryCells } from '../exporting/orbit-columns';

/** A run with its tracks, which everything in it names by their place. */
export interface Outcome extends Pick<LinkResult, 'links' | 'model' | 'diagnostics'> {
  tracks: Track[];
  trackResults: Pick<LinkResult['tracks'][number], 'status' | 'outliers'>[];
  objects: (LinkedObject & { id: number })[];
  settings: LinkSettings;
  version: string;
  runtime: string;
  elapsedS: number;
  /** Absent for a run outside a catalogue. */
  catalog?: { path: string; runId: number; earlierRunId: number | null; decisions: number };
}

export interface Extras {
  inputs: {
    file: string;
    format: string;
    sha256: string;
    tracks: number;
    columns: Record<string, string>;
    notes: string[];
  }[];
  skippedFiles?: { file: string; cause: string }[];
  /** One for each object, where known objects were given. */
  known?: ({ knownId: string; probability: number } | null)[];
}

const rounded = (value: number | null, decimals: number): Cell => value && Number(value.toFixed(decimals));

function linksCsv({ tracks, links }: Outcome): string {
  return writeCsv(
    ['track_a', 'track_b', 'probability', 'probability_error', 'adjacent_probability', 'ln_bayes_factor'],
    links
      .filter(({ probability }) => probability >= SMALLEST_LINK)
      .sort((x, y) => x.a - y.a || x.b - y.b)
      .map((link) => [
        tracks[link.a].id,
        tracks[link.b].id,
        ...[link.probability, link.error, link.adjacentProbability].map((value) => rounded(value, 6)),
        rounded(link.lnBayesFactor, 3),
      ]),
  );
}

function objectsCsv({ tracks, trackResults, objects }: Outcome, { known }: Extras): string {
  const rows: Cell[][] = [];
  objects.forEach((object, index) => {
    const identity = known ? [known[index]?.knownId, known[index]?.probability.toFixed(4)] : [];
    for (const track of object.tracks) {
      const { id, label } = tracks[track];
      const { status, outliers } = trackResults[track];
      rows[track] = [id, designation(object.id), ...identity, rounded(object.probability, 6)];
      rows[track].push(status, outliers.length, label);
    }
  });
  const identity = known ? ['known_id', 'known_probability'] : [];
  return writeCsv(
    ['track_id', 'object_id', ...identity, 'object_probability', 'status', 'outliers', 'label'],
    rows,
  );
}

function orbitsCsv({ tracks, objects }: Outcome): string {
  return writeCsv(
    ['object_id', 'tracks', 'probability', 'first_seen', 'last_seen', ...SUMMARY_HEADER],
    objects
      .filter(({ orbit }) => orbit)
      .map((object) => {
        const times = object.tracks.flatMap((track) => tracks[track].observations.map(({ time }) => time));
        return [
          designation(object.id),
          object.tracks.length,
          rounded(object.probability, 6),
          formatIso(times.reduce((x, y) => Math.min(x, y))),
          formatIso(times.reduce((x, y) => Math.max(x, y))),
          ...summaryCells(object.orbit),
        ];
      }),
  );
}

/** Keys in the JSON that we write are in snake case, like our columns. */
export function snakeCased(value: object): Record<string, unknown> {
  const snake = (key: string): string => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [snake(key), each]));
}

function runJson(outcome: Outcome, { inputs, skippedFiles = [] }: Extras): string {
  const { tracks, objects, model, diagnostics } = outcome;
  const names = (places: readonly number[]): string[] => places.map((place) => tracks[place].id);
  const record = {
    version: outcome.version,
    runtime: outcome.runtime,
    elapsed_s: rounded(outcome.elapsedS, 2),
    settings: snakeCased(outcome.settings),
    inputs,
    skipped_files: skippedFiles,
    catalog: outcome.catalog ? snakeCased(outcome.catalog) : null,
    tracks: tracks.length,
    objects: objects.length,
    linked_objects: objects.filter((object) => object.tracks.length > 1).length,
    earth_orientation: uncoveredTracks(tracks, model.eop) < tracks.length,
    site_errors: (model.siteErrors ?? []).map(snakeCased),
    diagnostics: snakeCased({
      ...diagnostics,
      warnings: diagnostics.warnings.concat(coverageWarning(tracks, model.eop) ?? []),
      unconverged: diagnostics.unconverged.map(names),
      failedFits: diagnostics.failedFits.map((fit) => ({ ...fit, tracks: names(fit.tracks) })),
    }),
  };
  return `${JSON.stringify(record, null, 2)}\n`;
}

export function writeResultFiles(folder: string, outcome: Outcome, extras: Extras): void {
  writeWhole(join(folder, 'links.csv'), linksCsv(outcome));
  writeWhole(join(folder, 'objects.csv'), objectsCsv(outcome, extras));
  writeWhole(join(folder, 'orbits.csv'), orbitsCsv(outcome));
  writeWhole(join(folder, 'run.json'), runJson(outcome, extras));
}
