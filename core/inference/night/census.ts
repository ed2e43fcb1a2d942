// Learns how many objects of each component are in orbit, which is far more than were seen.
//
// The mixture comes from the tracks: a component's count is the number of its tracks over its exposure,
// the sum of its density wherever the telescope looked. The scale comes from decoys. A track's predicted
// path crosses later fields; the unrelated tracks found near it measure those crossings times the objects
// in orbit, and its true links measure the crossings alone, so their ratio is the number in orbit.
import { DEG, EARTH_RATE_RAD_S } from '../../astro/constants';
import { Ellipse } from '../../astro/kepler';
import type { Vector3, Visit } from '../../astro/records';
import { siteState } from '../../astro/sites';
import { direction, dot, unit } from '../../astro/vector';
import { sum } from '../numeric';
import { addShares, hasEnvelope, startsOf } from '../orbit/record';
import { Prior } from '../prior/prior';
import type { LinkProblem, RunDiagnostics } from '../types';
import type { Candidate, Pool } from './pool';
import { skyDensities } from './sky-density';
import { firstPatchFrom, indexSky, type FilledPatch } from './sky-index';

/** At most about this many tracks stand for the rest. */
const SAMPLED = 2500;
const DECOY_RADIUS_RAD = 0.8 * DEG;
/** The built-in counts weigh as much as this many tracks of each component, and links for the scale. */
const PRIOR_TRACKS = 3;
const PRIOR_LINKS = 2;
/**
 * Two separate objects must also have gone unseen, one after its track and one before. With f objects
 * seen for each track, each does so with chance f, so the count that competes with a link is f² as large.
 */
const UNSEEN_POWER = 2;
/** Gaps up to this long are used if they hold enough links, since predictions are then closest. */
const WINDOWS_S = [5400, 6 * 3600, 36 * 3600, 108 * 3600];
const ENOUGH_LINKS = 60;
const SHORTEST_GAP_S = 30;

const ellipse = new Ellipse();
const state = new Float64Array(6);

interface Pointing {
  time: number;
  direction: Vector3;
  siteKm: Vector3;
  radiusRad: number;
}

export class Census {
  /** Objects in orbit that the survey could detect; the prior's counts are those not yet seen. */
  inOrbit: Float64Array;
  private readonly builtIn: Float64Array;
  private readonly stride: number;
  private readonly densities = new Map<number, Float64Array>();
  private readonly pointings: Pointing[];
  /** For each component: the chance of being in a pointing, summed over them. */
  private readonly pointed: Float64Array | null;
  private patches?: FilledPatch[];
  /** For each window: pairs of a sampled track and a later one near its path, and the fields crossed. */
  private readonly decoys = new Map<number, { pairs: number[]; crossings: number }>();
  private readonly sampled: number[];
  private seen: Float64Array;
  /** The tracks of each component, with those that an excerpt leaves out. */
  private archived: Float64Array;

  constructor(
    private readonly pool: Pool,
    visits: readonly Visit[],
    private readonly excerpt: NonNullable<LinkProblem['excerpt']>,
  ) {
    const {
      prior,
      tracks,
      state: { statuses },
    } = pool;
    this.builtIn = new Prior({ orbitPrior: pool.state.model.orbitPrior }, 0).counts;
    this.inOrbit = this.builtIn.slice();
    this.seen = new Float64Array(prior.counts.length);
    this.archived = new Float64Array(prior.counts.length);
    this.stride = Math.ceil(excerpt.complete.filter(Boolean).length / SAMPLED);
    this.sampled = tracks.flatMap((_, track) =>
      track % this.stride === 0 && statuses[track] === 'ok' && excerpt.complete[track] ? [track] : [],
    );
    const pointings = visits
      .map(({ start, end, raDeg, decDeg, radiusDeg, site }) => ({
        time: (start + end) / 2,
        direction: direction(raDeg, decDeg),
        siteKm: siteState(site, (start + end) / 2).positionKm,
        radiusRad: radiusDeg * DEG,
      }))
      .sort((a, b) => a.time - b.time);
    // Pointings that leave tracks unexplained are only part of the story, and would mislead.
    const inside = this.sampled.filter((t) => {
      const { start, end, direction: u } = tracks[t];
      const near = pointings.slice(
        firstPatchFrom(pointings, start - 120),
        firstPatchFrom(pointings, end + 120),
      );
      return near.some((each) => dot(each.direction, u) > Math.cos(1.2 * each.radiusRad));
    });
    this.pointings = inside.length > 0.95 * this.sampled.length ? pointings : [];
    this.pointed = this.pointings.length > 0 ? new Float64Array(prior.counts.length) : null;
    for (const pointing of this.pointings) {
      skyDensities(prior, pointing, pointing.radiusRad / 2).forEach((density, j) => {
        if (this.pointed) this.pointed[j] += density * Math.PI * pointing.radiusRad ** 2;
      });
    }
  }

