// A run from its tracks to a finished pool of candidates: it searches ever longer gaps, learns the counts
// and the sites' errors on the way, and can be saved and resumed between any two horizons.
import { DAY_S } from '../../astro/constants';
import {
  prepareTrack,
  SEARCH_TOLERANCE,
  takesErrorsAsStated,
  type PreparedTrack,
} from '../orbit/track/prepare';
import { startsOf } from '../orbit/fitting/record';
import type { LinkProblem, OrbitModel, SiteErrors } from '../types';
import type { Assessment } from './assess';
import { Census } from './learning/census';
import { decodeState, encodeState } from './tasks/checkpoint';
import { Ordering } from './ordering';
import { Pool, type PoolState } from './pool';
import { LIVE, presentObjects } from './proposing/predictions';
import { restore, STORED } from './results';
import { NO_CONSTRAINTS, Rules } from './rules';
import { imposeRules, LONGEST_GAP_S, search } from './search';
import { initialSiteErrors, learnSiteErrors } from './learning/site-errors';
import { learnReturns, targetingSites } from './learning/returns';
import { learnUnmodelled } from './learning/unmodelled';
import { checkpoint, stage, tellAll, type Steps } from './tasks/steps';

/** Short gaps are searched first, so that tight arcs claim their tracks before loose ones are paired. */
const HORIZONS_S = [0.75 / 24, 1.5 / 24, 3.5 / 24, 14 / 24, 1.5, 4.5, 15]
  .map((days) => days * DAY_S)
  .concat(LONGEST_GAP_S);
const ROUNDS_PER_HORIZON = 4;
const LAST_ROUNDS = 12;
/** The search starts again at most this often because a site's errors turned out otherwise. */
const MOST_RESTARTS = 4;
/** Where the search lies within the whole run, for reporting progress. */
const SEARCH_FROM = 0.12;
export const SEARCH_TO = 0.75;

/** A checkpoint of another version is not resumed, since its fits would not be read aright. */
const CHECKPOINT_VERSION = 2;

/** How the search ended. */
export interface Searched {
  assessment: Assessment;
  rested: boolean;
  longestGapS: number;
  /** The sets of accepted tracks for which no orbit was found. */
  unfitted: { tracks: number[] }[];
}

/** Where a run stands between two stages. */
interface Progression {
  version: number;
  tracks: number;
  horizon: number;
  restarts: number;
  inOrbit: Float64Array | null;
  pool: PoolState;
}

function gapInWords(seconds: number): string {
  if (seconds < 7200) return `${Math.round(seconds / 60)} minutes`;
  return seconds < 2 * DAY_S
    ? `${Math.round(seconds / 360) / 10} hours`
    : `${Math.round(seconds / 8640) / 10} days`;
}

export class Run {
  readonly ordering: Ordering;
  /** For each track, whether an earlier run has dealt with it. */
  readonly old: Uint8Array;
  private readonly free: Rules;
  readonly decided: Rules;
  pool!: Pool;
  census!: Census;
  /** The sites that pick their targets. */
  private targeting = new Set<string>();
  private horizons: number[] = [];
  private at = { horizon: 0, restarts: 0 };

  constructor(readonly problem: LinkProblem) {
    this.ordering = new Ordering(problem.tracks);
    this.old = Uint8Array.from(this.ordering.given, (given) =>
      given < (problem.earlier?.tracks.length ?? 0) ? 1 : 0,
    );
    this.free = new Rules(this.old.length, this.ordering.ties);
    this.decided = new Rules(
      this.old.length,
      this.ordering.constraints(problem.constraints ?? NO_CONSTRAINTS),
    );
  }

  *search(resume?: Uint8Array): Steps<Searched> {
    const saved = resume && (decodeState(resume) as Progression | null);
    yield* this.begin(
      saved?.tracks === this.old.length && saved.version === CHECKPOINT_VERSION ? saved : null,
    );
    while (this.at.horizon < this.horizons.length) {
      yield* checkpoint(() => this.encode());
      yield* this.searchHorizon();
    }
    yield* checkpoint(() => this.encode());
    return yield* this.lastRounds();
  }

