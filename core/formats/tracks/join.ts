// Joins points or streaks that have no identifiers into tracks, by their steady motion. The exposures
// are taken in time order; of the chains that start in one, the longest and straightest claim their
// detections first, which is what keeps neighbours in a crowded field apart.
import { ARCSEC } from '../../astro/constants';
import { add, norm } from '../../astro/vector';
import type { Point, Streak } from '../draft';
import { Fault } from '../errors';
import { GATE_CHI_SQUARE, Motion, ORDINARY_RAD_S, sightingOf, type Sighting } from './motion';
import { cutAtSlews } from './slews';
import { reversed, takenAsPrograde } from './streak-ends';

/** A point has one way to lie in a track, and a streak two. */
interface Detection {
  ways: Sighting[][];
  exposure: number;
  /** The z of its middle, by which an exposure's detections are sorted. */
  z: number;
  claimed: boolean;
}

interface Exposure {
  start: number;
  end: number;
  detections: Detection[];
  largestVarianceRad2: number;
}

interface Chain {
  steps: { detection: Detection; exposure: number; sightings: Sighting[] }[];
  chiSquare: number;
  /** −2 ln of the likelihood. Unlike chi-square it does not flatter a chain whose predictions are vague. */
  cost: number;
}

export const DEFAULT_JOIN_GAP_S = 130;
/**
 * Four sightings in a line are no accident, even at the rate of a transfer orbit near its perigee.
 * Fewer are believed only at ordinary rates.
 */
const SURE_SIGHTINGS = 4;
const FASTEST_RAD_S = 600 * ARCSEC;
const FITTED_STEPS = 4;
const SMALLEST_BLOCK = 20_000;
/** Comparisons for each detection, beyond which a field is too dense to be joined in reasonable time. */
const WORK_PER_DETECTION = 5000;

function exposuresOf(items: readonly (Point | Streak)[]): Exposure[] {
  const byTime = new Map<string, Exposure>();
  for (const item of items) {
    const ways = (Array.isArray(item) ? [item, reversed(item)] : [[item]]).map((way) => way.map(sightingOf));
    const [first, last] = [ways[0][0], ways[0][ways[0].length - 1]];
    const key = `${first.time} ${last.time}`;
    const exposure = byTime.get(key) ?? {
      start: first.time,
      end: last.time,
      detections: [],
      largestVarianceRad2: 0,
    };
    byTime.set(key, exposure);
    exposure.detections.push({
      ways,
      exposure: 0,
      z: (first.towards[2] + last.towards[2]) / 2,
      claimed: false,
    });
    exposure.largestVarianceRad2 = Math.max(exposure.largestVarianceRad2, first.varianceRad2);
  }
  const exposures = [...byTime.values()].sort((a, b) => a.start - b.start);
  exposures.forEach(({ detections }, index) => {
    detections.sort((a, b) => a.z - b.z);
    for (const detection of detections) detection.exposure = index;
  });
  return exposures;
}

const chainOf = (...parts: [Detection, Sighting[]][]): Chain => ({
  steps: parts.map(([detection, sightings]) => ({ detection, exposure: detection.exposure, sightings })),
  chiSquare: 0,
  cost: 0,
});
const sightingsOf = (steps: Chain['steps']): Sighting[] => steps.flatMap((step) => step.sightings);
const lengthOf = (chain: Chain): number => chain.steps.length * chain.steps[0].sightings.length;
const betterFirst = (a: Chain, b: Chain): number => lengthOf(b) - lengthOf(a) || a.cost - b.cost;

class Joiner {
  readonly exposures: Exposure[];
  private readonly gapS: number;
  private workLeft: number;

  constructor(items: readonly (Point | Streak)[], gapS: number) {
    this.exposures = exposuresOf(items);
    this.gapS = gapS;
    this.workLeft = WORK_PER_DETECTION * (items.length + 10_000);
  }

