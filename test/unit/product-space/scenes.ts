// Tracks of known orbits, and sums that share no code with the sampler.
import { fromKeplerian, toKeplerian, type Keplerian } from '../../../core/astro/elements';
import { lineOfSightKm, observerAt } from '../../../core/astro/observe';
import { trajectory } from '../../../core/astro/propagate';
import type { Dynamics, Orbit, Track } from '../../../core/astro/records';
import { unit } from '../../../core/astro/vector';
import { linkTracks, sampleAt, sampleOrbit } from '../../../core/inference/index';
import { clusterMarginals } from '../../../core/inference/partition/marginals';
import { runProductSpace, type ChainRequest } from '../../../core/inference/product-space/index';
import { Random } from '../../../core/inference/random';
import { DEFAULT_LINK_SETTINGS, SAMPLE_WIDTH, type OrbitSamples } from '../../../core/inference/types';
import { EPOCH, POINT_TIMES_S, SITE } from '../../../core/reports/case-study/scenes';
import { measure } from '../../../core/survey/simulator/camera';
import { FLAT } from '../../support/reference-data';

export { FLAT };

/** Near the meridian of the case study's site at its epoch. */
export function nearGeo(changes: Partial<Keplerian> = {}, areaToMass = 0.02): Orbit {
  const elements = fromKeplerian({
    aKm: 42300,
    e: 0.02,
    iDeg: 9,
    nodeDeg: 30,
    perigeeDeg: 40,
    meanAnomalyDeg: 50,
    ...changes,
  });
  return { epoch: EPOCH, elements, areaToMass };
}

interface Visit {
  startS?: number;
  sigmaArcsec?: number;
  pointsS?: number[];
  dynamics?: Dynamics;
}

export function observe(id: string, orbit: Orbit, visit: Visit = {}): Track {
  const { startS = 0, sigmaArcsec = 0.8, pointsS = POINT_TIMES_S, dynamics = 'two-body' } = visit;
  const random = new Random(7, id);
  const stateAt = trajectory(orbit, dynamics);
  const observations = pointsS.map((pointS) => {
    const time = EPOCH + startS + pointS;
    const towards = unit(lineOfSightKm(stateAt(time), observerAt(SITE, time)));
    return measure({ time, towards }, sigmaArcsec, random);
  });
  return { id, site: SITE, aberration: 'astrometric', observations };
}

/** Two close objects seen faintly in three visits, so that most of the ways to join them are plausible. */
export function confusableTracks(): Track[] {
  const orbits = [nearGeo(), nearGeo({ aKm: 42330, iDeg: 9.002, meanAnomalyDeg: 50.002 })];
  return [0, 1800, 4200].flatMap((startS, visit) =>
    orbits.map((orbit, object) => observe(`${'ab'[object]}${visit}`, orbit, { startS, sigmaArcsec: 4 })),
  );
}

export function* partitionsOf(count: number): Generator<number[][]> {
  if (count === 0) return yield [];
  for (const groups of partitionsOf(count - 1)) {
    yield [...groups, [count - 1]];
    for (const joined of groups)
      yield groups.map((group) => (group === joined ? [...group, count - 1] : group));
  }
}

/** Link probabilities under the Poisson prior, three ways, for each pair of tracks. */
export async function threeWays(tracks: Track[], count: number, sweeps: number) {
  const model = { ...FLAT, counts: { flat: count } };
  const lnWeights = new Map<string, number>();
  const partitions = [...partitionsOf(tracks.length)];
  for (const group of partitions.flat()) {
    if (lnWeights.has(group.join())) continue;
    const posterior = sampleOrbit(
      group.map((i) => tracks[i]),
      model,
      { samples: 1500, seed: 1 },
    );
    if (posterior.status === 'failed') throw new Error(posterior.reason);
    lnWeights.set(
      group.join(),
      posterior.status === 'ok' ? posterior.lnEvidence + Math.log(count) : -Infinity,
    );
  }
  const lnOdds = (group: number[]) =>
    group.reduce((sum, i) => sum - lnWeights.get(`${i}`)!, lnWeights.get(group.join())!);
  const weights = partitions.map((groups) => Math.exp(groups.reduce((sum, group) => sum + lnOdds(group), 0)));
  const total = weights.reduce((sum, weight) => sum + weight);

  // The linker sums a cluster this small exactly, so its chain is run here on the linker's own candidates.
  const { hypotheses } = await linkTracks({
    tracks,
    model,
    pseudoPriors: false,
    settings: { ...DEFAULT_LINK_SETTINGS, ...FLAT },
  });
  const collapsed = clusterMarginals({
    elements: tracks.length,
    sets: hypotheses.map((hypothesis) => hypothesis.tracks),
    lnWeights: hypotheses.map(({ lnWeight }) => lnWeight),
    exactBudget: 0,
    chains: 4,
    sweeps,
    seed: 1,
    name: 'three ways',
    start: [],
  });
  if (collapsed.exact) throw new Error('The collapsed chain did not run.');

  const chain = await finished({
    tracks,
    model,
    partitionPrior: { kind: 'poisson' },
    settings: { sweeps, orbitUpdates: 1 },
  });
  return chain.links.map((link) => {
    const holds = (groups: number[][]) =>
      groups.some((group) => group.includes(link.a) && group.includes(link.b));
    return {
      chain: link,
      exact: partitions.reduce((sum, groups, i) => sum + (holds(groups) ? weights[i] : 0), 0) / total,
      collapsed: collapsed.pairs.find(({ a, b }) => a === link.a && b === link.b)?.probability ?? 0,
    };
  });
}

export async function finished(request: ChainRequest) {
  const chain = await runProductSpace(request);
  if ('reason' in chain) throw new Error(chain.reason);
  return chain;
}

export function moments(values: number[], weights = values.map(() => 1)) {
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = values.reduce((sum, value, i) => sum + weights[i] * value, 0) / total;
  return {
    mean,
    sd: Math.sqrt(values.reduce((sum, value, i) => sum + weights[i] * (value - mean) ** 2, 0) / total),
  };
}

export const ELEMENTS = ['aKm', 'e', 'iDeg'] as const;

export function elementMoments(samples: OrbitSamples) {
  const orbits = Array.from({ length: samples.values.length / SAMPLE_WIDTH }, (_, i) =>
    toKeplerian(sampleAt(samples, i).elements),
  );
  return ELEMENTS.map((name) => moments(orbits.map((orbit) => orbit[name])));
}

/** The largest difference of a mean or a standard deviation, in the reference's standard deviations. */
export function worstOffset(
  found: { mean: number; sd: number }[],
  reference: { mean: number; sd: number }[],
) {
  return Math.max(
    ...reference.map(
      ({ mean, sd }, i) => Math.max(Math.abs(found[i].mean - mean), Math.abs(found[i].sd - sd)) / sd,
    ),
  );
}
