// From the stories of an object's burns to what the analyst reads: each burn's probability, time and Δv, and
// the orbit of each stretch between them.
import { DAY_S } from '../../../astro/constants';
import { fromVector, toVector } from '../../../astro/elements';
import type { Orbit } from '../../../astro/records';
import { DIM } from '../../matrix';
import { sum } from '../../numeric';
import { HABITS_S, LEVELS_M_S } from '../../prior/motions';
import type { Random } from '../../random';
import type { Burn } from '../../types';
import { Expansion } from '../fitting/expansion';
import { Fit } from '../fitting/fit';
import type { Likelihood } from '../fitting/likelihood';
import type { PreparedTrack } from '../track/prepare';
import { measureImpulse } from './impulse';
import { lnTotalOf, type BurnEvent, type GaussianOrbit, type Story } from './stories';

/** A burn is reported from this probability on, and a gap beside it shares in it from the second. */
const [REPORTED, SHARING] = [0.1, 0.02];
/** The tracks after a burn that measure it. */
const MOST_AFTER = 12;

/** One burn, which lies in the gap before one of the tracks `first` to `last`, and likeliest in that of `event`. */
interface Suspicion {
  event: BurnEvent;
  first: number;
  last: number;
  probability: number;
  /** That it is in that likeliest gap. */
  own: number;
}

/** The probability of each event, passed back from the last stories to the first, but not beyond a burn in `stops`. */
function eventProbabilities(
  stories: readonly Story[],
  count: number,
  stops: readonly number[] = [],
): Map<BurnEvent, number>[] {
  const byTrack = Array.from({ length: count }, () => new Map<BurnEvent, number>());
  const credit = (event: BurnEvent | null, probability: number): void => {
    if (event) byTrack[event.track].set(event, (byTrack[event.track].get(event) ?? 0) + probability);
  };
  const lnTotal = lnTotalOf(stories);
  for (const { latest, lnWeight } of stories) credit(latest, Math.exp(lnWeight - lnTotal));
  for (const events of byTrack.toReversed()) {
    for (const [{ earlier, track }, probability] of events)
      for (const { event, share } of stops.includes(track) ? [] : earlier) credit(event, probability * share);
  }
  return byTrack;
}

/** Gaps that compete for one burn are taken together, the likeliest first. */
function suspicions(stories: readonly Story[], count: number): Suspicion[] {
  const byTrack = eventProbabilities(stories, count);
  const left = byTrack.map((events) => sum([...events.values()]));
  const found: Suspicion[] = [];
  for (const track of [...left.keys()].sort((a, b) => left[b] - left[a])) {
    const own = left[track];
    if (own < SHARING) continue;
    const [event] = [...byTrack[track]].reduce((a, b) => (b[1] > a[1] ? b : a));
    const gaps = [track];
    let expected = own;
    left[track] = 0;
    // Tracks of one night leave gaps too short to hold much, and those are passed over.
    for (let reach = 1; reach <= 4; reach++) {
      for (const other of [track - reach, track + reach]) {
        if (!(left[other] > SHARING && expected + left[other] < 1.1)) continue;
        expected += left[other];
        gaps.push(other);
        left[other] = 0;
      }
    }
    // A story with burns in two of these gaps counts once.
    const once = gaps.length > 1 ? eventProbabilities(stories, count, gaps) : byTrack;
    const probability = sum(gaps.flatMap((gap) => [...once[gap].values()]));
    found.push({ event, first: Math.min(...gaps), last: Math.max(...gaps), probability, own });
  }
  return found.sort((a, b) => a.event.track - b.event.track);
}

const fit = new Fit();

/** The orbit at each track of a stretch, fitted to it alone, and held loosely to the filter's at its last track. */
function fly(
  tracks: readonly PreparedTrack[],
  { x, covariance }: GaussianOrbit,
  likelihood: Likelihood,
): Orbit[] {
  const epoch = tracks[tracks.length - 1].time;
  const precision = x.map((_, i) => 1 / (9 * covariance[i * DIM + i]));
  const path: Orbit[] = tracks.map(() => ({ epoch, elements: fromVector(x), areaToMass: x[6] }));
  likelihood.load(tracks, epoch);
  if (fit.converge(likelihood, { mean: x, precision, lnPeak: 0 }, x, Infinity) === 'converged')
    likelihood.evaluate(fit.x, null, path);
  return path;
}

export interface BurnAccount {
  burns: Burn[];
  /** The orbit at each track. */
  path: Orbit[];
  /** The mean time between burns that the object's own history suggests. */
  intervalDays: number;
}

/** `share` is the probability that the object burned at all. */
export function describeBurns(
  tracks: readonly PreparedTrack[],
  { stories, share }: { stories: readonly Story[]; share: number },
  likelihood: Likelihood,
  random: Random,
): BurnAccount {
  const suspected = suspicions(stories, tracks.length);
  const cuts = suspected.filter(({ probability }) => probability >= 0.5).map(({ event }) => event);
  const ends = [...cuts.map(({ track }) => track), tracks.length];
  likelihood.dailyMS = LEVELS_M_S[stories[0].level];
  const path = ends.flatMap((end, i) =>
    fly(tracks.slice(ends[i - 1] ?? 0, end), cuts[i]?.before ?? stories[0], likelihood),
  );

  const burns = suspected
    .filter(({ probability }) => share * probability >= REPORTED)
    .map(({ event, first, last, probability, own }): Burn => {
      const { track } = event;
      const after = tracks.slice(track, Math.min(track + MOST_AFTER, ...ends.filter((end) => end > track)));
      const x = Float64Array.of(...toVector(path[track].elements), path[track].areaToMass);
      const later = new Expansion();
      likelihood.load(after, path[track].epoch);
      if (likelihood.perturbed) likelihood.integrate(x);
      likelihood.evaluate(x, later);
      const gap = { from: tracks[track - 1].time, to: likelihood.epoch, dailyMS: LEVELS_M_S[event.level] };
      const { deltaVMS, ...span } = measureImpulse(event.before, later, gap, random);
      const [from, to] =
        own > 0.9 * probability ? [span.from, span.to] : [tracks[first - 1].end, tracks[last].start];
      return { probability: share * Math.min(1, probability), from, to, deltaVMS };
    });

  const lnTotal = lnTotalOf(stories);
  const lnIntervalS = sum(
    stories.flatMap(({ habits, lnWeight }) =>
      habits.map((chance, i) =>
        chance > 0 ? chance * Math.exp(lnWeight - lnTotal) * Math.log(HABITS_S[i]) : 0,
      ),
    ),
  );
  return { burns, path, intervalDays: Math.exp(lnIntervalS) / DAY_S };
}
