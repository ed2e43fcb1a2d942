// One group of tracks fitted for display: its posterior, residuals and predicted place.
import { DEG } from '../astro/constants';
import { toKeplerian } from '../astro/elements';
import { orbitAt } from '../astro/propagate';
import type { Orbit, Site, Track } from '../astro/records';
import type { Instant } from '../astro/time';
import { compareTracks, predictSamples, residuals, sampleAt, sampleOrbit } from '../inference/index';
import {
  SAMPLE_WIDTH,
  type Comparison,
  type OrbitModel,
  type OrbitSamples,
  type OrbitSummary,
  type Residual,
} from '../inference/types';

/** Equally weighted posterior draws, in parallel arrays. */
export interface ElementSamples {
  epoch: Instant;
  aKm: Float64Array;
  e: Float64Array;
  iDeg: Float64Array;
  nodeDeg: Float64Array;
  h: Float64Array;
  k: Float64Array;
  p: Float64Array;
  q: Float64Array;
  lambdaDeg: Float64Array;
  areaToMass: Float64Array;
}

export interface FitInput {
  tracks: Track[];
  /** The same with their excluded measurements, which get residuals too. */
  wholeTracks: Track[];
  model: OrbitModel;
  seed: number;
  samples: number;
  near?: Orbit;
}

export type FitOutput =
  | { status: 'ok'; orbit: OrbitSummary; samples: ElementSamples; residuals: Residual[] }
  | { status: 'no-orbit' | 'failed'; reason: string };

export interface Prediction {
  time: Instant;
  raDeg: Float64Array;
  decDeg: Float64Array;
}

/** Null for a draw that the forces break on the way, such as one that falls to Earth. */
function movedTo(drawn: Orbit, epoch: Instant, { dynamics }: OrbitModel): Orbit | null {
  try {
    return epoch === drawn.epoch ? drawn : orbitAt(drawn, epoch, dynamics);
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

function inColumns(samples: OrbitSamples, model: OrbitModel, epoch: Instant): ElementSamples {
  const count = samples.values.length / SAMPLE_WIDTH;
  const draws = Array.from({ length: count }, (_, index) => movedTo(sampleAt(samples, index), epoch, model))
    .filter((orbit) => orbit !== null)
    .map(({ elements, areaToMass }) => ({
      ...elements,
      ...toKeplerian(elements),
      lambdaDeg: elements.lambdaRad / DEG,
      areaToMass,
    }));
  const column = (name: keyof (typeof draws)[number]): Float64Array =>
    Float64Array.from(draws, (draw) => draw[name]);
  return {
    epoch,
    aKm: column('aKm'),
    e: column('e'),
    iDeg: column('iDeg'),
    nodeDeg: column('nodeDeg'),
    h: column('h'),
    k: column('k'),
    p: column('p'),
    q: column('q'),
    lambdaDeg: column('lambdaDeg'),
    areaToMass: column('areaToMass'),
  };
}

export function fit({
  tracks,
  wholeTracks,
  model,
  epoch,
  ...options
}: FitInput & { epoch?: Instant }): FitOutput {
  const posterior = sampleOrbit(tracks, model, options);
  if (posterior.status !== 'ok') return posterior;
  return {
    status: 'ok',
    orbit: posterior.summary,
    samples: inColumns(posterior.samples, model, epoch ?? posterior.samples.epoch),
    residuals: residuals(wholeTracks, posterior.path, model),
  };
}

/** Null where the tracks have no orbit. */
export function predict(input: FitInput & { site: Site; time: Instant }): Prediction | null {
  const { tracks, model, samples, seed, near, site, time } = input;
  const posterior = sampleOrbit(tracks, model, { samples, seed, near });
  if (posterior.status !== 'ok') return null;
  const places = predictSamples(posterior.samples, model, site, time);
  return {
    time,
    raDeg: Float64Array.from(places, ({ raDeg }) => raDeg),
    decDeg: Float64Array.from(places, ({ decDeg }) => decDeg),
  };
}

export function compare({ tracks, model, seed }: Pick<FitInput, 'tracks' | 'model' | 'seed'>): Comparison {
  return compareTracks(tracks, model, { seed });
}
