// Joins objects that follow each other in time and could be one satellite with a burn between them, which
// no free flight connects, and so no prediction proposes.
import { DAY_S, EARTH_RATE_RAD_S } from '../../../astro/constants';
import { secularDriftInto } from '../../../astro/secular';
import { wrapSigned } from '../../../astro/vector';
import {
  FEWEST_ELSEWHERE,
  FEWEST_RELOCATING,
  RELOCATION_RAD_S,
  SLOT_RAD,
  WIDEST_TILT,
} from '../../orbit/burns/evidence';
import { envelopesOf, hasEnvelope, longitudeAt, shareIn, type Envelope } from '../../orbit/fitting/record';
import type { Candidate, Pool } from '../pool';
import type { Proposal } from '../tasks/proposals';
import type { Reach } from './predictions';

/** The nearest few are tried for each object. */
export const MOST_SUCCESSORS = 12;
/** What the largest burns, and a day of the forces that are left out here, do to (p, q) and to (h, k). */
const [PLANE, PLANE_A_DAY, SHAPE, SHAPE_A_DAY] = [0.0015, 5e-5, 0.005, 2e-4];
/** An orbit that is not on station must be known this well, as a variance of (ν, h, k). */
const VAGUEST = 1e-4;

interface Flight {
  tracks: number[];
  envelopes: Envelope[];
  onStation: boolean;
  from: number;
  to: number;
}

const drift = new Float64Array(6);
const planeVariance = ({ covariance: c }: Envelope): number => c[32] + c[40];
const shapeVariance = ({ covariance: c }: Envelope): number => c[0] + c[8] + c[16];

/** How far the later flight is from the earlier, as a share of the farthest that a burn could put it. */
function distance(earlier: Flight, later: Flight): number {
  const count = earlier.tracks.length + later.tracks.length;
  const [a, b] = [earlier.envelopes[0], later.envelopes[0]];
  const moving = count >= FEWEST_RELOCATING && Math.min(earlier.tracks.length, later.tracks.length) >= 2;
  if (!moving && !(earlier.onStation && later.onStation)) return Infinity;
  if (!earlier.onStation && (count < FEWEST_ELSEWHERE || earlier.tracks.length < 3)) return Infinity;
  if (Math.abs(b.x[0] - a.x[0]) > SHAPE * 3 * a.x[0] + 4 * Math.sqrt(a.covariance[0] + b.covariance[0]))
    return Infinity;
  const apartS = b.epoch - a.epoch;
  secularDriftInto(a.x, apartS, drift);
  const off = (i: number): number =>
    Math.hypot(b.x[i] - a.x[i] - drift[i], b.x[i + 1] - a.x[i + 1] - drift[i + 1]);
  const days = Math.abs(apartS) / DAY_S;
  const plane =
    off(4) / (PLANE + PLANE_A_DAY * days * a.x[0] ** 2 + 4 * Math.sqrt(planeVariance(a) + planeVariance(b)));
  const shape = off(1) / (SHAPE + SHAPE_A_DAY * days + 4 * Math.sqrt(shapeVariance(a) + shapeVariance(b)));
  // A satellite on station is expected in its slot, and any other where it was heading.
  const lambdaAt = ({ onStation }: Flight, start: Envelope, time: number): number =>
    onStation ? start.x[3] + EARTH_RATE_RAD_S * (time - start.epoch) : longitudeAt(start, time);
  const lateRad = wrapSigned(lambdaAt(later, b, later.from) - lambdaAt(earlier, a, later.from) - drift[3]);
  const phase = Math.abs(lateRad) / (SLOT_RAD + (moving ? RELOCATION_RAD_S * (later.from - earlier.to) : 0));
  // A satellite is tilted far or moved far, but not both at once.
  const tilted = moving && Math.abs(lateRad) < SLOT_RAD && off(4) < WIDEST_TILT;
  return Math.max(tilted ? 0 : plane, shape, phase) < 1 ? Math.abs(lateRad) / SLOT_RAD + 2 * plane : Infinity;
}

export function successions(objects: readonly Candidate[], pool: Pool, { horizonS, old }: Reach): Proposal[] {
  const { prior, tracks: all } = pool;
  if (pool.state.model.dynamics !== 'perturbed' || prior.flat || horizonS < 3 * 3600) return [];
  const flights = objects.flatMap(({ tracks, record }): Flight[] => {
    if (!hasEnvelope(record)) return [];
    const envelopes = envelopesOf(record);
    const onStation =
      shareIn(record, prior, prior.stationKept) > 0.01 && Math.abs(envelopes[0].x[0] - 1) < 0.003;
    if (!onStation && shapeVariance(envelopes[0]) > VAGUEST) return [];
    return [
      { tracks, envelopes, onStation, from: all[tracks[0]].start, to: all[tracks[tracks.length - 1]].end },
    ];
  });
  flights.sort((a, b) => a.from - b.from);
  return flights.flatMap((earlier) => {
    const near: { later: Flight; apart: number }[] = [];
    for (let i = flights.length - 1; i >= 0 && flights[i].from > earlier.to; i--) {
      const later = flights[i];
      const bothOld = old[earlier.tracks[0]] && old[later.tracks[later.tracks.length - 1]];
      const apart = bothOld || later.from - earlier.to > horizonS ? Infinity : distance(earlier, later);
      if (apart < Infinity) near.push({ later, apart });
    }
    if (near.length > MOST_SUCCESSORS) pool.count('crowdedSlots', 1);
    return near
      .sort((a, b) => a.apart - b.apart)
      .slice(0, MOST_SUCCESSORS)
      .map(({ later }) => ({ tracks: [...earlier.tracks, ...later.tracks], starts: earlier.envelopes }));
  });
}
