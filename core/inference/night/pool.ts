// The candidate objects of a run, and its memory of the groups that it has tried.
import type { PreparedTrack } from '../orbit/track/prepare';
import { lnWeightOf, startsOf, stationShare, type FitRecord, type Start } from '../orbit/fitting/record';
import type { FitResult } from '../orbit/weigh';
import { ABSENT, SetTable } from '../partition/set-table';
import type { Prior } from '../prior/prior';
import { returnFactors } from '../prior/returns';
import type { OrbitModel } from '../types';
import { packProposals, unpackResults, type Proposal } from './tasks/proposals';
import { batches, each, type Steps } from './tasks/steps';
import { priorFor } from './tasks/worker';

export interface Candidate {
  /** Ascending, and so in time order. */
  tracks: number[];
  record: FitRecord;
  /** ln Σ count · evidence, and the same over that of its tracks alone. */
  lnTotal: number;
  lnWeight: number;
  /** The standard error of `lnTotal` where it was refined by sampling; else 0. */
  error: number;
  /** It has been tried against every track within this time of one of its own. */
  reachedS: number;
  /** The log odds of having it in the partition, at most 0, as last assessed. */
  standing: number;
  /** Whether it is in the present partition. */
  chosen: boolean;
  /** Whether it stays whatever its standing, so that a decision can be taken back. */
  kept: boolean;
}

/** All that a run needs to go on from a checkpoint. */
export interface PoolState {
  model: OrbitModel;
  /** For each track. One that has no fit is in no other candidate, unless the analyst puts it there. */
  singles: Candidate[];
  statuses: ('ok' | 'no-fit' | 'failed')[];
  /** For each track, how far it has been tried on every admissible orbit. */
  latticeReachedS: Float64Array;
  groups: Candidate[];
  tried: Int32Array;
  failures: number[][];
  counters: Record<string, number>;
}

/** What is known of a group that was tried. A dropped one may be asked for again, but only once. */
const [NO_FIT, HELD, DROPPED, HELD_AGAIN] = [0, 1, 2, 3];
/** Joined to a group's tracks, it makes the key under which a second try is remembered. */
const SECOND_TRY = -1;
/** A group whose odds against its tracks alone are below this is no candidate. */
const LEAST_LN_WEIGHT = -9;
/** A track with no fit of its own costs any group this much, so that only a decision can put it in one. */
const UNFITTED = 60;
export const NO_RECORD: FitRecord = new Float64Array(0);

function newCandidate(tracks: readonly number[], record: FitRecord): Candidate {
  return {
    tracks: [...tracks],
    record,
    lnTotal: 0.5,
    lnWeight: 0.5,
    error: -0,
    reachedS: -0,
    standing: -0,
    chosen: false,
    kept: false,
  };
}

export class Pool {
  readonly prior: Prior;
  /** For each track, the chance that it is of a station-kept satellite, going by it alone. */
  private readonly onStation: Float64Array;
  private returns = returnFactors({});
  private tried: SetTable;

  constructor(
    readonly state: PoolState,
    public tracks: PreparedTrack[],
  ) {
    this.prior = priorFor({ model: state.model, tracks });
    this.onStation = new Float64Array(tracks.length);
    this.tried = new SetTable(state.tried);
    this.weighAll();
  }

  static empty(model: OrbitModel, tracks: PreparedTrack[]): Pool {
    const singles = tracks.map((_, track) => newCandidate([track], NO_RECORD));
    const statuses = tracks.map(() => 'no-fit' as const);
    return new Pool(
      {
        model,
        singles,
        statuses,
        latticeReachedS: new Float64Array(tracks.length),
        groups: [],
        tried: new SetTable().slots,
        failures: [],
        counters: {},
      },
      tracks,
    );
  }

  /** The state, brought up to date for saving. */
  snapshot(): PoolState {
    return { ...this.state, model: this.model, tried: this.tried.slots };
  }

  get model(): OrbitModel {
    return { ...this.state.model, ...this.prior.learned };
  }

  count(counter: string, more: number): void {
    this.state.counters[counter] = (this.state.counters[counter] ?? 0) + more;
  }

  setSingle(track: number, result: FitResult): void {
    this.state.statuses[track] = typeof result === 'string' ? result : 'ok';
    this.state.singles[track].record = typeof result === 'string' ? NO_RECORD : result;
    this.weigh(this.state.singles[track]);
  }

  *fitSingles(tracks: readonly number[]): Steps<void> {
    const results = (yield* each('singles', batches(tracks, 100))).flatMap(unpackResults);
    tracks.forEach((track, i) => this.setSingle(track, results[i]));
  }

  /** The log of the later track's factor on the odds of being a return to the earlier one's object. */
  lnReturn(earlier: number, later: number): number {
    return this.returns(this.tracks[earlier], this.tracks[later], this.onStation[later]);
  }

  private weigh(candidate: Candidate): void {
    const { singles } = this.state;
    const { record, tracks } = candidate;
    const unfitted = tracks.length === 1 ? this.tracks[tracks[0]].lnPeak + UNFITTED : 0;
    candidate.lnTotal = record.length > 0 ? lnWeightOf(record, this.prior) : unfitted;
    candidate.lnWeight = record.length > 0 ? candidate.lnTotal : 0;
    if (tracks.length === 1 && record.length > 0)
      this.onStation[tracks[0]] = stationShare(record, this.prior);
    for (let i = 0; record.length > 0 && i < tracks.length; i++)
      candidate.lnWeight -=
        singles[tracks[i]].lnTotal - (i > 0 ? this.lnReturn(tracks[i - 1], tracks[i]) : 0);
  }

