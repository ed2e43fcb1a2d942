// Learns how many objects of each component are in orbit, which is far more than were seen. A component's
// share is the number of its tracks over its exposure, and the scale comes from decoys.
import type { Visit } from '../../../astro/records';
import { sum } from '../../numeric';
import { addShares } from '../../orbit/fitting/record';
import { Prior } from '../../prior/prior';
import type { LinkProblem, RunDiagnostics } from '../../types';
import { Decoys } from './decoys';
import { Exposure, weighted } from './exposure';
import type { Candidate, Pool } from '../pool';

/** The built-in counts weigh as much as this many tracks of each component, and links for the scale. */
const PRIOR_TRACKS = 3;
const PRIOR_LINKS = 2;
/**
 * Two separate objects must also have gone unseen, one after its track and one before. With f objects
 * seen for each track, each does so with chance f, so the count that competes with a link is f² as large.
 */
const UNSEEN_POWER = 2;

/**
 * For each component: its objects, and their tracks from complete times; then the objects that were met by
 * chance, and all such tracks that theirs stand for.
 */
type Tally = Record<'objects' | 'tracks' | 'met' | 'meetings', Float64Array>;

interface Sample extends NonNullable<LinkProblem['excerpt']> {
  /** For each track, whether a survey came upon it. A planned return says nothing of how many are in orbit. */
  byChance: boolean[];
}

export class Census {
  /** Objects in orbit that the survey could detect; the prior's counts are those not yet seen. */
  inOrbit: Float64Array;
  private readonly builtIn: Float64Array;
  private readonly exposure: Exposure;
  private readonly decoys: Decoys;

  constructor(
    private readonly pool: Pool,
    visits: readonly Visit[],
    private readonly sample: Sample,
  ) {
    this.builtIn = new Prior({ orbitPrior: pool.state.model.orbitPrior }, 0).counts;
    this.inOrbit = this.builtIn.slice();
    this.exposure = new Exposure(pool, visits, sample.complete);
    this.decoys = new Decoys(pool, this.exposure, sample.byChance);
  }

  get usesPointings(): boolean {
    return this.exposure.pointed !== null;
  }

  /** One step of expectation and maximisation. `searchedS` is the longest gap that has been searched. */
  learn(draws: readonly Candidate[][], searchedS: number): void {
    const { builtIn, exposure } = this;
    const { prior } = this.pool;
    const { objects, tracks, met, meetings } = this.tally(draws);
    const total = sum([...tracks]);
    if (!(total > 0) || exposure.sampled.length === 0) return;
    let { inOrbit } = this;
    for (let pass = 0; pass < 3; pass++) {
      const exposures = exposure.byComponent(inOrbit, total);
      const scale = total / weighted(builtIn, exposures);
      inOrbit = tracks.map(
        (seen, j) => (seen + PRIOR_TRACKS) / (exposures[j] + PRIOR_TRACKS / (scale * builtIn[j])),
      );
    }
    const { found, expected } = this.decoys.links({ draws, searchedS, inOrbit, tracks: total });
    const shortfall =
      (expected + (PRIOR_LINKS * sum([...builtIn])) / sum([...inOrbit])) / (found + PRIOR_LINKS);
    this.inOrbit = inOrbit.map((count, j) => Math.max(count * shortfall, objects[j]));
    const [objectsOf, tracksOf] = [met, meetings].map((values) => this.byFamily(values));
    prior.counts.forEach((_, j) => {
      const [seen, own] = [objectsOf, tracksOf].map((totals) => totals.get(prior.familyOf(j)) ?? 0);
      prior.counts[j] = this.inOrbit[j] * ((seen + 10) / (own + 10)) ** UNSEEN_POWER;
    });
  }

  families(draws: readonly Candidate[][]): RunDiagnostics['families'] {
    const seen = this.byFamily(this.tally(draws).objects);
    return [...this.byFamily(this.inOrbit)]
      .filter(([family]) => !(this.pool.prior.flat && family === 'clutter'))
      .map(([family, count]) => ({ family, count, seen: seen.get(family) ?? 0 }));
  }

  /** Averaged over the drawn partitions. */
  private tally(draws: readonly Candidate[][]): Tally {
    const { prior } = this.pool;
    const { standsFor, complete, byChance } = this.sample;
    const times = new Map<Candidate, number>();
    for (const objects of draws)
      for (const object of objects) times.set(object, (times.get(object) ?? 0) + 1);
    const [objects, tracks, met, meetings, shares] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(prior.counts.length),
    );
    times.forEach((drawn, { record, tracks: members }) => {
      if (record.length === 0) return;
      addShares(record, prior, shares, drawn / draws.length);
      let [counted, all] = [0, 0];
      for (const track of members) {
        counted += complete[track] ? 1 : 0;
        all += byChance[track] ? standsFor[track] : 0;
      }
      for (let j = 0; j < shares.length; j++) {
        objects[j] += shares[j];
        tracks[j] += shares[j] * counted;
        met[j] += all > 0 ? shares[j] : 0;
        meetings[j] += shares[j] * all;
        shares[j] = 0;
      }
    });
    return { objects, tracks, met, meetings };
  }

  private byFamily(values: Float64Array): Map<string, number> {
    const totals = new Map<string, number>();
    values.forEach((value, j) => {
      const family = this.pool.prior.familyOf(j);
      totals.set(family, (totals.get(family) ?? 0) + value);
    });
    return totals;
  }
}
