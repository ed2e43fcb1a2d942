// Grows the pool of candidate objects, round by round: draw partitions, drop what stands hopelessly,
// and fit what the rest proposes.
import { DAY_S } from '../../astro/constants';
import { startsOf } from '../orbit/fitting/record';
import { Random } from '../random';
import { assess, type Assessment } from './assess';
import { NO_RECORD, type Candidate, type Pool } from './pool';
import type { Proposal } from './tasks/proposals';
import { exchangesIn } from './proposing/exchanges';
import { LIVE, predictedGroups, presentObjects, type Reach } from './proposing/predictions';
import { piecesOf } from './proposing/pieces';
import { successions } from './proposing/successors';
import { hasSharedExposure, type Rules } from './rules';
import type { Steps } from './tasks/steps';

/** No track is looked for across a longer gap. */
export const LONGEST_GAP_S = 60 * DAY_S;
/** A candidate that stands worse than this is dropped. */
const HOPELESS = -20;
/**
 * A stage ends when a round brings fewer fair newcomers than this share of the tracks. Even the last
 * cannot wait for none: in a dense sky each partition that is drawn suggests a few more.
 */
const [QUIET_SHARE, THOROUGH_SHARE] = [0.01, 0.0005];

export interface Rounds {
  /** Names the random streams. */
  name: string;
  /** Where to look for more tracks; with null, only the pieces of present objects are tried. */
  reach: Reach | null;
  /** The least and the most rounds, and whether they go on until almost nothing new stands well. */
  least: number;
  most: number;
  thorough: boolean;
  /** Tracks whose objects a decision has broken. They are offered to every candidate as if they were free. */
  unsettled?: ReadonlySet<number>;
  /** Sees each assessment but the first, and may change the counts. */
  onAssessed?(assessment: Assessment): Steps<void>;
}

/** Returns the last assessment, and whether the search had come to rest. */
export function* search(
  pool: Pool,
  rules: Rules,
  seed: number,
  rounds: Rounds,
): Steps<{ assessment: Assessment; rested: boolean }> {
  const { reach, thorough } = rounds;
  let newcomers: Candidate[] = [];
  for (let round = 0; ; round++) {
    const assessment = assess(pool, rules, new Random(seed, `${rounds.name}/${round}`));
    for (const track of rounds.unsettled ?? []) assessment.prices[track] = 0;
    if (rounds.onAssessed && round > 0) yield* rounds.onAssessed(assessment);
    const fair = newcomers.filter(
      (candidate) => candidate.standing > LIVE || assessment.hopeful.has(candidate),
    ).length;
    const rested =
      round >= rounds.least && fair <= (thorough ? THOROUGH_SHARE : QUIET_SHARE) * pool.tracks.length;
    if (rested || round === rounds.most) return { assessment, rested };
    pool.prune((candidate) => candidate.standing > HOPELESS || assessment.hopeful.has(candidate));

    const objects = presentObjects(assessment).filter(
      ({ tracks, record }) => record.length > 0 && !(reach && tracks.every((t) => reach.old[t])),
    );
    const predicted = reach && (yield* predictedGroups(pool, assessment, reach));
    const grown = predicted
      ? [...predicted.near, ...successions(presentObjects(assessment), pool, reach)]
      : [];
    const exchanges = thorough
      ? assessment.draws.flatMap((draw) => exchangesIn(draw, pool.tracks, reach?.old))
      : [];
    const pieces = [
      ...assessment.remnants,
      ...(thorough ? piecesOf(objects, pool, rules) : []),
      ...obeying(exchanges, pool, rules),
    ];
    const proposals = pool.untried(
      [...pool.untried(pieces, true), ...pool.untried(obeying(grown, pool, rules), !rules.none)],
      true,
    );
    newcomers = yield* pool.fit(proposals);
    if (predicted) newcomers = newcomers.concat(yield* pool.fitAgain(obeying(predicted.far, pool, rules)));
    if (newcomers.length === 0 && round + 1 >= rounds.least) return { assessment, rested: true };
  }
}

function obeying(proposals: Proposal[], pool: Pool, rules: Rules): Proposal[] {
  if (rules.none) return proposals;
  return proposals
    .map(({ tracks, starts }) => ({ tracks: rules.closure(tracks), starts }))
    .filter(({ tracks }) => !rules.rejectedPair(tracks) && !hasSharedExposure(tracks, pool.tracks));
}