  /** The unclaimed detections of an exposure whose z is within `reach` of the given one. */
  private near({ detections }: Exposure, z: number, reach: number): Detection[] {
    let [low, high] = [0, detections.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (detections[middle].z < z - reach) low = middle + 1;
      else high = middle;
    }
    const found: Detection[] = [];
    for (; low < detections.length && detections[low].z <= z + reach; low++) {
      if (!detections[low].claimed) found.push(detections[low]);
    }
    this.workLeft -= 1 + found.length;
    if (this.workLeft > 0) return found;
    throw new Fault(
      'The detections are too dense to be joined into tracks.',
      'Add a column track_id, or allow a shorter pause.',
      {
        option: 'gapS',
      },
    );
  }

  /** The exposures that start within `gapS` of the end of the given one, without overlapping it. */
  private *after(index: number, gapS: number): Generator<Exposure> {
    const { start, end } = this.exposures[index];
    for (
      let next = index + 1;
      next < this.exposures.length && this.exposures[next].start <= end + gapS;
      next++
    ) {
      const exposure = this.exposures[next];
      if (exposure.start > start && exposure.start >= end - 0.01 * (end - start)) yield exposure;
    }
  }

  /** Adds the best detection of the first later exposure that has one on the chain's line. */
  private extend(chain: Chain): boolean {
    const recent = sightingsOf(chain.steps.slice(-FITTED_STEPS));
    const motion = new Motion(recent);
    const spanS = recent[recent.length - 1].time - recent[0].time;
    for (const exposure of this.after(
      chain.steps[chain.steps.length - 1].exposure,
      Math.min(this.gapS, Math.max(30, 4 * spanS)),
    )) {
      const reach = Math.sqrt(
        GATE_CHI_SQUARE * (motion.varianceAt(exposure.end) + exposure.largestVarianceRad2),
      );
      const z = (motion.at(exposure.start)[2] + motion.at(exposure.end)[2]) / 2;
      let best: Chain['steps'][number] | undefined;
      let least = GATE_CHI_SQUARE;
      for (const detection of this.near(exposure, z, reach)) {
        for (const sightings of detection.ways) {
          const chiSquare =
            sightings.reduce((sum, each) => sum + motion.chiSquare(each), 0) / sightings.length;
          if (chiSquare < least)
            [least, best] = [chiSquare, { detection, exposure: detection.exposure, sightings }];
        }
      }
      if (!best) continue;
      chain.steps.push(best);
      chain.chiSquare += least;
      chain.cost += least + 2 * Math.log(motion.varianceAt(exposure.end) + best.sightings[0].varianceRad2);
      return true;
    }
    return false;
  }

  /** For each later exposure in turn, the points that this one could have moved to. */
  *successors(detection: Detection, rateRadS: number): Generator<Detection[]> {
    const [[from]] = detection.ways;
    for (const exposure of this.after(detection.exposure, this.gapS)) {
      const reach = rateRadS * (exposure.start - from.time);
      yield this.near(exposure, detection.z, reach).filter(
        (next) => norm(add(next.ways[0][0].towards, from.towards, -1)) <= reach,
      );
    }
  }

  private bestChain(detection: Detection, rateRadS: number): Chain | undefined {
    const chains: Chain[] = [];
    const grow = (chain: Chain): void => {
      while (lengthOf(chain) < SURE_SIGHTINGS && this.extend(chain));
      const believable = (): boolean =>
        new Motion(sightingsOf(chain.steps)).rateRadS < ORDINARY_RAD_S &&
        chain.chiSquare < GATE_CHI_SQUARE / 3;
      if (lengthOf(chain) >= SURE_SIGHTINGS || (lengthOf(chain) === 3 && believable())) chains.push(chain);
    };
    if (detection.ways.length === 2) for (const way of detection.ways) grow(chainOf([detection, way]));
    else {
      for (const seconds of this.successors(detection, rateRadS)) {
        for (const second of seconds) grow(chainOf([detection, detection.ways[0]], [second, second.ways[0]]));
        if (chains.some((chain) => lengthOf(chain) >= SURE_SIGHTINGS)) break;
      }
    }
    return chains.sort(betterFirst).at(0);
  }

