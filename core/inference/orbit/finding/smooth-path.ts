// Whether one smooth path could join two tracks from one site. Over a short gap the chord between them
// equals their mean rate but for a term of third order, whatever the orbit.
import { EARTH_RATE_RAD_S } from '../../../astro/constants';
import { searchTotals } from '../../numeric';
import type { PreparedTrack } from '../track/prepare';

/** A row: time, direction (1–3), rate (4–6), and the variances of the direction and of the rate. */
const ROW = 9;

function writeRow(track: PreparedTrack, rows: Float64Array, at: number): void {
  rows[at] = track.time;
  for (let i = 0; i < 3; i++) {
    rows[at + 1 + i] = track.direction[i];
    rows[at + 4 + i] = track.rateRadS[i];
  }
  rows[at + 7] = track.variance;
  rows[at + 8] = track.rateVariance;
}

const [first, second] = [new Float64Array(ROW), new Float64Array(ROW)];

function joinsFirst(rows: Float64Array, at: number): boolean {
  const gapS = rows[at] - first[0];
  const perS = 1 / gapS;
  let miss2 = 0;
  let change2 = 0;
  let a2 = 0;
  let b2 = 0;
  for (let i = 0; i < 3; i++) {
    const a = first[4 + i];
    const b = rows[at + 4 + i];
    miss2 += ((rows[at + 1 + i] - first[1 + i]) * perS - 0.5 * (a + b)) ** 2;
    change2 += (b - a) ** 2;
    a2 += a * a;
    b2 += b * b;
  }
  const rate2 = Math.max(a2, b2, EARTH_RATE_RAD_S ** 2);
  const swept2 = rate2 * gapS * gapS;
  const share = 0.2 * swept2 + Math.min(0.5 * (change2 / rate2), 4 * swept2);
  const noise2 = first[8] + rows[at + 8] + 4 * (first[7] + rows[at + 7]) * perS * perS;
  return miss2 < rate2 * (share + 0.002) ** 2 + 10 * noise2;
}

export function couldBeOnePath(a: PreparedTrack, b: PreparedTrack): boolean {
  writeRow(a, first, 0);
  writeRow(b, second, 0);
  return joinsFirst(second, 0);
}

/** Some tracks, laid out so that one track is quickly tried against them all. */
export class Lineup {
  private readonly rows: Float64Array;
  private readonly times: number[];
  private readonly sites: string[];

  /** `members` index `tracks`, in time order. */
  constructor(
    tracks: readonly PreparedTrack[],
    private readonly members: readonly number[],
  ) {
    this.rows = new Float64Array(ROW * members.length);
    members.forEach((member, i) => writeRow(tracks[member], this.rows, ROW * i));
    this.times = members.map((member) => tracks[member].time);
    this.sites = members.map((member) => tracks[member].site);
  }

  /** The members within `reachS` that could be on one path with this track, or were seen from elsewhere. */
  near(track: PreparedTrack, reachS: number): number[] {
    const { times, rows, sites } = this;
    const found: number[] = [];
    writeRow(track, first, 0);
    for (
      let i = searchTotals(times, track.time - reachS);
      i < times.length && times[i] < track.time + reachS;
      i++
    ) {
      if (times[i] > track.time - reachS && (joinsFirst(rows, ROW * i) || sites[i] !== track.site))
        found.push(this.members[i]);
    }
    return found;
  }
}
