// Where the telescope looked, and so how much of each component of the prior it could have seen. That is
// told by its pointings if they are given, and otherwise by the places of a sample of the tracks.
import { DEG } from '../../../astro/constants';
import type { Vector3, Visit } from '../../../astro/records';
import { siteState } from '../../../astro/sites';
import { direction, dot } from '../../../astro/vector';
import type { PreparedTrack } from '../../orbit/track/prepare';
import type { Pool } from '../pool';
import { skyDensities } from '../../prior/sky-density';
import { firstPatchFrom } from '../proposing/sky-index';

/** At most about this many tracks stand for the rest. */
const SAMPLED = 2500;

export interface Pointing {
  time: number;
  direction: Vector3;
  siteKm: Vector3;
  radiusRad: number;
}

export function weighted(counts: Float64Array, values: Float64Array): number {
  let total = 0;
  for (let j = 0; j < values.length; j++) total += counts[j] * values[j];
  return total;
}

function pointingsOf(visits: readonly Visit[], sample: readonly PreparedTrack[]): Pointing[] {
  const pointings = visits
    .map(({ start, end, raDeg, decDeg, radiusDeg, site }) => ({
      time: (start + end) / 2,
      direction: direction(raDeg, decDeg),
      siteKm: siteState(site, (start + end) / 2).positionKm,
      radiusRad: radiusDeg * DEG,
    }))
    .sort((a, b) => a.time - b.time);
  const inside = sample.filter(({ start, end, direction: u }) =>
    pointings
      .slice(firstPatchFrom(pointings, start - 120), firstPatchFrom(pointings, end + 120))
      .some((each) => dot(each.direction, u) > Math.cos(1.2 * each.radiusRad)),
  );
  // Pointings that leave tracks unexplained are only part of the story, and would mislead.
  return inside.length > 0.95 * sample.length ? pointings : [];
}

export class Exposure {
  /** The sample is those tracks whose index is a multiple of `stride`. */
  readonly stride: number;
  readonly sampled: number[];
  readonly pointings: Pointing[];
  /** For each component: the chance of being in a pointing, summed over them. */
  readonly pointed: Float64Array | null = null;
  private readonly densities = new Map<number, Float64Array>();

  /** `complete` tells, for each track, whether it is of a time from which none was left out. */
  constructor(
    private readonly pool: Pool,
    visits: readonly Visit[],
    readonly complete: readonly boolean[],
  ) {
    const { prior, tracks, state } = pool;
    this.stride = Math.ceil(complete.filter(Boolean).length / SAMPLED);
    this.sampled = [...tracks.keys()].filter(
      (track) => track % this.stride === 0 && state.statuses[track] === 'ok' && complete[track],
    );
    this.pointings = pointingsOf(
      visits,
      this.sampled.map((track) => tracks[track]),
    );
    for (const pointing of this.pointings) {
      const pointed = (this.pointed ??= new Float64Array(prior.counts.length));
      skyDensities(prior, pointing, pointing.radiusRad / 2).forEach(
        (density, j) => (pointed[j] += density * Math.PI * pointing.radiusRad ** 2),
      );
    }
  }

  densitiesAt(track: number): Float64Array {
    let known = this.densities.get(track);
    if (!known) this.densities.set(track, (known = skyDensities(this.pool.prior, this.pool.tracks[track])));
    return known;
  }

  /** Each component's exposure, scaled so that the counts in orbit predict `tracks` tracks. */
  byComponent(inOrbit: Float64Array, tracks: number): Float64Array {
    const exposures = this.pointed?.slice() ?? new Float64Array(inOrbit.length);
    for (const track of this.pointed ? [] : this.sampled) this.addPlace(track, inOrbit, exposures);
    const scale = tracks / weighted(inOrbit, exposures);
    return exposures.map((exposure) => exposure * scale);
  }

  private addPlace(track: number, inOrbit: Float64Array, exposures: Float64Array): void {
    const densities = this.densitiesAt(track);
    const per = 1 / weighted(inOrbit, densities);
    for (let j = 0; j < densities.length; j++) exposures[j] += densities[j] * per;
  }
}