  get usesPointings(): boolean {
    return this.pointed !== null;
  }

  private densitiesAt(track: number): Float64Array {
    let known = this.densities.get(track);
    if (!known) this.densities.set(track, (known = skyDensities(this.pool.prior, this.pool.tracks[track])));
    return known;
  }

  private weighted(densities: Float64Array): number {
    let total = 0;
    for (let j = 0; j < densities.length; j++) total += this.inOrbit[j] * densities[j];
    return total;
  }

  /** Each component's exposure, scaled so that the counts predict `tracks` tracks. */
  private exposures(tracks: number): Float64Array {
    const exposures = this.pointed?.slice() ?? new Float64Array(this.inOrbit.length);
    for (const track of this.pointed ? [] : this.sampled) {
      const densities = this.densitiesAt(track);
      const per = 1 / this.weighted(densities);
      for (let j = 0; j < densities.length; j++) exposures[j] += densities[j] * per;
    }
    const scale = tracks / this.weighted(exposures);
    return exposures.map((exposure) => exposure * scale);
  }

  private decoysWithin(windowS: number): { pairs: number[]; crossings: number } {
    const {
      tracks,
      state: { singles, statuses },
    } = this.pool;
    const known = this.decoys.get(windowS);
    if (known) return known;
    const found = { pairs: [] as number[], crossings: 0 };
    const fields = this.pointed
      ? this.pointings
      : (this.patches ??= indexSky(tracks, (t) => statuses[t] === 'ok' && this.excerpt.complete[t]));
    for (const track of this.sampled) {
      const [start] = startsOf(singles[track].record);
      if (!start || !ellipse.set(start.x)) continue;
      const end = firstPatchFrom(fields, tracks[track].time + windowS);
      for (let f = firstPatchFrom(fields, tracks[track].end + SHORTEST_GAP_S); f < end; f++) {
        const field: Pointing & Partial<FilledPatch> = fields[f];
        ellipse.solve(start.x[3] + start.x[0] * EARTH_RATE_RAD_S * (field.time - start.epoch));
        ellipse.stateInto(state);
        const u = unit([state[0] - field.siteKm[0], state[1] - field.siteKm[1], state[2] - field.siteKm[2]]);
        const apart2 = 2 - 2 * dot(u, field.direction);
        if (!field.tracks) found.crossings += apart2 < field.radiusRad ** 2 ? 1 : 0;
        else if (apart2 < (field.radiusRad + DECOY_RADIUS_RAD) ** 2) {
          for (const other of field.tracks) {
            if (other % this.stride === 0 && 2 - 2 * dot(u, tracks[other].direction) < DECOY_RADIUS_RAD ** 2)
              found.pairs.push(track, other);
          }
        }
      }
    }
    this.decoys.set(windowS, found);
    return found;
  }

  /** The links from sampled tracks within the window, averaged over the draws. */
  private linksWithin(windowS: number, draws: readonly Candidate[][]): number {
    const {
      tracks,
      state: { singles },
    } = this.pool;
    let links = 0;
    for (const object of draws.flat()) {
      const members = object.tracks.filter((track) => this.excerpt.complete[track]);
      members.forEach((a, i) => {
        if (a % this.stride !== 0 || i + 1 === members.length || !hasEnvelope(singles[a].record)) return;
        const inside = (b: number): boolean =>
          tracks[b].time > tracks[a].end + SHORTEST_GAP_S && tracks[b].time < tracks[a].time + windowS;
        links += members.filter(inside).length;
      });
    }
    return links / draws.length;
  }

