// Precise orbits of navigation satellites from the reference data, and one orbit of ours fitted to each.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Matrix, solve } from 'ml-matrix';
import { fromState, fromVector, toVector } from '../../core/astro/elements';
import { itrsToGcrs } from '../../core/astro/frames';
import { trajectory } from '../../core/astro/propagate';
import type { Vector3 } from '../../core/astro/records';
import { parseIso } from '../../core/astro/time';
import { add, rotate, scale, subtract } from '../../core/astro/vector';
import { readEarthOrientation } from '../../core/formats';
import { sharedPath } from './shared';

/** The geosynchronous satellites that flew freely through the ten days. */
export const BURN_FREE = 'C01 C02 C03 C05 C06 C07 C08 C09 C10 C13 C18 J01 J02 J03'.split(' ');
const GPS_MINUS_UTC_S = 18;

export function sharedEarthOrientation() {
  const name = sharedPath('data', 'reference', 'finals2000A.txt');
  return readEarthOrientation({ name, bytes: readFileSync(name) });
}

interface Place {
  time: number;
  positionKm: Vector3;
}

/** Each satellite's GCRS positions, a quarter of an hour apart. */
export function precisePositions(): Map<string, Place[]> {
  const folder = sharedPath('data', 'precise', 'sp3');
  const eop = sharedEarthOrientation();
  const places = new Map<string, Place[]>();
  for (const file of readdirSync(folder).sort()) {
    let [time, toGcrs] = [0, itrsToGcrs(0)];
    for (const line of String(gunzipSync(readFileSync(join(folder, file)))).split('\n')) {
      const [name, ...fields] = line.trim().split(/\s+/);
      const numbers = fields.map(Number);
      if (name === '*') {
        const [year, month, day, hour, minute] = numbers;
        time =
          parseIso(new Date(Date.UTC(year, month - 1, day, hour, minute)).toISOString()) - GPS_MINUS_UTC_S;
        toGcrs = itrsToGcrs(time, eop);
      } else if (/^P[A-Z]\d\d$/.test(name) && numbers[0] !== 0) {
        if (!places.has(name.slice(1))) places.set(name.slice(1), []);
        places.get(name.slice(1)).push({ time, positionKm: rotate(toGcrs, numbers.slice(0, 3) as Vector3) });
      }
    }
  }
  return places;
}

/** The root mean square distance, in metres, that six elements and a constant Cr·A/m leave. */
export function misfitM(places: Place[]): number {
  const [before, middle, after] = places;
  const velocityKmS = scale(subtract(after.positionKm, before.positionKm), 1 / (after.time - before.time));
  let x = [...toVector(fromState({ positionKm: middle.positionKm, velocityKmS })), 0.02];
  const misses = (parameters: number[], among: Place[]) => {
    const orbit = { epoch: middle.time, elements: fromVector(Float64Array.from(parameters)) };
    const path = trajectory({ ...orbit, areaToMass: parameters[6] }, 'perturbed');
    return among.flatMap(({ time, positionKm }) => add(positionKm, path(time).positionKm, -1));
  };
  const nudges = [1e-9, 1e-7, 1e-7, 1e-7, 1e-7, 1e-7, 1e-2];
  for (const count of [100, 100, 100, places.length, places.length]) {
    const among = places.slice(0, count);
    const here = misses(x, among);
    const slopes = nudges.map((nudge, j) =>
      misses(x.with(j, x[j] + nudge), among).map((miss, i) => here[i] - miss),
    );
    const step = solve(new Matrix(slopes).transpose(), Matrix.columnVector(here)).to1DArray();
    x = x.map((value, j) => value + nudges[j] * step[j]);
  }
  return (1000 * Math.hypot(...misses(x, places))) / Math.sqrt(places.length);
}
