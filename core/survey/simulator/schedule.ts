// Turns a cadence into pointings. Fields are laid out on the Earth-fixed sky, where the belt stands still.
import { sunPositionKm } from '../../astro/bodies';
import { DAY_S, DEG, EARTH_RATE_RAD_S, GEO_RADIUS_KM } from '../../astro/constants';
import { itrsToGcrs } from '../../astro/frames';
import type { Site, Vector3, Visit } from '../../astro/records';
import { siteItrsKm, toHorizontal } from '../../astro/sites';
import type { Instant } from '../../astro/time';
import { direction, rotate, scale, subtract, toRaDec, transpose, wrapSigned } from '../../astro/vector';
import { localNoon, sunElevationDeg } from '../darkness';
import type { Cadence } from '../types';

/** Blocks are centred within this longitude of the site, which keeps them well above the horizon. */
const REACH_DEG = 45;
/** Clear of the shadow, which is 8.7° in radius at GEO, yet near enough that objects are almost full. */
const FENCE_FROM_SHADOW_DEG = 20;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
const SEARCH_STEP_S = 60;

export function visitDurationS(cadence: Pick<Cadence, 'exposures' | 'exposureS' | 'readoutS'>): number {
  return cadence.exposures * (cadence.exposureS + cadence.readoutS) - cadence.readoutS;
}

const visitPeriodS = (cadence: Cadence): number => visitDurationS(cadence) + cadence.slewS;

/** Circles on a hexagonal grid leave no holes at this distance between neighbours. */
const fieldSpacingDeg = (cadence: Cadence): number => Math.sqrt(3) * cadence.fieldRadiusDeg;

/** The Earth-fixed directions of a block's fields, up one column and down the next. */
function blockFields(cadence: Cadence, longitudeDeg: number): Vector3[] {
  const { blockColumns: columns, blockRows: rows } = cadence;
  const centre = toRaDec(
    subtract(scale(direction(longitudeDeg, 0), GEO_RADIUS_KM), siteItrsKm(cadence.site)),
  );
  return Array.from({ length: columns * rows }, (_, field) => {
    const column = Math.floor(field / rows);
    const odd = column % 2 === 1;
    const row = odd ? rows - 1 - (field % rows) : field % rows;
    const stagger = columns === 1 || rows === 1 ? 0 : odd ? 0.25 : -0.25;
    const alongDeg = (column - (columns - 1) / 2) * 1.5 * cadence.fieldRadiusDeg;
    const acrossDeg = (row - (rows - 1) / 2 + stagger) * fieldSpacingDeg(cadence);
    return direction(centre.raDeg + alongDeg, centre.decDeg + acrossDeg);
  });
}

/** East of the site, on whichever side of the shadow is nearer the meridian. */
function fenceOffsetDeg(site: Site, time: Instant): number {
  const shadow = toRaDec(rotate(transpose(itrsToGcrs(time)), scale(sunPositionKm(time), -1)));
  const offsetDeg = wrapSigned((shadow.raDeg - site.lonDeg) * DEG) / DEG;
  return offsetDeg + (offsetDeg > 0 ? -FENCE_FROM_SHADOW_DEG : FENCE_FROM_SHADOW_DEG);
}

/** East of the site: the meridian first, and then each block in the widest gap left so far. */
const blockOffsetDeg = (block: number): number => REACH_DEG * (2 * ((0.5 + block * GOLDEN_RATIO) % 1) - 1);

/** The telescope's diary. A run of fields is booked together with all its revisits, or not at all. */
class Diary {
  readonly visits: Omit<Visit, 'id'>[] = [];
  private readonly booked: { start: Instant; end: Instant }[] = [];
  private readonly passOffsetsS = [0];

  constructor(private readonly cadence: Cadence) {
    let offsetS = 0;
    for (const gapMin of cadence.revisitGapsMin) this.passOffsetsS.push((offsetS += Math.round(gapMin * 60)));
  }