/** The largest parts of a forbidden group that the rules allow, and the group completed by them. */
function mended({ tracks, record }: Candidate, rules: Rules): Proposal[] {
  const starts = startsOf(record);
  const parts: (readonly number[])[] = [];
  const visit = (units: readonly number[], depth: number): void => {
    const clash = rules.rejectedPair(rules.tracksOf(units));
    if (!clash) return void parts.push(units);
    for (const track of depth < 6 ? clash : [clash[0]])
      visit(
        units.filter((unit) => unit !== rules.unitOf[track]),
        depth + 1,
      );
  };
  const whole = rules.unitsOf(tracks);
  visit(whole, 0);
  const within = whole.filter((unit) => rules.units[unit].every((track) => tracks.includes(track)));
  if (within.length < whole.length) visit(within, 0);
  // A rejected link may also be the one bridge between the earlier tracks and the later ones.
  const cuts = rules.rejectedPair(tracks) ? whole.flatMap((_, i) => [whole.slice(0, i), whole.slice(i)]) : [];
  return [...parts, ...cuts]
    .filter((units) => units.length > 1)
    .map((units) => ({ tracks: rules.tracksOf(units), starts }));
}

interface Imposed {
  /** The sets of accepted tracks for which no orbit was found. */
  unfitted: { tracks: number[]; failed: boolean }[];
  /** The tracks of the fair candidates that are forbidden. */
  unsettled: Set<number>;
}

/**
 * Makes the pool ready for the analyst's decisions: each set of accepted tracks becomes a candidate, and
 * so does what the rules leave of each fair one that they forbid.
 */
export function* imposeRules(pool: Pool, rules: Rules): Steps<Imposed> {
  const { groups } = pool.state;
  const holders = new Map<number, Candidate[]>();
  for (const group of groups) {
    const first = group.tracks.find((track) => rules.units[rules.unitOf[track]].length > 1);
    if (first === undefined) continue;
    for (const unit of rules.unitsOf(group.tracks)) holders.set(unit, [...(holders.get(unit) ?? []), group]);
  }
  const missing = rules.units.flatMap((tracks, unit): Proposal[] => {
    const around = (holders.get(unit) ?? []).filter((group) =>
      tracks.every((track) => group.tracks.includes(track)),
    );
    if (tracks.length === 1 || around.some((group) => group.tracks.length === tracks.length)) return [];
    return [{ tracks, starts: around.length > 0 ? startsOf(around[0].record) : [] }];
  });
  const unfitted: Imposed['unfitted'] = [];
  const fitted = new Set((yield* pool.fit(missing, true)).map(({ tracks }) => tracks[0]));
  for (const { tracks } of missing.filter((proposal) => !fitted.has(proposal.tracks[0]))) {
    unfitted.push({
      tracks: [...tracks],
      failed: pool.state.failures.some((failure) => failure.join() === tracks.join()),
    });
    pool.add(tracks, NO_RECORD);
  }
  for (const group of pool.state.groups)
    group.kept ||= rules.unitsOf(group.tracks).length === 1 && rules.allows(group.tracks);
  const forbidden = groups.filter((group) => group.standing > LIVE && !rules.allows(group.tracks));
  // The free search may have given up on a group for good, since a forbidden one outshone it.
  if (forbidden.length > 0) pool.forgetDropped();
  const parts = forbidden.flatMap((group) => mended(group, rules));
  yield* pool.fit(pool.untried(obeying(parts, pool, rules)));
  const unsettled = new Set(forbidden.flatMap(({ tracks }) => tracks));
  // Their rivals look again too, since those tracks are now to be had.
  const holdingAny = (tracks: ReadonlySet<number>): Candidate[] =>
    pool.state.singles
      .concat(pool.state.groups)
      .filter((each) => each.tracks.some((track) => tracks.has(track)));
  const rivals = new Set(holdingAny(unsettled).flatMap(({ tracks }) => tracks));
  for (const candidate of holdingAny(rivals)) candidate.reachedS = 0;
  return { unfitted, unsettled };
}
