// Reads the reference data that lies beside the checkout, for tests and benchmarks.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { DAY_S, GEO_RADIUS_KM } from '../../core/astro/constants';
import { fromState } from '../../core/astro/elements';
import { trajectory } from '../../core/astro/propagate';
import type { State } from '../../core/astro/records';
import { parseIso } from '../../core/astro/time';
import { add, norm, subtract } from '../../core/astro/vector';
import { readSites, readTracks } from '../../core/formats';
import { compareTracks, sampleOrbit, type OrbitModel } from '../../core/inference';
import { cowell } from './cowell';
import { sharedPath } from './shared';

export const readRows = (path: string): Record<string, string>[] =>
  parse(readFileSync(path), { columns: true });

/** With the sites.csv of the same folder, if there is one. */
export async function sharedTracks(name: string) {
  const file = (path: string) => ({ name: path, bytes: readFileSync(path) });
  const path = sharedPath('data', name);
  const sites = join(dirname(path), 'sites.csv');
  return (await readTracks(file(path), {}, { sites: existsSync(sites) ? readSites(file(sites)) : [] }))
    .tracks;
}

export function sharedTruth(folder: string) {
  return readRows(sharedPath('data', folder, 'truth.csv')).map((row) => ({
    trackId: row.track_id,
    objectId: row.object_id || null,
    time: parseIso(row.time),
    areaToMass: Number(row.cr_area_to_mass),
    state: {
      positionKm: [row.x_km, row.y_km, row.z_km].map(Number),
      velocityKmS: [row.vx_km_s, row.vy_km_s, row.vz_km_s].map(Number),
    } as State,
  }));
}

/**
 * For each compact object near GEO that was seen two days apart: how far our propagation misses. The
 * reference has gravity to degree 2 only, so what degrees 3 and 4 do in a direct integration is added to it.
 */
export function propagationErrorsM(): number[] {
  const rows = sharedTruth('simulated/three-nights');
  const last = new Map(rows.map((row) => [row.objectId, row]));
  const first = new Map(rows.toReversed().map((row) => [row.objectId, row]));
  return [...first.values()].flatMap(({ objectId, time, state, areaToMass }) => {
    const end = last.get(objectId)!;
    const elements = fromState(state)!;
    if (areaToMass >= 0.1 || end.time - time < 1.9 * DAY_S || Math.abs(elements.aKm - GEO_RADIUS_KM) > 4000)
      return [];
    const reached = trajectory({ epoch: time, elements, areaToMass }, 'perturbed')(end.time);
    const stepS = 1500 * (1 - Math.hypot(elements.h, elements.k)) ** 2;
    const [low, high] = [2, 4].map(
      (degree) => cowell(state, time, end.time, { degree, areaToMass: 0 }, stepS).positionKm,
    );
    return [1000 * norm(subtract(reached.positionKm, add(end.state.positionKm, subtract(high, low))))];
  });
}

export const FLAT: OrbitModel = { dynamics: 'two-body', orbitPrior: 'flat' };

export const exactCases = () =>
  ['pairs', 'paper'].flatMap((folder) =>
    readRows(sharedPath('data', 'exact', folder, 'expected.csv')).map((row) => ({
      row,
      file: `exact/${folder}/${row.case}.csv`,
    })),
  );

/** How far one exact case is missed: ln B, means in deviations, deviations as a share. */
export async function exactMisses({ row, file }: ReturnType<typeof exactCases>[number], samples: number) {
  const tracks = await sharedTracks(file);
  const { lnBayesFactor, status } = compareTracks(tracks, FLAT, { seed: 1 });
  const ruledOut = row.ln_bayes_factor === '-inf';
  const misses = { lnBayesFactor: 0, mean: 0, sd: 0 };
  if (ruledOut) misses.lnBayesFactor = status === 'no-orbit' || lnBayesFactor! < -10 ? 0 : Infinity;
  else misses.lnBayesFactor = Math.abs((lnBayesFactor ?? Infinity) - Number(row.ln_bayes_factor));
  for (const [prefix, group] of [
    ['a_only', [tracks[0]]] as const,
    ...(ruledOut ? [] : [['linked', tracks] as const]),
  ]) {
    const posterior = sampleOrbit([...group], FLAT, { samples, seed: 1 });
    if (posterior.status !== 'ok') throw new Error(`${file}: ${posterior.reason}`);
    const { aKm, e, iDeg } = posterior.summary;
    for (const [name, { mean, sd }] of Object.entries({ a_km: aKm, e, i_deg: iDeg })) {
      const expectedSd = Number(row[`${prefix}_${name}_sd`]);
      misses.mean = Math.max(
        misses.mean,
        Math.abs(mean - Number(row[`${prefix}_${name}_mean`])) / expectedSd,
      );
      misses.sd = Math.max(misses.sd, Math.abs(sd / expectedSd - 1));
    }
  }
  return misses;
}