  /** Call after the prior, the sites or any record have changed. */
  weighAll(): void {
    this.returns = returnFactors(this.state.model);
    for (const candidate of this.state.singles) this.weigh(candidate);
    for (const candidate of this.state.groups) this.weigh(candidate);
  }

  add(tracks: readonly number[], record: FitRecord): Candidate {
    const candidate = newCandidate(tracks, record);
    this.weigh(candidate);
    this.state.groups.push(candidate);
    this.tried.put(tracks, this.tried.of(tracks) === DROPPED ? HELD_AGAIN : HELD);
    return candidate;
  }

  /** Drops the candidates that `keeps` refuses. */
  prune(keeps: (candidate: Candidate) => boolean): void {
    this.state.groups = this.state.groups.filter((candidate) => {
      if (candidate.kept || candidate.chosen || keeps(candidate)) return true;
      this.tried.put(candidate.tracks, this.tried.of(candidate.tracks) === HELD_AGAIN ? NO_FIT : DROPPED);
      return false;
    });
  }

  /** Empties the pool and its memory, and returns what it held. */
  clear(): Candidate[] {
    this.tried = new SetTable();
    this.state.failures = [];
    this.state.latticeReachedS.fill(0);
    for (const single of this.state.singles) single.reachedS = 0;
    return this.state.groups.splice(0);
  }

  /** Forgets the groups that were tried and neither failed nor are held, so that they may be asked for again. */
  forgetDropped(): void {
    this.tried = new SetTable(this.state.groups.length);
    for (const tracks of this.state.failures) this.tried.put(tracks, NO_FIT);
    for (const { tracks } of this.state.groups) this.tried.put(tracks, HELD);
  }

  /** The proposals that were not tried before, each once. With `again`, dropped groups count as untried. */
  untried(proposals: readonly Proposal[], again = false): Proposal[] {
    const seen = new SetTable(proposals.length);
    return proposals.filter(({ tracks }) => {
      const known = this.tried.of(tracks);
      if ((known !== ABSENT && !(again && known === DROPPED)) || seen.of(tracks) !== ABSENT) return false;
      seen.put(tracks, 0);
      return true;
    });
  }

  /** Fits proposals whose starts are of a new kind, even if they were tried, keeping the orbits found before. */
  *fitAgain(proposals: readonly Proposal[]): Steps<Candidate[]> {
    const fresh: (Proposal & { starts: Start[] })[] = [];
    const seen = new SetTable(proposals.length);
    for (const { tracks, starts } of proposals) {
      const marked = [...tracks, SECOND_TRY];
      if (seen.of(tracks) !== ABSENT) fresh[seen.of(tracks)].starts.push(...starts);
      else if (this.tried.of(marked) === ABSENT)
        seen.put(tracks, fresh.push({ tracks, starts: [...starts] }) - 1);
      this.tried.put(marked, NO_FIT);
    }
    if (fresh.length === 0) return [];
    const { groups } = this.state;
    const places = new SetTable(groups.length);
    groups.forEach(({ tracks }, place) => places.put(tracks, place));
    const before = (tracks: readonly number[]): Candidate | undefined => groups[places.of(tracks)];
    const widened = fresh.map(({ tracks, starts }) => ({
      tracks,
      starts: [...startsOf(before(tracks)?.record ?? NO_RECORD), ...starts],
    }));
    const fitted = yield* this.fit(widened);
    const superseded = new Set<Candidate>();
    for (const candidate of fitted) {
      const earlier = before(candidate.tracks);
      if (earlier) superseded.add(candidate.lnWeight > earlier.lnWeight + 0.01 ? earlier : candidate);
      candidate.chosen = earlier?.chosen ?? false;
      candidate.kept = earlier?.kept ?? false;
    }
    this.state.groups = groups.filter((group) => !superseded.has(group));
    return fitted.filter((candidate) => !superseded.has(candidate));
  }

  /** Fits the proposals and takes in those with fair odds; with `all`, every one that has an orbit. */
  *fit(proposals: readonly Proposal[], all = false): Steps<Candidate[]> {
    const added: Candidate[] = [];
    // In rounds, so that the fits that are refused never pile up.
    for (const round of batches(proposals, 20000)) {
      const size = Math.max(8, Math.min(250, Math.ceil(round.length / 24)));
      const results = (yield* each('fit', batches(round, size).map(packProposals))).flatMap(unpackResults);
      round.forEach(({ tracks }, i) => {
        const result = results[i];
        const isNew = this.tried.of(tracks) !== HELD;
        if (result === 'failed' && isNew) this.state.failures.push([...tracks]);
        const candidate = typeof result === 'string' ? null : this.add(tracks, result);
        const decided = all || tracks.some((track) => this.state.statuses[track] !== 'ok');
        if (candidate && (decided || candidate.lnWeight > LEAST_LN_WEIGHT)) return void added.push(candidate);
        if (candidate) this.state.groups.pop();
        if (isNew) this.tried.put(tracks, NO_FIT);
      });
    }
    this.count('groupsFitted', proposals.length);
    return added;
  }
}
