// Chooses the candidates and tracks that look for more tracks in a round, and gathers what they propose.
import { DAY_S } from '../../../astro/constants';
import { shareIn } from '../../orbit/fitting/record';
import { lnAttributableVolume } from '../../orbit/fitting/clutter';
import type { Assessment } from '../assess';
import type { Seed } from './extend';
import { NEAR_S } from './far-pairs';
import type { Standings } from './standings';
import { RETURN_KINDS } from '../../prior/returns';
import type { Candidate, Pool } from '../pool';
import { unpackProposals, type Proposal } from '../tasks/proposals';
import { ascending } from '../rules';
import { batches, each, tellAll, type Steps } from '../tasks/steps';

/** A candidate that stands better than this looks for more tracks. */
export const LIVE = -6;
/**
 * Over longer gaps two lone tracks fit some orbit too easily to be told from chance, unless the sky is
 * sparse: with no more than `MOST_LOOSE` to pair. Arcs of two tracks or more look as far as the horizon.
 */
export const LOOSE_REACH_S = 4.5 * DAY_S;
export const MOST_LOOSE = 600;
/** Tracks that two objects explain equally well double the candidates with each one, so few of those may grow. */
export const MOST_SEEDS = 60;
/**
 * A track is loose if its object would lose less than the first of these without it. Pairing loose tracks
 * costs their number squared, so where there are too many the bar is lowered, as far as the second.
 */
const [LOOSE_PRICE, LOWEST_LOOSE_PRICE] = [11, 4];
/** Beyond this gap the numbers of loose tracks, and of those tried far from GEO, are limited. */
const UNRATIONED_S = 5400;
export const [RATION_LOOSE, RATION_BROAD] = [10000, 1500];
/** A track at least this likely to be far from GEO is tried on every admissible orbit. */
const BROAD_SHARE = 0.004;

export const presentObjects = ({ draws }: Assessment): Candidate[] => draws[draws.length - 1];

export interface Reach {
  horizonS: number;
  old: Uint8Array;
}

function standingsOf(pool: Pool, assessment: Assessment, reach: Reach): Standings {
  const { singles, statuses } = pool.state;
  const { prior } = pool;
  const { clutter } = prior;
  const next = new Int32Array(singles.length);
  const chances = new Map<number, number>();
  const surelyBroad = new Uint8Array(singles.length);
  const wide = pool.prior.members.flatMap((own, shape) => (pool.prior.shapes[shape].broad ? own : []));
  for (const { tracks, record } of presentObjects(assessment)) {
    const farShare = tracks.length > 1 && record.length > 0 ? shareIn(record, prior, wide) : 0;
    tracks.forEach((track, i) => {
      next[track] = tracks[(i + 1) % tracks.length];
      if (statuses[track] !== 'ok' || pool.tracks[track].lone) return;
      const share = shareIn(singles[track].record, prior, wide);
      const orbiting = 1 - shareIn(singles[track].record, prior, [clutter]);
      const atEnd = tracks.length < 4 || i === 0 || i === tracks.length - 1;
      const chance = Math.max(
        atEnd ? farShare : 0,
        (share * Math.exp(-assessment.prices[track] / 4)) / orbiting,
      );
      if (chance > BROAD_SHARE) chances.set(track, chance);
      if (chance > 10 * BROAD_SHARE) surelyBroad[track] = 1;
    });
  }
  const broad = [...chances].sort((a, b) => b[1] - a[1]).map(([track]) => track);
  let loosePrice = LOOSE_PRICE;
  if (reach.horizonS > UNRATIONED_S) {
    const rationed = assessment.prices.toSorted()[RATION_LOOSE] ?? Infinity;
    loosePrice = Math.max(LOWEST_LOOSE_PRICE, Math.min(LOOSE_PRICE, rationed));
    if (broad.splice(RATION_BROAD).length > 0 || loosePrice < LOOSE_PRICE) pool.count('rationedRounds', 1);
  }
  const swamped = reach.horizonS > LOOSE_REACH_S && broad.length > MOST_LOOSE;
  if (swamped) pool.count('swampedLattices', 1);
  // No link is to be refused for want of its site's factor, so every one gets the largest.
  const factors =
    pool.state.model.siteErrors?.flatMap((site) => RETURN_KINDS.map((kind) => site[kind] ?? 1)) ?? [];
  const lnReturn = Math.log(Math.max(1, ...factors));
  return {
    ...reach,
    latticeHorizonS: swamped ? LOOSE_REACH_S : reach.horizonS,
    loosePrice,
    lnBackground: Float64Array.from(singles, ({ lnTotal }, t) =>
      statuses[t] === 'ok' ? lnTotal - lnAttributableVolume(pool.tracks[t]) - lnReturn : Infinity,
    ),
    price: assessment.prices,
    next,
    seeding: new Uint8Array(singles.length),
    // Most tracks are near GEO, and it is cheaper to let those claim each other first.
    broad: pool.state.counters.predictions > 0 ? broad.sort(ascending) : [],
    surelyBroad,
    latticeReachedS: pool.state.latticeReachedS.slice(),
  };
}

