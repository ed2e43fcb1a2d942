// Finds the few known objects near a line of sight, without running SGP4 for every pair.
import { DAY_S, MU_KM3_S2 } from '../astro/constants';
import type { Instant } from '../astro/time';
import { norm, scale } from '../astro/vector';
import type { ElementSet } from '../formats/elements/element-set';
import type { Look } from './evidence';
import { expectationsAt, isHigh, type Expectation } from './expectations';
import { temePropagator, type TemePropagator } from './sgp4';

/** Elements further than this from the observations name nothing. */
export const OLDEST_DAYS = 100;
const SNAPSHOT_S = 600;
/** In along-track errors, which takes in the long tails; and for the parabola's error near a perigee. */
const REACH = { errors: 40, km: 100 };
/** Position, velocity, half the acceleration, and the square of the reach. */
const WIDTH = 10;

interface Known {
  set: ElementSet;
  propagate: TemePropagator;
}

export class KnownSky {
  private readonly objects: Known[][];
  private snapshot = { time: NaN, known: [] as Expectation[], values: new Float64Array() };

  constructor(sets: readonly ElementSet[]) {
    const byId = new Map<string, Known[]>();
    for (const set of sets.filter(isHigh)) {
      byId.set(set.knownId, [...(byId.get(set.knownId) ?? []), { set, propagate: temePropagator(set) }]);
    }
    this.objects = [...byId.values()];
  }

  /** Of several sets of one object, the one nearest in time counts. */
  private takeSnapshot(time: Instant): void {
    const ageDays = ({ set }: Known): number => Math.abs(time - set.epoch) / DAY_S;
    const expectations = this.objects
      .map((sets) => sets.reduce((a, b) => (ageDays(b) < ageDays(a) ? b : a)))
      .filter((nearest) => ageDays(nearest) <= OLDEST_DAYS)
      .flatMap(({ set, propagate }) => expectationsAt(time, set, propagate));
    const known: Expectation[] = [];
    const values = new Float64Array(WIDTH * expectations.length);
    for (const expected of expectations) {
      const state = expected.propagate(time);
      if (!state) continue;
      const { positionKm, velocityKmS } = state;
      const reachKm = REACH.errors * expected.widthsKm[0] + REACH.km;
      values.set(
        [
          ...positionKm,
          ...velocityKmS,
          ...scale(positionKm, (-0.5 * MU_KM3_S2) / norm(positionKm) ** 3),
          reachKm ** 2,
        ],
        WIDTH * known.length,
      );
      known.push(expected);
    }
    this.snapshot = { time, known, values };
  }

  /** Quickest when asked in time order. */
  near({ time, observer: { positionKm: site }, towards }: Look): Expectation[] {
    const snapshotTime = SNAPSHOT_S * Math.round(time / SNAPSHOT_S);
    if (snapshotTime !== this.snapshot.time) this.takeSnapshot(snapshotTime);
    const { known, values } = this.snapshot;
    const t = time - snapshotTime;
    return known.filter((_, index) => {
      const at = WIDTH * index;
      const x = values[at] + t * (values[at + 3] + t * values[at + 6]) - site[0];
      const y = values[at + 1] + t * (values[at + 4] + t * values[at + 7]) - site[1];
      const z = values[at + 2] + t * (values[at + 5] + t * values[at + 8]) - site[2];
      const aheadKm = x * towards[0] + y * towards[1] + z * towards[2];
      return aheadKm > 0 && x * x + y * y + z * z - aheadKm * aheadKm < values[at + 9];
    });
  }
}