  chainsFrom(exposure: Exposure, rateRadS: number): Chain[] {
    const accepted: Chain[] = [];
    let waiting = exposure.detections.filter((detection) => !detection.claimed);
    while (waiting.length > 0) {
      const offers = waiting
        .flatMap((detection) => this.bestChain(detection, rateRadS) ?? [])
        .sort(betterFirst);
      const won: Chain[] = [];
      waiting = [];
      for (const chain of offers) {
        if (chain.steps.some(({ detection }) => detection.claimed)) waiting.push(chain.steps[0].detection);
        else {
          for (const { detection } of chain.steps) detection.claimed = true;
          won.push(chain);
        }
      }
      accepted.push(...won);
    }
    for (const chain of accepted)
      while (this.extend(chain)) chain.steps[chain.steps.length - 1].detection.claimed = true;
    return accepted;
  }
}

/** Any two points make a line, so two are joined only where neither could go with any other. */
function unrivalledPairs(joiner: Joiner, left: readonly Detection[]): Chain[] {
  const partners = new Map<Detection, Detection[]>(left.map((detection) => [detection, []]));
  for (const detection of left) {
    if (detection.ways.length === 2) continue;
    for (const next of [...joiner.successors(detection, ORDINARY_RAD_S)].flat()) {
      partners.get(detection)?.push(next);
      partners.get(next)?.push(detection);
    }
  }
  return [...partners].flatMap(([first, [second, rival]]: [Detection, (Detection | undefined)[]]) => {
    if (!second || rival || partners.get(second)?.length !== 1 || second.exposure < first.exposure) return [];
    first.claimed = second.claimed = true;
    return chainOf([first, first.ways[0]], [second, second.ways[0]]);
  });
}

function joinBlock(items: readonly (Point | Streak)[], gapS: number): { tracks: Point[][]; lone: number } {
  const joiner = new Joiner(items, gapS);
  const unclaimed = (): Detection[] =>
    joiner.exposures.flatMap(({ detections }) => detections.filter(({ claimed }) => !claimed));
  // Fast chains are the likeliest accidents, so they are sought last, among what is left.
  const chains = [ORDINARY_RAD_S, FASTEST_RAD_S].flatMap((rateRadS) =>
    joiner.exposures.flatMap((exposure) => joiner.chainsFrom(exposure, rateRadS)),
  );
  const all = chains.concat(unrivalledPairs(joiner, unclaimed()));
  const joined = cutAtSlews(
    all.map(({ steps }) => steps),
    joiner.exposures,
  ).map((steps) => sightingsOf(steps).map(({ point }) => point));
  const lone = unclaimed().map(({ ways: [way] }) =>
    way.length === 2 ? takenAsPrograde([way[0].point, way[1].point]) : [way[0].point],
  );
  return { tracks: joined.concat(lone).sort((a, b) => a[0].time - b[0].time), lone: lone.length };
}

/**
 * `items` are of one site and in time order, and all are points or all are streaks. `lone` counts those
 * that joined nothing. A long file is taken in blocks, at pauses that no track can cross, to bound the memory.
 */
export function joinByMotion(
  items: readonly (Point | Streak)[],
  gapS: number,
): { tracks: Point[][]; lone: number } {
  const timeOf = (at: number, end: 0 | 1): number => {
    const item = items[at];
    return (Array.isArray(item) ? item[end] : item).time;
  };
  const blocks: ReturnType<typeof joinBlock>[] = [];
  for (let [from, to] = [0, 1]; to <= items.length; to++) {
    if (to < items.length && (to - from < SMALLEST_BLOCK || timeOf(to, 0) - timeOf(to - 1, 1) <= gapS))
      continue;
    blocks.push(joinBlock(items.slice(from, to), gapS));
    from = to;
  }
  return {
    tracks: blocks.flatMap(({ tracks }) => tracks),
    lone: blocks.reduce((sum, { lone }) => sum + lone, 0),
  };
}