  private encode(): Uint8Array {
    const state = this.pool.snapshot();
    const pool = { ...state, model: { ...state.model, eop: undefined } };
    return encodeState({
      version: CHECKPOINT_VERSION,
      tracks: this.old.length,
      ...this.at,
      inOrbit: this.census.inOrbit,
      pool,
    } satisfies Progression);
  }

  private initialModel(): OrbitModel {
    const { settings, eop, model: fixed, earlier } = this.problem;
    const model = { dynamics: settings.dynamics, orbitPrior: settings.orbitPrior, eop };
    if (fixed)
      return { ...model, counts: fixed.counts, unmodelled: fixed.unmodelled, siteErrors: fixed.siteErrors };
    // Stored fits were made with their run's errors, so a site that it knew keeps them.
    const known = earlier?.model.siteErrors ?? [];
    const others = this.ordering.tracks.filter(
      (track) => !known.some(({ site }) => site === track.site.code),
    );
    const siteErrors = takesErrorsAsStated(model) ? undefined : [...known, ...initialSiteErrors(others)];
    return { ...model, counts: earlier?.model.counts, unmodelled: earlier?.model.unmodelled, siteErrors };
  }

  private *begin(saved: Progression | null): Steps<void> {
    const { earlier, visits, eop, excerpt } = this.problem;
    yield* stage('Weighing single tracks', 0, SEARCH_FROM / 5);
    const model = saved ? { ...saved.pool.model, eop } : this.initialModel();
    // Sending a track to another thread costs as much as preparing it; the threads start meanwhile.
    yield* tellAll('setScene', { tracks: [], model, seed: this.problem.settings.seed });
    const tracks = this.ordering.tracks.map((track) => prepareTrack(track, model, SEARCH_TOLERANCE));
    const clash = this.decided.contradiction(tracks);
    if (clash)
      throw new RangeError(
        `${clash.tracks.map((track) => this.ordering.tracks[track].id).join(', ')}: ${clash.reason}`,
      );
    this.pool = saved ? new Pool({ ...saved.pool, model }, tracks) : Pool.empty(model, tracks);
    yield* this.showScene(tracks);
    yield* stage('Weighing single tracks', SEARCH_FROM / 5, SEARCH_FROM);
    if (saved) this.at = { horizon: saved.horizon, restarts: saved.restarts };
    else {
      const fits = earlier?.tracks.map(({ fit }) => fit) ?? [];
      yield* restore(this.pool, this.ordering, {
        hypotheses: earlier?.hypotheses ?? [],
        objects: earlier?.objects ?? [],
        fits,
        changed: [],
      });
    }
    if (!saved) yield* this.tiePasses();
    // Where no errors are learned, no returns are.
    if (model.siteErrors) this.targeting = targetingSites(tracks, visits ?? []);
    this.census = new Census(this.pool, visits ?? [], {
      byChance: tracks.map(({ site }) => !this.targeting.has(site)),
      standsFor: this.ordering.given.map((given) => excerpt?.standsFor[given] ?? 1),
      complete: this.ordering.given.map((given) => excerpt?.complete[given] ?? true),
    });
    if (saved?.inOrbit) this.census.inOrbit = saved.inOrbit;
    const spanS = (tracks.at(-1)?.time ?? 0) - (tracks.at(0)?.time ?? 0);
    this.horizons = HORIZONS_S.filter((_, i) => i === 0 || HORIZONS_S[i - 1] < spanS);
  }

  /** Makes a candidate of each track that has several passes. */
  private *tiePasses(): Steps<void> {
    if (!this.free.none) yield* imposeRules(this.pool, this.free);
  }

  private *showScene(tracks: PreparedTrack[]): Steps<void> {
    this.pool.tracks = tracks;
    yield* tellAll('setScene', { tracks, model: this.pool.model, seed: this.problem.settings.seed });
  }

