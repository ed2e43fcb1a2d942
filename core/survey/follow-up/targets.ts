// A night's target list. An object is about to be lost if a field can catch it on this night but hardly on the next.
import { DAY_S } from '../../astro/constants';
import type { Orbit, Track } from '../../astro/records';
import type { Instant } from '../../astro/time';
import { sampleOrbit } from '../../inference';
import type { OrbitModel } from '../../inference/types';
import { localNoon } from '../darkness';
import { Cloud, elevationDegAt, momentsFrom, type Moment } from './cloud';
import { catchChance, predict } from './predict';
import { towardsPoint } from './sky-region';
import type { Target, Telescope } from './types';

/** Every object gets a rough look, under two-body motion; only the likeliest get the full model. */
const ROUGH = { samples: 48, stepMin: 60 };
const FINE = { samples: 128, stepMin: 20 };
const SHORTLIST_FACTOR = 1.5;
const SMALLEST_LOSS = 0.02;

export interface TargetRequest {
  objects: { tracks: Track[]; near?: Orbit }[];
  model: OrbitModel;
  telescope: Telescope;
  /** The local date of the evening, as YYYY-MM-DD. */
  night: string;
  /** Earlier times are past. */
  notBefore?: Instant;
  limit: number;
  seed: number;
}

export interface TargetList {
  /** The most urgent first. */
  targets: Target[];
  /** Objects for which no orbit could be sampled, which are therefore not ranked. */
  unranked: number;
}

const lossOf = (target: Pick<Target, 'catchChance' | 'nextNightChance'>): number =>
  target.catchChance - target.nextNightChance;

function bestMoment(
  cloud: Cloud,
  moments: Moment[],
  telescope: Telescope,
): { moment?: Moment; chance: number } {
  let best: { moment?: Moment; chance: number } = { chance: 0 };
  for (const moment of moments) {
    const chance = catchChance(cloud, cloud.at(moment), telescope);
    if (chance > best.chance) best = { moment, chance };
    if (chance === 1) break;
  }
  return best;
}

function rank(
  request: TargetRequest,
  objects: number[],
  effort: typeof ROUGH,
  onObject: (share: number) => void,
): TargetList {
  const { model, telescope, seed, notBefore = -Infinity } = request;
  const noon = localNoon(telescope.site, request.night);
  const [tonight, nextNight] = [noon, noon + DAY_S].map((start) =>
    momentsFrom(telescope, { start, hours: 23.9, stepMin: effort.stepMin }, model.eop).filter(
      (moment) => moment.dark,
    ),
  );
  let unranked = 0;
  const targets = objects.flatMap((object, done): Target[] => {
    onObject(done / objects.length);
    const { tracks, near } = request.objects[object];
    const posterior = sampleOrbit(tracks, model, { samples: effort.samples, seed, near });
    if (posterior.status !== 'ok') {
      unranked++;
      return [];
    }
    const cloud = new Cloud(posterior.samples, effort === ROUGH ? 'two-body' : model.dynamics);
    const after = Math.max(
      notBefore,
      ...tracks.map(({ observations }) => observations[observations.length - 1].time),
    );
    const { moment } = bestMoment(
      cloud,
      tonight.filter(({ time }) => time > after),
      telescope,
    );
    const prediction = moment && predict(cloud, moment, telescope);
    if (!prediction) return [];
    const { time, pointing, eastRateArcsecS, northRateArcsecS } = prediction;
    return [
      {
        object,
        time,
        pointing,
        elevationDeg: elevationDegAt(moment, towardsPoint(pointing)),
        eastRateArcsecS,
        northRateArcsecS,
        semiMajorDeg: prediction.region.semiMajorDeg,
        catchChance: prediction.catchChance,
        nextNightChance: bestMoment(cloud, nextNight, telescope).chance,
      },
    ];
  });
  return {
    targets: targets
      .filter((target) => lossOf(target) >= SMALLEST_LOSS)
      .sort((a, b) => lossOf(b) - lossOf(a)),
    unranked,
  };
}

export function listTargets(request: TargetRequest, onProgress?: (fraction: number) => void): TargetList {
  const rough = rank(request, [...request.objects.keys()], ROUGH, (share) => onProgress?.(share / 2));
  const shortlist = rough.targets.slice(0, SHORTLIST_FACTOR * request.limit).map((target) => target.object);
  const fine = rank(request, shortlist, FINE, (share) => onProgress?.(0.5 + share / 2));
  return { targets: fine.targets.slice(0, request.limit), unranked: rough.unranked + fine.unranked };
}