/** Whether these tracks, in time order, come within `gapS` of the span of the new ones. */
function nearNew(
  { tracks: all }: Pool,
  { old }: Reach,
): (tracks: readonly number[], gapS: number) => boolean {
  const first = all[old.indexOf(0)]?.time ?? Infinity;
  const last = all[old.lastIndexOf(0)]?.time ?? -Infinity;
  return (tracks, gapS) =>
    all[tracks[tracks.length - 1]].time + gapS > first && all[tracks[0]].time - gapS < last;
}

/** The tracks whose lattices are tried in this round. An old one waits to be found, unless it is close by. */
function takeBroad(pool: Pool, standings: Standings): number[] {
  const { old, surelyBroad, latticeHorizonS } = standings;
  const { latticeReachedS } = pool.state;
  const isNear = nearNew(pool, standings);
  const due = standings.broad.filter(
    (track) =>
      latticeReachedS[track] < latticeHorizonS &&
      (!old[track] || (surelyBroad[track] && isNear([track], NEAR_S))),
  );
  for (const track of due) latticeReachedS[track] = latticeHorizonS;
  return due;
}

/** The best of these, with no track in more than `MOST_SEEDS` of them. */
function withinShares(candidates: Candidate[], pool: Pool): Candidate[] {
  const seeds = new Int32Array(pool.tracks.length);
  const taken = new Set(
    candidates
      .toSorted((a, b) => b.standing - a.standing)
      .filter(({ tracks, chosen }) => {
        if (!chosen && tracks.some((track) => seeds[track] >= MOST_SEEDS)) return false;
        for (const track of tracks) seeds[track]++;
        return true;
      }),
  );
  pool.count('passedOverSeeds', candidates.length - taken.size);
  return candidates.filter((candidate) => taken.has(candidate));
}

/** The candidates that look for more tracks in this round. It marks the single ones in `seeding`. */
function takeSeeds(pool: Pool, standings: Standings): Seed[] {
  const { horizonS, old, price, loosePrice, seeding } = standings;
  const { singles, groups, statuses } = pool.state;
  const isNear = nearNew(pool, standings);
  const due = ({ reachedS, record, tracks }: Candidate): boolean =>
    reachedS < horizonS && record.length > 0 && isNear(tracks, horizonS);
  const isNew = ({ tracks }: Candidate): boolean => !old[tracks[0]];

  let loose = singles.filter(
    (single, t) => due(single) && statuses[t] === 'ok' && !pool.tracks[t].lone && price[t] <= loosePrice,
  );
  if (horizonS > LOOSE_REACH_S && loose.length > MOST_LOOSE) {
    pool.count('swampedRounds', 1);
    loose = [];
  }
  // An old track is left to be found by the new ones, unless it came loose after they had looked.
  const looked = singles.some((single) => isNew(single) && single.reachedS >= horizonS);
  const alone = looked ? loose : loose.filter(isNew);
  // Only seeds that have looked equally far can leave a pair to each other.
  const fresh = loose.filter(isNew);
  const usual = fresh.reduce((most, { reachedS }) => Math.max(most, reachedS), 0);
  for (const { tracks, reachedS } of fresh) seeding[tracks[0]] = reachedS === usual ? 1 : 0;
  // Larger groups first: theirs are the better starts for a group that is proposed twice.
  const live = groups.filter((group) => due(group) && group.standing > LIVE);
  const together = withinShares(live, pool).sort((a, b) => b.tracks.length - a.tracks.length);
  const seeds = [...together, ...alone].map(({ tracks, record, reachedS, standing }): Seed => ({
    tracks,
    record,
    reachedS,
    standing: tracks.length > 1 ? standing : -price[tracks[0]],
  }));
  for (const candidate of live.concat(loose)) candidate.reachedS = horizonS;
  return seeds;
}

/** What the candidates that stand well, and have not yet looked so far, could claim. */
export function* predictedGroups(
  pool: Pool,
  assessment: Assessment,
  reach: Reach,
): Steps<Record<'near' | 'far', Proposal[]>> {
  const standings = standingsOf(pool, assessment, reach);
  const broad = takeBroad(pool, standings);
  const seeds = takeSeeds(pool, standings);
  if (seeds.length + broad.length === 0) return { near: [], far: [] };
  yield* tellAll('setStandings', standings);
  const extensions = yield* each(
    'extend',
    batches(seeds, Math.max(20, Math.min(150, Math.ceil(seeds.length / 24)))),
  );
  for (const { gated, crowdedSeeds, cappedTurns } of extensions) {
    pool.count('tracksGated', gated);
    pool.count('crowdedSeeds', crowdedSeeds);
    pool.count('cappedTurns', cappedTurns);
  }
  pool.count('predictions', seeds.length);
  const pairings = yield* each('farPairs', batches(broad, 25));
  for (const { cappedTurns } of pairings) pool.count('cappedTurns', cappedTurns);
  const far = pairings.flatMap(({ proposals }) => unpackProposals(proposals));
  return { near: extensions.flatMap(({ proposals }) => unpackProposals(proposals)), far };
}