  private *learn({ draws }: Assessment, searchedS: number): Steps<void> {
    if (this.problem.model) return;
    const { pool, ordering } = this;
    const { excerpt, earlier } = this.problem;
    this.census.learn(draws, searchedS);
    learnUnmodelled(pool.prior, draws[draws.length - 1]);
    const factors = learnReturns(pool, {
      draws,
      searchedS,
      sites: this.targeting,
      isChoice: (track) => ordering.leads(track) && (excerpt?.complete[ordering.given[track]] ?? true),
      before: (excerpt && earlier?.model.siteErrors) ?? [],
    });
    const siteErrors = pool.state.model.siteErrors?.map((each) => ({ ...each, ...factors.get(each.site) }));
    pool.state.model = { ...pool.state.model, siteErrors };
    pool.weighAll();
    yield* tellAll('setLearned', pool.prior.learned);
  }

  private *searchHorizon(): Steps<void> {
    const { pool, horizons, old, problem } = this;
    const { horizon, restarts } = this.at;
    const horizonS = horizons[horizon];
    const share = (SEARCH_TO - SEARCH_FROM) / (horizons.length + 1);
    yield* stage(
      `Linking across ${gapInWords(horizonS)}`,
      SEARCH_FROM + horizon * share,
      SEARCH_FROM + (horizon + 0.6) * share,
    );
    const { assessment } = yield* search(pool, this.free, problem.settings.seed, {
      name: `search/${restarts}/${horizon}`,
      reach: { horizonS, old },
      least: horizon === 0 ? 2 : 1,
      most: ROUNDS_PER_HORIZON,
      thorough: false,
      // The built-in counts may be far out, and they decide which tracks are taken to be far from GEO.
      onAssessed: horizon === 0 ? (drawn) => this.learn(drawn, horizonS) : undefined,
    });
    yield* this.learn(assessment, horizonS);
    this.at.horizon++;
    // Groups with measurements to spare first appear within a night.
    const telling = horizon === horizons.length - 1 || horizon === 1 || horizon === 3;
    if (!telling || problem.model || problem.earlier || restarts >= MOST_RESTARTS) return;
    const learned = learnSiteErrors(pool, this.ordering.tracks, presentObjects(assessment));
    if (learned) yield* this.restartWith(learned);
  }

  private *restartWith(siteErrors: SiteErrors[]): Steps<void> {
    const { pool } = this;
    pool.state.model = { ...pool.state.model, siteErrors };
    yield* this.showScene(
      this.ordering.tracks.map((track) => prepareTrack(track, pool.state.model, SEARCH_TOLERANCE)),
    );
    const fair = pool.clear().filter(({ standing }) => standing > LIVE);
    yield* pool.fitSingles(pool.tracks.map((_, track) => track));
    yield* pool.fit(fair.map(({ tracks, record }) => ({ tracks, starts: startsOf(record) })));
    yield* this.tiePasses();
    this.at = { horizon: 0, restarts: this.at.restarts + 1 };
  }

  private *lastRounds(): Steps<Searched> {
    const { pool, old, problem } = this;
    const { settings } = problem;
    const horizonS = this.horizons[this.horizons.length - 1];
    const rounds = { reach: { horizonS, old }, least: 1, most: LAST_ROUNDS, thorough: true };
    yield* stage(
      'Weighing rival explanations',
      SEARCH_TO - (SEARCH_TO - SEARCH_FROM) / (this.horizons.length + 1),
      SEARCH_TO - 0.03,
    );
    const onAssessed = (assessment: Assessment): Steps<void> => this.learn(assessment, horizonS);
    let ended = yield* search(pool, this.free, settings.seed, { ...rounds, name: 'last', onAssessed });

    // The search was free of the decisions, so that what they rule out is at hand if they are taken back.
    const rules = this.decided;
    let unfitted: { tracks: number[] }[] = [];
    if (!rules.none) {
      for (const group of pool.state.groups) group.kept ||= group.standing > STORED;
      const { unsettled, ...imposed } = yield* imposeRules(pool, rules);
      unfitted = imposed.unfitted;
      const reach = { horizonS, old: old.map((was, track) => (unsettled.has(track) ? 0 : was)) };
      ended = yield* search(pool, rules, settings.seed, { ...rounds, name: 'decided', reach, unsettled });
    }

    return { ...ended, longestGapS: horizonS, unfitted };
  }
}
