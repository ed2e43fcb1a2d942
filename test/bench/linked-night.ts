// Runs `streaklink link` on a folder of tracks and scores what it wrote.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseIso } from '../../core/astro/time';
import { scoreLinks } from '../../core/survey/score';
import { readRows } from '../support/reference-data';
import type { Bench } from './harness';

export function scoreFolder(data: string, out: string) {
  const truth = readRows(join(data, 'truth.csv'));
  const index = new Map(truth.map((row, i) => [row.track_id, i]));
  const links = readRows(join(out, 'links.csv')).map((row) => ({
    a: index.get(row.track_a),
    b: index.get(row.track_b),
    probability: Number(row.probability),
  }));
  const members = Map.groupBy(readRows(join(out, 'objects.csv')), (row) => row.object_id);
  const objects = [...members.values()].map((rows) => ({
    tracks: rows.map((row) => index.get(row.track_id)),
  }));
  const known = truth.map((row) => ({ objectId: row.object_id || null, time: parseIso(row.time) }));
  return { ...scoreLinks(known, { links, objects }), links, objects: objects.length, tracks: truth.length };
}

export function linkFolder(bench: Bench, data: string, ...options: string[]) {
  const out = bench.folder();
  const sites = existsSync(join(data, 'sites.csv')) ? ['--sites', join(data, 'sites.csv')] : [];
  const usage = bench.streaklink('link', join(data, 'tracks.csv'), '--out', out, ...sites, ...options);
  return { ...usage, ...scoreFolder(data, out), out };
}

export type LinkedNight = ReturnType<typeof linkFolder>;

interface Targets {
  precision?: number;
  recall?: number;
  cpuS?: number;
  peakMb?: number;
}

/** One row for each of the four figures, with its target where it has one. */
export function reportNight(
  bench: Bench,
  name: string,
  night: LinkedNight,
  targets: Targets,
  pairs = night.all,
) {
  const figures = [
    ['precision', 'precision', pairs.precision ?? 0, ''],
    ['recall', 'recall', pairs.recall ?? 0, ''],
    ['cpuS', 'CPU time', night.cpuS, ' s'],
    ['peakMb', 'peak memory', night.peakMb, ' MB'],
  ] as const;
  for (const [key, label, value, unit] of figures) {
    const target = targets[key];
    if (target === undefined)
      bench.report({ name: `${name}, ${label}`, measured: `${Number(value.toPrecision(4))}${unit}` });
    else if (unit) bench.atMost(`${name}, ${label}`, value, target, unit);
    else bench.atLeast(`${name}, ${label}`, value, target);
  }
}