  /** The first time from `from` at which every pass over `fields` fields is dark and free. */
  firstOpening(fields: number, from: Instant, until: Instant): Instant | null {
    const durationS = fields * visitPeriodS(this.cadence);
    for (let start = from; start < until;) {
      const waitS = Math.max(...this.passOffsetsS.map((offsetS) => this.waitS(start + offsetS, durationS)));
      if (waitS === 0) return start;
      start += waitS;
    }
    return null;
  }

  /** Fields that stay with the stars are pinned to the sky as it stood at `pinned`. */
  book(fields: Vector3[], start: Instant, pinned: Instant): void {
    const { cadence } = this;
    const { site } = cadence;
    for (const offsetS of this.passOffsetsS) {
      const passStart = start + offsetS;
      this.booked.push({ start: passStart, end: passStart + fields.length * visitPeriodS(cadence) });
      fields.forEach((field, i) => {
        const visitStart = passStart + i * visitPeriodS(cadence);
        const end = visitStart + visitDurationS(cadence);
        const centre = rotate(itrsToGcrs(cadence.revisit === 'sky' ? pinned : (visitStart + end) / 2), field);
        if (toHorizontal(centre, site, visitStart).elevationDeg < cadence.minElevationDeg) return;
        this.visits.push({
          start: visitStart,
          end,
          ...toRaDec(centre),
          radiusDeg: cadence.fieldRadiusDeg,
          site,
        });
      });
    }
  }

  private waitS(start: Instant, durationS: number): number {
    const end = start + durationS;
    const roundingS = 1e-3;
    const clash = this.booked.find((other) => other.start < end - roundingS && other.end > start + roundingS);
    if (clash) return clash.end - start;
    const { site, maxSunElevationDeg } = this.cadence;
    const dark = [start, (start + end) / 2, end].every(
      (time) => sunElevationDeg(site, time) <= maxSunElevationDeg,
    );
    return dark ? 0 : SEARCH_STEP_S;
  }
}

function bookNight(diary: Diary, cadence: Cadence, noon: Instant): void {
  const fieldCount = cadence.blockColumns * cadence.blockRows;
  // A block that takes longer than a revisit gap is done in several runs.
  const fitting = Math.floor((Math.min(...cadence.revisitGapsMin) * 60) / visitPeriodS(cadence));
  const runLength = Math.max(1, Math.min(fieldCount, fitting));
  const crossingS = Math.floor(
    (cadence.blockColumns * 1.5 * cadence.fieldRadiusDeg * DEG) / EARTH_RATE_RAD_S,
  );
  const fence = cadence.layout === 'fence';
  let from = noon;
  for (let block = 0; block < (cadence.blocksPerNight ?? Infinity);) {
    const blockStart = diary.firstOpening(runLength, from, noon + DAY_S);
    if (blockStart === null) return;
    const offsetDeg = fence ? fenceOffsetDeg(cadence.site, blockStart) : blockOffsetDeg(block);
    if (Math.abs(offsetDeg) > REACH_DEG) {
      from = blockStart + SEARCH_STEP_S;
      continue;
    }
    const fields = blockFields(cadence, cadence.site.lonDeg + offsetDeg);
    for (let first = 0; first < fieldCount; first += runLength) {
      const run = fields.slice(first, first + runLength);
      const start = diary.firstOpening(run.length, blockStart, noon + DAY_S);
      if (start === null) return;
      diary.book(run, start, blockStart);
    }
    // A fence is swept again when the belt has moved by its width: sooner would see the same objects.
    from = fence ? blockStart + crossingS : blockStart;
    block++;
  }
}

/** In time order. Empty where no night is dark for long enough, or the belt is too low. */
export function scheduleVisits(cadence: Cadence): Visit[] {
  const diary = new Diary(cadence);
  const firstNoon = localNoon(cadence.site, cadence.firstNight);
  for (let night = 0; night < cadence.nights; night++) bookNight(diary, cadence, firstNoon + night * DAY_S);
  return diary.visits
    .sort((a, b) => a.start - b.start)
    .map((visit, i) => ({ id: `V${String(i).padStart(5, '0')}`, ...visit }));
}