  /** The factor by which the present counts are too small. */
  private shortfall(draws: readonly Candidate[][], searchedS: number, tracks: number): number {
    const windows = [
      ...WINDOWS_S.filter((windowS) => windowS < searchedS),
      Math.min(searchedS, WINDOWS_S[WINDOWS_S.length - 1]),
    ];
    let [windowS, links] = [0, 0];
    for (windowS of windows) if ((links = this.linksWithin(windowS, draws)) >= ENOUGH_LINKS) break;
    const { pairs, crossings } = this.decoysWithin(windowS);
    let expected = this.pointed ? (crossings * tracks) / this.weighted(this.pointed) : 0;
    const owners = draws.map((objects) => {
      const owner = new Int32Array(this.pool.tracks.length);
      for (const { tracks: members } of objects) for (const track of members) owner[track] = members[0];
      return owner;
    });
    const weights: number[] = [];
    for (let at = 0; at < pairs.length; at += 2) {
      const apart =
        owners.filter((owner) => owner[pairs[at]] !== owner[pairs[at + 1]]).length / owners.length;
      if (apart > 0)
        weights.push(
          (apart * this.stride) /
            (Math.PI * DECOY_RADIUS_RAD ** 2 * this.weighted(this.densitiesAt(pairs[at + 1]))),
        );
    }
    // One decoy in an empty part of the sky must not outweigh all the others.
    const cap = weights.sort((a, b) => b - a)[Math.min(weights.length - 1, 2)];
    expected += sum(weights.map((weight) => Math.min(weight, cap)));
    const builtIn = sum([...this.builtIn]) / sum([...this.inOrbit]);
    return (expected + PRIOR_LINKS * builtIn) / (links + PRIOR_LINKS);
  }

  /** Counts the objects and the tracks of each component in the drawn partitions. */
  private tally(draws: readonly Candidate[][]): Float64Array {
    const { counts } = this.pool.prior;
    const times = new Map<Candidate, number>();
    for (const candidate of draws.flat())
      times.set(candidate, (times.get(candidate) ?? 0) + 1 / draws.length);
    const tracks = new Float64Array(counts.length);
    const { standsFor, complete } = this.excerpt;
    this.seen = new Float64Array(counts.length);
    this.archived = new Float64Array(counts.length);
    for (const [{ record, tracks: members }, share] of times) {
      if (record.length === 0) continue;
      addShares(record, counts, this.seen, share);
      addShares(record, counts, tracks, share * members.filter((track) => complete[track]).length);
      addShares(record, counts, this.archived, share * sum(members.map((track) => standsFor[track])));
    }
    return tracks;
  }

  /** One step of expectation and maximisation. `searchedS` is the longest gap that has been searched. */
  learn(draws: readonly Candidate[][], searchedS: number): void {
    const { prior } = this.pool;
    const tracks = this.tally(draws);
    const total = sum([...tracks]);
    if (!(total > 0) || this.sampled.length === 0) return;
    for (let pass = 0; pass < 3; pass++) {
      const exposures = this.exposures(total);
      const scale = total / sum([...exposures.map((exposure, j) => exposure * this.builtIn[j])]);
      this.inOrbit = tracks.map(
        (seen, j) => (seen + PRIOR_TRACKS) / (exposures[j] + PRIOR_TRACKS / (scale * this.builtIn[j])),
      );
    }
    const shortfall = this.shortfall(draws, searchedS, total);
    this.inOrbit = this.inOrbit.map((count, j) => Math.max(count * shortfall, this.seen[j]));
    const [objectsOf, tracksOf] = [this.seen, this.archived].map((values) => this.byFamily(values));
    prior.counts.forEach((_, j) => {
      const [objects, own] = [objectsOf, tracksOf].map((totals) => totals.get(prior.familyOf(j)) ?? 0);
      prior.counts[j] = this.inOrbit[j] * ((objects + 10) / (own + 10)) ** UNSEEN_POWER;
    });
    this.pool.weighAll();
  }

  private byFamily(values: Float64Array): Map<string, number> {
    const totals = new Map<string, number>();
    values.forEach((value, j) => {
      const family = this.pool.prior.familyOf(j);
      totals.set(family, (totals.get(family) ?? 0) + value);
    });
    return totals;
  }

  families(draws: readonly Candidate[][]): RunDiagnostics['families'] {
    this.tally(draws);
    const seen = this.byFamily(this.seen);
    return [...this.byFamily(this.inOrbit)]
      .filter(([family]) => !(this.pool.prior.flat && family === 'clutter'))
      .map(([family, count]) => ({ family, count, seen: seen.get(family) ?? 0 }));
  }
}
